"""Hints in the notation of whoever reads them.

Every message in the package is written once, in the notation of a problem file. Where one reaches a caller in Python,
that notation is translated here: `[section] with E and I` becomes `section=fn.Section(E=..., I=...)`.
"""

import inspect
import re
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

from funicular.core.model.problem import BaseProblem, provenance_of
from funicular.core.model.record import checked
from funicular.core.model.stated import STATED
from funicular.errors import FunicularError

_PACKAGE_FOLDER = Path(__file__).parents[2]

# A value in TOML: text, a number, or brackets that may hold two more levels of brackets.
_BRACKETS = r"[\[{](?:[^\[\]{}]|[\[{](?:[^\[\]{}]|[\[{][^\[\]{}]*[\]}])*[\]}])*[\]}]"
_VALUE = rf'"[^"]*"|{_BRACKETS}|\.\.\.|-?\d+(?:\.\d+)?(?:e-?\d+)?(?!\.?\d)'
# x = 21, N = -3 and length = 22.1 m state facts, and are no input.
_FACT = r"[xysNH] = [-\d]|\w+ = [-\d.e+]+ (?:mm|cm|m|ft|in|N|kN|MN|kgf|tf|lbf|kip)\b(?! \[)"
_PAIR = rf"(?<![\w-])(?!{_FACT})\w+ = (?:{_VALUE})"
# Pairs that belong together, each perhaps with a remark in round brackets.
_PAIRS = rf"{_PAIR}(?:(?: \([^()]*\))?(?:,| and| with|, with) {_PAIR})*"
# A key that a message names without a value.
_KEY = r"(?:[A-Z]{1,2}|alpha)\b"
_NOTATION = re.compile(
    # The user's own words are quoted, and stay as they are.
    r"(?P<quoted>(?<!\w)'[^']*'(?!\w))"
    rf"|(?:\b(?:an?|the) )?(?<![\w\]\[])(?<!= )\[\[?(?P<table>[a-z_]+)\]\]?(?: table\b)?"
    rf"(?: (?:above|with) (?={_PAIR}|{_KEY})"
    rf"(?P<keys>(?:{_KEY}(?! =)(?:(?:,| and) (?={_KEY}))?)*)(?P<entries>{_PAIRS})?)?"
    rf"|(?P<pairs>{_PAIRS})"
    r"|(?P<inline>\{ \w+ = [^{}]* \})"
)
# What is said of a file's layout, and what takes its place.
_LAYOUT = {
    r"in a file, write \[\[(\w+)\]\] above each entry": r"write \1=[...]",
    r": in a file, put it above the first \[table\]": "",
    r"a load of (?=type = )": "",
    r"as name = value": 'as {"name": value}',
    r"a table of (its|their) own": r"a part of \1 own",
    r"remove this table": "remove this key",
}


def _exported(name: str) -> Any:
    """The public class of this name, or None."""
    return getattr(import_module("funicular"), name, None)


def _is_problem(kind: Any) -> bool:
    return inspect.isclass(kind) and issubclass(kind, BaseProblem)


def _part_for(key: str) -> Any:
    """The class of what a key holds or lists: Section for `section`, and Axle for `axles`."""
    part = _exported(key.title()) or _exported(key.title().removesuffix("s"))
    return part if hasattr(part, STATED) and not _is_problem(part) and key != "supports" else None


def _value(text: str, key: str = "") -> str:
    """Only inline tables differ: they become the part that `key` takes, or else a dict."""
    part = _part_for(key) if key and "{" in text else None

    def table(found: re.Match[str]) -> str:
        if part:
            return f"fn.{part.__name__}({', '.join(map(_keyword, re.findall(_PAIR, found[1])))})"
        return "{" + re.sub(r'(?:"([^"]*)"|(\w+)) = ', r'"\1\2": ', found[1]) + "}"

    return re.sub(r"\{ (.*?) \}", table, text)


def _keyword(pair: str) -> str:
    key, _, value = pair.partition(" = ")
    is_joint = value.startswith("{ on = ")
    return f'"{key}": {_value(value)}' if is_joint else f"{key}={_value(value, key)}"


