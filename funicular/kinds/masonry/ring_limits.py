"""The limits of one ring, which is a single chain of blocks whose unknowns are the resultant just inside A."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.ring import MasonryRing
from funicular.core.model.loads import Load
from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors
from funicular.core.tolerances import NO_FORCE
from funicular.errors import NoSolutionError
from funicular.kinds.masonry.ring_body import RingBody
from funicular.statics.elastic.members.running_sum import Part, RunningSum, ring_resultants
from funicular.statics.limit.joint_forces import ExtraLoad, JointForces, JointLoads, Joints
from funicular.statics.limit.limits import LimitSearches, LimitState, first_least, least_thickness
from funicular.statics.limit.programme import ON_BOUND, Programme

# At the least thickness the line has less room than this, as a share of the ring's weight times its size.
_NO_ROOM = 1e-13
# The search for the least thickness first changes the logarithm of the thickness by so much.
_FIRST_STEP = 0.4
# A ring that is thinner than this share of its size has no thickness.
_NO_THICKNESS = 1e-7
# The line furthest inside is settled when a round lessens its eccentricity by less than this share.
_SETTLED = 1e-10
# The search for the line furthest inside is given so many rounds.
_MOST_ROUNDS = 40


class Cuts(NamedTuple):
    """Where the line is checked: at each joint, and on both sides of one that a load stands on."""

    joints: Indices
    t: Floats
    after: Flags


def cuts_of(ring: MasonryRing, load_places: Floats) -> Cuts:
    """A load on a joint may rest on either block, so both must hold. One on A or B goes straight into its abutment."""
    tolerance, every = ring.curve.tolerance, np.arange(len(ring.t))
    loaded = load_places.searchsorted(ring.t + tolerance) > load_places.searchsorted(ring.t - tolerance)
    loaded[[0, -1]] = False
    joints = np.sort(np.append(every, every[loaded]))
    after = np.append(joints[1:] != joints[:-1], False)
    return Cuts(joints, ring.t[joints], after)


@dataclass(frozen=True, eq=False)
class RingLimitState(LimitState):
    """Its line has a resultant for each of some `joints` of a `ring`.

    `passive` is the share of its greatest passive pressure that each patch of earth gives; empty if none is counted.
    """

    ring: MasonryRing
    joints: Indices
    passive: Floats


def _is_bounded(line: JointForces, programme: Programme) -> bool:
    return line.is_bounded and bool(np.abs(line.resultants[:, 0] / programme.scales).max() < ON_BOUND)


class RingAnalysis:
    def __init__(self, body: RingBody, loads: Sequence[Load], ring: MasonryRing | None = None) -> None:
        """`ring` is the body's own, if it is to have other joints."""
        self.body, self.ring, self._given = body, ring or body.ring, loads
        self.friction, self.strength = body.masonry.friction, body.masonry.strength
        dead = body.loading([None if load.case == "live" else load for load in loads], earth=True)
        live = body.loading([load if load.case == "live" else None for load in loads], earth=False)
        self._cuts = cuts_of(self.ring, np.sort(np.append(dead.points.t, live.points.t)))
        self._dead_sum, live_sum = RunningSum(dead), RunningSum(live)
        self._dead, self._live = self._within(self._dead_sum), self._within(live_sum)
        self.has_live, self._live_gross = live_sum.gross > 0, live_sum.gross
        self._programme, self._own = self._programme_of(self.ring), self._loads(self.ring)
        self.joints = self._programme.joints
        self._passive = self._passive_pressures()

    def _within(self, loads: RunningSum) -> Floats:
        """Only what lies within the ring counts, so the unknowns are the resultant just inside A."""
        return np.asarray(loads(self._cuts.t, self._cuts.after) - loads.at_start[:, None])

    def _passive_pressures(self) -> list[ExtraLoad]:
        if self.body.earth is None:
            return []
        patches = self.body.earth.patches
        passed = self._cuts.t > (patches.start + patches.end)[:, None] / 2
        return [
            ExtraLoad(JointLoads(np.where(beyond, np.array([[force], [0], [-height * force]]), 0)), most=1)
            for force, height, beyond in zip(patches.force, patches.height, passed, strict=True)
        ]

    def _programme_of(self, ring: MasonryRing, joints: Joints | None = None) -> Programme:
        at, weight = self._cuts.joints, self._dead_sum.gross + ring.weight * ring.thickness * ring.curve.length
        if joints is None:
            half_lengths = ring.thickness / 2 * ring.reach[at]
            joints = Joints(ring.points[at], ring.tangents[at], half_lengths, np.zeros(len(at), int))
        return Programme(joints, ring.curve.size, weight, self.friction, self.strength)

    @cached_property
    def _under_all(self) -> Programme:
        """Scaled for the live loads too, which may dwarf the dead ones."""
        force = float(self._programme.scales[0]) + self._live_gross
        return Programme(self.joints, self.ring.curve.size, force, self.friction, self.strength)

    def _loads(self, ring: MasonryRing) -> JointLoads:
        return JointLoads(self._dead + ring_resultants(ring, self._cuts.t))

    def _limit(self, value: float, line: JointForces) -> RingLimitState:
        # The passive pressures are the last of the extra loads.
        passive = line.amounts[max(len(line.amounts) - len(self._passive), 0) :]
        return RingLimitState(value, line, self.ring, self._cuts.joints, passive)

    def _dead_part(self, part: Part) -> Floats:
        return self._within(RunningSum(self._dead_sum.loading, part)) + ring_resultants(self.ring, self._cuts.t, part)

    @cached_property
    def dead_sums(self) -> tuple[Vectors, Vectors, Floats]:
        """Of the dead loads f at the points p, up to each cut: Σ f, Σ conj(p) f, and the sum of the couples."""
        fx, fy, moment = self._own.passed
        passed = self._dead_sum.passed(self._cuts.t, self._cuts.after)
        couples = np.append(0, np.cumsum(self._dead_sum.loading.points.ccw))[passed]
        return fx + 1j * fy, self._dead_part("turned")[2] + 1j * (moment - couples), couples

    def least_thrust_of(self, joints: Joints, loads: JointLoads) -> JointForces | None:
        """Of this ring once it is displaced, with no passive pressure."""
        return self._programme_of(self.ring, joints).solve(loads, np.array([self.ring.curve.towards_b, 0.0, 0.0]))

    def thrust(self, sign: int, *, live: bool = False, passive: bool = True) -> RingLimitState | None:
        """The least thrust (sign 1) or the greatest (-1). Its value may be infinite; None if no line fits."""
        loads, towards_b = self._own.plus(JointLoads(self._live)) if live else self._own, self.ring.curve.towards_b
        programme = self._under_all if live else self._programme
        line = programme.solve(loads, np.array([sign * towards_b, 0, 0]), self._passive if passive else ())
        if line is None:
            return None
        return self._limit(
            towards_b * line.resultants[0, 0] if _is_bounded(line, programme) else -sign * math.inf, line
        )

    def _greatest_factor(self, growing: Floats) -> RingLimitState | None:
        """The greatest multiple of some further loads that an arch which stands can carry."""
        line = self._programme.solve(self._own, extras=[ExtraLoad(JointLoads(growing), worth=1), *self._passive])
        if line is None:
            return None
        return self._limit(line.load_factor if _is_bounded(line, self._programme) else math.inf, line)

    def collapse(self) -> RingLimitState | None:
        return self._greatest_factor(self._live)

    def tilt(self) -> RingLimitState | None:
        """In the worse direction; of two equal ones, to the right."""
        sideways = self._dead_part("tilted")
        right, left = self._greatest_factor(sideways), self._greatest_factor(-sideways)
        if left is None or right is None:
            return None
        return first_least([right, left], lambda each: each.value)

    def least_thickness(self) -> RingLimitState | None:
        """Its value is 0 if any thickness will do. None if none does. Only the ring's own weight changes with it.

        A thinner ring has shorter mitres, and so may have joints beside a corner that this one lacks. They count too.
        """
        thinnest = self.thinnest_with_these_joints()
        if thinnest is None or not len(self.ring.corners):
            return thinnest
        ring = self.ring.jointed_for(thinnest.value)
        if len(ring.t) <= len(self.ring.t):
            return thinnest
        finer = RingAnalysis(self.body, self._given, ring).thinnest_with_these_joints()
        return finer if finer and finer.value <= self.ring.thickness else thinnest

    def _room_at(self, thickness: float) -> tuple[float, RingLimitState] | None:
        """The most room that a line can have in a ring of another thickness, and that line."""
        ring, even = self.ring.with_thickness(thickness), np.ones(len(self._cuts.t))
        programme = self._programme_of(ring)
        line = programme.solve(self._loads(ring), None, self._passive, give=(even, even))
        if line is None:
            return None
        # A line that fits only under an endless thrust is straight, and fits any thickness.
        needed = thickness if _is_bounded(line, programme) else 0.0
        return -line.violation, replace(self._limit(needed, line), ring=ring)

    def thinnest_with_these_joints(self) -> RingLimitState | None:
        size, thickness = self.ring.curve.size, self.ring.thickness
        found = least_thickness(
            self._room_at,
            thickness,
            thinnest=_NO_THICKNESS * size,
            thickest=max(min(2 * self.ring.least_radius, size), thickness),
            no_room=_NO_ROOM,
            first_step=_FIRST_STEP,
        )
        if found is None:
            return None
        least, limit = found
        return limit if least else replace(limit, value=0.0)

    def _least_eccentric(
        self, programme: Programme, passive: Sequence[ExtraLoad], *, sliding: bool
    ) -> RingLimitState | None:
        """The line with the least s = max |M| / (N·h) over its joints, by Dinkelbach's iteration for a ratio.

        Each round finds the least v with |M| − s·N·h ≤ v·w at every joint, where s and the weights w ∝ N·h are those
        of the line before (Crouzeix, Ferland and Schaible, 1985).
        Every round gives a line in equilibrium, so if one does not settle, the best so far will do.
        """
        loads, reach = self._own.plus(JointLoads(self._live)), self.ring.reach[self._cuts.joints]
        share, weights, best = 1.0, np.ones(len(reach)), None
        for _ in range(_MOST_ROUNDS):
            give = weights, np.zeros(len(reach))
            try:
                line = programme.solve(loads, None, passive, share=share, sliding=sliding, give=give)
            except NoSolutionError:
                break
            if line is None:
                break
            share, weights = float(line.taken(self.strength).max()), line.pressure * reach / np.abs(line.forces).max()
            settled = best is not None and share > best.value * (1 - _SETTLED)
            if best is None or share < best.value:
                best = self._limit(share, line)
            if settled or share < _SETTLED or weights.min() <= NO_FORCE:
                break
        return best

    def deepest(self) -> RingLimitState:
        """Under all the loads, the line whose worst joint is least eccentric. Its value is that joint's share.

        Earth pushes back only once the ring moves, so it is called on only if no line fits without it.
        """
        programme = self._under_all
        best = self._least_eccentric(programme, (), sliding=True)
        if self._passive and (best is None or best.value > 1):
            best = self._least_eccentric(programme, self._passive, sliding=True) or best
        best = best or self._least_eccentric(programme, self._passive, sliding=False)
        if best is None:
            # Where the joints crush under any line, there is still one to draw.
            rigid = Programme(self.joints, self.ring.curve.size, float(programme.scales[0]))
            best = self._least_eccentric(rigid, self._passive, sliding=False)
        if best is None:
            raise NoSolutionError("no line of thrust could be found; try another number of blocks", "masonry")
        return best

    def fits(self, line: JointForces) -> bool:
        """Whether a line keeps clear of every limit, which is proof enough that the ring stands under its loads."""
        pressed = bool((line.pressure > 0).all())
        return pressed and bool(line.taken(self.strength).max() < 1) and not line.slides(self.friction).any()

    @cached_property
    def least_thrust(self) -> RingLimitState | None:
        return self.thrust(1)

    @cached_property
    def _sought(self) -> tuple[dict[str, RingLimitState], dict[str, str]]:
        searches, limits = LimitSearches(), {}
        of_a_ring_that_stands = {"thrust_max": lambda: self.thrust(-1), "tilt_factor": self.tilt}
        if self.has_live:
            of_a_ring_that_stands["collapse_factor"] = self.collapse
        if least_thrust := searches.run("thrust_min", lambda: self.least_thrust):
            limits["thrust_min"] = least_thrust
        further = of_a_ring_that_stands if least_thrust else {}
        for name, search in {"min_thickness": self.least_thickness, **further}.items():
            if limit := searches.run(name, search):
                limits[name] = limit
            elif least_thrust:
                searches.unsettled.setdefault(name, "the ring stands, yet the search found no line that fits")
        if "thrust_min" in searches.unsettled:
            searches.unsettled |= dict.fromkeys(of_a_ring_that_stands, "it starts from the least thrust")
        return limits, searches.unsettled

    @property
    def limits(self) -> dict[str, RingLimitState]:
        """By the name of the result. An unbounded limit has an infinite value; a missing one is absent."""
        return self._sought[0]

    @property
    def unsettled(self) -> dict[str, str]:
        """Why, for each limit that is missing only because its search did not settle."""
        return self._sought[1]
