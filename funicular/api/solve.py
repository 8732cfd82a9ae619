"""From any problem to its result."""

import dataclasses
from collections.abc import Callable
from typing import Any, TypeVar, overload

from funicular.errors import FunicularError, InputError
from funicular.model.fields import Table, shown
from funicular.model.loads import factored
from funicular.model.problems import Arch, Cable, Forces, Form, Problem
from funicular.model.shapes import Best
from funicular.statics.arch.elastic_arch import ArchResult
from funicular.statics.cable.cable_solution import CableResult
from funicular.statics.finding.funicular_axis import found_axis
from funicular.statics.resultant import ForcesResult
from funicular.statics.solution.cautions import idle_loads
from funicular.statics.solution.one_span import StructureResult

Solved = TypeVar("Solved", bound=StructureResult)
_MANY_FORMS = (
    "Each combination has found a different arch, so none shows any moment; an arch that is built has one shape, and "
    'bends under the others. To try one arch under them all, write [arch] with shape = "funicular".'
)


def _combined(problem: Arch | Cable | Form, one: Callable[[Any], Solved]) -> Solved:
    """The problem as written, and each of its combinations solved afresh."""
    result = one(problem)
    combinations = problem.combinations
    if not combinations:
        return result
    results = {}
    failures = [f"All the loads together, unfactored: {said}" for said in result._failures]
    fixed: dict[str, Any] = {"combinations": None, "moving": None, "expect": None}
    if isinstance(result, CableResult) and result.girder:
        # One girder serves every combination, wherever each would put the crown.
        problem = result._settled
    for name, factors in combinations.items():
        changes: dict[str, Any] = {"loads": factored(problem.loads, factors), "title": name}
        if isinstance(problem, Arch) and problem.masonry:
            changes["masonry"] = dataclasses.replace(problem.masonry, weight=problem.masonry.weight * factors["dead"])
        try:
            results[name] = one(dataclasses.replace(problem, **fixed, **changes))
        except FunicularError as error:
            raise type(error)(f"{error.key}: {error.cause}", f"combinations.{name}") from None
        result.warnings += tuple(f"{name}: {said}" for said in results[name].warnings if said not in result.warnings)
        failures += [f"Combination {name}: {said}" for said in results[name]._failures]
        results[name].warnings = (*results[name]._failures, *results[name].warnings)
    result.combinations, result._failures = Table(results), tuple(failures)
    unused = {load.case for load in problem.loads}.difference(*combinations.values())
    result.warnings += tuple(f"The case {case!r} is in no combination." for case in sorted(unused))
    if isinstance(problem, Form):
        result.warnings = (_MANY_FORMS, *result.warnings)
    elif isinstance(problem, Cable) and problem.length is None:
        result.warnings += (
            "Each combination meets the condition afresh, with a length of its own; give length to keep one.",
        )
    return result


def _arch(problem: Arch) -> ArchResult:
    if isinstance(problem.shape, Best):
        from funicular.statics.finding.best_form import best_form, cautions

        best, figures = best_form(problem, problem.shape)
        result = _combined(problem, lambda each: ArchResult(each, best.curve, [{"s": best.hinge}]))
        result.best_form = figures
        result.warnings += cautions(problem)
        return result
    curve, warnings = found_axis(problem)
    if problem.masonry:
        from funicular.statics.masonry.masonry_arch import MasonryResult

        result = _combined(problem, lambda each: MasonryResult(each, curve))
    else:
        result = _combined(problem, lambda each: ArchResult(each, curve))
    result.warnings = (*warnings, *result.warnings)
    return result


@overload
def solve(problem: Arch) -> ArchResult: ...
@overload
def solve(problem: Cable | Form) -> CableResult: ...
@overload
def solve(problem: Forces) -> ForcesResult: ...
def solve(problem: Problem) -> ArchResult | CableResult | ForcesResult:
    """Solve a problem, or raise a `FunicularError` that says why it has no answer."""
    if not isinstance(problem, Problem):
        raise InputError(f"{shown(problem)} is not a problem; give an Arch, Cable, Form or Forces, or read() a file")
    result: ArchResult | CableResult | ForcesResult
    try:
        if isinstance(problem, Forces):
            result = ForcesResult(problem)
        else:
            result = _arch(problem) if isinstance(problem, Arch) else _combined(problem, CableResult)
    except FunicularError as error:
        raise error.from_loads(problem._load_keys) from None
    result.warnings = (*result._failures, *problem._notes, *idle_loads(problem), *result.warnings)
    return result
