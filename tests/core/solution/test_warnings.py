"""What is likely not to be what its author meant is warned of, or answered as meant."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from tests.problems import three_hinged

EVEN = fn.DistributedLoad(down=10)
ON_CABLE = replace(EVEN, on="cable")
SNOW = fn.DistributedLoad(end=10, down=8, case="snow")
LEVEL, POST = fn.Polyline(points=[[0, 0], [5, 0]]), fn.Polyline(points=[[3, 0], [3, 5]])


def warned(problem, word):
    return any(word in warning for warning in fn.solve(problem).warnings)


@pytest.mark.parametrize("condition", [{"length": 22}, {"rise": 4}])
def test_a_form_with_combinations_says_that_they_are_different_arches(condition, command):
    combinations = {"summer": {"dead": 1}, "winter": {"dead": 1, "snow": 1}}
    form = fn.Form(span=20, loads=[EVEN, SNOW], combinations=combinations, **condition)
    report = command("solve", fn.write(form, "form.toml")).stdout
    assert 'shape = "funicular"' in report
    assert "N_min" in report
    assert "M_max" not in report
    assert "give length" not in report


def test_a_girder_under_a_cable_that_is_no_parabola(command):
    bridge = fn.Cable(span=100, sag=10, girder=fn.Girder(), loads=[ON_CABLE, EVEN])
    uneven = replace(bridge, loads=[*bridge.loads, fn.PointLoad(at=31, down=5, on="cable")])
    assert (warned(bridge, "uniform"), warned(uneven, "uniform")) == (False, True)
    assert "the cable keeps its shape" not in command("solve", fn.write(uneven, "bridge.toml")).stdout


def test_the_crown_of_a_girder_is_under_the_lowest_point():
    # A parabola from (0, 0) to (100, 5) that dips to -4 is lowest at x = 40, and sags 6.25.
    loads = [ON_CABLE, fn.PointLoad(at="crown", down=100)]
    bridge = fn.Cable(points=[[0, 0], [100, 5]], lowest=-4, girder=fn.Girder(hinges=["crown"]), loads=loads)
    result = fn.solve(bridge)
    assert (result.girder.at(40).M, result.girder.hanger_load) == approx((0, 2))
    assert result.thrust == approx(12 * 100**2 / (8 * 6.25))


def test_the_crown_is_found_where_it_depends_on_the_hanger_load_and_stays_for_every_combination():
    loads = [ON_CABLE, fn.PointLoad(at=25, down=300, case="live")]
    bridge = fn.Cable(points=[[0, 0], [100, 5]], thrust=3000, girder=fn.Girder(hinges=["crown"]), loads=loads)
    result = fn.solve(replace(bridge, combinations={"heavy": {"dead": 1, "live": 3}}))
    x = result.at("crown").x
    assert x == approx(50 - 3000 * 0.05 / (10 + result.girder.hanger_load))
    assert [each.girder.at(x).M for each in (result, result.combinations["heavy"])] == approx([0, 0], abs=1e-4)


def test_a_cable_that_is_lowest_at_a_support_has_no_crown_for_its_girder():
    bridge = fn.Cable(points=[[0, 0], [100, 50]], sag=2, girder=fn.Girder(hinges=["crown"]), loads=[EVEN])
    with pytest.raises(fn.InputError, match="no lowest point between"):
        fn.solve(bridge)


def test_the_best_form_says_that_it_counts_traffic_and_claims_no_dead_load_that_it_lacks(command):
    moving = fn.Moving(axles=[fn.Axle(down=100)])
    arch = fn.Arch(fn.Best(span=20, rise=4), hinges=["crown"], loads=[replace(EVEN, case="roof")], moving=moving)
    report = command("solve", fn.write(arch, "best.toml")).stdout
    assert "worst e with traffic" in report
    assert "needs a depth" in report
    assert "Dead-load funicular" not in report


def test_a_rib_in_tension_is_outside_its_middle_third():
    arch = three_hinged(fn.DistributedLoad(down=-10), section=fn.Section(depth=0.5))
    [stretch] = fn.solve(arch).rib.outside_middle_third
    assert (stretch.start.x, stretch.end.x) == (0, 20)
    assert warned(arch, "tension")
    assert fn.solve(replace(arch, loads=[EVEN])).rib.outside_middle_third == ()


@pytest.mark.parametrize(("supports", "idle"), [("pin pin", True), ("fixed pin", True), ("pin roller", False)])
def test_a_tie_between_supports_that_hold_the_thrust(supports, idle):
    arch = fn.Arch(fn.Parabola(span=36, rise=7), supports=supports.split(), tie=fn.Tie(), loads=[EVEN])
    assert warned(arch, "roller") is idle


@pytest.mark.parametrize(
    ("shape", "loads", "word"),
    [
        (LEVEL, [fn.DistributedLoad(right=10)], "nothing"),
        (POST, [EVEN], "nothing"),
        (LEVEL, [fn.FillLoad(level=0, weight=20)], "nothing"),
        (POST, [fn.FillLoad(level=9, weight=20)], "nothing"),
        (LEVEL, [fn.MomentLoad(at=1, ccw=0)], "no force"),
        (LEVEL, [fn.PointLoads(at=[1, 2], down=0)], "no force"),
        (LEVEL, [fn.DistributedLoad(down=each) for each in (0.1, 0.2, -0.3)], None),
    ],
)
def test_a_load_that_comes_to_nothing(shape, loads, word):
    arch = fn.Arch(shape, supports=["fixed", "free"], loads=loads)
    result = fn.solve(arch)
    assert [*vars(result.reactions.A).values(), result.thrust, result.extremes.M_min.value] == [0] * 5
    assert word is None or warned(arch, word)
    assert fn.verify(result).ok
    assert "e-" not in "".join(line for line in fn.draw(result).svg().splitlines() if line.startswith("<text"))


def test_an_idle_load_is_found_among_any_number():
    loads = [fn.PointLoad(at=x, down=1) for x in np.linspace(1, 19, 1200)]
    assert warned(three_hinged(*loads, fn.PointLoad(at=3)), "loads[1200] has no force")


def test_a_projected_load_that_counts_twice():
    horseshoe = fn.Arch(fn.Circle(span=8, rise=8), hinges=["crown"], loads=[EVEN])
    assert warned(horseshoe, "counts twice under the overhang")
    assert not warned(replace(horseshoe, loads=[replace(EVEN, per="length")]), "twice")
    assert warned(three_hinged(fn.DistributedLoad(right=2)), "counts twice on both sides")
    assert not warned(three_hinged(fn.DistributedLoad(right=2, end="crown")), "twice")


@pytest.mark.parametrize(("kind", "depth"), [(fn.Cable, "sag"), (fn.Form, "rise")])
@pytest.mark.parametrize("uplift", [fn.DistributedLoad(down=-15), fn.DistributedLoad(pressure=-15)])
@pytest.mark.sampled(2)
def test_a_shape_that_uplift_turns_inside_out(kind, depth, uplift):
    assert warned(kind(span=20, loads=[EVEN, uplift], **{depth: 2}), "inside out")
    assert not warned(kind(span=20, loads=[EVEN, EVEN, uplift], **{depth: 2}), "inside out")


def test_fill_that_a_cable_does_not_reach():
    assert warned(fn.Cable(span=20, sag=2, loads=[EVEN, fn.FillLoad(level=-3, weight=10)]), "weighs nothing")
