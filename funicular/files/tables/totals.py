"""Telling the rows of a table of loads that only add up the others."""

import re

from funicular.files.tables.table_rows import Row

_TOTAL = (
    r"(?:grand |sub-? ?)?(?:totals?|totale|totaal|sums?|summe|summa|somme|somma|suma|gesamt|razem|итого|合计|合計|σ|∑)"
)
_ONLY_TOTAL, _WITH_TOTAL = re.compile(rf"\W*{_TOTAL}\W*"), re.compile(rf"(?<!\w){_TOTAL}(?!\w)")
# A total of figures that were rounded for print differs from their sum by up to this share.
_ROUNDING = 2e-3


def _labels(row: Row) -> list[str]:
    return [cell.lower() for cell in row if isinstance(cell, str) and cell and not cell[-1].isdigit()]


def mentions_total(row: Row) -> bool:
    """As "Total roof load" does, which may yet be a load."""
    return any(map(_WITH_TOTAL.search, _labels(row)))


def is_called_total(row: Row) -> bool:
    return any(map(_ONLY_TOTAL.fullmatch, _labels(row)))


def _agrees(given: float | None, total: float, size: float) -> bool:
    return given is None or abs(given - total) <= _ROUNDING * size


class Sums:
    """What a totals row would hold: the sum of all loads so far, or of those since the last such row."""

    def __init__(self) -> None:
        # A force is right + i down.
        self._whole, self._part = 0j, 0j
        self.x, self.count = 0.0, 0

    def add(self, x: float, down: float, right: float) -> None:
        self._whole += complex(right, down)
        self._part += complex(right, down)
        self.x += x
        self.count += 1

    def start_part(self) -> None:
        self._part = 0j

    def match(self, down: float | None, right: float | None) -> bool:
        return self.count > 0 and any(
            _agrees(down, total.imag, abs(total)) and _agrees(right, total.real, abs(total))
            for total in (self._whole, self._part)
        )
