"""The distance between level supports at which a cable or form meets two conditions.

One condition hangs a shape on each trial span, and the span is sought at which that shape meets the other too.
A is at the origin, so a load at an x keeps its distance from A.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from funicular.core.model.loads import Load
from funicular.core.model.places import locations_of
from funicular.core.model.split_loads import split_loads
from funicular.core.numerics.roots import all_roots, bisect_to_edge
from funicular.errors import FunicularError, InputError, NoSolutionError
from funicular.kinds.cable.model import Cable, Form, Hanging
from funicular.statics.hanging.conditions import ShapeSolver, shortest_of
from funicular.statics.hanging.span import HangingShape, Span

# Trial spans, as multiples of a length that the problem suggests: from two hanging strands to a nearly taut wire.
_TRIALS = np.geomspace(1e-2, 1e5, 36)
# A given length changes its shape fastest as it comes taut, so these fractions of it are tried too.
_NEARLY_TAUT = [0.55, 0.7, 0.8, *(1 - 10.0**-digits for digits in range(1, 11))]
# No cable stretches to so many times its length.
_MOST_STRETCH = 10
# The first trial lies this fraction beyond the furthest x that must be on the span.
_BEYOND = 1e-6
# A residual below this fraction of the condition meets it, even in a nearly taut cable.
_MET = 1e-6
# A residual below this fraction of the condition is rounding.
_EXACTLY_MET = 1e-11
# Spans that differ by less than this fraction are one.
_SAME_SPAN = 1e-6
# Halvings of the step between a span that has a shape and one that has none.
_HALVINGS = 10
# A force that misses by so many times itself, and still grows with the span, is taken never to come back.
_FAR_PAST = 10
# A shape is very slack on a span of less than so many times its depth.
_DEEP = 2.0
_DEPTHS = ("sag", "rise", "lowest", "highest")
# What each condition asks of a shape between level supports.
_MEASURES: dict[str, Callable[[HangingShape], float]] = {
    "thrust": lambda shape: shape.thrust,
    "length": lambda shape: shape.unstretched,
    "max_force": lambda shape: shape.greatest_force,
    "sag": lambda shape: max(map(abs, shape.reach(0.0))),
    "rise": lambda shape: max(map(abs, shape.reach(0.0))),
    "lowest": lambda shape: shape.reach(0.0)[0],
    "highest": lambda shape: shape.reach(0.0)[1],
}


class FoundSpan(NamedTuple):
    """`problem` has the span, and one of the two conditions."""

    problem: Cable | Form
    warnings: list[str]


def _leading(problem: Hanging) -> list[str]:
    """The two conditions; first the one that is surer to give one shape on any span."""
    order = ["length", *_DEPTHS, "thrust", "through", "max_force"]
    if problem.EA and not problem.in_tension:
        # A form that shortens has two shapes of one length.
        order = [*_DEPTHS, "thrust", "through", "length", "max_force"]
    return sorted(problem.conditions, key=order.index)


def _furthest(loads: Sequence[Load | None]) -> tuple[float, float]:
    """The greatest x and the greatest s at which a load is placed."""
    locations = [location for load in loads for location in locations_of(load).values()]
    x = [location.x or 0.0 for location in locations]
    x += [float(each.x.max(initial=0)) for each in split_loads(loads).points if each.x is not None]
    s = [location.s or 0.0 for location in locations]
    return max([0.0, *x]), max([0.0, *s])


class _SpanSearch:
    def __init__(self, problem: Cable | Form, loads: Sequence[Load | None]) -> None:
        self._problem, self._loads = problem, loads
        self._first, self._second = _leading(problem)
        self._key = f"{problem.kind}.{self._second}"
        self._least, self._last_clamp = _furthest(loads)
        if problem.through:
            if problem.through[0] <= 0 or problem.through[1] == 0:
                cause = "with no span, A is at [0, 0] and B level with it; put the point right of A, and off that level"
                raise InputError(cause, f"{problem.kind}.through")
            self._least = max(self._least, problem.through[0])
        self._shapes: dict[float, HangingShape] = {}
        self._residuals: dict[float, float] = {}
        self._faults: dict[float, FunicularError] = {}
        self._slack_unsought = False

    def _on(self, span: float) -> Cable | Form:
        without_second: dict[str, Any] = {self._second: None}
        return replace(self._problem, span=span, **without_second)

    def _second_residual(self, shape: HangingShape) -> float:
        """As a fraction of what the second condition asks."""
        wanted = getattr(self._problem, self._second)
        if self._second != "through":
            return float(_MEASURES[self._second](shape) / wanted - 1)
        x, y = wanted
        if self._first in _DEPTHS and math.isclose(abs(y), abs(getattr(self._problem, self._first))):
            # The point is the crown. Its height only touches the wanted one, while its x passes through.
            crown = shape.member.state(np.array([shape.member.locate("crown", self._key)])).point[0]
            return float(crown.real / x - 1) if crown.imag * y > 0 else math.nan
        return float(shape.height(x) / y - 1)

    def _residual(self, span: float) -> float:
        """NaN where the first condition has no shape."""
        if span not in self._residuals:
            try:
                self._shapes[span] = ShapeSolver(self._on(span), self._loads).find()
                self._residuals[span] = self._second_residual(self._shapes[span])
            except FunicularError as fault:
                self._faults[span], self._residuals[span] = fault, math.nan
        return self._residuals[span]

    def _suggested_length(self) -> float:
        problem = self._problem
        if problem.length:
            return problem.length
        for name in (self._first, self._second):
            if name in _DEPTHS:
                return abs(float(getattr(problem, name)))
        if self._least or self._last_clamp:
            return max(self._least, self._last_clamp)
        # Only spread loads and two forces are left: the span whose load equals the thrust.
        assert isinstance(problem.thrust, float)
        return problem.thrust / ShapeSolver(self._on(1.0), self._loads).gross

    def _trials(self) -> list[float]:
        spans = (self._least + self._suggested_length() * _TRIALS).tolist()
        if self._least:
            spans.append(self._least * (1 + _BEYOND))
        if length := self._problem.length:
            taut = length * Span(self._on(length), self._loads).expansion
            spans += [taut * fraction for fraction in _NEARLY_TAUT]
            most = _MOST_STRETCH * taut if self._problem.EA and self._problem.in_tension else taut
            spans = [span for span in spans if self._least < span < most]
        return sorted(spans)

    def _slack_below(self) -> float:
        """The span under which the first condition gives shapes so deep that they are slow to find."""
        if not Span(self._on(1.0), self._loads).follows_shape:
            return 0.0
        if self._first in _DEPTHS:
            return _DEEP * self._suggested_length()
        if self._first == "through":
            assert self._problem.through is not None
            x, y = self._problem.through
            return x + _DEEP * abs(y)
        return 0.0

    def _far_past(self, span: float) -> bool:
        """Whether the shape is stretched to twice its length, or has far more force than is asked."""
        overstretched = self._shapes[span].thrust > (self._problem.EA or math.inf)
        return overstretched or (self._second in ("thrust", "max_force") and self._residual(span) > _FAR_PAST)

    def _scan(self) -> None:
        """Ever wider spans until the shapes come to an end; then very slack ones, for as long as they promise."""
        trials, slack_below = self._trials(), self._slack_below()
        wide = [span for span in trials if span >= slack_below]
        last = math.nan
        for span in wide:
            residual = abs(self._residual(span))
            if math.isfinite(last) and math.isnan(residual):
                break
            if residual > last and self._far_past(span):
                break
            last = residual
        residuals = [residual for residual in self._residuals.values() if math.isfinite(residual)]
        if slack_below and self._first == "through" and residuals and min(residuals) < 0 < max(residuals):
            # An answer is bracketed, and any slacker shape through the point is longer, and so would not be taken.
            self._slack_unsought = residuals[0] < 0
            return
        narrowing = trials[: len(trials) - len(wide) + 1][::-1]
        for wider, span in pairwise(narrowing):
            nearer = abs(self._residual(span)) < abs(self._residual(wider))
            # As B nears the point, the shape through it grows ever heavier, so a force that is too small will rise.
            will_rise = self._first == "through" and self._residual(span) < 0
            if not (nearer or will_rise):
                break

    def _bisect_to_limits(self) -> None:
        """An answer may lie between the last span that has a shape and the first that has none."""
        for good, bad in pairwise(sorted(self._residuals)):
            if math.isnan(self._residual(good)):
                good, bad = bad, good
            if math.isfinite(self._residual(good)) and math.isnan(self._residual(bad)):
                bisect_to_edge(lambda span: not math.isnan(self._residual(span)), good, bad, _HALVINGS)

    def _roots(self) -> list[float]:
        roots: list[float] = []
        for span in all_roots(self._residual, sorted(self._residuals)):
            is_new = not roots or span > roots[-1] * (1 + _SAME_SPAN)
            if is_new and abs(self._residual(span)) < _MET:
                roots.append(span)
        return roots

    def _refusal(self, both: str) -> FunicularError:
        unit = self._problem.units.length
        tried = [span for span, residual in self._residuals.items() if math.isfinite(residual)]
        if self._faults and not tried:
            suggested = self._least + self._suggested_length() / 2
            return self._faults[min(self._faults, key=lambda span: abs(span - suggested))]
        cause = f"no span was found that meets both {both}"
        if self._least:
            cause += f" and reaches x = {self._least:g} {unit}, where a load or the point lies"
        if tried:
            nearest = min(tried, key=lambda span: abs(self._residuals[span]))
            missed = f"{100 * abs(self._residuals[nearest]):.3g}%"
            cause += f"; the nearest, {nearest:.5g} {unit}, misses {self._second} by {missed}"
        return NoSolutionError(cause, self._key)

    def find(self) -> FoundSpan:
        both, units = f"{self._first} and {self._second}", self._problem.units
        self._scan()
        for low, high in pairwise(sorted(self._residuals)):
            if abs(self._residuals[low]) < _EXACTLY_MET and abs(self._residuals[high]) < _EXACTLY_MET:
                cause = f"under these loads {both} are met by a whole range of spans; give span, or another condition"
                raise InputError(cause, self._key)
        spans = self._roots()
        if not spans:
            self._bisect_to_limits()
            spans = self._roots()
        if not spans:
            raise self._refusal(both)
        shape = shortest_of([self._shapes[span] for span in spans])
        taken = next(span for span in spans if self._shapes[span] is shape)
        warnings = [
            f"A span of {span:.6g} {units.length} meets the same conditions ({both}), with thrust "
            f"{self._shapes[span].thrust:.6g} {units.force} and length {self._shapes[span].unstretched:.6g} "
            f"{units.length}. These results are for the shortest shape, or of equally long ones the least stressed; "
            "give the other's span to have it."
            for span in spans
            if span != taken
        ]
        if self._slack_unsought:
            warnings.append(f"A much longer shape, with B just beyond the point, may also meet {both}.")
        return FoundSpan(self._on(taken), warnings)


def find_span(problem: Cable | Form, loads: Sequence[Load | None]) -> FoundSpan:
    return _SpanSearch(problem, loads).find()
