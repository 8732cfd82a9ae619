"""The force polygon, and funicular polygons on it.

Point k of the load line follows k forces. Ray k runs to it from the pole, and string k is parallel to that ray.
"""

import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import cross, extent
from funicular.graphic.board import Line, Point, crossing, meet, parallel
from funicular.graphic.steps import Mark, Words
from funicular.graphic.strips import Group

# Poles to try, most pleasing first, in load-line lengths from its middle.
_NEAR = [0.85 - 0.14j, 0.85 + 0.2j, 0.9 - 0.45j, 0.9 + 0.5j, 0.6 - 0.7j, 0.6 + 0.7j]
_POLES = np.array([*_NEAR, *-np.conj(_NEAR), *(1.1 * np.exp(2.399963j * np.arange(1, 41)))])
_LETTERS = "abcdefghijklmnpqrstuvwxyz"
_MOST_LETTERED = 20


def bow_letters(stops: Sequence[int]) -> dict[int, str]:
    """Bow's notation: a letter for each space between loads, and for its point. Of many, a few are numbered."""
    if len(stops) <= _MOST_LETTERED:
        return dict(zip(stops, _LETTERS, strict=False))
    every = 5 * math.ceil(len(stops) / 40)
    return {stop: str(number) for number, stop in enumerate(stops, 1) if number % every == 0 or number == 1}


class LoadLine:
    def __init__(self, groups: Sequence[Group], least_size: float = 0.0) -> None:
        self.groups = groups
        self.forces = [force for group in groups for force in group.forces]
        self.points = [0j, *accumulate(force.vector for force in self.forces)]
        # The points that lie between whole loads.
        self.stops = [0, *accumulate(len(group.forces) for group in groups)]
        self.actions = [parallel(force.vector, Point(force.point)) for force in self.forces]
        self.size = extent(np.array(self.points)) or least_size or 1.0
        self._places = [group.t for group in groups]
        # What the captions call each point, its ray and its string.
        self.letters = bow_letters(self.stops)

    def name(self, stop: int) -> str:
        """Of many points, one that has no label goes by its number along the line."""
        return self.letters.get(stop) or str(bisect(self.stops, stop))

    def _between(self, start: int, end: int) -> str:
        return f"{self.name(start)}–{self.name(end)}"

    def sizes(self, words: Words, first: int = 0) -> str:
        """The loads from point `first` on, in a sentence."""
        said = []
        for group, start, end in zip(self.groups, self.stops, self.stops[1:], strict=False):
            if start >= first:
                size = words(abs(self.points[end] - self.points[start]), "force")
                couple = " and a couple" if len(group.forces) > 1 else ""
                said.append(f"{self._between(start, end)} = {size}{couple}")
        if not said or len(said) >= _MOST_LETTERED:
            return ""
        return f"The loads are {', '.join(said)}."

    def action_marks(self, first: int = 0) -> list[Mark]:
        """The whole line of action of each force from point `first` on, named by the points it runs between."""
        marks = []
        for group, start, end in zip(self.groups, self.stops, self.stops[1:], strict=False):
            is_named = start in self.letters and end in self.letters and len(group.forces) == 1
            label = self._between(start, end) if is_named else ""
            for vector, point in group.forces:
                if vector and start >= first:
                    marks.append(Mark("form", "line_of_action", point, point + vector / abs(vector), label))
        return marks

    def index(self, t: float) -> int:
        """The string in force at a place."""
        return self.stops[bisect(self._places, t)]

    def pole(self, avoid: Iterable[tuple[int, complex]] = (), side: int = 1, *, level: bool = False) -> complex:
        """A pole whose rays cut every force at a fair angle, and likewise each (ray, direction) in `avoid`.

        A trial pole leans, so that its closing string is plainly not the chord; a `level` one does not.
        """
        points = np.array(self.points)
        middle = complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2
        poles = middle + self.size * (_POLES if side > 0 else -np.conj(_POLES))
        poles[0] = complex(poles[0].real, middle.imag) if level else poles[0]
        pairs = [(index + end, force.vector) for index, force in enumerate(self.forces) for end in (0, 1)]
        indices, directions = zip(*(pair for pair in [*pairs, *avoid] if pair[1]), (0, 1j), strict=True)
        rays = points[list(indices)] - poles[:, None]
        units = np.array(directions) / np.abs(directions)
        sines = (np.abs(cross(rays, units)) / np.maximum(np.abs(rays), self.size / 4)).min(axis=1)
        return complex(poles[np.argmax(sines >= min(0.25, 0.7 * sines.max()))])

    def marks(self, first: int = 0) -> list[Mark]:
        """The arrows and points of the load line, from point `first` on."""
        marks = [Mark("force", "point", self.points[stop], number=stop) for stop in self.stops if stop >= first]
        for number, (group, stop) in enumerate(zip(self.groups, self.stops, strict=False)):
            role = "load" if len(group.forces) == 1 else "couple"
            for index in range(max(stop, first), stop + len(group.forces)):
                marks.append(Mark("force", role, self.points[index], self.points[index + 1], number=number))
        return marks


class Division(NamedTuple):
    """A closing string from the anchor to `end`, and the `point` where its ray divides the loads."""

    end: complex
    point: complex


class Polygon:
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

    def resultant(self, first: int, last: int) -> Line:
        """The line of action of the forces between two strings, which meet on it."""
        return parallel(self.line.points[last] - self.line.points[first], meet(self.strings[first], self.strings[last]))

    def marks(self, role: str, first: int, last: int, start: complex, end: complex) -> tuple[list[Mark], list[Mark]]:
        """Rays and strings from `first` to `last`, the outer strings ending at `start` and `end`."""
        corners = [start, *self.vertices[first:last], end]
        indices = range(first, last + 1)
        rays = [Mark("force", f"{role}ray", self.pole, self.line.points[at], number=at) for at in indices]
        pieces = zip(indices, corners, corners[1:], strict=False)
        return rays, [Mark("form", f"{role}string", one, other, number=at) for at, one, other in pieces]


def intercept_moment(one: Line, other: Line, ray: complex, point: complex, direction: complex) -> float:
    """Culmann's measure of a moment about a point, clockwise positive.

    Two strings cut an intercept on the line through the point, parallel to the resultant between them. The moment
    is that intercept times the pole distance, which is the part of `ray` (that of `other`) across the line.
    """
    return float(cross(crossing(point, direction, one) - crossing(point, direction, other), ray))
