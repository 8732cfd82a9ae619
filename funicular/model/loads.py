"""Loads. Each says its direction in words; a negative number reverses it."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import field
from typing import Annotated, Any, ClassVar, Literal, TypeAlias

import numpy as np
from pydantic import BeforeValidator, Field

from funicular.errors import InputError
from funicular.model.fields import (
    ANGLE,
    MOMENT,
    PLACE,
    POINT,
    Case,
    Dimension,
    Force,
    Forces,
    Length,
    Lengths,
    Place,
    Ramp,
    Text,
    Weight,
    one_or_list,
    quantity,
    word,
)
from funicular.model.record import record, shared_fields


@shared_fields
class BaseLoad:
    name: Text = ""
    case: Case = "dead"
    on: Annotated[str, word("girder", "cable")] | None = None
    # The fields that a combination's factor multiplies.
    _amounts: ClassVar[tuple[str, ...]] = ()


@record
class PointLoad(BaseLoad):
    """A force at one place. Among loose `Forces`, `at` is a point [x, y]."""

    type: Literal["point"] = field(default="point", repr=False)
    at: Annotated[Place | Sequence[float], one_or_list(PLACE, POINT)]
    down: Force = 0.0
    right: Force = 0.0
    _amounts: ClassVar[tuple[str, ...]] = ("down", "right")


@record
class PointLoads(BaseLoad):
    """Many forces as arrays: `at` holds their x; `down` and `right` are arrays or one number for all."""

    type: Literal["points"] = field(default="points", repr=False)
    at: Lengths
    down: Forces = 0.0
    right: Forces = 0.0
    y: Lengths | None = None
    _amounts: ClassVar[tuple[str, ...]] = ("down", "right")

    def __post_init__(self) -> None:
        if np.ndim(self.at) != 1:
            raise InputError("give a list with the x of each load", "at")
        for key in ("down", "right", "y"):
            if np.ndim(values := getattr(self, key)) and len(values) != np.size(self.at):
                raise InputError(f"it has {len(values)} values for {np.size(self.at)} places; give one for each", key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PointLoads) and all(
            np.array_equal(getattr(self, each.name), getattr(other, each.name)) for each in dataclasses.fields(self)
        )

    def __hash__(self) -> int:
        return hash((self.name, self.case, np.size(self.at)))


@record
class MomentLoad(BaseLoad):
    """A couple at one place, counter-clockwise."""

    type: Literal["moment"] = field(default="moment", repr=False)
    at: Annotated[Place | Sequence[float], one_or_list(PLACE, POINT)]
    ccw: Annotated[float, quantity(MOMENT)]
    _amounts: ClassVar[tuple[str, ...]] = ("ccw",)


@record
class DistributedLoad(BaseLoad):
    """A load spread from `start` to `end`; each intensity is a number or [at start, at end]."""

    type: Literal["distributed"] = field(default="distributed", repr=False)
    start: Place = "A"
    end: Place = "B"
    down: Ramp = 0.0
    right: Ramp = 0.0
    pressure: Ramp = 0.0
    per: Annotated[str, word("projection", "length")] = "projection"
    _amounts: ClassVar[tuple[str, ...]] = ("down", "right", "pressure")


@record
class FillLoad(BaseLoad):
    """The weight of what stands between the axis and a level; `weight` is per area of the elevation."""

    type: Literal["fill"] = field(default="fill", repr=False)
    level: Length
    weight: Weight
    _amounts: ClassVar[tuple[str, ...]] = ("weight",)


@record
class TemperatureLoad(BaseLoad):
    """A uniform change of temperature; warming is positive."""

    type: Literal["temperature"] = field(default="temperature", repr=False)
    change: Annotated[float, quantity(Dimension("a temperature difference", temperature=1))]
    _amounts: ClassVar[tuple[str, ...]] = ("change",)


@record
class SettlementLoad(BaseLoad):
    """A movement of a support; `ccw` is in radians."""

    type: Literal["settlement"] = field(default="settlement", repr=False)
    support: Annotated[str, word("A", "B")]
    down: Length = 0.0
    right: Length = 0.0
    ccw: Annotated[float, quantity(ANGLE)] = 0.0
    _amounts: ClassVar[tuple[str, ...]] = ("down", "right", "ccw")


def tagged(tag: str) -> BeforeValidator:
    """Lets the key and the word that choose a member of a union come in any letter case."""

    def lowered(data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        return dict(
            (tag, str(value).strip().lower()) if str(key).lower() == tag else (key, value)
            for key, value in data.items()
        )

    return BeforeValidator(lowered)


Load: TypeAlias = Annotated[
    PointLoad | PointLoads | MomentLoad | DistributedLoad | FillLoad | TemperatureLoad | SettlementLoad,
    Field(discriminator="type"),
    tagged("type"),
]


def ramp(intensity: float | Sequence[float]) -> tuple[float, float]:
    """An intensity at the start and at the end."""
    return (intensity[0], intensity[1]) if isinstance(intensity, Sequence) else (intensity, intensity)


def amounts_of(load: Load) -> tuple[str, ...]:
    """The keys that a combination's factor multiplies."""
    return load._amounts  # noqa: SLF001  (hidden from users, for whom it is no key)


def factored(loads: Sequence[Load], factors: Mapping[str, float]) -> tuple[Load, ...]:
    """The loads of some cases, each times its case's factor."""

    def scaled(load: Load, factor: float) -> Load:
        amounts: dict[str, Any] = {key: np.multiply(getattr(load, key), factor) for key in amounts_of(load)}
        return dataclasses.replace(load, **amounts)

    return tuple(
        load if factors[load.case] == 1 else scaled(load, factors[load.case])
        for load in loads
        if factors.get(load.case)
    )


def temperature_change(loads: Sequence[Load]) -> float:
    return sum(load.change for load in loads if isinstance(load, TemperatureLoad))
