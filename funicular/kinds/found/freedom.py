"""Counting the freedom that a form has left, and saying what is wrong when there is some, or no form at all."""

from dataclasses import replace

import numpy as np

from funicular.core.naming import listed
from funicular.core.numerics.plane import Floats
from funicular.core.numerics.roots import bisect_to_edge
from funicular.errors import NoSolutionError
from funicular.kinds.found.form_equations import ForceCondition, FormEquations, plainly_independent
from funicular.kinds.found.nearest_form import Flaw, TrialForm, forms_near, is_sound, levenberg_marquardt

# A singular value below this share of the greatest is a freedom.
_FREE = 1e-9
# A condition that takes less than this share of the greatest residual has no part in a conflict.
_INVOLVED = 1e-3
# A search that all but succeeds with a bar shorter than this share of the size was stopped by that bar.
_VANISHING = 1e-3
# A refusal gives the nearest possible force for at most so many conditions.
_MOST_NAMED = 3
# The nearest possible force is found by so many halvings.
_HALVINGS = 14


def freedoms(jacobian: Floats) -> Floats:
    """The ways in which the unknowns can change together and still meet the equations, one to a column.

    That is the null space (unknowns, freedoms) of the `jacobian` (equations, unknowns), by singular values.
    """
    if plainly_independent(jacobian):
        return np.empty((jacobian.shape[1], 0))
    _, singular_values, right = np.linalg.svd(jacobian)
    return np.asarray(right[int((singular_values > _FREE * singular_values.max(initial=0)).sum()) :].T)


def fixing(equations: FormEquations, null_space: Floats) -> tuple[list[int], list[int]]:
    """Bars whose forces would take up the freedom, and free coordinates for what those leave."""
    count, bars, coordinates = len(equations.free), [], []
    for _ in range(null_space.shape[1]):
        sizes = np.linalg.norm(null_space, axis=1)
        of_forces = sizes[count:].max() > _INVOLVED * sizes.max()
        chosen = count + int(sizes[count:].round(9).argmax()) if of_forces else int(sizes.round(9).argmax())
        if of_forces:
            bars.append(chosen - count)
        else:
            coordinates.append(chosen)
        taken = null_space[chosen] / sizes[chosen]
        null_space = null_space - np.outer(null_space @ taken, taken)
    return bars, coordinates


def too_free(equations: FormEquations, form: TrialForm, null_space: Floats) -> NoSolutionError:
    framework, count = equations.framework, null_space.shape[1]
    bars, coordinates = fixing(equations, null_space)
    remedies = []
    if bars:
        forces = [f'"{framework.bars.names[bar]}" = {form.forces[bar] * equations.force:z.4g}' for bar in bars[:8]]
        remedies.append(f"add forces = {{ {', '.join(forces)}{', …' if len(bars) > 8 else ''} }}")
    if coordinates:
        held = [f"{framework.names[at // 2]} out of {'xy'[at % 2]}" for at in equations.free[coordinates].tolist()]
        remedies.append(f"take {listed(held)}")
    missing = "1 condition is" if count == 1 else f"{count} conditions are"
    advice = f'for instance {" and ".join(remedies)}, or write least = "load_path"'
    return NoSolutionError(f"{missing} missing, so many forms would do; {advice}", "find")


def _held_sideways(equations: FormEquations) -> str:
    """The usual slip: a chord between vertical hangers has one horizontal force, so its bars cannot share one force."""
    if len(equations.conditions) < 2 or (equations.free % 2 == 0).any():
        return ""
    return ". No joint may move sideways; for one force along a curved chord, list its joints in x too"


def flawed(equations: FormEquations, form: TrialForm, flaw: Flaw) -> NoSolutionError:
    bar = flaw.bar
    name = equations.framework.bars.names[bar]
    if flaw.is_short:
        cause = f"in the form that this gives, {name} has no length; hold one of its ends"
        return NoSolutionError(cause + _held_sideways(equations), "find")
    return NoSolutionError(
        f"in the form that this gives, the cable {name} would push (N = {form.forces[bar] * equations.force:.4g}); "
        "make it a bar, or change the conditions",
        "find",
    )


def _nearest_force(equations: FormEquations, condition: ForceCondition) -> float | None:
    """From a form that meets all else, go towards the force that is wanted for as long as there is a form."""
    others = [each for each in equations.conditions if each is not condition]
    form = forms_near(replace(equations, conditions=others))[0]
    if not is_sound(equations, form):
        return None

    def has_form(force: float) -> bool:
        nonlocal form
        tried = levenberg_marquardt(replace(equations, conditions=[*others, condition._replace(force=force)]), form.z)
        if not is_sound(equations, tried):
            return False
        form = tried
        return True

    return bisect_to_edge(has_form, float(form.forces[condition.bar]) * equations.force, condition.force, _HALVINGS)


def _described(equations: FormEquations, condition: ForceCondition) -> str:
    names = equations.framework.bars.names
    if condition.other is None:
        return f"{names[condition.bar]} = {condition.force:.6g}"
    return f"{names[condition.bar]} equal to {names[condition.other]}"


def _unbalanced(equations: FormEquations, form: TrialForm) -> NoSolutionError:
    rows, residuals = equations.rows, np.abs(equations.residuals(form.z, form.forces))
    order = np.argsort(-residuals.round(9), kind="stable")
    joints = rows.joint_of(rows.free[order[residuals[order] > 0.3 * residuals.max()]])
    names = listed([equations.framework.names[joint] for joint in dict.fromkeys(joints.tolist())])
    return NoSolutionError(
        f"no form near the sketch is in balance, whatever the forces: it fails at {names}; "
        "let more joints move, or add a bar",
        "find",
    )


def conflict(equations: FormEquations, closest: TrialForm) -> NoSolutionError:
    """Why no form meets the equations. `closest` has the least residual."""
    lengths = equations.lengths(closest.z)
    if lengths.min() < _VANISHING and closest.residual < _VANISHING:
        return flawed(equations, closest, Flaw(int(lengths.argmin()), is_short=True))
    bare = replace(equations, conditions=[])
    without = forms_near(bare)[0] if equations.conditions else closest
    if not without.is_met:
        return _unbalanced(bare, without)
    residuals = np.abs(equations.residuals(closest.z, closest.forces))[len(equations.rows.free) :]
    involved = [
        each for each, own in zip(equations.conditions, residuals, strict=True) if own >= _INVOLVED * residuals.max()
    ]
    named = listed([_described(equations, each) for each in involved])
    cause = f"no form meets the condition {named}" if len(involved) == 1 else f"these conditions conflict: {named}"
    for condition in [each for each in involved if each.other is None][:_MOST_NAMED]:
        if (force := _nearest_force(equations, condition)) is not None:
            name = equations.framework.bars.names[condition.bar]
            cause += f"; the nearest force that {name} can have is about {force:z.3g}"
    if len(involved) == 1:
        return NoSolutionError(cause, involved[0].key)
    return NoSolutionError(cause + _held_sideways(equations), "find")
