"""The name of a file, sheet or layer, as a caller in Python or a problem file gives it."""

from pathlib import Path
from typing import Any

from funicular.core.model.array_likes import is_list
from funicular.core.model.fields import TEXT, ControlCharacterError
from funicular.errors import InputError, shown


def as_path(path: Any, key: str) -> Path:
    try:
        return Path(path)
    except TypeError:
        raise InputError(f"{shown(path)} is not the name of a file", key) from None


def as_name(key: str, value: Any) -> Any:
    """The name of a file, sheet or layer, with its spaces as they are."""
    if value is None:
        return None
    try:
        is_blank = not TEXT.check(value, None)
    except ControlCharacterError as error:
        raise InputError(f"{error.cause} (in a path, write / for \\)", key) from None
    except InputError as error:
        raise error.within(key) from None
    return "" if is_blank else value


def as_layers(key: str, value: Any) -> list[str]:
    """One name, or a list of them."""
    return [as_name(key, each) for each in (value if is_list(value) else [value])]


def is_drawing(name: Any) -> bool:
    return str(name).lower().endswith((".dxf", ".dwg"))
