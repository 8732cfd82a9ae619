"""Two supports and the loads between them, before the shape is known.

A form is solved as the cable under reversed loads. The words of this folder are:

    sense        1 for a cable and −1 for a form
    pull         the tension of that cable as a vector towards B, H + iV; its size is T
    thrust       H at A
    s            the unstretched length from A
    expansion    1 + α ΔT
    flexibility  sense / EA, so that a piece ds hangs (expansion + flexibility T) ds long
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from funicular.core.geometry.curve import Curve, off_span
from funicular.core.model.fields import Place
from funicular.core.model.hanging import FunicularSpan
from funicular.core.model.loads import Load, temperature_change
from funicular.core.model.places import location_of
from funicular.core.model.shapes import supports_of
from funicular.core.model.split_loads import split_loads
from funicular.core.numerics.plane import Floats
from funicular.errors import InputError
from funicular.statics.elastic.members.state import SolvedMember

# Places within this fraction of the span differ by rounding.
_SAME_X = 1e-12
# Large coordinates carry this fraction of their size as rounding: two units in the last place.
_LAST_DIGITS = 4e-16


class Span:
    """Places are values of x from A."""

    def __init__(self, problem: FunicularSpan, loads: Sequence[Load | None]) -> None:
        self.loads, self.split = loads, split_loads(loads)
        self.origin, end = supports_of(problem.span, problem.points)
        self.end = end - self.origin
        self.width = self.end.real
        self.slope = self.end.imag / self.width
        self.sense = 1 if problem.in_tension else -1
        self.tolerance = _SAME_X * self.width + _LAST_DIGITS * abs(self.origin.real)
        self.expansion = 1 + (problem.alpha or 0) * temperature_change(problem.loads)
        self.flexibility = self.sense / problem.EA if problem.EA else 0.0
        if not 0.5 < self.expansion < 2:
            raise InputError(
                "alpha times the temperature change is no small strain; check both", f"{problem.kind}.alpha"
            )

    def locate_x(self, x: Floats, key: str) -> Floats:
        local = x - self.origin.real
        if len(x) and (local.min() < -self.tolerance or local.max() > self.width + self.tolerance):
            off = np.abs(local - self.width / 2) > self.width / 2 + self.tolerance / 2
            raise off_span(x[off][0], self.origin.real, self.origin.real + self.width, key)
        return local

    def locate(self, place: Place, key: str) -> float:
        location = location_of(place)
        if location.is_crown or location.s is not None:
            raise InputError('the crown is not known until the shape is found; give an x, "A", "B" or { s = ... }', key)
        if location.name is not None:
            return 0.0 if location.name == "A" else self.width
        return min(max(float(self.locate_x(np.array([place]), key)[0]), 0.0), self.width)

    @property
    def has_clamps(self) -> bool:
        """Whether some load is placed by its s, and so is clamped to the cable."""
        points, spreads, _ = self.split
        clamped_point = any(each.location is not None and each.location.s is not None for each in points)
        return clamped_point or any(spread.is_placed_by_s for spread in spreads)

    @property
    def follows_shape(self) -> bool:
        """Whether the size or the x of some load depends on the shape."""
        _, spreads, fills = self.split
        return bool(fills) or self.has_clamps or any(spread.per_length or not spread.is_vertical for spread in spreads)


class HangingShape(Protocol):
    """A shape through both supports, in equilibrium."""

    thrust: float

    @property
    def reactions(self) -> tuple[complex, complex]: ...

    @property
    def unstretched(self) -> float: ...

    @property
    def length(self) -> float: ...

    @property
    def greatest_force(self) -> float: ...

    @property
    def end_slopes(self) -> tuple[float, float]: ...

    @property
    def member(self) -> SolvedMember: ...

    @property
    def curve(self) -> Curve: ...

    def segments(self) -> tuple[Floats, Floats, Floats, Floats]:
        """x and y of the load points, and the tension at the start and end of each segment between them."""

    def height(self, x: float) -> float: ...

    def reach(self, slope: float) -> tuple[float, float]:
        """The least and greatest height above the line through A with this slope."""


class ThrustSolver(Protocol):
    """Finds the shape through A and B for any thrust above `least_thrust`."""

    least_thrust: float
    # The size of the loads between the supports.
    gross: float

    def hang(self, thrust: float) -> HangingShape | None: ...
