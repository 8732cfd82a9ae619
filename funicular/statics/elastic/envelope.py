"""The worst of several load combinations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from funicular.core.solution.values import Position, Station
from funicular.statics.elastic.members.readings import Readings

Entry = TypeVar("Entry")
# Values closer than this share of their size are equal, and the combination that is named first governs.
EQUALLY_BAD = 1e-11


@dataclass(frozen=True)
class Governing(Position):
    value: float
    combination: str


@dataclass(frozen=True)
class Bounds(Generic[Entry]):
    """The greatest and least of each quantity. Those of e are None where N vanishes or changes sign."""

    M_max: Entry
    M_min: Entry
    N_max: Entry
    N_min: Entry
    V_max: Entry
    V_min: Entry
    e_max: Entry | None = None
    e_min: Entry | None = None


@dataclass(frozen=True)
class Envelope:
    """At each station, over both its sides; and anywhere. A cable's holds its girder's too."""

    stations: tuple[Bounds[Governing], ...]
    extremes: Bounds[Governing]
    girder: "Envelope | None" = None


def _bounds(candidates: Mapping[str, Sequence[Governing]]) -> Bounds[Governing]:
    found = {}
    for quantity, entries in candidates.items():
        for end, sign in (("max", 1), ("min", -1)):
            worst = max(sign * entry.value for entry in entries)
            equals = (entry for entry in entries if sign * entry.value >= worst - EQUALLY_BAD * abs(worst))
            found[f"{quantity}_{end}"] = next(equals)
    return Bounds(**found)


def _at_station(stations: Mapping[str, Station]) -> Bounds[Governing]:
    sides = [(name, at, side) for name, at in stations.items() for side in (at.before, at.after)]
    quantities = "MNV" if any(side.e is None for *_, side in sides) else "MNVe"
    return _bounds(
        {key: [Governing(at.x, at.y, at.s, getattr(side, key), name) for name, at, side in sides] for key in quantities}
    )


def _anywhere(members: Mapping[str, Readings]) -> Bounds[Governing]:
    candidates: dict[str, list[Governing]] = {"M": [], "N": [], "V": []}
    if all(member.eccentric_extremes for member in members.values()):
        candidates["e"] = []
    for name, member in members.items():
        for key, entries in candidates.items():
            if key == "e":
                extremes = member.eccentric_extremes
            else:
                extremes = [getattr(member.extremes, f"{key}_{end}") for end in ("max", "min")]
            entries += [Governing(at.x, at.y, at.s, at.value, name) for at in extremes]
    return _bounds(candidates)


def envelope_of(members: Mapping[str, Readings], girders: Mapping[str, Readings] | None = None) -> Envelope:
    """From one member as each combination leaves it."""
    rows = zip(*(member.stations for member in members.values()), strict=True)
    stations = tuple(_at_station(dict(zip(members, row, strict=True))) for row in rows)
    return Envelope(stations, _anywhere(members), envelope_of(girders) if girders else None)
