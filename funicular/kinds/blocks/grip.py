"""Which joints grip: friction acts only where the loads press a joint.

Left to itself, the programme may wedge a stone between two contacts with forces that no load causes, and then hang it
on their friction. So a joint that the least-pressed line leans on in that way is made smooth: it may push, but takes no
shear. It grips again only if the loads press it even while it is smooth, as they do the joints of a flat arch. With no
friction given, one that then still hangs a stone on no pressure gets the friction of the roughest stone, and so does a
bed that holds a stone against being prised over a step. Each joint changes at most three times, so the search ends.

A joint whose `Surfaces` give it no friction stays smooth, which is on the safe side (Drucker's theorem). That no
collapse under Coulomb's law comes earlier is still not proved, since a joint that grips opens as it slides.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Indices
from funicular.errors import NoSolutionError
from funicular.kinds.blocks.contacts import GROUND
from funicular.statics.limit.joint_forces import (
    ROUGHEST,
    ExtraLoad,
    JointForces,
    JointLoads,
    is_loaded,
    is_pressed,
    is_sheared,
)
from funicular.statics.limit.limits import LimitState
from funicular.statics.limit.mechanism import slips
from funicular.statics.limit.programme import Programme, SparedForces

# A unit of pressure in every joint costs this share of a unit of shear in one smooth joint.
_CHEAP = 1e-3
# A limit is examined this share below itself, where rounding cannot leave it without a line.
_JUST_BELOW = 1e-7
# A load that has no limit is examined at so many times the loads that do not grow.
_FAR_ABOVE = 1e3
# For so many rounds only the joints most in question change. In a wall that would go on and on, so then all do.
_CAREFUL_ROUNDS = 5


class Surfaces(NamedTuple):
    """For each joint: its friction if it grips, whether it is made to bear, and whether it is never made smooth.

    `sides` has a row for the stone before each joint, and one for that after it.
    """

    frictions: Floats
    seats: Flags
    trusted: Flags
    sides: Indices


class LeastPressed(NamedTuple):
    """The least-pressed line under some loads. Unless it `stands`, that line hangs stones on smooth joints."""

    line: JointForces
    stands: bool


@dataclass(frozen=True, eq=False)
class BlockLimitState(LimitState):
    """`way` is 1 where the ground accelerates as if to tip all to the right, and -1 to the left.

    `frictions` are those that the joints had in it; 0 for a smooth one.
    """

    way: int = 0
    frictions: Floats = field(default_factory=lambda: np.empty(0))

    @property
    def rubs(self) -> bool:
        """Whether friction, which a joint has only so much of, resists its mechanism."""
        has_friction = (self.frictions > 0) & np.isfinite(self.frictions)
        return self.line.is_bounded and bool((has_friction & slips(self.line) & is_pressed(self.line)).any())


def hangs(line: JointForces) -> bool:
    """Whether a joint carries shear though nothing presses it, as it may where no friction is given."""
    return bool((is_loaded(line) & ~is_pressed(line)).any())


def _size(loads: JointLoads, programme: Programme) -> float:
    every = np.vstack([loads.passed.T, loads.on_blocks.reshape(-1, 3)])
    return float(np.abs(every / programme.scales).max())


class FrictionSearch:
    """One search. It may `start` from the frictions that another has left."""

    def __init__(self, programme: Programme, surfaces: Surfaces, start: Floats | None = None) -> None:
        full, self._seats, trusted, self._sides = surfaces
        self._programme, start = programme, full if start is None else start
        self.smooth: Flags = (start == 0) | (full == 0)
        self._full = np.where(self.smooth, full, start)
        self._proved, self._rounds = trusted & ~self.smooth, 0
        self._pressures = programme.cost_of(np.arange(len(full)), programme.joints.normals)

    @property
    def frictions(self) -> Floats:
        return np.where(self.smooth, 0.0, self._full)

    def _shears(self, *, forbidden: bool) -> SparedForces:
        joints = np.flatnonzero(self.smooth)
        return SparedForces(joints, 1j * self._programme.joints.normals[joints], np.full(len(joints), forbidden))

    def _grip(self, joints: Flags) -> None:
        self.smooth, self._proved = self.smooth & ~joints, self._proved | joints

    def _levered(self, pressed: Flags) -> Flags:
        """The seats of stones that bear on something else too, such as a step, and may be prised over its edge."""
        stones = self._sides[:, pressed & ~self._seats]
        return np.asarray(self._seats & np.isin(self._sides, stones[stones != GROUND]).any(axis=0))

    def _line(
        self, loads: JointLoads, costs: Floats | None = None, spared: SparedForces | None = None, **keys: Any
    ) -> JointForces | None:
        """Smooth joints take no shear, unless what is `spared` says otherwise."""
        frictions, spared = np.where(self.smooth, np.inf, self._full), spared or self._shears(forbidden=True)
        return self._programme.solve(loads, costs, frictions=frictions, spared=spared, **keys)

    def least_pressed(self, loads: JointLoads, share: float = 1.0) -> JointForces | None:
        """Of the lines within a `share` of each joint, that with the least pressure in all."""
        return self._line(loads, self._pressures, share=share, crushing="roughly")

    def least_sideways(self, loads: JointLoads, joints: Indices) -> JointForces | None:
        """The line whose horizontal forces on some joints have the least sum of sizes."""
        sideways = SparedForces(joints, np.ones(len(joints), complex), np.zeros(len(joints), bool))
        both: list[Any] = [np.append(*parts) for parts in zip(self._shears(forbidden=True), sideways, strict=True)]
        return self._line(loads, spared=SparedForces(*both))

    def nearest(self, loads: JointLoads) -> JointForces | None:
        """Of masonry that falls, the line that misses least. Its movements are the fall."""
        give, joints = 1.0 * ~self.smooth, np.flatnonzero(self.smooth)
        pressing = self._programme.cost_of(joints, self._programme.joints.normals[joints])
        # No line at all reaches a stone that has only smooth joints to hang on, so then their shear is made least.
        attempts: list[dict[str, Any]] = [{"give": (give, give)}, {"spared": self._shears(forbidden=False)}]
        for keys in attempts:
            if line := self._line(loads, **keys):
                # Of equally near lines, one may press a smooth joint for no reason.
                eased = self._line(loads, pressing * _CHEAP / len(give), **keys) if len(joints) else None
                return (eased or line)._replace(movements=line.movements)
        return None

    def state(self, loads: JointLoads, *, at_a_limit: bool = False) -> LeastPressed | None:
        """None if no line fits even with shear in the smooth joints.

        `at_a_limit`, only seats grip again, and the limit itself has seen to crushing.
        """
        crushing = "never" if at_a_limit else "roughly"
        while True:
            costs = self._pressures * (_CHEAP / len(self.smooth) if self.smooth.any() else 1)
            line = self._line(loads, costs, self._shears(forbidden=False), crushing=crushing)
            if line is None:
                return None
            pressed, sheared = is_pressed(line), is_sheared(line)
            strained = sheared & (line.slides(self._programme.friction or ROUGHEST) | ~pressed)
            self._rounds += 1
            is_careful = self._rounds <= _CAREFUL_ROUNDS
            untried = ~self.smooth & ~self._proved
            if (untried & strained).any():
                self.smooth = self.smooth | untried & (strained | ~pressed | (self._rounds > 1))
                continue
            if (hanging := self._proved & sheared & ~pressed & np.isinf(self._full)).any():
                self._full = np.where(hanging | ~line.joints.in_a_run, np.minimum(self._full, ROUGHEST), self._full)
                continue
            needed = self.smooth & sheared
            if not needed.any():
                levered = self._levered(pressed) & strained & np.isinf(self._full)
                if not levered.any():
                    return LeastPressed(line, stands=True)
                self._full = np.where(levered, ROUGHEST, self._full)
                continue
            # The surest first, since their grip may relieve the others of their pressure.
            may_grip = (self._full > 0) & (self._seats | (not at_a_limit))
            pressed, needed = pressed & may_grip, needed & may_grip
            surest = [needed & ~strained, needed & pressed] if is_careful else []
            for joints in (*surest, self.smooth & pressed):
                if joints.any():
                    self._grip(joints)
                    break
            else:
                return LeastPressed(line, stands=False)

    def factor(self, loads: JointLoads, growing: JointLoads) -> BlockLimitState:
        """The greatest multiple of `growing` that masonry carries beside `loads` under which it stands.

        A joint may be pressed only above the load at which the stones would have fallen apart. So one that is no seat
        grips again only if it is pressed at the limit that they have without its help.
        """
        far = _FAR_ABOVE * _size(loads, self._programme) / (_size(growing, self._programme) or 1.0)
        while True:
            line = self._line(loads, extras=[ExtraLoad(growing, worth=1)])
            smooth, frictions = self.smooth, self.frictions
            if line is None:
                # A joint was made smooth that the lesser loads press.
                self.state(loads)
                if (self.frictions == frictions).all():
                    raise NoSolutionError("it could not be settled which joints grip", "blocks")
                continue
            value = line.load_factor
            examined = value * (1 - _JUST_BELOW) if line.is_bounded else far
            state = self.state(loads.plus(growing.times(examined)), at_a_limit=True)
            if not (state and state.stands) and (self.frictions != frictions).any():
                continue
            pressed = smooth & (self._full > 0) & is_pressed(line) & is_pressed(state.line if state else line)
            rubbing = pressed & slips(line)
            if not (line.is_bounded and rubbing.any()):
                if line.is_bounded and smooth.any() and state and state.stands and not self._programme.strength:
                    # That line is as good, and presses no joint without need.
                    line = line._replace(resultants=state.line.resultants)
                return BlockLimitState(value, line, frictions=frictions)
            self._grip(rubbing if self._rounds <= _CAREFUL_ROUNDS else pressed)

    def extreme(self, loads: JointLoads, costs: Floats) -> JointForces:
        """The line of least cost, of masonry that stands with these smooth joints."""
        while True:
            line = self._line(loads, costs)
            if line is None:
                raise NoSolutionError("it could not be settled which joints grip", "blocks")
            rubbing = self.smooth & (self._full > 0) & slips(line) & is_pressed(line)
            if line.is_bounded and rubbing.any():
                # Of equally good lines, one may press a joint for no reason.
                eased = self._line(loads, costs + self._pressures * _CHEAP / len(self.smooth))
                rubbing &= is_pressed(eased or line)
            if not (line.is_bounded and rubbing.any()):
                return line
            self._grip(rubbing)
