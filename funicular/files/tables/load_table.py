"""Point loads from a CSV file or a workbook."""

import re
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from funicular.core.model import limits
from funicular.core.model.fields import FORCE, INTENSITY, MOMENT, Dimension
from funicular.core.model.quantities import Converter
from funicular.core.numerics.plane import Floats
from funicular.errors import InputError, shown
from funicular.files.tables.cells import is_empty, looks_numeric, may_count
from funicular.files.tables.coordinates import is_global
from funicular.files.tables.headers import word_set
from funicular.files.tables.load_columns import CASE_WORD, FORCES, LOADS, Directions, directions, note_unread_cases
from funicular.files.tables.load_joints import JOINT_LOADS, LoadedJoints, with_height
from funicular.files.tables.other_columns import OtherColumn, is_switch, refuse_switched_off
from funicular.files.tables.support_columns import is_about_supports
from funicular.files.tables.table import LISTED, Spreadsheet
from funicular.files.tables.table_rows import Row
from funicular.files.tables.totals import Sums, is_called_total, is_sum_label, mentions_total

# Words for what a load is, where it is found and what it was worked out from. None of them is a force.
_HARMLESS = word_set(
    "id no nr num number index item pos ref reference row line mark tag label name unique joint node point member "
    "element bar beam level storey story floor bay grid axis zone group layer phase step stage date year time page "
    "sheet drawing code type category class case pattern combo combination lc source cost price area trib tributary "
    "width breadth spacing length span height depth thickness volume density elevation chainage station distance "
    "position location s x y z purlin hanger post column panel truss frame serial share percent"
)
# Words that outweigh those, as in "Line load", "x end" or "Area force".
_FORCE_WORDS = word_set(
    "load loads force forces horizontal lateral vertical sideways wind thrust shear moment torque couple factor "
    "dir direction angle udl end to"
)
# The same load in another form, which no one would add to the one that is read.
_VERSIONS = word_set("characteristic unfactored factored service design sls uls")
_SIDEWAYS = word_set("horizontal lateral sideways wind h x fx")
_VERTICAL = word_set("weight mass vertical magnitude resultant total py pz y z")
_MULTIPLIERS = word_set("factor qty quantity count multiplier")
_NUMBERING = word_set("id no nr num number index case pattern type")
_MOMENTS = word_set("m mx my mz moment couple torque ccw cw")
_NO_POINT_LOAD = re.compile(
    r"(udl|uniform(ly distributed)?|distributed|line|linear|pressure|moment|couple|temperature|thermal|settlement"
    r"|displacement)( load)?"
)
_LOCAL = re.compile(r"local( [xyz123]| axes| axis)?")
# Figures that were rounded for print agree to this share of the largest.
_ROUNDED = 5e-3
# The acceleration of gravity in m/s², exact and as it is rounded in a hand calculation.
_GRAVITY = (9.80665, 10.0)
# The working of a force is looked for among at most this many columns.
_MOST_COLUMNS = 12
# A force that is worked out as a product has at most this many columns as its factors.
_MOST_FACTORS = 4
# The heading that users give to a column of row numbers.
_ROW_NUMBERS = "#"
# The factors on the dead and the live load in the usual combinations: the Eurocodes', ASCE 7's and BS 8110's.
_LOAD_FACTORS = ((1.35, 1.5), (1.2, 1.6), (1.4, 1.6), (1.2, 1.5))


def _same(one: Floats, other: Floats) -> bool:
    """Whatever their signs, and in N, kN or MN."""
    size = float(np.abs(other).max())
    scales = (1, -1, 1e3, -1e3, 1e-3, -1e-3)
    return size > 0 and any(np.abs(one * scale - other).max() <= _ROUNDED * size for scale in scales)


