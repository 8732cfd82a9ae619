"""What every solver returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from funicular.model.base_problem import BaseProblem
from funicular.model.fields import Table


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """A state of equilibrium, as data. What follows from it is worked out when it is first read.

    `failures` says why the structure fails, if it does. The state is that under all the loads together, unfactored;
    `combinations` has one for each combination.
    """

    problem: BaseProblem
    failures: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    combinations: Mapping[str, Self] = Table({})

    def later(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Further failures and warnings, which cost too much to find before they are read."""
        return (), ()

    @cached_property
    def all_failures(self) -> tuple[str, ...]:
        own = self.later()[0]
        if not self.combinations:
            return *self.failures, *own
        combined = [
            f"Combination {name}: {said}" for name, each in self.combinations.items() for said in each.later()[0]
        ]
        return *self.failures, *(f"All the loads together, unfactored: {said}" for said in own), *combined

    @cached_property
    def all_warnings(self) -> tuple[str, ...]:
        own = self.later()[1]
        combined = [
            f"{name}: {said}" for name, each in self.combinations.items() for said in each.later()[1] if said not in own
        ]
        return *self.warnings, *own, *combined
