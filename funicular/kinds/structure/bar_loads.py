"""Loads along a bar, shared to its two joints by the lever rule. A place on a bar is a share of its length."""

from collections.abc import Mapping
from typing import Any

from funicular.core.geometry.curve import off_length, off_span
from funicular.core.model.loads import DistributedLoad, FillLoad, ramp
from funicular.errors import InputError

# A place within this share of the bar beyond an end is at that end; a bar that leans by less is upright.
SLACK = 1e-9


def share_at(place: Any, start: complex, end: complex, key: str) -> float:
    span = end - start
    if isinstance(place, Mapping):
        share = place["s"] / abs(span)
        if not -SLACK <= share <= 1 + SLACK:
            raise off_length(place["s"], abs(span), key)
    elif isinstance(place, str):
        crown = 0.5 if abs(span.imag) <= SLACK * abs(span) else float(span.imag > 0)
        share = {"A": 0.0, "B": 1.0, "crown": crown}[place]
    elif abs(span.real) <= SLACK * abs(span):
        raise InputError("the bar is upright, so an x does not say where; write { s = ... }", key)
    else:
        share = (place - start.real) / span.real
        if not -SLACK <= share <= 1 + SLACK:
            raise off_span(place, min(start.real, end.real), max(start.real, end.real), key)
    return float(min(max(share, 0.0), 1.0))


def _linear(first: float, last: float, at_first: complex, at_last: complex) -> tuple[complex, complex]:
    """What the two joints take of a load per share that runs linearly between two places.

    The second takes ∫w·u du, which for a linear w is exactly Simpson's rule.
    """
    whole = (at_first + at_last) / 2 * (last - first)
    second = (last - first) * (at_first * (2 * first + last) + at_last * (first + 2 * last)) / 6
    return whole - second, second


def distributed_shares(load: DistributedLoad, span: complex, first: float, last: float) -> tuple[complex, complex]:
    across, up = (abs(span), abs(span)) if load.per == "length" else (abs(span.real), abs(span.imag))
    at_first, at_last = (
        right * up - 1j * down * across - 1j * pressure * span
        for down, right, pressure in zip(ramp(load.down), ramp(load.right), ramp(load.pressure), strict=True)
    )
    return _linear(first, last, at_first, at_last)


def fill_shares(load: FillLoad, start: complex, end: complex) -> tuple[complex, complex]:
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
    if least <= SLACK * max(map(abs, shares)) * abs(span):
        return 0.0
    return 2 * least / abs(span)


def compression_along(shares: tuple[complex, complex], span: complex) -> float:
    """By how much a load between the ends makes the compression at one end exceed the bar's mean N."""
    if min(map(abs, shares)) <= SLACK * max(map(abs, shares)):
        return 0.0
    at_start, at_end = ((share * span.conjugate()).real / abs(span) for share in shares)
    return max(-at_start, at_end, 0.0)
