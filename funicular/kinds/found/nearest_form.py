"""Moving a sketch to the nearest form that meets its equations, r(z, N) = M(z)·N − b(z) = 0.

Two methods fail on different problems, so both are tried. Levenberg-Marquardt is sure-footed, but can settle in a
hollow of |r|² that is no form. Gauss-Newton takes whole steps, which leap such hollows, and let a hanger pass its own
anchor and become a post. See Nocedal and Wright, Numerical Optimization, chapter 10, for both.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.damped_squares import damped_least_squares
from funicular.core.numerics.plane import Floats
from funicular.core.tolerances import EQUAL, NO_FORCE
from funicular.kinds.found.force_density import funiculars
from funicular.kinds.found.form_equations import FormEquations

# A residual below this share of the forces is rounding.
_NO_RESIDUAL = 2e-15
# A form whose residual is below this share of the forces meets its equations.
_MET = 1e-12
# The least damping, which keeps a step finite where bars are redundant or the form is free.
_RIDGE = 1e-14
# A joint that strays so many sizes of the sketch has left it for good.
FURTHEST = 20.0
# A bar shorter than this share of the size has no length.
SHORTEST = 1e-5
# A form in which no bar differs from its sketch by this share of its length is taken for the nearest.
_PLAINLY_NEAREST = 0.6
# If no form is plainly the nearest, the search goes on until it has so many sound ones.
_ENOUGH = 6
# A start that is changed slightly moves by this share of the sketch's size.
_SLIGHT = 0.04
# A start that is bellied out deeply moves by this share of the sketch's size.
_DEEP = 0.2
# So many starts are the sketch, moved at random.
_RANDOM_STARTS = 4

# Levenberg-Marquardt takes at most so many steps.
_MOST_DAMPED_STEPS = 50
# The longest step of Levenberg-Marquardt, in sizes of the sketch.
_LONGEST_DAMPED_STEP = 0.25
# Levenberg-Marquardt has stalled when a step lowers |r|² by less than this share.
_STALLED = 1e-3
# Levenberg-Marquardt is only creeping when so many steps together have not halved |r|².
_CREEPING = 8

# Gauss-Newton takes at most so many steps.
_MOST_WHOLE_STEPS = 25
# The longest step of Gauss-Newton, in sizes of the sketch.
_LONGEST_WHOLE_STEP = 1.0
# Gauss-Newton hands over to Levenberg-Marquardt at a residual of this share of the forces.
_NEAR_ENOUGH = 1e-7
# Gauss-Newton, whose steps are the cheaper, carries on while each leaves less than this share of the residual.
_CLOSING = 1e-3
# Gauss-Newton has diverged when a force is so many times the loads.
_DIVERGED = 1e12
# Gauss-Newton's first forces weigh the conditions so many times more than balance.
_CONDITIONS_FIRST = 30.0
# Gauss-Newton's first forces pass over a load that the sketch resists by less than this share.
_FIRST_CUT = 1e-4


class TrialForm(NamedTuple):
    """`z` is (coordinates,) and `forces` (bars,). `residual` is the greatest, as a share of the forces."""

    z: Floats
    forces: Floats
    residual: float

    @property
    def is_met(self) -> bool:
        return self.residual < _MET


def form_of(z: Floats, forces: Floats, residuals: Floats) -> TrialForm:
    return TrialForm(z, forces, float(np.abs(residuals).max(initial=0) / max(np.abs(forces).max(), 1)))


class _BestForces:
    """The forces that do best at some coordinates: N(z), which makes the `cost` |M·N − b|² least."""

    def __init__(self, equations: FormEquations, z: Floats) -> None:
        self.z, (self.matrix, wanted) = z, equations.linear(z)
        self.forces = damped_least_squares(self.matrix, wanted, _RIDGE)
        self.residuals = self.matrix.times(self.forces) - wanted
        if np.abs(self.residuals).max(initial=0) < _NEAR_ENOUGH:
            # One step of refinement takes the ridge's effect away.
            self.forces = self.forces - damped_least_squares(self.matrix, self.residuals, _RIDGE)
            self.residuals = self.matrix.times(self.forces) - wanted
        self.cost = float(self.residuals @ self.residuals)
        self.form = form_of(z, self.forces, self.residuals)


def levenberg_marquardt(equations: FormEquations, start: Floats) -> TrialForm:
    """As near to meeting the equations as can be got downhill from the coordinates `start`.

    The forces are eliminated, as N(z) (variable projection). With R = ∂r/∂z, each step δz makes

        |r + R·δz + M·δN|² + λ·|r|²·|δz|²

    least. λ rises until the step helps. The damping shrinks with the residual, so the last steps are Newton's.
    """
    fit, damping, sketch = _BestForces(equations, start), 1e-4, equations.sketch
    costs = [fit.cost]
    for _ in range(_MOST_DAMPED_STEPS):
        if fit.form.residual < _NO_RESIDUAL or not len(start):
            break
        jacobian, better = equations.rates(fit.z, fit.forces).beside(fit.matrix), None
        is_coordinate = np.arange(jacobian.shape[1]) < len(start)
        while better is None and damping < 1e8:
            held = _RIDGE + damping * fit.cost * is_coordinate
            step = damped_least_squares(jacobian, -fit.residuals, held)[is_coordinate]
            longest = _LONGEST_DAMPED_STEP * max(np.abs(fit.z - sketch).max(), 1)
            tried = _BestForces(equations, fit.z + step * min(longest / (np.abs(step).max() or 1), 1))
            if tried.cost < fit.cost and np.abs(tried.z - sketch).max() < FURTHEST:
                better, damping = tried, max(damping / 10, 1e-6)
            elif fit.form.is_met:
                break
            else:
                damping = max(damping * 20, 0.1)
        if better is None:
            break
        fit, gain = better, 1 - better.cost / fit.cost
        costs.append(fit.cost)
        if gain < _STALLED or (len(costs) > _CREEPING and fit.cost > costs[-1 - _CREEPING] / 2):
            break
    return fit.form


def _first_forces(equations: FormEquations, z: Floats) -> Floats:
    """Those that meet the conditions and otherwise do best; but every cable pulls."""
    matrix, wanted = equations.linear(z)
    weights = np.where(np.arange(len(wanted)) < len(equations.rows.free), 1, _CONDITIONS_FIRST)
    forces = damped_least_squares(matrix.weighted(weights), wanted * weights, _FIRST_CUT**2)
    cables = slice(equations.framework.first_cable, None)
    forces[cables] = np.maximum(np.abs(forces[cables]), np.abs(forces).mean())
    return forces


def gauss_newton(equations: FormEquations, start: Floats) -> TrialForm:
    """From the coordinates `start`, by whole steps: each (δz, δN) is the least that makes |r + R·δz + M·δN|² least.

    The step is taken in z and in the force densities q = N/length, in which balance is bilinear. So for a bar whose
    length l changes by δl to first order, q becomes (N + δN − N·δl/l)/l. Levenberg-Marquardt polishes the best step.
    """
    z, forces, count = start, _first_forces(equations, start), len(start)
    best = TrialForm(z, forces, np.inf)
    for _ in range(_MOST_WHOLE_STEPS):
        matrix, wanted = equations.linear(z)
        residuals = matrix.times(forces) - wanted
        form = form_of(z, forces, residuals)
        is_closing = _NO_RESIDUAL < form.residual < _CLOSING * best.residual
        best = min(best, form, key=lambda each: each.residual)
        if form.residual < _NEAR_ENOUGH and not is_closing:
            break
        step = damped_least_squares(equations.rates(z, forces).beside(matrix), -residuals, _RIDGE)
        step *= min(_LONGEST_WHOLE_STEP / (np.abs(step[:count]).max(initial=0) or 1), 1)
        lengths = np.maximum(equations.lengths(z), SHORTEST**2)
        stretches = equations.length_rates(z) @ step[:count]
        densities = (forces + step[count:] - forces * stretches / lengths) / lengths
        z = z + step[:count]
        forces = densities * equations.lengths(z)
        if np.abs(z - equations.sketch).max(initial=0) > FURTHEST or np.abs(forces).max() > _DIVERGED:
            break
    return levenberg_marquardt(equations, best.z)


class Flaw(NamedTuple):
    """A bar that has no length, or else a cable that pushes."""

    bar: int
    is_short: bool


def flaw_of(equations: FormEquations, form: TrialForm) -> Flaw | None:
    """The worst, if there is one."""
    lengths, first = equations.lengths(form.z), equations.framework.first_cable
    if lengths.min() < SHORTEST:
        return Flaw(int(lengths.argmin()), is_short=True)
    if form.forces[first:].min(initial=0) < -NO_FORCE * max(float(np.abs(form.forces).max()), 1):
        return Flaw(first + int(form.forces[first:].argmin()), is_short=False)
    return None


def _belly(equations: FormEquations) -> Floats:
    """A move of the free coordinates, each of which goes furthest half-way along the other axis."""
    points = equations.framework.points
    across = np.where(equations.free % 2, points.real[:, None], points.imag[:, None])
    own = across[equations.free // 2, np.arange(len(equations.free))]
    share = (own - across.min(axis=0)) / np.maximum(np.ptp(across, axis=0), SHORTEST * equations.framework.size)
    belly = 0.1 + 4 * share * (1 - share)
    return np.where(equations.free % 2, belly, 0) if (equations.free % 2).any() else belly


def _first_starts(equations: FormEquations) -> Iterator[Floats]:
    """The sketch; its funiculars, which a long flat one needs; and the sketch slightly bellied out both ways."""
    sketch = equations.sketch
    yield sketch
    if not len(sketch):
        return
    yield from (z for z in funiculars(equations) if np.abs(z - sketch).max() < FURTHEST)
    yield sketch + _SLIGHT * _belly(equations)
    yield sketch - _SLIGHT * _belly(equations)


def _further_starts(equations: FormEquations) -> Iterator[Floats]:
    """The sketch deeply bellied out both ways, and then moved at random."""
    sketch, generator = equations.sketch, np.random.default_rng(0)
    if not len(sketch):
        return
    yield sketch + _DEEP * _belly(equations)
    yield sketch - _DEEP * _belly(equations)
    for _ in range(_RANDOM_STARTS):
        yield sketch + generator.normal(0, _SLIGHT, len(sketch))


def is_plainly_nearest(equations: FormEquations, form: TrialForm) -> bool:
    sketched = equations.spans(equations.sketch)
    return bool((np.abs(equations.spans(form.z) - sketched) < _PLAINLY_NEAREST * np.abs(sketched)).all())


def distance_of(equations: FormEquations, form: TrialForm) -> float:
    """From the sketch. Of two forms that are as near but for rounding, the higher is the nearer."""
    return float(np.linalg.norm(form.z - equations.sketch) - EQUAL * form.z.sum())


def is_sound(equations: FormEquations, form: TrialForm) -> bool:
    return form.is_met and flaw_of(equations, form) is None


def _reached(equations: FormEquations) -> Iterator[TrialForm]:
    """The end of each search, until one is plainly the nearest, or the first starts are done and enough are sound."""
    sound = 0
    for starts, is_optional in ((_first_starts(equations), False), (_further_starts(equations), True)):
        for start in starts:
            for method in (gauss_newton, levenberg_marquardt):
                if is_optional and sound >= _ENOUGH:
                    return
                yield (form := method(equations, start))
                if is_sound(equations, form):
                    sound += 1
                    if is_plainly_nearest(equations, form):
                        return


def forms_near(equations: FormEquations) -> list[TrialForm]:
    """All that were reached: the sound ones first, nearest the sketch first, and last those of greatest residual."""

    def rank(form: TrialForm) -> tuple[float, bool, float]:
        return 0 if form.is_met else form.residual, flaw_of(equations, form) is not None, distance_of(equations, form)

    return sorted(_reached(equations), key=rank)
