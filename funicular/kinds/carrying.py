"""When a structure changes shape on the page, what stands on it comes along.

A kind says how in its own carrying.py, whose `CARRYING` is a subclass of `Carrying`. Without one, nothing moves.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any, ClassVar, Generic, TypeAlias, TypeVar

import numpy as np

from funicular.core.model.places import PLACE_KEYS
from funicular.core.model.problem import BaseProblem
from funicular.core.model.split_loads import Concentrated
from funicular.sheet.handles import Data, KeyPath, rounded

# Enough digits to keep a symmetric pair symmetric, and few enough to hide the rounding of the product.
DIGITS = 12
# Two x as they were, and the same two as they are.
Bay: TypeAlias = tuple[tuple[float, float], tuple[float, float]]
# A path in the problem, and what gives the new value there from the old.
PlaceMove: TypeAlias = tuple[KeyPath, Callable[[Any], Any]]
Problem = TypeVar("Problem", bound=BaseProblem)


@dataclass(frozen=True)
class Carrying(Generic[Problem]):
    """From the `old` problem to the `new` one, whose data is `document`."""

    old: Problem
    new: Problem
    document: Data
    # Gives the new problem with some moves made.
    moved: Callable[[Iterable[PlaceMove]], Problem]
    # Gives a problem's solution.
    solve: Callable[[Problem], Any]
    # The keys that give the geometry. A place moves only if one of them has changed.
    geometry: ClassVar[tuple[str, ...]] = ()

    def moves(self) -> Iterable[PlaceMove]:
        return ()


def bays_between(old: Sequence[float], new: Sequence[float]) -> list[Bay]:
    return list(zip(pairwise(old), pairwise(new), strict=True))


@dataclass(frozen=True)
class Stretching:
    """Where a place goes when the line that it lies on is stretched: it keeps its share of its bay.

    `growth` gives the new length over the old. It is asked only for a place `{ s = … }`, since it may be slow.
    """

    bays: Sequence[Bay]
    growth: Callable[[], float]

    def _x(self, x: float) -> float:
        wide = [bay for bay in self.bays if bay[0][0] != bay[0][1]]
        if not wide:
            return x
        old, new = min(wide, key=lambda bay: max(min(bay[0]) - x, x - max(bay[0]), 0))
        if old == new:
            return x
        if x in old:
            return new[old.index(x)]
        ratio = (new[1] - new[0]) / (old[1] - old[0])
        end = int(abs(x - old[1]) < abs(x - old[0]))
        if not min(old) < x < max(old):
            # An extrados reaches past its axis, but no further for a longer span.
            ratio = min(ratio, 1)
        return rounded(new[end] + (x - old[end]) * ratio, DIGITS)

    def __call__(self, place: Any) -> Any:
        """A name, such as "crown", needs no moving."""
        if isinstance(place, dict):
            growth = self.growth()
            return place if growth == 1 else {"s": rounded(place["s"] * growth, DIGITS)}
        if isinstance(place, list):
            return [self(each) for each in place]
        return self._x(place) if isinstance(place, float) else place


def point_moves(load: Concentrated, move: Callable[[list[float]], list[float]]) -> list[PlaceMove]:
    """For a load that is placed by its coordinates. `move` is that of one point."""
    if not load.has_y:
        return [(["loads", load.source, "at"], move)]
    # A list of loads keeps its x and its y apart.
    was = np.array([place.written for place in load.locations]).reshape(-1, 2)
    now = np.array([move(point) for point in was.tolist()]).reshape(was.shape)

    def column(axis: int, given: Any) -> Any:
        return given if (was[:, axis] == now[:, axis]).all() else now[:, axis].tolist()

    return [(["loads", load.source, key], partial(column, axis)) for axis, key in enumerate(("at", "y"))]


def value_at(document: Data, path: KeyPath) -> Any:
    """None where there is none."""
    value: Any = document
    for key in path:
        try:
            value = value[key]
        except (LookupError, TypeError):
            return None
    return value


def places_of(document: Data, path: KeyPath) -> Iterator[KeyPath]:
    """Of each load, or each part of a section, in the list at `path`."""
    for index, entry in enumerate(value_at(document, path) or ()):
        yield from ([*path, index, key] for key in PLACE_KEYS if key in entry)
