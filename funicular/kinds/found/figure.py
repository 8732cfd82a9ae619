"""A found structure: its sketch behind it, the circles of its given forces, and the steps from forces to form."""

from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np

from funicular.core.numerics.plane import Flags, Vectors, dot
from funicular.graphic.marks import LineMark, Mark, PointMark, Role, numbers_of
from funicular.graphic.steps import Step
from funicular.kinds.found.construct_from_forces import Finding, FromForces, Locus
from funicular.kinds.found.solve import FoundStructure
from funicular.kinds.structure.figure import StructureFigure
from funicular.report.report import TextTable
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.bar_lines import draw_bars, merged
from funicular.sheet.figures.load_symbols import LoadArrow, draw_applied
from funicular.sheet.symbols import unit
from funicular.sheet.text_metrics import shortened
from funicular.statics.elastic.solution import StructureSolution

# A circle is drawn so far, in radians, beyond the last ray that ends on it.
_BEYOND = 0.3
# After so many findings the method has been shown, and one step finishes the rest.
_MOST_STEPS = 48


class FoundFigure(StructureFigure):
    def __init__(self, solution: FoundStructure) -> None:
        self.found = solution
        super().__init__(solution)
        self._sketch: Vectors = solution.sketch - self.origin
        self.body = np.append(self.body, self._sketch)

    def shown_state(self) -> tuple[str, StructureSolution]:
        found = self.found
        others = found.combinations or found.has_other_loads
        return (found.find.case or "all the loads") if others else "", found.as_found

    def table(self, loading: str = "") -> TextTable | None:
        is_under_all = self.found.has_other_loads and not self.found.combinations
        return super().table(", under all the loads" if is_under_all else loading)

    @cached_property
    def held_bars(self) -> dict[int, int]:
        """For each bar whose force is given or shared, the first of those that share it."""
        conditions = self.found.equations.conditions
        first_of = {each.bar: each.bar for each in conditions if each.other is None}
        for each in conditions:
            if each.other is not None:
                first_of |= {each.bar: each.other, each.other: each.other}
        return first_of

    @cached_property
    def _circles(self) -> list[Vectors]:
        """Rays of one length from one point end on a circle. A single force whose direction is known needs none."""
        if self.reciprocal is None:
            return []
        figure, about = self.reciprocal.figure, dict[tuple[int, int], list[complex]]()
        for first in set(self.held_bars.values()):
            sides = [figure.sides_of(bar) for bar, own in self.held_bars.items() if own == first]
            common = set.intersection(*map(set, sides))
            for pair in sides:
                centre, other = pair if not common or pair[0] in common else pair[::-1]
                about.setdefault((first, centre), []).append(complex(figure.points[other] - figure.points[centre]))
        circles = []
        for (first, centre), rays in sorted(about.items()):
            if self.state.forces[first] and rays[0] and (len(rays) > 1 or self._turns(first)):
                angles = np.angle(np.array(rays) / rays[0])
                arc = np.linspace(angles.min() - _BEYOND, angles.max() + _BEYOND, 60)
                circles.append(figure.points[centre] + rays[0] * np.exp(1j * arc))
        return circles

    def _turns(self, bar: int) -> bool:
        """Whether the freedom of its ends lets a bar change its direction."""
        free, span = self.found.equations.free, self.framework.spans[bar]
        axes = set((free[np.isin(free // 2, self.framework.bars.ends[bar])] % 2).tolist())
        return bool((0 in axes and span.imag) or (1 in axes and span.real))

    def force_points(self) -> Vectors:
        return np.concatenate([super().force_points(), *self._circles])

    def _show_sketch(self, form: Canvas) -> None:
        ends = self.framework.bars.ends
        moved = np.abs(self._sketch - self.framework.points)[ends].max(axis=1) * form.scale > 0.5
        merged(form, "sketch", self._sketch[ends[moved]] * form.scale)

    def _show_circles(self, force: Canvas) -> None:
        for circle in self._circles:
            force.path("circle", circle * force.scale)

    def draw(self, form: Canvas, force: Canvas) -> None:
        self._show_sketch(form)
        self._show_circles(force)
        super().draw(form, force)

    def _locus_words(self, locus: Locus, start: str) -> str:
        name = shortened(self.framework.bars.names[locus.bar])
        if locus.is_circle:
            return f"a circle of {self.words(abs(self.state.forces[locus.bar]), 'force')} about {start}, for {name}"
        return f"a parallel to {name} through {start}"

    def _meeting(self, finding: Finding) -> str:
        """A circle is met twice, at two points that mirror each other in a line through its centre."""
        assert self.reciprocal is not None
        figure = self.reciprocal.figure
        name, point = figure.name_of(finding.number), complex(figure.points[finding.number])
        other, circle = sorted(finding.loci, key=lambda locus: locus.is_circle)
        if not circle.is_circle:
            return f"They meet at {name}."
        centre = complex(figure.points[circle.start])
        across = unit(1j * (complex(figure.points[other.start]) - centre) if other.is_circle else other.way)
        from_mirror = dot(point - centre, across) * across
        if abs(from_mirror.real) > abs(from_mirror.imag):
            return f"They meet twice; {name} is the point on the {'right' if from_mirror.real > 0 else 'left'}."
        return f"They meet twice; {name} is the {'upper' if from_mirror.imag > 0 else 'lower'} point."

    def _caption(self, finding: Finding) -> str:
        assert self.reciprocal is not None
        figure, names = self.reciprocal.figure, self.framework.names
        if finding.thing == "space":
            name = figure.name_of(finding.number)
            if not finding.loci:
                return f"Nothing drawn so far fixes the point {name}; plot it from the computed forces."
            one, other = (self._locus_words(locus, figure.name_of(locus.start)) for locus in finding.loci)
            return (
                f"A bar's force joins the points of its two sides. So draw {one}, and {other}. {self._meeting(finding)}"
            )
        name = shortened(names[finding.number])
        if not finding.loci:
            return f"No bar with a force fixes {name}; plot it from the computed form."
        lines = []
        for locus in finding.loci:
            ray = "–".join(map(figure.name_of, figure.sides_of(locus.bar)))
            lines.append(f"through {shortened(names[locus.start])} parallel to the ray {ray}")
        if len(lines) == 2:
            return f"A bar lies along its force. Draw a line {lines[0]}, and one {lines[1]}. They meet at {name}."
        own = "level" if 2 * finding.number in self.found.equations.free else "plumb line"
        return f"A bar lies along its force. Draw a line {lines[0]}: {name} is where it meets that joint's {own}."

    @cached_property
    def steps(self) -> list[Step]:  # type: ignore[override]
        if self.reciprocal is None:
            return super().steps
        diagram, equations, framework = self.reciprocal, self.found.equations, self.framework
        given = [each.bar for each in equations.conditions if each.other is None]
        equal = [(each.bar, each.other) for each in equations.conditions if each.other is not None]
        order = FromForces(framework.points, framework.bars.ends, diagram.figure, equations.free.tolist(), given, equal)
        reactions = "reactions" if self._reactions_are_known() else "reactions, which here are computed,"
        caption = f"Start from the joints that stay. Lay off the loads and {reactions} in clockwise order."
        ends = diagram.arrows.tolist()
        outer: list[Mark] = [
            LineMark("force", Role.KNOWN_OUTER_FORCE, start, end, number=at) for at, (start, end) in enumerate(ends)
        ]
        caption += " The forces are drawn first, since each bar must then lie along its force."
        steps = [Step("joint", caption, outer, "form-finding", self._conditions(order))]
        for count, finding in enumerate(order.findings):
            if finding.thing == "space":
                mark = PointMark(
                    "force", Role.KNOWN_SPACE, complex(diagram.figure.points[finding.number]), number=finding.number
                )
            else:
                mark = PointMark(
                    "form", Role.KNOWN_JOINT, complex(framework.points[finding.number]), number=finding.number
                )
            if count <= _MOST_STEPS:
                steps.append(
                    Step(
                        "joint",
                        self._caption(finding) if count < _MOST_STEPS else "The rest follows in the same way.",
                        [],
                    )
                )
            steps[-1].marks.append(mark)
            for locus in finding.loci if finding.thing == "space" and count < _MOST_STEPS else ():
                if locus.is_circle:
                    steps[-1].marks.append(
                        LineMark("force", Role.COMPASS_ARC, complex(diagram.figure.points[locus.start]), mark.at)
                    )
        return steps

    def _conditions(self, order: FromForces) -> str:
        """What may move, what is asked of the forces, and what the board has to be handed."""
        assert self.reciprocal is not None
        equations, bars, figure = self.found.equations, self.framework.bars.names, self.reciprocal.figure
        free, ways = set(equations.free.tolist()), dict[str, list[str]]()
        for joint, name in enumerate(self.framework.names):
            axes = [way for axis, way in enumerate(("sideways", "up or down")) if 2 * joint + axis in free]
            if axes:
                ways.setdefault(" and ".join(axes), []).append(name)
        said = [f"{', '.join(names)} may move {way}." for way, names in ways.items()]
        for (_, after), support in zip(self.reciprocal.sides.tolist(), self.net.supports, strict=False):
            if after == 0:
                said.append(f"Going clockwise, the space a follows the reaction at {[*self.state.reactions][support]}.")
        for each in equations.conditions:
            if each.other is None:
                said.append(f"{bars[each.bar]} has N = {self.words(self.state.forces[each.bar], 'force')}.")
            else:
                said.append(f"{bars[each.bar]} has the force of {bars[each.other]}.")
        if not self._reactions_are_known():
            for name, reaction in self.state.reactions.items():
                fx, fy = (self.words(part, "force") for part in (reaction.fx, reaction.fy))
                said.append(f"The computed reaction at {name} is {fx} right, {fy} up.")
        for finding in order.findings:
            if finding.thing == "space" and not finding.loci:
                apart = complex(figure.points[finding.number] - figure.points[0])
                right, up = (self.words(part, "force") for part in (apart.real, apart.imag))
                said.append(f"Point {figure.name_of(finding.number)} lies {right} right of a, {up} up.")
        return " ".join(said)

    def _show_exercise(self, form: Canvas) -> None:
        """The sketch with its names and loads, since the places of the joints are the answer."""
        sketch, forces = self._sketch * form.scale, self.state.system.actions.forces
        merged(form, "ghost", sketch[self.framework.bars.ends], 0.01)
        self.structure.supports(form, sketch - self.framework.points * form.scale)
        for name, at in zip(self.framework.names, sketch.tolist(), strict=False):
            form.label("joint-name", shortened(name), at, -1 + 1j)
        leads, applied = self.leads()[1], []
        for joint in np.flatnonzero(forces).tolist():
            load = complex(forces[joint])
            hangs = joint in leads and dot(leads[joint].direction, load) > 0
            applied.append(LoadArrow(complex(sketch[joint]), load, 0.0, "", hangs=bool(hangs)))
        draw_applied(form, applied, self.words)

    def _reactions_are_known(self) -> bool:
        """Whether a board has them before the form: on a pin and a roller, with no line of action that moves."""
        equations, framework = self.found.equations, self.framework
        if sorted(each.kind for each in framework.supports) != ["pin", "roller"] or np.any(equations.bar_loads):
            return False
        moving = set(equations.free.tolist())
        return not any(
            (2 * force.node in moving and force.force.imag) or (2 * force.node + 1 in moving and force.force.real)
            for force in self.net.forces
        )

    def _known(self, marks: Sequence[Mark]) -> tuple[Flags, Flags]:
        """The bars that can be drawn in the form diagram, and those whose rays can."""
        assert self.reciprocal is not None
        figure = self.reciprocal.figure
        joints, spaces = np.ones(len(self.framework.points), bool), np.arange(len(figure.points)) < figure.spaces.outer
        joints[self.found.equations.free // 2] = False
        joints[numbers_of(marks, Role.KNOWN_JOINT)] = True
        spaces[numbers_of(marks, Role.KNOWN_SPACE)] = True
        rays = np.ones(len(self.framework.lengths), bool)
        rays[figure.edge[~(spaces[figure.left] & spaces[figure.right])]] = False
        return np.asarray(joints[self.framework.bars.ends].all(axis=1)), rays

    def draw_frame(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark]) -> None:
        if self.reciprocal is None:
            super().draw_frame(form, force, marks, new)
            return
        if not marks:
            self._show_exercise(form)
            return
        bars, rays = self._known(marks)
        ends, structure = self.framework.points[self.framework.bars.ends] * form.scale, self.structure
        self._show_sketch(form)
        merged(form, "ghost", ends[bars & ~rays], 0.01)
        draw_bars(form, ends, self.state.forces, self.state.state.slack, 5, bars & rays)
        structure.supports(form)
        structure.joint_loads(form, self.leads()[1], grips=False)
        structure.names(form, {})
        self._show_circles(force)
        self.painter(form, force).paint([mark for mark in marks if mark in new])
        self.show_reciprocal(form, force, rays)
