"""What the results of arches and structures say of stability."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from funicular.kinds.result import Result

if TYPE_CHECKING:
    from funicular.core.solution.solution import Solution
    from funicular.statics.elastic.stability.linear_buckling import Buckling
    from funicular.statics.elastic.stability.safety import Safety


class StabilityResult(Result):
    @property
    def _safety(self) -> Safety | None:
        safety: Safety | None = getattr(self._solution, "safety", None)
        return safety

    @property
    def buckling(self) -> Buckling | None:
        """The `factor` on all the loads at the first in-plane bifurcation of linear theory, if E is known."""
        return self._safety.buckling if self._safety else None

    @property
    def limit_factor(self) -> float | None:
        """With `stability`, the factor at the first loss of stability on the true load path, if one was found."""
        return self._safety.limit_factor if self._safety else None

    @cached_property
    def second_order(self) -> Self | None:
        """With `stability`, a whole result on the deformed shape. None if the stable path does not reach the loads."""
        bent: Solution | None = getattr(self._solution, "second_order", None)
        if bent is None:
            return None
        return type(self)(bent, self._kind.of_combinations)

    def _entries(self) -> dict[str, Any]:
        return super()._entries() | {key: getattr(self, key) for key in ("buckling", "limit_factor", "second_order")}
