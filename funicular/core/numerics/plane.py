"""Points and forces of the plane are complex numbers: x + iy."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Vectors: TypeAlias = NDArray[np.complexfloating[Any, Any]]
Indices: TypeAlias = NDArray[np.integer[Any]]
Flags: TypeAlias = NDArray[np.bool_]


def cross(first: Any, second: Any) -> Any:
    """Counter-clockwise cross product, of numbers or arrays."""
    return first.real * second.imag - first.imag * second.real


def dot(first: Any, second: Any) -> Any:
    return first.real * second.real + first.imag * second.imag


def normal_towards(along: complex, side: complex) -> complex:
    """`along` turned by a right angle, whichever way brings it nearer to `side`."""
    normal = 1j * along
    return normal if dot(normal, side) >= 0 else -normal


def true_runs(flags: Flags) -> Indices:
    """One row for each run of true flags: its first index, and the index after its last."""
    padded = np.concatenate([[False], flags, [False]])
    return np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2)


def extent(points: Vectors) -> float:
    """The longer side of the box around some points."""
    return float(max(points.real.max() - points.real.min(), points.imag.max() - points.imag.min()))


def distinct(values: Floats, tolerance: float) -> Floats:
    """The values in order, those within `tolerance` of the one before left out, and both ends kept."""
    ordered = np.sort(values)
    keep = np.ones(len(ordered), bool)
    keep[1:] = ordered[1:] - ordered[:-1] > tolerance
    kept = ordered[keep]
    kept[-1] = ordered[-1]
    return kept


def direction_of(degrees: float) -> complex:
    """Counter-clockwise from the x axis. Whole quarter turns are exact, which cos 90° in floating point is not."""
    quarter_turns, rest = divmod(math.fmod(degrees, 360), 90)
    direction = complex(math.cos(math.radians(rest)), math.sin(math.radians(rest)))
    for _ in range(int(quarter_turns) % 4):
        direction = complex(-direction.imag, direction.real)
    return direction


def repeated(value: Any, count: int) -> Any:
    """An array as it is, or a number as `count` entries that share one place in memory and so cannot be written."""
    if isinstance(value, np.ndarray) and value.ndim:
        return value
    # np.broadcast_to does the same in five times as long.
    single = np.array([value])
    single.flags.writeable = False
    return np.ndarray(count, single.dtype, single, strides=(0,))
