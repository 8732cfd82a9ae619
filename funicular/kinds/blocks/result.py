"""The results of masonry of several parts, as a user sees them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from funicular.core.solution.named import NamedTable
from funicular.kinds.blocks.model import Blocks
from funicular.kinds.result import Result

if TYPE_CHECKING:
    from funicular.core.solution.values import MasonryLimits
    from funicular.kinds.blocks.solution import BlockSolution, Foot, RingThrusts


class BlocksResult(Result):
    """Whether `Blocks` stand, and their limits, in the problem's units. Each is worked out when it is first read.

    >>> import funicular as fn
    >>> result = fn.solve(fn.Blocks(weight=20, piers=[fn.Pier(outline=[[0, 0], [1, 0], [1, 4], [0, 4]])]))
    >>> result.masonry.stands, result.feet[0].x, result.feet[0].fy
    (True, 0.5, 80.0)
    """

    _keys = ("masonry", "rings", "feet")
    _solution: BlockSolution
    problem: Blocks

    @property
    def masonry(self) -> MasonryLimits:
        """Whether it stands, its tilt and collapse factors, and their mechanisms."""
        return self._solution.masonry

    @property
    def rings(self) -> Mapping[str, RingThrusts]:
        """`thrust_min` and `thrust_max` of each ring, without the live load."""
        return self._solution.rings

    @property
    def feet(self) -> tuple[Foot, ...]:
        """Where one line that keeps well inside meets the ground, from left to right."""
        return self._solution.feet

    @cached_property
    def combinations(self) -> Mapping[str, Self]:
        """One whole result for each combination, by its name."""
        results = {name: type(self)(each, self._kind) for name, each in self._whole.combinations.items()}
        return NamedTable(results, "combination")

    def _entries(self) -> dict[str, Any]:
        return super()._entries() | {"combinations": self.combinations or None}
