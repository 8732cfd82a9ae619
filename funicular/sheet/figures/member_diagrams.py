"""M, N and V drawn on the members themselves, square to their axes, with M on the side that it stretches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Vectors, distinct
from funicular.core.numerics.rounding import tidy
from funicular.report.wording import MEASURES, Wording
from funicular.sheet.canvas import Canvas, simplified
from funicular.sheet.figures.diagrams import ROLES, TITLES, sample_places
from funicular.sheet.scales import Rule
from funicular.statics.elastic.envelope import Bounds
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.traffic.moving import Traffic, WorstAt

# A turn of more than this, in radians, between the two sides of a place is a corner.
_CORNER = 0.05
# Values within this share of the greatest are level with it.
_LEVEL = 1e-7
_SAME_PLACE = 1e-9
_MOST_SURE, _MOST_ENDS = 8, 10


class Track(NamedTuple):
    """One member: `rows` has one line of values, or the two of an envelope; `peaks` are the true greatest and least."""

    points: Vectors
    tangents: Vectors
    rows: Floats
    peaks: tuple[float, float]
    subject: str = ""


def _track(readings: Readings, t: Floats, after: Flags, rows: Floats, origin: complex) -> Track:
    state = readings.member.state(t, after)
    points = state.point + (readings.member.origin - origin)
    return Track(points, state.tangent, rows, (float(rows.max()), float(rows.min())))


def static_track(states: Sequence[Readings], name: str, origin: complex) -> Track:
    """Of one member in one state, or its envelope over several."""
    edges = np.concatenate([each.member.edges for each in states])
    peaks = [each.peak_places[f"{name}_{end}"].t for each in states for end in ("max", "min")]
    t, after = sample_places(distinct(edges, _SAME_PLACE * edges.max()), peaks, 64)
    rows = np.array([getattr(each.cut(t, after, moves=False), name) for each in states])
    if len(states) == 1:
        return _track(states[0], t, after, rows, origin)
    bounds = np.array([rows.max(axis=0), rows.min(axis=0)])
    return _track(states[0], t, after, bounds, origin)._replace(subject="envelope")


def traffic_track(traffic: Traffic, static: Readings, worst: Bounds[WorstAt], name: str, origin: complex) -> Track:
    t, after, totals = traffic.along
    rows = tidy(totals[:, "NVM".index(name)].T, traffic.scales["NVM".index(name)])
    peaks = getattr(worst, f"{name}_max").total, getattr(worst, f"{name}_min").total
    return _track(static, t, after, rows, origin)._replace(peaks=peaks, subject="envelope with traffic")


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
        for row, peak, sign in zip(track.rows[[0, -1]], track.peaks, (1, -1), strict=True):
            level = np.flatnonzero(sign * row >= (sign * row).max() - _LEVEL * np.abs(row).max())
            for run in np.split(level, np.flatnonzero(np.diff(level) > 1) + 1)[:3]:
                middle = (track.points[run[0]] + track.points[run[-1]]) / 2
                found.append((peak, track, int(run[np.abs(track.points[run] - middle).round(9).argmin()]), row))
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


def draw_on_members(
    canvas: Canvas, name: str, tracks: Sequence[Track], height: float, rule: Rule, words: Wording
) -> str:
    """Returns the heading. N and V are positive on the left, walking from a member's first end."""
    unit, subject = words.units[MEASURES[name]], tracks[0].subject
    heading = f"{TITLES[name]}: {subject} ({unit})" if subject else f"{TITLES[name]} ({unit})"
    greatest = max(float(np.abs(track.rows).max()) for track in tracks)
    if not greatest:
        return f"{heading}: zero throughout"
    amplitude, side = rule.for_amounts(height / greatest), -1j if name == "M" else 1j
    positive, negative = ROLES.get(name, ("moment", "moment"))
    for track in tracks:
        for row in track.rows:
            for sign, base, edge in _areas(track.points * canvas.scale, side * track.tangents * amplitude, row):
                role, outline = positive if sign > 0 else negative, simplified(np.array([base[0], *edge, base[-1]]))
                canvas.strokes(f"{role}-area", [outline + simplified(np.array(base))[::-1]], closed=True)
                canvas.strokes(role, [outline])
    _label_peaks(canvas, tracks, side, amplitude, words)
    if name == "M":
        heading += ", on the tension side"
    note = rule.amount_note(amplitude, unit)
    return f"{heading}; {note}" if note else heading
