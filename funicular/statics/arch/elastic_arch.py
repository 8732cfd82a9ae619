"""An arch solved: equilibrium first, least work for whatever that leaves open."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from funicular.errors import InputError, NoSolutionError
from funicular.geometry.curve import Curve
from funicular.geometry.loading import Loading
from funicular.geometry.traces import as_quintics
from funicular.model.fields import Place
from funicular.model.problems import Arch
from funicular.model.shapes import Bezier
from funicular.numerics.peaks import Peak, peaks, stretches
from funicular.numerics.plane import Flags, Floats, distinct
from funicular.statics.arch.equilibrium import Frame
from funicular.statics.arch.least_work import Displacements, Imposed, LeastWork, tie_compliance
from funicular.statics.member.flexibility import Flexibility
from funicular.statics.member.rib import Rib
from funicular.statics.member.running_sum import RunningSum
from funicular.statics.solution.cautions import misplaced_loads
from funicular.statics.solution.one_span import StructureResult
from funicular.statics.solution.values import MasonryLimits, Position, reactions_from, tidy
from funicular.statics.traffic.influence import Response

# A moment below this share of the loads times the size is rounding.
_NO_MOMENT = 1e-10


@dataclass(frozen=True)
class ThrustParts:
    """The first three add up to the thrust. `rib_shortening` is what that strain changed, already counted in them."""

    loads: float
    temperature: float
    settlement: float
    rib_shortening: float | None


@dataclass(frozen=True)
class Stretch:
    start: Position
    end: Position


@dataclass(frozen=True)
class RibCheck:
    """Where the thrust line is further from the axis than a sixth, and than half, of the depth; or pulls."""

    depth: float
    outside_middle_third: tuple[Stretch, ...]
    outside_rib: tuple[Stretch, ...]


@dataclass(frozen=True)
class Rival:
    """An axis's worst eccentricity, and the depth that keeps every thrust line in its middle third."""

    eccentricity: float
    depth: float


@dataclass(frozen=True)
class BestForm(Rival):
    """`hinge` is the x of the crown hinge. A rival that cannot carry the loads in compression is None."""

    combination: str
    hinge: float
    funicular: Rival | None
    parabola: Rival | None
    circle: Rival | None


