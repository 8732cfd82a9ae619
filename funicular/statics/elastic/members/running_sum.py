"""Statics on a known axis: walk from A and add up the loads.

A resultant is three numbers: fx, fy and the counter-clockwise moment about A. For point loads P with couples C at
the points r, and a load w per length, up to the place t:
    F(t) = Σ P + ∫w ds,    m(t) = Σ (r × P + C) + ∫r × w ds.
Places t are (places,), and their resultants (3, places).
"""

from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from funicular.core.geometry.loading import Loading
from funicular.core.geometry.ring import MasonryRing
from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, cross
from funicular.core.numerics.series import WEIGHTS, Series

# Of the loads: all, their vertical parts, or those parts turned to the right, as by a sideways acceleration of 1 g.
# Or all, "turned" through a right angle, so that their moment is the sum of force · position.
Part: TypeAlias = Literal["whole", "vertical", "tilted", "turned"]


def resultants(point: Vectors, force: Vectors) -> Floats:
    return np.array([force.real, force.imag, cross(point, force)])


def lever(point: complex) -> Floats:
    """The row that turns a resultant into the bending moment at a point."""
    return np.array([-point.imag, point.real, -1.0])


def _part(force: Vectors, part: Part) -> Vectors:
    if part == "whole":
        return force
    if part == "vertical":
        return 1j * force.imag
    if part == "turned":
        return 1j * force
    return -force.imag + 0j


def ring_resultants(ring: MasonryRing, t: Floats, part: Part = "whole") -> Floats:
    weight, weighted = ring.running(t)
    direction = _part(np.array(-1j), part)
    return np.array([weight * direction.real, weight * direction.imag, cross(weighted, direction)])


class RunningSum:
    """The resultant of the loads between A and any place."""

    def __init__(self, loading: Loading, part: Part = "whole") -> None:
        self.loading = loading
        points = loading.points
        self.jumps = resultants(loading.positions, _part(points.force, part))
        if part in ("whole", "vertical"):
            self.jumps[2] += points.ccw
        self.steps = np.zeros((3, len(points.t) + 1))
        np.add.accumulate(self.jumps, 1, out=self.steps[:, 1:])
        self.total = self.steps[:, -1]
        self.gross = float(np.abs(self.jumps[:2]).sum())
        if np.count_nonzero(points.ccw):
            self.gross += float(np.abs(points.ccw).sum()) / loading.curve.size
        self.spread: Series | None = None
        if loading.spreads:
            point, force = loading.intensity()
            force = _part(force, part)
            self.spread = Series.fit(loading.edges, resultants(point, force)).integral()
            self.total = self.total + self.spread.end
            self.gross += max(float(np.abs(force) @ WEIGHTS @ self.spread.widths), loading.least_scale)
        if loading.ring:
            weight = ring_resultants(loading.ring, loading.edges[-1:])[:, 0]
            self.total, self.gross = self.total + weight, self.gross - weight[1]

    def passed(self, t: Floats, after: bool | Flags = True) -> Indices:
        """How many point loads lie on A's side of each place."""
        tolerance = self.loading.curve.tolerance
        return self.loading.points.t.searchsorted(t + np.where(after, tolerance, -tolerance))

    def __call__(self, t: Floats, after: bool | Flags = True) -> Floats:
        stepped: Floats = self.steps[:, self.passed(t, after)]
        if self.loading.ring:
            stepped += ring_resultants(self.loading.ring, t)
        return stepped if self.spread is None else stepped + self.spread(t)

    @cached_property
    def at_start(self) -> Floats:
        """The loads that stand on A itself."""
        return self.steps[:, self.loading.points.t.searchsorted(self.loading.curve.tolerance)]
