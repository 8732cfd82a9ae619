"""The results that a user expects, as `[expect]` states them."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from funicular.core.model import limits
from funicular.core.model.array_likes import as_list
from funicular.core.model.faults import Faults
from funicular.core.model.fields import (
    ANGLE,
    FORCE,
    LENGTH,
    LINE_FORCE,
    MOMENT,
    PURE,
    TEXT,
    Checked,
    Dimension,
    Table,
    number,
)
from funicular.errors import InputError

# The keys of results that have a dimension, without any _max or _min.
_RESULTS = {
    LENGTH: "x y s e ux uy x_start x_end y_start y_end start end position span sag rise depth width length "
    "unstretched_length effective_length min_thickness spread_limit eccentricity hinge",
    FORCE: "N V N_start N_end fx fy force thrust thrusts tie_force ring_force oculus_force weight "
    "loads temperature settlement rib_shortening",
    MOMENT: "M m beam_moment tension compression",
    LINE_FORCE: "hanger_load meridian hoop",
    ANGLE: "rotation",
}
_DIMENSIONS = {key: dimension for dimension, keys in _RESULTS.items() for key in keys.split()}
# These are of whatever holds them.
_PARTS = ("value", "total", "max", "min")


def dimension_of_result(path: str, *, is_per_area: bool = False) -> Dimension:
    """Of the result at a path, so that a claim may carry a unit."""
    keys = [key for key in path.split(".") if key and not key.isdigit()]
    if keys[-2:] == ["load_path", "total"]:
        return MOMENT
    while keys and keys[-1] in _PARTS:
        keys.pop()
    key = (keys[-1] if keys else "").removesuffix("_max").removesuffix("_min")
    dimension = LINE_FORCE if is_per_area and key == "thrust" else _DIMENSIONS.get(key, PURE)
    # An ordinate is for a unit load.
    return Dimension("an ordinate", dimension.length, 0) if keys[:1] == ["influence"] else dimension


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
