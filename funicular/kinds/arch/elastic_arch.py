"""An elastic arch: a structure of one member, with results in the words of an arch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.model.fields import Place
from funicular.core.model.loads import temperature_change
from funicular.core.model.shapes import Funicular
from funicular.core.numerics.plane import Flags, Floats
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.cautions import misplaced_loads
from funicular.core.solution.checks import Check
from funicular.core.solution.values import BestForm, Reactions, reactions_from
from funicular.errors import InputError, NoSolutionError
from funicular.kinds.arch.model import Arch
from funicular.kinds.arch.one_member import actions_of, framework_of, name_of, why_a_mechanism
from funicular.kinds.arch.solution import ArchSolution
from funicular.statics.elastic.framework.displacements import Deflection, row_movements, strains_of
from funicular.statics.elastic.framework.least_work import RigidMisfitError
from funicular.statics.elastic.framework.slack import Taut
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.members.middle_third import RibCheck, check_rib
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.solution import StructureSolution
from funicular.statics.elastic.traffic.influence import Response
from funicular.statics.elastic.traffic.unit_loads import States, StructureResponse

if TYPE_CHECKING:
    from funicular.statics.elastic.stability.safety import Safety


def _at_both_ends(system: System, unknowns: Floats, loads: Floats) -> Floats:
    """The reactions at A and B, by component and case. A free end has none."""
    reactions = np.zeros((2, 3, loads.shape[1]))
    reactions[[support.joint for support in system.framework.supports]] = system.rows.reactions(unknowns, loads)
    return reactions


def _thrusts(system: System, unknowns: Floats) -> Floats:
    """The horizontal force that A and the tie put on the rib, for each column of unknowns."""
    return np.asarray(system.framework.members[0].curve.towards_b * unknowns[len(system.framework.lengths)])


class _ArchResponse(StructureResponse):
    def __init__(self, system: System) -> None:
        super().__init__(system, [], [0])
        self.names = ["thrust", *(f"{end}.{key}" for end in "AB" for key in ("fx", "fy", "m"))]
        if len(system.framework.lengths):
            self.names.append("tie_force")
        self.units = np.array([system.framework.size if name.endswith(".m") else 1 for name in self.names])

    def whole_of(self, states: States) -> Floats:
        system, unknowns = self._system, states.unknowns
        ties = unknowns[: len(system.framework.lengths)]
        return np.concatenate([[_thrusts(system, unknowns)], *_at_both_ends(system, unknowns, states.loads), ties])


@dataclass(frozen=True)
class ThrustParts:
    """The first three add up to the thrust. `rib_shortening` is what that strain changed, already counted in them."""

    loads: float
    temperature: float
    settlement: float
    rib_shortening: float | None


@dataclass(frozen=True, eq=False, kw_only=True)
class ElasticArch(ArchSolution):
    """`causes` holds the system's unknowns due to loads, temperature and settlement, as three columns."""

    system: System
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
        rows = _at_both_ends(self.system, self.causes.sum(axis=1, keepdims=True), self.system.loads)[:, :, 0]
        return reactions_from(rows.tolist(), self.rib.force_scale, self.curve.size)

    @property
    def at_rest(self) -> dict[str, float]:
        return super().at_rest | {"tie_force": self.tie_force or 0.0}

    @cached_property
    def response(self) -> Response:
        return _ArchResponse(self.system)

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

    def _due_to_shortening(self) -> float | None:
        if "rib shortening" not in (self.strains or ()):
            return None
        try:
            rigid = System(self.system.framework, self.system.actions, shortening=False).causes()
        except RigidMisfitError:
            # Without shortening the force would be infinite, so there is no figure to compare.
            return None
        return float(tidy(_thrusts(self.system, self.causes - rigid).sum(), self.rib.force_scale))

    @cached_property
    def thrust_parts(self) -> ThrustParts | None:
        if not self.indeterminacy:
            return None
        parts = _thrusts(self.system, self.causes)
        parts[0] += self.curve.towards_b * self.rib.loads.at_start[0]
        loads, temperature, settlement = (tidy(part, self.rib.force_scale) for part in parts.tolist())
        return ThrustParts(loads, temperature, settlement, self._due_to_shortening())

    @cached_property
    def rib_check(self) -> RibCheck | None:
        section = self.problem.section
        return check_rib(self.readings, section.depth) if section and section.depth else None

    @cached_property
    def deflection(self) -> Deflection:
        system = self.system
        free = system.equilibrium.movements(strains_of(system, self.causes.sum(axis=1, keepdims=True)))
        return Deflection(system, 0, self.rib, row_movements(system, free))

    @cached_property
    def as_structure(self) -> StructureSolution:
        """The same state with its joints and bars, as the board and the sheet need it when the tie is raised."""
        system, bars = self.system, len(self.system.framework.lengths)
        unknowns = self.causes.sum(axis=1, keepdims=True)
        return StructureSolution(
            problem=self.problem,
            combinations={name: each.as_structure for name, each in self.combinations.items()},
            system=system,
            state=Taut(unknowns, np.zeros(bars, bool), np.arange(len(unknowns)), system.equilibrium),
            stations=[self.problem.stations],
            is_elastic=self.has_stiffness,
            has_found_axes=isinstance(self.problem.shape, Funicular),
        )

    @property
    def safety(self) -> "Safety | None":
        return self.as_structure.safety if self.has_stiffness else None

    def own_checks(self) -> tuple[Check, ...]:
        return self.as_structure.own_checks()

    def traffic_checks(self) -> tuple[Check, ...]:
        return self.as_structure.traffic_checks() if self.traffic else ()

    def computed_only(self) -> tuple[str, ...]:
        named = {"the movements": self.has_stiffness, "that no axis is better": self.best_form is not None}
        return tuple(name for name, is_given in named.items() if is_given)

    def later_warnings(self) -> tuple[str, ...]:
        return self.safety.warnings if self.safety else ()

    def traffic_warnings(self) -> tuple[str, ...]:
        said = list(self.as_structure.traffic_warnings()) if self.traffic else []
        tie = self.moving.tie_force if self.problem.tie and self.moving else None
        if tie and tie.min.total < 0 <= (self.tie_force or 0):
            said.append("The moving loads put the tie in compression; a rod or cable would go slack.")
        return tuple(said)

    @cached_property
    def second_order(self) -> "BentArch | None":
        bent = self.safety.second_order if self.safety else None
        if bent is None:
            return None
        kept = {
            key: getattr(self, key) for key in ("supports", "hinges", "structure", "indeterminacy", "system", "causes")
        }
        tie_force = float(bent.forces[0]) if self.problem.tie else None
        problem = replace(self.problem, stability=None, moving=None, combinations=None, expect=None)
        return BentArch(problem=problem, rib=bent.members["arch"].rib, tie_force=tie_force, bent=bent, **kept)

    def movements(self, t: Floats, after: bool | Flags) -> tuple[Floats, Floats, Floats]:
        return self.deflection.movements(t, after)


