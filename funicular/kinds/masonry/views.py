"""What surrounds a masonry ring, and the ring displaced: at collapse, and on supports that have spread."""

from typing import NamedTuple

import numpy as np

from funicular.core.geometry.ring import MasonryRing
from funicular.core.model.loads import Load
from funicular.core.numerics.plane import Vectors, distinct, true_runs
from funicular.kinds.masonry.earth import Earth
from funicular.kinds.masonry.extrados import Extrados
from funicular.kinds.masonry.ring_limits import RingLimitState
from funicular.kinds.masonry.spreading import SpreadRing
from funicular.sheet.canvas import Canvas
from funicular.sheet.symbols import arrows, dimension, unit
from funicular.statics.limit.joint_forces import JointForces

# In page units: how far the earth runs on past the ring.
_BEYOND = 34.0
# In page units: how far a mechanism moves at the most.
_MOVED = 24.0
# Movements are drawn as if they were small, which would visibly swell a block that turned by more radians than this.
_MOST_TURN = 0.14
# A joint that moves by less than this share of the most does so by rounding.
_STILL = 1e-7
# Under more loads than this, the lines of their spreading would hide the earth.
_MOST_FOOTPRINTS = 12


def ring_outline(ring: MasonryRing, start: float, end: float, share: float = 1.0) -> Vectors:
    """Of the stones between two places of the axis, or of a middle share of them."""
    t = ring.curve.outline()
    t = distinct(np.concatenate([[start, end], t[(t > start) & (t < end)]]), ring.curve.tolerance)
    outer, inner = ring.faces(t, share)
    keep = ring.clear_of_mitres(t, share)
    keep[[0, -1]] = True
    return np.append(outer[keep], inner[keep][::-1])


def draw_abutments(canvas: Canvas, ring: MasonryRing, moved: complex = 0) -> None:
    """The hatched bed of each springing; that of B may have `moved`."""
    ends = ring.t[[0, -1]]
    outer, inner = ((face + np.array([0, moved])) * canvas.scale for face in ring.faces(ends))
    for end, sign in ((0, -1), (-1, 1)):
        along, outward = unit(outer[end] - inner[end]), sign * ring.tangents[end]
        start, length = inner[end] - 7 * along, abs(outer[end] - inner[end]) + 14
        canvas.line("symbol", start, start + length * along)
        steps = np.arange(4.5, length + 0.1, 4.4)
        canvas.strokes("ground", ([start + at * along, start + (at - 4.5) * along + 5.5 * outward] for at in steps))


def draw_earth(canvas: Canvas, ring: MasonryRing, extrados: Extrados, earth: Earth) -> None:
    """The backfill under its surface, and the abutments that it and the ring stand on."""
    face = extrados.point(ring.curve.outline()) * canvas.scale
    level = (earth.given.level - ring.curve.origin.imag) * canvas.scale
    bed = np.concatenate([[face[0] - _BEYOND], face, [face[-1] + _BEYOND]])
    surface = bed.real + 1j * level
    for first, last in true_runs(bed.imag < level):
        canvas.path("earth", np.append(bed[first:last], surface[[last - 1, first]]), closed=True)
        canvas.line("road", surface[first], surface[last - 1])
    intrados = ring.faces(ring.t[[0, -1]])[1] * canvas.scale
    for inner, outer, far in zip(intrados, face[[0, -1]], bed[[0, -1]], strict=True):
        foot = 1j * (min(inner.imag, outer.imag) - _BEYOND)
        canvas.path("abutment", [inner, outer, far, far.real + foot, inner.real + foot], closed=True)


def draw_footprints(canvas: Canvas, extrados: Extrados, earth: Earth, loads: list[Load | None]) -> None:
    """The wedge of earth through which each load reaches the ring."""
    footprints = [each for index, load in enumerate(loads) for each in earth.footprints(load, index)]
    for each in footprints if len(footprints) <= _MOST_FOOTPRINTS else []:
        under = extrados.curve.point(np.linspace(each.start, each.end, 24)) + extrados.shift
        top = np.array([each.right, each.left]) + 1j * earth.given.level - extrados.axis.origin
        canvas.path("footprint", np.append(under, top) * canvas.scale, closed=True)


class Displacement(NamedTuple):
    """A point p of the block after each cut of a line goes to `shifts` + `turns` × p."""

    shifts: Vectors
    turns: Vectors


