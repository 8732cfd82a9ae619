"""Several cables or forms between the same supports."""

from collections.abc import Sequence

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.graphic.marks import Role
from funicular.kinds.cable.figure import CableFigure
from funicular.kinds.cable.solution import FamilySolution
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.figure import Figure


class FamilyFigure(Figure):
    """Each has its own pole."""

    def __init__(self, solution: FamilySolution) -> None:
        super().__init__(solution)
        self.members = [CableFigure(member) for member in solution.members]
        self._deepest = deepest = max(self.members, key=lambda member: member.solution.depth)
        self.origin, self.line, self.steps = deepest.origin, deepest.line, deepest.steps
        self.away, self.above = deepest.away, deepest.above
        self.body = np.concatenate([member.body for member in self.members])
        self.marks = [mark for member in self.members for mark in member.marks]

    @property
    def curves(self) -> Sequence[Curve]:
        return [curve for member in self.members for curve in member.curves]

    def frame_steps(self) -> Figure:
        first = self.members[0]
        first.subject = "for the first thrust"
        return first

    def draw(self, form: Canvas, force: Canvas) -> None:
        deepest, count = self._deepest, len(self.members)
        self.set_window(form, self.marks)
        deepest.supports(form)
        hanging = deepest.hanging
        heavy, thin = ("member-pulling", "pulling") if hanging else ("member-pushing", "pushing")
        first_class = 0
        for number, member in enumerate(self.members, 1):
            roles = {Role.STRING, Role.RAY} if count <= 12 or member is deepest else set()
            if member is deepest:
                roles |= {Role.LOAD_POINT, Role.LOAD, Role.ACTION}
            elif member.span.follows_shape:
                # Loads that follow the shape give each member a load line of its own.
                roles.add(Role.LOAD)
            painter = member.painter(form, force)
            painter.first_class, first_class = first_class, first_class + len(member.line.points)
            painter.above = -self.above
            painter.letters = member.letters if member is deepest else {}
            painter.pens = lambda _, smooth=member.smooth: (thin if smooth else heavy, thin)  # type: ignore[misc]
            painter.paint([mark for mark in member.marks if mark.role in roles])
            if member.smooth or Role.STRING not in roles:
                form.path(heavy, member.shape * form.scale)
            pole = member.drawn.pole * force.scale
            force.disc("symbol", pole, 3.2)
            if count <= 12 or number in (1, count):
                force.label("name", f"O{number}", pole - 3j, -1j)
                spots = member.on_shape(np.array([0.46, 0.54, 0.4, 0.6, 0.34, 0.66]) * member.span.width) * form.scale
                form.label_near(
                    "tension" if hanging else "compression",
                    str(number),
                    [(spot, self.above) for spot in spots.tolist()],
                )
        poles = [member.drawn.pole * force.scale for member in self.members]
        if not deepest.span.follows_shape and deepest.drawn.trial:
            form.line("closing", 0, deepest.span.end * form.scale)
            force.line("closing", max(poles, key=abs), deepest.drawn.trial.divisions[-1].point * force.scale)
            deepest.label_loads(force)
        loads = deepest.show_loads(form)
        self.show_span(form, deepest.span.end)
        loads.bands(form)
