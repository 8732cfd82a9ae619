"""Ruler and set square, in homogeneous coordinates: parallel lines meet at a point of weight 0."""

from typing import NamedTuple

from funicular.core.numerics.plane import cross


class Point(NamedTuple):
    scaled: complex
    weight: float = 1.0

    @property
    def place(self) -> complex:
        return self.scaled / self.weight

    def within(self, distance: float) -> bool:
        return abs(self.scaled) < distance * abs(self.weight)


class StraightLine(NamedTuple):
    """The points p with cross(direction, p) = offset."""

    direction: complex
    offset: float

    def foot(self, point: complex) -> complex:
        """The line's point nearest to another."""
        return meet(self, parallel(1j * self.direction, Point(point))).place


def meet(one: StraightLine, other: StraightLine) -> Point:
    return Point(one.offset * other.direction - other.offset * one.direction, cross(one.direction, other.direction))


def join(one: Point, other: Point) -> StraightLine:
    return _unit(other.scaled * one.weight - one.scaled * other.weight, cross(other.scaled, one.scaled))


def parallel(direction: complex, through: Point) -> StraightLine:
    return _unit(direction * through.weight, cross(direction, through.scaled))


def _unit(direction: complex, offset: float) -> StraightLine:
    size = abs(direction) or 1.0
    return StraightLine(direction / size, offset / size)


def crossing(start: complex, direction: complex, line: StraightLine) -> complex:
    """Where the line from `start` in some direction cuts another, which is known not to be parallel."""
    return meet(parallel(direction, Point(start)), line).place


def sine(one: complex, other: complex) -> float:
    """How far two directions are from parallel; 0 if either is no direction at all."""
    return float(abs(cross(one, other)) / (abs(one) * abs(other))) if one and other else 0.0
