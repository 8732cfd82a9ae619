"""Units that stand apart from the headings: in a row of their own, in a title, or in number formats."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from funicular.core.model.fields import FORCE, LENGTH, Dimension
from funicular.core.model.quantities import Converter, is_unit_word, looks_like_unit
from funicular.errors import InputError
from funicular.files.tables.cells import Formatted, is_empty, looks_numeric, may_count
from funicular.files.tables.headers import heading
from funicular.files.tables.number_formats import display
from funicular.files.tables.table_rows import Row

# What a row of units has under a column that has no unit.
_NO_UNIT = re.compile(r"(?i)|text|yes/no|y/n|unitless|none|units?:?|no\.?|nr\.?|id|#|node|joint|int|integer|string")
# A title that says in so many words what the numbers are in: "Units: N, mm" or "Loads in N", but not "Pier (M)".
_STATES_UNITS = re.compile(
    r"(?i)\bunits?\b|\b(loads?|forces?|lengths?|dimensions|coordinates|values|nodes|joints|points)"
    r"\s*(are\s+)?(in\s+|[(\[])(?P<units>.*)"
)


def unit_in(cell: Any) -> str:
    """The text of a cell in a row of units, without its brackets. Empty where it says that there is no unit."""
    text = str(cell or "").strip("()[]-–— ")
    return "" if _NO_UNIT.fullmatch(text) else text


def is_row_of_units(row: Row, numeric: Collection[int], identifying: Collection[int]) -> bool:
    """`numeric` are the columns read as numbers, and `identifying` those without which a row means nothing."""
    filled = {column: cell for column, cell in enumerate(row) if not is_empty(cell)}
    if any(looks_numeric(cell) for column, cell in filled.items() if column in numeric):
        return False
    # A joint may be called M or N, so a unit in a column of names tells nothing.
    units = {column: unit_in(cell) for column, cell in filled.items()}
    if any(looks_like_unit(unit) for column, unit in units.items() if column in numeric):
        return True
    read = [unit for column, unit in units.items() if column in numeric or column in identifying]
    if any(read):
        return False
    # A rule of dashes, or units under other columns only.
    return len(read) > 1 or any(map(looks_like_unit, units.values())) or (bool(read) and not any(units.values()))


def units_named(title: str) -> list[str]:
    """The units in a title such as "Loads in N", "Pier (N)" or "Units: N, mm", or in a cell that is one."""
    words = [*re.findall(r"(?:\b[Ii]n |[(\[])(\w+)", title), heading(title).unit, title.strip()]
    return [*filter(is_unit_word, words), *units_stated([title])]


def units_stated(row: Row) -> list[str]:
    """Those of a title that are plainly meant for the table. Its commas may have split it into cells."""
    title = ", ".join(cell for cell in row if isinstance(cell, str) and cell.strip())
    found = _STATES_UNITS.search(title)
    if not found:
        return []
    if found["units"] is not None:
        text = re.split(r"[)\]]", found["units"])[0]
    else:
        # The word "in" is the inch only at the end of a list, as in "Units: kip, in".
        text = re.sub(r"\bin\b(?=\s+\w)", "", title[found.end() :])
    words = re.findall(r"[\w/^]+", text)
    if found["units"] is not None:
        # "Loads in N" states a unit, and "Loads in bay N" does not.
        if not words or not looks_like_unit(words[0]):
            return []
        words = [words[0], *(word for word in words[1:] if word != "in")]
    return list(filter(looks_like_unit, words))


def stated_factor(units: Sequence[str], dimension: Dimension, convert: Converter) -> float | None:
    """By the one of the units that has this dimension; or else by those of force and length together."""

    def factor(wanted: Dimension) -> float | None:
        factors = {convert.factor_if_suited(unit, wanted) for unit in units} - {None}
        return factors.pop() if len(factors) == 1 else None

    own, force, length = factor(dimension), factor(FORCE), factor(LENGTH)
    if own or not force or not length:
        return own
    return float(force**dimension.force * length**dimension.length)


def formats_in(cells: Iterable[tuple[int, Any]]) -> tuple[set[str], set[str], list[int]]:
    """The units that numbered cells show, the other texts in their formats, and the rows that show no unit."""
    units, ignored, plain = set(), set(), []
    for number, cell in cells:
        if isinstance(cell, Formatted):
            try:
                seen = display(cell.code, cell.value)
            except InputError:  # It is refused, with its place, if the cell is read.
                continue
            units.add(seen.unit)
            ignored.add(seen.ignored)
            if cell.value and not seen.unit:
                plain.append(number)
        elif may_count(cell) and str(cell)[-1].isdigit():
            plain.append(number)
    return units - {""}, ignored - {""}, plain
