"""The columns of a table that are not read: what their headings and cells suggest that they hold."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NoReturn

from funicular.core.model.quantities import is_unit_word
from funicular.errors import InputError, shown
from funicular.files.tables.cells import is_empty, may_count
from funicular.files.tables.headers import heading, word_set, words_of

YES = frozenset(("yes", "y", "true", "1", "x", "ja", "oui", "si", "sí", "wahr", "vrai", "✓", "✔", "☑"))
NO = frozenset(("no", "n", "false", "0", "-", "nein", "non", "falsch", "faux", "☐", ""))
# A heading with one of these words is about the paperwork, whatever else it says.
_REMARKS = word_set("note notes remark remarks comment comments description info guid checked approved rev revision")
_SWITCHES = word_set("active include included enabled use used apply applied")
_OFF_SWITCHES = word_set("inactive exclude excluded disabled ignore ignored skip omit deleted removed")


def _is_count(cell: Any) -> bool:
    """As "2 tanks" is, and "2 kN" is not."""
    found = re.fullmatch(r"\d+ ?([A-Za-z]+)", cell.strip()) if isinstance(cell, str) else None
    return found is not None and not is_unit_word(found[1])


def plain_text(cell: Any) -> str:
    """In lower case. A workbook may hold the flag 1 as 1.0."""
    return "" if is_empty(cell) else re.sub(r"^([01])\.0+$", r"\1", str(cell).strip().lower())


@dataclass(frozen=True)
class OtherColumn:
    """`cells` holds the row number and the content of each, and `place` is the heading's, for a message."""

    index: int
    title: str
    place: str
    cells: list[tuple[int, Any]]

    @cached_property
    def words(self) -> list[str]:
        """Those of the heading, without its unit."""
        return words_of(self.title.replace(self.unit, " ") if len(self.unit) > 1 else re.split(r"[(\[]", self.title)[0])

    @property
    def unit(self) -> str:
        return heading(self.title).unit

    @cached_property
    def texts(self) -> dict[str, int]:
        """The different contents, in lower case, each with the first row that has it."""
        return {plain_text(cell): number for number, cell in reversed(self.cells) if not is_empty(cell)}

    @cached_property
    def holds_numbers(self) -> bool:
        return any(may_count(cell) and not _is_count(cell) for _, cell in self.cells)

    @property
    def is_remark(self) -> bool:
        return self.says(_REMARKS)

    @property
    def is_flags(self) -> bool:
        return bool(self.texts) and (YES | NO).issuperset(self.texts)

    @property
    def counts_rows(self) -> bool:
        """Whether it only numbers the rows, from 0 or 1."""
        texts = [plain_text(cell) for _, cell in self.cells if not is_empty(cell)]
        if not all(re.fullmatch(r"[0-9]{1,9}", text) for text in texts) or self.unit:
            return False
        # Under a heading, so short a run may well be forces.
        is_long = len(texts) > (2 if self.words else 0)
        return is_long and int(texts[0]) <= 1 and all(b == a + 1 for a, b in pairwise(map(int, texts)))

    def says(self, words: Collection[str]) -> bool:
        """Whether the heading has one of the words, or is one when written together."""
        return any(word in words for word in (*self.words, "".join(self.words)))

    def first_with(self, pattern: re.Pattern[str]) -> tuple[int, str] | None:
        """The first row whose whole cell is such a text, and that text."""
        return min(((number, text) for text, number in self.texts.items() if pattern.fullmatch(text)), default=None)

    def refuse(self, advice: str) -> NoReturn:
        cause = f"this column would be passed over; {advice}. If it does not matter, begin its heading with 'note'"
        raise InputError(cause, self.place)

    def refuse_cell(self, number: int, cause: str) -> NoReturn:
        raise InputError(cause, f"row {number}, column {self.title or self.index + 1}")


def refuse_switched_off(columns: Iterable[OtherColumn]) -> None:
    """A row that a column such as "Active" turns off would count like any other."""
    for column in columns:
        if not column.is_flags:
            continue
        off = NO if column.says(_SWITCHES) else YES if column.says(_OFF_SWITCHES) else frozenset()
        if rows := [number for text, number in column.texts.items() if text in off]:
            column.refuse_cell(min(rows), f"every row counts, whatever {shown(column.title)} says; delete this one")


def is_switch(column: OtherColumn) -> bool:
    return column.is_flags and column.says(_SWITCHES | _OFF_SWITCHES)
