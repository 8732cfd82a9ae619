"""An axis as a parametric curve, exact to rounding, and the places on it."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from funicular.core.model.fields import Place
from funicular.core.model.places import location_of
from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, cross, distinct, dot, extent
from funicular.core.numerics.series import COUNT, FRACTIONS, WEIGHTS, Series, nodes, roughness
from funicular.errors import InputError

# From a shape's own parameter: the point, relative to A, and its derivative.
Trace: TypeAlias = Callable[[Floats], tuple[Vectors, Vectors]]
# Places on one curve that are closer than this fraction of its length are one place.
_SAME_T = 1e-11
# Stands in for a speed of zero, which is divided by.
_NOT_ZERO = 1e-300
# A panel whose error is under this fraction of the length is known to rounding.
_RESOLVED = 1e-14
# A component of the velocity under this fraction of the largest is rounding, and its sign marks no turn.
_VELOCITY_NOISE = 1e-11
# A turn within this fraction of the curve from an edge would only cut off a sliver.
_ON_EDGE = 1e-12
# The rounding of a fitted point, as a fraction of the size.
_POINT_NOISE = 1e-13
# Two units in the last place of a coordinate, as a fraction of it.
_LAST_DIGITS = 4e-16
# Below this speed |dp/dt|, which is usually about 1, rounding spoils the direction of the tangent.
_AT_REST = 1e-7
# A panel is upright only if it runs less than this fraction of its length in x; being short is not enough.
_UPRIGHT = 1e-6
# Edges closer than this share of a curve's `tolerance` merge, which moves no load noticeably.
SAME_EDGE = 1e-3
# An axis that stays within this share of its size of its chord is straight.
_STRAIGHT = 1e-9
# The steps along the tangent towards a nearest point. Each squares the error.
_PROJECTIONS = 4
# The least speed |dp/dt| that a step along the tangent divides by, since a spline may come to rest.
_LEAST_SPEED = 1e-3
# The most distances between points and samples of the curve that are held in memory at once.
_PAIRS = 1_000_000
# A panel is halved at most so many times; by then its ends differ only in their last digits.
_MOST_HALVINGS = 48
# An axis is too irregular to follow if it has more nodes than this and `_MOST_ROUGH` is passed too.
_MOST_NODES = 2_000_000
# The most panels that may still need halving once an axis has `_MOST_NODES` nodes.
_MOST_ROUGH = 20_000


class Geometry(NamedTuple):
    """At some values of t: the point p, relative to A, and dp/dt; the length s from A, and ds/dt."""

    point: Vectors
    velocity: Vectors
    s: Floats
    s_rate: Floats


def _sampled(trace: Trace, edges: Floats) -> tuple[Vectors, Vectors, Vectors]:
    """Points and velocities at the nodes, and points at the edges."""
    point, velocity = trace(np.concatenate([nodes(edges).ravel(), edges]))
    return point[: -len(edges)].reshape(-1, COUNT), velocity[: -len(edges)].reshape(-1, COUNT), point[-len(edges) :]


def _resolved(trace: Trace, edges: Floats) -> tuple[Floats, Vectors, Vectors, Vectors]:
    """Halve panels until the direction and speed of the curve are smooth on each."""
    for _ in range(_MOST_HALVINGS):
        point, velocity, corners = _sampled(trace, edges)
        speed = np.abs(velocity)
        widths = edges[1:] - edges[:-1]
        lengths = speed @ WEIGHTS * widths
        error = roughness(velocity * (widths[:, None] + lengths[:, None] / np.maximum(speed, _NOT_ZERO)))
        rough = error > _RESOLVED * lengths.sum()
        if not np.count_nonzero(rough):
            return edges, point, velocity, corners
        edges = np.sort(np.concatenate([edges, (edges[:-1] + widths / 2)[rough]]))
        if len(edges) > _MOST_NODES // COUNT and rough.sum() > _MOST_ROUGH:
            break
    raise InputError("the axis is too irregular to follow; smooth it, or give it as a polyline", "arch.shape")


class Curve:
    """Panels on each of which the axis is smooth and monotonic in x and y.

    Points are relative to `origin`, which is A. The parameter t equals the arc length at every edge.
    `towards_b` is -1 if B lies to the left of A, and otherwise 1.
    `stretch` gives true length over measured length, for a cable whose s is measured unstretched.
    """

    def __init__(
        self,
        origin: complex,
        trace: Trace,
        breaks: Floats,
        stretch: Callable[[Floats], Floats] | None = None,
    ) -> None:
        own, point, velocity, corners = _resolved(trace, breaks)
        slopes = Series.fit(own, np.array([velocity.real, velocity.imag]))
        turns = slopes.roots(_VELOCITY_NOISE * float(np.abs(slopes.terms).max()))
        if len(turns):
            # A turn that falls on an edge is that edge.
            after = np.clip(own.searchsorted(turns), 1, len(own) - 1)
            apart = np.minimum(own[after] - turns, turns - own[after - 1]) > _ON_EDGE * (own[-1] - own[0])
            own = np.unique(np.concatenate([own, turns[apart]]))
            point, velocity, corners = _sampled(trace, own)
        pace = np.abs(velocity) @ WEIGHTS
        self.origin = origin
        self.edges = np.concatenate([[0.0], (pace * (own[1:] - own[:-1])).cumsum()])
        if np.count_nonzero(self.edges[1:] > self.edges[:-1]) < len(pace):
            raise InputError("the axis has a piece too short to measure; remove the point that makes it", "arch.points")
        self.corners = corners
        self.length = float(self.edges[-1])
        self.end = complex(self.corners[-1])
        self.towards_b = -1 if self.end.real < 0 else 1
        self.size = extent(self.corners)
        self.tolerance = _SAME_T * self.length
        # Survey coordinates carry their own rounding.
        self._slack = _POINT_NOISE * self.size + _LAST_DIGITS * abs(origin)
        velocity = velocity / pace[:, None]
        s_rate = np.abs(velocity) / stretch(nodes(own)) if stretch else np.abs(velocity)
        self._series = Series.fit(self.edges, np.array([point, velocity, s_rate]))
        self._own_nodes, self._stretches = (point, velocity), stretch is not None

    @cached_property
    def _s(self) -> Series:
        return Series(self.edges, self._series.terms[2].real).integral()

    @cached_property
    def _with_s(self) -> Series:
        return Series(self.edges, np.concatenate([self._series.terms, self._s.terms[None]]))

    def geometry(self, t: Floats, panel: Indices | None = None) -> Geometry:
        point, velocity, s_rate, s = self._with_s(t.ravel(), panel).reshape(4, *t.shape)
        return Geometry(point, velocity, s.real, s_rate.real)

    def stretch(self, t: Floats) -> Floats | float:
        """True length over measured length."""
        if not self._stretches:
            return 1.0
        at = self.geometry(t)
        return np.abs(at.velocity) / at.s_rate

    def at_nodes(self, edges: Floats) -> tuple[Vectors, Vectors]:
        """Points and velocities at the nodes of panels that `cut` gave."""
        return self._own_nodes if edges is self.edges else self.on_panels(edges)[:2]

    def on_panels(self, edges: Floats) -> Geometry:
        """At the nodes of panels that `cut` gave."""
        point, velocity, s_rate, s = self._with_s.at_nodes(edges)
        return Geometry(point, velocity, s.real, s_rate.real)

    def point(self, t: Floats) -> Vectors:
        return Series(self.edges, self._series.terms[0])(t)

    def inside(self, t: Floats, after: bool | Flags) -> Flags:
        """The side of each place to take: at a support, the one within the structure."""
        side: Flags = (after | (t <= self.tolerance)) & (t < self.length - self.tolerance)
        return side

    def frame(self, t: Floats, after: bool | Flags = True) -> tuple[Vectors, Vectors, Floats]:
        """Point, unit tangent and s, on one side of any corner."""
        nudged = t + np.where(after, self.tolerance, -self.tolerance)
        panel = self._series.panel(nudged)
        point, velocity, s, _ = self.geometry(t, panel)
        speed = np.abs(velocity)
        if len(t) and speed.min() < _AT_REST:
            # A spline may come to rest at a doubled control point; its direction there is that of its acceleration.
            turning = Series(self.edges, self._series.terms[1]).derivative()(t, panel)
            leaving = t - self.edges[panel] < self.edges[panel + 1] - t
            velocity = np.where(speed < _AT_REST, np.where(leaving, turning, -turning), velocity)
            speed = np.maximum(np.abs(velocity), _NOT_ZERO)
        return point, velocity / speed, s

    @cached_property
    def runs(self) -> list[tuple[int, int, int]]:
        """First edge, last edge and direction of each stretch that keeps going right (1), left (-1) or neither."""
        steps = self.corners.real[1:] - self.corners.real[:-1]
        upright = np.abs(steps) <= np.minimum(self._slack, _UPRIGHT * self._series.widths)
        direction = np.where(upright, 0, np.sign(steps))
        cuts = [0, *(np.flatnonzero(direction[1:] != direction[:-1]) + 1).tolist(), len(steps)]
        return [(first, last, int(direction[first])) for first, last in zip(cuts, cuts[1:], strict=False)]

    @cached_property
    def is_graph(self) -> bool:
        """Whether every x from A to B is passed once, going right."""
        x = self.corners.real
        return bool((x[1:] - x[:-1]).min() > self._slack) or [direction for *_, direction in self.runs] == [1]

    @property
    def overhangs(self) -> bool:
        return {1, -1} <= {direction for *_, direction in self.runs}

    def invert_x(self, x: Floats, panel: Indices) -> Floats:
        """Where each panel passes an x, which is relative to A."""
        starts, ends = np.abs(x - self.corners.real[[panel, panel + 1]]) <= self._slack
        along_x, inner = Series(self.edges, self._series.terms[0].real), ~(starts | ends)
        if np.count_nonzero(inner) == len(x):
            return along_x.invert(x, panel)
        t: Floats = self.edges[panel + ends]
        if np.count_nonzero(inner):
            t[inner] = along_x.invert(x[inner], panel[inner])
        return t

    def locate_x(self, x: Floats, key: str) -> Floats:
        """The t of each x, which the axis must pass exactly once. Both have the shape (n,)."""
        local = x - self.origin.real
        earliest, latest = np.full(len(x), np.inf), np.full(len(x), -np.inf)
        for first, last, direction in self.runs:
            marks = self.corners.real[first : last + 1] * (direction or 1)
            wanted = local * (direction or 1)
            within = np.flatnonzero((wanted >= marks[0] - self._slack) & (wanted <= marks[-1] + self._slack))
            if not len(within):
                continue
            if direction:
                low = high = self.invert_x(local[within], first + marks[1:-1].searchsorted(wanted[within]))
            else:
                low, high = self.edges[first], self.edges[last]
            earliest[within], latest[within] = np.minimum(earliest[within], low), np.maximum(latest[within], high)
        wrong = np.abs(latest - earliest) > self.tolerance
        if wrong.any():
            index = int(wrong.argmax())
            if np.isinf(earliest[index]):
                reach = self.corners.real + self.origin.real
                raise off_span(x[index], float(reach.min()), float(reach.max()), key)
            one, other = self._s(np.array([earliest[index], latest[index]]))
            raise InputError(
                f"the axis passes x = {x[index]:.12g} more than once; "
                f"say which place by its length from A, from {{ s = {abs(one):.6f} }} to {{ s = {other:.6f} }}",
                key,
            )
        return earliest

    def locate_s(self, s: Floats, key: str) -> Floats:
        """The t of each length s from A. Both have the shape (n,)."""
        marks = np.append(self._s(self.edges[:-1]), self._s.end)
        beyond = (s < -self.tolerance) | (s > marks[-1] + self.tolerance + self._slack)
        if beyond.any():
            raise off_length(s[beyond][0], marks[-1], key)
        return self._s.invert(np.clip(s, 0, marks[-1]), marks[1:-1].searchsorted(s))

    def crown(self, key: str, up: int = 1) -> float:
        """The highest point (the lowest, if `up` is -1), or the middle of a level top."""
        heights = up * self.corners.imag
        top = np.flatnonzero(heights >= heights.max() - self._slack)
        if top[-1] - top[0] >= len(top):
            raise InputError('the axis has several highest points, so "crown" is unclear; give an x', key)
        return float(self.edges[top[0]] + self.edges[top[-1]]) / 2

    def crossings(self, y: float) -> Floats:
        """Where the axis passes a level, given relative to A."""
        height = self.corners.imag - y
        panel = np.flatnonzero(height[:-1] * height[1:] < 0)
        return Series(self.edges, self._series.terms[0].imag).invert(np.full(len(panel), y), panel)

    def cut(self, places: Floats) -> Floats:
        """The edges, with more of them at `places`."""
        if not len(places):
            return self.edges
        edges = distinct(np.concatenate([self.edges, places]), SAME_EDGE * self.tolerance)
        # `at_nodes` knows its own edges by identity, and there gives the shape's exact values in place of the fit.
        return self.edges if len(edges) == len(self.edges) else edges

    def outline(self, count: int = 240) -> Floats:
        """Values of t that draw the curve well: evenly spread, with every edge unless there are very many."""
        edges = self.edges if len(self.edges) <= 4 * count else self.edges[:1]
        dense = np.linspace(0, self.length, count + 1)
        if len(self.edges) <= 12:
            dense = np.concatenate([dense, (edges[:-1, None] + np.diff(edges)[:, None] * FRACTIONS[3:-3:2]).ravel()])
        return distinct(np.concatenate([edges, dense]), self.tolerance)

    def s_at(self, t: float) -> float:
        return float(self._s(np.array([t]))[0])

    @cached_property
    def is_straight(self) -> bool:
        off_chord = np.abs(cross(self.end, self.point(self.outline(8))))
        return bool(self.end and off_chord.max() <= _STRAIGHT * self.size * abs(self.end))

    def nearest(self, points: Vectors) -> Floats:
        """The t nearest to each of some points that lie close to the curve: from samples, then along the tangent.

        The foot of q has (q − p) · p′ = 0. Gauss–Newton steps t ← t + (q − p) · p′ / |p′|² find it. `points` has the
        shape (n,), and is relative to A.
        """
        samples = np.union1d(self.edges, self.outline())
        on_curve, batch = self.point(samples), max(_PAIRS // len(samples), 1)
        parts = [np.abs(on_curve - points[at : at + batch, None]).argmin(axis=1) for at in range(0, len(points), batch)]
        t: Floats = samples[np.concatenate(parts)]
        for _ in range(_PROJECTIONS):
            at = self.geometry(t)
            step = dot(points - at.point, at.velocity) / np.maximum(np.abs(at.velocity), _LEAST_SPEED) ** 2
            moved = np.clip(t + step, 0, self.length)
            # Outside a corner, each side's tangent would only slide on past it.
            t = np.where(np.abs(self.point(moved) - points) <= np.abs(at.point - points), moved, t)
        return t

    def locate(self, place: Place, key: str) -> float:
        """The t of a place."""
        location = location_of(place)
        if location.is_crown:
            return self.crown(key)
        if location.name is not None:
            return {"A": 0.0, "B": self.length}[location.name]
        if location.s is not None:
            return float(self.locate_s(np.array([location.s]), key)[0])
        return float(self.locate_x(np.array([place]), key)[0])


def off_span(x: float, left: float, right: float, key: str) -> InputError:
    return InputError(f"x = {x:.12g} is off the span, which runs from x = {left:.12g} to {right:.12g}", key)


def off_length(s: float, length: float, key: str) -> InputError:
    return InputError(f"s = {s:.12g} is off the structure, whose length runs from s = 0 to {length:.12g}", key)
