"""A cable with a stiffening girder, against the moments of a simple beam and finite differences."""

from dataclasses import replace

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import brentq

import funicular as fn
from tests.pairs.hanging import DECK, ELASTIC, PLACES
from tests.pairs.kinds_of_load import SPAN, as_forces, left_of, warming
from tests.pairs.rope import Rope
from tests.pairs.solver import Solver

SAG = 1.5
X = np.linspace(0, SPAN, 4801)
STEP = X[1]
# Below the chord.
CABLE = 4 * SAG * X * (SPAN - X) / SPAN**2
TRAFFIC = fn.PointLoad(at=9, down=5)


def beam_moments(loads):
    """Of a simple beam at each X; under a couple, the mean of the two sides."""
    placed = as_forces(loads, np.zeros_like, strips=len(X) - 1)
    moments = (left_of(X - 1e-9, *placed)[1] + left_of(X + 1e-9, *placed)[1]) / 2
    return moments - moments[-1] * X / SPAN


def on_the_girder(problem):
    return [load for load in problem.loads if load.on != "cable"]


def sideways(problem):
    """What the girder's bearings take."""
    return -as_forces(on_the_girder(problem), np.zeros_like)[1].real.sum()


def dead_thrust(problem):
    return problem.loads[0].down * SPAN**2 / (8 * SAG)


class Girder(Solver):
    """The hangers pull uniformly, so M = M₀ − h z. It is nought at a hinge; with none, ∫M z dx is."""

    tolerance = 2e-6

    def __init__(self, *hinges):
        self.hinges = hinges

    def problem(self, extra, **keys):
        loads = [fn.DistributedLoad(down=DECK.down, on="cable"), TRAFFIC, *extra.loads()]
        girder = fn.Girder(hinges=self.hinges, EI=900)
        return fn.Cable(points=extra.ends, sag=SAG, girder=girder, loads=loads, **ELASTIC, **extra.keys, **keys)

    def found(self, result):
        girder = result.girder
        return {
            "thrust": result.thrust,
            "fy at A": result.reactions.A.fy,
            "M": girder.at(PLACES).M,
            "fx on the girder": girder.reactions.A.fx + girder.reactions.B.fx,
        }

    def added_thrust(self, moments):
        if self.hinges:
            return np.interp(self.hinges[0], X, moments) / np.interp(self.hinges[0], X, CABLE)
        return moments @ CABLE / (CABLE @ CABLE)

    def expected(self, problem):
        moments = beam_moments(on_the_girder(problem))
        added = self.added_thrust(moments)
        thrust = dead_thrust(problem) + added
        return {
            "thrust": thrust,
            "fy at A": thrust * (4 * SAG - problem.points[1][1]) / SPAN,
            "M": np.interp(PLACES, X, moments - added * CABLE),
            "fx on the girder": sideways(problem),
        }


class GirderTraffic(Girder):
    """One axle. The moment at a station is greatest with the axle there, and the thrust with it at the hinge."""

    def problem(self, extra):
        return super().problem(extra, moving=fn.Moving(axles=[fn.Axle(down=7)]), stations=PLACES[:1])

    def found(self, result):
        moving = result.moving
        return super().found(result) | {"thrust": moving.thrust.max.total, "M": moving.stations[0].M_max.total}

    def expected(self, problem):
        still = super().expected(problem)
        at_hinge, at_station = (beam_moments([fn.PointLoad(at=x, down=7)]) for x in (*self.hinges, PLACES[0]))
        moments = at_station - self.added_thrust(at_station) * CABLE
        return still | {
            "thrust": still["thrust"] + self.added_thrust(at_hinge),
            "M": still["M"][0] + np.interp(PLACES[0], X, moments),
        }


class DeflectionTheory(Girder):
    """Melan's equations: −EI w″ + (H₀ + h) w = M₀ − h z, and ∫z′w′ dx = h ∫sec³θ dx / EA + α ΔT ∫sec²θ dx."""

    tolerance = 1e-5

    def problem(self, extra):
        return super().problem(extra, stability=fn.Stability())

    def found(self, result):
        bent = result.second_order
        girder, bearings = bent.girder.at(PLACES), bent.girder.reactions
        return {
            "thrust": bent.thrust,
            "M": girder.M,
            "V": girder.V,
            "fy on the girder": [bearings.A.fy, bearings.B.fy],
            "uy": girder.uy,
            "y of the cable": bent.at(PLACES).y,
            "fy on the cable": [bent.reactions.A.fy, bent.reactions.B.fy],
            "fx on the girder": bearings.A.fx + bearings.B.fx,
        }

    def unloaded(self, problem):
        """The cable's thrust and its depth below the chord, under its own loads."""
        return dead_thrust(problem), CABLE

    def expected(self, problem):
        moments, chord = beam_moments(on_the_girder(problem)), X * problem.points[1][1] / SPAN
        dead, depth = self.unloaded(problem)
        secant, stiffness = np.hypot(1, np.diff(chord - depth) / STEP), problem.girder.EI / STEP**2

        def drop(added):
            thrust, bending = dead + added, moments - added * depth
            bands = np.outer([-stiffness, 2 * stiffness + thrust, -stiffness], np.ones(len(X)))
            for hinge in np.round(np.divide(self.hinges, STEP)).astype(int):
                # There the girder may kink, and M = 0 takes the place of its law of bending.
                bands[[0, 1, 2], [hinge + 1, hinge, hinge - 1]] = 0, thrust, 0
            return np.pad(solve_banded((1, 1), bands[:, 1:-1], bending[1:-1]), 1)

        def misfit(added):
            strain = added * secant**3 / problem.EA + problem.alpha * warming(problem.loads) * secant**2
            return np.diff(depth) @ np.diff(drop(added)) / STEP - strain.sum() * STEP

        added = brentq(misfit, -dead / 2, 100, xtol=1e-9)
        thrust, w = dead + added, drop(added)
        bending = moments - added * depth - thrust * w
        shear, slopes = np.gradient([bending, chord - depth - w], STEP, axis=1, edge_order=2)
        return {
            "thrust": thrust,
            "M": np.interp(PLACES, X, bending),
            "V": np.interp(PLACES, X, shear),
            "fy on the girder": shear[[0, -1]] * [1, -1],
            "uy": np.interp(PLACES, X, -w),
            "y of the cable": np.interp(PLACES, X, chord - depth - w),
            "fy on the cable": thrust * slopes[[0, -1]] * [-1, 1],
            "fx on the girder": sideways(problem),
        }


class LoadsOnTheCable(DeflectionTheory):
    """The extra load helps to shape the cable, at a given thrust, before the girder is loaded."""

    def problem(self, extra):
        bridge = super().problem(replace(extra, load=None))
        return replace(bridge, sag=None, thrust=30, loads=[*bridge.loads, *extra.loads(on="cable")])

    def unloaded(self, problem):
        own = [load for load in problem.loads if load.on == "cable" and load.type != "temperature"]
        rope = Rope(own, problem.points[1], problem.EA)
        heights = rope.heights(rope.with_thrust(problem.thrust), X)
        return problem.thrust, X * problem.points[1][1] / SPAN - heights
