"""The dome that needs no hoops: each lune is an arch with one thrust H, per radian of the plan.

With V the load above the radius r, the slope is p = V / H. Under loads w per plan and g per surface,
    dV/dr = r (w + g √(1 + p²)).
With w alone the meridian is a cubic. Otherwise V is found by Picard's iteration on Chebyshev panels.
"""

import math

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.model.shapes import Funicular
from funicular.core.numerics.plane import Floats, Vectors, distinct
from funicular.core.numerics.roots import RootSearch
from funicular.core.numerics.series import Series, nodes
from funicular.core.tolerances import SAME_PLACE
from funicular.errors import NoSolutionError
from funicular.kinds.dome.meridian import DomeLoads, Meridian

# The meridian has so many panels. They crowd towards the top, where a tall dome bends most sharply.
_PANELS = 24
# The iteration has settled when no slope changes by more than this share of the greatest.
_SETTLED = 2e-15
# Picard's iteration is given so many rounds.
_MOST_ROUNDS = 300
# A meridian steeper than this is a tower.
_STEEPEST = 1e5
# The logarithm of the thrust is sought within this distance of its first estimate.
_WIDEST = 30.0
# The search for the thrust first changes its logarithm by so much.
_FIRST_STEP = 0.3


def _slopes(edges: Floats, loads: DomeLoads, thrust: float) -> Series | None:
    """Against the radius. None if the dome would be too steep."""
    radii = nodes(edges)
    plan, surface, slopes = np.zeros((3, *radii.shape))
    for spread in loads.spreads:
        plan[radii < spread.radius] += spread.plan
        surface[radii < spread.radius] += spread.surface
    for _ in range(_MOST_ROUNDS):
        above = Series.fit(edges, radii * (plan + surface * np.hypot(1, slopes))).integral().at_nodes(edges)
        before, slopes = slopes, (above + loads.lantern / math.tau) / thrust
        if slopes.max() > _STEEPEST:
            return None
        if np.abs(slopes - before).max() <= _SETTLED * slopes.max():
            return Series.fit(edges, slopes)
    return None


def _thrust_for(rise: float, edges: Floats, loads: DomeLoads) -> float | None:
    def too_low(logarithm: float) -> float:
        slopes = _slopes(edges, loads, math.exp(logarithm))
        return -math.inf if slopes is None else math.log(rise / float(slopes.integral().end))

    radius = float(edges[-1])
    gross = loads.lantern + radius**2 * sum(each.plan + each.surface for each in loads.spreads)
    guess = math.log(gross * radius / rise)
    found = RootSearch(too_low).root(guess, _FIRST_STEP, guess - _WIDEST, guess + _WIDEST)
    return None if found is None else math.exp(found)


def found_meridian(shape: Funicular, radius: float, oculus: float, loads: DomeLoads) -> tuple[Meridian, float]:
    """The meridian, and the thrust of a lune. The rise is that of the top: the crown, or the rim of the oculus."""
    caps = [spread.radius for spread in loads.spreads if spread.radius < radius]
    graded = oculus + (radius - oculus) * np.linspace(0, 1, _PANELS + 1) ** 2
    edges = distinct(np.append(graded, caps), SAME_PLACE * radius)
    thrust = shape.thrust * radius if shape.thrust else _thrust_for(shape.rise or 0.0, edges, loads)
    slopes = _slopes(edges, loads, thrust) if thrust else None
    if thrust is None or slopes is None:
        key = "dome.thrust" if shape.thrust else "dome.rise"
        raise NoSolutionError("the dome would be too steep to find; give less rise, or more thrust", key)
    drop = slopes.integral()

    def trace(x: Floats) -> tuple[Vectors, Vectors]:
        return x + 1j * (drop.end - drop(radius - x)), 1 + 1j * slopes(radius - x)

    curve = Curve(0j, trace, radius - edges[::-1])
    return Meridian(curve, radius, oculus, curve.length, curve.length + oculus), thrust
