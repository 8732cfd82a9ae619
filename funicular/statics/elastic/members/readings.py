"""Reading a solved member: values at places, stations and extremes."""

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from funicular.core.geometry.loading import locate_all
from funicular.core.model.array_likes import as_list
from funicular.core.model.fields import LENGTH, PLACE, Place, array, word
from funicular.core.numerics.peaks import Peak, peaks
from funicular.core.numerics.plane import Flags, Floats
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.values import Cut, Extreme, Extremes, Position, Side, Station
from funicular.core.tolerances import NO_FORCE
from funicular.errors import InputError
from funicular.statics.elastic.members.state import SolvedMember

# From places and their sides: ux, uy and the rotation.
Movements: TypeAlias = Callable[[Floats, bool | Flags], tuple[Floats, Floats, Floats]]


def scalars(cut: Cut[Floats]) -> list[Cut[float]]:
    columns = [getattr(cut, field.name) for field in dataclasses.fields(cut)]
    lists = [[None] * len(cut.x) if column is None else column.tolist() for column in columns]
    return [Cut(*row) for row in zip(*lists, strict=True)]


@dataclass(frozen=True, eq=False)
class Readings:
    """`places` are the stations that were asked for. `movements` is None where no stiffness is known."""

    member: SolvedMember
    places: Sequence[Place] = ()
    movements: Movements | None = None
    # Where the stations stand in the problem, for messages.
    key: str = "stations"

    def cut(self, t: Floats, after: bool | Flags = True, *, moves: bool = True) -> Cut[Floats]:
        member = self.member
        state = member.state(t, after)
        normal, shear, moment = state.actions
        normal, shear = tidy(normal, member.force_scale), tidy(shear, member.force_scale)
        moment = tidy(moment, member.force_scale * member.size)
        point = state.point + member.origin
        x, y, s = (tidy(values, member.size) for values in (point.real, point.imag, state.s))
        eccentricity = tidy(-moment / np.where(normal == 0, np.inf, normal), member.size)
        masked: Any = np.ma.masked_array(eccentricity, normal == 0)
        if moves and self.movements:
            return Cut(x, y, s, normal, shear, moment, masked, *self.movements(t, after))
        return Cut(x, y, s, normal, shear, moment, masked)

    def positions(self, t: Floats) -> list[Position]:
        return [Position(cut.x, cut.y, cut.s) for cut in scalars(self.cut(t, moves=False))]

    def at(self, place: Any, side: str = "after", plain: Callable[[Any], Any] = lambda place: place) -> Cut[Any]:
        """At a place as a user gives it, or at many. `plain` turns the name of a joint into a place on the member."""
        try:
            after = word("before", "after").check(side, None) == "after"
            listed = as_list(place)
            if listed is None:
                return scalars(self.cut(locate_all(self.member, [PLACE.check(plain(place), None)], [""]), after))[0]
            if isinstance(listed, np.ndarray) and listed.dtype.kind in "fiu":
                return self.cut(self.member.locate_x(array(LENGTH).check(listed, None), ""), after)
            places = [PLACE.check(plain(each), None) for each in listed]
            return self.cut(locate_all(self.member, places, [""] * len(places)), after)
        except InputError as error:
            raise InputError(error.cause, "at") from None

    @cached_property
    def station_t(self) -> Floats:
        if not self.places:
            return np.empty(0)
        return locate_all(self.member, self.places, [f"{self.key}[{index}]" for index in range(len(self.places))])

    @cached_property
    def stations(self) -> tuple[Station, ...]:
        def side(cut: Cut[float]) -> Side:
            return Side(cut.N, cut.V, cut.M, cut.e, cut.rotation)

        sides = zip(*(scalars(self.cut(self.station_t, after)) for after in (False, True)), strict=True)
        return tuple(
            Station(place if isinstance(place, float) else one.x, one.y, one.s, side(one), side(two), one.ux, one.uy)
            for place, (one, two) in zip(self.places, sides, strict=True)
        )

    @cached_property
    def peak_places(self) -> dict[str, Peak]:
        """Value and t of each extreme."""
        member = self.member
        scales = np.array([1, 1, member.size]) * member.force_scale
        found = {}
        pairs = peaks(lambda t, after: member.state(t, after).actions, member.edges)
        for name, pair, scale in zip("NVM", pairs, scales, strict=True):
            values = [tidy(peak.value, scale) for peak in pair]
            for end, value, peak in zip(("max", "min"), values, pair, strict=True):
                # A quantity that is zero throughout has no place of its own.
                found[f"{name}_{end}"] = Peak(value, peak.t if any(values) else 0.0)
        return found

    def _placed(self, found: Sequence[Peak]) -> list[Extreme]:
        places = self.positions(np.array([peak.t for peak in found]))
        return [Extreme(peak.value, at.x, at.y, at.s) for peak, at in zip(found, places, strict=True)]

    @cached_property
    def extremes(self) -> Extremes:
        return Extremes(**dict(zip(self.peak_places, self._placed(list(self.peak_places.values())), strict=True)))

    @cached_property
    def eccentric_peaks(self) -> tuple[Peak, Peak]:
        """The greatest and least e. They mean something only if N keeps its sign."""
        member = self.member

        def eccentricity(t: Floats, after: Flags) -> Floats:
            normal, _, moment = member.state(t, after).actions
            return np.array([-moment / np.where(np.abs(normal) > NO_FORCE * member.force_scale, normal, np.inf)])

        greatest, least = (Peak(tidy(value, member.size), t) for value, t in peaks(eccentricity, member.edges)[0])
        return greatest, least

    @cached_property
    def eccentric_extremes(self) -> list[Extreme]:
        """Empty where N vanishes or changes sign."""
        if self.extremes.N_max.value * self.extremes.N_min.value <= 0:
            return []
        return self._placed(self.eccentric_peaks)
