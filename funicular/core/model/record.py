"""Records: frozen dataclasses whose fields are checked from their type hints, with errors in our own words.

A record may define two hooks. `__restate__(values)` rewrites the checked values that were given, and so turns an
`InitVar` into fields, its components. `__post_init__` holds the rules that join several fields.
"""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    ClassVar,
    Literal,
    TypeVar,
    Union,
    dataclass_transform,
    get_args,
    get_origin,
    get_type_hints,
)

from funicular.core.model import limits
from funicular.core.model.array_likes import as_tables
from funicular.core.model.faults import UNREAD, Faults, UnreadValueError
from funicular.core.model.fields import PURE, TEXT, Checked, Schema, each_checked, quantity, table_of, word
from funicular.core.model.guesses import meant_word, natural_key, respelled
from funicular.core.model.provenance import Provenance
from funicular.core.model.signatures import signature_of
from funicular.core.model.stated import STATED, Reading, Setting, Stated, stated_of
from funicular.errors import FunicularError, InputError, as_word, shown

Kind = TypeVar("Kind")
# The keys whose word chooses a member of a union.
_TAGS = ("type", "shape")
_PROVENANCE = "_provenance"


def spelled(entries: Mapping[Any, Any], known: Iterable[str]) -> dict[str, Any]:
    """The entries under their proper keys, whatever letter case they came in. An unknown key is an error."""
    faults = Faults()
    proper = respelled(entries, known, faults)
    faults.settle()
    return proper


def _keywords(kind: Any) -> list[dataclasses.Field[Any]]:
    """The fields and the InitVars that a user may give; `dataclasses.fields` would leave out the latter."""
    return [
        field
        for field in kind.__dataclass_fields__.values()
        if get_origin(field.type) is not ClassVar and not field.name.startswith("_")
    ]


def keys(kind: Any) -> tuple[str, ...]:
    return _keys(kind)


@functools.cache
def _keys(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in _keywords(kind))


class _Maker:
    """What one class of record takes, and the making of one."""

    def __init__(self, kind: Any) -> None:
        fields = sorted(_keywords(kind), key=lambda field: bool(field.kw_only))
        hints = {field.name: field.type for field in fields}
        if any(isinstance(hint, str) for hint in hints.values()):
            hints = get_type_hints(kind, include_extras=True)
        stored = dataclasses.fields(kind)
        self.kind = kind
        self.fields = {field.name: checked(hints[field.name], field.name) for field in fields}
        self.defaults = {field.name: field.default for field in stored if field.default is not dataclasses.MISSING}
        self.factories = {field.name: field.default_factory for field in stored if callable(field.default_factory)}
        self.required = [field.name for field in stored if field.name not in self.defaults | self.factories]
        self.restate = getattr(kind, "__restate__", None)
        self.rules = getattr(kind, "__post_init__", None)

    def _position(self, fault: FunicularError) -> int:
        """Faults of values come in the order of the fields, whatever order they were given in."""
        return list(self.fields).index(fault.key.split(".")[0].split("[")[0])

    def fill(self, made: Any, entries: Mapping[Any, Any], convert: Any) -> Any:
        faults, fields = Faults(), self.fields
        if not entries.keys() <= fields.keys():
            entries = respelled(entries, fields, faults)
        values, unknown_keys = {}, len(faults.found)
        reading = convert if isinstance(convert, Reading) else None
        for name, value in entries.items():
            check = functools.partial(reading.field, name, fields[name]) if reading else fields[name].check
            values[name] = faults.attempt(name, check, value, convert)
        for name in self.required:
            if name not in values:
                faults.add("this key is missing; add it", name)
                values[name], faults.whole = UNREAD, False
        if faults.found:
            faults.found[unknown_keys:] = sorted(faults.found[unknown_keys:], key=self._position)
        if self.restate:
            before = dict(values)
            _apply(self.restate, values, values, faults)
            if reading and not faults.found:
                reading.follow(before, values)
        for name, factory in self.factories.items():
            if name not in values:
                values[name] = factory()
        vars(made).update(self.defaults | values)
        # A rule may compare a quantity with a plain number, and so has to wait for the problem's units.
        if self.rules and not (reading and reading.is_waiting):
            _apply(self.rules, made, values, faults)
        if reading and not faults.found:
            reading.mark(made)
        return faults.settle(made)

    def fill_from_python(self, made: Any, keywords: dict[str, Any]) -> None:
        """The keywords may include what `dataclasses.replace` hands on from the original."""
        earlier = keywords.pop(STATED, None)
        written = earlier.kept_in(keywords) if isinstance(earlier, Stated) else {}
        is_problem = hasattr(self.kind, _PROVENANCE)
        if not is_problem:
            self.fill(made, keywords, Reading(None, written))
            return
        if isinstance(keywords.get(_PROVENANCE), Provenance):
            vars(made)[_PROVENANCE] = keywords.pop(_PROVENANCE)
        setting = Setting(self.kind, keywords)
        self.fill(made, keywords | written, Reading(setting))
        if setting.has_quantities:
            setting.converter.check_degrees(made)

    def check(self, value: Any, convert: Any) -> Any:
        if isinstance(value, self.kind):
            return self._placed(value, convert)
        if not isinstance(value, Mapping):
            raise InputError(
                f"{shown(value)} is not a table; give the keys {', '.join(self.fields)}, "
                f"or in Python a {self.kind.__name__}"
            )
        if not isinstance(convert, Reading):
            return self.fill(object.__new__(self.kind), value, convert)
        made = self.fill(object.__new__(self.kind), value, Reading(convert.setting))
        convert.meet(made)
        return made

    def _placed(self, part: Any, convert: Any) -> Any:
        """A record that is made already. If it was given quantities, a problem takes a copy in its own units."""
        stated = stated_of(part)
        if stated is None:
            return part
        if not isinstance(convert, Reading):
            raise InputError(f"{shown(part)} has quantities, and here there are no units for them; give plain numbers")
        if convert.setting is None:
            convert.meet(part)
            return part
        entries = {field.name: getattr(part, field.name) for field in dataclasses.fields(part)}
        return self.check(entries | dict(stated.written), convert)

    def schema(self) -> Schema:
        """Its title is the name of the class, by which a file's schema can state it once."""
        properties = {name: dict(field.schema) for name, field in self.fields.items()}
        for name, default in self.defaults.items():
            if default is not None:
                properties[name]["default"] = given(default)
        summary = " ".join(inspect.cleandoc(self.kind.__doc__ or "").split("\n\n")[0].split())
        schema = {"title": self.kind.__name__, "type": "object", "description": summary, "properties": properties}
        return schema | {"required": self.required, "additionalProperties": False}


