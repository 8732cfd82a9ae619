"""Piecewise Chebyshev series: the one tool for integrating, inverting and finding roots along an axis.

A function that is smooth on a panel is known to rounding from its values at 24 nodes there.
See Trefethen, Approximation Theory and Approximation Practice.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, legendre
from numpy.typing import NDArray

from funicular.core.numerics.plane import Floats, Indices

# The nodes on a panel, and the terms of its series.
COUNT = 24
_ORDERS = np.arange(float(COUNT))
_ANGLES = np.pi * (COUNT - 0.5 - _ORDERS) / COUNT
# No node lies on an edge, so a sample never has to say which side of a jump it means.
NODES = np.cos(_ANGLES)
FRACTIONS = (NODES + 1) / 2
_AT_NODES = np.cos(np.outer(_ORDERS, _ANGLES))
FIT = np.linalg.inv(_AT_NODES)
_INTEGRATE = chebyshev.chebint(np.eye(COUNT), lbnd=-1, axis=1)[:, :COUNT].copy()
_INTEGRATE[-1] = 0
_DIFFERENTIATE = np.pad(chebyshev.chebder(np.eye(COUNT), axis=1), ((0, 0), (0, 1)))
# From values at the nodes of a panel of width 1: the integral up to each node, and over the whole.
RUNNING = FIT @ _INTEGRATE @ _AT_NODES / 2
WEIGHTS = (FIT @ _INTEGRATE).sum(axis=1) / 2
_GRID = -np.cos(np.linspace(0, np.pi, 4 * COUNT + 1))
_AT_GRID = chebyshev.chebvander(_GRID, COUNT - 1).T
_AT_END = np.ones(COUNT)
_TAIL = FIT[:, -5:].copy()
# Places are taken so many at a time, which keeps their terms in the processor's cache.
_CHUNK = 2048
# For more places than this, the recurrence for Chebyshev's polynomials is quicker than cosines.
_MANY = 150
# On up to so few panels, one matrix product for them all is quicker than gathering the terms for each place.
_FEW_PANELS = 8
# Newton's steps that are taken before a bracket guards them.
_PLAIN_TURNS = 3
# Newton's step squares the error, so after one of this many half-widths of a panel only rounding is left.
_LAST_PLAIN_STEP = 2e-8
# A step inside a bracket may only halve the error, so the last must be under this many half-widths of a panel.
_LAST_GUARDED_STEP = 1e-12


def gauss_rule(count: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights on [0, 1]."""
    places, weights = legendre.leggauss(count)
    return (places + 1) / 2, weights / 2


def nodes(edges: Floats) -> Floats:
    """Where to sample each panel: one row a panel."""
    places: Floats = edges[:-1, None] + (edges[1:] - edges[:-1])[:, None] * FRACTIONS
    return places


def roughness(values: NDArray[Any]) -> Floats:
    """The size of the last terms of each panel's series, which bounds its error."""
    tail: Floats = np.abs(values @ _TAIL).max(axis=-1)
    return tail


def _basis(local: Floats) -> Floats:
    if len(local) > _MANY:
        rows = np.empty((COUNT, len(local)))
        rows[0], rows[1], twice = 1, local, 2 * local
        for order in range(2, COUNT):
            np.multiply(twice, rows[order - 1], out=rows[order])
            rows[order] -= rows[order - 2]
        return rows.T
    cosines: Floats = np.cos(np.arccos(local)[:, None] * _ORDERS)
    return cosines


