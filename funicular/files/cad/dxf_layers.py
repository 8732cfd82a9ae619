"""The curves that a DXF drawing shows, with its blocks opened, and the choice among their layers."""

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from funicular.core.model import limits
from funicular.core.numerics.plane import Floats
from funicular.errors import InputError, suggestion
from funicular.files.cad.dxf_document import TEXTS, UNREAD_CURVES, plain_name
from funicular.files.cad.dxf_labels import Label, label_of
from funicular.files.cad.dxf_pieces import is_curve

# A point outside the boundary by less than this share of the boundary's size is on it.
_ON_BOUNDARY = 1e-9


class Clip(NamedTuple):
    """`corners` are in the block's coordinates, and `matrix` takes a curve into them.

    There are no corners if the clip is not a plain outline: it is inverted, tilted, or cuts in depth too.
    """

    block: str
    corners: Floats | None
    matrix: Floats

    def shows(self, points: Floats) -> bool:
        """True only if all the points are surely shown: on the inner side of every edge."""
        if self.corners is None:
            return False
        origin = self.corners[0]
        corners = self.corners - origin
        placed = (points @ self.matrix[:3, :3] + self.matrix[3, :3])[:, :2] - origin
        margin = _ON_BOUNDARY * np.ptp(corners, axis=0).max() ** 2
        edges = np.roll(corners, -1, axis=0) - corners
        offsets = placed[:, None] - corners
        to_the_left = edges[:, 0] * offsets[..., 1] - edges[:, 1] * offsets[..., 0]
        # The boundary may run either way round.
        return bool((to_the_left >= -margin).all() or (to_the_left <= margin).all())


def clip_of(insert: Any) -> Clip | None:
    """None if the block is not clipped, or if its clipping is switched off."""
    from ezdxf.xclip import XClip

    clip = XClip(insert)
    boundary = clip.get_spatial_filter()
    if boundary is None or not clip.is_clipping_enabled:
        return None
    corners = np.array([(corner.x, corner.y) for corner in clip.get_block_clipping_path().vertices])
    cuts_in_depth = boundary.dxf.has_front_clipping_plane or boundary.dxf.has_back_clipping_plane
    is_tilted = not boundary.dxf.extrusion.isclose((0, 0, 1))
    if clip.is_inverted_clip or cuts_in_depth or is_tilted or len(corners) < 3:
        return Clip(insert.dxf.name, None, np.eye(4))
    return Clip(insert.dxf.name, corners, np.eye(4))


# More names than this would bury the message.
_MOST_LISTED = 40


class Insert(NamedTuple):
    """One copy of a block. `number` tells it from the others."""

    block: str
    number: int


class Place(NamedTuple):
    """Where an entity appears: on which layer, moved by which matrix, seen through which clips, and in which blocks."""

    layer: str
    matrix: Floats
    clips: tuple[Clip, ...]
    inserts: tuple[Insert, ...] = ()


class DrawnCurve(NamedTuple):
    entity: Any
    place: Place


def _key(layer: str) -> str:
    """The same for all the spellings of a name that CAD takes for one."""
    return unicodedata.normalize("NFC", plain_name(layer)).strip().lower()


def _listed(names: Iterable[str]) -> str:
    return ", ".join(repr(name) for name in sorted(names)[:_MOST_LISTED])


