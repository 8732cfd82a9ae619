"""The shapes of an arch's axis."""

from collections.abc import Callable, Sequence
from dataclasses import field
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np

from funicular.core.model import limits
from funicular.core.model.array_likes import as_list
from funicular.core.model.fields import (
    LENGTH,
    PURE,
    Case,
    Checked,
    Length,
    Point,
    Points,
    PositiveForce,
    Several,
    Size,
    list_of,
    number,
    quantity,
)
from funicular.core.model.loads import Load, on_one_span
from funicular.core.model.record import record, shared_fields
from funicular.core.model.split_loads import concentrated_of, require_on_axis
from funicular.core.numerics.plane import Vectors, cross, extent
from funicular.errors import InputError, shown

# Points closer than this share of the whole shape differ only by the rounding of their coordinates.
_SAME_POINT = 1e-10
# A parabola through points whose x differ by less than this share of the span has no digits left in its slope.
_SAME_X = 1e-9
# The sine of an angle between two chords that is only rounding.
_IN_LINE = 1e-12
# A semicircle's radius, typed to ten digits, may fall short of half its chord by this share.
_TYPED_RADIUS = 1e-9
# The narrowest span that is taken, so that its square stays well within floating point.
_LEAST_SPAN = 1e-20


def vectors(points: Sequence[Sequence[float]]) -> Vectors:
    return np.array(points, float).reshape(-1, 2).view(complex)[:, 0]


def _check_points(points: Sequence[Sequence[float]], fewest: int) -> None:
    if len(points) < fewest:
        raise InputError(f"{len(points)} given; at least {fewest} points are needed", "points")
    places = vectors(points)
    repeated = np.abs(np.diff(places)) <= _SAME_POINT * extent(places)
    if repeated.any():
        raise InputError("this point repeats the one before it; remove one", f"points[{repeated.argmax() + 1}]")


def _check_proportion(span: float, rise: float) -> None:
    if rise > limits.SLENDERNESS * span:
        raise InputError(f"it is over {limits.SLENDERNESS:,.0f} times the span; check the units of both", "rise")


def supports_of(span: float | None, points: Sequence[Sequence[float]] | None) -> tuple[complex, complex]:
    """A and B of a shape that is still to be found."""
    if (span is None) == (points is None):
        raise InputError("give either span or points = [A, B], and not both", "span")
    if points is None:
        return 0j, complex(span or 0)
    if len(points) != 2:
        raise InputError(f"{len(points)} given; give the two supports, [A, B]", "points")
    start, end = complex(*points[0]), complex(*points[1])
    if not (end - start).real * limits.SLENDERNESS > max(abs((end - start).imag), _LEAST_SPAN):
        raise InputError("B must lie to the right of A", "points")
    return start, end


def only_condition(described: object, names: Sequence[str]) -> str:
    """The one key among `names` that is given."""
    given = [name for name in names if getattr(described, name) is not None]
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} each fix the shape; keep one of them", given[-1])
    if not given:
        raise InputError(f"nothing fixes the shape; give one of {', '.join(names)}", names[0])
    return given[0]


@shared_fields
class _ThroughThreePoints:
    span: Size | None = None
    rise: Size | None = None
    points: Points | None = None


def _crown_and_springings(span: float, rise: float) -> Vectors:
    return np.array([0, span / 2 + 1j * rise, span])


def _three_points(shape: _ThroughThreePoints) -> Vectors:
    if shape.points is None:
        if shape.span is None or shape.rise is None:
            missing = "span" if shape.span is None else "rise"
            raise InputError("this key is missing; give span and rise, or three points", missing)
        _check_proportion(shape.span, shape.rise)
        return _crown_and_springings(shape.span, shape.rise)
    if shape.span is not None or shape.rise is not None:
        raise InputError("give either span and rise, or three points, and not both", "points")
    if len(shape.points) != 3:
        raise InputError(f"{len(shape.points)} given; give three: A, a point between, and B", "points")
    _check_points(shape.points, 3)
    return vectors(shape.points)


@record
class Parabola(_ThroughThreePoints):
    """A parabola with a vertical axis, by `span` and `rise` or through three `points`.

    Lengths are in the problem's `Units` (m and kN by default). With `span` and `rise`, A is at the origin and the rise
    is measured upwards at midspan.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"])
    >>> round(fn.solve(arch).at(5).y, 6)
    3.0
    """

    shape: Literal["parabola"] = field(default="parabola", repr=False)

    def __post_init__(self) -> None:
        first, middle, last = _three_points(self).real
        in_order = first < middle < last or first > middle > last
        nearest_end = min(abs(middle - first), abs(last - middle))
        if not in_order or nearest_end <= _SAME_X * abs(last - first):
            raise InputError("the x of the middle point must lie between those of A and B", "points")


