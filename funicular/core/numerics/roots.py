"""Finding roots: of a rising function, of one that may turn, and of a pair of equations. And finding an edge."""

import math
from collections.abc import Callable, Sequence

from funicular.core.numerics.minima import least_between
from funicular.core.numerics.plane import cross

# Stands in for infinity, since SciPy's searches need finite values.
_HUGE = 1e300
# A root is closed in on to this fraction of its bracket, which is rounding.
_OF_BRACKET = 1e-16
# A root is closed in on to this fraction of its own size, which is rounding.
_OF_ROOT = 1e-15
# The top of a hump is placed within this distance. The function is flat there, so that gives its height to rounding.
_HUMP_PLACE = 1e-9
# A dip shallower than this among sampled values is their noise.
_LEAST_DIP = 1e-8

# The step of a finite difference: small, yet far above the rounding of what is differenced.
_NUDGE = 1e-6
# Residuals that are fractions of one cannot be told from zero below this.
_NO_RESIDUAL = 3e-16
# Broyden's method has converged when its next step is shorter than this, and so is lost in rounding.
_LOST_STEP = 1e-13
# Broyden's method has converged with a step under this, if the residual is under _SMALL_RESIDUAL too.
_SMALL_STEP = 1e-9
# A residual under this is nearly rounding.
_SMALL_RESIDUAL = 1e-14
# Broyden's method has converged if no step helps any more, and the last one tried was shorter than this.
_STALLED_STEP = 1e-11
# A step of Broyden's method that does not help is halved at most so many times.
_HALVINGS = 7
# Broyden's method gives up after so many steps.
_MOST_STEPS = 40


def root_between(function: Callable[[float], float], low: float, high: float, within: float = 0.0) -> float:
    """By Brent's method: to rounding, or `within` a given distance."""
    from scipy.optimize import brentq

    tolerance = within or _OF_BRACKET * abs(high - low) + 1 / _HUGE
    return float(brentq(function, low, high, xtol=tolerance, rtol=_OF_ROOT, maxiter=200, disp=False))


def bisect_to_edge(holds: Callable[[float], bool], inside: float, outside: float, halvings: int) -> float:
    """The place nearest to `outside` at which something is seen to hold. It holds at `inside`, and not at `outside`."""
    for _ in range(halvings):
        middle = (inside + outside) / 2
        if holds(middle):
            inside = middle
        else:
            outside = middle
    return inside


class RootSearch:
    """For the root of a rising function, which may answer ±inf for "far too high" and "far too low".

    It remembers every value tried. One within `enough` of zero counts as zero.
    """

    def __init__(self, function: Callable[[float], float], enough: float = 0.0, halvings: int = 16) -> None:
        self._function, self._enough, self._halvings = function, enough, halvings
        self.tried: dict[float, float] = {}

    def __call__(self, at: float) -> float:
        if at not in self.tried:
            value = self._function(at)
            self.tried[at] = 0.0 if abs(value) <= self._enough else value
        return self.tried[at]

    def root(self, guess: float, step: float, lowest: float, highest: float) -> float | None:
        """Step away from `guess`, further each time, until the sign changes; then close in."""
        if self(guess) == 0:
            return guess
        direction = -1 if self(guess) > 0 else 1
        near = far = guess
        while self(far) * direction < 0:
            near = far
            far = min(max(far + direction * step, lowest), highest)
            if near == far:
                return None
            step *= 3
        return self.between(min(near, far), max(near, far))

    def between(self, low: float, high: float) -> float | None:
        """Halve a bracket until both its ends are finite, and then close in."""
        for _ in range(self._halvings):
            if math.isfinite(self(low)) and math.isfinite(self(high)):
                return root_between(lambda at: min(max(self(at), -_HUGE), _HUGE), low, high)
            middle = (low + high) / 2
            if self(middle) < 0:
                low = middle
            else:
                high = middle
        return None

    def over_hump(self) -> float | None:
        """Where no value tried was positive, a narrow hump between them may still be: its first root."""
        places = sorted(at for at, value in self.tried.items() if math.isfinite(value))
        best = max(range(len(places)), key=lambda index: self.tried[places[index]], default=0)
        if not 0 < best < len(places) - 1:
            return None
        low, high = places[best - 1], places[best + 1]
        top = least_between(lambda at: -self(at), low, high, _HUMP_PLACE)
        if self(low) < 0 <= self(top) < math.inf:
            return self.between(low, top)
        return None


