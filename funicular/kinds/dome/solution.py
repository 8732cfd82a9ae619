"""A solved dome, and the records of its results."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from funicular.core.numerics.plane import Floats
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.checks import Check, Outcome, Subject
from funicular.core.solution.named import NamedTable
from funicular.core.solution.solution import Solution
from funicular.core.solution.values import Extreme, Hinge, Position
from funicular.kinds.dome.lune_limits import CrackedDome, LuneState
from funicular.kinds.dome.membrane import Membrane
from funicular.kinds.dome.meridian import Meridian
from funicular.kinds.dome.model import Dome
from funicular.statics.limit.joint_forces import ROUGHEST
from funicular.statics.limit.verdict import (
    SLIDES,
    finer,
    long_stones,
    probed,
    standing_not_known,
    thickness_margin,
    unsettled_limits,
)


@dataclass(frozen=True)
class DomeStation(Position):
    """`slope` is in degrees from the horizontal. The forces are per length, and positive in tension."""

    slope: float
    meridian: float
    hoop: float


@dataclass(frozen=True)
class Zone:
    lower: DomeStation
    upper: DomeStation


@dataclass(frozen=True)
class Kink(Position):
    """A corner of the meridian, and the tension in the ring that it needs."""

    ring_force: float


@dataclass(frozen=True)
class DomeLimits:
    """Of the cracked dome. `thrust_min` is per length of the base, and `ring_force` the tension that would hold it."""

    stands: bool
    thrust_min: float | None
    ring_force: float | None
    min_thickness: float | None
    safety_factor: float | None
    weight: float
    hinges: Mapping[str, tuple[Hinge, ...]]
    verdict: tuple[str, ...]


def _standing_check(cracked: CrackedDome, unit: str) -> Check:
    """Even where it holds, it has its sentence."""
    thinnest, unsettled = cracked.thinnest, cracked.unsettled
    if "thrust_min" in unsettled:
        return standing_not_known(unsettled["thrust_min"])
    if cracked.least_thrust is None:
        said = "It cannot stand, and no thickness would let it."
        if thinnest:
            said = f"It cannot stand; it needs {thinnest.thickness:.4g} {unit}."
        return Check(Subject.STANDING, Outcome.FAILS, "It cannot stand." if unsettled else said)
    said = "It stands however thin it is: hoops in compression keep the line in the middle of every joint."
    if thinnest:
        said = f"It stands, {thickness_margin(cracked.lune.thickness, thinnest.thickness)}."
    return Check(Subject.STANDING, Outcome.HOLDS, "It stands." if unsettled else said)


def _doubts(cracked: CrackedDome, courses: int) -> list[Check]:
    """Of a dome that stands."""
    checks = probed("unlimited friction", lambda: "" if cracked.stands_with(friction=ROUGHEST) else SLIDES)
    if finer(courses) > courses:
        bending = long_stones(courses, "courses")
        checks += probed("bending in its stones", lambda: "" if cracked.stands_with(finer(courses)) else bending)
    return checks


@dataclass(frozen=True, eq=False, kw_only=True)
class DomeSolution(Solution):
    """`places` has the t of each station, and whether it lies beyond the axis."""

    problem: Dome
    membrane: Membrane
    places: tuple[tuple[float, bool], ...]
    cracked: CrackedDome | None

    @cached_property
    def _limit_checks(self) -> tuple[Check, ...]:
        if self.cracked is None:
            return ()
        causes = {name: cause for name, cause in self.cracked.unsettled.items() if name != "thrust_min"}
        return _standing_check(self.cracked, self.problem.units.length), *unsettled_limits(causes)

    def own_checks(self) -> tuple[Check, ...]:
        if self.cracked and self.cracked.least_thrust and self.problem.masonry:
            return *self._limit_checks, *_doubts(self.cracked, self.problem.masonry.blocks)
        return self._limit_checks

    @property
    def meridian(self) -> Meridian:
        return self.membrane.meridian

    def _force(self, value: float) -> float:
        return float(tidy(float(value), self.membrane.scale * self.meridian.radius))

    def position(self, t: float, *, beyond: bool = False) -> tuple[float, float, float]:
        meridian = self.meridian
        point, _, s = meridian.frame(np.array([t]))
        if beyond:
            point, s = meridian.mirrored(point), 2 * meridian.half_length - s
        x, y, length = tidy(np.array([point[0].real, point[0].imag, s[0]]), meridian.size).tolist()
        return x + meridian.curve.origin.real, y + meridian.curve.origin.imag, length

    def station(self, t: float, *, beyond: bool = False, above: bool = True) -> DomeStation:
        at = np.array([t])
        slope = tidy(float(np.angle(self.meridian.frame(at, above)[1][0], deg=True)), 90)
        along, hoop = tidy(self.membrane.forces(at, above)[:, 0], self.membrane.scale).tolist()
        return DomeStation(*self.position(t, beyond=beyond), slope, along, hoop)

    @cached_property
    def stations(self) -> tuple[DomeStation, ...]:
        return tuple(self.station(t, beyond=beyond) for t, beyond in self.places)

    @cached_property
    def ring_force(self) -> float:
        return self._force(self.membrane.thrust(np.zeros(1))[0])

    @property
    def thrust(self) -> float:
        return float(tidy(self.ring_force / self.meridian.radius, self.membrane.scale))

    @property
    def weight(self) -> float:
        return self._force(self.membrane.weight)

    @property
    def rise(self) -> float:
        return float(tidy(self.meridian.frame(np.array([self.meridian.top]))[0][0].imag, self.meridian.size))

    @property
    def oculus_force(self) -> float | None:
        if not self.meridian.oculus:
            return None
        return self._force(-self.membrane.thrust(np.array([self.meridian.top]))[0])

    @cached_property
    def kinks(self) -> tuple[Kink, ...]:
        t = self.meridian.kinks
        if not len(t):
            return ()
        jumps = self.membrane.thrust(t, True) - self.membrane.thrust(t, False)
        return tuple(Kink(*self.position(at), self._force(jump)) for at, jump in zip(t, jumps, strict=True))

    @cached_property
    def hoop_tension(self) -> tuple[Zone, ...]:
        zones = self.membrane.hoop_tension
        return tuple(Zone(self.station(lower), self.station(upper, above=False)) for lower, upper in zones)

    @cached_property
    def extremes(self) -> Mapping[str, Extreme] | None:
        if self.membrane.is_singular:
            return None
        found = {}
        for name, pair in zip(("meridian", "hoop"), self.membrane.peaks, strict=True):
            for end, peak in zip(("max", "min"), pair, strict=True):
                found[f"{name}_{end}"] = Extreme(tidy(peak.value, self.membrane.scale), *self.position(peak.t))
        return NamedTable(found, "extreme")

    def samples(self, count: int) -> Floats:
        """Even places from the base up, short of a crown where the forces are infinite."""
        t = self.meridian.courses(count)[::-1]
        return t[:-1] if self.membrane.is_singular else t

    def _hinges(self, cracked: CrackedDome, state: LuneState) -> tuple[Hinge, ...]:
        # The chain runs down the left half, so the left end of a joint is its intrados.
        faces = np.where(state.line.shares > 0, "intrados", "extrados").tolist()
        return tuple(Hinge(*self.position(cracked.lune.joints[bed + 1]), faces[bed]) for bed in state.hinges[::-1])

    @cached_property
    def masonry(self) -> DomeLimits | None:
        cracked = self.cracked
        if cracked is None:
            return None
        least, thinnest = cracked.least_thrust, cracked.thinnest
        ring_force = self._force(least.thrust) if least else None
        min_thickness = 0.0 if least and not cracked.unsettled else None
        if thinnest:
            min_thickness = thinnest.thickness
        states = {"thrust_min": least, "min_thickness": thinnest}
        hinges = {name: self._hinges(cracked, state) for name, state in states.items() if state}
        return DomeLimits(
            stands=least is not None,
            thrust_min=None if ring_force is None else ring_force / self.meridian.radius,
            ring_force=ring_force,
            min_thickness=min_thickness,
            safety_factor=cracked.lune.thickness / min_thickness if min_thickness else None,
            weight=math.tau * float(cracked.weights(cracked.lune.thickness)[0].sum()),
            hinges=NamedTable(hinges, "limit"),
            verdict=tuple(check.said for check in self._limit_checks),
        )
