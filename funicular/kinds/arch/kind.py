"""The parts that serve an elastic arch."""

from __future__ import annotations

from typing import TYPE_CHECKING

from funicular.kinds.arch.model import Arch
from funicular.kinds.kind import Kind

if TYPE_CHECKING:
    from funicular.core.solution.solution import Solution
    from funicular.kinds.arch.elastic_arch import ElasticArch
    from funicular.kinds.result import Result
    from funicular.report.measured import Measured
    from funicular.report.report import Report
    from funicular.report.wording import Wording
    from funicular.sheet.composing import Sheet
    from funicular.sheet.figures.figure import Figure
    from funicular.sheet.handles import Handles
    from funicular.sheet.scene import Scene


class ArchKind(Kind[Arch, "ElasticArch"]):
    model = Arch

    def solve(self, problem: Arch) -> ElasticArch:
        from funicular.kinds.arch.solve import solve_arch

        return solve_arch(problem)

    def construct(self, solution: ElasticArch) -> Measured:
        from funicular.kinds.arch.construct import measure_arch

        return measure_arch(solution)

    def result(self, solution: ElasticArch) -> Result:
        from funicular.kinds.arch.result import ArchResult

        return ArchResult(solution, self)

    def report(self, solution: ElasticArch, words: Wording) -> Report[Solution]:
        from funicular.kinds.arch.report import ArchReport

        return ArchReport(solution, words)

    def figure(self, solution: ElasticArch) -> Figure:
        from funicular.kinds.arch.combined_figure import arch_figure

        return arch_figure(solution)

    def handles(self, sheet: Sheet, scene: Scene) -> Handles[Solution]:
        from funicular.kinds.arch.handles import ArchHandles

        return ArchHandles(sheet, scene)


class RaisedTieKind(ArchKind):
    """An arch with a raised tie, which is constructed and drawn as a structure."""

    is_special = True

    def applies(self, problem: Arch) -> bool:
        return bool(problem.tie and problem.tie.at)

    def construct(self, solution: ElasticArch) -> Measured:
        from funicular.kinds.arch.construct import measure_raised_tie

        return measure_raised_tie(solution.as_structure)

    def figure(self, solution: ElasticArch) -> Figure:
        from funicular.kinds.structure.figure import StructureFigure

        return StructureFigure(solution.as_structure)


KINDS = (ArchKind(), RaisedTieKind())
