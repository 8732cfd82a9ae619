"""The small records that results are made of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from funicular.core.numerics.plane import Floats
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.named import AtBothEnds

Value = TypeVar("Value")


@dataclass(frozen=True)
class Reaction:
    """A force (right, up) and a counter-clockwise moment."""

    fx: float
    fy: float
    m: float


@dataclass(frozen=True)
class Reactions(AtBothEnds[Reaction]):
    A: Reaction
    B: Reaction

    def by_name(self) -> dict[str, float]:
        """Each number under a name such as "A.fx"."""
        return {f"{end}.{key}": value for end, reaction in self.items() for key, value in vars(reaction).items()}


def reactions_from(rows: Any, force_scale: float, size: float) -> Reactions:
    scales = force_scale, force_scale, force_scale * size
    return Reactions(*(Reaction(*map(tidy, row, scales)) for row in rows))


@dataclass(frozen=True)
class Position:
    x: float
    y: float
    s: float


class Columnar:
    """A record of equally long arrays. `pandas.DataFrame` takes it, or its `table()`."""

    def table(self) -> dict[str, Floats]:
        """The arrays by name, without those that do not apply. A value that is masked is NaN."""
        columns = {name: column for name, column in vars(self).items() if column is not None}
        return {name: np.atleast_1d(np.ma.filled(column, np.nan)) for name, column in columns.items()}

    def __iter__(self) -> Iterator[dict[str, float]]:
        """Row by row."""
        columns = {name: column.tolist() for name, column in self.table().items()}
        return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


@dataclass(frozen=True)
class Cut(Columnar, Generic[Value]):
    """All that is known at a place, or at an array of places. Where N vanishes, e is None or masked."""

    x: Value
    y: Value
    s: Value
    N: Value
    V: Value
    M: Value
    e: Value | None
    ux: Value | None = None
    uy: Value | None = None
    rotation: Value | None = None


@dataclass(frozen=True)
class Side:
    N: float
    V: float
    M: float
    e: float | None
    rotation: float | None = None


@dataclass(frozen=True)
class Station(Position):
    before: Side
    after: Side
    ux: float | None = None
    uy: float | None = None


@dataclass(frozen=True)
class Extreme:
    value: float
    x: float
    y: float
    s: float


@dataclass(frozen=True)
class Extremes:
    M_max: Extreme
    M_min: Extreme
    N_max: Extreme
    N_min: Extreme
    V_max: Extreme
    V_min: Extreme


@dataclass(frozen=True, eq=False)
class Segments(Columnar):
    """A cable or form between its load points, as arrays with one entry a segment."""

    x_start: Floats
    y_start: Floats
    x_end: Floats
    y_end: Floats
    N_start: Floats
    N_end: Floats

    def __len__(self) -> int:
        return len(self.x_start)

    def to_dict(self) -> list[dict[str, float]]:
        return list(self)


@dataclass(frozen=True)
class Hinge(Position):
    """A joint, by its place on the axis, that turns about its "extrados" or "intrados", or is "sliding"."""

    at: str


@dataclass(frozen=True)
class MasonryLimits:
    """A limit that does not exist is None, and `verdict` says why. `hinges` has the mechanism of each that does."""

    stands: bool
    stands_without_live: bool
    thrust_min: float | None
    thrust_max: float | None
    min_thickness: float | None
    safety_factor: float | None
    tilt_factor: float | None
    collapse_factor: float | None
    hinges: Mapping[str, tuple[Any, ...]]
    verdict: tuple[str, ...]


@dataclass(frozen=True)
class Rival:
    """An axis's worst eccentricity, and the depth that keeps every thrust line in its middle third."""

    eccentricity: float
    depth: float


@dataclass(frozen=True)
class BestForm(Rival):
    """`hinge` is the x of the crown hinge. A rival that cannot carry the loads in compression is None."""

    combination: str
    hinge: float
    funicular: Rival | None
    parabola: Rival | None
    circle: Rival | None
