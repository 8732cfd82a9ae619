"""A load in a ring or a pier stays in it when that is reshaped."""

from collections.abc import Iterator, Sequence

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.model.split_loads import split_loads
from funicular.kinds.blocks.model import Blocks, Pier, Ring
from funicular.kinds.blocks.stonework import ring_axis
from funicular.kinds.carrying import DIGITS, Carrying, PlaceMove, point_moves
from funicular.sheet.handles import rounded

# A load within this share of a ring's thickness of its face was meant to be on that face.
_ON_A_FACE = 0.01


def _frame(curve: Curve, t: float) -> tuple[complex, complex]:
    """A point of the axis, and the way that it runs there."""
    at = curve.geometry(np.array([t]))
    return complex(curve.origin + at.point[0]), complex(at.velocity[0] / abs(at.velocity[0]))


def _in_ring(point: complex, old: Ring, new: Ring) -> complex | None:
    was = ring_axis(old)
    t = float(was.nearest(np.array([point - was.origin]))[0])
    foot, way = _frame(was, t)
    offset = (point - foot) / way / old.thickness
    if abs(offset) > 0.5 + _ON_A_FACE:
        return None
    if old == new:
        return point
    now = ring_axis(new)
    foot, way = _frame(now, t / was.length * now.length)
    return foot + offset * way * new.thickness


def _bed(outline: Sequence[Sequence[float]], y: float) -> list[float]:
    """Where a level crosses an outline, from the left."""
    edges = zip(outline, [*outline[1:], outline[0]], strict=True)
    crossed = [(one, two) for one, two in edges if one[1] != two[1] and min(one[1], two[1]) <= y <= max(one[1], two[1])]
    return sorted(x1 + (x2 - x1) * (y - y1) / (y2 - y1) for (x1, y1), (x2, y2) in crossed)


def _in_pier(point: complex, old: Pier, new: Pier) -> complex | None:
    was = _bed(old.outline, point.imag)
    if not (was and was[0] <= point.real <= was[-1]):
        return None
    before, after = ([extreme(y for _, y in pier.outline) for extreme in (min, max)] for pier in (old, new))
    y = point.imag if before == after else float(np.interp(point.imag, before, after))
    now = _bed(new.outline, y)
    return complex(np.interp(point.real, (was[0], was[-1]), (now[0], now[-1])), y) if now else None


def _moved(point: complex, old: Blocks, new: Blocks) -> Iterator[complex | None]:
    """With a part added or deleted, no one can tell which is which."""
    if len(old.rings) == len(new.rings):
        yield from (_in_ring(point, *pair) for pair in zip(old.rings, new.rings, strict=True))
    if len(old.piers) == len(new.piers):
        yield from (_in_pier(point, *pair) for pair in zip(old.piers, new.piers, strict=True) if pair[0] != pair[1])


class BlocksCarrying(Carrying[Blocks]):
    geometry = ("rings", "piers")

    def _with_its_stone(self, place: list[float]) -> list[float]:
        point = complex(*place)
        moved = next((each for each in _moved(point, self.old, self.new) if each is not None), point)
        return place if moved == point else [rounded(moved.real, DIGITS), rounded(moved.imag, DIGITS)]

    def moves(self) -> Iterator[PlaceMove]:
        for load in split_loads(self.new.loads).points:
            yield from point_moves(load, self._with_its_stone)


CARRYING = BlocksCarrying
