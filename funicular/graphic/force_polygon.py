"""The force polygon: forces drawn to scale, head to tail.

The line from its first point to its last is their sum, in size and direction. Forces in balance close it. Loads that
are all vertical fold it into one line, and so the loads' part of it is called the load line.

Choose any point as the pole, and join it to each point of the load line by a ray. A load can then be replaced by the
two rays to its ends. Where the sum acts is another question, which `funicular_polygon.py` answers from those rays.

Point k of the load line follows k forces. In Bow's notation it has the letter of the space after the k-th load.
See Allen and Zalewski, Form and Forces.
"""

import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np

from funicular.core.numerics.plane import cross, extent
from funicular.graphic.board import Point, parallel
from funicular.graphic.marks import LineMark, Mark, PointMark, Role
from funicular.graphic.steps import Words
from funicular.graphic.strips import Group

# Poles to try, most pleasing first, in load-line lengths from its middle.
_NEAR_POLES = [0.85 - 0.14j, 0.85 + 0.2j, 0.9 - 0.45j, 0.9 + 0.5j, 0.6 - 0.7j, 0.6 + 0.7j]
# Then their mirror images, and points of a circle that step round by the golden angle.
_POLES = np.array([*_NEAR_POLES, *-np.conj(_NEAR_POLES), *(1.1 * np.exp(2.399963j * np.arange(1, 41)))])
# Without the o, which is the pole.
_LETTERS = "abcdefghijklmnpqrstuvwxyz"
# A load line with more points than this has some of them numbered, and no letters.
_MOST_LETTERED = 20


def bow_letters(stops: Sequence[int]) -> dict[int, str]:
    """Bow's notation: a letter for each space between loads, and for its point. Of many, a few are numbered."""
    if len(stops) <= _MOST_LETTERED:
        return dict(zip(stops, _LETTERS, strict=False))
    every = 5 * math.ceil(len(stops) / 40)
    return {stop: str(number) for number, stop in enumerate(stops, 1) if number % every == 0 or number == 1}


class LoadLine:
    """The forces of some `groups`, head to tail from the origin. `actions` are their lines in the form diagram."""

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

    def action_marks(self, first: int = 0) -> list[LineMark]:
        """The whole line of action of each force from point `first` on, named by the points it runs between."""
        marks = []
        for group, start, end in zip(self.groups, self.stops, self.stops[1:], strict=False):
            is_named = start in self.letters and end in self.letters and len(group.forces) == 1
            label = self._between(start, end) if is_named else ""
            for vector, point in group.forces:
                if vector and start >= first:
                    marks.append(LineMark("form", Role.LINE_OF_ACTION, point, point + vector / abs(vector), label))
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
        marks: list[Mark] = [
            PointMark("force", Role.LOAD_POINT, self.points[stop], number=stop) for stop in self.stops if stop >= first
        ]
        for number, (group, stop) in enumerate(zip(self.groups, self.stops, strict=False)):
            role = Role.LOAD if len(group.forces) == 1 else Role.COUPLE
            for index in range(max(stop, first), stop + len(group.forces)):
                marks.append(LineMark("force", role, self.points[index], self.points[index + 1], number=number))
        return marks
