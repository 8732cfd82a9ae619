"""Loose forces, as a user describes them."""

from collections.abc import Sequence
from typing import Annotated, ClassVar

from funicular.core.model.fields import FORCE, pair
from funicular.core.model.loads import MomentLoad, PointLoad, PointLoads
from funicular.core.model.problem import BaseProblem
from funicular.core.model.record import record
from funicular.core.model.split_loads import Concentrated
from funicular.errors import InputError


@record
class Forces(BaseProblem):
    """Loose coplanar forces. `pole` is measured in the force diagram from the start of the load line.

    Forces and lengths are in the problem's `Units` (m and kN by default); x runs to the right and y upwards. Each load
    acts `at` a point [x, y].

    >>> import funicular as fn
    >>> loads = [fn.PointLoad(at=[0, 0], down=10), fn.PointLoad(at=[4, 0], down=30)]
    >>> fn.solve(fn.Forces(loads=loads)).action_line.x
    3.0
    """

    pole: Annotated[Sequence[float], pair(FORCE, "[right, up] in units of force")] | None = None
    kind: ClassVar[str] = "forces"

    def __post_init__(self) -> None:
        self._check_loads((PointLoad, PointLoads, MomentLoad))
        if not self.loads:
            raise InputError("there is no load; add at least one", "loads")

    def _check_place(self, points: Concentrated) -> None:
        if points.points is not None:
            return
        if points.location is not None:
            raise InputError("give the point where it acts, [x, y]", "at")
        if not points.has_y:
            raise InputError("loose forces need a y", "y")
