"""A sheet of a workbook as rows of cells, as its reader sees them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any
from xml.etree import ElementTree

from funicular.core.model import limits
from funicular.errors import FunicularError, InputError, suggestion
from funicular.files.tables.cells import Formatted, Merged, Uncalculated
from funicular.files.tables.table_rows import HEAD, Fits, Grid, Row, limited

_MERGED_RANGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref\s*=\s*["']([A-Z]+\d+:[A-Z]+\d+)""")
# Formats such as #,##0.00, which can show nothing but the number.
_PLAIN_FORMAT = re.compile(r"General|(#,##)?0(\.0+)?")


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Whether the program that wrote the file left its formulas to the next one, as XlsxWriter does.

    openpyxl cannot tell: it reports fullCalcOnLoad as set where the file does not mention it.
    """
    for name in archive.namelist():
        if name.lower().endswith("workbook.xml"):
            for settings in ElementTree.fromstring(archive.read(name)).iterfind("{*}calcPr"):
                return settings.get("fullCalcOnLoad") in ("1", "true") or settings.get("calcOnSave") in ("0", "false")
    return False


def _bounds(reference: str) -> tuple[range, range]:
    """The row numbers and column indices of a range such as A2:A4."""
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(reference)
    return range(top, bottom + 1), range(left - 1, min(right, limits.COLUMNS))


def _with_merged(rows: Iterable[Row], references: list[str]) -> Iterator[Row]:
    """Each covered cell points to the one that covers it. What it held before the merge is not seen, and is dropped."""
    starting: dict[int, list[tuple[range, range]]] = {}
    for numbers, columns in map(_bounds, references):
        starting.setdefault(numbers.start, []).append((numbers, columns))
    # For each column, the merged cell that last began in it and the rows that this covers.
    covering: dict[int, tuple[Merged, range]] = {}
    for number, row in enumerate(rows, 1):
        for numbers, columns in starting.get(number, []):
            first = row[columns.start] if columns.start < len(row) else None
            covering |= dict.fromkeys(columns, (Merged(first, number, columns.start), numbers))
        covering = {column: cover for column, cover in covering.items() if number in cover[1]}
        for column, (merged, _) in covering.items():
            row.extend([None] * (column + 1 - len(row)))
            if (number, column) != (merged.row, merged.column):
                row[column] = merged
        yield row


class _Workbook:
    """openpyxl gives either the values or the formulas of a workbook, so it is opened twice."""

    def __init__(self, data: bytes) -> None:
        from openpyxl import load_workbook

        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limits.at_most(sum(each.file_size for each in archive.infolist()), limits.WORKBOOK_BYTES, "bytes unpacked")
            self._awaits_calculation = _awaits_calculation(archive)
        self._values = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        self._formulas = load_workbook(io.BytesIO(data), read_only=True)
        self.names: list[str] = [sheet.title for sheet in self._values.worksheets]
        self.visible = [name for name in self.names if self._values[name].sheet_state == "visible"]

    def _content(self, cell: Any, is_formula: bool) -> Any:
        if is_formula:
            # A formula may rightly give empty text.
            has_no_value = cell.value is None and cell.data_type != "str"
            has_stand_in = self._awaits_calculation and not cell.value
            if has_no_value or has_stand_in:
                return Uncalculated()
        if type(cell.value) in (int, float) and not _PLAIN_FORMAT.fullmatch(cell.number_format or "General"):
            return Formatted(cell.value, cell.number_format)
        return cell.value

    def _cells(self, name: str) -> Iterator[Row]:
        sheets = self._values[name], self._formulas[name]
        for sheet in sheets:
            # The size that a sheet declares is often wrong.
            sheet.reset_dimensions()
        # An array formula is written in its first cell only. For each column, the rows of the last one.
        arrays: dict[int, range] = {}
        for number, (values, formulas) in enumerate(zip(*(sheet.iter_rows() for sheet in sheets), strict=True), 1):
            row = []
            for column, (cell, formula) in enumerate(zip(values, formulas, strict=True)):
                if formula.data_type == "f" and (reference := getattr(formula.value, "ref", None)):
                    numbers, columns = _bounds(reference)
                    arrays |= dict.fromkeys(columns, numbers)
                row.append(self._content(cell, formula.data_type == "f" or number in arrays.get(column, ())))
            yield row

    def rows(self, name: str) -> Iterator[Row]:
        # openpyxl knows merged cells only when it loads a whole sheet, with no bound on the memory that takes.
        with self._values[name]._get_source() as source:  # noqa: SLF001
            references = [found.decode() for found in _MERGED_RANGE.findall(source.read())]
        return limited(_with_merged(self._cells(name), references))

    def holding(self, names: Iterable[str], fits: Fits, depth: int | None = HEAD) -> list[str]:
        return [name for name in names if fits(list(islice(self.rows(name), depth)))]


def _named_sheet(book: _Workbook, sheet: str) -> Grid:
    for name in book.names:
        if name.strip().lower() == sheet.strip().lower():
            return Grid(list(book.rows(name)))
    raise InputError(f"there is no sheet {sheet!r}; {suggestion(sheet, book.names)}")


def _only_sheet(book: _Workbook, fits: Fits) -> Grid:
    """A hidden sheet is often an old version, so it is never chosen unasked."""
    # A table may stand far down, under another.
    chosen = book.holding(book.visible, fits) or book.holding(book.visible, fits, depth=None)
    if len(chosen) > 1:
        raise InputError(f'the sheets {", ".join(map(repr, chosen))} each hold such a table; add sheet = "..."')
    if chosen:
        return Grid(list(book.rows(chosen[0])))
    advice = ""
    if hidden := book.holding([name for name in book.names if name not in book.visible], fits):
        advice = f'. The hidden sheet {hidden[0]!r} is read only if you add sheet = "{hidden[0]}"'
    return Grid(list(book.rows(book.visible[0])) if book.visible else [], advice=advice)


def read_sheet(data: bytes, sheet: str | None, fits: Fits) -> Grid:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = _Workbook(data)
            return _only_sheet(book, fits) if sheet is None else _named_sheet(book, sheet)
    except FunicularError:
        raise
    except Exception as error:  # A damaged workbook can fail in any of the libraries under openpyxl.
        raise InputError(
            f"this is not a workbook that can be read ({type(error).__name__}); save it again as .xlsx"
        ) from None
