"""Joints, bars and members: the form diagram, its reciprocal, and the table of forces."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.naming import listed
from funicular.core.numerics.plane import Flags, Vectors, extent
from funicular.graphic.marks import Mark, Role, numbers_of, points_of
from funicular.graphic.plane_graph import TooTangledError
from funicular.graphic.reciprocal import Reciprocal
from funicular.graphic.spaces import Lead
from funicular.graphic.steps import Step
from funicular.kinds.shared.traffic_diagrams import station_influence, whole_influence
from funicular.kinds.structure.body import StructureBody
from funicular.kinds.structure.construct import construct
from funicular.kinds.structure.steps import JointSteps
from funicular.report.report import TextTable
from funicular.report.wording import Wording, figure
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.bar_lines import merged
from funicular.sheet.figures.diagrams import Diagram, member_diagram, member_traffic_diagram
from funicular.sheet.figures.figure import Figure
from funicular.sheet.figures.reciprocal_diagram import ReciprocalDiagram
from funicular.sheet.figures.stability_views import stability_views
from funicular.sheet.figures.structure_net import Net
from funicular.sheet.figures.vehicle_symbol import Effect, Vehicle, vehicle_at_worst
from funicular.sheet.scales import round_down
from funicular.sheet.symbols import hinge
from funicular.sheet.text_metrics import shortened, wrapped
from funicular.sheet.theme import FONTS
from funicular.statics.elastic.solution import StructureSolution

# The table lists all bars if there are no more than this.
_MOST_BARS = 72
# Of too many bars the table lists so many, those with the greatest forces.
_GREATEST = 24
# With more supports than this, the form diagram shows no reactions.
_MOST_REACTIONS = 12
# So many reactions get an influence line, if no bar or station has one.
_MOST_LINES = 3
# In page units, the height of the names of joints.
_ROW_OF_NAMES = 15.0
# In page units: the width of the words that stand in place of a force diagram.
_REASON_WIDTH = 300.0
# In page units: the step from line to line of the words that stand in place of a force diagram.
_REASON_LINE = 15.0
_TOO_TANGLED = (
    "There is no force diagram: the bars cross one another, or the lines of the inner loads, so often that nobody "
    "could read it."
)
_ONE_POINT = "Nothing pushes or pulls, so the force diagram is a single point."


def force_table(
    solution: StructureSolution, figure: Reciprocal | None, words: Wording, loading: str
) -> TextTable | None:
    """With moving loads or combinations, the greatest and the least force in each."""
    names, title = solution.framework.bars.names, "Forces in the bars"
    if not names:
        return None
    head, values = ["N"], solution.forces[:, None]
    if solution.moving:
        head, title = ["N max", "N min"], f"{title}, with traffic"
        values = np.array([(each.N_max.total, each.N_min.total) for each in solution.moving.bars.values()])
    elif solution.envelope:
        head, title = ["N max", "N min"], f"{title}: envelope"
        values = np.array([(each.N_max.value, each.N_min.value) for each in solution.envelope.bars.values()])
    bars, title = np.arange(len(names)), f"{title}{loading} ({words.units['force']}, tension positive)"
    if len(names) > _MOST_BARS:
        sizes = np.abs(values).max(axis=1)
        bars = np.sort(np.argsort(-(sizes / (sizes.max() or 1)).round(9), kind="stable")[:_GREATEST])
        title += f": the greatest {_GREATEST} of {len(names):,}"
    rows = []
    for bar in bars.tolist():
        spaces = "–".join(map(figure.name_of, figure.sides_of(bar))) if figure else ""
        cells = [f"+{words.number(value)}" if value > 0 else words.number(value) for value in values[bar].tolist()]
        if len(cells) == 1 and solution.state.slack[bar]:
            cells = ["slack"]
        rows.append([shortened(names[bar]), spaces, *cells])
    return TextTable(title, ["bar", "ray" if figure else "", *head], rows, 2)


def governing(solution: StructureSolution) -> tuple[str, StructureSolution]:
    """The state that the form and force diagrams show: of several combinations, the one that works it hardest."""

    def effort(state: StructureSolution) -> float:
        rows = state.reaction_rows
        return float(f"{state.load_path.total / state.framework.size + np.hypot(rows[:, 0], rows[:, 1]).sum():.9g}")

    return max(solution.combinations.items(), key=lambda pair: effort(pair[1]), default=("", solution))


def _vehicle(solution: StructureSolution) -> Vehicle | None:
    """Where it bends a member most; or, if it bends none, where it works a bar hardest."""
    traffic, moving = solution.problem.moving, solution.moving
    if traffic is None or moving is None:
        return None
    bending = [
        Effect(f"M in {shortened(name)}", "moment", worst)
        for name, member in moving.members.items()
        for worst in (member.extremes.M_max, member.extremes.M_min)
    ]
    axial = [
        Effect(f"N in {shortened(name)}", "force", worst)
        for name, bar in moving.bars.items()
        for worst in (bar.N_max, bar.N_min)
    ]
    axles = list(traffic.axles)
    return vehicle_at_worst(axles, solution.response, bending) or vehicle_at_worst(axles, solution.response, axial)


class StructureFigure(Figure):
    form_frame = (720.0, 460.0)
    force_frame = (430.0, 400.0)
    small_views = True
    default_panels: Sequence[str] = (
        "form",
        "force",
        "table",
        "M",
        "N",
        "V",
        "deflection",
        "stability",
        "influence",
        "results",
        "legend",
    )

    def __init__(self, solution: StructureSolution) -> None:
        super().__init__(solution)
        self.solution, self.framework, self.marks = solution, solution.framework, []
        name, self.state = self.shown_state()
        self.subject = f"under {shortened(name)}" if name else ""
        self.net = Net(self.state)
        self.structure = StructureBody(self.state, self.net, self.words)
        self.origin, self.body = self.framework.origin, self.structure.points
        self.legend = {"axis": "Members", "pushing": "Resultants in members, pushing", "pulling": "The same, pulling"}
        self._explain()

    def shown_state(self) -> tuple[str, StructureSolution]:
        """With the name of its loading, if there are several."""
        return governing(self.solution)

    def _explain(self) -> None:
        if self.reciprocal and not self.reciprocal.figure.points.any():
            self.notes.append(_ONE_POINT)
        pairs = zip(self.state.members.items(), self.structure.lines, strict=True)
        beams = [
            name
            for (name, member), line in pairs
            if line is None and member.readings.extremes.M_max.value != member.readings.extremes.M_min.value
        ]
        if beams:
            self.notes.append(
                f"No thrust line is drawn for {listed(beams)}: M is so large beside N that it lies far off."
            )

    @cached_property
    def reciprocal(self) -> ReciprocalDiagram | None:
        try:
            return ReciprocalDiagram(self.net, [shortened(name) for name in self.state.reactions], self.words)
        except TooTangledError:
            return None

    @cached_property
    def steps(self) -> list[Step]:  # type: ignore[override]
        drawn = construct(self.state)
        if self.reciprocal is None:
            return [*(drawn.outer.steps if drawn.outer else ()), Step("joint", _TOO_TANGLED, [])]
        return JointSteps(drawn, self.net, self.reciprocal, self.words).steps()

    @cached_property
    def letters(self) -> dict[int, str]:
        """The spaces have their own names, which the trial polygon's points must not be taken for."""
        return {}

    @property
    def force_size(self) -> float:
        return max((abs(force.force) for force in self.net.forces), default=1.0) * 2

    @property
    def curves(self) -> Sequence[Curve]:
        return [member.curve for member in self.framework.members]

    def force_points(self) -> Vectors:
        return self.reciprocal.figure.points if self.reciprocal else np.zeros(1, complex)

    def leads(self) -> tuple[dict[int, Lead], dict[int, Lead]]:
        """Of the reactions by support, and of the loads by node."""
        if self.reciprocal is None:
            return {}, {}
        leads, count = self.reciprocal.figure.spaces.leads, len(self.net.supports)
        of_loads = {force.node: lead for force, lead in zip(self.net.forces[count:], leads[count:], strict=True)}
        return dict(zip(self.net.supports, leads, strict=False)), of_loads

    def show_reactions(self, form: Canvas) -> None:
        framework, (leads, _) = self.framework, self.leads()
        if len(framework.supports) > _MOST_REACTIONS:
            return
        for number, reaction in enumerate(self.state.reactions.values()):
            at, outward = complex(framework.points[framework.supports[number].joint]), self.net.footings[number]
            if number in leads and not reaction.m:
                outward = leads[number].direction
            self.show_reaction(form, reaction, at * form.scale, outward)

    def show_structure(self, form: Canvas, edges: Flags | None = None) -> None:
        """With its loads. Only the forces in some `edges` may be known so far."""
        structure, bars, (_, leads) = self.structure, len(self.framework.lengths), self.leads()
        structure.bars(form, None if edges is None else edges[:bars])
        structure.members(form)
        known = self.net.members if edges is None else self.net.members[edges]
        structure.thrust_lines(form, np.unique(known[known >= 0]).tolist())
        structure.supports(form)
        structure.joints(form)
        structure.joint_loads(form, leads, grips=not self.subject)
        structure.member_loads(form)
        structure.names(
            form,
            {
                node: lead.direction
                for node, lead in leads.items()
                if self.state.system.actions.forces[node : node + 1].any()
            },
        )
        if self.subject:
            # A combination's loads are not the problem's own, so they cannot be dragged.
            form.grips.clear()

    def show_reciprocal(
        self, form: Canvas, force: Canvas, edges: Flags | None = None, outer: Flags | None = None
    ) -> None:
        if self.reciprocal is None:
            for number, line in enumerate(wrapped(_TOO_TANGLED, _REASON_WIDTH, FONTS["note"].size)):
                force.text("note", -1j * _REASON_LINE * number, line)
            return
        named = self.reciprocal.named(form)
        gap = max(self.structure.depths, default=0) / 2 * form.scale
        if any(len(member.joints) > 2 for member in self.framework.members):
            # Along a member the spaces do not fall between its joints, so their letters take a row of their own.
            gap += _ROW_OF_NAMES
        self.reciprocal.name_spaces(form, named, gap)
        self.reciprocal.draw(force, named, edges, outer)

    @property
    def vehicle(self) -> Vehicle | None:
        return _vehicle(self.solution)

    def draw(self, form: Canvas, force: Canvas) -> None:
        self.show_structure(form)
        self.show_reactions(form)
        self.show_reciprocal(form, force)
        self.structure.dimensions(form)

    def draw_frame(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark]) -> None:
        edges, outer = np.zeros(len(self.net.ends), bool), np.zeros(len(self.net.forces), bool)
        edges[numbers_of(marks, Role.KNOWN_EDGE)] = True
        outer[numbers_of(marks, Role.KNOWN_OUTER_FORCE)] = True
        self.show_structure(form, edges)
        # While the reactions are being found, the board has their polygons and not yet the reciprocal figure.
        if all(mark.role in (Role.KNOWN_EDGE, Role.KNOWN_OUTER_FORCE, Role.JOINT) for mark in marks):
            if outer[: len(self.net.supports)].all():
                self.show_reactions(form)
            self.show_reciprocal(form, force, edges, outer)
        painter = self.painter(form, force)
        painter.letters = {mark.number or 0: mark.label for mark in points_of(marks, Role.LOAD_POINT) if mark.label}
        painter.paint(marks, new)

    def views(self, name: str) -> Sequence[Callable[[Canvas], str]]:
        """With combinations, the stability of the one that buckles first."""
        if name != "stability":
            return super().views(name)
        known = [each.safety for each in self.solution.combinations.values() if each.safety and each.safety.buckling]
        safety = min(known, key=lambda each: each.buckling.factor if each.buckling else 0, default=self.solution.safety)
        return stability_views(safety, self.structure.skeleton, self.words)

    def table(self, loading: str = "") -> TextTable | None:
        """`loading` is added to its title."""
        return force_table(self.solution, self.reciprocal.figure if self.reciprocal else None, self.words, loading)

    def skeleton(self, canvas: Canvas) -> None:
        self.structure.skeleton(canvas, "baseline")

    def _on_members(self, name: str) -> Sequence[Diagram]:
        """An N or V that is zero throughout is left out."""
        solution = self.solution
        if not solution.members:
            return []
        if solution.moving:
            worst = solution.moving.members
            members = [
                (solution.traffic[key], each.readings, worst[key].extremes) for key, each in solution.members.items()
            ]
            return [member_traffic_diagram(name, members, self.origin)]
        states = list(solution.combinations.values()) or [solution]
        readings = [[state.members[key].readings for state in states] for key in solution.members]
        diagram = member_diagram(name, readings, self.origin)
        return [diagram] if name == "M" or diagram.values.any() else []

    def _telling_bars(self) -> list[int]:
        """Those whose lines say most: the greatest push, the greatest pull, and the one that is most of both."""
        response, first = self.solution.response, 3 * len(self.framework.supports)
        lines = response.whole(response.edges)[first:].round(9)
        if not len(lines):
            return []
        pulls, pushes = lines.max(axis=1), -lines.min(axis=1)
        return list(
            dict.fromkeys(int(each.argmax()) for each in (pulls, pushes, np.minimum(pulls, pushes)) if each.max() > 0)
        )

    def diagram(self, name: str) -> Sequence[Diagram]:
        if name in ("M", "N", "V"):
            return self._on_members(name)
        return self._influence_lines() if name == "influence" and self.solution.problem.moving else []

    def _influence_lines(self) -> list[Diagram]:
        solution, diagrams = self.solution, []
        for number, (key, member) in enumerate(solution.members.items()):
            diagrams += station_influence(
                solution.response, member.readings, self.words, number, f" in {shortened(key)}"
            )
        for bar in self._telling_bars():
            title = f"N in {shortened(self.framework.bars.names[bar])}"
            diagrams += whole_influence(solution.response, 3 * len(self.framework.supports) + bar, title)
        for number, joint in enumerate(list(solution.reactions)[: 0 if diagrams else _MOST_LINES]):
            diagrams += whole_influence(solution.response, 3 * number + 1, f"the reaction at {shortened(joint)}")
        return diagrams[: _MOST_LINES + 1]

    @property
    def deflects(self) -> bool:
        shifts = self.state.shifts
        return (
            shifts is not None
            and not np.isnan(shifts).any()
            and all(each.deflection for each in self.state.members.values())
        )

    def deflection(self, canvas: Canvas) -> str:
        framework, shifts = self.framework, self.state.shifts
        if not self.deflects or shifts is None:
            return ""
        runs = []
        for member in self.state.members.values():
            assert member.deflection is not None
            t = np.union1d(
                np.linspace(0, member.chain.curve.length, 49), [*member.rib.edges[:200], member.deflection.largest.t]
            )
            ux, uy, _ = member.deflection.movements(t, True)
            runs.append((framework.points[member.chain.joints[0]] + member.chain.curve.point(t), ux + 1j * uy))
        places, moves = (np.concatenate(parts) for parts in zip((framework.points, shifts), *runs, strict=True))
        if not moves.any():
            return ""
        furthest = int((np.abs(moves) / np.abs(moves).max()).round(9).argmax())
        times = round_down(min(24 / canvas.scale, extent(self.body) / 16) / abs(moves[furthest]))
        self.structure.skeleton(canvas, moved=times * shifts * canvas.scale)
        joints = np.asarray((framework.points + times * shifts) * canvas.scale, complex)
        merged(canvas, "deflected-bar", joints[framework.bars.ends], 0.01)
        for points, moved in runs:
            canvas.path("deflected", (points + times * moved) * canvas.scale)
        for joint in {joint for each in framework.members for joint in each.joints} - framework.rigid_joints:
            hinge(canvas, joints[joint])
        at = (places[furthest] + times * moves[furthest]) * canvas.scale
        canvas.disc("dot", at, 2.2)
        canvas.label("moment", self.words(abs(moves[furthest]), "length"), at, complex(moves[furthest]))
        subject = f" {self.subject}" if self.subject else ""
        return f"Deflected shape{subject}, movements drawn {figure(times)} × their size"
