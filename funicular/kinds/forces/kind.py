"""The parts that serve loose forces."""

from __future__ import annotations

from typing import TYPE_CHECKING

from funicular.kinds.forces.model import Forces
from funicular.kinds.kind import Kind

if TYPE_CHECKING:
    from funicular.core.solution.solution import Solution
    from funicular.kinds.forces.solve import ForcesSolution
    from funicular.kinds.result import Result
    from funicular.report.measured import Measured
    from funicular.report.report import Report
    from funicular.report.wording import Wording
    from funicular.sheet.composing import Sheet
    from funicular.sheet.figures.figure import Figure
    from funicular.sheet.handles import Handles
    from funicular.sheet.scene import Scene


class ForcesKind(Kind[Forces, "ForcesSolution"]):
    model = Forces

    def solve(self, problem: Forces) -> ForcesSolution:
        from funicular.kinds.forces.solve import solve_forces

        return solve_forces(problem)

    def construct(self, solution: ForcesSolution) -> Measured:
        from funicular.kinds.forces.construct import measure_forces

        return measure_forces(solution.problem)

    def result(self, solution: ForcesSolution) -> Result:
        from funicular.kinds.forces.result import ForcesResult

        return ForcesResult(solution, self)

    def report(self, solution: ForcesSolution, words: Wording) -> Report[Solution]:
        from funicular.kinds.forces.report import ForcesReport

        return ForcesReport(solution, words)

    def figure(self, solution: ForcesSolution) -> Figure:
        from funicular.kinds.forces.figure import ForcesFigure

        return ForcesFigure(solution)

    def handles(self, sheet: Sheet, scene: Scene) -> Handles[Solution]:
        from funicular.kinds.forces.handles import ForcesHandles

        return ForcesHandles(sheet, scene)


KINDS = (ForcesKind(),)
