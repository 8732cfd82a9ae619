"""The elastic catenary: one step along a cable, in closed form, where only a uniform weight acts.

See Irvine, Cable Structures, chapter 1.
"""

import math
from typing import NamedTuple

from funicular.statics.hanging.span import Span

# A slope of sinh(200) is vertical for any purpose, and its square still fits a float.
_RUNAWAY = 200
# Newton's method squares the error, so after a step of this fraction of the length only rounding is left.
_LAST_STEP = 1e-9
# An x within this fraction of the span is reached, but for rounding.
_MET = 1e-14
# An x that is further off than this fraction of the span was not reached.
_MISSED = 1e-9


class CablePoint(NamedTuple):
    """A place on the cable, its unstretched distance from A, and the tension there as a vector towards B."""

    x: float
    y: float
    s: float
    pull: complex


def _spanned(span: Span, pull: complex, weight: float, length: float) -> tuple[float, float, complex]:
    """The run, the climb and the last pull of an elastic catenary, written so that nothing cancels when it is taut.

    The pull is (H, V), with V = V₀ + w s and T = |(H, V)|. A piece ds hangs (expansion + flexibility T) ds long, so
        run   = ∫ H / T (expansion + flexibility T) ds = H (expansion ∫ ds / T + flexibility s)
        climb = ∫ V / T (expansion + flexibility T) ds = expansion (T₁ − T₀) / w + flexibility s (V₀ + V₁) / 2
    where ∫ ds / T = (asinh(V₁ / H) − asinh(V₀ / H)) / w, and (T₁ − T₀) / w = s (V₀ + V₁) / (T₀ + T₁).
    """
    horizontal, first = pull.real, pull.imag
    last = first + weight * length
    start_tension, end_tension = abs(pull), math.hypot(horizontal, last)
    if not weight:
        per_tension = length / start_tension
    elif first * last > 0:
        # The two inverse sines would cancel. Their difference is asinh((V₁² − V₀²) / (V₁ T₀ + V₀ T₁)).
        turn = math.asinh(weight * length * (first + last) / (last * start_tension + first * end_tension))
        per_tension = turn / weight
    else:
        per_tension = (math.asinh(last / horizontal) - math.asinh(first / horizontal)) / weight
    run = horizontal * (span.expansion * per_tension + span.flexibility * length)
    climb = length * (first + last) * (span.expansion / (start_tension + end_tension) + span.flexibility / 2)
    return run, climb, complex(horizontal, last)


def catenary_by_length(span: Span, start: CablePoint, weight: float, length: float) -> CablePoint:
    run, climb, pull = _spanned(span, start.pull, weight, length)
    return CablePoint(start.x + run, start.y + climb, start.s + length, pull)


def catenary_to(span: Span, start: CablePoint, weight: float, x: float) -> CablePoint | None:
    """The same curve as far as an x; None if it runs away first."""
    horizontal, run = start.pull.real, x - start.x
    if weight:
        # Without stretch V = H sinh(angle), and the angle grows evenly with x. Then s = (V₁ − V₀) / w.
        angle = math.asinh(start.pull.imag / horizontal)
        turn = weight * run / (horizontal * span.expansion)
        if abs(angle + turn) > _RUNAWAY:
            return None
        length = 2 * horizontal / weight * math.cosh(angle + turn / 2) * math.sinh(turn / 2)
    else:
        length = run * abs(start.pull) / (horizontal * span.expansion)

    reached, climb, pull = _spanned(span, start.pull, weight, length)
    if span.flexibility:
        # Stretch changes the length that reaches x. Newton's method finds it, kept inside a bracket.
        low = 0.0
        high = length if span.flexibility > 0 else 2 * length
        for _ in range(200):
            if reached > run:
                high = length
            else:
                low = length
            step = (run - reached) / (horizontal * (span.expansion / abs(pull) + span.flexibility))
            length = length + step if low <= length + step <= high else (low + high) / 2
            reached, climb, pull = _spanned(span, start.pull, weight, length)
            if abs(step) <= _LAST_STEP * length and abs(reached - run) <= _MET * span.width:
                break
    if abs(reached - run) < _MISSED * span.width:
        return CablePoint(x, start.y + climb, start.s + length, pull)
    return None
