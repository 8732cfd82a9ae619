"""Point loads from a CSV file or a workbook."""

from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from funicular.core.model import limits
from funicular.core.model.quantities import Converter
from funicular.errors import InputError
from funicular.files.tables.cells import is_empty, looks_numeric, may_count
from funicular.files.tables.coordinates import is_global
from funicular.files.tables.load_columns import CASE_WORD, FORCES, LOADS, Directions, directions, note_unread_cases
from funicular.files.tables.load_joints import JOINT_LOADS, LoadedJoints, with_height
from funicular.files.tables.table import LISTED, Table
from funicular.files.tables.table_rows import Row
from funicular.files.tables.totals import Sums, is_called_total, is_sum_label, mentions_total
from funicular.files.tables.unread_loads import check_other_columns

# Up to so many rows become separate loads, with their names.
_NAMED = 500
# Loads further apart than this share of their extent in x are on different frames.
_OUT_OF_PLANE = 5e-3

# A load as file data, with the place in the table that an error about it should name.
Placed = tuple[str, dict[str, Any]]


class _Entry(NamedTuple):
    number: int
    x: float
    y: float
    down: float
    right: float
    name: str
    case: str
    # In place of x and y, where the row names a joint.
    joint: str | list[float] | None = None


def _is_remark(table: Table, row: Row) -> bool:
    if not table.is_remark(row):
        return False
    # Text such as "tbc" in the place of a force is no remark.
    force_columns = [table.columns[name] for name in FORCES if name in table.columns]
    return all(is_empty(cell) for column, cell in enumerate(row) if column in force_columns)


def _is_spare(table: Table, row: Row) -> bool:
    """It may have a number or a case, ready for a load. It has no force, or only a formula's zero, and no place."""
    if not table.is_blank(row, "x"):
        return False
    has_force = any(may_count(cell) or (not is_empty(cell) and not looks_numeric(cell)) for cell in _forces(table, row))
    is_numbered_joint = looks_numeric(table.cell(row, "joint")) and table.is_blank(row, *FORCES)
    return not has_force and (table.is_blank(row, "joint") or is_numbered_joint)


def _forces(table: Table, row: Row) -> Row:
    return [table.cell(row, name) for name in FORCES]


def _name(table: Table, number: int, row: Row) -> str:
    try:
        return table.text(number, row, "name")
    except InputError:  # A load can do without the name that a broken formula would have given it.
        return ""


def _is_total(table: Table, axes: Directions, number: int, row: Row, sums: Sums) -> bool:
    """For a row that names no joint. One that could be either a total or a load is refused."""
    place, case = table.cell(row, "x"), table.text(number, row, "case")
    has_place = looks_numeric(place)
    if not has_place and is_called_total(row):
        return True
    if not mentions_total(row):
        if not is_empty(place):
            return False
        # It has no label of its own, so only its numbers can tell.
        is_bare = table.is_blank(row, "joint") and is_sum_label(_name(table, number, row))
        is_bare &= sums.has_several() and sums.allows(case) and not _names_case(table, row)
        return is_bare and sums.match(*axes.forces(table, number, row))
    if not has_place:
        # "Total dead load" may close a group of rows, or be a load whose place was left out.
        if sums.allows(case) and (not _names_case(table, row) or sums.match(*axes.forces(table, number, row))):
            return True
        cause = "this row is not the sum of those above it; delete it if it is a total, or say where the load acts"
        raise InputError(cause, f"row {number}")
    # "Total roof load" with an x of its own is a load, unless that is the sum of the x above, or their centroid.
    is_sum = sums.match(*axes.forces(table, number, row)) and sums.allows(case)
    if not is_called_total(row):
        return is_sum and sums.has_several() and sums.match_x(table.needed(number, row, "x"))
    if not is_sum:
        cause = "this row is called a total, but is not the sum of those above it; delete it, or give it another name"
        raise InputError(cause, f"row {number}")
    return True


def _names_case(table: Table, row: Row) -> bool:
    """Outside the column of cases, as "Live load" in that of the names does."""
    texts = [cell for column, cell in enumerate(row) if isinstance(cell, str) and column != table.columns.get("case")]
    return any(map(CASE_WORD.search, texts))


def _entry(
    table: Table, axes: Directions, number: int, row: Row, sums: Sums, loose: bool, joints: LoadedJoints | None
) -> _Entry:
    down, right = axes.forces(table, number, row)
    main = axes.vertical if axes.vertical in table.columns else axes.horizontal
    if down is None and right is None:
        raise InputError("this row has no force; give one, or delete the row", table.where(number, main))
    joint = table.text(number, row, "joint")
    if not is_global(table.text(number, row, "coordsys")):
        raise InputError("only loads in global axes are read", table.where(number, "coordsys"))

    name, case = _name(table, number, row), table.text(number, row, "case")
    has_coordinates = "x" in table.columns and axes.height in table.columns
    if joints and "joint" in table.columns and (joint or not has_coordinates):
        at = joints.place(table, number, row, axes.height)
        return _Entry(number, 0.0, 0.0, down or 0.0, right or 0.0, name, case, at)
    x = table.needed(number, row, "x")
    y = table.needed(number, row, axes.height) if loose else 0.0
    is_last = number == table.rows[-1][0]
    if is_last and sums.count > 1 and not name and sums.match(down, right) and np.isclose(x, sums.x):
        cause = "this row is the sum of those above it; delete it if it is a total, or give it a name if it is a load"
        raise InputError(cause, table.where(number, main))
    return _Entry(number, x, y, down or 0.0, right or 0.0, name, case)


