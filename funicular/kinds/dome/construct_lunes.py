"""A dome by lunes. All forces are those of a thin lune, per radian of the plan.

The weights of the courses make a load line. The ray from each of its points, parallel to the meridian at that joint,
cuts the level line through the first point at the lune's thrust there. The step from one such pole to the next is what
the hoops of that course must give: compression while the poles move out, and tension when they come back.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats, Vectors, cross
from funicular.core.numerics.series import gauss_rule
from funicular.graphic.board import Point, StraightLine, crossing, join, meet
from funicular.graphic.marks import LineMark, Mark, Role, lines_of
from funicular.graphic.steps import Step, Words
from funicular.kinds.dome.meridian import DomeLoads, Meridian

# The poles lie on this line, level with the top of the load line.
_LEVEL_LINE = StraightLine(1, 0.0)
# A strip lies within one smooth panel, where so many Gauss points weigh it to rounding.
_GAUSS_RULE = gauss_rule(20)
# A step between poles under this share of the load line is rounding.
_NO_STEP = 1e-7


class LuneBoard:
    """The load line runs down from the origin, and the poles lie to its right."""

    def __init__(self, meridian: Meridian, loads: DomeLoads) -> None:
        self.meridian, self._loads = meridian, loads
        self._starts = meridian.starts(loads)

    def load_points(self, t: Floats) -> Vectors:
        """For each joint, the point of the load line that all the load above it reaches."""
        meridian, (places, shares) = self.meridian, _GAUSS_RULE
        edges = np.union1d(meridian.cut(self._starts), t)
        widths = np.diff(edges)
        at = meridian.curve.geometry(edges[:-1, None] + widths[:, None] * places)
        radii = meridian.radius - at.point.real
        # Pappus gives the surface of a strip; its plan is a sector of an annulus.
        surfaces = (radii * np.abs(at.velocity)) @ shares * widths
        plans = np.maximum((radii * at.velocity.real) @ shares * widths, 0)
        weights = np.zeros(len(widths))
        for spread, start in zip(self._loads.spreads, self._starts, strict=True):
            weights += np.where(edges[:-1] + widths / 2 > start, spread.surface * surfaces + spread.plan * plans, 0)
        above = np.append(np.cumsum(weights[::-1])[::-1], 0) + self._loads.lantern / math.tau
        return np.asarray(-1j * above[edges.searchsorted(t)])

    def poles(self, t: Floats, *, above: bool = True) -> Floats:
        rays = zip(self.load_points(t).tolist(), self.meridian.frame(t, above)[1].tolist(), strict=True)
        return np.array([crossing(point, tangent, _LEVEL_LINE).real for point, tangent in rays])

    def steps(self, joints: Floats, words: Words) -> list[Step]:
        """For courses between some `joints`, from the top down."""
        meridian, beds = self.meridian, joints[1:]
        points, poles = self.load_points(beds), self.poles(beds, above=True)
        on_meridian, tangents, _ = meridian.frame(joints)
        middles = meridian.frame((joints[:-1] + beds) / 2)[0]
        reach = abs(on_meridian[1] - on_meridian[0]) * 0.45
        courses: list[Mark] = [
            LineMark("form", Role.BED, point, point + 1j * way)
            for point, way in zip(on_meridian, tangents, strict=True)
        ]
        on_axis = complex(meridian.radius)
        courses += [
            LineMark("form", Role.COURSE, point, on_axis, str(number)) for number, point in enumerate(middles, 1)
        ]
        top = complex(self.load_points(joints[:1])[0])
        loads = load_marks(top, points)
        tangent_marks = [
            LineMark("form", Role.MERIDIAN_TANGENT, point - reach * way, point + reach * way, number=number)
            for number, (point, way) in enumerate(zip(on_meridian[1:], tangents[1:], strict=True))
        ]
        hoops = hoop_marks(poles, abs(points[-1]))
        pushing: list[Mark] = [*lines_of(hoops, Role.HOOP_PUSHING)]
        pulling: list[Mark] = [*lines_of(hoops, Role.HOOP_PULLING)]
        given = f"Per radian of the plan, the weights are: {_sizes(loads, words)}."
        steps = [
            Step(
                "loads",
                "Every lune of a dome is alike, so one will do. Cut it into courses, and lay off their weights from "
                f"the top down: each point is the load on the joint under that course. {given}",
                [*courses, *loads],
                given=given,
            ),
            Step(
                "polygon",
                "A thin shell can only push along itself, and its hoops act level. So from each point draw a ray "
                "parallel to the meridian at that joint, up to the level of the load line's top: there is its pole. "
                "That ray, divided by the joint's radius, is the meridian force.",
                [*tangent_marks, *ray_marks(poles, points)],
            ),
        ]
        if np.ptp(poles) <= _NO_STEP * abs(points[-1]):
            steps.append(
                Step("polygon", "All the rays meet in one pole: no hoop below the top has any force.", pushing)
            )
        else:
            caption = (
                "Only the hoops can change the lune's thrust. So where the poles move outwards, each step is the "
                "compression in the hoops of the course with that number."
            )
            if top or meridian.oculus:
                caption += " The first step starts at the load line, and includes any ring at the top."
            steps.append(Step("polygon", caption, pushing))
        if pulling:
            steps.append(
                Step("polygon", "Where they come back the thrust falls, so the hoops must pull by each step.", pulling)
            )
        caption = (
            "The last pole's distance from the load line is the lune's thrust. As the weights are per radian, it is "
            "also the tension in a ring round the base."
        )
        steps.append(Step("polygon", caption, [LineMark("force", Role.KNOWN_THRUST, 0j, complex(poles[-1]))]))
        return [step._replace(method="lunes") for step in steps]


def _sizes(marks: list[LineMark], words: Words) -> str:
    return ", ".join(f"{mark.label} = {words(abs(mark.end - mark.start), 'force')}" for mark in marks)


def load_marks(lantern: complex, points: Vectors) -> list[LineMark]:
    marks = [LineMark("force", Role.COURSE_LOAD, 0j, lantern, "lantern")] if lantern else []
    stops = pairwise([lantern, *points.tolist()])
    return marks + [
        LineMark("force", Role.COURSE_LOAD, start, end, str(number)) for number, (start, end) in enumerate(stops, 1)
    ]


def ray_marks(poles: Floats, points: Vectors) -> list[LineMark]:
    rays = enumerate(zip(poles.tolist(), points.tolist(), strict=True))
    return [LineMark("force", Role.LUNE_RAY, complex(pole), point, number=number) for number, (pole, point) in rays]


def hoop_marks(poles: Floats, size: float) -> list[LineMark]:
    return [
        LineMark(
            "force", Role.HOOP_PUSHING if end > start else Role.HOOP_PULLING, complex(start), complex(end), str(number)
        )
        for number, (start, end) in enumerate(pairwise([0.0, *poles.tolist()]), 1)
        if abs(end - start) > _NO_STEP * size
    ]


class LunePart(NamedTuple):
    """Some courses: their `weight` at an `x`, their `hoop` force at a `level`, and where the line leaves them."""

    weight: float
    x: float
    hoop: float
    level: float
    centre: complex


class CrackedLune:
    """The thrust line of a lune whose hoop forces are handed over. `centres` are where it cuts the beds."""

    def __init__(self, weights: Floats, places: Floats, hoops: Floats, levels: Floats, beds: Vectors) -> None:
        """A course's weight acts at its x in `places`, and its hoops at a level. `beds` has both ends of each joint."""
        self.points, self.poles = -1j * np.cumsum(weights), np.cumsum(hoops)
        self.rays, self._beds = self.points - self.poles, beds
        self._moments = np.cumsum(weights * places), np.cumsum(hoops * levels)
        string, centres = StraightLine(0j, 0.0), []
        for weight, x, hoop, level, ends in zip(weights, places, hoops, levels, beds.T.tolist(), strict=True):
            # The course's own resultant passes where its two lines of action meet. Two lines, each as long as its
            # force, add up to the line through their meeting that is parallel to the next ray.
            own = complex(-hoop, -weight)
            string = StraightLine(string.direction + own, string.offset + cross(own, complex(x, level)))
            centres.append(meet(string, join(Point(ends[0]), Point(ends[1]))).place)
        self.centres = np.array(centres)
        self.start = complex(places[0], levels[0]) if hoops[0] else centres[0]

    def marks(self, shown: list[int]) -> list[Mark]:
        """The finished drawing, with the rays of the `shown` courses only, which must include the last."""
        points, poles = self.points[shown], self.poles[shown]
        forces = [*load_marks(0j, points), *hoop_marks(poles, abs(points[-1])), *ray_marks(poles, points)]
        line = [
            LineMark("form", Role.KNOWN_THRUST_LINE, start, end)
            for start, end in pairwise([self.start, *self.centres.tolist()])
        ]
        return [
            *(mark._replace(label="") for mark in forces),
            *line,
            LineMark("force", Role.KNOWN_THRUST, 0j, complex(poles[-1])),
        ]

    def parts(self, shown: list[int]) -> list[LunePart]:
        """The courses down to each of those `shown`, taken together. The line is exact on the beds between them."""
        sums = np.array([-self.points.imag, self.poles, *self._moments])[:, shown]
        beds, parts = self._beds.mean(axis=0)[shown].tolist(), []
        for course, bed, own in zip(shown, beds, np.diff(sums, prepend=0).T.tolist(), strict=True):
            weight, hoop, about_axis, about_base = own
            hoop = hoop if hoop > _NO_STEP * abs(self.points[-1]) else 0.0
            level = about_base / hoop if hoop else bed.imag
            parts.append(LunePart(weight, about_axis / weight, hoop, level, complex(self.centres[course])))
        return parts
