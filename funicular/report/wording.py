"""Numbers as people read them."""

import math

from funicular.core.model.parts import Units

# A number below this is written with an exponent, which is easier to read than a row of zeros.
_LEAST_PLAIN = 1e-4
# A number of this size or more is written with an exponent.
_MOST_PLAIN = 1e9


def figure(value: float | None, digits: int = 4, minus: str = "-") -> str:
    """To some significant digits, with no trailing zeros, and no exponent at everyday sizes."""
    if value is None:
        return "none"
    if value == 0:
        return "0"
    if not _LEAST_PLAIN <= abs(value) < _MOST_PLAIN:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        text = f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
    else:
        # Rounding twice keeps a value on a rounding boundary from changing with its last bit.
        value = float(f"{float(f'{value:.11g}'):.{digits}g}")
        text = f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    return text.replace("-", minus)


class Wording:
    """Quantities with their units. `typeset` uses the real minus sign and the middle dot."""

    def __init__(self, units: Units, digits: int = 4, *, typeset: bool = False) -> None:
        self._digits, self._minus = digits, "−" if typeset else "-"
        length, force = units.length, units.force
        self.units = {
            "length": length,
            "force": force,
            "moment": f"{force}{'·' if typeset else ' '}{length}",
            "intensity": f"{force}/{length}",
            "weight": f"{force}/{length}{'²' if typeset else '^2'}",
            "lever": f"{force}·{length} per {force}",
            "angle": "rad",
            "": "",
        }

    def number(self, value: float | None) -> str:
        return figure(value, self._digits, self._minus)

    def place(self, value: float, size: float) -> str:
        """A coordinate, with the further digits it needs when it lies far from the origin."""
        extra = math.ceil(math.log10(abs(value) / size)) if abs(value) > 10 * size else 0
        return figure(value, self._digits + extra, self._minus)

    def heads(self, keys: list[str]) -> list[str]:
        """Headings of columns, each with its unit. A key that measures nothing else is a length."""
        return [f"{key} ({self.units[MEASURES.get(key, 'length')]})" for key in keys]

    def __call__(self, value: float | None, kind: str) -> str:
        return "none" if value is None else f"{self.number(value)} {self.units[kind]}".rstrip()


# What each key of a result measures.
MEASURES = {
    "N": "force",
    "V": "force",
    "M": "moment",
    "e": "length",
    "fx": "force",
    "fy": "force",
    "m": "moment",
    "rotation": "angle",
}
