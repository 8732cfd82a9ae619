"""The classical figure of a beam: its funicular polygon is the moment diagram, and its load line gives the shear.

With the pole at a distance H′ and a level y, and W the loads and R the reactions to the left of x, a string has the
slope (y + W)/H′ and a closing string (y + R)/H′. The height between them grows by (R − W)/H′ = V/H′, so it is M/H′.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from funicular.core.numerics.peaks import peaks
from funicular.core.numerics.plane import Flags, Floats, Vectors
from funicular.graphic.marks import LineMark, Mark, PointMark, Role, has_role, lines_of, mark_points, numbers_of
from funicular.graphic.reciprocal import letters_for
from funicular.graphic.spaces import Lead
from funicular.graphic.steps import Step, marks_of
from funicular.kinds.structure.figure import StructureFigure, governing
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.diagrams import middles_of_greatest, sample_places
from funicular.sheet.figures.figure import Figure
from funicular.sheet.scales import round_up
from funicular.sheet.text_metrics import shortened
from funicular.statics.elastic.solution import MemberSolution, StructureSolution

# Places closer than this share of the length are one, and so are levels closer than this share of the load line.
_SAME = 1e-8
# The greatest moment is drawn no higher than this share of the beam's length.
_MOMENT_HEIGHT = 0.17
# The funicular polygon is no deeper than this share of the beam's length.
_DEPTH = 0.34
# In a frame the polygon hangs this share of the beam's length under it.
_UNDER = 0.2
# A load line with more points than this has no letters.
_MOST_LETTERS = 20
# So many peaks of the shear are labelled, and so many of the moment.
_MOST_LABELS = 10


def _peak_places(member: MemberSolution) -> list[float]:
    """Of V and M between each two joints, so that what is labelled is no mere sample."""
    rib, joints, slack = member.rib, member.chain.t, member.chain.curve.tolerance

    def actions(t: Floats, after: Flags) -> Floats:
        return rib.state(t, after).actions[1:]

    pieces = [rib.edges[(rib.edges > start - slack) & (rib.edges < end + slack)] for start, end in pairwise(joints)]
    return [peak.t for edges in pieces for pair in peaks(actions, edges) for peak in pair]


def _samples(state: StructureSolution) -> tuple[Floats, Flags, Floats, Floats, Flags]:
    """From left to right: x, whether it is just right of that, V and M; and whether a stretch starts or ends there."""
    parts = []
    for member in state.members.values():
        rib, start = member.rib, state.framework.points[member.chain.joints[0]].real
        t, after = sample_places(rib.edges, _peak_places(member), 48)
        kept = np.where(after, t < (1 - _SAME) * t[-1], t > _SAME * t[-1])
        t, after, way = t[kept], after[kept], 1 if rib.end.real > 0 else -1
        cut, at_edge = member.readings.cut(t, after, moves=False), np.abs(t[:, None] - rib.edges[:300]).min(axis=1)
        columns = [start + way * t, after == (way > 0), cut.V, way * cut.M, at_edge < _SAME * t[-1]]
        parts.append(np.array(columns)[:, ::way])
    x, right, shear, moment, edge = np.hstack(sorted(parts, key=lambda part: part[0, 0]))
    return x, right > 0, shear, moment, edge > 0


class BeamFigure(StructureFigure):
    form_frame, force_frame, small_views = (620.0, 440.0), (300.0, 200.0), False
    away, above = -1, -1j
    projects = True

    def __init__(self, solution: StructureSolution) -> None:
        super().__init__(solution)
        framework = self.framework
        self._x, right, self._shear, self._moment, self._edge = _samples(self.state)
        self._length = float(np.ptp(self._x))
        held = framework.points[[each.joint for each in framework.supports]].real
        order = held.argsort()
        self._held, (_, upward, fixing) = held[order], self.state.reaction_rows[order].T
        self._names = [shortened(framework.names[framework.supports[number].joint]) for number in order.tolist()]
        passed = self._x[:, None] + np.where(right, _SAME, -_SAME)[:, None] * self._length > self._held
        # Levels on the load line: those that divide it into the reactions, and those of the spaces between loads.
        self._divisions = -np.append(0, np.cumsum(upward))
        self._span_of = passed.sum(axis=1)
        self._levels = self._shear + self._divisions[self._span_of]
        every = np.concatenate([self._levels, self._divisions])
        self._top, self._height = float(every.max()), float(np.ptp(every))
        level = self._top - self._height / 2
        closing = level * (self._x - self._x[0]) + (passed * (upward * (self._x[:, None] - self._held) - fixing)).sum(
            axis=1
        )
        both = np.array([closing - self._moment, closing])
        least = max(np.abs(self._moment).max() / _MOMENT_HEIGHT, np.ptp(both) / _DEPTH) / self._length
        self._pole = complex(round_up(max(least, 0.3 * self._height), (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)), level)
        # The polygon, and its closing strings, with their highest point at 0.
        self._polygon, self._closing = self._x + 1j * (both - both.max()) / self._pole.real
        if not (solution.combinations or solution.moving):
            self.default_panels = [name for name in self.default_panels if name != "V"]
        self.legend |= {"hatch": "M = H′ × this height", "axis": "Beam", "witness": "Projected from the load line"}

    def _explain(self) -> None:
        """A beam has no thrust line to be missed."""

    def pens(self, index: int) -> tuple[str, str]:
        return "polygon", "construction"

    @cached_property
    def _stops(self) -> list[float]:
        """The points of the load line."""
        stops = [0.0]
        for level in [*self._levels[self._edge].tolist(), float(self._divisions[-1])]:
            if abs(level - stops[-1]) > _SAME * self._height:
                stops.append(level)
        return stops

    @cached_property
    def letters(self) -> dict[int, str]:
        return (
            {number: letters_for(number) for number in range(len(self._stops))}
            if len(self._stops) <= _MOST_LETTERS
            else {}
        )

    def _polygon_marks(self, drop: complex) -> list[Mark]:
        """Between point loads a string; under a spread load a curve, whose tangents the rays give."""
        stops, polygon = np.array(self._stops), self._polygon + drop
        marks: list[LineMark] = []
        number, edges = 0, np.flatnonzero(self._edge).tolist()
        for first, last in zip(edges, edges[1:], strict=False):
            number += int((np.abs(stops[number:] - self._levels[first]) <= 2 * _SAME * self._height).argmax())
            points = polygon[first : last + 1].tolist()
            if np.ptp(self._levels[first : last + 1]) <= _SAME * self._height and points[-1].real > points[0].real:
                goes_on = marks and marks[-1].role is Role.STRING and marks[-1].number == number
                if goes_on and abs(marks[-1].end - points[0]) < _SAME * self._length:
                    points[0] = marks.pop().start
                if number not in numbers_of(marks, Role.STRING):
                    marks.append(LineMark("form", Role.STRING, points[0], points[-1], number=number))
                    continue
            marks += [LineMark("form", Role.CURVE, *pair) for pair in zip(points, points[1:], strict=False)]
        marks += [
            LineMark("force", Role.RAY, self._pole, 1j * stop, number=number) for number, stop in enumerate(self._stops)
        ]
        corners = np.flatnonzero(
            self._edge[1:]
            & (np.abs(np.diff(self._levels)) > _SAME * self._height)
            & (np.diff(self._x) < _SAME * self._length)
        )
        marks += [
            LineMark("form", Role.ACTION, complex(self._x[at]), polygon[at]) for at in corners[:_MOST_LETTERS].tolist()
        ]
        return [PointMark("force", Role.POLE, self._pole, label="O"), *marks]

    def _closing_marks(self, drop: complex) -> list[Mark]:
        closing, polygon, marks = self._closing + drop, self._polygon + drop, list[Mark]()
        for span in np.unique(self._span_of).tolist():
            first, last = np.flatnonzero(self._span_of == span)[[0, -1]].tolist()
            marks.append(LineMark("form", Role.CLOSING, closing[first], closing[last]))
        framework = self.framework
        hinges = [
            framework.points[joint].real
            for joint in range(len(framework.points))
            if joint not in framework.rigid_joints
        ]
        for x in [*self._held.tolist(), *hinges]:
            at = int(np.abs(self._x - x).argmin())
            marks.append(
                LineMark("form", Role.ACTION, complex(x), min(closing[at], polygon[at], key=lambda point: point.imag))
            )
        return marks

    def _reaction_marks(self) -> list[Mark]:
        points = (1j * self._divisions).tolist()
        marks: list[Mark] = [LineMark("force", Role.CLOSING, self._pole, point) for point in points[1:-1]]
        return marks + [
            LineMark("force", Role.REACTION, low, high, name)
            for name, high, low in zip(self._names, points, points[1:], strict=False)
        ]

    def _closing_caption(self) -> str:
        caption = "Draw a closing string for each span, to meet the next under the support. The height between polygon "
        caption += "and closing strings is M/H′, so it must vanish under every hinge and at a pinned or free end"
        degree = self.state.system.equilibrium.degree
        if degree and (self.state.reaction_rows[:, 2].any() or len(self._held) > 2):
            return f"{caption}. That leaves some heights over the supports open: they are redundants, and are computed."
        return f"{caption}. That fixes them all."

    def _given_moments(self) -> str:
        """Those over the supports, if balance alone cannot find them."""
        if not self.state.system.equilibrium.degree:
            return ""
        said = []
        for name, x in zip(self._names, self._held.tolist(), strict=True):
            moment = float(self._moment[np.abs(self._x - x).argmin()])
            if abs(moment) > _SAME * np.abs(self._moment).max():
                said.append(f"{self.words(moment, 'moment')} at {name}")
        return f"The computed moments over the supports are {', '.join(said)}." if said else ""

    def _steps(self, drop: complex) -> list[Step]:
        stops = [1j * stop for stop in self._stops]
        line: list[Mark] = [LineMark("force", Role.LOAD, *pair) for pair in zip(stops, stops[1:], strict=False)]
        line += [PointMark("force", Role.LOAD_POINT, stop, number=number) for number, stop in enumerate(stops)]
        polygon, given = self._polygon_marks(drop), self._given_moments()
        caption = (
            f"Choose a pole O; here it is H′ = {self.words(self._pole.real, 'force')} from the load line. Draw a "
            "string parallel to each ray, from one load's line to the next: two strings meet on the load they balance."
        )
        if any(loading.spreads for loading in self.state.system.actions.loadings):
            caption += " Under a spread load the polygon is a curve, to which the strings are tangent."
        return [
            Step(
                "beam",
                "Lay off the loads to scale, head to tail, from left to right. The reactions must lead back up this "
                "load line, as forces in balance close a polygon.",
                line,
                "closing-string",
            ),
            Step("beam", caption, polygon, pole_distance="H′"),
            Step(
                "beam",
                f"{self._closing_caption()} {given}".strip(),
                self._closing_marks(drop),
                given=given,
                pole_distance="H′",
            ),
            Step(
                "beam",
                "Two closing strings meet on a reaction, as two strings do on a load. So rays from O parallel to them "
                "divide the load line into the reactions. For M, multiply a hatched height by H′.",
                self._reaction_marks(),
                pole_distance="H′",
            ),
        ]

    @cached_property
    def steps(self) -> list[Step]:  # type: ignore[override]
        return self._steps(-1j * _UNDER * self._length)

    def force_points(self) -> Vectors:
        return np.array(mark_points(marks_of(self.steps), "force"))

    def _paint(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark] = ()) -> None:
        painter = self.painter(form, force)
        # The reactions stand beyond the pole, which leaves the other side free for projecting.
        painter.beside = (self._pole.real * force.scale + 42) if has_role(marks, Role.REACTION) else 0
        holding_down = [mark for mark in lines_of(marks, Role.REACTION) if mark.end.imag < mark.start.imag]
        painter.paint([mark for mark in marks if mark not in holding_down], new)
        # A reaction that holds the beam down would lie on the others, and so has a lane of its own.
        replace(painter, beside=painter.beside + 110).paint(holding_down)
        if painter.beside:
            ticks = 1j * self._divisions * force.scale + painter.beside
            force.strokes("witness", ([tick - 9, tick + 5] for tick in ticks.tolist()))

    def _show_beam(self, form: Canvas) -> None:
        structure = self.structure
        structure.members(form)
        structure.supports(form)
        structure.joints(form)
        structure.joint_loads(form, {}, grips=True)
        structure.member_loads(form, lines=False)
        structure.names(form, dict.fromkeys(np.flatnonzero(self.state.system.actions.forces).tolist(), 1j))
        if self.subject:
            form.grips.clear()

    def leads(self) -> tuple[dict[int, Lead], dict[int, Lead]]:
        return {}, {}

    def _peaks(self, values: Floats) -> list[int]:
        """In each span, the samples with its greatest and its least value; of them all, the largest few."""
        found: list[int] = []
        for span in np.unique(self._span_of).tolist():
            own = np.flatnonzero(self._span_of == span)
            for sign in (1, -1):
                at = int(own[middles_of_greatest(self._x[own], sign * values[own], _SAME * np.abs(values).max())[0]])
                twice = any(
                    abs(values[at] - values[other]) + abs(self._x[at] - self._x[other]) < 1e-6 * abs(values[at])
                    for other in found
                )
                if sign * values[at] > 0 and not twice:
                    found.append(at)
        return sorted(found, key=lambda at: -float(f"{abs(values[at]):.6g}"))[:_MOST_LABELS]

    def _show_shear(self, form: Canvas, force: Canvas, datum: float) -> None:
        x = self._x * form.scale
        line, base = (
            x + 1j * (datum + levels * force.scale) for levels in (self._levels, self._divisions[self._span_of])
        )
        for span in np.unique(self._span_of).tolist():
            own = self._span_of == span
            outline = np.concatenate([base[own][:1], line[own], base[own][-1:]])
            form.path("shear-area", outline, closed=True)
            form.path("shear", outline)
            form.line("baseline", *base[own][[0, -1]])
        self.projected = [
            complex(x[-1], datum + level * force.scale)
            for level in {*self._stops[:_MOST_LETTERS], *self._divisions.tolist()}
        ]
        for number, at in enumerate(sorted(self.projected, key=lambda point: point.imag)):
            reached = x[np.minimum(np.abs(line.imag - at.imag), np.abs(base.imag - at.imag)) < 0.01]
            self.projected[number] = complex(reached.max(initial=x[0]) if len(reached) else x[0], at.imag)
        for at in self._peaks(self._shear):
            inwards = 1 if x[at] < x[self._span_of == self._span_of[at]].mean() else -1
            way = 1j * np.sign(self._shear[at]) + 0.6 * inwards
            form.label("text", f"V = {self.words.number(self._shear[at])}", line[at], way, optional=True)

    def _show_moments(self, form: Canvas, drop: complex) -> None:
        polygon, closing = ((points + drop) * form.scale for points in (self._polygon, self._closing))
        x = np.arange(polygon[0].real + 2.5, polygon[-1].real, 5)
        ends = np.column_stack([x + 1j * np.interp(x, polygon.real, line.imag) for line in (polygon, closing)])
        form.strokes("hatch", ends[np.abs(ends[:, 1] - ends[:, 0]).round(6) > 1.5].tolist())
        for at in self._peaks(self._moment):
            form.line("measure", polygon[at], closing[at])
            lower = min(polygon[at], closing[at], key=lambda point: point.imag)
            form.label("moment", f"M = {self.words(self._moment[at], 'moment')}", lower, -1j)

    def draw(self, form: Canvas, force: Canvas) -> None:
        self._show_beam(form)
        self.show_reactions(form)
        self.structure.dimensions(form, height=False)
        self.force_datum = form.box.bottom - 52 - self._top * force.scale
        self._show_shear(form, force, self.force_datum)
        drop = 1j * (form.box.bottom - 44) / form.scale
        self._paint(form, force, marks_of(self._steps(drop)))
        self._show_moments(form, drop)
        self.show_thrust(force, self._pole, 1j * (self._top - self._height), "H′")

    def draw_frame(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark]) -> None:
        self._show_beam(form)
        self._paint(form, force, marks, new)
        if has_role(marks, Role.REACTION):
            self._show_moments(form, -1j * _UNDER * self._length)


def structure_figure(solution: StructureSolution) -> Figure:
    """The classical figure for a beam that only bends; for all else, the reciprocal."""
    _, state = governing(solution)
    if solution.is_beam and any(each.fy for each in state.reactions.values()):
        extremes = [member.readings.extremes for member in state.members.values()]
        if not any(each.fx for each in state.reactions.values()) and not any(
            each.N_max.value or each.N_min.value for each in extremes
        ):
            return BeamFigure(solution)
    return StructureFigure(solution)
