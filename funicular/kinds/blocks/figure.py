"""Masonry of several parts: its stones and ground, the line of thrust down to the base, and its mechanisms."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import cached_property, partial
from string import ascii_uppercase

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.numerics.plane import Flags, Floats, Vectors
from funicular.graphic.marks import Mark, Role, numbers_of, points_of
from funicular.graphic.plane_graph import TooTangledError
from funicular.graphic.steps import Step
from funicular.kinds.blocks.grip import BlockLimitState
from funicular.kinds.blocks.solution import BlockSolution
from funicular.kinds.blocks.steps import StoneSteps, stone_marks_shown
from funicular.kinds.blocks.thrust_lines import BlockNet, crossings, drawn_places, ring_rays, thrust_pieces
from funicular.sheet.canvas import Canvas, box_around
from funicular.sheet.figures.bar_lines import merged
from funicular.sheet.figures.figure import Figure, Study
from funicular.sheet.figures.load_symbols import LoadArrow, draw_applied, named
from funicular.sheet.figures.painter import MarkPainter
from funicular.sheet.figures.reciprocal_diagram import ReciprocalDiagram
from funicular.sheet.symbols import arrows, dimension, unit
from funicular.sheet.text_metrics import shortened
from funicular.statics.limit.joint_forces import JointForces, is_pressed
from funicular.statics.limit.mechanism import moving_joints

# In a mechanism no point moves by more than this share of the size.
_MOVEMENT = 0.045
# In radians: in a mechanism no stone turns by more than this.
_TURN = 0.11
# With more feet than this, their forces are not drawn.
_MOST_FEET = 8
# Beyond so many joints for each stone, as in a wall, the force diagram is past reading.
_MOST_JOINTS = 1.5
# In a force diagram narrower than this share of its height, the thrusts are lost beside the weight of the piers.
_SLIVER = 0.15
# The force diagram of one ring shows so many of its rays.
_MOST_RAYS = 24
_FAILS = {"hinge": "turns here", "sliding": "slides here", "open": "comes away here", "crushing": "crushes here"}


def _shown(solution: BlockSolution) -> tuple[str, BlockSolution]:
    """Of several combinations, the one that fails soonest; or else the one whose line comes nearest to a face."""

    def danger(each: BlockSolution) -> tuple[bool, float]:
        if each.verdict.fails:
            return True, -(each.masonry.collapse_factor or 0.0)
        line = each.analysis.chosen
        return False, round(float(np.abs(line.shares[~np.isnan(crossings(line))]).max()), 6)

    return max(solution.combinations.items(), key=lambda pair: danger(pair[1]), default=("", solution))


class BlocksFigure(Figure):
    form_frame, force_frame, small_views = (700.0, 520.0), (360.0, 560.0), True
    default_panels = ("form", "force", "limits", "results", "legend")

    def __init__(self, solution: BlockSolution) -> None:
        super().__init__(solution)
        name, self.state = _shown(solution)
        self.analysis, self.marks = self.state.analysis, []
        self.subject = f"under {shortened(name)}" if name else ""
        self.origin, self.body = self.analysis.work.origin, self.analysis.work.corners
        self.net = BlockNet(self.analysis, self.analysis.chosen, self.state.foot_joints)
        fitting = "Thrust line" if self.analysis.stands else "Thrust line nearest to fitting"
        self.legend = {"stone": "Stones", "thrust": fitting, "pushing": "Forces on the joints"}
        if self._is_crowded:
            self.notes.append("There is no force diagram: so many stones touch that nobody could read it.")
        elif self.reciprocal is None:
            self.notes.append("There is no force diagram: its forces could not be set in one order round the outside.")

    @property
    def _is_crowded(self) -> bool:
        return len(self.net.ends) > _MOST_JOINTS * len(self.net.points) + 8

    @cached_property
    def reciprocal(self) -> ReciprocalDiagram | None:
        if self._is_crowded:
            return None
        try:
            return ReciprocalDiagram(self.net, [self._letter(foot) for foot in self.net.supports], self.words)
        except TooTangledError:
            return None

    @staticmethod
    def _letter(foot: int) -> str:
        return ascii_uppercase[foot % len(ascii_uppercase)]

    @property
    def force_size(self) -> float:
        return self.analysis.force / 4

    @property
    def curves(self) -> Sequence[Curve]:
        return [each.ring.curve for each in self.analysis.work.rings]

    def force_points(self) -> Vectors:
        return self.reciprocal.figure.points if self.reciprocal else np.zeros(1, complex)

    def _show_ground(self, form: Canvas) -> None:
        """Hatched on the side away from the stones."""
        work = self.analysis.work
        for line in self.state.ground:
            for start, end in zip((line * form.scale).tolist(), (line[1:] * form.scale).tolist(), strict=False):
                along = unit(end - start)
                nearest = work.centroids[np.abs(work.centroids * form.scale - (start + end) / 2).argmin()] * form.scale
                outward = 1j * along * (1 if ((nearest - start) / along).imag < 0 else -1)
                reach = 16 if len(line) == 2 and abs(end - start) > 60 else 4
                form.line("symbol", start - reach * along, end + reach * along)
                steps = start + along * np.arange(4.5 - reach, abs(end - start) + reach, 5.5)
                form.strokes("ground", ([at, at - 4.5 * along + 5.5 * outward] for at in steps.tolist()))

    def _show_stones(self, form: Canvas, move: Callable[[int, Vectors], Vectors] | None = None) -> None:
        outlines = [
            ((outline if move is None else move(stone, outline))[:-1] * form.scale).round(1).tolist()
            for stone, own in enumerate(self.analysis.work.outlines)
            for outline in own
        ]
        form.strokes(
            "stone", [list(dict.fromkeys(outline)) for outline in outlines if len(set(outline)) > 2], closed=True
        )
        self._show_ground(form)

    def _show_loads(
        self, form: Canvas, live: float = 1.0, move: Callable[[int, Vectors], Vectors] | None = None
    ) -> None:
        """Arrows stand back along their lines until they are clear of the stones."""
        applied, work = [], self.analysis.work
        for load in self.analysis.placing.applied[:200]:
            factor, given = live if load.is_live else 1.0, self.state.problem.loads[load.source]
            point, step = load.point, unit(load.force) * 3 / form.scale
            for _ in range(60 if load.force else 0):
                if not work.holders(point - step):
                    break
                point -= step
            at = point if move is None else complex(move(load.stone, np.array([point]))[0])
            text = (
                self.words(abs(load.force) * factor, "force")
                if load.force
                else self.words(abs(load.ccw) * factor, "moment")
            )
            source = load.source if move is None and not self.subject else None
            applied.append(
                LoadArrow(at * form.scale, load.force * factor, load.ccw * factor, named(given, text), source)
            )
        draw_applied(form, applied, self.words)

    def _show_line(self, form: Canvas, line: JointForces, role: str, stones: Flags | None = None) -> None:
        pieces = [
            (start, end) for stone, start, end in thrust_pieces(self.analysis, line) if stones is None or stones[stone]
        ]
        merged(form, role, np.array(pieces, complex).reshape(-1, 2) * form.scale, 0.05)

    def _show_feet(self, form: Canvas) -> None:
        feet, line = self.state.feet, self.analysis.chosen
        places = np.where(is_pressed(line), drawn_places(line), line.joints.middles)[self.state.foot_joints]
        for number, foot in enumerate(feet if len(feet) <= _MOST_FEET else ()):
            at, force = complex(places[number]) * form.scale, complex(foot.fx, foot.fy)
            arrows(form, "force", [(at - 56 * unit(force), at - 8 * unit(force))])
            form.disc("dot", at, 2.4)
            form.label(
                "load", f"{self._letter(number)} = {self.words(abs(force), 'force')}", at - 56 * unit(force), -1j
            )

    def _show_escapes(self, form: Canvas) -> None:
        line = self.analysis.chosen
        points = crossings(line)
        for point in points[line.escapes & ~np.isnan(points)][:200].tolist():
            form.disc("escape-point", point * form.scale, 3.4)

    def _show_failure(self, form: Canvas) -> None:
        """The joints that the verdict names."""
        line = self.analysis.chosen
        for _, (joint, how, point) in self.state.failing:
            if how == "hinge":
                form.disc("hinge", point * form.scale, 3.4)
            elif how == "sliding":
                form.line("sliding", *(point + line.half_joints[joint] * np.array([1, -1])) * form.scale)
            form.label("failure", _FAILS[how], point * form.scale, unit(point - line.joints.middles[joint] or 1j))

    def _show_forces(self, force: Canvas) -> None:
        if self.reciprocal is None:
            force.text("note", 0j, "not drawn")
        else:
            self.reciprocal.draw(force, [])

    def draw(self, form: Canvas, force: Canvas) -> None:
        self._show_stones(form)
        self._show_line(form, self.analysis.chosen, "thrust")
        if not self.analysis.stands:
            self._show_escapes(form)
        self._show_failure(form)
        self._show_loads(form)
        self._show_feet(form)
        self._show_forces(force)
        body, box = box_around(self.body * form.scale), form.box
        level, side = box.bottom - 40, box.right + 30
        dimension(
            form,
            complex(body.left, level),
            complex(body.right, level),
            self.words(body.width / form.scale, "length"),
            -1j,
        )
        dimension(
            form, complex(side, body.bottom), complex(side, body.top), self.words(body.height / form.scale, "length"), 1
        )

    def _mover(self, line: JointForces) -> Callable[[int, Vectors], Vectors]:
        """Each stone turns truly about its own pole, so that it keeps its shape."""
        analysis = self.analysis
        x, y, turns = analysis.chains.motions(line.movements)
        shifts = x + 1j * y
        furthest = max(
            float(np.abs(shifts[at] + 1j * turns[at] * own[0]).max()) for at, own in enumerate(analysis.work.outlines)
        )
        amount = 1 / (max(furthest / (_MOVEMENT * analysis.size), float(np.abs(turns).max()) / _TURN) or 1)

        def move(stone: int, points: Vectors) -> Vectors:
            centre, turn = analysis.work.centroids[stone], amount * turns[stone]
            return np.asarray(
                centre + amount * shifts[stone] + 1j * turn * centre + (points - centre) * np.exp(1j * turn)
            )

        return move

    def _mechanism(self, heading: str, limit: BlockLimitState, live: float, canvas: Canvas) -> str:
        move, line, chains = self._mover(limit.line), limit.line, self.analysis.chains
        self._show_stones(canvas, move)
        pieces = [move(stone, np.array([start, end])) for stone, start, end in thrust_pieces(self.analysis, line)]
        merged(canvas, "limit", np.array(pieces, complex).reshape(-1, 2) * canvas.scale, 0.05)
        for joint, how, point in moving_joints(line)[:200]:
            stone = int(max(chains.before[joint], chains.after[joint]))
            if how == "hinge":
                canvas.disc("hinge", move(stone, np.array([point]))[0] * canvas.scale, 2.9)
            elif how == "sliding":
                canvas.line(
                    "sliding", *(move(stone, point + line.half_joints[joint] * np.array([1, -1])) * canvas.scale)
                )
        self._show_loads(canvas, live, move)
        if limit.way and not live:
            body = box_around(self.body * canvas.scale)
            tail = complex((body.left + body.right) / 2 - 22 * limit.way, canvas.box.top + 14)
            arrows(canvas, "force", [(tail, tail + 44 * limit.way)])
        return heading

    def _thrusts(self, name: str, limits: Sequence[BlockLimitState | None], canvas: Canvas) -> str:
        self._show_stones(canvas)
        for role, limit in zip(("least", "greatest"), limits, strict=True):
            if limit and math.isfinite(limit.value):
                self._show_line(canvas, limit.line, role)
        return f"Least and greatest thrust of {shortened(name)}"

    def views(self, name: str) -> Sequence[Callable[[Canvas], str]]:
        analysis, number = self.analysis, self.words.number
        views: list[Callable[[Canvas], str]] = []
        if name != "limits":
            return views
        if analysis.fall and not analysis.collapse:
            live = 0.0 if analysis.stands else 1.0
            return [partial(self._mechanism, "How it falls", BlockLimitState(0.0, analysis.fall, way=0), live)]
        if (limit := analysis.collapse) and math.isfinite(limit.value):
            views.append(
                partial(self._mechanism, f"Collapse at {number(limit.value)} × the live load", limit, limit.value)
            )
        if not self.state.verdict.fails:
            if (limit := analysis.tilt) and math.isfinite(limit.value):
                views.append(partial(self._mechanism, f"Tipping at {number(limit.value)} g", limit, 0.0))
            views += [partial(self._thrusts, *ring) for ring in analysis.thrusts.items()][: len(views) % 2]
        return views

    def _ring_alone(self, stones: Flags, rays: Vectors, form: Canvas, force: Canvas) -> None:
        outlines = [outline for stone in np.flatnonzero(stones) for outline in self.analysis.work.outlines[stone]]
        form.strokes("stone", [(outline[:-1] * form.scale).tolist() for outline in outlines], closed=True)
        self._show_line(form, self.analysis.chosen, "thrust", stones)
        line = (rays * force.scale).tolist()
        force.strokes("pushing", ([0j, point] for point in line))
        arrows(force, "force", zip(line, line[1:], strict=False))
        force.disc("symbol", 0j, 3.2)

    def studies(self, name: str) -> Sequence[Study]:
        """The widest ring by itself, if its share of the force diagram is too small to read."""
        work, whole = self.analysis.work, box_around(self.force_points())
        if name != "limits" or not work.rings or whole.width >= _SLIVER * whole.height:
            return []
        widest = max(range(len(work.rings)), key=lambda ring: float(f"{abs(work.rings[ring].ring.curve.end):.9g}"))
        stones = np.array([stone.ring == widest for stone in work.stones])
        rays = ring_rays(self.analysis, self.analysis.chosen, stones)
        if len(rays) < 2:
            return []
        rays = rays[np.unique(np.linspace(0, len(rays) - 1, _MOST_RAYS).round().astype(int))]
        body = np.concatenate([outline for stone in np.flatnonzero(stones) for outline in work.outlines[stone]])
        heading, draw = f"One ring: {shortened(work.rings[widest].name)}", partial(self._ring_alone, stones, rays)
        return [Study("ring", heading, "Its forces, enlarged", np.append(rays, 0), draw, body=body)]

    def large_views(self, name: str) -> int:
        """The fall, or the collapse under the live load."""
        analysis = self.analysis
        falls = analysis.fall is not None
        collapses = analysis.collapse is not None and math.isfinite(analysis.collapse.value)
        return 1 if name == "limits" and (falls or collapses) else 0

    @cached_property
    def steps(self) -> list[Step]:  # type: ignore[override]
        feet = {joint: self._letter(foot) for foot, joint in enumerate(self.state.foot_joints)}
        return StoneSteps(self.analysis, feet, self.words).steps()

    def draw_frame(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark]) -> None:
        chains, net = self.analysis.chains, self.net
        known = np.isin(chains.joints.chains, numbers_of(marks, Role.KNOWN_CHAIN))
        stones: Floats = np.ones(len(net.points) + 1)
        stones[np.concatenate([chains.before[~known], chains.after[~known]])] = 0
        self._show_stones(form)
        self._show_loads(form)
        self._show_line(form, self.analysis.chosen, "thrust", stones > 0)
        feet = range(len(self.state.feet) if known.all() and len(self.state.feet) <= _MOST_FEET else 0)
        if feet:
            self._show_feet(form)
        is_pole_on_right = any(pole.at.real > 0 for pole in points_of(new, Role.POLE))
        painter = MarkPainter(form, force, self.words, away=-1 if is_pole_on_right else 1)
        painter.paint(stone_marks_shown(marks, new, [self._letter(foot) for foot in feet]))
        if new and not any(mark.diagram == "force" for mark in new):
            force.text("note", 0j, "not drawn")
