"""Influence lines and moving loads, against stepping a load across."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from tests.problems import three_hinged

DEAD = fn.DistributedLoad(down=10)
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
@pytest.mark.sampled(5)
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


@pytest.mark.slow
def test_a_long_train_agrees_with_stepping():
    rng = np.random.default_rng(4)
    steps, downs = np.cumsum(rng.integers(200, 900, 25)), rng.uniform(5, 60, 25)
    moving = fn.Moving(axles=[fn.Axle(offset=step / 1000, down=down) for step, down in zip(steps, downs, strict=True)])
    result = fn.solve(replace(STRUCTURES["fixed semicircle"], stations=[6.3], moving=moving))
    line = np.pad(result.influence(np.linspace(0, 20, 20_001)).stations[0].M, 40_000)
    trains = [sum(down * np.roll(line, way * step) for step, down in zip(steps, downs, strict=True)) for way in (1, -1)]
    worst = result.moving.stations[0]
    assert (worst.M_max.value, worst.M_min.value) == approx((np.max(trains), np.min(trains)), rel=1e-6)
