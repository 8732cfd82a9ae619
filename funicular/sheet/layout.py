"""Setting finished panels on a page. Until the end, the page's top left is the origin and y runs negative."""

import math
from collections.abc import Sequence

from funicular.sheet.canvas import Canvas
from funicular.sheet.scales import scale_bar
from funicular.sheet.scene import Panel
from funicular.sheet.text_metrics import wrapped
from funicular.sheet.theme import FONTS

# In page units: the blank border of a sheet.
MARGIN = 36.0
# In page units: the space between the form diagram and the force diagram.
GUTTER = 44.0
# In page units: the space between neighbouring panels.
GAP = 26.0


def titled(
    canvas: Canvas, heading: str, left: float | None = None, unit: str = "", note: str = "", widest: float = math.inf
) -> Panel:
    """Finish a panel with its heading above and, given a unit, a scale bar below.

    A heading wider than both the panel and `widest` is wrapped.
    """
    canvas.place_labels()
    box = canvas.box
    left = box.left if left is None else left
    font = FONTS["heading"]
    lines = wrapped(f"{heading}, {note}" if note else heading, max(widest, box.width), font.size, font.bold)
    for number, line in enumerate(lines, 1):
        canvas.text("heading", complex(left, box.top + 13 + 1.3 * font.size * (len(lines) - number)), line)
    if unit:
        scale_bar(canvas, complex(left + 4, box.bottom - 16), unit)
    return canvas.finish()


class Column:
    """Panels one under another."""

    def __init__(self, left: float = 0.0, top: float = 0.0) -> None:
        self.left, self.level, self.right = left, top, left
        self.panels: list[Panel] = []

    def add(self, row: Sequence[Panel], *, datum: float | None = None) -> None:
        """Add panels side by side. With `datum`, that x of the first, not its left edge, goes on the column's edge."""
        left = self.left
        for panel in row:
            panel.offset = complex(left - (panel.box.left if datum is None else datum), self.level - panel.box.top)
            left, datum = panel.offset.real + panel.box.right + GAP, None
            self.right = max(self.right, left - GAP)
        if row:
            self.level -= max(panel.box.height for panel in row) + GAP
            self.panels += row

    def add_aligned(self, panels: Sequence[Panel], second: Sequence[Panel] = ()) -> None:
        """Add panels that share their x, with the row `second` after the first of them."""
        datum = min((panel.box.left for panel in panels), default=0)
        for panel in panels:
            self.add([panel], datum=datum)
            self.add(second if panel is panels[0] else ())


def extent(panels: Sequence[Panel]) -> tuple[float, float]:
    """The width and height of a page that holds the panels."""
    right = max(panel.offset.real + panel.box.right for panel in panels)
    bottom = min(panel.offset.imag + panel.box.bottom for panel in panels)
    return float(round(right + 2 * MARGIN)), float(round(2 * MARGIN - bottom))


def on_page(panels: Sequence[Panel], width: float, height: float) -> None:
    """Move the panels to a page whose origin is its bottom left, centred across it."""
    spare = width - extent(panels)[0]
    for panel in panels:
        panel.offset += complex(MARGIN + spare / 2, height - MARGIN)
