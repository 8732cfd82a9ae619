"""A dome's section as the thing it is: shell or stones, ground, lantern and loads."""

import math

import numpy as np

from funicular.core.model.split_loads import split_loads
from funicular.core.numerics.plane import Vectors
from funicular.kinds.dome.lune_stones import Lune
from funicular.kinds.dome.meridian import Meridian
from funicular.kinds.dome.model import Dome
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas
from funicular.sheet.symbols import arrows

# In page units: joints nearer than this are thinned out.
_CLOSEST_JOINTS = 5


def both_sides(canvas: Canvas, meridian: Meridian, points: Vectors) -> list[Vectors]:
    """Points of the left half and their mirror images, on the page."""
    return [points * canvas.scale, meridian.mirrored(points) * canvas.scale]


def draw_stones(canvas: Canvas, lune: Lune, outer: Vectors, inner: Vectors, first: int, last: int) -> None:
    """The courses between two joints, counted from the top, on both sides of the axis."""
    meridian, at = lune.meridian, lune.at_joints
    part = slice(at[first], at[last] + 1)
    for outline in both_sides(canvas, meridian, np.append(outer[part], inner[part][::-1])):
        canvas.path("stone", outline, closed=True)
    every = math.ceil(_CLOSEST_JOINTS * (len(at) - 1) / (meridian.top * canvas.scale))
    shown = [at[joint] for joint in range(first + 1, last) if joint % every == 0]
    for ends in both_sides(canvas, meridian, np.array([outer[shown], inner[shown]]).T):
        canvas.strokes("joint", ends.tolist())


def draw_ground(canvas: Canvas, meridian: Meridian, outer: complex, inner: complex) -> None:
    """An abutment on each side, under the bed from `outer` to `inner`."""
    margin = 13 / canvas.scale
    low = min(outer.imag, inner.imag)
    left, right, foot = outer.real - margin, inner.real + margin / 2, low - 0.8 * margin
    block = [
        complex(left, outer.imag),
        outer,
        inner,
        complex(right, inner.imag),
        complex(right, foot),
        complex(left, foot),
    ]
    for outline in both_sides(canvas, meridian, np.array(block)):
        canvas.path("drum", outline, closed=True)
    for ends in both_sides(canvas, meridian, np.array([left - margin, right + margin]) + 1j * foot):
        start, end = sorted(ends.tolist(), key=lambda point: point.real)
        canvas.line("symbol", start, end)
        steps = np.arange(4.5, (end - start).real, 4.4).tolist()
        canvas.strokes("ground", ([start + step, start + step - 4.5 - 5.5j] for step in steps))


def draw_loads(canvas: Canvas, dome: Dome, meridian: Meridian, rim: complex, words: Wording) -> None:
    """The lantern on the `rim`, and a band above it for each spread load."""
    scale, axis = canvas.scale, meridian.radius * canvas.scale
    level = rim.imag * scale
    loads = split_loads(dome.loads)
    lanterns = [each for each in loads.points if each.down.any()]
    if lanterns:
        if meridian.oculus:
            half = meridian.oculus * scale
            wall = min(max(1.1 * half, 14), 44)
            outline = [-half, complex(-half, wall), complex(0, 1.5 * wall), complex(half, wall), complex(half)]
            canvas.path("ghost", np.array(outline) + complex(axis, level))
            canvas.line("ghost", complex(axis - half, level + wall), complex(axis + half, level + wall))
            level += 1.5 * wall
        arrows(canvas, "force", [(complex(axis, level + 36), complex(axis, level + 3))])
        name = ", ".join(each.load.name for each in lanterns if each.load.name) or "lantern"
        total = words(sum(float(each.down.sum()) for each in lanterns), "force")
        canvas.label("load", f"{name} {total}", complex(axis + 4, level + 24), 1)
        level += 30
    for spread in loads.spreads:
        if not any(spread.down):
            continue
        reach = meridian.radius * scale
        if spread.start.x is not None and spread.end.x is not None:
            reach = (spread.end.x - spread.start.x) / 2 * scale
        level += 16
        hole = meridian.oculus * scale
        for left, right in ((-reach, -hole), (hole, reach)) if hole else ((-reach, reach),):
            corners = np.array([left, right, right + 13j, left + 13j]) + complex(axis, level)
            canvas.path("band", corners, closed=True)
            tips = np.linspace(corners[0], corners[1], max(round((right - left) / 24), 1) + 1).tolist()
            arrows(canvas, "spread", ((tip + 13j, tip) for tip in tips))
        area = "surface" if spread.per_length else "plan"
        text = f"{spread.load.name} {words(spread.down[0], 'weight')} of the {area}".strip()
        canvas.label("load", text, complex(axis - (reach + hole) / 2, level + 14), 1j)
        level += 18


def draw_axis(canvas: Canvas, meridian: Meridian, rise: float) -> None:
    foot = complex(meridian.radius) * canvas.scale
    canvas.line("centre", foot - 12j, foot + 1j * rise * canvas.scale)
