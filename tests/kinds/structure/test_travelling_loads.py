"""Influence lines and moving loads, against loads that are put in place one at a time."""

from dataclasses import replace

import numpy as np
import pytest

import funicular as fn
from tests.kinds.structure.stiffness import by_stiffness, close, forces_of, points_of
from tests.structures import pratt, random_structure, random_truss

AXLES = [fn.Axle(down=60), fn.Axle(offset=1.7, down=110)]


def lines_of(influence):
    """In the order of `forces_of`."""
    lines = [line for each in influence.reactions.values() for line in (each.fx, each.fy, each.m)]
    lines += [bar.N for bar in influence.bars.values()]
    sections = [station for member in influence.members.values() for station in member.stations]
    return np.array(lines + [line for each in sections for line in (each.N, each.V, each.M)])


def chord_of(problem):
    """The members that run end to end from the first joint, and the x of both ends."""
    chord, tip = [], "J0"
    for member in problem.members:
        if tip in member.ends and all(isinstance(problem.joints[end], tuple) for end in member.ends):
            chord.append(member.name)
            [tip] = set(member.ends) - {tip}
    return chord, problem.joints["J0"][0], problem.joints[tip][0]


def swept(x, lines, lane):
    """The greatest that the axles and the lane do to each line, from many positions."""
    greatest = np.zeros(len(lines))
    for heading in (1, -1):
        heads = np.concatenate([x + heading * axle.offset for axle in AXLES])
        places = [(axle.down, (heads - heading * axle.offset)) for axle in AXLES]
        for number, line in enumerate(lines):
            effects = sum(down * np.interp(at, [x[0] - 1e-9, *x, x[-1] + 1e-9], [0, *line, 0]) for down, at in places)
            greatest[number] = max(greatest[number], effects.max())
    return greatest + lane * np.trapezoid(np.maximum(lines, 0), x)


@pytest.mark.parametrize("seed", range(0, 15, 5))
def test_moving_loads_on_a_chord_of_bars(seed, algebra):
    truss = random_truss(seed)
    joints = list(truss.joints)[::2]
    chord = [f"{one}-{other}" for one, other in zip(joints, joints[1:], strict=False)]
    result = fn.solve(replace(truss, moving=fn.Moving(on=chord[::-1], axles=AXLES, lane=5)))
    at_joints = np.array([by_stiffness(replace(truss, loads=[fn.PointLoad(at=name, down=1)]))[0] for name in joints])
    knots = [points_of(truss)[name].real for name in joints]
    x = np.union1d(knots, np.linspace(knots[0], knots[-1], 2000))
    lines = np.array([np.interp(x, knots, line) for line in at_joints.T])
    assert lines_of(result.influence(x[::100])) == close(lines[:, ::100])
    bars, at_rest = result.moving.bars.values(), by_stiffness(truss)[0][-len(truss.bars) :]
    assert [bar.N_max.total for bar in bars] == close(at_rest + swept(x, lines[-len(bars) :], 5), 1e-5)
    assert [bar.N_min.total for bar in bars] == close(at_rest - swept(x, -lines[-len(bars) :], 5), 1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_influence_lines_of_members_are_the_effects_of_a_unit_load(seed, algebra):
    problem = random_structure(seed)
    if seed % 3 == 0:
        members = [replace(member, section=None) for member in problem.members]
        problem = replace(problem, members=members, bars=[bar.ends for bar in problem.bars])
    chord, left, right = chord_of(problem)
    x = np.random.default_rng(seed).uniform(left, right, 3)
    lines = lines_of(fn.solve(replace(problem, moving=fn.Moving(on=chord))).influence(x))
    for place, ordinates in zip(x.tolist(), lines.T, strict=True):
        placed = fn.solve(replace(problem, loads=[fn.PointLoad(on=chord, at=place, down=1)]))
        assert ordinates == close(forces_of(placed), 1e-7)


def test_moving_loads_on_members():
    problem = random_structure(2, redundant=True, straight=True)
    chord, left, right = chord_of(problem)
    result = fn.solve(replace(problem, moving=fn.Moving(on=chord, axles=AXLES, lane=5)))
    x = np.linspace(left, right, 4000)
    lines = lines_of(result.influence(x))
    worst = [(each.max, each.min) for parts in result.moving.reactions.values() for each in parts.values()]
    worst += [(bar.N_max, bar.N_min) for bar in result.moving.bars.values()]
    assert [each.value for each, _ in worst] == close(swept(x, lines[: len(worst)], 5), 2e-3)
    assert [-each.value for _, each in worst] == close(swept(x, -lines[: len(worst)], 5), 2e-3)
    for name, member in result.moving.members.items():
        assert all(member.extremes.M_max.total >= each.M_max.total - 1e-6 for each in member.stations)
        assert member.extremes.M_min.total <= result.members[name].extremes.M_min.value + 1e-6


def test_a_chord_with_a_gap_is_refused():
    with pytest.raises(fn.InputError, match="a gap, an overlap or an upright bar at x = 8"):
        fn.solve(pratt(4, moving=fn.Moving(on=["L0-L1", "L2-L3"], lane=1)))
