"""The three-force method: the reactions of a three-hinged arch.

Three forces in balance meet at one point, and close a triangle. Load only the half from A to the hinge C. The other
half then has just two forces on it, so the reaction at B runs along BC. Extend BC to meet the load's line of action
at K: the reaction at A must run through K too. With both directions known, the triangle on the load gives the sizes.

Several loads on a half are first replaced by their resultant, found with a funicular polygon. With loads on both
halves, each half is loaded alone and the reactions are added, by a parallelogram.
"""

from funicular.core.numerics.plane import dot
from funicular.graphic.board import Point, crossing, join, meet, parallel, sine
from funicular.graphic.force_polygon import LoadLine
from funicular.graphic.funicular_polygon import FunicularPolygon
from funicular.graphic.marks import LineMark, Mark, PointMark, Role
from funicular.graphic.steps import Step

# Lines that cross at a smaller sine than this fix no point that can be trusted.
_FAIR = 1e-3
# Loads whose sum is under this fraction of the load line act as a couple: their resultant is too far off to use.
_COUPLE = 1e-4


class ThreeForce:
    """Each half is loaded alone; `pole` is where the reactions of both together meet in the force polygon."""

    def __init__(self, line: LoadLine, hinge_index: int, hinge: complex, end: complex) -> None:
        self._line, self._index, self._hinge = line, hinge_index, hinge
        last = len(line.forces)
        self._both = 0 < hinge_index < last
        avoid = [(hinge_index, hinge), (hinge_index, end - hinge), (0, line.points[hinge_index])]
        self._trial_pole = line.pole([*avoid, (last, line.points[last] - line.points[hinge_index])])
        self.steps: list[Step] = []
        near, far = self._half(0, 0j, end, "AB"), self._half(last, end, 0j, "BA")
        middle = line.points[hinge_index]
        self.pole = near + far - middle
        if self._both:
            # The parallelogram moves each half's share on to the other's.
            marks: list[Mark] = [LineMark("force", Role.LOCUS, corner, self.pole) for corner in (near, far)]
            self._finish(
                marks,
                "The effects of loads add up, so A = A1 + A2 and B = B1 + B2. Complete the parallelogram on B1 and A2, "
                f"which meet at point {line.name(hinge_index)}: its fourth corner is the pole O.",
            )
        elif self.steps:
            self._finish([], "The corner of the triangle is the pole O.")

    def _finish(self, marks: list[Mark], caption: str) -> None:
        points, name = self._line.points, self._line.name
        caption += (
            f" The reactions close the force polygon: measure B from point {name(len(points) - 1)} to O, "
            f"and A from O to point {name(0)}."
        )
        marks += [
            LineMark("force", Role.REACTION, self.pole, points[0], "A"),
            LineMark("force", Role.REACTION, points[-1], self.pole, "B"),
        ]
        self._add(caption, [*marks, PointMark("force", Role.POLE, self.pole, label="O")])

    def _add(self, caption: str, marks: list[Mark]) -> None:
        self.steps.append(Step("three_force", caption, marks, "three-force"))

    def _gather(self, trial: FunicularPolygon, first: int, last: int, resultant: list[LineMark]) -> None:
        """The step that finds the resultant of several loads on one half."""
        start, end, label = self._line.name(first), self._line.name(last), resultant[0].label
        where = meet(trial.strings[first], trial.strings[last]).place
        rays, strings = trial.rays_and_strings(first, last, where, where, trial=True)
        self._add(
            f"The method needs one load on a half, so replace those from {start} to {end} by their resultant {label}. "
            "Choose any pole O′ and draw its rays. Starting anywhere, draw a string parallel to each ray, from one "
            "line of action to the next. "
            f"Rays {start} and {end} alone balance {label}, so it acts where strings {start} and {end} cross, "
            f"parallel to {start}–{end}.",
            [
                *rays,
                PointMark("force", Role.TRIAL_POLE, trial.pole, label="O′"),
                *strings,
                LineMark("form", Role.TRIAL_ACTION, where, resultant[0].start),
                *resultant,
            ],
        )

    def _shares(self, first: int, last: int, corner: complex, number: str) -> list[Mark]:
        """The two reactions that close the triangle on one half's loads."""
        points = self._line.points
        return [
            LineMark("force", Role.SHARE, corner, points[first], f"A{number}"),
            LineMark("force", Role.SHARE, points[last], corner, f"B{number}"),
        ]

    def _half(self, outer: int, support: complex, other: complex, names: str) -> complex:
        """The pole for the loads between one support, whose string is `outer`, and the hinge."""
        points, hinge = self._line.points, self._hinge
        if outer == self._index:
            return points[outer]
        first, last = sorted((outer, self._index))
        number = ""
        if self._both:
            number = "1" if outer == 0 else "2"
        load, strut = points[last] - points[first], hinge - other
        trial = FunicularPolygon(self._line, self._trial_pole, outer, support)
        is_force = abs(load) > _COUPLE * self._line.size
        action = trial.resultant(first, last)
        meeting = meet(action, parallel(strut, Point(hinge)))
        own = join(Point(support), meeting).direction
        start, stop = self._line.name(first), self._line.name(last)
        is_single = last - first == 1
        called = f"the load {start}–{stop}" if is_single else f"R{number}"
        opening = f"Take the loads between {names[0]} and C alone. " if self._both else ""
        opening += (
            f"The half from {names[1]} to C has no load, so its two forces share a line: "
            f"the reaction at {names[1]} passes through the hinge C."
        )
        marks: list[Mark] = [LineMark("form", Role.STRUT, other, hinge)]
        if is_force and min(sine(load, strut), sine(own, strut)) > _FAIR:
            corner = crossing(points[outer], own, parallel(strut, Point(points[self._index])))
            near = where = meeting.place
            marks += [
                LineMark("form", Role.STRUT, hinge, where),
                LineMark("form", Role.ACTION, action.foot((support + hinge) / 2), where),
            ]
            marks += [PointMark("form", Role.MEETING, where, label=f"K{number}")]
            caption = f"{opening} Extend that line to meet the line of {called} at K{number}."
            second: list[Mark] = [LineMark("form", Role.STRUT, support, where)]
            closing = (
                f"Three forces in balance meet at one point, so the reaction at {names[0]} runs through K{number}. "
                f"Through point {self._line.name(outer)} draw a parallel to the line from {names[0]} to K{number}, "
                f"and through point {self._line.name(self._index)} one to the line from {names[1]} to C. "
                f"They close the triangle on {called}, and are the reactions A{number} and B{number}."
            )
        else:
            end, corner = trial.divide(self._index, hinge, strut)
            near = action.foot((support + hinge) / 2) if is_force else hinge
            caption = f"{opening} " + ("The load is parallel to it." if is_force else "The loads are only a couple.")
            across = strut * dot(hinge - support, strut) / abs(strut) ** 2
            ends = (support, end) if outer < self._index else (end, support)
            rays, strings = trial.rays_and_strings(first, last, *ends, trial=True)
            second = [LineMark("form", Role.STRUT, support, support + (across or strut)), *rays, *strings]
            second += [
                LineMark("form", Role.TRIAL_CLOSING, support, end),
                LineMark("force", Role.TRIAL_CLOSING, trial.pole, corner),
            ]
            closing = "The lines meet at infinity, so the reactions are parallel; a closing string gives their sizes."
        if is_force:
            # A single load is its own resultant, which its number says.
            own_load = first if is_single else None
            resultant = [
                LineMark("form", Role.RESULTANT, near, near + load / abs(load), f"R{number}", own_load),
                LineMark("force", Role.RESULTANT, points[first], points[last], f"R{number}", own_load),
            ]
            if is_single:
                marks += resultant
            else:
                self._gather(trial, first, last, resultant)
        self._add(caption, marks)
        self._add(closing, second + self._shares(first, last, corner, number))
        return corner
