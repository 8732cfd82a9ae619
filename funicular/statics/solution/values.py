"""The small records that results are made of."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from funicular.numerics.plane import Floats

Value = TypeVar("Value")
# Below this fraction of its scale a number is rounding noise.
NOISE = 1e-12


def tidy(values: Any, scale: float) -> Any:
    """Without rounding noise: zero where it is noise, and 150 in place of 150.00000000000003."""
    if not 1e-200 < scale < 1e200:
        return values + 0.0
    digits = 8 - math.floor(math.log10(scale))
    if isinstance(values, np.ndarray):
        short = np.round(values, digits)
        close = np.abs(short - values) <= np.where(short == 0, NOISE, 1e-14) * scale
        return np.where(close, short, values) + 0.0
    rounded = round(float(values), digits)
    return rounded + 0.0 if abs(rounded - values) <= (1e-14 if rounded else NOISE) * scale else float(values)


def plain(value: Any) -> Any:
    """As JSON data. Fields that are None do not apply and are left out, save e, which is then null."""
    if hasattr(value, "to_dict"):
        return value.to_dict()
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(inner) for key, inner in value.items() if inner is not None or key == "e"}
    if isinstance(value, list | tuple):
        return [plain(inner) for inner in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


@dataclass(frozen=True)
class Reaction:
    """A force (right, up) and a counter-clockwise moment."""

    fx: float
    fy: float
    m: float


@dataclass(frozen=True)
class Reactions:
    A: Reaction
    B: Reaction


def reactions_from(rows: Any, force_scale: float, size: float) -> Reactions:
    scales = force_scale, force_scale, force_scale * size
    return Reactions(*(Reaction(*map(tidy, row, scales)) for row in rows))


@dataclass(frozen=True)
class Position:
    x: float
    y: float
    s: float


@dataclass(frozen=True)
class Cut(Generic[Value]):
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
class Segments:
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
        columns = {field.name: getattr(self, field.name).tolist() for field in dataclasses.fields(self)}
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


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
    hinges: Mapping[str, tuple[Hinge, ...]]
    verdict: tuple[str, ...]
