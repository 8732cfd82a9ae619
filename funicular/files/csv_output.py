"""A result's table as CSV."""

import csv
import io
import math
from typing import Any

from numpy.typing import NDArray

from funicular.kinds.result import Result

# So many rows are turned into text at a time, which bounds the memory that a million take.
_BATCH = 50_000


def as_text(text: str) -> str:
    """Text that no spreadsheet runs as a formula."""
    return "'" + text if text.lstrip()[:1] in tuple("=+-@＝＋－＠") else text


def _cells(column: NDArray[Any]) -> list[Any]:
    if column.dtype.kind == "U":
        return list(map(as_text, column.tolist()))
    return [None if math.isnan(value) else value for value in column.tolist()]


def to_csv(result: Result) -> str:
    columns, stream = result.table(), io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(map(as_text, columns))
    for start in range(0, len(next(iter(columns.values()))), _BATCH):
        writer.writerows(zip(*(_cells(column[start : start + _BATCH]) for column in columns.values()), strict=True))
    text = stream.getvalue()
    # Excel takes a file for UTF-8 only if it starts with this mark.
    return text if text.isascii() else "\ufeff" + text
