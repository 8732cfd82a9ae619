"""Loose forces and their resultant."""

from collections.abc import Collection, Sequence

import numpy as np

from funicular.core.numerics.plane import dot
from funicular.graphic.marks import Mark, Role, lines_of, mark_points
from funicular.graphic.steps import marks_of
from funicular.kinds.forces.composition import Composition
from funicular.kinds.forces.solve import ForcesSolution
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.figure import Figure
from funicular.sheet.figures.load_symbols import LoadArrow, draw_applied, named
from funicular.sheet.scene import Box
from funicular.sheet.symbols import unit


class ForcesFigure(Figure):
    reach = Box(120, 120, 120, 120)
    away, above = -1, -1j

    def __init__(self, solution: ForcesSolution) -> None:
        super().__init__(solution)
        self._loads = solution.problem.loads
        self.drawn = drawn = Composition(solution.problem)
        self.origin, self.line, self.steps = drawn.origin, drawn.line, drawn.steps(solution.reduces_to)
        self.marks = [mark for mark in marks_of(self.steps) if mark.role is not Role.LINE_OF_ACTION]
        for arm in lines_of(self.marks, Role.MEASURE):
            length = self.words(abs(arm.end - arm.start), "length")
            self.marks[self.marks.index(arm)] = arm._replace(label=f"{arm.label} = {length}")
        points = np.array([0j, *(force.point for force in self.line.forces), *mark_points(self.marks, "form")])
        self.body = points[np.abs(points) <= 3 * drawn.size]

    def draw(self, form: Canvas, force: Canvas) -> None:
        self.set_window(form, self.marks)
        self.draw_frame(form, force, self.marks, ())

    def draw_frame(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark]) -> None:
        self.painter(form, force).paint(marks, new)
        # The resultant takes the outer side of the force polygon.
        self.label_loads(force, -self.away)
        applied = []
        for group, stop in zip(self.line.groups, self.line.stops, strict=False):
            load = None if group.source is None else self._loads[group.source]
            for number, (vector, point) in enumerate(group.forces):
                # The arrow stands back along its line, so that the polygon's corner stays clear.
                behind = dot(point - self.drawn.polygon.vertices[stop + number], unit(vector)) * form.scale
                at = point * form.scale - (behind if 0 < behind < 60 else 0) * unit(vector)
                text = self.words(abs(vector), "force")
                if len(group.forces) > 1 and load is not None:
                    text += " (couple)"
                applied.append(
                    LoadArrow(at, vector, 0, named(load, text), group.source if len(group.forces) == 1 else None)
                )
                form.disc("dot", point * form.scale, 2)
        gathered = any(group.source is None for group in self.line.groups)
        draw_applied(form, applied, self.words, total="the forces, gathered into runs" if gathered else "")
