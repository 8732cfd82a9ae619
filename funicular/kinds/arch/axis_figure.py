"""An arch: its axis, thrust line, hatched eccentricity and diagrams."""

from collections.abc import Collection, Sequence
from functools import cached_property, partial

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.model.shapes import Polyline
from funicular.core.numerics.plane import Vectors, dot
from funicular.graphic.construction import Construction
from funicular.graphic.marks import Mark, Role, has_role, lines_of, mark_points
from funicular.graphic.steps import Step, marks_of
from funicular.kinds.arch.construct import arch_board
from funicular.kinds.arch.hatching import hatch
from funicular.kinds.arch.solution import ArchSolution
from funicular.kinds.shared.span_figure import SpanFigure
from funicular.kinds.shared.traffic_diagrams import influence_diagrams, traffic_diagram
from funicular.sheet.canvas import Canvas, box_around, clipped
from funicular.sheet.figures.diagrams import TITLES, Abscissa, Diagram, member_diagram, member_traffic_diagram
from funicular.sheet.figures.figure import Figure, Study
from funicular.sheet.figures.load_symbols import LoadPainter
from funicular.sheet.scene import Box
from funicular.sheet.symbols import hinge, offset_band, support, unit

# A pole within this fraction of the load line from its middle is on neither side, whatever rounding says.
_ON_LOAD_LINE = 1e-9
# A normal force under this fraction of the resultant is rounding, and no tension.
_NO_PULL = 1e-9
# A height under this fraction of the size gets no dimension.
_LEVEL = 1e-6
# Beyond so many times the size, a thrust line is on its way to infinity, and its distance depends on the strips.
_FAR_OFF = 3.0
# In page units. A line that overruns the window by less than this is not missed.
_JUST_OFF = 30.0
# A polyline with more points than this stands for a curve, and is no frame.
_FEW_POINTS = 12
# The marks that the finished sheet keeps.
_ON_SHEET = (Role.LOAD_POINT, Role.LOAD, Role.POLE, Role.STRING, Role.RAY, Role.ACTION, Role.REACTION, Role.TIE)
# For each mark of a trial polygon, its role if that polygon is shown as the answer.
_AS_ANSWER = {
    Role.TRIAL_STRING: Role.STRING,
    Role.TRIAL_RAY: Role.RAY,
    Role.TRIAL_CLOSING: Role.CLOSING,
    Role.TRIAL_POLE: Role.POLE,
    Role.TRIAL_ACTION: Role.ACTION,
}


