"""Checking a result on the drawing board."""

from dataclasses import replace
from typing import Any

from funicular.core.solution.checks import Subject
from funicular.core.solution.solution import Solution
from funicular.kinds.result import Result, data_under, opened
from funicular.report.verification import Verification, compare, graphical_entry


def _not_constructed(solution: Solution) -> tuple[str, ...]:
    """The results that no drawing board constructs, over the whole result and its combinations."""
    states: list[Solution] = [solution, *solution.combinations.values()]
    named = [name for state in states for name in state.computed_only()]
    problem = solution.problem
    made = {check.subject for check in solution.verdict if check.factor is not None}
    if made & {Subject.BUCKLING, Subject.BAR_BUCKLING}:
        named.append("the buckling factor")
    if getattr(problem, "stability", None):
        named.append("the second-order results")
    if any(check.subject is Subject.STANDING for check in solution.verdict):
        named.append("whether the masonry stands, and its limits")
    if getattr(problem, "moving", None):
        named.append("the effects of the moving loads")
    if solution.combinations:
        named.append("each combination's factors, and the envelope")
    return tuple(dict.fromkeys(named))


def verify(result: Result) -> Verification:
    """Construct the solution on a drawing board, and compare it with the computed one and with `expect`.

    >>> import funicular as fn
    >>> cable = fn.Cable(span=40, sag=4, loads=[fn.DistributedLoad(down=2)], expect={"thrust": 100})
    >>> fn.verify(fn.solve(cable)).ok
    True
    """
    solution, kind = opened(result, "verify")
    measured, claims = kind.measured(solution), dict(result.problem.expect or {})
    names = {part for key in [*measured.values, *claims] for part in key.split(".")}
    # A claim may name any result, and a misspelt one is answered from all of them.
    verification = compare(measured, result.to_dict() if claims else data_under(result, names), claims)
    return replace(verification, unchecked=_not_constructed(solution))


def with_construction(result: Result) -> dict[str, Any]:
    """The result as plain data, with the constructed values beside the computed ones."""
    (solution, kind), data = opened(result), result.to_dict()
    check = compare(kind.measured(solution), data, {})
    data["graphical"] = graphical_entry(check, data)
    if not check.ok:
        data["warnings"].append("The construction and the computation differ; run `funicular verify`.")
    return data
