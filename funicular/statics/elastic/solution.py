"""A structure in equilibrium."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from funicular.core.geometry.framework import FrameMember, Framework
from funicular.core.geometry.targets import Targets
from funicular.core.model import limits
from funicular.core.model.fields import Place
from funicular.core.model.parts import Moving
from funicular.core.model.problem import Supported
from funicular.core.numerics.plane import Flags, Floats, Vectors
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.checks import Check, Outcome, Subject
from funicular.core.solution.named import NamedDict
from funicular.core.solution.solution import Solution
from funicular.core.solution.values import Reaction
from funicular.core.tolerances import SAME_PLACE
from funicular.errors import InputError
from funicular.statics.elastic import values
from funicular.statics.elastic.envelope import EQUALLY_BAD, envelope_of
from funicular.statics.elastic.framework.displacements import Deflection, row_movements, strains_of
from funicular.statics.elastic.framework.least_work import loose_rows
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.framework.taut import Taut
from funicular.statics.elastic.members.middle_third import RibCheck, check_rib
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.traffic.influence_table import ReactionLines, ordinates
from funicular.statics.elastic.traffic.moving import Traffic, reaction_ranges, whole_ranges
from funicular.statics.elastic.traffic.unit_loads import StructureResponse

if TYPE_CHECKING:
    from funicular.statics.elastic.stability.safety import Safety
    from funicular.statics.elastic.stability.under_traffic import TrafficFindings

# In a large structure the greatest force may dwarf the loads, while rounding stays below this share of it.
_LARGE = 1e-2


def _no_stiffness(*, members: bool, bars: bool) -> tuple[Check, ...]:
    """Where members or bars are in compression, and nothing says how stiff they are."""
    if not (members or bars):
        return ()
    wanted = "a [section] with E and I" if members else "the bars their EA and EI"
    return (Check(Subject.BUCKLING, Outcome.NOT_MADE, f"Buckling is not checked: give {wanted}."),)


@dataclass(frozen=True, eq=False)
class MemberSolution:
    chain: FrameMember
    rib: Rib
    readings: Readings
    deflection: Deflection | None

    @property
    def length(self) -> float:
        return float(tidy(self.chain.curve.length, self.chain.curve.size))

    @cached_property
    def rib_check(self) -> RibCheck | None:
        section = self.chain.section
        return check_rib(self.readings, section.depth) if section and section.depth else None


@dataclass(frozen=True, eq=False, kw_only=True)
class StructureSolution(Solution):
    """`stations` has those of each member, as places of an arch. `is_elastic` says that every stiffness is known.

    `stations_key` is where the stations stand in the problem, for messages; {} is for the member's number.
    """

    problem: Supported
    system: System
    state: Taut
    stations: Sequence[Sequence[Place]]
    is_elastic: bool
    has_found_axes: bool = False
    stations_key: str = "members[{}].stations"

    @property
    def framework(self) -> Framework:
        return self.system.framework

    @property
    def safety(self) -> "Safety | None":
        """Against buckling, if a bending stiffness is known or the true load path is asked for."""
        return self._safety

    @cached_property
    def _safety(self) -> "Safety | None":
        framework = self.framework
        bends = (self.is_elastic and framework.members) or not np.isnan(framework.bars.EI).all()
        if not (bends or getattr(self.problem, "stability", None)):
            return None
        from funicular.statics.elastic.stability.safety import Safety

        return Safety(self)

    @property
    def second_order(self) -> "StructureSolution | None":
        """On the deformed shape, if that was asked for and the stable path reaches the loads."""
        return self.safety.second_order if self.safety else None

    def own_checks(self) -> tuple[Check, ...]:
        if self.safety:
            return self.safety.checks
        if self.is_second_order:
            return ()
        missing = _no_stiffness(
            members=any(member.readings.extremes.N_min.value < 0 for member in self.members.values()),
            bars=bool((self.forces < 0).any()),
        )
        if not (missing and self.is_elastic):
            return missing
        from funicular.statics.elastic.stability.stability_checks import of_truss_without_ei

        return *missing, *of_truss_without_ei(self)

    @property
    def _moving_loads(self) -> Moving | None:
        """None if the problem names only a chord, for its influence lines."""
        moving = self.problem.moving
        return moving if moving and (moving.axles or moving.lane) else None

    @cached_property
    def _under_traffic(self) -> "TrafficFindings | None":
        """None if no load moves, or if no stiffness is known."""
        moving = self._moving_loads
        if moving is None or not (self.safety or self.is_elastic):
            return None
        from funicular.statics.elastic.stability.under_traffic import stability_under_traffic

        return stability_under_traffic(self, moving)

    def traffic_checks(self) -> tuple[Check, ...]:
        found = self._under_traffic.checks if self._under_traffic else ()
        if self.safety or self.moving is None:
            return found
        missing = _no_stiffness(
            members=any(member.extremes.N_min.total < 0 for member in self.moving.members.values()),
            bars=any(bar.N_min.total < 0 for bar in self.moving.bars.values()),
        )
        return *found, *missing

    def traffic_warnings(self) -> tuple[str, ...]:
        return self._under_traffic.warnings if self._under_traffic else ()

    def computed_only(self) -> tuple[str, ...]:
        return ("the movements",) if self.is_elastic else ()

    def later_warnings(self) -> tuple[str, ...]:
        return self.safety.warnings if self.safety else ()

    @cached_property
    def is_beam(self) -> bool:
        """Whether it is straight members, end to end on one level, and nothing else."""
        framework = self.framework
        if framework.bars.names or not all(member.curve.is_straight for member in framework.members):
            return False
        covered = sum(member.curve.length for member in framework.members)
        mismatch = float(np.ptp(framework.points.imag)) + abs(covered - float(np.ptp(framework.points.real)))
        return mismatch <= SAME_PLACE * framework.size

    @cached_property
    def force_scale(self) -> float:
        """The size of the forces at work, against which rounding is judged."""
        system, greatest = self.system, float(np.abs(self.state.unknowns).max())
        scale = max(system.gross, greatest if system.rows.is_dense else _LARGE * greatest)
        if system.is_imposed_on and system.equilibrium.degree and system.energy.largest:
            # A misfit that the structure takes up freely leaves the rounding of the force that would have resisted it.
            scale = max(scale, float(np.abs(system.misfits).max()) / system.energy.largest**2)
        return scale

    @cached_property
    def forces(self) -> Floats:
        """In the bars, and then the cables."""
        forces: Floats = tidy(self.state.unknowns[: len(self.framework.lengths), 0], self.force_scale)
        return forces

    @cached_property
    def reaction_rows(self) -> Floats:
        """fx, fy and m of each support."""
        return self.system.rows.reactions(self.state.unknowns, self.system.loads)[:, :, 0]

    @cached_property
    def reactions(self) -> dict[str, Reaction]:
        framework, scales = self.framework, (self.force_scale, self.force_scale, self.force_scale * self.framework.size)
        pairs = zip(framework.supports, self.reaction_rows.tolist(), strict=True)
        return {framework.names[support.joint]: Reaction(*map(tidy, row, scales)) for support, row in pairs}

    @cached_property
    def _moved(self) -> Floats:
        state = self.state
        return row_movements(
            self.system, state.equilibrium.movements(strains_of(self.system, state.unknowns)[state.columns])
        )

    @cached_property
    def _loose(self) -> Flags:
        """The rows whose movement a mechanism leaves open."""
        rows = self.system.rows
        loose = np.zeros(rows.count, bool)
        loose[rows.free] = loose_rows(self.state.equilibrium, len(rows.free))
        return loose

    @cached_property
    def shifts(self) -> Vectors | None:
        """Of each joint. A part is NaN where a mechanism leaves it open."""
        if not self.is_elastic:
            return None
        rows = self.system.rows
        shifts, scale = rows.vectors(self._moved), float(np.abs(self._moved).max())
        for member in self.members.values():
            scale = max(scale, member.deflection.scale if member.deflection else 0)
        loose, parts = rows.vectors(self._loose.astype(float)), np.empty(len(shifts), complex)
        parts.real = np.where(loose.real, np.nan, tidy(shifts.real, scale))
        parts.imag = np.where(loose.imag, np.nan, tidy(shifts.imag, scale))
        return parts

    @cached_property
    def ribs(self) -> Sequence[Rib]:
        """The forces along each member, which cost less than its movements."""
        return self._straight_ribs()

    def _straight_ribs(self) -> list[Rib]:
        """By first-order theory."""
        numbers = range(len(self.framework.members))
        return [self.system.rib(number, self.state.unknowns, self.force_scale) for number in numbers]

    def _member(self, number: int) -> MemberSolution:
        system, chain = self.system, self.framework.members[number]
        rib, deflection = self.ribs[number], None
        own_rows = [
            *(2 * joint + axis for joint in chain.joints for axis in (0, 1)),
            *system.rows.members[number].turns.flat,
        ]
        if self.is_elastic and not self._loose[own_rows].any():
            deflection = Deflection(system, number, rib, self._moved)
        movements = deflection.movements if deflection else None
        readings = Readings(rib, self.stations[number], movements, self.stations_key.format(number))
        return MemberSolution(chain, rib, readings, deflection)

    @cached_property
    def members(self) -> dict[str, MemberSolution]:
        return {chain.name: self._member(number) for number, chain in enumerate(self.framework.members)}

    def joint(self, joint: int) -> values.JointState:
        point, size = self.framework.origin + self.framework.points[joint], self.framework.size
        x, y = tidy(point.real, size), tidy(point.imag, size)
        if self.shifts is None:
            return values.JointState(x, y)
        ux, uy = (
            None if np.isnan(part) else float(part) for part in (self.shifts[joint].real, self.shifts[joint].imag)
        )
        return values.JointState(x, y, ux, uy)

    @cached_property
    def lengths(self) -> Floats:
        return np.asarray(tidy(self.framework.lengths, float(self.framework.lengths.min(initial=self.framework.size))))

    def bar(self, bar: int) -> values.BarForce:
        slack = bool(self.state.slack[bar]) if bar >= self.framework.first_cable else None
        rigidity, length = float(self.framework.bars.EI[bar]), float(self.lengths[bar])
        euler_load = None if np.isnan(rigidity) else np.pi**2 * rigidity / length**2
        return values.BarForce(float(self.forces[bar]), length, slack, euler_load)

    @cached_property
    def load_path(self) -> values.LoadPath:
        products = self.forces * self.framework.lengths
        tension, compression = float(products[products > 0].sum()), abs(float(products[products < 0].sum()))
        total = tension + compression
        return values.LoadPath(*(tidy(each, total) for each in (tension, compression, total)))

    @cached_property
    def envelope(self) -> values.StructureEnvelope | None:
        return envelope_over(self.combinations) if self.combinations else None

    @cached_property
    def response(self) -> StructureResponse:
        moving, framework = self.problem.moving, self.framework
        if moving and moving.on:
            targets = Targets(framework).named(moving.on, "moving.on")
            bars = [bar for bar, _ in targets if bar is not None]
            members = [member for _, member in targets if member is not None]
        elif len(framework.members) == 1:
            bars, members = [], [0]
        else:
            raise InputError('name the chord that the load travels on, as in on = ["A-L1", "L1-B"]', "moving.on")
        if self.state.slack.any():
            cause = "cables are slack, so loads do not superpose and there are no influence lines; make them bars"
            raise InputError(cause, "moving")
        response = StructureResponse(self.system, bars, members)
        ordinates_in_all = len(response.names) * len(response.edges)
        limits.at_most(ordinates_in_all, limits.INFLUENCE, "ordinates, bars times joints of the chord,", "moving")
        return response

    def _by_support(self, rows: Sequence[values.Entry]) -> dict[str, Sequence[values.Entry]]:
        return {name: rows[3 * number : 3 * number + 3] for number, name in enumerate(self.reactions)}

    def influence(self, x: ArrayLike | None = None) -> values.StructureInfluence:
        readings = {number: member.readings for number, member in enumerate(self.members.values())}
        places, whole, stations = ordinates(self.response, readings, x, steps=100 if self.members else 1)
        reactions = {name: ReactionLines(*lines) for name, lines in self._by_support(whole).items()}
        bars = dict(zip(self.framework.bars.names, map(values.BarLine, whole[3 * len(reactions) :]), strict=True))
        members = {name: values.MemberLines(stations.get(number, ())) for number, name in enumerate(self.members)}
        return values.StructureInfluence(
            places, NamedDict(reactions, "support"), NamedDict(bars, "bar"), NamedDict(members, "member")
        )

    @cached_property
    def traffic(self) -> Mapping[str, Traffic]:
        """On each member; on none if no load moves."""
        moving = self._moving_loads
        if moving is None:
            return {}
        numbered = enumerate(self.members.items())
        return {name: Traffic(moving, self.response, member.readings, number) for number, (name, member) in numbered}

    @cached_property
    def moving(self) -> values.StructureMoving | None:
        moving = self._moving_loads
        if moving is None:
            return None
        at_rest = [
            *(part for reaction in self.reactions.values() for part in vars(reaction).values()),
            *self.forces.tolist(),
        ]
        ranges = whole_ranges(moving, self.response, at_rest)
        reactions = reaction_ranges(self._by_support(ranges))
        of_bars = zip(self.framework.bars.names, ranges[3 * len(reactions) :], strict=True)
        members = {name: values.MemberMoving(each.at_stations, each.anywhere) for name, each in self.traffic.items()}
        bars = {name: values.BarBounds(each.max, each.min) for name, each in of_bars}
        return values.StructureMoving(reactions, NamedDict(bars, "bar"), NamedDict(members, "member"))


def envelope_over(states: Mapping[str, StructureSolution]) -> values.StructureEnvelope:
    """The worst for each bar and member of one structure, from its state under each combination."""
    first = next(iter(states.values()))
    names, forces = list(states), np.array([each.forces for each in states.values()])
    equal = EQUALLY_BAD * np.abs(forces).max(axis=0)
    greatest, least = ((signed >= signed.max(axis=0) - equal).argmax(axis=0) for signed in (forces, -forces))
    bars = {
        name: values.BarBounds(
            *(values.Governed(float(forces[row, bar]), names[row]) for row in (greatest[bar], least[bar]))
        )
        for bar, name in enumerate(first.framework.bars.names)
    }
    members = {
        member: envelope_of({name: each.members[member].readings for name, each in states.items()})
        for member in first.members
    }
    return values.StructureEnvelope(NamedDict(bars, "bar"), NamedDict(members, "member"))
