"""The lines of a DXF drawing as named joints and bars, with a word on all that had to be mended."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import count
from pathlib import Path
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from funicular.core.model import limits
from funicular.core.model.quantities import tidy
from funicular.core.numerics.plane import Floats, Vectors
from funicular.errors import InputError, shown
from funicular.files.cad.dxf_flat import Flat, Piece, read_flat
from funicular.files.cad.dxf_labels import Label
from funicular.files.cad.dxf_layers import Insert
from funicular.files.cad.line_network import Network, network_of, shortest_at

# Such as A, U12, B' or 7. A load ("10kN"), a dimension ("2.50") or a word is no name.
_NAME = re.compile(r"[^\W\d_]{1,2}\d{0,5}['′]?|[^\W\d_]{3,5}\d{1,5}|0|[1-9]\d{0,4}")
# A joint's text is within this share of its shortest bar; that of a bar is half-way along.
_BESIDE = 0.3
# And any other joint is so many times further from it.
_PLAINLY = 2


def possible_names(labels: Sequence[Label]) -> list[Label]:
    """Each once, though it be drawn twice in one place."""
    return [label for label in dict.fromkeys(labels) if _NAME.fullmatch(label.text)]


def labelled(labels: Sequence[Label], places: Floats, shortest: Floats) -> dict[int, str]:
    """The names of the joints that have one text beside them, which is beside no other. `places` are as drawn."""
    from scipy.spatial import KDTree

    if not labels:
        return {}
    distances, nearest = KDTree(places).query([label.at for label in labels], k=2)
    beside = [
        (joint, label.text)
        for label, (near, far), (joint, _) in zip(labels, distances.tolist(), nearest.tolist(), strict=True)
        if near <= _BESIDE * shortest[joint] and _PLAINLY * near <= far
    ]
    at_joint, with_text = Counter(joint for joint, _ in beside), Counter(text for _, text in beside)
    return {joint: text for joint, text in beside if at_joint[joint] == 1 and with_text[text] == 1}


def reading_order(points: Vectors, reach: float) -> list[int]:
    """From left to right, and upwards among joints that are within `reach` of one vertical."""
    by_x = np.argsort(points.real, kind="stable")
    column = np.cumsum(np.diff(points.real[by_x], prepend=points.real.min()) > reach)
    order: list[int] = by_x[np.lexsort((points.imag[by_x], column))].tolist()
    return order


def fresh_names(needed: int, taken: Collection[str]) -> list[str]:
    """Letters if they suffice and none is taken, so that a letter never means a joint that its user did not intend."""
    in_capitals = {name.upper() for name in taken}
    if needed <= len(ascii_uppercase) and in_capitals.isdisjoint(ascii_uppercase):
        return list(ascii_uppercase[:needed])
    free = (name for number in count(1) if (name := f"J{number}") not in in_capitals)
    return [next(free) for _ in range(needed)]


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


# More places than this would bury a message.
_MOST_LISTED = 6
# A number so long may well be a length in millimetres.
_DIGITS_OF_A_DIMENSION = 3


class DrawnBars(NamedTuple):
    """`joints` includes those that were written in the problem. `reach` is the widest gap that counts as none."""

    joints: dict[str, Any]
    bars: list[tuple[str, str]]
    reach: float


def _lines(flat: Flat) -> Vectors:
    for piece in flat.pieces:
        if len(piece.control) > 2:
            raise InputError(
                f"the {piece.kind} on the layer {piece.layer!r} is curved from {flat.place(piece.drawn_ends[0])}, and "
                "a bar is straight; move it to a layer that is not read, and give it as one of the [[members]]"
            )
    ends = np.array([piece.control for piece in flat.pieces])
    lines: Vectors = ends[..., 0] + 1j * ends[..., 1]
    if (lines[:, 0] == lines[:, 1]).all():
        raise InputError("the lines have no length in the plane of the drawing")
    return lines


def _counted(count: int, thing: str) -> str:
    return f"1 {thing}" if count == 1 else f"{count:,} {thing}s"


def _listed(items: Sequence[str]) -> str:
    more = ", …" if len(items) > _MOST_LISTED else ""
    return ", ".join(items[:_MOST_LISTED]) + more


def _without_symbols(flat: Flat, wanted: Sequence[Sequence[float]], notes: list[str]) -> Flat:
    symbols = set(symbols_among(flat.pieces, np.array(wanted, float).reshape(-1, 2)))
    pieces = [piece for piece in flat.pieces if symbols.isdisjoint(piece.inserts)]
    if symbols:
        names = _listed([shown(name) for name in sorted({insert.block for insert in symbols})])
        notes.append(
            f"passed over as symbols, and not read as bars: {_counted(len(symbols), 'block')}, named {names}. "
            "Explode any that holds bars."
        )
    blocks = sorted({piece.inserts[-1].block for piece in pieces if piece.inserts})
    # A drawing that is all one block leaves no doubt.
    if len(blocks) > 1 or (blocks and not all(piece.inserts for piece in pieces)):
        notes.append(
            f"the lines in the blocks {_listed(list(map(shown, blocks)))} are read as bars; "
            "move any symbol among them to a layer that is not read."
        )
    return flat._replace(pieces=pieces)


def _names(flat: Flat, network: Network, placed: list[str], written: Mapping[str, Any], notes: list[str]) -> list[str]:
    """A name in the problem goes before a text in the drawing, and that before one of ours."""
    labels = possible_names(flat.labels)
    drawn = np.flatnonzero(network.drawn_end >= 0)
    places = np.concatenate([piece.drawn_ends for piece in flat.pieces])[network.drawn_end[drawn]]
    shortest = shortest_at(network.points, network.bars)[drawn] / flat.scale
    names, from_texts = dict(enumerate(placed)), []
    for index, text in labelled(labels, places, shortest).items():
        joint = int(drawn[index])
        if text in written and names.get(joint) != text:
            raise InputError(
                f"it gives the name {text} to the joint at {flat.place(places[index])}, and [joints] gives it to "
                "another; rename one"
            )
        if joint not in names:
            names[joint] = text
            from_texts.append(text)
    if from_texts:
        notes.append(f"a text beside it gives the name of {_counted(len(from_texts), 'joint')}: {_listed(from_texts)}.")
    # Joints that are numbered are mostly all numbered.
    numbers = [text for text in from_texts if text.isdigit() and len(text) >= _DIGITS_OF_A_DIMENSION]
    if numbers and 2 * len(numbers) < len(drawn):
        notes.append(
            f"{_listed(numbers)} may be no name but a dimension; if so, turn its layer off, or name the joint in "
            "[joints]."
        )

    unnamed = [joint for joint in reading_order(network.points, network.reach) if joint not in names]
    # A text that was too far off to name its joint must not come to mean another.
    fresh = fresh_names(len(unnamed), {*written, *(label.text for label in labels)})
    if fresh:
        span = " to ".join(dict.fromkeys((fresh[0], fresh[-1])))
        notes.append(f"joints with no name are called {span}, from left to right and then upwards.")
    names.update(zip(unnamed, fresh, strict=True))
    return [names[joint] for joint in range(len(names))]


def _mends(flat: Flat, network: Network, names: list[str]) -> list[str]:
    """Places and lengths are those of the drawing, where they are to be mended."""

    def place(joint: int) -> str:
        if network.drawn_end[joint] < 0:
            return names[joint]
        line, end = divmod(int(network.drawn_end[joint]), 2)
        return f"{names[joint]} {flat.place(flat.pieces[line].drawn_ends[end])}"

    def length(width: float) -> str:
        return f"{width / flat.scale:.3g}"

    notes = []
    if network.dropped:
        notes.append(f"passed over as having no length, or next to none: {_counted(network.dropped, 'line')}.")
    if network.closed:
        widest = network.closed[0]
        notes.append(
            f"{_counted(len(network.closed), 'end')} that nearly met another line had to be joined to it; the "
            f"greatest gap is {length(widest.width)} in the drawing's unit, at {place(widest.joint)}."
        )
    if len(network.doubled):
        line, end = divmod(int(network.doubled.max()), 2)
        notes.append(
            f"lines are drawn twice, or overlap, in {_counted(len(network.doubled), 'place')} and count once; "
            f"one is at {flat.place(flat.pieces[line].drawn_ends[end])}."
        )
    if network.left_open:
        gaps = [f"{place(gap.joint)} by {length(gap.width)}" for gap in network.left_open[: _MOST_LISTED + 1]]
        notes.append(
            f"a line is narrowly missed, and NOT joined, at {_counted(len(network.left_open), 'joint')}: "
            f"{_listed(gaps)}. If they should meet, close the gap in the drawing."
        )
    return notes


def read_bars(
    path: Path,
    layers: Sequence[str],
    written: Mapping[str, Any],
    unit: str,
    notes: list[str],
    supported: Sequence[Sequence[float]] = (),
) -> DrawnBars:
    """A `written` joint names the drawn one at its place, splits the lines that pass there, or else stands apart.

    `supported` has the x and y of the supports that are given by place.
    """
    flat = read_flat(path, layers, unit, notes, table="structure", with_labels=True)
    placed = [name for name, place in written.items() if isinstance(place, tuple)]
    on_blocks: list[str] = []
    flat = _without_symbols(flat, [*supported, *(written[name] for name in placed)], on_blocks)
    network = network_of(_lines(flat), np.array([complex(*written[name]) for name in placed], complex))
    limits.at_most(len(network.bars), limits.BARS, "bars")
    on_names: list[str] = []
    names = _names(flat, network, placed, written, on_names)
    notes += [f"{path.name}: {note}" for note in (*on_blocks, *_mends(flat, network, names), *on_names)]

    order = reading_order(network.points, network.reach)
    points = network.points[order].tolist()
    ordered = [names[joint] for joint in order]
    joints = {name: (tidy(point.real), tidy(point.imag)) for name, point in zip(ordered, points, strict=True)}
    # In reading order too, so that nothing depends on the order or the sense in which lines were drawn.
    bars = np.unique(np.sort(np.argsort(order)[network.bars], axis=1), axis=0).tolist()
    return DrawnBars({**joints, **written}, [(ordered[one], ordered[other]) for one, other in bars], network.reach)
