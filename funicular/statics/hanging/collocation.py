"""Chebyshev collocation: one step of a shot along a cable, under loads that have no closed form.

The method is that of Clenshaw and Norton (1963): Picard's iteration, with each integral taken of a Chebyshev series.
"""

from typing import NamedTuple

import numpy as np

from funicular.core.geometry.curve import Geometry
from funicular.core.geometry.loading import intensity
from funicular.core.numerics.plane import Floats, Vectors
from funicular.core.numerics.series import FRACTIONS, RUNNING, WEIGHTS, roughness
from funicular.statics.hanging.catenary import CablePoint
from funicular.statics.hanging.span import Span

# The integral up to each node, and then up to the end.
_TO_NODES_AND_END = np.column_stack([RUNNING, WEIGHTS])
# Picard's iteration has settled when the pull changes by no more than its rounding.
_SETTLED = 1e-15
# A pull that grows so many times within one panel is diverging.
_DIVERGING = 100
# The last Chebyshev terms of a resolved panel, as a fraction of its values: the noise of the fit.
_RESOLVED = 3e-14
# A panel under this fraction of the span adds little to the whole, so it may be rougher in proportion.
_NARROW = 1e-2
# The roughness is looked at after this turn already, which spares settling a panel that is too wide.
_EARLY_TURN = 2
# A panel that has not settled yet may be so many times rougher.
_EARLY_ALLOWANCE = 10


class CollocatedPanel(NamedTuple):
    """A step's values at the nodes and, last, at its end. `rates` holds dy/dx and ds/dx at the nodes."""

    start: float
    end: CablePoint
    y: Floats
    s: Floats
    pull: Vectors
    rates: Floats


def collocate(
    span: Span, start: CablePoint, terms: list[float], climbing: float, width: float
) -> CollocatedPanel | None:
    """Picard's iteration on one panel. None if the panel is too wide for it to settle to rounding.

    The pull gives the slope, the slope the shape, the shape the loads, and their running sum the pull again.
    `terms` are the loads, as `intensity` takes them, and `climbing` is the sign of the slope.
    """
    integrate = _TO_NODES_AND_END * width
    x = start.x + width * FRACTIONS
    pull: Vectors = np.full(len(x) + 1, start.pull)
    from_start = np.array([[start.y], [start.s]])
    for turn in range(40):
        at_nodes = pull[:-1]
        velocity = at_nodes / at_nodes.real
        rates = np.array([velocity.imag, np.abs(velocity) / (span.expansion + span.flexibility * np.abs(at_nodes))])
        y, s = rates @ integrate + from_start
        load = intensity(terms, Geometry(x + 1j * y[:-1], velocity, s[:-1], rates[1]), climbing * rates[0])
        before, pull = pull, start.pull - span.sense * (load @ integrate)
        change = np.abs(pull - before).max()
        if not change < _DIVERGING * abs(start.pull):
            return None
        settled = change <= _SETTLED * max(abs(start.pull), abs(pull[-1]), abs(pull[len(x) // 2]))
        if settled or turn == _EARLY_TURN:
            if not (pull.real.min() > 0 and rates[1].min() > 0 and np.abs(pull).max() < _DIVERGING * abs(start.pull)):
                return None
            allowed = _RESOLVED * rates[1].max() * max(1, _NARROW * span.width / width)
            if not settled:
                allowed *= _EARLY_ALLOWANCE
            if roughness(rates).max() > allowed:
                return None
        if settled:
            return CollocatedPanel(
                start.x, CablePoint(start.x + width, y[-1], s[-1], complex(pull[-1])), y, s, pull, rates
            )
    return None
