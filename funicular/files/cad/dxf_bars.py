"""The lines of a DXF drawing as named joints and bars, with a word on all that had to be mended."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from funicular.core.model import limits
from funicular.core.model.quantities import tidy
from funicular.core.numerics.plane import Vectors
from funicular.errors import InputError, shown
from funicular.files.cad.dxf_flat import Flat, read_flat
from funicular.files.cad.dxf_symbols import symbols_among
from funicular.files.cad.joint_names import fresh_names, labelled, possible_names, reading_order
from funicular.files.cad.line_network import Network, network_of, shortest_at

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
