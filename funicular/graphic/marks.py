"""What a construction draws: lines and points in the form and force diagrams, each with its role.

A mark says what a thing is, and where. How it looks is the business of `sheet/figures/painter.py`.
"""

from collections.abc import Iterable
from enum import Enum, auto
from typing import Literal, NamedTuple, TypeAlias


class Role(Enum):
    # The force polygon. A couple is laid off as two forces.
    LOAD_POINT = auto()
    LOAD = auto()
    COUPLE = auto()
    POLE = auto()
    RAY = auto()
    REACTION = auto()
    TIE = auto()
    # A resultant is in both diagrams. In the form diagram only its start and its direction count.
    RESULTANT = auto()

    # The funicular polygon. Under a spread load, short pieces of CURVE take the place of a string.
    STRING = auto()
    CURVE = auto()
    CLOSING = auto()
    # A load's whole line of action, and the part of it from the load to the polygon.
    LINE_OF_ACTION = auto()
    ACTION = auto()

    # The same for a trial pole, and the point where its closing ray divides the load line.
    TRIAL_POLE = auto()
    TRIAL_RAY = auto()
    TRIAL_STRING = auto()
    TRIAL_CLOSING = auto()
    TRIAL_ACTION = auto()
    TRIAL_REACTION = auto()
    DIVISION = auto()

    # The three-force method: the line of a reaction, where the three lines meet, and a reaction to one half's loads.
    STRUT = auto()
    MEETING = auto()
    SHARE = auto()

    # Measuring. An extension continues a line, and a locus is one on which a wanted point must lie.
    SECTION = auto()
    TANGENT = auto()
    MEASURE = auto()
    EXTENSION = auto()
    LOCUS = auto()
    COMPASS_ARC = auto()

    # The method of joints: the joint that a step balances, and a name that its caption may need.
    JOINT = auto()
    NAME = auto()

    # A thrust line through stones. In the form diagram: a stone's centre of gravity, a point through which the line
    # is given, one where it is found to cross a joint, and the way from a force to the corner that it makes.
    CENTROID = auto()
    GIVEN_POINT = auto()
    CROSSING = auto()
    STONE_ACTION = auto()
    # A string or ray on the way to the thrust line, here or in a lune.
    WORKING_LINE = auto()
    # In the force diagram.
    STONE_LOAD = auto()
    STONE_RAY = auto()

    # A lune of a dome. In the form diagram: a bed joint, the way from a course to the axis, the tangent to the
    # meridian, and where the weight and the hoop force of a course act.
    BED = auto()
    COURSE = auto()
    MERIDIAN_TANGENT = auto()
    WEIGHT = auto()
    HOOP_FORCE = auto()
    # In the force diagram.
    COURSE_LOAD = auto()
    LUNE_RAY = auto()
    HOOP_PUSHING = auto()
    HOOP_PULLING = auto()

    # These are not painted. Each tells a figure that a part of its own drawing is now known, most by their number.
    KNOWN_EDGE = auto()
    KNOWN_OUTER_FORCE = auto()
    KNOWN_SPACE = auto()
    KNOWN_JOINT = auto()
    KNOWN_CHAIN = auto()
    KNOWN_THRUST_LINE = auto()
    KNOWN_THRUST = auto()


DiagramName: TypeAlias = Literal["form", "force"]


class LineMark(NamedTuple):
    """A line or an arrow. `number` ties a string to its ray, and to its point of the load line."""

    diagram: DiagramName
    role: Role
    start: complex
    end: complex
    label: str = ""
    number: int | None = None

    def moved(self, shift: complex) -> "LineMark":
        return self._replace(start=self.start + shift, end=self.end + shift)


class PointMark(NamedTuple):
    diagram: DiagramName
    role: Role
    at: complex
    label: str = ""
    number: int | None = None

    def moved(self, shift: complex) -> "PointMark":
        return self._replace(at=self.at + shift)


Mark: TypeAlias = LineMark | PointMark


def lines_of(marks: Iterable[Mark], *roles: Role) -> list[LineMark]:
    return [mark for mark in marks if isinstance(mark, LineMark) and mark.role in roles]


def points_of(marks: Iterable[Mark], *roles: Role) -> list[PointMark]:
    return [mark for mark in marks if isinstance(mark, PointMark) and mark.role in roles]


def numbers_of(marks: Iterable[Mark], role: Role) -> list[int]:
    return [mark.number for mark in marks if mark.role is role and mark.number is not None]


def has_role(marks: Iterable[Mark], role: Role) -> bool:
    return any(mark.role is role for mark in marks)


def mark_points(marks: Iterable[Mark], diagram: DiagramName) -> list[complex]:
    """The points that a diagram must hold in order to show some marks."""
    points: list[complex] = []
    for mark in marks:
        if mark.diagram != diagram:
            continue
        if isinstance(mark, PointMark):
            points.append(mark.at)
        elif mark.role is Role.RESULTANT:
            points.append(mark.start)
        else:
            points += mark.start, mark.end
    return points
