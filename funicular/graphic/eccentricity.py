"""Eccentricity: reading the forces on a section from the thrust line.

The thrust line is the funicular polygon of the true pole. All the force on a section acts along the string that
belongs to it, and is as large as that string's ray. Resolve the ray along the axis and across it: the parts are the
normal force N and the shear force V. The string passes the section at a distance e from the axis, the eccentricity.
The shear has no arm, so the bending moment is M = −N·e, with N negative in compression.

Under vertical loads every ray has the same level part, the thrust H. Then M is also H times the vertical gap between
the axis and the thrust line, which is Eddy's theorem. Where the two coincide, nothing bends.
"""

from typing import NamedTuple

from funicular.core.numerics.plane import cross, dot
from funicular.graphic.board import Point, StraightLine, crossing, meet, parallel
from funicular.graphic.force_polygon import LoadLine
from funicular.graphic.funicular_polygon import FunicularPolygon, intercept_moment
from funicular.graphic.marks import LineMark, Mark, PointMark, Role
from funicular.graphic.steps import Step, Words

# With N or H below this share of the forces, e or the gap is too long to measure well.
_SLIGHT = 1e-4
# A ray under this fraction of the force polygon is rounding, and is made zero.
_NO_RAY = 1e-13
# A ray under this fraction of the force polygon has too few digits of direction to draw a string parallel to it.
_NO_DIRECTION = 1e-9
# The tangent at a section is drawn this share of the structure's size each way.
_TANGENT_REACH = 0.16


class SectionMeasures(NamedTuple):
    """At one section. `gap` is the vertical distance up to the thrust line, and `eddy` is H times it."""

    N: float
    V: float
    M: float
    e: float | None
    gap: float | None
    eddy: float | None


class ThrustLine:
    """The strings of a pole, one of which passes through an anchor.

    They are not drawn one from another, which fails where a ray lies along a load or vanishes. A second polygon
    is drawn instead: like strings of two polygons meet on one line, parallel to the join of their poles.
    """

    def __init__(self, line: LoadLine, pole: complex, index: int, anchor: complex) -> None:
        self.line, self.pole = line, pole
        self.scale = max(line.size, abs(pole))
        self.rays = [ray if abs(ray := point - pole) > _NO_RAY * self.scale else 0j for point in line.points]
        self._helper = FunicularPolygon(line, line.pole(enumerate(self.rays)), index, anchor)
        self._axis = parallel(self._helper.pole - pole, Point(anchor))

    def string(self, index: int) -> StraightLine | None:
        """None where the resultant is a couple, or nothing."""
        if abs(self.rays[index]) < _NO_DIRECTION * self.scale:
            return None
        return parallel(self.rays[index], meet(self._axis, self._helper.strings[index]))

    def measure(self, index: int, point: complex, tangent: complex) -> SectionMeasures:
        """At the section through a `point` of the axis, square to its unit `tangent`, that string `index` serves."""
        ray, string = self.rays[index], self.string(index)
        normal, shear = -dot(tangent, ray), cross(tangent, ray)
        e = gap = None
        if string and abs(normal) > _SLIGHT * self.scale:
            e = dot(crossing(point, 1j * tangent, string) - point, 1j * tangent)
            moment = -normal * e
        else:
            helper = self._helper.rays[index]
            moment = intercept_moment(self._axis, self._helper.strings[index], helper, point, ray or 1j * helper)
        if string and abs(ray.real) > _SLIGHT * self.scale:
            gap = (crossing(point, 1j, string) - point).imag
        return SectionMeasures(normal, shear, moment, e, gap, None if gap is None else ray.real * gap)


def moment_steps(
    thrust_line: ThrustLine, index: int, point: complex, tangent: complex, size: float, words: Words, *, vertical: bool
) -> list[Step]:
    """Reading M at a section; none if it has no eccentricity. Eddy's theorem follows if all loads are `vertical`."""
    read, pole = thrust_line.measure(index, point, tangent), thrust_line.pole
    if read.e is None:
        return []
    end, corner = thrust_line.line.points[index], pole - read.N * tangent
    on_line = point + read.e * 1j * tangent
    string = thrust_line.string(index)
    marks: list[Mark] = [
        LineMark("form", Role.MEASURE, point, on_line, f"e = {words(read.e, 'length')}"),
        PointMark("form", Role.SECTION, point, label="S"),
    ]
    if string:
        start = string.foot(point) if read.gap is None else point + 1j * read.gap
        marks.append(LineMark("form", Role.EXTENSION, start, on_line))
    reach, letter = _TANGENT_REACH * size * tangent, thrust_line.line.name(index)
    marks.append(LineMark("form", Role.TANGENT, point - reach, point + reach, "tangent"))
    forces: list[Mark] = [
        LineMark("force", Role.MEASURE, pole, corner, f"N = {words(read.N, 'force')}"),
        LineMark("force", Role.LOCUS, corner, end),
        LineMark("force", Role.EXTENSION, pole, end),
    ]
    steps = [
        Step(
            "moment",
            f"All the force on the section S acts along string {letter}, so its distance from the axis bends the "
            "section. Draw the tangent at S, and square to it measure the eccentricity e, up to that string. "
            "It is positive on the left of the axis as one goes from A to B.",
            marks,
        ),
        Step(
            "moment",
            f"Ray {letter} is that force. Through O draw a parallel to the tangent, and drop a perpendicular on it "
            f"from point {letter}: this cuts off N, negative in compression. The rest is shear, which has no arm "
            f"about S, so M = −N·e = {words(read.M, 'moment')}.",
            forces,
        ),
    ]
    if vertical and read.gap is not None and read.eddy is not None:
        gap = LineMark("form", Role.MEASURE, point, point + 1j * read.gap, f"gap = {words(read.gap, 'length')}")
        thrust = LineMark(
            "force",
            Role.MEASURE,
            pole,
            complex(end.real, pole.imag),
            f"H = {words((end - pole).real, 'force')}",
        )
        caption = (
            f"Under vertical loads Eddy's theorem is quicker. Resolve ray {letter} where its string is plumb with S: "
            f"only the level part H has an arm, so M = H × the vertical gap = {words(read.eddy, 'moment')}."
        )
        steps.append(Step("eddy", caption, [gap, thrust]))
    return [step._replace(method="eccentricity") for step in steps]
