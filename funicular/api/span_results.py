"""The results of loose forces, arches and cables, as a user sees them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self, cast, overload

from numpy.typing import ArrayLike

from funicular.api.kind import Kind
from funicular.api.result import Result, plain
from funicular.api.stability_result import StabilityResult
from funicular.errors import InputError
from funicular.geometry.axis import as_shape
from funicular.model.fields import Place, Table
from funicular.model.loads import TemperatureLoad
from funicular.model.problems import Arch, Cable, Forces, Form
from funicular.model.shapes import Bezier, Funicular
from funicular.statics.traffic.influence_table import Influence, influence_lines

if TYPE_CHECKING:
    from funicular.numerics.plane import Floats
    from funicular.statics.arch.arch_solution import ArchSolution
    from funicular.statics.arch.elastic_arch import ElasticArch, ThrustParts
    from funicular.statics.cable.cable_solution import CableSolution, FamilySolution
    from funicular.statics.cable.girder import GirderSolution
    from funicular.statics.cable.rolling_load import RollingEnvelope
    from funicular.statics.masonry.crossing import Crossing
    from funicular.statics.masonry.masonry_arch import MasonryArch, RingLimits
    from funicular.statics.member.middle_third import RibCheck
    from funicular.statics.member.readings import Readings
    from funicular.statics.resultant import ActionLine, ForcesSolution
    from funicular.statics.solution.envelope import Envelope
    from funicular.statics.solution.one_span import SpanSolution
    from funicular.statics.solution.values import (
        BestForm,
        Cut,
        Extremes,
        Reaction,
        Reactions,
        Segments,
        Station,
    )
    from funicular.statics.traffic.moving import MovingEnvelope


class ForcesResult(Result):
    """The resultant of loose `Forces`, in the problem's units.

    >>> import funicular as fn
    >>> result = fn.solve(fn.Forces(loads=[fn.PointLoad(at=[0, 0], down=10), fn.PointLoad(at=[4, 0], down=30)]))
    >>> result.resultant.fy, result.action_line.x
    (-40.0, 3.0)
    """

    _keys = ("resultant", "reduces_to", "action_line")
    _solution: ForcesSolution
    problem: Forces

    @property
    def resultant(self) -> Reaction:
        """`fx` to the right, `fy` up, and `m` counter-clockwise about the origin."""
        return self._solution.resultant

    @property
    def reduces_to(self) -> str:
        """One of "force", "couple" and "equilibrium"."""
        return self._solution.reduces_to

    @property
    def action_line(self) -> ActionLine | None:
        """Where the resultant acts, if it is a force."""
        return self._solution.action_line


class MemberResult:
    """The forces along one member: N is positive in tension, M in sagging, and V = dM/ds."""

    @property
    def _readings(self) -> Readings:
        raise NotImplementedError

    def _plain_place(self, place: Any) -> Any:
        """As a place on an arch."""
        return place

    @overload
    def at(self, place: float | str | Mapping[str, float], side: Literal["before", "after"] = ...) -> Cut[float]: ...  # type: ignore[overload-overlap]
    @overload
    def at(self, place: Sequence[Place] | ArrayLike, side: Literal["before", "after"] = ...) -> Cut[Floats]: ...
    def at(self, place: Any, side: str = "after") -> Cut[Any]:
        """The values at a place or at many; `side` chooses a side of a jump, walking from A."""
        return self._readings.at(place, side, self._plain_place)

    @property
    def stations(self) -> tuple[Station, ...]:
        """The places that the problem asks for, in its order."""
        return self._readings.stations

    @property
    def extremes(self) -> Extremes:
        """The true extremes of M, N and V, with their places."""
        return self._readings.extremes


class SpanResult(Result, MemberResult):
    """The ordinary results are for all the loads together, unfactored; `combinations` has one for each combination."""

    @property
    def _span(self) -> SpanSolution:
        raise NotImplementedError

    @property
    def _readings(self) -> Readings:
        return self._span.readings

    @property
    def thrust(self) -> float:
        """The horizontal force just inside A: positive where an arch pushes, or a cable pulls."""
        return self._span.thrust

    @property
    def reactions(self) -> Reactions:
        """At `A` and `B`, on the structure: `fx` to the right, `fy` up, `m` counter-clockwise."""
        return self._span.reactions

    @cached_property
    def combinations(self) -> Mapping[str, Self]:
        """One whole result for each combination, by its name."""
        return Table({name: type(self)(each, self._kind) for name, each in self._whole.combinations.items()})

    @property
    def envelope(self) -> Envelope | None:
        """The worst of the combinations, with the one that governs."""
        return cast("SpanSolution", self._whole).envelope if self.combinations else None

    @property
    def moving(self) -> MovingEnvelope | None:
        """The worst effects of the problem's moving loads."""
        return self._span.moving if getattr(self.problem, "moving", None) else None

    def influence(self, x: ArrayLike | None = None) -> Influence:
        """The influence lines for a downward unit load at each x; by default at 101 even steps and at every kink."""
        return influence_lines(self._span.response, self._span.travelled, x)

    def _entries(self) -> dict[str, Any]:
        return super()._entries() | {
            "combinations": self.combinations or None,
            "envelope": self.envelope,
            "influence": self.influence() if self._span.superposed else None,
            "moving": self.moving,
        }


