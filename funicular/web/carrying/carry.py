"""The edits that bring loads, stations and hinges along, from the last problem that was drawn to the one in hand."""

import copy
import dataclasses
import json
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from funicular.api.solve import solve
from funicular.core.model.problem import BaseProblem
from funicular.errors import FunicularError
from funicular.files.problem.reading import Reader
from funicular.files.problem.writing import to_document
from funicular.kinds.blocks.model import Blocks
from funicular.kinds.structure.model import Structure
from funicular.sheet.handles import Data, Path, restated
from funicular.web.carrying.along_a_span import Spanning, span_moves
from funicular.web.carrying.on_members import structure_moves
from funicular.web.carrying.on_stones import stone_moves
from funicular.web.carrying.stretch import Move, value_at

# A place moves only if one of these has changed.
_GEOMETRY = ("shape", "span", "points", "joints", "members", "rings", "piers")


# Every move of a drag starts from the same problem.
@lru_cache(maxsize=1)
def _earlier(text: str) -> tuple[BaseProblem, Data]:
    problem = Reader(None).problem(json.loads(text))
    return problem, to_document(problem)


def _was_there(place: Any, path: Path, before: Data) -> bool:
    if path[0] != "loads":
        return bool(place == value_at(before, path))
    # A load may have been deleted since, so that the later ones have other numbers.
    return any(load.get(path[2]) == place for load in before.get("loads", [])[path[1] :])


def _edits(moves: Iterable[Move], before: Data, document: Data) -> list[Data]:
    """A place that the user has changed is where it is meant to be."""
    edits = []
    for path, move in moves:
        place = value_at(document, path)
        if place is not None and _was_there(place, path, before) and (moved := move(place)) != place:
            edits.append(restated(path, moved))
    return edits


def _edited(document: Data, edits: Iterable[Data]) -> BaseProblem:
    document = dict(document)
    for edit in edits:
        *way, last = edit["path"]
        holder: Any = document
        for key in way:
            holder[key] = copy.copy(holder[key])
            holder = holder[key]
        holder[last] = edit["value"]
    return Reader(None).problem(document)


def _moves(old: BaseProblem, new: BaseProblem, before: Data, document: Data) -> Iterable[Move]:
    def found_length(moves: list[Move]) -> float:
        trial = _edited(document, _edits(moves, before, document)) if moves else old
        unneeded: Data = {key: None for key in ("moving", "stability") if hasattr(trial, key)}
        solved: Any = solve(dataclasses.replace(trial, **unneeded))
        return float(solved.length)

    if isinstance(old, Structure) and isinstance(new, Structure):
        return structure_moves(old, new, document)
    if isinstance(old, Blocks) and isinstance(new, Blocks):
        return stone_moves(old, new)
    if isinstance(old, Spanning) and isinstance(new, Spanning):
        return span_moves(old, new, document, found_length)
    return ()


def carried(before: Any, problem: BaseProblem) -> tuple[BaseProblem, list[Data]]:
    """The problem with its places carried along from the data `before`, and the edits that do so."""
    try:
        old, earlier = _earlier(json.dumps(before))
        if old.units != problem.units or all(getattr(old, key, 0) == getattr(problem, key, 0) for key in _GEOMETRY):
            return problem, []
        document = to_document(problem)
        edits = _edits(_moves(old, problem, earlier, document), earlier, document)
        return (_edited(document, edits) if edits else problem), edits
    except FunicularError:
        # If the fault is in the new problem, solving it will say so, at its key.
        return problem, []
