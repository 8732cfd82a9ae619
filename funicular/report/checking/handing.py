"""Setting a solved problem on the drawing board, and keeping track of what the board is handed."""

from collections.abc import Sequence

import numpy as np

from funicular.geometry import traces
from funicular.geometry.loading import Loading
from funicular.graphic.construction import Construction, Layout, Spare
from funicular.model.loads import PointLoad, PointLoads
from funicular.model.shapes import Best, Funicular
from funicular.statics.arch.elastic_arch import ArchResult
from funicular.statics.cable.cable_solution import CableResult
from funicular.statics.cable.girder import GirderResult

_HANDED = {
    "thrust": "the thrust H",
    "pole": "the reaction at A (the pole)",
    "moment": "the fixing moment at A",
    "tie": "the force in the tie",
}


class Board:
    """A problem's layout, and `handed`: in words, all that its construction takes from the computed route."""

    def __init__(self, result: ArchResult | CableResult | GirderResult) -> None:
        self._given_thrust = False
        self._handed: list[str] = []
        if isinstance(result, CableResult):
            self._hanging(result)
            return
        rib = result._rib
        self._spare = Spare(complex(*rib.start[:2]), float(rib.start[2]), getattr(result, "tie_force", None) or 0.0)
        if isinstance(result, GirderResult):
            self.layout = Layout(rib.loads.loading, ("pin", "roller"))
            return
        problem, curve = result.problem, rib.curve
        hinges = result._frame.hinges
        through = list(zip(hinges.tolist(), curve.point(hinges).tolist(), strict=True))
        self.layout = Layout(rib.loads.loading, result._frame.supports, through, problem.tie is not None)
        if isinstance(problem.shape, Funicular | Best):
            self._handed.append("the axis, found by computation")

    def _hanging(self, result: CableResult) -> None:
        problem, span = result.problem, result._span
        inclined = any(isinstance(load, PointLoad | PointLoads) and np.any(load.right) for load in span.loads)
        if inclined or span.follows_shape:
            curve = result._found.curve
            self._handed.append("the shape, to place the loads that depend on it")
        else:
            # Vertical lines of action are the same wherever the loads hang, so the chord can carry them.
            curve = traces.arcs(np.array([span.origin, span.origin + span.end]), np.zeros(1))
        through = []
        if problem.through:
            through = [(curve.locate(problem.through[0], "through"), complex(*problem.through) - span.origin)]
        self.layout = Layout(Loading(curve, span.loads), through=through, flexible=True, trial_side=-span.sense)
        self._spare = Spare(result._found.reactions[0])
        self._given_thrust = problem.thrust is not None
        if result.girder:
            self._handed.append("the hanger load")

    def construct(self, sections: Sequence[float] = (), strips: int = 8) -> Construction:
        return Construction(self.layout, self._spare, sections, strips)

    def handed(self, construction: Construction) -> tuple[str, ...]:
        needed = [name for name in construction.needed if not (name == "thrust" and self._given_thrust)]
        return (*self._handed, *(words for name, words in _HANDED.items() if name in needed))