def draw_passive(
    canvas: Canvas, extrados: Extrados, earth: Earth, limit: RingLimitState, moved: Displacement | None
) -> None:
    """Arrows as long as the pressures, on blocks that may have `moved`."""
    if not limit.passive.any():
        return
    patches = earth.patches
    middles, pressures = (patches.start + patches.end) / 2, limit.passive * patches.pressure * np.sign(patches.force)
    points = extrados.point(middles)
    if moved:
        cuts = limit.ring.t[limit.joints].searchsorted(middles) - 1
        points = moved.shifts[cuts] + moved.turns[cuts] * points
    tips = points * canvas.scale - 2 * np.sign(patches.force)
    tails = tips - (_BEYOND - 6) * pressures / np.abs(pressures).max()
    every = max(round(9 * len(tips) / (extrados.axis.length * canvas.scale)), 1)
    arrows(canvas, "passive", zip(tails[::every].tolist(), tips[::every].tolist(), strict=True))


def mechanism(limit: RingLimitState, scale: float) -> Displacement:
    """The programme's multipliers, summed from A and drawn large enough to see."""
    right, up, turn = np.cumsum(limit.line.movements, axis=1)
    shift = right + 1j * up
    furthest = np.abs(shift + 1j * turn * limit.line.joints.middles).max()
    times = 1 / max(furthest * scale / _MOVED, np.abs(turn).max() / _MOST_TURN)
    return Displacement(times * shift, 1 + 1j * times * turn)


def draw_displaced(canvas: Canvas, limit: RingLimitState, moved: Displacement) -> None:
    """Each rigid piece with its joints, over the outline of the ring as it was."""
    ring, scale = limit.ring, canvas.scale
    canvas.path("as-built", ring_outline(ring, 0, ring.curve.length) * scale, closed=True)
    # Of two cuts at one joint, the block follows the second.
    cuts = limit.joints.searchsorted(np.arange(len(ring.t) - 1), "right") - 1
    shifts, turns = moved.shifts[cuts], moved.turns[cuts]
    jumps = np.abs(np.diff(shifts)) / ring.curve.size + np.abs(np.diff(turns))
    ends = [0, *(np.flatnonzero(jumps > _STILL) + 1).tolist(), len(cuts)]
    faces, every = np.array(ring.faces(ring.t)).T, int(np.ceil(5 * len(cuts) / (ring.curve.length * scale)))
    for first, last in zip(ends, ends[1:], strict=False):
        shift, turn = shifts[first], turns[first]
        canvas.path("stone", (shift + turn * ring_outline(ring, ring.t[first], ring.t[last])) * scale, closed=True)
        canvas.strokes("joint", ((shift + turn * faces[first + 1 : last : every]) * scale).tolist())


def centres_of(line: JointForces) -> Vectors:
    return np.asarray(line.joints.middles + line.half_joints * np.clip(line.shares, -1, 1))


def draw_collapse(canvas: Canvas, limit: RingLimitState, moved: Displacement, friction: float | None) -> None:
    """The mechanism, with the line of thrust carried along by the stones."""
    line = limit.line
    draw_displaced(canvas, limit, moved)
    draw_abutments(canvas, limit.ring)
    centres = (moved.shifts + moved.turns * centres_of(line)) * canvas.scale
    canvas.path("limit", centres)
    turning = np.abs(line.movements[2])
    for cut in np.flatnonzero(turning > _STILL * turning.max()):
        canvas.disc("hinge", centres[cut], 3.6)
    for cut in np.flatnonzero(line.slides(friction) & line.movements.any(axis=0)):
        ends = line.joints.middles[cut] + line.half_joints[cut] * np.array([1, -1])
        canvas.line("sliding", *(moved.shifts[cut] + moved.turns[cut] * ends) * canvas.scale)


def draw_spread(canvas: Canvas, limit: RingLimitState, spread: SpreadRing, amount: str) -> None:
    """At its true size. `limit` is any of the ring's, for its cuts."""
    ring, scale, cuts = limit.ring, canvas.scale, spread.hinges.cuts
    move = ring.curve.towards_b * spread.amount
    draw_displaced(canvas, limit, Displacement(spread.shifts, spread.turns))
    draw_abutments(canvas, ring, move)
    canvas.path("limit", centres_of(spread.line) * scale)
    for pivot in spread.shifts[cuts] + spread.turns[cuts] * spread.hinges.pivots:
        canvas.disc("hinge", pivot * scale, 3.6)
    was, level = ring.curve.end * scale, 1j * (canvas.box.bottom - 16)
    now = was + move * scale
    dimension(canvas, was.real + level, now.real + level, amount, -1j, (was, now))
