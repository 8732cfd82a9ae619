from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from scipy.signal import find_peaks

import funicular as fn

DEAD, LEFT = fn.DistributedLoad(down=10), fn.DistributedLoad(end=10, down=8, case="left")


def best(loads, combinations=None, **shape):
    return fn.solve(
        fn.Arch(fn.Best(**shape or {"span": 20, "rise": 5}), hinges=["crown"], loads=loads, combinations=combinations)
    )


def test_the_best_form_for_one_combination_is_its_funicular():
    loads = [fn.DistributedLoad(down=6, per="length"), fn.PointLoad(at=6, down=40, case="sign")]
    result = best(loads, {"all": {"dead": 1, "sign": 1}})
    x = np.linspace(0, 20, 41)
    assert result.at(x).y == approx(fn.solve(fn.Form(span=20, rise=5, loads=loads)).at(x).y, abs=1e-10)
    assert result.best_form.eccentricity < 1e-10 < result.best_form.funicular.eccentricity


def test_the_best_form_runs_midway_between_two_thrust_lines():
    figures = best([DEAD, LEFT], {"empty": {"dead": 1}, "full": {"dead": 1, "left": 1}}).best_form
    assert figures.eccentricity == approx(figures.parabola.eccentricity / 2, rel=0.03)
    # On the parabola M = w L² / 64 = 50 at the quarter points, where N is about H / cos(slope), with H = 140.
    assert figures.parabola.eccentricity == approx(50 / (140 * np.hypot(1, 0.5)), rel=0.02)
    # The middle third holds an eccentricity of a sixth of the depth.
    assert figures.depth == approx(6 * figures.eccentricity)


@pytest.mark.parametrize("seed", range(3))
def test_the_best_form_is_never_worse_than_its_rivals(seed):
    rng = np.random.default_rng(seed)
    loads = [
        replace(DEAD, per="length"),
        LEFT,
        fn.PointLoad(at=rng.uniform(3, 17), down=30, right=rng.uniform(-8, 8), case="crane"),
    ]
    combinations = {name: {"dead": 1, name: rng.uniform(0.5, 1.5)} for name in ("left", "crane")}
    result = best(loads, combinations, points=[[0, 0], [20, seed]], rise=rng.uniform(3, 8))
    figures = result.best_form
    assert figures.eccentricity <= min(
        each.eccentricity for each in (figures.funicular, figures.parabola, figures.circle)
    )
    again = fn.solve(fn.Arch(result.shape, hinges=[figures.hinge], loads=loads, combinations=combinations))
    x = np.linspace(0, 20, 4001)
    assert max(np.abs(each.at(x).e).max() for each in again.combinations.values()) == approx(
        figures.eccentricity, rel=2e-3
    )
    assert (again.at(x).y - seed * x / 20).max() == approx(result.problem.shape.rise, rel=1e-3)


# The checks below use only the statics of a simple beam, for a span of 20 and a rise of 4.
X, FLAT = np.linspace(0, 20, 401), {"span": 20, "rise": 4}


def point_on_beam(at, down, x=X):
    """Shear and moment."""
    down = down * (0 <= at <= 20)
    return down * np.array([1 - at / 20 - (x > at), (1 - at / 20) * x - np.maximum(x - at, 0)])


def patch_on_beam(start, end, down, x=X):
    passed, reaction = np.clip(x, start, end) - start, (end - start) * (1 - (start + end) / 40)
    return down * np.array([reaction - passed, reaction * x - passed * (x - start - passed / 2)])


def lower_bound(beams, hinges):
    """N is at most the whole force, so no axis below the rise, however rough, has a smaller e."""
    shear, moment = np.array(beams).swapaxes(0, 1)
    bounds = []
    for hinge in hinges:
        thrust = np.array([[np.interp(hinge, X, each)] for each in moment]) / 4
        line, secant = moment / thrust, np.hypot(1, shear / thrust)
        between = (line[:, None] - line) / (secant[:, None] + secant)
        bounds.append(max(between.max(), ((line - 4) / secant).max()))
    return min(bounds)


def test_a_narrow_patch_is_followed():
    loads = [DEAD, fn.DistributedLoad(start=8, end=9, down=100, case="patch")]
    result = best(loads, {str(factor): {"dead": 1, "patch": factor} for factor in (1, 1.05)}, **FLAT)
    beams = [patch_on_beam(0, 20, 10) + patch_on_beam(8, 9, down) for down in (100, 105)]
    bound = lower_bound(beams, np.linspace(8, 10, 401))
    assert bound <= result.best_form.eccentricity < 1.025 * bound


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.sampled(2)
def test_the_best_form_is_near_a_lower_bound(seed):
    rng = np.random.default_rng(seed)
    start, width, at = rng.uniform(1, 16), rng.uniform(0.2, 3), rng.choice(X[20:-20])
    loads = [
        DEAD,
        fn.DistributedLoad(start=start, end=start + width, down=60 / width, case="patch"),
        fn.PointLoad(at=at, down=30, case="point"),
    ]
    factors = rng.uniform(0.5, 1.5, (3, 2))
    result = best(loads, {str(row): {"dead": 1, "patch": row[0], "point": row[1]} for row in factors}, **FLAT)
    live = np.array([patch_on_beam(start, start + width, 60 / width), point_on_beam(at, 30)])
    bound = lower_bound(patch_on_beam(0, 20, 10) + np.tensordot(factors, live, 1), np.linspace(4, 16, 1201))
    assert 0.999 * bound <= result.best_form.eccentricity < 1.05 * bound


