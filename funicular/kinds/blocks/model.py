"""Masonry of several parts: rings, piers and single stones."""

from collections.abc import Sequence
from typing import Annotated, Any, ClassVar

from funicular.core.model import limits
from funicular.core.model.fields import (
    LENGTH,
    POINT,
    Checked,
    Intensity,
    Points,
    Positive,
    Several,
    Size,
    Weight,
    count,
    list_of,
    quantity,
    word,
)
from funicular.core.model.loads import Load, MomentLoad, PointLoad, PointLoads
from funicular.core.model.names import Name
from funicular.core.model.problem import Supported
from funicular.core.model.record import record
from funicular.errors import InputError

_BLOCKS = count(limits.BLOCKS, "blocks")


def _line(value: Any, convert: Any) -> Any:
    points = list_of(POINT, limits.AXIS_POINTS, "points").check(value, convert)
    if len(points) < 2:
        raise InputError("a line of the ground needs two points, as in ground = [[[0, 0], [10, 0]]]")
    return points


_LINES = list_of(Checked(_line, {"type": "array", "items": POINT.schema, "minItems": 2}), limits.BLOCKS, "lines")


@record
class Ring:
    """A ring of equal `blocks`, `thickness` deep about an axis through its `points`, in the problem's `Units`.

    A "circle" or a "parabola" takes three points; so does "pointed", whose middle one is its apex.

    >>> import funicular as fn
    >>> ring = fn.Ring(name="vault", shape="circle", points=[[0, 0], [5, 5], [10, 0]], thickness=1, blocks=20)
    >>> fn.solve(fn.Blocks(weight=20, rings=[ring])).masonry.stands
    True
    """

    name: Name | None = None
    shape: Annotated[str, word("circle", "parabola", "pointed", "ellipse", "catenary", "polyline", "spline")]
    points: Points
    radii: Annotated[Sequence[float], list_of(quantity(LENGTH), limits.AXIS_POINTS, "radii")] | None = None
    thickness: Size
    blocks: Annotated[int, _BLOCKS]

    def __post_init__(self) -> None:
        if self.radii is not None and self.shape != "polyline":
            raise InputError("only a polyline has radii; remove the key", "radii")
        if self.shape not in ("polyline", "spline") and len(self.points) != 3:
            raise InputError("give three points: an end, one between, and the other end", "points")
        if self.blocks < 2:
            raise InputError("a ring needs at least 2 blocks", "blocks")


@record
class Pier:
    """A polygon, in the problem's `Units`, cut by level beds into `courses` of equal height. One course is one stone.

    >>> import funicular as fn
    >>> pier = fn.Pier(outline=[[0, 0], [1, 0], [1, 4], [0, 4]], courses=4)
    >>> round(fn.solve(fn.Blocks(weight=20, piers=[pier])).masonry.tilt_factor, 9)  # width over height
    0.25
    """

    name: Name | None = None
    outline: Points
    courses: Annotated[int, _BLOCKS] = 1

    def __post_init__(self) -> None:
        if len(set(self.outline)) < 3:
            raise InputError("an outline needs at least three corners", "outline")


@record
class Blocks(Supported):
    """Stones that touch wherever their edges lie together, and take no tension. Loads act `at` an [x, y].

    `weight` is per area of the elevation, and `strength` the crushing stress times the width, in the problem's `Units`
    (m and kN by default). Without `friction` no joint slides. The `ground` is by default the level of the lowest edge.

    >>> import funicular as fn
    >>> pier = fn.Pier(outline=[[0, 0], [1, 0], [1, 4], [0, 4]])
    >>> push = fn.PointLoad(at=[0, 4], right=5, case="live")
    >>> round(fn.solve(fn.Blocks(weight=20, piers=[pier], loads=[push])).masonry.collapse_factor, 9)
    2.0
    """

    weight: Weight
    friction: Positive | None = None
    strength: Intensity | None = None
    ground: Annotated[Sequence[Sequence[Sequence[float]]], _LINES] = ()
    rings: Several[Ring] = ()
    piers: Several[Pier] = ()
    kind: ClassVar[str] = "blocks"

    def __post_init__(self) -> None:
        if not (self.rings or self.piers):
            raise InputError("there is no stone; add [[rings]] or [[piers]], or a file", "piers")
        if self.strength is not None and self.strength <= 0:
            raise InputError("it must be greater than 0", "strength")
        if self.moving:
            raise InputError('no load travels on blocks; give it case = "live" and move it, or use an [arch]', "moving")
        blocks = sum(ring.blocks for ring in self.rings) + sum(pier.courses for pier in self.piers)
        limits.at_most(blocks, limits.ALL_BLOCKS, "blocks", "blocks")
        names = [ring_name(self, number) for number in range(len(self.rings))]
        if len(set(names)) < len(names):
            raise InputError("two rings have one name; give each its own", "rings")
        self._check_loads((PointLoad, PointLoads, MomentLoad))
        self._check_combinations(own_weight=True)

    def _checked_load(self, load: Load, allowed: tuple[type, ...], *, girder: bool) -> Load:
        if not isinstance(load, PointLoad | PointLoads | MomentLoad):
            raise InputError(f"[blocks] takes no {load.type} load; it takes point, points and moment", "type")
        if load.on:
            raise InputError("a load acts on the block that holds its point; remove the key", "on")
        if isinstance(load, PointLoads) and (load.y is None or isinstance(load.at, tuple)):
            raise InputError("give the x of each load in at, and its y here", "y")
        if not isinstance(load, PointLoads) and not isinstance(load.at, tuple):
            raise InputError("give the point that it acts at, as in at = [2, 7.5]", "at")
        return load


def ring_name(problem: Blocks, number: int) -> str:
    return problem.rings[number].name or f"ring {number + 1}"
