"""Numbers in the cells of a table, in whichever way the whole table writes them."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from funicular.core.model.feet import is_feet_and_inches, plain_marks
from funicular.core.model.fields import Dimension, number
from funicular.core.model.quantities import Converter, tidy
from funicular.errors import InputError, shown
from funicular.files.tables.number_formats import display

_NUMBER = re.compile(r"""([-+]?) ?([\d.,' ]*\d[.,]?)([eE][-+]?\d+)? ?([A-Za-z][\w/^]*\.?|['"])?""", re.ASCII)
_PLAIN = re.compile(r"-?\d+(\.\d+)?", re.ASCII)
# For each decimal mark, the digits that can be read with it.
_READINGS = {
    point: re.compile(rf"(\d*|[1-9]\d{{0,2}}(?P<gap>[{group}' ])\d{{3}}((?P=gap)\d{{3}})*)(\{point}\d*)?")
    for point, group in (".,", ",.")
}
# A longer cell, in characters, is prose.
_LONGEST_NUMBER = 100


class Formatted(NamedTuple):
    """A workbook's number with its number format, which may show a unit."""

    value: float
    code: str

    def __repr__(self) -> str:
        return repr(self.value)


class Merged(NamedTuple):
    """A cell that is covered by a merged one: the content of that, its row number and its column index."""

    content: Any
    row: int
    column: int

    def __repr__(self) -> str:
        return repr(self.content)


class Uncalculated:
    """A formula whose value the workbook does not hold."""

    CAUSE = "this formula was never calculated; open the workbook, recalculate it (Ctrl+Alt+F9) and save it"

    def __repr__(self) -> str:
        return "a formula"


def is_empty(cell: Any) -> bool:
    """Whether the cell has nothing of its own."""
    if isinstance(cell, str):
        return not cell.strip()
    return cell is None or isinstance(cell, Merged)


def content(cell: Any) -> Any:
    """What a reader sees in the cell's place."""
    return cell.content if isinstance(cell, Merged) else cell


def _parts(cell: str) -> re.Match[str] | None:
    return _NUMBER.fullmatch(plain_marks(cell)) if len(cell) < _LONGEST_NUMBER else None


def _in_feet(cell: str) -> bool:
    return len(cell) < _LONGEST_NUMBER and is_feet_and_inches(cell)


def _marks(digits: str) -> list[str]:
    """The decimal marks with which these digits make a number."""
    return [mark for mark, reading in _READINGS.items() if reading.fullmatch(digits)]


def looks_numeric(cell: Any) -> bool:
    """Whether a number was meant, well written or not."""
    if isinstance(cell, str):
        return bool(_parts(cell)) or _in_feet(cell)
    return type(cell) in (int, float, Formatted)


def is_number(cell: Any) -> bool:
    """Whether it is one well-written number."""
    if isinstance(cell, str) and not _in_feet(cell):
        parts = _parts(cell)
        return bool(parts and _marks(parts[2]))
    return looks_numeric(cell)


def may_count(cell: Any) -> bool:
    """Whether the cell holds a number other than zero, or may do once it is calculated."""
    if isinstance(cell, Uncalculated):
        return True
    return looks_numeric(cell) and bool(re.search(r"[1-9]", re.split("[eE]", str(cell))[0]))


class Notation:
    """The decimal mark of a table, settled by any cell that can be read only one way."""

    def __init__(self, cells: Iterable[Any], delimiter: str, convert: Converter) -> None:
        self._convert = convert
        # Commas between the cells and none in them is the English way.
        self._mark, self._doubt, self._witness = ".", delimiter != ",", ""
        for cell in cells:
            if isinstance(cell, str) and ("." in cell or "," in cell) and (parts := _parts(cell)):
                marks = _marks(parts[2])
                if len(marks) == 1:
                    self._mark, self._doubt, self._witness = marks[0], False, cell
                    return
                if "," in parts[2]:
                    self._doubt = True

    def _split(self, cell: str) -> tuple[float, str]:
        """The number and the unit in a text."""
        if self._mark == "." and not self._doubt and _PLAIN.fullmatch(cell):
            return float(cell), ""
        parts = _parts(cell)
        if not parts or not _marks(parts[2]):
            raise InputError(f"{shown(cell)} is not a number")
        sign, digits, exponent, unit = parts.groups("")
        if self._doubt and re.search("[.,]", digits):
            whole = re.sub(r"\D", "", digits)
            raise InputError(
                f"{shown(cell.strip())} may be {whole} or {digits.replace(',', '.')}, and no other cell tells; "
                f"write {whole} or {digits}0"
            )
        if self._mark not in _marks(digits):
            raise InputError(f"{shown(cell.strip())} and {shown(self._witness)} use different decimal marks; use one")
        ungrouped = re.sub(rf"[^\d{self._mark}]", "", digits)
        return float(sign + ungrouped.replace(",", ".") + exponent), unit

    def read(self, cell: Any, dimension: Dimension, factor: float | None) -> float:
        """A cell in the problem's units: times its column's `factor`, unless it names a unit of its own."""
        value, unit = cell, ""
        if isinstance(cell, Uncalculated):
            raise InputError(cell.CAUSE)
        if isinstance(cell, Formatted):
            seen = display(cell.code, cell.value)
            value, unit = cell.value / seen.scale, seen.unit
        elif isinstance(cell, str):
            if not _PLAIN.fullmatch(cell) and _in_feet(cell):
                return number(cell, dimension, self._convert)
            value, unit = self._split(cell)
        value = number(value, dimension)
        if unit:
            return tidy(value * self._convert.factor(unit, dimension))
        if factor is None:
            if value:
                raise InputError(f"{shown(cell)} may be feet or inches; write it as in 12'-6\"")
            return 0.0
        return value if factor == 1 else tidy(value * factor)
