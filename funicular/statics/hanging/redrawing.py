"""A first guess at a shape under fill, as on the board: weigh the strips over a shape, draw their funicular, repeat.

Fill is heaviest where the shape is lowest, so a walk from A is very sensitive to its start, and a parabola's is poor.
"""

import numpy as np

from funicular.core.geometry.curve import Geometry
from funicular.core.geometry.loading import intensity, sideways
from funicular.statics.hanging.route import Route

# The strips leave an error of about the inverse square of their number.
_STRIPS, _MOST_ROUNDS = 400, 12
# The thrust has settled when it changes by less than this share.
_SETTLED = 1e-4


def redrawn(route: Route, depth: float) -> tuple[float, float] | None:
    """The thrust and the slope at A for a depth from the chord. None unless all loads are upright and placed by x."""
    span = route.span
    if route.by_s or any(event.force.real for event in route.by_x) or any(map(sideways, route.terms.values())):
        return None
    step = span.width / _STRIPS
    x = step * (np.arange(_STRIPS) + 0.5)
    fixed, covered = np.zeros(_STRIPS), {index: np.zeros(_STRIPS, bool) for index in route.spreads}
    for event in route.by_x:
        if event.key == "at":
            fixed[min(int(event.at / step), _STRIPS - 1)] -= event.force.imag
        else:
            covered[event.source] ^= x > event.at
    # The shape lies M / H off its chord, for the moment M in a beam of the same span.
    moments, thrust = x * (span.width - x), 0.0
    for _ in range(_MOST_ROUNDS):
        y = span.slope * x - span.sense * depth * moments / moments.max()
        velocity = 1 + 1j * np.gradient(y, step)
        at = Geometry(x + 1j * y, velocity, np.abs(velocity).cumsum() * step, np.abs(velocity))
        covered |= {index: y < level for index, level in route.fills.items()}
        downs = fixed.copy()
        for index, terms in route.terms.items():
            downs -= np.where(covered[index], intensity(terms.tolist(), at, x).imag * step, 0)
        reaction = float(downs @ (1 - x / span.width))
        moments = reaction * x - (downs.cumsum() * x - (downs * x).cumsum())
        if not moments.max() > -moments.min():
            return None
        before, thrust = thrust, float(moments.max()) / depth
        if abs(thrust - before) < _SETTLED * thrust:
            return thrust, span.slope - span.sense * reaction / thrust
    return None
