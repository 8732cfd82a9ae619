"""An elastic arch: equilibrium first, least work for whatever that leaves open."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from funicular.errors import InputError, NoSolutionError
from funicular.geometry.curve import Curve
from funicular.geometry.loading import Loading
from funicular.model.fields import Place
from funicular.model.problems import Arch
from funicular.numerics.peaks import Peak, peaks
from funicular.numerics.plane import Flags, Floats, distinct
from funicular.numerics.rounding import tidy
from funicular.statics.arch.arch_solution import ArchSolution
from funicular.statics.arch.equilibrium import Frame
from funicular.statics.arch.least_work import Displacements, Imposed, LeastWork, tie_compliance
from funicular.statics.member.flexibility import Flexibility
from funicular.statics.member.middle_third import RibCheck, check_rib
from funicular.statics.member.readings import Readings
from funicular.statics.member.rib import Rib
from funicular.statics.member.running_sum import RunningSum
from funicular.statics.solution.cautions import misplaced_loads
from funicular.statics.solution.values import BestForm, Reactions, reactions_from
from funicular.statics.traffic.influence import Response

# A thrust of more than so many times the load is that of an arch too flat for first-order theory.
_FLAT = 50
# Where nothing moves, terms of about this share of ∫ds/EI × load × size² have cancelled.
_CANCELLED = 1e-2


@dataclass(frozen=True)
class ThrustParts:
    """The first three add up to the thrust. `rib_shortening` is what that strain changed, already counted in them."""

    loads: float
    temperature: float
    settlement: float
    rib_shortening: float | None


@dataclass(frozen=True, eq=False, kw_only=True)
class ElasticArch(ArchSolution):
    """`causes` holds the frame's unknowns due to loads, temperature and settlement, as three rows."""

    frame: Frame
    imposed: Imposed
    least_work: LeastWork | None
    causes: Floats
    best_form: BestForm | None = None

    @property
    def has_stiffness(self) -> bool:
        return _has_stiffness(self.problem)

    @cached_property
    def readings(self) -> Readings:
        return Readings(self.rib, self.problem.stations, self.movements if self.has_stiffness else None)

    @cached_property
    def reactions(self) -> Reactions:
        rows = self.frame.reactions(self.causes.sum(axis=0), self.rib.loads.total)
        return reactions_from(rows.tolist(), self.rib.force_scale, self.curve.size)

    @property
    def at_rest(self) -> dict[str, float]:
        return super().at_rest | {"tie_force": self.tie_force or 0.0}

    @cached_property
    def response(self) -> Response:
        return Response(self.frame, self.least_work)

    @cached_property
    def flexibility(self) -> Flexibility:
        return Flexibility(self.rib.loads.loading, self.problem.section)

    @cached_property
    def strains(self) -> tuple[str, ...] | None:
        """The strains that were counted, where any matter."""
        section, tie = self.problem.section, self.problem.tie
        if not (self.indeterminacy or self.has_stiffness):
            return None
        counted = {
            "bending": True,
            "rib shortening": section and (section.A or any(part.A for part in section.parts)),
            "shear": section and section.G,
            "tie stretch": tie and tie.EA,
        }
        return tuple(name for name, given in counted.items() if given)

    def _thrust_of(self, unknowns: Floats, applied: float = 0.0) -> float:
        return float(tidy(self.curve.towards_b * (self.frame.to_start[0] @ unknowns + applied), self.rib.force_scale))

    def _due_to_shortening(self) -> float | None:
        if "rib shortening" not in (self.strains or ()):
            return None
        try:
            least_work = LeastWork(self.frame, self.flexibility, self.problem.tie, shortening=False)
            rigid = _causes(self.frame, self.rib.loads, self.imposed, least_work)
        except NoSolutionError:
            # Without shortening the force would be infinite, so there is no figure to compare.
            return None
        return self._thrust_of(self.causes.sum(axis=0) - rigid.sum(axis=0))

    @cached_property
    def thrust_parts(self) -> ThrustParts | None:
        if not self.indeterminacy:
            return None
        loads, temperature, settlement = self.causes
        from_loads = self._thrust_of(loads, self.rib.loads.at_start[0])
        return ThrustParts(
            from_loads, self._thrust_of(temperature), self._thrust_of(settlement), self._due_to_shortening()
        )

    @cached_property
    def rib_check(self) -> RibCheck | None:
        section = self.problem.section
        return check_rib(self.readings, section.depth) if section and section.depth else None

    @cached_property
    def displacements(self) -> Displacements:
        tie, unknowns = tie_compliance(self.frame, self.problem.tie), self.causes.sum(axis=0)
        return Displacements(self.frame, self.flexibility, self.rib.loads, unknowns, self.imposed, tie)

    @cached_property
    def _movement_scale(self) -> float:
        """The largest movement, or the size of the terms that cancel where nothing moves."""
        shift, _ = self.displacements(self.curve.outline(24))
        bending = float((self.flexibility.compliance()[0] * self.flexibility.weights).sum())
        return max(float(np.abs(shift).max()), _CANCELLED * bending * self.rib.force_scale * self.rib.size**2)

    @cached_property
    def largest_movement(self) -> Peak:
        edges = distinct(np.concatenate([self.rib.edges, self.hinges, self.flexibility.edges]), self.curve.tolerance)
        [(squared, _)] = peaks(lambda t, after: np.array([np.abs(self.displacements(t, after)[0]) ** 2]), edges)
        return Peak(squared.value**0.5, squared.t)

    def movements(self, t: Floats, after: bool | Flags) -> tuple[Floats, Floats, Floats]:
        shift, rotation = self.displacements(t, after)
        scale = self._movement_scale
        return tidy(shift.real, scale), tidy(shift.imag, scale), tidy(rotation, scale / self.rib.size)


