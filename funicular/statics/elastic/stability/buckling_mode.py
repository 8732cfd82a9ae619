"""The first mode of linear buckling, where cables can only pull.

A taut cable resists a small movement either way, and a slack one neither way. An idle one, which is just taut and
carries nothing, resists only a mode that stretches it. So each choice of idle cables to leave out has its own lowest
mode, and that is a true one if, in one of its two senses, it stretches none of them. The least such factor is wanted.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Vectors
from funicular.core.numerics.series import COUNT, RUNNING, WEIGHTS
from funicular.statics.elastic.stability.eigenproblem import Eigenproblem
from funicular.statics.elastic.stability.not_settled import NotSettledError
from funicular.statics.elastic.stability.rods import Rods

# With up to so many idle cables, every choice is tried. With more, the search descends from several starts.
MOST_TRIED_IN_FULL = 4
# So many starts of the search among idle cables are drawn by lot.
_RANDOM_STARTS = 4
# A descent changes its choice of cables so many times at most.
_MOST_CHANGES = 25
# A mode that changes a cable's length by less than this share of its greatest movement leaves the cable as it is.
UNSTRAINED = 1e-7
# Factors that differ by less than this share are equal.
_EQUAL = 1e-7


class Mode(NamedTuple):
    """`shifts` of the nodes, and `turns` and shifts `along` the panels, with no point moved by more than 1.

    `slack` are the cables that do not resist it.
    """

    factor: float
    shifts: Vectors
    turns: Floats
    along: Vectors
    slack: Flags

    def reversed(self) -> "Mode":
        return self._replace(shifts=-self.shifts, turns=-self.turns, along=-self.along)


def mode_without(problem: Eigenproblem, slack: Flags) -> Mode | None:
    """The lowest mode with these cables left out, and all the others able to push. None if nothing buckles."""
    try:
        pose = problem.lowest(slack)
    except np.linalg.LinAlgError:
        raise NotSettledError("the search for its lowest mode did not converge") from None
    if pose is None:
        return None
    rods = problem.equations.rods
    shifts = rods.shifts(problem.equations.moved(pose._replace(factor=0.0)))
    starts, ends = shifts[rods.panels.rows[:, [0, 3]] // 2].T[:, :, None]
    rates = 1j * pose.turns * rods.panels.velocity
    # What the rods stretch by is spread evenly along each panel.
    along = starts + rates @ RUNNING + (ends - starts - (rates @ WEIGHTS)[:, None]) * np.ones(COUNT) @ RUNNING
    every = np.append(shifts, along)
    greatest = complex(every[(np.abs(every) / np.abs(every).max()).round(7).argmax()])
    scale = np.abs(every).max() * (1 if greatest.real - greatest.imag > 0 else -1)
    return Mode(pose.factor, shifts / scale, pose.turns / scale, along / scale, slack)


def shortened(rods: Rods, mode: Mode) -> Flags:
    return rods.stretches(mode.shifts) < -UNSTRAINED


class _IdleSearch:
    """`modes` has the lowest mode of each choice that was tried."""

    def __init__(self, problem: Eigenproblem, slack: Flags, idle: Flags) -> None:
        self._problem, self._rods, self._idle = problem, problem.equations.rods, idle
        self._slack = slack & ~idle
        self.modes: dict[bytes, Mode | None] = {}

    def tried(self, left_out: Flags) -> Mode | None:
        """`left_out` has an entry for each idle cable."""
        key = left_out.tobytes()
        if key not in self.modes:
            slack = self._slack.copy()
            slack[self._idle] = left_out
            self.modes[key] = mode_without(self._problem, slack)
        return self.modes[key]

    def true_sense(self, mode: Mode) -> Mode | None:
        """The sense that stretches no idle cable which was left out, if there is one."""
        stretches = self._rods.stretches(mode.shifts)[self._idle & mode.slack]
        if (stretches <= UNSTRAINED).all():
            return mode
        return mode.reversed() if (stretches >= -UNSTRAINED).all() else None

    def descend(self, mode: Mode) -> None:
        """Leave out the cables that the mode shortens, find the new mode in the same sense, and so on."""
        for _ in range(_MOST_CHANGES):
            left_out = shortened(self._rods, mode)[self._idle]
            is_known = left_out.tobytes() in self.modes
            following = self.tried(left_out)
            if following is None or is_known:
                return
            agreement = np.vdot(np.append(mode.shifts, mode.along), np.append(following.shifts, following.along)).real
            mode = following if agreement >= 0 else following.reversed()

    def descend_from(self, left_out: Flags) -> None:
        if mode := self.tried(left_out):
            self.descend(mode)
            self.descend(mode.reversed())

    def least(self) -> Mode | None:
        true_modes = [sense for mode in self.modes.values() if mode and (sense := self.true_sense(mode))]
        if not true_modes:
            return None
        least = min(mode.factor for mode in true_modes)
        return next(mode for mode in true_modes if mode.factor <= least * (1 + _EQUAL))


def first_mode(problem: Eigenproblem, slack: Flags, idle: Flags) -> tuple[Mode | None, bool]:
    """The mode, or None if nothing buckles; and whether no lower one can have been missed."""
    count = int(idle.sum())
    if not count:
        return mode_without(problem, slack), True
    search = _IdleSearch(problem, slack, idle)
    # No choice is weaker than to leave them all out.
    weakest = search.tried(np.ones(count, bool))
    if weakest is None or search.true_sense(weakest):
        return search.least(), True
    if count <= MOST_TRIED_IN_FULL:
        for choice in product([False, True], repeat=count):
            search.tried(np.array(choice))
        return search.least(), True
    drawn = np.random.default_rng(0).random((_RANDOM_STARTS, count)) < 0.5
    for start in (np.zeros(count, bool), np.ones(count, bool), *drawn):
        search.descend_from(start)
    least = search.least()
    return least, least is not None and least.factor <= weakest.factor * (1 + _EQUAL)
