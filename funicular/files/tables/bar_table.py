"""The bars and cables of a structure from a text file or a workbook."""

import math
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from funicular.core.model import limits
from funicular.core.model.fields import FORCE, LENGTH, Dimension
from funicular.core.model.parts import METRES, NEWTONS, Section
from funicular.core.model.quantities import Converter, tidy
from funicular.errors import InputError, shown
from funicular.files.tables.headers import Wanted, word_set
from funicular.files.tables.joint_cells import known_joint, name_in, once
from funicular.files.tables.other_columns import (
    NO,
    YES,
    OtherColumn,
    is_switch,
    plain_text,
    refuse_switched_off,
)
from funicular.files.tables.table import LISTED, Spreadsheet
from funicular.files.tables.table_rows import Row
from funicular.files.tables.totals import is_called_total


def _end_headings(words: str, letter: str, other_letter: str, number: str) -> tuple[str, ...]:
    marks = [*words.split(), letter, number, other_letter]
    of_joints = [
        heading
        for joint in ("joint", "node", "point", "pt", "knoten")
        for mark in marks
        for heading in (f"{joint} {mark}", f"{mark} {joint}", f"{mark} {joint} id", f"{mark} {joint} no")
    ]
    numbered = [f"{stem} {number}" for stem in ("n", "j", "p", "topo")]
    of_ends = [f"end {number}", f"end {letter}", f"end {other_letter}", f"{letter} end", f"{marks[0]} index"]
    return (*of_joints, marks[1], *of_ends, letter, *numbered, f"n{letter}", f"unique pt {letter}", *marks[2:-3])


BARS = Wanted(
    numbers={
        "ea": FORCE,
        "misfit": LENGTH,
        "prestress": FORCE,
        "e": Dimension("a force per area", force=1, length=-2),
        "area": Dimension("an area", length=2),
        "ei": Dimension("a bending stiffness", force=1, length=2),
        "inertia": Dimension("a second moment of area", length=4),
    },
    identified_by=(("start", "ends"), ("end", "ends")),
    texts=("start", "end", "ends", "name", "cable", "type"),
    aliases={
        "start": _end_headings("start from near first begin von anfang", "i", "a", "1"),
        "end": _end_headings("end to far second finish nach bis ende", "j", "b", "2"),
        "name": ("bar", "bar name", "member", "element", "frame", "label", "id", "no", "unique name"),
        "ea": ("ae", "e*a", "e·a", "e×a", "axial stiffness", "axial rigidity"),
        "misfit": ("lack of fit",),
        "prestress": ("pretension", "preload", "prestress force", "initial force", "initial tension", "vorspannung"),
        "e": (
            *("modulus", "e modulus", "e mod", "young", "youngs modulus", "young's modulus", "young’s modulus"),
            *("young modulus", "elastic modulus", "modulus of elasticity", "modulus e", "e modul"),
        ),
        "area": ("a", "ax", "section area", "cross section area", "cross sectional area", "area a"),
        "ei": ("e*i", "e·i", "bending stiffness", "flexural rigidity"),
        "inertia": ("i", "i min", "moment of inertia", "second moment of area"),
        "cable": ("cables", "is cable", "tension only", "is tension only", "only tension", "t only", "seil"),
        "type": ("kind", "bar type", "member type", "element type"),
    },
    last_resorts={"ends": ("nodes", "joints", "nodes no", "end nodes", "end joints", "connectivity", "topology")},
    spelt_out=("ea", "misfit"),
)
CABLE_TYPE = re.compile(r"(?i)\b(c[aâ]bles?|ropes?|seil)\b|\btension[- _]?only\b")
# Kinds of member that a pin-ended bar cannot stand in for.
NO_BAR = re.compile(r"(?i)compression[- _]?only|spring|gap|damper|null|dummy|inactive")
_ONLY_CABLE = re.compile(r"c[aâ]bles?|rope|seil|tension[- _]?only|t[- ]only")
_RIGID = re.compile(r"(?:.*\W)?(?:fixed|rigid|continuous|clamped)(?:\W.*)?")
_RELEASES = word_set("release releases released hinge hinges hinged pinned fixity connection")
_RESULTS = word_set("result results")
# Yes and no under these headings say nothing of how a bar carries its force.
_PAPERWORK = word_set(
    "ok pass passes safe check done welded bolted painted galvanised galvanized chord web zero visible"
)
_PULLING = word_set("cable cables tension tie ties slack rope wire stay zugstab only")
_STIFFNESS = word_set("e ea ae a area modulus young stiffness rigidity k steifigkeit")
# A column of ones under such a heading numbers the sections or the groups, and is no flag.
_NUMBERINGS = word_set(
    "section sect sec material mat property prop group layer id no number type set qty quantity count divisions "
    "length l factor"
)
# What a column of numbers is about, by the words of its heading, and how that is given.
_ADVICE = {
    word_set("spring"): "springs are not offered",
    word_set("prestress prestres prestressing pretension pre preload initial jack jacking jacked prestrain"): (
        "name it prestress if it is a force, or misfit if it is a length"
    ),
    word_set("misfit fit fabrication unstressed unstretched rest shortening lengthening"): (
        "name it misfit, and give the made length less the distance between the joints"
    ),
    word_set("alpha expansion"): "give alpha in [structure]",
    word_set("temperature temp dt δt thermal"): 'give a load with type = "temperature" that is on these bars',
    word_set("udl q w"): 'give a load with type = "distributed" that is on these bars',
    word_set("offset eccentricity rise sag curvature"): "a bar is straight from joint to joint, so give [[members]]",
}


