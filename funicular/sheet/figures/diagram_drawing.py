"""Drawing a diagram: as a graph, positive upwards, or on the members themselves and square to their axes.

On members M lies on the side that it stretches. N and V are positive on the left, walking from a member's first end.
"""

from collections.abc import Sequence

import numpy as np

from funicular.core.numerics.plane import Floats, Vectors, true_runs
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas, simplified
from funicular.sheet.figures.diagrams import Diagram, Track, middles_of_greatest
from funicular.sheet.scales import ScaleRule

# The pens for positive and for negative values, where they are not those of a moment.
_PENS = {"N": ("tension", "compression"), "V": ("shear", "shear")}
# In page units: heights this near differ only by rounding.
_SAME_HEIGHT = 1e-6
# In page units: the two sides of a jump lie within this of each other along the baseline.
_SAME_X = 1e-3
# In page units: the two sides of a jump differ in height by more than this.
_LEAST_JUMP = 1e-4
# The height of a value that does not exist, so that it is never the nearest to a label.
_OFF_PAGE = 1e9
# A turn of more than this, in radians, between the two sides of a place is a corner.
_CORNER = 0.05
# Values within this share of the greatest are level with it.
_LEVEL_WITH_PEAK = 1e-7
# So many values on members are labelled for certain, and any others if there is room.
_MOST_SURE = 8
# A single frame is labelled at its ends and on both sides of its corners, if that makes no more labels than this.
_MOST_ENDS = 10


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
    x, rows, labelled = diagram.x * canvas.scale, diagram.values * amplitude, list[tuple[complex, str]]()
    drawn = x + 1j * np.nan_to_num(rows, nan=_OFF_PAGE)
    for at, value, place in [*((*note, None) for note in diagram.notes), *diagram.stations]:
        point, text, optional = complex(at * canvas.scale, value * amplitude), words.number(value), place is not None
        row, index = divmod(int(np.abs(drawn - point).round(3).argmin()), len(x))
        line = rows[row]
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


def _areas(points: Vectors, offsets: Vectors, values: Floats) -> list[tuple[float, list[complex], list[complex]]]:
    """The sign, the base and the edge of each area. One ends where the value passes zero, and at a corner."""
    bases, edges, signs = [[complex(points[0])]], [[complex(points[0] + offsets[0] * values[0])]], [float(values[0])]
    turns = np.abs(np.angle(offsets[1:] / offsets[:-1]))
    for at in range(1, len(points)):
        before, value, point = float(values[at - 1]), float(values[at]), complex(points[at])
        if turns[at - 1] > _CORNER and abs(point - points[at - 1]) < 0.01:
            bases.append([])
            edges.append([])
            signs.append(0.0)
        elif signs[-1] * value < 0:
            zero = complex(points[at - 1] + (point - points[at - 1]) * before / (before - value))
            bases[-1].append(zero)
            edges[-1].append(zero)
            bases.append([zero])
            edges.append([zero])
            signs.append(0.0)
        bases[-1].append(point)
        edges[-1].append(point + complex(offsets[at]) * value)
        signs[-1] = signs[-1] or value
    return [each for each in zip(signs, bases, edges, strict=True) if each[0]]


def _label_peaks(canvas: Canvas, tracks: Sequence[Track], side: complex, amplitude: float, words: Wording) -> None:
    """The greatest first. A level stretch is labelled at its middle, and a single frame at its corners too."""
    found = []
    for track in tracks:
        peaks = track.peaks or (float(track.rows.max()), float(track.rows.min()))
        for row, peak, sign in zip(track.rows[[0, -1]], peaks, (1, -1), strict=True):
            middles = middles_of_greatest(track.points, sign * row, _LEVEL_WITH_PEAK * np.abs(row).max())
            found += [(peak, track, at, row) for at in middles[:3]]
        corners = np.flatnonzero(np.abs(np.angle(track.tangents[1:] / track.tangents[:-1])) > _CORNER)
        ends = [0, *corners.tolist(), *(corners + 1).tolist(), len(track.points) - 1]
        if len(track.rows) == 1 and len(ends) <= _MOST_ENDS and len(tracks) == 1:
            found += [(float(track.rows[0, at]), track, at, track.rows[0]) for at in ends]
    labelled: list[tuple[complex, str]] = []
    for peak, track, at, row in sorted(found, key=lambda each: -float(f"{abs(each[0]):.6g}")):
        outward = side * complex(track.tangents[at]) * np.sign(peak)
        point, text = track.points[at] * canvas.scale + outward * abs(row[at]) * amplitude, words.number(peak)
        if peak and not any(text == said and abs(point - other) < 70 for other, said in labelled):
            labelled.append((point, text))
            canvas.label("text", text, point, outward, optional=len(labelled) > _MOST_SURE or abs(peak) * amplitude < 3)


