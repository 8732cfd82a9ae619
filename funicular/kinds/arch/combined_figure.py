"""An arch under its combinations: every thrust line on one drawing."""

from collections.abc import Callable, Sequence

from funicular.core.geometry.curve import Curve
from funicular.kinds.arch.axis_figure import ArchFigure
from funicular.kinds.arch.elastic_arch import ElasticArch
from funicular.kinds.arch.figure import ElasticFigure
from funicular.kinds.shared.combined_figure import CombinedFigure
from funicular.sheet.canvas import Canvas, box_around, widened
from funicular.sheet.figures.figure import Figure


class CombinedArches(CombinedFigure[ArchFigure]):
    def views(self, name: str) -> Sequence[Callable[[Canvas], str]]:
        """Those of the combination that buckles first."""
        safeties = [(getattr(member.solution, "safety", None), member) for member in self._members]
        factors = [(safety.buckling.factor, member) for safety, member in safeties if safety and safety.buckling]
        return min(factors, key=lambda pair: pair[0])[1].views(name) if factors and name == "stability" else []

    @property
    def curves(self) -> Sequence[Curve]:
        return self._whole.curves

    def draw(self, form: Canvas, force: Canvas) -> None:
        self._force_polygons(force)
        ends = [end for member in self._members for piece in member.thrust_pieces(form.scale) for end in piece]
        form.window = widened(box_around(self.body * form.scale), ends, self.reach)
        self._whole.structure(form, self._whole.show_rib(form))
        for member, pen in self._each_with_its_pen():
            form.clipped_path(pen, member.thrust_pieces(form.scale))
        for member in self._members:
            member.show_failure(form)
        self._whole.annotate(form, alone=False)
        for number, member in enumerate(self._members[: len(self._pens)], 1):
            member.say_where_line_went(form, f"Thrust line {number}")


def arch_figure(solution: ElasticArch) -> Figure:
    if solution.combinations:
        members = {name: ElasticFigure(each) for name, each in solution.combinations.items()}
        for member in members.values():
            member.in_envelope = True
        return CombinedArches(solution, ElasticFigure(solution), members)
    return ElasticFigure(solution)
