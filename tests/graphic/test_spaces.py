"""Bow's spaces and the reciprocal figure, for figures in which edges cross, dangle, overlap and stand apart."""

from itertools import combinations

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely.ops import polygonize

from funicular.core.numerics.plane import cross
from funicular.graphic.reciprocal import Reciprocal
from funicular.graphic.spaces import OuterForce, find_spaces


def in_balance(points, ends, rng):
    """Any forces along the edges, and at each node the outer force that balances them."""
    chords = points[ends[:, 1]] - points[ends[:, 0]]
    pulls, loads = chords / np.abs(chords) * rng.integers(-3, 4, len(ends)), np.zeros(len(points), complex)
    np.add.at(loads, ends[:, 0], -pulls)
    np.add.at(loads, ends[:, 1], pulls)
    return pulls, [OuterForce(node, load, -load / abs(load)) for node, load in enumerate(loads) if abs(load) > 1e-9]


def assert_reciprocal(points, ends, rng):
    pulls, forces = in_balance(points, ends, rng)
    figure = Reciprocal(points, ends, pulls, forces)
    assert set(figure.edge) == set(range(len(ends)))
    assert figure.points[figure.right] - figure.points[figure.left] == approx(pulls[figure.edge], abs=1e-9)
    laid_off = [figure.points[lead.after] - figure.points[lead.before] for lead in figure.spaces.leads]
    assert laid_off == approx([force.force for force in forces], abs=1e-9)


@pytest.mark.parametrize("group", range(4))
def test_any_edges_on_a_grid_have_a_reciprocal(group):
    """Few edges leave loose ends and separate parts. They overlap and run through nodes, and some are twins."""
    for seed in range(100 * group, 100 * group + 100):
        rng = np.random.default_rng(seed)
        cells = rng.choice(16, rng.integers(2, 11), replace=False)
        pairs = np.array(list(combinations(range(len(cells)), 2)))
        ends = rng.permuted(pairs[rng.integers(len(pairs), size=rng.integers(1, 18))], axis=1)
        assert_reciprocal(cells % 4 + 1j * (cells // 4), ends, rng)


@pytest.mark.parametrize("gap", [1e-4, 1e-7, 1e-10])
def test_one_very_short_edge_does_not_cost_the_figure(gap):
    points = np.array([0, 8, 4 + 6j, 4 + 2j, 4 + gap + 2j, 4 - 3j])
    ends = np.array([[0, 1], [1, 2], [2, 0], [0, 3], [3, 4], [4, 1], [2, 5]])
    for seed in range(20):
        assert_reciprocal(points, ends, np.random.default_rng(seed))


def test_a_mast_through_a_deck_divides_the_space_above_it():
    left, right, top, foot = range(4)
    points, ends = np.array([-4, 4, 4j, -3j]), np.array([[left, right], [left, top], [right, top], [foot, top]])
    spaces = find_spaces(
        points, ends, [OuterForce(foot, 20j, -1j), OuterForce(left, -10j, 1j), OuterForce(right, -10j, 1j)]
    )
    assert np.bincount(spaces.edge)[:4].tolist() == [2, 1, 1, 2]
    # The circle in a right-angled triangle with legs of 4 has the radius (4 + 4 − √32) / 2.
    radius = 4 - np.sqrt(8)
    assert spaces.spot[spaces.outer :] == approx([radius * (-1 + 1j), radius * (1 + 1j)], abs=1e-3)


def test_a_strip_of_triangles_that_winds_over_itself_is_cut_where_it_does():
    turns = np.linspace(0, 2.4 * np.pi, 25)
    points = (3 + turns / 9 + 2 * (np.arange(25) % 2)) * np.exp(1j * turns)
    ends = np.array([(one, other) for one, other in combinations(range(25), 2) if other - one <= 2])
    assert len(find_spaces(points, ends, []).spot) - 1 == len(regions(points, ends)) > 23


def regions(points, ends):
    lines = shapely.MultiLineString(list(points[ends].view(float).reshape(-1, 2, 2)))
    return list(polygonize(shapely.node(lines).geoms))


@pytest.mark.parametrize("seed", range(60))
def test_each_region_between_the_edges_holds_the_label_of_one_space(seed):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 10, 24).view(complex)
    # A tree, with its loose ends, and a few more edges.
    ends = np.array([*((node, rng.integers(node)) for node in range(1, 12)), (0, 11), (1, 10)])
    ends = np.unique(np.sort(ends), axis=0)
    spaces, found = find_spaces(points, ends, []), regions(points, ends)
    spots = spaces.spot[spaces.outer :]
    assert len(spots) == len(found)
    for region in found:
        if region.area > 0.01:
            assert shapely.contains_xy(region, spots.real, spots.imag).sum() == 1


def test_the_label_of_a_hollow_space_is_inside_it():
    # A chevron, whose centroid lies in the notch below it.
    points, ends = np.array([-4, 5j, 4, 6j]), np.array([[0, 1], [1, 2], [2, 3], [3, 0]])
    [spot] = find_spaces(points, ends, []).spot[1:]
    mirrored = abs(spot.real) + 1j * spot.imag
    assert cross(5j - 4, mirrored - 4) < 0 < cross(6j - 4, mirrored - 4)
