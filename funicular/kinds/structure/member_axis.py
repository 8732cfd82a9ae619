"""The axis of a member, between its two ends."""

from collections.abc import Sequence

import numpy as np

from funicular.core.geometry import traces
from funicular.core.geometry.axis import curve_of
from funicular.core.geometry.curve import Curve
from funicular.core.model.shapes import Bezier, Circle, Parabola, Pointed, Polyline, Spline
from funicular.core.numerics.plane import Floats, Vectors
from funicular.errors import InputError
from funicular.kinds.structure.model import Member

# A listed point within this share of the chord from a member's end is that end.
_AT_END = 1e-6
# A member's ends are level, or plumb, if their y, or their x, differ by less than this share of the chord.
_ALIGNED = 1e-6


def _pairs(points: Sequence[complex]) -> list[tuple[float, float]]:
    return [(point.real, point.imag) for point in points]


def _between(member: Member, start: complex, end: complex) -> list[tuple[float, float]]:
    """The member's points from end to end, whether or not the ends themselves were listed."""
    inner, slack = [complex(*point) for point in member.points or ()], _AT_END * abs(end - start)
    if inner and abs(inner[0] - start) <= slack:
        inner = inner[1:]
    if inner and abs(inner[-1] - end) <= slack:
        inner = inner[:-1]
    return _pairs([start, *inner, end])


def _sheared(level: Curve, start: complex, chord: complex, up: float) -> Curve:
    """A curve that runs level from the origin, laid on a chord so that its heights stay vertical."""
    along = chord / level.end.real

    def trace(t: Floats) -> tuple[Vectors, Vectors]:
        at = level.geometry(t)
        return along * at.point.real + 1j * up * at.point.imag, along * at.velocity.real + 1j * up * at.velocity.imag

    return Curve(start, trace, level.edges)


def _by_rise(member: Member, start: complex, end: complex, rise: float) -> Curve:
    chord = end - start
    if abs(chord.real) <= _ALIGNED * abs(chord):
        raise InputError("a rise is measured vertically, so the ends must differ in x; give points", "rise")
    three = _pairs([start, (start + end) / 2 + 1j * rise, end])
    if member.shape == "parabola":
        return curve_of(Parabola(points=three))
    if member.shape == "circle":
        return curve_of(Circle(points=three))
    if member.shape == "catenary":
        return traces.catenary_on(start, chord, rise)
    if member.shape == "ellipse":
        return _sheared(traces.half_ellipse(abs(chord.real), abs(rise)), start, chord, float(np.sign(rise)))
    if abs(chord.imag) > _ALIGNED * abs(chord):
        raise InputError("a pointed arch springs from level ends; use a polyline with radii", "shape")
    return _sheared(curve_of(Pointed(span=abs(chord.real), rise=abs(rise))), start, chord, float(np.sign(rise)))


def _bezier(member: Member, start: complex, end: complex) -> Curve:
    segments = [[list(point) for point in segment] for segment in member.segments or ()]
    for control, joint, name in ((segments[0][0], start, member.ends[0]), (segments[-1][-1], end, member.ends[1])):
        if abs(complex(*control[:2]) - joint) > _AT_END * abs(end - start):
            raise InputError(f"the curve must run between the member's ends; it misses {name}", "segments")
        control[:2] = joint.real, joint.imag
    return curve_of(Bezier(segments=segments))


def axis_between(member: Member, start: complex, end: complex) -> Curve:
    """Of any shape that need not be found first."""
    if member.shape == "straight":
        return traces.straight(start, end)
    if member.rise is not None:
        return _by_rise(member, start, end, member.rise)
    if member.shape == "bezier":
        return _bezier(member, start, end)
    points = _between(member, start, end)
    if member.shape == "polyline":
        return curve_of(Polyline(points=points, radii=member.radii))
    through = {"parabola": Parabola, "circle": Circle, "spline": Spline}[member.shape]
    return curve_of(through(points=points))
