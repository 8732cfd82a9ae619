"""The curve of each shape whose description gives it outright."""

import cmath
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from funicular.core.geometry import traces
from funicular.core.geometry.curve import Curve
from funicular.core.model.shapes import (
    Bezier,
    Catenary,
    Circle,
    Ellipse,
    Parabola,
    Pointed,
    Polyline,
    Spline,
    described_points,
)


def _parabola(shape: Parabola) -> Curve:
    return traces.parabola(described_points(shape))


def _circle(shape: Circle) -> Curve:
    first, middle, last = described_points(shape).tolist()
    # By the inscribed angle, an arc turns twice as far as the two chords to any point on it do.
    turn = 2 * cmath.phase((last - middle) / (middle - first))
    return traces.arcs(np.array([first, last]), np.array([turn]), halved=True)


def _ellipse(shape: Ellipse) -> Curve:
    return traces.half_ellipse(shape.span, shape.rise)


def _catenary(shape: Catenary) -> Curve:
    return traces.catenary(shape.span, shape.rise)


def _pointed(shape: Pointed) -> Curve:
    # Each arc starts upright, so it turns by twice the angle between its chord and the vertical.
    return traces.arcs(described_points(shape), np.full(2, -2 * math.atan2(shape.span / 2, shape.rise)))


def _polyline(shape: Polyline) -> Curve:
    points = described_points(shape)
    radii = np.array(shape.radii or np.zeros(len(points) - 1))
    # The sine of half an arc's turn is half its chord over its radius.
    sines = np.abs(np.diff(points)) / np.where(radii == 0, np.inf, 2 * radii)
    return traces.arcs(points, -2 * np.arcsin(np.clip(sines, -1, 1)))


def _spline(shape: Spline) -> Curve:
    return traces.spline(described_points(shape))


def _bezier(shape: Bezier) -> Curve:
    return traces.bezier([np.array(segment) for segment in shape.segments])


_CURVES: dict[str, Callable[[Any], Curve]] = {
    "parabola": _parabola,
    "circle": _circle,
    "ellipse": _ellipse,
    "catenary": _catenary,
    "pointed": _pointed,
    "polyline": _polyline,
    "spline": _spline,
    "bezier": _bezier,
}


def curve_of(shape: Parabola | Circle | Ellipse | Catenary | Pointed | Polyline | Spline | Bezier) -> Curve:
    return _CURVES[shape.shape](shape)


def as_shape(curve: Curve) -> Bezier:
    """Any curve as plain geometry."""
    control = traces.as_quintics(curve)
    control[1:, 0] = control[:-1, -1]
    return Bezier(segments=np.stack([control.real, control.imag], axis=-1).tolist())
