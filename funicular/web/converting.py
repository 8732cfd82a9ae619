"""The same problem in other units. It works on the page's own data, which may be half drawn and so not yet readable."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from funicular.core.model.claims import dimension_of_result
from funicular.core.model.fields import LENGTH, Dimension, Schema, number
from funicular.core.model.parts import METRES, NEWTONS, Units
from funicular.core.model.problem import BaseProblem, dimension_in
from funicular.core.model.quantities import tidy
from funicular.core.model.record import validated
from funicular.errors import InputError
from funicular.files.problem.schema import schema
from funicular.kinds.catalogue import MODELS
from funicular.web.vocabulary import offers_by_table

# A number that is this near to one of twelve digits is that one, so that 40 m in feet and back again is 40.
_THERE_AND_BACK = 2e-14
_schema = cache(schema)


def _ways(part: Schema) -> Iterator[Schema]:
    """Each member of a union."""
    if "$ref" in part:
        part = _schema()["$defs"][part["$ref"].rpartition("/")[2]]
    members = part.get("anyOf", part.get("oneOf"))
    if members is None:
        yield part
    for member in members or ():
        yield from _ways(member)


def _is_chosen(way: Schema, table: dict[str, Any]) -> bool:
    """A load's `down` is a force, an intensity or a length, by its `type`."""
    tag = way.get("properties", {}).get("type")
    return tag is None or table.get("type") in tag.get("enum", ())


class _Conversion:
    def __init__(self, document: dict[str, Any], old: Units, new: Units) -> None:
        self._length, self._force = METRES[old.length] / METRES[new.length], NEWTONS[old.force] / NEWTONS[new.force]
        self._is_per_area = any(each.is_per_area for table, each in offers_by_table().items() if table in document)
        self._model = next((model for table, model in MODELS.items() if table in document), BaseProblem)
        joints = document.get("joints")
        self._joints = joints if isinstance(joints, dict) else {}

    def _amount(self, value: Any, dimension: Dimension) -> Any:
        """Text, such as "200 GPa", has its own unit."""
        factor = self._length**dimension.length * self._force**dimension.force
        if factor == 1 or type(value) not in (int, float):
            return value
        exact = number(value, dimension) * factor
        short = float(f"{exact:.12g}")
        return short if abs(short - exact) <= _THERE_AND_BACK * abs(exact) else tidy(exact)

    def _claims(self, value: Any, path: str) -> Any:
        if isinstance(value, dict):
            return {key: self._claims(each, f"{path}.{key}") for key, each in value.items()}
        if isinstance(value, list):
            return [self._claims(each, f"{path}.{index}") for index, each in enumerate(value)]
        return self._amount(value, dimension_of_result(path, is_per_area=self._is_per_area))

    def _controls(self, value: Any) -> Any:
        """The third number of a control point is its weight."""
        if not isinstance(value, list):
            return value
        if any(isinstance(each, list) for each in value):
            return [self._controls(each) for each in value]
        return [*(self._amount(each, LENGTH) for each in value[:2]), *value[2:]]

    def _names_joints(self, load: dict[str, Any]) -> bool:
        """Whether the numbers under `at` are the names of joints."""
        at = load.get("at")
        places = at if load.get("type") == "points" and isinstance(at, list) else [at]
        are_names = (type(each) in (int, float) and str(each).removesuffix(".0") in self._joints for each in places)
        return not load.get("on") and "y" not in load and all(are_names)

    def _entry(self, table: dict[str, Any], key: str, ways: list[Schema]) -> Any:
        known = [way["properties"][key] for way in ways if key in way.get("properties", ())]
        if known and key == "expect":
            return self._claims(table[key], "")
        if known and key == "segments":
            return self._controls(table[key])
        if known and key == "at" and self._names_joints(table):
            return table[key]
        return self.of(table[key], known or [each for way in ways if (each := way.get("additionalProperties"))])

    def of(self, value: Any, parts: list[Schema]) -> Any:
        ways = [way for part in parts for way in _ways(part)]
        if not ways:
            return value
        if isinstance(value, dict):
            chosen = [way for way in ways if _is_chosen(way, value)]
            return {key: self._entry(value, key, chosen) for key in value}
        if isinstance(value, list):
            items = [way["items"] for way in ways if "items" in way]
            return [self.of(each, items) for each in value]
        powers: dict[str, int] = next((way["powers"] for way in ways if "powers" in way), {})
        dimension = Dimension("a number", powers.get("length", 0), powers.get("force", 0))
        return self._amount(value, dimension_in(self._model, dimension))


def convert(request: dict[str, Any]) -> dict[str, Any]:
    """`problem` with every plain number restated in `units`."""
    document = request.get("problem")
    if not isinstance(document, dict):
        raise InputError("a problem is a table of keys and values")
    old, new = (validated(Units, each.get("units", {}), None) for each in (document, request))
    # The members of the schema's own `oneOf` only ask for one kind of table.
    converted = _Conversion(document, old, new).of(document, [{"properties": _schema()["properties"]}])
    return {"problem": converted | {"units": {"length": new.length, "force": new.force}}}
