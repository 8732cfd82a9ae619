"""From any problem to its result."""

import re
from dataclasses import replace
from typing import Any, overload

from funicular.core.model.places import location_of, locations_of
from funicular.core.model.problem import BaseProblem, load_keys, provenance_of
from funicular.core.model.stated import as_plain_numbers
from funicular.core.solution.cautions import idle_loads
from funicular.errors import MOST_FAULTS, FunicularError, InputError
from funicular.kinds.arch.model import Arch
from funicular.kinds.arch.result import ArchResult
from funicular.kinds.blocks.model import Blocks
from funicular.kinds.blocks.result import BlocksResult
from funicular.kinds.cable.model import Cable, Form
from funicular.kinds.cable.result import CableResult
from funicular.kinds.catalogue import kind_of
from funicular.kinds.dome.model import Dome
from funicular.kinds.dome.result import DomeResult
from funicular.kinds.forces.model import Forces
from funicular.kinds.forces.result import ForcesResult
from funicular.kinds.result import Result
from funicular.kinds.structure.model import Structure
from funicular.kinds.structure.result import StructureResult

# The key of a fault in one entry of a list, such as "loads[2].at" or "arch.hinges[0]".
_ENTRY = re.compile(r"(?:\w+\.(?=hinges))?(loads|stations|hinges)\[(\d+)\]")


def _moves_with_the_shape(entry: Any, is_load: bool) -> bool:
    """The crown, and a length along the axis, move with a shape that is found from the loads."""
    locations = locations_of(entry).values() if is_load else [location_of(entry)]
    return any(location.is_crown or location.s is not None for location in locations)


def _later_faults(problem: BaseProblem, first: FunicularError) -> list[FunicularError]:
    """A solver stops at the first load, station or hinge that it cannot place. Solving without it shows the next."""
    # A shape with loads of its own numbers them in the same way, so that a key would not say which list is meant.
    if getattr(getattr(problem, "shape", None), "loads", None):
        return []
    lists = {name: getattr(problem, name) for name in ("loads", "stations", "hinges") if hasattr(problem, name)}
    kept = {name: list(range(len(entries))) for name, entries in lists.items()}
    faults: list[FunicularError] = []
    error = first
    for _ in range(MOST_FAULTS):
        entry = _ENTRY.match(error.key)
        if not isinstance(error, InputError) or not entry or int(entry[2]) >= len(kept.get(entry[1], ())):
            break
        lacks_loads = len(kept["loads"]) < len(problem.loads)
        index = kept[entry[1]].pop(int(entry[2]))
        may_be_an_echo = lacks_loads and _moves_with_the_shape(lists[entry[1]][index], entry[1] == "loads")
        if error is not first and not may_be_an_echo:
            faults.append(InputError(error.cause, f"{error.key[: entry.start(2)]}{index}{error.key[entry.end(2) :]}"))
        changes: dict[str, Any] = {name: [lists[name][at] for at in kept[name]] for name in lists}
        if hasattr(problem, "combinations"):
            # They may name a case that has lost its only load.
            changes["combinations"] = None
        try:
            remainder = replace(problem, **changes)
            kind_of(remainder).solve(remainder)
            break
        except FunicularError as next_error:
            error = next_error
    return faults


@overload
def solve(problem: Arch) -> ArchResult: ...
@overload
def solve(problem: Cable | Form) -> CableResult: ...
@overload
def solve(problem: Blocks) -> BlocksResult: ...
@overload
def solve(problem: Dome) -> DomeResult: ...
@overload
def solve(problem: Forces) -> ForcesResult: ...
@overload
def solve(problem: Structure) -> StructureResult: ...
@overload
def solve(problem: BaseProblem) -> Result: ...
def solve(problem: BaseProblem) -> Result:
    """Solve a problem, or raise a `FunicularError` that says why it has no answer.

    >>> import funicular as fn
    >>> fn.solve(fn.Form(span=20, rise=5, loads=[fn.DistributedLoad(down=10)])).thrust
    100.0
    """
    kind, problem = kind_of(problem), as_plain_numbers(problem)
    try:
        solution = kind.solve(problem)
        if getattr(problem, "stability", None):
            # What was asked for is refused now, if at all, and not when it is first read.
            solution.verdict  # noqa: B018
    except FunicularError as error:
        later = [*error.faults[1:], *_later_faults(problem, error)]
        refusal = error.followed_by(later).from_loads(load_keys(problem))
        # What the reader assumed is often the cause: a gap left open, or lengths in another unit.
        for note in provenance_of(problem).notes:
            refusal.add_note(f"Warning: {note}")
        if not provenance_of(problem).is_read:
            from funicular.core.model.python_hints import put_hints_in_python

            put_hints_in_python(refusal, type(problem))
        raise refusal from None
    if notes := (*provenance_of(problem).notes, *idle_loads(problem)):
        solution = replace(solution, warnings=(*notes, *solution.warnings))
    return kind.result(solution)
