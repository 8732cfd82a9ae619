"""The JSON Schema of a problem file, generated from the models."""

from typing import Any

from funicular.core.model.record import checked, keys
from funicular.files.problem.file_layout import FORMAT, SHARED, takes_a_drawing
from funicular.kinds.catalogue import MODELS

_TEXT = {"type": "string"}
_LAYERS = {"type": ["string", "array"]}


def _closed(properties: dict[str, Any], required: list[str], description: str = "") -> dict[str, Any]:
    table = {"type": "object", "description": description, "properties": properties, "required": required}
    return {key: value for key, value in table.items() if value} | {"additionalProperties": False}


def _with_references(schema: Any, definitions: dict[str, Any]) -> Any:
    """Each record, known by its title, moves to `definitions` and leaves a reference."""
    if isinstance(schema, list):
        return [_with_references(each, definitions) for each in schema]
    if not isinstance(schema, dict):
        return schema
    inner = {key: _with_references(value, definitions) for key, value in schema.items()}
    if not isinstance(inner.get("title"), str):
        return inner
    name = inner.pop("title")
    # A record that is also a member of a union differs there, by needing its tag.
    if definitions.setdefault(name, inner) != inner:
        return inner
    return {"$ref": f"#/$defs/{name}"}


def _shaped_table(own: dict[str, Any]) -> dict[str, Any]:
    """The keys of the shape stand beside the problem's own."""
    shapes = own.pop("shape")["oneOf"]
    tables = [_closed(each["properties"] | own, each["required"], each["description"]) for each in shapes]
    from_file = {"shape": _TEXT, "file": _TEXT, "sheet": _TEXT, "layer": _LAYERS}
    return {"anyOf": [*tables, _closed(from_file | own, ["file"], "An axis from DXF, CSV or xlsx.")]}


def _with_load_tables(loads: dict[str, Any]) -> dict[str, Any]:
    named = {"type": {"const": "table"}} | dict.fromkeys(("file", "sheet", "name", "case", "on"), _TEXT)
    table = _closed(named, ["type", "file"], "Point loads from CSV or xlsx.")
    return loads | {"items": {"oneOf": [*loads["items"]["oneOf"], table]}}


def _with_bar_tables(own: dict[str, Any]) -> dict[str, Any]:
    table = _closed({"file": _TEXT, "sheet": _TEXT}, ["file"], "A table in CSV or xlsx.")
    return own | {key: {"anyOf": [own[key], table]} for key in ("bars", "cables") if key in own}


def _with_joint_table(joints: dict[str, Any]) -> dict[str, Any]:
    name_or_joint = {"anyOf": [_TEXT, joints["additionalProperties"]]}
    return joints | {"properties": dict.fromkeys(("file", "sheet"), name_or_joint)}


def shared_keys() -> dict[str, list[str]]:
    """By kind of problem, what may stand beside its own table."""
    return {name: [key for key in SHARED if key in keys(kind)] for name, kind in MODELS.items()}


def schema() -> dict[str, Any]:
    top: dict[str, Any] = {"format": {"const": FORMAT}, "$schema": _TEXT}
    for name, kind in MODELS.items():
        model = checked(kind).schema
        top |= {key: value for key, value in model["properties"].items() if key in SHARED}
        own = {key: value for key, value in model["properties"].items() if key not in SHARED}
        if takes_a_drawing(kind):
            own = _with_bar_tables(own) | {"file": _TEXT, "layer": _LAYERS}
        top[name] = _shaped_table(own) if "shape" in own else _closed(own, [], model["description"])
    top["loads"] = _with_load_tables(top["loads"])
    top["joints"] = _with_joint_table(top["joints"])
    definitions: dict[str, Any] = {}
    body = _with_references(_closed(top, []), definitions)
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "funicular problem"}
    return {**head, **body, "oneOf": [{"required": [name]} for name in MODELS], "$defs": definitions}
