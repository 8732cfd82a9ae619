"""What every kind of result must supply for its sheet and its frames."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.numerics.plane import Vectors, normal_towards
from funicular.core.solution.solution import Solution
from funicular.core.solution.values import Reaction
from funicular.graphic.force_polygon import LoadLine, bow_letters
from funicular.graphic.marks import Mark, Role, has_role, lines_of, mark_points
from funicular.graphic.steps import Step, marks_of
from funicular.report.report import TextTable
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas, box_around, widened
from funicular.sheet.figures.diagrams import Diagram
from funicular.sheet.figures.load_symbols import LoadPainter
from funicular.sheet.figures.painter import OVERRUN, MarkPainter, plain_pens
from funicular.sheet.figures.vehicle_symbol import Vehicle
from funicular.sheet.scene import Box, DrawnPath
from funicular.sheet.symbols import arrows, dimension, turning_arrow, unit

# A line that leans by less than this is vertical but for rounding.
_UPRIGHT = 1e-9
# In page units: a reaction's arrow starts this far off, beyond the symbol of its support.
_PAST_SUPPORT = 25.0
# In page units: arrows that are nearer than this run together.
_BESIDE_ARROW = 14.0


def _load_along(form: Canvas, at: complex, way: complex) -> float:
    """How far the arrow of a load on a support reaches in some direction from it; 0 if none lies that way."""
    shafts = [run for item in form.items if isinstance(item, DrawnPath) and item.role == "force" for run in item.runs]
    seen_from_support = [[(point - at) / way for point in shaft] for shaft in shafts if len(shaft) == 2]
    reaches = [
        # A shaft stops short of its arrowhead.
        max(start.real, end.real + 9)
        for start, end in seen_from_support
        if min(abs(start), abs(end)) < _PAST_SUPPORT and max(abs(start.imag), abs(end.imag)) < _BESIDE_ARROW
    ]
    return max(reaches, default=0.0)


class Study(NamedTuple):
    """A further form and force diagram: `draw` fills them, and `force_points` is the extent of the second.

    A `large` one is at the scale of the form diagram. One that shows only a part of the structure has that `body`.
    """

    name: str
    heading: str
    force_heading: str
    force_points: Vectors
    draw: Callable[[Canvas, Canvas], None]
    large: bool = False
    body: Vectors | None = None


class Figure:
    """`body` sets the scale of the form diagram; its points are relative to `origin`."""

    origin: complex
    body: Vectors
    line: LoadLine
    steps: list[Step]
    # The marks that the finished sheet shows.
    marks: list[Mark]
    # How far beyond the body construction lines may run, in page units: left, down, right, up.
    reach = Box(50, 90, 50, 190)
    away: complex = 1
    above: complex = 1j
    beside: complex = 0
    # The width and height that each diagram may fill, on a sheet with little else.
    form_frame = (560.0, 400.0)
    force_frame = (350.0, 310.0)
    # Whether further views show many members, so that a flat one needs more than a column.
    small_views = False
    # Of several loadings, the one that the diagrams show, as words for their headings.
    subject = ""
    # Whether lines are projected across from the load line. If so, `draw` sets the form diagram's level that is 0 in
    # the force diagram, and the points of the form diagram that the lines reach.
    projects = False
    force_datum: float
    projected: list[complex]
    default_panels: Sequence[str] = ("form", "force", "results", "legend")

    def __init__(self, solution: Solution) -> None:
        self.words = Wording(solution.problem.units, typeset=True)
        # Sentences for the results block, and legend entries by role.
        self.notes: list[str] = []
        self.legend: dict[str, str] = {}

    @cached_property
    def letters(self) -> dict[int, str]:
        return bow_letters(self.line.stops)

    @property
    def force_size(self) -> float:
        """About the sum of the loads."""
        return self.line.size

    @property
    def curves(self) -> Sequence[Curve]:
        """The true shapes, for CAD."""
        return ()

    @property
    def clearance(self) -> float:
        """How far the structure reaches from its axis."""
        return 0.0

    @property
    def deflects(self) -> bool:
        """Whether a deflected shape can be drawn."""
        return False

    @property
    def vehicle(self) -> Vehicle | None:
        """That of a moving load, at its worst place."""
        return None

    def pens(self, index: int) -> tuple[str, str]:
        """The pens of a string and its ray."""
        return plain_pens(index)

    def painter(self, form: Canvas, force: Canvas) -> MarkPainter:
        return MarkPainter(
            form,
            force,
            self.words,
            self.pens,
            self.letters,
            self.away,
            self.above,
            beside=self.beside,
            gap=1.5 * self.clearance * form.scale,
        )

    def set_window(self, form: Canvas, marks: Sequence[Mark], reach: Box | None = None) -> None:
        points = [point * form.scale for point in mark_points(marks, "form")]
        form.window = widened(box_around(self.body * form.scale), points, reach or self.reach)

    def force_points(self) -> Vectors:
        return np.array([0j, *mark_points(self.marks, "force")])

    def draw(self, form: Canvas, force: Canvas) -> None:
        """The finished form and force diagrams."""
        raise NotImplementedError

    def draw_frame(self, form: Canvas, force: Canvas, marks: Sequence[Mark], new: Collection[Mark]) -> None:
        """The structure and its loads, with a construction as far as it has got."""
        raise NotImplementedError

    def frame_bands(self, form: Canvas, loads: LoadPainter, marks: Sequence[Mark]) -> None:
        """Spread loads stand above every construction line and arrow; their strips' lines of action run up to them."""
        has_arrows = any(group.source is not None for group in self.line.groups)
        has_resultant = has_role(marks_of(self.steps), Role.RESULTANT)
        over_lines = form.window.top + (76 if has_resultant else 26)
        level = max(over_lines, float(self.body.imag.max()) * form.scale + (80 if has_arrows else 0))
        loads.bands(form, level)
        strips = [force for group in self.line.groups if group.source is None for force in group.forces]
        upright = {point for vector, point in strips if abs(vector.real) < _UPRIGHT * abs(vector)}
        for mark in lines_of(marks, Role.LINE_OF_ACTION):
            x = mark.start.real * form.scale
            has_band = any(band.left < x < band.right for band in form.keep_clear)
            if mark.start in upright and has_band:
                form.line("action", complex(x, form.window.top + OVERRUN), complex(x, level))

    def frame_steps(self) -> "Figure":
        """The figure whose steps make the frames, if that is not this one."""
        return self

    def diagram(self, name: str) -> Sequence[Diagram]:
        """The diagrams of a panel such as "M"; none if it does not apply."""
        return ()

    def skeleton(self, canvas: Canvas) -> None:
        """The bare structure, for a diagram that is drawn on its members."""
        raise NotImplementedError

    def views(self, name: str) -> Sequence[Callable[[Canvas], str]]:
        """Further pictures of the structure for a panel such as "limits". Each draws itself and returns its heading."""
        return [self.deflection] if name == "deflection" and self.deflects else []

    def large_views(self, name: str) -> int:
        """How many of a panel's views, from the first, are drawn as large as the form diagram."""
        return 0

    def table(self) -> TextTable | None:
        return None

    def studies(self, name: str) -> Sequence[Study]:
        """The smaller pairs of diagrams of a panel such as "three_force"; none if it does not apply."""
        return ()

    def deflection(self, canvas: Canvas) -> str:
        """Draw the deflected shape and return its heading; nothing if there is none."""
        return ""

    def strip_corners(self, form: Canvas) -> list[complex]:
        groups = [group for group in self.line.groups if group.t >= 0]
        actions = lines_of(self.marks, Role.ACTION)
        return [
            mark.end * form.scale for mark in actions if mark.number is not None and groups[mark.number].source is None
        ]

    def label_loads(self, force: Canvas, side: complex = 0) -> None:
        """The size of each load beside the load line, where they are few."""
        line = self.line
        if len(line.groups) > 13:
            return
        separate = [
            stop
            for group, stop in zip(line.groups, line.stops, strict=False)
            if len(group.forces) == 1 and group.source is not None
        ]
        for stop in separate:
            start, end = (point * force.scale for point in line.points[stop : stop + 2])
            if abs(end - start) > 22:
                size = self.words(abs(line.forces[stop].vector), "force")
                normal = normal_towards(unit(end - start), (side or self.away) + 0.01j)
                spots = [((start + end) / 2 + gap * normal, normal) for gap in (0, 14)]
                if side:
                    spots.append(((start + end) / 2, -normal))
                force.label_near("load", size, spots, optional=True)

    def show_thrust(self, force: Canvas, pole: complex, point: complex, name: str = "H") -> None:
        """The pole distance as a dimension under the force diagram."""
        pole, point, level = pole * force.scale, point * force.scale, force.box.bottom - 24
        if abs((pole - point).real) > 3:
            if name == "H" and float(np.ptp(np.real(self.line.points))) > _UPRIGHT * self.line.size:
                # Sideways loads change the thrust along the span.
                name = "H at A"
            text = f"{name} = {self.words(abs((pole - point).real) / force.scale, 'force')}"
            dimension(force, complex(pole.real, level), complex(point.real, level), text, -1j, (pole, point))

    def show_reaction(self, form: Canvas, reaction: Reaction, at: complex, outward: complex) -> None:
        """An arrow on the outer side of a support, pushing or pulling."""
        force = complex(reaction.fx, reaction.fy)
        if force:
            way = unit(force)
            pushes = (way / outward).real < 0
            out = -way if pushes else way
            near = at + max(_PAST_SUPPORT, _load_along(form, at, out) + 7) * out
            far = near + 43 * out
            arrows(form, "force", [(far, near) if pushes else (near, far)])
            form.label(
                "load",
                self.words(abs(force), "force"),
                far,
                -1j if abs(way.real) > 0.5 and far.imag <= at.imag + 1 else far - near,
            )
        if reaction.m:
            keeps_side = (-1j * outward).real * outward.real > 0 or abs(outward.real) < _UPRIGHT
            facing = -1j * unit(outward) * (1 if keeps_side else -1)
            middle = turning_arrow(form, at, reaction.m > 0, facing, 27, 1.05)
            form.label("load", self.words(abs(reaction.m), "moment"), middle, facing)

    def show_span(self, form: Canvas, end: complex) -> None:
        """The span under the form diagram."""
        far, level = end * form.scale, form.box.bottom - 38
        if abs(far.real) > 8:
            dimension(
                form, 1j * level, complex(far.real, level), self.words(abs(end.real), "length"), 1j, (-20j, far - 20j)
            )

    def show_height(self, form: Canvas, low: complex, high: complex, side: int = 1, clear: float = 40) -> None:
        """The difference in level of two model points, at the side."""
        text = self.words(abs((high - low).imag), "length")
        low, high = low * form.scale, high * form.scale
        body = box_around(self.body * form.scale).union(form.window if form.window.width < 1e4 else Box(0, 0, 0, 0))
        x = body.right + clear if side > 0 else body.left - clear
        if abs((high - low).imag) > 6:
            dimension(form, complex(x, low.imag), complex(x, high.imag), text, side, (low + 10 * side, high))
