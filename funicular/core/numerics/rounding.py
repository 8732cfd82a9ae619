"""Telling a number from the rounding that came with it."""

import math
from typing import Any

import numpy as np

from funicular.core.tolerances import NOISE

# A number within this share of its scale of a short one differs from it only in its last bits.
_LAST_BITS = 1e-14
# A short number has at most so many digits after the first of its scale.
_SHORT_DIGITS = 8
# Beyond this scale, and below its inverse, rounding to digits would itself overflow.
_EXTREME = 1e200


def tidy(values: Any, scale: float) -> Any:
    """Without rounding noise: zero where it is noise, and 150 in place of 150.00000000000003.

    Adding zero turns -0 into 0.
    """
    if not 1 / _EXTREME < scale < _EXTREME:
        return values + 0.0
    digits = _SHORT_DIGITS - math.floor(math.log10(scale))
    if isinstance(values, np.ndarray):
        short = values.round(digits)
        close = np.abs(short - values) <= np.where(short == 0, NOISE, _LAST_BITS) * scale
        return np.where(close, short, values) + 0.0
    rounded = round(float(values), digits)
    allowed = _LAST_BITS if rounded else NOISE
    return rounded + 0.0 if abs(rounded - values) <= allowed * scale else float(values)
