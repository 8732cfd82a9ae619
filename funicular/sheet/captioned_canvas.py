"""A diagram that keeps every name that its caption speaks of, however crowded it is."""

import re
from collections.abc import Iterable, Sequence

from funicular.graphic.marks import (
    PointMark,
)
from funicular.sheet.canvas import Canvas


class CaptionedCanvas(Canvas):
    def __init__(self, name: str, scale: float, origin: complex, caption: str) -> None:
        super().__init__(name, scale, origin)
        self._caption, self._kept = caption, set[str]()

    def _may_go(self, text: str, *, optional: bool) -> bool:
        """Points that coincide share a label, with commas between their names."""
        names = text.split(", ")
        # A number that runs on into decimals is an amount, and the m of kN·m a unit.
        if optional and not any(
            re.search(rf"(?<![\w.'·/]){re.escape(name)}(?!\w|\.\d)", self._caption) for name in names
        ):
            return True
        self._kept.update(names)
        return False

    def label(
        self, role: str, text: str, at: complex, direction: complex = 1j, *, optional: bool = False, swing: int = 8
    ) -> None:
        super().label(role, text, at, direction, optional=self._may_go(text, optional=optional), swing=swing)

    def label_near(
        self, role: str, text: str, spots: Sequence[tuple[complex, complex]], *, optional: bool = False
    ) -> None:
        super().label_near(role, text, spots, optional=self._may_go(text, optional=optional))

    def label_along(
        self, role: str, text: str, start: complex, end: complex, side: complex = 1j, *, optional: bool = False
    ) -> None:
        super().label_along(role, text, start, end, side, optional=self._may_go(text, optional=optional))

    def name_the_rest(self, names: Iterable[PointMark]) -> None:
        """Of a large structure the figure offers only some names. These are the others that the caption may need."""
        for mark in names:
            if mark.label not in self._kept and not self._may_go(mark.label, optional=True):
                role = "joint-name" if self.name == "form" and mark.number is None else "bow"
                self.label(role, mark.label, mark.at * self.scale + 3j)
