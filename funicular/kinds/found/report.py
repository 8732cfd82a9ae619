"""A structure whose form was found, in words."""

import numpy as np

from funicular.core.naming import listed
from funicular.kinds.found.solve import FoundStructure
from funicular.kinds.structure.report import StructureReport
from funicular.report.report import Facts, TextTable, indented
from funicular.statics.elastic.solution import StructureSolution


class FoundReport(StructureReport):
    """Its combinations act on the found form, and are reported as those of any structure."""

    solution: FoundStructure

    def report_on(self, state: StructureSolution) -> StructureReport:  # type: ignore[override]
        return StructureReport(state, self.words)

    def headline(self) -> str:
        headline = super().headline()
        return f"Found form: {headline[0].lower()}{headline[1:]}"

    def _found_facts(self) -> Facts:
        solution, words, find = self.solution, self.words, self.solution.find
        asked = [f"{name} = {words(force, 'force')}" for name, force in (find.forces or {}).items()]
        for names in find.equal:
            asked.append(f"one force in {len(names)} bars")
        if find.least:
            asked.append("the least load path")
        aim = listed(asked) if asked else "balance alone"
        if find.case:
            aim += f", under the case {find.case}"
        elif len(cases := list(dict.fromkeys(load.case for load in solution.problem.loads))) > 1:
            aim += f", under the cases {listed(cases)} together"
        facts = [("Found for", aim)]
        moves = np.abs(solution.framework.origin + solution.framework.points - solution.sketch)
        if moves.any():
            furthest = int((moves / moves.max()).round(9).argmax())
            moved = words(moves[furthest], "length")
            facts.append(("Furthest from the sketch", f"{solution.framework.names[furthest]}, by {moved}"))
        return facts

    def facts(self) -> Facts:
        facts = super().facts()
        if self.solution.has_other_loads and not self.solution.combinations:
            facts = indented("Under all the loads", facts)
        return [*self._found_facts(), *facts]

    def own_tables(self) -> list[TextTable]:
        return self._force_tables()

    def tables(self) -> list[TextTable]:
        """The joints are what was found, so they come first."""
        return [self._joints_table(), *super().tables()]

    def remarks(self) -> list[str]:
        if self.solution.framework.bars.prestress.any():
            return ["These forces need a prestress, which the bars of the found structure have been given."]
        return super().remarks()
