"""How a problem's fields are laid out in a file: some at the top, the rest in the table of its kind."""

import re
from collections.abc import Mapping
from typing import Any, get_args

from funicular.core.model.advice import advice_on
from funicular.core.model.faults import Faults
from funicular.core.model.guesses import STRUCTURES, meant_key, natural_key, respelled
from funicular.core.model.problem import BaseProblem
from funicular.core.model.record import field_checks, keys
from funicular.core.model.shapes import Shape
from funicular.errors import FunicularError, InputError, shown
from funicular.kinds.catalogue import MODELS

# What stands at the top of a file in the first format, in the order in which it is written.
_FIRST_SHARED = (
    *("title", "description", "units", "stations", "joints", "members", "loads", "section", "tie", "girder"),
    *("masonry", "backfill", "find", "stability", "rings", "piers", "combinations", "moving", "drawing", "expect"),
)


def _further_tables() -> list[str]:
    """Any other key that holds a part, or a list of parts, in every kind that has it. A shape has no table."""
    holds_parts: dict[str, bool] = {}
    for kind in MODELS.values():
        for key, field in field_checks(kind).items():
            is_part = "title" in field.schema.get("items", field.schema)
            holds_parts[key] = is_part and holds_parts.get(key, True)
    return [key for key, is_part in holds_parts.items() if is_part and key not in (*_FIRST_SHARED, *MODELS)]


# The keys that stand at the top of a file, and not in the table of its kind.
SHARED = (*_FIRST_SHARED, *_further_tables())
FORMAT = 1
_SHAPE_KEYS = {"file", "sheet", "layer"} | {key for shape in get_args(Shape) for key in keys(shape)}


def own_keys(kind: type[BaseProblem]) -> list[str]:
    """The keys of the problem's own table; an arch's also holds those of its shape."""
    return [key for key in keys(kind) if key not in SHARED]


def takes_a_drawing(kind: type[BaseProblem]) -> bool:
    """Whether `file` and `layer` may stand in its table: a drawing's lines are bars, and its outlines are piers."""
    return "bars" in keys(kind) or "piers" in keys(kind)


def _check_format(data: Mapping[str, Any]) -> None:
    version = next((value for key, value in data.items() if str(key).lower() == "format"), FORMAT)
    if found := re.fullmatch(r"(\d{1,9})(\.0)?", shown(version).strip("'")):
        version = int(found[1])
    if type(version) is not int or version < 1:
        raise InputError(f"{shown(version)} is not a format; write format = {FORMAT}, or leave it out", "format")
    if version > FORMAT:
        raise InputError(f"the file is format {version} and this release reads {FORMAT}; upgrade funicular", "format")


def _table_keys(kind: type[BaseProblem]) -> list[str]:
    """All that may stand in the problem's own table."""
    if "shape" in keys(kind):
        return [*own_keys(kind), *sorted(_SHAPE_KEYS - {"shape"})]
    if takes_a_drawing(kind):
        return [*own_keys(kind), "file", "layer"]
    return own_keys(kind)


def _is_one_of(key: str, value: Any, names: list[str]) -> bool:
    """By its own name or, unless it heads a table, by a natural one."""
    if key.lower() in map(str.lower, names):
        return True
    first = value[0] if isinstance(value, list) and value else value
    return not isinstance(first, Mapping) and natural_key(key, names) is not None and bool(meant_key(key, names))


def _top_level(document: Mapping[str, Any], faults: Faults) -> tuple[dict[str, Any], dict[str, Any]]:
    """The entries at the top of a file, and those among them that belong in the problem's own table."""
    known = ["format", "$schema", *SHARED, *MODELS]
    # A key of another kind of problem would be no better off in this one's table.
    kinds = [kind for name, kind in MODELS.items() if name in map(str.lower, document)] or list(MODELS.values())
    below = [key for kind in kinds for key in _table_keys(kind) if key not in known]
    strays = {key: value for key, value in document.items() if _is_one_of(key, value, below)}
    top = respelled({key: value for key, value in document.items() if key not in strays}, known, faults)
    tables = [name for name in MODELS if name in top] or MODELS
    for key in strays:
        faults.add(f"this key belongs below the line {' or '.join(f'[{name}]' for name in tables)}", key)
    return top, strays


def _own_table(top: Mapping[str, Any], is_misnamed: bool, faults: Faults) -> str | None:
    named = [name for name in MODELS if name in top]
    if len(named) == 1 and isinstance(top[named[0]], Mapping):
        return named[0]
    if len(named) == 1:
        faults.add(f"write it as a table, with the line [{named[0]}] above its keys", named[0])
    elif named or not is_misnamed:
        found = " and ".join(f"[{name}]" for name in named) or "none"
        faults.add(f"a file needs exactly one of {', '.join(f'[{name}]' for name in MODELS)}; this has {found}")
    return None


def _shaped_fields(kind: type[BaseProblem], table: Mapping[str, Any], faults: Faults) -> dict[str, Any]:
    """An arch's or a dome's own keys, and under "shape" all the others."""
    own = [key for key in own_keys(kind) if key != "shape"]

    def is_own(key: str) -> bool:
        has_advice = advice_on(key.lower(), own) is not None
        return key.lower() not in _SHAPE_KEYS and (has_advice or meant_key(key, _table_keys(kind)) in own)

    fields = respelled({key: value for key, value in table.items() if is_own(key)}, own, faults)
    return fields | {"shape": {key: value for key, value in table.items() if not is_own(key)}}


def to_fields(document: Any, faults: Faults) -> tuple[type[BaseProblem] | None, dict[str, Any]]:
    """The kind of problem in a file's data, if it can be told, and the fields of that class.

    A key in the wrong place is a fault, and is then taken as if it stood in the right one.
    """
    if not isinstance(document, Mapping):
        raise InputError("a problem is a table of keys and values")
    _check_format(document)
    top, strays = _top_level(document, faults)
    fields = {key: value for key, value in top.items() if key in SHARED}
    name = _own_table(top, any(key.lower() in STRUCTURES for key in document), faults)
    if name is None:
        return None, fields
    kind = MODELS[name]
    known = _table_keys(kind)
    table = {key: value for key, value in strays.items() if _is_one_of(key, value, known)}
    for key, value in top[name].items():
        if key.lower() in SHARED and key.lower() not in known:
            faults.add(f"this key belongs at the top of the file, above [{name}]", f"{name}.{key}")
            fields.setdefault(key.lower(), value)
        else:
            table[key] = value
    for key in [key for key in fields if key not in keys(kind)]:
        homes = [f"[{other}]" for other, each in MODELS.items() if key in keys(each)]
        faults.add(f"this goes with {' or '.join(homes)}, not with [{name}]", key)
        del fields[key]
    in_table = Faults()
    fields |= _shaped_fields(kind, table, in_table) if "shape" in known else respelled(table, known, in_table)
    faults.found += [fault.within(name) for fault in in_table.found]
    return kind, fields


def in_file_terms(error: FunicularError, kind: type[BaseProblem]) -> FunicularError:
    """The same faults, with their keys as the file spells them."""

    def as_written(key: str) -> str:
        if key.startswith("shape."):
            return f"{kind.kind}." + key.removeprefix("shape.")
        if key.split(".")[0].split("[")[0] in own_keys(kind):
            return f"{kind.kind}.{key}"
        return key

    return error.rekeyed(as_written)
