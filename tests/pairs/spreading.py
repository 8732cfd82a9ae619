"""A ring whose supports move apart, against the statics of three hinges on the displaced shape."""

from itertools import combinations

import numpy as np

import funicular as fn
from tests.pairs.kinds_of_load import SPAN, moment, one_by_one
from tests.pairs.masonry import Arc
from tests.pairs.solver import Solver

# So few that the hinges stay at their first joints until the ring falls.
BLOCKS = 6


def fits(joints, loads, hinges, spread):
    """Whether the line through hinges at intrados, extrados and intrados fits every joint, once B has moved.

    `joints` has a row for the intrados and one for the extrados. `loads` are as `Arc.placed` gives them.
    """
    first, middle, last = joints[[0, 1, 0], hinges]
    left, right, base = abs(middle - first), abs(last - middle), last + spread - first
    if abs(base) >= left + right:
        return False
    along = (left**2 - right**2 + abs(base) ** 2) / (2 * abs(base))
    apex = first + complex(along, np.sqrt(left**2 - along**2)) * base / abs(base)
    turns = np.array([1, (apex - first) / (middle - first), (last + spread - apex) / (last - middle), 1])

    def moved(points, stones):
        piece = np.searchsorted(hinges, stones, "right")
        return np.array([first, first, apex, last + spread])[piece] + turns[piece] * (
            points - np.array([first, first, middle, last])[piece]
        )

    stones, places, forces, couples = loads
    before = stones < np.arange(BLOCKS + 1)[:, None]
    force, turning = before @ forces, before @ (moment(moved(places, stones), forces) + couples)
    ends = moved(joints, np.arange(BLOCKS + 1))
    # About each end of each joint: the moment of the loads before it, and of each part of the reaction at A.
    of_loads = turning - moment(ends, force)
    of_reaction = np.stack([ends.imag, -ends.real, np.ones(ends.shape)], -1)
    reaction = np.linalg.solve(of_reaction[[0, 1, 0], hinges], -of_loads[[0, 1, 0], hinges])
    about_intrados, about_extrados = of_loads + of_reaction @ reaction
    return about_intrados.max() < 1e-7 and about_extrados.min() > -1e-7


class Spreading(Solver):
    tolerance = 1e-4

    def problem(self, extra):
        shape = fn.Circle(points=[[0, 0], [SPAN / 2, SPAN / 2], [SPAN, extra.step]])
        masonry = fn.Masonry(thickness=1, weight=30, blocks=BLOCKS)
        return fn.Arch(shape, masonry=masonry, loads=extra.loads(), **extra.keys)

    def found(self, result):
        return {"spread_limit": result.masonry.spread_limit}

    def expected(self, problem):
        arc, masonry = Arc(problem.shape.points, BLOCKS), problem.masonry
        joints = np.array([arc.point(arc.joints, side * masonry.thickness / 2) for side in (-1, 1)])
        placed = [arc.own_weight(masonry.thickness, masonry.weight)]
        placed += [arc.placed(load, 0) for load in one_by_one(problem.loads)]
        loads = [np.hstack(parts) for parts in zip(*(np.broadcast_arrays(*each) for each in placed), strict=True)]
        [hinges] = [each for each in combinations(range(BLOCKS + 1), 3) if fits(joints, loads, each, 0)]
        stands, falls = 0, SPAN / 4
        while falls - stands > 1e-6:
            spread = (stands + falls) / 2
            stands, falls = (spread, falls) if fits(joints, loads, hinges, spread) else (stands, spread)
        return {"spread_limit": stands}
