"""The joints of a structure from a text file or a workbook."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from funicular.core.model import limits
from funicular.core.model.fields import LENGTH
from funicular.core.model.quantities import Converter
from funicular.errors import InputError
from funicular.files.tables.cells import may_count
from funicular.files.tables.coordinates import (
    COORDINATE_HEADINGS,
    GLOBAL_HEADINGS,
    SYSTEM_HEADINGS,
    check_coordinates,
    without_total,
)
from funicular.files.tables.headers import Wanted, word_set
from funicular.files.tables.joint_cells import JOINT_HEADINGS, name_in, once
from funicular.files.tables.other_columns import OtherColumn, refuse_switched_off
from funicular.files.tables.support_columns import TabledSupport, supports_in
from funicular.files.tables.table import Spreadsheet
from funicular.files.vertical_plane import in_plane

_JOINTS = Wanted(
    numbers=dict.fromkeys("xyz", LENGTH),
    identified_by=(("joint",), ("x",), ("y", "z")),
    texts=("joint", "coordsys"),
    aliases=COORDINATE_HEADINGS
    | {
        "x": (*COORDINATE_HEADINGS["x"], "XorR"),
        "joint": (
            *JOINT_HEADINGS,
            *("name", "label", "point", "id", "no", "number", "unique name", "point id", "point no", "point name"),
            *("pt", "nr", "index", "vertex"),
        ),
        "coordsys": SYSTEM_HEADINGS,
    },
    preferred=GLOBAL_HEADINGS,
)
_LOADS = word_set("fx fy fz px py pz f p down right load loads force forces mz moment")
_RESULTS = word_set("reaction reactions result results")
_SPRINGS = word_set("spring springs stiffness kx ky kz")
_SETTLEMENTS = word_set("settlement settlements prescribed imposed")


class TabledJoints(NamedTuple):
    """`loaded` has the joints that a column of loads gives a force, each with the place of that in the table.

    `supports` has each way in which the columns of supports can be read, the likeliest first.
    """

    places: dict[str, tuple[float, float]]
    supports: list[dict[str, TabledSupport]]
    loaded: dict[str, str]


def _loaded(columns: list[OtherColumn], names: dict[int, str]) -> dict[str, str]:
    loaded: dict[str, str] = {}
    for column in columns:
        if column.is_remark or column.says(_RESULTS | {"case"}) or not column.holds_numbers:
            continue
        if column.says(_SPRINGS):
            column.refuse("springs are not offered: a support holds rigidly or not at all")
        if column.says(_LOADS | _SETTLEMENTS):
            rows = [number for number, cell in column.cells if number in names and may_count(cell)]
            loaded = {names[number]: f"row {number}, column {column.title}" for number in rows} | loaded
    return loaded


def read_joints(path: Path, sheet: str | None, convert: Converter, notes: list[str]) -> TabledJoints:
    table = Spreadsheet(path, sheet, _JOINTS, convert, notes)
    check_coordinates(table)
    # A spare row has its number and no coordinates. A bar or a load that names it is refused there.
    rows = [(number, row) for number, row in table.rows if not table.is_remark(row) and not table.is_blank(row, *"xyz")]
    rows = without_total(table, rows)
    if not rows:
        raise InputError("there is no joint under the header")
    limits.at_most(len(rows), limits.BARS, "joints")
    axes = [axis for axis in "xyz" if axis in table.columns]
    names: dict[str, int] = {}
    places: dict[tuple[float, ...], int] = {}
    for number, row in rows:
        name, where = name_in(table, number, row, "joint"), table.where(number, "joint")
        if not name:
            raise InputError("this cell is empty; give the joint a name, or delete the row", where)
        once(names, name, number, f"has the name {name!r} too; give each joint its own", where)
        place = tuple(table.needed(number, row, axis) for axis in axes)
        once(places, place, number, "has a joint at the same place; keep one", table.where(number, "x"))
    points = np.array(list(places))
    # The axes that become x and the height, for columns that hold a joint in one direction.
    plane = axes
    if len(axes) == 3:
        spatial, points = points, in_plane(points, path.name, notes, points)
        plane = [
            next((axis for axis, given in zip(axes, spatial.T, strict=True) if np.array_equal(given, flat)), "")
            for flat in points.T
        ]
    columns, by_row = table.other_columns(), {number: name for name, number in names.items()}
    refuse_switched_off(columns)
    supports, read = supports_in(columns, by_row, plane)
    columns = [column for column in columns if column not in read]
    loaded = _loaded(columns, by_row)
    table.note_unread(columns)
    return TabledJoints({name: (x, y) for name, (x, y) in zip(names, points.tolist(), strict=True)}, supports, loaded)
