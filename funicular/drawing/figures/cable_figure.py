"""A cable or a found form, alone or with a girder; and a family of them."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from funicular.drawing.figures.diagrams import Abscissa, Diagram, sample_places
from funicular.drawing.figures.figure import Figure
from funicular.drawing.figures.load_symbols import LoadPainter
from funicular.drawing.figures.traffic_diagrams import influence_diagrams, traffic_diagram
from funicular.drawing.sheet.canvas import Canvas
from funicular.drawing.sheet.symbols import dimension, hinge, support
from funicular.geometry.curve import Curve
from funicular.geometry.loading import Loading
from funicular.graphic.steps import Mark
from funicular.numerics.plane import Floats, Vectors
from funicular.report.checking.handing import Board
from funicular.statics.cable.cable_solution import CableResult

_ON_SHEET = ("point", "load", "pole", "string", "ray", "action", "reaction")


class CableFigure(Figure):
    def __init__(self, result: CableResult) -> None:
        super().__init__(result)
        self.result, self._span, self._member = result, result._span, result._member
        self._hanging = self._span.sense > 0
        self._board = Board(result)
        self.drawn = drawn = self._board.construct()
        self.line, self.steps, self.origin = drawn.line, drawn.steps(), self._span.origin
        self.away, self.above = -self._span.sense, 1j * self._span.sense
        self._smooth = any(group.source is None for group in self.line.groups)
        self.shape = self.body = self._member.state(*sample_places(self._member.edges)).point
        self.marks = [mark for step in self.steps for mark in step.marks if mark.role in _ON_SHEET]
        if drawn.trial and self._board.layout.loading.vertical:
            division = drawn.trial.divisions[-1].point
            self.marks += [Mark("form", "closing", 0j, self._span.end), Mark("force", "closing", drawn.pole, division)]
        self.default_panels = ("form", "force", "N", "M", "V", "influence", "results", "legend")
        self._deck = 0.0
        if result.girder:
            self.notes.append("The load line is the pull of the hangers, with any load on the cable itself.")
            self._deck = float(self.shape.imag.min()) - 0.05 * self._span.width
            self.body = np.append(self.shape, 1j * self._deck)

    @property
    def curves(self) -> Sequence[Curve]:
        return [self.result._found.curve]

    def pens(self, index: int) -> tuple[str, str]:
        thin = "pulling" if self._hanging else "pushing"
        return thin if self._smooth else "cable" if self._hanging else "arch", thin

    def _on_shape(self, x: Floats) -> Vectors:
        return self._member.state(self._member.locate_x(np.clip(x, 0, self._span.width) + self.origin.real, "")).point

    def supports(self, form: Canvas) -> None:
        for name, at, side in (("A", 0j, -1), ("B", self._span.end * form.scale, 1)):
            support(form, "pin", at, side if self._hanging else -1j)
            form.label(
                "name",
                name,
                at + (5j if self._hanging else 5 * side),
                1j - 0.5 * side if self._hanging else side + 0.5j,
            )
        for target in self.drawn.targets[1:-1]:
            form.disc("symbol", target.point * form.scale, 2.8)
            form.label("name", target.name, target.point * form.scale + 3 * self.above, self.above)

    def show_loads(self, form: Canvas) -> LoadPainter:
        """All but the bands, which go outside everything else and so are left to the caller."""
        loading, girder = self._board.layout.loading, self.result.girder
        if girder:
            loading = Loading(loading.curve, loading.loads[:-1])
            self._girder(form)
        curve = loading.curve
        painter = LoadPainter(loading, self.words, lambda t: self._on_shape(curve.point(t).real) * form.scale)
        painter.surface(form)
        painter.points(form, hanging=self._hanging)
        return painter

    def _girder(self, form: Canvas) -> None:
        girder, scale, width = self.result.girder, form.scale, self._span.width
        assert girder is not None
        deck = 1j * self._deck * scale
        form.line("girder", deck, deck + width * scale)
        tops = self._on_shape(np.linspace(0, width, 25)[1:-1]) * scale
        form.strokes("hanger", ([top, top.real + deck] for top in tops.tolist()))
        support(form, "pin", deck, -1j)
        support(form, "roller", deck + width * scale, -1j)
        if girder._hinge is not None:
            hinge(form, deck + girder._hinge * scale)
        # The girder's loads hang under it, clear of the hangers.
        painter = LoadPainter(girder._free.loads.loading, self.words, lambda t: t * scale + deck)
        painter.points(form, hanging=True)
        for reaction, at in zip(vars(girder.reactions).values(), (deck, deck + width * scale), strict=True):
            self.show_reaction(form, reaction, at, -1j)
        painter.bands(form, below=True)

    def _dimensions(self, form: Canvas) -> None:
        span, shape = self._span, self.shape
        gaps = np.round((shape.imag - span.slope * shape.real) / span.width, 12)
        deepest = complex(shape[np.abs(gaps).argmax()])
        if span.end.imag:
            text = f"{'sag' if self._hanging else 'rise'} {self.words(self.result._depth, 'length')}"
            dimension(form, deepest.real * complex(1, span.slope) * form.scale, deepest * form.scale, text, 1)
            self.show_height(form, span.end, 0j, clear=112)
        else:
            self.show_height(form, span.end, complex(deepest.real, math.copysign(self.result._depth, deepest.imag)))
        self.show_span(form, span.end)

    def draw(self, form: Canvas, force: Canvas) -> None:
        self.set_window(form, self.marks)
        self.supports(form)
        if self._smooth:
            form.path("cable" if self._hanging else "arch", self.shape * form.scale)
        self.painter(form, force).paint(self.marks)
        self.label_loads(force)
        rays = [mark for mark in self.marks if mark.role == "ray" and mark.end is not None]
        for ray in rays[1:-1] if len(rays) <= 8 and not self._smooth else []:
            start, end = ray.start * force.scale, (ray.end or 0) * force.scale
            text = self.words(abs(end - start) / force.scale, "force")
            force.label_along(
                "tension" if self._hanging else "compression", text, (start + end) / 2, end, optional=True
            )
        self.show_thrust(force, self.drawn.pole, self.line.points[self.drawn.index(0.0)])
        found, (first, last) = self.result.reactions, self.result._found.end_slopes
        self.show_reaction(form, found.A, 0j, complex(-1, -first))
        self.show_reaction(form, found.B, self._span.end * form.scale, complex(1, last))
        loads = self.show_loads(form)
        self._dimensions(form)
        loads.bands(form, corners=() if self.result.girder else self.strip_corners(form))

    def draw_frame(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark]) -> None:
        self.supports(form)
        if self._smooth and any(mark.role == "string" for mark in marks):
            form.path("cable" if self._hanging else "arch", self.shape * form.scale)
        self.painter(form, force).paint(marks, new)
        self.label_loads(force)
        self.show_loads(form).bands(form, form.window.top + 75)

    @cached_property
    def abscissa(self) -> Abscissa:
        return Abscissa(self.result)

    def diagram(self, name: str) -> Sequence[Diagram]:
        if name == "influence":
            return influence_diagrams(self.result, self.words) if self.result.problem.moving else []
        envelope = traffic_diagram(self.result, self.abscissa, name) if name in ("M", "V") else None
        return (
            [replace(envelope, title=f"Girder: {envelope.title[0].lower()}{envelope.title[1:]}")]
            if envelope
            else self.static_diagram(name)
        )

    def static_diagram(self, name: str) -> Sequence[Diagram]:
        if name in ("M", "V") and self.result.girder:
            return [Abscissa(self.result.girder).diagram(name, "Girder: ")]
        if name != "N":
            return []
        diagram, segments = self.abscissa.diagram(name), self.result.segments
        if not self._smooth and len(segments) <= 10:
            diagram.notes = list(
                zip((segments.x_start + segments.x_end) / 2 - self.origin.real, segments.N_start, strict=True)
            )
        return [diagram]


class FamilyFigure(Figure):
    """Several shapes between the same supports, each with its own pole."""

    def __init__(self, result: CableResult) -> None:
        super().__init__(result)
        self._members = [CableFigure(member) for member in result.family]
        self._deepest = deepest = max(self._members, key=lambda member: member.result._depth)
        self.origin, self.line, self.steps = deepest.origin, deepest.line, deepest.steps
        self.away, self.above = deepest.away, deepest.above
        self.body = np.concatenate([member.body for member in self._members])
        self.marks = [mark for member in self._members for mark in member.marks]

    @property
    def curves(self) -> Sequence[Curve]:
        return [curve for member in self._members for curve in member.curves]

    def frame_steps(self) -> Figure:
        return self._members[0]

    def draw(self, form: Canvas, force: Canvas) -> None:
        deepest, count = self._deepest, len(self._members)
        self.set_window(form, self.marks)
        deepest.supports(form)
        hanging = deepest._hanging
        heavy, thin = ("member-pulling", "pulling") if hanging else ("member-pushing", "pushing")
        first_class = 0
        for number, member in enumerate(self._members, 1):
            roles = {"string", "ray"} if count <= 12 or member is deepest else set()
            # Loads that follow the shape give each member a load line of its own.
            roles |= (
                {"point", "load", "action"} if member is deepest else {"load"} if member._span.follows_shape else set()
            )
            painter = member.painter(form, force)
            painter.first_class, first_class = first_class, first_class + len(member.line.points)
            painter.above = -self.above
            painter.letters = member.letters if member is deepest else {}
            painter.pens = lambda _, smooth=member._smooth: (thin if smooth else heavy, thin)  # type: ignore[misc]
            painter.paint([mark for mark in member.marks if mark.role in roles])
            if member._smooth or "string" not in roles:
                form.path(heavy, member.shape * form.scale)
            pole = member.drawn.pole * force.scale
            force.disc("symbol", pole, 3.2)
            if count <= 12 or number in (1, count):
                force.label("name", f"O{number}", pole - 3j, -1j)
                spots = member._on_shape(np.array([0.46, 0.54, 0.4, 0.6, 0.34, 0.66]) * member._span.width) * form.scale
                form.label_near(
                    "tension" if hanging else "compression",
                    str(number),
                    [(spot, self.above) for spot in spots.tolist()],
                )
        poles = [member.drawn.pole * force.scale for member in self._members]
        if not deepest._span.follows_shape and deepest.drawn.trial:
            form.line("closing", 0, deepest._span.end * form.scale)
            force.line("closing", max(poles, key=abs), deepest.drawn.trial.divisions[-1].point * force.scale)
            deepest.label_loads(force)
        loads = deepest.show_loads(form)
        self.show_span(form, deepest._span.end)
        loads.bands(form)
