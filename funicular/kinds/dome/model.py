"""A dome: a surface of revolution, under loads that are the same all the way round."""

import dataclasses
from collections.abc import Collection
from typing import Any, ClassVar

from funicular.core.model.faults import Faults
from funicular.core.model.fields import LINE_FORCE, Dimension, Places, Size
from funicular.core.model.loads import DistributedLoad, Load, PointLoad
from funicular.core.model.parts import Masonry
from funicular.core.model.problem import BaseProblem
from funicular.core.model.record import given, record
from funicular.core.model.shapes import Best, Funicular, Shape
from funicular.errors import InputError

DOME_MASONRY_KEYS = ("thickness", "weight", "blocks")
FOUND_DOME_KEYS = ("shape", "span", "rise", "thrust")
DOME_LOAD_KEYS = {
    "point": ("type", "name", "at", "down"),
    "distributed": ("type", "name", "down", "per", "start", "end"),
}
_ALL_ROUND = "a dome's loads are vertical and the same all the way round"
_ROUND_THE_DOME = {
    -1: Dimension("a force per area", force=1, length=-2),
    -2: Dimension("a force per volume", force=1, length=-3),
}


def _other_keys(part: Any, honoured: Collection[str]) -> list[str]:
    """The keys that are not at their defaults, and that a dome would pass over."""
    return [key for key in given(part) if key not in honoured]


def _check_load(load: PointLoad | DistributedLoad, key: str, faults: Faults) -> None:
    for other in _other_keys(load, DOME_LOAD_KEYS[load.type]):
        cause = "a dome carries all its loads together, with no cases" if other == "case" else _ALL_ROUND
        faults.add(f"{cause}; remove this key", f"{key}.{other}")
    if not isinstance(load.down, float):
        faults.add(f"{_ALL_ROUND}; give one number", f"{key}.down")
    elif load.down < 0:
        faults.add("a dome's loads act downwards; give a positive number", f"{key}.down")
    if isinstance(load, PointLoad):
        if load.at != "crown":
            faults.add(f'{_ALL_ROUND}, so a point load is a lantern; write at = "crown"', f"{key}.at")
    elif (load.start, load.end) != ("A", "B") and not (isinstance(load.start, float) and isinstance(load.end, float)):
        faults.add(f"{_ALL_ROUND}; to load a cap, give start and end as two x equally far from the axis", key)


@record
class Dome(BaseProblem):
    """A surface of revolution whose section is `shape`. `oculus` is the radius of an opening cut from it.

    All is in the problem's `Units` (m and kN by default), with x as in an arch. A distributed load is per area of the
    plan, or with `per="length"` of the surface. A point load at "crown" is a lantern. A `Funicular` shape is found so
    as to need no hoop force. In `masonry`, `weight` is per volume and `blocks` counts the courses.

    >>> import funicular as fn
    >>> dome = fn.Dome(fn.Parabola(span=20, rise=5), loads=[fn.DistributedLoad(down=4)])
    >>> round(fn.solve(dome).thrust, 6)  # w R² / 4 f, per length of the base
    20.0
    """

    shape: Shape = dataclasses.field(kw_only=False)
    oculus: Size | None = None
    stations: Places = ()
    masonry: Masonry | None = None
    kind: ClassVar[str] = "dome"

    @classmethod
    def _own_dimension(cls, dimension: Dimension) -> Dimension:
        """A dome has no width: what an arch takes per length, it takes per area."""
        if dimension.force != 1 or dimension == LINE_FORCE:
            return dimension
        return _ROUND_THE_DOME.get(dimension.length, dimension)

    def __post_init__(self) -> None:
        self._check_loads((PointLoad, DistributedLoad))
        faults = Faults()
        for index, load in enumerate(self.loads):
            assert isinstance(load, PointLoad | DistributedLoad)
            _check_load(load, f"loads[{index}]", faults)
        if isinstance(self.shape, Best):
            faults.add('"best" is a shape of arches; for the dome that needs no hoops write "funicular"', "shape")
        if isinstance(self.shape, Funicular):
            for key in _other_keys(self.shape, FOUND_DOME_KEYS):
                faults.add("a dome is found from its span and its rise or thrust; remove this key", f"shape.{key}")
        if self.masonry:
            for key in _other_keys(self.masonry, DOME_MASONRY_KEYS):
                faults.add(
                    "a dome's masonry takes only thickness, weight and blocks; remove this key", f"masonry.{key}"
                )
            if not isinstance(self.masonry.thickness, float):
                faults.add("a dome has one thickness; give one number", "masonry.thickness")
        faults.settle()
        if not self.masonry and not any(map(_weighs, self.loads)):
            raise InputError("there is no load; add one, or a [masonry] table", "loads")


def _weighs(load: Load) -> bool:
    return bool(getattr(load, "down", 0))
