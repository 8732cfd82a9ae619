"""What every kind of problem says of its solution. The terminal, the sheet and the page all show this."""

from typing import Any, Generic, NamedTuple, Self, TypeAlias, TypeVar

from numpy.typing import NDArray

from funicular.core.solution.solution import Solution
from funicular.report.wording import Wording

Solved_co = TypeVar("Solved_co", bound=Solution, covariant=True)
# Key figures: what each is, and its value in words.
Facts: TypeAlias = list[tuple[str, str]]
# Numbers or names, by the heading of their column.
Columns: TypeAlias = dict[str, NDArray[Any]]


class TextTable(NamedTuple):
    """The first `labels` columns hold words, the rest numbers."""

    title: str
    head: list[str]
    rows: list[list[str]]
    labels: int = 1


def facts_table(title: str, facts: Facts) -> TextTable:
    return TextTable(title, [], [list(fact) for fact in facts], 2)


def indented(heading: str, facts: Facts) -> Facts:
    return [(heading, ""), *((f"   {label}", text) for label, text in facts)]


class Report(Generic[Solved_co]):
    def __init__(self, solution: Solved_co, words: Wording) -> None:
        self.solution, self.words = solution, words

    def report_on(self, state: Any) -> Self:
        """On another state of the same structure: a combination, or the deformed shape."""
        return type(self)(state, self.words)

    def combinations(self) -> dict[str, Self]:
        return {name: self.report_on(each) for name, each in self.solution.combinations.items()}

    def headline(self) -> str:
        """One sentence that names the structure."""
        raise NotImplementedError

    def facts(self) -> Facts:
        raise NotImplementedError

    def tables(self) -> list[TextTable]:
        """All that a reader may want to look up."""
        raise NotImplementedError

    def columns(self) -> Columns:
        """The numbers for a spreadsheet."""
        raise NotImplementedError

    def remarks(self) -> list[str]:
        """Verdicts and assumptions, as sentences."""
        return []
