"""Results as CSV: setting-out coordinates and the diagrams, row by row."""

import csv
import io
from collections.abc import Iterator
from typing import Any

import numpy as np

from funicular.numerics.plane import distinct
from funicular.report.tables import heads
from funicular.report.wording import Wording
from funicular.statics.arch.elastic_arch import ArchResult
from funicular.statics.cable.cable_solution import CableResult
from funicular.statics.member.readings import Readings
from funicular.statics.resultant import ForcesResult
from funicular.statics.solution.solution import Result

_INTERVALS = 100


def as_text(text: str) -> str:
    """Text that no spreadsheet runs as a formula."""
    return "'" + text if text.lstrip()[:1] in tuple("=+-@＝＋－＠") else text


def _rows(readings: Readings, keys: list[str]) -> Iterator[list[Any]]:
    """At even steps, stations, extremes, hinges and load points; twice where a value jumps."""
    member = readings._member
    even, hinges = np.linspace(0, member.edges[-1], _INTERVALS + 1), []
    if isinstance(readings, ArchResult):
        curve, hinges = readings._rib.curve, readings._frame.hinges.tolist()
        if curve.is_graph:
            even = curve.locate_x(curve.origin.real + np.linspace(0, curve.end.real, _INTERVALS + 1), "")
    elif isinstance(readings, CableResult):
        even = member.locate_x(member.origin.real + np.linspace(0, readings._span.width, _INTERVALS + 1), "")
    special = [*hinges, *readings._station_t, *(t for _, t in readings._peak_places.values())]
    t = distinct(np.concatenate([even, special, member.edges]), 1e-11 * member.edges[-1])
    for start in range(0, len(t), 50_000):
        cuts = [readings._cut(t[start : start + 50_000], after) for after in (False, True)]
        before, after = (zip(*(getattr(cut, key).tolist() for key in keys), strict=True) for cut in cuts)
        jumps = np.abs([getattr(cuts[0], key) - getattr(cuts[1], key) for key in "NVM"]) / [[1], [1], [member.size]]
        for one, other, jump in zip(before, after, jumps.max(axis=0) > 1e-9 * member.force_scale, strict=True):
            yield from ([*one], [*other]) if jump else ([*other],)


def _parts(result: Result, name: str = "") -> Iterator[tuple[str, Readings]]:
    if isinstance(result, CableResult) and result.family:
        for member in result.family:
            yield from _parts(member, f"thrust {member.thrust:g}")
        return
    assert isinstance(result, ArchResult | CableResult)
    yield name or result.problem.kind, result
    if isinstance(result, CableResult) and result.girder:
        yield f"{name} girder".strip(), result.girder
    for title, combined in result.combinations.items():
        yield from _parts(combined, title)


def to_csv(result: Result) -> str:
    words, stream = Wording(result.problem.units), io.StringIO()
    writer = csv.writer(stream)
    if isinstance(result, ForcesResult):
        writer.writerows([heads(["fx", "fy", "m"], words), vars(result.resultant).values()])
        return stream.getvalue()
    keys = ["x", "y", "s", "N", "V", "M", "e"] + ["ux", "uy", "rotation"] * getattr(result, "_elastic", False)
    parts = list(_parts(result))
    named = len(parts) > 1
    writer.writerow(["part"] * named + heads(keys, words))
    for name, readings in parts:
        writer.writerows([as_text(name)] * named + row for row in _rows(readings, keys))
    text = stream.getvalue()
    # Excel takes a file for UTF-8 only if it starts with this mark.
    return text if text.isascii() else "\ufeff" + text
