"""Where stones touch one another and the ground: wherever their edges lie together."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, cross, dot
from funicular.errors import InputError
from funicular.kinds.blocks.stonework import Stonework, line_of

# Stones are numbered from 0, and the ground has this number.
GROUND = -1
# Edges that differ in direction by less than this sine can lie together.
_ALONG = 0.08
# Edges that differ in direction by less than this sine are in line.
_IN_LINE = 1e-3
# Up to this sine, two edges that touch at one end and not at the other make a thin wedge.
_WEDGE = 0.4
# A contact is at least so many gaps long.
_SHORTEST = 2
# An edge shorter than this share of the gap is a corner that rounding has doubled.
_NO_LENGTH = 1e-9
# Edges that face each other within so many gaps were perhaps meant to touch.
_NEARLY = 20


class Contacts(NamedTuple):
    """Each runs from `starts` to `ends`, with the stone `before` on its left and the stone `after` on its right.

    The first are the joints of the rings, in order. `seats` are made to bear: those, the ends of rings, and beds.
    """

    before: Indices
    after: Indices
    starts: Vectors
    ends: Vectors
    seats: Flags


class NearMiss(NamedTuple):
    """What would be a contact, if its edges were not up to `width` apart."""

    before: int
    after: int
    start: complex
    end: complex
    width: float


class _Facing(NamedTuple):
    """Pairs of edges that face each other, with the owners `before` and `after`, and the sine of their `slants`.

    `middles` and `apart` have a row for each end of the length that they share, which is `shared` long.
    """

    before: Indices
    after: Indices
    middles: Vectors
    apart: Floats
    shared: Floats
    slants: Floats


def ground_lines(work: Stonework, given: Sequence[Sequence[Sequence[float]]]) -> list[Vectors]:
    """By default the level of the lowest edge. There a ring that springs from it on a slant gets a skewback."""
    if given:
        return [np.array([complex(*point) for point in line]) - work.origin for line in given]
    level = float(work.corners.imag.min())
    lines = [np.array([work.corners.real.min(), work.corners.real.max()]) + 1j * level]
    for ring in work.rings:
        faces = [ring.end_face(end) for end in (0, -1)]
        # Springings at one level may slant differently, and then only one of them reaches the lowest edge.
        is_level = abs((faces[0].mean() - faces[1].mean()).imag) < work.gap
        reaches = [bool(face.imag.min() < level + work.gap) for face in faces]
        for face, is_low in zip(faces, reaches, strict=True):
            near = work.tree.query(line_of(face), "dwithin", work.gap).tolist()
            is_bare = all(work.stones[stone].ring is not None for stone in near)
            if (is_low or (is_level and any(reaches) and is_bare)) and face.imag.max() > level + work.gap:
                lines.append(face)
    return lines


def _ring_joints(work: Stonework) -> list[tuple[int, int, complex, complex]]:
    joints = []
    for ring in work.rings:
        outer, inner = (face[1:-1] + ring.start for face in ring.ring.faces(ring.ring.t))
        for before, (start, end) in enumerate(zip(inner.tolist(), outer.tolist(), strict=True), ring.first):
            joints.append((before, before + 1, start, end))
    return joints


def _edges(work: Stonework, ground: Sequence[Vectors]) -> tuple[Indices, Vectors]:
    """The owner and the two ends of each, with its stone on its left. The ground has both sides."""
    runs = [(owner, outline) for owner, own in enumerate(work.outlines) for outline in own]
    runs += [(GROUND, way) for line in ground for way in (line, line[::-1])]
    counts = np.array([len(run) for _, run in runs])
    owners, points = np.repeat([owner for owner, _ in runs], counts)[:-1], np.concatenate([run for _, run in runs])
    ends = np.column_stack([points[:-1], points[1:]])
    kept = np.abs(ends[:, 1] - ends[:, 0]) > _NO_LENGTH * work.gap
    # No edge leads from the end of one run to the start of the next.
    kept[counts.cumsum()[:-1] - 1] = False
    return owners[kept], ends[kept]


def _facing(work: Stonework, ground: Sequence[Vectors], reach: float) -> _Facing:
    owners, ends = _edges(work, ground)
    # Any two whose boxes come within reach; their true distance is measured below.
    corners = np.ascontiguousarray(ends).view(float).reshape(-1, 2, 2)
    boxes = shapely.box(*(corners.min(axis=1) - reach / 2).T, *(corners.max(axis=1) + reach / 2).T)
    one, other = shapely.STRtree(boxes).query(boxes)
    rings = np.array([*(-1 if stone.ring is None else stone.ring for stone in work.stones), -1])[owners]
    # First, since nearly all the pairs of a finely cut ring are its own.
    of_two_parts = (owners[one] < owners[other]) & ((rings[one] < 0) | (rings[one] != rings[other]))
    one, other = one[of_two_parts], other[of_two_parts]
    lengths = np.abs(ends[:, 1] - ends[:, 0])
    ways = (ends[:, 1] - ends[:, 0]) / lengths
    facing = (dot(ways[one], ways[other]) < 0) & (np.abs(cross(ways[one], ways[other])) < _WEDGE)
    one, other = one[facing], other[facing]
    # The other edge, seen from the start of this one and along it. It runs backwards.
    last, first = ((ends[other] - ends[one, :1]) / ways[one, None]).T
    along = np.clip([first.real, last.real], 0, lengths[one])
    apart = first.imag + (last - first).imag * (along - first.real) / (last - first).real
    middles = ends[one, 0] + (along + 0.5j * apart) * ways[one]
    slants = np.abs(cross(ways[one], ways[other]))
    return _Facing(owners[one], owners[other], middles, np.abs(apart), along[1] - along[0], slants)


def _overlaps(work: Stonework, ground: Sequence[Vectors]) -> list[tuple[int, int, complex, complex]]:
    """Half-way between each two edges that face each other, over the length that they share."""
    before, after, middles, apart, shared, slants = _facing(work, ground, work.gap)
    narrow = apart <= work.gap
    touching = narrow.all(axis=0) & (shared > _IN_LINE * work.gap) & (slants < _ALONG)
    # Two parts that drift apart, as curves do from a tangent, only graze. They bear where their edges are parallel.
    parts = np.unique([*(stone.key for stone in work.stones), ""], return_inverse=True)[1]
    pairs = parts[before] * len(parts) + parts[after]
    drifting = (narrow[0] != narrow[1]) & (shared > _SHORTEST * work.gap)
    touching &= (slants < _IN_LINE) | ~np.isin(pairs, pairs[drifting])
    columns = (before[touching], after[touching], *middles[:, touching])
    return [piece for piece in zip(*(column.tolist() for column in columns), strict=True) if _bears(work, *piece)]


def near_misses(work: Stonework, ground: Sequence[Vectors]) -> list[NearMiss]:
    """Among piers and the ground. A ring is meant to bear on its ends, which `loose_ring_ends` looks at."""
    before, after, middles, apart, shared, _ = _facing(work, ground, _NEARLY * work.gap)
    in_ring = np.array([*(stone.ring is not None for stone in work.stones), False])
    widths = apart.max(axis=0)
    near = (widths > work.gap) & (widths <= _NEARLY * work.gap) & (shared > _SHORTEST * work.gap)
    near &= ~in_ring[before] & ~in_ring[after]
    columns = (before[near], after[near], *middles[:, near], widths[near])
    return list(map(NearMiss, *(column.tolist() for column in columns)))


def with_closed(contacts: Contacts, misses: Sequence[NearMiss]) -> Contacts:
    """The misses come last."""
    added = [(miss.before, miss.after, miss.start, miss.end, True) for miss in misses]
    columns: list[Any] = list(map(np.append, contacts, zip(*added, strict=True)))
    return Contacts(*columns)


def _ring_ends(work: Stonework, before: Indices, after: Indices, middles: Vectors) -> list[tuple[int, complex, Flags]]:
    """For each end face of a ring: its stone, its middle, and which of some contacts lie on it."""
    found = []
    for ring in work.rings:
        for end, stone in ((0, ring.first), (-1, ring.first + len(ring.ring.t) - 2)):
            outer, inner = ring.end_face(end).tolist()
            in_line = np.abs(cross(middles - inner, outer - inner)) <= work.gap * abs(outer - inner)
            found.append((stone, (outer + inner) / 2, in_line & ((before == stone) | (after == stone))))
    return found


def loose_ring_ends(work: Stonework, contacts: Contacts) -> list[tuple[int, complex]]:
    """The stone and the middle of each end face of a ring that nothing bears on."""
    ends = _ring_ends(work, contacts.before, contacts.after, (contacts.starts + contacts.ends) / 2)
    return [(stone, middle) for stone, middle, bearing in ends if not bearing.any()]


def _seats(work: Stonework, before: Indices, after: Indices, starts: Vectors, ends: Vectors) -> Flags:
    """A bed lies nearer level than upright, and not on the face of a ring."""
    rings = np.array([*(-1 if stone.ring is None else stone.ring for stone in work.stones), -1])
    beds = (np.abs((ends - starts).real) > np.abs((ends - starts).imag)) & (rings[before] < 0) & (rings[after] < 0)
    seats: Flags = beds | (rings[before] >= 0) & (rings[before] == rings[after])
    for _, _, bearing in _ring_ends(work, before, after, (starts + ends) / 2):
        seats |= bearing
    return seats


def _bears(work: Stonework, before: int, after: int, start: complex, end: complex) -> bool:
    """A ring that is let into a pier bears on its end alone, as on a skewback: the pier does not clamp it."""
    stone = work.stones[before]
    if before == GROUND or stone.ring is None or (stone.ring, work.stones[after].key) not in work.let_in:
        return True
    faces = [work.rings[stone.ring].end_face(which) for which in (0, -1)]
    seen = [(np.array([start, end]) - face[0]) / (face[1] - face[0]) * abs(face[1] - face[0]) for face in faces]
    return any(np.abs(ends.imag).max() < _IN_LINE * work.gap for ends in seen)


def _joined(pieces: Sequence[tuple[int, int, complex, complex]], gap: float) -> list[tuple[int, int, complex, complex]]:
    """Pieces between the same two stones that follow on in one line are one contact."""
    between: dict[tuple[int, int], list[tuple[complex, complex]]] = {}
    for before, after, start, end in sorted(
        pieces, key=lambda piece: dot(piece[2], (piece[3] - piece[2]) / abs(piece[3] - piece[2]))
    ):
        own = between.setdefault((before, after), [])
        for number, (first, last) in enumerate(own):
            turn = (end - start) / (last - first)
            follows = min(abs(start - last), abs(start - first)) <= gap
            if follows and turn.real > 0 and abs(turn.imag) < _IN_LINE * abs(turn):
                own[number] = first, max(last, end, key=lambda point: abs(point - first))
                break
        else:
            own.append((start, end))
    return [
        (*pair, start, end)
        for pair, own in sorted(between.items())
        for start, end in own
        if abs(end - start) > _SHORTEST * gap
    ]


def _refuse_floating(work: Stonework, contacts: Contacts) -> None:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    count = len(work.stones) + 1
    links = coo_array((np.ones(len(contacts.before)), (contacts.before % count, contacts.after)), (count, count))
    parts = connected_components(links, directed=False)[1]
    for stone in np.flatnonzero(parts != parts[GROUND]).tolist():
        raise InputError(
            f"{work.stones[stone].name} floats: nothing that it touches stands on the ground. Edges touch if they are "
            f"within {work.gap:.2g} of each other; close the gap, or add a line to ground",
            work.stones[stone].key,
        )


def _refuse_buried(work: Stonework, ground: Sequence[Vectors]) -> None:
    for line in map(line_of, ground):
        for stone in work.tree.query(line, predicate="intersects").tolist():
            if work.stones[stone].outline.buffer(-work.gap).intersects(line):
                raise InputError(
                    f"the ground passes through {work.stones[stone].name}; end it at the stone", "blocks.ground"
                )


def find_contacts(work: Stonework, ground: Sequence[Vectors]) -> Contacts:
    _refuse_buried(work, ground)
    found = [*_ring_joints(work), *_joined(_overlaps(work, ground), work.gap)]
    columns = [[contact[column] for contact in found] for column in range(4)]
    before, after = (np.array(column, int) for column in columns[:2])
    starts, ends = (np.array(column, complex) for column in columns[2:])
    contacts = Contacts(before, after, starts, ends, _seats(work, before, after, starts, ends))
    _refuse_floating(work, contacts)
    return contacts
