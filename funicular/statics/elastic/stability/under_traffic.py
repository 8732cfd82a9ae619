"""Buckling and snap-through under the worst places of the moving loads.

By Rayleigh's quotient, 1/λ is the greatest over all shapes of ∫−N·ψ² ds over the strain energy, where ψ is the turn of
a member or a bar. More compression anywhere can only raise it. So with every section at the least N that any position
of the traffic gives it, the factor is no more than the true one: if that is 1 or more, the structure holds.

Otherwise a true position is sought. For a given mode, ∫−N·ψ² ds has an influence line; the traffic is placed worst for
that line, the mode is found again, and so on. Each round lowers the factor.

Snap-through has no such bound. It is looked for with the traffic placed for that mode, for the greatest compression,
and for the greatest moment of each sign.
"""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.model.parts import Moving
from funicular.core.numerics.plane import Floats
from funicular.core.numerics.series import COUNT, WEIGHTS, nodes
from funicular.core.solution.checks import Check, Outcome, Subject, percent
from funicular.statics.elastic.solution import StructureSolution
from funicular.statics.elastic.stability.buckling_mode import Mode, first_mode
from funicular.statics.elastic.stability.eigenproblem import Eigenproblem
from funicular.statics.elastic.stability.held_prestress import factor_on_loads, has_held_causes
from funicular.statics.elastic.stability.linear_buckling import LinearBuckling
from funicular.statics.elastic.stability.not_settled import NotSettledError
from funicular.statics.elastic.stability.rod_equations import RodEquations
from funicular.statics.elastic.stability.snap_through import snap_through
from funicular.statics.elastic.stability.stability_checks import SLENDER, held_causes, without_ei
from funicular.statics.elastic.stability.traffic_placing import TrafficPosition, state_under, strip_edges, worst_placing

# Of bars whose factors agree to so many decimals, the first is named.
_DECIMALS = 9
# Of positions whose limits agree to so many decimals, the first is named.
_LIMIT_DECIMALS = 5
# The search for the worst position ends when a round gains less than this share of the factor.
_NO_GAIN = 1e-4
# The search for the worst position ends after so many rounds at most.
_MOST_ROUNDS = 10


