"""The parts that serve a masonry arch."""

from __future__ import annotations

from typing import TYPE_CHECKING

from funicular.kinds.arch.model import Arch
from funicular.kinds.kind import Kind

if TYPE_CHECKING:
    from funicular.core.solution.solution import Solution
    from funicular.kinds.masonry.solution import MasonryArch
    from funicular.kinds.result import Result
    from funicular.report.measured import Measured
    from funicular.report.report import Report
    from funicular.report.wording import Wording
    from funicular.sheet.composing import Sheet
    from funicular.sheet.figures.figure import Figure
    from funicular.sheet.handles import Handles
    from funicular.sheet.scene import Scene


class MasonryKind(Kind[Arch, "MasonryArch"]):
    model = Arch
    is_special = True

    def applies(self, problem: Arch) -> bool:
        return problem.masonry is not None

    def solve(self, problem: Arch) -> MasonryArch:
        from funicular.kinds.masonry.solve import solve_masonry

        return solve_masonry(problem)

    def construct(self, solution: MasonryArch) -> Measured:
        from funicular.kinds.arch.construct import measure_arch

        return measure_arch(solution)

    def result(self, solution: MasonryArch) -> Result:
        from funicular.kinds.masonry.result import MasonryResult

        return MasonryResult(solution, self)

    def report(self, solution: MasonryArch, words: Wording) -> Report[Solution]:
        from funicular.kinds.masonry.report import MasonryReport

        return MasonryReport(solution, words)

    def figure(self, solution: MasonryArch) -> Figure:
        from funicular.kinds.masonry.figure import masonry_figure

        return masonry_figure(solution)

    def handles(self, sheet: Sheet, scene: Scene) -> Handles[Solution]:
        from funicular.kinds.arch.handles import ArchHandles

        return ArchHandles(sheet, scene)


KINDS = (MasonryKind(),)
