"""The shapes of an arch's axis."""

from collections.abc import Sequence
from dataclasses import field
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np
from pydantic import Field

from funicular.errors import InputError
from funicular.model import limits
from funicular.model.fields import (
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
    is_list,
    list_of,
    number,
    quantity,
    shown,
)
from funicular.model.loads import Load, tagged
from funicular.model.record import record, shared_fields
from funicular.numerics.plane import Vectors, cross, extent


def vectors(points: Sequence[Sequence[float]]) -> Vectors:
    return np.array(points, float).reshape(-1, 2).view(complex)[:, 0]


def _check_points(points: Sequence[Sequence[float]], fewest: int) -> None:
    if len(points) < fewest:
        raise InputError(f"{len(points)} given; at least {fewest} points are needed", "points")
    places = vectors(points)
    repeated = np.abs(np.diff(places)) <= 1e-10 * extent(places)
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
    if not (end - start).real * limits.SLENDERNESS > max(abs((end - start).imag), 1e-20):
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

    def _three(self) -> Vectors:
        if self.points is None:
            if self.span is None or self.rise is None:
                missing = "span" if self.span is None else "rise"
                raise InputError("this key is missing; give span and rise, or three points", missing)
            _check_proportion(self.span, self.rise)
            return np.array([0, self.span / 2 + 1j * self.rise, self.span])
        if self.span is not None or self.rise is not None:
            raise InputError("give either span and rise, or three points, and not both", "points")
        if len(self.points) != 3:
            raise InputError(f"{len(self.points)} given; give three: A, a point between, and B", "points")
        _check_points(self.points, 3)
        return vectors(self.points)


@record
class Parabola(_ThroughThreePoints):
    """A parabola with a vertical axis, by `span` and `rise` or through three `points`."""

    shape: Literal["parabola"] = field(default="parabola", repr=False)

    def __post_init__(self) -> None:
        first, middle, last = self._three().real
        if min(abs(middle - first), abs(last - middle)) <= 1e-9 * abs(last - first) or not (
            first < middle < last or first > middle > last
        ):
            raise InputError("the x of the middle point must lie between those of A and B", "points")


@record
class Circle(_ThroughThreePoints):
    """A circular arc, by `span` and `rise` or through three `points`; a horseshoe when rise > span / 2."""

    shape: Literal["circle"] = field(default="circle", repr=False)

    def __post_init__(self) -> None:
        first, middle, last = self._three().tolist()
        one, other = middle - first, last - middle
        if self.points and abs(cross(one, other)) <= 1e-12 * abs(one) * abs(other):
            raise InputError('the three points are in line; for a straight member use shape = "polyline"', "points")


@shared_fields
class _BySpanAndRise:
    span: Size
    rise: Size

    def __post_init__(self) -> None:
        _check_proportion(self.span, self.rise)


@record
class Ellipse(_BySpanAndRise):
    """Half an ellipse, upright at both springings."""

    shape: Literal["ellipse"] = field(default="ellipse", repr=False)


@record
class Catenary(_BySpanAndRise):
    """A hanging chain, inverted."""

    shape: Literal["catenary"] = field(default="catenary", repr=False)


@record
class Pointed(_BySpanAndRise):
    """Two circular arcs with their centres on the springing line."""

    shape: Literal["pointed"] = field(default="pointed", repr=False)

    def __post_init__(self) -> None:
        _check_proportion(self.span, self.rise)
        if self.rise < self.span / 2:
            raise InputError(f"a pointed arch rises at least half its span, {self.span / 2:g}", "rise")


@record
class Polyline:
    """Straight or circular segments; a positive radius is a minor arc that bends clockwise, 0 is straight."""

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
            if radius and abs(radius) < chord / 2 * (1 - 1e-9):
                raise InputError(f"the radius must be at least half the chord, {chord / 2:.10g}", f"radii[{index}]")


@record
class Spline:
    """A smooth curve through `points`."""

    shape: Literal["spline"] = field(default="spline", repr=False)
    points: Points

    def __post_init__(self) -> None:
        _check_points(self.points, 2)


def _control_point(value: Any, convert: Any) -> tuple[float, float, float]:
    if not is_list(value) or len(value) not in (2, 3):
        raise InputError(f"{shown(value)} is not a control point; write [x, y] or [x, y, weight]")
    weight = quantity(PURE, positive=True).check(value[2], convert) if len(value) == 3 else 1.0
    return number(value[0], LENGTH, convert), number(value[1], LENGTH, convert), weight


_CONTROL = Checked(_control_point, {"type": "array", "minItems": 2, "maxItems": 3})
_SEGMENTS = list_of(list_of(_CONTROL, 12, "control points"), limits.AXIS_POINTS, "segments")


@record
class Bezier:
    """Rational Bézier segments, end to end: any CAD curve, exactly. A control point is [x, y] or [x, y, weight]."""

    shape: Literal["bezier"] = field(default="bezier", repr=False)
    segments: Annotated[Sequence[Sequence[Sequence[float]]], _SEGMENTS]

    def __post_init__(self) -> None:
        if not self.segments or min(map(len, self.segments)) < 2:
            raise InputError("give at least one segment, each with two control points or more", "segments")
        controls = [vectors([point[:2] for point in segment]) for segment in self.segments]
        slack = 1e-10 * extent(np.concatenate(controls))
        for index, control in enumerate(controls):
            if extent(control) <= slack:
                raise InputError("this segment has no length; remove it", f"segments[{index}]")
            if index and abs(control[0] - controls[index - 1][-1]) > slack:
                raise InputError("this segment must start where the one before it ends", f"segments[{index}]")


FORM_CONDITIONS = ("thrust", "through", "rise", "highest", "length", "max_force")


@record
class Funicular:
    """The moment-free shape for the arch's loads of one `case`, or for `loads` of its own; fixed as a `Form` is."""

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


@record
class Best:
    """The three-hinged axis, `rise` above its chord, whose worst eccentricity over the combinations is least."""

    shape: Literal["best"] = field(default="best", repr=False)
    span: Size | None = None
    points: Points | None = None
    rise: Size

    def __post_init__(self) -> None:
        start, end = supports_of(self.span, self.points)
        _check_proportion((end - start).real, self.rise)


Shape: TypeAlias = Annotated[
    Parabola | Circle | Ellipse | Catenary | Pointed | Polyline | Spline | Bezier | Funicular | Best,
    Field(discriminator="shape"),
    tagged("shape"),
]


def described_points(shape: Shape) -> Vectors:
    """Points that the description of a shape puts on its axis."""
    if isinstance(shape, Funicular | Best):
        return np.array(supports_of(shape.span, shape.points))
    if isinstance(shape, Bezier):
        return vectors([segment[end][:2] for segment in shape.segments for end in (0, -1)])
    if isinstance(shape, Ellipse | Catenary | Pointed):
        return np.array([0, shape.span / 2 + 1j * shape.rise, shape.span])
    if isinstance(shape, Parabola | Circle):
        return shape._three()  # noqa: SLF001
    return vectors(shape.points)