def _call(name: str, text: str, start: str = "", end: str = "") -> str:
    """With the pairs in `text` as its arguments, and their remarks after it."""
    arguments = ", ".join(map(_keyword, re.findall(_PAIR, text))) or "..."
    remarks = "".join(re.findall(r" \([^()]*\)", text))
    return f"{start}fn.{name}({arguments}){end}{remarks}"


def _chosen_class(pairs: str, shapes_are_words: bool) -> tuple[str, str] | None:
    """The class that a first pair such as type = "point" chooses, and the other pairs."""
    found = re.match(r'(type|shape) = "(\w+)"', pairs)
    if not found or (found[1] == "shape" and shapes_are_words):
        return None
    name = found[2].title() + ("Load" if found[1] == "type" else "")
    return (name, pairs[found.end() :]) if _exported(name) else None


def _table(name: str, entries: str, shapes_are_words: bool) -> str | None:
    """A table with its entries, or None if the word in brackets names no table."""
    chosen = _chosen_class(entries, shapes_are_words)
    if name == "loads":
        return _call(*chosen, "loads=[", "]") if chosen else "loads=[...]"
    if name == "joints":
        return "joints=" + (_value(f"{{ {entries} }}") if entries else "{...}")
    if _is_problem(_exported(name.title())):
        if chosen:
            return _call(*chosen, f"fn.{name.title()}(", ", ...)")
        return _call(name.title(), entries) if entries else f"fn.{name.title()}"
    if part := _part_for(name):
        is_list = part.__name__.lower() != name
        return _call(part.__name__, entries, f"{name}=[", "]") if is_list else _call(part.__name__, entries, f"{name}=")
    return None


def _has_worded_shape(schema: Any) -> bool:
    """Whether `shape` takes a word somewhere in a record, as a member's does. An arch's takes a class."""
    if isinstance(schema, list):
        return any(map(_has_worded_shape, schema))
    if not isinstance(schema, dict):
        return False
    return len(schema.get("shape", {}).get("enum", ())) > 1 or any(map(_has_worded_shape, schema.values()))


def in_python(text: str, subject: type | None = None) -> str:
    """A message with its hints in Python. `subject` is the class of record that it is about."""
    shapes_are_words = subject is not None and "shape = " in text and _has_worded_shape(checked(subject).schema)

    def translated(found: re.Match[str]) -> str:
        if found["table"]:
            unknowns = [f"{key} = ..." for key in re.findall(_KEY, found["keys"] or "")]
            entries = ", ".join(filter(None, [*unknowns, found["entries"]]))
            return _table(found["table"], entries, shapes_are_words) or found[0]
        if found["pairs"]:
            if chosen := _chosen_class(found["pairs"], shapes_are_words):
                return _call(*chosen)
            return re.sub(_PAIR, lambda pair: _keyword(pair[0]), found["pairs"])
        return _value(found["inline"]) if found["inline"] else found[0]

    for layout, replacement in _LAYOUT.items():
        text = re.sub(layout, replacement, text)
    return _NOTATION.sub(translated, text)


def worded_for(problem: BaseProblem, sentences: Iterable[str]) -> tuple[str, ...]:
    """Warnings about a problem, in the notation that it was written in."""
    if provenance_of(problem).is_read:
        return tuple(sentences)
    return tuple(in_python(sentence, type(problem)) for sentence in sentences)


def _calls_within_the_package() -> int:
    """How many of the calls that are under way are to our own code, apart from this file's."""
    count, frame = 0, inspect.currentframe()
    while frame:
        file = frame.f_code.co_filename
        count += file != __file__ and Path(file).is_relative_to(_PACKAGE_FOLDER)
        frame = frame.f_back
    return count


def put_hints_in_python(error: FunicularError, subject: type | None = None) -> None:
    """For a public function that is about to raise `error`.

    Nothing changes if that function was called by our own code, which may be working on a file.
    """
    if _calls_within_the_package() == 1:
        error.reword(lambda cause: in_python(cause, subject))
