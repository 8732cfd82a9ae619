import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

import funicular as fn
from funicular.core.geometry.ring import MasonryRing
from funicular.kinds.arch.funicular_axis import axis_of

SEMICIRCLE = fn.Circle(span=2, rise=1)


def limits(shape, thickness, blocks, loads=(), **more):
    masonry = fn.Masonry(thickness=thickness, weight=20, blocks=blocks, **more)
    return fn.solve(fn.Arch(shape, masonry=masonry, loads=loads)).masonry


def test_milankovitch_hinges():
    found = limits(SEMICIRCLE, 0.2, 360)
    assert found.min_thickness == approx(0.10748, abs=5e-6)
    hinges = [(math.degrees(hinge.s) - 90, hinge.at) for hinge in found.hinges["min_thickness"]]
    assert [angle for angle, _ in hinges] == approx([-90, -54.5, 0, 54.5, 90], abs=0.01)
    assert [face for _, face in hinges] == ["extrados", "intrados", "extrados", "intrados", "extrados"]


@pytest.mark.parametrize(
    "shape",
    [fn.Ellipse(span=10, rise=4), fn.Polyline(points=[[0, 0], [0, 5], [3, 9], [8, 9], [8, 4]])],
    ids=["curved", "mitred"],
)
def test_block_weights_match_their_outlines(shape):
    ring = MasonryRing(axis_of(fn.Arch(shape)), 0.8, 20, 4)
    weights, moments = map(np.diff, ring.running(ring.t))
    for block, (start, end) in enumerate(zip(ring.t, ring.t[1:], strict=False)):
        outer, inner = ring.faces(np.linspace(start, end, 2 if len(ring.corners) else 3000))
        outline = shapely.Polygon([(point.real, point.imag) for point in (*outer, *inner[::-1])])
        assert weights[block] == approx(20 * outline.area, rel=1e-6)
        assert moments[block] / weights[block] == approx(complex(*outline.centroid.coords[0]), abs=1e-5)


def test_an_arch_that_cannot_stand_is_a_result():
    result = fn.solve(fn.Arch(SEMICIRCLE, masonry=fn.Masonry(thickness=0.08, weight=20, blocks=180)))
    found = result.masonry
    assert (found.stands, found.thrust_min, found.tilt_factor) == (False, None, None)
    assert found.safety_factor == approx(0.08 / 0.10748, rel=1e-3)
    assert found.verdict[0] == "It cannot stand; it needs 0.1075 m."
    assert "cannot stand" in result.warnings[0]


def test_a_flat_arch_has_no_mechanism():
    live = [fn.PointLoad(at=1.3, down=5, case="live")]
    found = limits(fn.Polyline(points=[[0, 0], [4, 0]]), 0.5, 8, live)
    assert found.thrust_min == approx(20 * 0.5 * 4**2 / (8 * 0.5))
    assert (found.thrust_max, found.collapse_factor, found.safety_factor) == (None, None, None)
    assert sum("No mechanism exists" in sentence for sentence in found.verdict) == 3


def test_friction_sets_the_least_thrust_of_a_flat_arch():
    found = limits(fn.Polyline(points=[[0, 0], [4, 0]]), 0.5, 8, friction=0.25)
    assert found.thrust_min == approx(20 / 0.25)
    assert {hinge.at for hinge in found.hinges["thrust_min"] if hinge.x in (0, 4)} == {"sliding"}


def test_a_semicircle_slides_at_any_thickness_with_too_little_friction():
    found = limits(SEMICIRCLE, 0.3, 40, friction=0.2)
    assert (found.stands, found.min_thickness) == (False, None)
    assert "slide" in found.verdict[0]


def test_the_limits_are_where_the_arch_stops_standing():
    shape, fill = fn.Pointed(span=8, rise=5), fn.FillLoad(level=4, weight=6)
    live = fn.PointLoad(at=2.2, down=10, case="live")
    found = limits(shape, 0.7, 20, [fill, live])
    for factor, stands in ((0.9999, True), (1.0001, False)):
        heavier = replace(live, down=10 * found.collapse_factor * factor, case="dead")
        assert limits(shape, 0.7, 20, [fill, heavier]).stands is stands
        assert limits(shape, found.min_thickness / factor, 20, [fill]).stands is stands


def test_the_ordinary_line_keeps_furthest_inside():
    # A weightless ring has the same loads at any thickness, so its least thickness is twice that line's worst e.
    masonry = fn.Masonry(thickness=0.3, weight=1e-9, blocks=30)
    result = fn.solve(fn.Arch(fn.Circle(span=2, rise=0.7), masonry=masonry, loads=[fn.DistributedLoad(down=[1, 2])]))
    joints = result.at([{"s": s} for s in np.linspace(0, result.length, 31)])
    assert 2 * np.abs(joints.e).max() == approx(result.masonry.min_thickness, rel=1e-6)
    assert fn.verify(result).ok


