"""The greatest eccentricity that moving loads can cause in an arch, and where they stand to cause it.

e is a ratio, so it has no influence line. But |e| exceeds a `reach` just where ±M + reach × N is positive (N being
negative), and that has one: the moment about a point `reach` off the axis. So the traffic is placed for that line, its
e becomes the new reach, and so on until no position exceeds it (Dinkelbach's iteration).
"""

import math
from typing import NamedTuple

import numpy as np

from funicular.core.model.parts import Moving
from funicular.core.numerics.closing_in import close_in
from funicular.core.numerics.plane import Flags, Floats, distinct
from funicular.kinds.arch.elastic_arch import ElasticArch
from funicular.statics.elastic.traffic.influence import Lines
from funicular.statics.elastic.traffic.sweep import Sweep, fitted

# The search starts from so many even stretches.
_STRETCHES = 32
# The reach has settled when a round raises it by less than this share.
_SETTLED = 1e-9
# A stretch is not cut if it is shorter than this share of the axis.
_SHORTEST = 1e-9
# While the reach grows by more than this factor in a round, only the first samples are tried.
_STILL_GROWING = 1.01
# A position covers whole strips with its lane. The line is zero at a lane's end, so the error is of second order.
_STRIPS = 200
# An axle on a section is tried this share of the span to each side of it, since N differs there.
_BESIDE = 1e-8


class Positions(NamedTuple):
    """One row for each position: the x and force of each axle, and the lane load on each of some even strips.

    They were found with the hinge at the x `hinge`.
    """

    x: Floats
    down: Floats
    lane: Floats
    hinge: float

    def following(self, hinge: float, span: float) -> "Positions":
        """For another hinge. A train that had an axle on the hinge, where the thrust peaks, moves with it."""
        on_hinge = (np.abs(self.x - self.hinge) < 2 * _BESIDE * span).any(axis=1, keepdims=True)
        return self._replace(x=np.where(on_hinge, self.x + hinge - self.hinge, self.x), hinge=hinge)

    def on_a_beam(self, x: Floats, span: float) -> tuple[Floats, Floats]:
        """Shear and moment in a simple beam, by position and x."""
        edges = np.linspace(0, span, _STRIPS + 1)[:, None]
        start, end = edges[:-1], edges[1:]
        passed = np.clip(x, start, end) - start
        reaction = (end - start) * (1 - (start + end) / 2 / span)
        shear = self.lane @ (reaction - passed)
        moment = self.lane @ (reaction * x - passed * (x - start - passed / 2))
        on_deck = np.where((self.x > 0) & (self.x < span), self.down, 0)
        for at, down in zip(self.x.T[..., None], on_deck.T[..., None], strict=True):
            shear += down * (1 - at / span - (at < x))
            moment += down * ((1 - at / span) * x - np.maximum(x - at, 0))
        return shear, moment


class EccentricTraffic:
    """`moving` on top of the loads of a solved `arch`."""

    def __init__(self, moving: Moving, arch: ElasticArch) -> None:
        self._moving, self._rib, self._response = moving, arch.rib, arch.response
        self.hinge = float(arch.curve.point(np.array(arch.hinges))[0].real)
        sizes = self._response.sizes()
        self._sweep = Sweep(moving, self._response, fitted(self._response.basis, self._response, sizes), sizes)

    def _lines(self, t: Floats, after: Flags, reach: float) -> Lines:
        """M + reach × N, −M + reach × N, and N."""
        weights = np.array([[reach, 0, 1], [reach, 0, -1], [1, 0, 0]])
        lines = self._response.sections(t, after)
        return lines._replace(left=weights @ lines.left, right=weights @ lines.right)

    def _excess(self, t: Floats, after: Flags, reach: float) -> tuple[Floats, Floats]:
        """By section: the greatest total of the first two lines, and the total N when each of the three is greatest."""
        swept = self._sweep(self._lines(t, after, reach))
        normal, _, moment = self._rib.state(t, after).actions
        at_rest = np.column_stack([moment + reach * normal, -moment + reach * normal])
        return swept.worst[:, :2, 0] + at_rest, swept.effects[:, :, 0, 2] + normal[:, None]

    def _next_reach(self, t: Floats, reach: float) -> float:
        """The greatest |e| under the traffic that goes furthest past `reach`. `t` (stretches, 3) is sampled first."""
        scale = max(self._sweep.gross, self._rib.force_scale) * self._rib.size
        found = [reach]

        def scaled_excess(places: Floats, after: Flags | None = None) -> Floats:
            excess, normal = self._excess(places, np.ones(len(places), bool) if after is None else after, reach)
            found.append(math.inf if normal.max() >= 0 else reach + float((excess / -normal[:, :2]).max()))
            return excess / scale

        first = scaled_excess(t.ravel(), np.tile([True, True, False], len(t)))
        if max(found) <= reach * _STILL_GROWING:
            close_in(scaled_excess, t, first.reshape(-1, 3, 2), _SHORTEST * self._rib.curve.length)
        return max(found)

    def worst(self) -> float:
        """The greatest |e| at any section, or infinity if traffic can take the compression out of one."""
        length = self._rib.curve.length
        cuts = distinct(np.append(self._rib.edges, np.linspace(0, length, _STRETCHES + 1)), _SHORTEST * length)
        t, reach = np.linspace(cuts[:-1], cuts[1:], 3, axis=1), 0.0
        while True:
            before, reach = reach, self._next_reach(t, reach)
            if math.isinf(reach) or reach <= before * (1 + _SETTLED):
                return reach

    def governing(self, t: Floats, after: Flags, reach: float) -> Positions:
        """The positions that take the thrust line furthest past `reach`, to each side of each section."""
        span, axles = self._rib.end.real, self._moving.axles
        lines = self._lines(t, after, reach)
        swept = self._sweep(lines)
        lead, way = swept.lead[:, :2, 0].reshape(-1, 1), swept.way[:, :2, 0].reshape(-1, 1)
        x = lead - way * np.array([axle.offset for axle in axles])
        x = np.concatenate([x - _BESIDE * span, x + _BESIDE * span])
        down = np.where(np.tile(way, (2, 1)) != 0, [axle.down for axle in axles], 0.0)
        middles = (np.arange(_STRIPS) + 0.5) * span / _STRIPS
        effects = self._moving.lane * lines(self._response.basis(middles), middles, 0.0)[:, :2]
        lane = np.where(effects > 0, self._moving.lane, 0.0).reshape(-1, _STRIPS)
        table = np.unique(np.hstack([x, down, np.tile(lane, (2, 1))]), axis=0)
        x, down, lane = np.split(table, [len(axles), 2 * len(axles)], axis=1)
        return Positions(x, down, lane, self.hinge)
