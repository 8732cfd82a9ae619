"""Load combinations: every thrust line, or every shape, on one drawing, and the envelopes under it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import Generic, TypeVar

import numpy as np

from funicular.core.numerics.plane import Vectors
from funicular.kinds.shared.solution import SpanSolution
from funicular.kinds.shared.span_figure import SpanFigure
from funicular.report.wording import MEASURES
from funicular.sheet.canvas import Canvas, box_around
from funicular.sheet.figures.diagrams import TITLES, Diagram, graph
from funicular.sheet.figures.figure import Figure
from funicular.sheet.figures.vehicle_symbol import Vehicle
from funicular.sheet.symbols import arrows, dimension
from funicular.sheet.text_metrics import shortened
from funicular.sheet.theme import CASE_PENS
from funicular.statics.elastic.envelope import Bounds, Governing

# The force polygons of the combinations stand so many to a row.
_ACROSS = 3
# A step, as a fraction of the width, that clears the rounding of a jump and is too small to see.
_BESIDE = 1e-7

Single = TypeVar("Single", bound=SpanFigure)


class CombinedFigure(Figure, Generic[Single]):
    """`whole` draws the structure and its loads; `members` are the combinations, by name."""

    def __init__(self, solution: SpanSolution, whole: Single, members: Mapping[str, Single]) -> None:
        super().__init__(solution)
        self._solution = solution
        self._whole: Single = whole
        self.small_views = whole.small_views
        self._members: list[Single] = list(members.values())
        self._pens = CASE_PENS["tension" if whole.hanging else "compression"]
        self.origin, self.line, self.steps, self.marks = whole.origin, whole.line, [], []
        self.body = np.concatenate([member.body for member in self._members])
        self.default_panels = [
            name for name in whole.default_panels if name not in ("three_force", "deflection", "limits")
        ]
        self.legend = {
            pen: f"{number}: {shortened(name)}"
            for number, (pen, name) in enumerate(zip(self._pens, members, strict=False), 1)
        }
        if len(members) > len(self._pens):
            self.notes.append(
                f"Combinations after the first {len(self._pens)} are drawn in grey, without force polygons."
            )
        polygons = [np.append(member.line.points, member.drawn.pole) for member in self._members[: len(self._pens)]]
        boxes = [box_around(polygon) for polygon in polygons]
        height = max(box.height for box in boxes)
        cell = complex(max(max(box.width for box in boxes) + 0.2 * height, 0.5 * height), 1.3 * height)
        across = 2 if len(boxes) == 4 else _ACROSS
        shifts = [
            complex(number % across * cell.real - box.right, -(number // across) * cell.imag - box.top)
            for number, box in enumerate(boxes)
        ]
        self._polygons = [polygon + shift for polygon, shift in zip(polygons, shifts, strict=True)]

    @property
    def vehicle(self) -> Vehicle | None:
        return self._whole.vehicle

    def force_points(self) -> Vectors:
        return np.concatenate(self._polygons)

    def frame_steps(self) -> Figure:
        first = self._members[0].frame_steps()
        first.subject = f"under {shortened(next(iter(self._solution.combinations)))}"
        return first

    def _force_polygons(self, force: Canvas) -> None:
        for number, (polygon, pen, member) in enumerate(
            zip(self._polygons, self._pens, self._members, strict=False), 1
        ):
            line, pole = (polygon[member.line.stops] * force.scale).tolist(), complex(polygon[-1] * force.scale)
            arrows(force, "force", zip(line, line[1:], strict=False))
            force.strokes("construction", ([pole, point] for point in line[1:-1]))
            force.path(pen, [line[0], pole, line[-1]])
            force.disc("symbol", pole, 3.2)
            force.label("name", f"O{number}", pole - 3 * member.away, -member.away)
            foot, text = (
                min(point.imag for point in line) - 18,
                f"H at A = {self.words(abs((pole - line[0]).real) / force.scale, 'force')}",
            )
            dimension(force, complex(pole.real, foot), complex(line[0].real, foot), text, -1j)

    def _each_with_its_pen(self) -> Iterator[tuple[Single, str]]:
        return zip(self._members, chain(self._pens, repeat("construction")), strict=False)

    def skeleton(self, canvas: Canvas) -> None:
        self._whole.skeleton(canvas)

    def diagram(self, name: str) -> Sequence[Diagram]:
        if name not in TITLES or self._whole.is_on_members(name):
            return self._whole.diagram(name)
        parts = [diagram for member in self._members for diagram in member.static_diagram(name)]
        envelope = self._solution.envelope
        if len(parts) < len(self._members) or envelope is None:
            return []
        bounds = envelope.extremes if name == "N" else (envelope.girder or envelope).extremes
        return [self._enveloping(name, parts, bounds)]

    def _enveloping(self, name: str, parts: Sequence[Diagram], bounds: Bounds[Governing]) -> Diagram:
        # Just either side of every sample, so that jumps stay upright.
        x = np.unique(np.concatenate([part.x for part in parts[:12]]))
        x = np.sort(np.concatenate([x - _BESIDE * np.ptp(x), x + _BESIDE * np.ptp(x)]))
        values = np.array([np.interp(x, np.maximum.accumulate(part.x), part.values[0]) for part in parts])
        worst = [entry for end in ("max", "min") if (entry := getattr(bounds, f"{name}_{end}"))]
        notes = [(self._whole.abscissa.at(entry.x, entry.s), entry.value) for entry in worst]
        rows = np.array([np.fmax.reduce(values), np.fmin.reduce(values)])
        return Diagram(name, f"{parts[0].title}: envelope", MEASURES[name], graph(x, rows), notes, (), parts[0].limit)
