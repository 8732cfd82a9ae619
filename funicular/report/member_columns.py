"""Members as columns of numbers: setting-out coordinates and the diagrams."""

from collections.abc import Mapping, Sequence

import numpy as np

from funicular.core.numerics.plane import Floats, distinct
from funicular.core.tolerances import NO_FORCE
from funicular.report.report import Columns
from funicular.report.wording import Wording
from funicular.statics.elastic.members.readings import Readings

# A member's table has so many even steps, beside its special places.
_STEPS = 100
# Places closer than this share of the member's length have one row.
_SAME_ROW = 1e-11


def _even_places(readings: Readings) -> Floats:
    """Even steps in x if the member passes each x once, and else along it."""
    member = readings.member
    if not member.is_graph:
        return np.linspace(0, member.edges[-1], _STEPS + 1)
    return member.locate_x(member.origin.real + np.linspace(0, member.end.real, _STEPS + 1), "")


def member_columns(readings: Readings, words: Wording, hinges: Sequence[float] = ()) -> Columns:
    """At even steps, stations, extremes, hinges and load points; twice where a value jumps. A missing e is NaN."""
    member = readings.member
    special = [*hinges, *readings.station_t, *(peak.t for peak in readings.peak_places.values())]
    t = distinct(np.concatenate([_even_places(readings), special, member.edges]), _SAME_ROW * member.edges[-1])
    before, after = (readings.cut(t, side).table() for side in (False, True))
    steps = np.abs([before["N"] - after["N"], before["V"] - after["V"], (before["M"] - after["M"]) / member.size])
    jumps = steps.max(axis=0) > NO_FORCE * member.force_scale
    kept = np.column_stack([jumps, np.ones(len(t), bool)])
    return {
        head: np.column_stack([before[key], after[key]])[kept]
        for key, head in zip(after, words.heads(list(after)), strict=True)
    }


def stacked(parts: Mapping[str, Columns] | Sequence[tuple[str, Columns]], title: str = "part") -> Columns:
    """One under another, with a first column that names them if they are several. A missing value is NaN."""
    listed = list(parts.items()) if isinstance(parts, Mapping) else list(parts)
    if len(listed) == 1:
        return listed[0][1]
    lengths = [len(next(iter(columns.values()))) for _, columns in listed]
    together = {title: np.repeat([name for name, _ in listed], lengths)}
    for head in dict.fromkeys(head for _, columns in listed for head in columns):
        pieces = zip(listed, lengths, strict=True)
        together[head] = np.concatenate([columns.get(head, np.full(length, np.nan)) for (_, columns), length in pieces])
    return together
