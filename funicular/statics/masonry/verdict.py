"""The verdict on masonry, in sentences."""

import math
from typing import NamedTuple

from funicular.statics.masonry.crossing import Crossing
from funicular.statics.masonry.ring_limits import LimitAnalysis

_UNBOUNDED = {
    "thrust_min": "No mechanism exists when the supports spread: the thrust has no least value.",
    "thrust_max": "No mechanism exists when the supports close in: the thrust has no greatest value.",
    "tilt_factor": "No mechanism exists under sideways acceleration.",
    "collapse_factor": "No mechanism exists under the live load: only crushing would limit it.",
}


class Standing(NamedTuple):
    under_all: bool
    without_live: bool


def why_it_falls(analysis: LimitAnalysis, standing: Standing, unit: str, crossing: Crossing | None) -> tuple[str, ...]:
    """Nothing if it stands, with its live load and without."""
    if all(standing):
        return ()
    if standing.without_live:
        # Rounded down, so that a factor just short of 1 never reads as the whole load.
        percent = math.floor(1000 * analysis.limits["collapse_factor"].value) / 10
        if crossing:
            place = f"first axle at x = {crossing.position:.4g} {unit}, heading {crossing.heading}"
            return (
                f"It cannot carry the vehicle ({place}): it collapses at {min(percent, 99.9):g}% of the live load.",
            )
        return (f"It cannot stand under the live load: it collapses at {min(percent, 99.9):g}% of it.",)
    opening = "It cannot stand without the live load" if standing.under_all else "It cannot stand"
    if thinnest := analysis.limits.get("min_thickness"):
        needs = f"{thinnest.value:.4g} {unit}"
        if analysis.ring.tapers:
            needs += " at the crown"
        if analysis.has_live and not standing.under_all:
            return (f"It cannot stand; even without the live load it needs {needs}.",)
        return (f"{opening}; it needs {needs}.",)
    if analysis.strength:
        ways = "crush or slide" if analysis.friction else "open or crush"
        return (f"{opening}, and no thickness would let it; its joints {ways}.",)
    if analysis.friction:
        return (f"{opening}, and no thickness would let it; its joints slide.",)
    return (f"{opening}, and no thickness would let it.",)


def margins(analysis: LimitAnalysis, crossing: Crossing | None) -> tuple[str, ...]:
    """Of masonry that stands. The least thickness leaves the live load out."""
    limits = analysis.limits
    if thinnest := limits["min_thickness"].value:
        margin = f"{analysis.ring.thickness / thinnest:.3g} times as thick as it must be"
        alone, beside_live = f"It stands, {margin}.", f"it is {margin}"
    else:
        margin = "however thin it is: a line of thrust passes through the middle of every joint"
        alone, beside_live = f"It stands {margin}.", f"it stands {margin}"
    loads = "all the loads, wherever the vehicle is" if crossing else "all the loads"
    first = f"It stands under {loads}. Without the live load {beside_live}." if analysis.has_live else alone
    return (first, *(words for name, words in _UNBOUNDED.items() if name in limits and math.isinf(limits[name].value)))
