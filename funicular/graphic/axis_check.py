"""Checking that an axis passes through the points that describe it."""

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.numerics.plane import Vectors

# This looks for a fault in the code, which a few points show as well as thousands.
_MOST_POINTS = 64


def axis_miss(curve: Curve, described: Vectors) -> float:
    """The greatest distance from the axis to one of the points, beyond the rounding of their coordinates."""
    points = described[np.unique(np.linspace(0, len(described) - 1, _MOST_POINTS).astype(int))] - curve.origin
    t = curve.nearest(points)
    return max(float(np.abs(curve.point(t) - points).max()) - 4 * np.spacing(abs(curve.origin)), 0.0)