class _Contents:
    """What the model space holds. Nothing is converted yet, so a faulty curve on another layer does no harm."""

    def __init__(self, document: Any, named: set[str]) -> None:
        frozen = {_key(layer.dxf.name) for layer in document.layers if layer.is_frozen()}
        off = {_key(layer.dxf.name) for layer in document.layers if layer.is_off()}
        self.hidden = frozen | off | {"defpoints"}  # Defpoints holds construction marks and never prints.
        self.curves: list[DrawnCurve] = []
        self.labels: list[tuple[str, Label]] = []  # each with its layer
        self.unread: set[tuple[str, str]] = set()  # layer and kind
        self.missing_blocks: set[str] = set()
        self.frozen_with_blocks: set[str] = set()
        self._frozen = frozen - named  # To name a layer is to ask for what is on it.
        self._opened, self._numbers = 0, count()
        self._collect(document.modelspace(), Place("0", np.eye(4), ()), 0)

    def _count(self, more: int) -> None:
        self._opened += more
        limits.at_most(self._opened, limits.DXF_PIECES, "entities, with blocks opened,")

    def _collect(self, entities: Any, outer: Place, depth: int) -> None:
        limits.at_most(depth, limits.DXF_NESTING, "levels of blocks within blocks")
        for entity in entities:
            if not entity.dxf.is_supported("layer") or entity.dxf.get("invisible", 0):
                continue
            # CAD takes an extrusion of no length for the usual one.
            if entity.dxf.hasattr("extrusion") and entity.dxf.extrusion.is_null:
                entity.dxf.discard("extrusion")
            # Inside a block, layer 0 means the layer of the insert.
            place = outer
            if entity.dxf.layer not in ("0", ""):
                place = outer._replace(layer=entity.dxf.layer)
            if entity.dxftype() == "INSERT":
                self._open_block(entity, place, depth)
            elif is_curve(entity):
                self.curves.append(DrawnCurve(entity, place))
            elif entity.dxftype() in TEXTS and (label := label_of(entity, place.matrix)):
                self.labels.append((place.layer, label))
            elif entity.dxftype() in UNREAD_CURVES:
                self.unread.add((place.layer, entity.dxftype()))

    def _open_block(self, insert: Any, place: Place, depth: int) -> None:
        # A frozen layer hides the whole block. A layer that is only off hides just what is on that layer.
        if _key(place.layer) in self._frozen:
            self.frozen_with_blocks.add(place.layer)
            return
        block = insert.block()
        if block is None or (block.block.is_xref and len(block) == 0):
            self.missing_blocks.add(str(insert.dxf.name))
            return
        self._count(insert.mcount * max(len(block), 1))
        clip = clip_of(insert)
        copies = insert.multi_insert() if insert.mcount > 1 else [insert]
        for copy in copies:
            matrix = np.array(list(copy.matrix44().rows()))
            clips = [outer._replace(matrix=matrix @ outer.matrix) for outer in place.clips]
            if clip is not None:
                clips.append(clip)
            inserts = (*place.inserts, Insert(plain_name(str(insert.dxf.name)), next(self._numbers)))
            self._collect(block, Place(place.layer, matrix @ place.matrix, tuple(clips), inserts), depth + 1)


def _frozen_hint(contents: _Contents) -> str:
    if not contents.frozen_with_blocks:
        return ""
    return f" (blocks on the frozen layers {_listed(contents.frozen_with_blocks)} are passed over)"


def _only_visible_layer(present: dict[str, str], contents: _Contents, table: str) -> str:
    visible = set(present) - contents.hidden
    if len(visible) == 1:
        return visible.pop()
    advice = f'say which to read with layer = "..." in [{table}]'
    if not visible:
        raise InputError(f"every curve is hidden, on the frozen or off layers {_listed(present.values())}; {advice}")
    listed = _listed(present[key] for key in visible)
    raise InputError(f'curves lie on the layers {listed}; {advice}, or several with layer = ["...", "..."]')


def chosen_curves(
    document: Any, layers: Sequence[str], name: str, notes: list[str], *, table: str, usual_layer: str
) -> tuple[list[DrawnCurve], list[Label]]:
    """The curves on `layers`; if none is named, those on `usual_layer`, or else on the only visible layer.

    The texts are those of every visible layer too, since names are usually kept apart from lines.
    """
    wanted = {_key(layer) for layer in layers}
    contents = _Contents(document, wanted)
    keys = {layer: _key(layer) for layer in {curve.place.layer for curve in contents.curves}}
    present = {key: layer for layer, key in sorted(keys.items())}
    missing = f"the blocks {_listed(contents.missing_blocks)} are external or not defined"
    if not present:
        cause = f"the model space holds no line, arc, polyline, ellipse or spline{_frozen_hint(contents)}"
        if contents.missing_blocks:
            cause += f"; {missing}, so bind them in CAD"
        raise InputError(cause)

    for layer in layers:
        if _key(layer) not in present:
            advice = suggestion(layer, sorted(present.values())[:_MOST_LISTED])
            raise InputError(f"no curve is on the layer {layer!r}{_frozen_hint(contents)}; {advice}")
        if _key(layer) in contents.hidden:
            notes.append(f"The layer {layer!r} is hidden in {name} (frozen or off), and is read because it is named.")

    usual = _key(usual_layer)
    if not layers and usual in present and usual not in contents.hidden:
        wanted = {usual}
    elif not layers:
        only = _only_visible_layer(present, contents, table)
        wanted = {only}
        if usual in present:
            notes.append(f"{usual_layer} is frozen or off in {name}, so the layer {present[only]!r} is read.")

    if contents.missing_blocks:
        notes.append(f"In {name} {missing}, so they are passed over.")
    for layer, kind in sorted(contents.unread):
        if _key(layer) in wanted:
            notes.append(f"A {kind} on the layer {layer!r} of {name} is passed over; explode it if it should count.")
    unseen = contents.hidden - wanted
    labels = [label for layer, label in contents.labels if _key(layer) not in unseen]
    return [curve for curve in contents.curves if keys[curve.place.layer] in wanted], labels
