"""When a condition can be met by one shape at most, so that no second need be looked for."""

from collections.abc import Mapping

import numpy as np

from funicular.core.model.loads import DistributedLoad, FillLoad, Load, PointLoad, PointLoads, ramp
from funicular.statics.hanging.span import Span


def one_following_shape(span: Span, condition: str) -> bool:
    """For loads that follow the shape."""
    if condition == "length" and span.stretch < 0:
        # A form that shortens also fits between its supports when it is flatter and squeezed harder.
        return False
    if condition == "length" and all(map(_rides_on_cable, span.loads)):
        # The far end is the gradient, in the pull at A, of ∫ (swell T + stretch T² / 2) ds. That is convex.
        return True
    if _circular(span):
        return True
    # A slack cable is heavy, so the greatest force falls and then rises again.
    return condition != "max_force" and all_downward(span)


def all_downward(span: Span) -> bool:
    """Whether every load acts straight down and keeps its x.

    Then H y″ = load, and a shape with less thrust lies wholly outside one with more: deeper everywhere, and longer.
    """
    for load in span.loads:
        if isinstance(load, FillLoad) and span.sense > 0:
            # On a cable, fill grows with the sag that it causes.
            return False
        if isinstance(load, PointLoad | PointLoads):
            if isinstance(load.at, Mapping) or np.any(load.right) or np.any(np.less(load.down, 0)):
                return False
        elif isinstance(load, DistributedLoad):
            first, last = ramp(load.down)
            clamped = isinstance(load.start, Mapping) or isinstance(load.end, Mapping)
            ramp_moves = load.per == "length" and first != last
            if clamped or ramp_moves or min(first, last) < 0 or any(ramp(load.right) + ramp(load.pressure)):
                return False
    return True


def _rides_on_cable(load: Load | None) -> bool:
    """Whether a load keeps its size, its direction and its s, whatever the shape."""
    if isinstance(load, PointLoad):
        return isinstance(load.at, Mapping | str)
    if isinstance(load, DistributedLoad):
        clamped = isinstance(load.start, Mapping | str) and isinstance(load.end, Mapping | str)
        return clamped and load.per == "length" and not any(ramp(load.pressure))
    return not isinstance(load, PointLoads | FillLoad)


def _circular(span: Span) -> bool:
    """Whether one even pressure is all the load. The shapes are then arcs, each inside the last."""
    loads = [load for load in span.loads if isinstance(load, PointLoad | PointLoads | DistributedLoad | FillLoad)]
    if len(loads) != 1 or not isinstance(loads[0], DistributedLoad):
        return False
    load = loads[0]
    first, last = ramp(load.pressure)
    return (load.start, load.end) == ("A", "B") and first == last and not any(ramp(load.down) + ramp(load.right))
