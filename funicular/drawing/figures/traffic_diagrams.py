"""Diagrams for moving loads: influence lines, and the envelopes with traffic."""

import numpy as np

from funicular.drawing.figures.diagrams import TITLES, Abscissa, Diagram, sample_places
from funicular.numerics.peaks import peaks
from funicular.numerics.plane import Flags, Floats, distinct
from funicular.numerics.rounding import tidy
from funicular.report.member_words import where
from funicular.report.wording import MEASURES, Wording
from funicular.statics.solution.one_span import SpanSolution
from funicular.statics.traffic.influence import Lines

# Kinks within this fraction of the deck are one, found twice with different rounding.
_SAME_PLACE = 1e-9
# A step to one side of a jump: beyond rounding, and short of the next kink.
_BESIDE = 1e-10


def influence_diagrams(solution: SpanSolution, words: Wording) -> list[Diagram]:
    """The thrust, and the section forces at the first stations, with their true peaks."""
    response, stations = solution.response, solution.travelled.stations[:3]
    shown = []
    if "thrust" in response.whole:
        shown.append(("thrust H", "", response.unsplit(response.whole["thrust"][None])))
    keys = "MNV" if len(stations) == 1 else "M"
    for station, t in zip(stations, solution.travelled.station_t, strict=False):
        lines = response.sections(np.array([t]))
        for key in keys:
            row = ["NVM".index(key)]
            line = lines._replace(left=lines.left[:, row], right=lines.right[:, row])
            shown.append((f"{key} at {where(station, solution.readings, words)}", "lever" if key == "M" else "", line))
    diagrams, deck = [], response.deck
    for name, kind, line in shown:
        edges = distinct(
            np.append(response.edges, [*line.split, deck.left, deck.right]) - deck.left,
            _SAME_PLACE * (deck.right - deck.left),
        )

        def ordinates(
            along: Floats, after: Flags, line: Lines = line, unit: float = solution.readings.member.size if kind else 1
        ) -> Floats:
            x = np.clip(along + deck.left, deck.left, deck.right)
            return np.asarray(
                tidy(line(response.basis(x), x, np.where(after, _BESIDE, -_BESIDE) * (deck.right - deck.left))[0], unit)
            )

        along, after = sample_places(edges)
        notes = [(peak.t + deck.left, peak.value) for peak in peaks(ordinates, edges)[0]]
        if any(value for _, value in notes):
            diagrams.append(
                Diagram(
                    "influence", f"Influence line of {name}", kind, along + deck.left, ordinates(along, after), notes
                )
            )
    return diagrams


def traffic_diagram(solution: SpanSolution, abscissa: Abscissa, name: str) -> Diagram | None:
    traffic, moving = solution.traffic, solution.moving
    if traffic is None or moving is None or name not in "MNV":
        return None
    cut = solution.travelled.cut(traffic.along.t, traffic.along.after, moves=False)
    x = abscissa.of(cut.x, cut.s)
    worst = [getattr(moving.extremes, f"{name}_{end}") for end in ("max", "min")]
    notes = [(abscissa.at(each.x, each.s), each.total) for each in worst]
    totals = tidy(traffic.along.totals[:, "NVM".index(name)].T, traffic.scales["NVM".index(name)])
    return Diagram(name, f"{TITLES[name]}{abscissa.note}: envelope with traffic", MEASURES[name], x, totals, notes)
