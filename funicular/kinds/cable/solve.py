"""A cable or a form, from its description: the span, the strung state, the girder, the shape, and each combination."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from funicular.core.model.loads import DistributedLoad, Load, PointLoad, TemperatureLoad
from funicular.core.model.places import locations_of
from funicular.core.model.shapes import supports_of
from funicular.core.numerics.roots import root_between
from funicular.core.solution.cautions import misplaced_loads
from funicular.core.solution.combinations import with_combinations
from funicular.core.tolerances import SAME_PLACE
from funicular.errors import FunicularError, InputError, NoSolutionError
from funicular.kinds.cable.deflection_theory import deflect, slenderness
from funicular.kinds.cable.first_order_theory import on_cable, solve_girder
from funicular.kinds.cable.free_span import find_span
from funicular.kinds.cable.girder import GirderSolution
from funicular.kinds.cable.model import Cable, Form
from funicular.kinds.cable.rolling_load import AtRest, RollingLoad, unloaded
from funicular.kinds.cable.solution import CableSolution, FamilySolution, Rolled
from funicular.statics.hanging.conditions import ShapeSolver
from funicular.statics.hanging.span import Span

# The crown is looked for no nearer to a support than this share of the span.
_NEAR_SUPPORT = 1e-6
# The cable's pull divides the moments of a two-wave deflection by 1 + (L √(H/EI) / 2π)²: by 1.1 at this value.
_FLEXIBLE = 2.0
# Sags that differ by less than this share are as good as the same.
_SAME_SAG = 0.01
_MANY_FORMS = (
    "Each combination has found a different arch, so none shows any moment; an arch that is built has one shape, and "
    'bends under the others. To try one arch under them all, write [arch] with shape = "funicular".'
)
_MANY_CABLES = "Each combination meets the condition afresh, with a length of its own; give length to keep one."


def _hung_from(problem: Cable, girder: GirderSolution) -> list[Load | None]:
    """The loads on the cable: its own, and the pull of the hangers."""
    own = [load if on_cable(load) else None for load in problem.loads]
    if girder.hanger_load <= 0 and all(load is None or isinstance(load, TemperatureLoad) for load in own):
        state = "nothing pulls the cable into shape"
        if girder.hanger_load:
            state = "the girder lifts, so its hangers would push"
        raise NoSolutionError(f'{state}; add the dead load, with on = "cable", which leaves the girder unbent', "loads")
    return [*own, DistributedLoad(down=girder.hanger_load, name="hangers")]


def _girder_warnings(solution: CableSolution, girder: GirderSolution) -> list[str]:
    problem, said = solution.problem, misplaced_loads(girder.own)
    if girder.hanger_load < 0:
        said.append("The girder's loads relieve the hangers; they stay taut only under enough dead load.")
    if girder.hinge is None and (problem.EA or problem.alpha):
        said.append("The girder's least work counts its own bending only, not the cable's change of length.")
        if problem.stiffened and problem.stiffened.stability:
            said[-1] += " That is in first-order theory; deflection theory counts both."
    if girder.hinge is not None and girder.rigidity and (problem.EA or problem.alpha):
        said.append("The girder's first-order movements count its own bending only, not the cable's change of length.")
    if (girder.hanger_load or problem.moving) and solution.off_parabola:
        said.append(
            f"The cable is no parabola (it is {solution.off_parabola:.3g} {problem.units.length} off one), so it "
            "cannot keep its shape under hangers that pull uniformly, as they are taken to. The girder's forces "
            "are approximate, and the thrust has no influence line."
        )
    return said


def _has_uplift(span: Span) -> bool:
    """Whether some part of a load acts upwards."""
    points, spreads, _ = span.split
    return any((each.down < 0).any() for each in points) or any(min(each.down + each.pressure) < 0 for each in spreads)


def _shape_warnings(solution: CableSolution) -> list[str]:
    span, found, said = solution.span, solution.found, []
    if _has_uplift(span):
        below, above = found.reach(span.slope)
        if span.sense > 0 and above > -below:
            said.append("Uplift has turned the cable inside out: it lies above its chord, and its sag is upwards.")
        if span.sense < 0 and -below > above:
            said.append("Uplift has turned the arch inside out: it lies below its chord, and its rise is downwards.")
    for index, fill in span.split.fills.items():
        if fill.level <= span.origin.imag + found.reach(0.0)[0] + span.tolerance:
            said.append(f"The fill of loads[{index}] weighs nothing: no part of the shape lies under its level.")
    return said


def _hang(problem: Cable | Form, loads: Sequence[Load | None] | None = None) -> CableSolution:
    """Under all the problem's loads together, unless others are given."""
    girder = None
    if loads is None:
        loads = problem.loads
    if cable := problem.stiffened:
        girder = solve_girder(cable)
        loads = _hung_from(cable, girder)
    finder = ShapeSolver(problem, loads)
    solution = CableSolution(problem=problem, span=finder.span, found=finder.find())
    warnings = [*finder.warnings, *_shape_warnings(solution)]
    if girder:
        # The girder's stations lie under the cable's.
        under = solution.readings.positions(solution.readings.station_t)
        stations = [
            place if isinstance(place, float) else at.x for place, at in zip(problem.stations, under, strict=True)
        ]
        warnings = [*_girder_warnings(solution, girder), *warnings]
        solution = replace(solution, girder=replace(girder, stations=stations))
    if warnings:
        solution = replace(solution, warnings=tuple(warnings))
    if problem.stations:
        solution.readings.station_t  # noqa: B018  (a station off the shape is refused now, not when it is first read)
    return solution


