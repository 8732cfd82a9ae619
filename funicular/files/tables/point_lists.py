"""Points as CAD programs and survey instruments list them: in brackets, or in columns with no header."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from funicular.errors import InputError, shown
from funicular.files.tables.cells import is_empty, is_number
from funicular.files.tables.table_rows import Row

# A point in brackets, after the index that a Grasshopper panel gives it; or three numbers that Rhino has quoted.
_BRACKETED = re.compile(r"(?:\d+[.:]?\s+|\d+\.)?[{(\[]\s*([-+−.\d][-+−.,\deE ]*)[})\]],?")
_QUOTED = re.compile(r'"([-+.\deE]+,[-+.\deE]+,[-+.\deE]+)"')
# The path of a branch in a Grasshopper tree, such as {0;1}.
_PATH = re.compile(r"\{\d+(;\d+)*\}(\s*\(N = \d+\))?")


def _coordinates(line: str) -> list[str]:
    """Empty for a line that is no point."""
    found = _BRACKETED.fullmatch(line) or _QUOTED.fullmatch(line)
    if not found or "," not in found[1]:
        return []
    # Where a comma and a space part the numbers, a comma alone is a decimal comma.
    separator = ", " if ", " in found[1] else ","
    return [number.strip() for number in found[1].split(separator)]


def is_bracketed(lines: Sequence[str]) -> bool:
    """Whether the first line with any number in it, paths and comments aside, is a point in brackets."""
    for line in map(str.strip, lines):
        if re.search(r"\d", line) and not _PATH.fullmatch(line) and not is_comment([line]):
            return bool(_coordinates(line))
    return False


def bracketed_rows(lines: Sequence[str], name: str, notes: list[str]) -> Iterator[Row]:
    """A row for each line. Paths give empty rows."""
    branches, width = 0, 0
    for number, line in enumerate(map(str.strip, lines), 1):
        if _PATH.fullmatch(line):
            branches += 1
            yield []
        elif row := _coordinates(line):
            if width and len(row) != width:
                raise InputError(f"this point has {len(row)} numbers, and those above have {width}", f"row {number}")
            width = len(row)
            yield row
        elif not line or is_comment([line]):
            yield [line]
        elif not width:
            # A title or a header such as x, y, z.
            yield line.strip("{}").split(",")
        else:
            raise InputError(f"{shown(line)} is not a point; write {{x, y, z}}, or delete the line", f"row {number}")
    if branches > 1:
        notes.append(f"{name}: the points of {branches} branches were joined into one list.")


def is_comment(row: Row) -> bool:
    return bool(row) and isinstance(row[0], str) and row[0].lstrip().startswith(("#", "//"))


def _point_numbers(cells: Sequence[object]) -> list[int]:
    """The cells as whole numbers, if all are and no two are the same."""
    texts = [str(cell).strip() for cell in cells]
    if not all(re.fullmatch(r"[0-9]{1,9}", text) for text in texts) or len(set(texts)) < len(texts):
        return []
    return [int(text) for text in texts]


def _counts_up(cells: Sequence[object]) -> bool:
    numbers = _point_numbers(cells)
    return bool(numbers) and all(after == before + 1 for before, after in pairwise(numbers))


def bare_header(rows: Sequence[Row]) -> Row:
    """The header that rows of coordinates would have; empty if they are something else."""
    filled = [row for row in rows if not all(map(is_empty, row)) and not is_comment(row)]
    if not filled:
        return []
    width = max(map(len, filled))
    columns = list(zip(*(row + [None] * (width - len(row)) for row in filled), strict=True))
    numeric = [index for index, column in enumerate(columns) if all(map(is_number, column))]
    others = [index for index, column in enumerate(columns) if index not in numeric and not all(map(is_empty, column))]
    if not numeric or numeric != list(range(numeric[0], numeric[-1] + 1)):
        return []
    if any(sum(map(is_number, columns[index])) > len(filled) / 2 for index in others):
        # Coordinates with a gap or a slip in them must not pass for labels.
        return []
    margin: Row = [None] * numeric[0]
    first = columns[numeric[0]]
    has_description = any(index > numeric[-1] for index in others)
    if len(numeric) == 4 and (_counts_up(first) or (has_description and _point_numbers(first))):
        return [*margin, None, "northing", "easting", "elevation"]
    if len(numeric) == 3 and numeric[0] == 1 and others[:1] == [0] and has_description:
        return [None, "northing", "easting", "elevation"]
    if len(numeric) == 3:
        return [*margin, "x", "y", "z"]
    if len(numeric) == 2 and not any(is_number(cell) for index in others for cell in columns[index]):
        return [*margin, "x", "y"]
    return []
