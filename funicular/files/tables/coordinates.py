"""The headings of coordinates, and the axes that they are measured in."""

import math
import re

from funicular.errors import InputError, shown
from funicular.files.tables.headers import word_set
from funicular.files.tables.table import Spreadsheet
from funicular.files.tables.table_rows import Row
from funicular.files.tables.totals import is_called_total

# Where a table has both, these go before the plain x, y and z, which are then local.
GLOBAL_HEADINGS = {axis: (f"global {axis}", f"{axis} global") for axis in "xyz"}
COORDINATE_HEADINGS = {
    axis: tuple(
        heading
        for word in ("coordinate", "coord", "position", "pos", "koordinate")
        for heading in (f"{axis} {word}", f"{word} {axis}")
    )
    for axis in "xyz"
}
SYSTEM_HEADINGS = ("coordinate system", "coord system", "csys", "ucs", "koordinatensystem")

_GLOBAL = re.compile(r"(?i)|-|0|g|wcs|world|cartesian|(\d+ ?[-|:] ?)?global\b.*")
_NOT_CARTESIAN = re.compile(r"(.*\W)?(polar|cylindrical|spherical)")
_RELATIVE = word_set("referencenode refnode referencejoint relativeto")
# A sum of coordinates that were rounded for print is right to this share.
_ROUNDED = 2e-3


def is_global(system: str) -> bool:
    return bool(_GLOBAL.fullmatch(system))


def _local_axes(table: Spreadsheet) -> list[str]:
    read = [axis for axis in "xyz" if axis in table.columns]
    return [axis for axis in read if "global" not in table.title(axis).lower()]


def check_coordinates(table: Spreadsheet, *, any_one_system: bool = False) -> None:
    """Refuse coordinates that are not all in the global, Cartesian axes. A survey may be in `any_one_system`."""
    local = _local_axes(table)
    others = table.other_columns()
    if not local:
        return
    advice = "give global coordinates"
    is_mixed = len(local) < sum(axis in table.columns for axis in "xyz")
    for column in others:
        if is_mixed and column.words in (["x"], ["y"], ["z"], ["xor", "r"]):
            cause = f"this column is local beside global ones; {advice} in all"
            raise InputError(cause, f"column {table.title(local[0])}")
        if not column.is_remark and (found := column.first_with(_NOT_CARTESIAN)):
            column.refuse_cell(found[0], f"{found[1]} coordinates are not read; {advice} x and y")
        if column.says(_RELATIVE) and column.holds_numbers:
            column.refuse(f"coordinates from another joint are not read, so {advice}")
    systems = {table.text(number, row, "coordsys"): number for number, row in reversed(table.rows)}
    named = sorted((number, system) for system, number in systems.items() if not is_global(system))
    if not named:
        return
    number, system = named[0]
    if not any_one_system or len(systems.keys() - {""}) > 1 or _NOT_CARTESIAN.fullmatch(system.lower()):
        cause = f"the axes {shown(system)} are not known here; {advice}, under GlobalX, GlobalY and GlobalZ"
        raise InputError(cause, table.where(number, "coordsys"))


def without_total(table: Spreadsheet, rows: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
    """A spreadsheet's last row may add up every column, and then is no point."""
    if len(rows) < 3 or not is_called_total(rows[-1][1]):
        return rows
    *above, last = (table.value(number, row, "x") or 0.0 for number, row in rows)
    if not math.isclose(last, sum(above), rel_tol=_ROUNDED):
        return rows
    table.note(f"taken as a total and not as a point: row {rows[-1][0]}.")
    return rows[:-1]
