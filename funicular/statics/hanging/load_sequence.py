"""The loads that a shot meets along the cable, in order of x and in order of s."""

import copy
import dataclasses
import math
from typing import Any, NamedTuple

import numpy as np

from funicular.core.geometry.curve import off_length
from funicular.core.geometry.loading import DOWN_IN_S, TERMS, backwards, distributed_terms, fill_terms
from funicular.core.model import limits
from funicular.core.model.loads import DistributedLoad
from funicular.core.model.places import Location
from funicular.core.model.split_loads import LineLoad
from funicular.core.numerics.plane import Floats
from funicular.statics.hanging.catenary import CablePoint
from funicular.statics.hanging.span import Span

# An s within this fraction of the given length is B: a length copied from a result has twelve digits.
_AT_END = 1e-11

# Where a shot passed each load: by the load's number, and "at", "start" or "end".
Passed = dict[tuple[int, str], CablePoint]


class LoadEvent(NamedTuple):
    """A point load, or the start or end of the distributed load `source`, at an x or an s."""

    at: float
    source: int
    key: str
    force: complex = 0j


class LoadSequence:
    def __init__(self, span: Span, length: float | None) -> None:
        self.span, self.length = span, length
        self.by_x: list[LoadEvent] = []
        self.by_s: list[LoadEvent] = []
        self.on_supports = [0j, 0j]
        self.spreads: dict[int, DistributedLoad] = {}
        # The level of each fill, above A.
        self.fills: dict[int, float] = {}
        self.terms: dict[int, Floats] = {}
        # Distributed loads with a ramp between ends that are only known with the shape.
        self.ramped: list[int] = []
        self._sums: dict[frozenset[int], tuple[list[float], bool]] = {}
        points, spreads, fills = span.split
        # A list of point loads counts as many.
        count = sum(load is not None for load in span.loads) + sum(len(each.down) - 1 for each in points)
        limits.at_most(count, limits.MARCHED_LOADS, "loads on a shape that some of them follow", "loads")
        for each in points:
            for location, force in zip(each.locations, each.force.tolist(), strict=True):
                self._add(location, each.source, "at", force)
        for spread in spreads:
            self._add_spread(spread)
        for index, fill in fills.items():
            self.fills[index] = fill.level - span.origin.imag
            self.terms[index] = fill_terms(fill, span.origin)
        self.by_x.sort(key=lambda event: event.at)
        self.by_s.sort(key=lambda event: event.at)
        self.event_count = len(self.by_x) + len(self.by_s)

    def _add(self, location: Location, index: int, key: str, force: complex = 0j) -> tuple[bool, float]:
        """List an event. Gives whether it is clamped to the cable, and its s if so, or else its x."""
        place = location.written
        if location.s is not None:
            s, length = location.s, self.length or math.inf
            if not 0 <= s <= length * (1 + _AT_END):
                raise off_length(s, length, f"loads[{index}].{key}")
            if 0 < s < length * (1 - _AT_END):
                self.by_s.append(LoadEvent(s, index, key, force))
                return True, s
            place = "B" if s else "A"
        x = self.span.locate(place, f"loads[{index}].{key}")
        if key == "at" and x <= self.span.tolerance:
            self.on_supports[0] += force
        elif key == "at" and self.span.width - x <= self.span.tolerance:
            self.on_supports[1] += force
        else:
            self.by_x.append(LoadEvent(x, index, key, force))
        return False, x

    def _add_spread(self, spread: LineLoad) -> None:
        index, load, ramps = spread.source, spread.load, spread.ramps
        start_clamped, start = self._add(spread.start, index, "start")
        end_clamped, end = self._add(spread.end, index, "end")
        # An x cannot be compared with an s until the shape is known, unless it is a support's.
        reversed_ends = start_clamped == end_clamped and end <= start
        starts_at_b = not start_clamped and start == self.span.width
        if reversed_ends or starts_at_b or end == 0:
            raise backwards(index)
        self.spreads[index] = load
        if ramps and (ramps != ["down"] or spread.per_length or start_clamped or end_clamped):
            # Until a shape gives the ramp its ends, its mean stands for it.
            self.ramped.append(index)
            means: dict[str, Any] = {key: sum(spread.intensities[key]) / 2 for key in ramps}
            load = dataclasses.replace(load, **means)
        self.terms[index] = distributed_terms(load, [start, end], [start, end], f"loads[{index}]")

    def ramp_ends(self, passed: Passed) -> Floats:
        """x, y and s at both ends of each ramp that follows the shape."""
        return np.array([[passed[index, end][:3] for end in ("start", "end")] for index in self.ramped])

    def with_ramps(self, ends: Floats) -> "LoadSequence":
        """The same sequence with its ramps between these ends. Shapes found on this one keep their loads."""
        sequence = copy.copy(self)
        sequence.terms, sequence._sums = dict(self.terms), {}  # noqa: SLF001
        for index, (x, y, s) in zip(self.ramped, ends.transpose(0, 2, 1), strict=True):
            sequence.terms[index] = distributed_terms(self.spreads[index], list(x + 1j * y), list(s), f"loads[{index}]")
        return sequence

    def acting(self, sources: set[int]) -> tuple[list[float], bool]:
        """The terms of some loads together, and whether they are just a uniform weight per length."""
        key = frozenset(sources)
        if key not in self._sums:
            terms = sum((self.terms[index] for index in sorted(key)), np.zeros(TERMS)).tolist()
            others = terms[:DOWN_IN_S] + terms[DOWN_IN_S + 1 :]
            self._sums[key] = terms, not self.fills and not any(others)
        return self._sums[key]
