"""Influence lines: what a unit load, pressing down, causes as it travels along the deck.

A few basic lines come from one batched solve. Every other line is a weighted sum of them.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from funicular.geometry.deck import Deck
from funicular.numerics.plane import Flags, Floats, Indices
from funicular.statics.arch.equilibrium import Frame
from funicular.statics.arch.least_work import LeastWork
from funicular.statics.member.running_sum import resultants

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
    """The basic lines are the unknowns of a frame (and a girder's hanger load), then 1 and x."""

    def __init__(
        self,
        frame: Frame,
        least_work: LeastWork | None,
        hangers: Callable[[Floats], Floats] | None = None,
        hinge: float | None = None,
    ) -> None:
        self._frame, self._least_work, self._hangers = frame, least_work, hangers
        # A girder's hinge is a condition on its hangers, not on its frame.
        self.hinges = frame.hinges if hinge is None else np.array([hinge])
        self.deck = Deck(frame.curve)
        count = len(frame.to_start[0])
        rows = np.eye(count + 2 + bool(hangers))
        unknowns, self._hanger = rows[:count], rows[count] * bool(hangers)
        # About how large each basic line is, against which rounding is judged.
        self.sizes = np.ones(len(rows))
        self.sizes[count:-2], self.sizes[-1] = 1 / frame.curve.size, frame.curve.size
        self._load = np.array([0 * rows[-2], -rows[-2], -rows[-1]])
        self._start = frame.to_start @ unknowns
        total = self._load + self._pull_of_hangers(np.array([frame.curve.length]))[0]
        self.whole = {"thrust": self._start[0] * frame.curve.towards_b}
        for support, reaction in zip("AB", frame.reactions(unknowns, total), strict=True):
            self.whole |= {f"{support}.{key}": row for key, row in zip(("fx", "fy", "m"), reaction, strict=True)}
        self.whole |= {"tie_force": rows[3]} if frame.tied else {}
        self.whole |= {"hanger_load": self._hanger} if hangers else {}
        # A determinate frame's lines are straight between its hinges.
        self.edges = self.deck.x_of(
            np.concatenate([[0, frame.curve.length], self.hinges, least_work.edges if least_work else []])
        )

    def unit_of(self, name: str) -> float:
        """About how large a line of `whole` is."""
        if name == "hanger_load":
            return 1 / self._frame.curve.size
        return self._frame.curve.size if name.endswith(".m") else 1.0

    def _pull_of_hangers(self, x: Floats) -> Floats:
        """Their resultant from A up to each x."""
        return np.asarray(np.multiply.outer(np.column_stack([0 * x, x, x**2 / 2]), self._hanger))

    def basis(self, x: Floats) -> Floats:
        """For loads at x, which is relative to A."""
        frame, t = self._frame, self.deck.locate(x)
        jumps = resultants(x + 0j, np.full(len(x), -1j))
        total, extra = jumps, []
        if self._hangers:
            extra = [self._hangers(t)]
            total = jumps + np.outer([0, 1, frame.curve.length / 2], extra[0] * frame.curve.length)
        unknowns = frame.balance(total, jumps[:, None] * (t < frame.hinges[:, None]))
        if self._least_work:
            unknowns = self._least_work.under_each(unknowns, t, jumps)
        return np.vstack([unknowns, *extra, np.ones(len(x)), x])

    def unsplit(self, rows: Floats) -> Lines:
        """Lines that belong to no section, such as those of `whole`."""
        return Lines(rows[None], rows[None], np.array([self.deck.left]), np.zeros(1, bool))

    def sections(self, t: Floats, after: bool | Flags = True) -> Lines:
        """N, V and M at sections, each on one side of any corner."""
        curve, deck = self._frame.curve, self.deck
        after = curve.inside(t, after)
        point, tangent, _ = curve.frame(t, after)
        zero = np.zeros(len(t))
        normal, shear = [-tangent.real, -tangent.imag, zero], [-tangent.imag, tangent.real, zero]
        actions = np.array([normal, shear, [-point.imag, point.real, zero - 1]]).transpose(2, 0, 1)
        load_beyond = actions @ (self._start + self._pull_of_hangers(t))
        load_passed = load_beyond + actions @ self._load
        split = deck.x_of(t)
        # A load at the section's x may stand on another part of the axis, such as the top of a post.
        on_split = deck.locate(split) - t
        passed = np.where(np.abs(on_split) <= _SAME_SECTION * curve.length, after, on_split < 0)
        if deck.direction > 0:
            return Lines(load_passed, load_beyond, split, passed)
        return Lines(load_beyond, load_passed, split, ~passed)
