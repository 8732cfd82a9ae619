"""Loads along a bar, shared to its two joints by the lever rule. A place on a bar is a share of its length."""

from funicular.core.geometry.curve import off_length, off_span
from funicular.core.model.loads import FillLoad
from funicular.core.model.places import Location
from funicular.core.model.split_loads import LineLoad
from funicular.core.tolerances import NO_FORCE, SAME_PLACE
from funicular.errors import InputError


def share_at(location: Location, start: complex, end: complex, key: str) -> float:
    """The share of the way from `start` to `end` at which a place lies."""
    span = end - start
    if location.s is not None:
        share = location.s / abs(span)
        if not -SAME_PLACE <= share <= 1 + SAME_PLACE:
            raise off_length(location.s, abs(span), key)
    elif location.x is not None:
        if abs(span.real) <= SAME_PLACE * abs(span):
            raise InputError("the bar is upright, so an x does not say where; write { s = ... }", key)
        share = (location.x - start.real) / span.real
        if not -SAME_PLACE <= share <= 1 + SAME_PLACE:
            raise off_span(location.x, min(start.real, end.real), max(start.real, end.real), key)
    elif location.is_crown:
        is_level = abs(span.imag) <= SAME_PLACE * abs(span)
        share = 0.5 if is_level else float(span.imag > 0)
    else:
        share = {"A": 0.0, "B": 1.0}[location.written]
    return float(min(max(share, 0.0), 1.0))


def point_shares(force: complex, ccw: float, span: complex, share: float) -> tuple[complex, complex]:
    """The joints take F (1 − u) and F u of a force at the share u, and ± C / L across the bar of a couple C."""
    pair = 1j * ccw * span / abs(span) ** 2
    return force * (1 - share) - pair, force * share + pair


def _linear(first: float, last: float, at_first: complex, at_last: complex) -> tuple[complex, complex]:
    """What the two joints take of a load per share that runs linearly between two places.

    The second takes ∫w·u du, which for a linear w is exactly Simpson's rule.
    """
    whole = (at_first + at_last) / 2 * (last - first)
    second = (last - first) * (at_first * (2 * first + last) + at_last * (first + 2 * last)) / 6
    return whole - second, second


def distributed_shares(line: LineLoad, span: complex, first: float, last: float) -> tuple[complex, complex]:
    """Of a load between the shares `first` and `last` of a bar, which runs along `span`."""
    across, up = (abs(span), abs(span)) if line.per_length else (abs(span.real), abs(span.imag))
    at_first, at_last = (
        right * up - 1j * down * across - 1j * pressure * span
        for down, right, pressure in zip(line.down, line.right, line.pressure, strict=True)
    )
    return _linear(first, last, at_first, at_last)


def fill_shares(load: FillLoad, start: complex, end: complex) -> tuple[complex, complex]:
    """The depth of fill is linear along the bar, and is cut off where the bar emerges from it."""
    depths = load.level - start.imag, load.level - end.imag
    if max(depths) <= 0:
        return 0j, 0j
    emerges = depths[0] / (depths[0] - depths[1]) if min(depths) < 0 else 0.0
    first, last = (emerges if depths[0] < 0 else 0.0), (emerges if depths[1] < 0 else 1.0)
    at_first, at_last = (-1j * load.weight * max(depth, 0) * abs((end - start).real) for depth in depths)
    return _linear(first, last, at_first, at_last)


def load_across(shares: tuple[complex, complex], span: complex) -> float:
    """Twice the lesser share across the bar: the whole of a load that is even or central, and none of one at an end."""
    least = min(abs((share * span.conjugate()).imag) for share in shares)
    if least <= NO_FORCE * max(map(abs, shares)) * abs(span):
        return 0.0
    return 2 * least / abs(span)


def compression_along(shares: tuple[complex, complex], span: complex) -> float:
    """By how much a load between the ends makes the compression at one end exceed the bar's mean N."""
    if min(map(abs, shares)) <= NO_FORCE * max(map(abs, shares)):
        return 0.0
    at_start, at_end = ((share * span.conjugate()).real / abs(span) for share in shares)
    return max(-at_start, at_end, 0.0)