def _workings(values: Mapping[int, Floats], x: Floats, down: Floats, right: Floats) -> set[int]:
    """The columns that the vertical force was worked out from, or that were worked out from the forces.

    A column that only equals the force is not among them: it may be a sideways one of the same size.
    """
    found = set()
    results = [x * down, np.cumsum(down)] if len(down) > 1 else []
    results += [np.hypot(down, right)] if right.any() and down.any() else []
    for index, column in values.items():
        if any(_same(column, result) for result in results):
            found.add(index)
    for count in range(2, min(len(values), _MOST_COLUMNS) + 1):
        for chosen in combinations(list(values)[:_MOST_COLUMNS], count):
            parts = np.array([values[index] for index in chosen])
            trials = [parts.sum(axis=0)]
            if count <= _MOST_FACTORS:
                trials.append(parts.prod(axis=0))
            if count == 2:
                trials += [np.array(factors) @ parts for factors in _LOAD_FACTORS]
            if any(_same(trial, down) for trial in trials):
                return found | set(chosen)
    return found


def _restates(column: OtherColumn, values: Floats, down: Floats, right: Floats) -> bool:
    """Whether it is the force that is read over again: as a weight, as a mass, or by its angle."""
    if column.says(("angle",)):
        return bool(np.allclose(np.exp(1j * np.radians(values)) * np.hypot(down, right), right - 1j * down, _ROUNDED))
    return column.says(_VERTICAL) and any(_same(values * factor, down) for factor in (1.0, *_GRAVITY))


def _is_harmless(column: OtherColumn, convert: Converter) -> bool:
    if column.says(_VERSIONS) and not column.says(_SIDEWAYS):
        return True
    if column.says(_MULTIPLIERS) and column.texts.keys() == {"1"}:
        return True
    if column.unit and any(convert.factor_if_suited(column.unit, each) for each in (FORCE, MOMENT, INTENSITY)):
        return False
    if column.says(_FORCE_WORDS):
        return column.words[-1] in _NUMBERING
    # "x" tells nothing in "Q x", which may be a force.
    has_word = any(word in _HARMLESS for word in column.words if len(word) > 1 or len(column.words) == 1)
    is_measure = bool(column.unit) and not column.says(("ux", "uy", "uz", "settlement", "displacement", "e"))
    return (
        has_word
        or column.title == _ROW_NUMBERS
        or column.counts_rows
        or (is_measure and _is_size(column.unit, convert))
    )


def _is_size(unit: str, convert: Converter) -> bool:
    return any(convert.factor_if_suited(unit, Dimension("a size", length=power)) for power in (1, 2, 3))


def _check_texts(column: OtherColumn) -> None:
    if found := column.first_with(_LOCAL):
        column.refuse_cell(found[0], "only loads in global axes are read")
    if column.says(("type", "kind")) and (found := column.first_with(_NO_POINT_LOAD)):
        cause = f"a table holds only point forces; give {shown(found[1])} in the problem file, and delete this row"
        column.refuse_cell(found[0], cause)


def _advice(column: OtherColumn) -> str:
    if column.says(_MOMENTS):
        return 'a table holds only forces, so give a couple as a load with type = "moment"'
    if column.says(_MULTIPLIERS | {"angle"}):
        return "work it into the columns down and right"
    return "if it holds forces, name it down or right, or give them rows and a case of their own"


def _values(table: Spreadsheet, columns: Sequence[OtherColumn], rows: Mapping[int, object]) -> dict[int, Floats]:
    """By their index, the columns that have nothing but numbers and empty cells in these rows."""
    values = {}
    for column in columns:
        numbers = [0.0 if is_empty(cell) else table.loose_value(cell) for row, cell in column.cells if row in rows]
        if None not in numbers and len(numbers) == len(rows):
            values[column.index] = np.array(numbers, float)
    return values


