"""The results of a cable or a form, as a user sees them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from funicular.core.model.loads import TemperatureLoad
from funicular.core.model.shapes import Funicular
from funicular.errors import InputError
from funicular.kinds.arch.model import Arch
from funicular.kinds.cable.model import Cable, Form
from funicular.kinds.kind import AnyKind
from funicular.kinds.result import plain

if TYPE_CHECKING:
    from funicular.core.solution.values import Segments
    from funicular.kinds.cable.girder import GirderSolution
    from funicular.kinds.cable.solution import CableSolution, FamilySolution, RollingEnvelope
    from funicular.statics.elastic.members.readings import Readings
    from funicular.statics.elastic.traffic.moving import MovingEnvelope
from funicular.kinds.shared.result import MemberResult, SpanResult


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
        return self._span.depth if self.problem.in_tension else None

    @property
    def rise(self) -> float | None:
        """A form's greatest vertical distance from its chord."""
        return None if self.problem.in_tension else self._span.depth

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
        if problem.in_tension or problem.EA:
            raise InputError("only a Form without EA can serve as an arch's axis; solve the loads as one", "shape")
        loads = [load for load in problem.loads if not isinstance(load, TemperatureLoad)]
        span = None if problem.points else self.span
        return Funicular(span=span, points=problem.points, thrust=self._span.found.thrust, loads=loads)


class FamilyResult(CableResult):
    """The shapes for a list of thrusts: see `family`."""

    _solution: FamilySolution

    def __init__(self, solution: FamilySolution, kind: AnyKind, *, single: AnyKind) -> None:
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
