"""The edits that bring loads, stations and hinges along, from the last problem that was drawn to the one in hand."""

import copy
from collections.abc import Iterable
from typing import Any

from funicular.api.solve import solve
from funicular.core.model.problem import BaseProblem
from funicular.errors import FunicularError
from funicular.files.problem.reading import Reader
from funicular.files.problem.writing import to_document
from funicular.kinds.carrying import PlaceMove, value_at
from funicular.kinds.catalogue import kind_of
from funicular.sheet.handles import Data, KeyPath, restated


def _was_there(place: Any, path: KeyPath, before: Data) -> bool:
    if path[0] != "loads":
        return bool(place == value_at(before, path))
    # A load may have been deleted since, so that the later ones have other numbers.
    return any(load.get(path[2]) == place for load in before.get("loads", [])[path[1] :])


def _edits(moves: Iterable[PlaceMove], before: Data, document: Data) -> list[Data]:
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


def carried(before: Any, problem: BaseProblem) -> tuple[BaseProblem, list[Data]]:
    """The problem with its places carried along from the data `before`, and the edits that do so."""
    try:
        old = Reader(None).problem(before)
        carrying = kind_of(problem).carrying()
        if kind_of(old).carrying() is not carrying or old.units != problem.units:
            return problem, []
        if all(getattr(old, key) == getattr(problem, key) for key in carrying.geometry):
            return problem, []
        earlier, document = to_document(old), to_document(problem)

        def moved(moves: Iterable[PlaceMove]) -> BaseProblem:
            return _edited(document, _edits(moves, earlier, document))

        edits = _edits(carrying(old, problem, document, moved, solve).moves(), earlier, document)
        return (_edited(document, edits) if edits else problem), edits
    except FunicularError:
        # If the fault is in the new problem, solving it will say so, at its key.
        return problem, []
