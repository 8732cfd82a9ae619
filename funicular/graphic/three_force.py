"""The reactions of a three-hinged arch by the three-force method."""

from funicular.graphic.board import Point, crossing, join, meet, parallel, sine
from funicular.graphic.funicular_polygon import LoadLine, Polygon
from funicular.graphic.steps import Mark, Step
from funicular.numerics.plane import dot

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
            marks = [Mark("force", "locus", corner, self.pole) for corner in (near, far)]
            caption = "Add the two halves in the force polygon: completing the parallelogram gives the pole O"
            self._finish(marks, f"{caption}, and with it both reactions.")
        elif self.steps:
            self._finish([], "The corner of the triangle is the pole O, and its two sides are the reactions.")

    def _finish(self, marks: list[Mark], caption: str) -> None:
        points = self._line.points
        marks += [
            Mark("force", "reaction", self.pole, points[0], "A"),
            Mark("force", "reaction", points[-1], self.pole, "B"),
        ]
        self.steps.append(Step("three_force", caption, [*marks, Mark("force", "pole", self.pole, label="O")]))

    def _shares(self, first: int, last: int, corner: complex, number: str) -> list[Mark]:
        """The two reactions that close the triangle on one half's loads."""
        points = self._line.points
        return [
            Mark("force", "share", corner, points[first], f"A{number}"),
            Mark("force", "share", points[last], corner, f"B{number}"),
        ]

    def _half(self, outer: int, support: complex, other: complex, names: str) -> complex:
        """The pole for the loads between one support, whose string is `outer`, and the hinge."""
        points, hinge = self._line.points, self._hinge
        if outer == self._index:
            return points[outer]
        first, last = sorted((outer, self._index))
        number = ""
        if self._both:
            number = "1" if names[0] == "A" else "2"
        load, strut = points[last] - points[first], hinge - other
        trial = Polygon(self._line, self._trial_pole, outer, support)
        is_force = abs(load) > _COUPLE * self._line.size
        action = trial.resultant(first, last)
        meeting = meet(action, parallel(strut, Point(hinge)))
        own = join(Point(support), meeting).direction
        opening = f"With only the half at {names[0]} loaded, the reaction at {names[1]} passes through the hinge C"
        marks = [Mark("form", "strut", other, hinge)]
        if is_force and min(sine(load, strut), sine(own, strut)) > _FAIR:
            corner = crossing(points[outer], own, parallel(strut, Point(points[self._index])))
            near = where = meeting.place
            marks += [
                Mark("form", "strut", hinge, where),
                Mark("form", "action", action.foot((support + hinge) / 2), where),
            ]
            marks += [Mark("form", "meeting", where, label=f"K{number}")]
            found = ", which lies where its outer trial strings cross," if last - first > 1 else ""
            caption = f"{opening} and meets the resultant R{number}{found} at K{number}."
            second = [Mark("form", "strut", support, where)]
            closing = f"Three forces in balance meet at one point, so the reaction at {names[0]} runs through K{number}"
            closing += "; parallels to the two lines close the triangle of forces."
        else:
            end, corner = trial.divide(self._index, hinge, strut)
            near = action.foot((support + hinge) / 2) if is_force else hinge
            caption = f"{opening}; " + ("the load is parallel to it." if is_force else "the loads are only a couple.")
            across = strut * dot(hinge - support, strut) / abs(strut) ** 2
            ends = (support, end) if outer < self._index else (end, support)
            rays, strings = trial.marks("trial_", first, last, *ends)
            second = [Mark("form", "strut", support, support + (across or strut)), *rays, *strings]
            second += [Mark("form", "trial_closing", support, end), Mark("force", "trial_closing", trial.pole, corner)]
            closing = "The lines meet at infinity, so the reactions are parallel; a closing string gives their sizes."
        if is_force:
            marks += [Mark("form", "resultant", near, near + load / abs(load), f"R{number}")]
            marks += [Mark("force", "resultant", points[first], points[last], f"R{number}")]
        second += self._shares(first, last, corner, number)
        self.steps += [Step("three_force", caption, marks), Step("three_force", closing, second)]
        return corner
