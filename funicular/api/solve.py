"""From any problem to its result."""

from dataclasses import replace
from typing import overload

from funicular.api.result import Result
from funicular.api.span_results import ArchResult, CableResult, ForcesResult
from funicular.api.table_of_kinds import kind_of
from funicular.errors import FunicularError
from funicular.model.problems import Arch, BaseProblem, Cable, Forces, Form, load_keys, provenance_of
from funicular.statics.solution.cautions import idle_loads


@overload
def solve(problem: Arch) -> ArchResult: ...
@overload
def solve(problem: Cable | Form) -> CableResult: ...
@overload
def solve(problem: Forces) -> ForcesResult: ...
@overload
def solve(problem: BaseProblem) -> Result: ...
def solve(problem: BaseProblem) -> Result:
    """Solve a problem, or raise a `FunicularError` that says why it has no answer.

    >>> import funicular as fn
    >>> fn.solve(fn.Form(span=20, rise=5, loads=[fn.DistributedLoad(down=10)])).thrust
    100.0
    """
    kind = kind_of(problem)
    try:
        solution = kind.solve(problem)
    except FunicularError as error:
        raise error.from_loads(load_keys(problem)) from None
    if notes := (*provenance_of(problem).notes, *idle_loads(problem)):
        solution = replace(solution, warnings=(*notes, *solution.warnings))
    result: Result = kind.result(solution, kind)
    return result
