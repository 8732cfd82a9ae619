"""Two supports and the loads between them, before the shape is known.

A form is solved as the cable under reversed loads. `sense` is 1 for a cable and -1 for a form, and a
"pull" is the tension of that cable as a vector, pointing towards B.
"""

from collections.abc import Mapping, Sequence
from typing import Protocol

import numpy as np

from funicular.core.geometry.curve import Curve, off_span
from funicular.core.model.fields import Place
from funicular.core.model.loads import DistributedLoad, FillLoad, Load, PointLoad, temperature_change
from funicular.core.model.shapes import supports_of
from funicular.core.numerics.plane import Floats
from funicular.errors import InputError
from funicular.kinds.cable.model import Cable, Hanging
from funicular.statics.elastic.members.state import Member

# Places within this fraction of the span differ by rounding.
_SAME_X = 1e-12
# Survey coordinates add two units in their own last place.
_LAST_DIGITS = 4e-16


class Span:
    """Places are values of x from A."""

    def __init__(self, problem: Hanging, loads: Sequence[Load | None]) -> None:
        self.loads = loads
        self.origin, end = supports_of(problem.span, problem.points)
        self.end = end - self.origin
        self.width = self.end.real
        self.slope = self.end.imag / self.width
        self.sense = 1 if isinstance(problem, Cable) else -1
        self.tolerance = _SAME_X * self.width + _LAST_DIGITS * abs(self.origin.real)
        # Length over unstretched length is swell + stretch × tension.
        self.swell = 1 + (problem.alpha or 0) * temperature_change(problem.loads)
        self.stretch = self.sense / problem.EA if problem.EA else 0.0
        if not 0.5 < self.swell < 2:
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
        if place == "crown" or isinstance(place, Mapping):
            raise InputError('the crown is not known until the shape is found; give an x, "A", "B" or { s = ... }', key)
        if isinstance(place, str):
            return 0.0 if place == "A" else self.width
        return min(max(float(self.locate_x(np.array([place]), key)[0]), 0.0), self.width)

    @property
    def follows_shape(self) -> bool:
        """Whether the size or the x of some load depends on the shape."""

        def follows(load: Load | None) -> bool:
            if isinstance(load, DistributedLoad):
                clamped = isinstance(load.start, Mapping) or isinstance(load.end, Mapping)
                return clamped or load.per == "length" or bool(np.any(load.right) or np.any(load.pressure))
            return isinstance(load, FillLoad) or (isinstance(load, PointLoad) and isinstance(load.at, Mapping))

        return any(map(follows, self.loads))


class Found(Protocol):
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
    def member(self) -> Member: ...

    @property
    def curve(self) -> Curve: ...

    def segments(self) -> tuple[Floats, Floats, Floats, Floats]:
        """x and y of the load points, and the tension at the start and end of each segment between them."""

    def height(self, x: float) -> float: ...

    def reach(self, slope: float) -> tuple[float, float]:
        """The least and greatest height above the line through A with this slope."""


class Hanger(Protocol):
    """Finds the shape for any thrust above `least_thrust`."""

    least_thrust: float
    # The size of the loads between the supports.
    gross: float

    def hang(self, thrust: float) -> Found | None: ...
