"""The true load path, followed from no load to where it is first unstable.

The `margin` is the least stiffness as a share of the greatest that it has been, or the share of a bar's Euler load that
is left. At a peak or a branching it passes through zero, which is closed in on. Where a cable goes slack it jumps. So a
step ends wherever a cable changes its state, and if the margin is negative after the change, the limit is there.
"""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from funicular.core.model import limits
from funicular.core.numerics.plane import Flags, Floats
from funicular.statics.elastic.stability.not_settled import NotSettledError
from funicular.statics.elastic.stability.path_steps import PathPoint, PathSteps
from funicular.statics.elastic.stability.rod_equations import Pose, RodEquations

# The arc length of the first step. In an arc length, the movements and the factor each count against their own size.
_FIRST_STEP = 0.25
# No step along the path has a greater arc length than this.
_LONGEST_STEP = 0.45
# The path is followed no further once its steps have shrunk to this arc length.
_SHORTEST_STEP = 1e-10
# A step may be so many times as long as the last.
_GROWTH = 1.6
# So many steps are tried along the path of a structure without cables.
_MOST_STEPS = 400
# So many more steps are tried for each cable.
_STEPS_PER_CABLE = 12
# The limit is reached when the margin is below this.
_AT_LIMIT = 1e-7
# If no further step can be made, a margin below this is at the limit too.
_NEAR_LIMIT = 1e-3
# A cable changes its state when it is past the change by a force of about this share of the loads.
_PAST_CHANGE = 1e-7
# The rate at which a cable nears its change is measured over a step of this length.
_NUDGE = 1e-6
# In judging how near it is to going taut, no slack cable counts as stiffer than so many times the loads over the size.
_STIFFEST = 1e4
# The search ends when a member has turned by so many radians, which is 150°.
_MOST_TURN = 2.6
# The search ends once a support has moved by this share of the size: further on, the whole would only swing round.
_MOST_SETTLED = 0.5
# A path whose factor, against its own size, rises by less than this per arc length at its limit has a peak there.
_LEVEL = 1e-2
# So many steps are taken beyond a peak, to show it.
_BEYOND = 3


class Ending(Enum):
    """Why the path was followed no further. The first three are limits."""

    PEAK = auto()
    BRANCHING = auto()
    SLACKENING = auto()
    FAR_ENOUGH = auto()
    FOLDED = auto()
    SUPPORT_GONE = auto()
    LOST = auto()


class EquilibriumPath(NamedTuple):
    """`poses` are stable. `beyond` follow a peak. `cable` is the one whose slackening ends the path."""

    poses: list[Pose]
    ending: Ending
    beyond: tuple[Pose, ...] = ()
    cable: int | None = None

    @property
    def reached(self) -> float:
        return float(self.poses[-1].factor)

    @property
    def limit(self) -> float | None:
        return self.reached if self.ending in (Ending.PEAK, Ending.BRANCHING, Ending.SLACKENING) else None

    @property
    def is_peak(self) -> bool:
        return self.ending is Ending.PEAK

    @property
    def at_full_load(self) -> Pose | None:
        return next((pose for pose in self.poses if pose.factor == 1), None)


