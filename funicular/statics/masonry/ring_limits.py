"""The limits of one ring, which is a single chain of blocks whose unknowns are the resultant just inside A."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.errors import NoSolutionError
from funicular.geometry.loading import Loading
from funicular.geometry.ring import Ring
from funicular.model.loads import Load
from funicular.numerics.plane import Flags, Floats, Indices
from funicular.numerics.roots import Search
from funicular.statics.masonry.programme import UNBOUNDED, Joints, Line, Loads, Programme
from funicular.statics.member.running_sum import RunningSum, ring_resultants

# Two limits within this share of each other are equal.
EQUAL = 1e-9
# The least thickness is sought to this share of itself, in steps that start at the second, in its logarithm. A ring
# thinner than the last share of its size has no thickness.
_THICKNESS_FOUND, _FIRST_STEP, _NO_THICKNESS = 1e-13, 0.4, 1e-7
# The line furthest inside is settled when it gains less than this share; and a joint with less pressure is unloaded.
_SETTLED, _UNLOADED, _MOST_ROUNDS = 1e-10, 1e-9, 40


class Cuts(NamedTuple):
    """Where the line is checked: at each joint, and on both sides of one that a load stands on."""

    joints: Indices
    t: Floats
    after: Flags


def cuts_of(ring: Ring, load_places: Floats) -> Cuts:
    """A load on a joint may rest on either block, so both must hold. One on A or B goes straight into its abutment."""
    tolerance, every = ring.curve.tolerance, np.arange(len(ring.t))
    loaded = load_places.searchsorted(ring.t + tolerance) > load_places.searchsorted(ring.t - tolerance)
    loaded[[0, -1]] = False
    joints = np.sort(np.append(every, every[loaded]))
    after = np.append(joints[1:] != joints[:-1], False)
    return Cuts(joints, ring.t[joints], after)


class Limit(NamedTuple):
    """A `line` with a resultant for each of some `joints` of a ring, and the quantity that it is the limit of."""

    value: float
    ring: Ring
    joints: Indices
    line: Line


def _is_bounded(line: Line, programme: Programme) -> bool:
    return line.is_bounded and bool(np.abs(line.resultants[:, 0] / programme.scales).max() < 0.99 * UNBOUNDED)


class LimitAnalysis:
    def __init__(self, ring: Ring, loads: list[Load], friction: float | None) -> None:
        self.ring, self.friction = ring, friction
        dead = Loading(ring.curve, [None if load.case == "live" else load for load in loads])
        live = Loading(ring.curve, [load if load.case == "live" else None for load in loads])
        self._cuts = cuts = cuts_of(ring, np.sort(np.append(dead.points.t, live.points.t)))
        sums = RunningSum(dead), RunningSum(dead, "tilted"), RunningSum(live)
        # Only what lies within the ring counts, so the unknowns are the resultant just inside A.
        self._dead, self._tilted, self._live = (each(cuts.t, cuts.after) - each.at_start[:, None] for each in sums)
        self._gross = sums[0].gross
        self.has_live = sums[2].gross > 0
        self._programme, self._own = self._programme_of(ring), self._loads(ring)

    def _programme_of(self, ring: Ring) -> Programme:
        at, weight = self._cuts.joints, self._gross + ring.weight * ring.thickness * ring.curve.length
        joints = Joints(ring.points[at], ring.tangents[at], ring.thickness / 2 * ring.reach[at], np.zeros(len(at), int))
        return Programme(joints, ring.curve.size, weight, self.friction)

    def _loads(self, ring: Ring) -> Loads:
        return Loads(self._dead + ring_resultants(ring, self._cuts.t))

    def _limit(self, value: float, line: Line) -> Limit:
        return Limit(value, self.ring, self._cuts.joints, line)

    def thrust(self, sign: int, *, share: float = 1.0, live: bool = False) -> Limit | None:
        """The least thrust (sign 1) or the greatest (-1). Its value may be infinite; None if no line fits."""
        loads, towards_b = self._own.plus(Loads(self._live)) if live else self._own, self.ring.curve.towards_b
        line = self._programme.solve(loads, np.array([sign * towards_b, 0, 0]), share=share)
        if line is None:
            return None
        return self._limit(
            towards_b * line.resultants[0, 0] if _is_bounded(line, self._programme) else -sign * math.inf, line
        )

    def _factor(self, extra: Floats) -> Limit | None:
        """The greatest multiple of some further loads that an arch which stands can carry."""
        found = self._programme.factor(self._own, Loads(extra))
        if found is None:
            return None
        factor, line = found
        return self._limit(factor if _is_bounded(line, self._programme) else math.inf, line)

    def collapse(self) -> Limit | None:
        return self._factor(self._live)

    def tilt(self) -> Limit | None:
        """In the worse direction; of two equal ones, to the right."""
        sideways = self._tilted + ring_resultants(self.ring, self._cuts.t, "tilted")
        right, left = self._factor(sideways), self._factor(-sideways)
        return left if left and right and left.value < right.value * (1 - EQUAL) else right

    def least_thickness(self) -> Limit | None:
        """Its value is 0 if any thickness will do. None if none does."""
        lines: dict[float, Limit] = {}
        even = np.ones(len(self._cuts.t))

        def room(logarithm: float) -> float:
            ring = self.ring.with_thickness(self.ring.thickness * math.exp(logarithm))
            programme = self._programme_of(ring)
            line = programme.solve(self._loads(ring), give=(even, even))
            assert line is not None
            lines[logarithm] = Limit(
                ring.thickness if _is_bounded(line, programme) else 0.0, ring, self._cuts.joints, line
            )
            return -line.miss

        size, thickness = self.ring.curve.size, self.ring.thickness
        thinnest = min(math.log(_NO_THICKNESS * size / thickness), -1)
        thickest = math.log(max(min(2 * self.ring.least_radius, size), thickness) / thickness)
        search = Search(room, _THICKNESS_FOUND)
        found = search.root(0.0, _FIRST_STEP, thinnest, thickest)
        if found is None and search(0.0) < 0:
            found = search.over_hump()
        if found is None:
            return lines[0.0]._replace(value=0.0) if search(0.0) > 0 else None
        search(found)
        return lines[found]

    def _least_eccentric(self, *, sliding: bool) -> Limit | None:
        """The share of its joint that a line takes is a ratio, which Dinkelbach's iteration makes a few programmes."""
        loads, reach = self._own.plus(Loads(self._live)), self.ring.reach[self._cuts.joints]
        share, weights, best = 1.0, np.ones(len(reach)), None
        for _ in range(_MOST_ROUNDS):
            line = self._programme.solve(loads, share=share, sliding=sliding, give=(weights, np.zeros(len(reach))))
            if line is None:
                break
            share, weights = float(np.abs(line.shares).max()), line.pressure * reach / np.abs(line.forces).max()
            settled = best is not None and share > best.value * (1 - _SETTLED)
            if best is None or share < best.value:
                best = self._limit(share, line)
            if settled or share < _SETTLED or weights.min() <= _UNLOADED:
                break
        return best

    def deepest(self) -> Limit:
        """Under all the loads, the line whose worst joint is least eccentric. Its value is that joint's share."""
        if best := self._least_eccentric(sliding=True) or self._least_eccentric(sliding=False):
            return best
        raise NoSolutionError("no line of thrust could be found; try another number of blocks", "masonry")

    @cached_property
    def least_thrust(self) -> Limit | None:
        return self.thrust(1)

    @cached_property
    def limits(self) -> dict[str, Limit]:
        """By the name of the result. An unbounded limit has an infinite value; a missing one is absent."""
        limits = {"thrust_min": self.least_thrust, "min_thickness": self.least_thickness()}
        if limits["thrust_min"]:
            limits |= {"thrust_max": self.thrust(-1), "tilt_factor": self.tilt()}
            if self.has_live:
                limits["collapse_factor"] = self.collapse()
        return {name: limit for name, limit in limits.items() if limit}
