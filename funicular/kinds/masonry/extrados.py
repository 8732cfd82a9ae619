"""The outer face of a ring as a curve of its own, and loads that act on it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.loading import Loading, intensity
from funicular.core.geometry.ring import MasonryRing
from funicular.core.model.loads import Load
from funicular.core.model.places import locations_of
from funicular.core.numerics.plane import Floats, Vectors, distinct
from funicular.core.numerics.series import Series, nodes


def _stretching(ring: MasonryRing, t: Floats) -> Floats:
    """How far the left face is drawn out along the tangent, in half thicknesses, so that it closes each mitre.

    That is ∓tan(θ/2) on arriving at a corner and on leaving it, and dies away towards the next joint.
    """
    curve, half = ring.curve, ring.thickness * ring.profile(ring.corners) / 2
    apart = np.abs(ring.t[1:-1, None] - ring.corners)
    # Inside a corner the face is shortened, and needs room for that.
    clear = (apart > np.maximum(2 * half * ring.mitres * curve.towards_b, curve.tolerance)).all(axis=1)
    knots = np.sort(np.concatenate([[0, curve.length], ring.t[1:-1][clear], ring.corners]))
    mitres = np.zeros(len(knots))
    mitres[knots.searchsorted(ring.corners)] = ring.mitres
    piece = knots[1:-1].searchsorted(t)
    along = (t - knots[piece]) / np.diff(knots)[piece]
    return np.asarray(mitres[piece] * (1 - along) - mitres[piece + 1] * along)


class Extrados:
    """Each place t of the axis has one place u on `curve`. At a joint, it is that joint's outer end."""

    def __init__(self, ring: MasonryRing) -> None:
        self.axis = axis = ring.curve
        edges = ring.edges
        if len(ring.corners):
            edges = distinct(np.append(edges, ring.t), axis.tolerance)
        t = nodes(edges).ravel()
        at = axis.geometry(t)
        half = axis.towards_b * ring.thickness * ring.profile(t) / 2
        points = at.point + half * at.velocity / np.abs(at.velocity) * (1j + _stretching(ring, t))
        face = Series.fit(edges, points.reshape(len(edges) - 1, -1))
        rate = face.derivative()
        # From A to the start of the extrados.
        self.shift = complex(face(edges[:1])[0])
        self.curve = Curve(axis.origin + self.shift, lambda t: (face(t) - self.shift, rate(t)), edges)
        # A curve's parameter is its length at each edge, and linear in that of its trace between them.
        length = Series.of(lambda t: np.abs(rate(t)), edges).integral()
        inner = self.curve.edges[1:-1]
        found = length.invert(inner, length(edges[1:-1]).searchsorted(inner))
        # An edge that both have must be the same number in both, or a sliver would lie between them.
        nearest = edges[np.rint(np.interp(found, edges, np.arange(len(edges)))).astype(int)]
        found = np.where(np.abs(found - nearest) < axis.tolerance, nearest, found)
        self.edges = np.concatenate([[0], found, [axis.length]])

    def from_axis(self, t: Floats) -> Floats:
        return np.asarray(np.interp(t, self.edges, self.curve.edges))

    def to_axis(self, u: Floats) -> Floats:
        return np.asarray(np.interp(u, self.curve.edges, self.edges))

    def point(self, t: Floats) -> Vectors:
        """Relative to A."""
        return self.curve.point(self.from_axis(t)) + self.shift

    def restated(self, load: Load | None, key: str) -> Load | None:
        """A place that is given by its length along the axis names a section, and so that section's outer end."""
        changes = {}
        for name, location in locations_of(load).items():
            if location.s is not None:
                u = self.from_axis(np.array([self.axis.locate(location.written, f"{key}.{name}")]))
                changes[name] = {"s": self.curve.s_at(u[0])}
        return replace(load, **changes) if load and changes else load  # type: ignore[arg-type]


class ExtradosLoading(Loading):
    """Loads that lie on the extrados, listed by the sections of the axis that they belong to."""

    def __init__(self, extrados: Extrados, loads: Sequence[Load | None], ring: MasonryRing | None = None) -> None:
        self.curve, self.loads, self.ring = extrados.axis, loads, ring
        self._extrados, own = extrados, Loading(extrados.curve, loads)
        self.points = own.points._replace(t=extrados.to_axis(own.points.t))
        self.spreads = []
        for spread in own.spreads:
            start, end = extrados.to_axis(np.array([spread.start, spread.end]))
            self.spreads.append(spread._replace(start=start, end=end))
        self.edges = self.curve.cut(extrados.to_axis(own.edges))

    def surface(self, t: Floats) -> Vectors:
        return self._extrados.point(t)

    @cached_property
    def _rates(self) -> Floats:
        """du/dt on each panel."""
        return np.diff(self._extrados.from_axis(self.edges)) / np.diff(self.edges)

    def intensity(self) -> tuple[Vectors, Vectors]:
        extrados = self._extrados
        at = extrados.curve.geometry(extrados.from_axis(nodes(self.edges)))
        force = intensity(self.terms[..., None], at, np.abs(at.velocity.imag))
        return at.point + extrados.shift, force * self._rates[:, None]