@dataclass(frozen=True, eq=False, kw_only=True)
class BentArch(ElasticArch):
    """By second-order theory, in which forces do not superpose."""

    bent: StructureSolution

    @property
    def is_second_order(self) -> bool:
        return True

    @property
    def safety(self) -> None:
        return None

    def own_checks(self) -> tuple[Check, ...]:
        """They are those of the whole result."""
        return ()

    @cached_property
    def thrust_parts(self) -> None:
        return None

    @cached_property
    def thrust(self) -> float:
        return float(tidy(self.curve.towards_b * self.rib.state(np.zeros(1)).force[0].real, self.rib.force_scale))

    @cached_property
    def reactions(self) -> Reactions:
        rows = np.zeros((2, 3))
        rows[[support.joint for support in self.system.framework.supports]] = self.bent.reaction_rows
        return reactions_from(rows.tolist(), self.rib.force_scale, self.curve.size)

    @cached_property
    def response(self) -> Response:
        raise InputError("on the deformed shape loads do not superpose, so there are no influence lines", "stability")

    @cached_property
    def deflection(self) -> Deflection:
        deflection = self.bent.members["arch"].deflection
        assert deflection is not None
        return deflection


def _has_stiffness(problem: Arch) -> bool:
    return bool(problem.section and problem.section.E)


def _warnings(problem: Arch, rib: Rib, strain: float, tie_force: float | None) -> tuple[str, ...]:
    section, tie, said = problem.section, problem.tie, []
    if tie_force is not None and tie_force < 0:
        said.append("The tie is in compression; a rod or cable would go slack.")
    if section and section.A and section.I and (rib.size / 4) ** 2 < section.I / section.A:
        said.append(
            "The section's radius of gyration is over a quarter of the arch's size; check the units of I and A."
        )
    if tie and tie.alpha is None and strain:
        said.append("The temperature change acts on the rib only; give the tie an alpha to warm it too.")
    if tie and not tie.EA and section and section.A and section.E:
        said.append("With no EA the tie is taken as rigid, though the rib shortens; give the tie its EA.")
    if tie and not tie.at and not {"roller", "free"} & set(problem.supports):
        said.append(
            "Both supports hold the ends, so the tie takes none of the loads' thrust; make one support a roller."
        )
    if section and section.depth and Readings(rib).extremes.N_max.value > 0:
        said.append("The rib is in tension, in part or wholly; there the thrust line counts as outside it.")
    return (*said, *misplaced_loads(rib.loads.loading))


def _causes(problem: Arch, system: System) -> Floats:
    system.refuse_couples_on_hinges()
    if system.equilibrium.degree and not _has_stiffness(problem):
        if system.is_imposed_on or temperature_change(problem.loads):
            cause = "the forces from temperature or settlement depend on stiffness; give a [section] with E and I"
            raise InputError(cause, "section")
        if problem.tie and problem.tie.EA:
            raise InputError("a stretching tie is weighed against the rib; give a [section] with E and I", "section")
    try:
        return system.causes()
    except RigidMisfitError:
        raise NoSolutionError(
            "temperature or settlement would change the length of a rigid straight member, which takes an "
            "infinite force; give the rib its area A, or the tie its EA",
            "section.A",
        ) from None


def solve_on_axis(problem: Arch, curve: Curve, hinges: Sequence[Place] = ()) -> ElasticArch:
    """Under all the problem's loads together. `hinges` take the place of the problem's own."""
    framework = framework_of(problem, curve, hinges or problem.hinges)
    system = System(framework, actions_of(problem, framework))
    inner, tied = framework.members[0].hinges, bool(problem.tie)
    if system.equilibrium.mechanisms:
        raise why_a_mechanism(problem.supports, len(inner), tied)
    causes = _causes(problem, system)
    unknowns = causes.sum(axis=1, keepdims=True)
    rib = system.rib(0, unknowns)
    tie_force = tidy(unknowns[0, 0], rib.force_scale) if tied else None
    return ElasticArch(
        problem=problem,
        warnings=_warnings(problem, rib, system.actions.member_strains[0], tie_force),
        rib=rib,
        supports=problem.supports,
        hinges=inner,
        structure=name_of(problem.supports, len(inner), tied),
        indeterminacy=system.equilibrium.degree,
        tie_force=tie_force,
        system=system,
        causes=causes,
    )
