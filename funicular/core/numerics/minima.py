"""The least values of a costly function of one number, which is tried at one place at a time.

There are three searches for an extreme. `peaks.peaks` is exact, for functions that are smooth between known edges.
`closing_in.close_in` is for functions with kinks at unknown places, which can be tried at many places at once.
This one is for the rest. A greatest value is the least of the function's negative.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

# Stands in for infinity, since SciPy's minimiser needs values that are finite when squared.
_LARGE = 1e30


class Dip(NamedTuple):
    """The place of the sample that shows a dip, and the place of its bottom."""

    sample: float
    bottom: float


def least_between(function: Callable[[float], float], low: float, high: float, within: float) -> float:
    """Where a function is least, of the places where it is finite, to `within` a distance.

    By golden sections and parabolas (Brent, Algorithms for Minimization without Derivatives, chapter 5).
    """
    from scipy.optimize import minimize_scalar

    def finite(at: float) -> float:
        value = function(at)
        return value if math.isfinite(value) else _LARGE

    return float(minimize_scalar(finite, bounds=(low, high), method="bounded", options={"xatol": within}).x)


def dips(
    function: Callable[[float], float],
    places: Sequence[float],
    within: float,
    *,
    noise: float = 0.0,
    below: float = math.inf,
    at_ends: bool = False,
) -> list[Dip]:
    """Each local minimum that the values at some rising `places` show, sought between the samples to either side.

    A sample shows one if it is `below` a limit, neither neighbour is lower, and one is higher by more than `noise`.
    The first and last samples count only `at_ends`.
    """
    values = [math.inf, *map(function, places), math.inf]
    last = len(places) - 1
    found = []
    for index in range(len(places)) if at_ends else range(1, last):
        before, here, after = values[index : index + 3]
        if here < below and here <= min(before, after) and here < max(before, after) - noise:
            low, high = places[max(index - 1, 0)], places[min(index + 1, last)]
            found.append(Dip(places[index], least_between(function, low, high, within)))
    return found
