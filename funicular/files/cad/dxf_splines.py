"""A DXF spline as rational Bézier segments: rows of x, y, z and weight."""

from typing import Any

import numpy as np

from funicular.core.geometry.traces import bernstein
from funicular.core.model import limits
from funicular.core.numerics.plane import Floats
from funicular.errors import InputError

# The highest degree that CAD programs write.
_HIGHEST_DEGREE = 11
# funicular's own drawings have up to this many control points to a segment.
_POINTS_PER_SEGMENT = 6
# CAD lays a cubic through fit points, whatever degree the entity states.
_FIT_DEGREE = 3
# Points closer than this share of the spline's size are one point, written twice and rounded.
_SAME_POINT = 1e-9
# The ends of a closed spline meet within this share of its size, even if its knots were written with few digits.
_ENDS_MEET = 1e-5


def guess_in(entity: Any) -> str:
    """What the drawing leaves open about a spline's shape, if anything."""
    if not entity.control_point_count():
        return "only fit points"
    if not entity.knot_count():
        return "no knots"
    return ""


def _end_condition(entity: Any, tangent: str) -> list[tuple[int, Floats]]:
    """The tangent if the drawing gives one; otherwise no curvature, as at the free end of a draughtsman's spline."""
    if entity.dxf.hasattr(tangent):
        return [(1, np.array(entity.dxf.get(tangent).normalize().xyz))]
    return [(2, np.zeros(3))]


def _through_fit_points(entity: Any) -> tuple[Floats, Floats, int]:
    """Control points, knots and degree. ezdxf's own fit would ignore a lone tangent and the closed flag."""
    from scipy.interpolate import make_interp_spline

    points = np.array(list(entity.fit_points), float)
    if entity.closed:
        points = np.vstack([points, points[0]])
    chords = np.linalg.norm(np.diff(points, axis=0), axis=1)
    is_repeat = chords <= _SAME_POINT * chords.sum()
    points = points[np.append(True, ~is_repeat)]
    distances = np.append(0, np.cumsum(chords[~is_repeat]))
    ends: Any
    if entity.closed:
        points[-1] = points[0]
        ends = "periodic"
    else:
        ends = _end_condition(entity, "start_tangent"), _end_condition(entity, "end_tangent")
    spline = make_interp_spline(distances, points - points[0], _FIT_DEGREE, bc_type=ends)
    return np.column_stack([spline.c + points[0], np.ones(len(spline.c))]), spline.t, _FIT_DEGREE


def _from_control_points(entity: Any) -> tuple[Floats, Floats, int]:
    tool = entity.construction_tool()
    points = np.array([point.xyz for point in tool.control_points])
    weights = tool.weights() or np.ones(len(points))
    return np.column_stack([points, weights]), np.array(tool.knots()), tool.degree


def _split_at_knots(control: Floats, knots: Floats, degree: int) -> list[Floats]:
    """Between two knots a spline is one polynomial, so degree + 1 samples give its Bézier points exactly."""
    from scipy.interpolate import BSpline

    # Working from the first point keeps the digits that a site grid would take.
    origin = np.append(control[0, :3], 0)
    weighted = control - origin
    weighted[:, :3] *= weighted[:, 3:]
    breaks = np.unique(knots[degree : len(knots) - degree])
    shares = (1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2
    samples = BSpline(knots, weighted, degree)(breaks[:-1, None] + np.diff(breaks)[:, None] * shares)
    segments = np.linalg.solve(bernstein(shares, degree), samples)
    segments[..., :3] /= segments[..., 3:]
    return list(segments + origin)


def spline_segments(entity: Any) -> list[Floats]:
    count = max(entity.control_point_count(), entity.fit_point_count())
    limits.at_most(count, _POINTS_PER_SEGMENT * limits.AXIS_POINTS, "control points")
    limits.at_most(entity.dxf.degree, _HIGHEST_DEGREE, "degrees of a spline")
    if entity.control_point_count():
        control, knots, degree = _from_control_points(entity)
    else:
        control, knots, degree = _through_fit_points(entity)
    segments = _split_at_knots(control, knots, degree)
    gap = np.linalg.norm(segments[-1][-1, :3] - segments[0][0, :3])
    if entity.closed and gap > _ENDS_MEET * np.ptp(control[:, :3], axis=0).max():
        raise InputError("it is marked as closed, but its control points leave it open; open it or redraw it in CAD")
    return segments
