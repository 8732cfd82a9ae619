"""One position of the moving loads: the worst for an influence line, and the state in which it leaves a structure."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from funicular.core.model.parts import Moving
from funicular.core.numerics.plane import Floats, true_runs
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.solution import StructureSolution
from funicular.statics.elastic.stability.held_prestress import solved_again
from funicular.statics.elastic.traffic.unit_loads import StructureResponse

# The deck is cut into so many strips, for a lane load and for the steps of a train.
_STRIPS = 240
# Of two headings, the second is taken only if it is worse by more than this share.
_WORSE = 1e-4


class TrafficPosition(NamedTuple):
    """The axles on the deck, at `x` with the loads `down`; and the stretches under the lane, a row of two x for each.

    Those x are relative to the structure's origin. `position` is the true x of the train's head, if it is on the deck.
    """

    x: Floats
    down: Floats
    covered: Floats
    position: float | None = None
    heading: str | None = None


def strip_edges(response: StructureResponse) -> Floats:
    return np.union1d(np.linspace(response.deck.left, response.deck.right, _STRIPS + 1), response.kinks)


def worst_placing(response: StructureResponse, moving: Moving, line: Floats) -> TrafficPosition:
    """That which makes a quantity greatest. `line` is its influence line at the `strip_edges`."""
    edges = strip_edges(response)
    covered = edges[true_runs(moving.lane * (line[:-1] + line[1:]) > 0)]
    offsets, downs = (np.array([getattr(axle, key) for axle in moving.axles]) for key in ("offset", "down"))
    worst, greatest = TrafficPosition(np.empty(0), np.empty(0), covered), 0.0
    for heading, behind in (("right", offsets), ("left", -offsets)) if moving.axles else ():
        heads = (edges[:, None] + behind).ravel()
        effects = np.interp(heads[:, None] - behind, edges, line, left=0, right=0) @ downs
        if effects.max() > greatest * (1 + _WORSE):
            greatest, head = float(effects.max()), float(heads[effects.argmax()])
            x = head - behind
            is_on = (edges[0] <= x) & (x <= edges[-1])
            worst = TrafficPosition(x[is_on], downs[is_on], covered, head + response.origin, heading)
    return worst


def state_under(state: StructureSolution, moving: Moving, placing: TrafficPosition) -> StructureSolution:
    """With the traffic standing still, beside the other loads."""
    actions = state.response.actions_with(placing.x, placing.down, placing.covered, moving.lane)
    standing = replace(state, problem=replace(state.problem, moving=None), combinations={})
    return solved_again(standing, System(state.framework, actions))
