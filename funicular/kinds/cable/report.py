"""A cable or a found form in words, and a family of them."""

from collections.abc import Mapping

import numpy as np

from funicular.core.numerics.peaks import peaks
from funicular.kinds.cable.solution import CableSolution, FamilySolution, Rolled
from funicular.kinds.shared.report import SpanReport
from funicular.report.member_columns import member_columns, stacked
from funicular.report.member_words import (
    extremes_table,
    moment_facts,
    normal_force_facts,
    reaction_facts,
    stations_tables,
    where,
)
from funicular.report.report import Columns, Facts, Report, TextTable, indented
from funicular.statics.elastic.envelope import envelope_of

# The report lists at most so many segments.
_MOST_ROWS = 100
# Of a rolling load's path, the report lists one point in so many.
_PATH_STEP = 4


class CableReport(SpanReport[CableSolution]):
    # A cable or form takes another shape under each combination, so its moments are zero and say nothing.
    enveloped = "N"
    owner = "girder "

    def headline(self) -> str:
        solution = self.solution
        if solution.girder:
            theory = "first-order theory: the cable keeps its shape under the girder's loads"
            if solution.off_parabola:
                theory = "first-order theory, with hangers that are taken to pull uniformly"
            if solution.deflected:
                theory = "deflection theory: equilibrium on the deflected shape"
            if solution.second_order:
                theory = "first-order theory and by deflection theory"
            return f"Cable with a {'two' if solution.girder.hinge is None else 'three'}-hinged girder, by {theory}"
        if solution.rolled:
            return "Hanging cable with a rolling load, which is held still at each position"
        if solution.problem.in_tension:
            return "Hanging cable, wholly in tension"
        if solution.combinations:
            return "A different moment-free arch for each combination"
        return "Moment-free arch, wholly in compression"

    def own_facts(self) -> Facts:
        solution, words = self.solution, self.words
        facts = [
            self.thrust_fact(),
            *reaction_facts(vars(solution.reactions), words),
            *normal_force_facts(solution.readings, words),
            (f"{solution.problem.depth_key.capitalize()} from the chord", words(solution.depth, "length")),
            ("Length", words(solution.length, "length")),
        ]
        if solution.unstretched_length:
            facts.append(("Unstretched length", words(solution.unstretched_length, "length")))
        if girder := solution.girder:
            facts.append(
                ("Mean hanger load" if solution.deflected else "Hanger load", words(girder.hanger_load, "intensity"))
            )
            own = reaction_facts(vars(girder.reactions), words) + moment_facts(girder.readings, words)
            facts += [(f"Girder: {label[0].lower()}{label[1:]}", text) for label, text in own]
        return facts

    def _deflection_facts(self, deflected: CableSolution) -> Facts:
        words, girder = self.words, deflected.travelled
        facts = [("Thrust H", words(deflected.thrust, "force")), *normal_force_facts(deflected.readings, words)]
        facts += [(f"Girder: {label[0].lower()}{label[1:]}", text) for label, text in moment_facts(girder, words)]
        ((highest, lowest),) = peaks(lambda t, after: np.array([girder.cut(t, after).uy]), girder.member.edges)
        for way, peak, distance in (("down", lowest, -lowest.value), ("up", highest, highest.value)):
            if distance > 0:
                place = where(girder.positions(np.array([peak.t]))[0], girder, words)
                facts.append((f"Girder: furthest {way}", f"{words(distance, 'length')} at {place}"))
        return facts

    def _combined_deflection_facts(self, states: Mapping[str, CableSolution]) -> Facts:
        words, girder = self.words, self.solution.travelled
        name = max(states, key=lambda name: states[name].thrust)
        facts = [("Greatest thrust H", f"{words(states[name].thrust, 'force')} ({name})")]
        bounds = envelope_of({name: state.travelled for name, state in states.items()}).extremes
        for label, each in (("greatest", bounds.M_max), ("least", bounds.M_min)):
            text = f"{words(each.value, 'moment')} at {where(each, girder, words)} ({each.combination})"
            facts.append((f"Girder: {label} M", text))
        return facts

    def _both_theories(self, deflected: CableSolution) -> Facts:
        if self.solution.combinations:
            facts = self._combined_deflection_facts(self.solution.deflected_combinations)
        else:
            facts = self._deflection_facts(deflected)
        heading = "By deflection theory, without traffic" if self.solution.moving else "By deflection theory"
        return indented(heading, facts) + indented("By first-order theory", super().facts())

    def _strung_facts(self, strung: CableSolution) -> Facts:
        words = self.words
        facts = [
            CableReport(strung, words).thrust_fact(),
            ("Greatest force", words(strung.found.greatest_force, "force")),
            (f"{strung.problem.depth_key.capitalize()} from the chord", words(strung.depth, "length")),
            (
                "Unstretched length" if strung.unstretched_length else "Length",
                words(strung.found.unstretched, "length"),
            ),
        ]
        return indented(f"As strung, under the case {self.solution.problem.strung} alone", facts)

    def _rolling_facts(self, rolled: Rolled) -> Facts:
        words, envelope, size = self.words, rolled.envelope, self.solution.span.width
        tension, thrust, lowest = envelope.extremes.N_max, envelope.thrust.max, envelope.lowest
        place = where(tension, self.solution.readings, words)
        x, y, unit = words.place(lowest.x, size), words.place(lowest.y, size), words.units["length"]
        facts = [
            ("Greatest tension", f"N = {words(tension.total, 'force')} at {place}"),
            ("with the load at", f"x = {words(tension.position, 'length')}"),
            ("Greatest thrust H", words(thrust.total, "force")),
            ("Lowest point of its path", f"x = {x} {unit}, y = {y} {unit}"),
        ]
        return indented(f"With the rolling load of {words(rolled.down, 'force')}", facts)

    def facts(self) -> Facts:
        solution = self.solution
        if solution.second_order:
            return self._both_theories(solution.second_order)
        facts: Facts = []
        if solution.span_was_found:
            facts.append(("Span, as found", self.words(solution.span.width, "length")))
        if solution.strung:
            facts += self._strung_facts(solution.strung)
        if solution.rolled:
            facts += self._rolling_facts(solution.rolled)
        if not (solution.strung or solution.rolled):
            return facts + super().facts()
        heading = "Under all the loads"
        if solution.combinations:
            heading = "Under the combinations"
        elif solution.rolled:
            heading = "With the load at midspan" if solution.rolled.weightless else "Without the rolling load"
        return facts + indented(heading, super().facts())

    def _rolling_tables(self, rolled: Rolled) -> list[TextTable]:
        words, envelope, size = self.words, rolled.envelope, self.solution.span.width
        length, force = words.units["length"], words.units["force"]
        ranges = {"thrust": envelope.thrust}
        ranges |= {f"{end} {key}": envelope.reactions[end][key] for end in "AB" for key in ("fx", "fy")}
        entries = [("tension", "max", envelope.extremes.N_max)]
        entries += [(name, end, worst) for name, both in ranges.items() for end, worst in vars(both).items()]
        rows = [
            [name, end, words.number(worst.total), words.number(worst.value), words.number(worst.position)]
            for name, end, worst in entries
        ]
        head = ["", "", f"total ({force})", f"change ({force})", f"load at x ({length})"]
        points = list(envelope.path)
        shown = [*points[:-2:_PATH_STEP], points[-1]]
        path = [[words.place(point["x"], size), words.place(point["y"], size)] for point in shown]
        return [
            TextTable("Rolling load", head, rows, 2),
            TextTable("Path of the load (--json gives more points)", [f"x ({length})", f"y ({length})"], path, 0),
        ]

    def tables(self) -> list[TextTable]:
        rolled = self.solution.rolled
        return super().tables() + (self._rolling_tables(rolled) if rolled else [])

    def remarks(self) -> list[str]:
        solution, said = self.solution, super().remarks()
        if solution.girder and not solution.girder.rigidity:
            said.append(
                "A long, flexible girder bends far less than this; give its EI, and [stability], to see how much."
            )
        if solution.second_order and solution.problem.moving:
            said.append("The moving loads and influence lines are first-order: deflection theory does not superpose.")
        if solution.span_was_found and solution.combinations and not solution.strung:
            said.append("The conditions hold under all the loads together; each combination has that span and length.")
        if solution.strung and not solution.problem.in_tension:
            said.append("The form keeps its length and changes its shape; an arch that is built would bend instead.")
        if solution.rolled:
            said.append("The rolling load is static: its speed, braking and bounce are not counted.")
        if solution.rolled and solution.combinations:
            said.append("The rolling load is added to all the loads together, unfactored, and is in no combination.")
        return said

    def _segments_table(self) -> TextTable:
        segments, size, words = self.solution.segments, self.solution.readings.member.size, self.words
        places = segments.x_start, segments.y_start, segments.x_end, segments.y_end
        rows = [
            [
                str(index + 1),
                *(words.place(column[index], size) for column in places),
                *(words.number(column[index]) for column in (segments.N_start, segments.N_end)),
            ]
            for index in range(min(len(segments), _MOST_ROWS))
        ]
        title = "Segments"
        if len(segments) > _MOST_ROWS:
            title += f" (the first {_MOST_ROWS} of {len(segments):,}; --json and --csv give all)"
        length, force = words.units["length"], words.units["force"]
        head = ["", *(f"{end} {axis} ({length})" for end in ("from", "to") for axis in "xy")]
        return TextTable(title, [*head, f"N from ({force})", f"N to ({force})"], rows)

    def own_tables(self) -> list[TextTable]:
        solution, words = self.solution, self.words
        tables = [self._segments_table(), *stations_tables("Stations", solution.readings, words, "N")]
        if girder := solution.girder:
            tables += stations_tables("Girder stations", girder.readings, words, "VM")
            tables.append(extremes_table("Girder extremes", girder.readings, words))
        if deflected := solution.second_order:
            tables += stations_tables("Stations by deflection theory", deflected.readings, words, "N")
            tables += stations_tables("Girder stations by deflection theory", deflected.travelled, words, "VM")
            tables.append(extremes_table("Girder extremes by deflection theory", deflected.travelled, words))
        return tables

    def own_columns(self, name: str) -> list[tuple[str, Columns]]:
        solution = self.solution
        parts = [(name or solution.problem.kind, member_columns(solution.readings, self.words))]
        if solution.girder:
            parts.append((f"{name} girder".strip(), member_columns(solution.girder.readings, self.words)))
        if solution.second_order:
            parts += CableReport(solution.second_order, self.words).own_columns(f"{name} second order".strip())
        return parts


class FamilyReport(Report[FamilySolution]):
    def headline(self) -> str:
        shapes = "Cables in tension" if self.solution.problem.in_tension else "Moment-free arches"
        return f"{shapes} for {len(self.solution.members)} thrusts"

    def facts(self) -> Facts:
        words, depth = self.words, self.solution.problem.depth_key
        return [
            (
                f"{number}: H = {words(member.thrust, 'force')}",
                f"{depth} {words(member.depth, 'length')}, length {words(member.length, 'length')}, "
                f"greatest force {words(member.found.greatest_force, 'force')}",
            )
            for number, member in enumerate(self.solution.members, 1)
        ]

    def tables(self) -> list[TextTable]:
        return [
            table._replace(title=f"{table.title} for H = {self.words(member.thrust, 'force')}")
            for member in self.solution.members
            for table in CableReport(member, self.words).own_tables()
        ]

    def columns(self) -> Columns:
        reports = [CableReport(member, self.words) for member in self.solution.members]
        return stacked(
            [part for report in reports for part in report.own_columns(f"thrust {report.solution.thrust:g}")]
        )
