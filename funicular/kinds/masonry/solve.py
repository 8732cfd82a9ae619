"""From a masonry arch to its solution: the vehicle's worst place, the line to show, and each combination."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.model.shapes import Funicular
from funicular.core.solution.cautions import misplaced_loads
from funicular.core.solution.combinations import with_combinations
from funicular.errors import NoSolutionError
from funicular.kinds.arch.funicular_axis import found_axis
from funicular.kinds.arch.model import Arch
from funicular.kinds.masonry.crossing import axle_loads, cross_ring
from funicular.kinds.masonry.ring_body import RingBody
from funicular.kinds.masonry.ring_limits import RingAnalysis, RingLimitState
from funicular.kinds.masonry.solution import MasonryArch, has_vehicle_apart
from funicular.kinds.masonry.verdict import Standing
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.members.running_sum import RunningSum

# A line whose force is so many times the loads on it is straight, and its thrust arbitrary.
_STRAIGHT = 1e3


def _warnings(problem: Arch, body: RingBody) -> list[str]:
    said, shape, ring = [], problem.shape, body.ring
    if isinstance(shape, Funicular) and shape.loads is None and shape.case != "dead":
        said.append('The axis is shaped without the ring\'s own weight, which is in the case "dead".')
    if isinstance(shape, Funicular) and shape.loads is None and (ring.tapers or body.extrados):
        said.append(
            "The axis is shaped for loads on the axis and a ring as thick throughout as at its crown, with no backfill."
        )
    legs = np.diff([0, *ring.corners, ring.curve.length])
    if (np.minimum(legs[:-1], legs[1:]) < ring.mitre_lengths).any():
        said.append("A corner is so near the next, or an end, that its joint cuts the mitre; round it or move it.")
    return said


def _computed_loads(body: RingBody, chosen: RingLimitState, *, loaded: bool) -> tuple[str, ...]:
    said = []
    if body.earth and body.earth.given.spread and loaded:
        said.append("the widths that the loads spread to")
    if chosen.passive.any():
        said.append("the passive pressures")
    return tuple(said)


def _standing(analysis: RingAnalysis, deepest: RingLimitState, unsettled_vehicle: str) -> Standing:
    """`unsettled_vehicle` says why, if the vehicle in the analysis may not be at its worst place."""
    causes = [unsettled_vehicle] if unsettled_vehicle else []

    def fits(*, live: bool) -> bool | None:
        if (live or not analysis.has_live) and analysis.fits(deepest.line):
            return True
        try:
            return (analysis.thrust(1, live=True) if live else analysis.least_thrust) is not None
        except NoSolutionError as error:
            causes.append(error.cause)
            return None

    without_live = fits(live=False)
    under_all = fits(live=True) if analysis.has_live else without_live
    if under_all and unsettled_vehicle:
        under_all = None
    return Standing(under_all, without_live, "; ".join(dict.fromkeys(causes)))


def _least_thrust_if_straight(analysis: RingAnalysis, deepest: RingLimitState) -> RingLimitState | None:
    """A straight ring centres its line only under a thrust that is endless, or that nearly crushes it."""
    forces = deepest.line.forces
    is_endless = np.abs(forces).max() > _STRAIGHT * np.abs(forces - forces[0]).max()
    if not (is_endless or analysis.ring.curve.is_straight):
        return None
    try:
        least = analysis.thrust(1, live=True, passive=bool(deepest.passive.any()))
    except NoSolutionError:
        return None
    return least if least and math.isfinite(least.value) else None


def _solve_ring(problem: Arch, curve: Curve) -> MasonryArch:
    assert problem.masonry is not None
    body = RingBody(curve, problem.masonry, problem.backfill)
    given, crossing, unsettled_vehicle = tuple(problem.loads), None, ""
    analysis = RingAnalysis(body, given)
    if problem.moving:
        body.require_open_top("moving")
        try:
            if analysis.least_thrust:
                crossing, unsettled = cross_ring(body, given, problem.moving.axles)
                if unsettled:
                    unsettled_vehicle = f"{unsettled} of the vehicle's positions could not be settled"
        except NoSolutionError as error:
            unsettled_vehicle = error.cause
        if crossing:
            given += tuple(axle_loads(body, problem.moving.axles, crossing.position, crossing.heading))
            analysis = RingAnalysis(body, given)
    deepest = analysis.deepest()
    standing, least = _standing(analysis, deepest, unsettled_vehicle), _least_thrust_if_straight(analysis, deepest)
    chosen = least or deepest
    warnings = ["A straight line fits this ring, so the line shown is that of least thrust."] if least else []
    loads = RunningSum(body.loading(given, earth=True, ring=True, passive=chosen.passive))
    misplaced = misplaced_loads(body.as_given(given) if body.extrados else loads.loading)
    return MasonryArch(
        problem=problem,
        warnings=(*misplaced, *warnings, *_warnings(problem, body)),
        rib=Rib(loads, chosen.line.resultants[:, 0] - loads.at_start),
        supports=("fixed", "fixed"),
        hinges=np.empty(0),
        structure="masonry arch",
        indeterminacy=3,
        computed_loads=_computed_loads(body, chosen, loaded=bool(given)),
        ring=body.ring,
        loads=given,
        crossing=crossing,
        analysis=analysis,
        chosen=chosen,
        standing=standing,
        is_straight=least is not None,
    )


def solve_masonry(problem: Arch) -> MasonryArch:
    curve, warnings = found_axis(problem)

    def combination(each: Arch, factors: Mapping[str, float]) -> MasonryArch:
        assert each.masonry is not None
        heavier = replace(each.masonry, weight=each.masonry.weight * factors["dead"])
        earth = each.backfill and replace(each.backfill, weight=each.backfill.weight * factors["dead"])
        vehicle = None
        if problem.moving and factors.get("live"):
            axles = [replace(axle, down=axle.down * factors["live"]) for axle in problem.moving.axles]
            vehicle = replace(problem.moving, axles=axles)
        return _solve_ring(replace(each, masonry=heavier, backfill=earth, moving=vehicle), curve)

    solution = with_combinations(problem, lambda: _solve_ring(problem, curve), combination)
    if has_vehicle_apart(problem):
        said = 'The vehicle is in the case "live", which is in no combination'
        warnings += (f"{said}, so it is judged with all the loads together, unfactored.",)
    solution = replace(solution, warnings=(*warnings, *solution.warnings))
    solution.readings.station_t  # noqa: B018  (a station off the axis is refused now, not when it is first read)
    return solution
