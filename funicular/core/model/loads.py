"""Loads. Each says its direction in words; a negative number reverses it."""

import dataclasses
import re
from collections.abc import Mapping, Sequence
from dataclasses import InitVar, field
from typing import Annotated, Any, ClassVar, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from funicular.core.model.fields import (
    ANGLE,
    LENGTH,
    MOMENT,
    PLACE,
    POINT,
    Amount,
    Case,
    Degrees,
    Dimension,
    Force,
    Forces,
    Length,
    Lengths,
    Place,
    Ramp,
    Text,
    Weight,
    array,
    one_or_list,
    quantity,
    word,
)
from funicular.core.model.names import FIRST_END, LAST_END, NAME, NAMES, SPOT, Spot, is_padded_number, names_or
from funicular.core.model.record import record, shared_fields
from funicular.core.numerics.plane import direction_of
from funicular.errors import InputError


@shared_fields
class BaseLoad:
    name: Text = ""
    case: Case = "dead"
    on: Annotated[str | Sequence[str], one_or_list(NAME, NAMES)] | None = None
    # The fields that a combination's factor multiplies.
    _amounts: ClassVar[tuple[str, ...]] = ()


@record
class PointLoad(BaseLoad):
    """A force at one place: on an axis, at a point [x, y] among loose `Forces`, or at a joint of a `Structure`.

    Forces and lengths are in the problem's `Units` (m and kN by default). `at` is an x, "A", "B", "crown" or {"s":
    length from A}. `down` is positive downwards and `right` to the right. In their place, `force` and `angle` (degrees,
    counter-clockwise from the x axis) may be given; they are kept only as `down` and `right`.

    >>> import funicular as fn
    >>> fn.PointLoad(at=5, force=10, angle=270) == fn.PointLoad(at=5, down=10)
    True
    """

    type: Literal["point"] = field(default="point", repr=False)
    at: Annotated[Place | Sequence[float], one_or_list(SPOT, POINT)]
    down: Force = 0.0
    right: Force = 0.0
    force: InitVar[Force | None] = None
    angle: InitVar[Degrees | None] = None
    _amounts: ClassVar[tuple[str, ...]] = ("down", "right")

    @staticmethod
    def __restate__(values: dict[str, Any]) -> None:
        force, angle = values.pop("force", None), values.pop("angle", None)
        if force is None and angle is None:
            return
        if "down" in values or "right" in values:
            key = "angle" if force is None else "force"
            raise InputError("give either down and right, or force and angle, and not both", key)
        if angle is None:
            raise InputError(
                "this key is missing; force needs it, in degrees counter-clockwise from x: angle = 270 is down", "angle"
            )
        if force is None:
            raise InputError("this key is missing; angle needs it, as in force = 10", "force")
        vector = direction_of(angle)
        # Adding zero turns -0.0 into 0.0.
        values["down"], values["right"] = -force * vector.imag + 0.0, force * vector.real + 0.0


@record
class PointLoads(BaseLoad):
    """Many forces as arrays: `at` holds their x; `down` and `right` are arrays or one number for all.

    Forces and lengths are in the problem's `Units` (m and kN by default). `down` is positive downwards and `right` to
    the right. Loose `Forces` need `y` too. In a `Structure`, `at` may list the names of joints.

    >>> import funicular as fn
    >>> beam = fn.Polyline(points=[[0, 0], [10, 0]])
    >>> load = fn.PointLoads(at=[2, 5], down=[10, 20])
    >>> result = fn.solve(fn.Arch(beam, supports=["pin", "roller"], loads=[load]))
    >>> result.reactions.A.fy
    18.0
    """

    type: Literal["points"] = field(default="points", repr=False)
    at: Annotated[ArrayLike, names_or(array(LENGTH))]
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
    """A couple at one place, counter-clockwise.

    `ccw` is a force times a length, in the problem's `Units` (m and kN by default); a clockwise couple is negative.

    >>> import funicular as fn
    >>> beam = fn.Polyline(points=[[0, 0], [10, 0]])
    >>> load = fn.MomentLoad(at=4, ccw=20)
    >>> result = fn.solve(fn.Arch(beam, supports=["pin", "roller"], loads=[load]))
    >>> result.reactions.A.fy
    2.0
    """

    type: Literal["moment"] = field(default="moment", repr=False)
    at: Annotated[Place | Sequence[float], one_or_list(SPOT, POINT)]
    ccw: Annotated[Amount, quantity(MOMENT)]
    _amounts: ClassVar[tuple[str, ...]] = ("ccw",)


