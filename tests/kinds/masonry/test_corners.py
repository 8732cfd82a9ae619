"""Every corner of a ring or a dome is a joint, whatever the number of blocks."""

import numpy as np
import pytest
import shapely
from pytest import approx

import funicular as fn
from funicular.core.geometry.ring import MasonryRing
from funicular.kinds.arch.funicular_axis import axis_of

GABLE = fn.Polyline(points=[[0, 0], [4, 3], [8, 0]])
CONE_ON_DRUM = fn.Polyline(points=[[0, 0], [0, 4], [4, 7], [8, 4], [8, 0]])


@pytest.mark.parametrize("blocks", [2, 3, 7, 30, 31, 200])
def test_a_gable_hinges_at_its_ridge(blocks):
    # The steepest line runs from the top of the ridge joint, h / (2 cos α) up, to the inner end of the springing.
    ring = fn.Masonry(thickness=0.5, weight=1e-9, blocks=blocks)
    found = fn.solve(fn.Arch(GABLE, masonry=ring, loads=[fn.PointLoad(at=4, down=10)])).masonry
    steepest = 5 * (4 - 0.25 * 0.6) / (3 + 0.25 / 0.8 + 0.25 * 0.8)
    assert found.thrust_min == approx(steepest, rel=1e-6)


@pytest.mark.parametrize("blocks", [3, 31, 32, 150])
@pytest.mark.parametrize("shape", [fn.Pointed(span=3, rise=2.6), CONE_ON_DRUM], ids=["pointed", "polyline"])
def test_joints_are_symmetric_on_every_corner_and_never_cross(shape, blocks):
    ring = MasonryRing(axis_of(fn.Arch(shape)), 0.7, 20, blocks)
    assert len(ring.corners)
    assert np.isin(ring.corners, ring.t).all()
    assert ring.t == approx(ring.curve.length - ring.t[::-1])
    assert shapely.MultiLineString(
        np.array(ring.faces(ring.t)).T.copy().view(float).reshape(-1, 2, 2).tolist()
    ).is_simple


def test_a_kinked_funicular_axis_has_a_joint_under_its_load():
    ring, load = fn.Masonry(thickness=0.2, weight=20, blocks=5), fn.PointLoad(at=3.1, down=40)
    result = fn.solve(fn.Arch(fn.Funicular(span=10, rise=3), masonry=ring, loads=[load]))
    assert approx(3.1) in [hinge.x for hinge in result.masonry.hinges["thrust_min"]]


def test_a_pointed_ring_among_blocks_takes_an_odd_number_of_stones():
    ring = fn.Ring(shape="pointed", points=[[0, 0], [1.5, 2.6], [3, 0]], thickness=0.35, blocks=31)
    among = fn.solve(fn.Blocks(weight=20, rings=[ring])).masonry
    alone = fn.Arch(fn.Pointed(span=3, rise=2.6), masonry=fn.Masonry(thickness=0.35, weight=20, blocks=31))
    assert among.tilt_factor == approx(fn.solve(alone).masonry.tilt_factor, rel=1e-6)


def test_a_cone_on_a_drum_hinges_at_the_corner_with_any_number_of_courses():
    needed = []
    for courses in (9, 20, 21, 22, 90):
        found = fn.solve(fn.Dome(CONE_ON_DRUM, masonry=fn.Masonry(thickness=0.8, weight=20, blocks=courses)))
        assert found.fails
        assert fn.verify(found).ok
        assert (0, 4, "intrados") in [(each.x, each.y, each.at) for each in found.masonry.hinges["min_thickness"]]
        needed.append(found.masonry.min_thickness)
    assert needed == approx([needed[-1]] * 5, rel=0.01)


def test_a_cone_on_a_drum_weighs_what_its_two_solids_differ_by():
    def within(offset):
        radius, eaves, apex = 4 + offset, 4 + offset / 2, 7 + offset / 0.8
        return np.pi * radius**2 * (eaves + (apex - eaves) / 3)

    found = fn.solve(fn.Dome(CONE_ON_DRUM, masonry=fn.Masonry(thickness=0.8, weight=20, blocks=21))).masonry
    assert found.weight == approx(20 * (within(0.4) - within(-0.4)))


def test_the_least_thickness_counts_the_joints_that_a_thick_mitre_displaced():
    def solved(thickness):
        ring = fn.Masonry(thickness=thickness, weight=20, blocks=31)
        return fn.solve(fn.Arch(fn.Pointed(span=2, rise=3), masonry=ring))

    thick = solved(0.7)
    least = thick.masonry.min_thickness
    assert (solved(0.999 * least).fails, solved(1.001 * least).fails) == (True, False)
    assert "Least thickness" in fn.draw(thick).svg()
