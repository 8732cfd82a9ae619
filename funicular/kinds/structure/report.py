"""Joints, bars and members in words."""

from collections.abc import Mapping

import numpy as np

from funicular.core.model.loads import SettlementLoad, TemperatureLoad, targets_of
from funicular.core.naming import counted, listed
from funicular.kinds.shared.loaded_report import (
    INFLUENCE_ROWS,
    ElasticReport,
    MovingRow,
    force_rows,
    influence_table,
    moving_table,
    section_rows,
    settlement_fact,
    statically,
    temperature_words,
)
from funicular.kinds.shared.report import traffic_words, train_words
from funicular.report.member_columns import member_columns, stacked
from funicular.report.member_words import (
    envelope_table,
    extremes_table,
    quantity_head,
    reaction_facts,
    rib_facts,
    stations_tables,
    where,
)
from funicular.report.report import Columns, Facts, TextTable, facts_table
from funicular.report.wording import MEASURES
from funicular.statics.elastic.envelope import EQUALLY_BAD
from funicular.statics.elastic.members.middle_third import RibCheck
from funicular.statics.elastic.solution import StructureSolution, envelope_over
from funicular.statics.elastic.values import StructureEnvelope, StructureMoving

# The key figures give the reactions of at most so many supports; more go into a table.
_MOST_SUPPORTS = 8
# The table of influence lines shows at most so many; the JSON has all.
_MOST_LINES = 8
# Each key figure of a set of bars or members: its label, its key, and the sign that makes the worst the greatest.
_AXIAL = (("greatest tension", "N_max", 1), ("greatest compression", "N_min", -1))
_BENDING = (("greatest M", "M_max", 1), ("least M", "M_min", -1))


def sense_of(force: float, slack: bool = False) -> str:
    if slack:
        return "slack"
    if force == 0:
        return "idle"
    return "tension" if force > 0 else "compression"


def _worst(values: Mapping[str, float], sign: int) -> str | None:
    """The first name whose value is the worst; none if no value has that sign."""
    greatest = max((sign * value for value in values.values()), default=0.0)
    if greatest <= 0:
        return None
    return next(name for name, value in values.items() if sign * value >= greatest * (1 - EQUALLY_BAD))


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


