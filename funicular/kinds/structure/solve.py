"""A structure, from its description: its framework, and then each combination on it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.framework import Framework
from funicular.core.geometry.joint_finder import JointFinder
from funicular.core.model.fields import Place
from funicular.core.model.loads import targets_of
from funicular.core.model.places import location_of
from funicular.core.model.split_loads import (
    is_force,
    split_loads,
)
from funicular.core.naming import listed
from funicular.core.solution.cautions import misplaced_loads
from funicular.core.solution.combinations import with_combinations
from funicular.errors import InputError, NoSolutionError
from funicular.kinds.cable.model import Form
from funicular.kinds.structure.assembly import assemble
from funicular.kinds.structure.member_axis import axis_between
from funicular.kinds.structure.model import Structure, member_name
from funicular.kinds.structure.placing import place_loads
from funicular.statics.elastic.framework.diagnosis import mechanism_error, structure_warnings
from funicular.statics.elastic.framework.least_work import RigidMisfitError
from funicular.statics.elastic.framework.slack import with_slack_cables
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.framework.taut import Taut, is_carried
from funicular.statics.elastic.solution import StructureSolution


def _axis(problem: Structure, index: int, start: complex, end: complex) -> Curve:
    member = problem.members[index]
    if member.shape != "funicular":
        return axis_between(member, start, end)
    from funicular.statics.hanging.conditions import ShapeSolver

    name, middle = member_name(member), (start + end) / 2 + 1j * (member.rise or 0)
    own = [
        load if is_force(load) and load.case == "dead" and name in targets_of(load) else None for load in problem.loads
    ]
    if not any(own):
        raise InputError(f'a funicular member is shaped by the dead loads with on = "{name}", and it has none', "shape")
    if end.real < start.real:
        raise InputError("a funicular member runs from left to right; swap its ends", "ends")
    for line in split_loads(own).spreads:
        if line.ramps and len(targets_of(line.load)) > 1:
            cause = f"a ramp over several members cannot shape the funicular member {name}; give each its own load"
            raise InputError(cause, f"loads[{line.source}].on")
    form = Form(
        points=[(start.real, start.imag), (end.real, end.imag)], through=(middle.real, middle.imag), units=problem.units
    )
    return ShapeSolver(form, own).find().curve


def _unstated_stiffness(framework: Framework) -> str:
    """What is missing if some stiffnesses are stated and others are not. Bars that all lack theirs are rigid."""
    bars, members = framework.bars, framework.members
    rigid = np.isnan(bars.EA)
    if rigid.any() and not rigid.all():
        names = [bars.names[bar] for bar in np.flatnonzero(rigid).tolist()]
        return f"EA for {listed(names)}; EA in [structure] serves them all"
    without_e = [member.name for member in members if not (member.section and member.section.E)]
    if without_e and (len(without_e) < len(members) or not rigid.all()):
        return f"a section with E and I for {listed(without_e)}"
    without_i = [member.name for member in members if not (member.section and member.section.I)]
    if 0 < len(without_i) < len(members):
        return f"a section with I for {listed(without_i)}"
    return ""


def _state(system: System, is_elastic: bool) -> Taut:
    framework, equilibrium = system.framework, system.equilibrium
    if not is_carried(system, equilibrium):
        raise mechanism_error(system)
    if equilibrium.degree and system.is_imposed_on and framework.members and not is_elastic:
        cause = "the forces from temperature, misfit or settlement depend on stiffness; give a [section] with E and I"
        raise InputError(cause, "section")
    try:
        if framework.bars.cables:
            return with_slack_cables(system)
        unknowns = system.causes().sum(axis=1, keepdims=True)
    except RigidMisfitError:
        raise NoSolutionError(
            "temperature, misfit or settlement would change the length of what is rigid, which takes an infinite "
            "force; give the bars their EA, and the members' section its area A",
            "section.A" if framework.members else "structure.EA",
        ) from None
    return Taut(unknowns, np.zeros(len(framework.lengths), bool), np.arange(system.rows.unknowns), equilibrium)


def _stations(problem: Structure, framework: Framework, finder: JointFinder) -> list[list[Place]]:
    """With a length in place of each joint's name."""
    stations: list[list[Place]] = []
    for index, (member, placed) in enumerate(zip(problem.members, framework.members, strict=True)):
        stations.append([])
        for number, place in enumerate(member.stations):
            t = finder.on_member(place, placed.places, placed.curve, f"members[{index}].stations[{number}]")
            stations[-1].append(place if location_of(place).name is None else {"s": placed.curve.s_at(t)})
    return stations


def solve_framework(
    problem: Structure, framework: Framework, finder: JointFinder, stations: Sequence[Sequence[Place]]
) -> StructureSolution:
    """Under all the problem's loads together."""
    actions, warnings = place_loads(framework, finder, problem.loads)
    system = System(framework, actions)
    system.refuse_couples_on_hinges()
    unstated = _unstated_stiffness(framework)
    if unstated and system.equilibrium.degree:
        raise InputError(f"the forces depend on stiffness, and only some is stated; give {unstated}", "structure")
    if unstated:
        warnings.append(f"No movements are given, since only some stiffness is stated; give {unstated}.")
    if framework.bars.prestress.any() and not system.equilibrium.degree:
        warnings.append("There is no redundant to hold a prestress, so it leaves no force.")
    bends = [bool(member.section and member.section.E) for member in framework.members]
    is_elastic = not unstated and (any(bends) or not np.isnan(framework.bars.EA).all())
    state = _state(system, is_elastic)
    for loading in actions.loadings:
        warnings += misplaced_loads(loading)
    warnings += structure_warnings(system, state, is_elastic)
    return StructureSolution(
        problem=problem,
        warnings=tuple(dict.fromkeys(warnings)),
        system=system,
        state=state,
        stations=stations,
        is_elastic=is_elastic,
        has_found_axes=any(member.shape == "funicular" for member in problem.members),
    )


def _check_traffic(solution: StructureSolution) -> None:
    """A chord that cannot be travelled is refused now, not when the lines are first read."""
    response, framework = solution.response, solution.framework
    if solution.system.equilibrium.mechanisms:
        response.whole(np.append(response.kinks, (response.kinks[1:] + response.kinks[:-1]) / 2))
    if framework.bars.cables and solution.moving:
        for name in framework.bars.names[framework.first_cable :]:
            if solution.moving.bars[name].N_min.total < 0:
                raise NoSolutionError(
                    f"the cable {name} would go slack under the moving loads, which then do not superpose; "
                    "make it a bar, or give it more dead load or prestress",
                    "moving",
                )


def solve_structure(problem: Structure) -> StructureSolution:
    framework, finder, warnings = assemble(problem, partial(_axis, problem))
    stations = _stations(problem, framework, finder)
    solve = partial(solve_framework, framework=framework, finder=finder, stations=stations)
    solution = with_combinations(problem, lambda: solve(problem), lambda each, _: solve(each))
    if warnings:
        solution = replace(solution, warnings=(*warnings, *solution.warnings))
    if problem.moving:
        _check_traffic(solution)
    return solution
