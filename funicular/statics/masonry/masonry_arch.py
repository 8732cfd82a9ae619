"""A masonry arch: whether it stands, by how much, and how it would fall."""

import math
from functools import cached_property

import numpy as np

from funicular.errors import InputError
from funicular.geometry.curve import Curve
from funicular.geometry.loading import Loading
from funicular.geometry.ring import Ring
from funicular.model.fields import Table
from funicular.model.problems import Arch
from funicular.model.shapes import Funicular
from funicular.numerics.plane import Floats
from funicular.statics.arch.elastic_arch import ArchResult
from funicular.statics.arch.equilibrium import Frame
from funicular.statics.arch.least_work import LeastWork
from funicular.statics.masonry.programme import Limit, LimitAnalysis
from funicular.statics.solution.values import Hinge, MasonryLimits, tidy
from funicular.statics.traffic.influence import Response


class MasonryResult(ArchResult):
    """The ordinary results are those of the line that keeps furthest inside the ring, under all the loads."""

    def __init__(self, problem: Arch, curve: Curve) -> None:
        assert problem.masonry is not None
        given = problem.masonry
        self._ring = ring = Ring(curve, given.thickness, given.weight, given.blocks)
        if given.thickness >= 2 * ring.least_radius:
            cause = f"the intrados would fold over; this axis takes a ring thinner than {2 * ring.least_radius:.5g}"
            raise InputError(cause, "masonry.thickness")
        self._analysis = LimitAnalysis(ring, list(problem.loads), given.friction)
        self._line, self._flat = self._analysis.deepest(), False
        if np.abs(self._line.forces).max() > 1e3 * np.abs(self._line.forces - self._line.forces[0]).max():
            # A straight ring centres its line only under an infinite thrust.
            self._flat = True
            self._line = self._analysis.thrust(1, share=1 / 3, live=True) or self._line
        self._stands = self._stands_without_live = self._analysis.thrust(1) is not None
        if self._analysis.has_live:
            self._stands = self._analysis.thrust(1, live=True) is not None
        super().__init__(problem, curve)
        self.structure = "masonry arch"
        self._failures = self._why_it_falls()

    def _laid_out(self, curve: Curve) -> tuple[Frame, Loading]:
        return Frame(curve, ("fixed", "fixed")), Loading(curve, self.problem.loads, self._ring)

    @cached_property
    def _least_work(self) -> LeastWork | None:
        return None

    @cached_property
    def _response(self) -> Response:
        raise InputError("masonry does not superpose, so it has no influence lines", "masonry")

    def _solved(self, least_work: LeastWork | None) -> Floats:
        reaction = self._line.resultants[:, 0] - self._loads.at_start
        return np.array([reaction / [1, 1, self._ring.curve.size], [0, 0, 0], [0, 0, 0]])

    @cached_property
    def strains(self) -> None:
        return None

    @cached_property
    def thrust_parts(self) -> None:
        return None

    def _warnings(self) -> tuple[str, ...]:
        ring, said = self._ring, []
        if self._flat:
            said.append(
                "A straight line fits this ring, so the line shown is that of least thrust within the middle third."
            )
        shape = self.problem.shape
        if isinstance(shape, Funicular) and shape.loads is None and shape.case != "dead":
            said.append('The axis is shaped without the ring\'s own weight, which is in the case "dead".')
        apart = np.abs(ring.t[:, None] - ring.corners)
        if ((apart > ring.curve.tolerance) & (apart < ring.thickness / 2 * np.abs(ring.mitres))).any():
            said.append(
                "A joint is so near a corner that it cuts the mitre; use fewer blocks, or put a joint on the corner."
            )
        return (*super()._warnings(), *said)

    @cached_property
    def _limits(self) -> dict[str, Limit]:
        """By the name of the result. An unbounded limit has an infinite value; a missing one is absent."""
        analysis = self._analysis
        limits = {"thrust_min": analysis.thrust(1), "min_thickness": analysis.least_thickness()}
        if limits["thrust_min"]:
            limits |= {"thrust_max": analysis.thrust(-1), "tilt_factor": analysis.tilt()}
            limits |= {"collapse_factor": analysis.collapse()} if analysis.has_live else {}
        return {name: limit for name, limit in limits.items() if limit}

    def _mechanism(self, limit: Limit) -> tuple[Hinge, ...]:
        shares, sliding = limit.shares, self._analysis.slides(limit)
        faces = {}
        for cut in np.flatnonzero(limit.hinged):
            faces[limit.joints[cut]] = "extrados" if shares[cut] > 0 else "intrados"
        faces |= dict.fromkeys(limit.joints[sliding], "sliding")
        joints = sorted(faces)
        places = self._positions(self._ring.t[joints])
        return tuple(Hinge(at.x, at.y, at.s, faces[joint]) for at, joint in zip(places, joints, strict=True))

    def _why_it_falls(self) -> tuple[str, ...]:
        if self._stands and self._stands_without_live:
            return ()
        if self._stands_without_live:
            # Rounded down, so that a factor just short of 1 never reads as the whole load.
            percent = math.floor(1000 * self._limits["collapse_factor"].value) / 10
            return (f"It cannot stand under the live load: it collapses at {min(percent, 99.9):g}% of it.",)
        opening = "It cannot stand without the live load" if self._stands else "It cannot stand"
        if thinnest := self._limits.get("min_thickness"):
            needs = f"{thinnest.value:.4g} {self.problem.units.length}"
            if self._analysis.has_live and not self._stands:
                return (f"It cannot stand; even without the live load it needs {needs}.",)
            return (f"{opening}; it needs {needs}.",)
        if self._analysis._friction:
            return (f"{opening}, and no thickness would let it; its joints slide.",)
        return (f"{opening}, and no thickness would let it.",)

    def _margin(self) -> str:
        """Of an arch that stands. The least thickness leaves the live load out."""
        thinnest = self._limits["min_thickness"].value
        margin = "however thin it is: a line of thrust passes through the middle of every joint"
        if thinnest:
            margin = f"{self._ring.thickness / thinnest:.3g} times as thick as it must be"
        if not self._analysis.has_live:
            return f"It stands, {margin}." if thinnest else f"It stands {margin}."
        if thinnest:
            return f"It stands under all the loads. Without the live load it is {margin}."
        return f"It stands under all the loads. Without the live load it stands {margin}."

    def _verdict(self) -> tuple[str, ...]:
        if self._failures:
            return self._failures
        limits, said = self._limits, [self._margin()]
        unbounded = {
            "thrust_min": "No mechanism exists when the supports spread: the thrust has no least value.",
            "thrust_max": "No mechanism exists when the supports close in: the thrust has no greatest value.",
            "tilt_factor": "No mechanism exists under sideways acceleration.",
            "collapse_factor": "No mechanism exists under the live load: only crushing would limit it.",
        }
        said += [words for name, words in unbounded.items() if name in limits and math.isinf(limits[name].value)]
        return tuple(said)

    @cached_property
    def masonry(self) -> MasonryLimits:
        finite = {name: limit for name, limit in self._limits.items() if math.isfinite(limit.value)}
        values = {name: float(tidy(limit.value, abs(limit.value))) for name, limit in finite.items()}
        least = values.get("min_thickness")
        return MasonryLimits(
            self._stands,
            self._stands_without_live,
            values.get("thrust_min"),
            values.get("thrust_max"),
            least,
            self._ring.thickness / least if least else None,
            values.get("tilt_factor"),
            values.get("collapse_factor"),
            Table({name: self._mechanism(limit) for name, limit in finite.items() if least or name != "min_thickness"}),
            self._verdict(),
        )
