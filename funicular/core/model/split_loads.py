"""Loads turned into points and spreads, so that nothing else need ask which class a load has.

A point load, a list of point loads and a couple all become `Concentrated`. A distributed load becomes a `LineLoad`.
Each keeps its `source`, which is its index in the problem's loads.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from funicular.core.model.loads import DistributedLoad, FillLoad, Load, MomentLoad, PointLoad, PointLoads, ramp
from funicular.core.model.places import Location, location_of
from funicular.core.numerics.plane import Floats, Vectors, repeated
from funicular.errors import InputError


class Concentrated(NamedTuple):
    """The n forces and couples of one load. `down`, `right` and `ccw` have the shape (n,).

    `location` is the place of a single force or couple, and None for a list of point loads. `amounts` holds down,
    right and ccw as they were given: each one number, or in a list perhaps an array.
    """

    source: int
    load: PointLoad | PointLoads | MomentLoad
    location: Location | None
    amounts: tuple[Any, Any, float]

    @property
    def size(self) -> int:
        return 1 if self.location is not None else len(np.asarray(self.load.at))

    @property
    def down(self) -> Floats:
        return np.asarray(repeated(self.amounts[0], self.size))

    @property
    def right(self) -> Floats:
        return np.asarray(repeated(self.amounts[1], self.size))

    @property
    def ccw(self) -> Floats:
        return np.asarray(repeated(self.amounts[2], self.size))

    @property
    def key(self) -> str:
        """Where its places stand in the problem, for messages."""
        return f"loads[{self.source}].at"

    @property
    def force(self) -> Vectors:
        """Each force as fx + i fy."""
        return self.right - 1j * self.down

    @property
    def x(self) -> Floats | None:
        """The x of each, if that is how they are placed."""
        if self.location is not None:
            return None if self.location.x is None else np.array([self.location.x])
        if isinstance(self.load.at, tuple) or self.has_y:
            return None
        return np.asarray(self.load.at)

    @property
    def points(self) -> Vectors | None:
        """The x + iy of each, if they are placed by their coordinates."""
        if self.location is not None:
            return None if self.location.point is None else np.array([self.location.point])
        if isinstance(self.load.at, tuple) or not self.has_y:
            return None
        return np.asarray(np.asarray(self.load.at) + 1j * np.asarray(self._y))

    @property
    def locations(self) -> list[Location]:
        """The place of each, one by one. For a long list, `x` and `points` are quicker."""
        if self.location is not None:
            return [self.location]
        places = np.asarray(self.load.at).tolist()
        if self.has_y:
            places = zip(places, np.broadcast_to(self._y, len(places)).tolist(), strict=True)
        return [location_of(place) for place in places]

    def one_by_one(self) -> list[tuple[Location, complex, float]]:
        """The place, the force and the couple of each."""
        down, right, ccw = self.amounts
        if self.location is not None:
            return [(self.location, complex(right, -down), ccw)]
        return [(location, force, ccw) for location, force in zip(self.locations, self.force.tolist(), strict=True)]

    @property
    def has_y(self) -> bool:
        """Whether it is a list that gives the y of its loads."""
        return self._y is not None

    @property
    def _y(self) -> Any:
        return getattr(self.load, "y", None)


class LineLoad(NamedTuple):
    """A distributed load. Each of `down`, `right` and `pressure` is its intensity at the start and at the end."""

    source: int
    load: DistributedLoad
    start: Location
    end: Location
    down: tuple[float, float]
    right: tuple[float, float]
    pressure: tuple[float, float]

    @property
    def per_length(self) -> bool:
        """Whether `down` and `right` are per length of the axis, and not per length of its projection."""
        return self.load.per == "length"

    @property
    def intensities(self) -> dict[str, tuple[float, float]]:
        return {"down": self.down, "right": self.right, "pressure": self.pressure}

    @property
    def ramps(self) -> list[str]:
        """The keys of the intensities that differ between the start and the end."""
        return [key for key, (first, last) in self.intensities.items() if first != last]

    @property
    def is_vertical(self) -> bool:
        return not any(self.right) and not any(self.pressure)

    @property
    def is_placed_by_s(self) -> bool:
        """Whether its start or its end is a length along the axis."""
        return self.start.s is not None or self.end.s is not None


class SplitLoads(NamedTuple):
    """The loads that are forces, each list in the problem's order. `fills` are by their source."""

    points: list[Concentrated]
    spreads: list[LineLoad]
    fills: dict[int, FillLoad]


def concentrated_of(load: Load | None, source: int = 0) -> Concentrated | None:
    """None for a load that does not act at points."""
    if isinstance(load, PointLoad):
        return Concentrated(source, load, location_of(load.at), (load.down, load.right, 0.0))
    if isinstance(load, PointLoads):
        return Concentrated(source, load, None, (load.down, load.right, 0.0))
    if isinstance(load, MomentLoad):
        return Concentrated(source, load, location_of(load.at), (0.0, 0.0, load.ccw))
    return None


def line_load_of(load: DistributedLoad, source: int = 0) -> LineLoad:
    start, end = location_of(load.start), location_of(load.end)
    return LineLoad(source, load, start, end, ramp(load.down), ramp(load.right), ramp(load.pressure))


def split_loads(loads: Iterable[Load | None]) -> SplitLoads:
    """None stands for a load that acts elsewhere. Temperature and settlement are no forces, and are left out too."""
    split = SplitLoads([], [], {})
    for source, load in enumerate(loads):
        if isinstance(load, DistributedLoad):
            split.spreads.append(line_load_of(load, source))
        elif isinstance(load, FillLoad):
            split.fills[source] = load
        elif (points := concentrated_of(load, source)) is not None:
            split.points.append(points)
    return split


def is_force(load: Load | None) -> bool:
    """Whether it pushes on the structure, which a couple, a change of temperature and a settlement do not."""
    return isinstance(load, PointLoad | PointLoads | DistributedLoad | FillLoad)


def require_on_axis(points: Concentrated) -> None:
    """Refuse loads that are placed in the plane, where only a place along an axis will do."""
    if points.has_y:
        raise InputError("loads act on the axis, so they take no y; remove it", "y")
    if points.location is not None and points.location.point is not None:
        raise InputError('give an x, "A", "B", "crown" or { s = ... }', "at")
