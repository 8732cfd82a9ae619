"""The columns of a table of bars, as people and frame programs name them, and those that must not be passed over."""

import re
from collections.abc import Collection

from funicular.core.model.fields import FORCE, LENGTH, Dimension
from funicular.errors import shown
from funicular.files.tables.headers import Wanted, word_set
from funicular.files.tables.other_columns import (
    NO,
    YES,
    OtherColumn,
    is_switch,
    plain_text,
    refuse_switched_off,
)
from funicular.files.tables.table import Table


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


def _check_numbers(table: Table, column: OtherColumn) -> None:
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


def check_other_columns(table: Table, cables: Collection[int]) -> None:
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
