"""The loads on stones. One that stands on a joint may rest on either stone, so each way of placing them is tried."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats, Vectors, cross
from funicular.kinds.blocks.chains import StoneChains
from funicular.kinds.blocks.stonework import Stonework

# So many ways of placing the loads are all tried. Of more, the mechanisms show which are the worst.
_MOST_PLACINGS = 64


class StoneLoad(NamedTuple):
    """A load, the `stone` that holds it among all the `holders` that could, and its number in the problem."""

    stone: int
    point: complex
    force: complex
    ccw: float
    source: int
    is_live: bool
    holders: tuple[int, ...]

    @property
    def resultant(self) -> Floats:
        return np.array([self.force.real, self.force.imag, cross(self.point, self.force) + self.ccw])

    @property
    def tilted(self) -> Floats:
        """What a dead load's weight adds under 1 g to the right."""
        return np.array([-self.force.imag, 0, self.point.imag * self.force.imag])


class LoadPlacing:
    """Each load on one stone. `dead`, `live` and `tilted` (1 g to the right) are the resultants on each stone."""

    def __init__(self, work: Stonework, weights: Floats, applied: Sequence[StoneLoad]) -> None:
        self._work, self._weights, self.applied = work, weights, applied
        self.dead, self.tilted = (self._at_centroids(way * weights) for way in (-1j, 1 + 0j))
        self.live = np.zeros_like(self.dead)
        for load in applied:
            (self.live if load.is_live else self.dead)[:, load.stone] += load.resultant
            if not load.is_live:
                self.tilted[:, load.stone] += load.tilted
        # Placings with the same of these differ in their live loads alone.
        self.dead_stones = tuple(load.stone for load in applied if not load.is_live)

    def _at_centroids(self, forces: Vectors) -> Floats:
        return np.array([forces.real, forces.imag, cross(self._work.centroids, forces)])

    def on(self, stones: Sequence[int]) -> "LoadPlacing":
        moved = [load._replace(stone=stone) for load, stone in zip(self.applied, stones, strict=True)]
        return LoadPlacing(self._work, self._weights, moved)

    def worst_for(self, motions: Floats, live: float, tilt: float) -> "LoadPlacing":
        """Each load on the stone where it does most work in some `motions`, at these factors on live load and tilt."""
        stones = []
        for load in self.applied:
            resultant = live * load.resultant if load.is_live else load.resultant + tilt * load.tilted
            stones.append(load.holders[int((resultant @ motions[:, list(load.holders)]).argmax())])
        return self.on(stones)


def placings_of(first: LoadPlacing, chains: StoneChains) -> tuple[list[LoadPlacing], bool]:
    """The ways to try, and whether no other can be worse.

    Where one joint alone links two stones, moving a load across it changes the force on that joint and on no other.
    The ways for all such joints are therefore tried side by side, and only those for the rest are multiplied.
    """
    loads = first.applied
    between: dict[frozenset[int], list[int]] = {}
    for number, load in enumerate(loads):
        if len(load.holders) > 1:
            between.setdefault(frozenset(load.holders), []).append(number)
    if not between:
        return [first], True
    apart = [own for stones, own in between.items() if len(stones) == 2 and chains.has_one_link(*stones)]
    linked = [number for own in between.values() if own not in apart for number in own]
    side_by_side = max((2 ** len(own) for own in apart), default=1)
    if side_by_side * math.prod(len(loads[number].holders) for number in linked) > _MOST_PLACINGS:
        return [first, first.on([load.holders[-1] for load in loads])], False
    placings = []
    for holders, turn in product(product(*(loads[number].holders for number in linked)), range(side_by_side)):
        stones = dict(zip(linked, holders, strict=True))
        for own in apart:
            # The binary digits of the turn choose the stone for each load of the joint.
            stones |= {number: loads[number].holders[turn // 2**digit % 2] for digit, number in enumerate(own)}
        placings.append(first.on([stones.get(number, load.stone) for number, load in enumerate(loads)]))
    return placings, True
