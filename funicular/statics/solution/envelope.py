"""The worst of several load combinations."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from funicular.statics.member.readings import Readings
from funicular.statics.solution.values import Position

Entry = TypeVar("Entry")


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


def _bounds(candidates: Mapping[str, list[tuple[str, Any, Any]]]) -> Bounds[Governing]:
    """From (combination, place, value) for each quantity; of equals, the first named governs."""
    found = {}
    for quantity, entries in candidates.items():
        if all(value is not None for *_, value in entries):
            for end, sign in (("max", 1), ("min", -1)):
                worst = max(sign * value for *_, value in entries)
                name, at, value = next(entry for entry in entries if sign * entry[2] >= worst - 1e-11 * abs(worst))
                found[f"{quantity}_{end}"] = Governing(at.x, at.y, at.s, value, name)
    return Bounds(**found)


def envelope_of(results: Mapping[str, Readings], girders: Mapping[str, Readings] | None = None) -> Envelope:
    stations = [
        _bounds(
            {
                key: [
                    (name, at, getattr(side, key))
                    for name, at in zip(results, row, strict=True)
                    for side in (at.before, at.after)
                ]
                for key in "MNVe"
            }
        )
        for row in zip(*(result.stations for result in results.values()), strict=True)
    ]
    extremes = {
        key: [
            (name, at, at and at.value)
            for name, result in results.items()
            for at in (
                result._eccentric_extremes
                if key == "e"
                else [getattr(result.extremes, f"{key}_{end}") for end in ("max", "min")]
            )
        ]
        for key in "MNVe"
    }
    return Envelope(tuple(stations), _bounds(extremes), envelope_of(girders) if girders else None)
