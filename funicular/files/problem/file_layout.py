"""How a problem's fields are laid out in a file: some at the top, the rest in the table of its kind."""

import re
from collections.abc import Mapping
from typing import Any

from funicular.api.table_of_kinds import MODELS
from funicular.errors import FunicularError, InputError
from funicular.model.fields import shown
from funicular.model.problems import Arch, BaseProblem
from funicular.model.record import keys, spelled

SHARED = (
    *("title", "description", "units", "stations", "loads", "section", "tie", "girder"),
    *("masonry", "combinations", "moving", "drawing", "expect"),
)
FORMAT = 1


def own_keys(kind: type[BaseProblem]) -> list[str]:
    """The keys of the problem's own table; an arch's also holds those of its shape."""
    return [key for key in keys(kind) if key not in SHARED]


def _check_format(data: Mapping[str, Any]) -> None:
    version = next((value for key, value in data.items() if str(key).lower() == "format"), FORMAT)
    version = (
        int(str(version).removesuffix(".0")) if re.fullmatch(r"\d{1,9}(\.0)?", shown(version).strip("'")) else version
    )
    if type(version) is not int or version < 1:
        raise InputError(f"{shown(version)} is not a format; write format = {FORMAT}, or leave it out", "format")
    if version > FORMAT:
        raise InputError(f"the file is format {version} and this release reads {FORMAT}; upgrade funicular", "format")


def to_fields(document: Any) -> tuple[type[BaseProblem], dict[str, Any]]:
    """The kind of problem in a file's data, and the fields of that class."""
    if not isinstance(document, Mapping):
        raise InputError("a problem is a table of keys and values")
    _check_format(document)
    try:
        data = spelled(document, ["format", "$schema", *SHARED, *MODELS])
    except InputError as error:
        homes = [f"[{name}]" for name, kind in MODELS.items() if error.key in [*own_keys(kind), "span", "rise"]]
        if homes:
            raise InputError("this key belongs below the line [arch], [cable], [form] or [forces]", error.key) from None
        raise
    named = [name for name in MODELS if name in data]
    if len(named) != 1:
        found = " and ".join(f"[{name}]" for name in named) or "none"
        raise InputError(f"a file needs exactly one of [forces], [cable], [form] and [arch]; this has {found}")
    [name], kind = named, MODELS[named[0]]
    table = data[name]
    if not isinstance(table, Mapping):
        raise InputError(f"write it as a table, with the line [{name}] above its keys", name)
    fields = {key: value for key, value in data.items() if key in SHARED}
    for key in fields:
        if key not in keys(kind):
            homes = [f"[{other}]" for other, each in MODELS.items() if key in keys(each)]
            raise InputError(f"this goes with {' or '.join(homes)}, not with [{name}]", key)
    for key in table:
        if str(key).lower() in SHARED and (kind, str(key).lower()) != (Arch, "loads"):
            raise InputError(f"this key belongs at the top of the file, above [{name}]", f"{name}.{key}")
    if kind is not Arch:
        try:
            return kind, fields | spelled(table, own_keys(kind))
        except InputError as error:
            raise InputError(error.cause, f"{name}.{error.key}") from None
    own = {key.lower(): value for key, value in table.items() if key.lower() in ("supports", "hinges")}
    return kind, fields | own | {"shape": {key: value for key, value in table.items() if key.lower() not in own}}


def in_file_terms(error: FunicularError, kind: type[BaseProblem]) -> FunicularError:
    """The same error, with its key as the file spells it."""
    key = error.key
    if key.startswith("shape."):
        key = "arch." + key.removeprefix("shape.")
    elif key.split(".")[0].split("[")[0] in own_keys(kind):
        key = f"{kind.kind}.{key}"
    return type(error)(error.cause, key, error.file)
