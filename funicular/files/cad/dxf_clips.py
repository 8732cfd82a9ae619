"""Whether the clipping boundary of a block (XCLIP) hides any part of a curve."""

from typing import Any, NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats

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
