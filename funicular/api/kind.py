"""What one kind of problem brings with it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from funicular.model.base_problem import BaseProblem
from funicular.model.style import Style

if TYPE_CHECKING:
    from funicular.drawing.composing import Sheet
    from funicular.drawing.handles.handle import Handles
    from funicular.drawing.sheet.scene import Scene
    from funicular.report.checking.measured import Measured
    from funicular.report.report import Report
    from funicular.report.wording import Wording
    from funicular.statics.solution.solution import Solution


def _always(_: Any) -> bool:
    return True


@cache
def part(name: str) -> Any:
    """What "module:name" names in the package. It is imported on use, so that a command loads only what it needs."""
    return resolve_name(f"funicular.{name}")


@dataclass(frozen=True)
class Kind:
    """It serves each problem of the class `model` for which `applies` is true.

    | part | is |
    |---|---|
    | `solver` | a function from the problem to a `Solution` |
    | `construction` | a function from that to what the board has `Measured` |
    | `report` | a `Report` |
    | `figure` | a function from the solution to a `Figure` |
    | `handles` | a `Handles` |
    | `result` | the public class that shows the solution to a user |
    """

    name: str
    model: type[BaseProblem]
    solver: str
    construction: str
    report: str
    figure: str
    handles: str
    result: Callable[[Any, "Kind"], Any]
    applies: Callable[[Any], bool] = _always
    # The kind of its combinations, if that is not its own.
    combined: "Kind | None" = None

    def solve(self, problem: BaseProblem) -> "Solution":
        solution: Solution = part(self.solver)(problem)
        return solution

    def construct(self, solution: "Solution") -> "Measured":
        measured: Measured = part(self.construction)(solution)
        if not solution.has_sum:
            measured.values, measured.checks = {}, {}
        for name, combined in solution.combinations.items():
            measured.include(f"combinations.{name}", (self.combined or self).construct(combined))
        return measured

    def report_on(self, solution: "Solution", words: "Wording") -> "Report[Solution]":
        report: Report[Solution] = part(self.report)(solution, words)
        return report

    def sheet_of(self, solution: "Solution", style: Style) -> "Sheet":
        from funicular.drawing.composing import Sheet

        figure = part(self.figure)(solution)
        return Sheet(self.report_on(solution, figure.words), figure, style)

    def handles_on(self, sheet: "Sheet", scene: "Scene") -> "Handles[Solution]":
        handles: Handles[Solution] = part(self.handles)(sheet, scene)
        return handles
