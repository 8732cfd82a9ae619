"""The thrust line of a member in a structure: where the resultant passes each section."""

from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Vectors, cross
from funicular.sheet.figures.diagrams import sample_places
from funicular.statics.elastic.members.rib import Rib

# A resultant with less than this share of the forces across a section never meets it.
_NO_LEVER = 1e-9
# A line further from its axis than this share of the structure has left the drawing.
_FAR = 0.22
# A member whose line is in the drawing for less than this share of its length works as a beam, and gets none.
_MOSTLY = 0.5
_STEEP = 4


class PressureLine(NamedTuple):
    """At each sample: the point of the axis, that of the line (NaN where it is far off), and whether it pulls."""

    axis: Vectors
    line: Vectors
    pulls: Flags

    def pieces(self, pulling: bool) -> Vectors:
        ends = np.column_stack([self.line[:-1], self.line[1:]])
        return np.asarray(
            ends[~np.isnan(ends).any(axis=1) & (self.pulls[:-1] == pulling) & (self.pulls[1:] == pulling)]
        )


def pressure_line(rib: Rib, size: float) -> PressureLine | None:
    """Points are relative to the member's start. Under vertical loads the sections are vertical too (Eddy)."""
    t, after = sample_places(rib.edges, np.linspace(0, rib.edges[-1], 61).tolist(), 8)
    state = rib.state(t, after)
    piece = rib.piece(t, after)
    upright = np.zeros(len(t), bool)
    if rib.loads.loading.vertical and rib.is_graph:
        # Not where the resultant is so steep that it would meet a vertical far off.
        upright = ~np.isin(piece, piece[np.abs(state.force.imag) > _STEEP * np.abs(state.force.real)])
    across = np.where(upright, 1j, 1j * state.tangent)
    # The resultant has no moment about the point `reach` along the section: M = reach × (force × across).
    levers = cross(state.force, across)
    reach = state.moment / np.where(np.abs(levers) > _NO_LEVER * rib.force_scale, levers, np.nan)
    near = np.abs(reach) < _FAR * size
    if np.diff(t)[near[:-1] & near[1:]].sum() < _MOSTLY * t[-1]:
        return None
    # Two pieces that are measured in different ways are not joined.
    near[1:] &= upright[1:] == upright[:-1]
    return PressureLine(state.point, np.where(near, state.point + across * reach, np.nan), state.actions[0] > 0)
