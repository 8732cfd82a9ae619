"""Buckling under the worst places of the moving loads.

By Rayleigh's quotient, 1/λ is the greatest over all shapes of ∫−N·ψ² ds over the strain energy, where ψ is the turn of
a member or a bar. More compression anywhere can only raise it. So with every section at the least N that any position
of the traffic gives it, the factor is no more than the true one: if that is 1 or more, the structure holds.

Otherwise a true position is sought. For a given mode, ∫−N·ψ² ds has an influence line; the traffic is placed worst for
that line, the mode is found again, and so on. Each round lowers the factor.
"""

from typing import NamedTuple

import numpy as np

from funicular.model.parts import Moving
from funicular.numerics.plane import Floats
from funicular.numerics.series import COUNT, WEIGHTS, nodes
from funicular.statics.solution.checks import Check, Outcome, Subject, percent
from funicular.statics.stability.buckling_mode import Mode, first_mode
from funicular.statics.stability.eigenproblem import Eigenproblem
from funicular.statics.stability.linear_buckling import LinearBuckling
from funicular.statics.stability.not_settled import NotSettledError
from funicular.statics.stability.rod_equations import RodEquations

# Of bars whose factors agree to so many decimals, the first is named.
_DECIMALS = 9
# The deck is cut into so many strips, for a lane load and for the steps of a train.
_STRIPS = 240
# The search for the worst position ends when a round gains less than this share of the factor.
_NO_GAIN = 1e-4
_MOST_ROUNDS = 10


class _Placing(NamedTuple):
    """Downward loads at x, which is relative to the structure's origin; and the train's head, if it is on the deck."""

    x: Floats
    down: Floats
    position: float | None = None
    heading: str | None = None


def _traffic_at(position: float | None, heading: str | None, unit: str) -> str:
    if position is None:
        return "Under the moving loads"
    return f"Under the moving loads (first axle at x = {position:.4g} {unit}, heading {heading})"


def _single_bars(linear: LinearBuckling) -> list[Check]:
    """Each bar's Euler load against the greatest compression that any position of the traffic gives it."""
    state = linear.state
    if np.isnan(linear.euler_loads).all() or state.moving is None:
        return []
    worst = [bar.N_min for bar in state.moving.bars.values()]
    used = np.nan_to_num(-np.array([each.total for each in worst]) / linear.euler_loads)
    if used.max() <= 0:
        return []
    bar = int((used / used.max()).round(_DECIMALS).argmax())
    factor = float(1 / used[bar])
    if factor >= 1:
        return [Check(Subject.TRAFFIC, Outcome.HOLDS, factor=factor)]
    place = _traffic_at(worst[bar].position, worst[bar].heading, state.problem.units.length)
    said = f"{place} it buckles at {percent(factor)} of the loads, in {state.framework.bars.names[bar]}."
    return [Check(Subject.TRAFFIC, Outcome.FAILS, said, factor)]


