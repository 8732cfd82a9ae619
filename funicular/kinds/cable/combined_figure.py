"""A cable under its combinations: every shape on one drawing."""

from collections.abc import Mapping, Sequence

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.kinds.cable.figure import CableFigure, deflected_moments
from funicular.kinds.cable.solution import CableSolution
from funicular.kinds.shared.combined_figure import CombinedFigure
from funicular.kinds.shared.solution import SpanSolution
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.diagrams import Diagram
from funicular.sheet.figures.figure import Figure
from funicular.statics.elastic.envelope import envelope_of


class CombinedCables(CombinedFigure[CableFigure]):
    def __init__(self, solution: SpanSolution, whole: CableFigure, members: Mapping[str, CableFigure]) -> None:
        super().__init__(solution, whole, members)
        self.body = np.concatenate([self.body, *whole.behind.values()])
        self._deflected = whole.solution.deflected_combinations
        if self._deflected:
            self.notes.append("All is first-order, unless it says that it is by deflection theory.")

    def diagram(self, name: str) -> Sequence[Diagram]:
        diagrams = list(super().diagram(name))
        if name == "M" and self._deflected:
            parts = [deflected_moments(each) for each in self._deflected.values()]
            envelope = envelope_of({case: each.travelled for case, each in self._deflected.items()})
            diagrams.append(self._enveloping(name, parts, envelope.extremes))
        return diagrams

    @property
    def curves(self) -> Sequence[Curve]:
        return [curve for member in self._members for curve in member.curves]

    def draw(self, form: Canvas, force: Canvas) -> None:
        self._force_polygons(force)
        self._whole.supports(form)
        self._whole.show_other_states(form)
        for member, pen in self._each_with_its_pen():
            form.path(pen, member.shape * form.scale)
        loads = self._whole.show_loads(form)
        self.show_span(form, self._whole.span.end)
        loads.bands(form)


def cable_figure(solution: CableSolution) -> Figure:
    if solution.combinations:
        members = {name: CableFigure(each) for name, each in solution.combinations.items()}
        return CombinedCables(solution, CableFigure(solution), members)
    return CableFigure(solution)