def _flexibility_warnings(solution: CableSolution, girder: GirderSolution) -> list[str]:
    is_loaded = solution.problem.moving or not all(map(on_cable, solution.problem.loads))
    if not (girder.rigidity and is_loaded):
        return []
    ratio = slenderness(solution.span.width, solution.thrust, girder.rigidity)
    if ratio < _FLEXIBLE:
        return []
    shown = float(f"{ratio:.2g}")
    return [
        f"L·√(H/EI) is {shown:g}, so the cable's deflection relieves the girder and these "
        "first-order moments are too large. Add [stability] for deflection theory."
    ]


def _at_rest(problem: Cable) -> CableSolution:
    """The cable meets its condition under its own loads, before any change of temperature."""
    own = [load if load.on == "cable" and not isinstance(load, TemperatureLoad) else None for load in problem.loads]
    present = [load for load in own if load is not None]
    if not present:
        cause = 'deflection theory starts from the shape under the dead load; add that load, with on = "cable"'
        raise NoSolutionError(cause, "loads")
    finder = ShapeSolver(replace(problem, loads=present), own)
    return CableSolution(problem=problem, span=finder.span, found=finder.find(), warnings=tuple(finder.warnings))


def _with_second_order(solution: CableSolution) -> CableSolution:
    """If it is asked for; and else with a warning, if it would matter."""
    problem, girder = solution.problem.stiffened, solution.girder
    if not (problem and girder):
        return solution
    if problem.stability is None:
        return replace(solution, warnings=(*solution.warnings, *_flexibility_warnings(solution, girder)))
    alone = replace(problem, combinations=None, moving=None, expect=None)
    at_rest = _at_rest(alone)
    second_order = deflect(alone, at_rest, girder)
    said = [*second_order.warnings, *(each for each in at_rest.warnings if each not in solution.warnings)]
    if abs(at_rest.depth - solution.depth) > _SAME_SAG * solution.depth:
        said.append(
            f"Deflection theory meets the cable's {problem.conditions[0]} under its own loads, with a sag of "
            f"{at_rest.depth:.4g} {problem.units.length}, and first-order theory under all the loads, with "
            f"{solution.depth:.4g} {problem.units.length}. Give sag to compare them on one cable."
        )
    second_order = replace(second_order, warnings=tuple(said))
    return replace(solution, second_order=second_order, warnings=(*said, *solution.warnings))


def _with_crown_at(problem: Cable, x: float) -> Cable:
    def placed(load: Load) -> Load:
        changes: dict[str, Any] = {key: x for key, location in locations_of(load).items() if location.is_crown}
        return replace(load, **changes) if changes and not on_cable(load) else load

    assert problem.girder is not None
    hinges = [x if place == "crown" else place for place in problem.girder.hinges]
    return replace(problem, girder=replace(problem.girder, hinges=hinges), loads=list(map(placed, problem.loads)))


def _with_crown_found(problem: Cable) -> Cable:
    """On a girder, "crown" is under the cable's lowest point, which in turn depends on what stands there."""
    start, end = supports_of(problem.span, problem.points)
    width, middle = (end - start).real, (start + end).real / 2
    if _with_crown_at(problem, middle) == problem:
        return problem

    @cache
    def drift(x: float) -> float:
        return float(_hang(replace(_with_crown_at(problem, x), stations=())).readings.at("crown").x - x)

    # The crown of a parabola with a given sag or level does not depend on the load.
    left, right = start.real + _NEAR_SUPPORT * width, end.real - _NEAR_SUPPORT * width
    crown = middle + drift(middle)
    if left < crown < right and abs(drift(crown)) <= SAME_PLACE * width:
        return _with_crown_at(problem, crown)
    furthest = right if crown > middle else left
    for x in np.linspace(middle, furthest, 9)[1:].tolist():
        if drift(x) * drift(middle) <= 0:
            crown = root_between(drift, *sorted((middle, x)))
            if abs(drift(crown)) <= SAME_PLACE * width:
                return _with_crown_at(problem, crown)
            break
    raise InputError('the cable has no lowest point between its supports to be the "crown"; give an x', "girder")


def _meeting_conditions(problem: Cable | Form, loads: Sequence[Load | None]) -> CableSolution:
    """Its problem has a span and one condition, even if this one has two conditions."""
    if len(problem.conditions) == 1:
        return _hang(problem, loads)
    spanned, warnings = find_span(problem, loads)
    solution = _hang(spanned, loads)
    # Other shapes that meet just one of the two conditions are no answers.
    return replace(solution, warnings=(*warnings, *_shape_warnings(solution)))


