"""The columns of a table of loads that are not read. Any that could hold or change a load is refused."""

import re
from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from funicular.core.model.fields import FORCE, INTENSITY, MOMENT, Dimension
from funicular.core.model.quantities import Converter
from funicular.core.numerics.plane import Floats
from funicular.errors import shown
from funicular.files.tables.cells import is_empty
from funicular.files.tables.headers import word_set
from funicular.files.tables.load_columns import FORCES
from funicular.files.tables.other_columns import OtherColumn, is_switch, refuse_switched_off
from funicular.files.tables.support_columns import is_about_supports
from funicular.files.tables.table import Table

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
# Workings are looked for among so many columns, and a product has up to so many of them.
_MOST_COLUMNS, _MOST_FACTORS = 12, 4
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
    return has_word or column.title == "#" or column.counts_rows or (is_measure and _is_size(column.unit, convert))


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


def _values(table: Table, columns: Sequence[OtherColumn], rows: Mapping[int, object]) -> dict[int, Floats]:
    """By their index, the columns that have nothing but numbers and empty cells in these rows."""
    values = {}
    for column in columns:
        numbers = [0.0 if is_empty(cell) else table.loose_value(cell) for row, cell in column.cells if row in rows]
        if None not in numbers and len(numbers) == len(rows):
            values[column.index] = np.array(numbers, float)
    return values


def check_other_columns(table: Table, loads: Mapping[int, tuple[float, float, float]], convert: Converter) -> None:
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
