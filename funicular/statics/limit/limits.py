"""What the limits of a ring, of blocks and of a dome's lune have in common: how they are sought, and chosen among.

By the safe theorem, masonry stands if any line of thrust fits inside it (Heyman, The Stone Skeleton). A limit is the
extreme of some quantity over all the lines that fit, and the multipliers of its programme are its mechanism.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

from funicular.core.numerics.roots import RootSearch
from funicular.core.numerics.rounding import tidy
from funicular.core.tolerances import EQUAL
from funicular.errors import NoSolutionError
from funicular.statics.limit.joint_forces import JointForces

Found = TypeVar("Found")


@dataclass(frozen=True, eq=False)
class LimitState:
    """The `value` of a limit, and the `line` that reaches it. The value is infinite if no mechanism exists."""

    value: float
    line: JointForces


def finite_value(limit: LimitState | None) -> float | None:
    """As a result gives it: None for a limit that is missing or has no bound."""
    if limit is None or not math.isfinite(limit.value):
        return None
    return float(tidy(limit.value, abs(limit.value)))


def is_unbounded(limit: LimitState | None) -> bool:
    return limit is not None and math.isinf(limit.value)


def first_least(candidates: Sequence[Found], value: Callable[[Found], float]) -> Found:
    """The first of those whose value is the least but for rounding."""
    least = min(map(value, candidates))
    return next(each for each in candidates if value(each) <= least + EQUAL * abs(least))


class LimitSearches:
    """A search that does not settle must not cost the other results. `unsettled` says why, by the search's name."""

    def __init__(self) -> None:
        self.unsettled: dict[str, str] = {}

    def run(self, name: str, search: Callable[[], Found]) -> Found | None:
        try:
            return search()
        except NoSolutionError as error:
            self.unsettled[name] = error.cause
            return None


def least_thickness(
    trial: Callable[[float], tuple[float, Found] | None],
    given: float,
    *,
    thinnest: float,
    thickest: float,
    no_room: float,
    first_step: float,
) -> tuple[float, Found] | None:
    """The least thickness t and its state. It is 0, with the state as built, if any will do; None if none will.

    `trial(t)` gives the room r(t) that the best line has inside the joints, which is negative if it does not fit, and
    that line's state. The root of r is bracketed in steps of ln t, the first of `first_step`, from the `given`
    thickness towards the `thinnest` or the `thickest`, and is then found by Brent's method. A room within `no_room` of
    zero is zero. More stone is also more load, so r may rise and fall again; its top is sought before giving up.
    """

    @cache
    def tried(logarithm: float) -> tuple[float, Found]:
        found = trial(given * math.exp(logarithm))
        if found is None:
            raise NoSolutionError("no line of thrust could be found; check the loads, sizes and units", "masonry")
        return found

    room = RootSearch(lambda logarithm: tried(logarithm)[0], no_room)
    root = room.root(0.0, first_step, min(math.log(thinnest / given), -1), math.log(thickest / given))
    if root is None and room(0.0) > 0:
        return 0.0, tried(0.0)[1]
    if root is None:
        root = room.over_hump()
    if root is None:
        return None
    return given * math.exp(root), tried(root)[1]
