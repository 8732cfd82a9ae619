"""An elastic arch: a structure of one member, with results in the words of an arch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.model.fields import Place
from funicular.core.model.loads import temperature_change
from funicular.core.model.shapes import Funicular
from funicular.core.numerics.plane import Flags, Floats
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.cautions import misplaced_loads
from funicular.core.solution.checks import Check
from funicular.core.solution.values import BestForm, Reaction, Reactions
from funicular.errors import InputError, NoSolutionError
from funicular.kinds.arch.model import Arch
from funicular.kinds.arch.one_member import actions_of, framework_of, name_of, why_a_mechanism
from funicular.kinds.arch.solution import ArchSolution
from funicular.statics.elastic.framework.critical_form import nearly_critical_arch
from funicular.statics.elastic.framework.displacements import Deflection
from funicular.statics.elastic.framework.least_work import RigidMisfitError
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.framework.taut import all_taut
from funicular.statics.elastic.members.middle_third import RibCheck
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.solution import MemberSolution, StructureSolution
from funicular.statics.elastic.traffic.influence import Response
from funicular.statics.elastic.traffic.moving import Traffic
from funicular.statics.elastic.traffic.unit_loads import StructureResponse, UnitLoadStates

if TYPE_CHECKING:
    from funicular.statics.elastic.stability.safety import Safety


# The reaction at a free end.
_NO_REACTION = Reaction(0.0, 0.0, 0.0)


def _thrusts(system: System, unknowns: Floats) -> Floats:
    """The horizontal force that A and the tie put on the rib, for each column of unknowns."""
    return np.asarray(system.framework.members[0].curve.towards_b * unknowns[len(system.framework.lengths)])


class _ArchResponse(StructureResponse):
    """The structure's lines under the names of an arch: with the thrust, and with zeros for a free end."""

    def __init__(self, system: System) -> None:
        super().__init__(system, [], [0])
        self.names = ["thrust", *(f"{end}.{key}" for end in "AB" for key in ("fx", "fy", "m"))]
        if len(system.framework.lengths):
            self.names.append("tie_force")
        self.units = np.array([system.framework.size if name.endswith(".m") else 1 for name in self.names])

    def whole_of(self, states: UnitLoadStates) -> Floats:
        system, unknowns = self._system, states.unknowns
        reactions = np.zeros((2, 3, unknowns.shape[1]))
        held = [support.joint for support in system.framework.supports]
        reactions[held] = system.rows.reactions(unknowns, states.loads)
        ties = unknowns[: len(system.framework.lengths)]
        return np.concatenate([[_thrusts(system, unknowns)], *reactions, ties])


@dataclass(frozen=True)
class ThrustParts:
    """The first three add up to the thrust. `rib_shortening` is what that strain changed, already counted in them."""

    loads: float
    temperature: float
    settlement: float
    rib_shortening: float | None


