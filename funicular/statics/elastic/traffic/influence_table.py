"""Influence lines as a user gets them: one ordinate for each place of the load."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from funicular.core.geometry.curve import off_span
from funicular.core.model.fields import LENGTH, array
from funicular.core.numerics.plane import Floats, distinct
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.named import AtBothEnds
from funicular.errors import InputError
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.traffic.deck import Roadway
from funicular.statics.elastic.traffic.influence import Response

# Places closer than this share of the size are one place.
_SAME_PLACE = 1e-11


@dataclass(frozen=True, eq=False)
class ReactionLines:
    fx: Floats
    fy: Floats
    m: Floats


@dataclass(frozen=True, eq=False)
class SupportLines(AtBothEnds[ReactionLines]):
    A: ReactionLines
    B: ReactionLines

    # Like every record of arrays, and unlike other mappings, it equals only itself.
    __eq__ = object.__eq__
    __hash__ = object.__hash__


@dataclass(frozen=True, eq=False)
class SectionLines:
    N: Floats
    V: Floats
    M: Floats


@dataclass(frozen=True, eq=False)
class Influence:
    """One ordinate for each `x` of the load. Where x repeats, the load stands just left and just right of a station."""

    x: Floats
    thrust: Floats | None
    reactions: SupportLines
    stations: tuple[SectionLines, ...]
    tie_force: Floats | None = None
    hanger_load: Floats | None = None


def _usual_places(deck: Roadway, kinks: Floats, splits: Floats, tolerance: float, steps: int) -> tuple[Floats, Floats]:
    """Even steps, every kink, and each station twice; and a nudge for each to the side that it means."""
    even = np.linspace(deck.left, deck.right, steps + 1)
    places = np.sort(np.append(distinct(np.concatenate([even, kinks, splits]), tolerance), splits))
    first_of_two = np.append(np.diff(places) <= tolerance, False)
    return places, np.where(first_of_two, -2 * tolerance, 2 * tolerance)


def _given_places(x: ArrayLike, deck: Roadway, origin: float, tolerance: float) -> tuple[Floats, Floats]:
    try:
        places = np.atleast_1d(array(LENGTH).check(x, None)) - origin
    except InputError as error:
        raise InputError(error.cause, "x") from None
    off = (places < deck.left - tolerance) | (places > deck.right + tolerance)
    if off.any():
        raise off_span(places[off][0] + origin, deck.left + origin, deck.right + origin, "x")
    return places, np.full(len(places), -2 * tolerance)


def ordinates(
    response: Response, members: Mapping[int, Readings], x: ArrayLike | None, steps: int = 100
) -> tuple[Floats, list[Floats], dict[int, tuple[SectionLines, ...]]]:
    """The places, the whole lines there, and the lines of the stations of some members, by their numbers."""
    deck, origin, width = response.deck, response.origin, response.deck.right - response.deck.left
    sections = {
        number: response.sections(each.station_t, True, number) for number, each in members.items() if each.places
    }
    if x is None:
        splits = np.unique(np.concatenate([np.empty(0), *(lines.split for lines in sections.values())]))
        splits = splits[(splits >= deck.left) & (splits <= deck.right)]
        places, nudge = _usual_places(deck, response.kinks, splits, _SAME_PLACE * width, steps)
    else:
        places, nudge = _given_places(x, deck, origin, _SAME_PLACE * width)
    whole, bases = response.both(np.clip(places, deck.left, deck.right), list(sections))
    stations = {
        number: tuple(
            SectionLines(*map(tidy, station, (1, 1, members[number].member.size)))
            for station in lines(basis, places, nudge)
        )
        for (number, lines), basis in zip(sections.items(), bases, strict=True)
    }
    for unit in set(response.units.tolist()):
        whole[response.units == unit] = tidy(whole[response.units == unit], unit)
    return tidy(places + origin, width), list(whole), stations


def influence_lines(response: Response, travelled: Readings, x: ArrayLike | None = None) -> Influence:
    """Of an arch or a girder."""
    places, lines, stations = ordinates(response, {0: travelled}, x)
    whole = dict(zip(response.names, lines, strict=True))
    supports = SupportLines(*(ReactionLines(*(whole[f"{end}.{key}"] for key in ("fx", "fy", "m"))) for end in "AB"))
    thrust, tie_force, hanger_load = map(whole.get, ("thrust", "tie_force", "hanger_load"))
    return Influence(places, thrust, supports, stations.get(0, ()), tie_force, hanger_load)
