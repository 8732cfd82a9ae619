"""What every result offers a user. A result only shows a `Solution`, which the other packages read."""

import dataclasses
from collections.abc import Collection, Mapping
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from funicular.core.model.problem import BaseProblem
from funicular.core.model.python_hints import worded_for
from funicular.core.model.style import Style
from funicular.core.solution.solution import Solution
from funicular.errors import InputError, NoSolutionError
from funicular.kinds.kind import AnyKind
from funicular.report.plain_text import DIGITS, report_lines
from funicular.report.wording import Wording

FORMAT = 1


def plain(value: Any) -> Any:
    """As JSON data. Fields that are None do not apply and are left out, save e, which is then null."""
    if hasattr(type(value), "to_dict"):
        return value.to_dict()
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(inner) for key, inner in value.items() if inner is not None or key == "e"}
    if isinstance(value, list | tuple):
        return [plain(inner) for inner in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


class Result:
    """A solved problem. Its attributes carry the names of the JSON keys, and `print` gives its report."""

    _keys: ClassVar[tuple[str, ...]] = ()

    def __init__(self, solution: Solution, kind: AnyKind) -> None:
        """Made by `solve`."""
        self._whole, self._kind = solution, kind

    @cached_property
    def _solution(self) -> Solution:
        """For what is read from the state under all the loads together."""
        if not self._whole.has_sum:
            cause = "all the loads together have no equilibrium; take one result from result.combinations"
            raise NoSolutionError(cause, "combinations")
        return self._whole

    @property
    def problem(self) -> BaseProblem:
        """What was solved."""
        return self._whole.problem

    @property
    def warnings(self) -> tuple[str, ...]:
        """Sentences; read them. If the structure fails, the first says so."""
        verdict = self._whole.verdict
        return worded_for(self.problem, (*verdict.failures, *verdict.doubts, *self._whole.all_warnings))

    @property
    def fails(self) -> bool:
        """Whether anything that was checked fails, in any combination or under any position of the traffic."""
        return self._whole.verdict.fails

    @property
    def unchecked(self) -> tuple[str, ...]:
        """What this problem could have had checked and has not, each with its reason."""
        return worded_for(self.problem, self._whole.verdict.unchecked)

    def _entries(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in self._keys}

    def _given_entries(self) -> dict[str, Any]:
        if self._whole.has_sum:
            return self._entries()
        return {key: getattr(self, key, None) for key in ("combinations", "envelope")}

    def to_dict(self) -> dict[str, Any]:
        """Everything computed, as plain data ready for JSON."""
        problem = self.problem
        head = {"format": FORMAT, "kind": problem.kind, "title": problem.title, "units": problem.units}
        verdict = {"fails": self.fails, "unchecked": self.unchecked}
        data: dict[str, Any] = plain(head | verdict | self._given_entries() | {"warnings": self.warnings})
        return data

    def table(self) -> dict[str, NDArray[Any]]:
        """The columns that `funicular solve --csv` writes, by their headings: `pandas.DataFrame(result.table())`."""
        return self._kind.report(self._whole, Wording(self.problem.units)).columns()

    def __str__(self) -> str:
        return "\n".join(report_lines(self._kind.report(self._whole, Wording(self.problem.units, DIGITS))))

    def __repr__(self) -> str:
        return f"<result of the {self.problem.kind} {self.problem.title!r}>"

    def _repr_svg_(self) -> str:
        from funicular.sheet.formats.svg import to_svg

        return to_svg(self._kind.sheet(self._whole, self.problem.drawing or Style()).compose())


def data_under(result: Result, keys: Collection[str]) -> dict[str, Any]:
    """A part of `to_dict`, which spares whatever else is worked out only when it is read."""
    entries = result._given_entries()  # noqa: SLF001
    combinations = entries.pop("combinations", None) or {}
    data: dict[str, Any] = plain({key: value for key, value in entries.items() if key in keys})
    return data | {"combinations": {name: data_under(each, keys) for name, each in combinations.items()}}


def opened(result: Result, job: str = "this") -> tuple[Solution, AnyKind]:
    """What a result shows, and its kind. `job` names the function that was given it."""
    if not isinstance(result, Result):
        raise InputError(f"{job}() takes a result; write {job}(solve(problem))")
    return result._whole, result._kind  # noqa: SLF001
