"""The chosen curves of a DXF drawing as flat pieces in the problem's length unit."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.traces import bernstein
from funicular.core.model import limits
from funicular.core.model.parts import METRES
from funicular.core.numerics.plane import Floats
from funicular.errors import FunicularError, InputError
from funicular.files.cad.dxf_document import open_drawing
from funicular.files.cad.dxf_labels import Label
from funicular.files.cad.dxf_layers import DrawnCurve, Insert, chosen_curves
from funicular.files.cad.dxf_pieces import segments_of
from funicular.files.cad.dxf_splines import guess_in
from funicular.files.vertical_plane import in_plane

# The name of a drawing unit and the metres in it, by its code in $INSUNITS.
_UNITS = {
    1: ("in", 0.0254),
    2: ("ft", 0.3048),
    3: ("miles", 1609.344),
    4: ("mm", 1e-3),
    5: ("cm", 1e-2),
    6: ("m", 1.0),
    7: ("km", 1e3),
    10: ("yards", 0.9144),
    13: ("microns", 1e-6),
    14: ("decimetres", 0.1),
    15: ("decametres", 10.0),
    16: ("hectometres", 100.0),
    21: ("US survey feet", 1200 / 3937),
    22: ("US survey inches", 100 / 3937),
}
# Messages resolve this share of the drawing's size, which is finer than any gap that is refused.
_RESOLUTION = 1e-6
# Between this many points, a quarter circle bulges by less than 1e-4 of its radius.
_CLIP_SAMPLES = 65


class Piece(NamedTuple):
    """A rational Bézier segment. A straight one has two rows.

    `control` has rows of x, height and weight, in the problem's unit.
    `drawn_ends` has the x, y and z of its two ends as CAD shows them, and `kind` its entity's, for messages.
    `inserts` are the blocks that it lies in, the outermost first.
    """

    layer: str
    control: Floats
    drawn_ends: Floats
    kind: str
    inserts: tuple[Insert, ...] = ()

    def reversed(self) -> "Piece":
        return self._replace(control=self.control[::-1], drawn_ends=self.drawn_ends[::-1])


class Flat(NamedTuple):
    """`size` is the larger side of the box round the pieces; `scale` is the length of one drawing unit."""

    pieces: list[Piece]
    size: float
    scale: float
    labels: list[Label]

    def written(self, length: float) -> str:
        """A length in the drawing's unit, to a fixed number of decimals, so that a site grid costs no digits."""
        decimals = max(1, math.ceil(-math.log10(_RESOLUTION * self.size / self.scale)))
        rounded = round(float(length), decimals) + 0.0  # Adding zero turns -0 into 0.
        return f"{rounded:.{decimals}f}".rstrip("0").rstrip(".")

    def place(self, drawn: Floats) -> str:
        """A point as it would be typed in CAD to find it."""
        x, y, z = map(self.written, drawn)
        if z == "0":
            return f"({x}, {y})"
        return f"({x}, {y}, {z})"


def points_on(control: Floats, count: int) -> Floats:
    """Points along a rational Bézier segment whose last column is its weights, the ends included."""
    blend = bernstein(np.linspace(0, 1, count), len(control) - 1) * control[:, -1]
    points: Floats = blend @ control[:, :-1] / blend.sum(axis=1, keepdims=True)
    return points


