"""Arrows, supports, hinges and dimension lines, in page units."""

import cmath
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from funicular.core.numerics.plane import Vectors
from funicular.sheet.canvas import Canvas

_HEADS = {"force": 9.5, "resultant": 12.5, "passive": 5.0, "spread": 5.0, "measure": 8.0}


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def arrows(canvas: Canvas, role: str, shafts: Iterable[tuple[complex, complex]]) -> None:
    """Arrows from tail to tip; a short one gets a smaller head."""
    lines, heads = [], []
    for tail, tip in shafts:
        if abs(tip - tail) >= 1:
            head = unit(tip - tail) * min(_HEADS[role], 0.55 * abs(tip - tail))
            lines.append([tail, tip - 0.9 * head])
            heads.append([tip, tip - head * (1 - 0.33j), tip - head * (1 + 0.33j)])
    canvas.strokes(role, lines)
    canvas.strokes(role, heads, closed=True)


def turning_arrow(
    canvas: Canvas, centre: complex, ccw: bool, facing: complex = 1j, radius: float = 17, sweep: float = 1.9
) -> complex:
    """A couple. Returns the middle of its arc, where a label belongs."""
    angles = cmath.phase(facing) + np.linspace(-sweep, sweep, 25) * (1 if ccw else -1)
    arc = centre + radius * np.exp(1j * angles)
    canvas.path("force", arc[:-2])
    head = 9 * unit(arc[-1] - arc[-4])
    canvas.strokes("force", [[arc[-1], arc[-1] - head * (1 - 0.33j), arc[-1] - head * (1 + 0.33j)]], closed=True)
    return complex(arc[12])


def hinge(canvas: Canvas, at: complex, radius: float = 3.8) -> None:
    canvas.disc("symbol", at, radius)


def support(canvas: Canvas, kind: str, at: complex, outward: complex, half_width: float = 13) -> None:
    """A pin, roller or fixed end, with its ground towards `outward`."""
    down, side = unit(outward), 1j * unit(outward)
    if kind == "free":
        return
    depth = {"fixed": 0, "pin": 14, "roller": 17}[kind]
    if kind != "fixed":
        foot = at + down * (14 if kind == "pin" else 12)
        canvas.strokes("symbol", [[at, foot + 8 * side, foot - 8 * side]], closed=True)
    if kind == "roller":
        for wheel in (-4.5, 4.5):
            canvas.disc("symbol", at + 14.5 * down + wheel * side, 2.3)
    ground = at + depth * down
    canvas.line("symbol", ground - half_width * side, ground + half_width * side)
    canvas.strokes(
        "ground",
        (
            [ground + step * side, ground + (step - 4.5) * side + 5.5 * down]
            for step in np.arange(4 - half_width, half_width + 1, 4.4)
        ),
    )
    if kind != "fixed":
        hinge(canvas, at)


def dimension(
    canvas: Canvas, start: complex, end: complex, text: str, side: complex, witnesses: Iterable[complex] = ()
) -> None:
    """A dimension line with oblique ticks, and thin lines out to it from the points it measures."""
    tick = unit(end - start) * (2.8 + 2.8j)
    canvas.strokes("dimension", [[start, end], [start - tick, start + tick], [end - tick, end + tick]])
    for point, foot in zip(witnesses, (start, end), strict=False):
        if abs(foot - point) > 9:
            canvas.line("witness", point + 6 * unit(foot - point), foot + 4 * unit(foot - point))
    canvas.label_along("text", text, start, end, side)


def offset_band(points: Vectors, half_width: float) -> list[list[complex]]:
    """The outline of a band along a line, mitred at corners."""
    import shapely

    line = shapely.linestrings(np.column_stack([points.real, points.imag]).round(4))
    band = shapely.buffer(line, half_width, cap_style="flat", join_style="mitre").simplify(0.04)
    return [
        shapely.get_coordinates(ring).view(complex)[:, 0].tolist()
        for ring in shapely.get_rings(shapely.get_parts(band))
    ]


def widest_gap(ways: Iterable[complex]) -> complex:
    """The direction that keeps furthest from some others."""
    # Due left is always +π, whatever the sign of its rounding: the order decides between equal gaps.
    angles = sorted(cmath.pi if round(angle + cmath.pi, 6) == 0 else angle for angle in map(cmath.phase, ways))
    angles = angles or [cmath.pi]
    gaps = [round(after - before, 6) for before, after in pairwise([*angles, angles[0] + 2 * cmath.pi])]
    return cmath.rect(1, angles[gaps.index(max(gaps))] + max(gaps) / 2)
