"""The order of a report on an arch, a cable or a structure, and the rows that they have in common."""

from collections.abc import Mapping
from typing import Any, TypeAlias, TypeVar

from funicular.core.model.loads import SettlementLoad
from funicular.core.numerics.plane import Floats
from funicular.kinds.shared.solution import SpanSolution
from funicular.report.member_words import directed, quantity_head
from funicular.report.report import Facts, Report, TextTable, facts_table, indented
from funicular.report.stability_words import (
    beside_traffic,
    buckling_facts,
    combined_buckling,
    second_order_heading,
    traffic_remarks,
    unchecked,
)
from funicular.report.wording import Wording
from funicular.statics.elastic.envelope import Bounds
from funicular.statics.elastic.solution import StructureSolution
from funicular.statics.elastic.traffic.moving import Range, Worst, WorstAt

Loaded_co = TypeVar("Loaded_co", bound=SpanSolution | StructureSolution, covariant=True)
# A row of the table of moving loads: the place, the quantity, and its worst.
MovingRow: TypeAlias = tuple[str, str, Worst | WorstAt]
# A table of influence lines has a row for each of so many even places of the load.
INFLUENCE_ROWS = 11


def temperature_words(change: float, words: Wording) -> str:
    return f"{words.number(abs(change))} degrees {'warmer' if change > 0 else 'colder'}"


def settlement_fact(load: SettlementLoad, words: Wording) -> tuple[str, str]:
    parts = directed(words, (load.right, "length"), (-load.down, "length"), (load.ccw, "angle"))
    return f"Support {load.support} moves", parts


def statically(degree: int) -> str:
    return f"statically indeterminate to degree {degree}" if degree else "statically determinate (degree 0)"


def influence_table(title: str, x: Floats, lines: Mapping[str, Floats], words: Wording) -> TextTable:
    rows = [[words.number(value) for value in row] for row in zip(x, *lines.values(), strict=True)]
    return TextTable(title, ["x", *lines], rows, 0)


def force_rows(name: str, ends: Range, words: Wording) -> list[MovingRow]:
    return [(name, f"{end} ({words.units['force']})", each) for end, each in vars(ends).items()]


def section_rows(place: str, bounds: Bounds[WorstAt], words: Wording) -> list[MovingRow]:
    """`place` is what stands before "= 12.5", the x of each worst section."""
    return [
        (f"{place} = {words.number(each.x)}", quantity_head(key, words), each)
        for key, each in vars(bounds).items()
        if each
    ]


def moving_table(entries: list[MovingRow], words: Wording) -> TextTable:
    rows = []
    for place, key, worst in entries:
        train = [words.number(worst.position), worst.heading] if worst.heading else ["", ""]
        together = [words.number(getattr(worst, name)) if isinstance(worst, WorstAt) else "" for name in "NVM"]
        rows.append([place, key, words.number(worst.value), words.number(worst.total), *train, *together])
    head = ["", "", "alone", "with the other loads", "first axle at x", "heading", "with N", "with V", "with M"]
    return TextTable("Moving loads", head, rows, 2)


class LoadedReport(Report[Loaded_co]):
    """The worst of the combinations takes the place of the one state, and the moving loads stand beside either."""

    def leading_facts(self) -> Facts:
        """What matters more than the forces."""
        return []

    def own_facts(self) -> Facts:
        """Of the one state under all the loads together."""
        raise NotImplementedError

    def worst_facts(self, states: Mapping[str, Any]) -> Facts:
        """Over the states of several combinations, each figure with the one that governs it."""
        raise NotImplementedError

    def traffic_facts(self) -> Facts:
        """None if no load moves."""
        raise NotImplementedError

    def first_order_facts(self) -> Facts:
        solution = self.solution
        if solution.combinations:
            return self.worst_facts(solution.combinations) + self.traffic_facts()
        if solution.moving:
            return self.traffic_facts() + indented("Without traffic", self.own_facts())
        return self.own_facts()

    def facts(self) -> Facts:
        return self.leading_facts() + self.first_order_facts()

    def own_tables(self) -> list[TextTable]:
        raise NotImplementedError

    def second_order_tables(self) -> list[TextTable]:
        return []

    def envelope_tables(self) -> list[TextTable]:
        """None if there are no combinations."""
        raise NotImplementedError

    def traffic_tables(self) -> list[TextTable]:
        """The influence lines and the worst of the moving loads, where there are any."""
        raise NotImplementedError

    def tables(self) -> list[TextTable]:
        if not self.solution.combinations:
            return [*self.own_tables(), *self.second_order_tables(), *self.traffic_tables()]
        of_each = [facts_table(f"Combination {name}", each.facts()) for name, each in self.combinations().items()]
        return [*self.envelope_tables(), *of_each, *self.traffic_tables()]

    def remarks(self) -> list[str]:
        if self.solution.moving and self.solution.combinations:
            return ["The moving loads are added to all the loads together, unfactored, and are in no combination."]
        return []


class ElasticReport(LoadedReport[Any]):
    """Buckling comes first, and second order before first. The solution has a `safety` and a `second_order`."""

    # Whether it has several parts, so that the one that buckles is named.
    names_parts = False

    def second_order_facts(self) -> Facts:
        """Those of `own_facts` that are shown if this state is the deformed one."""
        raise NotImplementedError

    def leading_facts(self) -> Facts:
        solution, words = self.solution, self.words
        if solution.combinations:
            buckling = combined_buckling(solution.combinations, words)
        else:
            buckling = buckling_facts(solution.safety, words, named=self.names_parts)
        return beside_traffic(buckling, solution.verdict, words)

    def _deformed_facts(self) -> Facts:
        solution = self.solution
        second_orders = {name: each.second_order for name, each in solution.combinations.items()}
        if states := {name: each for name, each in second_orders.items() if each}:
            facts = self.worst_facts(states)
        elif not solution.combinations and solution.second_order:
            facts = self.report_on(solution.second_order).second_order_facts()
        else:
            return []
        return indented(second_order_heading(second_orders, has_traffic=bool(solution.moving)), facts)

    def facts(self) -> Facts:
        if deformed := self._deformed_facts():
            return [*self.leading_facts(), *deformed, *indented("First order", self.first_order_facts())]
        return super().facts()

    def second_order_tables(self) -> list[TextTable]:
        bent = self.solution.second_order
        tables = self.report_on(bent).own_tables() if bent else []
        return [table._replace(title=f"{table.title}, second order") for table in tables]

    def remarks(self) -> list[str]:
        return [*super().remarks(), *traffic_remarks(self.solution.verdict), *unchecked(self.solution.safety)]
