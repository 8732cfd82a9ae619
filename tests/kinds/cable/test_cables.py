import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import funicular as fn
from funicular.statics.hanging import runge_kutta, shot
from tests.kinds.cable.shooting import Rope, random_rope
from tests.problems import random_hanging

OWN = fn.DistributedLoad(down=1, per="length")
RATIOS = [1 + 1e-9, 1 + 1e-6, 1.001, 1.2, 3, 20, 100]
SLOPES = [0, 30, 80, 89, 89.9, -89.9]


@pytest.mark.parametrize("slope", SLOPES)
@pytest.mark.parametrize("ratio", RATIOS)
def test_the_catenary_from_nearly_taut_to_very_slack_and_nearly_vertical(ratio, slope):
    height = math.tan(math.radians(slope))
    chord = math.hypot(1, height)
    length = ratio * chord
    # sinh(k) / k = sqrt(length² - height²) with k = 1 / 2H, written so that nothing cancels.
    excess = (length - chord) * (length + chord)
    k = brentq(
        lambda k: (k * k / 3 + 2 * k**4 / 45 if k < 1e-3 else (math.sinh(k) / k) ** 2 - 1) - excess,
        1e-9,
        30,
        xtol=1e-18,
    )
    result = fn.solve(fn.Cable(points=[[0, 0], [1, height]], length=length, loads=[OWN]))
    assert result.thrust == approx(1 / (2 * k), rel=max(1e-10, 2e-15 / (ratio - 1)))
    assert result.reactions.A.fy + result.reactions.B.fy == approx(length, rel=1e-9)


@pytest.mark.parametrize("slope", SLOPES)
@pytest.mark.parametrize(
    "loads",
    [[fn.DistributedLoad(down=[1, 2])], [fn.PointLoad(at=0.3, down=1, right=0.2), fn.PointLoad(at=0.8, down=2)], [OWN]],
    ids=["ramp", "inclined", "own weight"],
)
@pytest.mark.parametrize("stiffness", [None, 1e7])
@pytest.mark.sampled(3)
def test_the_sweep_closes_under_other_loads_and_with_stretch(loads, slope, stiffness):
    height = math.tan(math.radians(slope))
    for ratio in RATIOS[::2]:
        length = ratio * math.hypot(1, height)
        result = fn.solve(fn.Cable(points=[[0, 0], [1, height]], length=length, EA=stiffness, loads=loads))
        assert (result.unstretched_length or result.length) == approx(length, rel=1e-11)
        assert fn.verify(result).ok


@pytest.mark.parametrize(("slope", "ratio"), [(0, 1 + 1e-9), (0, 100), (89.9, 1 + 1e-9), (-89.9, 100)])
@pytest.mark.sampled(2)
def test_the_corners_of_the_sweep_with_a_deck_too(slope, ratio):
    height = math.tan(math.radians(slope))
    length = ratio * math.hypot(1, height)
    result = fn.solve(fn.Cable(points=[[0, 0], [1, height]], length=length, loads=[OWN, fn.DistributedLoad(down=2)]))
    assert result.reactions.A.fy + result.reactions.B.fy == approx(length + 2, rel=1e-9)
    assert fn.verify(result).ok


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.sampled(5)
def test_the_condition_is_met(seed):
    problem = random_hanging(seed)
    result = fn.solve(problem)
    (xa, ya), (xb, yb) = problem.points
    x = np.union1d(np.linspace(xa, xb, 20_001), result.segments.x_start)
    cut = result.at(x)
    depth = np.abs(cut.y - np.interp(x, [xa, xb], [ya, yb])).max()
    measured = {
        "thrust": abs(result.reactions.A.fx),
        "through": problem.through and (problem.through[0], result.at(problem.through[0]).y),
        "sag": depth,
        "rise": depth,
        "lowest": cut.y.min(),
        "highest": cut.y.max(),
        "length": np.hypot(np.diff(x), np.diff(cut.y)).sum(),
        "max_force": max(np.abs(cut.N).max(), np.abs(result.at(x, "before").N).max()),
    }
    [name] = [name for name in measured if getattr(problem, name, None) is not None]
    assert measured[name] == approx(getattr(problem, name), rel=1e-7, abs=1e-7)
    assert (cut.y[0], cut.y[-1]) == approx((ya, yb))
    assert (np.sign(cut.N) == (1 if problem.kind == "cable" else -1)).all()


def test_of_two_catenaries_with_one_greatest_force_the_tauter_is_taken():
    thrust = brentq(lambda thrust: thrust * math.cosh(10 / thrust) - 15.1, 10 / 1.19968, 15.1)
    assert fn.solve(fn.Cable(span=20, max_force=15.1, loads=[OWN])).thrust == approx(thrust, rel=1e-10)


