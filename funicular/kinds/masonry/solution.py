"""A solved masonry arch: whether it stands, by how much, and how it would fall."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from funicular.core.geometry.ring import MasonryRing
from funicular.core.model.loads import Load
from funicular.core.solution.checks import Check, Outcome, Subject
from funicular.core.solution.named import NamedTable
from funicular.core.solution.values import Hinge, MasonryLimits, Reactions, reactions_from
from funicular.errors import InputError
from funicular.kinds.arch.model import Arch
from funicular.kinds.arch.solution import ArchSolution
from funicular.kinds.masonry.crossing import Crossing
from funicular.kinds.masonry.ring_limits import RingAnalysis, RingLimitState
from funicular.kinds.masonry.spreading import SpreadRing, widest_spread
from funicular.kinds.masonry.verdict import RingDoubts, Standing, margins, why_it_falls
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.members.running_sum import lever
from funicular.statics.elastic.traffic.influence import Response
from funicular.statics.limit.limits import LimitSearches, finite_value
from funicular.statics.limit.verdict import not_known, standing_not_known, unchecked_crushing, unsettled_limits


class _Spreading(NamedTuple):
    """The last state that stands, if there is one; or a check that says why it is not known."""

    state: SpreadRing | None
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

    ring: MasonryRing
    loads: tuple[Load, ...]
    crossing: Crossing | None
    analysis: RingAnalysis
    chosen: RingLimitState
    standing: Standing
    is_straight: bool

    @cached_property
    def _standing_check(self) -> Check:
        if not (self.standing.stands or self.standing.falls):
            return standing_not_known(self.standing.why_unsettled)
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
        if not has_vehicle_apart(self.problem):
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
    def spread(self) -> SpreadRing | None:
        return self._spreading.state

    @property
    def is_spread_settled(self) -> bool:
        return not self._spreading.unsettled

    @property
    def shows_spreading(self) -> bool:
        """It takes many programmes, so it is reported only where it is drawn."""
        style = self.problem.drawing
        return bool(style and style.panels and "spreading" in style.panels)

    def _mechanism(self, limit: RingLimitState) -> tuple[Hinge, ...]:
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
            hinges=NamedTable({name: self._mechanism(limit) for name, limit in finite.items()}, "limit"),
            verdict=(*said, *(check.said for check in unsettled_limits(self.analysis.unsettled))),
            _spreading=lambda: self._spreading,
        )


def has_vehicle_apart(problem: Arch) -> bool:
    combinations = (problem.combinations or {}).values()
    return bool(problem.moving and combinations and not any(each.get("live") for each in combinations))
