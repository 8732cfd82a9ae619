"""Cables and forms, against shooting along the rope."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import root

import funicular as fn
from tests.pairs.kinds_of_load import SPAN, warming
from tests.pairs.rope import Rope
from tests.pairs.solver import Solver

DECK = fn.DistributedLoad(down=2)
OWN_WEIGHT = fn.DistributedLoad(down=2, per="length")
# A large strain per degree, so that warming changes the shape well beyond any tolerance.
ELASTIC = {"EA": 3000, "alpha": 1e-4}
PLACES = [3.0, 6.5, 10.0]


def rope_of(problem, loads=None):
    loads = problem.loads if loads is None else loads
    return Rope(loads, problem.points[1], problem.EA, problem.alpha, problem.kind == "form")


def reactions_of(result):
    return [part for end in (result.reactions.A, result.reactions.B) for part in (end.fx, end.fy)]


def values_of(result):
    length = result.unstretched_length or result.length
    return {"reactions": reactions_of(result), "y": result.at(PLACES).y, "length to cut": length}


def values_by_shooting(rope, pull):
    at_b, y = rope.shoot(pull, PLACES)
    return {"reactions": np.append(-pull, at_b[2:]), "y": y, "length to cut": at_b[1]}


class Hanging(Solver):
    """Under a deck the loads keep their x; under its own weight they follow the shape."""

    tolerance = 2e-6

    def __init__(self, model, load, **condition):
        self.model, self.load, self.condition = model, load, condition

    def problem(self, extra):
        loads = [self.load, *extra.loads()]
        return self.model(points=extra.ends, loads=loads, **ELASTIC, **self.condition, **extra.keys)

    def found(self, result):
        return values_of(result)

    def expected(self, problem):
        rope = rope_of(problem)
        pull = rope.with_length(problem.length) if problem.length else rope.with_thrust(problem.thrust)
        return values_by_shooting(rope, pull)


class Family(Hanging):
    def found(self, result):
        return values_of(result.family[-1])

    def expected(self, problem):
        return super().expected(replace(problem, thrust=problem.thrust[-1]))


class FoundSpan(Solver):
    """The thrust and the sag are given, and B is level with A."""

    tolerance = 2e-6

    def problem(self, extra):
        return fn.Cable(thrust=40, sag=1.6, loads=[DECK, *extra.loads()], **ELASTIC)

    def found(self, result):
        return values_of(result)

    def expected(self, problem):
        def rope(span):
            return Rope(problem.loads, (span, 0), problem.EA, problem.alpha)

        def misses(unknowns):
            up, span = unknowns
            y = rope(span).heights([problem.thrust, up], np.linspace(0, span, 8001))
            return y[-1], y.min() + problem.sag

        up, span = root(misses, [-18, 14], tol=1e-8).x
        return values_by_shooting(rope(span), np.array([problem.thrust, up]))


class Strung(Solver):
    """The extra load is there when the cable is strung, and comes again, with a point load, afterwards."""

    tolerance = 2e-6

    def problem(self, extra):
        later = [fn.PointLoad(at=5.5, down=4, case="later"), *extra.loads(case="later")]
        loads = [DECK, *extra.loads(), *later]
        return fn.Cable(points=extra.ends, thrust=30, strung="dead", loads=loads, **ELASTIC, **extra.keys)

    def found(self, result):
        return values_of(result) | {"y as strung": result.strung.at(PLACES).y}

    def expected(self, problem):
        first = rope_of(problem, [load for load in problem.loads if load.case == "dead"])
        pull, rope = first.with_thrust(problem.thrust), rope_of(problem)
        loaded = values_by_shooting(rope, rope.with_length(first.length(pull)))
        return loaded | {"y as strung": first.heights(pull, PLACES)}


@cache
def length_to_cut(problem):
    rope = rope_of(problem)
    return problem.length or rope.length(rope.with_thrust(problem.thrust))


class Rolling(Solver):
    tolerance = 2e-6

    def problem(self, extra):
        rider = fn.Moving(axles=[fn.Axle(down=6)])
        loads = [DECK, *extra.loads()]
        return fn.Cable(points=extra.ends, thrust=30, moving=rider, loads=loads, **ELASTIC, **extra.keys)

    def found(self, result):
        path, greatest = result.moving.path, result.moving.thrust.max
        pull, _ = self.ridden(result.problem, greatest.position)
        return {
            "y of the rider at midspan": np.interp(SPAN / 2, path.x, path.y),
            "thrust without the rider": greatest.total - greatest.value,
            "greatest thrust, over that by shooting with the rider there": greatest.total / pull[0],
        }

    def at_rest(self, problem):
        return problem.thrust

    def ridden(self, problem, x):
        """The pull at A, and the rider's y."""
        length = length_to_cut(problem)
        rope = rope_of(problem, [*problem.loads, fn.PointLoad(at=x, down=problem.moving.axles[0].down)])
        pull = rope.with_length(length)
        return pull, rope.heights(pull, [x])[0]

    def expected(self, problem):
        return {
            "y of the rider at midspan": self.ridden(problem, SPAN / 2)[1],
            "thrust without the rider": self.at_rest(problem),
            "greatest thrust, over that by shooting with the rider there": 1,
        }