def _placed_segments(curve: DrawnCurve) -> list[Floats]:
    """Rows of x, y, z and weight in the model space."""
    entity, (layer, matrix, clips, _) = curve
    which = f"the {entity.dxftype()} on the layer {layer!r} (handle {entity.dxf.handle})"
    try:
        segments = list(segments_of(entity))
    except FunicularError as error:
        raise InputError(f"{which}: {error.cause}") from None
    except Exception as error:  # A damaged entity can fail anywhere in the libraries.
        raise InputError(f"{which} is damaged ({str(error)[:80]}); redraw it") from None
    placed = []
    for segment in segments:
        moved = np.column_stack([segment[:, :3] @ matrix[:3, :3] + matrix[3, :3], segment[:, 3]])
        if not (np.abs(moved) < limits.LARGEST_NUMBER).all():
            raise InputError(
                f"{which} has a value that is not a finite number (a decimal comma, perhaps); export the drawing again"
            )
        for clip in clips:
            if not clip.shows(points_on(segment, _CLIP_SAMPLES)[:, :3]):
                raise InputError(
                    f"the block {clip.block!r} is clipped (XCLIP), which may hide part of its {entity.dxftype()} on "
                    f"the layer {layer!r}; remove the clip, or explode the block and trim the curves"
                )
        placed.append(moved)
    return placed


def _note_guesses(curves: list[DrawnCurve], name: str, notes: list[str]) -> None:
    guesses = {guess_in(curve.entity) for curve in curves if curve.entity.dxftype() == "SPLINE"}
    for guess in sorted(guesses - {""}):
        notes.append(
            f"A spline in {name} has {guess}, so its shape is a guess and may differ from the one in CAD; "
            "save it with control points and knots to have it exact."
        )


def _scale(code: int, unit: str, name: str, notes: list[str]) -> float:
    """The length of one drawing unit in the problem's unit."""
    if code == 0:
        notes.append(f"{name} states no unit; its lengths are taken in {unit}.")
        return 1.0
    if code not in _UNITS:
        raise InputError(f"the drawing's unit ($INSUNITS = {code}) is not one for buildings; set it to mm or m")
    drawn_unit, metres = _UNITS[code]
    if drawn_unit != unit:
        notes.append(f"{name} states its unit as {drawn_unit}; its lengths were converted to {unit}.")
    # Rounded, so that a foot is exactly 12 inches.
    return float(f"{metres / METRES[unit]:.15g}")


def read_flat(
    path: Path,
    layers: Sequence[str],
    unit: str,
    notes: list[str],
    *,
    table: str,
    usual_layer: str = "",
    with_labels: bool = False,
) -> Flat:
    """Open the drawing, choose the layers, and lay their curves flat. The pieces are in no particular order.

    `table` is where the problem file takes `layer`, for messages. `usual_layer` is read if no layer is named.
    """
    document, unit_code = open_drawing(path, notes, with_texts=with_labels)
    spatial: list[tuple[DrawnCurve, Floats]] = []
    with np.errstate(all="ignore"):  # What is not finite is refused by name.
        try:
            curves, labels = chosen_curves(document, layers, path.name, notes, table=table, usual_layer=usual_layer)
        except FunicularError:
            raise
        except Exception as error:  # A damaged block or layer can fail anywhere in the library.
            raise InputError(f"a block or a layer is damaged ({str(error)[:80]}); export the drawing again") from None
        for curve in curves:
            spatial += [(curve, segment) for segment in _placed_segments(curve)]
            limits.at_most(len(spatial), limits.DXF_PIECES, "segments, with blocks opened,")
    if not any(np.ptp(segment[:, :3], axis=0).any() for _, segment in spatial):
        raise InputError("the curve has no length")
    _note_guesses(curves, path.name, notes)

    # A projection of its control points is the exact projection of a curve.
    rows = np.concatenate([segment for _, segment in spatial])
    ends = np.array([segment[[0, -1], :3] for _, segment in spatial])
    points = in_plane(rows[:, :3], path.name, notes, ends.reshape(-1, 3))
    scale = _scale(unit_code, unit, path.name, notes)
    flat_rows = np.column_stack([points * scale, rows[:, 3]])
    controls = np.split(flat_rows, np.cumsum([len(segment) for _, segment in spatial])[:-1])
    pieces = [
        Piece(curve.place.layer, control, drawn, curve.entity.dxftype(), curve.place.inserts)
        for (curve, _), control, drawn in zip(spatial, controls, ends, strict=True)
    ]
    return Flat(pieces, float(np.ptp(points, axis=0).max()) * scale, scale, labels)
