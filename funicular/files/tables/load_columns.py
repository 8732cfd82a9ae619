"""The columns of a table of loads, as people and frame programs name them, and which of them is vertical."""

import re
from typing import NamedTuple

from funicular.errors import InputError
from funicular.files.tables.headers import Wanted, heading
from funicular.files.tables.table import Table
from funicular.files.tables.table_rows import Row
from funicular.model.fields import FORCE, LENGTH, shown

FORCES = ("down", "fy", "fz", "right", "fx")
CASE_NAMES = (
    *("load case", "load pattern", "loadpat", "output case", "load case/combo", "case/combo"),
    *("load case name", "case name", "pattern", "l/c", "lastfall"),
)
LOADS = Wanted(
    numbers=dict.fromkeys("xyz", LENGTH) | dict.fromkeys(FORCES, FORCE),
    identified_by=(("x",), FORCES),
    texts=("name", "case", "coordsys"),
    aliases={axis: (f"global {axis}", f"{axis} coordinate", f"coordinate {axis}", f"{axis} coord") for axis in "xyz"}
    | {"name": ("load name",), "case": CASE_NAMES},
    # Beside a column named down, these may be the parts of it.
    doubtful_aliases={"fx": ("force x", "px", "f1"), "fy": ("force y", "py", "f2"), "fz": ("force z", "pz", "f3")},
    refused=("up", "left", "ccw", "moment", "mz", "my", "m2", "m3", "moment y", "moment z"),
    summed=FORCES,
)
_CASE_HEADING = re.compile(r"(?i)case|pattern|combo|combination")
_CASE_WORD = re.compile(r"(?i)\b(dead|live|snow|wind|imposed|permanent|variable|DL|LL|LC ?\d+)\b")


class Directions(NamedTuple):
    """The columns that hold the forces, and the one that holds the height of a loose force."""

    vertical: str
    horizontal: str
    height: str

    def forces(self, table: Table, number: int, row: Row) -> tuple[float | None, float | None]:
        """Down and right, each None if its cell is empty."""
        down = table.value(number, row, self.vertical)
        if down is not None and self.vertical != "down":
            down = -down
        return down, table.value(number, row, self.horizontal)


def _refuse_doubles(table: Table) -> None:
    for one, other in (("down", "fy"), ("right", "fx")):
        if one in table.columns and other in table.columns:
            raise InputError(f"the columns {one} and {table.title(other)} say the same thing; keep one")
    numbered = [name for name in FORCES if name in table.columns and heading(table.title(name)).name[-1:].isdigit()]
    if numbered and len(numbered) < 3:
        raise InputError(
            "F1, F2 and F3 are read as directions only where all three are given; name the columns Fx and Fy or Fz"
        )


def _vertical(table: Table) -> str:
    """Frame programs write all three forces, and those of a plane frame leave one of Fy and Fz at zero."""
    present = [name for name in ("down", "fy", "fz") if name in table.columns]
    used = [name for name in present if table.is_used(name)]
    if len(used) > 1:
        first, second = map(table.title, used)
        raise InputError(
            f"the columns {first} and {second} both hold forces, and only one can be vertical in a plane structure; "
            "delete the other"
        )
    return [*used, *present, "down"][0]


def directions(table: Table) -> Directions:
    _refuse_doubles(table)
    vertical = _vertical(table)
    horizontal = "right" if "right" in table.columns else "fx"
    if vertical != "fz":
        return Directions(vertical, horizontal, "y")
    table.note(
        f"{table.title('fz')} is taken as the vertical force, positive upwards. "
        "If z points down, as it often does in RFEM, name the column down."
    )
    return Directions(vertical, horizontal, "z" if "z" in table.columns else "y")


def note_unread_cases(table: Table) -> None:
    """Warn where a table with no column of cases seems to tell cases apart in another way."""
    if "case" in table.columns:
        return
    advice = "but all the loads are in one case; give a column named case."
    for title, texts in table.unread_texts():
        words = {found[0].lower() for found in map(_CASE_WORD.search, texts) if found}
        if len(words) > 1 or (_CASE_HEADING.search(title) and len(texts) > 1):
            table.note(f"the column {shown(title)} seems to name load cases, {advice}")
            return
    for number, row in table.rows:
        if table.is_remark(row) and any(isinstance(cell, str) and _CASE_WORD.search(cell) for cell in row):
            table.note(f"row {number} seems to name a load case, {advice}")
            return
