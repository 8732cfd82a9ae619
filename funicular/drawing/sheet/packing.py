"""Packing the supporting panels of a sheet round its form and force diagrams."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from funicular.drawing.sheet.layout import GAP
from funicular.drawing.sheet.scene import Box, Panel

# In page units. Of two levels this near, the lower is used, so that headings stand in rows.
_SAME_ROW = 30.0
# Panels may stand this much nearer than the gap, so that a long label does not cost a whole column.
_SQUEEZE = 10.0


def placed_box(panel: Panel) -> Box:
    return _moved(panel.box, panel.offset)


def _moved(box: Box, shift: complex) -> Box:
    return Box(box.left + shift.real, box.bottom + shift.imag, box.right + shift.real, box.top + shift.imag)


class Block:
    """Panels that move together."""

    def __init__(self, panels: Sequence[Panel]) -> None:
        self.panels = panels
        self.box = reduce(Box.union, map(placed_box, panels))

    def move_to(self, place: Box) -> None:
        for panel in self.panels:
            panel.offset += complex(place.left - self.box.left, place.top - self.box.top)
        self.box = place


class Packing(NamedTuple):
    """A place for each block, and the size of all that is then on the page."""

    places: dict[Block, Box]
    width: float
    height: float


def _is_clear(box: Box, taken: Sequence[Box]) -> bool:
    left, bottom, right, top = box.grown(GAP - _SQUEEZE)
    return not any(
        left < other.right and right > other.left and bottom < other.top and top > other.bottom for other in taken
    )


def _highest_place(block: Block, taken: Sequence[Box], lefts: Sequence[float], width: float) -> Box:
    """At the first of the `lefts` that is free at the highest level."""
    lefts = [left for left in lefts if left + block.box.width <= width + _SQUEEZE] or [0.0]
    levels = sorted({0.0, *(box.bottom - GAP for box in taken)}, reverse=True)
    for level in levels:
        row = min(other for other in levels if other >= level - _SAME_ROW)
        # Only these can be in the way.
        across = [box for box in taken if box.bottom < row + GAP and box.top > row - block.box.height - GAP]
        for left in lefts:
            box = Box(left, row - block.box.height, left + block.box.width, row)
            if _is_clear(box, across):
                return box
    raise AssertionError("the lowest level is always free")


def pack(fixed: Sequence[Box], blocks: Sequence[Block], width: float, pitch: float, at_right: Block | None) -> Packing:
    """Each block in turn goes as high as it can, in columns `pitch` apart or beside another.

    The block `at_right` goes as far to the right as it can.
    """
    taken, places = list(fixed), {}
    columns = [pitch * number for number in range(int(width // pitch) + 1)]
    for block in blocks:
        edges = [*columns, *(box.left for box in fixed)]
        lefts = sorted(edges, reverse=block is at_right) + sorted(box.right + GAP for box in taken)
        places[block] = _highest_place(block, taken, lefts, width)
        taken.append(places[block])
    return Packing(places, max(box.right for box in taken), -min(box.bottom for box in taken))
