"""A masonry arch: whether it stands, by how much, and how it would fall."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from funicular.errors import InputError
from funicular.geometry.curve import Curve
from funicular.geometry.ring import Ring
from funicular.geometry.ring_body import RingBody
from funicular.model.fields import Table
from funicular.model.loads import Load
from funicular.model.problems import Arch
from funicular.model.shapes import Funicular
from funicular.numerics.rounding import tidy
from funicular.statics.arch.arch_solution import ArchSolution
from funicular.statics.finding.funicular_axis import found_axis
from funicular.statics.masonry.crossing import Crossing, axle_loads, cross
from funicular.statics.masonry.ring_limits import Limit, LimitAnalysis
from funicular.statics.masonry.spreading import Spread, widest_spread
from funicular.statics.masonry.verdict import Standing, margins, why_it_falls
from funicular.statics.member.readings import Readings
from funicular.statics.member.rib import Rib
from funicular.statics.member.running_sum import RunningSum, lever
from funicular.statics.solution.cautions import misplaced_loads
from funicular.statics.solution.checks import Check, Outcome, Subject
from funicular.statics.solution.combinations import with_combinations
from funicular.statics.solution.values import Hinge, MasonryLimits, Reactions, reactions_from
from funicular.statics.traffic.influence import Response

# A line whose force is so many times the loads on it is straight, and its thrust arbitrary.
_STRAIGHT = 1e3


@dataclass(frozen=True)
class RingLimits(MasonryLimits):
    """Those of one ring, which also has a `spread_limit`."""

    _spread: Callable[[], Spread | None] = field(repr=False, compare=False)

    @property
    def spread_limit(self) -> float | None:
        """By how much the span can grow under the dead load before the ring falls. It is worked out when first read."""
        spread = self._spread()
        return float(spread.amount) if spread else None

    def to_dict(self) -> dict[str, Any]:
        data = {each.name: getattr(self, each.name) for each in fields(MasonryLimits)}
        data["hinges"] = {name: [dict(vars(hinge)) for hinge in hinges] for name, hinges in self.hinges.items()}
        data |= {"verdict": list(self.verdict), "spread_limit": self.spread_limit}
        return {key: value for key, value in data.items() if value is not None}


@dataclass(frozen=True, eq=False, kw_only=True)
class MasonryArch(ArchSolution):
    """The state is that of the `chosen` line, which keeps furthest inside the ring under all the loads.

    `loads` are the problem's own, followed by the axles of any vehicle at its worst place.
    """

    ring: Ring
    loads: tuple[Load, ...]
    crossing: Crossing | None
    analysis: LimitAnalysis
    chosen: Limit
    standing: Standing

    def own_checks(self) -> tuple[Check, ...]:
        if failures := why_it_falls(self.analysis, self.standing, self.problem.units.length, self.crossing):
            return (Check(Subject.STANDING, Outcome.FAILS, failures[0], self.masonry.collapse_factor),)
        return (Check(Subject.STANDING, Outcome.HOLDS),)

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
    def spread(self) -> Spread | None:
        return widest_spread(self.analysis)

    @cached_property
    def _joint_places(self) -> tuple[Any, Any, Any]:
        cut = self.readings.cut(self.ring.t, moves=False)
        return cut.x, cut.y, cut.s

    def _mechanism(self, limit: Limit) -> tuple[Hinge, ...]:
        shares, faces = limit.line.shares * self.curve.towards_b, {}
        for cut in np.flatnonzero(limit.line.hinged(self.analysis.strength)):
            faces[limit.joints[cut]] = "extrados" if shares[cut] > 0 else "intrados"
        faces |= dict.fromkeys(limit.joints[limit.line.slides(self.analysis.friction)], "sliding")
        x, y, s = self._joint_places
        return tuple(Hinge(float(x[at]), float(y[at]), float(s[at]), faces[at]) for at in sorted(faces))

    @cached_property
    def masonry(self) -> RingLimits:
        limits, thickness = self.analysis.limits, self.ring.thickness
        finite = {name: limit for name, limit in limits.items() if math.isfinite(limit.value)}
        values = {name: float(tidy(limit.value, abs(limit.value))) for name, limit in finite.items()}
        least = values.get("min_thickness")
        if not least:
            finite.pop("min_thickness", None)
        own_failures = why_it_falls(self.analysis, self.standing, self.problem.units.length, self.crossing)
        return RingLimits(
            stands=self.standing.under_all,
            stands_without_live=self.standing.without_live,
            thrust_min=values.get("thrust_min"),
            thrust_max=values.get("thrust_max"),
            min_thickness=least,
            safety_factor=thickness / least if least else None,
            tilt_factor=values.get("tilt_factor"),
            collapse_factor=values.get("collapse_factor"),
            hinges=Table({name: self._mechanism(limit) for name, limit in finite.items()}),
            verdict=own_failures or margins(self.analysis, self.crossing),
            _spread=lambda: self.spread,
        )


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


def _solve_ring(problem: Arch, curve: Curve) -> MasonryArch:
    assert problem.masonry is not None
    body = RingBody(curve, problem.masonry, problem.backfill)
    given, crossing = tuple(problem.loads), None
    analysis = LimitAnalysis(body, given)
    warnings = []
    if problem.moving:
        body.require_open_top("moving")
        if analysis.least_thrust:
            crossing = cross(body, given, problem.moving.axles)
            given += tuple(axle_loads(body, problem.moving.axles, crossing.position, crossing.heading))
            analysis = LimitAnalysis(body, given)
        else:
            warnings.append("The vehicle is left out, since the ring does not stand before it arrives.")
    chosen = analysis.deepest()
    if np.abs(chosen.line.forces).max() > _STRAIGHT * np.abs(chosen.line.forces - chosen.line.forces[0]).max():
        # A straight ring centres its line only under an infinite thrust.
        chosen = analysis.thrust(1, share=1 / 3, live=True) or chosen
        warnings.append(
            "A straight line fits this ring, so the line shown is that of least thrust within the middle third."
        )
    loads = RunningSum(body.loading(given, earth=True, ring=True, passive=chosen.passive))
    misplaced = misplaced_loads(body.as_given(given) if body.extrados else loads.loading)
    if chosen.passive.any() and chosen.value <= 1:
        warnings.append("It stands only if the earth pushes back, which it does only once the ring has moved.")
    without_live = under_all = analysis.least_thrust is not None
    if analysis.has_live:
        # A line that fits is proof enough.
        fits = chosen.line.taken(analysis.strength).max() < 1 and not chosen.line.slides(analysis.friction).any()
        under_all = bool(fits) or analysis.thrust(1, live=True) is not None
    standing = Standing(under_all, without_live)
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
    if problem.moving and problem.combinations and not any(each.get("live") for each in problem.combinations.values()):
        warnings += ('The vehicle is in the case "live", and so in no combination.',)
    solution = replace(solution, warnings=(*warnings, *solution.warnings))
    solution.readings.station_t  # noqa: B018  (a station off the axis is refused now, not when it is first read)
    return solution
