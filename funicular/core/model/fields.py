"""The kinds of value a problem is made of, each with its validation."""

import math
import numbers
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from funicular.core.model import limits
from funicular.core.model.array_likes import as_list, is_pint
from funicular.core.model.faults import UNREAD, Faults
from funicular.core.model.guesses import meant_word
from funicular.errors import InputError, as_word
from funicular.errors import shown as shown

Item = TypeVar("Item")
Schema: TypeAlias = dict[str, Any]
if TYPE_CHECKING:
    # A number or a quantity. A type checker lets "200 GPa" in, and checks whatever reads it as it would a float.
    Amount: TypeAlias = float | Any
else:
    Amount = float


class Table(Mapping[str, Item]):
    """A mapping that cannot be changed."""

    def __init__(self, entries: Mapping[str, Item]) -> None:
        self._entries = dict(entries)

    def __getitem__(self, key: str) -> Item:
        return self._entries[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __hash__(self) -> int:
        return hash(frozenset(self._entries.items()))

    def __repr__(self) -> str:
        return repr(self._entries)


@dataclass(frozen=True)
class Dimension:
    """Powers of the base quantities. A file's reader converts "200 GPa" by them."""

    name: str
    length: int = 0
    force: int = 0
    temperature: int = 0
    angle: int = 0


PURE = Dimension("a plain number")
LENGTH = Dimension("a length", length=1)
FORCE = Dimension("a force", force=1)
MOMENT = Dimension("a moment", force=1, length=1)
INTENSITY = Dimension("a force per length", force=1, length=-1)
# A force per length that stays one in a dome, whose loads are per area.
LINE_FORCE = Dimension("a force along a line, per length", force=1, length=-1)
ANGLE = Dimension("an angle", angle=1)
_WEIGHT = Dimension("a force per area of the elevation: the unit weight times the width", force=1, length=-2)
# These include the structure's width. Where there is none, as in a dome, they have one power of length less.
PER_WIDTH = (INTENSITY, _WEIGHT)


@dataclass(frozen=True, eq=False)
class Checked:
    """Marks a field as validated by `check`, and described to editors by `schema`.

    `check(value, convert)` gives the value to keep, or raises an `InputError`.
    """

    check: Callable[[Any, Any], Any]
    schema: Schema

    @cached_property
    def takes_lengths(self) -> bool:
        """Whether the value may be a length, or a list of lengths."""
        return _takes_lengths(self.schema)


def _takes_lengths(schema: Schema) -> bool:
    inner = [*schema.get("anyOf", ()), *([schema["items"]] if "items" in schema else ())]
    return schema.get("powers") == {"length": 1} or any(map(_takes_lengths, inner))


class ControlCharacterError(InputError):
    """Text holds a character that cannot be printed."""


# A number below this is the rounding of a zero, and dividing by it would overflow.
_NOTHING = 1e-100


def number(value: Any, dimension: Dimension, convert: Any = None) -> float:
    """A finite float. `convert(quantity, dimension)` turns text with a unit, or one of pint's quantities, into one."""
    if convert is not None and (isinstance(value, str) or is_pint(value)):
        value = convert(value, dimension)
    if type(value) not in (float, int) and (isinstance(value, bool) or not isinstance(value, numbers.Real)):
        raise InputError(f"{shown(value)} is not a number; give {dimension.name}")
    if not abs(value) <= limits.LARGEST_NUMBER:
        finite = isinstance(value, numbers.Rational) or math.isfinite(value)
        raise InputError(
            f"the number is too large; the limit is {limits.LARGEST_NUMBER:g}"
            if finite
            else f"{value} is not a finite number; give {dimension.name}"
        )
    return 0.0 if abs(value) < _NOTHING else float(value)


def _number_schema(dimension: Dimension) -> Schema:
    """`powers` says what a plain number is measured in, so that an editor can show its unit."""
    powers = {base: power for base, power in vars(dimension).items() if base != "name" and power}
    return {"type": ["number", "string"], "description": dimension.name, "powers": powers}


def _list_schema(item: Schema, length: int | None = None) -> Schema:
    schema: Schema = {"type": "array", "items": item}
    if length:
        schema |= {"minItems": length, "maxItems": length}
    return schema


def quantity(dimension: Dimension, *, positive: bool = False) -> Checked:
    def check(value: Any, convert: Any) -> float:
        result = number(value, dimension, convert)
        if positive and result <= 0:
            raise InputError(f"it is {result:g}; it must be greater than 0")
        if positive and result < 1 / limits.LARGEST_NUMBER:
            raise InputError(f"the number is too small; the limit is {1 / limits.LARGEST_NUMBER:g}")
        return result

    return Checked(check, _number_schema(dimension))


def _degrees(value: Any, convert: Any) -> float:
    if convert is None or not (isinstance(value, str) or is_pint(value)):
        return number(value, Dimension("an angle in degrees"))
    has_no_unit = isinstance(value, str) and re.search(r"\d\.?\s*$", value)
    if has_no_unit:
        return number(value, PURE, convert)
    # The way through radians rounds the last two digits; without them "90 deg" is exactly 90.
    return float(f"{math.degrees(number(value, ANGLE, convert)):.13g}")


def pair(dimension: Dimension, form: str) -> Checked:
    def check(value: Any, convert: Any) -> tuple[float, float]:
        items = as_list(value)
        if items is None or len(items) != 2:
            raise InputError(f"{shown(value)} is not a pair of numbers; write {form}")
        return number(items[0], dimension, convert), number(items[1], dimension, convert)

    return Checked(check, _list_schema(_number_schema(dimension), 2))


def one_or_list(single: Checked, several: Checked) -> Checked:
    def check(value: Any, convert: Any) -> Any:
        return (single if as_list(value) is None else several).check(value, convert)

    return Checked(check, {"anyOf": [single.schema, several.schema]})


def each_checked(item: Checked, values: Iterable[Any], convert: Any, faults: Faults) -> Any:
    """The checked values as a tuple, or one error for the faults of them all."""
    checked = []
    for index, value in enumerate(values):
        checked.append(faults.attempt(index, item.check, value, convert))
        if faults.found and faults.full:
            return faults.settle()
    return faults.settle(tuple(checked))


def list_of(item: Checked, limit: int, things: str) -> Checked:
    def check(values: Any, convert: Any) -> Any:
        items = as_list(values)
        if items is None:
            raise InputError(f"{shown(values)} is not a list; write the {things} in square brackets")
        limits.at_most(len(items), limit, things)
        return each_checked(item, items, convert, Faults())

    return Checked(check, _list_schema(item.schema))


def table_of(item: Checked, limit: int, things: str) -> Checked:
    def check(values: Any, convert: Any) -> Any:
        if not isinstance(values, Mapping):
            raise InputError(f"{shown(values)} is not a table; write the {things} as name = value")
        limits.at_most(len(values), limit, things)
        checked, faults = {}, Faults()
        for name, value in values.items():
            key = as_word(name)
            proper = faults.attempt(key, TEXT.check, name)
            entry = faults.attempt(key, item.check, value, convert)
            if proper is not UNREAD:
                checked[proper] = entry
            if faults.full:
                return faults.settle()
        return faults.settle(Table(checked))

    return Checked(check, {"type": "object", "additionalProperties": item.schema})


def word(*choices: str) -> Checked:
    """One of some words, in any letter case."""
    spelling = {choice.lower(): choice for choice in choices}

    def check(value: Any, _: Any) -> str:
        if isinstance(value, str) and value.strip().lower() in spelling:
            return spelling[value.strip().lower()]
        faults = Faults()
        meant: str = faults.settle(meant_word(value, choices, faults) or UNREAD)
        return meant

    return Checked(check, {"enum": list(choices)})


def count(limit: int, things: str) -> Checked:
    def check(value: Any, _: Any) -> int:
        result = number(value, Dimension("a whole number"))
        if result < 1 or result != int(result):
            raise InputError(f"it is {result:g}; give a whole number, 1 or more")
        limits.at_most(int(result), limit, things)
        return int(result)

    return Checked(check, {"type": "integer", "minimum": 1, "maximum": limit})


def array(dimension: Dimension) -> Checked:
    """Many numbers, checked as a whole and kept as a read-only copy."""

    def check(value: Any, convert: Any) -> Any:
        values = as_list(value)
        if values is None:
            return number(value, dimension, convert)
        limits.at_most(len(values), limits.POINT_LOADS, "point loads")
        if not (isinstance(values, np.ndarray) and values.dtype.kind in "fiu"):
            values = list_of(quantity(dimension), limits.POINT_LOADS, "numbers").check(values, convert)
        if np.ma.is_masked(values) or np.ndim(values) != 1:
            raise InputError("give a flat list of numbers with none left out")
        result = np.array(values, float)
        least = result.min(initial=np.inf)
        if not max(-least, result.max(initial=0)) <= limits.LARGEST_NUMBER:
            index = int(np.argmin(np.abs(result) <= limits.LARGEST_NUMBER))
            raise InputError(f"{result[index]} is not a finite number of ordinary size", f"[{index}]")
        if least < _NOTHING:
            result[np.abs(result) < _NOTHING] = 0
        result.flags.writeable = False
        return result

    return Checked(check, {"anyOf": [_number_schema(dimension), _list_schema(_number_schema(dimension))]})


_NAMED_PLACES = {"a": "A", "b": "B", "crown": "crown"}
_PLACES = 'a place is an x, "A", "B", "crown" or { s = ... }'
_X_OF_A_PLACE = Dimension('an x, "A", "B", "crown" or { s = ... }', length=1)


def _place(value: Any, convert: Any) -> Any:
    if isinstance(value, str):
        if value.strip().lower() in _NAMED_PLACES:
            return _NAMED_PLACES[value.strip().lower()]
        if convert is None or not re.match(r"\s*[-+−]?[.\d]", value):
            raise InputError(f"{shown(value)} is not a place; {_PLACES}")
    elif isinstance(value, Mapping):
        if [as_word(key).lower() for key in value] != ["s"]:
            raise InputError(f"{shown(value)} is not a place; {_PLACES}")
        return Table({"s": number(next(iter(value.values())), LENGTH, convert)})
    return number(value, _X_OF_A_PLACE, convert)


_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def _text(value: Any, _: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"{shown(value)} is not text; put it in quotes")
    limits.at_most(len(value), limits.TEXT, "characters")
    if found := _UNPRINTABLE.search(value):
        raise ControlCharacterError(f"the text holds the control character {found.group()!r}; remove it")
    return " ".join(value.split())


TEXT = Checked(_text, {"type": "string"})
POINT = pair(LENGTH, "[x, y]")
_ALONG = {"type": "object", "properties": {"s": _number_schema(LENGTH)}, "required": ["s"]}
PLACE = Checked(_place, {"anyOf": [_number_schema(LENGTH), {"enum": list(_NAMED_PLACES.values())}, _ALONG]})
_IN_DEGREES = _number_schema(Dimension("an angle in degrees")) | {"powers": {"degree": 1}}
_POSITIVE_FORCE = quantity(FORCE, positive=True)

Text: TypeAlias = Annotated[str, TEXT]
Case: TypeAlias = Annotated[str, Checked(lambda value, _: _text(value, None).lower(), TEXT.schema)]
Positive: TypeAlias = Annotated[float, quantity(PURE, positive=True)]
Length: TypeAlias = Annotated[Amount, quantity(LENGTH)]
Size: TypeAlias = Annotated[Amount, quantity(LENGTH, positive=True)]
Force: TypeAlias = Annotated[Amount, quantity(FORCE)]
PositiveForce: TypeAlias = Annotated[Amount, _POSITIVE_FORCE]
Degrees: TypeAlias = Annotated[Amount, Checked(_degrees, _IN_DEGREES)]
Intensity: TypeAlias = Annotated[Amount, quantity(INTENSITY)]
Stress: TypeAlias = Annotated[Amount, quantity(Dimension("a force per area", force=1, length=-2), positive=True)]
Weight: TypeAlias = Annotated[Amount, quantity(_WEIGHT, positive=True)]
Expansion: TypeAlias = Annotated[Amount, quantity(Dimension("a strain per degree", temperature=-1))]
Point: TypeAlias = Annotated[Sequence[Amount], POINT]
Points: TypeAlias = Annotated[Sequence[Sequence[Amount]], list_of(POINT, limits.AXIS_POINTS, "points")]
Place: TypeAlias = Annotated[float | str | Mapping[str, Amount], PLACE]
Places: TypeAlias = Annotated[Sequence[Place], list_of(PLACE, limits.STATIONS, "places")]
Ramp: TypeAlias = Annotated[
    Amount | Sequence[Amount], one_or_list(quantity(INTENSITY), pair(INTENSITY, "[at start, at end]"))
]
Thrusts: TypeAlias = Annotated[
    Amount | Sequence[Amount], one_or_list(_POSITIVE_FORCE, list_of(_POSITIVE_FORCE, limits.FAMILY, "thrusts"))
]
Lengths: TypeAlias = Annotated[ArrayLike, array(LENGTH)]
Forces: TypeAlias = Annotated[ArrayLike, array(FORCE)]
# A list of records, kept as a tuple.
Several: TypeAlias = Sequence[Item]