@record
class DistributedLoad(BaseLoad):
    """A load spread from `start` to `end`; each intensity is a number or [at start, at end].

    Intensities are forces per length, in the problem's `Units` (m and kN by default). `down` is positive downwards,
    `right` to the right, and `pressure` towards the right-hand side of one who walks from A to B: onto an arch from
    above. With `per="projection"`, `down` is per horizontal length and `right` per vertical length; with `per="length"`
    both are per length of the axis, as `pressure` always is.

    >>> import funicular as fn
    >>> beam = fn.Polyline(points=[[0, 0], [10, 0]])
    >>> load = fn.DistributedLoad(down=2)
    >>> result = fn.solve(fn.Arch(beam, supports=["pin", "roller"], loads=[load]))
    >>> result.at(5).M  # w L² / 8
    25.0
    """

    type: Literal["distributed"] = field(default="distributed", repr=False)
    start: Spot = FIRST_END
    end: Spot = LAST_END
    down: Ramp = 0.0
    right: Ramp = 0.0
    pressure: Ramp = 0.0
    per: Annotated[str, word("projection", "length")] = "projection"
    _amounts: ClassVar[tuple[str, ...]] = ("down", "right", "pressure")


@record
class FillLoad(BaseLoad):
    """The weight of what stands between the axis and a level; `weight` is per area of the elevation.

    `level` is a y, measured upwards. `weight` is the unit weight times the width, in the problem's `Units` (m and kN by
    default), and acts downwards.

    >>> import funicular as fn
    >>> beam = fn.Polyline(points=[[0, 0], [10, 0]])
    >>> load = fn.FillLoad(level=2, weight=18)
    >>> result = fn.solve(fn.Arch(beam, supports=["pin", "roller"], loads=[load]))
    >>> result.reactions.A.fy
    180.0
    """

    type: Literal["fill"] = field(default="fill", repr=False)
    level: Length
    weight: Weight
    _amounts: ClassVar[tuple[str, ...]] = ("weight",)


@record
class TemperatureLoad(BaseLoad):
    """A uniform change of temperature; warming is positive.

    `change` is in the degrees that the `alpha` of the section, tie or cable is given per.

    >>> import funicular as fn
    >>> beam = fn.Polyline(points=[[0, 0], [10, 0]])
    >>> steel = fn.Section(E=200e6, I=1e-4, alpha=1e-5)
    >>> load = fn.TemperatureLoad(change=30)
    >>> result = fn.solve(fn.Arch(beam, supports=["pin", "roller"], loads=[load], section=steel))
    >>> round(result.at("B").ux, 6)  # alpha × change × L
    0.003
    """

    type: Literal["temperature"] = field(default="temperature", repr=False)
    change: Annotated[Amount, quantity(Dimension("a temperature difference", temperature=1))]
    _amounts: ClassVar[tuple[str, ...]] = ("change",)


@record
class SettlementLoad(BaseLoad):
    """A movement of a support; `ccw` is in radians.

    `down` and `right` are lengths, in the problem's `Units` (m and kN by default), positive as they are named; `ccw` is
    positive counter-clockwise.

    >>> import funicular as fn
    >>> beam = fn.Polyline(points=[[0, 0], [10, 0]])
    >>> steel = fn.Section(E=200e6, I=1e-4)
    >>> load = fn.SettlementLoad(support="B", down=0.02)
    >>> result = fn.solve(fn.Arch(beam, supports=["pin", "roller"], loads=[load], section=steel))
    >>> round(result.at(5).uy, 6)
    -0.01
    """

    type: Literal["settlement"] = field(default="settlement", repr=False)
    support: Annotated[str | Sequence[float], one_or_list(NAME, POINT)]
    down: Length = 0.0
    right: Length = 0.0
    ccw: Annotated[Amount, quantity(ANGLE)] = 0.0
    _amounts: ClassVar[tuple[str, ...]] = ("down", "right", "ccw")


Load: TypeAlias = PointLoad | PointLoads | MomentLoad | DistributedLoad | FillLoad | TemperatureLoad | SettlementLoad


def targets_of(load: Load) -> Sequence[str]:
    """The names that a load is `on`."""
    return [load.on] if isinstance(load.on, str) else load.on or ()


_ON_ONE_SPAN = {"at": PLACE, "start": PLACE, "end": PLACE, "support": word("A", "B"), "on": word("girder", "cable")}
_PROPER = {"at": ("A", "B", "crown"), "support": ("A", "B"), "on": ("girder", "cable")}


def on_one_span(load: Load) -> Load:
    """A load with the words of a single span, in their proper letter case. There they cannot name joints."""
    if isinstance(load, PointLoads) and isinstance(load.at, tuple):
        if all(re.fullmatch(r"\d+\.?\d*", place) for place in load.at) and any(map(is_padded_number, load.at)):
            return on_one_span(dataclasses.replace(load, at=list(map(float, load.at))))
        raise InputError(f"{load.at[0]!r} is not a number; give the x of each load", "at")
    changes: dict[str, Any] = {}
    for key, value in vars(load).items():
        is_words = isinstance(value, str) or (isinstance(value, tuple) and key != "at")
        if key in _ON_ONE_SPAN and is_words and value not in _PROPER.get(key, _PROPER["at"]):
            try:
                changes[key] = _ON_ONE_SPAN[key].check(float(value) if is_padded_number(value) else value, None)
            except InputError as error:
                raise error.within(key) from None
    return dataclasses.replace(load, **changes) if changes else load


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