@pytest.mark.parametrize(("end", "loss"), [(10, 0.005), (6, 0.02), (14, 0.02)])
def test_the_axis_is_fair_and_loses_little_by_it(end, loss):
    crowd = replace(LEFT, end=end, down=12)
    result = best([DEAD, crowd], {"empty": {"dead": 1}, "full": {"dead": 1, "left": 1}}, **FLAT)
    dead = patch_on_beam(0, 20, 10)
    bound = lower_bound([dead, dead + patch_on_beam(0, end, 12)], np.linspace(7, 13, 1201))
    assert bound <= result.best_form.eccentricity < (1 + loss) * bound
    # Both thrust lines curve down throughout, and so must an axis that does not wander between them.
    assert np.diff(result.at(X).y, 2).max() < 1e-7


def test_a_load_on_half_the_span_leaves_one_hump_of_moment_on_each_side():
    result = best([DEAD, LEFT], {"empty": {"dead": 1}, "full": {"dead": 1, "left": 1.5}}, span=20, rise=16 / 3)
    for each in result.combinations.values():
        humps, _ = find_peaks(np.abs(each.at(X).M))
        assert X[humps] == approx([5, 15], abs=0.3)


def test_the_rounds_settle_under_fill():
    loads = [fn.FillLoad(level=4.5, weight=18), replace(LEFT, down=1)]
    result = best(loads, {"bare": {"dead": 1}, "drift": {"dead": 1, "left": 1}}, **FLAT)
    # Midway between the thrust lines, both are equally far off.
    bare, drift = (np.abs(each.at(X).e).max() for each in result.combinations.values())
    assert bare == approx(drift, rel=0.02)


def worst_by_trial(result, moving, rise_of_chord):
    """Each axle on each section and on the hinge, both ways, with the lane on every strip where it does harm."""
    x, hinge = X[1:-1:2], result.best_form.hinge
    height = result.at(x).y - rise_of_chord * x / 20
    slope = (result.at(x + 1e-6).y - result.at(x - 1e-6).y) / 2e-6

    def moment_and_normal(beam):
        shear, moment = beam[:, :-1]
        thrust = beam[1, -1] / 4
        upward = shear + thrust * rise_of_chord / 20
        return np.array([moment - thrust * height, (thrust + upward * slope) / np.hypot(1, slope)])

    places = np.append(x, hinge)
    trains = [np.zeros((2, len(x)))]
    for way in (1, -1):
        for on in np.concatenate([places - 1e-7, places + 1e-7]):
            for first in moving.axles:
                beams = [point_on_beam(on + way * (first.offset - a.offset), a.down, places) for a in moving.axles]
                trains.append(moment_and_normal(sum(beams)))
    trains = np.array(trains) + moment_and_normal(patch_on_beam(0, 20, 10, places))
    strips = np.array([moment_and_normal(patch_on_beam(at, at + 0.05, moving.lane, places)) for at in X[:-1]])

    def excess(e):
        lines = [(sign * trains[:, 0] - e * trains[:, 1], sign * strips[:, 0] - e * strips[:, 1]) for sign in (1, -1)]
        return max((train.max(axis=0) + np.maximum(lane, 0).sum(axis=0)).max() for train, lane in lines)

    return brentq(excess, 0, 4)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.sampled(3)
def test_the_eccentricity_is_that_of_the_worst_traffic(seed):
    rng = np.random.default_rng(seed)
    axles = [fn.Axle(down=rng.uniform(10, 40)), fn.Axle(offset=rng.uniform(1, 5), down=rng.uniform(10, 40))]
    moving = fn.Moving(axles=axles if seed else [], lane=rng.uniform(1, 5))
    shape = fn.Best(points=[[0, 0], [20, seed]], rise=4)
    result = fn.solve(fn.Arch(shape, hinges=["crown"], loads=[DEAD], moving=moving))
    figures = result.best_form
    assert figures.eccentricity == approx(worst_by_trial(result, moving, seed), rel=5e-4)
    assert figures.combination == "all loads with traffic"
    assert figures.eccentricity < figures.parabola.eccentricity
    for worst in (result.moving.extremes.M_max, result.moving.extremes.M_min):
        assert 0.8 * figures.eccentricity < abs(worst.M / worst.N) <= figures.eccentricity * (1 + 1e-8)


def test_the_best_form_under_an_axle_is_near_a_lower_bound():
    result = fn.solve(fn.Arch(fn.Best(**FLAT), loads=[DEAD], moving=fn.Moving(axles=[fn.Axle(down=50)])))
    bounds = []
    for hinge in X[160:241:4]:
        beams = [patch_on_beam(0, 20, 10) + point_on_beam(at, 50) for at in (*X[::10], hinge)]
        bounds.append(lower_bound(beams, [hinge]))
    assert min(bounds) <= result.best_form.eccentricity < 1.03 * min(bounds)


def test_combinations_compete_with_the_traffic():
    combinations = {"storm": {"dead": 1, "left": 3}, "calm": {"dead": 1}}
    arch = fn.Arch(fn.Best(**FLAT), loads=[DEAD, LEFT], combinations=combinations, moving=fn.Moving(lane=0.1))
    result = fn.solve(arch)
    assert result.best_form.combination in combinations
    assert any("each combination without them" in said for said in result.warnings)
    heavy = fn.solve(replace(arch, moving=fn.Moving(lane=30))).best_form
    assert heavy.eccentricity > 1.5 * result.best_form.eccentricity


def test_traffic_that_lifts_the_arch_is_refused():
    with pytest.raises(fn.NoSolutionError, match="position of the traffic"):
        fn.solve(fn.Arch(fn.Best(**FLAT), loads=[DEAD], moving=fn.Moving(lane=-30)))
