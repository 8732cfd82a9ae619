"""The results of a masonry arch, as a user sees them."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from funicular.kinds.masonry.crossing import Crossing
    from funicular.kinds.masonry.solution import MasonryArch, RingLimits
from funicular.kinds.arch.result import ArchResult


class MasonryResult(ArchResult):
    """The ordinary results are those of the line that keeps furthest inside the ring, under all the loads."""

    _solution: MasonryArch

    @property
    def _elastic(self) -> None:
        return None

    @property
    def masonry(self) -> RingLimits:
        """Whether it stands, and its limits."""
        return self._solution.masonry

    @property
    def moving(self) -> Crossing | None:  # type: ignore[override]
        """The collapse factor against the vehicle's position. All other results have the vehicle at its worst place."""
        return self._solution.crossing
