"""One step of the walk along a cable whose loads follow its shape: in closed form, or by collocation."""

import math
from typing import NamedTuple

import numpy as np

from funicular.geometry.curve import Geometry
from funicular.geometry.loading import intensity
from funicular.numerics.plane import Floats, Vectors
from funicular.numerics.series import FRACTIONS, RUNNING, WEIGHTS, roughness
from funicular.statics.cable.span import Span

# The integral up to each node, and then up to the end.
_TO_NODES_AND_END = np.column_stack([RUNNING, WEIGHTS])

# A slope of sinh(200) is vertical for any purpose, and its square still fits a float.
_RUNAWAY = 200
# Newton's method squares the error, so after a step of this fraction of the length only rounding is left.
_LAST_STEP = 1e-9
# As fractions of the span: an x that is met to rounding, and one that is missed.
_MET = 1e-14
_MISSED = 1e-9

# Picard's iteration has settled when the pull changes by no more than its rounding.
_SETTLED = 1e-15
# A pull that grows so many times within one panel is diverging.
_DIVERGING = 100
# The last Chebyshev terms of a resolved panel, as a fraction of its values: the noise of the fit.
_RESOLVED = 3e-14
# A panel under this fraction of the span adds little to the whole, so it may be rougher in proportion.
_NARROW = 1e-2
# An early look at the roughness spares settling a panel that is too wide. It allows for being unsettled.
_EARLY_TURN, _EARLY_ALLOWANCE = 2, 10


class Knot(NamedTuple):
    """A place on the cable, its unstretched distance from A, and the tension there as a vector towards B."""

    x: float
    y: float
    s: float
    pull: complex


class Panel(NamedTuple):
    """A step's values at the nodes and, last, at its end. `rates` holds dy/dx and ds/dx at the nodes."""

    start: float
    end: Knot
    y: Floats
    s: Floats
    pull: Vectors
    rates: Floats


def catenary_by_length(span: Span, start: Knot, weight: float, length: float) -> Knot:
    """The elastic catenary, written so that nothing cancels when it is taut or weightless.

    The pull is (H, V), with V = V₀ + w s and T = |(H, V)|. A piece ds hangs (swell + stretch T) ds long, so
        run   = ∫ H / T (swell + stretch T) ds = H (swell ∫ ds / T + stretch s)
        climb = ∫ V / T (swell + stretch T) ds = swell (T₁ − T₀) / w + stretch s (V₀ + V₁) / 2
    where ∫ ds / T = (asinh(V₁ / H) − asinh(V₀ / H)) / w, and (T₁ − T₀) / w = s (V₀ + V₁) / (T₀ + T₁).
    """
    x, y, s, pull = start
    across, first = pull.real, pull.imag
    last = first + weight * length
    start_tension, end_tension = abs(pull), math.hypot(across, last)
    if not weight:
        per_tension = length / start_tension
    elif first * last > 0:
        # The two inverse sines would cancel. Their difference is asinh((V₁² − V₀²) / (V₁ T₀ + V₀ T₁)).
        turn = math.asinh(weight * length * (first + last) / (last * start_tension + first * end_tension))
        per_tension = turn / weight
    else:
        per_tension = (math.asinh(last / across) - math.asinh(first / across)) / weight
    run = across * (span.swell * per_tension + span.stretch * length)
    climb = length * (first + last) * (span.swell / (start_tension + end_tension) + span.stretch / 2)
    return Knot(x + run, y + climb, s + length, complex(across, last))


def catenary_to(span: Span, start: Knot, weight: float, x: float) -> Knot | None:
    """The same curve as far as an x; None if it runs away first."""
    across, run = start.pull.real, x - start.x
    if weight:
        # Without stretch V = H sinh(angle), and the angle grows evenly with x. Then s = (V₁ − V₀) / w.
        angle = math.asinh(start.pull.imag / across)
        turn = weight * run / (across * span.swell)
        if abs(angle + turn) > _RUNAWAY:
            return None
        length = 2 * across / weight * math.cosh(angle + turn / 2) * math.sinh(turn / 2)
    else:
        length = run * abs(start.pull) / (across * span.swell)

    end = catenary_by_length(span, start, weight, length)
    if span.stretch:
        # Stretch changes the length that reaches x. Newton's method finds it, kept inside a bracket.
        low = 0.0
        high = length if span.stretch > 0 else 2 * length
        for _ in range(200):
            if end.x > x:
                high = length
            else:
                low = length
            step = (x - end.x) / (across * (span.swell / abs(end.pull) + span.stretch))
            length = length + step if low <= length + step <= high else (low + high) / 2
            end = catenary_by_length(span, start, weight, length)
            if abs(step) <= _LAST_STEP * length and abs(end.x - x) <= _MET * span.width:
                break
    if abs(end.x - x) < _MISSED * span.width:
        return Knot(x, end.y, end.s, end.pull)
    return None


def collocate(span: Span, start: Knot, terms: list[float], climbing: float, width: float) -> Panel | None:
    """Picard's iteration on one panel. None if the panel is too wide for it to settle to rounding.

    The pull gives the slope, the slope the shape, the shape the loads, and their running sum the pull again.
    """
    integrate = _TO_NODES_AND_END * width
    x = start.x + width * FRACTIONS
    pull: Vectors = np.full(len(x) + 1, start.pull)
    for turn in range(40):
        at_nodes = pull[:-1]
        velocity = at_nodes / at_nodes.real
        rates = np.array([velocity.imag, np.abs(velocity) / (span.swell + span.stretch * np.abs(at_nodes))])
        y, s = rates @ integrate + [[start.y], [start.s]]
        load = intensity(terms, Geometry(x + 1j * y[:-1], velocity, s[:-1], rates[1]), climbing * rates[0])
        before, pull = pull, start.pull - span.sense * (load @ integrate)
        runs_on = pull.real.min() > 0 and rates[1].min() > 0
        if not (runs_on and np.abs(pull).max() < _DIVERGING * abs(start.pull)):
            return None
        settled = np.abs(pull - before).max() <= _SETTLED * np.abs(pull).max()
        if settled or turn == _EARLY_TURN:
            allowed = _RESOLVED * rates[1].max() * max(1, _NARROW * span.width / width)
            if not settled:
                allowed *= _EARLY_ALLOWANCE
            if roughness(rates).max() > allowed:
                return None
        if settled:
            return Panel(start.x, Knot(start.x + width, y[-1], s[-1], complex(pull[-1])), y, s, pull, rates)
    return None
