"""The limits of a masonry dome that has cracked along its meridians. Forces are per radian of the plan.

A lune is one chain of the masonry programme, from the top down. Nothing enters it at the top. Its neighbours may press
on any course but never pull, and a hoop compression pushes that course outwards by as much, anywhere in its height.
The sum of those pushes is the thrust at the base.

Only the top course may be pressed without limit. Were the others free too, hoops that grow without end towards a
sloping base would hold up a dome that no real friction could. So a course is pressed only where the membrane is, and
by at most twice as much. A bound on the hoops can only err on the safe side.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats, Indices, Vectors
from funicular.kinds.dome.lune_stones import Lune
from funicular.kinds.dome.membrane import Membrane
from funicular.statics.limit.joint_forces import ExtraLoad, JointForces, JointLoads, Joints
from funicular.statics.limit.limits import LimitSearches, least_thickness
from funicular.statics.limit.mechanism import turning_joints
from funicular.statics.limit.programme import Programme

# Of more courses, only so many take a hoop force, which errs on the safe side and keeps the programme small.
_MOST_HOOPS = 200
# At the least thickness the line has less room than this share of the thickness.
_NO_ROOM = 1e-10
# The search for the least thickness first changes the logarithm of the thickness by so much.
_FIRST_STEP = 0.7
# A dome that is thinner than this share of its size has no thickness.
_NO_THICKNESS = 1e-5
# The room at a joint is measured against the weight that it carries, but no less than this share of the whole.
_LIGHTEST = 1e-4
# A joint that turns by less than this share of the greatest turn does not open.
_OPENS = 1e-6


class LuneState(NamedTuple):
    """A `line` in a lune of some `thickness`. Each course has a weight, acting at an x, and a hoop force at a level.

    The line has one joint to a course: of the lune's `beds` under it, that in which the line is nearest a face.
    """

    thickness: float
    line: JointForces
    weights: Floats
    weight_places: Floats
    hoops: Floats
    hoop_levels: Floats
    beds: Indices

    @property
    def thrust(self) -> float:
        return float(self.hoops.sum())

    @property
    def centres(self) -> Vectors:
        """Where the line cuts the bed of each course."""
        return np.asarray(self.line.joints.middles + self.line.half_joints * self.line.shares)

    @property
    def hinges(self) -> Indices:
        """The courses whose beds open in the mechanism."""
        return turning_joints(self.line, _OPENS)


def _one_bed_to_a_course(line: JointForces, bedded: Indices) -> tuple[JointForces, Indices]:
    """The line at the worst of each course's beds, with the movements of them all; and which beds those are."""
    worst_first = np.lexsort((-np.abs(line.shares), bedded))
    beds = worst_first[np.unique(bedded[worst_first], return_index=True)[1]]
    movements = np.array([np.bincount(bedded, each) for each in line.movements], float)
    middles, normals, half_lengths, chains = line.joints
    joints = Joints(middles[beds], normals[beds], half_lengths[beds], chains[beds])
    return line._replace(joints=joints, resultants=line.resultants[:, beds], movements=movements), beds


