"""The joints and the bars of a structure from text files or workbooks."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from funicular.errors import InputError, shown
from funicular.files.quantities import Converter
from funicular.files.tables.headers import Wanted
from funicular.files.tables.joint_cells import JOINT_HEADINGS, known_joint, name_in
from funicular.files.tables.table import LISTED, Table
from funicular.files.tables.table_rows import Row
from funicular.files.vertical_plane import in_plane
from funicular.model import limits
from funicular.model.fields import FORCE, LENGTH


def _end_headings(word: str, other_word: str, letter: str, number: str) -> tuple[str, ...]:
    of_joints = [
        heading
        for joint in ("joint", "node")
        for mark in (word, other_word, letter, number)
        for heading in (f"{joint} {mark}", f"{mark} {joint}")
    ]
    return (*of_joints, other_word, f"end {number}", f"end {letter}", letter, f"n{number}")


_JOINTS = Wanted(
    numbers=dict.fromkeys("xyz", LENGTH),
    identified_by=(("joint",), ("x",), ("y", "z")),
    texts=("joint",),
    aliases={axis: (f"global {axis}", f"{axis} coordinate", f"coordinate {axis}", f"{axis} coord") for axis in "xyz"}
    | {"joint": (*JOINT_HEADINGS, "name", "label", "point", "id", "no", "number")},
)
_BARS = Wanted(
    numbers={"ea": FORCE, "misfit": LENGTH},
    identified_by=(("start",), ("end",)),
    texts=("start", "end", "name", "cable", "type"),
    aliases={
        "start": _end_headings("start", "from", "i", "1"),
        "end": _end_headings("end", "to", "j", "2"),
        "name": ("bar", "bar name", "member", "element", "frame", "label", "id", "no"),
        "ea": ("ae", "e*a", "axial stiffness"),
        "cable": ("is cable", "cable?", "tension only"),
        "type": ("kind", "bar type", "member type", "element type"),
    },
    refused=("e", "a", "area", "modulus", "alpha"),
)
_YES, _NO = ("yes", "y", "true", "1", "x", "cable"), ("no", "n", "false", "0", "-", "bar", "")
_CABLE_TYPE = re.compile(r"(?i)\bcables?\b|\btension[- _]?only\b")
_SUPPORT_HEADING = re.compile(r"(?i)support|restraint|fixity")


class TabledBars(NamedTuple):
    """Each as the keys of a bar in a problem file."""

    bars: list[dict[str, Any]]
    cables: list[dict[str, Any]]


def _once(seen: dict[Any, int], value: Any, number: int, cause: str, where: str) -> None:
    """Refuse a value that an earlier row has. `cause` is said of that row."""
    if (first := seen.setdefault(value, number)) != number:
        raise InputError(f"row {first} {cause}", where)


def read_joints(path: Path, sheet: str | None, convert: Converter, notes: list[str]) -> dict[str, tuple[float, float]]:
    table = Table(path, sheet, _JOINTS, convert, notes)
    rows = [(number, row) for number, row in table.rows if not table.is_remark(row)]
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
        _once(names, name, number, f"has the name {name!r} too; give each joint its own", where)
        place = tuple(table.needed(number, row, axis) for axis in axes)
        _once(places, place, number, "has a joint at the same place; keep one", table.where(number, "x"))
    points = np.array(list(places))
    if len(axes) == 3:
        points = in_plane(points, path.name, notes, points)
    for title, _ in table.unread_texts():
        if _SUPPORT_HEADING.search(title):
            table.note(f"the column {shown(title)} was not read; supports are given in [structure].")
    return {name: (x, y) for name, (x, y) in zip(names, points.tolist(), strict=True)}


def _is_cable(table: Table, number: int, row: Row) -> bool:
    word = name_in(table, number, row, "cable").lower()
    if word not in (*_YES, *_NO):
        raise InputError(f"{shown(word)} is neither yes nor no; write one of these", table.where(number, "cable"))
    has_cable_type = bool(_CABLE_TYPE.search(table.text(number, row, "type")))
    if has_cable_type and word and word in _NO:
        raise InputError("this says it is no cable, and its type says it is; mend one", table.where(number, "cable"))
    return has_cable_type or word in _YES


def _bar(table: Table, number: int, row: Row, joints: Mapping[str, Any]) -> dict[str, Any]:
    start, end = (known_joint(table, number, row, column, joints) for column in ("start", "end"))
    if start == end:
        raise InputError(f"both ends are the joint {start}; give two different joints", table.where(number, "end"))
    bar: dict[str, Any] = {"ends": [start, end]}
    if name := name_in(table, number, row, "name"):
        bar["name"] = name
    if (stiffness := table.value(number, row, "ea")) is not None:
        if stiffness <= 0:
            raise InputError("EA must be greater than 0; mend it, or leave the cell empty", table.where(number, "ea"))
        bar["EA"] = stiffness
    if misfit := table.value(number, row, "misfit"):
        bar["misfit"] = misfit
    return bar


def read_bar_table(
    path: Path, sheet: str | None, joints: Mapping[str, Any], all_cables: bool, convert: Converter, notes: list[str]
) -> TabledBars:
    table = Table(path, sheet, _BARS, convert, notes)
    limits.at_most(len(table.rows), limits.BARS, "bars")
    read, remarks, types = TabledBars([], []), [], set()
    pairs: dict[frozenset[str], int] = {}
    names: dict[str, int] = {}
    for number, row in table.rows:
        if table.is_remark(row) and not any(name_in(table, number, row, end) in joints for end in ("start", "end")):
            remarks.append(str(number))
            continue
        bar, where = _bar(table, number, row, joints), f"row {number}"
        twin = "joins the same two joints; keep one, with the EA of both if both are meant"
        _once(pairs, frozenset(bar["ends"]), number, twin, where)
        name = bar.get("name", "-".join(bar["ends"]))
        _once(names, name, number, f"has the name {name!r} too; give each bar its own", where)
        if _is_cable(table, number, row):
            read.cables.append(bar)
        elif not all_cables:
            read.bars.append(bar)
            types.add(table.text(number, row, "type").lower())
        elif table.text(number, row, "cable") or table.text(number, row, "type"):
            raise InputError("this row is no cable; give a table of both kinds as bars = { file = ... }", where)
        else:
            read.cables.append(bar)
    if not pairs:
        raise InputError("there is no bar under the header")
    if remarks:
        table.note(f"taken as a remark and not as a bar: row {', '.join(remarks[:LISTED])}.")
    if other_types := sorted(types - {"", "bar", "truss", "strut"}):
        table.note(f"these types are taken as pin-ended bars: {', '.join(map(shown, other_types[:LISTED]))}.")
    return read