def _check_flags(column: OtherColumn) -> None:
    if column.says(_RELEASES):
        if rows := [number for text, number in column.texts.items() if text in NO - {"-", "0"}]:
            column.refuse_cell(min(rows), "a bar is pinned at both ends; give a rigidly joined one in [[members]]")
    elif not YES.isdisjoint(column.texts):
        if column.says(("curved",)):
            column.refuse("a bar is straight, so give a curved one in [[members]]")
        column.refuse("if it marks the cables, name it cable")


def _is_no_flag(column: OtherColumn) -> bool:
    """Though it holds only yes and no, or 1 and 0."""
    if column.says(_PULLING):
        return False
    is_numbering = column.says(_NUMBERINGS) or column.unit not in ("", "y/n", "1/0") or column.texts.keys() == {"1"}
    return column.says(_PAPERWORK) or (column.texts.keys() <= {"0", "1"} and is_numbering)


def _check_numbers(table: Spreadsheet, column: OtherColumn) -> None:
    # Beside a stiffness that is read, another such column is a step towards it or away from it.
    has_stiffness = "ea" in table.columns or {"e", "area"} <= table.columns.keys()
    advice = _ADVICE if has_stiffness else _ADVICE | {_STIFFNESS: "name it EA, or give the columns E and Area"}
    # K is also the factor on the buckling length, and is 1 for a pin-ended bar.
    if column.words == ["k"] and column.texts.keys() == {"1"}:
        return
    for words, remedy in advice.items():
        # A letter counts only as the whole heading: "W" is a load, and "W shape" is not.
        if column.says({word for word in words if len(word) > 1 or len(column.words) == 1}):
            column.refuse(remedy)


def check_other_columns(table: Spreadsheet, cables: Collection[int]) -> None:
    """Refuse any that could change the answer. `cables` has the rows that are read as cables."""
    columns = table.other_columns()
    refuse_switched_off(columns)
    for column in columns:
        if column.is_remark or is_switch(column):
            continue
        for number, cell in column.cells:
            text = plain_text(cell)
            if _ONLY_CABLE.fullmatch(text) and number not in cables:
                column.refuse_cell(number, f"{shown(cell)} would be passed over; name this column type, or cable")
        if column.says(_RELEASES) and (found := column.first_with(_RIGID)):
            column.refuse_cell(found[0], "a bar is pinned at both ends; give a rigidly joined one in [[members]]")
        if column.holds_numbers and not column.says(_RESULTS):
            _check_numbers(table, column)
        marked = {number for number, cell in column.cells if plain_text(cell) in YES}
        if column.is_flags and not _is_no_flag(column) and (not marked or marked != set(cables)):
            _check_flags(column)
    table.note_unread(columns)


_YES = YES | {"cable", "tension only"}  # cells that make a row a cable
_NO = NO | {"bar"}  # cells that leave a row a bar
# EA and the product of E and A, each rounded for print, differ by up to this share.
_ROUNDED = 0.01
# The least modulus of a building material, in Pa: that of soft plastic.
_SOFTEST = 0.5e9
# The greatest modulus of a building material, in Pa: more than that of any carbon fibre.
_STIFFEST = 1000e9
_TITLES = {"ea": "EA", "e": "E", "area": "the area", "ei": "EI", "inertia": "I"}


