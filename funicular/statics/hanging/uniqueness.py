"""When a condition can be met by one shape at most, so that no second need be looked for."""

from funicular.statics.hanging.span import Span


def one_following_shape(span: Span, condition: str) -> bool:
    """For loads that follow the shape."""
    if condition == "length" and span.flexibility < 0:
        # A form that shortens also fits between its supports when it is flatter and squeezed harder.
        return False
    if condition == "length" and _all_ride_on_cable(span):
        # The far end is the gradient, in the pull at A, of ∫ (expansion T + flexibility T² / 2) ds. That is convex.
        return True
    if _circular(span):
        return True
    # A slack cable is heavy, so the greatest force falls and then rises again.
    return condition != "max_force" and all_downward(span)


def all_downward(span: Span) -> bool:
    """Whether every load acts straight down and keeps its x.

    Then H y″ = load, and a shape with less thrust lies wholly outside one with more: deeper everywhere, and longer.
    """
    points, spreads, fills = span.split
    if fills and span.sense > 0:
        # On a cable, fill grows with the sag that it causes.
        return False
    if span.has_clamps or any(each.right.any() or (each.down < 0).any() for each in points):
        return False
    for spread in spreads:
        ramp_moves = spread.per_length and "down" in spread.ramps
        if ramp_moves or min(spread.down) < 0 or not spread.is_vertical:
            return False
    return True


def _all_ride_on_cable(span: Span) -> bool:
    """Whether every load keeps its size, its direction and its s, whatever the shape."""
    points, spreads, fills = span.split
    if fills or any(each.x is not None for each in points):
        return False
    return all(
        spread.start.x is None and spread.end.x is None and spread.per_length and not any(spread.pressure)
        for spread in spreads
    )


def _circular(span: Span) -> bool:
    """Whether one even pressure is all the load. The shapes are then arcs, each inside the last."""
    points, spreads, fills = span.split
    if points or fills or len(spreads) != 1:
        return False
    [spread] = spreads
    is_whole = (spread.start.name, spread.end.name) == ("A", "B")
    return is_whole and not spread.ramps and not any(spread.down + spread.right)
