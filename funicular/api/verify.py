"""Checking a result on the drawing board."""

from dataclasses import replace
from typing import Any

from funicular.kinds.result import Result, data_under, opened
from funicular.report.not_constructed import not_constructed
from funicular.report.verification import Verification, compare, graphical_entry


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
    return replace(verification, unchecked=not_constructed(solution))


def with_construction(result: Result) -> dict[str, Any]:
    """The result as plain data, with the constructed values beside the computed ones."""
    (solution, kind), data = opened(result), result.to_dict()
    check = compare(kind.measured(solution), data, {})
    data["graphical"] = graphical_entry(check, data)
    if not check.ok:
        data["warnings"].append("The construction and the computation differ; run `funicular verify`.")
    return data
