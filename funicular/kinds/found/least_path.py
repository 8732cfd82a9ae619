"""Spending a form's freedom on the least load path, Σ|N|·length.

That has a kink wherever a bar loses its force, and its least often lies on one. Each force is therefore split into a
tension and a compression, neither negative, which is smooth, and sequential quadratic programming finds which bars are
idle. With those held idle, Newton's method along the remaining freedom then gives the full precision.
See Nocedal and Wright, Numerical Optimization, for both.
"""

from dataclasses import replace

import numpy as np

from funicular.core.numerics.plane import Floats, Indices
from funicular.errors import NoSolutionError
from funicular.kinds.found.form_equations import ForceCondition, FormEquations
from funicular.kinds.found.freedom import freedoms
from funicular.kinds.found.nearest_form import TrialForm, form_of, levenberg_marquardt

# A joint that goes so many sizes of the sketch would go on for ever.
_FURTHEST = 10.0
# A bar shorter than this share of the sketch's size is on its way to nothing.
_VANISHING = 1e-3
# A force below this share of the greatest is on its kink.
_IDLE = 1e-6
# The step for a finite difference of gradients.
_NUDGE = 1e-6
# A curvature below this share of the greatest is a level valley.
_LEVEL = 1e-7
# The least is reached when no freedom lowers the load path faster than this share of it.
_STATIONARY = 1e-7
# Quadratic programming and Newton's method take turns at most so many times.
_ROUNDS = 3
# Newton's method takes at most so many steps.
_NEWTON_STEPS = 12


def load_path(equations: FormEquations, form: TrialForm) -> float:
    return float(np.abs(form.forces) @ equations.lengths(form.z))


def _independent(jacobian: Floats) -> Indices:
    from scipy.linalg import qr

    rank = jacobian.shape[1] - freedoms(jacobian).shape[1]
    return np.sort(qr(jacobian.T, mode="r", pivoting=True)[1][:rank])


def _by_quadratic_programming(equations: FormEquations, start: TrialForm) -> tuple[Floats, Floats]:
    """The z (coordinates,) and N = T − C (bars,) that make Σ (T + C)·length least, with M·N = b and T, C ≥ 0."""
    from scipy.optimize import minimize

    count, bars, sketch = len(start.z), len(start.forces), equations.sketch
    rows, scale = _independent(equations.jacobian(start.z, start.forces)), load_path(equations, start) or 1.0

    def parts(unknowns: Floats) -> tuple[Floats, Floats, Floats]:
        pulls, pushes = unknowns[count : count + bars], unknowns[count + bars :]
        return unknowns[:count], pulls - pushes, pulls + pushes

    def path(unknowns: Floats) -> tuple[float, Floats]:
        z, _, sizes = parts(unknowns)
        lengths = equations.lengths(z)
        return float(sizes @ lengths) / scale, np.concatenate(
            [sizes @ equations.length_rates(z), lengths, lengths]
        ) / scale

    def jacobian(unknowns: Floats) -> Floats:
        whole = equations.jacobian(*parts(unknowns)[:2])[rows]
        return np.hstack([whole, -whole[:, count:]])

    first_cable = equations.framework.first_cable
    bounds = [(at - _FURTHEST, at + _FURTHEST) for at in sketch] + [(0, None)] * (bars + first_cable)
    bounds += [(0, 0)] * (bars - first_cable)
    balance = {"type": "eq", "fun": lambda unknowns: equations.residuals(*parts(unknowns)[:2])[rows], "jac": jacobian}
    pushes = np.where(np.arange(bars) < first_cable, np.maximum(-start.forces, 0), 0)
    unknowns = np.concatenate(
        [np.clip(start.z, sketch - _FURTHEST, sketch + _FURTHEST), np.maximum(start.forces, 0), pushes]
    )
    options = {"maxiter": 400, "ftol": 1e-12}
    found = minimize(path, unknowns, jac=True, method="SLSQP", bounds=bounds, constraints=[balance], options=options)
    return parts(found.x)[:2]


