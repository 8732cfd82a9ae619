"""Solving each load combination afresh."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from funicular.errors import FunicularError
from funicular.model.base_problem import Supported
from funicular.model.fields import Table
from funicular.model.loads import factored
from funicular.statics.solution.solution import Solution

Solved = TypeVar("Solved", bound=Solution)


def with_combinations(
    solution: Solved, problem: Supported, solve_one: Callable[[Any, Mapping[str, float]], Solved]
) -> Solved:
    """`solve_one` gets the problem with one combination's loads, and that combination's factors."""
    if not problem.combinations:
        return solution
    solved, warnings = {}, list(solution.warnings)
    failures = [f"All the loads together, unfactored: {said}" for said in solution.failures]
    for name, factors in problem.combinations.items():
        loads = factored(problem.loads, factors)
        try:
            alone = replace(problem, title=name, loads=loads, combinations=None, moving=None, expect=None)
            solved[name] = solve_one(alone, factors)
        except FunicularError as error:
            raise type(error)(f"{error.key}: {error.cause}", f"combinations.{name}") from None
        warnings += [f"{name}: {said}" for said in solved[name].warnings if said not in solution.warnings]
        failures += [f"Combination {name}: {said}" for said in solved[name].failures]
    unused = {load.case for load in problem.loads}.difference(*problem.combinations.values())
    warnings += [f"The case {case!r} is in no combination." for case in sorted(unused)]
    return replace(solution, combinations=Table(solved), warnings=tuple(warnings), failures=tuple(failures))