def all_roots(function: Callable[[float], float], places: Sequence[float], within: float = 0.0) -> list[float]:
    """Every root that values at some rising `places` point to. `function` answers NaN where it is undefined."""
    values = {at: function(at) for at in places}
    # Two roots can hide between samples of one sign, where the values dip towards zero and leave it again.
    for before, at, after in zip(places, places[1:], places[2:], strict=False):
        sign = math.copysign(1, values[at])
        if all(sign * (values[side] - values[at]) > _LEAST_DIP for side in (before, after)):
            bottom = _bottom_of_dip(function, sign, before, after, within or _HUMP_PLACE)
            values[bottom] = function(bottom)

    def defined(at: float) -> float:
        # Brent's method stops at a zero, so a gap inside a bracket is handed back for the caller to judge.
        value = function(at)
        return 0.0 if math.isnan(value) else value

    ordered = sorted(values)
    roots = []
    for low, high in zip(ordered, ordered[1:], strict=False):
        if values[low] < 0 <= values[high] or values[high] < 0 <= values[low]:
            roots.append(root_between(defined, low, high, within))
    return roots


def _bottom_of_dip(function: Callable[[float], float], sign: float, low: float, high: float, within: float) -> float:
    return least_between(lambda at: sign * function(at), low, high, within)


def broyden(function: Callable[[complex], complex | None], at: complex, enough: float = _NO_RESIDUAL) -> complex | None:
    """A root of two equations in two unknowns, each pair held as a complex number; None if it is not found soon.

    Broyden's method (Press and others, Numerical Recipes, chapter 9): each step solves J δ = −r, and then corrects

        J += (Δr − J δ) δᵀ / |δ|².

    J is measured by finite differences at first, and again only when a step fails to help. `function` gives r, or None
    where it is undefined. A residual under `enough` is zero.
    """
    value = function(at)
    if value is None:
        return None
    # The Jacobian's columns: the change of the residuals with each unknown.
    columns: tuple[complex, complex] | None = None
    for _ in range(_MOST_STEPS):
        if abs(value) < enough:
            return at
        fresh = columns is None
        if columns is None:
            across, up = function(at + _NUDGE), function(at + 1j * _NUDGE)
            if across is None or up is None:
                return None
            columns = (across - value) / _NUDGE, (up - value) / _NUDGE
        determinant = cross(*columns)
        if not determinant:
            return None
        # Cramer's rule for J step = −value.
        step = complex(cross(columns[1], value), cross(value, columns[0])) / determinant
        if abs(step) < _LOST_STEP or (abs(step) < _SMALL_STEP and abs(value) < _SMALL_RESIDUAL):
            return at
        # The unknowns are logarithms and angles, for which one is a long way.
        step /= max(1, abs(step))
        # Only a fresh Jacobian is sure to point downhill, so only its step is worth halving.
        tries = _HALVINGS if fresh else 1
        for _ in range(tries):
            better = function(at + step)
            if better is not None and abs(better) < abs(value):
                # The least change of J that explains the step.
                correction = (better - value - columns[0] * step.real - columns[1] * step.imag) / abs(step) ** 2
                columns = columns[0] + correction * step.real, columns[1] + correction * step.imag
                at, value = at + step, better
                break
            step /= 2
        else:
            if fresh:
                return at if abs(step) < _STALLED_STEP else None
            columns = None
    return None
