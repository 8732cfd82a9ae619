"""Finding a table among the rows of a file: its header, its units and its numbers."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import chain, islice
from pathlib import Path
from typing import Any

from funicular.errors import InputError
from funicular.files.quantities import Converter, is_unit, is_unit_word
from funicular.files.tables.cells import (
    Formatted,
    Merged,
    Notation,
    Uncalculated,
    content,
    is_empty,
    looks_numeric,
    may_count,
)
from funicular.files.tables.grids import read_grid
from funicular.files.tables.headers import Wanted, as_header, header_index, heading, named_columns, squeezed
from funicular.files.tables.number_formats import display
from funicular.files.tables.point_lists import is_comment
from funicular.files.tables.table_rows import HEAD, Grid, Row
from funicular.model.fields import shown

# How alike a name must be to a wanted one to be taken for a slip: "rigth" is, "weight" is not.
_SLIP_LIKENESS = 0.75
# A message lists no more rows or columns than this.
LISTED = 10
# The heading of a column of 12'-6", in which a plain number could be either.
_FEET_AND_INCHES = re.compile(r"(?i)(ft|feet)\.?\s*[-,/&]\s*(in|inch|inches)\.?")
_ERROR_VALUE = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!)")


def _at(row: Row, column: int) -> Any:
    return row[column] if column < len(row) else None


def _is_dash(cell: Any) -> bool:
    return isinstance(cell, str) and "-" in cell and not cell.strip("()[]- ")


def _units_named(title: str) -> list[str]:
    """The units in a title such as "Loads in N", "Loads (N)" or "Units: N, mm", or in a cell that is one."""
    words = [*re.findall(r"(?:\b[Ii]n |[(\[])(\w+)", title), heading(title).unit, title.strip()]
    if re.search(r"(?i)\bunits?\b", title):
        words += [word for word in re.findall(r"\w+", title) if word != "in"]
    return [word for word in words if is_unit_word(word)]


class Table:
    """`rows` holds the number and the cells of each row under the header that is not empty."""

    def __init__(self, path: Path, sheet: str | None, wanted: Wanted, convert: Converter, notes: list[str]) -> None:
        self._wanted, self._convert, self._name, self._notes = wanted, convert, path.name, notes
        grid = read_grid(path, sheet, self._fits, notes)
        self._take_rows(grid)
        self.columns = self._columns()
        self._numeric = [name for name in self.columns if name in wanted.numbers]
        self._refuse_slips()
        self._units = self._take_units()
        self._check_widths(grid.delimiter)
        self._refuse_column_of_units()
        self._note_unread_numbers()
        self._note_units_in_titles()
        if not grid.delimiter:
            self._note_formats()
        cells = (_at(row, self.columns[name]) for _, row in self.rows for name in self._numeric)
        self._notation = Notation(cells, grid.delimiter, convert)

    # The header and its columns.

    def _bare_header(self, top: Sequence[Row]) -> Row:
        return self._wanted.bare_header(top) if self._wanted.bare_header else []

    def _fits(self, top: list[Row]) -> bool:
        return header_index(top, self._wanted) is not None or bool(self._bare_header(top))

    def _take_rows(self, grid: Grid) -> None:
        remaining = iter(grid.rows)
        top = list(islice(remaining, HEAD))
        index = header_index(top, self._wanted)
        self.has_header = index is not None
        if index is None:
            self._header, self._header_number = self._bare_header(top), 0
            self._titles = list(filter(is_comment, top))
        else:
            self._header, self._header_number = as_header(top[index]), index + 1
            self._titles = top[:index]
        if not self._header:
            first = next((row for row in top if not all(map(is_empty, row))), [])
            cause = f"no row names the columns {self._wanted.needs()}; give them these names"
            raise InputError(f"{cause}. The first row is {shown(first)}{grid.advice}")
        below = enumerate(chain(top[self._header_number :], remaining), self._header_number + 1)
        # A long table repeats its header on every page.
        self.rows = [(number, row) for number, row in below if not all(map(is_empty, row)) and row != self._header]
        if not self.has_header:
            self.rows = [(number, row) for number, row in self.rows if not is_comment(row)]

    def _header_place(self, column: int) -> str:
        return f"row {self._header_number}, column {shown(self._header[column])}"

    def _columns(self) -> dict[str, int]:
        columns = {}
        for name, (first, *others) in named_columns(self._header, self._wanted).items():
            if others:
                raise InputError("two columns have this name; keep one", self._header_place(others[0]))
            columns[name] = first
        return columns

    def _unread(self) -> list[int]:
        """The columns that have a heading but are not wanted."""
        headed = [column for column, cell in enumerate(self._header) if not is_empty(content(cell))]
        return [column for column in headed if column not in self.columns.values()]

    def _holds_numbers(self, column: int) -> bool:
        return any(may_count(_at(row, column)) for _, row in self.rows)

    def _refuse_slips(self) -> None:
        """Refuse a column of numbers that is not read, though it was plainly meant to be."""
        wanted = self._wanted
        # Short names are too easily alike.
        lacking = [name for name in wanted.numbers if name not in self.columns and len(name) > 1]
        for column in self._unread():
            cell = self._header[column]
            name = heading(cell).name
            close = get_close_matches(name, [each for each in lacking if len(each) > 2], 1, _SLIP_LIKENESS)
            close += [each for each in lacking if each in re.split(r"[\W_]+", name)]
            if isinstance(cell, Merged) and cell.column in [self.columns[each] for each in self._numeric]:
                advice = "its heading is merged over several columns, so give each a heading of its own"
            elif close:
                advice = f"did you mean {close[0]!r}? If it is something else, rename it"
            elif squeezed(name) in map(squeezed, wanted.refused):
                advice = f"the columns read are {', '.join(wanted.numbers)}. If it does not matter, rename it"
            else:
                continue
            if self._holds_numbers(column):
                raise InputError(f"this column would be passed over; {advice}", self._header_place(column))

    def _check_widths(self, delimiter: str) -> None:
        """A decimal comma between commas shifts every later cell, and so does a space or a gap between spaces."""
        if delimiter not in (",", " "):
            return
        width = max(column for column, cell in enumerate(self._header, 1) if not is_empty(cell))
        advice = "quote decimal commas, or separate with semicolons" if delimiter == "," else "separate with semicolons"
        # After the coordinates of a survey comes a description, which may be anything.
        is_described = not self.has_header and any(
            not is_empty(cell) and not looks_numeric(cell) for cell in self.rows[0][1][width:]
        )
        for number, row in self.rows:
            if len(row) > width and not is_described and any(map(looks_numeric, row[width:])):
                cause = f"this row has more cells than the header; {advice}"
                raise InputError(cause, f"row {number}, column {width + 1}")
            if delimiter == " " and len(row) < width and any(map(looks_numeric, row)):
                raise InputError(f"this row has fewer cells than the header; {advice}", f"row {number}")

    # The units.

    def _factor(self, unit: str, name: str, number: int) -> float:
        try:
            return self._convert.factor(unit, self._wanted.numbers[name])
        except InputError as error:
            raise InputError(error.cause, self.where(number, name)) from None

    def _factor_if_suited(self, unit: str, name: str) -> float | None:
        try:
            return self._convert.factor(unit, self._wanted.numbers[name])
        except InputError:
            return None

    def _take_row_of_units(self) -> tuple[int, dict[str, str]]:
        """The number and the units of a row of them under the header. It is taken out of `rows`."""
        if not self.rows:
            return 0, {}
        number, row = self.rows[0]
        cells = {name: self.cell(row, name) for name in self._numeric}
        units = {name: str(cell or "").strip("()[]- ") for name, cell in cells.items()}
        # A dash stands for no unit, and a row of nothing else is a rule under the header.
        identifying = [self.cell(row, name) for group in self._wanted.identified_by for name in group]
        ruled = [*cells.values(), *(cell for cell in identifying if not is_empty(cell))]
        is_dashes = bool(ruled) and all(map(_is_dash, ruled))
        names_unit = any(map(is_unit_word, units.values())) and not any(map(looks_numeric, cells.values()))
        if not names_unit and not is_dashes:
            return 0, {}
        self.rows = [(number, other) for number, other in self.rows if other != row]
        return number, units

    def _group_unit(self, name: str) -> str:
        """The unit of a heading such as "Force [kN]" that is merged over this column and some of its neighbours."""
        above = self._titles[-1] if self.has_header and self._titles else []
        cell = _at(above, self.columns[name])
        first = cell.column if isinstance(cell, Merged) else self.columns[name]
        covered = {column for column, each in enumerate(above) if isinstance(each, Merged) and each.column == first}
        headed = {column for column, each in enumerate(self._header) if not is_empty(each)}
        # What spans the whole table is a title, and its unit may be that of anything.
        if not covered or headed <= covered | {first}:
            return ""
        unit = heading(content(cell)).unit
        return unit if unit and self._factor_if_suited(unit, name) else ""

    def _take_units(self) -> dict[str, float | None]:
        """The factor of each column that names a unit; None where every cell must name its own."""
        number, below = self._take_row_of_units()
        factors: dict[str, float | None] = {}
        for name in self._numeric:
            unit = heading(self._header[self.columns[name]]).unit
            if _FEET_AND_INCHES.fullmatch(unit) or _FEET_AND_INCHES.fullmatch(below.get(name, "")):
                factors[name] = None
                continue
            if unit:
                factors[name] = self._factor(unit, name, self._header_number)
            if below.get(name):
                factor = self._factor(below[name], name, number)
                if factors.setdefault(name, factor) != factor:
                    cause = f"the header says {unit} and this row says {below[name]}; keep one"
                    raise InputError(cause, self.where(number, name))
            if name not in factors and (unit := self._group_unit(name)):
                factors[name] = self._factor(unit, name, self._header_number)
        return factors

    def _is_own_unit(self, unit: str) -> bool:
        own = self._convert.units
        return unit.lower() in (own.length.lower(), own.force.lower())

    def _refuse_column_of_units(self) -> None:
        for column in self._unread():
            if heading(self._header[column]).name not in ("unit", "units"):
                continue
            for number, row in self.rows:
                unit = str(content(_at(row, column))).strip()
                if is_unit_word(unit) and not self._is_own_unit(unit):
                    cause = "a column of units is not read; put the unit in the header or the cell, as in 'down (N)'"
                    raise InputError(cause, f"row {number}, column {self._header[column]}")

    # What else in the file might have been meant to count.

    def note(self, text: str) -> None:
        self._notes.append(f"{self._name}: {text}")

    def _note_unread_numbers(self) -> None:
        if unread := [shown(self._header[column]) for column in self._unread() if self._holds_numbers(column)]:
            self.note(f"these columns hold numbers but were not read: {', '.join(unread[:LISTED])}.")

    def _note_units_in_titles(self) -> None:
        titles = [cell for row in self._titles for cell in row if isinstance(cell, str)]
        units = [unit for title in titles for unit in _units_named(title) if not self._is_own_unit(unit)]
        plain = [name for name in self._numeric if name not in self._units]
        would_change = any(self._factor_if_suited(unit, name) not in (None, 1.0) for unit in units for name in plain)
        is_doubtful = bool(plain) and not all(map(is_unit, units))
        if would_change or is_doubtful:
            self.note("a unit named above the header was not applied; write it in the header, as in 'x (mm)'.")

    def _note_formats(self) -> None:
        """Warn of text in number formats that is no unit, and of cells that lack the unit of their column."""
        for name in self._numeric:
            units, ignored, plain = set(), set(), []
            for number, row in self.rows:
                cell = _at(row, self.columns[name])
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
            if texts := sorted(ignored - {""}):
                self.note(f"{shown(texts[0])} in the number format of column {self.title(name)} was not read.")
            factors = {self._factor_if_suited(unit, name) for unit in units if unit}
            if plain and name not in self._units and factors - {None, 1.0}:
                self.note(f"{self.where(plain[0], name)} shows no unit, unlike others, and is in the problem's own.")

    def unread_texts(self) -> Iterator[tuple[str, set[str]]]:
        """The heading, or else the number, and the different texts of each column that is not read."""
        for column, title in enumerate(self._header):
            if column not in self.columns.values():
                cells = (_at(row, column) for _, row in self.rows)
                yield str(title or column + 1), {cell for cell in cells if isinstance(cell, str)}

    # The cells.

    def title(self, name: str) -> str:
        """A column's heading as the file has it."""
        return " ".join(str(self._header[self.columns[name]]).split())

    def where(self, number: int, name: str) -> str:
        return f"row {number}, column {self.title(name)}"

    def is_used(self, name: str) -> bool:
        """Whether the column is there and holds a number other than zero."""
        return name in self.columns and self._holds_numbers(self.columns[name])

    def cell(self, row: Row, name: str) -> Any:
        """What is seen in the cell's place, unless that is a heading merged down."""
        cell = _at(row, self.columns.get(name, len(row)))
        if isinstance(cell, Merged) and cell.row <= self._header_number:
            return None
        return content(cell)

    def _refuse_merged_number(self, row: Row, name: str) -> None:
        cell = _at(row, self.columns[name])
        if not isinstance(cell, Merged) or not may_count(cell.content):
            return
        if cell.column != self.columns[name]:
            raise InputError("one number is merged over several columns; unmerge it, and give each its own")
        if name in self._wanted.summed:
            raise InputError(
                "one number is merged over several rows, and may be for each of them or for all together; "
                "unmerge it, and give each row its own"
            )

    def value(self, number: int, row: Row, name: str) -> float | None:
        """None for an empty cell."""
        if is_empty(cell := self.cell(row, name)):
            return None
        try:
            self._refuse_merged_number(row, name)
            return self._notation.read(cell, self._wanted.numbers[name], self._units.get(name, 1.0))
        except InputError as error:
            raise InputError(error.cause, self.where(number, name)) from None

    def needed(self, number: int, row: Row, name: str) -> float:
        value = self.value(number, row, name)
        if value is None:
            raise InputError("this cell is empty; give a number, or delete the row", self.where(number, name))
        return value

    def text(self, number: int, row: Row, name: str) -> str:
        """Empty for an empty cell."""
        cell = self.cell(row, name)
        if cell is None:
            return ""
        if isinstance(cell, Uncalculated):
            raise InputError(cell.CAUSE, self.where(number, name))
        text = str(cell).strip()
        if _ERROR_VALUE.fullmatch(text):
            raise InputError(f"this formula gives {text}; mend it", self.where(number, name))
        return text

    def is_remark(self, row: Row) -> bool:
        """A line of text, such as a footnote or a group's title: one cell, and no number in it."""
        filled = [cell for cell in row if not is_empty(cell)]
        if len(filled) != 1 or not isinstance(filled[0], str):
            return False
        # A row may have nothing of its own but a name, and its numbers from cells that are merged down into it.
        if any(isinstance(cell, Merged) and looks_numeric(cell.content) for cell in row):
            return False
        return not re.match(r"\s*[-+−.,]?\d", filled[0])
