"""Choosing scales, and showing them."""

import math
from dataclasses import dataclass

from funicular.core.numerics.plane import Vectors
from funicular.report.wording import figure
from funicular.sheet.canvas import Canvas, box_around

# The ratios on an architect's scale rule, within one power of ten.
_RATIOS = (1, 2, 2.5, 3, 4, 5, 7.5, 10)
# Added to a logarithm, so that a power of ten less its rounding stays in its own decade.
_INTO_DECADE = 1e-9
# A value within this fraction of a round number is that number. It must exceed what _INTO_DECADE lets through.
_ROUND_ALREADY = 1e-8
# A ratio above this is 1 to the six digits shown.
_FULL_SIZE = 0.999999


def round_down(value: float, steps: tuple[float, ...] = (1, 2, 5)) -> float:
    """The largest round number that is no larger."""
    decade = 10.0 ** math.floor(math.log10(value) + _INTO_DECADE)
    return decade * max(step for step in steps if step * decade <= value * (1 + _ROUND_ALREADY))


def round_up(value: float, steps: tuple[float, ...] = (1, 2, 2.5, 5, 10)) -> float:
    decade = 10.0 ** math.floor(math.log10(value) + _INTO_DECADE)
    return decade * min(step for step in steps if step * decade >= value * (1 - _ROUND_ALREADY))


def fitting(points: Vectors, width: float, height: float) -> float:
    """The scale at which some points just fit a frame."""
    box = box_around(points)
    return 1 / (max(box.width / width, box.height / height) or 1 / width)


@dataclass(frozen=True)
class ScaleRule:
    """Scales for the screen, or true ones for a print on which a page unit is so many `millimetres`."""

    millimetres: float | None = None
    metres: float = 1.0

    def for_lengths(self, fit: float, ratio: float | None = None) -> float:
        if self.millimetres is None:
            return fit
        full_size = 1000 * self.metres / self.millimetres
        return full_size / (ratio or round_up(full_size / fit, _RATIOS))

    def for_amounts(self, fit: float, per_centimetre: float | None = None) -> float:
        if self.millimetres is None:
            return fit
        return 10 / self.millimetres / (per_centimetre or round_up(10 / self.millimetres / fit))

    def length_note(self, scale: float) -> str:
        if self.millimetres is None:
            return ""
        ratio = 1000 * self.metres / self.millimetres / scale
        return f"1:{figure(ratio, 6)}" if ratio > _FULL_SIZE else f"{figure(1 / ratio, 6)}:1"

    def amount_note(self, scale: float, unit: str) -> str:
        return "" if self.millimetres is None else f"1 cm = {figure(10 / self.millimetres / scale, 6)} {unit}"


def scale_bar(canvas: Canvas, corner: complex, unit: str) -> None:
    """A chequered bar in round numbers, with its top left at `corner`."""
    amount = round_down(125 / canvas.scale)
    length, parts = amount * canvas.scale, 4 if f"{amount:e}"[0] == "2" else 5
    for part in range(parts):
        left, right = corner + length * part / parts, corner + length * (part + 1) / parts
        canvas.strokes("symbol" if part % 2 else "scale", [[left, right, right - 3.5j, left - 3.5j]], closed=True)
    canvas.text("note", corner - 17j, "0", "middle")
    canvas.text("note", corner + length - 17j, f"{figure(amount)} {unit}", "middle")
