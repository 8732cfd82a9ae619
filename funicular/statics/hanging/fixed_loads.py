"""The cable under loads that keep their size and their x: cumulative sums, and closed forms between load points.

At a run ξ into a segment the load is q + g ξ downwards, and with H and V the components of the pull at its start,

    V(ξ) = V + q ξ + g ξ² / 2
    y(ξ) = y + ξ (V + q ξ / 2 + g ξ² / 6) / H.

H is the thrust less the sum of the loads to the right so far, and V is its value at A plus the sum of those downwards.
The climbs of all segments must add up to the height of B, which is one linear equation for V at A.
"""

from functools import cached_property
from typing import Any

import numpy as np

from funicular.core.geometry.curve import Curve, off_length
from funicular.core.geometry.loading import DOWN_IN_X, backwards, distributed_terms, point_forces
from funicular.core.model.fields import Place
from funicular.core.model.places import location_of
from funicular.core.model.split_loads import LineLoad
from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, distinct, repeated
from funicular.core.numerics.roots import root_between
from funicular.core.numerics.series import gauss_rule
from funicular.statics.elastic.members.state import SectionForces
from funicular.statics.hanging.span import Span

# The nodes and weights of Gauss's rule on [0, 1].
_GAUSS = list(zip(*gauss_rule(8), strict=True))
# The angle through which a piece may turn, small enough for Gauss's rule to measure its length.
_MOST_TURN = 0.2
# Depths within this fraction of the size are level but for rounding, and the crown is midway between them.
_LEVEL = 1e-13
# Lengths along the cable within this fraction of the whole are one place, as on an axis.
_SAME_S = 1e-11


def _from_zero(steps: Floats) -> Floats:
    sums = np.empty(len(steps) + 1)
    sums[0] = 0
    np.add.accumulate(steps, out=sums[1:])
    return sums


class FixedLoads:
    """`breaks` (n + 1,) are the x at which n segments start and end.

    The other arrays are (n,): the running sums `down_sum` and `right_sum` at each start, and the intensity `load`
    there and its `gradient`. All are reversed for a form.
    """

    def __init__(self, span: Span) -> None:
        self.span = span
        points = point_forces(enumerate(span.loads), span)
        first, last = points.t.searchsorted([span.tolerance, span.width - span.tolerance])
        self.on_supports = [
            complex(points.right[part].sum(), -points.down[part].sum()) for part in (slice(first), slice(last, None))
        ]
        x, down, right = points.t[first:last], points.down[first:last], points.right[first:last]
        spreads = [self._spread(spread) for spread in span.split.spreads]
        self.curved, self.inclined = bool(spreads), bool(right.any())
        self.gross = float(np.abs(down).sum() + (np.abs(right).sum() if self.inclined else 0))
        self.breaks = np.concatenate([[0], x, [span.width]])
        self.widths = self.breaks[1:] - self.breaks[:-1]
        passed: Any = slice(None)
        if spreads or self.widths.min() <= span.tolerance:
            self.breaks = distinct(np.concatenate([self.breaks, *(ends for ends, _ in spreads)]), span.tolerance)
            self.widths = self.breaks[1:] - self.breaks[:-1]
            passed = x.searchsorted(self.breaks[1:] - span.tolerance / 2)
        self.down_sum = _from_zero(down)[passed]
        self.down_sum *= span.sense
        self.right_sum = span.sense * _from_zero(right)[passed] if self.inclined else repeated(0.0, len(self.down_sum))
        self.least_thrust = max(float(self.right_sum.max()), 0.0) if self.inclined else 0.0
        self.load = self.gradient = repeated(0.0, len(self.down_sum))
        if spreads:
            self.load, self.gradient = np.zeros((2, len(self.widths)))
            middles = self.breaks[:-1] + self.widths / 2
            for ends, (constant, gradient) in spreads:
                within = slice(*middles.searchsorted(ends))
                self.load[within] += span.sense * (constant + gradient * self.breaks[:-1][within])
                self.gradient[within] += span.sense * gradient
            self.down_sum += _from_zero(self.widths * (self.load + self.gradient * self.widths / 2))[:-1]
            self.gross += float(self.widths @ (np.abs(self.load) + np.abs(self.load + self.gradient * self.widths))) / 2

    def _spread(self, spread: LineLoad) -> tuple[Floats, Floats]:
        """The x of its ends, and its intensity at x = 0 and gradient."""
        index, load = spread.source, spread.load
        key = f"loads[{index}]"
        ends = [self.span.locate(load.start, f"{key}.start"), self.span.locate(load.end, f"{key}.end")]
        if ends[1] - ends[0] <= self.span.tolerance:
            raise backwards(index)
        return np.array(ends), distributed_terms(load, ends, ends, key)[DOWN_IN_X : DOWN_IN_X + 2]

    def hang(self, thrust: float) -> "FixedLoadShape | None":
        return FixedLoadShape(self, thrust) if thrust > self.least_thrust else None


