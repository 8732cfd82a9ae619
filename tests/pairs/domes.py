"""Domes, against the closed forms of a sphere, an integration, and the tests' own limit analysis.

Forces are per radian of the plan, and φ is the angle from the top.
"""

import numpy as np
from scipy.integrate import solve_ivp

import funicular as fn
from tests.pairs.kinds_of_load import SPAN
from tests.pairs.solver import Solver
from tests.pairs.stones import GROUND, Stones, least_thickness

BASE, OCULUS, RISE = SPAN / 2, 1.0, 5.0
RADIUS = (BASE**2 + RISE**2) / (2 * RISE)
RIM, FOOT = np.arcsin(OCULUS / RADIUS), np.arcsin(BASE / RADIUS)
PLACES = np.array([0.5, 2, 4])
SHELL = fn.DistributedLoad(down=1.5, per="length")


def loads_of(extra):
    """A dome takes a point load only at its crown."""
    return extra.loads(at="crown") if extra.load and extra.load.type == "point" else extra.loads()


def sphere(extra):
    if extra.step:
        return fn.Circle(points=[[0, 0], [BASE, RISE], [SPAN, extra.step]])
    return fn.Circle(span=SPAN, rise=RISE)


def reach(load):
    """The radius out to which a spread load acts."""
    return BASE if load.start == "A" else BASE - load.start


def above(loads, angle):
    """The load on a sphere above φ, and its moment about the axis: ∫ r dr or ∫ r ds, and the same with r²."""
    weight, turning = np.zeros((2, len(angle)))
    for load in loads:
        if load.type == "point":
            parts = np.outer([1, OCULUS], angle > RIM) / (2 * np.pi)
        else:
            ends = np.array([np.full_like(angle, RIM), np.minimum(angle, np.arcsin(reach(load) / RADIUS))])
            if load.per == "length":
                integrals = [-(RADIUS**2) * np.cos(ends), RADIUS**3 * (2 * ends - np.sin(2 * ends)) / 4]
            else:
                integrals = [(RADIUS * np.sin(ends)) ** 2 / 2, (RADIUS * np.sin(ends)) ** 3 / 3]
            parts = np.diff(integrals, axis=1)[:, 0]
        weight, turning = weight + load.down * parts[0], turning + load.down * parts[1]
    return weight, turning


class Membrane(Solver):
    """The meridians carry the load above, and N_meridian + N_hoop = −R times the load square to the surface."""

    def problem(self, extra):
        return fn.Dome(sphere(extra), oculus=OCULUS, loads=[SHELL, *loads_of(extra)], **extra.keys)

    def found(self, result):
        cuts = [result.at(x) for x in PLACES]
        return {
            "meridian": [cut.meridian for cut in cuts],
            "hoop": [cut.hoop for cut in cuts],
            "weight": result.weight,
            "rings": [result.ring_force, result.oculus_force],
        }

    def expected(self, problem):
        angles = np.arcsin((BASE - PLACES) / RADIUS)
        meridian = -above(problem.loads, angles)[0] / (RADIUS * np.sin(angles) ** 2)
        square = sum(
            load.down * (reach(load) > BASE - PLACES) * np.cos(angles) ** (1 if load.per == "length" else 2)
            for load in problem.loads
            if load.type == "distributed"
        )
        at_foot, at_rim = above(problem.loads, np.array([FOOT, RIM + 1e-14]))[0]
        return {
            "meridian": meridian,
            "hoop": -RADIUS * square - meridian,
            "weight": 2 * np.pi * at_foot,
            "rings": [at_foot / np.tan(FOOT), -at_rim / np.tan(RIM)],
        }


class FoundDome(Solver):
    """With no hoops a lune has one thrust H, and falls at the slope V / H."""

    def problem(self, extra):
        shape = fn.Funicular(points=extra.ends, thrust=5) if extra.step else fn.Funicular(span=SPAN, thrust=5)
        return fn.Dome(shape, oculus=OCULUS, loads=[SHELL, *loads_of(extra)], **extra.keys)

    def found(self, result):
        return {"y": [*(result.at(x).y for x in PLACES), result.rise], "weight": result.weight}

    def expected(self, problem):
        thrust = problem.shape.thrust * BASE
        spread = [load for load in problem.loads if load.type == "distributed"]

        def rates(r, state):
            secant = np.hypot(1, state[0] / thrust)
            load = sum(each.down * (secant if each.per == "length" else 1) for each in spread if r <= reach(each))
            return r * load, state[0] / thrust

        lantern = sum(load.down for load in problem.loads if load.type == "point") / (2 * np.pi)
        run = solve_ivp(rates, (OCULUS, BASE), [lantern, 0], "DOP853", rtol=1e-12, atol=1e-12, dense_output=True)
        weight, drop = run.y[:, -1]
        return {"y": drop - run.sol([*(BASE - PLACES), OCULUS])[1], "weight": 2 * np.pi * weight}


class MasonryDome(Solver):
    """Hoops may push the top course without limit, and each other, at its top and its foot, as the membrane's do."""

    tolerance = 1e-5

    def problem(self, extra):
        masonry = fn.Masonry(thickness=0.3, weight=8, blocks=8)
        return fn.Dome(sphere(extra), oculus=OCULUS, masonry=masonry, loads=loads_of(extra), **extra.keys)

    def found(self, result):
        names = ("thrust_min", "min_thickness", "weight")
        return {name: getattr(result.masonry, name) for name in names} | {"membrane's thrust": result.thrust}

    def lune(self, problem, thickness):
        """Its stones, with x outwards from the axis; the sum of the hoops' pushes; and its loads."""
        masonry, stones = problem.masonry, Stones(problem.masonry.blocks)
        beds, radii = np.linspace(RIM, FOOT, masonry.blocks + 1), RADIUS + np.array([thickness, -thickness]) / 2
        # The section of a course is a sector, over which r = ρ sin φ and dA = ρ dρ dφ.
        weights = masonry.weight * np.diff(radii**3) / 3 * np.diff(np.cos(beds))
        turning = masonry.weight * np.diff(radii**4) / -4 * np.diff(2 * beds - np.sin(2 * beds)) / 4
        weights, turning = np.diff(above(problem.loads, beds)) + np.array([weights, turning])
        corners, hoops = 1j * np.outer(np.exp(-1j * beds), radii), {}
        in_membrane = np.maximum(np.diff(np.cumsum(weights) / np.tan(beds[1:])), 0)
        for course, most in enumerate([None, *in_membrane]):
            stones.add_joint(course, course + 1 if course + 1 < masonry.blocks else GROUND, *corners[course + 1])
            for level in (corners[course, 0], corners[course + 1, 1]):
                hoops[stones.add_force(stones.load(course, level, 1), 0, most)] = 1
        return stones, hoops, stones.load(np.arange(masonry.blocks), turning / weights, -1j * weights)

    def expected(self, problem):
        def room(thickness):
            stones, _, loads = self.lune(problem, thickness)
            return stones.room(loads)

        masonry = problem.masonry
        stones, hoops, loads = self.lune(problem, masonry.thickness)
        shell = fn.DistributedLoad(down=masonry.weight * masonry.thickness, per="length")
        return {
            "thrust_min": stones.least(hoops, loads) / BASE,
            "min_thickness": least_thickness(room, masonry.thickness),
            "weight": -2 * np.pi * loads[:, 1].sum(),
            "membrane's thrust": above([shell, *problem.loads], np.array([FOOT]))[0][0] / np.tan(FOOT) / BASE,
        }
