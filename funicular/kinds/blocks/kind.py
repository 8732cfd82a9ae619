"""The parts that serve masonry of several parts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from funicular.kinds.blocks.model import Blocks
from funicular.kinds.kind import Kind

if TYPE_CHECKING:
    from funicular.core.solution.solution import Solution
    from funicular.kinds.blocks.solution import BlockSolution
    from funicular.kinds.result import Result
    from funicular.report.measured import Measured
    from funicular.report.report import Report
    from funicular.report.wording import Wording
    from funicular.sheet.composing import Sheet
    from funicular.sheet.figures.figure import Figure
    from funicular.sheet.handles import Handles
    from funicular.sheet.scene import Scene


class BlocksKind(Kind[Blocks, "BlockSolution"]):
    model = Blocks

    def solve(self, problem: Blocks) -> BlockSolution:
        from funicular.kinds.blocks.solve import solve_blocks

        return solve_blocks(problem)

    def construct(self, solution: BlockSolution) -> Measured:
        from funicular.kinds.blocks.construct import measure_blocks

        return measure_blocks(solution)

    def result(self, solution: BlockSolution) -> Result:
        from funicular.kinds.blocks.result import BlocksResult

        return BlocksResult(solution, self)

    def report(self, solution: BlockSolution, words: Wording) -> Report[Solution]:
        from funicular.kinds.blocks.report import BlocksReport

        return BlocksReport(solution, words)

    def figure(self, solution: BlockSolution) -> Figure:
        from funicular.kinds.blocks.figure import BlocksFigure

        return BlocksFigure(solution)

    def handles(self, sheet: Sheet, scene: Scene) -> Handles[Solution]:
        from funicular.kinds.blocks.handles import BlocksHandles

        return BlocksHandles(sheet, scene)


KINDS = (BlocksKind(),)
