"""Diagrams of a quantity along the structure, set under the form diagram."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, distinct, true_runs
from funicular.core.solution.values import Station
from funicular.report.wording import MEASURES, Wording
from funicular.sheet.canvas import Canvas, simplified
from funicular.sheet.scales import Rule
from funicular.statics.elastic.members.readings import Readings

TITLES = {"M": "Bending moment M", "N": "Normal force N", "V": "Shear force V", "e": "Eccentricity e"}
ROLES = {"N": ("tension", "compression"), "V": ("shear", "shear")}
# Samples within this fraction of the member are one place, found twice with different rounding.
_SAME_PLACE = 1e-9
# In page units, each far too small to see. Heights this near differ by rounding.
_SAME_HEIGHT = 1e-6
# The two sides of a jump lie within this of each other,
_SAME_X = 1e-3
# and differ in height by more than this.
_LEAST_JUMP = 1e-4
# The height of a value that does not exist, so that it is never the nearest to a label.
_OFF_PAGE = 1e9


@dataclass
class Diagram:
    """`values` has one row a line: one, or the two of an envelope. `notes` are (x, value) pairs to label.

    `stations` are labelled if there is room, and also say where they are.

    Values beyond `limit` run off the diagram.
    """

    name: str
    title: str
    kind: str
    x: Floats
    values: Floats
    notes: Sequence[tuple[float, float]] = ()
    stations: Sequence[tuple[float, float, tuple[str, float]]] = ()
    limit: float = np.inf


def sample_places(edges: Floats, extra: Sequence[float] = (), count: int = 160) -> tuple[Floats, Flags]:
    """Places that draw a diagram well, and their sides: both sides of every edge, unless there are very many."""
    even = edges[-1] * (1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2
    jumps = np.append(edges if len(edges) <= 300 else np.linspace(0, edges[-1], 600), extra)
    t = np.sort(
        np.concatenate(
            [distinct(np.append(even, jumps), _SAME_PLACE * edges[-1]), distinct(jumps, _SAME_PLACE * edges[-1])]
        )
    )
    return t, np.append(np.diff(t) > 2 * _SAME_PLACE * edges[-1], True)


class Abscissa:
    """The form diagram's x where the axis passes each x once; otherwise its length, unrolled."""

    def __init__(self, readings: Readings, *, unrolled: bool = False) -> None:
        self._readings, self.unrolled = readings, unrolled
        member = readings.member
        self.t, self.after = sample_places(member.edges, [t for _, t in readings.peak_places.values()])
        self.cut = readings.cut(self.t, self.after, moves=False)
        self._left = float(self.cut.x.min()) - member.origin.real
        self._stretch = max(float(np.ptp(self.cut.x)), 0.6 * member.size) / float(self.cut.s[-1])
        self.x: Floats = self.of(self.cut.x, self.cut.s)
        self.note = ", along the unrolled axis from A to B" if unrolled else ""

    def of(self, x: Floats, s: Floats) -> Floats:
        return self._left + s * self._stretch if self.unrolled else x - self._readings.member.origin.real

    def at(self, x: float, s: float) -> float:
        return float(self.of(np.array(x), np.array(s)))

    def _naming(self, station: Station) -> tuple[str, float]:
        return ("s", station.s) if self.unrolled else ("x", station.x)

    def diagram(self, name: str, prefix: str = "") -> Diagram:
        readings = self._readings
        values, limit = np.ma.filled(getattr(self.cut, name), np.nan), np.inf
        if name == "e":
            bounds = readings.eccentric_extremes
            limit = 0.6 * readings.member.size
            limit = np.inf if bounds and max(abs(each.value) for each in bounds) < 3 * limit else limit
            # Where N passes through zero, e leaves at one infinity and returns from the other.
            crossing = np.append(self.cut.N[:-1] * self.cut.N[1:] < 0, False) & self.after
            values = np.where(crossing, np.nan, values)
            notes = [(self.at(each.x, each.s), each.value) for each in bounds if abs(each.value) < limit]
        else:
            extremes = [getattr(readings.extremes, f"{name}_{end}") for end in ("max", "min")]
            notes = [(self.at(each.x, each.s), each.value) for each in extremes]
        at_stations = [
            (self.at(station.x, station.s), value, self._naming(station))
            for station in readings.stations[:12]
            for value in dict.fromkeys(getattr(side, name) for side in (station.before, station.after))
            if value is not None and name != "e"
        ]
        title = f"{prefix}{TITLES[name][0].lower()}{TITLES[name][1:]}" if prefix else TITLES[name]
        return Diagram(name, title + self.note, MEASURES[name], self.x, values[None], notes, at_stations, limit)


