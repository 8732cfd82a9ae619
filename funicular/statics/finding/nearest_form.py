"""Moving a sketch to the nearest form that meets its equations.

Two methods fail on different problems, so both are tried. One eliminates the forces by least squares (variable
projection) and takes Levenberg and Marquardt's damped steps in the coordinates; it is sure-footed, but can settle in a
hollow that is no form. The other takes Newton's whole steps in coordinates and force densities, in which balance is
bilinear; it leaps such hollows, and lets a hanger pass its own anchor and become a post.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from funicular.numerics.plane import Floats
from funicular.statics.finding.form_equations import FormEquations

# A miss below the first share of the forces is rounding. If no step helps, one below the second is too.
_ROUNDING, _MET = 2e-15, 1e-12
# Keeps the normal equations regular where bars are redundant. Refinement takes its effect away.
_RIDGE = 1e-12
# In sizes of the sketch: the longest step, and how far a joint may stray before the search is given up.
_LONGEST_STEP, FURTHEST = 0.25, 20.0
_MOST_STEPS, _STALLED = 50, 1e-3
# A bar shorter than the first share of the size has no length. A cable that pushes by less than the second is idle.
SHORTEST, _NO_FORCE = 1e-5, 1e-9
# A form in which no bar differs from its sketch by this share of its length is taken for the nearest.
_PLAINLY_NEAREST = 0.6
# Otherwise the nearest of so many is taken: as many as the sketch and its two slight bellies give.
_ENOUGH, _LOTS = 6, 4
# Newton's method hands over at this miss. It starts from forces that weigh the conditions so much more than balance,
# and that pass over what a sketch resists by less than the last share.
_MOST_LEAPS, _LONGEST_LEAP, _NEAR_ENOUGH = 25, 1.0, 1e-7
_CONDITIONS_FIRST, _FIRST_CUT = 30.0, 1e-5
# It carries on all the same while each step leaves less than this share of the miss, for its steps are the cheaper.
_CLOSING = 1e-3


class Form(NamedTuple):
    """`miss` is the greatest imbalance, as a share of the forces."""

    z: Floats
    forces: Floats
    miss: float

    @property
    def is_met(self) -> bool:
        return self.miss < _MET


class _Fit:
    """The forces that do best at some coordinates."""

    def __init__(self, equations: FormEquations, z: Floats) -> None:
        self.z, (self._matrix, wanted) = z, equations.linear(z)
        normal = self._matrix.T @ self._matrix
        self._inverse = np.linalg.inv(normal + _RIDGE * np.eye(len(normal)))
        self.forces = self._best(wanted)
        self.misses = self._matrix @ self.forces - wanted
        self.cost = float(self.misses @ self.misses)

    def _best(self, wanted: Floats) -> Floats:
        forces = np.zeros((self._matrix.shape[1], *wanted.shape[1:]))
        for _ in range(3):
            forces += self._inverse @ (self._matrix.T @ (wanted - self._matrix @ forces))
        return forces

    def unanswered(self, changes: Floats) -> Floats:
        """What the forces cannot make good of some changes to the equations."""
        return changes - self._matrix @ self._best(changes)

    @property
    def form(self) -> Form:
        return Form(self.z, self.forces, float(np.abs(self.misses).max(initial=0) / max(np.abs(self.forces).max(), 1)))


def settled(equations: FormEquations, start: Floats) -> Form:
    """As near to meeting the equations as can be got from a start."""
    fit, damping, sketch = _Fit(equations, start), 1e-4, equations.sketch
    for _ in range(_MOST_STEPS):
        if fit.form.miss < _ROUNDING or not len(start):
            break
        rates = fit.unanswered(equations.rates(fit.z, fit.forces))
        left, strengths, right = np.linalg.svd(rates, full_matrices=False)
        along, better = left.T @ fit.misses, None
        while better is None and damping < 1e8:
            # The damping shrinks with the miss, so that the last steps are Newton's.
            held = damping * fit.cost + (_RIDGE * strengths.max(initial=1)) ** 2
            step = -right.T @ (strengths * along / (strengths**2 + held))
            step *= min(_LONGEST_STEP * max(np.abs(fit.z - sketch).max(), 1) / (np.abs(step).max() or 1), 1)
            tried = _Fit(equations, fit.z + step)
            if tried.cost < fit.cost and np.abs(tried.z - sketch).max() < FURTHEST:
                better, damping = tried, max(damping / 10, 1e-6)
            elif fit.form.is_met:
                break
            else:
                damping = max(damping * 20, 0.1)
        if better is None:
            break
        fit, gain = better, 1 - better.cost / fit.cost
        if gain < _STALLED:
            break
    return fit.form


def _first_forces(equations: FormEquations, z: Floats) -> Floats:
    """Those that meet the conditions and otherwise do best; but every cable pulls."""
    matrix, wanted = equations.linear(z)
    weights = np.where(np.arange(len(wanted)) < len(equations.rows.free), 1, _CONDITIONS_FIRST)
    forces = np.linalg.lstsq(matrix * weights[:, None], wanted * weights, rcond=_FIRST_CUT)[0]
    cables = slice(equations.framework.first_cable, None)
    forces[cables] = np.maximum(np.abs(forces[cables]), np.abs(forces).mean())
    return forces


def leapt(equations: FormEquations, start: Floats) -> Form:
    """Newton's method in the force densities q = N/length. Its best step is then `settled`."""
    z, forces, count, best = start, _first_forces(equations, start), len(start), (np.inf, start)
    for _ in range(_MOST_LEAPS):
        matrix, wanted = equations.linear(z)
        misses = matrix @ forces - wanted
        miss = float(np.abs(misses).max(initial=0) / max(np.abs(forces).max(), 1))
        is_closing = _ROUNDING < miss < _CLOSING * best[0]
        best = min(best, (miss, z), key=lambda pair: pair[0])
        if miss < _NEAR_ENOUGH and not is_closing:
            break
        jacobian = np.hstack([equations.rates(z, forces), matrix])
        normal = jacobian.T @ jacobian
        step = -np.linalg.solve(normal + _RIDGE * normal.diagonal().max() * np.eye(len(normal)), jacobian.T @ misses)
        step *= min(_LONGEST_LEAP / (np.abs(step[:count]).max(initial=0) or 1), 1)
        lengths = np.maximum(equations.lengths(z), SHORTEST**2)
        densities = (forces + step[count:] - forces * (equations.length_rates(z) @ step[:count]) / lengths) / lengths
        z = z + step[:count]
        forces = densities * equations.lengths(z)
        if np.abs(z - equations.sketch).max(initial=0) > FURTHEST or np.abs(forces).max() > 1 / _RIDGE:
            break
    return settled(equations, best[1])


