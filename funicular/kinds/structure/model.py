"""Joints, bars and members: trusses, frames and all that joins them."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Annotated, Any, ClassVar

import numpy as np

from funicular.core.model import limits
from funicular.core.model.array_likes import as_list, as_tables
from funicular.core.model.fields import (
    LENGTH,
    PLACE,
    POINT,
    Checked,
    Degrees,
    Expansion,
    Force,
    Length,
    Place,
    Point,
    Points,
    PositiveForce,
    Several,
    Table,
    list_of,
    quantity,
    table_of,
    word,
)
from funicular.core.model.loads import Load
from funicular.core.model.names import NAME, SPOT, Name, are_plain
from funicular.core.model.parts import Inertia, Rigidity, Section, Stability
from funicular.core.model.problem import Supported
from funicular.core.model.record import checked, given, record
from funicular.core.model.shapes import SEGMENTS
from funicular.errors import InputError, shown, suggestion
from funicular.kinds.structure.find_model import Find


def _ends(value: Any, convert: Any) -> tuple[str, ...]:
    ends: tuple[str, ...] = list_of(NAME, limits.STATIONS, "ends").check(value, convert)
    if len(ends) != 2 or ends[0] == ends[1]:
        raise InputError('give the names of two different joints, as in ends = ["A", "B"]')
    return ends


_ENDS = Checked(_ends, {"type": "array", "items": NAME.schema, "minItems": 2, "maxItems": 2})
_KIND_OF_SUPPORT = word("pin", "fixed", "roller")
_SPOTS = list_of(SPOT, limits.STATIONS, "places")


@record
class Bar:
    """A straight, pin-ended bar or cable with values of its own. A plain one is written as "A-B".

    `EA` is a force, and `misfit` the made length less the distance between its joints, in the problem's `Units` (m and
    kN by default). `alpha` is the strain per degree, and `prestress` the force that it has while its joints are held.
    `EI`, or `I` with the E of the structure's section, gives a bar its Euler load.

    >>> import funicular as fn
    >>> short = fn.Bar(ends=["A", "B"], EA=1000, misfit=-0.01)
    >>> held = fn.Structure(joints={"A": [0, 0], "B": [5, 0]}, bars=[short], supports={"A": "pin", "B": "pin"})
    >>> fn.solve(held).bars["A-B"].N
    2.0
    """

    ends: Annotated[Sequence[str], _ENDS]
    name: Name | None = None
    EA: PositiveForce | None = None
    alpha: Expansion | None = None
    misfit: Length = 0.0
    prestress: Force = 0.0
    EI: Rigidity | None = None
    I: Inertia | None = None

    def __post_init__(self) -> None:
        if self.EI and self.I:
            raise InputError("give EI, or I with the E of [section], and not both", "I")


@record
class Support:
    """A "pin", a "fixed" end or a "roller", whose reaction lies at `angle` (degrees from x; by default 90).

    In a list of supports, `at` is the [x, y] of the joint.

    >>> import funicular as fn
    >>> supports = {"A": "pin", "B": fn.Support(type="roller", angle=135)}
    >>> beam = fn.Structure(joints={"A": [0, 0], "B": [4, 0]}, bars=["A-B"], supports=supports,
    ...                     loads=[fn.PointLoad(at="B", down=10)])
    >>> fn.solve(beam).reactions["B"].fx
    -10.0
    """

    type: Annotated[str, _KIND_OF_SUPPORT]
    angle: Degrees | None = None
    at: Point | None = None

    def __post_init__(self) -> None:
        if self.angle is not None and self.type != "roller":
            raise InputError(f"a {self.type} support holds every direction; only a roller has an angle", "angle")


# The keys that give each shape, of which a member has one set.
MEMBER_SHAPES = {
    "straight": [set[str]()],
    "parabola": [{"rise"}, {"points"}],
    "circle": [{"rise"}, {"points"}],
    "ellipse": [{"rise"}],
    "catenary": [{"rise"}],
    "pointed": [{"rise"}],
    "funicular": [{"rise"}],
    "polyline": [{"points"}, {"points", "radii"}, {"radii"}],
    "spline": [{"points"}],
    "bezier": [{"segments"}],
}


@record
class Member:
    """A straight or curved member that carries bending, joined rigidly at every joint on it that is not among `hinges`.

    Lengths are in the problem's `Units` (m and kN by default). `rise` is measured vertically from the middle of the
    chord, upwards; `points` lie between the ends. Places are those of an arch, or the names of joints. Walking from its
    first end, M is positive where it stretches the right-hand face.

    >>> import funicular as fn
    >>> beam = fn.Structure(
    ...     joints={"A": [0, 0], "B": [6, 0], "C": [8, 0]},
    ...     members=[fn.Member(name="beam", ends=["A", "C"])],
    ...     supports={"A": "pin", "B": "roller"},
    ...     loads=[fn.PointLoad(at="C", down=15)],
    ... )
    >>> fn.solve(beam).members["beam"].at(6).M
    -30.0
    """

    name: Name | None = None
    ends: Annotated[Sequence[str], _ENDS]
    shape: Annotated[str, word(*MEMBER_SHAPES)] = "straight"
    rise: Length | None = None
    points: Points | None = None
    radii: Annotated[Sequence[float], list_of(quantity(LENGTH), limits.AXIS_POINTS, "radii")] | None = None
    segments: Annotated[Sequence[Sequence[Sequence[float]]], SEGMENTS] | None = None
    hinges: Annotated[Sequence[Place], _SPOTS] = ()
    section: Section | None = None
    stations: Annotated[Sequence[Place], _SPOTS] = ()

    def __post_init__(self) -> None:
        stated = {key for key in ("rise", "points", "radii", "segments") if getattr(self, key) not in (None, ())}
        ways = MEMBER_SHAPES[self.shape]
        if stated and self.shape == "straight":
            raise InputError('this needs a shape, such as shape = "parabola"', min(stated))
        if stated not in ways:
            takes = ", or ".join(" and ".join(sorted(way)) for way in ways)
            raise InputError(f"a {self.shape} member is given by {takes}", min(stated - ways[0] or ways[0]))
        if self.rise == 0:
            raise InputError("a member with no rise is straight; leave out shape and rise", "rise")


def member_name(member: Member) -> str:
    return member.name or "-".join(member.ends)


@record
class _Rider:
    """A joint at a place on a member."""

    on: Name
    at: Annotated[Place, PLACE]


def _joint(value: Any, convert: Any) -> Any:
    if not isinstance(value, Mapping):
        return POINT.check(value, convert)
    rider = checked(_Rider).check(value, convert)
    return Table({"on": rider.on, "at": rider.at})


_EACH_JOINT = table_of(
    Checked(_joint, {"anyOf": [POINT.schema, checked(_Rider).schema | {"title": "OnMember"}]}), limits.BARS, "joints"
)


def _plain_points(points: Sequence[Any]) -> list[tuple[float, float]] | None:
    """None unless all are pairs of ordinary numbers, which a large truss need not check one by one."""
    if not set(map(type, points)) <= {list, tuple} or set(map(len, points)) != {2}:
        return None
    flat = list(chain.from_iterable(points))
    if not set(map(type, flat)) <= {float, int, np.float64} or not all(
        abs(each) <= limits.LARGEST_NUMBER for each in flat
    ):
        return None
    numbers = list(map(float, flat))
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def _joints(value: Any, convert: Any) -> Any:
    if not isinstance(value, Mapping):
        return _EACH_JOINT.check(value, convert)
    if are_plain(list(value)) and (points := _plain_points(list(value.values()))):
        return Table(dict(zip(value, points, strict=True)))
    named = {NAME.check(name, None): place for name, place in value.items()}
    if len(named) < len(value):
        raise InputError("two joints have one name; give each its own")
    return _EACH_JOINT.check(named, convert)


def _bar(value: Any, convert: Any) -> str | Bar:
    if isinstance(value, str):
        return str(NAME.check(value, None))
    bar: Bar = checked(Bar).check({"ends": value} if as_list(value) is not None else value, convert)
    return bar


_EACH_BAR = list_of(
    Checked(_bar, {"anyOf": [{"type": "string"}, _ENDS.schema, checked(Bar).schema]}), limits.BARS, "bars"
)


def _bars(value: Any, convert: Any) -> Any:
    items = as_tables(value)
    if items is not None and are_plain(items):
        return tuple(map(str, items))
    return _EACH_BAR.check(value if items is None else items, convert)


def _support(value: Any, convert: Any) -> str | Support:
    if isinstance(value, str):
        return str(_KIND_OF_SUPPORT.check(value, None))
    support: Support = checked(Support).check(value, convert)
    if support.at is not None:
        raise InputError("this support has a joint's name already; remove the key", "at")
    return support.type if given(support).keys() == {"type"} else support


def _placed_support(value: Any, convert: Any) -> Support:
    if isinstance(value, str):
        raise InputError(f'{shown(value)} does not say where it is; write supports = {{ A = "pin", B = "roller" }}')
    support: Support = checked(Support).check(value, convert)
    if support.at is None:
        raise InputError("this key is missing; give the [x, y] of the joint", "at")
    return support


_BY_NAME = table_of(
    Checked(_support, {"anyOf": [_KIND_OF_SUPPORT.schema, checked(Support).schema]}), limits.BARS, "supports"
)
_BY_PLACE = list_of(Checked(_placed_support, checked(Support).schema), limits.BARS, "supports")


def _supports(value: Any, convert: Any) -> Any:
    if isinstance(value, Mapping):
        return _BY_NAME.check({NAME.check(name, None): each for name, each in value.items()}, convert)
    return _BY_PLACE.check(value, convert)


@record
class Structure(Supported):
    """Joints, joined by pin-ended `bars`, by `cables` that go slack rather than push, and by `members` that bend.

    A joint is [x, y] in the problem's `Units` (m and kN by default), or {"on": member, "at": place}. `EA` and `alpha`
    serve every bar and cable that has none of its own, and `section` every member. N is positive in tension.

    >>> import funicular as fn
    >>> truss = fn.Structure(
    ...     joints={"A": [0, 0], "B": [8, 0], "C": [4, 3]},
    ...     bars=["A-B", "A-C", "B-C"],
    ...     supports={"A": "pin", "B": "roller"},
    ...     loads=[fn.PointLoad(at="C", down=60)],
    ... )
    >>> fn.solve(truss).bars["A-C"].N
    -50.0
    """

    joints: Annotated[Mapping[str, Any], Checked(_joints, _EACH_JOINT.schema)]
    bars: Annotated[Sequence[str | Bar], Checked(_bars, _EACH_BAR.schema)] = ()
    cables: Annotated[Sequence[str | Bar], Checked(_bars, _EACH_BAR.schema)] = ()
    members: Several[Member] = ()
    supports: Annotated[
        Mapping[str, str | Support] | Sequence[Support],
        Checked(_supports, {"anyOf": [_BY_NAME.schema, _BY_PLACE.schema]}),
    ]
    EA: PositiveForce | None = None
    alpha: Expansion | None = None
    EI: Rigidity | None = None
    section: Section | None = None
    stability: Stability | None = None
    find: Find | None = None
    kind: ClassVar[str] = "structure"

    def __post_init__(self) -> None:
        if not (self.bars or self.cables or self.members):
            raise InputError('there is nothing to carry a load; add bars = ["A-B", "B-C"], or [[members]]', "bars")
        if not self.supports:
            raise InputError('there is no support; add some, as in supports = { A = "pin", B = "roller" }', "supports")
        limits.at_most(len(self.members), limits.MEMBERS, "members", "members")
        for key in ("EA", "alpha", "EI"):
            if getattr(self, key) is not None and not (self.bars or self.cables):
                raise InputError("this is for bars and cables, and there is none; members take a [section]", key)
        if self.section and not self.members:
            self._check_section_of_bars(self.section)
        self._check_loads((object,))
        self._check_combinations()
        if self.find:
            self._check_find(self.find)

    def _check_section_of_bars(self, section: Section) -> None:
        """With no members, E, I and A are those of every bar."""
        for key in given(section).keys() - {"E", "I", "A"}:
            raise InputError("this is for members, and there is none; remove the key", f"section.{key}")
        if not section.E:
            raise InputError("this key is missing; the bars need it", "section.E")
        if self.EI or (self.EA and section.A):
            raise InputError("the section gives this already; keep one", "EI" if self.EI else "EA")

    def _check_find(self, find: Find) -> None:
        if self.members:
            raise InputError("a form is found for bars and cables; write each member as a chain of bars", "find")
        limits.at_most(len(self.bars) + len(self.cables), limits.FOUND_BARS, "bars", "find")
        cases = sorted({load.case for load in self.loads})
        if find.case is not None and find.case not in cases:
            raise InputError(f"no load has this case; {suggestion(find.case, cases)}", "find.case")

    def _checked_load(self, load: Load, allowed: tuple[type, ...], *, girder: bool) -> Load:
        """Every load goes on a structure; its names are looked up when it is placed."""
        return load
