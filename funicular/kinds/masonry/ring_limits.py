"""The limits of one ring, which is a single chain of blocks whose unknowns are the resultant just inside A."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.ring import Ring
from funicular.core.model.loads import Load
from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors
from funicular.core.numerics.roots import Search
from funicular.errors import NoSolutionError
from funicular.kinds.masonry.ring_body import RingBody
from funicular.statics.elastic.members.running_sum import Part, RunningSum, ring_resultants
from funicular.statics.limit.programme import UNBOUNDED, Extra, Joints, Line, Loads, Programme

# Two limits within this share of each other are equal.
EQUAL = 1e-9
# The least thickness is sought to this share of itself, in steps that start at the second, in its logarithm. A ring
# thinner than the last share of its size has no thickness.
_THICKNESS_FOUND, _FIRST_STEP, _NO_THICKNESS = 1e-13, 0.4, 1e-7
# Newton's method is given so many steps, and its slope is measured over this share of the thickness.
_NEWTON_STEPS, _NUDGE = 7, 1e-5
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
    # The share of its greatest passive pressure that each patch of earth gives; empty if none is counted.
    passive: Floats = np.empty(0)


def _is_bounded(line: Line, programme: Programme) -> bool:
    return line.is_bounded and bool(np.abs(line.resultants[:, 0] / programme.scales).max() < 0.99 * UNBOUNDED)


class _Found(NamedTuple):
    limits: dict[str, Limit]
    unsettled: dict[str, str]


class LimitAnalysis:
    def __init__(self, body: RingBody, loads: Sequence[Load], ring: Ring | None = None) -> None:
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

    def _passive_pressures(self) -> list[Extra]:
        if self.body.earth is None:
            return []
        patches = self.body.earth.patches
        passed = self._cuts.t > (patches.start + patches.end)[:, None] / 2
        return [
            Extra(Loads(np.where(beyond, np.array([[force], [0], [-height * force]]), 0)), most=1)
            for force, height, beyond in zip(patches.force, patches.height, passed, strict=True)
        ]

    def _programme_of(self, ring: Ring, joints: Joints | None = None) -> Programme:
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

    def _loads(self, ring: Ring) -> Loads:
        return Loads(self._dead + ring_resultants(ring, self._cuts.t))

    def _limit(self, value: float, line: Line) -> Limit:
        # The passive pressures are the last of the extra loads.
        passive = line.amounts[max(len(line.amounts) - len(self._passive), 0) :]
        return Limit(value, self.ring, self._cuts.joints, line, passive)

    def _dead_part(self, part: Part) -> Floats:
        return self._within(RunningSum(self._dead_sum.loading, part)) + ring_resultants(self.ring, self._cuts.t, part)

    @cached_property
    def dead_sums(self) -> tuple[Vectors, Vectors, Floats]:
        """Of the dead loads f at the points p, up to each cut: Σ f, Σ conj(p) f, and the sum of the couples."""
        fx, fy, moment = self._own.passed
        passed = self._dead_sum.passed(self._cuts.t, self._cuts.after)
        couples = np.append(0, np.cumsum(self._dead_sum.loading.points.ccw))[passed]
        return fx + 1j * fy, self._dead_part("turned")[2] + 1j * (moment - couples), couples

    def least_thrust_of(self, joints: Joints, loads: Loads) -> Line | None:
        """Of this ring once it is displaced, with no passive pressure."""
        return self._programme_of(self.ring, joints).solve(loads, np.array([self.ring.curve.towards_b, 0.0, 0.0]))

    def thrust(self, sign: int, *, live: bool = False, passive: bool = True) -> Limit | None:
        """The least thrust (sign 1) or the greatest (-1). Its value may be infinite; None if no line fits."""
        loads, towards_b = self._own.plus(Loads(self._live)) if live else self._own, self.ring.curve.towards_b
        programme = self._under_all if live else self._programme
        line = programme.solve(loads, np.array([sign * towards_b, 0, 0]), self._passive if passive else ())
        if line is None:
            return None
        return self._limit(
            towards_b * line.resultants[0, 0] if _is_bounded(line, programme) else -sign * math.inf, line
        )

    def _factor(self, extra: Floats) -> Limit | None:
        """The greatest multiple of some further loads that an arch which stands can carry."""
        found = self._programme.factor(self._own, Loads(extra), self._passive)
        if found is None:
            return None
        factor, line = found
        return self._limit(factor if _is_bounded(line, self._programme) else math.inf, line)

    def collapse(self) -> Limit | None:
        return self._factor(self._live)

    def tilt(self) -> Limit | None:
        """In the worse direction; of two equal ones, to the right."""
        sideways = self._dead_part("tilted")
        right, left = self._factor(sideways), self._factor(-sideways)
        if left is None or right is None:
            return None
        return left if left.value < right.value * (1 - EQUAL) else right

    def _room_gained(self, limit: Limit) -> float:
        """The rate at which a line's room, −miss, grows with the logarithm of the thickness.

        To first order the mechanism stays, so this is the virtual work of the added weight, and of each hinge's
        pressure on its longer lever. The room is in units of the whole weight, which grows too.
        """
        ring, line = limit.ring, limit.line
        thinner, thicker = (self._loads(ring.with_thickness(ring.thickness * (1 + way * _NUDGE))) for way in (-1, 1))
        added_weight = (line.movements * (thicker.passed - thinner.passed)).sum() / (2 * _NUDGE)
        longer_levers = np.abs(line.movements[2]) @ (line.pressure * line.joints.half_lengths)
        own = ring.weight * ring.thickness * ring.curve.length
        return float(added_weight + longer_levers + line.miss * own / (own + self._dead_sum.gross))

    def least_thickness(self) -> Limit | None:
        """Its value is 0 if any thickness will do. None if none does. Only the ring's own weight changes with it.

        A thinner ring has shorter mitres, and so may have joints beside a corner that this one lacks. They count too.
        """
        thinnest = self.thinnest_with_these_joints()
        if thinnest is None or not len(self.ring.corners):
            return thinnest
        ring = self.ring.jointed_for(thinnest.value)
        if len(ring.t) <= len(self.ring.t):
            return thinnest
        finer = LimitAnalysis(self.body, self._given, ring).thinnest_with_these_joints()
        return finer if finer and finer.value <= self.ring.thickness else thinnest

    def thinnest_with_these_joints(self) -> Limit | None:
        lines: dict[float, Limit] = {}
        even = np.ones(len(self._cuts.t))

        def room(logarithm: float) -> float:
            ring = self.ring.with_thickness(self.ring.thickness * math.exp(logarithm))
            programme = self._programme_of(ring)
            line = programme.solve(self._loads(ring), None, self._passive, give=(even, even))
            if line is None:
                raise NoSolutionError("no line of thrust could be found; check the loads, sizes and units", "masonry")
            least = ring.thickness if _is_bounded(line, programme) else 0.0
            lines[logarithm] = self._limit(least, line)._replace(ring=ring)
            return -line.miss

        size, thickness = self.ring.curve.size, self.ring.thickness
        thinnest = min(math.log(_NO_THICKNESS * size / thickness), -1)
        thickest = math.log(max(min(2 * self.ring.least_radius, size), thickness) / thickness)
        search = Search(room, _THICKNESS_FOUND)
        trial = 0.0
        for _ in range(_NEWTON_STEPS):
            spare = search(trial)
            slope = self._room_gained(lines[trial])
            if slope > 0 and not spare:
                return lines[trial]
            if slope <= max(spare, 0):
                break
            # The room is more nearly linear in the thickness than in its logarithm.
            trial += math.log1p(-spare / slope)
            if not thinnest < trial < thickest:
                break
        found = search.root(0.0, _FIRST_STEP, thinnest, thickest)
        if found is None and search(0.0) < 0:
            found = search.over_hump()
        if found is None:
            return lines[0.0]._replace(value=0.0) if search(0.0) > 0 else None
        search(found)
        return lines[found]

    def _least_eccentric(self, programme: Programme, passive: Sequence[Extra], *, sliding: bool) -> Limit | None:
        """The share of its joint that a line takes is a ratio, which Dinkelbach's iteration makes a few programmes.

        Every round gives a line in equilibrium, so if one does not settle, the best so far will do.
        """
        loads, reach = self._own.plus(Loads(self._live)), self.ring.reach[self._cuts.joints]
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
            if settled or share < _SETTLED or weights.min() <= _UNLOADED:
                break
        return best

    def deepest(self) -> Limit:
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

    def fits(self, line: Line) -> bool:
        """Whether a line keeps clear of every limit, which is proof enough that the ring stands under its loads."""
        pressed = bool((line.pressure > 0).all())
        return pressed and bool(line.taken(self.strength).max() < 1) and not line.slides(self.friction).any()

    @cached_property
    def least_thrust(self) -> Limit | None:
        return self.thrust(1)

    @cached_property
    def _found(self) -> _Found:
        found = _Found({}, {})

        def seek(name: str, search: Callable[[], Limit | None], *, exists: bool) -> None:
            try:
                limit = search()
            except NoSolutionError as error:
                found.unsettled[name] = error.cause
                return
            if limit:
                found.limits[name] = limit
            elif exists:
                found.unsettled[name] = "the ring stands, yet the search found no line that fits"

        seek("thrust_min", lambda: self.least_thrust, exists=False)
        stands = "thrust_min" in found.limits
        seek("min_thickness", self.least_thickness, exists=stands)
        if stands:
            seek("thrust_max", lambda: self.thrust(-1), exists=True)
            seek("tilt_factor", self.tilt, exists=True)
            if self.has_live:
                seek("collapse_factor", self.collapse, exists=True)
        elif "thrust_min" in found.unsettled:
            for name in ("thrust_max", "tilt_factor", *(["collapse_factor"] if self.has_live else [])):
                found.unsettled[name] = "it starts from the least thrust"
        return found

    @property
    def limits(self) -> dict[str, Limit]:
        """By the name of the result. An unbounded limit has an infinite value; a missing one is absent."""
        return self._found.limits

    @property
    def unsettled(self) -> dict[str, str]:
        """Why, for each limit that is missing only because its search did not settle."""
        return self._found.unsettled