def shapes_of(result):
    """The thrust and unstretched length of the result, and of each other shape that it warns of."""
    others = re.findall(r"thrust (\S+) kN and length (\S+) m", " ".join(result.warnings))
    return [(result.thrust, result.unstretched_length or result.length), *(tuple(map(float, each)) for each in others)]


@pytest.mark.parametrize("force", [15.09, 15.1, 20, 30, 200])
def test_the_slacker_catenary_with_that_force_is_named(force):
    slack = brentq(lambda thrust: thrust * math.cosh(10 / thrust) - force, 1, 10 / 1.19968)
    result = fn.solve(fn.Cable(span=20, max_force=force, loads=[OWN]))
    assert shapes_of(result)[1:] == [approx((slack, 2 * slack * math.sinh(10 / slack)), rel=1e-5)]


PULLED = Rope((5, -10), clamped=[(6, 0, 5)])


@pytest.mark.parametrize("length", [11.3, 13, 16, 30])
def test_a_heavy_cable_pulled_sideways(length):
    shape = PULLED.hang(length, [6, -length])
    result = fn.solve(PULLED.problem(length=length))
    assert (result.thrust, result.reactions.A.fy) == approx((shape[2, 0], -shape[3, 0]), rel=1e-8)
    assert not result.warnings


def test_every_length_with_one_thrust_is_named():
    thrust = PULLED.hang(13, [6, -13])[2, 0]
    shapes = shapes_of(fn.solve(PULLED.problem(thrust=thrust)))
    assert shapes[0] == approx((thrust, 13))
    assert len(shapes) == 3
    for _, length in shapes[1:]:
        assert PULLED.hang(length, [5.4, -length / 2 - 5])[2, 0] == approx(thrust, rel=1e-5)


def test_a_string_clamped_further_along_than_the_span_has_two_shapes_for_one_thrust():
    # The load stays on a circle of radius 12 about A, and H = P / (tan α + tan β) is nothing at x = 0 and at x = 10.
    def excess(x):
        return 20 * x * (10 - x) / (10 * math.sqrt(144 - x * x)) - 3

    lengths = [12 + math.sqrt(244 - 20 * brentq(excess, *bracket)) for bracket in ((5, 10), (0, 5))]
    result = fn.solve(fn.Cable(span=10, thrust=3, loads=[fn.PointLoad(at={"s": 12}, down=20)]))
    assert shapes_of(result) == [approx((3, length), rel=1e-5) for length in lengths]


def test_a_form_that_shortens_has_a_high_and_a_flat_shape_for_one_length():
    # Two struts over half spans of 4 under 60, each carrying 30 / sin α.
    def excess(rise):
        strut = math.hypot(4, rise)
        return 2 * strut / (1 - 30 * strut / rise / 5000) - 9

    result = fn.solve(fn.Form(span=8, length=9, EA=5000, loads=[fn.PointLoad(at=4, down=60)]))
    rises = [brentq(excess, *bracket) for bracket in ((1, 5), (0.1, 1))]
    assert shapes_of(result) == [approx((120 / rise, 9), rel=1e-5) for rise in rises]


def test_a_load_by_the_lower_support_gives_two_shapes_for_one_greatest_force():
    # The short piece has the force |(H, 9 − H)|, which is 8 at H = 4.5 ± √11.75. The long one has |(H, 1 + H)|.
    result = fn.solve(fn.Cable(points=[[0, 0], [10, 10]], max_force=8, loads=[fn.PointLoad(at=1, down=10)]))
    assert [thrust for thrust, _ in shapes_of(result)] == approx([31.75**0.5 - 0.5, 4.5 - 11.75**0.5], rel=1e-5)


def test_a_clamp_beyond_the_taut_shape_is_pointed_out():
    result = fn.solve(fn.Cable(span=10, max_force=100, loads=[OWN, fn.PointLoad(at={"s": 11}, down=1)]))
    assert "cannot hold a clamped load" in result.warnings[0]


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5, 6, 7, 15])
@pytest.mark.sampled(4)
def test_an_independent_solvers_shape_is_found_from_each_of_its_conditions(seed):
    rope, length, shape = random_rope(seed)
    for name, value in rope.conditions(shape, length).items():
        result = fn.solve(rope.problem(**{name: value}))
        shapes = shapes_of(result)
        assert approx((shape[2, 0], length), rel=2e-4) in shapes, name
        # Whichever was returned is a shape too.
        pull = -result.reactions.A.fx * (-1 if rope.form else 1), -result.reactions.A.fy
        assert rope.shoot(pull, shapes[0][1])[:2] == approx(rope.end, abs=1e-6), name


