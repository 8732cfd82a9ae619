"""Influence lines as a user gets them: one ordinate for each place of the load."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from funicular.errors import InputError
from funicular.geometry.curve import off_span
from funicular.geometry.deck import Deck
from funicular.model.fields import LENGTH, array
from funicular.numerics.plane import Floats, distinct
from funicular.numerics.rounding import tidy
from funicular.statics.member.readings import Readings
from funicular.statics.traffic.influence import Response

# Places closer than this share of the size are one place.
_SAME_PLACE = 1e-11
_STEPS = 100


@dataclass(frozen=True, eq=False)
class ReactionLines:
    fx: Floats
    fy: Floats
    m: Floats


@dataclass(frozen=True, eq=False)
class SupportLines:
    A: ReactionLines
    B: ReactionLines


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


def _usual_places(deck: Deck, kinks: Floats, splits: Floats, tolerance: float) -> tuple[Floats, Floats]:
    """Even steps, every kink, and each station twice; and a nudge for each to the side that it means."""
    even = np.linspace(deck.left, deck.right, _STEPS + 1)
    places = np.sort(np.append(distinct(np.concatenate([even, kinks, splits]), tolerance), splits))
    first_of_two = np.append(np.diff(places) <= tolerance, False)
    return places, np.where(first_of_two, -2 * tolerance, 2 * tolerance)


def _given_places(x: ArrayLike, deck: Deck, origin: float, tolerance: float) -> tuple[Floats, Floats]:
    try:
        places = np.atleast_1d(array(LENGTH).check(x, None)) - origin
    except InputError as error:
        raise InputError(error.cause, "x") from None
    off = (places < deck.left - tolerance) | (places > deck.right + tolerance)
    if off.any():
        raise off_span(places[off][0] + origin, deck.left + origin, deck.right + origin, "x")
    return places, np.full(len(places), -2 * tolerance)


def influence_lines(response: Response, travelled: Readings, x: ArrayLike | None = None) -> Influence:
    deck, size, origin = response.deck, travelled.member.size, travelled.member.origin.real
    sections, tolerance = response.sections(travelled.station_t), _SAME_PLACE * size
    if x is None:
        places, nudge = _usual_places(deck, deck.x_of(response.hinges), np.unique(sections.split), tolerance)
    else:
        places, nudge = _given_places(x, deck, origin, tolerance)
    basis = response.basis(np.clip(places, deck.left, deck.right))
    whole = {name: tidy(row @ basis, response.unit_of(name)) for name, row in response.whole.items()}
    supports = SupportLines(*(ReactionLines(*(whole[f"{end}.{key}"] for key in ("fx", "fy", "m"))) for end in "AB"))
    stations = tuple(SectionLines(*map(tidy, lines, (1, 1, size))) for lines in sections(basis, places, nudge))
    thrust, tie_force, hanger_load = map(whole.get, ("thrust", "tie_force", "hanger_load"))
    return Influence(tidy(places + origin, size), thrust, supports, stations, tie_force, hanger_load)
