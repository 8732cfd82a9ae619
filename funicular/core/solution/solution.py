"""What every solver returns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from funicular.core.model.fields import Table
from funicular.core.model.problem import BaseProblem
from funicular.core.solution.checks import Check, Verdict

OF_THE_SUM = "All the loads together, unfactored, which is no combination"


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """A state of equilibrium, as data. What follows from it is worked out when it is first read.

    The state is that under all the loads together, unfactored; `combinations` has one for each combination. Where
    loads that never act together have no equilibrium, `has_sum` is false. The state is then the first combination's,
    which serves for the geometry, and no result shows it.
    """

    problem: BaseProblem
    warnings: tuple[str, ...] = ()
    combinations: Mapping[str, Self] = Table({})
    has_sum: bool = True

    @property
    def is_second_order(self) -> bool:
        """Such a state is part of a whole result, which holds its checks and shows it on its own sheet."""
        return False

    def own_checks(self) -> tuple[Check, ...]:
        """Of this one state, without its combinations."""
        return ()

    def traffic_checks(self) -> tuple[Check, ...]:
        """Under the worst places of moving loads that are added to the other loads."""
        return ()

    def form_warnings(self) -> tuple[str, ...]:
        """Those that hold under any loads, and so are said once. They are found when they are read."""
        return ()

    def traffic_warnings(self) -> tuple[str, ...]:
        return ()

    def later_warnings(self) -> tuple[str, ...]:
        """Further warnings on this one state, which cost too much to find before they are read."""
        return ()

    def computed_only(self) -> tuple[str, ...]:
        """In words, the results of this one state that have no construction."""
        return ()

    @cached_property
    def verdict(self) -> Verdict:
        """With combinations, it is they that are judged, and not the sum of loads that may never act together."""
        if not self.combinations:
            return Verdict((*self.own_checks(), *self.traffic_checks()))
        combined = [
            replace(check, combination=name) for name, each in self.combinations.items() for check in each.verdict
        ]
        return Verdict((*combined, *self.traffic_checks()))

    @cached_property
    def all_warnings(self) -> tuple[str, ...]:
        """Beside the verdict."""
        if not self.combinations:
            return *self.form_warnings(), *self.warnings, *self.traffic_warnings(), *self.later_warnings()
        said = [*self.form_warnings(), *self.warnings, *self.traffic_warnings()]
        if self.has_sum and not self.verdict.fails:
            sum_alone = Verdict(self.own_checks())
            said += [f"{OF_THE_SUM}: {sentence}" for sentence in (*sum_alone.failures, *sum_alone.unsettled)]
        for name, each in self.combinations.items():
            said += [f"{name}: {sentence}" for sentence in each.later_warnings()]
        return tuple(said)