@pytest.mark.parametrize("rise", [4, 4.9])
@pytest.mark.sampled(2)
def test_a_form_just_under_the_level_of_its_fill(rise):
    # H y″ = −(5 − y), so the depth of fill is a cosh.
    result = fn.solve(fn.Form(span=20, rise=rise, loads=[fn.FillLoad(level=5, weight=1)]))
    assert result.thrust == approx((10 / math.acosh(5 / (5 - rise))) ** 2, rel=1e-9)


@pytest.fixture
def work(monkeypatch):
    """Counts panels and steps, weighted by about the time each takes: a panel is some 25 steps."""
    done = []

    def count(owner, name, weight):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *arguments: done.append(weight) or original(*arguments))

    count(shot, "collocate", 25)
    count(shot, "catenary_to", 1)
    count(runge_kutta.RungeKutta, "_step", 1)
    count(runge_kutta.RungeKutta, "_along_catenary", 1)
    return done


WIND = fn.DistributedLoad(right=0.5, per="length")


@pytest.mark.parametrize(
    ("kind", "loads", "name", "met", "unmet"),
    [
        (fn.Cable, [OWN, WIND], "length", 22, 60),
        (fn.Cable, [OWN, WIND], "thrust", 30, 2),
        (fn.Cable, [OWN, fn.DistributedLoad(right=0.5)], "sag", 3, 90),
        (fn.Cable, [OWN, fn.PointLoad(at={"s": 6}, right=15)], "thrust", 40, 2),
        (fn.Cable, [OWN], "max_force", 30, 15),
        (fn.Cable, [OWN], "through", [5, -2], [5, 2]),
        (fn.Form, [fn.DistributedLoad(pressure=1)], "rise", 4, 10),
        (fn.Form, [fn.DistributedLoad(pressure=1)], "rise", 4, 12),
        (fn.Form, [fn.FillLoad(level=5, weight=1)], "rise", 4, 6),
    ],
)
@pytest.mark.sampled(5)
def test_a_refusal_takes_no_more_than_fifteen_solves(kind, loads, name, met, unmet, work):
    fn.solve(kind(span=20, loads=loads, **{name: met}))
    solving = sum(work)
    work.clear()
    with pytest.raises(fn.NoSolutionError):
        fn.solve(kind(span=20, loads=loads, **{name: unmet}))
    assert sum(work) <= 15 * solving


def test_a_catenary_of_given_length_needs_no_survey(work):
    fn.solve(fn.Cable(points=[(0, 0), (100, 10)], length=110, EA=1e5, loads=[OWN]))
    assert sum(work) < 20


def test_pressure_on_a_stretching_cable_is_per_length_as_it_hangs():
    # An arc of radius 13 over a chord of 24 carries N = p R = 130, and so is 13 % longer than it was cut.
    length = 2 * 13 * math.asin(12 / 13) / 1.13
    result = fn.solve(fn.Cable(span=24, length=length, EA=1000, loads=[fn.DistributedLoad(pressure=10)]))
    assert (result.sag, result.thrust, result.at(7).N, result.reactions.A.fy) == approx((8, 50, 130, 120), rel=1e-10)


def test_a_lowest_point_at_the_support_means_level_there():
    result = fn.solve(fn.Cable(points=[[0, 0], [30, 6]], lowest=0, loads=[fn.DistributedLoad(down=1)]))
    assert (result.thrust, result.reactions.A.fy) == approx((30**2 / (2 * 6), 0))


def test_a_pond_hangs_as_a_sine():
    result = fn.solve(fn.Cable(span=20, sag=3, loads=[fn.FillLoad(level=0, weight=10)]))
    assert (result.thrust, result.at(5).y) == approx((10 * 20**2 / math.pi**2, -3 * math.sin(math.pi / 4)), rel=1e-10)


def test_a_warmed_stretching_string_under_a_central_load():
    loads = [fn.PointLoad(at=4, down=60), fn.TemperatureLoad(change=100)]
    # Two sides of 5 over a half span of 4 carry 50 each.
    cable = fn.Cable(span=8, length=10 / (1 + 1e-3 + 50 / 2000), EA=2000, alpha=1e-5, loads=loads)
    result = fn.solve(cable)
    assert (result.sag, result.thrust, result.length) == approx((3, 40, 10), rel=1e-11)
    assert result.at({"s": cable.length / 4}).x == approx(2)


