"""The shape that a shot past following loads has found, and what can be read from it."""

from functools import cached_property

import numpy as np

from funicular.core.geometry.curve import Curve, off_length
from funicular.core.geometry.loading import Loading, backwards
from funicular.core.model.fields import Place
from funicular.core.numerics.peaks import peaks
from funicular.core.numerics.plane import Flags, Floats, Vectors
from funicular.core.numerics.series import Series
from funicular.errors import NoSolutionError
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.members.running_sum import RunningSum
from funicular.statics.elastic.members.state import SectionForces
from funicular.statics.hanging.load_sequence import LoadSequence
from funicular.statics.hanging.shot import Allowance, Shot, ShotIntegrator

# Panels that leave more than this fraction of the span uncovered have a gap, not just rounding.
_UNCOVERED = 1e-9
# This fraction of the span's tolerance picks one side of an edge, and is less than any panel's width.
_ASIDE = 0.1
# The most moment, as a fraction of force times size, that rounding leaves in the steepest true shapes.
_NO_MOMENT = 1e-8


class _Flexible(Rib):
    """A rib that has been shown to carry no moment, so that what is left of one is rounding."""

    def __init__(self, loads: RunningSum, start: Floats, sense: int) -> None:
        super().__init__(loads, start)
        self._sense = sense

    def locate(self, place: Place, key: str) -> float:
        return self.curve.crown(key, -self._sense) if place == "crown" else super().locate(place, key)

    def state(self, t: Floats, after: bool | Flags = True) -> SectionForces:
        state = super().state(t, after)
        along = state.force * np.sign((state.force / state.tangent).real) / np.abs(state.force)
        return state._replace(tangent=along, moment=np.zeros(len(t)))


class ShotShape:
    """The shape that one shot found."""

    def __init__(self, sequence: LoadSequence, pull: complex, shot: Shot) -> None:
        self.sequence, self._span, self._pull = sequence, sequence.span, pull
        self.shot, self.thrust, self.unstretched = shot, pull.real, float(shot.end.s)

    def check_places(self) -> None:
        """Refuse clamped places that the shape, now known, shows to be wrong."""
        for event in self.sequence.by_s:
            if (event.source, event.key) not in self.shot.passed:
                raise off_length(event.at, self.unstretched, f"loads[{event.source}].{event.key}")
        for index in self.sequence.spreads:
            if self.shot.passed[index, "end"].x <= self.shot.passed[index, "start"].x:
                raise backwards(index)

    @property
    def reactions(self) -> tuple[complex, complex]:
        on_a, on_b = self.sequence.on_supports
        return -self._span.sense * self._pull - on_a, self._span.sense * self.shot.end.pull - on_b

    @property
    def end_slopes(self) -> tuple[float, float]:
        return self._pull.imag / self._pull.real, self.shot.end.pull.imag / self.shot.end.pull.real

    @cached_property
    def _shape(self) -> Series:
        """y, dy/dx, ds/dx and the tension, as functions of x."""
        panels = self.shot.panels
        covered = sum(panel.end.x - panel.start for panel in panels) / self._span.width
        if abs(covered - 1) > _UNCOVERED:
            # Steps in closed form leave no panels.
            panels = ShotIntegrator(self.sequence, self._pull, Allowance(), sampled=True).integrate().panels
        if not panels:
            raise NoSolutionError("the shape is too steep to follow; raise the thrust or shorten the cable", "loads")
        edges = np.array([*(panel.start for panel in panels), self._span.width])
        values = np.array([[panel.y[:-1], *panel.rates, np.abs(panel.pull[:-1])] for panel in panels])
        return Series.fit(edges, values.transpose(1, 0, 2))

    def _row(self, row: int) -> Series:
        return Series(self._shape.edges, self._shape.terms[row])

    def height(self, x: float) -> float:
        return float(self._row(0)(np.array([x]))[0])

    def reach(self, slope: float) -> tuple[float, float]:
        # The shape is furthest from a line at a load point, or where it runs parallel to the line.
        terms = self._shape.terms[1].copy()
        terms[:, 0] -= slope
        x = np.append(self._shape.edges, Series(self._shape.edges, terms).roots())
        above = self._row(0)(x) - slope * x
        return float(above.min()), float(above.max())

    @property
    def greatest_force(self) -> float:
        tension = self._row(3)

        def at(x: Floats, after: Flags) -> Floats:
            nudge = np.where(after, _ASIDE, -_ASIDE) * self._span.tolerance
            return tension(x, tension.panel(x + nudge))[None]

        return peaks(at, tension.edges)[0][0].value

    def segments(self) -> tuple[Floats, Floats, Floats, Floats]:
        x, y = np.array([point[:2] for point, _ in self.shot.load_points]).T
        y[-1] = self._span.end.imag
        arriving, leaving = np.abs([[point.pull, pull] for point, pull in self.shot.load_points]).T
        return x, y, leaving[:-1], arriving[1:]

    @cached_property
    def curve(self) -> Curve:
        shape = self._shape
        # Counting the panels keeps the parameter precise within each, however narrow it is.
        counted = Series(np.arange(len(shape.edges), dtype=float), shape.terms[:3])

        def trace(u: Floats) -> tuple[Vectors, Vectors]:
            panel = counted.panel(u)
            y, slope, _ = counted(u.ravel()).reshape(3, *u.shape)
            width = shape.widths[panel]
            x = shape.edges[panel] + (u - panel) * width
            return x + 1j * y, (1 + 1j * slope) * width

        def stretch(u: Floats) -> Floats:
            _, slope, s_rate = counted(u.ravel()).reshape(3, *u.shape)
            return np.asarray(np.hypot(1, slope) / s_rate)

        return Curve(self._span.origin, trace, counted.edges, stretch)

    @property
    def length(self) -> float:
        return self.curve.length if self._span.flexibility else self.unstretched * self._span.expansion

    @cached_property
    def member(self) -> Rib:
        """The running sum on the found curve, which also proves the curve: it must leave no moment."""
        reaction = self.reactions[0]
        loads = RunningSum(Loading(self.curve, self._span.loads))
        rib = _Flexible(loads, np.array([reaction.real, reaction.imag, 0]), self._span.sense)
        moments = Rib.state(rib, self.curve.outline(24)).moment
        if np.abs(moments).max() > _NO_MOMENT * rib.force_scale * rib.size:
            raise NoSolutionError("no shape in equilibrium with these loads was found", "loads")
        return rib
