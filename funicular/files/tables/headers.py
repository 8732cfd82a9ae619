"""The columns that a kind of table has, and the row that names them."""

import re
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from funicular.files.quantities import is_unit_word
from funicular.files.tables.cells import Merged, content
from funicular.files.tables.table_rows import Row
from funicular.model.fields import Dimension

_BRACKETED_UNIT = re.compile(r"([^(\[]*?)\s*[(\[]\s*(.*?)\s*[)\]]")
_TRAILING_UNIT = re.compile(r"(.*?)(?:\s+in\s+|\s*[/,_ ]\s*)(\w+\.?)")
# A longer cell, in characters, is prose.
_LONGEST_HEADING = 100


@dataclass(frozen=True)
class Wanted:
    """A kind of table. Names are in lower case; spaces and punctuation in them do not count."""

    numbers: Mapping[str, Dimension]
    # The header is the first row that has a column from each of these groups.
    identified_by: Sequence[Sequence[str]]
    texts: Sequence[str] = ()
    # The other names of a column, best first. Its own name goes before them all.
    aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Names that could mean something else, and count only where the columns' own names do not identify the header.
    doubtful_aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Columns that would change the answer if they were passed over.
    refused: Sequence[str] = ()
    # Columns whose rows add up, so that one number merged over several rows has two meanings.
    summed: Sequence[str] = ()
    # Gives the header of rows that have none, or an empty row if they are not such a table.
    bare_header: Callable[[Sequence[Row]], Row] | None = None

    def columns(self) -> list[str]:
        return [*self.numbers, *self.texts]

    def needs(self) -> str:
        """The identifying columns, for a message."""
        groups = [f"{first} (or {', '.join(others)})" if others else first for first, *others in self.identified_by]
        return " and ".join(groups)


class Heading(NamedTuple):
    name: str
    unit: str


def squeezed(name: str) -> str:
    return re.sub(r"[\s_./-]+", "", name.lower())


def heading(cell: Any) -> Heading:
    """A column's name, in lower case, and its unit."""
    if not isinstance(cell, str):
        return Heading("", "")
    text = " ".join(cell.split()).lstrip("# ")[:_LONGEST_HEADING]
    if found := _BRACKETED_UNIT.fullmatch(text):
        # The X of "Easting (X)" is an axis.
        unit = "" if found[2].lower() in ("x", "y", "z") else found[2]
        return Heading(found[1].lower(), unit)
    if (found := _TRAILING_UNIT.fullmatch(text)) and is_unit_word(found[2]):
        return Heading(found[1].lower(), found[2])
    return Heading(text.lower(), "")


def as_header(row: Row) -> Row:
    """A heading that is merged down from the row above names its column; one merged across names only its first."""
    return [
        content(cell) if isinstance(cell, Merged) and cell.column == column else cell for column, cell in enumerate(row)
    ]


def _spellings(cell: Any) -> set[str]:
    if not isinstance(cell, str):
        return set()
    # The whole text too, since the C of "L/C" is no unit. A sign is part of the name: -Fy is not Fy.
    names = heading(cell).name, cell.strip()[:_LONGEST_HEADING]
    return {squeezed(name) for name in names if not name.startswith("-") and not name.endswith("-")}


def _identifies(columns: Container[str], wanted: Wanted) -> bool:
    return all(any(name in columns for name in group) for group in wanted.identified_by)


def named_columns(row: Row, wanted: Wanted) -> dict[str, list[int]]:
    """For each wanted column, the cells of the row that have its best name. Empty if the row is no header."""
    places: dict[str, list[int]] = {}
    for column, cell in enumerate(as_header(row)):
        for spelling in _spellings(cell):
            places.setdefault(spelling, []).append(column)
    is_plain = _identifies({name for name in wanted.columns() if squeezed(name) in places}, wanted)
    columns: dict[str, list[int]] = {}
    for name in wanted.columns():
        names = [name, *wanted.aliases.get(name, ())]
        if not is_plain:
            names += wanted.doubtful_aliases.get(name, ())
        if found := [places[spelling] for spelling in map(squeezed, names) if spelling in places]:
            columns[name] = found[0]
    return columns if _identifies(columns, wanted) else {}


def header_index(rows: Sequence[Row], wanted: Wanted) -> int | None:
    for index, row in enumerate(rows):
        if named_columns(row, wanted):
            return index
    return None