class RollingOnAWire(Rolling):
    """A weightless wire that is cut too short, and so is straight and taut without the rider."""

    def problem(self, extra):
        return replace(super().problem(extra), thrust=None, length=11.9, loads=extra.loads())

    def at_rest(self, problem):
        chord = np.hypot(*problem.points[1])
        return problem.EA * (chord / problem.length - 1 - problem.alpha * warming(problem.loads)) * SPAN / chord


class FunicularRing(Solver):
    """The axis of a masonry ring is shaped for its own weight too."""

    tolerance = 2e-6

    def problem(self, extra):
        masonry = fn.Masonry(thickness=0.4, weight=OWN_WEIGHT.down / 0.4, blocks=11)
        return fn.Arch(fn.Funicular(points=extra.ends, thrust=25), masonry=masonry, loads=extra.loads(), **extra.keys)

    def found(self, result):
        return {"y": result.at(PLACES).y}

    def expected(self, problem):
        rope = Rope([OWN_WEIGHT, *problem.loads], problem.shape.points[1], form=True)
        return {"y": rope.heights(rope.with_thrust(problem.shape.thrust), PLACES)}


class FunicularAxis(Solver):
    """A two-hinged rib on the shape of the form. Only warming and settlement bend it, by a thrust Δ / ∫z² ds/EI."""

    tolerance = 2e-6

    def problem(self, extra):
        section = fn.Section(E=2e7, I=1e-3, alpha=1e-5)
        shape = fn.Funicular(points=extra.ends, thrust=25)
        return fn.Arch(shape, section=section, loads=[DECK, *extra.loads()], **extra.keys)

    def found(self, result):
        return {"reactions": reactions_of(result), "y": result.at(PLACES).y}

    def expected(self, problem):
        rope = Rope(problem.loads, problem.shape.points[1], form=True)
        pull = rope.with_thrust(problem.shape.thrust)
        values = values_by_shooting(rope, pull)
        # A thrust of 1 acts along the chord, as 1 + i·slope, and has the moment z: the height above the chord.
        slope = problem.shape.points[1][1] / SPAN
        overlap = problem.section.alpha * warming(problem.loads) * SPAN * (1 + slope**2)
        overlap -= sum(load.right - slope * load.down for load in problem.loads if load.type == "settlement")
        x = np.linspace(0, SPAN, 4001)
        y = rope.heights(pull, x)
        z = y - slope * x
        bending = np.sum((z[1:] ** 2 + z[:-1] ** 2) / 2 * np.hypot(np.diff(x), np.diff(y)))
        thrust = overlap * problem.section.E * problem.section.I / bending
        return {"reactions": values["reactions"] + thrust * np.array([1, slope, -1, -slope]), "y": values["y"]}
