"""The points of an axis from a text file or a workbook."""

from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from funicular.core.model import limits
from funicular.core.model.fields import LENGTH
from funicular.core.model.quantities import Converter
from funicular.core.numerics.plane import Floats
from funicular.errors import InputError, shown
from funicular.files.tables.coordinates import (
    COORDINATE_HEADINGS,
    GLOBAL_HEADINGS,
    SYSTEM_HEADINGS,
    check_coordinates,
    without_total,
)
from funicular.files.tables.headers import Wanted, heading, squeezed, word_set
from funicular.files.tables.other_columns import NO, refuse_switched_off
from funicular.files.tables.point_lists import bare_header
from funicular.files.tables.table import Spreadsheet
from funicular.files.vertical_plane import in_plane, note_hanging

_NORTH = ("northing", "north", "n")
_POINTS = Wanted(
    numbers=dict.fromkeys("xyz", LENGTH),
    identified_by=(("x",), ("y", "z")),
    texts=("coordsys",),
    aliases={
        "x": (*COORDINATE_HEADINGS["x"], "easting", "east"),
        "y": (*COORDINATE_HEADINGS["y"], "northing", "north"),
        "z": (*COORDINATE_HEADINGS["z"], "elevation", "elev"),
        "coordsys": SYSTEM_HEADINGS,
    },
    preferred=GLOBAL_HEADINGS,
    # Beside x and y these are more likely a modulus, a normal force or the depth of a section.
    doubtful_aliases={"x": ("e", "chainage", "station", "distance"), "y": ("n",), "z": ("height", "level", "rl", "h")},
    bare_header=bare_header,
)
_PARTS = word_set("hinge hinges hinged support supports")


def _check_other_columns(table: Spreadsheet) -> None:
    columns = table.other_columns()
    refuse_switched_off(columns)
    for column in columns:
        if column.says(("bulge",)) and column.holds_numbers:
            column.refuse("a table gives only points, so save a polyline with arcs as DXF")
        if column.says(_PARTS) and column.texts.keys() - NO:
            table.note(f"the column {shown(column.title)} was not read; hinges and supports are given in [arch].")
    table.note_unread(columns)


def _coordinates(table: Spreadsheet) -> dict[str, Floats]:
    rows = [(number, row) for number, row in table.rows if not table.is_remark(row)]
    # Spare rows at the foot have a number and no more. Among the points, such a row is one that is missing.
    while rows and table.is_blank(rows[-1][1], *"xyz"):
        rows.pop()
    rows = without_total(table, rows)
    limits.at_most(len(rows), 2 * limits.AXIS_POINTS, "points")
    names = [name for name in "xyz" if name in table.columns]
    coordinates = {name: np.array([table.needed(number, row, name) for number, row in rows]) for name in names}
    if len(rows) < 2:
        raise InputError("an axis needs at least two points")
    return coordinates


def _refuse_point_numbers(x: Floats, y: Floats, z: Floats) -> None:
    """With no header, the rows "1, 0, 0" and "2, 5, 3" may be numbered points in x and y."""
    if np.all(np.diff(x) == 1) and np.ptp(y) > 0 and np.ptp(z) > 0:
        raise InputError("the first column may be x or the numbers of the points; add a header such as point, x, y")


def _in_elevation(table: Spreadsheet, name: str, notes: list[str]) -> Floats:
    """Rows of horizontal distance and height."""
    coordinates = _coordinates(table)
    if len(coordinates) == 2:
        points = np.column_stack(list(coordinates.values()))
    else:
        if not table.has_header and table.title("x") == "x":
            _refuse_point_numbers(*coordinates.values())
        points = in_plane(np.column_stack(list(coordinates.values())), name, notes)

    is_survey = "y" in coordinates and squeezed(heading(table.title("y")).name) in _NORTH
    if is_survey and not ("z" in coordinates and np.array_equal(points[:, 1], coordinates["z"])):
        raise InputError(
            "these eastings and northings are a plan, with no elevation that varies; give a column named elevation, "
            "or name the columns x and y if y is the height"
        )
    if is_survey and not table.has_header:
        table.note(
            "with no header, its columns were read as point, northing, easting, elevation. "
            "If easting comes first, A and B may be swapped: add a header."
        )
    return points


def read_points(path: Path, sheet: str | None, convert: Converter, notes: list[str]) -> list[tuple[float, float]]:
    """From left to right, in the plane in which they stand."""
    table = Spreadsheet(path, sheet, _POINTS, convert, notes)
    check_coordinates(table, any_one_system=True)
    _check_other_columns(table)
    in_order = _in_elevation(table, path.name, notes).tolist()
    points = [(x, y) for (x, y), _ in groupby(in_order)]
    if points[-1][0] < points[0][0]:
        notes.append(f"{path.name} lists its points from right to left; A is taken as the left end.")
        points.reverse()
    if any(after[0] < before[0] for before, after in pairwise(points)):
        notes.append(f"The axis in {path.name} turns back in x; if it should not, sort its rows.")
    note_hanging(np.array(points), path.name, notes)
    return points
