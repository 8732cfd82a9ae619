"""One curve of a DXF drawing as exact rational Bézier segments: rows of x, y, z and weight."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from funicular.core.numerics.plane import Floats
from funicular.files.cad.dxf_splines import spline_segments

# A quarter turn, give or take rounding, is still one segment.
_QUARTER_SLACK = 1e-9
# Angles that are a whole turn apart within this (radians) mean a whole turn: 2π is often written with six digits.
_WHOLE_TURN = 1e-5
# A bulge that turns further than this (radians) is halved, since its corner goes to infinity at half a turn.
_WIDEST_BULGE = 2.0
# The flag of a vertex on the frame of a spline-fitted polyline, which is not on the curve.
_FRAME_VERTEX = 16


def _weighted(points: Any, weights: Any = 1.0) -> Floats:
    rows = np.array([tuple(point) for point in points], float)
    return np.column_stack([rows, np.broadcast_to(weights, len(rows))])


def _sweep(start: float, end: float) -> float:
    """The anticlockwise turn from one angle to another."""
    if abs(abs(end - start) - math.tau) <= _WHOLE_TURN:
        return math.tau
    return (end - start) % math.tau


def _conic(centre: Any, major: Any, minor: Any, start: float, end: float) -> Iterator[Floats]:
    """An arc of an ellipse, in equal parts of at most a quarter turn."""
    sweep = _sweep(start, end)
    count = math.ceil(sweep / (math.pi / 2) - _QUARTER_SLACK)
    for index in range(count):
        half = sweep / count / 2
        angles = [start + (2 * index + step) * half for step in range(3)]
        weights = 1, math.cos(half), 1
        points = [
            centre + (major * math.cos(angle) + minor * math.sin(angle)) / weight
            for angle, weight in zip(angles, weights, strict=True)
        ]
        yield _weighted(points, weights)


def _edges(vertices: list[Any], closed: bool) -> Iterator[tuple[Any, Any]]:
    if closed:
        return pairwise(vertices + vertices[:1])
    return pairwise(vertices)


def _bulge(start: complex, end: complex, turn: float) -> Iterator[tuple[list[complex], list[float]]]:
    """Points and weights of a circular arc whose tangent turns by `turn`. A point is x + iy."""
    middle = (start + end) / 2
    half_chord_to_the_right = -0.5j * (end - start)
    if turn == 0:
        yield [start, end], [1, 1]
    elif abs(turn) > _WIDEST_BULGE:
        crown = middle + half_chord_to_the_right * math.tan(turn / 4)
        yield from _bulge(start, crown, turn / 2)
        yield from _bulge(crown, end, turn / 2)
    else:
        corner = middle + half_chord_to_the_right * math.tan(turn / 2)
        yield [start, corner, end], [1, math.cos(turn / 2), 1]


def _flat_polyline(vertices: list[Any], closed: bool, system: Any, elevation: float) -> Iterator[Floats]:
    """The vertices are x, y and bulge in the polyline's own coordinate system."""
    for (x, y, bulge), (next_x, next_y, _) in _edges(vertices, closed):
        for points, weights in _bulge(complex(x, y), complex(next_x, next_y), 4 * math.atan(bulge)):
            yield _weighted([system.to_wcs((point.real, point.imag, elevation)) for point in points], weights)


def _polyline(entity: Any) -> Iterator[Floats]:
    kept = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _FRAME_VERTEX]
    if entity.is_2d_polyline:
        vertices = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in kept]
        yield from _flat_polyline(vertices, entity.is_closed, entity.ocs(), entity.dxf.elevation.z)
    else:
        for start, end in _edges(kept, entity.is_closed):
            yield _weighted([start.location, end.location])


def is_curve(entity: Any) -> bool:
    """Meshes are stored as polylines too, and a polyline of one vertex is a leftover that CAD does not show."""
    kind = entity.dxftype()
    if kind == "POLYLINE":
        return bool(entity.is_2d_polyline or entity.is_3d_polyline) and len(entity) > 1
    if kind == "LWPOLYLINE":
        return len(entity) > 1
    if kind == "SPLINE":
        return bool(entity.control_point_count() or entity.fit_point_count())
    return kind in ("LINE", "ARC", "ELLIPSE")


def segments_of(entity: Any) -> Iterator[Floats]:
    """In the coordinates of the block, or the model space, that holds the entity."""
    kind, data = entity.dxftype(), entity.dxf
    if kind == "LINE":
        yield _weighted([data.start, data.end])
    elif kind == "ARC":
        system = entity.ocs()
        start, end = math.radians(data.start_angle), math.radians(data.end_angle)
        yield from _conic(system.to_wcs(data.center), system.ux * data.radius, system.uy * data.radius, start, end)
    elif kind == "ELLIPSE":
        yield from _conic(data.center, data.major_axis, entity.minor_axis, data.start_param, data.end_param)
    elif kind == "LWPOLYLINE":
        yield from _flat_polyline(list(entity.get_points("xyb")), entity.closed, entity.ocs(), data.elevation)
    elif kind == "POLYLINE":
        yield from _polyline(entity)
    elif kind == "SPLINE":
        yield from spline_segments(entity)
