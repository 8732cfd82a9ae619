"""Diagrams of a quantity along the structure, such as M, N and V. `diagram_drawing.py` draws them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Vectors, distinct
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.values import Station
from funicular.core.tolerances import SAME_PLACE
from funicular.report.wording import MEASURES
from funicular.statics.elastic.envelope import Bounds
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.traffic.moving import Traffic, WorstAt

TITLES = {"M": "Bending moment M", "N": "Normal force N", "V": "Shear force V", "e": "Eccentricity e"}


class Track(NamedTuple):
    """A baseline and the values along it. `points` and their unit `tangents` have the shape (n,).

    `rows` has the shape (1, n), or (2, n) for an envelope. `peaks` are the true greatest and least value, if the
    samples may miss them.
    """

    points: Vectors
    tangents: Vectors
    rows: Floats
    peaks: tuple[float, float] | None = None


def graph(x: Floats, rows: Floats) -> list[Track]:
    """The one track of a diagram with a level baseline."""
    return [Track(x.astype(complex), np.ones(len(x), complex), rows)]


@dataclass
class Diagram:
    """A graph on a level baseline; or, if `on_members`, a track along each member of a picture of the structure.

    `measure` is the kind of its unit. Only a graph has the rest: `notes` are (x, value) pairs to label; `stations` are
    labelled if there is room, and also say where they are; and values beyond `limit` run off it.
    """

    name: str
    title: str
    measure: str
    tracks: Sequence[Track]
    notes: Sequence[tuple[float, float]] = ()
    stations: Sequence[tuple[float, float, tuple[str, float]]] = ()
    limit: float = np.inf
    on_members: bool = False

    @property
    def x(self) -> Floats:
        """Of a graph."""
        return self.tracks[0].points.real

    @property
    def values(self) -> Floats:
        """The rows of all its tracks, end to end."""
        return np.hstack([track.rows for track in self.tracks])


def sample_places(edges: Floats, extra: Sequence[float] = (), count: int = 160) -> tuple[Floats, Flags]:
    """Places that draw a diagram well, and their sides: both sides of every edge, unless there are very many."""
    even = edges[-1] * (1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2
    jumps = np.append(edges if len(edges) <= 300 else np.linspace(0, edges[-1], 600), extra)
    t = np.sort(
        np.concatenate(
            [distinct(np.append(even, jumps), SAME_PLACE * edges[-1]), distinct(jumps, SAME_PLACE * edges[-1])]
        )
    )
    return t, np.append(np.diff(t) > 2 * SAME_PLACE * edges[-1], True)


class Abscissa:
    """The form diagram's x where the axis passes each x once; otherwise its length, unrolled."""

    def __init__(self, readings: Readings, *, unrolled: bool = False) -> None:
        self._readings, self.unrolled = readings, unrolled
        member = readings.member
        self.t, self.after = sample_places(member.edges, [t for _, t in readings.peak_places.values()])
        self.cut = readings.cut(self.t, self.after, moves=False)
        self._left = float(self.cut.x.min()) - member.origin.real
        self._stretch = max(float(np.ptp(self.cut.x)), 0.6 * member.size) / float(self.cut.s[-1])
        self.x: Floats = self.of(self.cut.x, self.cut.s)
        self.note = ", along the unrolled axis from A to B" if unrolled else ""

    def of(self, x: Floats, s: Floats) -> Floats:
        return self._left + s * self._stretch if self.unrolled else x - self._readings.member.origin.real

    def at(self, x: float, s: float) -> float:
        return float(self.of(np.array(x), np.array(s)))

    def _naming(self, station: Station) -> tuple[str, float]:
        return ("s", station.s) if self.unrolled else ("x", station.x)

    def diagram(self, name: str, prefix: str = "") -> Diagram:
        readings = self._readings
        values, limit = np.ma.filled(getattr(self.cut, name), np.nan), np.inf
        if name == "e":
            bounds = readings.eccentric_extremes
            limit = 0.6 * readings.member.size
            limit = np.inf if bounds and max(abs(each.value) for each in bounds) < 3 * limit else limit
            # Where N passes through zero, e leaves at one infinity and returns from the other.
            crossing = np.append(self.cut.N[:-1] * self.cut.N[1:] < 0, False) & self.after
            values = np.where(crossing, np.nan, values)
            notes = [(self.at(each.x, each.s), each.value) for each in bounds if abs(each.value) < limit]
        else:
            extremes = [getattr(readings.extremes, f"{name}_{end}") for end in ("max", "min")]
            notes = [(self.at(each.x, each.s), each.value) for each in extremes]
        at_stations = [
            (self.at(station.x, station.s), value, self._naming(station))
            for station in readings.stations[:12]
            for value in dict.fromkeys(getattr(side, name) for side in (station.before, station.after))
            if value is not None and name != "e"
        ]
        title = f"{prefix}{TITLES[name][0].lower()}{TITLES[name][1:]}" if prefix else TITLES[name]
        return Diagram(name, title + self.note, MEASURES[name], graph(self.x, values[None]), notes, at_stations, limit)


def middles_of_greatest(places: Floats | Vectors, values: Floats, slack: float) -> list[int]:
    """The sample at the middle of each stretch along which the values are within `slack` of their greatest."""
    level = np.flatnonzero(values >= values.max() - slack)
    runs = np.split(level, np.flatnonzero(np.diff(level) > 1) + 1)
    return [int(run[np.abs(places[run] - places[run[[0, -1]]].mean()).round(9).argmin()]) for run in runs]


def traffic_rows(traffic: Traffic, name: str) -> Floats:
    """The greatest and the least N, V or M at each of the traffic's sections."""
    index = "NVM".index(name)
    return np.asarray(tidy(traffic.along.totals[:, index].T, traffic.scales[index]))


def _along_member(readings: Readings, t: Floats, after: Flags, rows: Floats, origin: complex) -> Track:
    state = readings.member.state(t, after)
    return Track(state.point + (readings.member.origin - origin), state.tangent, rows)


def member_diagram(name: str, members: Sequence[Sequence[Readings]], origin: complex) -> Diagram:
    """N, V or M on some members. Each has its readings in one state, or in several, whose envelope is drawn."""
    tracks, title = [], TITLES[name]
    for states in members:
        edges = np.concatenate([each.member.edges for each in states])
        peaks = [each.peak_places[f"{name}_{end}"].t for each in states for end in ("max", "min")]
        t, after = sample_places(distinct(edges, SAME_PLACE * edges.max()), peaks, 64)
        rows = np.array([getattr(each.cut(t, after, moves=False), name) for each in states])
        if len(states) > 1:
            rows, title = np.array([rows.max(axis=0), rows.min(axis=0)]), f"{TITLES[name]}: envelope"
        tracks.append(_along_member(states[0], t, after, rows, origin))
    return Diagram(name, title, MEASURES[name], tracks, on_members=True)


def member_traffic_diagram(
    name: str, members: Sequence[tuple[Traffic, Readings, Bounds[WorstAt]]], origin: complex
) -> Diagram:
    """The envelope of N, V or M on some members. Each has its traffic, its static readings and its worst values."""
    tracks = []
    for traffic, static, worst in members:
        track = _along_member(static, traffic.along.t, traffic.along.after, traffic_rows(traffic, name), origin)
        tracks.append(track._replace(peaks=(getattr(worst, f"{name}_max").total, getattr(worst, f"{name}_min").total)))
    return Diagram(name, f"{TITLES[name]}: envelope with traffic", MEASURES[name], tracks, on_members=True)
