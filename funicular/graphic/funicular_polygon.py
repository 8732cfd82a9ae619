"""The funicular polygon: the shape that a string takes under some loads.

Take a force polygon with a pole and its rays (`force_polygon.py`). In the form diagram draw string k parallel to ray
k, from the line of action of load k to that of the next. At each corner a load and two strings meet, and in the force
diagram the same three close a triangle: so every corner is in balance, and each ray is the force in its string.

Three things follow. The inner strings cancel in pairs, so the resultant of some loads passes where their outer strings
meet. A closing string between two supports has a ray that divides the loads into the reactions. And a moment is the
intercept between two strings times the pole distance (Culmann, Die graphische Statik).
"""

from typing import NamedTuple

from funicular.core.numerics.plane import cross
from funicular.graphic.board import Point, StraightLine, crossing, meet, parallel
from funicular.graphic.force_polygon import LoadLine
from funicular.graphic.marks import LineMark, Mark, Role


class Division(NamedTuple):
    """A closing string from the anchor to `end`, and the `point` where its ray divides the loads."""

    end: complex
    point: complex


class FunicularPolygon:
    """The funicular polygon for a pole, drawn both ways from the string `index`, which passes through `anchor`."""

    def __init__(self, line: LoadLine, pole: complex, index: int, anchor: complex) -> None:
        self.line, self.pole, self.anchor = line, pole, anchor
        self.rays = [point - pole for point in line.points]
        self.strings = [parallel(self.rays[index], Point(anchor))] * len(self.rays)
        self.vertices = [0j] * len(line.forces)
        forward = [(at, at, at + 1) for at in range(index, len(line.forces))]
        for force, known, following in forward + [(at, at + 1, at) for at in reversed(range(index))]:
            self.vertices[force] = meet(self.strings[known], line.actions[force]).place
            self.strings[following] = parallel(self.rays[following], Point(self.vertices[force]))

    def divide(self, index: int, target: complex, direction: complex) -> Division:
        """Share the loads between the anchor and `target`, the share at `target` acting in `direction`.

        Every pole whose polygon passes through both points lies on the parallel to them through the division.
        """
        end = crossing(target, direction, self.strings[index])
        share = parallel(direction, Point(self.line.points[index]))
        return Division(end, crossing(self.pole, end - self.anchor, share))

    def resultant(self, first: int, last: int) -> StraightLine:
        """The line of action of the forces between two strings, which meet on it."""
        return parallel(self.line.points[last] - self.line.points[first], meet(self.strings[first], self.strings[last]))

    def rays_and_strings(
        self, first: int, last: int, start: complex, end: complex, *, trial: bool = False
    ) -> tuple[list[Mark], list[Mark]]:
        """Those from `first` to `last`, the outer strings ending at `start` and `end`."""
        ray, string = (Role.TRIAL_RAY, Role.TRIAL_STRING) if trial else (Role.RAY, Role.STRING)
        corners = [start, *self.vertices[first:last], end]
        indices = range(first, last + 1)
        pieces = zip(indices, corners, corners[1:], strict=False)
        return (
            [LineMark("force", ray, self.pole, self.line.points[at], number=at) for at in indices],
            [LineMark("form", string, one, other, number=at) for at, one, other in pieces],
        )


def intercept_moment(one: StraightLine, other: StraightLine, ray: complex, point: complex, direction: complex) -> float:
    """Culmann's measure of a moment about a point, clockwise positive.

    Two strings cut an intercept on the line through the point, parallel to the resultant between them. The moment
    is that intercept times the pole distance, which is the part of `ray` (that of `other`) across the line.
    """
    return float(cross(crossing(point, direction, one) - crossing(point, direction, other), ray))
