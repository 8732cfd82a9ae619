"""True extremes and sign changes of piecewise smooth functions along a member."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, distinct, true_runs
from funicular.core.numerics.series import COUNT, FRACTIONS, Series

# From places and their sides, one row of values for each quantity.
Quantities: TypeAlias = Callable[[Floats, Flags], Floats]
# A step shorter than this share of its bracket has found the zero: a peak's value errs by the square of it.
_FOUND = 1e-7
# A zero at a jump is only closed in on by halving, which takes about so many steps.
_MOST_STEPS = 60
# A slope under this fraction of a series' largest term is rounding, which differentiating magnifies.
_SLOPE_NOISE = 1e-11
# Extremes that differ by this fraction are equal, so that rounding cannot choose between two symmetric ones.
_EQUAL_PEAKS = 1e-12
# Squares of movements that differ by this fraction are equal. They were integrated twice, so carry more rounding.
_EQUAL_MOVEMENTS = 1e-10
# Cuts closer than this fraction of the member are one root, found from both sides of an edge.
_SAME_CUT = 1e-10


class Peak(NamedTuple):
    value: float
    t: float


def _sampled(function: Quantities, low: Floats, high: Floats) -> list[Series]:
    """Each quantity on the intervals, as a series whose parameter counts them."""
    t = (low[:, None] + (high - low)[:, None] * FRACTIONS).ravel()
    values = function(t, np.tile(FRACTIONS < 0.5, len(low)))
    return [Series.fit(np.arange(len(low) + 1.0), row.reshape(-1, COUNT)) for row in values]


def _places(counted: Floats, low: Floats, high: Floats) -> Floats:
    interval = np.minimum(counted.astype(int), len(low) - 1)
    t: Floats = low[interval] + (counted - interval) * (high - low)[interval]
    return t


def _shortlist(function: Quantities, low: Floats, high: Floats, keep: int) -> Indices:
    """Among very many intervals, those that can hold an extreme: the long ones, and the best by three samples."""
    forward = np.ones(len(low), bool)
    first, middle, last = function(low, forward), function((low + high) / 2, forward), function(high, ~forward)
    bend = np.abs(first + last - 2 * middle)
    scores = [high - low, *(np.maximum(first, last) + bend), *(bend - np.minimum(first, last))]
    scores += [*np.maximum(first, last), *-np.minimum(first, last)]
    return np.unique([np.argpartition(-score, keep)[:keep] for score in scores])


def peaks(function: Quantities, edges: Floats, keep: int = 100, equal: float = _EQUAL_PEAKS) -> list[tuple[Peak, Peak]]:
    """The greatest and least of each quantity: at either side of an edge, or where its derivative is zero.

    `function` takes (n,) places and their sides, and gives (quantities, n). It must be smooth between the `edges`.
    """
    low, high = edges[:-1], edges[1:]
    if len(low) > 20 * keep:
        chosen = _shortlist(function, low, high, keep)
        low, high = low[chosen], high[chosen]
    level = [each.derivative().roots(_SLOPE_NOISE * np.abs(each.terms).max()) for each in _sampled(function, low, high)]
    t = np.concatenate([high, low, _places(np.concatenate(level), low, high)])
    owner = np.concatenate([np.full(2 * len(low), -1), *(np.full(len(each), row) for row, each in enumerate(level))])
    found = []
    for row, values in enumerate(function(t, np.arange(len(t)) >= len(low))):
        own = (owner == -1) | (owner == row)
        places, values = t[own], values[own]
        noise = equal * np.abs(values).max()
        # Of equal extremes, the one nearest A.
        greatest = Peak(float(values.max()), float(places[values >= values.max() - noise].min()))
        found.append((greatest, Peak(float(values.min()), float(places[values <= values.min() + noise].min()))))
    return found


def longest(vectors: Callable[[Floats, Flags], Vectors], edges: Floats) -> Peak:
    """The greatest length of a movement. Its square is the smooth function."""
    [(squared, _)] = peaks(lambda t, after: np.abs([vectors(t, after)]) ** 2, edges, equal=_EQUAL_MOVEMENTS)
    return Peak(squared.value**0.5, squared.t)


def stretches(function: Quantities, edges: Floats, noise: float) -> Floats:
    """Start and end of each stretch on which some quantity exceeds `noise`."""
    cuts = [edges]
    for at in range(0, len(edges) - 1, 5000):
        low, high = edges[:-1][at : at + 5000], edges[1:][at : at + 5000]
        cuts += [_places(each.roots(noise), low, high) for each in _sampled(function, low, high)]
    pieces = distinct(np.concatenate(cuts), _SAME_CUT * edges[-1])
    middles = (pieces[:-1] + pieces[1:]) / 2
    over = function(middles, np.ones(len(middles), bool)).max(axis=0) > noise
    return pieces[true_runs(over)]


def zeros_between(
    function: Callable[[Floats, Indices], Floats], low: Floats, high: Floats, at_low: Floats, at_high: Floats
) -> Floats:
    """A zero in each of many brackets, by false position. `function(places, which)` gives the values in some of them.

    The value at an end that stays is halved (the Illinois rule), so that both ends close in. `low`, `high` and the
    values there are (brackets,), and so is the answer.
    """
    kept, latest, at_kept, at_latest = low.copy(), high.copy(), at_low.copy(), at_high.copy()
    which = np.arange(len(low))
    for _ in range(_MOST_STEPS):
        if not len(which):
            break
        step = (kept - latest)[which] * at_latest[which] / (at_latest - at_kept)[which]
        value = function(latest[which] + step, which)
        crossed = value * at_latest[which] < 0
        kept[which] = np.where(crossed, latest[which], kept[which])
        at_kept[which] = np.where(crossed, at_latest[which], at_kept[which] / 2)
        latest[which] += step
        at_latest[which] = value
        which = which[(np.abs(step) > _FOUND * (high - low)[which]) & (value != 0)]
    return latest