class _Whole:
    """A vector of forces holds N at the nodes of every panel, and then in every bar, in the problem's units."""

    def __init__(self, linear: LinearBuckling, moving: Moving) -> None:
        self._linear, self._state, self._moving = linear, linear.state, moving
        rods = linear.whole.mode[0].rods if linear.whole.mode else linear.coarsest_rods()
        self._rods = rods.halved(np.ones(len(rods.panels.member), bool))
        self._sections = [nodes(chain.t).ravel() for chain in self._rods.framework.members]
        self._at_rest = np.append(linear.axial_forces(self._rods) * self._rods.force, self._state.forces)

    def _mode(self, forces: Floats) -> Mode | None:
        of_panels, of_bars = np.split(forces / self._rods.force, [len(self._rods.panels.member) * COUNT])
        problem = Eigenproblem(RodEquations(self._rods), of_panels.reshape(-1, COUNT), of_bars)
        if forces.min(initial=0) >= 0:
            return None
        return first_mode(problem, self._state.state.slack, self._linear.idle)[0]

    def lower_bound(self) -> Mode | None:
        """With the least N at every section and in every bar at once."""
        state = self._state
        least = [traffic.least_normal(t) for traffic, t in zip(state.traffic.values(), self._sections, strict=True)]
        if state.framework.bars.names and state.moving:
            least.append(np.array([bar.N_min.total for bar in state.moving.bars.values()]))
        return self._mode(np.concatenate(least))

    def _influence(self, x: Floats) -> Floats:
        """The forces under a unit load at each x: one column for each."""
        response = self._state.response
        whole, bases = response.both(x, range(len(self._sections)))
        lines = [response.sections(t, member=member) for member, t in enumerate(self._sections)]
        of_members = [line(basis, x, 0.0)[:, 0] for line, basis in zip(lines, bases, strict=True)]
        return np.concatenate([*of_members, whole[len(whole) - len(self._state.forces) :]])

    def _work_weights(self, mode: Mode) -> Floats:
        """Times a vector of forces, this gives ∫−N·ψ² ds."""
        rods = self._rods
        of_panels = np.abs(rods.panels.velocity) * mode.turns**2 * WEIGHTS
        return -np.append(of_panels, np.abs(rods.spans) * rods.swings(mode.shifts) ** 2)

    def _worst_for(self, mode: Mode) -> _Placing:
        response, moving = self._state.response, self._moving
        left, right = response.deck.left, response.deck.right
        edges = np.union1d(np.linspace(left, right, _STRIPS + 1), response.kinks)
        line = self._work_weights(mode) @ self._influence(edges)
        is_covered = moving.lane * (line[:-1] + line[1:]) > 0
        lane = _Placing(((edges[:-1] + edges[1:]) / 2)[is_covered], moving.lane * np.diff(edges)[is_covered])
        offsets, downs = (np.array([getattr(axle, key) for axle in moving.axles]) for key in ("offset", "down"))
        worst, greatest = lane, 0.0
        for heading, behind in (("right", offsets), ("left", -offsets)) if moving.axles else ():
            heads = (edges[:, None] + behind).ravel()
            works = np.interp(heads[:, None] - behind, edges, line, left=0, right=0) @ downs
            if works.max() > greatest * (1 + _NO_GAIN):
                greatest, head = float(works.max()), float(heads[works.argmax()])
                x = head - behind
                is_on = (left <= x) & (x <= right)
                loads = np.append(lane.x, x[is_on]), np.append(lane.down, downs[is_on])
                worst = _Placing(*loads, head + response.origin, heading)
        return worst

    def worst_position(self, start: Mode) -> tuple[float, _Placing | None]:
        """The least factor that the search finds, and where the traffic stands for it."""
        mode, least, worst = start, np.inf, None
        for _ in range(_MOST_ROUNDS):
            placing = self._worst_for(mode)
            added = self._influence(placing.x) @ placing.down if len(placing.x) else 0.0
            following = self._mode(self._at_rest + added)
            if following is None or following.factor > least * (1 - _NO_GAIN):
                break
            mode, least, worst = following, following.factor, placing
        return float(least), worst


def _as_a_whole(linear: LinearBuckling, moving: Moving) -> Check:
    subject = Subject.TRAFFIC
    if not linear.state.is_elastic:
        said = "Buckling as a whole under the moving loads is not checked: it needs every stiffness."
        return Check(subject, Outcome.NOT_MADE, said)
    try:
        if linear.is_mechanism:
            raise NotSettledError("it is a mechanism")
        whole = _Whole(linear, moving)
        bound = whole.lower_bound()
        if bound is None or bound.factor >= 1:
            return Check(subject, Outcome.HOLDS, factor=float(bound.factor) if bound else None)
        factor, placing = whole.worst_position(bound)
    except NotSettledError as reason:
        return Check(subject, Outcome.UNSETTLED, f"Buckling under the moving loads is not checked: {reason}.")
    if placing is not None and factor < 1:
        place = _traffic_at(placing.position, placing.heading, linear.state.problem.units.length)
        return Check(subject, Outcome.FAILS, f"{place} it buckles at {percent(factor)} of the loads.", factor)
    found = f", and the worst position found gives {factor:.3g}" if placing else ""
    said = f"It may buckle under the moving loads: the factor is at least {bound.factor:.3g}{found}."
    return Check(subject, Outcome.UNSETTLED, said)


def buckling_under_traffic(linear: LinearBuckling, moving: Moving) -> tuple[Check, ...]:
    checks = [*_single_bars(linear), _as_a_whole(linear, moving)]
    if getattr(linear.state.problem, "stability", None):
        said = "The true load path and the second-order results leave the moving loads out."
        checks.append(Check(Subject.LOAD_PATH, Outcome.NOT_MADE, said))
    return tuple(checks)