class FixedLoadShape:
    """The shape for one thrust. It is its own member, with t = x."""

    is_graph = True

    def __init__(self, loads: FixedLoads, thrust: float) -> None:
        self._loads, self._span, self.thrust = loads, loads.span, thrust
        self.origin, self.end = loads.span.origin, loads.span.end
        widths = loads.widths
        self._horizontal: Floats = thrust - loads.right_sum if loads.inclined else repeated(thrust, len(widths))
        shares = widths / self._horizontal
        bulges = shares * widths * (loads.load / 2 + loads.gradient * widths / 6) if loads.curved else np.zeros(1)
        self._vertical: Floats = (
            loads.down_sum + (self._span.end.imag - (shares * loads.down_sum).sum() - bulges.sum()) / shares.sum()
        )
        shares *= self._vertical
        self._y = _from_zero(shares + bulges if loads.curved else shares)
        self._y[-1] = self._span.end.imag

    def _pull(self, segment: Any, run: Any) -> Vectors:
        loads = self._loads
        vertical = self._vertical[segment] + run * (loads.load[segment] + loads.gradient[segment] * run / 2)
        pull: Vectors = self._horizontal[segment] + 1j * vertical
        return pull

    def _height(self, segment: Any, run: Any) -> Floats:
        loads = self._loads
        mean = self._vertical[segment] + run * (loads.load[segment] / 2 + loads.gradient[segment] * run / 6)
        height: Floats = self._y[:-1][segment] + run * mean / self._horizontal[segment]
        return height

    def _place(self, x: Floats, nudge: Any = 0.0) -> tuple[Indices, Floats]:
        segment = self._loads.breaks[1:-1].searchsorted(x + nudge, "right")
        return segment, x - self._loads.breaks[segment]

    @cached_property
    def _end_pulls(self) -> tuple[complex, complex]:
        return complex(self._pull(0, 0.0)), complex(self._pull(-1, self._loads.widths[-1]))

    @property
    def reactions(self) -> tuple[complex, complex]:
        (first, last), (on_a, on_b) = self._end_pulls, self._loads.on_supports
        return -self._span.sense * first - on_a, self._span.sense * last - on_b

    @property
    def end_slopes(self) -> tuple[float, float]:
        first, last = self._end_pulls
        return first.imag / first.real, last.imag / last.real

    @cached_property
    def edges(self) -> Floats:
        """The load points, and enough more that the direction changes little between them."""
        edges, loads = self._loads.breaks, self._loads
        if not loads.curved:
            return edges
        for _ in range(60):
            widths = edges[1:] - edges[:-1]
            segment, run = self._place(edges[:-1], widths / 2)
            steepest = (
                np.abs(loads.load[segment] + loads.gradient[segment] * run) + np.abs(loads.gradient[segment]) * widths
            )
            bent = (steepest * widths > _MOST_TURN * np.abs(self._pull(segment, run))) & (
                widths > 10 * self._span.tolerance
            )
            if not bent.any():
                break
            edges = np.sort(np.concatenate([edges, (edges[:-1] + widths / 2)[bent]]))
        return edges

    def _length_ratio(self, tension: Floats) -> Floats:
        return self._span.expansion + self._span.flexibility * tension

    def _measure(self, segment: Any, run: Any, width: Floats, *, unstretched: bool = True) -> Floats:
        """Lengths of pieces that each lie between two edges."""
        total = np.zeros(len(width))
        # A straight piece has one tension, so one sample measures it.
        rule = _GAUSS if self._loads.curved else [(0.0, 1.0)]
        for node, weight in rule:
            tension = np.abs(self._pull(segment, run + node * width)) if self._loads.curved else self._tensions[segment]
            total += weight * (tension / self._length_ratio(tension) if unstretched else tension)
        lengths: Floats = total * width / self._horizontal[segment]
        return lengths

    def _lengths(self, *, unstretched: bool) -> Floats:
        widths = self.edges[1:] - self.edges[:-1]
        segment, run = self._place(self.edges[:-1], widths / 2) if self._loads.curved else (slice(None), 0.0)
        return self._measure(segment, run, widths, unstretched=unstretched)

    @cached_property
    def _tensions(self) -> Floats:
        """At the start of each segment."""
        squares = self._vertical * self._vertical
        squares += self._horizontal * self._horizontal if self._loads.inclined else self.thrust * self.thrust
        return np.sqrt(squares, out=squares)

    @cached_property
    def _s_at_edges(self) -> Floats:
        return _from_zero(self._lengths(unstretched=True))

    @property
    def unstretched(self) -> float:
        return float(self._s_at_edges[-1])

    @property
    def length(self) -> float:
        return float(self._lengths(unstretched=False).sum())

    def segments(self) -> tuple[Floats, Floats, Floats, Floats]:
        ends = np.abs(self._pull(slice(None), self._loads.widths)) if self._loads.curved else self._tensions
        return self._loads.breaks, self._y, self._tensions, ends

    @cached_property
    def greatest_force(self) -> float:
        loads, (*_, starts, ends) = self._loads, self.segments()
        greatest = max(starts.max(), ends.max())
        if loads.curved:
            unloaded = -loads.load / np.where(loads.gradient == 0, np.inf, loads.gradient)
            greatest = max(greatest, np.abs(self._pull(slice(None), np.clip(unloaded, 0, loads.widths))).max())
        return float(greatest)

    def height(self, x: float) -> float:
        return float(self._height(*self._place(np.array([x])))[0])

    def _parallels(self, slope: float) -> tuple[Floats, Floats]:
        """x and y of the load points and of the places where the shape has this slope."""
        loads = self._loads
        if not loads.curved:
            return loads.breaks, self._y
        constant = self._vertical - slope * self._horizontal
        root = np.sqrt(np.maximum(loads.load**2 - 2 * loads.gradient * constant, 0))
        large = -(loads.load + np.copysign(root, loads.load))
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            runs = np.fmin(np.fmax([large / loads.gradient, 2 * constant / large], 0), loads.widths)
        x = np.append(loads.breaks, loads.breaks[:-1] + runs)
        return x, np.append(self._y, self._height(slice(None), runs))

    def reach(self, slope: float) -> tuple[float, float]:
        x, y = self._parallels(slope)
        above = y - slope * x
        return float(above.min()), float(above.max())

    @property
    def member(self) -> "FixedLoadShape":
        return self

    @cached_property
    def size(self) -> float:
        low, high = self.reach(0.0)
        return max(self._span.width, high - low)

    @property
    def force_scale(self) -> float:
        return max(self._loads.gross, *map(abs, self._end_pulls))

    def _s(self, x: Floats) -> Floats:
        piece = self.edges[1:-1].searchsorted(x, "right")
        start = self.edges[piece]
        s: Floats = self._s_at_edges[piece] + self._measure(*self._place(start), x - start)
        return s

    def state(self, t: Floats, after: bool | Flags = True) -> SectionForces:
        segment, run = self._place(t, np.where(after, 0.5, -0.5) * self._span.tolerance)
        pull = self._pull(segment, run)
        point = t + 1j * self._height(segment, run)
        return SectionForces(point, pull / np.abs(pull), self._s(t), -self._span.sense * pull, np.zeros(len(t)))

    def locate_x(self, x: Floats, key: str) -> Floats:
        return self._span.locate_x(x, key)

    def locate(self, place: Place, key: str) -> float:
        location = location_of(place)
        if location.is_crown:
            x, y = self._parallels(0.0)
            depth = -self._span.sense * y
            top = x[depth >= depth.max() - _LEVEL * self.size]
            return float(top.min() + top.max()) / 2
        if location.s is None:
            return self._span.locate(place, key)
        s, s_at_edges = location.s, self._s_at_edges
        if not -_SAME_S <= s / s_at_edges[-1] <= 1 + _SAME_S:
            raise off_length(s, s_at_edges[-1], key)
        nearest = int(np.abs(s_at_edges - s).argmin())
        if abs(s_at_edges[nearest] - s) <= _SAME_S * s_at_edges[-1]:
            return float(self.edges[nearest])
        piece = int(s_at_edges.searchsorted(s))
        return root_between(lambda x: float(self._s(np.array([x]))[0]) - s, self.edges[piece - 1], self.edges[piece])

    @cached_property
    def curve(self) -> Curve:
        # Counting the pieces keeps the parameter precise within each, however short it is.
        edges = self.edges
        widths = edges[1:] - edges[:-1]
        segments, runs = self._place(edges[:-1], widths / 2)

        def trace(u: Floats) -> tuple[Vectors, Vectors]:
            piece = np.minimum(u.astype(int), len(widths) - 1)
            along = (u - piece) * widths[piece]
            pull = self._pull(segments[piece], runs[piece] + along)
            height = self._height(segments[piece], runs[piece] + along)
            return edges[piece] + along + 1j * height, pull / pull.real * widths[piece]

        return Curve(self.origin, trace, np.arange(len(edges), dtype=float))
