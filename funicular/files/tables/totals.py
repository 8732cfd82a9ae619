"""Telling the rows of a table of loads that only add up the others."""

import re

from funicular.files.tables.table_rows import Row

_TOTAL = (
    r"(?:grand |sub-? ?)?(?:totals?|totale|totaal|sums?|summe|summa|somme|somma|suma|gesamt|razem|итого|合计|合計|σ|∑)"
)
_ONLY_TOTAL = re.compile(rf"\W*{_TOTAL}\W*")
_WITH_TOTAL = re.compile(rf"(?<!\w){_TOTAL}(?!\w)")
_OTHER_SUM = re.compile(r"(?i)\b(all|overall|resultant|net|together|altogether|check|tot|ges)\b")
# A total of figures that were rounded for print differs from their sum by up to this share.
_SUM_TOLERANCE = 2e-3


def _labels(row: Row) -> list[str]:
    return [cell.lower() for cell in row if isinstance(cell, str) and cell and not cell[-1].isdigit()]


def mentions_total(row: Row) -> bool:
    """As "Total roof load" does, which may yet be a load."""
    return any(map(_WITH_TOTAL.search, _labels(row)))


def is_called_total(row: Row) -> bool:
    return any(map(_ONLY_TOTAL.fullmatch, _labels(row)))


def is_sum_label(name: str) -> bool:
    """Whether a row of this name, with no place, may be a sum. "Crane" is a load whose place was left out."""
    return not name or bool(_OTHER_SUM.search(name))


def _agrees(given: float | None, total: float, size: float) -> bool:
    return given is None or abs(given - total) <= _SUM_TOLERANCE * size


class Sums:
    """What a totals row would hold: the sum of all loads so far, or of those since the last such row."""

    def __init__(self) -> None:
        # A force is right + i down.
        self._whole, self._part = 0j, 0j
        self.x, self.count = 0.0, 0
        self._moment, self._cases = 0.0, set[str]()

    def add(self, x: float, down: float, right: float, case: str) -> None:
        self._moment += x * down
        self._cases.add(case.lower())
        self._whole += complex(right, down)
        self._part += complex(right, down)
        self.x += x
        self.count += 1

    def start_part(self) -> None:
        self._part = 0j

    def has_several(self) -> bool:
        """The sum of one load cannot be told from a second one of the same size."""
        return self.count > 1

    def allows(self, case: str) -> bool:
        """A sum is in no case, or in one that is above it."""
        return not case or case.lower() in self._cases or mentions_total([case])

    def match_x(self, x: float) -> bool:
        centroid = self._moment / self._whole.imag if self._whole.imag else self.x
        return any(_agrees(x, each, abs(each)) for each in (self.x, centroid))

    def match(self, down: float | None, right: float | None) -> bool:
        return self.count > 0 and any(
            _agrees(down, total.imag, abs(total)) and _agrees(right, total.real, abs(total))
            for total in (self._whole, self._part)
        )