def _has_stiffness(problem: Arch) -> bool:
    return bool(problem.section and problem.section.E)


def _causes(frame: Frame, loads: RunningSum, imposed: Imposed, least_work: LeastWork | None) -> Floats:
    causes = np.zeros((3, frame.to_start.shape[1]))
    causes[0] = frame.carry(loads)
    if least_work:
        causes[0] = least_work.under_loads(causes[0], loads)
        if imposed.any:
            causes[1] = least_work.under_misfit(imposed.temperature)
            causes[2] = least_work.under_misfit(imposed.settlement)
    return causes


def _warnings(problem: Arch, rib: Rib, imposed: Imposed, tie_force: float | None, from_loads: float) -> tuple[str, ...]:
    """`from_loads` is the thrust that the loads cause."""
    section, tie, said = problem.section, problem.tie, []
    if tie_force is not None and tie_force < 0:
        said.append("The tie is in compression; a rod or cable would go slack.")
    if section and section.A and section.I and (rib.size / 4) ** 2 < section.I / section.A:
        said.append(
            "The section's radius of gyration is over a quarter of the arch's size; check the units of I and A."
        )
    if tie and tie.alpha is None and imposed.strain:
        said.append("The temperature change acts on the rib only; give the tie an alpha to warm it too.")
    if abs(from_loads) > _FLAT * rib.loads.gross > 0:
        said.append(
            f"The thrust is over {_FLAT} times the load: the arch is so flat that first-order theory is doubtful."
        )
    if tie and not {"roller", "free"} & set(problem.supports):
        said.append(
            "Both supports hold the ends, so the tie takes none of the loads' thrust; make one support a roller."
        )
    if section and section.depth and Readings(rib).extremes.N_max.value > 0:
        said.append("The rib is in tension, in part or wholly; there the thrust line counts as outside it.")
    return (*said, *misplaced_loads(rib.loads.loading))


def solve_on_axis(problem: Arch, curve: Curve, hinges: Sequence[Place] = ()) -> ElasticArch:
    """Under all the problem's loads together. `hinges` take the place of the problem's own."""
    frame = Frame(curve, problem.supports, hinges or problem.hinges, problem.tie is not None)
    loads = RunningSum(Loading(curve, problem.loads))
    imposed = Imposed(frame, problem.loads, problem.section, problem.tie)
    least_work = None
    if frame.degree:
        if imposed.any and not _has_stiffness(problem):
            cause = "the forces from temperature or settlement depend on stiffness; give a [section] with E and I"
            raise InputError(cause, "section")
        if problem.tie and problem.tie.EA and not _has_stiffness(problem):
            raise InputError("a stretching tie is weighed against the rib; give a [section] with E and I", "section")
        least_work = LeastWork(frame, Flexibility(loads.loading, problem.section), problem.tie)
    causes = _causes(frame, loads, imposed, least_work)
    unknowns = causes.sum(axis=0)
    rib = Rib(loads, frame.to_start @ unknowns)
    tie_force = tidy(unknowns[3], rib.force_scale) if frame.tied else None
    return ElasticArch(
        problem=problem,
        warnings=_warnings(problem, rib, imposed, tie_force, frame.to_start[0] @ causes[0]),
        rib=rib,
        supports=frame.supports,
        hinges=frame.hinges,
        structure=frame.name,
        indeterminacy=frame.degree,
        tie_force=tie_force,
        frame=frame,
        imposed=imposed,
        least_work=least_work,
        causes=causes,
    )
