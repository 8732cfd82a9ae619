"""Quantities that are given in Python, such as E="200 GPa", on their way into the units of a problem.

A part is made before its problem, so it cannot know the units. It checks the dimension, and keeps the text. A problem
takes a copy of the part with plain numbers. The copy remembers the text, in case it is moved on to other units.
"""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from funicular.core.model import limits
from funicular.core.model.array_likes import as_list, is_pint
from funicular.core.model.fields import PER_WIDTH, Checked, Dimension, Table
from funicular.errors import InputError, shown

if TYPE_CHECKING:
    from funicular.core.model.quantities import Converter

# The attribute of a record that holds its `Stated`.
STATED = "_stated"
# A digit, and then what may begin a unit. Most names fail this test, and need no closer look.
_MAY_HAVE_A_UNIT = re.compile(r"\s*[-+−]?[.\d][-+.\d\s/]*[^-+.\d\s/]")


class Stated(NamedTuple):
    """The keys of a record that hold quantities, or parts with quantities."""

    # What was written, with its units.
    written: Mapping[str, Any]
    # What the record holds in its place.
    held: Mapping[str, Any]
    # Whether the record still holds text, being in no problem yet.
    is_waiting: bool

    def kept_in(self, keywords: Mapping[str, Any]) -> dict[str, Any]:
        """What was written for the keys that a copy leaves as they are. Pickling does not keep a float's identity."""
        return {
            key: self.written[key]
            for key, held in self.held.items()
            if keywords.get(key) is held or (type(keywords.get(key)) is float and held == keywords[key])
        }


def stated_of(value: Any) -> Stated | None:
    stated: Stated | None = getattr(value, STATED, None)
    return stated


def as_plain_numbers(value: Any) -> Any:
    """An equal problem that has forgotten its quantities, so that a solver may use its parts in any way."""
    if isinstance(value, Table):
        return Table({key: as_plain_numbers(inner) for key, inner in value.items()})
    if isinstance(value, tuple):
        return tuple(map(as_plain_numbers, value))
    stated = stated_of(value)
    if not isinstance(stated, Stated):
        return value
    plain = object.__new__(type(value))
    vars(plain).update(vars(value), **{key: as_plain_numbers(held) for key, held in stated.held.items()})
    del vars(plain)[STATED]
    return plain


def converter_for(kind: type, converter: Callable[[str, Dimension], float]) -> Callable[[str, Dimension], float]:
    """A reader of units that asks the kind what each of its keys measures."""
    # The base problem is itself a record, and so imports this file.
    from funicular.core.model.problem import dimension_in

    return lambda text, dimension: converter(text, dimension_in(kind, dimension))


def _frozen(value: Any) -> Any:
    """A copy that cannot change, with pint's quantities as text."""
    if isinstance(value, Mapping):
        return Table({key: _frozen(inner) for key, inner in value.items()})
    if (items := as_list(value)) is not None:
        return tuple(map(_frozen, items))
    if is_pint(value):
        from funicular.core.model.quantities import pint_as_text

        return pint_as_text(value)
    return value


def _texts_in(value: Any) -> list[str]:
    """The text that a value is, or that it lists."""
    items = [value] if isinstance(value, str) else as_list(value)
    is_numeric = isinstance(items, np.ndarray) and items.dtype.kind in "fiu"
    if items is None or is_numeric or len(items) > limits.POINT_LOADS:
        return []
    return [item for item in items if isinstance(item, str)]


class Setting:
    """The problem that quantities are read for. Nothing is looked up or imported until one is met."""

    def __init__(self, kind: type, keywords: Mapping[str, Any]) -> None:
        self._kind, self._keywords = kind, keywords
        self.has_quantities = False

    def _given(self, name: str) -> Any:
        return next((value for key, value in self._keywords.items() if key.lower() == name), {})

    @cached_property
    def converter(self) -> "Converter":
        from funicular.core.model.quantities import converter_into

        self.has_quantities = True
        return converter_into(self._given("units"))

    @cached_property
    def joint_names(self) -> Collection[str]:
        joints = self._given("joints")
        return (
            {" ".join(name.split()) for name in joints if isinstance(name, str)} if isinstance(joints, Mapping) else ()
        )

    def convert(self, text: str, dimension: Dimension) -> float:
        return converter_for(self._kind, self.converter)(text, dimension)


class Reading:
    """The `convert` of one record that is made in Python. It has a `setting` if the record is, or is in, a problem."""

    def __init__(self, setting: Setting | None, written: dict[str, Any] | None = None) -> None:
        self.setting = setting
        self.written = written or {}
        self.is_waiting = False
        # What the field that is being checked has been found to hold.
        self._has_text = self._has_part = False

    def _is_joint(self, text: str) -> bool:
        return self.setting is not None and " ".join(text.split()) in self.setting.joint_names

    def _is_quantity(self, text: str) -> bool:
        """Where a name may stand too. A joint may well be called 2' or 1m."""
        if not _MAY_HAVE_A_UNIT.match(text) or self._is_joint(text):
            return False
        from funicular.core.model.quantities import has_common_unit

        return has_common_unit(text)

    def __call__(self, value: Any, dimension: Dimension) -> float:
        from funicular.core.model import quantities

        text = quantities.pint_as_text(value) if is_pint(value) else value
        if not _MAY_HAVE_A_UNIT.match(text) and not quantities.has_common_unit(text):
            raise InputError(f"{shown(value)} is not a number; give {dimension.name}")
        if dimension.length and self._is_joint(text):
            raise InputError(f"{shown(text)} is the name of a joint too; give lengths here as plain numbers")
        if self.setting:
            number = self.setting.convert(text, dimension)
        else:
            number = quantities.in_default_units(text, dimension, may_be_per_width=dimension in PER_WIDTH)
        # An angle is the same in every problem.
        if not dimension.angle:
            self._has_text = True
            self.is_waiting = self.setting is None
        return number

    def _checked(self, field: Checked, value: Any) -> Any:
        """Text is a name wherever it can be one, unless it has a common unit."""
        texts = _texts_in(value) if field.takes_lengths else []
        if texts and not any(map(self._is_quantity, texts)):
            with suppress(InputError):
                return field.check(value, None)
        return field.check(value, self)

    def field(self, key: str, field: Checked, value: Any, _: Any = None) -> Any:
        """The checked value of one key. What was written is noted, if it depends on the units."""
        if type(value) in (float, int):
            return field.check(value, None)
        self._has_text = self._has_part = False
        checked = self._checked(field, value)
        if self._has_text or (self._has_part and isinstance(checked, Mapping)):
            self.written[key] = _frozen(value)
        elif self._has_part:
            self.written[key] = checked
        return checked

    def meet(self, part: Any) -> None:
        """Notes a record inside the field that is being checked."""
        if stated := stated_of(part):
            self._has_part = True
            self.is_waiting |= stated.is_waiting

    def follow(self, before: Mapping[str, Any], after: Mapping[str, Any]) -> None:
        """Where a quantity has been restated as its components, each is written as its share of that quantity."""
        for key in self.written.keys() - after.keys():
            from funicular.core.model.quantities import times

            text = self.written.pop(key)
            for component in after.keys() - before.keys():
                self.written[component] = times(text, after[component] / before[key] if before[key] else 0.0)

    def mark(self, made: Any) -> None:
        """Gives a record its `Stated`. One that is in no problem holds what was written."""
        if not self.written:
            return
        if self.is_waiting:
            vars(made).update(self.written)
        held = {key: getattr(made, key) for key in self.written}
        vars(made)[STATED] = Stated(self.written, held, self.is_waiting)
