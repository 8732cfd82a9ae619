"""The board's own reading of the loads: from the problem as described, and from points of the axis alone.

It takes from the loading only where each load lies. Sizes, directions and lengths are worked out afresh, so that a
fault in the computation's intensities, or in the curve's tangents and lengths, makes the two routes differ.
For that reason it reads the load classes itself, and does not use `split_loads`.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from funicular.core.geometry.loading import Loading
from funicular.core.model.loads import DistributedLoad, FillLoad, MomentLoad, PointLoad, PointLoads, ramp
from funicular.core.numerics.plane import Floats, Indices, Vectors

# A piece of the axis is measured through so many points, as a polynomial; that is exact to rounding.
_POINTS = 24
# The Gauss–Legendre points on a piece that runs from -1 to 1.
_NODES = legendre.leggauss(_POINTS)[0]
# The Gauss–Legendre weight of each of those points.
_WEIGHTS = legendre.leggauss(_POINTS)[1]
# Turns values at the nodes into the coefficients of the Legendre series through them.
_FIT = np.linalg.inv(legendre.legvander(_NODES, _POINTS - 1))
# Turns values at the nodes into their rate of change at each node.
_RATE = legendre.legval(_NODES, legendre.legder(_FIT))
# Turns values at the nodes into their integral from the piece's start to each node.
_RUNNING = legendre.legval(_NODES, legendre.legint(_FIT, lbnd=-1))


class Weights(NamedTuple):
    """Single forces and couples: the place of each on the axis, its point, and the load that it belongs to."""

    t: Floats
    point: Vectors
    force: Vectors
    ccw: Floats
    source: Indices

    def chosen(self, which: np.ndarray) -> "Weights":
        return Weights(self.t[which], self.point[which], self.force[which], self.ccw[which], self.source[which])


def concentrated(loading: Loading) -> Weights:
    """The point loads and couples, in order from A."""
    arrays, forces, couples = [], [], []
    for load in loading.loads:
        if isinstance(load, PointLoads):
            arrays.append(np.broadcast_to(np.asarray(load.right) - 1j * np.asarray(load.down), np.shape(load.at)))
        elif isinstance(load, PointLoad):
            forces.append(complex(load.right, -load.down))
            couples.append(0.0)
        elif isinstance(load, MomentLoad):
            forces.append(0j)
            couples.append(load.ccw)
    force = np.concatenate([*arrays, np.array(forces, complex)])
    ccw = np.append(np.zeros(len(force) - len(couples)), couples)
    points = loading.points
    return Weights(points.t, loading.positions, force[points.order], ccw[points.order], points.source)


class _Pieces(NamedTuple):
    """Short pieces of the axis, in rows: the middle of each, its chord, its length, and the length up to it."""

    point: Vectors
    chord: Vectors
    length: Floats
    s: Floats

    def rows(self, which: slice) -> "_Pieces":
        return _Pieces(self.point[which], self.chord[which], self.length[which], self.s[which])


def _distributed(
    load: DistributedLoad, pieces: _Pieces, start: tuple[complex, float], end: tuple[complex, float]
) -> Vectors:
    """`start` and `end` are the point and the length at each end of the load."""

    def amount(key: str, places: Floats, first_place: float, last_place: float) -> Floats | float:
        first, last = ramp(getattr(load, key))
        if first == last:
            return first
        return first + (last - first) * (places - first_place) / (last_place - first_place)

    along = pieces.s, start[1], end[1]
    if load.per == "length":
        down, right = amount("down", *along) * pieces.length, amount("right", *along) * pieces.length
    else:
        down = amount("down", pieces.point.real, start[0].real, end[0].real) * np.abs(pieces.chord.real)
        right = amount("right", pieces.point.imag, start[0].imag, end[0].imag) * np.abs(pieces.chord.imag)
    # Pressure is square to the axis, from the left-hand face towards the right-hand one.
    return np.asarray(right - 1j * down - 1j * amount("pressure", *along) * pieces.chord)


def spread_out(loading: Loading, edges: Floats) -> Weights:
    """Distributed loads and fill as many small forces. Between `edges` the axis and the loads are smooth.

    Each piece of the axis is cut up by Gauss–Legendre quadrature: the node j, of weight wⱼ, stands for the chord
    wⱼ dp/du, and carries the intensity there times that chord's length or projection. For n pieces `edges` has the
    shape (n + 1,), and each array of the result (n × _POINTS,).
    """
    curve = loading.curve
    t = edges[:-1, None] + np.diff(edges)[:, None] * (1 + _NODES) / 2
    point = loading.surface(t.ravel()).reshape(t.shape)
    rate = (point - point[:, :1]) @ _RATE
    speed = np.abs(rate) / curve.stretch(t)
    marks = np.append(0, np.cumsum(speed @ _WEIGHTS))
    whole = _Pieces(point, rate * _WEIGHTS, speed * _WEIGHTS, marks[:-1, None] + speed @ _RUNNING)
    force, middles, corners = np.zeros(t.shape, complex), t[:, _POINTS // 2], loading.surface(edges)
    for spread in loading.spreads:
        first, last = middles.searchsorted([spread.start, spread.end])
        pieces, load = whole.rows(slice(first, last)), loading.loads[spread.source]
        if isinstance(load, FillLoad):
            depth = load.level - curve.origin.imag - pieces.point.imag
            force[first:last] -= 1j * load.weight * depth * np.abs(pieces.chord.real)
        elif isinstance(load, DistributedLoad):
            force[first:last] += _distributed(
                load, pieces, (corners[first], marks[first]), (corners[last], marks[last])
            )
    return Weights(t.ravel(), point.ravel(), force.ravel(), np.zeros(t.size), np.full(t.size, -1))
