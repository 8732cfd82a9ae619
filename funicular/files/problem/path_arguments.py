"""The name of a file, as a caller in Python gives it."""

from pathlib import Path
from typing import Any

from funicular.errors import InputError, shown


def as_path(path: Any, key: str) -> Path:
    try:
        return Path(path)
    except TypeError:
        raise InputError(f"{shown(path)} is not the name of a file", key) from None
