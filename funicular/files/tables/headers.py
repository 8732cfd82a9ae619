"""The columns that a kind of table has, and the row that names them."""

import re
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

from funicular.core.model.fields import Dimension
from funicular.core.model.quantities import is_unit_word, looks_like_unit
from funicular.files.tables.cells import Merged, content, is_empty, looks_numeric
from funicular.files.tables.table_rows import HEAD, Row

_BRACKETED_UNIT = re.compile(r"([^(\[]*?)\s*[(\[]\s*(.*?)\s*[)\]]")
_TRAILING_UNIT = re.compile(r"(.*?)(?:\s+in\s+|\s*[/,_ ]\s*)(\w+\.?)")
# A unit of several parts, as in "E N/mm2" or "A_mm2".
_TRAILING_PRODUCT = re.compile(r"(.*?)(?:\s+in\s+|\s*[,_ ]\s*)([^\s,_]+[234²³⁴])")
_WORD = re.compile(r"[A-Z]+(?![^\W\d_A-Z])|[^\W\d_][^\W\d_A-Z]*")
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
    # Names that go even before a column's own.
    preferred: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Names that could mean something else, and count only where the columns' own names do not identify the header.
    doubtful_aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Names that count only if no row of the file is a header without them.
    last_resorts: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Columns whose names are long enough for a slip of the pen to be told from another word.
    spelt_out: Sequence[str] = ()
    # Columns whose rows add up, so that one number merged over several rows has two meanings.
    summed: Sequence[str] = ()
    # Gives the header of rows that have none, or an empty row if they are not such a table.
    bare_header: Callable[[Sequence[Row]], Row] | None = None

    def columns(self) -> list[str]:
        """Those that identify the header come first, and so have first choice of a heading such as I."""
        identifying = [name for group in self.identified_by for name in group]
        return list(dict.fromkeys((*identifying, *self.numbers, *self.texts)))

    def names_of(self, column: str) -> list[str]:
        """Those that always count, best first."""
        return [*self.preferred.get(column, ()), column, *self.aliases.get(column, ())]

    def loosened(self) -> "Wanted":
        """With the last resorts as further doubtful names."""
        doubtful = {
            name: (*self.doubtful_aliases.get(name, ()), *self.last_resorts.get(name, ())) for name in self.columns()
        }
        return replace(self, doubtful_aliases=doubtful, last_resorts={})

    def needs(self) -> str:
        """The identifying columns, for a message."""
        groups = [f"{first} (or {', '.join(others)})" if others else first for first, *others in self.identified_by]
        return " and ".join(groups)


class Heading(NamedTuple):
    name: str
    unit: str


@lru_cache(maxsize=4096)
def squeezed(name: str) -> str:
    return re.sub(r"[\s_./?:-]+", "", name.lower())


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def words_of(name: str) -> list[str]:
    """In lower case, without digits: "IsCurved", "is_curved" and "Is curved 2" have the same."""
    return [word.lower() for word in _WORD.findall(name)]


def heading(cell: Any) -> Heading:
    """A column's name, in lower case, and its unit."""
    if not isinstance(cell, str):
        return Heading("", "")
    text = " ".join(cell.split()).lstrip("# ")[:_LONGEST_HEADING]
    if found := _BRACKETED_UNIT.fullmatch(text):
        # The X of "Easting (X)" is an axis.
        unit = "" if found[2].lower() in ("x", "y", "z") else found[2]
        return Heading(found[1].lower(), unit)
    if (found := _TRAILING_PRODUCT.fullmatch(text)) and len(found[2]) > 2 and looks_like_unit(found[2]):
        return Heading(found[1].lower(), found[2])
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


def _columns_by(places: Mapping[str, list[int]], wanted: Wanted, *, doubtful: bool) -> dict[str, list[int]]:
    """`places` has the columns that have each spelling."""
    best: dict[str, list[int]] = {}
    taken: set[int] = set()
    for name in wanted.columns():
        names = [*wanted.names_of(name), *(wanted.doubtful_aliases.get(name, ()) if doubtful else ())]
        for spelling in map(squeezed, names):
            if free := [column for column in places.get(spelling, ()) if column not in taken]:
                best[name] = free
                taken.add(free[0])
                break
    # In "i, j, E, A, I" the second I is no twin of the first, since another column has taken it.
    columns = {name: [first, *(twin for twin in twins if twin not in taken)] for name, (first, *twins) in best.items()}
    return columns if _identifies(columns, wanted) else {}


def named_columns(row: Row, wanted: Wanted) -> dict[str, list[int]]:
    """For each wanted column, the cells of the row that have its best name. Empty if the row is no header."""
    # One cell is a title, such as NODES.
    if sum(not is_empty(content(cell)) for cell in row) < 2:
        return {}
    places: dict[str, list[int]] = {}
    for column, cell in enumerate(as_header(row)):
        for spelling in _spellings(cell):
            places.setdefault(spelling, []).append(column)
    is_plain = _identifies({name for name in wanted.columns() if squeezed(name) in places}, wanted)
    return _columns_by(places, wanted, doubtful=not is_plain)


def with_upper_row(upper: Row, header: Row, wanted: Wanted) -> Row:
    """Headings that are written over two rows, as "Coordinate" above "System" is, joined into one."""
    if sum(not is_empty(cell) for cell in upper) < 2 or any(map(looks_numeric, upper)):
        return header
    known = {squeezed(each) for name in wanted.columns() for each in wanted.names_of(name)}
    known.add("referencenode")
    joined = list(header)
    for column, (top, own) in enumerate(zip(upper, header, strict=False)):
        if isinstance(top, str) and isinstance(own, str) and own.strip():
            whole = f"{top.strip()} {own.strip()}"
            # Alone, the lower half may be the name of a column that the whole is not.
            if squeezed(heading(whole).name) in known and not _spellings(own) & {"x", "y", "z"}:
                joined[column] = whole
    return joined if named_columns(joined, wanted) else header


def header_index(rows: Sequence[Row], wanted: Wanted) -> int | None:
    """Below the first rows, only a row with no number in it can be the header of a further table."""
    for index, row in enumerate(rows):
        if (index < HEAD or not any(map(looks_numeric, row))) and named_columns(row, wanted):
            return index
    return None
