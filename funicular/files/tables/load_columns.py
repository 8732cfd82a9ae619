"""The columns of a table of loads, as people and frame programs name them, and which of them is vertical."""

import re
from typing import NamedTuple

from funicular.core.model.fields import FORCE, LENGTH
from funicular.errors import InputError, shown
from funicular.files.tables.coordinates import COORDINATE_HEADINGS, GLOBAL_HEADINGS, SYSTEM_HEADINGS, is_global
from funicular.files.tables.headers import Wanted, heading
from funicular.files.tables.table import Spreadsheet
from funicular.files.tables.table_rows import Row

FORCES = ("down", "fy", "fz", "right", "fx", "magnitude")
CASE_NAMES = (
    *("load case", "load pattern", "loadpat", "output case", "load case/combo", "case/combo"),
    *("load case name", "case name", "pattern", "l/c", "lastfall"),
)


def _force_headings(axis: str) -> tuple[str, ...]:
    words = ("force", "load", "p")
    return (*(f"{word} {axis}" for word in words), f"{axis} force", f"{axis} load", f"force f{axis}", f"load f{axis}")


LOADS = Wanted(
    numbers=dict.fromkeys("xyz", LENGTH) | dict.fromkeys(FORCES, FORCE),
    identified_by=(("x",), FORCES),
    texts=("name", "case", "coordsys", "direction"),
    aliases=COORDINATE_HEADINGS
    | {"fx": _force_headings("x"), "name": ("load name",), "case": CASE_NAMES}
    | {"coordsys": SYSTEM_HEADINGS, "direction": ("dir", "load direction", "sense", "richtung")},
    preferred=GLOBAL_HEADINGS,
    # Beside a column named down, these may be the parts of it.
    doubtful_aliases={"fx": ("f1",), "fy": (*_force_headings("y"), "f2"), "fz": (*_force_headings("z"), "f3")},
    last_resorts={
        "x": ("position", "distance", "location"),
        "right": ("horizontal", "horizontal load", "horizontal force"),
        "magnitude": (
            "load",
            "force",
            "point load",
            "value",
            "p",
            "f",
            "w",
            "weight",
            "vertical",
            "vertical load",
            "vertical force",
        ),
    },
    spelt_out=("down", "fy", "fz", "right", "fx"),
    summed=FORCES,
)
# Down and right of a unit force, by the word for its direction. The axis that points up is left to the table.
_SENSES = {"down": (1, 0), "downward": (1, 0), "downwards": (1, 0), "gravity": (1, 0), "↓": (1, 0)}
_SENSES |= {"up": (-1, 0), "upward": (-1, 0), "upwards": (-1, 0), "↑": (-1, 0)}
_SENSES |= {"right": (0, 1), "→": (0, 1), "left": (0, -1), "←": (0, -1)}
_ALONG_AXIS = re.compile(r"([-+−]?) ?(?:global |g|f)?([xyz])")
_CASE_HEADING = re.compile(r"(?i)case|pattern|combo|combination")
CASE_WORD = re.compile(r"(?i)\b(dead|live|snow|wind|imposed|permanent|variable|DL|LL|LC ?\d+)\b")


class Directions(NamedTuple):
    """The columns that hold the forces, and the one that holds the height of a loose force."""

    vertical: str
    horizontal: str
    height: str

    def forces(self, table: Spreadsheet, number: int, row: Row) -> tuple[float | None, float | None]:
        """Down and right, each None if its cell is empty."""
        down, right = table.value(number, row, self.vertical), table.value(number, row, self.horizontal)
        if self.vertical == "magnitude":
            return _directed(table, number, row, down, right)
        if down is not None and self.vertical != "down":
            down = -down
        _check_direction(table, number, row, down or 0.0, right or 0.0)
        return down, right


def _sense(text: str) -> tuple[int, int] | None:
    if found := _ALONG_AXIS.fullmatch(text):
        sign = -1 if found[1] in ("-", "−") else 1
        return (0, sign) if found[2] == "x" else (-sign, 0)
    return _SENSES.get(text)


def _directed(
    table: Spreadsheet, number: int, row: Row, size: float | None, right: float | None
) -> tuple[float | None, float | None]:
    """Down and right of a force that is given by its size, and perhaps by a word for its direction."""
    if not size:
        return size, right
    text = table.text(number, row, "direction").lower()
    if "direction" in table.columns and not _sense(text):
        cause = f"{shown(text)} is no direction; write down, up, left, right, or a global axis such as X or -Y"
        raise InputError(cause, table.where(number, "direction"))
    if size < 0 and not _ALONG_AXIS.fullmatch(text):
        cause = "a negative force may act up or down; name this column down, or Fy if it is positive upwards"
        raise InputError(cause, table.where(number, "magnitude"))
    down, across = _sense(text) or _SENSES["down"]
    return size * down + 0.0, size * across + (right or 0.0)


