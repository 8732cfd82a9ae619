"""What the reports of arches and cables share: combinations and moving loads."""

import math
from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from funicular.core.model.parts import Moving
from funicular.kinds.shared.loaded_report import (
    INFLUENCE_ROWS,
    LoadedReport,
    force_rows,
    influence_table,
    moving_table,
    section_rows,
)
from funicular.kinds.shared.solution import SpanSolution, envelope_of_spans
from funicular.report.member_columns import stacked
from funicular.report.member_words import envelope_table, where
from funicular.report.report import Columns, Facts, TextTable
from funicular.report.wording import MEASURES, Wording
from funicular.statics.elastic.envelope import Envelope
from funicular.statics.elastic.traffic.influence_table import influence_lines
from funicular.statics.elastic.traffic.moving import MovingEnvelope, Worst, WorstAt

Span_co = TypeVar("Span_co", bound=SpanSolution, covariant=True)
# The key figures give the thrust of each of at most so many combinations; of more, only the greatest and the least.
_MOST_COMBINATIONS = 4
# The key figures list at most so many axles.
_MOST_AXLES = 6
# The table of influence lines shows at most so many stations; the JSON has all.
_MOST_STATIONS = 3


def traffic_words(moving: Moving, words: Wording) -> str:
    parts = [f"{words(axle.down, 'force')} at {words(axle.offset, 'length')}" for axle in moving.axles[:_MOST_AXLES]]
    if len(moving.axles) > _MOST_AXLES:
        parts.append("…")
    if moving.lane:
        parts.append(f"lane {words(moving.lane, 'intensity')}")
    return ", ".join(parts)


def train_words(worst: Worst | WorstAt, words: Wording) -> str:
    return f"; first axle at x = {words(worst.position, 'length')}, heading {worst.heading}" if worst.heading else ""


class SpanReport(LoadedReport[Span_co]):
    # What the envelope of the member itself says anything of, and whose reactions the influence lines give.
    enveloped = "MNVe"
    owner = ""

    def own_columns(self, name: str) -> list[tuple[str, Columns]]:
        """Of each member. `name` is that of the combination, if this is one."""
        raise NotImplementedError

    def thrust_fact(self) -> tuple[str, str]:
        reactions, thrust = self.solution.reactions, self.words(self.solution.thrust, "force")
        # Under sideways loads the horizontal force changes along the way.
        return "Thrust H", thrust if math.isclose(reactions.A.fx, -reactions.B.fx) else f"{thrust} at A"

    def envelope_facts(self, states: Mapping[str, SpanSolution], envelope: Envelope) -> Facts:
        """The worst of these states, which the envelope is of."""
        solution, words = self.solution, self.words
        thrusts = {name: each.thrust for name, each in states.items()}
        if len(thrusts) <= _MOST_COMBINATIONS:
            facts = [(f"Thrust H, {name}", words(thrust, "force")) for name, thrust in thrusts.items()]
        else:
            ends = {"Greatest": max(thrusts, key=thrusts.__getitem__), "Least": min(thrusts, key=thrusts.__getitem__)}
            facts = [(f"{end} thrust H", f"{words(thrusts[name], 'force')} ({name})") for end, name in ends.items()]
        bending, axial = (envelope.girder or envelope).extremes, envelope.extremes
        worst = [("Greatest M", "M", bending.M_max), ("Least M", "M", bending.M_min)]
        if bending.e_max and bending.e_min:
            worst += [("Greatest e", "e", bending.e_max), ("Least e", "e", bending.e_min)]
        if axial.N_min.value < 0:
            worst.append(("Greatest compression", "N", axial.N_min))
        if axial.N_max.value > 0:
            worst.append(("Greatest tension", "N", axial.N_max))
        for label, key, each in worst:
            if each.value:
                place = where(each, solution.readings, words)
                facts.append((label, f"{words(each.value, MEASURES[key])} at {place} ({each.combination})"))
        return facts

    def worst_facts(self, states: Mapping[str, SpanSolution]) -> Facts:
        return self.envelope_facts(states, envelope_of_spans(states))

    def traffic_facts(self) -> Facts:
        moving, given, words = self.solution.moving, self.solution.problem.moving, self.words
        if moving is None or given is None:
            return []
        facts = [("Traffic", traffic_words(given, words))]
        if moving.thrust:
            worst = moving.thrust.max
            facts.append(("With traffic: greatest H", words(worst.total, "force") + train_words(worst, words)))
        for label, each in (("greatest", moving.extremes.M_max), ("least", moving.extremes.M_min)):
            place = where(each, self.solution.readings, words)
            text = f"{words(each.total, 'moment')} at {place}{train_words(each, words)}"
            facts.append((f"With traffic: {label} M", text))
        axial = ("compression", moving.extremes.N_min, -1), ("tension", moving.extremes.N_max, 1)
        for label, each, sign in axial:
            if sign * each.total > 0:
                text = f"N = {words(each.total, 'force')} at {where(each, self.solution.readings, words)}"
                facts.append((f"With traffic: greatest {label}", text + train_words(each, words)))
        if moving.tie_force:
            worst = moving.tie_force.max
            facts.append(("With traffic: tension in the tie", words(worst.total, "force") + train_words(worst, words)))
        return facts

    def _influence_table(self) -> TextTable:
        solution, owner = self.solution, self.owner
        deck, origin = solution.response.deck, solution.travelled.member.origin.real
        x = origin + np.linspace(deck.left, deck.right, INFLUENCE_ROWS)
        lines = influence_lines(solution.response, solution.travelled, x)
        columns = {"H": lines.thrust, f"{owner}A fy": lines.reactions.A.fy, f"{owner}B fy": lines.reactions.B.fy}
        for index, station in enumerate(lines.stations[:_MOST_STATIONS]):
            columns |= {f"{key} {index}": line for key, line in vars(station).items()}
        shown = {name: line for name, line in columns.items() if line is not None}
        title = "Influence lines, for a unit load at x (N, V and M by station)"
        return influence_table(title, lines.x, shown, self.words)

    def _moving_table(self, moving: MovingEnvelope) -> TextTable:
        words = self.words
        forces = {"thrust": moving.thrust} | {f"{self.owner}{end} fy": moving.reactions[end]["fy"] for end in "AB"}
        rows = [row for name, ends in forces.items() if ends for row in force_rows(name, ends, words)]
        rows += section_rows("worst: x", moving.extremes, words)
        for station in moving.stations:
            rows += section_rows("station x", station, words)
        return moving_table(rows, words)

    def envelope_tables(self) -> list[TextTable]:
        envelope = self.solution.envelope
        if envelope is None:
            return []
        of_girder = [envelope_table("Girder: ", envelope.girder, self.words)] if envelope.girder else []
        return [envelope_table("", envelope, self.words, self.enveloped), *of_girder]

    def traffic_tables(self) -> list[TextTable]:
        tables = [self._influence_table()] if self.solution.superposed else []
        if self.solution.moving:
            tables.append(self._moving_table(self.solution.moving))
        return tables

    def columns(self) -> Columns:
        parts = self.own_columns("") if self.solution.has_sum else []
        for name, each in self.combinations().items():
            parts += each.own_columns(name)
        return stacked(parts)
