"""Masonry of several parts, from its description: the stones and their contacts, and then each combination on them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from funicular.errors import InputError
from funicular.geometry.contacts import (
    GROUND,
    Contacts,
    find_contacts,
    ground_lines,
    loose_ring_ends,
    near_misses,
    with_closed,
)
from funicular.geometry.stonework import Stonework
from funicular.model.blocks import Blocks
from funicular.model.loads import MomentLoad, PointLoad, PointLoads
from funicular.numerics.plane import Vectors, dot
from funicular.progress import announce
from funicular.statics.masonry.block_chains import Chains
from funicular.statics.masonry.block_limits import BlockAnalysis
from funicular.statics.masonry.block_loads import Applied
from funicular.statics.masonry.block_solution import BlockSolution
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


def _applied(problem: Blocks, work: Stonework) -> list[Applied]:
    applied = []
    for source, load in enumerate(problem.loads):
        assert isinstance(load, PointLoad | PointLoads | MomentLoad)
        for point, force, ccw in _parts(load):
            holders, where = work.holders(point - work.origin), f"({point.real:.10g}, {point.imag:.10g})"
            if not holders:
                raise InputError(
                    f"no block holds the point {where}; put it on a face, or inside", f"loads[{source}].at"
                )
            # Where it makes no difference, a load is shown on the stone that it pushes on.
            ahead = dot(work.centroids[holders] + work.origin - point, force).round(9)
            stones = tuple(holders[place] for place in np.argsort(-ahead, kind="stable").tolist())
            applied.append(Applied(stones[0], point - work.origin, force, ccw, source, load.case == "live", stones))
    return applied


def _refuse_missed_support(problem: Blocks, work: Stonework, ground: list[Vectors], contacts: Contacts) -> None:
    """Masonry that falls under its dead load for want of a contact that was surely meant is a slip in the input."""
    loose, misses = loose_ring_ends(work, contacts), near_misses(work, ground)
    if not (loose or misses):
        return
    dead = [load for load in _applied(problem, work) if problem.loads[load.source].case == "dead"]
    if BlockAnalysis(problem, work, Chains(contacts, len(work.stones)), dead).stands:
        return
    within = f"Edges touch if they lie along each other within {work.gap:.2g}"
    for stone, middle in loose:
        place = middle + work.origin
        raise InputError(
            f"the end of {work.stones[stone].name} at ({place.real:.6g}, {place.imag:.6g}) touches nothing, and the "
            f"ring cannot stand so. {within}; end it inside a pier, or add a line to ground along its end face",
            work.stones[stone].key,
        )
    chains = Chains(with_closed(contacts, misses), len(work.stones))
    closed = BlockAnalysis(problem, work, chains, dead)
    if closed.stands:
        miss = misses[int(closed.chosen.pressure[chains.joint_of[-len(misses) :]].argmax())]
        sides = [work.stones[each] for each in (miss.before, miss.after) if each != GROUND]
        upper, *support = sorted(sides, key=lambda each: -each.centroid.imag)
        raise InputError(
            f"{upper.name} does not touch {support[0].name if support else 'the ground'}: it misses by "
            f"{miss.width:.2g}, and cannot stand without that support. {within}; close the gap",
            upper.key,
        )


def solve_blocks(problem: Blocks) -> BlockSolution:
    announce("finding the contacts")
    work = Stonework(problem)
    ground = ground_lines(work, problem.ground)
    contacts = find_contacts(work, ground)
    _refuse_missed_support(problem, work, ground, contacts)
    chains = Chains(contacts, len(work.stones))

    def solved(each: Blocks, factors: Mapping[str, float]) -> BlockSolution:
        each = each if factors["dead"] == 1 else replace(each, weight=each.weight * factors["dead"])
        analysis = BlockAnalysis(each, work, chains, _applied(each, work))
        return BlockSolution(problem=each, analysis=analysis, ground=ground)

    return with_combinations(problem, lambda: solved(problem, {"dead": 1}), solved)
