"""Masonry of several parts, from its description: the stones and their contacts, and then each combination on them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from funicular.errors import InputError
from funicular.geometry.contacts import find_contacts, ground_lines
from funicular.geometry.stonework import Stonework
from funicular.model.blocks import Blocks
from funicular.model.loads import MomentLoad, PointLoad, PointLoads
from funicular.numerics.plane import dot, extent
from funicular.progress import announce
from funicular.statics.masonry.block_chains import Chains
from funicular.statics.masonry.block_limits import Applied, BlockAnalysis, BlockSolution
from funicular.statics.solution.combinations import with_combinations


def _parts(load: PointLoad | PointLoads | MomentLoad) -> list[tuple[complex, complex, float]]:
    """The point, the force and the couple of each."""
    if isinstance(load, PointLoads):
        points = np.asarray(load.at) + 1j * np.asarray(load.y)
        forces = np.broadcast_to(np.asarray(load.right) - 1j * np.asarray(load.down), points.shape)
        return [(point, force, 0.0) for point, force in zip(points.tolist(), forces.tolist(), strict=True)]
    assert isinstance(load.at, tuple)
    if isinstance(load, MomentLoad):
        return [(complex(*load.at), 0j, load.ccw)]
    return [(complex(*load.at), complex(load.right, -load.down), 0.0)]


def _applied(problem: Blocks, work: Stonework) -> tuple[list[Applied], list[str]]:
    """The loads on their stones, and warnings."""
    applied, warnings = [], []
    for source, load in enumerate(problem.loads):
        assert isinstance(load, PointLoad | PointLoads | MomentLoad)
        for point, force, ccw in _parts(load):
            holders, where = work.holders(point - work.origin), f"({point.real:.10g}, {point.imag:.10g})"
            if not holders:
                raise InputError(
                    f"no block holds the point {where}; put it on a face, or inside", f"loads[{source}].at"
                )
            # Of stones on one another, the one that it pushes on.
            ahead = dot(work.centroids[holders] + work.origin - point, force)
            stone = holders[int(np.round(ahead, 9).argmax())]
            if len(holders) > 1:
                warnings.append(f"The load at {where} stands on a joint, and is taken on {work.stones[stone].name}.")
            applied.append(Applied(stone, point - work.origin, force, ccw, source, load.case == "live"))
    return applied, warnings[:4]


def solve_blocks(problem: Blocks) -> BlockSolution:
    announce("finding the contacts")
    work = Stonework(problem)
    ground = ground_lines(work, problem.ground)
    chains = Chains(find_contacts(work, ground), len(work.stones))

    def solved(each: Blocks, factors: Mapping[str, float]) -> BlockSolution:
        each = each if factors["dead"] == 1 else replace(each, weight=each.weight * factors["dead"])
        applied, warnings = _applied(each, work)
        analysis = BlockAnalysis(each, work, chains, applied, extent(work.corners))
        return BlockSolution(problem=each, warnings=tuple(warnings), analysis=analysis, ground=ground)

    return with_combinations(problem, lambda: solved(problem, {"dead": 1}), solved)
