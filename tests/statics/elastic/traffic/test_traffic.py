"""The envelope under moving loads, against ordinary solves with the train standing still."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from tests.problems import random_arch

KEYS = [f"{name}_{end}" for name in "NVM" for end in ("max", "min")]
PORTAL = fn.Polyline(points=[[0, 0], [0, 5], [10, 5], [10, 0]])


def standing(problem, position, heading, left, right):
    way = 1 if heading == "right" else -1
    places = [(position - way * axle.offset, axle.down) for axle in problem.moving.axles]
    axles = [fn.PointLoad(at=x, down=down) for x, down in places if left <= x <= right]
    return fn.solve(replace(problem, moving=None, loads=[*problem.loads, *axles]))


def assert_contains(moving, state, slack):
    for key in KEYS:
        sign, name = (1 if key.endswith("max") else -1), key[0]
        assert sign * getattr(moving.extremes, key).total >= sign * getattr(state.extremes, key).value - slack, key
        for bounds, station in zip(moving.stations, state.stations, strict=True):
            for side in (station.before, station.after):
                assert sign * getattr(bounds, key).total >= sign * getattr(side, name) - slack, key


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.sampled(7)
def test_the_envelope_contains_the_static_state_and_every_stepped_one(seed):
    rng = np.random.default_rng(seed)
    arch = random_arch(seed)
    bare = fn.solve(arch)
    x = bare.at([{"s": s} for s in np.linspace(0, bare.length, 200)]).x
    if (np.diff(x) <= 0).any():
        arch = replace(arch, shape=fn.Parabola(span=bare.length, rise=bare.length / 4))
        x = np.array([0, bare.length])
    left, right = x[0] + 1e-9, x[-1] - 1e-9
    many = fn.PointLoads(at=rng.uniform(left, right, 90), down=rng.uniform(-5, 20, 90))
    offsets = np.cumsum(rng.uniform(0, 0.3, rng.integers(1, 4))) * (right - left)
    moving = fn.Moving(axles=[fn.Axle(offset=offset, down=rng.uniform(10, 90)) for offset in offsets])
    problem = replace(arch, loads=[*arch.loads, many], moving=moving)
    result = fn.solve(problem)
    slack = 1e-8 * abs(result.moving.extremes.N_min.total) * result.length
    assert_contains(result.moving, result, slack)
    for position in rng.uniform(left - offsets[-1], right + offsets[-1], 6):
        for heading in ("right", "left"):
            assert_contains(result.moving, standing(problem, position, heading, left, right), slack)


def test_both_sides_of_a_knee_keep_their_own_influence_lines():
    moving = fn.Moving(axles=[fn.Axle(down=100)])
    problem = fn.Arch(PORTAL, loads=[fn.DistributedLoad(down=10)], stations=[{"s": 5}], moving=moving)
    [knee] = fn.solve(problem).moving.stations
    # The post carries wL/2 and the whole axle. With k = h/L, H = (wL²/4 + 3PL/8) / h(2k + 3).
    assert knee.N_min.total == approx(-150)
    assert knee.V_min.total == approx(-(250 + 375) / (5 * 4))
    assert knee.V_max.total == approx(150)


@pytest.mark.parametrize("count", [20, 79, 3000])
def test_the_worst_shear_among_any_number_of_loads(count):
    x = np.linspace(0, 40, count + 2)[1:-1]
    loads = [fn.PointLoads(at=x, down=50), fn.PointLoad(at=15.2, down=-100 * count)]
    beam = fn.Arch(fn.Polyline(points=[[0, 0], [40, 0]]), supports=["pin", "roller"], loads=loads)
    worst = fn.solve(replace(beam, moving=fn.Moving(axles=[fn.Axle(down=20)]))).moving.extremes.V_max
    # Just past the upward load, with the axle just past the section.
    reaction = 25 * count + (20 - 100 * count) * 24.8 / 40
    assert (worst.x, worst.total) == approx((15.2, reaction - 50 * (x < 15.2).sum() + 100 * count))


def test_two_axles_just_fit_on_a_cantilever():
    moving = fn.Moving(axles=[fn.Axle(down=30), fn.Axle(offset=4, down=50)])
    beam = fn.Arch(fn.Polyline(points=[[0, 0], [6, 0]]), supports=["fixed", "free"], stations=[2], moving=moving)
    assert fn.solve(beam).moving.stations[0].V_max.total == approx(80)


def test_the_greatest_moment_under_two_axles_is_off_the_middle():
    moving = fn.Moving(axles=[fn.Axle(down=100), fn.Axle(offset=4, down=100)])
    beam = fn.Arch(fn.Polyline(points=[[0, 0], [20, 0]]), supports=["pin", "roller"], moving=moving)
    worst = fn.solve(beam).moving.extremes.M_max
    assert worst.total == approx(200 / 20 * 9**2, rel=1e-9)
    assert worst.x == approx(9, abs=1e-3)


@pytest.mark.parametrize("key", ["M_max", "M_min", "N_min"])
def test_the_forces_that_go_with_a_worst_value(key):
    moving = fn.Moving(axles=[fn.Axle(down=30), fn.Axle(offset=3, down=70)])
    loads = [fn.DistributedLoad(down=4)]
    problem = fn.Arch(fn.Circle(span=20, rise=6), supports=["fixed"] * 2, loads=loads, stations=["A"], moving=moving)
    worst = getattr(fn.solve(problem).moving.stations[0], key)
    cut = standing(problem, worst.position, worst.heading, 0, 20).at("A")
    assert approx((cut.N, cut.V, cut.M)) == (worst.N, worst.V, worst.M)
    assert worst.total == getattr(worst, key[0])


def test_the_forces_that_go_with_a_lane_load():
    arch = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], stations=[5], moving=fn.Moving(lane=6))
    worst = fn.solve(arch).moving.stations[0].M_max
    # The line of M at the quarter point changes sign at 0.4 L.
    cut = fn.solve(replace(arch, moving=None, loads=[fn.DistributedLoad(end=8, down=6)])).at(5)
    assert approx((cut.N, cut.V, cut.M), rel=1e-10) == (worst.N, worst.V, worst.M)
