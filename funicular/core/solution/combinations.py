"""Solving all the loads together, and each load combination afresh."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from funicular.core.model.fields import Table
from funicular.core.model.loads import factored
from funicular.core.model.problem import Supported
from funicular.core.solution.solution import OF_THE_SUM, Solution
from funicular.errors import FunicularError, NoSolutionError

Solved = TypeVar("Solved", bound=Solution)


def _each_combination(
    problem: Supported, solve_one: Callable[[Any, Mapping[str, float]], Solved], of_sum: NoSolutionError | None = None
) -> dict[str, Solved]:
    """`of_sum` is the refusal of all the loads together, if they were refused."""
    solved = {}
    for name, factors in (problem.combinations or {}).items():
        loads = factored(problem.loads, factors)
        try:
            alone = replace(problem, title=name, loads=loads, combinations=None, moving=None, expect=None)
            solved[name] = solve_one(alone, factors)
        except FunicularError as error:
            # A fault that a combination shares with the sum lies in the structure, and not in any loads.
            if of_sum and isinstance(error, NoSolutionError) and error.args == of_sum.args:
                raise of_sum from None
            raise type(error)(f"{error.key}: {error.cause}", f"combinations.{name}") from None
    return solved


def with_combinations(
    problem: Supported, solve_sum: Callable[[], Solved], solve_one: Callable[[Any, Mapping[str, float]], Solved]
) -> Solved:
    """`solve_sum` solves all the loads together. `solve_one` gets the problem with one combination's loads, and that
    combination's factors.
    """
    if not problem.combinations:
        return solve_sum()
    try:
        solution = solve_sum()
    except NoSolutionError as refusal:
        # Moving loads are added to the sum, which must then stand.
        if problem.moving:
            raise
        solved = _each_combination(problem, solve_one, refusal)
        said = "All the loads together have no equilibrium, so only the combinations have results."
        solution = replace(next(iter(solved.values())), problem=problem, warnings=(said,), has_sum=False)
    else:
        solved = _each_combination(problem, solve_one)
    # What is true of the sum alone must not read as true of the loads that do act.
    shared = {said for each in solved.values() for said in each.warnings}
    warnings = [
        said if said in shared or not solution.has_sum else f"{OF_THE_SUM}: {said}" for said in solution.warnings
    ]
    for name, each in solved.items():
        warnings += [f"{name}: {said}" for said in each.warnings if said not in solution.warnings]
    unused = {load.case for load in problem.loads}.difference(*problem.combinations.values())
    warnings += [f"The case {case!r} is in no combination." for case in sorted(unused)]
    return replace(solution, combinations=Table(solved), warnings=tuple(warnings))
