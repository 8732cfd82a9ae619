"""Closing in on the greatest values of costly functions that are smooth but for kinks at unknown places.

A stretch is known by three even samples. A concave function exceeds the greatest of them by no more than their second
difference. A stretch that may so hide the greatest value is sampled nine times, which makes four of it. The polynomial
through the nine then tells where a summit lies, and their sixth differences, which a kink upsets, how far to trust it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyvander

from funicular.core.numerics.plane import Floats

# The functions are about 1 in size. The search ends when no stretch can hide more than this.
_SETTLED = 1e-10
# Summits this near the greatest are all visited, so that the caller can choose between equal ones.
_AS_HIGH = 2e-9
# The places of nine even samples.
_NINE = np.linspace(-1, 1, 9)
# Those of the nine that are not known from the three before.
_NEW = [1, 2, 3, 5, 6, 7]
# The three samples of each of the four stretches that nine make.
_THREES = np.arange(0, 8, 2)[:, None] + np.arange(3)
# The polynomial is read in so many steps along each stretch.
_STEPS = 32
# From the nine samples to the polynomial's values at those steps.
_FINE = polyvander(np.linspace(_NINE[:-1:2], _NINE[2::2], _STEPS + 1, axis=1), 8) @ np.linalg.inv(polyvander(_NINE, 8))


class _Sampled(NamedTuple):
    """`t` and `values` are by stretch and sample. The others are by stretch and function.

    The greatest value is thought to be `top`, at `summit`, but may be more by `doubt`.
    """

    t: Floats
    values: Floats
    top: Floats
    summit: Floats
    doubt: Floats


def _by_concavity(t: Floats, values: Floats) -> _Sampled:
    bend = np.abs(values[:, 0] - 2 * values[:, 1] + values[:, 2])
    return _Sampled(t, values, values.max(axis=1), np.full(bend.shape, np.nan), bend)


def _quartered(t: Floats, values: Floats) -> _Sampled:
    """From runs of nine samples. Each quarter keeps the estimate that leaves less doubt."""
    plain = _by_concavity(t[:, _THREES].reshape(-1, 3), values[:, _THREES].reshape(-1, 3, values.shape[2]))
    fine = (_FINE @ values[:, None]).reshape(len(plain.t), _STEPS + 1, -1)
    # The vertex of the parabola through the highest step and its neighbours.
    step = np.clip(fine.argmax(axis=1), 1, _STEPS - 1)
    before, middle, after = (np.take_along_axis(fine, step[:, None] + shift, axis=1)[:, 0] for shift in (-1, 0, 1))
    slope, bend = (after - before) / 2, before - 2 * middle + after
    is_summit = (bend < 0) & (np.abs(slope) < -bend)
    aside = np.where(is_summit, slope, 0) / np.where(is_summit, -bend, 1)
    top = np.maximum(middle + slope * aside / 2, fine.max(axis=1))
    summit = plain.t[:, :1] + (step + aside) / _STEPS * (plain.t[:, 2:] - plain.t[:, :1])
    doubt = np.abs(np.diff(values, 6, axis=1)).max(axis=1).repeat(4, axis=0)
    is_smooth = doubt < plain.doubt
    return plain._replace(
        top=np.where(is_smooth, top, plain.top),
        summit=np.where(is_smooth & is_summit, summit, np.nan),
        doubt=np.where(is_smooth, doubt, plain.doubt),
    )


def close_in(functions: Callable[[Floats], Floats], t: Floats, values: Floats, shortest: float) -> None:
    """Call `functions`, which gives a column for each, until the greatest of each is among what it has given.

    `t` (stretches, 3) and `values` (stretches, 3, functions) are the first samples. `functions` takes (n,) places and
    gives (n, functions). No stretch is cut that is under `shortest`.
    """
    stretches, best = _by_concavity(t, values), values.max(axis=(0, 1))
    while True:
        t, values, top, summit, doubt = stretches
        # The greatest is at least what some polynomial is sure to reach.
        least = np.maximum(best, (top - doubt).max(axis=0))
        may_win = top + doubt >= least - _AS_HIGH
        is_cut = (may_win & (doubt > _SETTLED)).any(axis=1) & (t[:, 2] - t[:, 0] > shortest)
        summits = summit[may_win & ~is_cut[:, None] & ~np.isnan(summit)]
        nines = np.linspace(t[is_cut, 0], t[is_cut, 2], 9, axis=1)
        if not len(nines) + len(summits):
            return
        found = functions(np.append(nines[:, _NEW], summits))
        best = np.maximum(best, found.max(axis=0))
        if not len(nines):
            return
        runs = np.empty((len(nines), 9, len(best)))
        runs[:, ::4], runs[:, _NEW] = values[is_cut], found[: len(found) - len(summits)].reshape(len(nines), 6, -1)
        stretches = _quartered(nines, runs)
