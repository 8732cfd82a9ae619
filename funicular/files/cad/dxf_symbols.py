"""Telling the blocks of a drawing that are symbols, such as supports and arrows, from those that hold bars."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from funicular.core.numerics.plane import Floats
from funicular.files.cad.dxf_flat import Piece
from funicular.files.cad.dxf_layers import Insert

# A symbol is smaller than this share of the rest of the drawing.
_SMALL = 0.5
# Lines touch within this share of the drawing's size, as the ends of bars do.
_TOUCH = 5e-4
# An arc shorter than this share of the drawing's size is a mark, such as the ring of a hinge, and joins nothing.
_MARK = 0.05
_SYMBOL_NAME = re.compile(
    r"(?i)(?<![a-z])(pin|pinned|roller|support|bearing|hinge|arrow|load|force|north|symbol|marker|node|auflager)(?![a-z])"
)
_BARS_NAME = re.compile(r"(?i)truss|frame|bar|brac|strut|panel|trestle|tower")


def _size(points: Floats) -> float:
    return float(np.ptp(points.reshape(-1, 2), axis=0).max())


class _Contacts:
    """Where an end of one line lies on another line. `ends` has the shape (lines, 2 ends, x and y)."""

    def __init__(self, ends: Floats, reach: float) -> None:
        import shapely

        points = ends.reshape(-1, 2)
        tree = shapely.STRtree(shapely.linestrings(ends))
        end, self._other = tree.query(shapely.points(points), predicate="dwithin", distance=reach)
        self._own, self._at, self._reach = end // 2, points[end], reach

    def hang_from_one_point(self, inside: NDArray[np.bool_], outside: NDArray[np.bool_]) -> bool:
        """Whether the lines `inside` touch those `outside` at one point, or at none."""
        across = (inside[self._own] & outside[self._other]) | (outside[self._own] & inside[self._other])
        return not across.any() or _size(self._at[across]) <= 2 * self._reach


def symbols_among(pieces: Sequence[Piece], wanted: Floats) -> list[Insert]:
    """The inserts that are no part of the structure. `wanted` has the x and y of each support and written joint.

    A small block that touches the rest at one point at most can carry nothing, unless it has a support of its own.
    """
    members: dict[Insert, list[int]] = {}
    for index, piece in enumerate(pieces):
        for insert in piece.inserts:
            members.setdefault(insert, []).append(index)
    # A block of one straight line is a bar, even if it is only a link to the ground.
    members = {insert: own for insert, own in members.items() if len(own) > 1 or len(pieces[own[0]].control) > 2}
    if not members:
        return []
    ends = np.array([piece.control[[0, -1], :2] for piece in pieces])
    whole = _size(ends)
    reach = _TOUCH * whole
    is_curved = np.array([len(piece.control) > 2 for piece in pieces])
    is_mark = is_curved & (np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) < _MARK * whole)
    contacts, kept, symbols = _Contacts(ends, reach), np.ones(len(pieces), bool), []
    # The smallest go first, since one symbol may stand on another.
    for insert in sorted(members, key=lambda insert: _size(ends[members[insert]])):
        inside = np.zeros(len(pieces), bool)
        inside[members[insert]] = True
        rest = kept & ~inside
        if not rest.any() or _size(ends[inside]) >= _SMALL * _size(ends[rest]):
            continue
        is_named = _SYMBOL_NAME.search(insert.block) and not _BARS_NAME.search(insert.block)
        if (is_named or contacts.hang_from_one_point(inside & ~is_mark, rest & ~is_mark)) and not _is_wanted(
            ends, inside, rest, wanted, reach
        ):
            symbols.append(insert)
            kept = rest
    return symbols


def _is_wanted(ends: Floats, inside: NDArray[np.bool_], rest: NDArray[np.bool_], wanted: Floats, reach: float) -> bool:
    """Whether the problem names a point that is on the lines `inside`, and on no other."""
    import shapely

    points = shapely.points(wanted)
    on_block = points[shapely.dwithin(shapely.multilinestrings(ends[inside]), points, reach)]
    return bool(len(on_block)) and not shapely.dwithin(shapely.multilinestrings(ends[rest]), on_block, reach).all()
