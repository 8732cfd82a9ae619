"""Combinations, influence lines, moving loads and the best form."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from tests.problems import three_hinged

DEAD, LEFT = fn.DistributedLoad(down=10), fn.DistributedLoad(end=10, down=8, case="left")
RIGHT = fn.DistributedLoad(start=10, down=4, case="right")
COMBINATIONS = {"1.35 G + left": {"dead": 1.35, "left": 1.5}, "G + right": {"dead": 1, "right": 1}}
FRAME = fn.Polyline(points=[[0, 0], [0, 4], [9, 6], [20, 4], [20, 0]])
STRUCTURES = {
    "three-hinged": three_hinged(),
    "fixed semicircle": fn.Arch(fn.Circle(span=20, rise=10), supports=["fixed", "fixed"]),
    "tied": fn.Arch(
        fn.Parabola(span=20, rise=4), supports=["pin", "roller"], tie=fn.Tie(EA=1e5), section=fn.Section(E=2e8, I=1e-4)
    ),
    "frame": fn.Arch(FRAME, supports=["fixed", "pin"]),
    "right to left": fn.Arch(fn.Parabola(points=[[20, 0], [10, 4], [0, 1]])),
    "three-hinged girder": fn.Cable(span=20, sag=2, girder=fn.Girder(hinges=[9])),
    "two-hinged girder": fn.Cable(span=20, sag=2, girder=fn.Girder()),
}


def test_the_envelope_names_the_governing_combination():
    result = fn.solve(three_hinged(DEAD, LEFT, RIGHT, combinations=COMBINATIONS, stations=[5]))
    assert result.combinations["1.35 G + left"].thrust == approx(13.5 * 400 / 32 + 12 * 400 / 64)
    [station] = result.envelope.stations
    assert (station.M_max.value, station.M_max.combination) == (approx(12 * 400 / 64), "1.35 G + left")
    assert (station.M_min.value, station.M_min.combination) == (approx(-4 * 400 / 64), "G + right")
    assert (result.envelope.extremes.M_min.value, result.envelope.extremes.M_min.x) == approx((-75, 15))
    x = np.linspace(0, 20, 8001)
    assert result.envelope.extremes.e_max.value == approx(result.combinations["1.35 G + left"].at(x).e.max(), rel=1e-6)
    assert fn.verify(result).ok


def test_each_combination_of_a_cable_is_hung_afresh():
    cable = fn.Cable(
        span=20, length=21, loads=[DEAD, LEFT], combinations={"empty": {"dead": 1}, "full": {"dead": 2, "left": 0.5}}
    )
    alone = fn.solve(
        fn.Cable(span=20, length=21, loads=[fn.DistributedLoad(down=20), fn.DistributedLoad(end=10, down=4)])
    )
    full = fn.solve(cable).combinations["full"]
    assert (full.thrust, full.at(5).y) == approx((alone.thrust, alone.at(5).y))


def readings(result):
    member = getattr(result, "girder", None) or result
    at = member.at(6.3)
    return [result.thrust, member.reactions.A.fy, member.reactions.B.m, at.N, at.V, at.M]


@pytest.mark.parametrize("name", STRUCTURES)
def test_influence_lines_equal_one_solve_for_each_position(name):
    problem, x = replace(STRUCTURES[name], stations=[6.3], loads=[DEAD]), np.array([0.01, 3, 6.2, 6.4, 9, 15.5, 19.9])
    lines = fn.solve(problem).influence(x)
    ours = [lines.thrust, lines.reactions.A.fy, lines.reactions.B.m, *vars(lines.stations[0]).values()]
    stepped = [readings(fn.solve(replace(problem, loads=[fn.PointLoad(at=at, down=1)]))) for at in x]
    assert np.transpose(ours) == approx(np.array(stepped), abs=1e-10)


@pytest.mark.parametrize("name", STRUCTURES)
def test_moving_loads_agree_with_brute_force_stepping(name):
    axles = [(0, 30), (2.5, 80), (6, 50)]
    moving = fn.Moving(axles=[fn.Axle(offset=offset, down=down) for offset, down in axles], lane=3)
    problem = replace(STRUCTURES[name], stations=[6.3], loads=[DEAD], moving=moving)
    result = fn.solve(problem)
    x = np.arange(0.0005, 20, 0.001)
    lines, [station] = result.influence(x), result.moving.stations
    found = {key: (getattr(station, f"{key}_max"), getattr(station, f"{key}_min")) for key in "NVM"}
    found["thrust"] = result.moving.thrust.max, result.moving.thrust.min
    for key, ends in found.items():
        line = lines.thrust if key == "thrust" else getattr(lines.stations[0], key)
        padded = np.pad(line, 13_000)
        trains = np.array(
            [sum(down * np.roll(padded, way * round(offset * 1000)) for offset, down in axles) for way in (1, -1)]
        )
        for worst, pick, keep in zip(ends, (np.max, np.min), (np.maximum, np.minimum), strict=True):
            assert worst.value == approx(
                pick(trains) + 3 * keep(line, 0).sum() * 0.001, abs=2e-3 * np.abs(trains).max() + 1e-9
            )
    # The train, stood where it is said to be worst, gives that moment in an ordinary solve.
    worst = fn.solve(replace(problem, moving=replace(moving, lane=0))).moving.extremes.M_max
    places = [(worst.position - (offset if worst.heading == "right" else -offset), down) for offset, down in axles]
    placed = fn.solve(
        replace(
            problem, moving=None, loads=[DEAD, *(fn.PointLoad(at=at, down=down) for at, down in places if 0 < at < 20)]
        )
    )
    assert (getattr(placed, "girder", None) or placed).extremes.M_max.value == approx(worst.total, rel=1e-6)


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


def test_a_long_train_agrees_with_stepping():
    rng = np.random.default_rng(4)
    steps, downs = np.cumsum(rng.integers(200, 900, 25)), rng.uniform(5, 60, 25)
    moving = fn.Moving(axles=[fn.Axle(offset=step / 1000, down=down) for step, down in zip(steps, downs, strict=True)])
    result = fn.solve(replace(STRUCTURES["fixed semicircle"], stations=[6.3], moving=moving))
    line = np.pad(result.influence(np.linspace(0, 20, 20_001)).stations[0].M, 40_000)
    trains = [sum(down * np.roll(line, way * step) for step, down in zip(steps, downs, strict=True)) for way in (1, -1)]
    worst = result.moving.stations[0]
    assert (worst.M_max.value, worst.M_min.value) == approx((np.max(trains), np.min(trains)), rel=1e-6)