class ArchResult(StructureResult):
    """Reactions, section forces and, given a section, displacements of an arch."""

    problem: Arch
    _keys = (
        *("structure", "indeterminacy", "strains", "reactions", "thrust", "thrust_parts", "tie_force", "length"),
        *("stations", "extremes", "beam_moment", "rib", "masonry", "best_form"),
    )
    best_form: BestForm | None = None

    def __init__(self, problem: Arch, curve: Curve, hinges: Sequence[Place] = ()) -> None:
        self.problem, self._places, self._hinges = problem, problem.stations, hinges or problem.hinges
        frame, loading = self._laid_out(curve)
        self._frame, self._loads = frame, RunningSum(loading)
        self._imposed = Imposed(frame, problem.loads, problem.section, problem.tie)
        self._elastic = bool(problem.section and problem.section.E)
        if frame.degree and self._imposed.any and not self._elastic:
            cause = "the forces from temperature or settlement depend on stiffness; give a [section] with E and I"
            raise InputError(cause, "section")
        if frame.degree and problem.tie and problem.tie.EA and not self._elastic:
            raise InputError("a stretching tie is weighed against the rib; give a [section] with E and I", "section")
        self._causes = self._solved(self._least_work)
        self._unknowns = self._causes.sum(axis=0)
        self._rib = Rib(self._loads, frame.to_start @ self._unknowns)
        scale = self._rib.force_scale
        self.structure, self.indeterminacy = frame.name, frame.degree
        self.reactions = reactions_from(frame.reactions(self._unknowns, self._loads.total).tolist(), scale, curve.size)
        self.thrust: float = self._thrust(self._unknowns, self._loads.at_start[0])
        self.tie_force: float | None = tidy(self._unknowns[3], scale) if frame.tied else None
        self.length: float = tidy(curve.length, curve.size)
        self.warnings = self._warnings()
        self._station_t  # noqa: B018  (a station off the axis is refused now, not when it is first read)

    def _laid_out(self, curve: Curve) -> tuple[Frame, Loading]:
        problem = self.problem
        return Frame(curve, problem.supports, self._hinges, problem.tie is not None), Loading(curve, problem.loads)

    @property
    def masonry(self) -> MasonryLimits | None:
        return None

    @property
    def shape(self) -> Bezier:
        """The axis as plain geometry, for another `Arch`: of use when it was found, not given."""
        control = as_quintics(self._rib.curve)
        control[1:, 0] = control[:-1, -1]
        return Bezier(segments=np.stack([control.real, control.imag], axis=-1).tolist())

    @cached_property
    def _response(self) -> Response:
        return Response(self._frame, self._least_work)

    @property
    def _member(self) -> Rib:
        return self._rib

    @cached_property
    def _flexibility(self) -> Flexibility:
        return Flexibility(self._loads.loading, self.problem.section)

    @cached_property
    def _least_work(self) -> LeastWork | None:
        return LeastWork(self._frame, self._flexibility, self.problem.tie) if self._frame.degree else None

    def _solved(self, least_work: LeastWork | None) -> Floats:
        """The unknowns due to loads, temperature and settlement, as three rows."""
        causes = np.zeros((3, 3 + self._frame.tied))
        causes[0] = self._frame.carry(self._loads)
        if least_work:
            causes[0] = least_work.under_loads(causes[0], self._loads)
            if self._imposed.any:
                causes[1] = least_work.under_misfit(self._imposed.temperature)
                causes[2] = least_work.under_misfit(self._imposed.settlement)
        return causes

    def _thrust(self, unknowns: Floats, applied: float = 0.0) -> float:
        towards_b = self._frame.curve.towards_b
        thrust: float = tidy(towards_b * (self._frame.to_start[0] @ unknowns + applied), self._rib.force_scale)
        return thrust

    def _warnings(self) -> tuple[str, ...]:
        problem, loading = self.problem, self._loads.loading
        said = []
        if self.tie_force is not None and self.tie_force < 0:
            said.append("The tie is in compression; a rod or cable would go slack.")
        section = problem.section
        if section and section.A and section.I and (loading.curve.size / 4) ** 2 < section.I / section.A:
            said.append(
                "The section's radius of gyration is over a quarter of the arch's size; check the units of I and A."
            )
        if problem.tie and problem.tie.alpha is None and self._imposed.strain:
            said.append("The temperature change acts on the rib only; give the tie an alpha to warm it too.")
        if abs(self._frame.to_start[0] @ self._causes[0]) > 50 * self._loads.gross > 0:
            said.append(
                "The thrust is over 50 times the load: the arch is so flat that first-order theory is doubtful."
            )
        if problem.tie and not {"roller", "free"} & set(problem.supports):
            said.append(
                "Both supports hold the ends, so the tie takes none of the loads' thrust; make one support a roller."
            )
        if section and section.depth and self.extremes.N_max.value > 0:
            said.append("The rib is in tension, in part or wholly; there the thrust line counts as outside it.")
        return (*said, *misplaced_loads(loading))

    @cached_property
    def strains(self) -> tuple[str, ...] | None:
        """The strains that were counted, where any matter."""
        section, tie = self.problem.section, self.problem.tie
        if not (self.indeterminacy or self._elastic):
            return None
        counted = {
            "bending": True,
            "rib shortening": section and (section.A or any(part.A for part in section.parts)),
            "shear": section and section.G,
            "tie stretch": tie and tie.EA,
        }
        return tuple(name for name, given in counted.items() if given)

    @cached_property
    def thrust_parts(self) -> ThrustParts | None:
        if not self.indeterminacy:
            return None
        shortening = None
        if "rib shortening" in (self.strains or ()):
            try:
                rigid = self._solved(LeastWork(self._frame, self._flexibility, self.problem.tie, shortening=False))
                shortening = self._thrust(self._unknowns - rigid.sum(axis=0))
            except NoSolutionError:
                pass  # Without shortening the force would be infinite, so there is no figure to compare.
        loads = self._thrust(self._causes[0], self._loads.at_start[0])
        return ThrustParts(loads, self._thrust(self._causes[1]), self._thrust(self._causes[2]), shortening)

    @cached_property
    def beam_moment(self) -> float | None:
        """The greatest |M| in a simply supported beam of the same span under the same vertical loads and couples."""
        curve = self._frame.curve
        if abs(curve.end.real) < 1e-6 * curve.size:
            return None
        loads = RunningSum(self._loads.loading, "vertical")
        beam = Rib(loads, np.array([0, loads.total[2] / curve.end.real - loads.total[1], 0]))
        [pair] = peaks(lambda t, after: beam.state(t, after).moment[None], beam.edges)
        moment: float = tidy(max(abs(peak.value) for peak in pair), self._loads.gross * curve.size)
        return moment

    def _outside(self, reach: float) -> Floats:
        """The stretches of t on which |e| exceeds `reach`, or the rib is pulled: no thrust passes through it there."""

        def beyond(t: Floats, after: Flags) -> Floats:
            # Squares are smooth where |M| - reach |N| is not.
            normal, _, moment = self._rib.state(t, after).actions
            return np.array([moment**2 - (reach * normal) ** 2, normal * self._rib.size * noise])

        noise = _NO_MOMENT * self._rib.force_scale * self._rib.size
        return stretches(beyond, self._rib.edges, noise**2)

    @cached_property
    def rib(self) -> RibCheck | None:
        depth = self.problem.section and self.problem.section.depth
        if not depth:
            return None
        found = [self._outside(depth / part) for part in (6, 2)]
        return RibCheck(depth, *(tuple(Stretch(*self._positions(ends)) for ends in each) for each in found))

    @cached_property
    def _displacements(self) -> Displacements:
        tie = tie_compliance(self._frame, self.problem.tie)
        return Displacements(self._frame, self._flexibility, self._loads, self._unknowns, self._imposed, tie)

    @cached_property
    def _movement_scale(self) -> float:
        """The largest movement, or the size of the terms that cancel where nothing moves."""
        shift, _ = self._displacements(self._frame.curve.outline(24))
        bending = float((self._flexibility.compliance()[0] * self._flexibility.weights).sum())
        return max(float(np.abs(shift).max()), 1e-2 * bending * self._rib.force_scale * self._rib.size**2)

    @cached_property
    def _largest_movement(self) -> Peak:
        edges = distinct(
            np.concatenate([self._rib.edges, self._frame.hinges, self._flexibility.edges]), self._rib.curve.tolerance
        )
        [(squared, _)] = peaks(lambda t, after: np.array([np.abs(self._displacements(t, after)[0]) ** 2]), edges)
        return Peak(squared.value**0.5, squared.t)

    def _movements(self, t: Floats, after: bool | Flags) -> tuple[Floats, ...]:
        if not self._elastic:
            return ()
        shift, rotation = self._displacements(t, after)
        scale = self._movement_scale
        return tidy(shift.real, scale), tidy(shift.imag, scale), tidy(rotation, scale / self._rib.size)
