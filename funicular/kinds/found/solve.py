"""A structure whose form is found: from its sketch to the equations, and from their answer to a structure again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from funicular.core.geometry.framework import Framework
from funicular.core.geometry.joint_finder import JointFinder
from funicular.core.geometry.targets import Targets
from funicular.core.model import limits
from funicular.core.model.loads import Load, targets_of
from funicular.core.model.places import PLACE_KEYS, locations_of
from funicular.core.model.split_loads import concentrated_of, split_loads
from funicular.core.numerics.plane import Floats, Indices, Vectors
from funicular.core.numerics.rounding import tidy
from funicular.errors import FunicularError, InputError, NoSolutionError
from funicular.kinds.found.form_equations import BarLoads, ForceCondition, FormEquations
from funicular.kinds.found.freedom import conflict, fixing, flawed, freedoms, too_free
from funicular.kinds.found.nearest_form import (
    SHORTEST,
    TrialForm,
    distance_of,
    flaw_of,
    forms_near,
    is_plainly_nearest,
    levenberg_marquardt,
)
from funicular.kinds.structure.assembly import assemble
from funicular.kinds.structure.find_model import Find
from funicular.kinds.structure.model import Bar, Structure
from funicular.kinds.structure.placing import place_loads
from funicular.kinds.structure.solve import solve_structure
from funicular.statics.elastic.framework.diagnosis import MechanismError
from funicular.statics.elastic.framework.rows import Rows
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.solution import StructureSolution

# Loads that differ by less than this share of the forces are the same.
_SAME_LOADS = 1e-13
# The found forces and those of a fresh solve must agree to this share of the greatest.
_SAME_FORCES = 1e-8
# Loads that change with the form are placed afresh at most so many times.
_MOST_ROUNDS = 60
# The least load path is sought from at most so many forms.
_MOST_STARTS = 4
# A form is another start for the least load path if it differs by more than this share of the size.
_OTHER_START = 0.02


@dataclass(frozen=True, eq=False, kw_only=True)
class FoundStructure(StructureSolution):
    """`shape` is the found structure, and `as_found` its state under the loads that it was found for.

    `spent` are bars whose forces would fix the freedom that went to the least load path.
    """

    find: Find
    shape: Structure
    as_found: StructureSolution
    equations: FormEquations
    spent: Sequence[int] = ()

    @property
    def has_other_loads(self) -> bool:
        """Whether loads act on it that it was not found for."""
        return len(self.as_found.problem.loads) < len(self.problem.loads)

    @property
    def sketch(self) -> Vectors:
        """Where each joint was sketched."""
        return self.equations.framework.origin + self.equations.framework.points


def _no_axes(*_: Any) -> Any:
    raise AssertionError("a structure that is found has no members")


def _free(find: Find, finder: JointFinder) -> Indices:
    free: list[int] = []
    for axis, key in enumerate("xy"):
        for index, name in enumerate(getattr(find, key)):
            coordinate = 2 * finder.named(name, f"find.{key}[{index}]") + axis
            if coordinate in free:
                raise InputError(f"{name} is listed twice; remove one", f"find.{key}[{index}]")
            free.append(coordinate)
    return np.array(sorted(free), int)


def _bars_named(targets: Targets, names: Sequence[str], key: str) -> list[int]:
    return [target.bar for target in targets.named(names, key) if target.bar is not None]


def _conditions(find: Find, framework: Framework) -> list[ForceCondition]:
    targets, forces = Targets(framework), find.forces or {}
    bars = _bars_named(targets, list(forces), "find.forces")
    conditions = [
        ForceCondition(f"find.forces.{name}", bar, forces[name]) for name, bar in zip(forces, bars, strict=True)
    ]
    for condition in conditions:
        if condition.bar >= framework.first_cable and condition.force < 0:
            raise InputError("a cable cannot push; give a tension, or make it a bar", condition.key)
    for number, names in enumerate(find.equal):
        first, *others = _bars_named(targets, names, f"find.equal[{number}]")
        conditions += [ForceCondition(f"find.equal[{number}]", other, other=first) for other in others]
    return conditions


def _bar_loads(loads: Sequence[Load], framework: Framework) -> BarLoads:
    """The loads that lie evenly along whole bars, such as their own weight."""
    found, targets = BarLoads(*np.zeros((4, len(framework.lengths)), complex)), Targets(framework)
    for spread in split_loads(loads).spreads:
        if spread.ramps or not (spread.start.is_default_end and spread.end.is_default_end):
            continue
        bars = _bars_named(targets, targets_of(spread.load), "")
        down, right, pressure = spread.down[0], spread.right[0], spread.pressure[0]
        found.per_span[bars] -= 1j * pressure
        if spread.per_length:
            found.per_length[bars] += complex(right, -down)
        else:
            found.per_run[bars] -= 1j * down
            found.per_climb[bars] += right
    return found


def _by_names(problem: Structure, finder: JointFinder) -> Structure:
    """With the name of each joint that a support or a load finds by its coordinates, which are about to change."""

    def name(place: Any, key: str) -> str:
        return finder.names[finder.joint(place, key)]

    loads = []
    for index, load in enumerate(problem.loads):
        changes: dict[str, Any] = {
            key: name(location.written, f"loads[{index}].{key}")
            for key, location in locations_of(load, (*PLACE_KEYS, "support")).items()
            if location.point is not None
        }
        listed = concentrated_of(load, index)
        if listed is not None and listed.location is None and listed.points is not None:
            changes = {"at": [name(location.written, listed.key) for location in listed.locations], "y": None}
        loads.append(replace(load, **changes) if changes else load)
    supports = problem.supports
    if not isinstance(supports, Mapping):
        supports = {name(each.at, "structure.supports"): replace(each, at=None) for each in supports}
    return replace(problem, loads=loads, supports=supports)


class _FormSearch:
    """For the form that carries `loads`."""

    def __init__(self, find: Find, framework: Framework, finder: JointFinder, loads: Sequence[Load]) -> None:
        self._find, self._framework, self._finder, self._loads = find, framework, finder, loads
        conditions, free, points = _conditions(find, framework), _free(find, finder), framework.points.copy()
        if framework.lengths.min() < SHORTEST * framework.size:
            # A bar that is sketched with no length is given some, and so a direction.
            points.view(float)[free] += SHORTEST * framework.size * np.random.default_rng(0).uniform(1, 2, len(free))
            framework = replace(framework, points=points)
        if not framework.lengths.all():
            name = framework.bars.names[int(framework.lengths.argmin())]
            raise InputError(f"{name} has no length, and neither of its ends may move", "find")
        rows = Rows(framework)
        placed = self._placed(points)
        self._bar_loads = _bar_loads(loads, framework)
        force = max([float(np.abs(placed).sum()) / 2, *(abs(each.force) for each in conditions)])
        if not force:
            raise InputError("with no load and no force, every form will do; add a load, or forces", "find")
        self.equations = FormEquations(rows, free, self._staying(points, placed), self._bar_loads, conditions, force)
        self.spent: list[int] = []
        self.warnings: list[str] = []

    def _placed(self, points: Vectors) -> Vectors:
        framework = replace(self._framework, points=points)
        return place_loads(framework, self._finder, self._loads)[0].forces

    def _staying(self, points: Vectors, placed: Vectors) -> Vectors:
        """The loads `placed` on the joints, without those that the equations work out from the bars."""
        loads, ends = placed.copy(), self._framework.bars.ends
        np.subtract.at(loads, ends, self._bar_loads.of(points[ends[:, 1]] - points[ends[:, 0]])[:, None] / 2)
        return loads

    def _least(self, forms: Sequence[TrialForm]) -> TrialForm:
        from funicular.kinds.found.least_path import least_from

        limits.at_most(len(self._framework.lengths), limits.LEAST_BARS, "bars", "find.least")
        refusals, found, starts = [], [], list[TrialForm]()
        for form in forms:
            if form.is_met and all(np.abs(form.z - other.z).max(initial=0) > _OTHER_START for other in starts):
                starts.append(form)
        for start in starts[:_MOST_STARTS]:
            try:
                found.append(least_from(self.equations, start))
            except NoSolutionError as error:
                refusals.append(error)
            if found and is_plainly_nearest(self.equations, found[-1]):
                break
        if not found:
            raise refusals[0]
        return min(found, key=lambda form: distance_of(self.equations, form))

    def _chosen(self) -> TrialForm:
        equations, forms = self.equations, forms_near(self.equations)
        form = forms[0]
        if not form.is_met:
            raise conflict(equations, form)
        flaw = flaw_of(equations, form)
        null_space = freedoms(equations.jacobian(form.z, form.forces))
        if null_space.size and self._find.least:
            form = self._least(forms)
            self.spent = fixing(equations, freedoms(equations.jacobian(form.z, form.forces)))[0]
            flaw = flaw_of(equations, form)
        elif null_space.size and (flaw is None or not flaw.is_short):
            raise too_free(equations, form, null_space)
        elif self._find.least:
            self.warnings.append("The conditions leave no freedom to spend on the least load path.")
        if flaw:
            raise flawed(equations, form, flaw)
        return form

    def form(self) -> TrialForm:
        """Loads that change with the form in other ways, such as fill, are placed afresh until they stay."""
        form, share, before = self._chosen(), 1.0, None
        if not any(load.on for load in self._loads):
            return form
        for _ in range(_MOST_ROUNDS):
            points = self.equations.points(form.z)
            change = self._staying(points, self._placed(points)) - self.equations.loads
            if np.abs(change).max() <= _SAME_LOADS * self.equations.force:
                return form
            if self._find.least:
                cause = "for this, a load on a bar that moves must lie evenly along all of it; put the others on joints"
                raise InputError(cause, "find.least")
            if before is not None and (growth := change - before).any():
                # Aitken's relaxation: the share of the change that would have made the last one vanish.
                share *= -float(np.vdot(before, growth).real / np.vdot(growth, growth).real)
            self.equations, before = replace(self.equations, loads=self.equations.loads + share * change), change
            form = levenberg_marquardt(self.equations, form.z)
            if not form.is_met or flaw_of(self.equations, form):
                form = self._chosen()
        raise NoSolutionError(
            "the loads on the bars change with the form, and do not settle; put them on joints", "find"
        )


def _prestressed(shape: Structure, loads: Sequence[Load], forces: Floats) -> Structure:
    """With the self-stress that a redundant structure must be given to have these forces."""
    framework, finder, _ = assemble(shape, _no_axes)
    system = System(framework, place_loads(framework, finder, loads)[0])
    if not system.equilibrium.degree:
        return shape
    lacking = tidy(forces - system.causes().sum(axis=1), 100 * float(np.abs(forces).max()))
    bars: list[str | Bar] = [*shape.bars, *shape.cables]
    for number in np.flatnonzero(lacking).tolist():
        bar, ends = bars[number], [framework.names[end] for end in framework.bars.ends[number]]
        if not isinstance(bar, Bar):
            bar = Bar(ends=ends, name=None if bar == "-".join(ends) else bar)
        bars[number] = replace(bar, prestress=bar.prestress + lacking[number])
    return replace(shape, bars=bars[: framework.first_cable], cables=bars[framework.first_cable :])


def _on_the_form(shape: Structure, case: str | None) -> StructureSolution:
    try:
        return solve_structure(shape)
    except FunicularError as error:
        if case is None:
            raise
        cause = f"on the form found for the case {case!r}, {error.cause}"
        if isinstance(error, MechanismError):
            cause += ". To keep this form, brace it with diagonals, and give each a force of 0 in [find] forces"
        raise type(error)(cause, error.key) from None


def solve_found(problem: Structure) -> FoundStructure:
    find = problem.find
    assert find is not None
    framework, finder, _ = assemble(problem, _no_axes, sketch=True)
    named = _by_names(problem, finder)
    own = [load for load in named.loads if find.case in (None, load.case)]
    if len(own) < len(named.loads) and framework.lengths.all():
        # A fault in any load is found now, under its own number.
        place_loads(framework, finder, named.loads)
    search = _FormSearch(find, framework, finder, own)
    form = search.form()
    equations, forces = search.equations, form.forces * search.equations.force
    coordinates = np.array(list(problem.joints.values()), float)
    found = (equations.points(form.z) + framework.origin).view(float)[equations.free]
    coordinates.reshape(-1)[equations.free] = tidy(found, framework.size)
    shape = replace(named, joints=dict(zip(problem.joints, coordinates.tolist(), strict=True)), find=None, expect=None)
    if equations.may_be_redundant(form.z):
        shape = _prestressed(shape, own, forces)

    solution = as_found = _on_the_form(shape, find.case)
    if len(own) < len(shape.loads):
        as_found = solve_structure(replace(shape, loads=own, combinations=None, moving=None))
    if np.abs(as_found.forces - forces).max() > _SAME_FORCES * np.abs(forces).max(initial=equations.force):
        raise NoSolutionError("solved afresh, the found form has other forces; it is too nearly critical", "find")
    parts = {
        key: getattr(solution, key) for key in ("has_sum", "combinations", "system", "state", "stations", "is_elastic")
    }
    return FoundStructure(
        problem=problem,
        warnings=(*search.warnings, *solution.warnings),
        **parts,
        find=find,
        shape=shape,
        as_found=as_found,
        equations=equations,
        spent=search.spent,
    )
