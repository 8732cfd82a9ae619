"""The worst that moving loads can do: at the supports, at given sections, and anywhere."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from funicular.core.model.parts import Moving
from funicular.core.numerics.closing_in import close_in
from funicular.core.numerics.plane import Flags, Floats, distinct
from funicular.core.numerics.rounding import tidy
from funicular.core.numerics.series import Series
from funicular.core.solution.named import NamedDict
from funicular.core.solution.values import Position
from funicular.core.tolerances import EQUAL
from funicular.statics.elastic.envelope import Bounds
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.traffic.influence import Lines, Response
from funicular.statics.elastic.traffic.sweep import GREATEST_AND_LEAST, Sweep, Swept, fitted

# The search for the worst section starts from so many even stretches of the member.
_STRETCHES = 24
# The search for the worst section cuts no stretch shorter than this share of the member.
_SHORTEST = 1e-9
# Sections closer than this share of the member belong to one peak.
_SAME_PEAK = 1e-3
# So many influence lines of reactions and bars are swept together.
_TOGETHER = 12
# The parts of a reaction, in the order of their influence lines.
_COMPONENTS = "fx", "fy", "m"
# The way that a train heads, by the sign of its movement in x.
_HEADINGS = {1: "right", -1: "left"}
# In the order of the last axis of `Sections.totals`.
_ENDS = "max", "min"


@dataclass(frozen=True)
class Worst:
    """`value` is from the moving loads alone; `total` adds the problem's other loads.

    `position` is the x of the axle at offset 0, and `heading` is "right" or "left". Both are None if the train is
    best left off.
    """

    value: float
    total: float
    position: float | None = None
    heading: str | None = None


@dataclass(frozen=True)
class WorstAt(Position):
    """As `Worst`, at a section. `N`, `V` and `M` are the totals that act there together."""

    value: float
    total: float
    position: float | None
    heading: str | None
    N: float
    V: float
    M: float


@dataclass(frozen=True)
class Range:
    max: Worst
    min: Worst


@dataclass(frozen=True)
class MovingEnvelope:
    """`extremes` are at the sections where the total is worst."""

    thrust: Range | None
    reactions: dict[str, dict[str, Range]]
    stations: tuple[Bounds[WorstAt], ...]
    extremes: Bounds[WorstAt]
    tie_force: Range | None = None
    hanger_load: Range | None = None


def reaction_ranges(ranges: Mapping[str, Sequence[Range]]) -> dict[str, dict[str, Range]]:
    """As a result shows them, from the ranges of fx, fy and m at each support."""
    by_component = {name: NamedDict(zip(_COMPONENTS, own, strict=True), "component") for name, own in ranges.items()}
    return NamedDict(by_component, "support")


class Sections(NamedTuple):
    """`totals` has axes for the section, for N, V and M, and for the greatest and the least."""

    t: Floats
    after: Flags
    totals: Floats


def _train(swept: Swept, at: tuple[int, int, int], response: Response) -> tuple[float | None, str | None]:
    """Position and heading."""
    if not swept.way[at]:
        return None, None
    return tidy(swept.lead[at] + response.origin, response.deck.right - response.deck.left), _HEADINGS[swept.way[at]]


def whole_ranges(moving: Moving, response: Response, at_rest: Sequence[float]) -> list[Range]:
    """For each of the response's whole lines, whose values under the other loads are `at_rest`."""
    series, ranges = fitted(response.whole, response, response.units), []
    for first in range(0, len(at_rest), _TOGETHER):
        terms, units = series.terms[first : first + _TOGETHER], response.units[first : first + _TOGETHER]
        # Each is a basic line of its own; the last two, for the load itself, play no part.
        basis = Series(series.edges, np.pad(terms, ((0, 2), (0, 0), (0, 0))))
        sweep, rows = Sweep(moving, response, basis, np.append(units, [0, 0])), np.eye(len(terms), len(terms) + 2)[None]
        swept = sweep(Lines(rows, rows, np.array([response.deck.left]), np.zeros(1, bool)))
        for line, (pair, static) in enumerate(zip(swept.worst[0].tolist(), at_rest[first:], strict=False)):
            scale = units[line] * sweep.gross
            ends = [
                Worst(
                    tidy(value, scale),
                    tidy(value + static, max(scale, abs(static))),
                    *_train(swept, (0, line, end), response),
                )
                for end, value in enumerate(pair)
            ]
            ranges.append(Range(*ends))
    return ranges