class TrafficFindings(NamedTuple):
    checks: tuple[Check, ...] = ()
    warnings: tuple[str, ...] = ()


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
        if forces.min(initial=0) >= 0:
            return None
        problem = Eigenproblem(RodEquations(self._rods), of_panels.reshape(-1, COUNT), of_bars)
        return first_mode(problem, self._state.state.slack, self._linear.idle)[0]

    @cached_property
    def _least_forces(self) -> Floats:
        state = self._state
        least = [traffic.least_normal(t) for traffic, t in zip(state.traffic.values(), self._sections, strict=True)]
        if state.framework.bars.names and state.moving:
            least.append(np.array([bar.N_min.total for bar in state.moving.bars.values()]))
        return np.concatenate(least)

    @cached_property
    def lower_bound(self) -> Mode | None:
        """With the least N at every section and in every bar at once."""
        return self._mode(self._least_forces)

    def _influence(self, x: Floats) -> tuple[Floats, Floats]:
        """The forces, and the moments in the members, under a unit load at each x: one column for each."""
        response = self._state.response
        whole, bases = response.both(x, range(len(self._sections)))
        lines = [response.sections(t, member=member)(bases[member], x, 0.0) for member, t in enumerate(self._sections)]
        forces = np.concatenate([*(line[:, 0] for line in lines), whole[len(whole) - len(self._state.forces) :]])
        return forces, np.concatenate([np.empty((0, len(x))), *(line[:, 2] for line in lines)])

    @cached_property
    def _lines(self) -> tuple[Floats, Floats]:
        return self._influence(strip_edges(self._state.response))

    def _work_weights(self, mode: Mode) -> Floats:
        """Times a vector of forces, this gives ∫−N·ψ² ds."""
        rods = self._rods
        of_panels = np.abs(rods.panels.velocity) * mode.turns**2 * WEIGHTS
        return -np.append(of_panels, np.abs(rods.spans) * rods.swings(mode.shifts) ** 2)

    def _worst_for(self, mode: Mode) -> TrafficPosition:
        return worst_placing(self._state.response, self._moving, self._work_weights(mode) @ self._lines[0])

    def _forces_under(self, placing: TrafficPosition) -> Floats:
        edges = strip_edges(self._state.response)
        middles = (edges[:-1] + edges[1:]) / 2
        is_covered = placing.covered.ravel().searchsorted(middles) % 2 == 1
        x = np.append(placing.x, middles[is_covered])
        down = np.append(placing.down, self._moving.lane * np.diff(edges)[is_covered])
        return self._at_rest + self._influence(x)[0] @ down if len(x) else self._at_rest

    @cached_property
    def worst_position(self) -> tuple[float, TrafficPosition | None]:
        """The least factor that the search finds, and where the traffic stands for it."""
        mode, least, worst = self.lower_bound, np.inf, None
        for _ in range(_MOST_ROUNDS):
            if mode is None:
                break
            placing = self._worst_for(mode)
            mode = self._mode(self._forces_under(placing))
            if mode is None or mode.factor > least * (1 - _NO_GAIN):
                break
            least, worst = mode.factor, placing
        return float(least), worst

    def telling_positions(self) -> list[TrafficPosition]:
        """The worst for the mode, for the greatest compression, and for the greatest moment of each sign."""
        if self.lower_bound is None:
            return []
        forces, moments = self._lines
        lines = [-forces[self._least_forces.argmin()]]
        for signed in (moments, -moments) if len(moments) else ():
            lines.append(signed[signed.max(axis=1).argmax()])
        placings = [self._worst_for(self.lower_bound)]
        placings += [worst_placing(self._state.response, self._moving, line) for line in lines]
        return list({(each.x.tobytes(), each.covered.tobytes()): each for each in placings}.values())

    def under(self, placing: TrafficPosition) -> tuple[str, LinearBuckling]:
        """A position in words, and the structure under it."""
        place = _traffic_at(placing.position, placing.heading, self._state.problem.units.length)
        return place, LinearBuckling(state_under(self._state, self._moving, placing))


def _as_a_whole(whole: _Whole, unit: str) -> Check:
    subject, bound = Subject.TRAFFIC, whole.lower_bound
    if bound is None or bound.factor >= 1:
        return Check(subject, Outcome.HOLDS, factor=float(bound.factor) if bound else None)
    factor, placing = whole.worst_position
    if placing is not None and factor < 1:
        place = _traffic_at(placing.position, placing.heading, unit)
        return Check(subject, Outcome.FAILS, f"{place} it buckles at {percent(factor)} of the loads.", factor)
    found = f", and the worst position found gives {factor:.3g}" if placing else ""
    said = f"It may buckle under the moving loads: the factor is at least {bound.factor:.3g}{found}."
    return Check(subject, Outcome.UNSETTLED, said)


def _slenderness(whole: _Whole, state: StructureSolution) -> list[str]:
    """Warnings of a low factor, and of a lower one with prestress and the like held."""
    bound, has_held = whole.lower_bound, has_held_causes(state)
    if bound is None or (bound.factor >= SLENDER and not has_held):
        return []
    factor, placing = whole.worst_position
    if placing is None:
        return []
    (place, linear), said = whole.under(placing), []
    if factor < SLENDER:
        said.append(f"{place} it buckles at only {factor:.3g} times the loads, so first-order moments are too small.")
    held = factor_on_loads(linear)
    if held is not None and held < min(bound.factor, linear.first.factor if linear.first else np.inf):
        said.append(f"{place}, with the {held_causes(linear)} held, it buckles at {held:.3g} times the loads.")
    return said


