"""Masonry of several parts, from its description: the stones and their contacts, and then each combination on them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from funicular.core.model.split_loads import split_loads
from funicular.core.numerics.plane import Vectors, dot, extent
from funicular.core.numerics.rounding import tidy
from funicular.core.progress import announce
from funicular.core.solution.combinations import with_combinations
from funicular.errors import InputError, NoSolutionError
from funicular.kinds.blocks.chains import StoneChains
from funicular.kinds.blocks.contacts import (
    GROUND,
    Contacts,
    find_contacts,
    ground_lines,
    loose_ring_ends,
    near_misses,
    with_closed,
)
from funicular.kinds.blocks.limits import BlockAnalysis
from funicular.kinds.blocks.loads import StoneLoad
from funicular.kinds.blocks.model import Blocks
from funicular.kinds.blocks.solution import BlockSolution
from funicular.kinds.blocks.stonework import Stonework
from funicular.statics.limit.verdict import finer, long_stones

# A voussoir that is more than so many times as long as it is deep may bridge a place where the line leaves the ring.
_LONG = 2.0


def _applied(problem: Blocks, work: Stonework) -> list[StoneLoad]:
    applied = []
    for each in split_loads(problem.loads).points:
        assert each.points is not None
        is_live = each.load.case == "live"
        for point, force, ccw in zip(each.points.tolist(), each.force.tolist(), each.ccw.tolist(), strict=True):
            holders, where = work.holders(point - work.origin), f"({point.real:.10g}, {point.imag:.10g})"
            if not holders:
                raise InputError(f"no block holds the point {where}; put it on a face, or inside", each.key)
            # Where it makes no difference, a load is shown on the stone that it pushes on.
            ahead = dot(work.centroids[holders] + work.origin - point, force).round(9)
            stones = tuple(holders[place] for place in np.argsort(-ahead, kind="stable").tolist())
            applied.append(StoneLoad(stones[0], point - work.origin, force, ccw, each.source, is_live, stones))
    return applied


def _refuse_missed_support(problem: Blocks, work: Stonework, ground: list[Vectors], contacts: Contacts) -> None:
    """Masonry that falls under its dead load for want of a contact that was surely meant is a slip in the input."""
    loose, misses = loose_ring_ends(work, contacts), near_misses(work, ground)
    if not (loose or misses):
        return
    dead = [load for load in _applied(problem, work) if problem.loads[load.source].case == "dead"]
    if BlockAnalysis(problem, work, StoneChains(contacts, len(work.stones)), dead).stands:
        return
    within = f"Edges touch if they lie along each other within {work.gap:.2g}"
    for stone, middle in loose:
        x, y = (tidy(part, extent(work.corners)) for part in ((middle + work.origin).real, (middle + work.origin).imag))
        raise InputError(
            f"the end of {work.stones[stone].name} at ({x:.6g}, {y:.6g}) touches nothing, and the "
            f"ring cannot stand so. {within}; end it inside a pier, or add a line to ground along its end face",
            work.stones[stone].key,
        )
    chains = StoneChains(with_closed(contacts, misses), len(work.stones))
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


def _on_bending(problem: Blocks, work: Stonework) -> str:
    """A sentence, if masonry that stands would fall once the long stones of its rings were divided."""
    long = [
        given
        for given, cut in zip(problem.rings, work.rings, strict=True)
        if cut.ring.curve.length / given.blocks > _LONG * given.thickness and finer(given.blocks) > given.blocks
    ]
    if not long:
        return ""
    rings = [replace(each, blocks=finer(each.blocks)) if each in long else each for each in problem.rings]
    # A stone takes shear that a joint in its place would not.
    divided = replace(problem, rings=rings, friction=None)
    try:
        work = Stonework(divided)
        chains = StoneChains(find_contacts(work, ground_lines(work, problem.ground)), len(work.stones))
        analysis = BlockAnalysis(divided, work, chains, _applied(divided, work))
    except InputError as error:
        raise NoSolutionError(f"with shorter stones, {error.cause}", "blocks") from None
    return "" if analysis.stands_without_live and analysis.stands else long_stones(long[0].blocks, "blocks to a ring")


def solve_blocks(problem: Blocks) -> BlockSolution:
    announce("finding the contacts")
    work = Stonework(problem)
    ground = ground_lines(work, problem.ground)
    contacts = find_contacts(work, ground)
    _refuse_missed_support(problem, work, ground, contacts)
    chains = StoneChains(contacts, len(work.stones))

    def solved(each: Blocks, factors: Mapping[str, float]) -> BlockSolution:
        each = each if factors["dead"] == 1 else replace(each, weight=each.weight * factors["dead"])
        analysis = BlockAnalysis(each, work, chains, _applied(each, work))
        return BlockSolution(
            problem=each, analysis=analysis, ground=ground, on_bending=partial(_on_bending, each, work)
        )

    return with_combinations(problem, lambda: solved(problem, {"dead": 1}), solved)