_maker: Callable[[Any], _Maker] = functools.cache(_Maker)


def _apply(rules: Callable[[Any], None], subject: Any, values: Mapping[str, Any], faults: Faults) -> None:
    """Rules are followed even beside a bad value, as far as the first that needs it."""
    try:
        rules(subject)
    except FunicularError as error:
        faults.found += [fault for fault in error.faults if values.get(fault.key) is not UNREAD]
        faults.whole = False
    except UnreadValueError:
        faults.whole = False


def _with_names(arguments: Sequence[Any], keywords: dict[str, Any], positional: Sequence[str]) -> dict[str, Any]:
    if len(arguments) > len(positional):
        raise InputError(f"{shown(arguments[len(positional)])} has no name; write arguments by name, as in span=40")
    named = dict(zip(positional, arguments, strict=False))
    for name in named:
        if name in keywords:
            raise InputError("it is given twice; keep one", name)
    return named | keywords


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(dataclasses.field,))
def record(kind: type[Kind]) -> type[Kind]:
    """Makes a class an immutable part of a problem, checked whenever one is made."""
    # `dataclasses.replace` hands an InitVar on to the copy, while `fields`, equality and repr leave it out.
    kind.__annotations__ = inspect.get_annotations(kind) | {STATED: dataclasses.InitVar[Stated]}
    setattr(kind, STATED, None)
    target: Any = dataclasses.dataclass(frozen=True, kw_only=True, init=False)(kind)
    positional = [field.name for field in _keywords(target) if not field.kw_only]

    def initialise(self: Any, /, *arguments: Any, **keywords: Any) -> None:
        try:
            _maker(target).fill_from_python(
                self, _with_names(arguments, keywords, positional) if arguments else keywords
            )
        except FunicularError as error:
            from funicular.core.model.python_hints import put_hints_in_python

            # Even a copy of a problem that was read is refused for what was written in Python.
            put_hints_in_python(error, target)
            raise

    initialise.__name__, initialise.__qualname__ = "__init__", f"{kind.__qualname__}.__init__"
    vars(initialise)["__signature__"] = signature_of(_keywords(target))
    target.__init__ = initialise
    return kind


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(dataclasses.field,))
def shared_fields(kind: type[Kind]) -> type[Kind]:
    """For a base of records, which is never made itself."""
    return dataclasses.dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)(kind)


