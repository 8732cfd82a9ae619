"""Feet, inches and fractions as drawings write them: 12'-6", 12 ft 4 1/2 in, 3/4"."""

import re
import unicodedata
from fractions import Fraction

from funicular.errors import InputError, shown

_INCHES_IN_A_FOOT = 12
# Word processors turn the marks into curly quotes, and hyphens into dashes.
_MARKS = str.maketrans(
    dict.fromkeys("′’‘´`ʹ", "'")
    | dict.fromkeys("″”“ʺ", '"')
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("\u00a0\u202f\u2009", " ")
    | {"⁄": "/"}
    | {glyph: " " + unicodedata.normalize("NFKC", glyph).replace("⁄", "/") for glyph in "½¼¾⅛⅜⅝⅞⅓⅔"}
)
_FEET = r"(?:'|(?:ft|feet|foot)\.?)"
_INCHES = r'(?:"|(?:inches|inch|ins|in)\.?)'
_FRACTION = r"(?:\d+(?: ?- ?| ))?\d+/\d+"
# At most two digits of inches, so that the Swiss 12'000 is never twelve feet.
_BOTH = re.compile(
    rf"([-+]?) ?(\d+) ?{_FEET} ?-? ?({_FRACTION}|\d{{1,2}}(?:\.\d+)?|\.\d+) ?{_INCHES}?", re.ASCII | re.IGNORECASE
)
_ONE = re.compile(rf"([-+]?) ?({_FRACTION}) ?(?:({_FEET})|{_INCHES})", re.ASCII | re.IGNORECASE)


def plain_marks(text: str) -> str:
    """With a typewriter's quotes, hyphens and fractions, and single spaces."""
    return " ".join(text.translate(_MARKS).replace("''", '"').split())


def is_feet_and_inches(text: str) -> bool:
    """Whether it has both parts, or a fraction. One decimal number of either is an ordinary quantity."""
    plain = plain_marks(text)
    return bool(_BOTH.fullmatch(plain) or _ONE.fullmatch(plain))


def _amount(text: str) -> Fraction:
    if "/" not in text:
        return Fraction(text)
    *whole, above, below = map(int, re.findall(r"\d+", text))
    # 11/2 is more likely 1 1/2 that has lost its space than five and a half.
    if above >= below:
        raise InputError(f"{above}/{below} is not a proper fraction; part it from the whole number, as in 1 1/2")
    return sum(whole) + Fraction(above, below)


def in_inches(text: str) -> float:
    """The length of a text that `is_feet_and_inches`. A sign belongs to the whole of it."""
    plain = plain_marks(text)
    if both := _BOTH.fullmatch(plain):
        sign, inches = both[1], _amount(both[3])
        if inches >= _INCHES_IN_A_FOOT and int(both[2]) > 0:
            raise InputError(f"{shown(text)} has 12 inches or more after its feet; check the number")
        inches += int(both[2]) * _INCHES_IN_A_FOOT
    else:
        one = _ONE.fullmatch(plain)
        assert one
        sign, inches = one[1], _amount(one[2])
        if one[3]:
            inches *= _INCHES_IN_A_FOOT
    return float(-inches if sign == "-" else inches)
