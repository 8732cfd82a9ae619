"""Diagrams for moving loads: influence lines, and the envelopes with traffic."""

from collections.abc import Callable
from functools import partial

import numpy as np

from funicular.core.numerics.peaks import peaks
from funicular.core.numerics.plane import Flags, Floats, distinct
from funicular.core.numerics.rounding import tidy
from funicular.core.tolerances import SAME_PLACE
from funicular.kinds.shared.solution import SpanSolution
from funicular.report.member_words import where
from funicular.report.wording import MEASURES, Wording
from funicular.sheet.figures.diagrams import TITLES, Abscissa, Diagram, graph, sample_places, traffic_rows
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.traffic.influence import Lines, Response


def _influence_diagram(
    title: str, measure: str, unit: float, line: Callable[[Floats, Floats], Floats], response: Response, split: float
) -> list[Diagram]:
    """With its true peaks; none if it is zero throughout. `line` takes places, and a nudge to the side they mean."""
    deck = response.deck
    width = deck.right - deck.left
    edges = distinct(np.clip(np.append(response.edges, split) - deck.left, 0, width), SAME_PLACE * width)

    def ordinates(along: Floats, after: Flags) -> Floats:
        x = np.clip(along + deck.left, deck.left, deck.right)
        return np.asarray(tidy(line(x, np.where(after, 0.1, -0.1) * SAME_PLACE * width), unit))[None]

    along, after = sample_places(edges)
    notes = [(peak.t + deck.left, peak.value) for peak in peaks(ordinates, edges)[0]]
    if not any(value for _, value in notes):
        return []
    return [
        Diagram(
            "influence", f"Influence line of {title}", measure, graph(along + deck.left, ordinates(along, after)), notes
        )
    ]


def whole_influence(response: Response, index: int, title: str) -> list[Diagram]:
    return _influence_diagram(title, "", 1, lambda x, _: response.whole(x)[index], response, response.deck.left)


def station_influence(
    response: Response, readings: Readings, words: Wording, member: int = 0, owner: str = ""
) -> list[Diagram]:
    """M at the first stations; with one station, N and V too."""

    def line(lines: Lines, row: int, x: Floats, nudge: Floats) -> Floats:
        return np.asarray(lines(response.basis(x, member), x, nudge)[0, row])

    diagrams, stations = [], readings.stations[:3]
    for station, t in zip(stations, readings.station_t, strict=False):
        lines = response.sections(np.array([t]), True, member)
        for key in "MNV" if len(stations) == 1 else "M":
            measure, unit = ("lever", readings.member.size) if key == "M" else ("", 1.0)
            title, own = f"{key}{owner} at {where(station, readings, words)}", partial(line, lines, "NVM".index(key))
            diagrams += _influence_diagram(title, measure, unit, own, response, float(lines.split[0]))
    return diagrams


def influence_diagrams(solution: SpanSolution, words: Wording) -> list[Diagram]:
    """The thrust, and the section forces at the first stations."""
    response = solution.response
    thrust = whole_influence(response, response.names.index("thrust"), "thrust H") if "thrust" in response.names else []
    return thrust + station_influence(response, solution.travelled, words)


def traffic_diagram(solution: SpanSolution, abscissa: Abscissa, name: str) -> Diagram | None:
    traffic, moving = solution.traffic, solution.moving
    if traffic is None or moving is None or name not in "MNV":
        return None
    cut = solution.travelled.cut(traffic.along.t, traffic.along.after, moves=False)
    x = abscissa.of(cut.x, cut.s)
    worst = [getattr(moving.extremes, f"{name}_{end}") for end in ("max", "min")]
    notes = [(abscissa.at(each.x, each.s), each.total) for each in worst]
    title = f"{TITLES[name]}{abscissa.note}: envelope with traffic"
    return Diagram(name, title, MEASURES[name], graph(x, traffic_rows(traffic, name)), notes)
