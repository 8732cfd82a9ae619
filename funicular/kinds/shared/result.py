"""The results of loose forces, arches and cables, as a user sees them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self, cast, overload

from numpy.typing import ArrayLike

from funicular.core.model.fields import Place
from funicular.core.model.python_hints import put_hints_in_python
from funicular.core.solution.named import NamedTable
from funicular.errors import InputError
from funicular.kinds.result import Result
from funicular.statics.elastic.traffic.influence_table import Influence, influence_lines

if TYPE_CHECKING:
    from funicular.core.numerics.plane import Floats
    from funicular.core.solution.values import Cut, Extremes, Reactions, Station
    from funicular.kinds.shared.solution import SpanSolution
    from funicular.statics.elastic.envelope import Envelope
    from funicular.statics.elastic.members.readings import Readings
    from funicular.statics.elastic.traffic.moving import MovingEnvelope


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
        try:
            return self._readings.at(place, side, self._plain_place)
        except InputError as error:
            put_hints_in_python(error)
            raise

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
        results = {name: type(self)(each, self._kind) for name, each in self._whole.combinations.items()}
        return NamedTable(results, "combination")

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
