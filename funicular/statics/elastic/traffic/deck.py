"""The parts of an axis that a travelling load can stand on: those that run from A towards B."""

from typing import NamedTuple

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.numerics.plane import Floats
from funicular.core.tolerances import SAME_PLACE
from funicular.errors import InputError


class Roadway(NamedTuple):
    """The range of x that a load travels over. At a step, it stands on the part that comes first in `direction`."""

    left: float
    right: float
    direction: int


class Deck:
    """x is relative to A, and runs from `left` to `right`."""

    def __init__(self, curve: Curve) -> None:
        self._curve = curve
        self.direction = curve.towards_b
        runs = [(first, last) for first, last, direction in curve.runs if direction == self.direction]
        ends = self.direction * curve.corners.real[np.array(runs, int).ravel()]
        if not runs or np.abs(ends[2::2] - ends[1:-1:2]).max(initial=0) > SAME_PLACE * curve.size:
            raise InputError(
                "a moving load needs an axis that passes under each x once on its way from A to B", "moving"
            )
        self._panels = np.concatenate([np.arange(first, last) for first, last in runs])
        self._reached = self.direction * curve.corners.real[self._panels + 1]
        # The ends of the deck, and its steps.
        self.breaks: Floats = self.direction * ends
        self.left, self.right = sorted((self.direction * float(ends[0]), self.direction * float(ends[-1])))

    def locate(self, x: Floats) -> Floats:
        return self._curve.invert_x(x, self._panels[self._reached[:-1].searchsorted(self.direction * x)])

    def x_of(self, t: Floats) -> Floats:
        """The x up to which loads lie on A's side of each place."""
        edges = self._curve.edges
        panel = self._panels[np.maximum(edges[self._panels].searchsorted(t, "right") - 1, 0)]
        return np.clip(self._curve.point(np.clip(t, edges[panel], edges[panel + 1])).real, self.left, self.right)
