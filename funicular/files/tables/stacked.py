"""Telling apart tables that stand one under another, or side by side."""

from collections.abc import Callable, Collection, Iterable
from itertools import groupby
from typing import NamedTuple

from funicular.errors import InputError
from funicular.files.tables.cells import content, is_empty, looks_numeric
from funicular.files.tables.headers import Wanted, heading, named_columns, word_set, words_of
from funicular.files.tables.table_rows import Row

# What the rows of a table may stand for. A header names one of these.
_THINGS = word_set(
    "node nodes joint joints point element elem member bar frame beam line cable support material section property "
    "from start x id no name"
)
_FORCE_WORDS = word_set("fx fy fz px py pz f down right force load")
_HEADING_WORDS = (
    _THINGS
    | _FORCE_WORDS
    | word_set(
        "to end y z i j n a b e ea ei area modulus type case number label global coord coordinate restraint fixity "
        "fixed fix ux uy uz u rx ry rz dof direction value magnitude length density"
    )
)


class Split(NamedTuple):
    """The numbered rows of one table, and the row number of each header of another table under it."""

    rows: list[tuple[int, Row]]
    others: list[int]


def _filled(row: Row) -> Row:
    return [cell for cell in row if not is_empty(cell)]


def _words(cell: object) -> list[str]:
    """Those of a heading, with a name such as "startnode" taken apart."""
    words = words_of(heading(cell).name)
    if len(words) == 1 and words[0] not in _HEADING_WORDS:
        for cut in range(1, len(words[0])):
            halves = [words[0][:cut], words[0][cut:]]
            if _HEADING_WORDS.issuperset(halves) and max(map(len, halves)) > 2:
                return halves
    return words


def is_heading_row(row: Row) -> bool:
    """Whether the row names the columns of some table. "Load case, Snow" and "Node, A" are only subtitles."""
    if any(map(looks_numeric, row)):
        return False
    names = list(map(_words, _filled(row)))
    known = [words for words in names if words and _HEADING_WORDS.issuperset(words)]
    if len(known) < 2 or not any(_THINGS.intersection(words) for words in known):
        return False
    return len(known) > 2 or not any(words in (["a"], ["b"], ["e"]) for words in known)


def _names_forces(header: Row) -> bool:
    return any(_FORCE_WORDS.intersection(_words(cell)) for cell in header)


def _is_same_kind(row: Row, header: Row, wanted: Wanted) -> bool:
    """Loads may have all the columns of joints or points, and still are no more of them."""
    if _names_forces(row):
        return _names_forces(header) and bool(named_columns(row, wanted.loosened()))
    return bool(named_columns(row, wanted))


def _is_title(row: Row) -> bool:
    return len(_filled(row)) == 1 and not looks_numeric(_filled(row)[0])


def own_rows(below: Iterable[tuple[int, Row]], header: Row, wanted: Wanted, is_data: Callable[[Row], bool]) -> Split:
    """The rows under `header` that are not empty and belong to no other table. `is_data` knows rows of mere names."""
    split, is_own = Split([], []), True
    for count, (number, row) in enumerate(below):
        if all(map(is_empty, row)):
            continue
        # A long table repeats its header on every page.
        if row == header:
            is_own = True
        elif any(map(looks_numeric, row)) or is_data(row):
            if is_own:
                split.rows.append((number, row))
        elif _is_same_kind(row, header, wanted):
            cause = "a second table of this kind begins here; give both the same header, or each a file or sheet"
            raise InputError(cause, f"row {number}")
        # Straight under the header, such a row is its lower half.
        elif count > 0 and is_heading_row(row):
            if is_own and split.rows and _is_title(split.rows[-1][1]):
                split.rows.pop()
            is_own = False
            split.others.append(number)
        elif is_own:
            split.rows.append((number, row))
    return split


def own_titles(above: list[Row]) -> list[Row]:
    """The rows above a header, without any other table that stands there."""
    # The last of them may be the upper half of the header itself.
    first = next((index for index, row in enumerate(above[:-1]) if is_heading_row(row)), None)
    if first is None:
        return above
    last = len(above)
    while last > first + 1 and (not _filled(above[last - 1]) or _is_title(above[last - 1])):
        last -= 1
    return [*above[:first], *above[last:]]


def columns_beside(header: Row, read: Collection[int]) -> set[int]:
    """The columns of other tables, which an empty column parts from those that are `read`."""
    beside: set[int] = set()
    for is_gap, run in groupby(range(len(header)), lambda column: is_empty(content(header[column]))):
        columns = set(run)
        if not is_gap and columns.isdisjoint(read) and is_heading_row([header[column] for column in columns]):
            beside |= columns
    return beside