class StructureReport(ElasticReport):
    solution: StructureSolution
    names_parts = True

    def _name(self) -> str:
        framework = self.solution.framework
        counts = {"member": len(framework.members), "bar": framework.first_cable, "cable": framework.bars.cables}
        parts = listed([counted(count, thing) for thing, count in counts.items() if count])
        if not framework.members:
            return f"Truss of {parts}"
        if self.solution.is_beam:
            return f"Beam on {counted(len(framework.supports), 'support')}"
        return f"Structure of {parts}"

    def headline(self) -> str:
        equilibrium = self.solution.system.equilibrium
        if not equilibrium.mechanisms:
            return f"{self._name()}, {statically(equilibrium.degree)}"
        freedom = counted(equilibrium.mechanisms, "mechanism")
        return f"{self._name()}, with {freedom} and {counted(equilibrium.degree, 'redundant')}"

    def _imposed_facts(self) -> Facts:
        """The loads that the form diagram cannot show."""
        words, facts = self.words, []
        for load in self.solution.problem.loads:
            if isinstance(load, TemperatureLoad) and load.change:
                change = temperature_words(load.change, words)
                facts.append(("Temperature", f"{change}: {listed(targets_of(load))}" if load.on else change))
            elif isinstance(load, SettlementLoad):
                facts.append(settlement_fact(load, words))
        return facts

    def _greatest_bar_forces(self) -> Facts:
        forces = dict(zip(self.solution.framework.bars.names, self.solution.forces.tolist(), strict=True))
        facts = []
        for label, _, sign in _AXIAL:
            if name := _worst(forces, sign):
                facts.append((self._of_bars(label), f"N = {self.words(forces[name], 'force')} in {name}"))
        return facts

    def _bar_facts(self) -> Facts:
        solution, words, names = self.solution, self.words, self.solution.framework.bars.names
        if not names:
            return []
        facts = self._greatest_bar_forces()
        idle = (solution.forces == 0) & ~solution.state.slack
        for label, chosen in (("Idle", idle), ("Slack", solution.state.slack)):
            if chosen.any():
                facts.append((label, listed([names[bar] for bar in np.flatnonzero(chosen).tolist()])))
        return [*facts, ("Load path, Σ |N| × length", words(solution.load_path.total, "moment"))]

    def _of_bars(self, label: str) -> str:
        return f"Bars: {label}" if self.solution.members else _capital(label)

    def _member_facts(self) -> Facts:
        members, words, facts = self.solution.members, self.words, []
        for label, key, sign in (*_BENDING, *_AXIAL):
            extremes = {name: getattr(member.readings.extremes, key) for name, member in members.items()}
            if name := _worst({name: each.value for name, each in extremes.items()}, sign):
                place = where(extremes[name], members[name].readings, words)
                facts.append((_capital(label), f"{words(extremes[name].value, MEASURES[key[0]])} in {name} at {place}"))
        if checks := self._rib_checks():
            outside = self.members_left()
            where_out = f"leaves {listed(outside)}" if outside else f"stays within {listed(list(checks))}"
            facts.append(("Thrust line", where_out))
        return facts

    def _rib_checks(self) -> dict[str, RibCheck]:
        """Of the members that have a depth, and are wholly in compression."""
        return {
            name: member.rib_check
            for name, member in self.solution.members.items()
            if member.rib_check and member.readings.extremes.N_max.value <= 0 > member.readings.extremes.N_min.value
        }

    def members_left(self) -> list[str]:
        """Those that the thrust line leaves."""
        return [name for name, check in self._rib_checks().items() if check.outside_rib]

    def movements(self) -> dict[str, float]:
        """Of each joint, and the greatest of each member, by its place in words."""
        solution, shifts = self.solution, self.solution.shifts
        if shifts is None or np.isnan(shifts).any():
            return {}
        named = solution.framework.names
        sizes = {f"at {name}": size for name, size in zip(named, np.abs(shifts).tolist(), strict=False)}
        for name, member in solution.members.items():
            if member.deflection:
                largest = member.deflection.largest
                [place] = member.readings.positions(np.array([largest.t]))
                sizes[f"in {name} at {where(place, member.readings, self.words)}"] = largest.value
        return sizes

    def _movement_facts(self, sizes: Mapping[str, float]) -> Facts:
        worst = _worst(sizes, 1)
        return [("Greatest movement", f"{self.words(sizes[worst], 'length')} {worst}")] if worst else []

    def own_facts(self) -> Facts:
        reactions = reaction_facts(self.solution.reactions, self.words)
        if len(reactions) > _MOST_SUPPORTS:
            reactions = []
        movement = self._movement_facts(self.movements())
        return [*self._imposed_facts(), *reactions, *self._member_facts(), *self._bar_facts(), *movement]

    def second_order_facts(self) -> Facts:
        return [*self._member_facts(), *self._greatest_bar_forces(), *self._movement_facts(self.movements())]

    def worst_facts(self, states: Mapping[str, StructureSolution]) -> Facts:
        facts = self._envelope_facts(envelope_over(states))
        reports = {name: self.report_on(each) for name, each in states.items()}
        leaving = {name: each.members_left() for name, each in reports.items()}
        if name := next((name for name, members in leaving.items() if members), None):
            facts.append(("Thrust line", f"leaves {listed(leaving[name])} ({name})"))
        movements = {f"{at} ({name})": size for name, each in reports.items() for at, size in each.movements().items()}
        return facts + self._movement_facts(movements)

    def _envelope_facts(self, envelope: StructureEnvelope) -> Facts:
        words, facts = self.words, []
        for label, key, sign in (*_BENDING, *_AXIAL):
            bounds = {name: getattr(each.extremes, key) for name, each in envelope.members.items()}
            if name := _worst({name: each.value for name, each in bounds.items()}, sign):
                each, place = bounds[name], where(bounds[name], self.solution.members[name].readings, words)
                amount = words(each.value, MEASURES[key[0]])
                facts.append((_capital(label), f"{amount} in {name} at {place} ({each.combination})"))
        for label, key, sign in _AXIAL:
            bounds = {name: getattr(each, key) for name, each in envelope.bars.items()}
            if name := _worst({name: each.value for name, each in bounds.items()}, sign):
                amount = words(bounds[name].value, "force")
                facts.append((self._of_bars(label), f"N = {amount} in {name} ({bounds[name].combination})"))
        if both := [name for name, each in envelope.bars.items() if each.N_min.value < 0 < each.N_max.value]:
            facts.append(("Pushed and pulled", listed(both)))
        return facts or [("Forces", "zero throughout")]

    def traffic_facts(self) -> Facts:
        moving, given, words = self.solution.moving, self.solution.problem.moving, self.words
        if moving is None or given is None:
            return []
        facts = [("Traffic", traffic_words(given, words))]
        for label, key, sign in (*_BENDING, *_AXIAL):
            worst = {name: getattr(each.extremes, key) for name, each in moving.members.items()}
            if name := _worst({name: each.total for name, each in worst.items()}, sign):
                place = where(worst[name], self.solution.members[name].readings, words)
                text = f"{words(worst[name].total, MEASURES[key[0]])} in {name} at {place}"
                facts.append((f"With traffic: {label}", text + train_words(worst[name], words)))
        for label, key, sign in _AXIAL:
            worst = {name: getattr(each, key) for name, each in moving.bars.items()}
            if name := _worst({name: each.total for name, each in worst.items()}, sign):
                text = f"N = {words(worst[name].total, 'force')} in {name}{train_words(worst[name], words)}"
                of_bars = " in a bar" if moving.members else ""
                facts.append((f"With traffic: {label}{of_bars}", text))
        if both := [name for name, each in moving.bars.items() if each.N_min.total < 0 < each.N_max.total]:
            facts.append(("Pushed and pulled", listed(both)))
        return facts

    def _reactions_table(self) -> TextTable:
        reactions = self.solution.reactions
        rows = [[name, *map(self.words.number, vars(each).values())] for name, each in reactions.items()]
        return TextTable("Reactions", ["", *self.words.heads(["fx", "fy", "m"])], rows)

    def _bars_table(self) -> TextTable:
        solution, number = self.solution, self.words.number
        columns = (solution.forces.tolist(), solution.lengths.tolist(), solution.state.slack.tolist())
        rows = [
            [name, sense_of(force, slack), number(force), number(length)]
            for name, force, length, slack in zip(solution.framework.bars.names, *columns, strict=True)
        ]
        head = ["", "", *self.words.heads(["N", "length"])]
        if not np.isnan(solution.framework.bars.EI).all():
            head.append(f"Euler load ({self.words.units['force']})")
            rows = [[*row, number(solution.bar(bar).euler_load)] for bar, row in enumerate(rows)]
        return TextTable("Bars", head, rows, 2)

    def _joints_table(self) -> TextTable:
        solution, words, rows = self.solution, self.words, []
        keys = ["x", "y", "ux", "uy"] if solution.is_elastic else ["x", "y"]
        for number, name in enumerate(solution.framework.names):
            joint = solution.joint(number)
            place = [words.place(value, solution.framework.size) for value in (joint.x, joint.y)]
            rows.append([name, *place, *(words.number(getattr(joint, key)) for key in keys[2:])])
        return TextTable("Joints", ["", *words.heads(keys)], rows)

    def _force_tables(self) -> list[TextTable]:
        solution, words = self.solution, self.words
        tables = [self._reactions_table()] if len(solution.reactions) > _MOST_SUPPORTS else []
        if solution.framework.bars.names:
            tables.append(self._bars_table())
        for name, member in solution.members.items():
            tables += stations_tables(f"{name}: stations", member.readings, words, "NVMe")
            tables.append(extremes_table(f"{name}: extremes", member.readings, words))
            if member.rib_check:
                tables.append(facts_table(f"{name}: thrust line", rib_facts(member.rib_check, member.readings, words)))
        return tables

    def own_tables(self) -> list[TextTable]:
        return [*self._force_tables(), self._joints_table()]

    def envelope_tables(self) -> list[TextTable]:
        envelope, words = self.solution.envelope, self.words
        if envelope is None:
            return []
        tables = [envelope_table(f"{name}: ", each, words) for name, each in envelope.members.items()]
        if envelope.bars:
            rows = [
                [name, most.combination, least.combination, words.number(most.value), words.number(least.value)]
                for name, (most, least) in ((name, vars(each).values()) for name, each in envelope.bars.items())
            ]
            head = ["", "greatest under", "least under", quantity_head("N_max", words), quantity_head("N_min", words)]
            tables.insert(0, TextTable("Bars: envelope of the combinations", head, rows, 3))
        return tables

    def _influence_table(self) -> TextTable:
        response = self.solution.response
        x = np.linspace(response.deck.left, response.deck.right, INFLUENCE_ROWS) + response.origin
        lines = self.solution.influence(x if self.solution.members else None)
        columns = {
            f"{key} {name} {index}": line
            for name, member in lines.members.items()
            for index, station in enumerate(member.stations)
            for key, line in vars(station).items()
        }
        columns |= {f"{name} fy": each.fy for name, each in lines.reactions.items()}
        columns |= {f"N {name}": each.N for name, each in lines.bars.items()}
        shown = dict(list(columns.items())[:_MOST_LINES])
        more = f"; the JSON has {len(columns) - len(shown):,} more" if len(columns) > len(shown) else ""
        return influence_table(f"Influence lines, for a unit load at x{more}", lines.x, shown, self.words)

    def _moving_table(self, moving: StructureMoving) -> TextTable:
        words = self.words
        rows: list[MovingRow] = []
        for name, parts in moving.reactions.items():
            rows += force_rows(f"{name} fy", parts["fy"], words)
        for name, bar in moving.bars.items():
            rows += [(name, quantity_head(key, words), each) for key, each in vars(bar).items()]
        for name, member in moving.members.items():
            rows += section_rows(f"{name}, worst: x", member.extremes, words)
            for station in member.stations:
                rows += section_rows(f"{name}, station: x", station, words)
        return moving_table(rows, words)

    def traffic_tables(self) -> list[TextTable]:
        tables = [self._influence_table()] if self.solution.problem.moving else []
        if self.solution.moving:
            tables.append(self._moving_table(self.solution.moving))
        return tables

    def own_columns(self) -> Columns:
        """A row for each bar, with the coordinates of its ends; then rows along each member."""
        solution, words, framework = self.solution, self.words, self.solution.framework
        parts: list[tuple[str, Columns]] = []
        names = [np.array(framework.bars.names, str)]
        if framework.bars.names:
            first, last = (framework.origin + framework.points[framework.bars.ends]).T
            values = [first.real, first.imag, last.real, last.imag, solution.lengths, solution.forces]
            heads = words.heads(["x", "y", "x_end", "y_end", "length", "N"])
            parts.append(("", dict(zip(heads, values, strict=True))))
        for name, member in solution.members.items():
            parts.append((name, member_columns(member.readings, words, member.chain.t.tolist())))
            names.append(np.repeat(name, len(next(iter(parts[-1][1].values())))))
        return stacked(parts) | {"part": np.concatenate(names)}

    def columns(self) -> Columns:
        states = ({"": self} if self.solution.has_sum else {}) | self.combinations()
        columns = stacked({name: each.own_columns() for name, each in states.items()}, "combination")
        return {key: columns[key] for key in ("combination", "part") if key in columns} | columns

    def remarks(self) -> list[str]:
        solution, said = self.solution, []
        framework = solution.framework
        if solution.state.equilibrium.degree and not solution.is_elastic:
            if not framework.members:
                said.append("No EA is given, so the redundants are those of bars that all have the same.")
            else:
                said.append("No E is given, so the redundants are those of parts that bend and do not stretch.")
        return [*said, *super().remarks()]