@record
class Circle(_ThroughThreePoints):
    """A circular arc, by `span` and `rise` or through three `points`; a horseshoe when rise > span / 2.

    Lengths are in the problem's `Units` (m and kN by default). With `span` and `rise`, A is at the origin and the rise
    is measured upwards at midspan.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Circle(span=10, rise=5), hinges=["crown"])
    >>> round(fn.solve(arch).at(2).y, 6)
    4.0
    """

    shape: Literal["circle"] = field(default="circle", repr=False)

    def __post_init__(self) -> None:
        first, middle, last = _three_points(self).tolist()
        one, other = middle - first, last - middle
        if self.points and abs(cross(one, other)) <= _IN_LINE * abs(one) * abs(other):
            raise InputError('the three points are in line; for a straight member use shape = "polyline"', "points")


@shared_fields
class _BySpanAndRise:
    span: Size
    rise: Size

    def __post_init__(self) -> None:
        _check_proportion(self.span, self.rise)


@record
class Ellipse(_BySpanAndRise):
    """Half an ellipse, upright at both springings.

    Lengths are in the problem's `Units` (m and kN by default). With `span` and `rise`, A is at the origin and the rise
    is measured upwards at midspan.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Ellipse(span=10, rise=2), hinges=["crown"])
    >>> round(fn.solve(arch).at(2).y, 6)
    1.6
    """

    shape: Literal["ellipse"] = field(default="ellipse", repr=False)


@record
class Catenary(_BySpanAndRise):
    """A hanging chain, inverted.

    Lengths are in the problem's `Units` (m and kN by default). With `span` and `rise`, A is at the origin and the rise
    is measured upwards at midspan.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Catenary(span=20, rise=6), hinges=["crown"])
    >>> round(fn.solve(arch).at(10).y, 6)
    6.0
    """

    shape: Literal["catenary"] = field(default="catenary", repr=False)


@record
class Pointed(_BySpanAndRise):
    """Two circular arcs with their centres on the springing line.

    Lengths are in the problem's `Units` (m and kN by default). With `span` and `rise`, A is at the origin and the rise
    is measured upwards at midspan. It is at least half the span.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Pointed(span=4, rise=4), hinges=["crown"])
    >>> round(fn.solve(arch).at(1).y, 6)
    3.0
    """

    shape: Literal["pointed"] = field(default="pointed", repr=False)

    def __post_init__(self) -> None:
        _check_proportion(self.span, self.rise)
        if self.rise < self.span / 2:
            raise InputError(f"a pointed arch rises at least half its span, {self.span / 2:g}", "rise")


@record
class Polyline:
    """Straight or circular segments; a positive radius is a minor arc that bends clockwise, 0 is straight.

    Lengths are in the problem's `Units` (m and kN by default), x to the right and y upwards, and the points run from A
    to B. `radii` has one for each segment.

    >>> import funicular as fn
    >>> gable = fn.Polyline(points=[[0, 0], [4, 3], [8, 0]])
    >>> round(fn.solve(fn.Arch(gable)).length, 6)
    10.0
    """

    shape: Literal["polyline"] = field(default="polyline", repr=False)
    points: Points
    radii: Annotated[Sequence[float], list_of(quantity(LENGTH), limits.AXIS_POINTS, "radii")] | None = None

    def __post_init__(self) -> None:
        _check_points(self.points, 2)
        if self.radii is None:
            return
        chords = np.abs(np.diff(vectors(self.points)))
        if len(self.radii) != len(chords):
            raise InputError(f"{len(self.radii)} given for {len(chords)} segments; give one for each", "radii")
        for index, (radius, chord) in enumerate(zip(self.radii, chords, strict=True)):
            if radius and abs(radius) < chord / 2 * (1 - _TYPED_RADIUS):
                raise InputError(f"the radius must be at least half the chord, {chord / 2:.10g}", f"radii[{index}]")


@record
class Spline:
    """A smooth curve through `points`.

    Lengths are in the problem's `Units` (m and kN by default), x to the right and y upwards, and the points run from A
    to B.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Spline(points=[[0, 0], [4, 3], [10, 4], [16, 3], [20, 0]]), hinges=["crown"])
    >>> round(fn.solve(arch).at(4).y, 6)
    3.0
    """

    shape: Literal["spline"] = field(default="spline", repr=False)
    points: Points

    def __post_init__(self) -> None:
        _check_points(self.points, 2)


def _control_point(value: Any, convert: Any) -> tuple[float, float, float]:
    items = as_list(value)
    if items is None or len(items) not in (2, 3):
        raise InputError(f"{shown(value)} is not a control point; write [x, y] or [x, y, weight]")
    weight = quantity(PURE, positive=True).check(items[2], convert) if len(items) == 3 else 1.0
    return number(items[0], LENGTH, convert), number(items[1], LENGTH, convert), weight


_CONTROL = Checked(_control_point, {"type": "array", "minItems": 2, "maxItems": 3})
SEGMENTS = list_of(list_of(_CONTROL, 12, "control points"), limits.AXIS_POINTS, "segments")