class TabledBars(NamedTuple):
    """Each as the keys of a bar in a problem file."""

    bars: list[dict[str, Any]]
    cables: list[dict[str, Any]]


def _is_cable(table: Spreadsheet, number: int, row: Row) -> bool:
    word = name_in(table, number, row, "cable").lower()
    if word not in _YES | _NO:
        raise InputError(f"{shown(word)} is neither yes nor no; write one of these", table.where(number, "cable"))
    kind = table.text(number, row, "type")
    if NO_BAR.fullmatch(kind):
        cause = f"{shown(kind)} is not offered; a row is a bar, which pushes and pulls, or a cable, which only pulls"
        raise InputError(cause, table.where(number, "type"))
    has_cable_type = bool(CABLE_TYPE.search(kind))
    if has_cable_type and word and word in _NO:
        raise InputError("this says it is no cable, and its type says it is; mend one", table.where(number, "cable"))
    return has_cable_type or word in _YES


def _ends(table: Spreadsheet, number: int, row: Row, joints: Mapping[str, Any]) -> list[str]:
    if {"start", "end"} <= table.columns.keys():
        start, end = (known_joint(table, number, row, column, joints) for column in ("start", "end"))
        if start == end:
            raise InputError(f"both ends are the joint {start}; give two different joints", table.where(number, "end"))
        return [start, end]
    text = table.text(number, row, "ends")
    ends = re.split(r"\s*[-–,;\s]\s*", text.strip("()[]{} "))
    if len(ends) != 2 or ends[0] == ends[1] or not all(end in joints for end in ends):
        raise InputError(f"{shown(text)} does not name two joints; write them as in A-B", table.where(number, "ends"))
    return ends


def _positive(table: Spreadsheet, number: int, row: Row, column: str) -> float | None:
    value = table.value(number, row, column)
    if value is not None and value <= 0:
        cause = f"{_TITLES[column]} must be greater than 0; mend it, or leave the cell empty"
        raise InputError(cause, table.where(number, column))
    return value


def _axial_stiffness(table: Spreadsheet, number: int, row: Row, section: Section | None) -> float | None:
    stiffness, modulus, area = (_positive(table, number, row, column) for column in ("ea", "e", "area"))
    if stiffness:
        # With no units of their own, E and A may be in others than EA is.
        has_units = table.has_unit("e") and table.has_unit("area")
        if modulus and area and has_units and not math.isclose(modulus * area, stiffness, rel_tol=_ROUNDED):
            raise InputError(f"E times the area is {modulus * area:.6g}; mend one", table.where(number, "ea"))
        return stiffness
    if not modulus and not area:
        return None
    if section:
        modulus, area = modulus or section.E, area or section.A
    if not modulus:
        raise InputError("an area needs its E; give one in a column E, or give EA", table.where(number, "area"))
    if not area:
        raise InputError("E needs its area; give one in a column Area, or give EA", table.where(number, "e"))
    return tidy(modulus * area)


def _bending_stiffness(table: Spreadsheet, number: int, row: Row, section: Section | None) -> float | None:
    """Zero stands for none, as it does in the tables of frame programs. Without it no Euler load is claimed."""
    if table.value(number, row, "ei"):
        return _positive(table, number, row, "ei")
    modulus = table.value(number, row, "e") or (section.E if section else None)
    if modulus and table.value(number, row, "inertia"):
        return tidy(modulus * (_positive(table, number, row, "inertia") or 0))
    return None


def _bar(
    table: Spreadsheet, number: int, row: Row, joints: Mapping[str, Any], section: Section | None
) -> dict[str, Any]:
    ends = _ends(table, number, row, joints)
    values = {
        "name": name_in(table, number, row, "name"),
        "EA": _axial_stiffness(table, number, row, section),
        "EI": _bending_stiffness(table, number, row, section),
        "misfit": table.value(number, row, "misfit"),
        "prestress": table.value(number, row, "prestress"),
    }
    return {"ends": ends} | {key: value for key, value in values.items() if value}


