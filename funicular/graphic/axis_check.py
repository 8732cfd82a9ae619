"""Checking that an axis passes through the points that describe it."""

import numpy as np

from funicular.geometry.curve import Curve
from funicular.numerics.plane import Vectors, dot

# This looks for a fault in the code, which a few points show as well as thousands.
_MOST_POINTS = 64
# Sliding along the tangent squares the error at each step, for a point that lies on the axis.
_STEPS = 4
# The speed is about 1, but a spline may come to rest, and the step is divided by it.
_LEAST_SPEED = 1e-3


def axis_miss(curve: Curve, described: Vectors) -> float:
    """The greatest distance from the axis to one of the points, beyond the rounding of their coordinates."""
    points = described[np.unique(np.linspace(0, len(described) - 1, _MOST_POINTS).astype(int))] - curve.origin
    samples = np.union1d(curve.edges, curve.outline())
    t = samples[np.abs(curve.point(samples) - points[:, None]).argmin(axis=1)]
    for _ in range(_STEPS):
        at = curve.geometry(t)
        speed = np.abs(at.velocity)
        t = np.clip(t + dot(points - at.point, at.velocity) / np.maximum(speed, _LEAST_SPEED) ** 2, 0, curve.length)
    return max(float(np.abs(curve.point(t) - points).max()) - 4 * np.spacing(abs(curve.origin)), 0.0)