def _rebalanced(equations: FormEquations, unknowns: Floats) -> TrialForm:
    """Back into balance by the shortest way, keeping any self-stress."""
    count = len(equations.free)
    for _ in range(8):
        z, forces = unknowns[:count], unknowns[count:]
        residuals = equations.residuals(z, forces)
        form = form_of(z, forces, residuals)
        if form.residual < 100 * np.finfo(float).eps:
            break
        unknowns = unknowns - np.linalg.lstsq(equations.jacobian(z, forces), residuals, rcond=1e-10)[0]
    return form


def _by_newton(equations: FormEquations, z: Floats, forces: Floats) -> tuple[TrialForm, bool]:
    """The form, and whether it is a least.

    With Z the null space of the equations, g the gradient of the load path and W the Hessian of its Lagrangian, each
    step is Z·p, where Zᵀ·W·Z·p = −Zᵀ·g.
    """
    idle = np.abs(forces) < _IDLE * np.abs(forces).max()
    held = replace(
        equations,
        conditions=[*equations.conditions, *(ForceCondition("", bar) for bar in np.flatnonzero(idle).tolist())],
    )
    signs, count = np.where(idle, 0, np.sign(forces)), len(z)

    def gradient(unknowns: Floats, multipliers: Floats | None = None) -> Floats:
        z, forces = unknowns[:count], unknowns[count:]
        own = np.append((signs * forces) @ held.length_rates(z), signs * held.lengths(z))
        return own if multipliers is None else own - multipliers @ held.jacobian(z, forces)

    form, slope = _rebalanced(held, np.append(z, forces)), np.inf
    for _ in range(_NEWTON_STEPS):
        unknowns, jacobian = np.append(form.z, form.forces), held.jacobian(form.z, form.forces)
        null_space = freedoms(jacobian)
        slopes = null_space.T @ gradient(unknowns)
        before, slope = slope, float(np.abs(slopes).max(initial=0)) / (load_path(held, form) or 1.0)
        if slope < 100 * np.finfo(float).eps or (slope < _STATIONARY and slope > before / 2):
            break
        multipliers = np.linalg.lstsq(jacobian.T, gradient(unknowns), rcond=1e-10)[0]
        changes = [
            gradient(unknowns + _NUDGE * mode, multipliers) - gradient(unknowns - _NUDGE * mode, multipliers)
            for mode in null_space.T
        ]
        step = np.linalg.lstsq(np.array(changes) @ null_space / (2 * _NUDGE), -slopes, rcond=_LEVEL)[0]
        form = _rebalanced(
            held, unknowns + null_space @ step * min(0.05 / (np.abs(null_space @ step)[:count].max(initial=0) or 1), 1)
        )
    return form, form.is_met and slope < _STATIONARY and bool((signs * form.forces >= 0).all())


def least_from(equations: FormEquations, start: TrialForm) -> TrialForm:
    """The least that lies downhill from a form."""
    framework = equations.framework
    for _ in range(_ROUNDS):
        z, forces = _by_quadratic_programming(equations, start)
        lengths, strayed = equations.lengths(z), np.abs(z - equations.sketch)
        if lengths.min() < _VANISHING:
            name = framework.bars.names[int(lengths.argmin())]
            raise NoSolutionError(f"the load path falls until {name} has no length; hold one of its ends", "find.least")
        if strayed.max(initial=0) > 0.99 * _FURTHEST:
            name = framework.names[equations.free[strayed.argmax()] // 2]
            raise NoSolutionError(f"the load path falls the further {name} goes; hold that joint", "find.least")
        form, is_least = _by_newton(equations, z, forces)
        if is_least:
            return form
        start = levenberg_marquardt(equations, z)
    raise NoSolutionError("the least load path could not be settled; sketch nearer, or hold more joints", "find.least")
