"""Finding a table among the rows of a file: its header, its units and its numbers."""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from itertools import chain
from pathlib import Path
from typing import Any

from funicular.core.model.fields import PURE
from funicular.core.model.quantities import Converter, is_unit, looks_like_unit
from funicular.errors import InputError, shown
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
from funicular.files.tables.grids import check_widths, read_grid
from funicular.files.tables.headers import (
    Wanted,
    as_header,
    header_index,
    heading,
    named_columns,
    with_upper_row,
)
from funicular.files.tables.other_columns import OtherColumn
from funicular.files.tables.point_lists import is_comment
from funicular.files.tables.stacked import columns_beside, own_rows, own_titles
from funicular.files.tables.table_rows import HEAD, Grid, Row
from funicular.files.tables.unit_rows import (
    formats_in,
    is_row_of_units,
    stated_factor,
    unit_in,
    units_named,
    units_stated,
)

# How alike a name must be to a wanted one to be taken for a slip: "rigth" is, "weight" is not.
_SLIP_LIKENESS = 0.75
# A message lists no more rows or columns than this.
LISTED = 10
# The heading of a column of 12'-6", in which a plain number could be either.
_FEET_AND_INCHES = re.compile(r"(?i)(ft|feet)\.?\s*[-,/&]\s*(in|inch|inches)\.?")
_ERROR_VALUE = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!)")


def _at(row: Row, column: int) -> Any:
    return row[column] if column < len(row) else None