class Traffic:
    """On one member of a response, whose state under the other loads is `static`."""

    def __init__(self, moving: Moving, response: Response, static: Readings, number: int = 0) -> None:
        self._moving, self._response, self._static, self._member = moving, response, static, static.member
        self._lines, sizes = partial(response.sections, member=number), response.sizes(number)
        self._sweep = Sweep(moving, response, fitted(partial(response.basis, member=number), response, sizes), sizes)
        # The size of N, V and M, against which rounding is judged.
        self.scales = np.array([1, 1, self._member.size]) * max(self._sweep.gross, self._member.force_scale)

    def _sections(self, t: Floats, after: Flags) -> Sections:
        swept = self._sweep(self._lines(t, after))
        return Sections(t, after, swept.worst + self._member.state(t, after).actions.T[..., None])

    def least_normal(self, t: Floats) -> Floats:
        """At each section, the least N that any position of the traffic gives, with the other loads."""
        return self._sections(t, np.ones(len(t), bool)).totals[:, 0, 1]

    def _bounds(self, t: Floats, after: Flags) -> list[Bounds[WorstAt]]:
        """From the section that governs each extreme: the arguments have the axes of `Sections.totals`."""
        swept = self._sweep(self._lines(t.ravel(), after.ravel()))
        cut = self._static.cut(t.ravel(), after.ravel(), moves=False)
        static = np.array([cut.N, cut.V, cut.M]).T
        found: list[dict[str, WorstAt]] = [{} for _ in t]
        for section, (place, line, end) in enumerate(np.ndindex(t.shape)):
            alone = swept.effects[section, line, end]
            normal, shear, moment = totals = list(map(tidy, alone + static[section], self.scales))
            x, y, s = (float(column[section]) for column in (cut.x, cut.y, cut.s))
            value, train = tidy(alone[line], self.scales[line]), _train(swept, (section, line, end), self._response)
            worst = WorstAt(x, y, s, value, totals[line], *train, normal, shear, moment)
            found[place][f"{'NVM'[line]}_{_ENDS[end]}"] = worst
        return [Bounds(**each) for each in found]

    @cached_property
    def at_stations(self) -> tuple[Bounds[WorstAt], ...]:
        """Over both sides of each, for they differ at a corner or under a load."""
        t = self._static.station_t
        if not len(t):
            return ()
        before, after = np.split(self._sections(np.tile(t, 2), np.repeat([False, True], len(t))).totals, 2)
        worse_before = (before - after) * GREATEST_AND_LEAST > EQUAL * self.scales[:, None]
        return tuple(self._bounds(np.broadcast_to(t[:, None, None], worse_before.shape), ~worse_before))

    def _in_threes(self, starts: Floats, ends: Floats) -> Sections:
        """The start, middle and end of each stretch, each taken from within it."""
        t = np.column_stack([starts, (starts + ends) / 2, ends]).ravel()
        return self._sections(t, np.tile([True, True, False], len(starts)))

    @cached_property
    def along(self) -> Sections:
        """Both sides of every load point, corner and hinge, and enough sections between them to draw the envelope."""
        edges = self._member.edges
        static_peaks = [t for _, t in self._static.peak_places.values()]
        even = np.linspace(0, edges[-1], _STRETCHES + 1)
        cuts = distinct(np.concatenate([edges, static_peaks, even]), _SHORTEST * edges[-1])
        return self._in_threes(cuts[:-1], cuts[1:])

    def _signed(self, sections: Sections) -> Floats:
        """Six columns, of each of which the greatest is sought."""
        return np.asarray((sections.totals * GREATEST_AND_LEAST / self.scales[:, None]).reshape(-1, 6))

    def _searched(self) -> Sections:
        tried = [self.along]

        def signed(t: Floats) -> Floats:
            tried.append(self._sections(t, np.ones(len(t), bool)))
            return self._signed(tried[-1])

        threes = self._signed(self.along).reshape(-1, 3, 6)
        close_in(signed, self.along.t.reshape(-1, 3), threes, _SHORTEST * self._member.edges[-1])
        return Sections(*map(np.concatenate, zip(*tried, strict=True)))

    @cached_property
    def anywhere(self) -> Bounds[WorstAt]:
        """Of equal totals, the one nearest A is reported."""
        t, after, totals = self._searched()
        signed = totals * GREATEST_AND_LEAST / self.scales[:, None]
        places = np.where(signed >= signed.max(axis=0) - EQUAL, t[:, None, None], np.inf)
        in_first_peak = places < places.min(axis=0) + _SAME_PEAK * self._member.edges[-1]
        chosen = np.where(in_first_peak, signed, -np.inf).argmax(axis=0)[None]
        return self._bounds(t[chosen], after[chosen])[0]

    def envelope(self, response: Response, at_rest: Mapping[str, float]) -> MovingEnvelope:
        """Of one span. `at_rest` holds the values of the whole lines of its `response` under the other loads."""
        names = response.names
        ranges = whole_ranges(self._moving, response, [at_rest[name] for name in names])
        whole = dict(zip(names, ranges, strict=True))
        return MovingEnvelope(
            whole.get("thrust"),
            reaction_ranges({end: [whole[f"{end}.{key}"] for key in _COMPONENTS] for end in "AB"}),
            self.at_stations,
            self.anywhere,
            whole.get("tie_force"),
            whole.get("hanger_load"),
        )
