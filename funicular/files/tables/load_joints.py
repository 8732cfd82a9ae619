"""The joint on which a row of a table of loads acts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from funicular.core.model.names import SPOT
from funicular.core.model.quantities import Converter
from funicular.core.numerics.plane import extent
from funicular.errors import InputError
from funicular.files.tables.cells import looks_numeric
from funicular.files.tables.joint_cells import JOINT_HEADINGS, known_joint, name_in
from funicular.files.tables.load_columns import FORCES, LOADS, Directions
from funicular.files.tables.table import Spreadsheet
from funicular.files.tables.table_rows import Row

JOINT_LOADS = replace(
    LOADS,
    identified_by=(("joint", "x"), FORCES),
    texts=(*LOADS.texts, "joint"),
    aliases={**LOADS.aliases, "joint": (*JOINT_HEADINGS, "at")},
    last_resorts={**LOADS.last_resorts, "x": (), "joint": ("point", "unique name", "label", "location")},
)
# Coordinates beside a joint's name may be rounded by this share of the structure's size.
_ROUNDED = 2e-3


def with_height(table: Spreadsheet, axes: Directions) -> Directions:
    """Where one of y and z is zero throughout, the other is the height, or a load could land on the joint below."""
    used = [name for name in "yz" if table.is_used(name)]
    return axes._replace(height=used[0]) if len(used) == 1 else axes


class LoadedJoints:
    """The joints of a structure, as a table of loads may name them."""

    def __init__(self, joints: Mapping[str, Any], has_one_member: bool, convert: Converter) -> None:
        self._joints, self._has_one_member, self._convert = joints, has_one_member, convert
        points = [complex(*place) for place in joints.values() if isinstance(place, tuple)]
        self._slack = _ROUNDED * extent(np.array(points or [0j]))

    def check_x_alone(self) -> None:
        """An x alone is a place on the only member, unless it could be taken for the name of a joint."""
        if not self._has_one_member or any(map(looks_numeric, self._joints)):
            raise InputError(
                'x alone does not say where a load is; add a column y or joint, or on = "..." beside the file\'s name'
            )

    def is_named_in(self, table: Spreadsheet, number: int, row: Row) -> bool:
        return name_in(table, number, row, "joint") in self._joints

    def _survives_as_text(self, name: str) -> bool:
        """In a problem file "7" stays the joint 7, but "07" and "7.10" would be taken for other numbers."""
        try:
            read = SPOT.check(name, self._convert)
        except InputError:
            return False
        return name == (f"{read:.15g}" if isinstance(read, float) else read)

    def place(self, table: Spreadsheet, number: int, row: Row, height: str) -> str | list[float]:
        """The `at` of a row that names its joint. Coordinates beside the name must agree with it."""
        name, where = known_joint(table, number, row, "joint", self._joints), table.where(number, "joint")
        point = self._joints[name]
        if isinstance(point, tuple):
            for column, own in zip(("x", height), point, strict=True):
                given = table.value(number, row, column)
                if given is not None and abs(given - own) > self._slack:
                    cause = f"the joint {name} is at ({point[0]:.10g}, {point[1]:.10g}); mend its name or this number"
                    raise InputError(cause, table.where(number, column))
        if self._survives_as_text(name):
            return name
        if not isinstance(point, tuple):
            raise InputError(f"the name {name!r} reads as a length; start it with a letter", where)
        return list(point)