class _Choice:
    """A union of records, told apart by the word under one key: a load's `type`, or `shape`."""

    def __init__(self, kinds: Sequence[Any]) -> None:
        tags = [tag for tag in _TAGS if all(isinstance(getattr(kind, tag, None), str) for kind in kinds)]
        if not tags:
            raise TypeError(f"{kinds} share no tag; annotate the union with a Checked")
        self.tag = tags[0]
        self.kinds: tuple[type, ...] = tuple(kinds)
        self.makers: dict[str, _Maker] = {getattr(kind, self.tag): _maker(kind) for kind in kinds}

    def _unnamed(self, value: Any) -> str:
        return f"{shown(value)} does not say what it is; give its {self.tag!r}, one of {', '.join(self.makers)}"

    def _fitting(self, entries: Mapping[Any, Any]) -> str | None:
        """The first member that takes all these keys and needs no more."""
        for name, maker in self.makers.items():
            spelling = {key.lower(): key for key in maker.fields}
            meant = {spelling.get(as_word(key).lower()) or natural_key(key, maker.fields) for key in entries}
            if entries and None not in meant and meant.issuperset(maker.required):
                return name
        return None

    def check(self, value: Any, convert: Any) -> Any:
        if isinstance(value, self.kinds):
            return self.makers[getattr(value, self.tag)].check(value, convert)
        tag, faults = self.tag, Faults()
        if not isinstance(value, Mapping):
            raise InputError(self._unnamed(value))
        tag_keys = [key for key in value if as_word(key).lower() == tag]
        tag_keys = tag_keys or [key for key in value if natural_key(key, [tag])]
        entries, name = dict(value), None
        if tag_keys:
            written = entries[tag_keys[0]]
            name = as_word(written).strip().lower()
            if name not in self.makers:
                # A shape stands under the key "shape" already.
                name = meant_word(written, self.makers, faults, "" if tag == "shape" else tag)
        else:
            faults.add(self._unnamed(value))
        if name is None:
            # The other keys can still be checked, but nothing may be concluded from a member that was not named.
            faults.whole = False
            name = self._fitting({key: entry for key, entry in entries.items() if key not in tag_keys})
        if name is None:
            return faults.settle()
        entries |= dict.fromkeys(tag_keys, name)
        return faults.settle(faults.attempt("", self.makers[name].check, entries, convert))

    def schema(self) -> Schema:
        members = [maker.schema() for maker in self.makers.values()]
        return {"oneOf": [member | {"required": [*member["required"], self.tag]} for member in members]}


def _union(members: Sequence[Any], name: str) -> Checked:
    kinds = [member for member in members if member is not NoneType]
    if len(kinds) == 1:
        present = checked(kinds[0], name)
    else:
        choice = _Choice(kinds)
        present = Checked(choice.check, choice.schema())
    if len(kinds) == len(members):
        return present
    return Checked(lambda value, convert: None if value is None else present.check(value, convert), present.schema)


def _several(item: Checked, name: str) -> Checked:
    def check(value: Any, convert: Any) -> Any:
        faults = Faults()
        # An iterator may never end; one entry past the limit is enough to refuse it.
        items = tuple(islice(value, limits.ROWS + 1)) if isinstance(value, Iterator) else as_tables(value)
        if items is None:
            faults.add(f"{shown(value)} is not a list; in a file, write [[{name}]] above each entry")
            if not isinstance(value, Mapping):
                return faults.settle()
            items = [value]
        limits.at_most(len(items), limits.ROWS, "entries")
        return each_checked(item, items, convert, faults)

    return Checked(check, {"type": "array", "items": item.schema})


def checked(hint: Any, name: str = "name") -> Checked:
    """The check of a type hint. `name` is the key that holds the value, for the advice in a message.

    The hint is annotated with a `Checked`, or is a record, a union of tagged records, a `Literal`, `str` or `float`;
    or it is an optional, a `Several` or a `Mapping` of any of these.
    """
    if isinstance(hint, dataclasses.InitVar):
        return checked(hint.type, name)
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        marks = [mark for mark in arguments[1:] if isinstance(mark, Checked)]
        return marks[-1] if marks else checked(arguments[0], name)
    if origin in (Union, UnionType):
        return _union(arguments, name)
    if origin is Sequence:
        return _several(checked(arguments[0], name), name)
    if origin is Mapping:
        return table_of(checked(arguments[1], name), limits.ROWS, "entries")
    if origin is Literal:
        return word(*arguments)
    if dataclasses.is_dataclass(hint):
        return Checked(_maker(hint).check, _maker(hint).schema())
    if hint in (str, float):
        return TEXT if hint is str else quantity(PURE)
    raise TypeError(f"{hint!r} has no check; annotate it with a Checked")


def field_checks(kind: Any) -> Mapping[str, Checked]:
    """The check of each key of a record."""
    return _maker(kind).fields


def validated(kind: type[Kind], data: Any, convert: Any) -> Kind:
    """A record from plain data. `convert(text, dimension)` reads quantities with units."""
    made: Kind = _maker(kind).check(data, convert)
    return made


def given(value: Any) -> Any:
    """A record as plain data, without the fields that are at their defaults."""
    if dataclasses.is_dataclass(value):
        data = {}
        for field in dataclasses.fields(value):
            default = field.default_factory() if callable(field.default_factory) else field.default
            inner = getattr(value, field.name)
            if field.name in _TAGS or type(inner) is not type(default) or inner != default:
                data[field.name] = given(inner)
        return dict(sorted(data.items(), key=lambda entry: entry[0] not in _TAGS))
    if isinstance(value, Mapping):
        return {key: given(inner) for key, inner in value.items()}
    if isinstance(value, tuple):
        return [given(inner) for inner in value]
    return value.tolist() if hasattr(value, "tolist") else value