class CrackedDome:
    """`imposed` holds the loads other than the stones' own weight. They act on the middle surface."""

    def __init__(self, lune: Lune, unit_weight: float, imposed: Membrane) -> None:
        self.lune, self._unit_weight, self._imposed_loads = lune, unit_weight, imposed
        self._imposed = np.diff(imposed.above(lune.joints[1:]), prepend=0.0)
        tangents = lune.meridian.frame(lune.joints[1:])[1]
        self._cotangents = tangents.real / tangents.imag
        count = len(lune.joints) - 1
        self._hooped = np.round(np.linspace(0, count - 1, min(count, _MOST_HOOPS))).astype(int)
        self._searches = LimitSearches()

    def weights(self, thickness: float) -> tuple[Floats, Floats]:
        """Of each course with its loads, and the x at which it acts."""
        weights, moments = self._unit_weight * np.array(self.lune.volumes(thickness)) + self._imposed
        return weights, self.lune.meridian.radius - moments / weights

    def heights(self, thickness: float) -> tuple[Floats, Floats]:
        """The lowest and the highest level of each course."""
        ends = np.array(self.lune.faces(thickness))[:, self.lune.at_joints].imag
        corners = np.concatenate([ends[:, :-1], ends[:, 1:]])
        return corners.min(axis=0), corners.max(axis=0)

    def _state(self, thickness: float, *, giving: bool, friction: float | None = None) -> LuneState | None:
        """That of least thrust or, if the joints are `giving`, that with the most room."""
        from scipy import sparse

        lune, (weights, places) = self.lune, self.weights(thickness)
        carried = np.cumsum(weights)
        sums = np.array([np.zeros(len(weights)), -carried, -np.cumsum(weights * places)])
        loads = JointLoads(sums[:, lune.bedded], np.zeros(3))

        outer, inner = lune.beds(thickness)
        across = outer - inner
        joints = Joints(
            (outer + inner) / 2, 1j * across / np.abs(across), np.abs(across) / 2, np.zeros(len(outer), int)
        )
        levels = np.array(self.heights(thickness))[:, self._hooped]
        extras = []
        # The membrane's thrust is V cot φ, and its step from one bed to the next is the hoop compression.
        membrane = (carried * self._cotangents)[self._hooped]
        bounds = np.append(np.inf, np.maximum(np.diff(membrane), 0))
        for level, course, most in zip(levels.ravel(), np.tile(self._hooped, 2), np.tile(bounds, 2), strict=True):
            passed = np.zeros((3, len(weights)))
            passed[0, course:], passed[2, course:] = -1, level
            extras.append(ExtraLoad(JointLoads(passed[:, lune.bedded], np.zeros(3)), most, worth=0 if giving else -1))
        # With a size above every level, the programme measures all the hoops alike, and so makes their sum least.
        size = max(lune.meridian.size, float(np.abs(levels).max()))
        programme = Programme(joints, size, float(carried[-1]), friction, balance=sparse.eye_array(3))
        room = np.maximum(carried / carried[-1], _LIGHTEST)[lune.bedded]
        line = programme.solve(loads, extras=extras, give=(room, room) if giving else None)
        if line is None:
            return None
        low_and_high = line.amounts.reshape(2, -1)
        hoops, about_base = np.zeros((2, len(weights)))
        hoops[self._hooped], about_base[self._hooped] = low_and_high.sum(axis=0), (low_and_high * levels).sum(axis=0)
        line, beds = _one_bed_to_a_course(line, lune.bedded)
        return LuneState(thickness, line, weights, places, hoops, about_base / np.where(hoops == 0, 1, hoops), beds)

    def stands_with(self, courses: int | None = None, friction: float | None = None) -> bool:
        """Whether it would, with another number of courses or with joints that can slide."""
        lune = Lune(self.lune.meridian, self.lune.thickness, courses) if courses else self.lune
        other = CrackedDome(lune, self._unit_weight, self._imposed_loads)
        return other._state(lune.thickness, giving=False, friction=friction) is not None

    @cached_property
    def least_thrust(self) -> LuneState | None:
        """None if the dome cannot stand, or if this is `unsettled`."""
        return self._searches.run("thrust_min", lambda: self._state(self.lune.thickness, giving=False))

    @cached_property
    def thinnest(self) -> LuneState | None:
        """None if any thickness will do for a dome that stands, or none for one that does not; or if `unsettled`."""
        return self._searches.run("min_thickness", self._least_thickness)

    @property
    def unsettled(self) -> dict[str, str]:
        """Why, for each limit whose search did not settle, by the name of its result."""
        # Only a limit that has been sought can be known to have no answer.
        _ = self.least_thrust, self.thinnest
        return self._searches.unsettled

    def _room_at(self, thickness: float) -> tuple[float, LuneState] | None:
        """The most room that a line can have at another thickness, as a share of that thickness; and that line."""
        state = self._state(thickness, giving=True)
        if state is None:
            return None
        return -state.line.violation / thickness * self.lune.meridian.size, state

    def _least_thickness(self) -> LuneState | None:
        found = least_thickness(
            self._room_at,
            self.lune.thickness,
            thinnest=_NO_THICKNESS * self.lune.meridian.size,
            thickest=self.lune.thickest,
            no_room=_NO_ROOM,
            first_step=_FIRST_STEP,
        )
        if found is None:
            return None
        least, state = found
        return state if least else None

    def mechanism(self, state: LuneState) -> tuple[Vectors, Floats]:
        """The shift of the origin and the turn of each course, and last of the ground, to no particular scale."""
        opening = np.append(state.line.movements, np.zeros((3, 1)), axis=1)
        right, up, turn = -np.cumsum(opening[:, ::-1], axis=1)[:, ::-1]
        # No hoop can shorten, so the base gives way by as much as any course would move towards the axis.
        inwards = right[:-1] - turn[:-1] * np.array(self.heights(state.thickness))
        return right - inwards[:, self._hooped].max() + 1j * up, turn