class ArchResult(SpanResult, StabilityResult):
    """Reactions, section forces and, given a section, displacements of an `Arch`, in the problem's units.

    N is positive in tension and M in sagging. What does not apply is None.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=[fn.PointLoad(at=5, down=16)])
    >>> result = fn.solve(arch)
    >>> result.thrust, result.reactions.A.fy, result.at(5).M
    (10.0, 12.0, 30.0)
    """

    _keys = (
        *("structure", "indeterminacy", "strains", "reactions", "thrust", "thrust_parts", "tie_force", "length"),
        *("stations", "extremes", "beam_moment", "rib", "masonry", "best_form"),
    )
    _solution: ArchSolution
    problem: Arch

    @property
    def _span(self) -> ArchSolution:
        return self._solution

    @property
    def _elastic(self) -> ElasticArch | None:
        return self._solution  # type: ignore[return-value]

    @property
    def _bent(self) -> ElasticArch | None:
        return self._elastic.second_order if self._elastic else None

    @property
    def structure(self) -> str:
        """What its supports and hinges make it, such as "three-hinged arch"."""
        return self._solution.structure

    @property
    def indeterminacy(self) -> int:
        """How many forces equilibrium leaves open."""
        return self._solution.indeterminacy

    @property
    def tie_force(self) -> float | None:
        """The tension in the tie."""
        return self._solution.tie_force

    @property
    def length(self) -> float:
        """Of the axis."""
        return self._solution.length

    @property
    def beam_moment(self) -> float | None:
        """The greatest |M| in a simply supported beam of the same span under the same vertical loads and couples."""
        return self._solution.beam_moment

    @property
    def shape(self) -> Bezier:
        """The axis as plain geometry, for another `Arch`: of use when it was found, not given."""
        return as_shape(self._solution.curve)

    @property
    def strains(self) -> tuple[str, ...] | None:
        """The strains that were counted, where any matter."""
        return self._elastic.strains if self._elastic else None

    @property
    def thrust_parts(self) -> ThrustParts | None:
        """The thrust by its causes, if the arch is indeterminate."""
        return self._elastic.thrust_parts if self._elastic else None

    @property
    def rib(self) -> RibCheck | None:
        """Where the thrust line leaves the rib, or its middle third, if the section has a depth."""
        return self._elastic.rib_check if self._elastic else None

    @property
    def best_form(self) -> BestForm | None:
        """The eccentricity of a `Best` shape, beside that of its rivals."""
        return self._elastic.best_form if self._elastic else None

    @property
    def masonry(self) -> RingLimits | None:
        """Whether a masonry arch stands, and its limits."""
        return None


class MasonryResult(ArchResult):
    """The ordinary results are those of the line that keeps furthest inside the ring, under all the loads."""

    _solution: MasonryArch

    @property
    def _elastic(self) -> None:
        return None

    @property
    def masonry(self) -> RingLimits:
        """Whether it stands, and its limits."""
        return self._solution.masonry

    @property
    def moving(self) -> Crossing | None:  # type: ignore[override]
        """The collapse factor against the vehicle's position. All other results have the vehicle at its worst place."""
        return self._solution.crossing


class GirderResult(MemberResult):
    """A stiffening girder under its loads, less the uniform `hanger_load` that the cable takes. Its y is 0.

    In a `second_order` result the hangers do not pull uniformly, and `hanger_load` is their mean.
    """

    def __init__(self, girder: GirderSolution) -> None:
        self._girder, self.hanger_load, self.reactions = girder, girder.hanger_load, girder.reactions

    @property
    def _readings(self) -> Readings:
        return self._girder.readings

    def to_dict(self) -> dict[str, Any]:
        return {key: plain(getattr(self, key)) for key in ("hanger_load", "reactions", "stations", "extremes")}


