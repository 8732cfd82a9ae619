"""The handles of an arch: its points, its crown, its hinges, its pole and the ends of a raised tie."""

import math

import numpy as np

from funicular.core.model.fields import Place
from funicular.core.model.shapes import Best, Circle, Funicular, Parabola, supports_of
from funicular.kinds.arch.axis_figure import ArchFigure
from funicular.kinds.arch.solution import ArchSolution
from funicular.kinds.shared.handles import SpanHandles
from funicular.kinds.structure.figure import StructureFigure
from funicular.kinds.structure.handles import bar_forces
from funicular.sheet.handles import DEEPEST, FIRST_PLACE, MOST_HANDLES, Data, KeyPath, edit, rounded
from funicular.statics.elastic.members.readings import Readings

# In page units: a ring so near to a hinge's ring would be hidden by it.
_TOO_NEAR = 12
# In page units: a ring that a hinge's ring would hide is lifted so far.
_LIFT = 24j


class ArchHandles(SpanHandles[ArchSolution]):
    @property
    def readings(self) -> Readings:
        return self.solution.readings

    def _add_points(self, points: list[complex]) -> None:
        curve, last = self.solution.curve, len(points) - 1
        hinges = curve.origin + curve.point(self.solution.hinges)
        for number in sorted({*range(0, last, math.ceil(len(points) / MOST_HANDLES)), last}):
            name = {0: "Support A", last: "Support B"}.get(number, f"Point {number + 1}")
            hinged = (np.abs(points[number] - hinges) * self.scale < _TOO_NEAR).any()
            self.add_point(name, "point", ["arch", "points", number], points[number], _LIFT if hinged else 0)

    def _add_ends(self) -> None:
        shape, curve = self.solution.problem.shape, self.solution.curve
        points = [complex(*point) for point in getattr(shape, "points", None) or ()]
        if isinstance(shape, Funicular | Best):
            self.add_supports(list(supports_of(shape.span, shape.points)), ["span"])
        elif points:
            self._add_points(points)
        elif isinstance(shape, Parabola | Circle) and shape.span and shape.rise:
            self.add_supports([0j, complex(shape.span / 2, shape.rise), complex(shape.span)], ["span", "rise"])
        elif span := getattr(shape, "span", None):
            at = self.page(curve.origin + curve.end)
            self.add("Support B", "point", at, [edit(["arch", "span"], span, 1 / self.scale)])

    def _add_crown(self, rise: float) -> None:
        curve = self.solution.curve
        outline = curve.point(curve.outline())
        top = outline[(outline.imag - outline.real * curve.end.imag / curve.end.real).argmax()] * self.scale
        lift = _LIFT if len(self.solution.hinges) else 0
        self.add("Crown", "point", top + lift, [edit(["arch", "rise"], rise, 1j / self.scale)])

    def _add_pole(self, rise: float) -> None:
        """With the hinge at the crown, the thrust times the rise stays the same."""
        solution, figure = self.solution, self.figure
        if solution.problem.hinges != ("crown",) or solution.indeterminacy or solution.thrust <= 0:
            return
        if isinstance(figure, ArchFigure):
            step = 1 / self.force_scale
            least = solution.thrust * min(1.0, rise / (DEEPEST * abs(solution.curve.end)))
            thrust = edit(["arch", "rise"], solution.thrust, -step, least=least, over=solution.thrust * rise)
            thrust["digits"] = 3 - math.floor(math.log10(rise))
            self.add("Pole", "pole", figure.drawn.pole * self.force_scale, [thrust], "force")

    def _add_sliding(self, name: str, kind: str, path: KeyPath, place: Place) -> None:
        curve = self.solution.curve
        at = curve.point(np.array([curve.locate(place, "")]))[0] * self.scale
        self.add(name, kind, at, [self.slide(path, place)])

    def add_own(self) -> None:
        problem = self.solution.problem
        self._add_ends()
        if rise := getattr(problem.shape, "rise", None):
            self._add_crown(rise)
            self._add_pole(rise)
        if isinstance(problem.shape, Best):
            return
        for number, place in enumerate(problem.hinges):
            self._add_sliding(f"Hinge {number + 1}", "hinge", ["arch", "hinges", number], place)
        for number, place in enumerate(problem.tie.at if problem.tie else ()):
            self._add_sliding(f"Tie: end {number + 1}", "point", ["tie", "at", number], place)

    def ray_forces(self) -> dict[str, str]:
        return bar_forces(self.figure) if isinstance(self.figure, StructureFigure) else super().ray_forces()

    def _as_built(self) -> Data:
        """Five points of the `axis` for another shape to pass through, and the `conditions` that would find it."""
        solution, curve = self.solution, self.solution.curve
        quarters = np.array([0.25, 0.5, 0.75])
        x = curve.origin.real + quarters * curve.end.real
        inner = curve.origin + curve.point(curve.locate_x(x, "") if curve.is_graph else quarters * curve.length)
        ends = [[rounded(at.real, 12), rounded(at.imag, 12)] for at in (curve.origin, curve.origin + curve.end)]
        # To a ten-thousandth of its size, however far from the origin it lies.
        digits = 4 - math.floor(math.log10(curve.size))
        axis = [ends[0], *([round(at.real, digits), round(at.imag, digits)] for at in inner.tolist()), ends[1]]
        if not curve.is_graph:
            return {"axis": axis}
        outline = curve.point(curve.outline())
        rise = (outline.imag - outline.real * curve.end.imag / curve.end.real).max()
        slopes = curve.geometry(np.array([0, curve.length])).velocity
        thrust = abs(solution.thrust) or self.figure.force_size
        values = {"thrust": thrust, "rise": rise, "highest": curve.origin.imag + outline.imag.max()}
        if slopes.real.all():
            values["max_force"] = thrust * np.abs(slopes / slopes.real).max()
        conditions = {key: rounded(value) for key, value in values.items()}
        return {"axis": axis, "conditions": conditions | {"length": rounded(solution.length), "through": axis[2]}}

    def sizes(self) -> Data:
        sizes = super().sizes() | self._as_built()
        if self.solution.curve.is_graph:
            return sizes
        return sizes | {"place": {"s": rounded(FIRST_PLACE * self.solution.length, 3)}}
