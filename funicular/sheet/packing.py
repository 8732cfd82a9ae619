"""Packing the supporting panels of a sheet round its form and force diagrams."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from funicular.sheet.layout import GAP
from funicular.sheet.scene import Box, Panel

# In page units. Of two levels this near, the lower is used, so that headings stand in rows.
_SAME_ROW = 30.0
# Panels may stand this much nearer than the gap, so that a long label does not cost a whole column.
_SQUEEZE = 10.0
# A packing that widens a block, or departs from the order of reading, must save this share of the height.
_WORTH_CHANGING = 0.015
# A sheet's height is by preference at most so many times its width.
_TALLEST = 1.42
# A sheet's width is by preference at most so many times its height.
_WIDEST = 2.0
# In page units: under this width, a sheet may gain a column beside its force diagram.
_NARROW_SHEET = 1150.0
# So many greater widths are tried for a narrow sheet.
_MOST_WIDTHS = 4


def placed_box(panel: Panel) -> Box:
    return _moved(panel.box, panel.offset)


def _moved(box: Box, shift: complex) -> Box:
    return Box(box.left + shift.real, box.bottom + shift.imag, box.right + shift.real, box.top + shift.imag)


class Block:
    """Panels that move together. Text can also be set `across` several columns, given their number."""

    def __init__(self, panels: Sequence[Panel], across: Callable[[int], Panel] | None = None) -> None:
        self.panels, self._across, self._wider = panels, across, dict[int, Block]()
        self.box = reduce(Box.union, map(placed_box, panels))

    def shapes(self, most_columns: int) -> Iterator["Block"]:
        """Itself, and then each wider setting that is lower than the last."""
        yield (lowest := self)
        for columns in range(2, most_columns + 1):
            if self._across is None:
                return
            if columns not in self._wider:
                self._wider[columns] = Block([self._across(columns)])
            if self._wider[columns].box.height < lowest.box.height:
                yield (lowest := self._wider[columns])

    def is_set_as(self, shape: "Block") -> bool:
        return shape is self or shape in self._wider.values()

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


class _Packer:
    """Keeps the lowest packing found so far. Columns are `pitch` apart."""

    def __init__(self, fixed: Sequence[Box], width: float, pitch: float) -> None:
        self._fixed, self._width, self._pitch = fixed, width, pitch
        self._columns = [pitch * number for number in range(int(width // pitch) + 1)]
        self._most_columns = int((width + GAP + _SQUEEZE) // pitch)
        self.best = Packing({}, width, math.inf)

    def _may_win(self, height: float) -> bool:
        return height < (1 - _WORTH_CHANGING) * self.best.height

    def attempt(self, waiting: Sequence[Block], at_right: Block | None, places: dict[Block, Box]) -> None:
        """Each block in turn, in each of its shapes, goes as high as it can: in a column, or beside another.

        The block `at_right` keeps to the right edge.
        """
        taken = [*self._fixed, *places.values()]
        height = -min((box.bottom for box in taken), default=0)
        if not self._may_win(height):
            return
        if not waiting:
            self.best = Packing(places, max(box.right for box in taken), height)
            return
        block, *rest = waiting
        edges = [*self._columns, *(box.left for box in self._fixed)]
        lefts = sorted(edges) + sorted(box.right + GAP for box in taken)
        if block is at_right:
            # Anywhere else it would part the pictures from each other.
            lefts = sorted(left for left in lefts if left + block.box.width > self._width - self._pitch / 2)
        for shape in block.shapes(1 if block is at_right else self._most_columns):
            self.attempt(rest, at_right, places | {shape: _highest_place(shape, taken, lefts, self._width)})
            if not self._may_win(height):
                return


def _paper_needed(packing: Packing) -> float:
    """The area of a sheet of fair proportions that holds a packing."""
    return max(packing.width, packing.height / _TALLEST) * max(packing.height, packing.width / _WIDEST)


class Parts(NamedTuple):
    """Panels that have their places, blocks that wait for theirs, and the distance from one column to the next."""

    fixed: list[Panel]
    blocks: list[Block]
    pitch: float

    def _packed(self, width: float) -> Packing:
        """In the order of reading; or with one of the tallest blocks sooner, if that makes a shorter sheet."""
        packer = _Packer([placed_box(panel) for panel in self.fixed], width, self.pitch)
        packer.attempt(self.blocks, None, {})
        for block in sorted(self.blocks, key=lambda block: -round(block.box.height))[:2]:
            others = [other for other in self.blocks if other is not block]
            for before in sorted({0, min(len(others) // 2, self.blocks.index(block))}):
                packer.attempt([*others[:before], block, *others[before:]], block, {})
        return packer.best

    def _widths(self) -> list[float]:
        boxes = [placed_box(panel) for panel in self.fixed]
        least = max([*(box.right for box in boxes), *(block.box.width for block in self.blocks)])
        if least >= _NARROW_SHEET:
            return [least]
        # A block may stand under the force diagram and overhang it, or start a column beside it.
        lefts = [*(box.left for box in boxes[-1:]), least + GAP]
        wider = {round(left + block.box.width, -1) for left in lefts for block in self.blocks}
        return [least, *sorted(width for width in wider if width > least)[:_MOST_WIDTHS]]

    def placed(self, width: float = 0) -> list[Panel]:
        """Within a width; without one, on the sheet that wastes least."""
        packing = min(map(self._packed, [width] if width else self._widths()), key=_paper_needed)
        for block, place in packing.places.items():
            block.move_to(place)
        in_order = [shape for block in self.blocks for shape in packing.places if block.is_set_as(shape)]
        return [*self.fixed, *(panel for shape in in_order for panel in shape.panels)]