class CableResult(SpanResult):
    """The shape and forces of a `Cable` or a `Form`, in the problem's units. N is positive in tension.

    >>> import funicular as fn
    >>> result = fn.solve(fn.Cable(span=40, sag=4, loads=[fn.DistributedLoad(down=2)]))
    >>> result.thrust, result.at(10).y
    (100.0, -3.0)
    """

    _keys: tuple[str, ...] = (  # type: ignore[misc]
        *("reactions", "thrust", "span", "length", "unstretched_length", "sag", "rise"),
        *("segments", "stations", "extremes", "girder", "strung", "second_order"),
    )
    problem: Cable | Form

    @property
    def _span(self) -> CableSolution:
        return self._solution  # type: ignore[return-value]

    @property
    def family(self) -> tuple[CableResult, ...]:
        """For a list of thrusts, one result each, in place of all else."""
        return ()

    @property
    def span(self) -> float:
        """The horizontal distance between the supports, given or found."""
        return self._span.span.width

    @property
    def strung(self) -> CableResult | None:
        """A whole result for the `strung` case alone, in which the conditions hold."""
        if self.family or not self._span.strung:
            return None
        return CableResult(self._span.strung, self._kind)

    @property
    def moving(self) -> MovingEnvelope | RollingEnvelope | None:  # type: ignore[override]
        """The worst effects of the moving loads; on a bare cable, also the load's `path` and its `lowest` point."""
        if self.problem.moving and self._span.rolled:
            return self._span.rolled.envelope
        return super().moving

    @property
    def length(self) -> float:
        """Of the shape as it hangs or stands."""
        return self._span.length

    @property
    def unstretched_length(self) -> float | None:
        """The length to cut, where EA or temperature makes it differ."""
        return self._span.unstretched_length

    @property
    def sag(self) -> float | None:
        """A cable's greatest vertical distance from its chord."""
        return self._span.depth if isinstance(self.problem, Cable) else None

    @property
    def rise(self) -> float | None:
        """A form's greatest vertical distance from its chord."""
        return self._span.depth if isinstance(self.problem, Form) else None

    def as_arch(self, **keys: Any) -> Arch:
        """An `Arch` on this shape and under these loads. `keys` are its further ones, such as a `section`."""
        problem = self.problem
        given: dict[str, Any] = {key: getattr(problem, key) for key in ("title", "units", "loads", "stations")}
        return Arch(self.shape, **(given | keys))

    @property
    def segments(self) -> Segments:
        """The shape between its load points, as arrays."""
        return self._span.segments

    @property
    def girder(self) -> GirderResult | None:
        """The forces in the stiffening girder."""
        if self.family or not self._span.girder:
            return None
        return GirderResult(self._span.girder)

    @property
    def second_order(self) -> CableResult | None:
        """With `stability`, a whole result by deflection theory. It is drawn on the sheet of this one."""
        if self.family or not self._span.second_order:
            return None
        return CableResult(self._span.second_order, self._kind)

    def _repr_svg_(self) -> str | None:  # type: ignore[override]
        """None has a notebook show the text."""
        if not self.family and self._span.deflected:
            return None
        return super()._repr_svg_()

    @property
    def shape(self) -> Funicular:
        """A found form as the axis of an `Arch`."""
        problem = self.problem
        if not isinstance(problem, Form) or problem.EA:
            raise InputError("only a Form without EA can serve as an arch's axis; solve the loads as one", "shape")
        loads = [load for load in problem.loads if not isinstance(load, TemperatureLoad)]
        span = None if problem.points else self.span
        return Funicular(span=span, points=problem.points, thrust=self._span.found.thrust, loads=loads)


class FamilyResult(CableResult):
    """The shapes for a list of thrusts: see `family`."""

    _solution: FamilySolution

    def __init__(self, solution: FamilySolution, kind: Kind, *, single: Kind) -> None:
        super().__init__(solution, kind)
        self._family = tuple(CableResult(member, single) for member in solution.members)

    @property
    def _span(self) -> CableSolution:
        raise InputError("a list of thrusts gives one result for each; take one from result.family", "thrust")

    @property
    def family(self) -> tuple[CableResult, ...]:
        """One result for each thrust."""
        return self._family

    def _entries(self) -> dict[str, Any]:
        return {"family": self.family}
