"""What one kind of problem brings with it. Each folder here names its parts in a subclass of `Kind`, in its kind.py."""

from __future__ import annotations

from abc import ABC, abstractmethod
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

from funicular.core.model.problem import BaseProblem
from funicular.core.model.style import Style
from funicular.core.solution.solution import Solution
from funicular.errors import InputError

if TYPE_CHECKING:
    from funicular.kinds.carrying import Carrying
    from funicular.kinds.offers import Offers
    from funicular.kinds.result import Result
    from funicular.report.measured import Measured
    from funicular.report.report import Report
    from funicular.report.wording import Wording
    from funicular.sheet.composing import Sheet
    from funicular.sheet.figures.figure import Figure
    from funicular.sheet.handles import Handles
    from funicular.sheet.scene import Scene

Problem = TypeVar("Problem", bound=BaseProblem)
Solved = TypeVar("Solved", bound=Solution)


def _refuse_second_order(solution: Solution) -> None:
    if solution.is_second_order:
        raise InputError("a second-order state is neither drawn nor constructed by itself; give the whole result")


class Kind(ABC, Generic[Problem, Solved]):
    """It serves the problems of the class `model`. Each method imports its part, so that a solve loads no drawing."""

    model: type[Problem]
    # Whether it takes some problems away from another kind with the same model, as masonry does from the arch.
    is_special = False

    def applies(self, problem: Problem) -> bool:
        """Which problems a special kind takes."""
        return True

    @abstractmethod
    def solve(self, problem: Problem) -> Solved:
        """The computed route."""

    @abstractmethod
    def construct(self, solution: Solved) -> Measured:
        """The drawing board's route, for one state."""

    @abstractmethod
    def result(self, solution: Solved) -> Result:
        """The public class that shows the solution to a user."""

    @abstractmethod
    def report(self, solution: Solved, words: Wording) -> Report[Solution]:
        """The solution in words."""

    @abstractmethod
    def figure(self, solution: Solved) -> Figure:
        """What goes on its sheet."""

    def handles(self, sheet: Sheet, scene: Scene) -> Handles[Solution]:
        """What can be dragged on that sheet; by default only the sizes of its loads."""
        from funicular.sheet.handles import Handles

        return Handles(sheet, scene)

    def _beside_the_model(self, file: str) -> ModuleType | None:
        """A file of the model's folder, if it has that one."""
        name = f"{self.model.__module__.rpartition('.')[0]}.{file}"
        return import_module(name) if find_spec(name) else None

    def offers(self) -> Offers:
        """What may go with what on the page: its folder's offers.py says, or else all that the schema allows."""
        from funicular.kinds.offers import Offers

        own = self._beside_the_model("offers")
        return own.OFFERS[self.model.kind] if own else Offers()

    def carrying(self) -> type[Carrying[Any]]:
        """What comes along when the page reshapes a problem: its folder's carrying.py says, or else nothing does."""
        from funicular.kinds.carrying import Carrying

        own = self._beside_the_model("carrying")
        return own.CARRYING if own else Carrying

    @property
    def of_combinations(self) -> AnyKind:
        """The kind of each of its combinations."""
        return self

    def measured(self, solution: Solved) -> Measured:
        """All that the board gives for a solution and its combinations."""
        _refuse_second_order(solution)
        measured = self.construct(solution)
        if not solution.has_sum:
            measured.values, measured.checks = {}, {}
        for name, combined in solution.combinations.items():
            measured.include(f"combinations.{name}", self.of_combinations.construct(combined))
        return measured

    def sheet(self, solution: Solved, style: Style) -> Sheet:
        from funicular.sheet.composing import Sheet

        _refuse_second_order(solution)
        figure = self.figure(solution)
        return Sheet(self.report(solution, figure.words), figure, style)


AnyKind: TypeAlias = Kind[Any, Any]
