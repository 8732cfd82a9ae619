"""The hatching between an axis and its thrust line, which shows the eccentricity."""

import numpy as np

from funicular.core.numerics.plane import Floats, Vectors, cross, dot
from funicular.core.tolerances import NO_FORCE
from funicular.sheet.canvas import Canvas, clipped
from funicular.statics.elastic.members.rib import Rib

# A point less than this fraction of the size ahead of a section lies on its tangent, and is not in its way.
_NOT_AHEAD = 1e-9


def hatch(form: Canvas, rib: Rib, thrust_line: Vectors, *, upright: bool) -> None:
    """`upright` under vertical loads (Eddy), otherwise along the sections. `thrust_line` has each piece's two ends."""
    curve, scale = rib.curve, form.scale
    if upright:
        t = curve.locate_x(curve.origin.real + np.arange(2.5, curve.end.real * scale, 5) / scale, "")
    else:
        t = np.arange(3, curve.length * scale, 6) / scale
    state = rib.state(t)
    across = np.full(len(t), 1j) if upright else 1j * state.tangent
    # The resultant has no moment about the point `reach` along the hatch line: M = reach × (force × across).
    levers = cross(state.force, across)
    reach: Floats = state.moment / np.where(np.abs(levers) > NO_FORCE * rib.force_scale, levers, np.inf)
    if not upright:
        reach = _to_drawn_line(thrust_line, state.point, across, reach, 2 / scale)
        reach = _short_of_crossing(state.point, across, reach, curve.size)
    lines = zip((state.point * scale).tolist(), (across * reach * scale).tolist(), strict=True)
    form.strokes("hatch", filter(None, (clipped(at, at + step, form.window) for at, step in lines if abs(step) > 2)))


def _to_drawn_line(thrust_line: Vectors, points: Vectors, across: Vectors, reach: Floats, slack: float) -> Floats:
    """A section's own resultant is only tangent to the drawn line, so end each hatch line on the line itself.

    point + distance × across = start + share × piece. Crossing that with the piece gives the distance, and with
    `across` the share. Of the pieces that are hit, the one nearest to `reach` is taken; with none near, 0.
    """
    starts, ends = thrust_line.T[:, :, None]
    slant = cross(across, ends - starts)
    slant = np.where(slant == 0, np.nan, slant)
    distance = cross(starts - points, ends - starts) / slant
    share = cross(starts - points, across) / slant
    errors = np.where((share >= 0) & (share <= 1), np.abs(distance - reach), np.inf)
    nearest = distance[errors.argmin(axis=0), np.arange(len(points))]
    return np.where(errors.min(axis=0) < np.abs(reach) + slack, nearest, 0)


def _short_of_crossing(points: Vectors, across: Vectors, reach: Floats, size: float) -> Floats:
    """Inside a bend the sections would cross; each stops where another point of the axis is as near as its own.

    At r along the unit direction d, a point `apart` is as near when |apart − r d| = r: r = |apart|² / 2 apart·d.
    """
    apart = points[:, None] - points
    towards = dot(apart, across * np.sign(reach))
    room = (np.abs(apart) ** 2 / np.where(towards > _NOT_AHEAD * size, 2 * towards, np.nan)).T
    shortened: Floats = np.sign(reach) * np.fmin(np.abs(reach), np.fmin.reduce(room, axis=1))
    return shortened
