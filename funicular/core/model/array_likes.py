"""Whatever a user may pass for a list: a sequence, an array, or a pandas Series or DataFrame."""

import sys
from collections import UserString
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

_NEVER_LISTS = (float, int, str, bytes, bytearray, UserString, np.generic, type)


def is_pint(value: Any) -> bool:
    """Whether it is one of pint's quantities. Whoever has made one has imported pint."""
    pint = sys.modules.get("pint")
    return pint is not None and isinstance(value, pint.Quantity)


def _is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and hasattr(value, "__array__") and not isinstance(value, type)


def _has_foreign_unit(value: Any) -> bool:
    """An array of astropy, unyt or pint-pandas, whose unit numpy would drop."""
    if isinstance(value, np.ndarray):
        return hasattr(value, "unit") or hasattr(value, "units")
    return hasattr(getattr(value, "dtype", None), "units")


def _rows(frame: Any) -> Any:
    """One column is a plain list, and columns named y and x are still points [x, y]."""
    rows = np.asarray(frame)
    headings = [str(heading).strip().lower() for heading in frame.columns]
    if len(headings) == 1:
        return rows[:, 0]
    return rows[:, ::-1] if headings == ["y", "x"] else rows


def as_list(value: Any) -> Any:
    """The items, indexed by position whatever index they came with; None if the value is no list."""
    if isinstance(value, list | tuple):
        return value
    if isinstance(value, _NEVER_LISTS):
        return None
    if is_pint(value):
        return list(value) if np.ndim(value.magnitude) else None
    if _has_foreign_unit(value):
        return None
    if _is_frame(value):
        return _rows(value)
    if hasattr(value, "__array__") or isinstance(value, memoryview):
        items = np.asanyarray(value)
        return items if items.ndim else None
    return value if isinstance(value, Sequence) else None


def as_tables(value: Any) -> Any:
    """As `as_list`, for a list of records: each row of a DataFrame is a table, keyed by the headings."""
    if not _is_frame(value):
        return as_list(value)
    headings = list(value.columns)
    if len(set(headings)) < len(headings):
        return None
    return [dict(zip(headings, row, strict=True)) for row in np.asarray(value, object)]


def is_list(value: Any) -> bool:
    """Whether a `for` loop over the value itself gives its items. Over a DataFrame it would give the headings."""
    if isinstance(value, Mapping) or _is_frame(value):
        return False
    return isinstance(value, Iterable) and as_list(value) is not None
