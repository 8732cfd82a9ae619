"""Reading a solved member: values at places, stations and extremes."""

import dataclasses
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, overload

import numpy as np

from funicular.errors import InputError
from funicular.geometry.loading import locate_all
from funicular.model.fields import LENGTH, PLACE, Place, array, is_list, word
from funicular.numerics.peaks import Peak, peaks
from funicular.numerics.plane import Flags, Floats
from funicular.statics.member.state import Member
from funicular.statics.solution.values import Cut, Extreme, Extremes, Position, Side, Station, tidy


def scalars(cut: Cut[Floats]) -> list[Cut[float]]:
    columns = [getattr(cut, field.name) for field in dataclasses.fields(cut)]
    lists = [[None] * len(cut.x) if column is None else column.tolist() for column in columns]
    return [Cut(*row) for row in zip(*lists, strict=True)]


class Readings:
    _places: Sequence[Place] = ()

    @property
    def _member(self) -> Member:
        raise NotImplementedError

    def _movements(self, t: Floats, after: bool | Flags) -> tuple[Floats, ...]:
        return ()

    def _cut(self, t: Floats, after: bool | Flags = True, *, moves: bool = True) -> Cut[Floats]:
        member = self._member
        state = member.state(t, after)
        normal, shear, moment = state.actions
        normal, moment = tidy(normal, member.force_scale), tidy(moment, member.force_scale * member.size)
        point = state.point + member.origin
        x, y, s = (tidy(values, member.size) for values in (point.real, point.imag, state.s))
        eccentricity = tidy(-moment / np.where(normal == 0, np.inf, normal), member.size)
        masked: Any = np.ma.masked_array(eccentricity, normal == 0)
        return Cut(
            x,
            y,
            s,
            normal,
            tidy(shear, member.force_scale),
            moment,
            masked,
            *(self._movements(t, after) if moves else ()),
        )

    def _positions(self, t: Floats) -> list[Position]:
        return [Position(cut.x, cut.y, cut.s) for cut in scalars(self._cut(t, moves=False))]

    @overload
    def at(self, place: float | str | Mapping[str, float], side: Literal["before", "after"] = ...) -> Cut[float]: ...  # type: ignore[overload-overlap]

    @overload
    def at(self, place: Sequence[Place] | Floats, side: Literal["before", "after"] = ...) -> Cut[Floats]: ...

    def at(self, place: Any, side: str = "after") -> Cut[Any]:
        """The values at a place or at many; `side` chooses a side of a jump, walking from A."""
        try:
            after = word("before", "after").check(side, None) == "after"
            if isinstance(place, np.ndarray) and place.ndim:
                return self._cut(self._member.locate_x(array(LENGTH).check(place, None), ""), after)
            places = [PLACE.check(each, None) for each in (place if is_list(place) else [place])]
            cut = self._cut(locate_all(self._member, places, [""] * len(places)), after)
        except InputError as error:
            raise InputError(error.cause, "at") from None
        return cut if is_list(place) else scalars(cut)[0]

    @cached_property
    def _station_t(self) -> Floats:
        if not self._places:
            return np.empty(0)
        return locate_all(self._member, self._places, [f"stations[{index}]" for index in range(len(self._places))])

    @cached_property
    def stations(self) -> tuple[Station, ...]:
        """The places the problem asks for, in its order."""

        def side(cut: Cut[float]) -> Side:
            return Side(cut.N, cut.V, cut.M, cut.e, cut.rotation)

        sides = zip(*(scalars(self._cut(self._station_t, after)) for after in (False, True)), strict=True)
        return tuple(
            Station(place if isinstance(place, float) else one.x, one.y, one.s, side(one), side(two), one.ux, one.uy)
            for place, (one, two) in zip(self._places, sides, strict=True)
        )

    @cached_property
    def _peak_places(self) -> dict[str, tuple[float, float]]:
        """Value and t of each extreme."""
        member = self._member
        scales = np.array([1, 1, member.size]) * member.force_scale
        found = {}
        pairs = peaks(lambda t, after: member.state(t, after).actions, member.edges)
        for name, pair, scale in zip("NVM", pairs, scales, strict=True):
            values = [tidy(peak.value, scale) for peak in pair]
            for end, value, peak in zip(("max", "min"), values, pair, strict=True):
                # A quantity that is zero throughout has no place of its own.
                found[f"{name}_{end}"] = value, peak.t if any(values) else 0.0
        return found

    @cached_property
    def extremes(self) -> Extremes:
        """The true extremes of M, N and V, with their places."""
        found = self._peak_places
        places = self._positions(np.array([t for _, t in found.values()]))
        return Extremes(
            **{name: Extreme(found[name][0], at.x, at.y, at.s) for name, at in zip(found, places, strict=True)}
        )

    @cached_property
    def _eccentric_peaks(self) -> tuple[Peak, Peak]:
        """The greatest and least e. They mean something only if N keeps its sign."""
        member = self._member

        def eccentricity(t: Floats, after: Flags) -> Floats:
            normal, _, moment = member.state(t, after).actions
            return np.array([-moment / np.where(np.abs(normal) > 1e-9 * member.force_scale, normal, np.inf)])

        greatest, least = (Peak(tidy(value, member.size), t) for value, t in peaks(eccentricity, member.edges)[0])
        return greatest, least

    @cached_property
    def _eccentric_extremes(self) -> list[Extreme | None]:
        if self.extremes.N_max.value * self.extremes.N_min.value <= 0:
            return [None]
        places = self._positions(np.array([peak.t for peak in self._eccentric_peaks]))
        return [Extreme(peak.value, at.x, at.y, at.s) for peak, at in zip(self._eccentric_peaks, places, strict=True)]
