"""The polygon of the true pole, and what can be measured on it."""

from typing import NamedTuple

from funicular.core.numerics.plane import cross, dot
from funicular.graphic.board import Line, Point, crossing, meet, parallel
from funicular.graphic.funicular_polygon import LoadLine, Polygon, intercept_moment

# Below this share of the forces, a length would be too long to measure well.
_SLIGHT = 1e-4
# A ray under this fraction of the force polygon is rounding, and is made zero.
_NO_RAY = 1e-13
# One under this fraction has too few digits of direction to draw a string parallel to it.
_NO_DIRECTION = 1e-9


class Measure(NamedTuple):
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
        self.pole = pole
        self.scale = max(line.size, abs(pole))
        self.rays = [ray if abs(ray := point - pole) > _NO_RAY * self.scale else 0j for point in line.points]
        self._helper = Polygon(line, line.pole(enumerate(self.rays)), index, anchor)
        self._axis = parallel(self._helper.pole - pole, Point(anchor))

    def string(self, index: int) -> Line | None:
        """None where the resultant is a couple, or nothing."""
        if abs(self.rays[index]) < _NO_DIRECTION * self.scale:
            return None
        return parallel(self.rays[index], meet(self._axis, self._helper.strings[index]))

    def measure(self, index: int, point: complex, tangent: complex) -> Measure:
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
        return Measure(normal, shear, moment, e, gap, None if gap is None else ray.real * gap)
