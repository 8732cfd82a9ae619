"""Buckling and second-order theory, against straight elements that turn with their chords."""

from dataclasses import replace

import numpy as np
from scipy.linalg import eigvals

import funicular as fn
from tests.pairs.corotational import Corotational
from tests.pairs.frames import RAISED_TIE, RIB, arch_with, loads_on, plainly, rib_of
from tests.pairs.hanging import DECK, PLACES
from tests.pairs.kinds_of_load import SPAN, Extra, times
from tests.pairs.solver import Solver

# Stiff enough in bending for warming, settlement and prestress to cause forces like those of the loads.
STIFF = replace(RIB, A=2)
SLENDER = replace(RIB, I=4e-5, A=2e-3)


def buckling_factor(stiffness, geometric):
    """The least λ at which K + λ G is singular."""
    return 1 / eigvals(np.linalg.solve(stiffness, -geometric)).real.max()


def extrapolated(problem, read):
    """The error of the elements falls as their length squared."""
    coarse, fine = (read(Corotational(plainly(problem), count)) for count in (24, 48))
    return {name: fine[name] + (fine[name] - coarse[name]) / 3 for name in fine}


class Buckling(Solver):
    tolerance = 1e-4

    def __init__(self, build):
        self.build = build

    def problem(self, extra):
        return self.build(extra, STIFF)

    def found(self, result):
        return {"factor": result.buckling.factor}

    def expected(self, problem):
        return extrapolated(problem, lambda model: {"factor": buckling_factor(*model.stiffnesses())})


class BucklingWithTheExtraHeld(Buckling):
    """What is imposed stays as it is, and only the plain problem's loads grow."""

    def problem(self, extra):
        # It must tell beside some hundreds of times the loads.
        keys = {key: 30 * value for key, value in extra.keys.items()}
        frame = super().problem(Extra(extra.load and times(extra.load, 30), keys))
        return replace(frame, bars=[*frame.bars, *frame.cables], cables=())

    def found(self, result):
        return {"factor": result.buckling.factor_on_loads}

    def expected(self, problem):
        def read(model):
            elastic, of_all = model.stiffnesses()
            of_loads = Corotational(plainly(self.problem(Extra())), model.count).stiffnesses()[1]
            return {"factor": buckling_factor(elastic + of_all - of_loads, of_loads)}

        return extrapolated(problem, read)


class SecondOrder(Buckling):
    def problem(self, extra):
        return replace(self.build(extra, SLENDER), stability=fn.Stability())

    def found(self, result):
        bent = result.second_order
        if result.problem.kind == "arch":
            cuts, reactions, bars = bent.at(PLACES), vars(bent.reactions), [bent.tie_force]
        else:
            cuts, reactions, bars = bent.members["rib"].at(PLACES), bent.reactions, [b.N for b in bent.bars.values()]
        return {
            "reactions": [part for end in "AB" for part in (reactions[end].fx, reactions[end].fy)],
            "bars": bars,
            "M": cuts.M,
            "movements": np.transpose([cuts.ux, cuts.uy]),
        }

    def expected(self, problem):
        return extrapolated(problem, Corotational.second_order)


class LoadPath(Solver):
    """A shallow rib, held by a bar from below, snaps through under a load off its middle."""

    tolerance = 1e-5

    def problem(self, extra):
        return fn.Structure(
            joints={"A": [0, 0], "B": [SPAN, extra.step], "C": {"on": "rib", "at": 4.0}, "G": [3, -4]},
            members=[rib_of(replace(RIB, I=1e-4, A=0.01), rise=0.75)],
            bars=[fn.Bar(ends=["G", "C"], EA=300, alpha=2e-5, **extra.keys)],
            supports={"A": "fixed", "B": "pin", "G": "pin"},
            loads=[replace(DECK, on="rib"), fn.PointLoad(at="C", down=30), *loads_on(extra, "rib")],
            stability=fn.Stability(),
        )

    def found(self, result):
        return {"limit_factor": result.limit_factor}

    def expected(self, problem):
        return extrapolated(problem, lambda model: {"limit_factor": model.limit_factor("C")})


def tied_arch(extra, section):
    return arch_with(extra, section, supports=["fixed", "pin"], tie=RAISED_TIE)