def _check_direction(table: Spreadsheet, number: int, row: Row, down: float, right: float) -> None:
    """Beside columns that say their own direction, a word for it must say the same."""
    text = table.text(number, row, "direction").lower()
    if not (down or right) or text in ("", "-") or is_global(text):
        return
    sense = _sense(text) or {"vertical": (1, 0), "horizontal": (0, 1)}.get(text)
    along = sense[0] * down + sense[1] * right if sense else 0.0
    is_signed = text in _SENSES or text[0] in "+-−"
    if sense and (along < 0 if is_signed and along else not along):
        cause = f"the force in this row does not act {shown(text)}; mend its sign or its column, or delete this column"
        raise InputError(cause, table.where(number, "direction"))
    if not sense and not (down and right):
        cause = f"{shown(text)} would be passed over; give the force as down and right, and delete this column"
        raise InputError(cause, table.where(number, "direction"))


def _refuse_doubles(table: Spreadsheet) -> None:
    for one, other in (("down", "fy"), ("right", "fx")):
        if one in table.columns and other in table.columns:
            raise InputError(f"the columns {one} and {table.title(other)} say the same thing; keep one")
    numbered = [name for name in FORCES if name in table.columns and heading(table.title(name)).name[-1:].isdigit()]
    if numbered and len(numbered) < 3:
        raise InputError(
            "F1, F2 and F3 are read as directions only where all three are given; name the columns Fx and Fy or Fz"
        )


def _vertical(table: Spreadsheet) -> str:
    """Frame programs write all three forces, and those of a plane frame leave one of Fy and Fz at zero."""
    present = [name for name in ("down", "fy", "fz", "magnitude") if name in table.columns]
    used = [name for name in present if table.is_used(name)]
    if len(used) > 1:
        first, second = map(table.title, used[:2])
        raise InputError(
            f"the columns {first} and {second} both hold forces, and only one can be vertical in a plane structure; "
            "delete the other"
        )
    return [*used, *present, "down"][0]


def _drop_resultant(table: Spreadsheet) -> None:
    """Beside the parts of a force, its size is one of the columns that are not read."""
    parts = table.columns.keys() & set(FORCES) - {"magnitude"}
    if "magnitude" in table.columns and parts and not table.title("magnitude").lower().startswith("vertical"):
        del table.columns["magnitude"]


def _upright_axis(table: Spreadsheet) -> str:
    """Of y and z, the one along which a column of directions has forces."""
    texts = {table.text(number, row, "direction").lower() for number, row in table.rows}
    axes = {found[2] for found in map(_ALONG_AXIS.fullmatch, texts) if found} - {"x"}
    if len(axes) > 1:
        cause = "there are forces along both Y and Z, and only one can be vertical in a plane structure"
        raise InputError(f"{cause}; delete the others", f"column {table.title('direction')}")
    return axes.pop() if axes else "y"


def directions(table: Spreadsheet) -> Directions:
    _drop_resultant(table)
    _refuse_doubles(table)
    vertical = _vertical(table)
    horizontal = "right" if "right" in table.columns else "fx"
    if "right" in table.columns and table.title("right").lower().startswith("horizontal"):
        table.note(f"{table.title('right')} is taken as positive to the right; name the column right if it is.")
    if vertical == "magnitude" and "direction" not in table.columns:
        table.note(f"{table.title(vertical)} is taken to act downwards; name the column down if it does.")
    elif vertical == "magnitude" and _upright_axis(table) == "z":
        table.note("Z is taken as the vertical axis, positive upwards. If it points down, write down for Z.")
        return Directions(vertical, horizontal, "z" if "z" in table.columns else "y")
    if vertical != "fz":
        return Directions(vertical, horizontal, "y")
    table.note(
        f"{table.title('fz')} is taken as the vertical force, positive upwards. "
        "If z points down, as it often does in RFEM, name the column down."
    )
    return Directions(vertical, horizontal, "z" if "z" in table.columns else "y")


def note_unread_cases(table: Spreadsheet) -> None:
    """Warn where a table with no column of cases seems to tell cases apart in another way."""
    if "case" in table.columns:
        return
    advice = "but all the loads are in one case; give a column named case."
    for column in table.other_columns():
        title, texts = column.title or str(column.index + 1), column.texts
        words = {found[0].lower() for found in map(CASE_WORD.search, texts) if found}
        if len(words) > 1 or (_CASE_HEADING.search(title) and len(texts) > 1):
            table.note(f"the column {shown(title)} seems to name load cases, {advice}")
            return
    for number, row in table.rows:
        if table.is_remark(row) and any(isinstance(cell, str) and CASE_WORD.search(cell) for cell in row):
            table.note(f"row {number} seems to name a load case, {advice}")
            return
