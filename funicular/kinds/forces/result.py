"""The resultant of loose forces, as a user sees it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from funicular.kinds.forces.model import Forces
from funicular.kinds.result import Result

if TYPE_CHECKING:
    from funicular.core.solution.values import Reaction
    from funicular.kinds.forces.solve import ActionLine, ForcesSolution


class ForcesResult(Result):
    """The resultant of loose `Forces`, in the problem's units.

    >>> import funicular as fn
    >>> result = fn.solve(fn.Forces(loads=[fn.PointLoad(at=[0, 0], down=10), fn.PointLoad(at=[4, 0], down=30)]))
    >>> result.resultant.fy, result.action_line.x
    (-40.0, 3.0)
    """

    _keys = ("resultant", "reduces_to", "action_line")
    _solution: ForcesSolution
    problem: Forces

    @property
    def resultant(self) -> Reaction:
        """`fx` to the right, `fy` up, and `m` counter-clockwise about the origin."""
        return self._solution.resultant

    @property
    def reduces_to(self) -> str:
        """One of "force", "couple" and "equilibrium"."""
        return self._solution.reduces_to

    @property
    def action_line(self) -> ActionLine | None:
        """Where the resultant acts, if it is a force."""
        return self._solution.action_line