def test_loads_that_follow_the_shape_agree_with_a_plain_integration():
    loads = [
        fn.DistributedLoad(down=[1, 3], per="length"),
        fn.DistributedLoad(right=0.8, pressure=0.5),
        fn.FillLoad(level=4, weight=2),
    ]
    result = fn.solve(fn.Form(span=20, rise=7, loads=loads))

    def rates(s, state):
        _, y, fx, fy = state
        dx, dy = np.array([fx, fy]) / math.hypot(fx, fy)
        down = 1 + 2 * s / result.length + 2 * max(4 - y, 0) * dx + 0.5 * dx
        return dx, dy, 0.8 * abs(dy) + 0.5 * dy, -down

    start, end = result.reactions.A, result.reactions.B
    walked = solve_ivp(rates, (0, result.length), [0, 0, start.fx, start.fy], rtol=1e-11, atol=1e-11).y[:, -1]
    assert walked == approx([20, 0, -end.fx, -end.fy], abs=1e-6)


def test_loads_on_the_supports_and_on_one_another():
    loads = [fn.PointLoads(at=[10, 0, 5, 5], down=[7, 3, 4, 6])]
    result = fn.solve(fn.Cable(span=10, thrust=25, loads=loads))
    assert (result.reactions.A.fy, result.reactions.B.fy, result.sag) == approx((8, 12, 1))
    assert result.segments.N_start == approx([math.hypot(25, 5)] * 2)


def test_a_family_has_no_single_answer():
    result = fn.solve(fn.Form(span=10, thrust=[10, 20], loads=[fn.PointLoad(at=5, down=8)]))
    assert [member.rise for member in result.family] == approx([2, 1])
    with pytest.raises(fn.InputError, match=r"result\.family"):
        result.at(5)


def test_dead_load_on_the_cable_leaves_the_girder_alone():
    loads = [fn.DistributedLoad(down=20, on="cable"), fn.DistributedLoad(end=50, down=8)]
    result = fn.solve(fn.Cable(span=100, sag=10, girder=fn.Girder(hinges=[50]), loads=loads))
    assert (result.girder.hanger_load, result.thrust) == approx((4, 24 * 100**2 / 80))
    assert (result.girder.extremes.M_max.value, result.girder.at(50).V) == approx((8 * 100**2 / 64, -8 * 100 / 8))


@pytest.mark.parametrize(
    ("loads", "outcome"),
    [
        ([((0, 0), 10, 0), ((4, 0), -10, 0)], "couple"),
        ([((0, 0), 10, 0), ((2, 0), -20, 0), ((4, 7), 10, 0)], "equilibrium"),
        ([((1, 1), 0.1, 0.3), ((1, 1), 0.2, -0.1), ((1, 1), -0.3, -0.2)], "equilibrium"),
        ([((0, 0), 10, 0), ((4, 0), 30, 0)], "force"),
    ],
)
def test_what_loose_forces_reduce_to(loads, outcome):
    result = fn.solve(fn.Forces(loads=[fn.PointLoad(at=at, down=down, right=right) for at, down, right in loads]))
    assert result.reduces_to == outcome
    assert fn.verify(result).ok
    assert (result.action_line and result.action_line.x) == (3 if outcome == "force" else None)


@pytest.mark.parametrize("length", [22.05, 22.09, 22.099])
def test_a_clamped_load_that_hangs_almost_under_its_support(length):
    result = fn.solve(fn.Cable(span=20, length=length, loads=[fn.PointLoad(at={"s": 2}, down=3)]))
    # The load lies where circles of 2 about A and of the rest about B meet.
    assert result.at({"s": 2}).x == approx((2**2 - (length - 2) ** 2 + 20**2) / 40, rel=1e-6)


def test_a_form_under_deep_haunches_and_a_heavy_load_is_found():
    loads = [
        fn.FillLoad(level=4.16, weight=18.69),
        fn.DistributedLoad(down=4, per="length"),
        fn.PointLoad(at=3.178, down=300),
    ]
    result = fn.solve(fn.Form(points=[[0, 0], [29.42, -2.191]], rise=5.278, loads=loads))

    def rates(_, state):
        return state[1], -(18.69 * max(4.16 - state[0], 0) + 4 * np.hypot(1, state[1])) / result.thrust

    state = [0, result.reactions.A.fy / result.thrust]
    for stretch in ((0, 3.178), (3.178, 29.42)):
        state = solve_ivp(rates, stretch, state, rtol=1e-10, atol=1e-10).y[:, -1] - [0, 300 / result.thrust]
    assert (state[0], result.rise) == approx((-2.191, 5.278), rel=1e-5)
