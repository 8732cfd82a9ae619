"""A text file or a workbook as rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path

from funicular.core.model import limits
from funicular.errors import InputError
from funicular.files.tables.cells import is_empty, looks_numeric
from funicular.files.tables.point_lists import bracketed_rows, is_bracketed
from funicular.files.tables.table_rows import HEAD, Fits, Grid, Row, limited
from funicular.files.tables.workbooks import read_sheet
from funicular.files.text import decoded, read_bytes

# In the order they are tried: the later ones also occur inside numbers and names.
_DELIMITERS = ";\t|, "
# So many characters hold the rows in which a header may stand.
_TOP = 200_000
# Between spaces, a unit in brackets stays with the word before it.
_WORD = re.compile(r"\S+(?:\s+[(\[][^\s)\]]*[)\]])?")
# A row that was typed with another separator than the rest, such as "C;4;3" among commas.
_UNSPLIT_ROW = re.compile(r"[^;,|\t]*(?:[;,|\t] *[-+−]?[\d.]+){2,}[;,|\t]*")
_OLD_EXCEL, _ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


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
