"""The closed outlines of a DXF drawing, each of which is a stone."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from funicular.core.model import limits
from funicular.errors import InputError
from funicular.files.cad.dxf_flat import Flat, Piece, points_on, read_flat

# Ends within this share of the drawing's size meet.
_MEET = 1e-6
# A curved piece, which is at most a quarter turn, becomes so many points.
_SAMPLES = 13


def _open(flat: Flat, piece: Piece) -> InputError:
    return InputError(
        f"the curve that ends at {flat.place(piece.drawn_ends[1])} is not closed; draw each stone as one closed "
        'polyline, on a layer of its own that layer = "..." names'
    )


def read_outlines(path: Path, layers: Sequence[str], unit: str, notes: list[str]) -> list[list[list[float]]]:
    """In the problem's length unit. The pieces of one outline follow one another, as those of a polyline do."""
    flat = read_flat(path, layers, unit, notes, table="blocks")
    outlines: dict[frozenset[tuple[float, ...]], list[list[float]]] = {}
    run: list[Piece] = []
    reach, twice = _MEET * flat.size, 0
    for piece in flat.pieces:
        if np.ptp(piece.control[:, :2], axis=0).max() <= reach:
            continue
        if run and np.abs(piece.control[0, :2] - run[-1].control[-1, :2]).max() > reach:
            raise _open(flat, run[-1])
        run.append(piece)
        if np.abs(piece.control[-1, :2] - run[0].control[0, :2]).max() <= reach:
            points = np.concatenate(
                [points_on(each.control, 2 if len(each.control) == 2 else _SAMPLES)[:-1, :2] for each in run]
            )
            corners = frozenset(map(tuple, (points / reach).round().tolist()))
            twice += corners in outlines
            outlines[corners], run = points.tolist(), []
            limits.at_most(len(outlines), limits.ALL_BLOCKS, "outlines")
    if run:
        raise _open(flat, run[-1])
    if twice:
        notes.append(f"{path.name} has {twice} outlines drawn over others; each stone counts once.")
    if any(len(piece.control) > 2 for piece in flat.pieces):
        notes.append(f"The curved edges of {path.name} are taken as {_SAMPLES - 1} chords to a quarter turn or less.")
    return list(outlines.values())
