"""What the reports of arches and cables share: combinations and moving loads."""

import math
from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from funicular.core.model.parts import Moving
from funicular.core.solution.checks import Outcome, Subject, Verdict
from funicular.kinds.shared.solution import SpanSolution
from funicular.report.member_columns import stacked
from funicular.report.member_words import envelope_table, quantity_head, where
from funicular.report.report import Columns, Facts, Report, TextTable, facts_table, indented
from funicular.report.wording import MEASURES, Wording
from funicular.statics.elastic.envelope import Envelope
from funicular.statics.elastic.traffic.influence_table import influence_lines
from funicular.statics.elastic.traffic.moving import MovingEnvelope, Worst, WorstAt

Span_co = TypeVar("Span_co", bound=SpanSolution, covariant=True)
# Among the key figures, so many combinations, axles and stations are shown; the tables and the JSON have all.
_MOST_COMBINATIONS, _MOST_AXLES, _MOST_LINES = 4, 6, 3


def traffic_words(moving: Moving, words: Wording) -> str:
    parts = [f"{words(axle.down, 'force')} at {words(axle.offset, 'length')}" for axle in moving.axles[:_MOST_AXLES]]
    if len(moving.axles) > _MOST_AXLES:
        parts.append("…")
    if moving.lane:
        parts.append(f"lane {words(moving.lane, 'intensity')}")
    return ", ".join(parts)


def train_words(worst: Worst | WorstAt, words: Wording) -> str:
    return f"; first axle at x = {words(worst.position, 'length')}, heading {worst.heading}" if worst.heading else ""


def second_order_heading(states: Mapping[str, object], *, has_traffic: bool) -> str:
    """What it leaves out is named: the traffic, and a combination that fails or did not settle."""
    missing = [name for name, state in states.items() if state is None]
    if has_traffic:
        missing.append("traffic")
    return f"Second order, without {', '.join(missing)}" if missing else "Second order"


def beside_traffic(buckling: Facts, verdict: Verdict, words: Wording) -> Facts:
    """The facts of buckling under the other loads; and before them, where loads move, the factor under those."""
    checks = [check for check in verdict if check.subject is Subject.TRAFFIC]
    if not checks:
        return buckling
    without = [(f"Without traffic: {label[0].lower()}{label[1:]}", text) for label, text in buckling]
    least = verdict.least(Subject.TRAFFIC)
    if least is None:
        return without
    factor = f"{words.number(least.factor)} × the loads"
    under = f" ({least.combination})" if least.combination else ""
    if least.outcome is Outcome.FAILS:
        return [("With traffic: buckles at", f"{factor}{under}"), *without]
    if all(check.outcome is Outcome.HOLDS for check in checks):
        return [("With traffic: buckles at", f"{factor} or more, by linear theory{under}"), *without]
    return [("With traffic: least factor found", f"{factor}{under}; not all is checked"), *without]


def moving_table(entries: list[tuple[str, str, Worst | WorstAt]], words: Wording) -> TextTable:
    """From the place, the quantity and its worst."""
    rows = []
    for place, key, worst in entries:
        train = [words.number(worst.position), worst.heading] if worst.heading else ["", ""]
        together = [words.number(getattr(worst, name)) if isinstance(worst, WorstAt) else "" for name in "NVM"]
        rows.append([place, key, words.number(worst.value), words.number(worst.total), *train, *together])
    head = ["", "", "alone", "with the other loads", "first axle at x", "heading", "with N", "with V", "with M"]
    return TextTable("Moving loads", head, rows, 2)


class SpanReport(Report[Span_co]):
    # What the envelope of the member itself says anything of, and whose reactions the influence lines give.
    enveloped = "MNVe"
    owner = ""

    def own_facts(self) -> Facts:
        """Of the one state under all the loads together."""
        raise NotImplementedError

    def own_tables(self) -> list[TextTable]:
        raise NotImplementedError

    def own_columns(self, name: str) -> list[tuple[str, Columns]]:
        """Of each member. `name` is that of the combination, if this is one."""
        raise NotImplementedError

    def leading_facts(self) -> Facts:
        """What matters more than the forces."""
        return []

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

    def _traffic_facts(self, moving: MovingEnvelope, given: Moving) -> Facts:
        words = self.words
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

    def facts(self) -> Facts:
        solution = self.solution
        facts = self.leading_facts()
        if solution.envelope:
            facts += self.envelope_facts(solution.combinations, solution.envelope)
        if solution.moving and solution.problem.moving:
            facts += self._traffic_facts(solution.moving, solution.problem.moving)
        if solution.combinations:
            return facts
        if solution.moving:
            return facts + indented("Without traffic", self.own_facts())
        return facts + self.own_facts()

    def _influence_table(self) -> TextTable:
        solution, owner = self.solution, self.owner
        deck, origin = solution.response.deck, solution.travelled.member.origin.real
        lines = influence_lines(solution.response, solution.travelled, origin + np.linspace(deck.left, deck.right, 11))
        columns = {"H": lines.thrust, f"{owner}A fy": lines.reactions.A.fy, f"{owner}B fy": lines.reactions.B.fy}
        for index, station in enumerate(lines.stations[:_MOST_LINES]):
            columns |= {f"{key} {index}": line for key, line in vars(station).items()}
        shown = {name: line for name, line in columns.items() if line is not None}
        rows = [[self.words.number(value) for value in row] for row in zip(lines.x, *shown.values(), strict=True)]
        return TextTable("Influence lines, for a unit load at x (N, V and M by station)", ["x", *shown], rows, 0)

    def _moving_table(self, moving: MovingEnvelope) -> TextTable:
        words = self.words
        entries: list[tuple[str, str, Worst | WorstAt]] = []
        found = {"thrust": moving.thrust} | {f"{self.owner}{end} fy": moving.reactions[end]["fy"] for end in "AB"}
        for name, ends in found.items():
            if ends:
                entries += [(name, f"{end} ({words.units['force']})", each) for end, each in vars(ends).items()]
        for place, bounds in [("worst: x", moving.extremes), *(("station x", each) for each in moving.stations)]:
            entries += [
                (f"{place} = {words.number(each.x)}", quantity_head(key, words), each)
                for key, each in vars(bounds).items()
                if each
            ]
        return moving_table(entries, words)

    def tables(self) -> list[TextTable]:
        solution, words = self.solution, self.words
        if envelope := solution.envelope:
            tables = [envelope_table("", envelope, words, self.enveloped)]
            if envelope.girder:
                tables.append(envelope_table("Girder: ", envelope.girder, words))
            tables += [facts_table(f"Combination {name}", each.facts()) for name, each in self.combinations().items()]
        else:
            tables = self.own_tables()
        if solution.superposed:
            tables.append(self._influence_table())
        if solution.moving:
            tables.append(self._moving_table(solution.moving))
        return tables

    def columns(self) -> Columns:
        parts = self.own_columns("") if self.solution.has_sum else []
        for name, each in self.combinations().items():
            parts += each.own_columns(name)
        return stacked(parts)

    def remarks(self) -> list[str]:
        if self.solution.moving and self.solution.combinations:
            return ["The moving loads are added to all the loads together, unfactored, and are in no combination."]
        return []
