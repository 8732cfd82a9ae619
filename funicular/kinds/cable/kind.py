"""The parts that serve a cable or a form, and a family of them for several thrusts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from funicular.kinds.cable.model import Cable, Form
from funicular.kinds.kind import Kind

if TYPE_CHECKING:
    from funicular.core.solution.solution import Solution
    from funicular.kinds.cable.solution import CableSolution, FamilySolution
    from funicular.kinds.result import Result
    from funicular.report.measured import Measured
    from funicular.report.report import Report
    from funicular.report.wording import Wording
    from funicular.sheet.composing import Sheet
    from funicular.sheet.figures.figure import Figure
    from funicular.sheet.handles import Handles
    from funicular.sheet.scene import Scene


class CableKind(Kind[Cable | Form, "CableSolution"]):
    def __init__(self, model: type[Cable | Form]) -> None:
        self.model = model

    def solve(self, problem: Cable | Form) -> CableSolution:
        from funicular.kinds.cable.solve import solve_hanging

        return solve_hanging(problem)

    def construct(self, solution: CableSolution) -> Measured:
        from funicular.kinds.cable.construct import measure_cable

        return measure_cable(solution)

    def result(self, solution: CableSolution) -> Result:
        from funicular.kinds.cable.result import CableResult

        return CableResult(solution, self)

    def report(self, solution: CableSolution, words: Wording) -> Report[Solution]:
        from funicular.kinds.cable.report import CableReport

        return CableReport(solution, words)

    def figure(self, solution: CableSolution) -> Figure:
        from funicular.kinds.cable.combined_figure import cable_figure

        return cable_figure(solution)

    def handles(self, sheet: Sheet, scene: Scene) -> Handles[Solution]:
        from funicular.kinds.cable.handles import CableHandles

        return CableHandles(sheet, scene)


class FamilyKind(Kind[Cable | Form, "FamilySolution"]):
    is_special = True

    def __init__(self, model: type[Cable | Form]) -> None:
        self.model = model

    def applies(self, problem: Cable | Form) -> bool:
        return isinstance(problem.thrust, tuple)

    def solve(self, problem: Cable | Form) -> FamilySolution:
        from funicular.kinds.cable.solve import solve_family

        return solve_family(problem)

    def construct(self, solution: FamilySolution) -> Measured:
        from funicular.kinds.cable.construct import measure_family

        return measure_family(solution)

    def result(self, solution: FamilySolution) -> Result:
        from funicular.kinds.cable.result import FamilyResult

        return FamilyResult(solution, self, single=CableKind(self.model))

    def report(self, solution: FamilySolution, words: Wording) -> Report[Solution]:
        from funicular.kinds.cable.report import FamilyReport

        return FamilyReport(solution, words)

    def figure(self, solution: FamilySolution) -> Figure:
        from funicular.kinds.cable.family_figure import FamilyFigure

        return FamilyFigure(solution)

    def handles(self, sheet: Sheet, scene: Scene) -> Handles[Solution]:
        from funicular.kinds.cable.handles import FamilyHandles

        return FamilyHandles(sheet, scene)


KINDS = (CableKind(Cable), CableKind(Form), FamilyKind(Cable), FamilyKind(Form))
