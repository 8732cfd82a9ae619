"""A masonry arch: whether it stands, by how much, and how it would fall."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from funicular.errors import InputError
from funicular.geometry.curve import Curve
from funicular.geometry.loading import Loading
from funicular.geometry.ring import Ring
from funicular.model.fields import Table
from funicular.model.problems import Arch
from funicular.model.shapes import Funicular
from funicular.numerics.rounding import tidy
from funicular.statics.arch.arch_solution import ArchSolution
from funicular.statics.finding.funicular_axis import found_axis
from funicular.statics.masonry.ring_limits import Limit, LimitAnalysis
from funicular.statics.masonry.verdict import Standing, margins, why_it_falls
from funicular.statics.member.readings import Readings
from funicular.statics.member.rib import Rib
from funicular.statics.member.running_sum import RunningSum, lever
from funicular.statics.solution.cautions import misplaced_loads
from funicular.statics.solution.combinations import with_combinations
from funicular.statics.solution.values import Hinge, MasonryLimits, Reactions, reactions_from
from funicular.statics.traffic.influence import Response

# A line whose force is so many times the loads on it is straight, and its thrust arbitrary.
_STRAIGHT = 1e3


@dataclass(frozen=True, eq=False, kw_only=True)
class MasonryArch(ArchSolution):
    """The state is that of the `chosen` line, which keeps furthest inside the ring under all the loads."""

    ring: Ring
    analysis: LimitAnalysis
    chosen: Limit
    standing: Standing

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

    def _mechanism(self, limit: Limit) -> tuple[Hinge, ...]:
        shares, faces = limit.line.shares, {}
        for cut in np.flatnonzero(limit.line.hinged()):
            faces[limit.joints[cut]] = "extrados" if shares[cut] > 0 else "intrados"
        faces |= dict.fromkeys(limit.joints[limit.line.slides(self.analysis.friction)], "sliding")
        joints = sorted(faces)
        places = self.readings.positions(self.ring.t[joints])
        return tuple(Hinge(at.x, at.y, at.s, faces[joint]) for at, joint in zip(places, joints, strict=True))

    @cached_property
    def masonry(self) -> MasonryLimits:
        limits, thickness = self.analysis.limits, self.ring.thickness
        finite = {name: limit for name, limit in limits.items() if math.isfinite(limit.value)}
        values = {name: float(tidy(limit.value, abs(limit.value))) for name, limit in finite.items()}
        least = values.get("min_thickness")
        if not least:
            finite.pop("min_thickness", None)
        own_failures = why_it_falls(self.analysis, self.standing, self.problem.units.length)
        return MasonryLimits(
            stands=self.standing.under_all,
            stands_without_live=self.standing.without_live,
            thrust_min=values.get("thrust_min"),
            thrust_max=values.get("thrust_max"),
            min_thickness=least,
            safety_factor=thickness / least if least else None,
            tilt_factor=values.get("tilt_factor"),
            collapse_factor=values.get("collapse_factor"),
            hinges=Table({name: self._mechanism(limit) for name, limit in finite.items()}),
            verdict=own_failures or margins(self.analysis),
        )


def _warnings(problem: Arch, ring: Ring) -> list[str]:
    said, shape = [], problem.shape
    if isinstance(shape, Funicular) and shape.loads is None and shape.case != "dead":
        said.append('The axis is shaped without the ring\'s own weight, which is in the case "dead".')
    apart = np.abs(ring.t[:, None] - ring.corners)
    if ((apart > ring.curve.tolerance) & (apart < ring.thickness / 2 * np.abs(ring.mitres))).any():
        said.append(
            "A joint is so near a corner that it cuts the mitre; use fewer blocks, or put a joint on the corner."
        )
    return said


def _solve_ring(problem: Arch, curve: Curve) -> MasonryArch:
    given = problem.masonry
    assert given is not None
    ring = Ring(curve, given.thickness, given.weight, given.blocks)
    if given.thickness >= 2 * ring.least_radius:
        cause = f"the intrados would fold over; this axis takes a ring thinner than {2 * ring.least_radius:.5g}"
        raise InputError(cause, "masonry.thickness")
    analysis = LimitAnalysis(ring, list(problem.loads), given.friction)
    loads = RunningSum(Loading(curve, problem.loads, ring))
    warnings = misplaced_loads(loads.loading)
    chosen = analysis.deepest()
    if np.abs(chosen.line.forces).max() > _STRAIGHT * np.abs(chosen.line.forces - chosen.line.forces[0]).max():
        # A straight ring centres its line only under an infinite thrust.
        chosen = analysis.thrust(1, share=1 / 3, live=True) or chosen
        warnings.append(
            "A straight line fits this ring, so the line shown is that of least thrust within the middle third."
        )
    without_live = under_all = analysis.least_thrust is not None
    if analysis.has_live:
        under_all = analysis.thrust(1, live=True) is not None
    standing = Standing(under_all, without_live)
    return MasonryArch(
        problem=problem,
        failures=why_it_falls(analysis, standing, problem.units.length),
        warnings=(*warnings, *_warnings(problem, ring)),
        rib=Rib(loads, chosen.line.resultants[:, 0] - loads.at_start),
        supports=("fixed", "fixed"),
        hinges=np.empty(0),
        structure="masonry arch",
        indeterminacy=3,
        ring=ring,
        analysis=analysis,
        chosen=chosen,
        standing=standing,
    )


def solve_masonry(problem: Arch) -> MasonryArch:
    curve, warnings = found_axis(problem)

    def combination(each: Arch, factors: Mapping[str, float]) -> MasonryArch:
        assert each.masonry is not None
        heavier = replace(each.masonry, weight=each.masonry.weight * factors["dead"])
        return _solve_ring(replace(each, masonry=heavier), curve)

    solution = _solve_ring(problem, curve)
    solution = replace(solution, warnings=(*warnings, *solution.warnings))
    solution.readings.station_t  # noqa: B018  (a station off the axis is refused now, not when it is first read)
    return with_combinations(solution, problem, combination)