def _snapping(whole: _Whole) -> TrafficFindings:
    """At the telling position whose load path ends first."""
    limits, suspected = [], []
    for placing in whole.telling_positions():
        place, linear = whole.under(placing)
        snap = snap_through(linear)
        if snap and snap.path:
            limits.append((snap.path.reached, place))
        elif snap:
            suspected.append(f"{place} it may snap through, which linear theory does not show.")
    if not limits:
        return TrafficFindings((), tuple(suspected[:1]))
    limit, place = min(limits, key=lambda each: round(each[0], _LIMIT_DECIMALS))
    if limit >= 1:
        said = f"{place} it would snap through at {limit:.3g} times the loads, which linear theory does not show."
        return TrafficFindings((), (said,))
    said = f"{place} it snaps through at {percent(limit)} of the loads."
    return TrafficFindings((Check(Subject.LOAD_PATH, Outcome.FAILS, said, limit),))


def _of_whole(linear: LinearBuckling, moving: Moving) -> TrafficFindings:
    state, subject = linear.state, Subject.TRAFFIC
    if not state.is_elastic:
        said = "Buckling as a whole under the moving loads is not checked: it needs every stiffness."
        return TrafficFindings((Check(subject, Outcome.NOT_MADE, said),))
    checks: list[Check] = []
    try:
        if linear.is_mechanism:
            raise NotSettledError("it is a mechanism")
        whole = _Whole(linear, moving)
        checks.append(_as_a_whole(whole, state.problem.units.length))
        snapping = _snapping(whole)
        checks += snapping.checks
        if any(check.outcome is Outcome.FAILS for check in checks):
            return TrafficFindings(tuple(checks))
        warnings = *snapping.warnings, *_slenderness(whole, state)
    except NotSettledError as reason:
        said = f"Buckling under the moving loads is not checked: {reason}."
        return TrafficFindings((*checks, Check(subject, Outcome.UNSETTLED, said)))
    return TrafficFindings(tuple(checks), warnings)


def _on_one_state(state: StructureSolution, moving: Moving) -> TrafficFindings:
    assert state.moving is not None
    linear = state.safety.linear if state.safety else LinearBuckling(state)
    whole = _of_whole(linear, moving)
    if not state.safety:
        # Bars with no EI have no buckling factor, but may snap through all the same.
        return whole._replace(checks=tuple(check for check in whole.checks if check.outcome is Outcome.FAILS))
    checks = [*_single_bars(linear), *whole.checks]
    is_pushed = np.array([bar.N_min.total < 0 for bar in state.moving.bars.values()], bool)
    # Those that the other loads compress too are named already.
    checks += without_ei(linear, is_pushed & (state.forces >= 0))
    if state.safety.asked:
        said = "The true load path and the second-order results leave the moving loads out."
        checks.append(Check(Subject.LOAD_PATH, Outcome.NOT_MADE, said))
    elif is_pushed.any() or any(member.extremes.N_min.total < 0 for member in state.moving.members.values()):
        said = "The true load path is not followed for every position of the moving loads."
        checks.append(Check(Subject.LOAD_PATH, Outcome.NOT_MADE, said))
    return whole._replace(checks=tuple(checks))


def _slackens_a_cable(state: StructureSolution) -> bool:
    if state.state.slack.any():
        return True
    cables = state.framework.bars.names[state.framework.first_cable :]
    return any(state.moving and state.moving.bars[name].N_min.total < 0 for name in cables)


def stability_under_traffic(state: StructureSolution, moving: Moving) -> TrafficFindings:
    """On all the loads together; and on each combination, since in the sum one case may relieve another."""
    together = _on_one_state(state, moving)
    checks, warnings = list(together.checks), list(together.warnings)
    for name, each in state.combinations.items():
        travelled = replace(each, problem=replace(each.problem, moving=moving))
        if _slackens_a_cable(travelled):
            said = f"Buckling under the moving loads is not checked in the combination {name}, where a cable is slack."
            checks.append(Check(Subject.TRAFFIC, Outcome.NOT_MADE, said))
            continue
        own = _on_one_state(travelled, moving)
        checks += [replace(check, combination=name) for check in own.checks]
        warnings += [f"{name}: {said}" for said in own.warnings if said not in together.warnings]
    return TrafficFindings(tuple(checks), tuple(warnings))