def _draw_graph(canvas: Canvas, diagram: Diagram, shown: Floats, amplitude: float, words: Wording) -> str:
    """`shown` are its values within its limit. Returns what the heading should add."""
    x, rows = diagram.x * canvas.scale, diagram.values * amplitude
    positive, negative = _pens_of(diagram)
    is_cut_off = np.abs(shown).max() >= diagram.limit
    bound = diagram.limit * amplitude if is_cut_off else np.inf
    if len(rows) == 1:
        _draw_line(canvas, x, rows[0], bound, (positive, negative))
    elif diagram.name == "N" and shown.min() < 0 < shown.max():
        # A band of both tension and compression can have the colour of neither.
        _draw_envelope(canvas, x, rows, bound, "shear")
    else:
        _draw_envelope(canvas, x, rows, bound, negative if shown.min() < 0 else positive)
    _label_values(canvas, diagram, amplitude, words)
    signs = "" if diagram.name == "influence" else "±"
    return f", cut off at {signs}{words.number(diagram.limit)}" if is_cut_off else ""


def _draw_on_members(canvas: Canvas, diagram: Diagram, amplitude: float, words: Wording) -> str:
    """Returns what the heading should add."""
    positive, negative = _pens_of(diagram)
    side = -1j if diagram.name == "M" else 1j
    for track in diagram.tracks:
        for row in track.rows:
            for sign, base, edge in _areas(track.points * canvas.scale, side * track.tangents * amplitude, row):
                role, outline = positive if sign > 0 else negative, simplified(np.array([base[0], *edge, base[-1]]))
                canvas.strokes(f"{role}-area", [outline + simplified(np.array(base))[::-1]], closed=True)
                canvas.strokes(role, [outline])
    _label_peaks(canvas, diagram.tracks, side, amplitude, words)
    return ", on the tension side" if diagram.name == "M" else ""


def _pens_of(diagram: Diagram) -> tuple[str, str]:
    return _PENS.get(diagram.name, ("moment", "moment"))


def draw_diagram(canvas: Canvas, diagram: Diagram, height: float, rule: ScaleRule, words: Wording) -> str:
    """Returns its heading. A graph is `height` high in all; on members, that is the longest ordinate."""
    unit, values = words.units[diagram.measure], diagram.values
    heading = f"{diagram.title} ({unit})" if unit else diagram.title
    shown = np.clip(values[np.isfinite(values)], -diagram.limit, diagram.limit)
    if diagram.on_members:
        if not shown.any():
            return f"{heading}: zero throughout"
        amplitude = rule.for_amounts(height / float(np.abs(shown).max()))
        heading += _draw_on_members(canvas, diagram, amplitude, words)
    else:
        left, right = float(diagram.x.min()) * canvas.scale, float(diagram.x.max()) * canvas.scale
        canvas.line("baseline", left, right)
        if not shown.any():
            canvas.label_along("note", "zero throughout" if len(shown) else "none: N is zero throughout", left, right)
            return heading
        amplitude = rule.for_amounts(height / float(np.ptp(np.append(shown, 0))))
        heading += _draw_graph(canvas, diagram, shown, amplitude, words)
    note = rule.amount_note(amplitude, unit)
    return f"{heading}; {note}" if note else heading
