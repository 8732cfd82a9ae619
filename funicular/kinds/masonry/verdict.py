"""The verdict on a ring, as checks and in sentences."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from funicular.core.solution.checks import Check, Outcome, Subject, percent
from funicular.kinds.masonry.crossing import Crossing
from funicular.kinds.masonry.ring_limits import LimitAnalysis

_UNBOUNDED = {
    "thrust_min": "No mechanism exists when the supports spread: the thrust has no least value.",
    "thrust_max": "No mechanism exists when the supports close in: the thrust has no greatest value.",
    "tilt_factor": "No mechanism exists under sideways acceleration.",
    "collapse_factor": "No mechanism exists under the live load: only crushing would limit it.",
}
_LIMIT_NAMES = {
    "thrust_min": "The least thrust",
    "thrust_max": "The greatest thrust",
    "min_thickness": "The least thickness",
    "tilt_factor": "The sideways acceleration at which it tips",
    "collapse_factor": "The collapse factor",
    "spread_limit": "The limit of spreading",
}


class Standing(NamedTuple):
    """Each is None if its search did not settle, and `cause` then says why."""

    under_all: bool | None
    without_live: bool | None
    cause: str = ""

    @property
    def stands(self) -> bool:
        return self.under_all is True and self.without_live is True

    @property
    def falls(self) -> bool:
        return self.under_all is False or self.without_live is False


def not_known(what: str, cause: str, subject: Subject = Subject.MASONRY_LIMIT) -> Check:
    return Check(subject, Outcome.UNSETTLED, f"{what} is not known: {cause}.")


def unsettled_limits(causes: Mapping[str, str]) -> list[Check]:
    """From the cause of each, by the name of its result."""
    return [not_known(_LIMIT_NAMES[name], cause) for name, cause in causes.items()]


def _under_live_load(analysis: LimitAnalysis, unit: str, crossing: Crossing | None) -> str:
    collapse = analysis.limits.get("collapse_factor")
    share = percent(collapse.value) if collapse and math.isfinite(collapse.value) else ""
    if crossing:
        place = f"first axle at x = {crossing.position:.4g} {unit}, heading {crossing.heading}"
        said, load = f"It cannot carry the vehicle ({place})", "the live load"
    else:
        said, load = "It cannot stand under the live load", "it"
    return f"{said}: it collapses at {share} of {load}." if share else f"{said}."


def why_it_falls(analysis: LimitAnalysis, standing: Standing, unit: str, crossing: Crossing | None) -> str:
    """Of a ring that falls, with its live load or without."""
    if standing.without_live is not False:
        return _under_live_load(analysis, unit, crossing)
    opening = "It cannot stand without the live load" if standing.under_all is not False else "It cannot stand"
    if thinnest := analysis.limits.get("min_thickness"):
        needs = f"{thinnest.value:.4g} {unit}"
        if analysis.ring.tapers:
            needs += " at the crown"
        if analysis.has_live and standing.under_all is False:
            return f"It cannot stand; even without the live load it needs {needs}."
        return f"{opening}; it needs {needs}."
    if "min_thickness" in analysis.unsettled:
        return f"{opening}."
    if analysis.strength:
        ways = "crush or slide" if analysis.friction else "open or crush"
        return f"{opening}, and no thickness would let it; its joints {ways}."
    if analysis.friction:
        return f"{opening}, and no thickness would let it; its joints slide."
    return f"{opening}, and no thickness would let it."


def margins(analysis: LimitAnalysis, crossing: Crossing | None) -> tuple[str, ...]:
    """Of masonry that stands. The least thickness leaves the live load out."""
    limits, thinnest = analysis.limits, analysis.limits.get("min_thickness")
    if thinnest is None:
        alone, beside_live = "It stands.", "it stands too"
    elif thinnest.value:
        margin = f"{analysis.ring.thickness / thinnest.value:.3g} times as thick as it must be"
        alone, beside_live = f"It stands, {margin}.", f"it is {margin}"
    else:
        margin = "however thin it is: a line of thrust passes through the middle of every joint"
        alone, beside_live = f"It stands {margin}.", f"it stands {margin}"
    loads = "all the loads, wherever the vehicle is" if crossing else "all the loads"
    first = f"It stands under {loads}. Without the live load {beside_live}." if analysis.has_live else alone
    return (first, *(words for name, words in _UNBOUNDED.items() if name in limits and math.isinf(limits[name].value)))
