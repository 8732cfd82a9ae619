"""An arch that has a stiffness: its deflected shape, its buckling and its second-order moments."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from funicular.kinds.arch.axis_figure import ArchFigure
from funicular.kinds.arch.elastic_arch import ElasticArch
from funicular.report.wording import figure
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.diagrams import Abscissa, Diagram
from funicular.sheet.figures.stability_views import stability_views
from funicular.sheet.scales import round_down
from funicular.sheet.symbols import hinge


class ElasticFigure(ArchFigure):
    solution: ElasticArch
    # Whether it is one of several combinations, whose diagrams are merged.
    in_envelope = False

    @property
    def deflects(self) -> bool:
        return self.solution.has_stiffness

    def views(self, name: str) -> Sequence[Callable[[Canvas], str]]:
        if name != "stability":
            return super().views(name)
        return stability_views(self.solution.safety, partial(self.structure, role="ghost", names=False), self.words)

    def static_diagram(self, name: str) -> Sequence[Diagram]:
        diagrams, bent = super().static_diagram(name), self.solution.second_order
        if name != "M" or bent is None or self.in_envelope:
            return diagrams
        return [*diagrams, Abscissa(bent.readings, unrolled=self.abscissa.unrolled).diagram("M", "Second order: ")]

    def deflection(self, canvas: Canvas) -> str:
        solution = self.solution
        if not self.deflects:
            return ""
        t = np.union1d(self.curve.outline(120), solution.hinges)
        ux, uy, _ = solution.movements(t, True)
        shift, largest = ux + 1j * uy, solution.deflection.largest
        if not shift.any():
            return ""
        times = round_down(24 / canvas.scale / largest.value)
        self.structure(canvas, "ghost", names=False, moved=(times * shift[[0, -1]] * canvas.scale).tolist())
        canvas.path("deflected", (self.curve.point(t) + times * shift) * canvas.scale)
        places = np.append(solution.hinges, largest.t)
        moved = solution.deflection(places)[0]
        *hinges, furthest = (self.curve.point(places) + times * moved) * canvas.scale
        for at in hinges:
            hinge(canvas, at)
        canvas.disc("dot", furthest, 2.2)
        canvas.label("moment", self.words(largest.value, "length"), furthest, complex(moved[-1]))
        return f"Deflected shape, movements drawn {figure(times)} × their size"
