"""The results of joints, bars and members, as a user sees them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from numpy.typing import ArrayLike

from funicular.core.geometry.joint_finder import JointFinder
from funicular.core.solution.named import NamedOnDemand, NamedTable
from funicular.kinds.result import plain
from funicular.kinds.shared.result import MemberResult
from funicular.kinds.shared.stability_result import StabilityResult
from funicular.kinds.structure.model import Structure
from funicular.statics.elastic import values

if TYPE_CHECKING:
    from funicular.core.solution.values import Reaction
    from funicular.statics.elastic.members.middle_third import RibCheck
    from funicular.statics.elastic.members.readings import Readings
    from funicular.statics.elastic.solution import MemberSolution, StructureSolution


class JoinedMember(MemberResult):
    """One member of a structure, walking from its first end."""

    def __init__(self, member: MemberSolution, joints: JointFinder) -> None:
        self._member, self._joints = member, joints

    def _plain_place(self, place: Any) -> Any:
        """The name of a joint goes before the "A", "B" and "crown" of an arch."""
        if not isinstance(place, str):
            return place
        chain = self._member.chain
        joint = self._joints.among(place, chain.places, "member", "at")
        if joint is not None:
            return {"s": chain.curve.s_at(chain.places[joint])}
        if place.lower() not in ("a", "b", "crown"):
            self._joints.named(place, "at")
        return place

    @property
    def _readings(self) -> Readings:
        return self._member.readings

    @property
    def length(self) -> float:
        """Of the axis."""
        return self._member.length

    @property
    def rib(self) -> RibCheck | None:
        """Where the thrust line leaves the member, or its middle third, if its section has a depth."""
        return self._member.rib_check

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = plain({key: getattr(self, key) for key in ("length", "stations", "extremes", "rib")})
        return data


class StructureResult(StabilityResult):
    """Forces, reactions and, given stiffnesses, movements of a `Structure`, each by its name, in the problem's units.

    N is positive in tension. Reactions act on the structure: `fx` to the right, `fy` up, `m` counter-clockwise.

    >>> import funicular as fn
    >>> truss = fn.Structure(
    ...     joints={"A": [0, 0], "B": [8, 0], "C": [4, 3]},
    ...     bars=["A-B", "A-C", "B-C"],
    ...     supports={"A": "pin", "B": "roller"},
    ...     loads=[fn.PointLoad(at="C", down=60)],
    ... )
    >>> result = fn.solve(truss)
    >>> result.bars["A-B"].N, result.reactions["A"].fy, result.load_path.total
    (40.0, 30.0, 820.0)
    """

    _keys = ("indeterminacy", "mechanisms", "reactions", "joints", "bars", "members", "load_path")
    _solution: StructureSolution
    _whole: StructureSolution
    problem: Structure

    @property
    def indeterminacy(self) -> int:
        """How many independent self-stresses it has."""
        return self._solution.system.equilibrium.degree

    @property
    def mechanisms(self) -> int:
        """In how many independent ways it can move without strain."""
        return self._solution.system.equilibrium.mechanisms

    @cached_property
    def reactions(self) -> NamedTable[Reaction]:
        """Of each supported joint."""
        return NamedTable(self._solution.reactions, "support")

    @cached_property
    def joints(self) -> Mapping[str, values.JointState]:
        """`x` and `y`, and with stiffnesses the movements `ux` and `uy`."""
        return NamedOnDemand(self._solution.framework.names, self._solution.joint, "joint")

    @cached_property
    def bars(self) -> Mapping[str, values.BarForce]:
        """`N` and `length` of the bars, and then of the cables, which say too whether they are `slack`."""
        return NamedOnDemand(self._solution.framework.bars.names, self._solution.bar, "bar")

    @cached_property
    def members(self) -> Mapping[str, JoinedMember]:
        """Each has `at`, `stations`, `extremes` and `length`, as an arch has."""
        joints = JointFinder(self._solution.framework.names)
        members = {name: JoinedMember(member, joints) for name, member in self._solution.members.items()}
        return NamedTable(members, "member")

    @property
    def load_path(self) -> values.LoadPath:
        """The sums of force times length over the bars: `tension`, `compression` and `total`."""
        return self._solution.load_path

    @property
    def shape(self) -> Structure:
        """The structure itself, with its joints where they were found: to be tried under other loads."""
        shape: Structure = getattr(self._whole, "shape", self.problem)
        return shape

    @cached_property
    def combinations(self) -> Mapping[str, Self]:
        """One whole result for each combination, by its name. All else is for all the loads together, unfactored."""
        kind = self._kind.of_combinations
        results = {name: type(self)(each, kind) for name, each in self._whole.combinations.items()}
        return NamedTable(results, "combination")

    @property
    def envelope(self) -> values.StructureEnvelope | None:
        """The worst of the combinations for each bar and member, with the one that governs."""
        return self._whole.envelope

    @property
    def moving(self) -> values.StructureMoving | None:
        """The worst effects of the problem's moving loads."""
        return self._solution.moving

    def influence(self, x: ArrayLike | None = None) -> values.StructureInfluence:
        """The influence lines for a downward unit load at each x of the chord that `moving` is `on`."""
        return self._solution.influence(x)

    def _entries(self) -> dict[str, Any]:
        return super()._entries() | {
            "combinations": self.combinations or None,
            "envelope": self.envelope,
            "influence": self.influence() if self.problem.moving else None,
            "moving": self.moving,
        }
