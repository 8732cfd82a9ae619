"""Chaining the pieces of a DXF drawing into one axis from A to B."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from funicular.core.model import limits
from funicular.core.numerics.plane import Floats
from funicular.errors import InputError
from funicular.files.cad.dxf_flat import Flat, Piece, points_on, read_flat
from funicular.files.vertical_plane import note_hanging
from funicular.sheet.formats.dxf import AXIS_LAYER

# Ends closer than this share of the drawing's size are joined: 0.2 mm in 20 m.
_JOIN = 1e-5
# Ends are joined over no more than this share of a piece, so that a short one does not have both taken for one.
_JOIN_OF_PIECE = 0.3
# A length below this share of the drawing's size is rounding: a vertex clicked twice, or an x of zero.
_SURE_DIGITS = 9
_NO_LENGTH = 10.0**-_SURE_DIGITS
# Enough ends at one point for a curve that was drawn four times over.
_MOST_ENDS_MEETING = 8
# More places than this would bury a message.
_MOST_LISTED = 6
# The ends, the middle and the quarter points of each piece show on which side of the chord it lies.
_SAMPLES = 5

_OWN_LAYER = 'put the axis on a layer of its own and name it with layer = "..."'


class _Way(NamedTuple):
    """A piece, turned so that it leaves one node for the node `to`."""

    to: int
    piece: Piece


# The ways that leave each node.
_Network = dict[int, list[_Way]]


def _extent(piece: Piece) -> float:
    return float(np.ptp(piece.control[:, :2], axis=0).max())


def _nodes(pieces: list[Piece], reach: float) -> list[tuple[int, int]]:
    """A number for each end of each piece, the same for ends that meet."""
    from scipy.spatial import KDTree

    ends = np.concatenate([piece.control[[0, -1], :2] for piece in pieces])
    extents = np.repeat([_extent(piece) for piece in pieces], 2)
    distances, nearest = KDTree(ends).query(ends, k=min(_MOST_ENDS_MEETING, len(ends)))
    shorter = np.minimum(extents[:, None], extents[nearest])
    meets = distances <= np.minimum(reach, _JOIN_OF_PIECE * shorter)
    numbers = np.where(meets, nearest, len(ends)).min(axis=1)
    return list(zip(numbers[::2].tolist(), numbers[1::2].tolist(), strict=True))


def _is_same(one: Floats, other: Floats, reach: float) -> bool:
    if one.shape != other.shape:
        return False
    difference = np.abs(one - other)
    return bool(difference[:, :2].max() <= reach and difference[:, 2].max() <= _JOIN)


def _network(flat: Flat) -> _Network:
    pieces = [piece for piece in flat.pieces if _extent(piece) > _NO_LENGTH * flat.size]
    if not pieces:
        raise InputError("the curve has no length")
    reach = _JOIN * flat.size
    network: _Network = defaultdict(list)
    for piece, (start, end) in zip(pieces, _nodes(pieces, reach), strict=True):
        # A curve drawn twice counts once.
        known = [way.piece for way in network[start][:_MOST_ENDS_MEETING] if way.to == end]
        if not any(_is_same(other.control, piece.control, reach) for other in known):
            network[start].append(_Way(end, piece))
            network[end].append(_Way(start, piece.reversed()))
    return network


def _point(network: _Network, node: int) -> Floats:
    return network[node][0].piece.control[0, :2]


def _place(flat: Flat, network: _Network, node: int) -> str:
    return flat.place(network[node][0].piece.drawn_ends[0])


def _followed(network: _Network, start: int) -> list[_Way]:
    """From a loose end to the other end of the same curve."""
    ways = [network[start][0]]
    before = start
    while onward := [way for way in network[ways[-1].to] if way.to != before]:
        before = ways[-1].to
        ways.append(onward[0])
    return ways


def _narrowest_gap(network: _Network, far_ends: dict[int, int]) -> tuple[float, int, int]:
    """The distance between the nearest loose ends of different curves, and those two ends."""
    from scipy.spatial import KDTree

    loose = list(far_ends)
    points = np.array([_point(network, node) for node in loose])
    # Of the three ends nearest to an end, one is itself and one may be the far end of its own curve.
    distances, nearest = KDTree(points).query(points, k=3)
    gaps = []
    for node, row, indices in zip(loose, distances, nearest, strict=True):
        for distance, index in zip(row, indices, strict=True):
            if loose[index] not in (node, far_ends[node]):
                gaps.append((float(distance), node, loose[index]))
    return min(gaps)


def _separate_curves(flat: Flat, network: _Network, loose: list[int]) -> InputError:
    far_ends = {node: _followed(network, node)[-1].to for node in loose}
    width, one, other = _narrowest_gap(network, far_ends)
    ends = ", ".join(_place(flat, network, node) for node in loose[:_MOST_LISTED])
    return InputError(
        f"there are several separate curves, with ends at {ends}; the narrowest gap is "
        f"{flat.written(width / flat.scale)} wide, from {_place(flat, network, one)} to "
        f"{_place(flat, network, other)}; close the gaps, or {_OWN_LAYER}"
    )


def _chained(flat: Flat) -> list[Floats]:
    network = _network(flat)
    for node, ways in network.items():
        if len(ways) > 2:
            raise InputError(f"the curves branch at {_place(flat, network, node)}; {_OWN_LAYER}")

    # From left to right, and upwards where one end is over the other.
    loose = [node for node, ways in network.items() if len(ways) == 1]
    loose.sort(key=lambda node: tuple(np.round(_point(network, node) / flat.size, _SURE_DIGITS)))
    if not loose:
        place = _place(flat, network, min(network))
        raise InputError(f"the curve through {place} is closed, so it has no ends A and B; open it, or {_OWN_LAYER}")
    if len(loose) > 2:
        raise _separate_curves(flat, network, loose)

    ways = _followed(network, loose[0])
    left_over = set(network) - {loose[0]} - {way.to for way in ways}
    if left_over:
        place = _place(flat, network, min(left_over))
        raise InputError(f"a separate closed outline passes through {place}; delete it, or {_OWN_LAYER}")

    chain = [way.piece.control.copy() for way in ways]
    for previous, following in pairwise(chain):
        following[0, :2] = previous[-1, :2]
    return chain


def read_axis(path: Path, layers: Sequence[str], unit: str, notes: list[str]) -> list[list[list[float]]]:
    """Bézier segments in the problem's length unit, from the left end."""
    flat = read_flat(path, layers, unit, notes, table="arch", usual_layer=AXIS_LAYER)
    limits.at_most(len(flat.pieces), limits.AXIS_POINTS, "segments")
    chain = _chained(flat)
    start = chain[0][0, 0]
    if abs(start) > _NO_LENGTH * flat.size:
        notes.append(f"The axis keeps the coordinates of {path.name}: A is at x = {start:.10g} {unit}.")
    note_hanging(np.concatenate([points_on(segment, _SAMPLES) for segment in chain]), path.name, notes)
    return [segment.tolist() for segment in chain]
