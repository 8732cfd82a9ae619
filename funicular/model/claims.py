"""The results that a user expects, as `[expect]` states them."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from funicular.errors import InputError
from funicular.model import limits
from funicular.model.array_likes import as_list
from funicular.model.faults import Faults
from funicular.model.fields import (
    ANGLE,
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    PURE,
    TEXT,
    Checked,
    Dimension,
    Table,
    number,
)


def dimension_of_result(path: str) -> Dimension:
    """Of the result at a path, so that a claim may carry a unit."""
    name = path.removesuffix(".value").removesuffix(".total").split(".")[-1].removesuffix("_max").removesuffix("_min")
    if name in ("M", "m", "beam_moment") or "load_path." in path:
        return MOMENT
    if name in ("N", "V", "N_start", "N_end", "fx", "fy", "force", "tie_force") or "thrust" in path:
        return FORCE
    if name in (
        "x",
        "y",
        "s",
        "e",
        "ux",
        "uy",
        "span",
        "sag",
        "rise",
        "depth",
        "min_thickness",
        "spread_limit",
    ) or name.endswith("length"):
        return LENGTH
    return {"rotation": ANGLE, "hanger_load": INTENSITY}.get(name, PURE)


# No key of a result has more parts.
_DEEPEST_CLAIM = 10


def _claims(value: Any, convert: Any, path: str = "") -> Any:
    """Nested claims, flattened to paths such as "extremes.M_max.value"."""
    if isinstance(value, Mapping):
        entries = list(value.items())
    elif not path:
        raise InputError("write the claimed results as a table, such as thrust = 150")
    elif (items := as_list(value)) is not None:
        limits.at_most(len(items), limits.ROWS, "claims", path)
        entries = list(enumerate(items))
    else:
        try:
            return Table({path: number(value, dimension_of_result(path), convert)})
        except InputError as error:
            raise error.within(path) from None
    limits.at_most(path.count("."), _DEEPEST_CLAIM, "levels", path)
    flat: dict[str, float] = {}
    faults = Faults()
    for key, inner in entries:
        inner_path = f"{path}.{TEXT.check(str(key), None)}".lstrip(".")
        claims = faults.attempt("", partial(_claims, path=inner_path), inner, convert)
        if faults.whole:
            flat.update(claims)
        elif not isinstance(inner, float | int | str):
            # A table that holds itself would fail again along every branch.
            break
    return faults.settle(Table(flat))


CLAIMS = Checked(_claims, {"type": "object"})
