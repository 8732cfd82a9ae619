"""What must hold for any arch, on seeded random ones."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from funicular.kinds.result import opened
from tests.problems import INDETERMINATE, random_arch, random_hanging

SECTION = fn.Section(E=3e7, I=0.02, A=0.3, G=1.2e7, shear_area=0.25)
KINDS = [(("pin", "pin"), [0.45]), (("pin", "pin"), []), (("fixed", "fixed"), []), (("fixed", "pin"), [0.6])]


def reactions(result):
    return np.array([list(vars(each).values()) for each in (result.reactions.A, result.reactions.B)])


def on_points(points, supports, hinges, loads):
    return fn.solve(fn.Arch(fn.Spline(points=points), supports=supports, hinges=hinges, loads=loads))


def spline_case(seed):
    rng = np.random.default_rng(seed)
    points = np.column_stack([np.linspace(0, 1, 5), np.array([0, 0.2, 0.3, 0.2, 0]) + rng.uniform(-0.03, 0.03, 5)])
    return points, *KINDS[seed % 4], rng.uniform(0.05, 0.95, 4), *rng.uniform(-1, 3, (2, 4))


@pytest.mark.parametrize("seed", range(12))
def test_equilibrium(seed):
    points, supports, hinges, x, down, right = spline_case(seed)
    result = on_points(points, supports, hinges, [fn.PointLoads(at=x, down=down, right=right)])
    at = np.vstack([points[[0, -1]], np.column_stack([x, result.at(x).y])])
    forces = np.vstack([reactions(result)[:, :2], np.column_stack([right, -down])])
    moment = (at[:, 0] * forces[:, 1] - at[:, 1] * forces[:, 0]).sum() + reactions(result)[:, 2].sum()
    assert [*forces.sum(axis=0), moment] == approx([0, 0, 0], abs=1e-11)
    assert result.at(hinges).M.tolist() == [0] * len(hinges)


@pytest.mark.parametrize("seed", range(12))
def test_mirror_symmetry(seed):
    points, supports, hinges, x, down, right = spline_case(seed)
    one = on_points(
        points, supports, hinges, [fn.PointLoads(at=x, down=down, right=right), fn.DistributedLoad(down=[1, 3])]
    )
    loads = [fn.PointLoads(at=1 - x, down=down, right=-right), fn.DistributedLoad(down=[3, 1])]
    other = on_points(points[::-1] * [-1, 1] + [1, 0], supports[::-1], [1 - each for each in hinges], loads)
    assert reactions(other)[::-1] * [-1, 1, -1] == approx(reactions(one), abs=1e-10)
    assert other.extremes.M_max.value == approx(one.extremes.M_max.value, abs=1e-10)
    assert other.extremes.V_max.value == approx(-one.extremes.V_min.value, abs=1e-10)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("scale", "origin", "precision"), [(40_000, 0, 1e-11), (1e-3, 0, 1e-11), (30, 5.4e6, 1e-8)])
def test_scaling_and_survey_coordinates(seed, scale, origin, precision):
    points, supports, hinges, x, down, right = spline_case(seed)
    one = on_points(points, supports, hinges, [fn.PointLoads(at=x, down=down, right=right)])
    loads = [fn.PointLoads(at=x * scale + origin, down=down * 1000, right=right * 1000)]
    other = on_points(points * scale + origin, supports, [each * scale + origin for each in hinges], loads)
    assert reactions(other) / [1000, 1000, 1000 * scale] == approx(reactions(one), abs=10 * precision)


@pytest.mark.parametrize("seed", range(30))
def test_superposition(seed):
    arch = replace(random_arch(seed, count=3), section=SECTION)
    whole, *parts = (fn.solve(replace(arch, loads=loads)) for loads in (arch.loads, arch.loads[:1], arch.loads[1:]))
    assert sum(map(reactions, parts)) == approx(reactions(whole), abs=1e-10 * np.abs(reactions(whole)).max())
    for key in ("N", "M", "ux", "rotation"):
        total, *shares = (getattr(result.at(list(arch.stations)), key) for result in (whole, *parts))
        assert sum(shares) == approx(total, abs=1e-8 * np.abs(shares).max())


@pytest.mark.parametrize("seed", range(30))
def test_maxwell_betti_reciprocity(seed):
    arch = replace(random_arch(seed), section=SECTION)
    here, there = arch.stations

    def under(load, place):
        return fn.solve(replace(arch, loads=[load])).at(place)

    pushed = under(fn.PointLoad(at=here, down=-1), there)
    assert under(fn.PointLoad(at=there, right=1), here).uy == approx(pushed.ux, rel=1e-7, abs=1e-15)
    assert under(fn.MomentLoad(at=there, ccw=1), here).uy == approx(pushed.rotation, rel=1e-7, abs=1e-15)


@pytest.mark.parametrize("seed", range(30))
def test_no_sample_beats_an_extreme(seed):
    result = fn.solve(random_arch(seed, INDETERMINATE))
    cut = opened(result)[0].readings.cut(np.linspace(0, result.length, 4001))
    for key in "NVM":
        greatest, least = (getattr(result.extremes, f"{key}_{end}") for end in ("max", "min"))
        values, size = getattr(cut, key), max(abs(greatest.value), abs(least.value))
        assert least.value - 1e-11 * size <= values.min() and values.max() <= greatest.value + 1e-11 * size
        reached = [getattr(result.at({"s": greatest.s}, side), key) for side in ("before", "after")]
        assert max(reached) == approx(greatest.value, abs=1e-9 * size)


@pytest.mark.parametrize("seed", [seed for seed in range(50) if isinstance(random_hanging(seed), fn.Form)])
def test_a_found_form_has_no_moment_under_its_own_load(seed):
    form = fn.solve(random_hanging(seed))
    hinge = form.at({"s": 0.45 * form.length}).x
    arch = fn.solve(fn.Arch(form.shape, hinges=[hinge], loads=form.problem.loads))
    assert max(arch.extremes.M_max.value, -arch.extremes.M_min.value) < 1e-11 * form.thrust * form.length
    assert arch.thrust == approx(form.thrust, rel=1e-10)


def test_the_shear_is_the_slope_of_the_moment():
    result = fn.solve(random_arch(3, INDETERMINATE))
    before, here, after = (result.at({"s": 0.37 * result.length + step}) for step in (-1e-4, 0, 1e-4))
    assert approx(here.V, rel=1e-6) == (after.M - before.M) / 2e-4
    assert here.e == approx(-here.M / here.N)


def test_the_extremes_under_very_many_loads():
    x = (np.arange(20_000) + 0.5) / 2000
    loads = [fn.PointLoads(at=x, down=50 / 2000)]
    result = fn.solve(fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=loads))
    assert (result.extremes.M_max.value, result.extremes.M_min.value) == approx((50 * 20**2 / 64, -50 * 20**2 / 64))
    assert (result.extremes.M_max.x, result.extremes.M_min.x) == approx((5, 15), abs=1e-3)