class PathFollower:
    """`reference` is about the factor at which a limit is expected.

    `euler_loads` are those of the bars, NaN where not known, and `force_scale` is the size of the loads.
    """

    def __init__(self, equations: RodEquations, reference: float, euler_loads: Floats, force_scale: float) -> None:
        rods = equations.rods
        parts = len(rods.spans) + len(rods.panels.member)
        if parts > limits.STABILITY_PARTS:
            raise NotSettledError(f"it needs {parts:,} panels and bars, and the limit is {limits.STABILITY_PARTS:,}")
        self._equations, self._steps, self._reference = equations, PathSteps(equations, reference), reference
        self._euler_loads = np.nan_to_num(euler_loads / rods.force, nan=np.inf)
        self._loads = (force_scale or rods.force) / rods.force
        self._settlement = float(np.abs(rods.system.actions.shifts).max()) / rods.size
        self._greatest_stiffness = 0.0

    def _margin(self, point: PathPoint) -> float:
        of_bars = 1 + float((point.pose.unknowns[self._equations.bars] / self._euler_loads).min(initial=0))
        if point.stiffness == np.inf:
            return of_bars
        return min(point.stiffness / (self._greatest_stiffness or abs(point.stiffness)), of_bars)

    def _reserves(self, point: PathPoint) -> Floats:
        """Of each cable, in units in which it changes its state between −1 and −3."""
        loads = self._loads * max(point.pose.factor, min(self._reference, 1))
        return self._equations.cable_reserves(point.pose, _STIFFEST * loads) / (_PAST_CHANGE * loads)

    def _share_to_first_event(self, here: PathPoint, there: PathPoint) -> float:
        """The share of a step, by interpolation, at which it became unstable or a cable changed; 1 if neither."""
        share = 1.0
        before, after = self._margin(here), self._margin(there)
        if after < -_AT_LIMIT:
            share = float(np.clip(before / (before - after), 0.05, 1 - _AT_LIMIT))
        reserves_before, reserves_after = self._reserves(here), self._reserves(there)
        passed = reserves_after < -3
        if passed.any():
            shares = (reserves_before[passed] + 2) / (reserves_before[passed] - reserves_after[passed])
            share = min(share, max(float(shares.min()), 1e-3))
        return share

    def _length_to_next_change(self, point: PathPoint) -> float:
        """Along the tangent, to where the first cable would change its state."""
        cables = slice(self._equations.rods.framework.first_cable, None)
        ahead = point._replace(pose=point.pose.towards(point.direction, _NUDGE))
        reserves = self._reserves(point)[cables]
        falls = (reserves - self._reserves(ahead)[cables]) / _NUDGE
        return float(((reserves[falls > 0] + 2) / falls[falls > 0]).min(initial=np.inf))

    def _step(self, here: PathPoint, length: float) -> tuple[PathPoint | None, float]:
        """The next point, if it is to be had, and its distance. A step that passes the full loads ends on them."""
        there = self._steps.onward(here, length)
        if there is None or not here.pose.factor < 1 < there.pose.factor or self._margin(there) < -_AT_LIMIT:
            return there, length
        share = (1 - here.pose.factor) / (there.pose.factor - here.pose.factor)
        guess = here.pose.towards(there.pose.towards(here.pose, -1), share)
        return self._steps.at_factor(guess._replace(factor=1.0)), share * length

    def _with_cables_changed(self, point: PathPoint) -> PathPoint | EquilibriumPath:
        """At the same factor, one cable at a time and the first of them first, which ends while all is stable (Murty).

        Where it is no longer stable, the answer is how the path ends.
        """
        slackened = None
        for _ in range(_STEPS_PER_CABLE * len(point.pose.slack) + 1):
            due = np.flatnonzero(self._reserves(point) < -1)
            if not len(due):
                return point
            slack = point.pose.slack.copy()
            slack[due[0]] = not slack[due[0]]
            slackened = int(due[0]) if slack[due[0]] else slackened
            changed = self._steps.at_factor(point.pose._replace(slack=slack))
            if changed is None or changed.stiffness < 0:
                return EquilibriumPath([], Ending.LOST if slackened is None else Ending.SLACKENING, cable=slackened)
            point, self._greatest_stiffness = changed, changed.stiffness
        return EquilibriumPath([], Ending.LOST)

    def _at_limit(self, poses: list[Pose], last: PathPoint, before: PathPoint) -> EquilibriumPath:
        """`before` is an earlier point, with a margin well above that of the `last`."""
        if abs(last.direction.factor * last.weights[-1]) < _LEVEL:
            beyond, point = list[Pose](), last
            while len(beyond) < _BEYOND and (following := self._steps.onward(point, _FIRST_STEP / 4)):
                if (self._reserves(following) < -3).any():
                    break
                point = following
                beyond.append(point.pose)
            return EquilibriumPath(poses, Ending.PEAK, tuple(beyond))
        margin, earlier = self._margin(last), self._margin(before)
        if earlier > 2 * margin and last.pose.factor != 1:
            # Close to a branching, rounding sends the steps astray; the little margin left is linear in the factor.
            rest = margin * (last.pose.factor - before.pose.factor) / (earlier - margin)
            poses[-1] = last.pose._replace(factor=last.pose.factor + rest)
        return EquilibriumPath(poses, Ending.BRANCHING)

    def _reason_to_stop(self, pose: Pose, furthest: float) -> Ending | None:
        if np.abs(pose.turns).max(initial=0) > _MOST_TURN:
            return Ending.FOLDED
        if pose.factor >= 1 and pose.factor * self._settlement > _MOST_SETTLED:
            return Ending.SUPPORT_GONE
        return Ending.FAR_ENOUGH if pose.factor >= furthest else None

    def follow(self, slack: Flags, furthest: float) -> EquilibriumPath:
        """From rest with these cables slack, to the factor `furthest` or a little beyond."""
        here = self._steps.at_factor(self._equations.rest._replace(slack=slack))
        if here is None or here.stiffness < 0:
            raise NotSettledError("with its slack cables it is a mechanism")
        poses, length, before = [here.pose], _FIRST_STEP, here
        self._greatest_stiffness = here.stiffness
        for _ in range(_MOST_STEPS + _STEPS_PER_CABLE * self._equations.rods.framework.bars.cables):
            if length < _SHORTEST_STEP:
                break
            there, taken = self._step(here, length)
            share = self._share_to_first_event(here, there) if there else 0.5
            if there is None or share < 1:
                length = share * taken
                continue
            poses.append(there.pose)
            if self._margin(there) < _AT_LIMIT:
                return self._at_limit(poses, there, here)
            changed = self._with_cables_changed(there)
            if isinstance(changed, EquilibriumPath):
                return changed._replace(poses=poses)
            if changed is not there:
                here, before, length = changed, changed, _FIRST_STEP
            else:
                self._greatest_stiffness = max(self._greatest_stiffness, there.stiffness)
                margin = self._margin(there)
                falling = (self._margin(here) - margin) / taken
                if self._margin(here) > 2 * margin or self._margin(before) <= 2 * margin:
                    before = here
                here, length = there, min(_GROWTH * length, _LONGEST_STEP)
                if falling > 0:
                    length = min(length, margin / falling)
            length = min(length, max(self._length_to_next_change(here), 10 * _SHORTEST_STEP))
            if ending := self._reason_to_stop(here.pose, furthest):
                return EquilibriumPath(poses, ending)
        return (
            self._at_limit(poses, here, before)
            if self._margin(here) < _NEAR_LIMIT
            else EquilibriumPath(poses, Ending.LOST)
        )
