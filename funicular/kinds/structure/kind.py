"""The parts that serve a truss, a beam or a frame."""

from __future__ import annotations

from typing import TYPE_CHECKING

from funicular.kinds.kind import Kind
from funicular.kinds.structure.model import Structure

if TYPE_CHECKING:
    from funicular.core.solution.solution import Solution
    from funicular.kinds.result import Result
    from funicular.report.measured import Measured
    from funicular.report.report import Report
    from funicular.report.wording import Wording
    from funicular.sheet.composing import Sheet
    from funicular.sheet.figures.figure import Figure
    from funicular.sheet.handles import Handles
    from funicular.sheet.scene import Scene
    from funicular.statics.elastic.solution import StructureSolution


class StructureKind(Kind[Structure, "StructureSolution"]):
    model = Structure

    def solve(self, problem: Structure) -> StructureSolution:
        from funicular.kinds.structure.solve import solve_structure

        return solve_structure(problem)

    def construct(self, solution: StructureSolution) -> Measured:
        from funicular.kinds.structure.construct import measure_structure

        return measure_structure(solution)

    def result(self, solution: StructureSolution) -> Result:
        from funicular.kinds.structure.result import StructureResult

        return StructureResult(solution, self)

    def report(self, solution: StructureSolution, words: Wording) -> Report[Solution]:
        from funicular.kinds.structure.report import StructureReport

        return StructureReport(solution, words)

    def figure(self, solution: StructureSolution) -> Figure:
        from funicular.kinds.structure.beam_figure import structure_figure

        return structure_figure(solution)

    def handles(self, sheet: Sheet, scene: Scene) -> Handles[Solution]:
        from funicular.kinds.structure.handles import StructureHandles

        return StructureHandles(sheet, scene)


KINDS = (StructureKind(),)
