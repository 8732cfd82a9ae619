"""Quantities with units, such as "200 GPa", in the units of the problem."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any

from funicular.core.model.feet import in_inches, is_feet_and_inches, plain_marks
from funicular.core.model.fields import PURE, Dimension
from funicular.core.model.parts import METRES, NEWTONS, Units
from funicular.core.model.record import checked
from funicular.errors import InputError, shown

_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.ASCII)
_FACTOR = re.compile(r"\s*([*/]?)\s*(\(?)\s*([A-Za-zµμ°_]+)(?:(?:\^|\*\*)?(-?\d))?(\)?)")
_SYMBOLS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻·⋅×º", "0123456789-***°")
# No real quantity is longer, in characters.
_LONGEST_QUANTITY = 200
# No real unit is longer, in characters.
_LONGEST_UNIT = 40
# Two sizes of a unit that differ by less than this share are one size, rounded differently.
_SAME_SIZE = 1e-12
# The SI unit of each of pint's base dimensions that a problem can have.
_SI_UNITS = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[temperature]": "K"}
# The second moment of area has the highest power of any input.
_HIGHEST_POWER = 4

# How engineers write units, in any letter case, where pint would read them otherwise or not at all.
COMMON = {name.lower(): name for name in ("mm", "cm", "m", "km", "ft", "N", "kN", "MN", "Pa", "kPa", "MPa", "GPa")}
COMMON |= {name: name for name in ("psi", "ksi", "kip", "lbf", "kgf", "tf", "kg", "t", "lb", "rad", "deg", "mrad")}
COMMON |= {"in": "inch", "kips": "kip", "lbs": "lb", "°": "deg", "dan": "daN", "psf": "lbf/ft**2", "ksf": "kip/ft**2"}
COMMON |= {"plf": "lbf/ft", "klf": "kip/ft", "nm": "N*m", "knm": "kN*m", "mnm": "MN*m", "nmm": "N*mm", "tm": "t*m"}
COMMON |= dict.fromkeys(("feet", "foot", "'"), "ft") | dict.fromkeys(("inch", "inches", '"'), "inch")
COMMON |= dict.fromkeys(("metre", "metres", "meter", "meters"), "m")
COMMON |= dict.fromkeys(("millimetre", "millimetres", "millimeter", "millimeters"), "mm")
COMMON |= dict.fromkeys(("newton", "newtons"), "N") | dict.fromkeys(("pound", "pounds"), "lb")
# Tonf is the metric tonne-force in SAP2000 and ETABS, as MTon is in STAAD.
COMMON |= dict.fromkeys(("tonf", "tonnef", "mton"), "tf") | dict.fromkeys(("tonne", "tonnes"), "t")
# A change of temperature is a difference, never a reading.
COMMON |= dict.fromkeys(("°c", "degc", "c", "k", "celsius", "kelvin"), "kelvin")
COMMON |= dict.fromkeys(("°f", "degf", "f", "fahrenheit"), "rankine")
_DOUBTFUL = dict.fromkeys(("ton", "tons", "mt"), "a ton may be short, long or metric, so write t for tonnes, or kip")
_DOUBTFUL |= {"mN": "write MN, or use N", "mPa": "write MPa, or use Pa", "Mm": "write mm, or use m"}
_NAMES = {"m": "a length", "kg": "a mass", "N": "a force", "N*m": "a moment", "N/m": "a force per length"}
_NAMES |= {"Pa": "a force per area", "N/m**3": "a force per volume", "m**2": "an area", "m**3": "a volume"}


def tidy(value: float) -> float:
    """Fifteen digits drop the rounding of a conversion, so that "2500 mm" is exactly 2.5."""
    return float(f"{value:.15g}")


def is_unit_word(word: str) -> bool:
    """Whether an engineer would take the word for a unit, though it may be one that is refused."""
    name = plain_marks(word).rstrip(".").lower()
    return name in COMMON or name in _DOUBTFUL


def looks_like_unit(text: str) -> bool:
    """The same for a product or a power of such words, as "N/mm2" is. It needs no pint, and so takes no time."""
    plain = text.translate(_SYMBOLS)
    return all(map(is_unit_word, re.split(r"[/*. -]+", re.sub(r"(?<=[A-Za-z])\^?[234]\b", "", plain).rstrip("."))))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _named_unit(name: str) -> Any:
    if doubt := _DOUBTFUL.get(name) or _DOUBTFUL.get(name.lower()):
        raise InputError(f"{name!r} is easily mistaken; {doubt}")
    if name == "x":
        raise InputError("'x' is not a known unit; write a power of ten as in 160e6")
    try:
        return 1.0 * _registry().Unit(COMMON.get(name.lower(), name))
    except Exception:  # pint has no one family of errors.
        raise InputError(f"{shown(name)} is not a known unit") from None


def _power(digit: str | None, divides: bool, text: str) -> int:
    """A digit that is no likely power is part of a second number, as the 0 of "12m-0cm" is."""
    if digit is None:
        return 1
    power = int(digit)
    # A first power is written only under the line: kN/m1 is per running metre.
    if power == 0 or abs(power) > _HIGHEST_POWER or (power == 1 and not divides):
        raise InputError(
            f"{shown(text)} is not a unit, since {digit} is no likely exponent; write one number and one unit"
        )
    return power


def _as_product(text: str) -> str:
    """With * and / for all the ways of joining units."""
    plain = plain_marks(text).translate(_SYMBOLS).removesuffix(".")
    plain = {"'": "ft", '"': "in"}.get(plain, plain)
    plain = re.sub(r"(?<=[A-Za-z])[-.](?=[A-Za-z])", "*", plain).replace(" per ", "/")
    return re.sub(r"^1?\s*(/|per )", "/", plain)


def _unit(text: str) -> Any:
    """One of the unit, as a pint quantity. The text is split here, so that pint never evaluates an expression."""
    rest, product = _as_product(text), _registry().Quantity(1.0)
    # -1 inside brackets that divide.
    bracket_sign = 1
    while rest:
        if len(text) > _LONGEST_UNIT or not (found := _FACTOR.match(rest)):
            raise InputError(f'{shown(text)} is not a unit; write one number and one unit, as in "2.5e3 kN/m^2"')
        operator, opens, name, digit, closes = found.groups()
        sign = -bracket_sign if operator == "/" else bracket_sign
        product = product * _named_unit(name) ** (sign * _power(digit, sign < 0, text))
        if closes:
            bracket_sign = 1
        elif opens:
            bracket_sign = sign
        rest = rest[found.end() :]
    return product


@cache
def is_unit(text: str) -> bool:
    """Whether the whole text is a unit, of any dimension."""
    try:
        _unit(text)
    except InputError:
        return False
    return True


@cache
def _to_si(text: str, dimension: Dimension) -> float:
    registry, unit = _registry(), _unit(text)
    wanted = registry.Quantity(1.0, "N") ** dimension.force * registry.Quantity(1.0, "m") ** dimension.length
    wanted = wanted * registry.Quantity(1.0, "K") ** dimension.temperature
    is_angle = "radian" in str(unit.to_base_units().units)
    readings = [unit]
    if dimension.force:
        # A mass given for a force means its weight: "30 t" is thirty tonnes-force.
        readings.append(unit * registry.standard_gravity)
    for given in readings:
        if given.dimensionality == wanted.dimensionality and is_angle == bool(dimension.angle):
            return float(given.to_base_units().magnitude)
    named = [f", {name}" for example, name in _NAMES.items() if unit.check(example)]
    raise InputError(f"{shown(text)} is the wrong dimension{''.join(named)}; give {dimension.name}")


def _number_and_unit(text: str) -> re.Match[str] | None:
    ungrouped = re.sub(r"(?<=\d) (?=\d{3}\b)", "", plain_marks(text))
    return _QUANTITY.fullmatch(ungrouped)


def has_common_unit(text: str) -> bool:
    """Whether the text is a number with a unit that every engineer knows. It needs no pint."""
    if len(text) > _LONGEST_QUANTITY:
        return False
    found = _number_and_unit(text)
    return is_feet_and_inches(text) or bool(found and found[2] and looks_like_unit(found[2]))


def times(text: str, factor: float) -> str:
    """A multiple of a quantity that has been read already, in the same unit."""
    found = _number_and_unit(text)
    assert found
    return f"{float(found[1]) * factor + 0.0:.15g} {found[2]}"


@cache
def _pint_unit(make: Any, unit: Any) -> tuple[float, str]:
    """One of a unit from the user's own registry, whose quantities `make` makes, as a number and a unit of ours."""
    # The difference turns a reading in degrees Celsius into a change of temperature.
    one = make(1.0, unit) - make(0.0, unit)
    powers = dict(one.dimensionality)
    if not powers.keys() <= _SI_UNITS.keys() or any(power != int(power) for power in powers.values()):
        raise InputError(f"{shown(str(unit))} is no unit of length, force, temperature or angle")
    factors = [(_SI_UNITS[base], int(power)) for base, power in powers.items()]
    if angle := dict(one.to_root_units().unit_items()).get("radian"):
        factors.append(("rad", int(angle)))
    in_si = "*".join(name if power == 1 else f"{name}^{power}" for name, power in factors)
    size = float(one.to(in_si).magnitude)
    # Its own symbol is kept only if it means the same here: to pint, "nm" is a nanometre.
    symbol = f"{unit:~C}".replace("Δ", "")
    if in_si and is_unit(symbol):
        ratio = (_unit(symbol) / _unit(in_si)).to_root_units()
        if ratio.unitless and math.isclose(ratio.magnitude, size, rel_tol=_SAME_SIZE):
            return 1.0, symbol
    return size, in_si


