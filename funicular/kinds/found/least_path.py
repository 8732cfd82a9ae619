"""Spending a form's freedom on the least load path, Σ|N|·length.

That has a kink wherever a bar loses its force, and its least often lies on one. Each force is therefore split into a
tension and a compression, neither negative, which is smooth, and sequential quadratic programming finds which bars are
idle. With those held idle, Newton's method along the remaining freedom then gives the full precision.
"""

from dataclasses import replace

import numpy as np

from funicular.core.numerics.plane import Floats, Indices
from funicular.errors import NoSolutionError
from funicular.kinds.found.form_equations import Condition, FormEquations
from funicular.kinds.found.freedom import freedoms
from funicular.kinds.found.nearest_form import Form, form_of, levenberg_marquardt

# In sizes of the sketch: a joint that goes so far would go on for ever; and a bar this short is on its way to nothing.
_FURTHEST, _VANISHING = 10.0, 1e-3
# A force below this share of the greatest is on its kink.
_IDLE = 1e-6
# The step for a difference of gradients; and a curvature below the second share of the greatest is a level valley.
_NUDGE, _LEVEL = 1e-6, 1e-7
# The least is reached when no freedom lowers the load path faster than this share of it.
_STATIONARY = 1e-7
_ROUNDS, _NEWTON_STEPS = 3, 12


def load_path(equations: FormEquations, form: Form) -> float:
    return float(np.abs(form.forces) @ equations.lengths(form.z))


def _independent(jacobian: Floats) -> Indices:
    from scipy.linalg import qr

    rank = jacobian.shape[1] - freedoms(jacobian).shape[1]
    return np.sort(qr(jacobian.T, mode="r", pivoting=True)[1][:rank])


def _roughly(equations: FormEquations, start: Form) -> tuple[Floats, Floats]:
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


def _restored(equations: FormEquations, unknowns: Floats) -> Form:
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


def _polished(equations: FormEquations, z: Floats, forces: Floats) -> tuple[Form, bool]:
    """The form, and whether it is a least."""
    idle = np.abs(forces) < _IDLE * np.abs(forces).max()
    held = replace(
        equations, conditions=[*equations.conditions, *(Condition("", bar) for bar in np.flatnonzero(idle).tolist())]
    )
    signs, count = np.where(idle, 0, np.sign(forces)), len(z)

    def gradient(unknowns: Floats, multipliers: Floats | None = None) -> Floats:
        z, forces = unknowns[:count], unknowns[count:]
        own = np.append((signs * forces) @ held.length_rates(z), signs * held.lengths(z))
        return own if multipliers is None else own - multipliers @ held.jacobian(z, forces)

    form, slope = _restored(held, np.append(z, forces)), np.inf
    for _ in range(_NEWTON_STEPS):
        unknowns, jacobian = np.append(form.z, form.forces), held.jacobian(form.z, form.forces)
        ways = freedoms(jacobian)
        slopes = ways.T @ gradient(unknowns)
        before, slope = slope, float(np.abs(slopes).max(initial=0)) / (load_path(held, form) or 1.0)
        if slope < 100 * np.finfo(float).eps or (slope < _STATIONARY and slope > before / 2):
            break
        multipliers = np.linalg.lstsq(jacobian.T, gradient(unknowns), rcond=1e-10)[0]
        changes = [
            gradient(unknowns + _NUDGE * way, multipliers) - gradient(unknowns - _NUDGE * way, multipliers)
            for way in ways.T
        ]
        step = np.linalg.lstsq(np.array(changes) @ ways / (2 * _NUDGE), -slopes, rcond=_LEVEL)[0]
        form = _restored(
            held, unknowns + ways @ step * min(0.05 / (np.abs(ways @ step)[:count].max(initial=0) or 1), 1)
        )
    return form, form.is_met and slope < _STATIONARY and bool((signs * form.forces >= 0).all())


def least_from(equations: FormEquations, start: Form) -> Form:
    """The least that lies downhill from a form."""
    framework = equations.framework
    for _ in range(_ROUNDS):
        z, forces = _roughly(equations, start)
        lengths, strayed = equations.lengths(z), np.abs(z - equations.sketch)
        if lengths.min() < _VANISHING:
            name = framework.bars.names[int(lengths.argmin())]
            raise NoSolutionError(f"the load path falls until {name} has no length; hold one of its ends", "find.least")
        if strayed.max(initial=0) > 0.99 * _FURTHEST:
            name = framework.names[equations.free[strayed.argmax()] // 2]
            raise NoSolutionError(f"the load path falls the further {name} goes; hold that joint", "find.least")
        form, is_least = _polished(equations, z, forces)
        if is_least:
            return form
        start = levenberg_marquardt(equations, z)
    raise NoSolutionError("the least load path could not be settled; sketch nearer, or hold more joints", "find.least")