def _draw_line(canvas: Canvas, x: Floats, y: Floats, bound: float, roles: tuple[str, str]) -> None:
    """Areas on each side of the baseline, and the line along their edge as far as it stays within `bound`."""
    runs: list[list[complex]] = []
    for first, last in true_runs(np.isfinite(y)):
        points = simplified(x[first:last] + 1j * np.clip(y[first:last], -bound, bound))
        runs.append([complex(points[0].real)])
        for point in [*points, complex(points[-1].real)]:
            before = runs[-1][-1]
            if before.imag * point.imag < 0:
                zero = complex(before.real + (point - before).real * before.imag / (before - point).imag)
                runs[-1].append(zero)
                runs.append([zero])
            elif not before.imag and len(runs[-1]) > 1:
                runs.append([before])
            runs[-1].append(point)
    for sign, role in zip((1, -1), roles, strict=True):
        areas = [run for run in runs if sign * run[1].imag > 0]
        canvas.strokes(f"{role}-area", areas, closed=True)
        if bound < np.inf:
            edges = (edge for run in areas for edge in zip(run, run[1:], strict=False))
            canvas.clipped_path(
                role, (edge for edge in edges if min(abs(end.imag) for end in edge) < bound - _SAME_HEIGHT)
            )
        else:
            canvas.strokes(role, areas)


def _label_values(canvas: Canvas, diagram: Diagram, amplitude: float, words: Wording) -> None:
    """A level stretch is labelled at its middle, and each side of a jump on that side."""
    x, labelled = diagram.x * canvas.scale, list[tuple[complex, str]]()
    drawn = x + 1j * np.nan_to_num(diagram.values * amplitude, nan=_OFF_PAGE)
    for at, value, place in [*((*note, None) for note in diagram.notes), *diagram.stations]:
        point, text, optional = complex(at * canvas.scale, value * amplitude), words.number(value), place is not None
        row, index = divmod(int(np.abs(drawn - point).round(3).argmin()), len(x))
        line = diagram.values[row] * amplitude
        others = np.flatnonzero(~(np.abs(line - point.imag) < _SAME_HEIGHT))
        first, last = others[others < index].max(initial=-1) + 1, others[others > index].min(initial=len(x)) - 1
        direction, level = 1j * np.sign(value), abs(x[last] - x[first]) > 25
        here = line[np.abs(x - point.real) < _SAME_X]
        jumps = len(here) > 1 and np.abs(here - point.imag).max() > _LEAST_JUMP
        if level:
            point = complex((x[first] + x[last]) / 2, point.imag)
        elif jumps:
            side = -1 if abs(here[0] - point.imag) < abs(here[-1] - point.imag) else 1
            direction = side + direction * (1 if abs(point.imag) >= (here * np.sign(value)).max() - 4 else -0.6)
        crowded = any(
            abs(point - other) < 40 and (text == said or (optional and abs((point - other).real) > 1))
            for other, said in labelled
        )
        if value and not crowded:
            labelled.append((point, text))
            if not level:
                canvas.disc("dot", point, 1.8)
            text += f" ({place[0]} = {words.number(place[1])})" if place and not (level or jumps) else ""
            canvas.label(
                "note" if optional else "text", text, point, direction, optional=optional, swing=1 if jumps else 8
            )


def _draw_envelope(canvas: Canvas, x: Floats, rows: Floats, bound: float, role: str) -> None:
    """The band between the greatest and the least values."""
    known = np.isfinite(rows).all(axis=0)
    upper, lower = (x[known] + 1j * np.clip(row[known], -bound, bound) for row in rows)
    if known.sum() > 1:
        canvas.path(f"{role}-area", np.append(upper, lower[::-1]), closed=True)
        canvas.path(role, upper)
        canvas.path(role, lower)


def draw_diagram(diagram: Diagram, scale: float, height: float, rule: Rule, words: Wording) -> tuple[Canvas, str]:
    """The diagram, positive upwards, and its heading."""
    canvas = Canvas(f"diagram {diagram.name}", scale)
    x, unit = diagram.x * scale, words.units[diagram.kind]
    left, right = float(x.min()), float(x.max())
    canvas.line("baseline", left, right)
    shown = np.clip(diagram.values[np.isfinite(diagram.values)], -diagram.limit, diagram.limit)
    heading = f"{diagram.title} ({unit})" if unit else diagram.title
    if not shown.any():
        canvas.label_along("note", "zero throughout" if len(shown) else "none: N is zero throughout", left, right)
        return canvas, heading
    amplitude = rule.for_amounts(height / float(np.ptp(np.append(shown, 0))))
    roles = ROLES.get(diagram.name, ("moment", "moment"))
    cut_off = np.abs(shown).max() >= diagram.limit
    bound = diagram.limit * amplitude if cut_off else np.inf
    if len(diagram.values) == 1:
        _draw_line(canvas, x, diagram.values[0] * amplitude, bound, roles)
    else:
        mixed = diagram.name == "N" and shown.min() < 0 < shown.max()
        positive, negative = roles
        role = negative if shown.min() < 0 else positive
        _draw_envelope(canvas, x, diagram.values * amplitude, bound, "shear" if mixed else role)
    _label_values(canvas, diagram, amplitude, words)
    if cut_off:
        signs = "" if diagram.name == "influence" else "±"
        heading += f", cut off at {signs}{words.number(diagram.limit)}"
    note = rule.amount_note(amplitude, unit)
    return canvas, f"{heading}; {note}" if note else heading
