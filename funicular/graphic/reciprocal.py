"""The reciprocal figure of Maxwell and Cremona: all the force polygons of a truss in one diagram.

The bars and the outer forces divide the plane into spaces, which Bow's notation names (`spaces.py`). Each space is a
point of the force diagram. Each bar is the line between the points of its two sides: parallel to the bar, and as long
as its force. The bars round a joint thus make a closed polygon, which is the balance of that joint. A bar has two
joints, and their polygons share its line, so every force is drawn just once.

By hand the points are found one at a time, by parallels (`joint_by_joint.py`). Here they are plotted from known forces.
See Maxwell, On reciprocal figures and diagrams of forces (1864).
"""

from collections.abc import Sequence
from functools import cached_property
from string import ascii_lowercase

import numpy as np

from funicular.core.numerics.plane import Indices, Vectors
from funicular.graphic.spaces import OuterForce, find_spaces

# Without the o, which is the pole.
_LETTERS = ascii_lowercase.replace("o", "")


def letters_for(number: int) -> str:
    """From 0: a to z, then aa, ab and so on."""
    before, last = divmod(number, len(_LETTERS))
    return (letters_for(before - 1) if before else "") + _LETTERS[last]


class Reciprocal:
    """`points` (n,) are the nodes, `ends` (m, 2) those of each edge, and `pulls` (m,) its force on its first end.

    Going clockwise round a joint, one crosses an edge from its left to its right, and the force diagram steps by that
    edge's force. The joint is in balance, so the steps close; and so every way to a space leads to the same point.
    """

    def __init__(self, points: Vectors, ends: Indices, pulls: Vectors, forces: Sequence[OuterForce]) -> None:
        self.spaces = spaces = find_spaces(points, ends, forces)
        # An idle edge, which has the number -1, takes the zero at the end.
        steps = np.concatenate([pulls, [force.force for force in forces], [0j]])[spaces.edge]
        self.points = self._walked(steps)
        own = np.flatnonzero((spaces.edge >= 0) & (spaces.edge < len(ends)))
        # A ray for each part of an edge: that edge, and the spaces on its two sides.
        self.edge, self.left, self.right = spaces.edge[own], spaces.left[own], spaces.right[own]

    def _walked(self, steps: Vectors) -> Vectors:
        """Outwards from the first space, by the shortest way to each, which keeps rounding from adding up."""
        count = len(self.spaces.spot)
        beside: list[list[tuple[int, complex]]] = [[] for _ in range(count)]
        for left, right, step in zip(
            self.spaces.left.tolist(), self.spaces.right.tolist(), steps.tolist(), strict=True
        ):
            beside[left].append((right, step))
            beside[right].append((left, -step))
        found, reached = {0: 0j}, [0]
        for space in reached:
            for other, step in beside[space]:
                if other not in found:
                    found[other] = found[space] + step
                    reached.append(other)
        return np.array([found[space] for space in range(count)])

    def name_of(self, space: int) -> str:
        """Bow's notation: letters outside, numbers inside."""
        return letters_for(space) if space < self.spaces.outer else str(space - self.spaces.outer + 1)

    @cached_property
    def rays_of(self) -> dict[int, list[int]]:
        """By edge."""
        rays: dict[int, list[int]] = {}
        for ray, edge in enumerate(self.edge.tolist()):
            rays.setdefault(edge, []).append(ray)
        return rays

    def sides_of(self, edge: int) -> tuple[int, int]:
        """The spaces beside an edge, or beside its first part."""
        ray = self.rays_of[edge][0]
        first, second = sorted((int(self.left[ray]), int(self.right[ray])))
        return first, second