@record
class Bezier:
    """Rational Bézier segments, end to end: any CAD curve, exactly. A control point is [x, y] or [x, y, weight].

    Lengths are in the problem's `Units` (m and kN by default), x to the right and y upwards, and the points run from A
    to B. A weight is a positive number, 1 by default.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Bezier(segments=[[[0, 0], [10, 8], [20, 0]]]), hinges=["crown"])
    >>> round(fn.solve(arch).at(10).y, 6)
    4.0
    """

    shape: Literal["bezier"] = field(default="bezier", repr=False)
    segments: Annotated[Sequence[Sequence[Sequence[float]]], SEGMENTS]

    def __post_init__(self) -> None:
        if not self.segments or min(map(len, self.segments)) < 2:
            raise InputError("give at least one segment, each with two control points or more", "segments")
        controls = [vectors([point[:2] for point in segment]) for segment in self.segments]
        slack = _SAME_POINT * extent(np.concatenate(controls))
        for index, control in enumerate(controls):
            if extent(control) <= slack:
                raise InputError("this segment has no length; remove it", f"segments[{index}]")
            if index and abs(control[0] - controls[index - 1][-1]) > slack:
                raise InputError("this segment must start where the one before it ends", f"segments[{index}]")


def _on_its_axis(load: Load, _: Any) -> Load:
    if (points := concentrated_of(load)) is not None:
        require_on_axis(points)
    return on_one_span(load)


_ON_ITS_SPAN = list_of(Checked(_on_its_axis, {}), limits.LOAD_ENTRIES, "loads")
FORM_CONDITIONS = ("thrust", "through", "rise", "highest", "length", "max_force")


@record
class Funicular:
    """The moment-free shape for the arch's loads of one `case`, or for `loads` of its own; fixed as a `Form` is.

    All is in the problem's `Units` (m and kN by default). `rise` is measured up from the chord, `highest` is a y, and
    `thrust` is positive.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Funicular(span=20, rise=4), loads=[fn.DistributedLoad(down=10)])
    >>> round(fn.solve(arch).at(5).y, 6)  # a parabola
    3.0
    """

    shape: Literal["funicular"] = field(default="funicular", repr=False)
    case: Case = "dead"
    loads: Several[Load] | None = None
    span: Size | None = None
    points: Points | None = None
    thrust: PositiveForce | None = None
    through: Point | None = None
    rise: Size | None = None
    highest: Length | None = None
    length: Size | None = None
    max_force: PositiveForce | None = None

    def __post_init__(self) -> None:
        supports_of(self.span, self.points)
        only_condition(self, FORM_CONDITIONS)
        if self.loads:
            try:
                object.__setattr__(self, "loads", _ON_ITS_SPAN.check(self.loads, None))
            except InputError as error:
                raise error.within("loads") from None


@record
class Best:
    """The three-hinged axis, `rise` above its chord, whose worst eccentricity over the combinations is least.

    Lengths are in the problem's `Units` (m and kN by default). Give a level `span`, or `points` = [A, B].

    >>> import funicular as fn
    >>> loads = [fn.DistributedLoad(down=10), fn.DistributedLoad(end=10, down=4, case="snow")]
    >>> cases = {"bare": {"dead": 1}, "drift": {"dead": 1, "snow": 1}}
    >>> arch = fn.Arch(fn.Best(span=20, rise=4), hinges=["crown"], loads=loads, combinations=cases)
    >>> round(fn.solve(arch).at(10).y, 3)
    4.0
    """

    shape: Literal["best"] = field(default="best", repr=False)
    span: Size | None = None
    points: Points | None = None
    rise: Size

    def __post_init__(self) -> None:
        start, end = supports_of(self.span, self.points)
        _check_proportion((end - start).real, self.rise)


Shape: TypeAlias = Parabola | Circle | Ellipse | Catenary | Pointed | Polyline | Spline | Bezier | Funicular | Best


def _ends_of_segments(shape: Bezier) -> Vectors:
    return vectors([segment[end][:2] for segment in shape.segments for end in (0, -1)])


_DESCRIBED_POINTS: dict[str, Callable[[Any], Vectors]] = {
    **dict.fromkeys(("parabola", "circle"), _three_points),
    **dict.fromkeys(("ellipse", "catenary", "pointed"), lambda shape: _crown_and_springings(shape.span, shape.rise)),
    **dict.fromkeys(("polyline", "spline"), lambda shape: vectors(shape.points)),
    **dict.fromkeys(("funicular", "best"), lambda shape: np.array(supports_of(shape.span, shape.points))),
    "bezier": _ends_of_segments,
}


def described_points(shape: Shape) -> Vectors:
    """Points that the description of a shape puts on its axis."""
    return _DESCRIBED_POINTS[shape.shape](shape)
