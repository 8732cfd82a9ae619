from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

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