def test_the_live_case_in_any_letter_case():
    one, other = (limits(SEMICIRCLE, 0.2, 12, [fn.PointLoad(at=0.5, down=1, case=case)]) for case in ("live", "Live"))
    assert one.collapse_factor == other.collapse_factor > 0


def loaded_on_a_joint(x, down=110, **more):
    load = fn.PointLoad(at=x, down=down, case="live")
    ring = fn.Masonry(thickness=0.9, weight=20, blocks=12)
    return fn.solve(fn.Arch(fn.Circle(span=10, rise=5), masonry=ring, loads=[load], **more))


def test_a_load_on_a_joint_counts_on_its_worse_side():
    sides = [loaded_on_a_joint(2.5 + shift).masonry.collapse_factor for shift in (-1e-7, 1e-7)]
    assert min(sides) < 1 < max(sides)
    for x in (2.5, 7.5):
        found = loaded_on_a_joint(x).masonry
        assert found.collapse_factor == approx(min(sides), rel=1e-5)
        assert (found.stands, found.stands_without_live) == (False, True)


def test_an_arch_that_falls_under_its_live_load_says_so_first_and_nothing_reassuring(command):
    result = loaded_on_a_joint(2.5, down=500)
    assert result.warnings[0].startswith("It cannot stand under the live load")
    report = command("solve", fn.write(result.problem, "arch.toml")).stdout
    sheet = fn.draw(result).svg()
    assert report.startswith("FAILS. It cannot stand")
    assert sheet.index("cannot stand") < sheet.index("Form diagram")
    assert 'class="escape"' in sheet
    for words in ("safety factor", "It stands", "furthest inside"):
        assert words not in report + sheet
    assert 'class="escape"' not in fn.draw(loaded_on_a_joint(2.5, down=50)).svg()


def test_a_failing_combination_is_said_first(command):
    combinations = {"service": {"dead": 1, "live": 1}, "ultimate": {"dead": 1, "live": 3}}
    result = loaded_on_a_joint(2.5, down=50, combinations=combinations)
    assert result.masonry.stands
    assert result.warnings[0].startswith("Combination ultimate: It cannot stand")
    assert command("solve", fn.write(result.problem, "arch.toml")).stdout.startswith("FAILS. Combination ultimate")
    assert 'class="escape"' in fn.draw(result).svg()


def test_an_arch_that_only_its_live_load_holds_up_fails():
    ring = fn.Masonry(thickness=0.3, weight=20, blocks=30)
    result = fn.solve(
        fn.Arch(fn.Circle(span=10, rise=5), masonry=ring, loads=[fn.DistributedLoad(pressure=500, case="live")])
    )
    assert (result.masonry.stands, result.masonry.stands_without_live) == (True, False)
    assert "cannot stand without the live load" in result.warnings[0]


@pytest.mark.parametrize("support", "AB")
def test_a_load_on_an_abutment_changes_its_reaction_and_no_limit(support):
    ring = fn.Masonry(thickness=0.6, weight=20, blocks=16)
    bare = fn.Arch(fn.Circle(span=10, rise=3), masonry=ring)
    one, other = fn.solve(bare), fn.solve(replace(bare, loads=[fn.PointLoad(at=support, right=25, down=40)]))
    for key in ("thrust_min", "thrust_max", "min_thickness", "tilt_factor"):
        assert getattr(other.masonry, key) == approx(getattr(one.masonry, key))
    assert other.thrust == approx(one.thrust)
    assert getattr(other.reactions, support).fx == approx(getattr(one.reactions, support).fx - 25)
    assert fn.verify(other).ok


def test_a_funicular_ring_is_shaped_for_its_own_weight_too():
    ring = fn.Masonry(thickness=0.15, weight=22, blocks=40)
    alone = fn.solve(fn.Arch(fn.Funicular(span=10, rise=5), masonry=ring))
    assert alone.at([1, 3]).y == approx(fn.solve(fn.Arch(fn.Catenary(span=10, rise=5))).at([1, 3]).y)
    deck = fn.DistributedLoad(down=2)
    loaded = fn.solve(fn.Arch(fn.Funicular(span=10, rise=5), masonry=ring, loads=[deck]))
    form = fn.solve(fn.Form(span=10, rise=5, loads=[deck, fn.DistributedLoad(down=3.3, per="length")]))
    assert loaded.at(2).y == approx(form.at(2).y)


@pytest.mark.parametrize("seed", [0, 4])
def test_crushing_is_settled_in_a_thick_flat_ring_that_has_many_equally_good_lines(seed):
    rng = np.random.default_rng(seed)
    stones = fn.Masonry(thickness=3.5, weight=20, blocks=16, friction=0.8, strength=3000)
    load = fn.PointLoad(at=rng.uniform(0.6, 0.8), down=rng.uniform(14, 16), case="live")
    assert fn.solve(fn.Arch(fn.Circle(span=4.257, rise=0.4757), masonry=stones, loads=[load])).masonry.stands