def pint_as_text(quantity: Any) -> str:
    """Unlike the quantity, the text can be compared, hashed and pickled without its registry."""
    make: Any = type(quantity)
    size, unit = _pint_unit(make, quantity.units)
    return f"{float(quantity.magnitude) * size:.15g} {unit}".strip()


def _thermal_values(value: Any) -> Iterator[float]:
    """Every alpha and every change of temperature in a problem."""
    if is_dataclass(value):
        for field in fields(value):
            inner = getattr(value, field.name)
            if field.name in ("alpha", "change") and inner is not None:
                yield inner
            else:
                yield from _thermal_values(inner)
    elif isinstance(value, tuple | Mapping):
        for inner in value.values() if isinstance(value, Mapping) else value:
            yield from _thermal_values(inner)


class Converter:
    """Reads quantities into a problem's units; a plain number is already in them."""

    def __init__(self, units: Units) -> None:
        self.units = units
        # The size, in kelvin, of each degree that was named.
        self.degrees: list[float] = []

    def factor(self, unit: str, dimension: Dimension) -> float:
        if dimension == PURE:
            raise InputError(f"this takes a plain number, with no unit such as {shown(unit)}")
        factor = _to_si(unit, dimension)
        if dimension.temperature:
            self.degrees.append(factor**dimension.temperature)
        own = METRES[self.units.length] ** dimension.length * NEWTONS[self.units.force] ** dimension.force
        return tidy(factor / own)

    def check_degrees(self, problem: object) -> None:
        """Beside a named degree a plain number is in kelvin, which is a trap for those who think in Fahrenheit."""
        if not self.degrees or len(self.degrees) >= len(list(_thermal_values(problem))):
            return
        if set(self.degrees) != {1.0} or self.units.length in ("ft", "in"):
            raise InputError(
                'give units on every temperature change and every alpha, or on none: "6.5e-6 /degF"', "alpha"
            )

    def is_own(self, unit: str) -> bool:
        return unit.lower() in (self.units.length.lower(), self.units.force.lower())

    def factor_if_suited(self, unit: str, dimension: Dimension) -> float | None:
        try:
            return self.factor(unit, dimension)
        except InputError:
            return None

    def _feet_and_inches(self, text: str, dimension: Dimension) -> float:
        if (dimension.length, dimension.force, dimension.temperature, dimension.angle) != (1, 0, 0, 0):
            raise InputError(f"{shown(text)} is the wrong dimension, a length; give {dimension.name}")
        return tidy(in_inches(text) * METRES["in"] / METRES[self.units.length])

    def __call__(self, text: str, dimension: Dimension) -> float:
        if len(text) > _LONGEST_QUANTITY:
            raise InputError(f"{shown(text)} is not a number; give {dimension.name}")
        if re.search(r"\d,\d", text):
            raise InputError(f"{shown(text)} has a comma in its number; use a decimal point, and nothing for thousands")
        if is_feet_and_inches(text):
            return self._feet_and_inches(text, dimension)
        found = _number_and_unit(text)
        if not found:
            raise InputError(f"{shown(text)} is not a number; give {dimension.name}")
        value, unit = float(found[1]), found[2]
        if not unit:
            return value
        return tidy(value * self.factor(unit, dimension))


def converter_into(units: Any) -> Converter:
    """For `units` as a user gave them. If they are wrong, the problem is refused for that, and any others will do."""
    try:
        return Converter(checked(Units).check(units, None))
    except InputError:
        return Converter(Units())


def in_default_units(text: str, dimension: Dimension, *, may_be_per_width: bool) -> float:
    """For checking a part that is in no problem yet, and may come to be in one that has no width."""
    convert = Converter(Units())
    if may_be_per_width:
        with suppress(InputError):
            return convert(text, replace(dimension, length=dimension.length - 1))
    return convert(text, dimension)
