"""What a workbook's number format shows beside a number: a unit, thousands left off, per cent."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from funicular.core.model.feet import plain_marks
from funicular.core.model.quantities import is_unit, is_unit_word
from funicular.errors import InputError, shown

# Quoted text, an escaped or padding character, a bracket, a named number, an exponent, or any one character.
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|(?<=[0#.])[eE][-+]|(?<=\?)/\d+|.', re.DOTALL)
_DIGITS = re.compile(r"[0#?@]|(?i:general)|[eE][-+]|/\d+")
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d*\.?\d+(?:[eE][-+]?\d+)?)\]")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
# Between digits these only group them, as in 1'000, the station 1+00 or the fraction 1/2.
_GROUPING = " '+/"
# Around a number these show its sign or its currency, and no unit.
_ORNAMENT = " +-()[]$€£¥"


class Display(NamedTuple):
    """The stored number divided by `scale` is so many of `unit`. `ignored` is text that is no unit."""

    scale: float = 1.0
    unit: str = ""
    ignored: str = ""


@lru_cache(maxsize=1000)
def _sections(code: str) -> tuple[tuple[str, ...], ...]:
    """The tokens of each part of a format that is for numbers. A fourth part is for text."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return tuple(map(tuple, sections[:3]))


def _literal(token: str) -> str:
    """The text that a token shows. Colours, conditions and padding show none."""
    if token.startswith('"'):
        return token[1:-1]
    if token.startswith("\\"):
        return token[1:]
    if token.startswith("[$"):
        return token[2:-1].split("-")[0]
    if token[0] in "[_*,":
        return ""
    return token


def _unit_in(text: str, code: str) -> tuple[str, str]:
    """The unit in the text around a number, and the text that is passed over."""
    if not text or is_unit_word(text) or is_unit(text):
        return text, ""
    words = [word.strip(_ORNAMENT) for word in text.split()]
    units = [word for word in words if is_unit_word(word)]
    if len(units) > 1 or re.search(r"[\d/]", text):
        raise InputError(f"the number format {shown(code)} shows {shown(text)}, which is not a unit; show one unit")
    if not units:
        return "", text
    return units[0], " ".join(word for word in words if word != units[0])


@lru_cache(maxsize=1000)
def _display(tokens: tuple[str, ...], code: str) -> Display:
    digits = [index for index, token in enumerate(tokens) if _DIGITS.fullmatch(token)]
    if not digits:
        return Display()
    first, last = digits[0], digits[-1]
    before = "".join(map(_literal, tokens[:first])).removesuffix(".")
    between = "".join(_literal(token) for token in tokens[first:last] if token != "." and not _DIGITS.fullmatch(token))
    after = "".join(_literal(token) for token in tokens[last + 1 :] if token != ".")
    if "%" in before + between + after:
        raise InputError(f"the number format {shown(code)} shows a percentage; give the value itself")
    between = plain_marks(between)
    if between.strip(_GROUPING) or ("'" in between and '"' in plain_marks(after)):
        raise InputError(f"the number format {shown(code)} puts text between the digits; use a plain format")

    # What stands before = or : is a label, as in "P = "0.
    before = re.split("[=:]", before)[-1]
    text = plain_marks(f"{before.strip(_ORNAMENT)} {after.strip(_ORNAMENT)}")
    unit, ignored = _unit_in(text, code)

    # Each comma that no digit follows leaves off three digits.
    skeleton = "".join("0" if _DIGITS.fullmatch(token) else token[0] for token in tokens[first:])
    commas = sum(len(run) for run in re.findall(r"(?<=[0.]),+(?![0,])", skeleton))
    if commas and not unit:
        raise InputError(
            f"the number format {shown(code)} shows the number in thousands with no unit, so that either may be "
            "meant; remove the last comma from the format, or add the unit to it"
        )
    return Display(1000.0**commas, unit, ignored)


def display(code: str, value: float) -> Display:
    """How the part of the format `code` that applies to this value shows it."""
    if value == 0:
        # Zero is the same in every unit, and often has a dash for its format.
        return Display()
    sections = _sections(code)
    conditions = [next(filter(None, map(_CONDITION.fullmatch, section)), None) for section in sections]
    if not any(conditions):
        if value < 0 and len(sections) > 1 and (negative := _display(sections[1], code)).unit:
            return negative
        # A unit is often left out of the part for negative numbers.
        return _display(sections[0], code)
    for index, (section, condition) in enumerate(zip(sections, conditions, strict=True)):
        if condition:
            applies = _COMPARE[condition[1]](value, float(condition[2]))
        elif index == len(sections) - 1:
            applies = True
        else:
            applies = value > 0 if index == 0 else value < 0
        if applies:
            return _display(section, code)
    return Display()
