"""The JSON Schema of a problem file, generated from the models."""

from typing import Any

from pydantic import TypeAdapter

from funicular.api.table_of_kinds import MODELS
from funicular.files.problem.file_layout import FORMAT, SHARED
from funicular.model.problems import Problem

_TEXT = {"type": "string"}


def _closed(properties: dict[str, Any], required: list[str], description: str = "") -> dict[str, Any]:
    table = {"type": "object", "description": description, "properties": properties, "required": required}
    return {key: value for key, value in table.items() if value} | {"additionalProperties": False}


def _for_files(schema: Any) -> Any:
    """Without what only Python has: None, and pydantic's own keywords."""
    if isinstance(schema, list):
        return [_for_files(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    kept = {
        key: {name: _for_files(each) for name, each in value.items()}
        if key in ("properties", "$defs")
        else _for_files(value)
        for key, value in schema.items()
        if key not in ("title", "discriminator") and value is not None
    }
    if {"type": "null"} in kept.get("anyOf", ()):
        others = [each for each in kept.pop("anyOf") if each != {"type": "null"}]
        kept |= others[0] if len(others) == 1 else {"anyOf": others}
    return kept


def schema() -> dict[str, Any]:
    definitions = _for_files(TypeAdapter(Problem).json_schema())["$defs"]
    top: dict[str, Any] = {"format": {"const": FORMAT}, "$schema": _TEXT}
    for name, kind in MODELS.items():
        model = definitions.pop(kind.__name__)
        top |= {key: value for key, value in model["properties"].items() if key in SHARED}
        own = {key: value for key, value in model["properties"].items() if key not in SHARED}
        top[name] = _closed(own, [], model["description"])
        if "shape" in own:
            shapes = [definitions.pop(each["$ref"].split("/")[-1]) for each in own.pop("shape")["oneOf"]]
            tables = [
                _closed(each["properties"] | own, ["shape", *each.get("required", [])], each["description"])
                for each in shapes
            ]
            from_file = {"shape": _TEXT, "file": _TEXT, "sheet": _TEXT, "layer": {"type": ["string", "array"]}}
            top[name] = {"anyOf": [*tables, _closed(from_file | own, ["file"], "An axis from DXF, CSV or xlsx.")]}
    loads = top["loads"]["items"]["oneOf"]
    for each in loads:
        definitions[each["$ref"].split("/")[-1]].setdefault("required", []).append("type")
    table = {"type": {"const": "table"}} | dict.fromkeys(("file", "sheet", "name", "case", "on"), _TEXT)
    loads.append(_closed(table, ["type", "file"], "Point loads from CSV or xlsx."))
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "funicular problem"}
    return head | _closed(top, []) | {"oneOf": [{"required": [name]} for name in MODELS], "$defs": definitions}