class ArchFigure(SpanFigure):
    solution: ArchSolution
    # In the frames a load stays on the arch, since the thrust line is not yet known.
    loads_clear_thrust_line = True

    def __init__(self, solution: ArchSolution, sections: Sequence[float] = ()) -> None:
        super().__init__(solution)
        self.solution = solution
        self.curve = solution.rib.curve
        self.origin, self.body = self.curve.origin, self.curve.point(self.curve.outline())
        self._axis = self.body
        self._board = arch_board(solution)
        self.drawn = drawn = self._board.construct(sections)
        self.line, self.steps = drawn.line, drawn.steps(self.words)
        self.away = -1 if drawn.pole.real > np.mean(self.line.points).real + _ON_LOAD_LINE * self.line.size else 1
        self.smooth = any(group.source is None and group.t >= 0 for group in self.line.groups)
        if solution.problem.tie and self._board.layout.loading.vertical and "roller" in solution.problem.supports:
            self.beside = 68 * self.away
        self.marks, self.small_views = self._sheet_marks(), self.is_frame
        if drawn.trial and not drawn.has_thrust_line:
            self.notes.append(
                "There is no thrust line. M is H′ times the height between the polygon and its closing string."
            )
        elif not drawn.has_thrust_line and self.line.size:
            self.notes.append("There is no thrust line: with no thrust, each resultant is parallel to the loads.")
        self.default_panels = (
            "form",
            "force",
            "three_force",
            "M",
            "N",
            "V",
            "e",
            "deflection",
            "stability",
            "influence",
            "results",
            "legend",
        )

    def _sheet_marks(self) -> list[Mark]:
        marks = marks_of(step for step in self.steps if step.topic != "three_force")
        kept = [mark for mark in marks if mark.role in _ON_SHEET]
        if self.drawn.has_thrust_line:
            return kept
        # A beam has no thrust line. Its sheet shows the trial polygon, whose closing string gives the reactions.
        self.away, self.above, self.beside = -1, -1j, 11
        trial = [mark._replace(role=_AS_ANSWER[mark.role]) for mark in marks if mark.role in _AS_ANSWER]
        return trial + [mark for mark in kept if not (trial and mark.role is Role.POLE)]

    @cached_property
    def letters(self) -> dict[int, str]:
        return self.line.letters

    @property
    def curves(self) -> Sequence[Curve]:
        return [self.curve]

    @cached_property
    def _thrust_line(self) -> list[tuple[complex, complex, bool]]:
        """The line itself, in pieces, and whether each pulls. Under spread loads its strips are too fine to see."""
        drawn = self._board.construct(strips=72) if self.smooth else self.drawn
        pulls = self._pulling(drawn) if self.smooth else self._pulls
        rays = drawn.thrust_line.rays
        strings = lines_of(drawn.polygon_marks, Role.STRING) if drawn.has_thrust_line else []
        pieces = [(mark.start, mark.end, mark.number) for mark in strings]
        # Behind a sideways load the polygon may run back on itself. That run is a string, but no part of the curve.
        return [
            (start, end, pulls[number])
            for start, end, number in pieces
            if number is not None
            if not self.smooth or (dot(end - start, rays[number]) < 0) == pulls[number]
        ]

    def _pulling(self, drawn: Construction) -> dict[int | None, bool]:
        """Whether the rib is in tension at the middle of the stretch that each string belongs to."""
        ends = np.clip([0, *(group.t for group in drawn.line.groups), self.curve.length], 0, None)
        _, tangents, _ = self.curve.frame((ends[:-1] + ends[1:]) / 2)
        rays = np.array(drawn.thrust_line.rays)[drawn.line.stops]
        return dict(zip(drawn.line.stops, (dot(tangents, rays) < -_NO_PULL * np.abs(rays)).tolist(), strict=True))

    @cached_property
    def _pulls(self) -> dict[int | None, bool]:
        return self._pulling(self.drawn)

    def pens(self, index: int) -> tuple[str, str]:
        if not self.drawn.has_thrust_line:
            return "polygon", "construction"
        thin = "pulling" if self._pulls.get(index) else "pushing"
        if self.smooth:
            return thin, thin
        return "thrust-pulling" if self._pulls.get(index) else "thrust", thin

    def structure(
        self, form: Canvas, role: str = "axis", *, names: bool = True, moved: Sequence[complex] = (0, 0)
    ) -> None:
        """The axis with its supports, which may have `moved`, and its hinges and tie."""
        problem, scale, curve = self.solution.problem, form.scale, self.curve
        form.path(role, self.body * scale)
        if problem.tie:
            form.line("tie" if role == "axis" else role, 0, curve.end * scale)
        for name, kind, at, outward in zip(
            "AB", problem.supports, (moved[0], curve.end * scale + moved[1]), self._outward, strict=True
        ):
            support(form, kind, at, outward if kind == "fixed" else -1j)
            if names:
                way = complex(-curve.towards_b if name == "A" else curve.towards_b, 0.5)
                form.label("name", name, at + 5 * unit(way), way)
        for target in self.drawn.targets:
            if target.name not in "AB":
                hinge(form, target.point * scale)
                if names:
                    form.label("name", target.name, target.point * scale - 3j, -1j)

    @cached_property
    def _outward(self) -> list[complex]:
        _, tangents, _ = self.curve.frame(np.array([0, self.curve.length]), np.array([True, False]))
        return [-complex(tangents[0]), complex(tangents[1])]

    def show_rib(self, form: Canvas) -> str:
        """Draw the rib if it has a depth, and say how its axis should then be drawn."""
        section = self.solution.problem.section
        if not (section and section.depth):
            return "axis"
        for role, share in (("rib", 2), ("middle-third", 6)):
            form.strokes(role, offset_band(self.body * form.scale, section.depth / share * form.scale), closed=True)
        return "centre"

    def _clear_of_line(self, form: Canvas, places: Vectors, forces: Vectors) -> Vectors:
        """Where arrows should end so as not to cross the thrust line."""
        ways = np.exp(1j * np.angle(forces))
        corners = [end for piece in self.thrust_pieces(form.scale) for end in piece if form.window.holds(end)]
        if not self.loads_clear_thrust_line:
            corners = []
        apart = (places - np.array(corners, complex)[:, None]) / ways
        behind = np.where((np.abs(apart.imag) < 0.5) & (apart.real < 260), apart.real, 0)
        back = behind.max(axis=0, initial=self.clearance * form.scale) * ways
        cleared: Vectors = np.where(forces != 0, places - back, places)
        return cleared

    @property
    def clearance(self) -> float:
        section = self.solution.problem.section
        return ((section and section.depth) or 0) / 2

    def _show_loads(self, form: Canvas) -> LoadPainter:
        """All but the bands, which the caller adds once it knows how high they must stand."""
        loads = LoadPainter(self._board.layout.loading, self.words, lambda t: self.curve.point(t) * form.scale)
        loads.surface(form)
        loads.points(form, clear=partial(self._clear_of_line, form))
        return loads

    def _hatch(self, form: Canvas) -> None:
        upright = self._board.layout.loading.vertical and self.curve.is_graph
        if upright:
            self.legend["hatch"] = "M = H × this height"
        hatch(form, self.solution.rib, np.array([piece[:2] for piece in self._thrust_line]), upright=upright)

    def thrust_pieces(self, scale: float) -> list[tuple[complex, complex]]:
        return [(start * scale, end * scale) for start, end, _ in self._thrust_line]

    def show_thrust_line(self, form: Canvas) -> None:
        for role, pulling in (("thrust", False), ("thrust-pulling", True)):
            pieces = [
                (start * form.scale, end * form.scale) for start, end, pulls in self._thrust_line if pulls == pulling
            ]
            form.clipped_path(role, pieces if self.smooth else [])

    def show_failure(self, form: Canvas) -> None:
        """Mark where the structure fails. An elastic arch has no such place."""

    def draw(self, form: Canvas, force: Canvas) -> None:
        self.set_window(form, self.marks, None if self.drawn.has_thrust_line else Box(50, 400, 50, 130))
        self.structure(form, self.show_rib(form))
        if self._thrust_line:
            self._hatch(form)
            self.show_thrust_line(form)
        self.show_failure(form)
        self.painter(form, force).paint(self.marks)
        self.label_loads(force)
        if self.drawn.has_thrust_line and not self.solution.problem.tie:
            self.show_thrust(force, self.drawn.pole, self.line.points[self.drawn.index(0.0)])
        elif self.drawn.trial and not self.drawn.has_thrust_line:
            self.show_thrust(force, self.drawn.trial.polygon.pole, 0j, "H′")
        self.annotate(form)
        self.say_where_line_went(form)

    def say_where_line_went(self, form: Canvas, line: str = "Thrust line") -> None:
        """A note where the thrust line leaves the sheet; or under the axis, if it never comes on to it."""
        if not self.drawn.has_thrust_line:
            return
        pieces = self.thrust_pieces(form.scale)
        exits = [
            seen[1]
            for piece in pieces
            for start, end in (piece, piece[::-1])
            if not form.window.holds(end) and (seen := clipped(start, end, form.window))
        ]
        beyond = [end for piece in pieces for end in piece if not form.window.grown(_JUST_OFF).holds(end)]
        if not beyond:
            return
        distances = np.abs(np.array(beyond)[:, None] / form.scale - self._axis).min(axis=1)
        furthest = int((distances / distances.max()).round(9).argmax())
        far, body = beyond[furthest], box_around(self._axis * form.scale)
        outside = {
            "above": far.imag - body.top,
            "below": body.bottom - far.imag,
            "to the left": body.left - far.real,
            "to the right": far.real - body.right,
        }
        side = max(outside, key=lambda name: outside[name])
        if distances[furthest] > _FAR_OFF * self.curve.size:
            text = f"{line} runs off the sheet, far {side}"
        else:
            text = f"{line} runs off the sheet {side}, to {self.words(distances[furthest], 'length')} away"
        if exits:
            edge = min(exits, key=lambda edge: round(abs(edge - far)))
            form.label("compression", text, edge, 1j if edge.imag > (body.bottom + body.top) / 2 else -1j)
        else:
            form.label("compression", text, complex((body.left + body.right) / 2, body.bottom), -1j)

    def annotate(self, form: Canvas, *, alone: bool = True) -> None:
        """Loads and dimensions; and, if this loading is the only one shown, its reactions and strips."""
        curve, found = self.curve, self.solution.reactions
        loads = self._show_loads(form)
        ends = zip((found.A, found.B), (0j, curve.end * form.scale), self._outward, strict=True)
        if alone:
            for reaction, at, outward in ends:
                self.show_reaction(form, reaction, at, outward if reaction.fx else -1j)
        top = complex(self._axis[np.round(self._axis.imag / curve.size, 12).argmax()])
        if top.imag - curve.end.imag > _LEVEL * curve.size:
            self.show_height(form, curve.end, top, clear=125 if found.B.m and not self.solution.problem.masonry else 40)
        if abs(curve.end.imag) > _LEVEL * curve.size:
            self.show_height(form, 0j, top if top.imag > 0 else curve.end, -1)
        self.show_span(form, curve.end)
        loads.bands(form, corners=self.strip_corners(form) if alone else ())

    def frame_steps(self) -> Figure:
        peaks = self.solution.readings.peak_places
        moment, t = max(
            peaks["M_max"],
            peaks["M_min"],
            key=lambda peak: round(abs(peak[0]) / (self.solution.rib.force_scale * self.curve.size or 1), 9),
        )
        framed = type(self)(self.solution, [t] if moment else [])
        framed.loads_clear_thrust_line = False
        if moment:
            framed.steps += framed.drawn.moment_steps(t, self.words)
        return framed

    def draw_frame(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark]) -> None:
        self.structure(form, "ghost")
        painter = self.painter(form, force)
        painter.pens = lambda index: ("thrust-pulling" if self._pulls.get(index) else "thrust", self.pens(index)[1])
        painter.paint(marks, new)
        self.label_loads(force)
        self.frame_bands(form, self._show_loads(form), marks)

    @cached_property
    def study_steps(self) -> list[Step]:
        return [step for step in self.steps if step.topic == "three_force"]

    def studies(self, name: str) -> Sequence[Study]:
        marks = [mark for mark in marks_of(self.study_steps) if mark.role not in _AS_ANSWER]
        if name != "three_force" or not marks:
            return []
        points = np.array(mark_points(marks, "force"))
        return [
            Study("three-force", "Three-force method", "Triangle of forces", points, partial(self._three_force, marks))
        ]

    def _three_force(self, marks: list[Mark], form: Canvas, force: Canvas) -> None:
        # With one half loaded its triangle is the whole answer; with both, the halves and their sum are shown.
        if has_role(marks, Role.LOCUS):
            marks = [mark._replace(role=Role.LOCUS, label="") if mark.role is Role.REACTION else mark for mark in marks]
        else:
            marks = [mark for mark in marks if mark.role is not Role.REACTION]
        self.set_window(form, marks, Box(40, 50, 40, 110))
        self.structure(form, "ghost")
        painter = self.painter(form, force)
        painter.away = 1 if self.drawn.pole.real <= 0 else -1
        painter.paint(list(dict.fromkeys(marks)))

    @cached_property
    def abscissa(self) -> Abscissa:
        return Abscissa(self.solution.readings, unrolled=not self.curve.is_graph)

    @property
    def is_frame(self) -> bool:
        """Whether it is a polyline with posts or a few corners, and not one that only stands for a curve."""
        shape = self.solution.problem.shape
        if not isinstance(shape, Polyline) or self.curve.is_straight or self.solution.problem.masonry:
            return False
        return not self.curve.is_graph or len(shape.points) <= _FEW_POINTS

    def skeleton(self, canvas: Canvas) -> None:
        self.structure(canvas, "baseline", names=False)

    def is_on_members(self, name: str) -> bool:
        return self.is_frame and name in ("M", "N", "V")

    def _on_members(self, name: str) -> Diagram:
        solution = self.solution
        if solution.traffic and solution.moving:
            return member_traffic_diagram(
                name, [(solution.traffic, solution.readings, solution.moving.extremes)], self.origin
            )
        states = list(solution.combinations.values()) or [solution]
        return member_diagram(name, [[each.readings for each in states]], self.origin)

    def diagram(self, name: str) -> Sequence[Diagram]:
        if name == "influence":
            return influence_diagrams(self.solution, self.words) if self.solution.problem.moving else []
        if self.is_on_members(name):
            return [self._on_members(name)]
        if self.solution.moving:
            return [envelope] if (envelope := traffic_diagram(self.solution, self.abscissa, name)) else []
        return self.static_diagram(name)

    def static_diagram(self, name: str) -> Sequence[Diagram]:
        if name == "e" and not self.drawn.has_thrust_line:
            return []
        return [self.abscissa.diagram(name)] if name in TITLES else []
