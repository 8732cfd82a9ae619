"""A text file or a workbook as rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice, product
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from funicular.core.model import limits
from funicular.errors import FunicularError, InputError, suggestion
from funicular.files.tables.cells import Formatted, Merged, Uncalculated, is_empty, looks_numeric
from funicular.files.tables.point_lists import bracketed_rows, is_bracketed
from funicular.files.tables.table_rows import HEAD, Fits, Grid, Row, limited
from funicular.files.text import decoded, read_bytes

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


# In the order they are tried: the later ones also occur inside numbers and names.
_DELIMITERS = ";\t|, "
# So many characters hold the rows in which a header may stand.
_TOP = 200_000
# Between spaces, a unit in brackets stays with the word before it.
_WORD = re.compile(r"\S+(?:\s+[(\[][^\s)\]]*[)\]])?")
# A row that was typed with another separator than the rest, such as "C;4;3" among commas.
_UNSPLIT_ROW = re.compile(r"[^;,|\t]*(?:[;,|\t] *[-+−]?[\d.]+){2,}[;,|\t]*")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"  # the first bytes of an .xls file
_ZIP = b"PK\x03\x04"  # the first bytes of an .xlsx file


def _split(text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        for line in io.StringIO(text):
            # The # of "# x y z" is no column of its own.
            yield _WORD.findall(re.sub(r"^\s*#\s+", "#", line))
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        yield from reader
    except csv.Error as error:
        raise InputError(f"{error}; check the quotes", f"row {reader.line_num}") from None


def _delimiter(top: str, fits: Fits) -> str:
    """The first that gives the wanted table, or else the commonest, for the sake of the message."""
    # A table may stand far down, under another.
    for depth, delimiter in product((HEAD, None), _DELIMITERS):
        try:
            if fits(list(islice(_split(top, delimiter), depth))):
                return delimiter
        except InputError:
            continue
    return max(",;\t", key=top.count)


def _text_grid(text: str, name: str, fits: Fits, notes: list[str]) -> Grid:
    if (lines := text.count("\n")) > limits.ROWS + HEAD:
        limits.at_most(lines, limits.ROWS, "rows")
    if is_bracketed(text[:_TOP].split("\n")[:HEAD]):
        return Grid(limited(bracketed_rows(text.split("\n"), name, notes)), ",")
    if '" ' in text:
        # The csv module refuses spaces after a closing quote.
        text = re.sub(r'" +(?=[,;\t]|$)', '"', text, flags=re.MULTILINE)
    if declared := re.match(r'"?sep=(.)"?[,; \t]*\n', text, re.IGNORECASE):
        text, delimiter = "\n" + text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text[:_TOP], fits)
    return Grid(limited(_split(text, delimiter)), delimiter)


def read_grid(path: Path, sheet: str | None, fits: Fits, notes: list[str]) -> Grid:
    data = read_bytes(path)
    if data.startswith(_OLD_EXCEL):
        raise InputError("this is an old or password-protected Excel file; save it as plain .xlsx or as CSV")
    if data.startswith(_ZIP) or path.suffix.lower() in (".xlsx", ".xlsm"):
        return read_sheet(data, sheet, fits)
    if sheet is not None:
        raise InputError("only a workbook has sheets; remove the key sheet")
    return _text_grid(decoded(data, path.name, notes), path.name, fits, notes)


def check_widths(header: Row, rows: list[tuple[int, Row]], delimiter: str, *, has_header: bool) -> None:
    """A decimal comma between commas shifts every later cell, and so does a space or a gap between spaces."""
    for number, row in rows:
        filled = [cell for cell in row if not is_empty(cell)]
        if len(filled) == 1 and not looks_numeric(filled[0]) and _UNSPLIT_ROW.fullmatch(str(filled[0]).strip()):
            raise InputError("this row is all in one cell; separate its values as in the other rows", f"row {number}")
    if delimiter not in (",", " "):
        return
    width = max(column for column, cell in enumerate(header, 1) if not is_empty(cell))
    advice = "quote decimal commas, or separate with semicolons" if delimiter == "," else "separate with semicolons"
    # After the coordinates of a survey comes a description, which may be anything.
    is_described = not has_header and any(not is_empty(cell) and not looks_numeric(cell) for cell in rows[0][1][width:])
    for number, row in rows:
        if len(row) > width and not is_described and any(map(looks_numeric, row[width:])):
            cause = f"this row has more cells than the header; {advice}"
            raise InputError(cause, f"row {number}, column {width + 1}")
        if delimiter == " " and len(row) < width and any(map(looks_numeric, row)):
            raise InputError(f"this row has fewer cells than the header; {advice}", f"row {number}")
