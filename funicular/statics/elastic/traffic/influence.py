"""Influence lines: what a unit load, pressing down, causes as it travels along the deck.

The lines of a member's sections are weighted sums of a few basic ones: the resultant at the start of each of its
pieces, and last the load's own force and moment while it stands on that member. With (F, m) for
the resultant on A's side of a section at the point r with the tangent T, the weights are those of
    N = −T·F,    V = T × F,    M = r × F − m.
Places x of the load are (places,), and a set of lines is (lines, places).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.numerics.plane import Flags, Floats, Indices
from funicular.statics.elastic.traffic.deck import Deck, Roadway

# Going from a section to its x and back loses half the digits where the axis is upright.
_SAME_SECTION = 1e-7


class Lines(NamedTuple):
    """Influence lines as weights of the basic ones, with axes for the section, the line and the basic line.

    `left` holds for a load left of the section's x, `split`, and where `takes_left` for a load on it too.
    """

    left: Floats
    right: Floats
    split: Floats
    takes_left: Flags

    def at(self, sections: Indices | slice) -> "Lines":
        return Lines(self.left[sections], self.right[sections], self.split[sections], self.takes_left[sections])

    def __call__(self, basis: Floats, x: Floats, nudge: Floats | float) -> Floats:
        return np.where(x + nudge < self.split[:, None, None], self.left @ basis, self.right @ basis)


class Response:
    """Of a structure to a unit load at x, which is relative to `origin`.

    Lines bend sharply only at `kinks`, and are smooth between `edges`. The whole lines, which belong to no section,
    have `names` such as "A.fy" and are about `units` in size.
    """

    origin: float
    deck: Roadway
    kinks: Floats
    edges: Floats
    names: Sequence[str]
    units: Floats

    @property
    def level(self) -> float | None:
        """The y of the deck, if it is known to be level."""
        return None

    def whole(self, x: Floats) -> Floats:
        """One row for each name."""
        raise NotImplementedError

    def basis(self, x: Floats, member: int = 0) -> Floats:
        """The basic lines of a member."""
        raise NotImplementedError

    def both(self, x: Floats, members: Sequence[int]) -> tuple[Floats, list[Floats]]:
        """The whole lines, and the basic lines of some members."""
        return self.whole(x), [self.basis(x, member) for member in members]

    def sizes(self, member: int = 0) -> Floats:
        """About how large each basic line is, against which rounding is judged."""
        raise NotImplementedError

    def sections(self, t: Floats, after: bool | Flags = True, member: int = 0) -> Lines:
        """N, V and M at sections, each on one side of any corner."""
        raise NotImplementedError


def section_lines(curve: Curve, deck: Deck | None, shift: float, starts: Floats, t: Floats, after: Flags) -> Lines:
    """`starts` holds the resultant at each section, without the load itself, as weights of the basic lines.

    `deck` is None if the load never stands on this member, and `shift` is the x of the member's start.
    """
    point, tangent, _ = curve.frame(t, after)
    zero = np.zeros(len(t))
    normal, shear = [-tangent.real, -tangent.imag, zero], [-tangent.imag, tangent.real, zero]
    actions = np.array([normal, shear, [-point.imag, point.real, zero - 1]]).transpose(2, 0, 1)
    load_beyond = actions @ starts
    if deck is None:
        return Lines(load_beyond, load_beyond, zero + shift, after)
    load_passed = load_beyond.copy()
    load_passed[:, :, -2:] += actions[:, :, 1:]
    split = deck.x_of(t)
    # A load at the section's x may stand on another part of the axis, such as the top of a post.
    on_split = deck.locate(split) - t
    passed = np.where(np.abs(on_split) <= _SAME_SECTION * curve.length, after, on_split < 0)
    if deck.direction > 0:
        return Lines(load_passed, load_beyond, split + shift, passed)
    return Lines(load_beyond, load_passed, split + shift, ~passed)