def _as_strung(problem: Cable | Form) -> CableSolution:
    own = [load for load in problem.loads if load.case == problem.strung]
    alone = replace(problem, loads=own, strung=None, combinations=None, moving=None, stations=(), expect=None)
    try:
        # The other loads leave gaps, so that these keep their numbers in messages.
        return _meeting_conditions(alone, [load if load.case == problem.strung else None for load in problem.loads])
    except FunicularError as error:
        raise type(error)(f"under the case {problem.strung!r} alone, {error.cause}", error.key) from None


def _cut_to(problem: Cable | Form, state: CableSolution) -> Cable | Form:
    """The problem on the supports of a known state, and fixed by its unstretched length."""
    changes: dict[str, Any] = dict.fromkeys(problem.conditions)
    changes |= {"span": state.problem.span, "length": problem.length or state.found.unstretched, "strung": None}
    return replace(problem, **changes)


def _hang_strung(problem: Cable | Form) -> CableSolution:
    """Of a problem that is `_cut_to` a length which its user never wrote, and so cannot be asked to change."""
    try:
        return _hang(problem)
    except NoSolutionError as error:
        if error.key != f"{problem.kind}.length":
            raise
        length = f"{problem.length:.10g} {problem.units.length}"
        cause = f"the conditions give a length of {length}, which has no shape under these loads: {error.cause}"
        raise NoSolutionError(cause, problem.kind) from None


def _with_rolling_load(solution: CableSolution, cable: Cable | Form, down: float) -> CableSolution:
    found = solution.found
    rolling = RollingLoad(cable, down, AtRest(found.thrust, found.reactions, found.greatest_force))
    return replace(solution, rolled=Rolled(down, rolling.envelope(), rolling.shape(rolling.worst)))


def _weightless_with_rolling_load(problem: Cable | Form, down: float) -> CableSolution:
    if problem.length is None or len(problem.conditions) > 1 or problem.strung or problem.combinations:
        cause = (
            "without the rolling load nothing gives the cable a shape; add its own weight, or fix it by "
            "its supports and length alone, with no combinations"
        )
        raise NoSolutionError(cause, "loads")
    span = Span(problem, problem.loads)
    solution = _hang(problem, [*problem.loads, PointLoad(at=span.origin.real + span.width / 2, down=down)])
    rolling = RollingLoad(problem, down, unloaded(span, problem.length))
    said = "The cable has no load of its own, so the results outside `moving` have the rolling load at midspan."
    rolled = Rolled(down, rolling.envelope(), rolling.shape(rolling.worst), weightless=True)
    return replace(solution, rolled=rolled, warnings=(*solution.warnings, said))


def _one_length(problem: Cable | Form) -> CableSolution:
    """Strung, or with its span found: the conditions hold once, and that cable takes each combination."""
    if problem.strung is None:
        solution = _meeting_conditions(problem, problem.loads)
        return with_combinations(_cut_to(problem, solution), lambda: solution, lambda each, _: _hang_strung(each))
    strung = _as_strung(problem)
    cut = _cut_to(problem, strung)
    solution = with_combinations(cut, lambda: _hang_strung(cut), lambda each, _: _hang_strung(each))
    warnings = (*(f"As strung: {said}" for said in strung.warnings), *solution.warnings)
    return replace(solution, strung=strung, warnings=warnings)


def solve_hanging(problem: Cable | Form) -> CableSolution:
    rolling = problem.moving.axles[0].down if problem.moving and not problem.stiffened else None
    if rolling and all(isinstance(load, TemperatureLoad) for load in problem.loads):
        return _weightless_with_rolling_load(problem, rolling)
    keeps_length = problem.strung is not None or len(problem.conditions) == 2
    if keeps_length:
        solution = _one_length(problem)
    else:
        # One girder serves every combination, wherever each would put the crown.
        settled = _with_crown_found(problem.stiffened) if problem.stiffened else problem
        solution = with_combinations(
            settled, lambda: _with_second_order(_hang(settled)), lambda each, _: _with_second_order(_hang(each))
        )
    if rolling:
        solution = _with_rolling_load(solution, _cut_to(problem, solution), rolling)
    if solution.problem is not problem:
        solution = replace(solution, problem=problem)
    if problem.combinations and not problem.in_tension:
        return replace(solution, warnings=(_MANY_FORMS, *solution.warnings))
    if problem.combinations and problem.length is None and not keeps_length:
        return replace(solution, warnings=(*solution.warnings, _MANY_CABLES))
    return solution


def solve_family(problem: Cable | Form) -> FamilySolution:
    assert isinstance(problem.thrust, Sequence)
    members = tuple(solve_hanging(replace(problem, thrust=each)) for each in problem.thrust)
    warnings = dict.fromkeys(said for member in members for said in member.warnings)
    return FamilySolution(problem=problem, members=members, warnings=tuple(warnings))
