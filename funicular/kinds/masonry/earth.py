"""Backfill over a ring: how it spreads the loads on its surface, and where it can push back."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.geometry import traces
from funicular.core.geometry.loading import backwards
from funicular.core.model.loads import DistributedLoad, FillLoad, Load, PointLoad
from funicular.core.model.parts import Backfill
from funicular.core.model.split_loads import split_loads
from funicular.core.numerics.plane import Floats, Vectors, distinct, true_runs
from funicular.core.numerics.roots import root_between
from funicular.errors import InputError
from funicular.kinds.masonry.extrados import Extrados

# A load that spreads over less than this share of the ring stays a point load.
_NO_WIDTH = 1e-8


class Footprint(NamedTuple):
    """A load on the surface from x = `left` to `right`, which reaches the extrados from u = `start` to `end`.

    `totals` are what it would come to at the intensity of its left end, and at that of its right end.
    """

    left: float
    right: float
    start: float
    end: float
    totals: tuple[float, float]


class Patches(NamedTuple):
    """Stretches of the extrados that earth may press on, from t = `start` to `end`.

    `force` is the most that each can get, to the right; it acts at the `height` above A.
    """

    start: Floats
    end: Floats
    force: Floats
    height: Floats
    pressure: Floats


class Earth:
    def __init__(self, given: Backfill, extrados: Extrados, joints: Floats) -> None:
        self.given, self._extrados, self._joints = given, extrados, joints
        self._face = face = extrados.curve
        self._level = given.level - face.origin.imag
        if self._level <= face.corners.imag.min():
            lowest = face.corners.imag.min() + face.origin.imag
            raise InputError(f"the extrados starts at y = {lowest:.5g}; give a level above that", "backfill.level")
        self._samples = face.outline()
        self._outline = face.point(self._samples)
        self.weight = FillLoad(level=given.level, weight=given.weight)
        start = complex(face.origin.real, given.level)
        self.road = traces.straight(start, start + face.end.real)

    def _reached(self, u: float, side: int) -> float:
        """Where a line from the surface above u, leaning to one side, first meets the extrados; else at its end."""
        start = complex(self._face.point(np.array([u]))[0])
        if not self.given.spread or start.imag >= self._level:
            return u
        lean = math.tan(math.radians(self.given.spread))

        def beyond(points: Vectors) -> Floats:
            return side * (points.real - start.real) - lean * (self._level - points.imag)

        met = np.flatnonzero((side * (self._samples - u) > 0) & (beyond(self._outline) > 0))
        if not len(met):
            return self._face.length if side > 0 else 0.0
        far = self._samples[met[0] if side > 0 else met[-1]]
        return root_between(lambda at: beyond(self._face.point(np.array([at])))[0], u, far)

    def _footprint(self, start: float, end: float, downs: tuple[float, float], *, is_point: bool) -> Footprint:
        left, right = self._face.point(np.array([start, end])).real + self._face.origin.real
        width = 1.0 if is_point else right - left
        totals = downs[0] * width, downs[1] * width
        return Footprint(left, right, self._reached(start, -1), self._reached(end, 1), totals)

    def footprints(self, load: Load | None, index: int) -> list[Footprint]:
        face, key = self._face, f"loads[{index}]"
        split, footprints = split_loads([load]), []
        for spread in split.spreads:
            start, end = (
                face.locate(spread.start.written, f"{key}.start"),
                face.locate(spread.end.written, f"{key}.end"),
            )
            if end - start <= face.tolerance:
                raise backwards(index)
            footprints.append(self._footprint(start, end, spread.down, is_point=False))
        for points in split.points:
            if points.x is not None:
                places = face.locate_x(points.x, f"{key}.at")
            else:
                places = np.array([face.locate(each.written, f"{key}.at") for each in points.locations])
            for u, down in zip(places, points.down, strict=True):
                footprints.append(self._footprint(u, u, (down, down), is_point=True))
        return footprints

    def spread(self, loads: Sequence[Load | None]) -> list[Load | None]:
        """The loads as they reach the extrados."""
        reaching: list[Load | None] = []
        for index, load in enumerate(loads):
            for each in self.footprints(load, index):
                start, end = self._face.point(np.array([each.start, each.end])).real + self._face.origin.real
                if end - start < _NO_WIDTH * self._face.size:
                    reaching.append(PointLoad(at={"s": self._face.s_at(each.start)}, down=sum(each.totals) / 2))
                else:
                    down = [total / (end - start) for total in each.totals]
                    reaching.append(self._between(each.start, each.end, down=down))
        return reaching

    def _between(self, start: float, end: float, down: Sequence[float] = (0, 0), right: float = 0) -> DistributedLoad:
        first, last = ({"s": self._face.s_at(u)} for u in (start, end))
        return DistributedLoad(start=first, end=last, down=down, right=right)

    @cached_property
    def patches(self) -> Patches:
        """One to a block. It is pressed evenly, by up to `passive` × `weight` × the depth of its mid-height."""
        face, joints = self._face, self._extrados.from_axis(self._joints)
        cuts = distinct(np.concatenate([joints, face.edges, face.crossings(self._level)]), face.tolerance)
        heights = face.point(cuts).imag
        buried = (heights[:-1] + heights[1:]) / 2 < self._level
        # Inwards is to the right where the extrados rises, and to the left where it falls.
        slopes = [buried & (way * np.diff(heights) > face.tolerance) for way in (1, -1)]
        stretches: list[tuple[float, float]] = []
        for first, last in cuts[np.concatenate([true_runs(slope) for slope in slopes])]:
            ends = [first, *joints[(joints > first + face.tolerance) & (joints < last - face.tolerance)], last]
            stretches += zip(ends, ends[1:], strict=False)
        start, end = np.array(stretches if self.given.passive else []).reshape(-1, 2).T
        before, after = face.point(start).imag, face.point(end).imag
        middle = (before + after) / 2
        pressure = self.given.passive * self.given.weight * (self._level - middle)
        to_axis, height = self._extrados.to_axis, middle + self._extrados.shift.imag
        return Patches(to_axis(start), to_axis(end), pressure * (after - before), height, pressure)

    def pushing(self, shares: Floats) -> list[Load]:
        """The passive pressures as loads on the extrados, given the share of its most that each patch gets."""
        patches, on_face = self.patches, self._extrados.from_axis
        pressures = shares * patches.pressure * np.sign(patches.force)
        stretches = zip(on_face(patches.start), on_face(patches.end), pressures, strict=True)
        return [self._between(start, end, right=pressure) for start, end, pressure in stretches if pressure]
