"""One load that travels along a bare cable, such as the trolley of a zip line.

Nothing superposes: the cable keeps its unstretched length, and is hung afresh for each position. The trolley is held
still at each x by its grip on the cable, so its force is vertical and the tensions on its two sides differ.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.model.loads import Load, PointLoad
from funicular.core.numerics.minima import dips
from funicular.core.numerics.rounding import tidy
from funicular.errors import FunicularError
from funicular.kinds.cable.model import Cable, Form
from funicular.kinds.cable.solution import RollingEnvelope, RollingExtremes, RollingPath, RollingPoint
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.traffic.moving import Range, Worst, WorstAt, reaction_ranges
from funicular.statics.hanging.conditions import ShapeSolver
from funicular.statics.hanging.span import HangingShape, Span
from funicular.statics.hanging.uniqueness import all_downward

# On a support the load would leave the cable, so its travel ends this fraction of the span short of each.
_SHORT_OF_SUPPORT = 1e-7
# At an end of the travel, an effect under this fraction of the load is only what stopping short leaves of none.
_FADED = 1e-4
# Positions as fractions of the span, closest at the ends, where the path of a load on a light cable turns sharply.
_INNER = (1 - np.cos(np.linspace(0, np.pi, 49)[1:-1])) / 2
_POSITIONS = [_SHORT_OF_SUPPORT, *_INNER.tolist(), 1 - _SHORT_OF_SUPPORT]
# A peak is flat, so placing it within this fraction of the span gives its value to rounding.
_PLACED = 1e-7
# Effects that differ by this fraction are equal, and the position nearest A is reported.
_EQUAL = 1e-11


class AtRest(NamedTuple):
    """The cable without the load."""

    thrust: float
    reactions: tuple[complex, complex]
    greatest_force: float


def unloaded(span: Span, length: float) -> AtRest:
    """A weightless cable is slack, or is straight with chord / length = expansion + flexibility × tension."""
    chord = abs(span.end)
    tension = max(chord / length - span.expansion, 0) / span.flexibility if span.flexibility else 0.0
    pull = tension * span.end / chord
    return AtRest(pull.real, (-pull, pull), tension)


class RollingLoad:
    """`cable` is fixed by its length. Positions are values of x from A."""

    def __init__(self, cable: Cable | Form, down: float, at_rest: AtRest) -> None:
        self._cable, self.down, self._at_rest = cable, down, at_rest
        self._span = Span(cable, cable.loads)
        self._shapes: dict[float, HangingShape] = {}
        self._samples = [fraction * self._span.width for fraction in _POSITIONS]
        # From the middle outwards: the shapes at the ends are the hardest to guess.
        for x in sorted(self._samples, key=lambda x: abs(x - self._span.width / 2)):
            self.shape(x)

    def loads(self, x: float) -> list[Load]:
        return [*self._cable.loads, PointLoad(at=self._span.origin.real + x, down=self.down)]

    def shape(self, x: float) -> HangingShape:
        if x not in self._shapes:
            nearest = min(self._shapes, key=lambda other: abs(other - x), default=None)
            try:
                solver = ShapeSolver(self._cable, self.loads(x))
                self._shapes[x] = solver.find() if nearest is None else solver.find_from(self._shapes[nearest])
            except FunicularError as error:
                cause = f"with the load at x = {self._position(x):.6g}, {error.cause}"
                raise type(error)(cause, "moving") from None
        return self._shapes[x]

    def _position(self, x: float) -> float:
        """As it is reported: the two ends of the travel stand for the supports."""
        ends = {self._samples[0]: 0.0, self._samples[-1]: self._span.width}
        return self._span.origin.real + ends.get(x, x)

    def height(self, x: float) -> float:
        """Of the load, above A."""
        places, heights, *_ = self.shape(x).segments()
        return float(heights[np.abs(places - x).argmin()])

    def _greatest_force(self, x: float) -> float:
        if all_downward(self._span):
            # The slope only grows from A to B, so the cable is steepest at a support.
            return max(self._end_force(x, 0), self._end_force(x, 1))
        return self.shape(x).greatest_force

    def _end_force(self, x: float, end: int) -> float:
        *_, starts, ends = self.shape(x).segments()
        return float(starts[0] if end == 0 else ends[-1])

    def _peaks(self, quantity: Callable[[float], float]) -> list[float]:
        """The ends of the travel, and the top of each hump that the sampled positions show."""
        samples = self._samples
        noise = _EQUAL * max(abs(quantity(x)) for x in samples)
        humps = dips(lambda x: -quantity(x), samples, _PLACED * self._span.width, noise=noise)
        return [samples[0], samples[-1], *(x for hump in humps for x in hump)]

    def _where_greatest(self, quantity: Callable[[float], float], also: tuple[float, ...] = ()) -> float:
        values = {x: quantity(x) for x in (*self._peaks(quantity), *also)}
        greatest = max(values.values())
        equal = [x for x, value in values.items() if value >= greatest - _EQUAL * abs(greatest)]
        # A sample that is as good as the search's answer is exact, as the middle of a symmetric cable is.
        return min([x for x in equal if x in self._samples] or equal)

    @cached_property
    def lowest(self) -> float:
        """The position in which the load hangs lowest."""
        return self._where_greatest(lambda x: -self.height(x))

    @cached_property
    def worst(self) -> float:
        """The position that causes the greatest tension."""
        # Each end has a hump of its own, and the two may lie within one step.
        at_a, at_b = self._peaks(lambda x: self._end_force(x, 0)), self._peaks(lambda x: self._end_force(x, 1))
        return self._where_greatest(self._greatest_force, (*at_a, *at_b))

    def _range(self, of_shape: Callable[[HangingShape | AtRest], float]) -> Range:
        def worst(sign: int) -> Worst:
            x = self._where_greatest(lambda x: sign * of_shape(self.shape(x)))
            total = of_shape(self.shape(x))
            scale = max(abs(total), self.down)
            if x in (self._samples[0], self._samples[-1]) and abs(total - of_shape(self._at_rest)) < _FADED * self.down:
                total = of_shape(self._at_rest)
            return Worst(tidy(total - of_shape(self._at_rest), scale), tidy(total, scale), self._position(x))

        return Range(worst(1), worst(-1))

    def _reactions(self, end: int) -> list[Range]:
        """Of fx, fy and m."""
        return [
            self._range(lambda shape: shape.reactions[end].real),
            self._range(lambda shape: shape.reactions[end].imag),
            Range(Worst(0.0, 0.0), Worst(0.0, 0.0)),
        ]

    def _tension(self) -> WorstAt:
        peak = Readings(self.shape(self.worst).member, ()).extremes.N_max
        added = tidy(peak.value - self._at_rest.greatest_force, peak.value)
        position = self._position(self.worst)
        return WorstAt(peak.x, peak.y, peak.s, added, peak.value, position, None, peak.value, 0.0, 0.0)

    def envelope(self) -> RollingEnvelope:
        level, places = self._span.origin.imag, sorted({*self._samples, self.lowest, self.worst})
        return RollingEnvelope(
            RollingPath(
                np.array([self._position(x) for x in places]), level + np.array([self.height(x) for x in places])
            ),
            RollingPoint(self._position(self.lowest), level + self.height(self.lowest)),
            self._range(lambda shape: shape.thrust),
            reaction_ranges({"A": self._reactions(0), "B": self._reactions(1)}),
            RollingExtremes(self._tension()),
        )
