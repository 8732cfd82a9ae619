"""A cable or a found form, alone or with a girder; and a family of them."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.loading import Loading
from funicular.core.numerics.plane import Floats, Vectors
from funicular.graphic.marks import LineMark, Mark, Role, has_role, lines_of
from funicular.graphic.steps import marks_of
from funicular.kinds.cable.construct import cable_board
from funicular.kinds.cable.solution import CableSolution, Rolled
from funicular.kinds.shared.span_figure import SpanFigure
from funicular.kinds.shared.traffic_diagrams import influence_diagrams, traffic_diagram
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.diagrams import Abscissa, Diagram, sample_places
from funicular.sheet.figures.load_symbols import LoadPainter
from funicular.sheet.symbols import arrows, dimension, hinge, support
from funicular.statics.hanging.span import HangingShape

# The marks that the finished sheet keeps.
_ON_SHEET = (Role.LOAD_POINT, Role.LOAD, Role.POLE, Role.STRING, Role.RAY, Role.ACTION, Role.REACTION)


def _outline(found: HangingShape) -> Vectors:
    return found.member.state(*sample_places(found.member.edges)).point


def deflected_moments(deflected: CableSolution) -> Diagram:
    diagram = Abscissa(deflected.travelled).diagram("M", "Girder: ")
    return replace(diagram, title=f"{diagram.title}, by deflection theory")


class CableFigure(SpanFigure):
    solution: CableSolution

    def __init__(self, solution: CableSolution) -> None:
        super().__init__(solution)
        self.solution, self.span, self._member = solution, solution.span, solution.readings.member
        self.hanging = self.span.sense > 0
        self._board = cable_board(solution)
        self.drawn = drawn = self._board.construct()
        self.line, self.steps, self.origin = drawn.line, drawn.steps(self.words), self.span.origin
        self.away, self.above = -self.span.sense, 1j * self.span.sense
        self.smooth = any(group.source is None for group in self.line.groups)
        self.shape = self.body = _outline(solution.found)
        self.marks = [mark for mark in marks_of(self.steps) if mark.role in _ON_SHEET]
        if drawn.trial and self._board.layout.loading.vertical:
            division = drawn.trial.divisions[-1].point
            self.marks += [
                LineMark("form", Role.CLOSING, 0j, self.span.end),
                LineMark("force", Role.CLOSING, drawn.pole, division),
            ]
        self.default_panels = ("form", "force", "N", "M", "V", "influence", "results", "legend")
        self.deck = 0.0
        if solution.girder:
            self.notes.append("The load line is the pull of the hangers, with any load on the cable itself.")
            if solution.second_order:
                self.notes.append("All is first-order, unless it says that it is by deflection theory.")
            self.deck = float(self.shape.imag.min()) - 0.05 * self.span.width
            self.body = np.append(self.shape, 1j * self.deck)
        # Further lines behind the shape, by their pens.
        self.behind: dict[str, Vectors] = {}
        if solution.strung:
            self.behind["strung"] = _outline(solution.strung.found)
        if solution.rolled:
            path = solution.rolled.envelope.path
            self.behind["load-path"] = path.x + 1j * path.y - self.origin
            self.behind["rolled"] = _outline(solution.rolled.worst)
            self.subject = "load at midspan" if solution.rolled.weightless else "without the rolling load"
            self.legend["cable"] = f"Cable, {self.subject}"
        self.body = np.concatenate([self.body, *self.behind.values()])

    @property
    def curves(self) -> Sequence[Curve]:
        return [self.solution.found.curve]

    def pens(self, index: int) -> tuple[str, str]:
        thin = "pulling" if self.hanging else "pushing"
        if self.smooth:
            return thin, thin
        return "cable" if self.hanging else "arch", thin

    def on_shape(self, x: Floats) -> Vectors:
        return self._member.state(self._member.locate_x(np.clip(x, 0, self.span.width) + self.origin.real, "")).point

    def supports(self, form: Canvas) -> None:
        for name, at, side in (("A", 0j, -1), ("B", self.span.end * form.scale, 1)):
            support(form, "pin", at, side if self.hanging else -1j)
            form.label(
                "name",
                name,
                at + (5j if self.hanging else 5 * side),
                1j - 0.5 * side if self.hanging else side + 0.5j,
            )
        for target in self.drawn.targets[1:-1]:
            form.disc("symbol", target.point * form.scale, 2.8)
            form.label("name", target.name, target.point * form.scale + 3 * self.above, self.above)

    def show_loads(self, form: Canvas) -> LoadPainter:
        """All but the bands, which go outside everything else and so are left to the caller."""
        loading, girder = self._board.layout.loading, self.solution.girder
        if girder:
            loading = Loading(loading.curve, loading.loads[:-1])
            self._girder(form)
        curve = loading.curve
        painter = LoadPainter(loading, self.words, lambda t: self.on_shape(curve.point(t).real) * form.scale)
        painter.surface(form)
        painter.points(form, hanging=self.hanging)
        return painter

    def _girder(self, form: Canvas) -> None:
        girder, scale, width = self.solution.girder, form.scale, self.span.width
        assert girder is not None
        deck = 1j * self.deck * scale
        form.line("girder", deck, deck + width * scale)
        tops = self.on_shape(np.linspace(0, width, 25)[1:-1]) * scale
        form.strokes("hanger", ([top, top.real + deck] for top in tops.tolist()))
        support(form, "pin", deck, -1j)
        support(form, "roller", deck + width * scale, -1j)
        if girder.hinge is not None:
            hinge(form, deck + girder.hinge * scale)
        # The girder's loads hang under it, clear of the hangers.
        painter = LoadPainter(girder.own, self.words, lambda t: t * scale + deck)
        painter.points(form, hanging=True)
        for reaction, at in zip(vars(girder.reactions).values(), (deck, deck + width * scale), strict=True):
            self.show_reaction(form, reaction, at, -1j)
        painter.bands(form, below=True)

    def show_other_states(self, form: Canvas) -> None:
        for pen, points in self.behind.items():
            form.path(pen, points * form.scale)
        if self.solution.rolled:
            self._trolley(form, self.solution.rolled)

    def _trolley(self, form: Canvas, rolled: Rolled) -> None:
        """The load where it causes the greatest tension, and the lowest point of its path."""
        words, envelope, path = self.words, rolled.envelope, self.behind["load-path"]
        position = envelope.extremes.N_max.position
        assert position is not None
        at = complex(path[np.abs(path.real + self.origin.real - position).argmin()]) * form.scale
        tension = words(envelope.extremes.N_max.total, "force")
        form.disc("symbol", at, 3.5)
        arrows(form, "force", [(at - 4j, at - 40j)])
        form.label("load", f"{words(rolled.down, 'force')} here gives the greatest tension, {tension}", at - 40j, -1j)
        lowest = (complex(envelope.lowest.x, envelope.lowest.y) - self.origin) * form.scale
        form.disc("measure", lowest, 2.5)
        form.label("moment", f"lowest: y = {words(envelope.lowest.y, 'length')}", lowest - 3j, -1j)

    def _dimensions(self, form: Canvas) -> None:
        span, shape = self.span, self.shape
        gaps = np.round((shape.imag - span.slope * shape.real) / span.width, 12)
        deepest = complex(shape[np.abs(gaps).argmax()])
        if span.end.imag:
            text = f"{'sag' if self.hanging else 'rise'} {self.words(self.solution.depth, 'length')}"
            dimension(form, deepest.real * complex(1, span.slope) * form.scale, deepest * form.scale, text, 1)
            self.show_height(form, span.end, 0j, clear=112)
        else:
            self.show_height(form, span.end, complex(deepest.real, math.copysign(self.solution.depth, deepest.imag)))
        self.show_span(form, span.end)

    def draw(self, form: Canvas, force: Canvas) -> None:
        self.set_window(form, self.marks)
        self.supports(form)
        self.show_other_states(form)
        if self.smooth:
            form.path("cable" if self.hanging else "arch", self.shape * form.scale)
        self.painter(form, force).paint(self.marks)
        self.label_loads(force)
        rays = lines_of(self.marks, Role.RAY)
        if len(rays) <= 8 and not self.smooth:
            for ray in rays[1:-1]:
                start, end = ray.start * force.scale, ray.end * force.scale
                text = self.words(abs(end - start) / force.scale, "force")
                force.label_along(
                    "tension" if self.hanging else "compression", text, (start + end) / 2, end, optional=True
                )
        self.show_thrust(force, self.drawn.pole, self.line.points[self.drawn.index(0.0)])
        found, (first, last) = self.solution.reactions, self.solution.found.end_slopes
        self.show_reaction(form, found.A, 0j, complex(-1, -first))
        self.show_reaction(form, found.B, self.span.end * form.scale, complex(1, last))
        loads = self.show_loads(form)
        self._dimensions(form)
        loads.bands(form, corners=() if self.solution.girder else self.strip_corners(form))

    def draw_frame(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark]) -> None:
        self.supports(form)
        if self.smooth and has_role(marks, Role.STRING):
            form.path("cable" if self.hanging else "arch", self.shape * form.scale)
        self.painter(form, force).paint(marks, new)
        self.label_loads(force)
        # The loads stand where the board has them: on the chord, unless they depend on the shape.
        loading = self._board.layout.loading
        loads = LoadPainter(loading, self.words, lambda t: loading.curve.point(t) * form.scale)
        loads.surface(form)
        loads.points(form, hanging=self.hanging != loading.curve.is_straight)
        self.frame_bands(form, loads, marks)

    def diagram(self, name: str) -> Sequence[Diagram]:
        if name == "influence":
            return influence_diagrams(self.solution, self.words) if self.solution.superposed else []
        deflected = self.solution.second_order
        if deflected and name == "M":
            first_order = [replace(each, title=f"{each.title}, first-order") for each in self._first_order(name)]
            return [*first_order, deflected_moments(deflected)]
        return self._first_order(name)

    def _first_order(self, name: str) -> Sequence[Diagram]:
        envelope = traffic_diagram(self.solution, self.abscissa, name) if name in ("M", "V") else None
        return (
            [replace(envelope, title=f"Girder: {envelope.title[0].lower()}{envelope.title[1:]}")]
            if envelope
            else self.static_diagram(name)
        )

    def static_diagram(self, name: str) -> Sequence[Diagram]:
        if name in ("M", "V") and self.solution.girder:
            return [Abscissa(self.solution.girder.readings).diagram(name, "Girder: ")]
        if name != "N":
            return []
        diagram, segments = self.abscissa.diagram(name), self.solution.segments
        if self.subject:
            diagram = replace(diagram, title=f"{diagram.title}, {self.subject}")
        if not self.smooth and len(segments) <= 10:
            diagram.notes = list(
                zip((segments.x_start + segments.x_end) / 2 - self.origin.real, segments.N_start, strict=True)
            )
        return [diagram]
