"""The third condition on a cable or form, as something to measure on a shape and the value that it must have."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

from funicular.core.model.hanging import FunicularSpan
from funicular.core.model.shapes import only_condition
from funicular.errors import InputError, NoSolutionError
from funicular.statics.hanging.span import Span, ThrustSolver
from funicular.statics.hanging.uniqueness import all_downward

# Lengths that differ by less than this fraction of the chord differ by rounding.
_SAME = 1e-12
# A shape that got less than this fraction of the way from the chord to a point never left the chord on that side.
_NO_WAY = 1e-9
# A first thrust is at least so many times the least thrust, at which some segment is vertical.
_CLEAR = 1.01


class Measurable(Protocol):
    """What a condition can ask of a shape, exact or rough."""

    @property
    def thrust(self) -> float: ...

    @property
    def unstretched(self) -> float: ...

    @property
    def greatest_force(self) -> float: ...

    @property
    def end_slopes(self) -> tuple[float, float]: ...

    def height(self, x: float) -> float: ...

    def reach(self, slope: float) -> tuple[float, float]: ...


class Goal(NamedTuple):
    """`measure`, which grows as a taut shape gets slacker, must come to `target`."""

    measure: Callable[[Measurable], float]
    target: float
    first_thrust: float
    # Why it cannot be met, given the nearest that the measure came.
    refusal: Callable[[float], str]
    # Whether the measure is roughly inversely proportional to the thrust.
    inverse: bool = False
    # How far from the chord the shape is expected to go, if the condition is about heights.
    depth: float | None = None

    def residual(self, shape: Measurable) -> float:
        """(measure − target) / |target|, or the measure itself if the target is zero."""
        return (self.measure(shape) - self.target) / (abs(self.target) or 1)

    def refusal_at(self, residual: float) -> str:
        return self.refusal(self.target + residual * (abs(self.target) or 1))


class ShapeCondition:
    """The one that a problem gives."""

    def __init__(self, problem: FunicularSpan, span: Span, solver: ThrustSolver) -> None:
        self._span, self._solver, self._units = span, solver, problem.units
        self.name = only_condition(problem, problem.condition_keys)
        self.value = getattr(problem, self.name)
        self.key = f"{problem.kind}.{self.name}"
        self.state = "tension" if span.sense > 0 else "compression"
        self.warnings: list[str] = []

    def goal(self) -> Goal:
        if self.name == "thrust":
            return self._thrust(self.value)
        if self.name == "max_force":
            return self._max_force(self.value)
        if self.name == "length":
            return self._length(self.value)
        if self.name == "through":
            return self._through(complex(*self.value))
        if self.name in ("sag", "rise"):
            return self._depth(self.value)
        return self._level(self.value)

    def _thrust_for(self, depth: float) -> float:
        """H = M / depth, with M between the W span / 8 of a spread load and the W span / 4 of a central one."""
        return self._solver.least_thrust + self._solver.gross * self._span.width / (6 * depth)

    def _nearest(self, name: str, value: float) -> str:
        return (
            f"no shape was found that meets this wholly in {self.state} and without turning back on itself; "
            f"the nearest found has {name} = {value:.5g} {self._units.length}"
        )

    def _check_under_fill(self, height: float) -> None:
        """Refuse a form that must reach this height above A, if fill is its only load and lies no higher."""
        span = self._span
        points, spreads, fills = span.split
        levels = [fill.level for fill in fills.values()]
        if span.sense > 0 or points or spreads:
            return
        # Above the fill the form is straight, so it can have no crown there.
        if max(0, span.end.imag) < max(levels) - span.origin.imag <= height:
            cause = f"under fill alone a form stays below the fill's level, y = {max(levels):.10g}; ask for a lower one"
            raise NoSolutionError(cause, self.key)

    def _thrust(self, thrust: float) -> Goal:
        def refusal(reached: float) -> str:
            least, unit = self._solver.least_thrust, self._units.force
            if least:
                advice = f"it must exceed {least:.6g} {unit}"
            elif -reached > thrust:
                advice = f"raise it to about {-reached:.4g} {unit} or more"
            else:
                advice = f"lower it to about {-reached:.4g} {unit} or less"
            return f"with a thrust of {thrust:g} no shape runs from A to B wholly in {self.state}; {advice}"

        return Goal(lambda shape: -shape.thrust, -thrust, thrust, refusal)

    def _max_force(self, force: float) -> Goal:
        def refusal(reached: float) -> str:
            if -reached < force:
                return f"no shape has so great a force; max_force must be under {-reached:.6g} {self._units.force}"
            return f"no shape keeps the force so low; max_force must exceed {-reached:.6g} {self._units.force}"

        first = max(force, _CLEAR * self._solver.least_thrust)
        return Goal(lambda shape: -shape.greatest_force, -force, first, refusal)

    def _depth(self, depth: float) -> Goal:
        self._check_under_fill(depth + min(0, self._span.end.imag))

        def measure(shape: Measurable) -> float:
            return max(map(abs, shape.reach(self._span.slope)))

        def refusal(reached: float) -> str:
            return self._nearest(self.name, reached)

        return Goal(measure, depth, self._thrust_for(depth), refusal, inverse=True, depth=depth)

    def _length(self, length: float) -> Goal:
        span, chord = self._span, abs(self._span.end)
        excess = length * span.expansion - chord
        if excess <= 0 and span.flexibility <= 0:
            warmed = "" if span.expansion == 1 else " at this temperature"
            cause = f"the chord is {chord:.10g} {self._units.length}; length must exceed it{warmed}"
            raise NoSolutionError(cause, self.key)
        # A flat parabola is longer than its chord by 8 d² / 3 chord, with d measured square to the chord.
        depth = math.sqrt(3 / 8 * max(excess, _SAME * chord) * chord) * chord / span.width
        first = self._thrust_for(depth)
        if span.flexibility > 0:
            # With no slack, the strain H / EA makes the extra length W² / 24 H². A short cable must stretch further.
            sagging = (self._solver.gross**2 / (24 * span.flexibility)) ** (1 / 3)
            reaching = max(-excess, 0) / (length * span.flexibility)
            first = min(first, self._solver.least_thrust + (sagging + reaching))
        return Goal(lambda shape: shape.unstretched, length, first, lambda reached: self._nearest("length", reached))

    def _through(self, point: complex) -> Goal:
        span = self._span
        x, y = (point - span.origin).real, (point - span.origin).imag
        if not span.tolerance < x < span.width - span.tolerance:
            ends = f"{span.origin.real:g} and {span.origin.real + span.width:g}"
            raise InputError(f"the point's x must lie between the supports, {ends}", self.key)
        gap, chord = y - span.slope * x, span.origin.imag + span.slope * x
        if abs(gap) <= _SAME * abs(span.end):
            raise NoSolutionError("the point lies on the chord, which fixes no thrust; move it off the chord", self.key)

        def refusal(reached: float) -> str:
            if reached > _NO_WAY * abs(gap):
                return self._nearest("y", chord + math.copysign(reached, gap))
            side = "above" if gap > 0 else "below"
            other_kind = "form" if span.sense > 0 else "cable"
            return (
                f"in {self.state} these loads do not take the shape {side} the chord there "
                f"(y = {chord:.6g}); put the point on the other side, or use [{other_kind}]"
            )

        def measure(shape: Measurable) -> float:
            return math.copysign(1, gap) * (shape.height(x) - span.slope * x)

        self._check_under_fill(y)
        if span.sense * gap > 0 and all_downward(span):
            raise NoSolutionError(refusal(0.0), self.key)
        return Goal(measure, abs(gap), self._thrust_for(abs(gap)), refusal, inverse=True, depth=abs(gap))

    def _level(self, level: float) -> Goal:
        span, sense = self._span, self._span.sense
        beyond, support = ("below", "lower") if sense > 0 else ("above", "higher")
        # Depths are from A: down for a cable, up for a form.
        depth, depth_of_b = -sense * (level - span.origin.imag), -sense * span.end.imag
        nearer = max(0.0, depth_of_b)
        # A parabola whose vertex is a and b beyond its supports is (√a + √b)² / 4 from its chord.
        sag = (math.sqrt(max(depth, 0)) + math.sqrt(max(depth - depth_of_b, 0))) ** 2 / 4 or span.width
        first = self._thrust_for(sag)
        if abs(depth - nearer) <= _SAME * abs(span.end) < abs(depth_of_b):
            self.warnings.append(f"The {self.name} point is the {support} support; the shape is taken level there.")

            def dip(shape: Measurable) -> float:
                at_a, at_b = shape.end_slopes
                return sense * at_b if nearer > 0 else -sense * at_a

            return Goal(dip, 0.0, first, lambda _: f"no shape arrives level at the {support} support", depth=sag)
        if depth <= nearer:
            cause = f"it must lie {beyond} the {support} support, y = {span.origin.imag - sense * nearer:.10g}"
            raise NoSolutionError(cause, self.key)
        self._check_under_fill(depth)

        def measure(shape: Measurable) -> float:
            lowest, highest = shape.reach(0.0)
            return -lowest if sense > 0 else highest

        def refusal(reached: float) -> str:
            return self._nearest(self.name, span.origin.imag - sense * reached)

        return Goal(measure, depth, first, refusal, inverse=not span.slope, depth=sag)