class Series:
    """Functions of t between `edges`; the last two axes of `terms` are panel and order."""

    def __init__(self, edges: Floats, terms: NDArray[Any]) -> None:
        self.edges, self.terms = edges, terms
        self.widths = edges[1:] - edges[:-1]

    @classmethod
    def fit(cls, edges: Floats, values: NDArray[Any]) -> "Series":
        return cls(edges, values @ FIT)

    @classmethod
    def of(cls, function: Callable[[Floats], NDArray[Any]], edges: Floats) -> "Series":
        values = function(nodes(edges).ravel())
        return cls.fit(edges, values.reshape(*values.shape[:-1], -1, COUNT))

    def panel(self, t: Floats) -> Indices:
        return self.edges[1:-1].searchsorted(t, "right")

    def __call__(self, t: Floats, panel: Indices | None = None) -> NDArray[Any]:
        if panel is None:
            panel = self.panel(t)
        if len(t) > _CHUNK:
            parts = [self(t[at : at + _CHUNK], panel[at : at + _CHUNK]) for at in range(0, len(t), _CHUNK)]
            return np.concatenate(parts, axis=-1)
        local = np.minimum(np.maximum(2 * (t - self.edges[panel]) / self.widths[panel] - 1, -1), 1)
        if len(t) > _MANY and len(self.widths) <= _FEW_PANELS:
            # Seen as pairs of real numbers, complex terms take half the multiplying.
            columns = np.ascontiguousarray(self.terms.reshape(-1, COUNT).T)
            everywhere = (_basis(local) @ columns.view(float)).view(columns.dtype).reshape(len(t), -1, len(self.widths))
            return np.asarray(everywhere[np.arange(len(t)), :, panel].T.reshape(*self.terms.shape[:-2], len(t)))
        if len(t) > _MANY:
            return np.einsum("...po,po->...p", self.terms.take(panel, axis=-2), _basis(local).copy())  # type: ignore[no-any-return]
        return np.vecdot(_basis(local), self.terms[..., panel, :])  # type: ignore[no-any-return]

    def at_nodes(self, edges: Floats) -> NDArray[Any]:
        """By panel and node, for its own edges or any others."""
        if edges is self.edges:
            return np.asarray(self.terms @ _AT_NODES)
        values = self(nodes(edges).ravel())
        return values.reshape(*values.shape[:-1], -1, COUNT)

    def integral(self) -> "Series":
        """The integral from the first edge."""
        terms = self.terms @ _INTEGRATE * (self.widths[:, None] / 2)
        terms[..., 1:, 0] += np.add.accumulate(terms[..., :-1, :] @ _AT_END, -1)
        return Series(self.edges, terms)

    def derivative(self) -> "Series":
        return Series(self.edges, self.terms @ _DIFFERENTIATE * (2 / self.widths[:, None]))

    @cached_property
    def end(self) -> NDArray[Any]:
        """The value at the last edge."""
        return np.asarray(self.terms[..., -1, :].sum(axis=-1))

    def roots(self, noise: float = 0.0) -> Floats:
        """Every t inside a panel where a real series, or any of several, changes sign by more than `noise`."""
        terms = self.terms.reshape(-1, COUNT)
        values = terms @ _AT_GRID
        live = (np.minimum(np.maximum.reduce(values, 1), -np.minimum.reduce(values, 1)) > noise).nonzero()[0]
        if not len(live):
            return np.empty(0)
        above = values[live] > 0
        row, cell = np.nonzero(above[:, 1:] != above[:, :-1])
        row = live[row]
        return self._polish(terms[row], row % len(self.widths), cell, values[row, cell], values[row, cell + 1], 0.0)

    def invert(self, targets: Floats, panel: Indices) -> Floats:
        """Where a real series, monotonic in each given panel, takes each target."""
        if len(targets) > _CHUNK:
            starts = range(0, len(targets), _CHUNK)
            return np.concatenate([self.invert(targets[at : at + _CHUNK], panel[at : at + _CHUNK]) for at in starts])
        terms = self.terms[panel]
        if len(self.widths) < len(targets):
            values, row = self.terms @ _AT_GRID, panel
        else:
            values, row = terms @ _AT_GRID, np.arange(len(panel))
        # Complex numbers are ordered by their real parts first. So one search finds, in each target's own row, the
        # first place on the grid at which the series has come as far as the target; failing that, the last.
        way = 1j * (values[:, -1:] - values[:, :1])
        marks = np.arange(len(values))[:, None] + way * values[:, 1:-1]
        cell = marks.ravel().searchsorted(row + way[row, 0] * targets) - row * marks.shape[1]
        return self._polish(terms, panel, cell, values[row, cell] - targets, values[row, cell + 1] - targets, targets)

    def _polish(
        self, terms: Floats, panel: Indices, cell: Indices, first: Floats, last: Floats, targets: Floats | float
    ) -> Floats:
        """Newton's method on rows of `terms`, kept inside the grid cell whose ends have the values `first`, `last`."""
        terms[:, 0] -= targets
        both = np.array([terms, terms @ _DIFFERENTIATE])
        low, high = _GRID[cell], _GRID[cell + 1]
        with np.errstate(divide="ignore", invalid="ignore"):
            # fmin and fmax pass over the NaN of a level stretch.
            local = np.fmin(np.fmax(low + (high - low) * first / (first - last), low), high)
            for turn in range(60):
                value, slope = np.vecdot(both, _basis(local))
                step = value / slope
                better = local - step
                if turn < _PLAIN_TURNS:
                    # From so good a start, plain steps nearly always suffice, each squaring the error.
                    better, enough = np.fmin(np.fmax(better, low), high), _LAST_PLAIN_STEP
                else:
                    short = value * (last - first) < 0
                    low, high = np.where(short, local, low), np.where(short, high, local)
                    better = np.where((better >= low) & (better <= high), better, (low + high) / 2)
                    step, enough = better - local, _LAST_GUARDED_STEP
                local = better
                if np.maximum.reduce(np.abs(step), initial=0) < enough:
                    break
        places: Floats = self.edges[panel] + (local + 1) / 2 * self.widths[panel]
        return places
