"""The name of a joint or a bar in a cell of a table."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from funicular.core.geometry.joint_finder import JointFinder
from funicular.core.model.names import NAME, are_plain
from funicular.errors import InputError
from funicular.files.tables.table import Spreadsheet
from funicular.files.tables.table_rows import Row

JOINT_HEADINGS = (
    "node",
    *(
        f"{joint} {word}"
        for joint in ("joint", "node")
        for word in ("name", "label", "id", "no", "number", "#", "nr", "num", "index", "tag")
    ),
    *("nodes", "joints", "nodes no", "on nodes no", "knoten", "knoten nr", "noeud", "nœud", "nudo", "nodo", "knoop"),
)
# A whole number, as a spreadsheet may hold it. One with three zeros could be thousands.
_WHOLE = re.compile(r"(\d+)[.,]00?", re.ASCII)


def once(seen: dict[Any, int], value: Any, number: int, cause: str, where: str) -> None:
    """Refuse a value that an earlier row has. `cause` is said of that row."""
    if (first := seen.setdefault(value, number)) != number:
        raise InputError(f"row {first} {cause}", where)


def name_in(table: Spreadsheet, number: int, row: Row, column: str) -> str:
    """Empty for an empty cell. 1, "1" and 1.0 are one name."""
    text = table.text(number, row, column)
    if whole := _WHOLE.fullmatch(text):
        return whole[1]
    if not text or are_plain([text]):
        return text
    try:
        # An accent may be saved as part of its letter or after it.
        return str(NAME.check(unicodedata.normalize("NFC", text), None))
    except InputError as error:
        raise InputError(error.cause, table.where(number, column)) from None


def known_joint(table: Spreadsheet, number: int, row: Row, column: str, joints: Mapping[str, Any]) -> str:
    for name in (table.text(number, row, column), name_in(table, number, row, column)):
        if name in joints:
            return name
    if not name:
        raise InputError("this cell is empty; name a joint, or delete the row", table.where(number, column))
    names = list(joints)
    return names[JointFinder.listed(name, names, "joint", table.where(number, column))]
