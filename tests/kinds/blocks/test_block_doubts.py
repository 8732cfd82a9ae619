"""Stones that a step, a socket or a bond might hold up for nothing, and how the verdict says so. All by hand."""

import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from tests.kinds.blocks.test_block_contacts import push, wall
from tests.kinds.blocks.test_blocks import box, semicircle
from tests.sheet.test_svg import texts


def pier(way=1, **keys):
    """It is 1 by 4, and weighs 80."""
    return fn.Blocks(weight=20, piers=[box(0, 0, way, 4)], **keys)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("friction", [None, 0.6])
def test_a_pier_turns_over_a_step_in_front_of_it(way, friction):
    # About the step's edge, against its weight and the friction under its toe, which is 0.3 below.
    ground = [[[0, 0], [way, 0], [way, 0.3]]]
    result = fn.solve(pier(way, friction=friction, ground=ground, loads=[push(0, 4, 20 * way)]))
    assert result.fails
    assert result.masonry.collapse_factor == approx((80 * 0.5 + (friction or 1) * 80 * 0.3) / (20 * 3.7))


@pytest.mark.parametrize(
    "ground",
    [
        [[[0, 0.1], [0, 0], [1, 0], [1, 0.1]]],
        [[[0, 4], [0, 0], [1, 0], [1, 0.3]]],
        [[[0, 0], [1, 0]], [[0, 4], [0.2, 4]]],
    ],
)
def test_a_pier_that_stands_only_by_jamming_says_so_first(ground):
    # Free, it would turn under 10.
    jammed, free = (fn.solve(pier(ground=ground, loads=[push(0, 3.9, force)])) for force in (20, 5))
    assert str(jammed).startswith("CAUTION. It stands only because piers[0] is jammed")
    assert "Only crushing would limit the live load" in jammed.unchecked[0]
    assert not any("jammed" in warning for warning in free.warnings)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("behind", [False, True])
def test_the_beds_of_a_bond_are_no_rougher_than_stone(way, order, behind):
    # The top course weighs 22 × 1.2 × 0.3, and slides under that and the load's own downward part.
    piers = [fn.Pier(outline=[[way * x, y] for x, y in each.outline]) for each in wall(2, 3).piers][::order]
    ground = [[[0, 0.9], [0, 0], [1.2 * way, 0]]] if behind else []
    result = fn.solve(fn.Blocks(weight=22, piers=piers, ground=ground, loads=[push(0, 0.75, 2 * way, 1)]))
    assert result.masonry.collapse_factor == approx(22 * 1.2 * 0.3 / (2 - 1))


def test_long_voussoirs_that_bridge_the_line_get_a_caution():
    # A semicircle needs a thickness of 0.1075 of its radius.
    thin, thick = (fn.solve(fn.Blocks(weight=20, rings=[semicircle(0, 10, 0, depth, 3)])) for depth in (0.3, 0.6))
    assert not thin.fails and "only if its stones can take bending" in str(thin).splitlines()[0]
    assert not thick.warnings


def test_a_pier_that_crushes_is_said_to():
    result = fn.solve(pier(strength=50))
    assert "piers[0] would crush at (0.5, 0)" in result.warnings[0]
    assert "crushes here" in texts(fn.draw(result).svg())


def test_a_live_load_that_dwarfs_the_stones_gets_its_factor():
    result = fn.solve(pier(loads=[push(0, 4, 1e8)]))
    assert result.masonry.collapse_factor == approx(10 / 1e8)
    assert str(result).startswith("FAILS") and "turns here" in texts(fn.draw(result).svg())


def test_the_sheet_does_not_follow_a_line_that_misses_by_far():
    svg = fn.draw(fn.solve(pier(loads=[push(0, 4, 3000)]))).svg()
    assert float(re.search(r'viewBox="0 0 ([\d.]+)', svg)[1]) < 2000


def test_a_combination_that_falls_outright_leaves_no_reassuring_word():
    loads = [push(0, 4, 2), push(0, 4, 20, case="wind")]
    combinations = {"calm": {"dead": 1, "live": 1}, "gale": {"dead": 1, "wind": 1}}
    report = str(fn.solve(pier(loads=loads, combinations=combinations)))
    assert "Collapses at" not in report.split("Combination calm")[0]
    assert "stays inside" not in report


def test_the_sheet_shows_the_combination_that_falls_soonest():
    combinations = {"gust": {"dead": 1, "live": 1}, "gale": {"dead": 1, "live": 2}}
    result = fn.solve(pier(loads=[push(0, 4, 11)], combinations=combinations))
    assert "Form diagram, under gale" in texts(fn.draw(result).svg())


@pytest.mark.parametrize("seed", range(10))
def test_a_lopsided_ring_with_corners_is_the_same_as_blocks_and_alone(seed):
    rng = np.random.default_rng(seed)
    x = np.array([0, *(np.array([1.5, 4, 6.5]) + rng.uniform(-1, 1, 3)), 8])
    points = np.column_stack([x, rng.uniform(2, 5) * x * (8 - x) / 16]).tolist()
    masonry = fn.Masonry(thickness=rng.uniform(0.7, 1.2), weight=20, blocks=int(rng.integers(8, 40)), friction=0.7)
    ring = fn.Ring(shape="polyline", points=points, thickness=masonry.thickness, blocks=masonry.blocks)
    alone = fn.solve(fn.Arch(fn.Polyline(points=points), masonry=masonry)).masonry
    problem = fn.Blocks(weight=20, friction=0.7, rings=[ring])
    for each in (problem, replace(problem, rings=[replace(ring, points=points[::-1])])):
        limits = fn.solve(each).masonry
        assert (limits.thrust_min, limits.tilt_factor) == approx((alone.thrust_min, alone.tilt_factor), rel=1e-5)