def _note_unlikely_units(
    table: Spreadsheet, rows: list[tuple[int, Row]], joints: Mapping[str, Any], convert: Converter
) -> None:
    """E in MPa and areas in mm² are so usual that their units are often left unsaid."""
    units = convert.units
    pascals = NEWTONS[units.force] / METRES[units.length] ** 2
    for number, row in rows:
        if table.value(number, row, "ea"):
            continue
        modulus, area = table.value(number, row, "e"), table.value(number, row, "area")
        start, end = (joints[name] for name in _ends(table, number, row, joints))
        if modulus and not table.has_unit("e") and not _SOFTEST <= modulus * pascals <= _STIFFEST:
            doubt = f"E is taken as {modulus:g} {units.force}/{units.length}², which is {modulus * pascals / 1e9:g} GPa"
        elif area and isinstance(start, tuple) and isinstance(end, tuple) and area > math.dist(start, end) ** 2 / 4:
            doubt = f"the area is taken as {area:g} {units.length}², which is half as thick as the bar is long, or more"
        else:
            continue
        table.note(f"in row {number} {doubt}; name the units in the header, as in 'E (GPa)' and 'Area (mm2)'.")
        return


def _rows_of_bars(table: Spreadsheet, joints: Mapping[str, Any], all_cables: bool) -> list[tuple[int, Row]]:
    """Without remarks, and without spare rows, which have a number or a stiffness but no ends."""
    rows, remarks = [], []
    ends = [name for name in ("start", "end", "ends") if name in table.columns]
    for number, row in table.rows:
        names_joint = any(re.split(r"[-–,;\s]", table.text(number, row, end))[0] in joints for end in ends)
        if table.is_remark(row) and not names_joint and not any(name_in(table, number, row, e) in joints for e in ends):
            heads_cables = any(re.fullmatch(r"(?i)\W*(cables|tension[- ]only( \w+)?)\W*", str(cell)) for cell in row)
            if heads_cables and not all_cables and not {"cable", "type"} & table.columns.keys():
                cause = "a title does not make cables of the rows under it; mark them in a column named cable"
                raise InputError(cause, f"row {number}")
            remarks.append(str(number))
        elif not table.is_blank(row, *ends) and (names_joint or not is_called_total(row)):
            rows.append((number, row))
    if remarks:
        table.note(f"taken as a remark and not as a bar: row {', '.join(remarks[:LISTED])}.")
    return rows


def read_bar_table(
    path: Path,
    sheet: str | None,
    joints: Mapping[str, Any],
    section: Section | None,
    all_cables: bool,
    convert: Converter,
    notes: list[str],
) -> TabledBars:
    """`section` is that of the bars, if they have one. It supplies the E or the A that the table lacks."""
    table = Spreadsheet(path, sheet, BARS, convert, notes, joints)
    limits.at_most(len(table.rows), limits.BARS, "bars")
    rows = _rows_of_bars(table, joints, all_cables)
    if not rows:
        raise InputError("there is no bar under the header")
    if all_cables and any(name_in(table, number, row, "cable").lower() not in _YES | _NO for number, row in rows):
        # In a table of cables, this heading may stand over their numbers.
        del table.columns["cable"]
    read, cable_rows, types = TabledBars([], []), set(), set()
    pairs: dict[frozenset[str], int] = {}
    names: dict[str, int] = {}
    for number, row in rows:
        bar, where = _bar(table, number, row, joints, section), f"row {number}"
        twin = "joins the same two joints; keep one, with the EA of both if both are meant"
        once(pairs, frozenset(bar["ends"]), number, twin, where)
        name = bar.get("name", "-".join(bar["ends"]))
        once(names, name, number, f"has the name {name!r} too; give each bar its own", where)
        is_cable = _is_cable(table, number, row)
        if not is_cable and not all_cables:
            read.bars.append(bar)
            types.add(table.text(number, row, "type").lower())
            continue
        if not is_cable and (table.text(number, row, "cable") or table.text(number, row, "type")):
            raise InputError("this row is no cable; give a table of both kinds as bars = { file = ... }", where)
        # A cable goes slack, and so has no Euler load.
        bar.pop("EI", None)
        read.cables.append(bar)
        cable_rows.add(number)
    check_other_columns(table, cable_rows)
    if {"e", "area"} & table.columns.keys():
        _note_unlikely_units(table, rows, joints, convert)
    if read.bars and table.is_used("inertia") and not any("EI" in bar for bar in read.bars):
        table.note(f"the column {shown(table.title('inertia'))} was not read, since there is no E; give EI.")
    if other_types := sorted(types - {"", "bar", "truss", "strut"}):
        table.note(f"these types are taken as pin-ended bars: {', '.join(map(shown, other_types[:LISTED]))}.")
    return read
