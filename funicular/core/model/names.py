"""Names of joints, bars and members, and places that may be such a name."""

import numbers
import re
from collections.abc import Mapping
from typing import Annotated, Any, TypeAlias

from funicular.core.model import limits
from funicular.core.model.array_likes import as_list
from funicular.core.model.fields import PLACE, TEXT, Checked, list_of
from funicular.errors import InputError

# Names that need no closer look, a line each.
_PLAIN_NAMES = re.compile(r"(?:[!-~]{1,100}\n)*+")
# In a file, text that starts with a number is a quantity if it reads as one.
_STARTS_AS_NUMBER = re.compile(r"[-+−]?[.\d]")


class _DefaultEnd(str):
    """An end of a member that a load was not told to stop short of. Unlike a plain "B", it never names a joint."""

    __slots__ = ()


# Where a load or a part of a section starts if it is given no start.
FIRST_END = _DefaultEnd("A")
# Where a load or a part of a section ends if it is given no end.
LAST_END = _DefaultEnd("B")


def is_default_end(place: Any) -> bool:
    return isinstance(place, _DefaultEnd)


def _name(value: Any, _: Any) -> str:
    if isinstance(value, numbers.Integral) and not isinstance(value, bool) and abs(int(value)) < limits.LARGEST_NUMBER:
        return str(value)
    name: str = TEXT.check(value, None)
    if not name:
        raise InputError("a name cannot be empty")
    return name


def is_padded_number(text: Any) -> bool:
    """Such as "07" or "1.10", which as a number would name another joint."""
    return isinstance(text, str) and bool(re.fullmatch(r"\d+\.?\d*", text)) and f"{float(text):.15g}" != text


def _spot(value: Any, convert: Any) -> Any:
    if not isinstance(value, str):
        return PLACE.check(value, convert)
    if is_default_end(value):
        return value
    name = _name(value, None)
    if is_padded_number(name):
        return name
    if convert is not None and _STARTS_AS_NUMBER.match(name):
        try:
            return PLACE.check(name, convert)
        except InputError:
            # "2a" may well be a joint, but "2 a" is a slip.
            if not name.isalnum():
                raise
    return name


NAME = Checked(_name, {"type": ["string", "integer"]})
NAMES = list_of(NAME, limits.BARS, "names")
SPOT = Checked(_spot, {"anyOf": [*PLACE.schema["anyOf"], {"type": "string", "description": "the name of a joint"}]})
Name: TypeAlias = Annotated[str, NAME]
_PLACE_OR_END = Checked(
    lambda value, convert: value if is_default_end(value) else PLACE.check(value, convert), PLACE.schema
)
PlaceOrEnd: TypeAlias = Annotated[float | str | Mapping[str, float], _PLACE_OR_END]
Spot: TypeAlias = Annotated[float | str | Mapping[str, float], SPOT]


def names_or(numbers_check: Checked) -> Checked:
    """A list of names, unless it reads as a list of numbers."""

    def check(value: Any, convert: Any) -> Any:
        items = as_list(value)
        if items is not None and len(items) and isinstance(items[0], list | tuple):
            raise InputError(
                "give the names of joints or a list of x; for coordinates, write at = [x, …] and y = [y, …]"
            )
        if items is None or not len(items) or not all(isinstance(item, str) for item in items):
            return numbers_check.check(value, convert)
        has_unit = not all(item.replace(".", "").isalnum() for item in items)
        if convert is not None and _STARTS_AS_NUMBER.match(items[0]) and has_unit:
            return numbers_check.check(value, convert)
        if convert is not None and all(isinstance(_spot(item, convert), float) for item in items):
            return numbers_check.check(value, convert)
        return tuple(map(str, items)) if are_plain(items) else NAMES.check(value, convert)

    return Checked(check, numbers_check.schema)


def are_plain(names: Any) -> bool:
    """Whether all are text that is a name as it stands. It spares a large truss a check of each."""
    try:
        lines = "\n".join(names) + "\n"
    except TypeError:
        return False
    return len(names) <= limits.BARS and lines.count("\n") == len(names) and bool(_PLAIN_NAMES.fullmatch(lines))
