"""A masonry arch: whether it stands, by how much, and how it would fall."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.ring import Ring
from funicular.core.model.fields import Table
from funicular.core.model.loads import Load
from funicular.core.model.shapes import Funicular
from funicular.core.solution.cautions import misplaced_loads
from funicular.core.solution.checks import Check, Outcome, Subject
from funicular.core.solution.combinations import with_combinations
from funicular.core.solution.values import Hinge, MasonryLimits, Reactions, reactions_from
from funicular.errors import InputError, NoSolutionError
from funicular.kinds.arch.funicular_axis import found_axis
from funicular.kinds.arch.model import Arch
from funicular.kinds.arch.solution import ArchSolution
from funicular.kinds.masonry.crossing import Crossing, axle_loads, cross_ring
from funicular.kinds.masonry.ring_body import RingBody
from funicular.kinds.masonry.ring_limits import Limit, LimitAnalysis
from funicular.kinds.masonry.spreading import Spread, widest_spread
from funicular.kinds.masonry.verdict import RingDoubts, Standing, margins, why_it_falls
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.members.running_sum import RunningSum, lever
from funicular.statics.elastic.traffic.influence import Response
from funicular.statics.limit.limits import LimitSearches, finite_value
from funicular.statics.limit.verdict import not_known, standing_not_known, unchecked_crushing, unsettled_limits

# A line whose force is so many times the loads on it is straight, and its thrust arbitrary.
_STRAIGHT = 1e3


class _Spreading(NamedTuple):
    """The last state that stands, if there is one; or a check that says why it is not known."""

    state: Spread | None
    unsettled: tuple[Check, ...] = ()


@dataclass(frozen=True)
class RingLimits(MasonryLimits):
    """Those of one ring, which also has a `spread_limit`."""

    _spreading: Callable[[], _Spreading] = field(repr=False, compare=False)

    @property
    def spread_limit(self) -> float | None:
        """By how much the span can grow under the dead load before the ring falls. It is worked out when first read."""
        spread = self._spreading().state
        return float(spread.amount) if spread else None

    def to_dict(self) -> dict[str, Any]:
        data = {each.name: getattr(self, each.name) for each in fields(MasonryLimits)}
        data["hinges"] = {name: [dict(vars(hinge)) for hinge in hinges] for name, hinges in self.hinges.items()}
        verdict = [*self.verdict, *(check.said for check in self._spreading().unsettled)]
        data |= {"verdict": verdict, "spread_limit": self.spread_limit}
        return {key: value for key, value in data.items() if value is not None}


@dataclass(frozen=True, eq=False, kw_only=True)
class MasonryArch(ArchSolution):
    """The state is that of the `chosen` line, which keeps furthest inside the ring under all the loads.

    In a ring that `is_straight`, that would be under an endless thrust, so the line is that of least thrust.
    `loads` are the problem's own, followed by the axles of any vehicle at its worst place.
    """

    ring: Ring
    loads: tuple[Load, ...]
    crossing: Crossing | None
    analysis: LimitAnalysis
    chosen: Limit
    standing: Standing
    is_straight: bool

    @cached_property
    def _standing_check(self) -> Check:
        if not (self.standing.stands or self.standing.falls):
            return standing_not_known(self.standing.cause)
        factor = finite_value(self.analysis.limits.get("collapse_factor"))
        if self.standing.stands:
            return Check(Subject.STANDING, Outcome.HOLDS, factor=factor)
        said = why_it_falls(self.analysis, self.standing, self.problem.units.length, self.crossing)
        return Check(Subject.STANDING, Outcome.FAILS, said, factor)

    @cached_property
    def _checks(self) -> tuple[Check, ...]:
        analysis, vehicle = self.analysis, self.problem.moving
        checks = [self._standing_check, *unsettled_limits(analysis.unsettled)]
        if self.shows_spreading:
            checks += self._spreading.unsettled
        if vehicle and self.standing.without_live is False:
            said = "The vehicle is left out, since the ring does not stand before it arrives."
            checks.append(Check(Subject.TRAFFIC, Outcome.NOT_MADE, said))
        if not self.standing.stands:
            return tuple(checks)
        checks += unchecked_crushing(analysis.limits.get("collapse_factor"), analysis.strength, "masonry.strength")
        doubts = RingDoubts(analysis.body, self.problem.loads, vehicle.axles if vehicle else (), self.crossing)
        return (*checks, *doubts.checks())

    def own_checks(self) -> tuple[Check, ...]:
        return self._checks

    def traffic_checks(self) -> tuple[Check, ...]:
        """A vehicle that no combination takes is judged with all the loads together."""
        if not _has_vehicle_apart(self.problem):
            return ()
        if self.standing.without_live is False:
            # Loads that may never act together are no reason to fail it.
            cause = (
                'it is in no combination, and all the other loads together cannot stand; give one a factor on "live"'
            )
            return (not_known("Whether it carries the vehicle", cause, Subject.TRAFFIC),)
        opening = "With the vehicle and all the loads together, unfactored: "
        return tuple(
            replace(
                check,
                subject=Subject.TRAFFIC if check.subject is Subject.STANDING else check.subject,
                said=check.said and opening + check.said,
                assumption=check.assumption and opening + check.assumption,
            )
            for check in self._checks
        )

    @cached_property
    def readings(self) -> Readings:
        return Readings(self.rib, self.problem.stations)

    @cached_property
    def reactions(self) -> Reactions:
        at_b = -(self.rib.start + self.rib.loads.total)
        at_b[2] = -lever(self.curve.end) @ at_b
        return reactions_from([self.rib.start.tolist(), at_b.tolist()], self.rib.force_scale, self.curve.size)

    @cached_property
    def response(self) -> Response:
        raise InputError("masonry does not superpose, so it has no influence lines", "masonry")

    @property
    def superposed(self) -> None:
        return None

    @cached_property
    def _spreading(self) -> _Spreading:
        searches = LimitSearches()
        state = searches.run("spread_limit", lambda: widest_spread(self.analysis))
        return _Spreading(state, tuple(unsettled_limits(searches.unsettled)))

    @property
    def spread(self) -> Spread | None:
        return self._spreading.state

    @property
    def is_spread_settled(self) -> bool:
        return not self._spreading.unsettled

    @property
    def shows_spreading(self) -> bool:
        """It takes many programmes, so it is reported only where it is drawn."""
        style = self.problem.drawing
        return bool(style and style.panels and "spreading" in style.panels)

    def _mechanism(self, limit: Limit) -> tuple[Hinge, ...]:
        shares, faces = limit.line.shares * self.curve.towards_b, {}
        for cut in np.flatnonzero(limit.line.hinged(self.analysis.strength)):
            faces[limit.joints[cut]] = "extrados" if shares[cut] > 0 else "intrados"
        faces |= dict.fromkeys(limit.joints[limit.line.slides(self.analysis.friction)], "sliding")
        places = self.readings.cut(limit.ring.t, moves=False)
        x, y, s = places.x, places.y, places.s
        return tuple(Hinge(float(x[at]), float(y[at]), float(s[at]), faces[at]) for at in sorted(faces))

    @cached_property
    def masonry(self) -> RingLimits:
        limits, thickness = self.analysis.limits, self.ring.thickness
        finite = {name: limit for name, limit in limits.items() if math.isfinite(limit.value)}
        if self.crossing and self.standing.under_all is None:
            # It would be the least of only some of the vehicle's positions.
            finite.pop("collapse_factor", None)
        values = {name: finite_value(limit) for name, limit in finite.items()}
        least = values.get("min_thickness")
        if not least:
            finite.pop("min_thickness", None)
        said = margins(self.analysis, self.crossing) if self.standing.stands else (self._standing_check.said,)
        return RingLimits(
            stands=self.standing.under_all is True,
            stands_without_live=self.standing.without_live is True,
            thrust_min=values.get("thrust_min"),
            thrust_max=values.get("thrust_max"),
            min_thickness=least,
            safety_factor=thickness / least if least else None,
            tilt_factor=values.get("tilt_factor"),
            collapse_factor=values.get("collapse_factor"),
            hinges=Table({name: self._mechanism(limit) for name, limit in finite.items()}),
            verdict=(*said, *(check.said for check in unsettled_limits(self.analysis.unsettled))),
            _spreading=lambda: self._spreading,
        )


def _has_vehicle_apart(problem: Arch) -> bool:
    combinations = (problem.combinations or {}).values()
    return bool(problem.moving and combinations and not any(each.get("live") for each in combinations))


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


def _computed_loads(body: RingBody, chosen: Limit, *, loaded: bool) -> tuple[str, ...]:
    said = []
    if body.earth and body.earth.given.spread and loaded:
        said.append("the widths that the loads spread to")
    if chosen.passive.any():
        said.append("the passive pressures")
    return tuple(said)


def _standing(analysis: LimitAnalysis, deepest: Limit, unsettled_vehicle: str) -> Standing:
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


def _least_thrust_if_straight(analysis: LimitAnalysis, deepest: Limit) -> Limit | None:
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
    analysis = LimitAnalysis(body, given)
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
            analysis = LimitAnalysis(body, given)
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
    if _has_vehicle_apart(problem):
        said = 'The vehicle is in the case "live", which is in no combination'
        warnings += (f"{said}, so it is judged with all the loads together, unfactored.",)
    solution = replace(solution, warnings=(*warnings, *solution.warnings))
    solution.readings.station_t  # noqa: B018  (a station off the axis is refused now, not when it is first read)
    return solution
