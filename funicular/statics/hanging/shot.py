"""One shot: the integration from A, with a given pull P = H + iV, past loads that follow the shape.

With q the load per unit of x, which may depend on y, y′ and s,

    dy/dx = V / H
    ds/dx = |P| / (H (expansion + flexibility |P|))
    dP/dx = −sense q,

and a point load F changes P by −sense F. Each step is a `catenary` where it can be, and else a panel of `collocation`.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebval

from funicular.core.geometry.loading import DOWN_IN_S, RIGHT_IN_Y
from funicular.core.numerics.plane import Floats
from funicular.core.numerics.roots import root_between
from funicular.core.numerics.series import FIT, NODES
from funicular.statics.hanging.catenary import CablePoint, catenary_by_length, catenary_to
from funicular.statics.hanging.collocation import CollocatedPanel, collocate
from funicular.statics.hanging.load_sequence import LoadSequence, Passed

# A shot stops for a clamp when it is within this fraction of the clamp's s.
_STOPS_AT_CLAMP = 1e-13
# A clamp is passed within this fraction of its s. It is the wider, so that a shot passes each clamp that it stops for.
_PASSES_CLAMP = 1e-12
# A watched quantity, which is a fraction of one, has truly changed sign once it is below minus this.
_CROSSED = 1e-13
# The cable is taken to turn vertical where a panel must be narrower than this fraction of the span.
_NARROWEST = 1e-7
# The cable is taken to turn vertical where the horizontal force is down to this fraction of that at A.
LEAST_HORIZONTAL = 1e-4
# A panel that fails is tried again so many times narrower.
_NARROWING = 2.5
# After a panel that succeeds, the next is tried so many times wider.
_WIDENING = 1.5
# A panel is made up to so many times wider, rather than leave a sliver before the next load point.
_SLIVER = 1.3
# The most panels between two load points.
_MOST_PANELS = 400


@dataclass
class Allowance:
    """Shots fail once they have tried this many more panels, so that a search for no shape comes to an end."""

    panels: float = math.inf


class Shot(NamedTuple):
    """`end` has an infinite y where the cable turned vertical or slack on the way."""

    end: CablePoint
    # Each load point as it is arrived at, with the pull that leaves it.
    load_points: list[tuple[CablePoint, complex]]
    passed: Passed
    panels: list[CollocatedPanel]


class ShotIntegrator:
    """One shot. With `sampled`, every step is a collocated panel, from which a curve can be made."""

    def __init__(
        self,
        sequence: LoadSequence,
        pull: complex,
        allowance: Allowance,
        *,
        sampled: bool = False,
    ) -> None:
        self._sequence, self._span, self._allowance, self._sampled = sequence, sequence.span, allowance, sampled
        self._at = CablePoint(0.0, 0.0, 0.0, pull)
        self._thrust = pull.real
        self._active = {index for index, level in sequence.fills.items() if level > 0}
        self._panels: list[CollocatedPanel] = []
        # The width to try for the next panel, and the sign of its slope.
        self._width = sequence.span.width
        self._climbing = 1.0

    def integrate(self) -> Shot:
        by_x, by_s, span = self._sequence.by_x[::-1], self._sequence.by_s[::-1], self._span
        load_points: list[tuple[CablePoint, complex]] = []
        passed: Passed = {}
        while True:
            arrived = self._at
            for events, reached in ((by_x, arrived.x + span.tolerance), (by_s, arrived.s * (1 + _PASSES_CLAMP))):
                while events and events[-1].at <= reached:
                    event = events.pop()
                    passed[event.source, event.key] = arrived
                    if event.key == "at":
                        self._at = self._at._replace(pull=self._at.pull - span.sense * event.force)
                    else:
                        self._active ^= {event.source}
            load_points.append((arrived, self._at.pull))
            if arrived.x >= span.width - span.tolerance:
                return Shot(self._at, load_points, passed, self._panels)
            x = by_x[-1].at if by_x else span.width
            s = by_s[-1].at if by_s else math.inf
            if self._at.pull.real <= 0 or not self._advance(x, s):
                return Shot(self._at._replace(y=math.copysign(math.inf, self._at.pull.imag)), load_points, passed, [])

    def _advance(self, x: float, s: float) -> bool:
        """Go on to the x or the s, whichever comes first. False if the cable gets to neither."""
        terms, uniform = self._sequence.acting(self._active)
        if uniform and not self._sampled:
            return self._by_catenary(self._span.sense * terms[DOWN_IN_S], x, s)
        self._climbing = math.copysign(1, self._at.pull.imag)
        with np.errstate(all="ignore"):
            for _ in range(_MOST_PANELS):
                if self._at.x >= x - self._span.tolerance:
                    self._at = self._at._replace(x=x)
                    return True
                if self._at.s >= s * (1 - _STOPS_AT_CLAMP):
                    return True
                if not self._add_panel(x, s):
                    break
        return False

    def _by_catenary(self, weight: float, x: float, s: float) -> bool:
        end = None
        if s < math.inf:
            end = catenary_by_length(self._span, self._at, weight, s - self._at.s)
        if end is None or end.x > x:
            end = catenary_to(self._span, self._at, weight, x)
        if end is None:
            # It runs away in the direction in which its weight bends it.
            self._at = self._at._replace(pull=complex(1, weight))
            return False
        self._at = end
        return True

    def _widest_panel(self, terms: list[float], x: float) -> tuple[CollocatedPanel | None, float]:
        """The next panel towards x that collocation can resolve, and its width."""
        width = min(self._width, x - self._at.x)
        if x - self._at.x < _SLIVER * width:
            width = x - self._at.x
        while self._allowance.panels > 0:
            self._allowance.panels -= 1
            panel = collocate(self._span, self._at, terms, self._climbing, width)
            if panel is not None:
                self._width = max(self._width, _WIDENING * width)
                return panel, width
            width = self._width = width / _NARROWING
            if width < _NARROWEST * self._span.width or self._at.pull.real < LEAST_HORIZONTAL * self._thrust:
                break
        return None, width

    def _watched(self, panel: CollocatedPanel, terms: list[float], s: float) -> dict[int | str, Floats]:
        """Quantities that stay positive for as long as the present formulas for the loads hold."""
        watched: dict[int | str, Floats] = {}
        for index, level in self._sequence.fills.items():
            depth = (level - panel.y) / self._span.width
            watched[index] = depth if index in self._active else -depth
        if terms[RIGHT_IN_Y] or terms[RIGHT_IN_Y + 1]:
            # A load on the vertical projection goes with |dy|, which has a corner where the cable is level.
            watched["turn"] = self._climbing * panel.pull.imag / abs(self._at.pull)
        if s < math.inf:
            watched["clamp"] = 1 - panel.s / s
        return watched

    def _add_panel(self, x: float, s: float) -> bool:
        """Add one panel, cut short where a load changes its formula."""
        terms, _ = self._sequence.acting(self._active)
        panel, width = self._widest_panel(terms, x)
        if panel is None:
            return False
        watched = self._watched(panel, terms, s)
        crossed = {name: _first_zero(values) for name, values in watched.items() if values.min() < -_CROSSED}
        if crossed:
            first = min(crossed, key=crossed.__getitem__)
            width *= crossed[first]
            panel = None
            if width > self._span.tolerance:
                panel = collocate(self._span, self._at, terms, self._climbing, width)
                if panel is None:
                    self._width = width / 2
                    return True
            if first == "turn":
                self._climbing *= -1
            elif isinstance(first, int):
                self._active ^= {first}
            elif panel is None:
                self._at = self._at._replace(s=s)
        if panel is not None:
            self._panels.append(panel)
            self._at = panel.end
        return True


def _first_zero(values: Floats) -> float:
    """The fraction of a panel after which values at its nodes and end first fall below zero."""
    terms = values[:-1] @ FIT
    places = [-1.0, *NODES.tolist(), 1.0]
    index = int((values < -_CROSSED).argmax())
    before, after = places[index], places[index + 1]
    if chebval(before, terms) <= 0:
        zero = before
    elif chebval(after, terms) >= 0:
        zero = after
    else:
        zero = root_between(lambda at: float(chebval(at, terms)), before, after)
    # The series runs from −1 to 1.
    return (zero + 1) / 2
