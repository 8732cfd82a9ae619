"""Setting a solved member on the drawing board, and keeping track of what the board is handed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from funicular.errors import InputError
from funicular.geometry import traces
from funicular.geometry.loading import Loading
from funicular.graphic.construction import Construction, Layout, Spare
from funicular.model.loads import PointLoad, PointLoads
from funicular.model.shapes import Best, Funicular
from funicular.statics.arch.arch_solution import ArchSolution
from funicular.statics.cable.cable_solution import CableSolution
from funicular.statics.cable.girder import GirderSolution
from funicular.statics.member.rib import Rib

_SPARE = {
    "thrust": "the thrust H",
    "pole": "the reaction at A (the pole)",
    "moment": "the fixing moment at A",
    "tie": "the force in the tie",
}


@dataclass(frozen=True)
class Board:
    """`always` names, in words, what the layout itself took from the computation; `given` what the problem states."""

    layout: Layout
    spare: Spare
    always: tuple[str, ...] = ()
    given: tuple[str, ...] = ()

    def construct(self, sections: Sequence[float] = (), strips: int = 8) -> Construction:
        return Construction(self.layout, self.spare, sections, strips)

    def handed(self, construction: Construction) -> tuple[str, ...]:
        """In words, all that a construction took from the computed route."""
        needed = set(construction.needed) - set(self.given)
        return (*self.always, *(words for name, words in _SPARE.items() if name in needed))


def _spare(rib: Rib, tie_force: float | None = None) -> Spare:
    return Spare(complex(*rib.start[:2]), float(rib.start[2]), tie_force or 0.0)


def arch_board(solution: ArchSolution) -> Board:
    rib, hinges = solution.rib, solution.hinges
    through = list(zip(hinges.tolist(), rib.curve.point(hinges).tolist(), strict=True))
    layout = Layout(rib.loads.loading, solution.supports, through, solution.tie_force is not None)
    found = isinstance(solution.problem.shape, Funicular | Best)
    axis = ("the axis, found by computation",) if found else ()
    return Board(layout, _spare(rib, solution.tie_force), (*axis, *solution.computed_loads))


def girder_board(girder: GirderSolution) -> Board:
    return Board(Layout(girder.rib.loads.loading, ("pin", "roller")), _spare(girder.rib))


def cable_board(solution: CableSolution) -> Board:
    if solution.deflected:
        cause = "the construction is first-order; draw or verify the whole result, whose sheet shows these moments too"
        raise InputError(cause, "second_order")
    problem, span, always = solution.problem, solution.span, []
    inclined = any(isinstance(load, PointLoad | PointLoads) and np.any(load.right) for load in span.loads)
    if inclined or span.follows_shape:
        curve = solution.found.curve
        always.append("the shape, to place the loads that depend on it")
    else:
        # Vertical lines of action are the same wherever the loads hang, so the chord can carry them.
        curve = traces.straight(span.origin, span.origin + span.end)
    if solution.girder:
        always.append("the hanger load")
    if solution.span_was_found:
        always.append("the span")
    # The conditions of a strung cable hold in another state, and give the board nothing in this one.
    meets_conditions = solution.strung is None
    through = []
    if problem.through and meets_conditions:
        through = [(curve.locate(problem.through[0], "through"), complex(*problem.through) - span.origin)]
    layout = Layout(Loading(curve, span.loads), through=through, flexible=True, trial_side=-span.sense)
    given = ("thrust",) if problem.thrust is not None and meets_conditions else ()
    return Board(layout, Spare(solution.found.reactions[0]), tuple(always), given)
