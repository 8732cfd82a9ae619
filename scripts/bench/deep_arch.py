"""DaDeppo and Schmidt's arch of 215 degrees: pinned, fixed and loaded at the crown. Its radius and EI are 1."""

from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline
from scipy.optimize import fsolve, minimize_scalar

import funicular as fn

HALF_ANGLE = np.radians(215 / 2)
# The pin is turned by so much at a time, in radians.
_STEP = 0.1


def limit_load() -> float | None:
    circle = fn.Circle(span=2 * np.sin(HALF_ANGLE), rise=1 - np.cos(HALF_ANGLE))
    loads = [fn.PointLoad(at="crown", down=1)]
    section = fn.Section(E=1, I=1)
    arch = fn.Arch(circle, supports=["pin", "fixed"], section=section, stability=fn.Stability(), loads=loads)
    return fn.solve(arch).limit_factor


def _misfit(unknowns: Any, turned: float) -> list[float]:
    """Shoots the elastica from the pin, and says by how much it misses the fixed end."""
    fx, fy, load = unknowns

    def rates(_: float, state: Any, fy: float) -> list[float]:
        cosine, sine = np.cos(state[2]), np.sin(state[2])
        return [cosine, sine, state[3] - 1, fy * cosine - fx * sine]

    def half(start: Any, fy: float) -> Any:
        return solve_ivp(rates, (0, HALF_ANGLE), start, "DOP853", args=(fy,), rtol=1e-11, atol=1e-11).y[:, -1]

    x, y, slope, _ = half(half([0, 0, HALF_ANGLE + turned, 0], fy), fy - load)
    return [x - 2 * np.sin(HALF_ANGLE), y, slope + HALF_ANGLE]


def limit_by_shooting() -> float:
    """Turns the pin step by step until the load falls, and then finds the peak between the last steps."""
    path = [np.zeros(3), fsolve(_misfit, np.zeros(3), (_STEP,))]
    while path[-1][2] > path[-2][2]:
        path.append(fsolve(_misfit, 2 * path[-1] - path[-2], (len(path) * _STEP,)))
    turns = _STEP * np.arange(len(path))
    guess = CubicSpline(turns, path)
    peak = minimize_scalar(
        lambda turned: -fsolve(_misfit, guess(turned), (turned,))[2], bounds=(turns[-3], turns[-1]), method="bounded"
    )
    return float(-peak.fun)
