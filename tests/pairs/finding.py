"""Found structures and the best form, against the equations of balance."""

from dataclasses import replace

import numpy as np
from scipy.optimize import root

import funicular as fn
from tests.kinds.structure.stiffness import by_stiffness, points_of
from tests.pairs.frames import CHORD, RISE, diagonals, plainly, truss_with
from tests.pairs.hanging import DECK
from tests.pairs.kinds_of_load import SPAN, as_forces, left_of, moment, parabola, times
from tests.pairs.solver import Solver


class FoundTruss(Solver):
    """The upper chord moves until four bars have given forces. Two of those conditions need a self-stress."""

    tolerance = 1e-6

    def problem(self, extra):
        find = fn.Find(y=["C", "D"], forces={"C-F": 2, "D-E": -1, "A-E": 6, "C-D": -26})
        return truss_with(extra, bars=diagonals(extra), find=find)

    def found(self, result):
        return {
            "y": [result.joints[name].y for name in "CD"],
            "forces": [bar.N for bar in result.bars.values()],
            "forces in the shape, by stiffness": by_stiffness(plainly(result.shape))[0][6:],
        }

    def expected(self, problem):
        def lack(unknowns):
            moved = {name: [problem.joints[name][0], y] for name, y in zip("CD", unknowns, strict=False)}
            truss = plainly(replace(problem, joints={**problem.joints, **moved}, find=None))
            points, sums = points_of(truss), dict.fromkeys(truss.joints, 0j)
            forces = dict(zip(("-".join(bar.ends) for bar in truss.bars), unknowns[2:], strict=True))
            for name, force in forces.items():
                start, end = name.split("-")
                pull = force * (points[end] - points[start]) / abs(points[end] - points[start])
                sums[start], sums[end] = sums[start] + pull, sums[end] - pull
            for load in truss.loads:
                if load.type == "point":
                    sums[load.at] += load.right - 1j * load.down
            misses = [forces[name] - force for name, force in problem.find.forces.items()]
            return [*np.array([sums[name] for name in "CDEF"]).view(float), *misses]

        found = root(lack, [2.5, 3, *[-20] * len(CHORD), *[5] * 7], tol=1e-10)
        assert np.abs(found.fun).max() < 1e-8
        return {"y": found.x[:2], "forces": found.x[2:], "forces in the shape, by stiffness": found.x[2:]}


def worst_eccentricity(problem, height, hinge):
    """The greatest M / N of a three-hinged arch, over its combinations, on both sides of 2,400 sections."""
    x = np.linspace(0, SPAN, 2401)
    sections, hinges = x + 1j * height(x), np.array([hinge, SPAN]) + 1j * height(np.array([hinge, SPAN]))
    worst = 0
    for factors in problem.combinations.values():
        placed = as_forces([times(load, factors[load.case]) for load in problem.loads if load.case in factors], height)
        reaction = complex(*np.linalg.solve(np.transpose([-hinges.imag, hinges.real]), -left_of(hinges, *placed)[1]))
        for side in (-1e-7, 1e-7):
            inside = (x + side > 0) & (x + side < SPAN)
            force, turning = left_of(sections[inside] + side, *placed)
            tangents = 1 + 1j * (height(x[inside] + side) - height(x[inside])) / side
            thrusts = ((force + reaction) * np.conj(tangents)).real / np.abs(tangents)
            worst = max(worst, np.abs((turning + moment(sections[inside], reaction)) / thrusts).max())
    return worst


def eccentricity_under_an_axle(problem, height, hinge):
    """The same under all the loads, with the axle just to each side of each of 600 sections and of the hinge."""
    x = np.union1d(np.linspace(0, SPAN, 601)[1:-1], hinge)
    x = np.sort(np.append(x - 1e-7, x + 1e-7))
    sections, hinges = x + 1j * height(x), np.array([hinge, SPAN]) + 1j * height(np.array([hinge, SPAN]))
    placed, down = as_forces(problem.loads, height), problem.moving.axles[0].down
    axle = x + 5e-8

    def left_with_the_axle(points):
        """With a column for each place of the axle."""
        force, turning = left_of(points, *placed)
        lever = points.real[:, None] - axle
        return force[:, None] - 1j * down * (lever > 0), turning[:, None] - down * np.maximum(lever, 0)

    fx, fy = np.linalg.solve(np.transpose([-hinges.imag, hinges.real]), -left_with_the_axle(hinges)[1])
    force, turning = left_with_the_axle(sections)
    tangents = (1 + 1j * (height(x + 5e-8) - height(x - 5e-8)) / 1e-7)[:, None]
    thrusts = ((force + fx + 1j * fy) * np.conj(tangents)).real / np.abs(tangents)
    return np.abs((turning + moment(sections[:, None], fx + 1j * fy)) / thrusts).max()


class BestForm(Solver):
    """The eccentricities are those of the axis that is returned, and of its rival. That none is better is not shown."""

    tolerance = 1e-4
    worst = staticmethod(worst_eccentricity)

    def problem(self, extra):
        loads = [replace(DECK, down=6), fn.DistributedLoad(start=6, down=1, case="snow"), *extra.loads(case="snow")]
        return fn.Arch(
            fn.Best(points=extra.ends, rise=RISE),
            hinges=["crown"],
            section=fn.Section(E=2e7, I=1e-3, alpha=1e-5),
            loads=loads,
            combinations={"summer": {"dead": 1}, "winter": {"dead": 1.2, "snow": 1.5}},
            **extra.keys,
        )

    def found(self, result):
        best = result.best_form
        of_the_axis = self.worst(result.problem, lambda x: result.at(x).y, best.hinge)
        return {
            "parabola": best.parabola.eccentricity,
            "best, over that of its axis": best.eccentricity / of_the_axis,
            "beats the parabola": float(best.eccentricity < best.parabola.eccentricity),
        }

    def expected(self, problem):
        rival = self.worst(problem, parabola(RISE, problem.shape.points[1][1]), SPAN / 2)
        return {"parabola": rival, "best, over that of its axis": 1, "beats the parabola": 1}


class BestFormWithTraffic(BestForm):
    worst = staticmethod(eccentricity_under_an_axle)

    def problem(self, extra):
        return replace(super().problem(extra), combinations=None, moving=fn.Moving(axles=[fn.Axle(down=7)]))