def flaw_of(equations: FormEquations, form: Form) -> tuple[str, int] | None:
    """ "short" or "pushing", and the worst such bar."""
    lengths, first = equations.lengths(form.z), equations.framework.first_cable
    if lengths.min() < SHORTEST:
        return "short", int(lengths.argmin())
    if form.forces[first:].min(initial=0) < -_NO_FORCE * max(float(np.abs(form.forces).max()), 1):
        return "pushing", first + int(form.forces[first:].argmin())
    return None


def starts(equations: FormEquations) -> Iterator[Floats]:
    """The sketch; then the sketch bellied out both ways, which a flat one needs; then shaken by lot."""
    sketch, points = equations.sketch, equations.framework.points
    yield sketch
    if not len(sketch):
        return
    # A coordinate bellies out most half-way along the other one.
    across = np.where(equations.free % 2, points.real[:, None], points.imag[:, None])
    own = across[equations.free // 2, np.arange(len(sketch))]
    share = (own - across.min(axis=0)) / np.maximum(np.ptp(across, axis=0), SHORTEST * equations.framework.size)
    belly = 0.1 + 4 * share * (1 - share)
    if (equations.free % 2).any():
        belly = np.where(equations.free % 2, belly, 0)
    for depth in (0.04, -0.04, 0.2, -0.2):
        yield sketch + depth * belly
    lots = np.random.default_rng(0)
    for _ in range(_LOTS):
        yield sketch + lots.normal(0, 0.04, len(sketch))


def is_plainly_nearest(equations: FormEquations, form: Form) -> bool:
    sketched = equations.spans(equations.sketch)
    return bool((np.abs(equations.spans(form.z) - sketched) < _PLAINLY_NEAREST * np.abs(sketched)).all())


def distance_of(equations: FormEquations, form: Form) -> float:
    """From the sketch. Of two forms that are as near but for rounding, the higher is the nearer."""
    return float(np.linalg.norm(form.z - equations.sketch) - _NO_FORCE * form.z.sum())


def forms_near(equations: FormEquations) -> list[Form]:
    """All that were reached: the sound ones first, nearest the sketch first, and last those that miss most."""
    forms, sound = [], []
    for start, method in product(starts(equations), (leapt, settled)):
        forms.append(form := method(equations, start))
        if form.is_met and not flaw_of(equations, form):
            sound.append(form)
            if is_plainly_nearest(equations, form) or len(sound) == _ENOUGH:
                break

    def rank(form: Form) -> tuple[float, bool, float]:
        return 0 if form.is_met else form.miss, flaw_of(equations, form) is not None, distance_of(equations, form)

    return sorted(forms, key=rank)
