"""Naming a place in words."""

from funicular.report.wording import Wording
from funicular.statics.arch.elastic_arch import ArchResult
from funicular.statics.member.readings import Readings
from funicular.statics.solution.values import Extreme, Position


def where(place: Extreme | Position, result: Readings, words: Wording) -> str:
    """By x, or by s where an x would not say which place."""
    member = result._member
    if isinstance(result, ArchResult) and not result._rib.curve.is_graph:
        return f"s = {words(place.s, 'length')}"
    return f"x = {words.place(place.x, member.size)} {words.units['length']}"
