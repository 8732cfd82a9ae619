"""The parts that serve a structure whose form is to be found."""

from __future__ import annotations

from typing import TYPE_CHECKING

from funicular.kinds.kind import AnyKind, Kind
from funicular.kinds.structure.kind import StructureKind
from funicular.kinds.structure.model import Structure

if TYPE_CHECKING:
    from funicular.core.solution.solution import Solution
    from funicular.kinds.found.solve import FoundStructure
    from funicular.kinds.result import Result
    from funicular.report.measured import Measured
    from funicular.report.report import Report
    from funicular.report.wording import Wording
    from funicular.sheet.composing import Sheet
    from funicular.sheet.figures.figure import Figure
    from funicular.sheet.handles import Handles
    from funicular.sheet.scene import Scene


class FoundKind(Kind[Structure, "FoundStructure"]):
    model = Structure
    is_special = True

    def applies(self, problem: Structure) -> bool:
        return problem.find is not None

    @property
    def of_combinations(self) -> AnyKind:
        return StructureKind()

    def solve(self, problem: Structure) -> FoundStructure:
        from funicular.kinds.found.solve import solve_found

        return solve_found(problem)

    def construct(self, solution: FoundStructure) -> Measured:
        from funicular.kinds.found.construct import measure_found

        return measure_found(solution)

    def result(self, solution: FoundStructure) -> Result:
        from funicular.kinds.structure.result import StructureResult

        return StructureResult(solution, self)

    def report(self, solution: FoundStructure, words: Wording) -> Report[Solution]:
        from funicular.kinds.found.report import FoundReport

        return FoundReport(solution, words)

    def figure(self, solution: FoundStructure) -> Figure:
        from funicular.kinds.found.figure import FoundFigure

        return FoundFigure(solution)

    def handles(self, sheet: Sheet, scene: Scene) -> Handles[Solution]:
        from funicular.kinds.found.handles import FoundHandles

        return FoundHandles(sheet, scene)


KINDS = (FoundKind(),)
