"""A problem's own data as tables, in the words of its file."""

from collections.abc import Mapping
from typing import Any

from funicular.core.model.problem import BaseProblem
from funicular.core.model.record import given
from funicular.report.report import TextTable

# Of a long list of loads or values, the first so many are shown.
_MOST_SHOWN = 60


def _written(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{key} = {_nested(inner)}" for key, inner in value.items())
    if isinstance(value, list):
        more = f", … ({len(value):,} in all)" if len(value) > _MOST_SHOWN else ""
        return ", ".join(map(_nested, value[:_MOST_SHOWN])) + more
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _nested(value: Any) -> str:
    text = _written(value)
    if isinstance(value, Mapping):
        return f"{{ {text} }}"
    return f"[{text}]" if isinstance(value, list) else text


def input_tables(problem: BaseProblem) -> list[TextTable]:
    data = given(problem)
    loads = data.get("loads", [])
    rows = [["units", f"{problem.units.length}, {problem.units.force}"]]
    rows += [
        [key, _written(value)]
        for key, value in data.items()
        if key not in ("title", "units", "loads", "drawing", "expect")
    ]
    listed = [[str(number), load.pop("type"), _written(load)] for number, load in enumerate(loads[:_MOST_SHOWN])]
    title = f"Loads (the first {_MOST_SHOWN} of {len(loads):,})" if len(loads) > _MOST_SHOWN else "Loads"
    return [TextTable(problem.kind.capitalize(), [], rows, 2), *([TextTable(title, [], listed, 3)] if listed else [])]