def _entries(table: Table, axes: Directions, loose: bool, joints: LoadedJoints | None) -> list[_Entry]:
    entries, totals, unloaded, sums = [], [], [], Sums()
    for number, row in table.rows:
        at_joint = joints is not None and joints.is_named_in(table, number, row)
        if _is_remark(table, row) and not mentions_total(row) and not at_joint:
            continue
        if not at_joint and _is_total(table, axes, number, row, sums):
            totals.append(str(number))
            sums.start_part()
        elif at_joint and table.is_blank(row, *FORCES):
            unloaded.append(str(number))
        elif not _is_spare(table, row):
            entry = _entry(table, axes, number, row, sums, loose, joints)
            entries.append(entry)
            sums.add(entry.x, entry.down, entry.right, entry.case)
    if unloaded:
        table.note(f"taken as a joint with no load: row {', '.join(unloaded[:LISTED])}.")
    if not entries:
        raise InputError("there is no load under the header")
    if totals:
        table.note(f"taken as a total and not as a load: row {', '.join(totals[:LISTED])}.")
    return entries


def _note_gap_in_cases(table: Table, entries: list[_Entry]) -> None:
    """Saved as CSV, a merged cell keeps its text in the first row only."""
    for above, entry in pairwise(entries):
        if not entry.case and above.case.lower() not in ("", "dead"):
            table.note(f"row {entry.number} names no case, and is not in {above.case!r} as the row above is.")
            return


def _note_depth(table: Table, axes: Directions, entries: list[_Entry]) -> None:
    """The export of a model in space may hold the loads of several frames."""
    depth = "y" if axes.vertical == "fz" or axes.height == "z" else "z"
    if depth not in table.columns:
        return
    rows = dict(table.rows)
    cells = [(entry.number, rows[entry.number]) for entry in entries]
    depths = [table.value(*cell, depth) or 0.0 for cell in cells if looks_numeric(table.cell(cell[1], depth))]
    if depths and np.ptp(depths) > _OUT_OF_PLANE * np.ptp([entry.x for entry in entries]):
        table.note(f"the column {table.title(depth)} varies but was not read; all the loads act in one plane.")


def _separate(table: Table, entries: list[_Entry], loose: bool) -> list[Placed]:
    loads = []
    for entry in entries:
        at = [entry.x, entry.y] if loose else entry.x
        load = {"type": "point", "at": entry.joint or at, "down": entry.down, "right": entry.right}
        if entry.name:
            load["name"] = entry.name
        if entry.case:
            load["case"] = entry.case
        loads.append((table.where(entry.number, "joint" if entry.joint else "x"), load))
    return loads


def _arrays_by_case(entries: list[_Entry], loose: bool) -> list[Placed]:
    by_case: dict[str, list[tuple[float, ...]]] = {}
    for entry in entries:
        by_case.setdefault(entry.case, []).append((entry.x, entry.y, entry.down, entry.right))
    limits.at_most(len(by_case), limits.COMBINATIONS, "load cases")
    loads = []
    for case, rows in by_case.items():
        x, y, down, right = np.array(rows).T
        load = {"type": "points", "at": x, "down": down, "right": right}
        if loose:
            load["y"] = y
        if case:
            load["case"] = case
        loads.append(("column x", load))
    return loads


def read_loads(
    path: Path, sheet: str | None, loose: bool, convert: Converter, notes: list[str], joints: LoadedJoints | None = None
) -> list[Placed]:
    """`loose` forces have a height as well as an x. So have loads on `joints`, unless they name them."""
    table = Table(path, sheet, JOINT_LOADS if joints else LOADS, convert, notes)
    axes = directions(table)
    if joints:
        axes = with_height(table, axes)
        loose = axes.height in table.columns
        if not loose and "joint" not in table.columns:
            joints.check_x_alone()
    if loose and axes.height not in table.columns:
        raise InputError("loose forces need a column y beside x")
    entries = _entries(table, axes, loose, joints)
    check_other_columns(table, {entry.number: (entry.x, entry.down, entry.right) for entry in entries}, convert)
    note_unread_cases(table)
    _note_gap_in_cases(table, entries)
    has_one_height = joints is not None and not (table.is_used("y") and table.is_used("z"))
    if (not loose or "z" in table.columns) and not has_one_height:
        _note_depth(table, axes, entries)
    if len(entries) <= _NAMED or any(entry.joint for entry in entries):
        return _separate(table, entries, loose)
    return _arrays_by_case(entries, loose)
