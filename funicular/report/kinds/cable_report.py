"""A cable or a found form in words, and a family of them."""

from funicular.report.kinds.span_report import SpanReport
from funicular.report.member_columns import member_columns, stacked
from funicular.report.member_words import (
    extremes_table,
    moment_facts,
    normal_force_facts,
    reaction_facts,
    stations_tables,
)
from funicular.report.report import Columns, Facts, Report, TextTable
from funicular.statics.cable.cable_solution import CableSolution, FamilySolution

_MOST_ROWS = 100
_DEPTH = {"cable": "sag", "form": "rise"}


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
            return f"Cable with a {'two' if solution.girder.hinge is None else 'three'}-hinged girder, by {theory}"
        if solution.problem.kind == "cable":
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
            (f"{_DEPTH[solution.problem.kind].capitalize()} from the chord", words(solution.depth, "length")),
            ("Length", words(solution.length, "length")),
        ]
        if solution.unstretched_length:
            facts.append(("Unstretched length", words(solution.unstretched_length, "length")))
        if girder := solution.girder:
            facts.append(("Hanger load", words(girder.hanger_load, "intensity")))
            own = reaction_facts(vars(girder.reactions), words) + moment_facts(girder.readings, words)
            facts += [(f"Girder: {label[0].lower()}{label[1:]}", text) for label, text in own]
        return facts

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
        return tables

    def own_columns(self, name: str) -> list[tuple[str, Columns]]:
        solution = self.solution
        parts = [(name or solution.problem.kind, member_columns(solution.readings, self.words))]
        if solution.girder:
            parts.append((f"{name} girder".strip(), member_columns(solution.girder.readings, self.words)))
        return parts


class FamilyReport(Report[FamilySolution]):
    def headline(self) -> str:
        shapes = "Cables in tension" if self.solution.problem.kind == "cable" else "Moment-free arches"
        return f"{shapes} for {len(self.solution.members)} thrusts"

    def facts(self) -> Facts:
        words, depth = self.words, _DEPTH[self.solution.problem.kind]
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
