"""The rows of cells that every kind of file is turned into."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from funicular.core.model import limits

Row = list[Any]
# Tells from its first rows whether a sheet, or a way of splitting a text, is the wanted table.
Fits = Callable[[list[Row]], bool]
# A header is looked for in so many rows first.
HEAD = 60


class Grid(NamedTuple):
    """Row n of the file is the nth that `rows` yields. `delimiter` is empty for a workbook."""

    rows: Iterable[Row]
    delimiter: str = ""
    # What to add to the message if no header is found.
    advice: str = ""


def limited(rows: Iterable[Row]) -> Iterator[Row]:
    cells = 0
    for number, row in enumerate(rows, 1):
        cells += len(row)
        if number > limits.ROWS + HEAD or cells > limits.CELLS:
            limits.at_most(cells, limits.CELLS, "cells, empty ones too,")
            limits.at_most(number, limits.ROWS, "rows")
        if len(row) > limits.COLUMNS and any(row[limits.COLUMNS :]):
            limits.at_most(len(row), limits.COLUMNS, "columns", f"row {number}")
        yield row[: limits.COLUMNS]
