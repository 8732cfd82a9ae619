"""The decorator that makes a class an immutable, validated part of a problem, with errors in our own words."""

import dataclasses
import functools
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar, dataclass_transform

import pydantic.dataclasses
from pydantic import ConfigDict, TypeAdapter, ValidationError, model_validator
from pydantic_core import ArgsKwargs

from funicular.errors import InputError, suggestion
from funicular.model.fields import shown

Kind = TypeVar("Kind")
# Validators are built on first use, which keeps the command quick to start.
_CONFIG = ConfigDict(extra="forbid", defer_build=True)
_tags: set[str] = set()
_key_sets: dict[type, frozenset[str]] = {}


@dataclasses.dataclass(kw_only=True)
class _HandedOn:
    """`dataclasses.replace` passes an InitVar on to the copy, while `fields`, equality and repr leave it out."""

    _provenance: dataclasses.InitVar[Any] = None


def spelled(entries: Mapping[Any, Any], known: Iterable[str]) -> dict[str, Any]:
    """The entries under their proper keys, whatever letter case they came in. An unknown key is an error."""
    spelling = {name.lower(): name for name in known}
    proper: dict[str, Any] = {}
    for key, value in entries.items():
        name = spelling.get(str(key).lower())
        if name is None:
            raise InputError(f"unknown key; {suggestion(key, spelling.values())}", str(key))
        if name in proper:
            raise InputError("it is given twice; keep one", name)
        proper[name] = value
    return proper


def keys(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in dataclasses.fields(kind))


def _known_keys(kind: type, data: Any) -> Any:
    entries = data.kwargs if isinstance(data, ArgsKwargs) else data
    if not isinstance(entries, Mapping) or entries.keys() <= _key_sets[kind]:
        return data
    proper = spelled(entries, keys(kind))
    return ArgsKwargs(data.args, proper) if isinstance(data, ArgsKwargs) else proper


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(dataclasses.field,))
def record(kind: type[Kind]) -> type[Kind]:
    target: Any = kind
    check: Any = classmethod(_known_keys)
    target._known_keys = model_validator(mode="before")(check)  # noqa: SLF001
    target = pydantic.dataclasses.dataclass(target, frozen=True, kw_only=True, config=_CONFIG)
    has_provenance = hasattr(target, "_provenance")

    @functools.wraps(target.__init__)
    def initialise(self: Any, /, *arguments: Any, **keywords: Any) -> None:
        provenance = keywords.pop("_provenance", None) if has_provenance else None
        try:
            adapter(target).validator.validate_python(ArgsKwargs(arguments, keywords), self_instance=self)
        except ValidationError as error:
            raise _translated(error) from None
        if provenance is not None:
            object.__setattr__(self, "_provenance", provenance)

    target.__init__ = initialise
    if has_provenance:
        # Added after pydantic has listed the fields, so that it is in neither the signature nor the schema.
        target.__dataclass_fields__ = target.__dataclass_fields__ | _HandedOn.__dataclass_fields__
    _key_sets[target] = frozenset(keys(target))
    _tags.update(tag for name in ("type", "shape") if isinstance(tag := getattr(target, name, None), str))
    return target  # type: ignore[no-any-return]


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(dataclasses.field,))
def shared_fields(kind: type[Kind]) -> type[Kind]:
    """For a base of records, which is never made itself and so needs no validator."""
    return dataclasses.dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)(kind)


@functools.cache
def adapter(kind: type[Kind]) -> TypeAdapter[Kind]:
    return TypeAdapter(kind)


def validated(kind: type[Kind], data: Any, convert: Any) -> Kind:
    """A record from plain data. `convert(text, dimension)` reads quantities with units."""
    try:
        return adapter(kind).validate_python(data, context=convert)  # type: ignore[arg-type, no-any-return]
    except ValidationError as error:
        raise _translated(error) from None


def _translated(error: ValidationError) -> InputError:
    first = error.errors(include_url=False)[0]
    path, context = list(first["loc"]), first.get("ctx", {})
    # Pydantic puts the tag of a union's member in the path, after a list's index or after "shape".
    parts = [
        part
        for before, part in zip([None, *path], path, strict=False)
        if not (part in _tags and (isinstance(before, int) or before in ("shape", "Shape")))
    ]
    if parts[:1] == [0]:
        parts[0] = "shape"
    inner = context.get("error")
    if isinstance(inner, InputError):
        cause = inner.cause
        parts.append(inner.key)
    elif first["type"] in ("missing", "missing_argument", "missing_keyword_only_argument"):
        cause = "this key is missing; add it"
    elif first["type"] == "union_tag_invalid":
        known = [tag.strip("' ") for tag in context["expected_tags"].split(",")]
        cause = f"{shown(context['tag'])} is not known; {suggestion(context['tag'], known)}"
        parts.append(context["discriminator"].strip("'"))
    elif first["type"] == "union_tag_not_found":
        cause = f"{shown(first['input'])} does not say what it is; give its {context['discriminator']}"
    elif first["type"] == "unexpected_positional_argument":
        parts, cause = [], f"{shown(first['input'])} has no name; write arguments by name, as in span=40"
    elif first["type"] in ("is_instance_of", "sequence_str", "list_type"):
        cause = f"{shown(first['input'])} is not a list; in a file, write [[{parts[-1]}]] above each entry"
    else:
        cause = f"{shown(first['input'])} does not fit here: {first['msg'].lower()}"
    key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in parts if part != "")
    return InputError(cause, key.replace(".[", "[").replace("shape.shape", "shape").lstrip("."))


def given(value: Any) -> Any:
    """A record as plain data, without the fields that are at their defaults."""
    if dataclasses.is_dataclass(value):
        data = {}
        for field in dataclasses.fields(value):
            default = field.default_factory() if callable(field.default_factory) else field.default
            inner = getattr(value, field.name)
            if field.name in ("type", "shape") or type(inner) is not type(default) or inner != default:
                data[field.name] = given(inner)
        return dict(sorted(data.items(), key=lambda entry: entry[0] not in ("type", "shape")))
    if isinstance(value, Mapping):
        return {key: given(inner) for key, inner in value.items()}
    if isinstance(value, tuple):
        return [given(inner) for inner in value]
    return value.tolist() if hasattr(value, "tolist") else value
