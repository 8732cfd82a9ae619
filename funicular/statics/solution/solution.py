"""What every solver returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from funicular.model.fields import Table
from funicular.model.problems import BaseProblem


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
