"""The parts that serve a dome."""

from __future__ import annotations

from typing import TYPE_CHECKING

from funicular.kinds.dome.model import Dome
from funicular.kinds.kind import Kind

if TYPE_CHECKING:
    from funicular.core.solution.solution import Solution
    from funicular.kinds.dome.solution import DomeSolution
    from funicular.kinds.result import Result
    from funicular.report.measured import Measured
    from funicular.report.report import Report
    from funicular.report.wording import Wording
    from funicular.sheet.composing import Sheet
    from funicular.sheet.figures.figure import Figure
    from funicular.sheet.handles import Handles
    from funicular.sheet.scene import Scene


class DomeKind(Kind[Dome, "DomeSolution"]):
    model = Dome

    def solve(self, problem: Dome) -> DomeSolution:
        from funicular.kinds.dome.solve import solve_dome

        return solve_dome(problem)

    def construct(self, solution: DomeSolution) -> Measured:
        from funicular.kinds.dome.construct import measure_dome

        return measure_dome(solution)

    def result(self, solution: DomeSolution) -> Result:
        from funicular.kinds.dome.result import DomeResult

        return DomeResult(solution, self)

    def report(self, solution: DomeSolution, words: Wording) -> Report[Solution]:
        from funicular.kinds.dome.report import DomeReport

        return DomeReport(solution, words)

    def figure(self, solution: DomeSolution) -> Figure:
        from funicular.kinds.dome.figure import DomeFigure

        return DomeFigure(solution)

    def handles(self, sheet: Sheet, scene: Scene) -> Handles[Solution]:
        from funicular.kinds.dome.handles import DomeHandles

        return DomeHandles(sheet, scene)


KINDS = (DomeKind(),)
