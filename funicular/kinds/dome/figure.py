"""A dome: its section, one lune's force diagram, the membrane forces and, for masonry, the mechanisms."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from funicular.core.numerics.rounding import tidy
from funicular.graphic.marks import Mark, Role, has_role, lines_of
from funicular.graphic.steps import marks_of
from funicular.kinds.dome.construct import cracked_lune
from funicular.kinds.dome.construct_lunes import LuneBoard
from funicular.kinds.dome.cracked_steps import cracked_steps
from funicular.kinds.dome.lune_limits import CrackedDome, LuneState
from funicular.kinds.dome.section import both_sides, draw_axis, draw_ground, draw_loads, draw_stones
from funicular.kinds.dome.solution import DomeSolution
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.diagrams import Diagram, graph, sample_places
from funicular.sheet.figures.figure import Figure
from funicular.sheet.figures.painter import MarkPainter
from funicular.sheet.symbols import arrows, dimension

# The construction cuts a lune into so many courses.
_COURSES = 10
# A mechanism's greatest movement is drawn as this share of the span.
_MOVEMENT = 0.035
# Where the forces run to infinity at the crown, the diagrams stop at so many times the force at the base.
_CUT_OFF = 4.0


class DomeFigure(Figure):
    default_panels = ("form", "force", "limits", "N", "results", "legend")
    force_frame = (380.0, 340.0)

    def __init__(self, solution: DomeSolution) -> None:
        super().__init__(solution)
        self.solution, self._meridian, cracked = solution, solution.meridian, solution.cracked
        meridian = self._meridian
        self.origin = meridian.curve.origin
        self._outline = meridian.curve.point(meridian.cut(np.linspace(0, meridian.top, 121)))
        half = cracked.lune.faces(cracked.lune.thickness)[0] if cracked else self._outline
        self.body = np.append(half, meridian.mirrored(half))
        self.steps = LuneBoard(meridian, solution.membrane.loads).steps(meridian.courses(_COURSES), self.words)
        self.marks = [mark for mark in marks_of(self.steps) if mark.role is not Role.MERIDIAN_TANGENT]
        self.legend = {
            "pushing": "Rays: the meridian force times the radius",
            "arch": "Shell, which is also the lune's thrust line",
            "centre": "Axis of the dome",
            "stone": "Courses",
            "thrust": "Line of least thrust",
            "compression": "Compression",
            "tension": "Tension",
        }
        self.notes = [
            "The force diagram is that of a thin lune, per radian of the plan. Its level steps are the hoop forces."
        ]
        self._state = None
        if cracked and "thrust_min" not in cracked.unsettled:
            self._state = cracked.least_thrust or cracked.thinnest
        if cracked and self._state:
            limit = "least thrust" if cracked.least_thrust else "least thickness"
            count = len(self._state.weights)
            shown = np.unique(np.ceil(np.linspace(0, count, _COURSES + 1)[1:]).astype(int) - 1).tolist()
            lune, verdict = (
                cracked_lune(cracked, self._state),
                "It keeps within the stones, and touches them at the hinges.",
            )
            if not cracked.least_thrust:
                verdict = f"It leaves the stones; it would fit in {self.words(self._state.thickness, 'length')}."
                self.legend["thrust"] = "Thrust line of the thinnest dome that stands"
            self.steps = [*self.steps, *cracked_steps(lune, shown, meridian.radius, limit, verdict, self.words)]
            self.marks = lune.marks(shown)

    @property
    def force_size(self) -> float:
        return self.solution.weight

    def _draw_shell(self, form: Canvas) -> None:
        meridian = self._meridian
        for side in both_sides(form, meridian, self._outline):
            form.path("arch", side)
        for lower, upper in self.solution.membrane.hoop_tension:
            t = meridian.cut(np.linspace(lower, upper, 61))
            for side in both_sides(form, meridian, meridian.curve.point(t[(t >= lower) & (t <= upper)])):
                form.path("hoops-pulling", side)

    def _draw_rings(self, form: Canvas) -> None:
        solution, meridian = self.solution, self._meridian
        rings = [(0j, solution.ring_force, "base ring")]
        rings += [(complex(kink.x, kink.y) - self.origin, kink.ring_force, "ring") for kink in solution.kinks[:4]]
        if solution.oculus_force:
            rings.append((complex(self._outline[-1]), solution.oculus_force, "ring"))
        for point, force, name in rings:
            if force:
                left, right = (complex(side[0]) for side in both_sides(form, meridian, np.array([point])))
                role = "tension" if force > 0 else "compression"
                form.line("witness", left, right)
                form.disc("symbol", left, 4)
                form.disc("symbol", right, 4)
                spot = right - 14 + 3j if point == 0 else right - 5j
                form.label(role, f"{name} {self.words(force, 'force')}", spot, -1 + 0.6j if point == 0 else -1j)
        for zone in solution.hoop_tension[:2]:
            if zone.upper.y - self.origin.imag < 0.98 * solution.rise:
                left = complex(zone.upper.x, zone.upper.y) - self.origin
                start, end = (complex(side[0]) for side in both_sides(form, meridian, np.array([left])))
                form.line("closing", start, end)
                form.label_along("tension", "hoops pull below", (start + end) / 2, end, -1j)
                self.legend["closing"] = "Where the hoop force changes sign"

    def _draw_section(self, form: Canvas, *, solved: bool = True) -> None:
        meridian, cracked = self._meridian, self.solution.cracked
        draw_axis(form, meridian, self.solution.rise)
        if cracked:
            outer, inner = cracked.lune.faces(cracked.lune.thickness)
            draw_stones(form, cracked.lune, outer, inner, 0, len(cracked.lune.joints) - 1)
            draw_ground(form, meridian, outer[-1], inner[-1])
            rim = outer[0]
        else:
            if solved:
                self._draw_shell(form)
            else:
                form.strokes("ghost", (side.tolist() for side in both_sides(form, meridian, self._outline)))
            draw_ground(form, meridian, 0j, 0j)
            rim = self._outline[-1]
        draw_loads(form, self.solution.problem, meridian, rim, self.words)

    def _draw_hinges(self, form: Canvas, points: Sequence[complex]) -> None:
        for side in both_sides(form, self._meridian, np.array(points, complex)):
            for point in side.tolist():
                form.disc("hinge", point, 2.9)

    def draw(self, form: Canvas, force: Canvas) -> None:
        self.draw_frame(form, force, self.marks, ())
        meridian, cracked, state = self._meridian, self.solution.cracked, self._state
        if cracked is None:
            self._draw_rings(form)
        elif state and cracked.least_thrust:
            self._draw_hinges(form, state.centres[state.hinges].tolist())
            if self.solution.masonry and (thrust := self.solution.masonry.thrust_min):
                foot = complex(meridian.mirrored(state.centres[-1:])[0]) * form.scale
                arrows(form, "force", [(foot + 62, foot + 20)])
                form.label("load", self.words(thrust, "intensity"), foot + 46 + 3j, 1j)
        elif state:
            outside = np.abs(state.centres - state.line.joints.middles) > cracked.lune.thickness / 2
            for side in both_sides(form, meridian, state.centres):
                pieces = zip(pairwise(side.tolist()), outside[:-1] & outside[1:], strict=True)
                form.clipped_path("escape", (piece for piece, escapes in pieces if escapes))
        self.show_span(form, complex(2 * meridian.radius))
        top = complex(self._outline[-1])
        x = (float(self.body.real.min()) * form.scale) - 44
        rise = self.words(top.imag, "length")
        dimension(form, complex(x), complex(x, top.imag * form.scale), rise, -1, (complex(x + 16), top * form.scale))

    def draw_frame(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark]) -> None:
        self._draw_section(form, solved=has_role(marks, Role.LUNE_RAY))
        cracked = self.solution.cracked
        gap = cracked.lune.thickness / 2 * form.scale if cracked else 0
        MarkPainter(form, force, self.words, gap=gap).paint(marks, new)
        for thrust in lines_of(marks, Role.KNOWN_THRUST):
            self.show_thrust(force, thrust.end, 0j, "ring force")
        line = [end for mark in lines_of(marks, Role.KNOWN_THRUST_LINE) for end in (mark.start, mark.end)]
        if line:
            if not self._meridian.oculus and self._state and self._state.hoops[0]:
                # The first string is level, and meets its fellows on the axis.
                line.insert(0, complex(self._meridian.radius, line[0].imag))
            for side in both_sides(form, self._meridian, np.array(line)):
                form.path("thrust", side)

    def diagram(self, name: str) -> Sequence[Diagram]:
        if name != "N":
            return ()
        solution, meridian, membrane = self.solution, self._meridian, self.solution.membrane
        t, above = sample_places(membrane.finite_edges, [peak.t for pair in membrane.peaks for peak in pair], 100)
        point, _, s = meridian.frame(t, above)
        x, note = point.real, ""
        if not meridian.curve.is_graph:
            x, note = s / s[-1] * x[-1], ", along the unrolled meridian"
        limit = _CUT_OFF * membrane.scale if membrane.is_singular else np.inf
        across = np.concatenate([x, [meridian.radius], 2 * meridian.radius - x[::-1]])
        state = " if uncracked" if solution.cracked else ""
        diagrams = []
        for title, values, pair in zip(("Meridian", "Hoop"), membrane.forces(t, above), membrane.peaks, strict=True):
            values = tidy(values, membrane.scale)
            middle = np.nan if meridian.oculus else values[-1]
            ends = {0.0, *(peak.t for peak in pair if abs(peak.value) < limit)}
            notes = [
                (float(x[at]), float(values[at])) for at in (int(np.abs(t - end).argmin()) for end in sorted(ends))
            ]
            row = np.concatenate([values, [middle], values[::-1]])[None]
            diagrams.append(
                Diagram("N", f"{title} force{state}{note}", "intensity", graph(across, row), notes, limit=limit)
            )
        return diagrams

    def _draw_mechanism(self, cracked: CrackedDome, state: LuneState, heading: str, canvas: Canvas) -> str:
        lune, meridian = cracked.lune, self._meridian
        outer, inner = lune.faces(state.thickness)
        shifts, turns = cracked.mechanism(state)
        moves = shifts[:-1] + 1j * turns[:-1] * state.line.joints.middles
        factor = _MOVEMENT * 2 * meridian.radius / max(float(np.abs(moves).max()), abs(shifts[-1]))
        for outline in both_sides(canvas, meridian, np.append(outer, inner[::-1])):
            canvas.path("sketch", outline, closed=True)
        hinges = []
        for first, last in pairwise(sorted({0, *(state.hinges + 1).tolist(), len(lune.joints) - 1})):
            shift, turn = factor * shifts[first], 1 + 1j * factor * turns[first]
            draw_stones(canvas, lune, shift + turn * outer, shift + turn * inner, first, last)
            if last - 1 in state.hinges:
                hinges.append(shift + turn * state.centres[last - 1])
        draw_ground(canvas, meridian, outer[-1] + factor * shifts[-1], inner[-1] + factor * shifts[-1])
        self._draw_hinges(canvas, hinges)
        self.legend["sketch"] = "Before it moves"
        return heading

    def large_views(self, name: str) -> int:
        """The mechanism."""
        return min(len(self.views(name)), 1)

    def views(self, name: str) -> Sequence[Callable[[Canvas], str]]:
        cracked = self.solution.cracked
        if name != "limits" or cracked is None:
            return []
        if (thinnest := cracked.thinnest) and len(thinnest.hinges):
            heading = f"Collapse at the least thickness, {self.words(thinnest.thickness, 'length')}: the lunes part"
            return [partial(self._draw_mechanism, cracked, thinnest, heading)]
        if (least := cracked.least_thrust) and len(least.hinges):
            return [partial(self._draw_mechanism, cracked, least, "As the base spreads, at the least thrust")]
        return []