@dataclass(frozen=True, eq=False, kw_only=True)
class ElasticArch(ArchSolution):
    """A view of `as_structure`, which has the arch as its one member and the tie as its one bar."""

    as_structure: StructureSolution
    best_form: BestForm | None = None

    @classmethod
    def of(cls, problem: Arch, state: StructureSolution) -> Self:
        [member], is_tied = state.framework.members, bool(problem.tie)
        return cls(
            problem=problem,
            as_structure=state,
            rib=state.ribs[0],
            supports=problem.supports,
            hinges=member.hinges,
            structure=name_of(problem.supports, len(member.hinges), is_tied),
            indeterminacy=state.system.equilibrium.degree,
            tie_force=float(state.forces[0]) if is_tied else None,
        )

    @property
    def system(self) -> System:
        return self.as_structure.system

    @property
    def has_stiffness(self) -> bool:
        return self.as_structure.is_elastic

    @property
    def _member(self) -> MemberSolution:
        return self.as_structure.members["arch"]

    @cached_property
    def readings(self) -> Readings:
        return self._member.readings

    @property
    def rib_check(self) -> RibCheck | None:
        return self._member.rib_check

    @property
    def deflection(self) -> Deflection:
        """Only where it `has_stiffness`."""
        assert self._member.deflection is not None
        return self._member.deflection

    def movements(self, t: Floats, after: bool | Flags) -> tuple[Floats, Floats, Floats]:
        return self.deflection.movements(t, after)

    @cached_property
    def reactions(self) -> Reactions:
        return Reactions(*(self.as_structure.reactions.get(end, _NO_REACTION) for end in "AB"))

    @cached_property
    def traffic(self) -> Traffic | None:
        return self.as_structure.traffic.get("arch")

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
        return float(
            tidy(
                _thrusts(self.system, self.as_structure.state.unknowns - rigid.sum(axis=1, keepdims=True)).sum(),
                self.rib.force_scale,
            )
        )

    @cached_property
    def thrust_parts(self) -> ThrustParts | None:
        if not self.indeterminacy:
            return None
        parts = _thrusts(self.system, self.system.causes())
        parts[0] += self.curve.towards_b * self.rib.loads.at_start[0]
        loads, temperature, settlement = (tidy(part, self.rib.force_scale) for part in parts.tolist())
        return ThrustParts(loads, temperature, settlement, self._due_to_shortening())

    @property
    def safety(self) -> "Safety | None":
        return self.as_structure.safety

    def own_checks(self) -> tuple[Check, ...]:
        return self.as_structure.own_checks()

    def traffic_checks(self) -> tuple[Check, ...]:
        return self.as_structure.traffic_checks()

    def computed_only(self) -> tuple[str, ...]:
        searched = ("that no axis is better",) if self.best_form else ()
        return *self.as_structure.computed_only(), *searched

    def later_warnings(self) -> tuple[str, ...]:
        return self.as_structure.later_warnings()

    def form_warnings(self) -> tuple[str, ...]:
        return tuple(nearly_critical_arch(self.system))

    def traffic_warnings(self) -> tuple[str, ...]:
        said = list(self.as_structure.traffic_warnings())
        tie = self.moving.tie_force if self.problem.tie and self.moving else None
        if tie and tie.min.total < 0 <= (self.tie_force or 0):
            said.append("The moving loads put the tie in compression; a rod or cable would go slack.")
        return tuple(said)

    @cached_property
    def second_order(self) -> "BentArch | None":
        bent = self.as_structure.second_order
        if bent is None:
            return None
        return BentArch.of(replace(self.problem, stability=None, moving=None, combinations=None, expect=None), bent)


@dataclass(frozen=True, eq=False, kw_only=True)
class BentArch(ElasticArch):
    """By second-order theory, in which forces do not superpose."""

    @property
    def is_second_order(self) -> bool:
        return True

    @cached_property
    def thrust_parts(self) -> None:
        return None

    @cached_property
    def thrust(self) -> float:
        return float(tidy(self.curve.towards_b * self.rib.state(np.zeros(1)).force[0].real, self.rib.force_scale))

    @cached_property
    def response(self) -> Response:
        """The deformed structure refuses it."""
        return self.as_structure.response


def _warnings(arch: ElasticArch) -> tuple[str, ...]:
    problem, rib = arch.problem, arch.rib
    section, tie, said = problem.section, problem.tie, []
    if arch.tie_force is not None and arch.tie_force < 0:
        said.append("The tie is in compression; a rod or cable would go slack.")
    if section and section.A and section.I and (rib.size / 4) ** 2 < section.I / section.A:
        said.append(
            "The section's radius of gyration is over a quarter of the arch's size; check the units of I and A."
        )
    if tie and tie.alpha is None and arch.system.actions.member_strains[0]:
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


def _unknowns(problem: Arch, system: System, *, is_elastic: bool) -> Floats:
    system.refuse_couples_on_hinges()
    if system.equilibrium.degree and not is_elastic:
        if system.is_imposed_on or temperature_change(problem.loads):
            cause = "the forces from temperature or settlement depend on stiffness; give a [section] with E and I"
            raise InputError(cause, "section")
        if problem.tie and problem.tie.EA:
            raise InputError("a stretching tie is weighed against the rib; give a [section] with E and I", "section")
    try:
        return np.asarray(system.causes().sum(axis=1, keepdims=True))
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
    if system.equilibrium.mechanisms:
        raise why_a_mechanism(problem.supports, len(framework.members[0].hinges), bool(problem.tie))
    is_elastic = bool(problem.section and problem.section.E)
    state = StructureSolution(
        problem=problem,
        system=system,
        state=all_taut(system, _unknowns(problem, system, is_elastic=is_elastic)),
        stations=[problem.stations],
        stations_key="stations",
        is_elastic=is_elastic,
        has_found_axes=isinstance(problem.shape, Funicular),
    )
    arch = ElasticArch.of(problem, state)
    return replace(arch, warnings=_warnings(arch))