def check_other_columns(
    table: Spreadsheet, loads: Mapping[int, tuple[float, float, float]], convert: Converter
) -> None:
    """`loads` has the x, down and right of each row that is a load."""
    columns = table.other_columns()
    refuse_switched_off(columns)
    judged = [column for column in columns if not column.is_remark and not is_switch(column)]
    # One table may hold the joints, their supports and their loads.
    judged = [column for column in judged if not is_about_supports(column)]
    for column in judged:
        _check_texts(column)
    # With no heading, a column belongs to the table only if it follows a force: their heading may span both.
    after_forces = {table.columns[name] + 1 for name in FORCES if name in table.columns}
    numeric = [column for column in judged if column.holds_numbers and (column.title or column.index in after_forces)]
    if doubtful := [column for column in numeric if not _is_harmless(column, convert)]:
        x, down, right = np.array(list(loads.values())).T
        values = _values(table, numeric, loads)
        workings = _workings(values, x, down, right)
        for column in doubtful:
            is_restated = column.index in values and _restates(column, values[column.index], down, right)
            if column.index not in workings and not is_restated:
                column.refuse(_advice(column))
    table.note_unread(columns)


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


def _is_remark(table: Spreadsheet, row: Row) -> bool:
    if not table.is_remark(row):
        return False
    # Text such as "tbc" in the place of a force is no remark.
    force_columns = [table.columns[name] for name in FORCES if name in table.columns]
    return all(is_empty(cell) for column, cell in enumerate(row) if column in force_columns)


def _is_spare(table: Spreadsheet, row: Row) -> bool:
    """It may have a number or a case, ready for a load. It has no force, or only a formula's zero, and no place."""
    if not table.is_blank(row, "x"):
        return False
    has_force = any(may_count(cell) or (not is_empty(cell) and not looks_numeric(cell)) for cell in _forces(table, row))
    is_numbered_joint = looks_numeric(table.cell(row, "joint")) and table.is_blank(row, *FORCES)
    return not has_force and (table.is_blank(row, "joint") or is_numbered_joint)


def _forces(table: Spreadsheet, row: Row) -> Row:
    return [table.cell(row, name) for name in FORCES]


def _name(table: Spreadsheet, number: int, row: Row) -> str:
    try:
        return table.text(number, row, "name")
    except InputError:  # A load can do without the name that a broken formula would have given it.
        return ""


def _is_total(table: Spreadsheet, axes: Directions, number: int, row: Row, sums: Sums) -> bool:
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


def _names_case(table: Spreadsheet, row: Row) -> bool:
    """Outside the column of cases, as "Live load" in that of the names does."""
    texts = [cell for column, cell in enumerate(row) if isinstance(cell, str) and column != table.columns.get("case")]
    return any(map(CASE_WORD.search, texts))


def _entry(
    table: Spreadsheet, axes: Directions, number: int, row: Row, sums: Sums, loose: bool, joints: LoadedJoints | None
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


def _entries(table: Spreadsheet, axes: Directions, loose: bool, joints: LoadedJoints | None) -> list[_Entry]:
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


def _note_gap_in_cases(table: Spreadsheet, entries: list[_Entry]) -> None:
    """Saved as CSV, a merged cell keeps its text in the first row only."""
    for above, entry in pairwise(entries):
        if not entry.case and above.case.lower() not in ("", "dead"):
            table.note(f"row {entry.number} names no case, and is not in {above.case!r} as the row above is.")
            return


def _note_depth(table: Spreadsheet, axes: Directions, entries: list[_Entry]) -> None:
    """The export of a model in space may hold the loads of several frames."""
    depth = "y" if axes.vertical == "fz" or axes.height == "z" else "z"
    if depth not in table.columns:
        return
    rows = dict(table.rows)
    cells = [(entry.number, rows[entry.number]) for entry in entries]
    depths = [table.value(*cell, depth) or 0.0 for cell in cells if looks_numeric(table.cell(cell[1], depth))]
    if depths and np.ptp(depths) > _OUT_OF_PLANE * np.ptp([entry.x for entry in entries]):
        table.note(f"the column {table.title(depth)} varies but was not read; all the loads act in one plane.")


def _separate(table: Spreadsheet, entries: list[_Entry], loose: bool) -> list[Placed]:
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
    table = Spreadsheet(path, sheet, JOINT_LOADS if joints else LOADS, convert, notes)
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