class Spreadsheet:
    """`rows` holds the number and the cells of each row under the header that is not empty.

    `joints` are the names that a row may consist of, and that so are never taken for the headings of another table.
    """

    def __init__(
        self,
        path: Path,
        sheet: str | None,
        wanted: Wanted,
        convert: Converter,
        notes: list[str],
        joints: Collection[str] = (),
    ) -> None:
        self._wanted, self._convert, self._name, self._notes = wanted, convert, path.name, notes
        grid = self._grid(path, sheet)
        self._take_rows(grid, joints)
        self._numeric = [name for name in self.columns if name in wanted.numbers]
        self._remarks = {number: row for number, row in self.rows if self.is_remark(row)}
        self._refuse_slips()
        self._units = self._take_units()
        check_widths(self._header, self.rows, grid.delimiter, has_header=self.has_header)
        self._refuse_column_of_units()
        self._take_units_in_titles()
        self._refuse_units_in_remarks()
        if not grid.delimiter:
            self._note_formats()
        cells = (_at(row, self.columns[name]) for _, row in self.rows for name in self._numeric)
        self._notation = Notation(cells, grid.delimiter, convert)

    # The header and its columns.

    def _bare_header(self, top: Sequence[Row]) -> Row:
        return self._wanted.bare_header(top) if self._wanted.bare_header else []

    def _fits(self, rows: list[Row]) -> bool:
        return header_index(rows, self._wanted) is not None or bool(self._bare_header(rows[:HEAD]))

    def _grid(self, path: Path, sheet: str | None) -> Grid:
        """With its rows in a list. The last resorts among the headings count only if nothing else gives a header."""
        grid = read_grid(path, sheet, self._fits, self._notes)
        rows = list(grid.rows)
        # A hidden sheet with a plain header, which the advice names, is more likely the one that is meant.
        if self._wanted.last_resorts and not grid.advice and not self._fits(rows):
            self._wanted = self._wanted.loosened()
            grid = read_grid(path, sheet, self._fits, [])
            rows = list(grid.rows)
        return grid._replace(rows=rows)

    def _take_header(self, rows: list[Row], advice: str) -> None:
        top = rows[:HEAD]
        index = header_index(top, self._wanted)
        bare = self._bare_header(top) if index is None else []
        if index is None and not bare:
            index = header_index(rows, self._wanted)
        self.has_header = index is not None
        if index is None:
            self._header, self._header_number = bare, 0
            self._titles = list(filter(is_comment, top))
        else:
            self._header, self._header_number = as_header(rows[index]), index + 1
            self._titles = own_titles(rows[:index])
        if not self._header:
            first = next((row for row in top if not all(map(is_empty, row))), [])
            cause = f"no row names the columns {self._wanted.needs()}; give them these names"
            raise InputError(f"{cause}. The first row is {shown(first)}{advice}")

    def _take_rows(self, grid: Grid, joints: Collection[str]) -> None:
        rows = list(grid.rows)
        self._take_header(rows, grid.advice)
        as_written = self._header
        if self.has_header and self._titles:
            self._header = with_upper_row(self._titles[-1], self._header, self._wanted)
        self.columns = self._columns()
        self._identifying = [self.columns[name] for name in chain(*self._wanted.identified_by) if name in self.columns]

        def names_joint(row: Row) -> bool:
            return any(str(_at(row, column)).strip() in joints for column in self._identifying)

        below = enumerate(rows[self._header_number :], self._header_number + 1)
        self.rows, others = own_rows(below, as_written, self._wanted, names_joint)
        if others:
            self.note(f"the table under row {self._header_number} ends where another begins, at row {others[0]}.")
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

    def other_columns(self) -> list[OtherColumn]:
        """All of this table's that are not read, with a heading or without."""
        width = max([len(self._header), *(len(row) for _, row in self.rows)])
        others = []
        read = set(self.columns.values())
        for column in sorted(set(range(width)) - read - columns_beside(self._header, read)):
            cell = _at(self._header, column)
            title = "" if is_empty(cell) else " ".join(str(cell).split())
            place = self._header_place(column) if title else f"column {column + 1}"
            cells = [(number, content(_at(row, column))) for number, row in self.rows if number not in self._remarks]
            others.append(OtherColumn(column, title, place, cells))
        return others

    def _refuse_slips(self) -> None:
        """Refuse a column of numbers that is not read, though it was plainly meant to be."""
        wanted = self._wanted
        lacking = [name for name in wanted.numbers if name not in self.columns and name in wanted.spelt_out]
        for column in self._unread():
            cell = self._header[column]
            name = heading(cell).name
            close = get_close_matches(name, [each for each in lacking if len(each) > 2], 1, _SLIP_LIKENESS)
            close += [each for each in lacking if each in re.split(r"[\W_]+", name)]
            if isinstance(cell, Merged) and cell.column in [self.columns[each] for each in self._numeric]:
                advice = "its heading is merged over several columns, so give each a heading of its own"
            elif close and "note" not in name:
                advice = f"did you mean {close[0]!r}? If it is something else, rename it"
            else:
                continue
            if self._holds_numbers(column):
                raise InputError(f"this column would be passed over; {advice}", self._header_place(column))

    # The units.

    def _factor(self, unit: str, name: str, number: int) -> float:
        try:
            return self._convert.factor(unit, self._wanted.numbers[name])
        except InputError as error:
            raise InputError(error.cause, self.where(number, name)) from None

    def _factor_if_suited(self, unit: str, name: str) -> float | None:
        return self._convert.factor_if_suited(unit, self._wanted.numbers[name])

    def _take_row_of_units(self) -> tuple[int, dict[str, str]]:
        """The number and the units of a row of them under the header, or above it. It is taken out of `rows`."""
        numeric = [self.columns[name] for name in self._numeric]
        if self.rows and is_row_of_units(self.rows[0][1], numeric, self._identifying):
            number, row = self.rows[0]
            self.rows = [(number, other) for number, other in self.rows if other != row]
            return number, {name: unit_in(self.cell(row, name)) for name in self._numeric}
        above = self._titles[-1] if self.has_header and self._titles else []
        units = {name: unit_in(content(_at(above, self.columns[name]))) for name in self._numeric}
        # Above the header, units count only if each suits its column: "kN, m" may be those of the whole table.
        if any(units.values()) and all(
            looks_like_unit(unit) and self._factor_if_suited(unit, name) for name, unit in units.items() if unit
        ):
            return self._header_number - 1, units
        return 0, {}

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

    def _refuse_column_of_units(self) -> None:
        for column in self._unread():
            if not re.fullmatch(r"(\w+[ _])?units?|uom|einheit", heading(self._header[column]).name):
                continue
            for number, row in self.rows:
                unit = str(content(_at(row, column))).strip()
                if looks_like_unit(unit) and not self._convert.is_own(unit):
                    cause = "a column of units is not read; put the unit in the header or the cell, as in 'down (N)'"
                    raise InputError(cause, f"row {number}, column {self._header[column]}")

    # What else in the file might have been meant to count.

    def note(self, text: str) -> None:
        self._notes.append(f"{self._name}: {text}")

    def note_unread(self, columns: Sequence[OtherColumn]) -> None:
        counted = [column for column in columns if column.holds_numbers and (column.title or not column.counts_rows)]
        # With no header, the numbers of the points stand in a column that is left out on purpose.
        if counted and self.has_header:
            names = [shown(column.title) if column.title else column.place for column in counted]
            self.note(f"these columns hold numbers but were not read: {', '.join(names[:LISTED])}.")

    def _take_units_in_titles(self) -> None:
        titles = [cell for row in self._titles for cell in row if isinstance(cell, str)]
        plain = [name for name in self._numeric if name not in self._units]
        stated = list(dict.fromkeys(unit for row in self._titles for unit in units_stated(row)))
        if not all(map(self._convert.is_own, stated)):
            factors = {
                name: factor
                for name in plain
                if (factor := stated_factor(stated, self._wanted.numbers[name], self._convert))
            }
            self._units |= factors
            plain = [name for name in plain if name not in factors]
            if changed := [self.title(name) for name, factor in factors.items() if factor != 1]:
                self.note(f"the units above the header ({', '.join(stated)}) were applied to {', '.join(changed)}.")
        units = [unit for title in titles for unit in units_named(title) if not self._convert.is_own(unit)]
        would_change = any(self._factor_if_suited(unit, name) not in (None, 1.0) for unit in units for name in plain)
        is_doubtful = bool(plain) and not all(map(is_unit, units))
        if would_change or is_doubtful:
            self.note("a unit named above the header was not applied; write it in the header, as in 'x (mm)'.")

    def _refuse_units_in_remarks(self) -> None:
        """Under the header, "Loads in N" may be meant for the rows above it or for those below."""
        for number, row in self._remarks.items():
            stated = units_stated(row)
            for name in self._numeric if stated else ():
                factor = stated_factor(stated, self._wanted.numbers[name], self._convert)
                if factor not in (None, self._units.get(name, 1.0)):
                    cause = "a unit is not read from here; write it in the header, as in 'x (mm)', or delete this row"
                    raise InputError(cause, f"row {number}")

    def _note_formats(self) -> None:
        """Warn of text in number formats that is no unit, and of cells that lack the unit of their column."""
        for name in self._numeric:
            units, ignored, plain = formats_in((number, _at(row, self.columns[name])) for number, row in self.rows)
            if ignored:
                self.note(f"{shown(min(ignored))} in the number format of column {self.title(name)} was not read.")
            factors = {self._factor_if_suited(unit, name) for unit in units}
            if plain and name not in self._units and factors - {None, 1.0}:
                self.note(f"{self.where(plain[0], name)} shows no unit, unlike others, and is in the problem's own.")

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
        if name not in self.columns or is_empty(cell := self.cell(row, name)):
            return None
        try:
            self._refuse_merged_number(row, name)
            return self._notation.read(cell, self._wanted.numbers[name], self._units.get(name, 1.0))
        except InputError as error:
            raise InputError(error.cause, self.where(number, name)) from None

    def loose_value(self, cell: Any) -> float | None:
        """The bare number in a cell of a column that is not read; None if there is none."""
        try:
            return self._notation.read(cell.value if isinstance(cell, Formatted) else cell, PURE, 1.0)
        except InputError:
            return None

    def has_unit(self, name: str) -> bool:
        return name in self._units

    def is_blank(self, row: Row, *names: str) -> bool:
        return all(is_empty(self.cell(row, name)) for name in names)

    def needed(self, number: int, row: Row, name: str) -> float:
        value = self.value(number, row, name)
        if value is None:
            raise InputError("this cell is empty; give a number, or delete the row", self.where(number, name))
        return value

    def text(self, number: int, row: Row, name: str) -> str:
        """Empty for an empty cell."""
        if name not in self.columns or (cell := self.cell(row, name)) is None:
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
