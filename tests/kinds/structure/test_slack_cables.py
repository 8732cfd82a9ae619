"""Cables that go slack, against every choice of the taut ones."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import funicular as fn
from tests.kinds.structure.stiffness import by_stiffness, close, imposed_on, points_of
from tests.structures import is_sound, random_structure, random_truss, some


def by_trying_all(problem, cables):
    """The force in each bar, where no taut cable pushes and no other is too short; None if there is no such state."""
    points, names = points_of(problem), list(problem.joints)
    supports = {names.index(name): support for name, support in problem.supports.items()}
    for choice in product([False, True], repeat=len(cables)):
        slack = [cable for cable, is_slack in zip(cables, choice, strict=True) if is_slack]
        taut = [[names.index(end) for end in bar.ends] for bar in problem.bars if bar not in slack]
        if not problem.members and not is_sound(np.array([points[name] for name in names]), taut, supports, 1e-6):
            continue
        # With next to no stiffness, the force in a cable says only whether it is too short.
        bars = [replace(bar, EA=1e-7) if bar in slack else bar for bar in problem.bars]
        found = by_stiffness(replace(problem, bars=bars))[0][3 * len(supports) :]
        forces = dict(zip(problem.bars, found, strict=False))
        if all(forces[cable] < 1e-18 if cable in slack else forces[cable] > -1e-12 * cable.EA for cable in cables):
            return {"-".join(bar.ends): force for bar, force in forces.items()}
    return None


def with_cables(problem, cables):
    return replace(problem, bars=[bar for bar in problem.bars if bar not in cables], cables=cables)


def check(problem, expected, share=1e-6):
    if expected is None:
        with pytest.raises(fn.NoSolutionError, match="would have to push"):
            fn.solve(problem)
        return
    result = fn.solve(problem)
    assert [result.bars[name].N for name in expected] == close(list(expected.values()), share, 1e-6)
    assert all(bar.N >= 0 for bar in result.bars.values() if bar.slack is not None)
    assert fn.verify(result).ok


@pytest.mark.parametrize("seed", range(14))
@pytest.mark.sampled(2)
def test_the_taut_cables_of_a_truss_are_those_that_trying_all_finds(seed, algebra):
    truss = random_truss(seed, redundants=2 + seed % 4)
    if seed % 3:
        truss = imposed_on(truss, seed)
    cables = some(np.random.default_rng(seed), truss.bars, 4)
    check(with_cables(truss, cables), by_trying_all(truss, cables))


@pytest.mark.parametrize("seed", range(5))
def test_rigid_cables_are_the_limit_of_equal_ones(seed, algebra):
    truss = random_truss(seed, redundants=4)
    equal = replace(truss, bars=[replace(bar, EA=1e5) for bar in truss.bars])
    cables = some(np.random.default_rng(seed), equal.bars, 4)
    stated = with_cables(equal, cables)
    rigid = replace(stated, bars=[bar.ends for bar in stated.bars], cables=[bar.ends for bar in cables])
    check(rigid, by_trying_all(equal, cables))


@pytest.mark.parametrize("seed", range(2))
def test_stays_on_members(seed, algebra):
    frame = random_structure(seed, straight=True)
    held = some(np.random.default_rng(seed), [name for name in frame.joints if name != "J0"], 2)
    x, y = frame.joints["J0"]
    cables = [fn.Bar(ends=[name, "top"], EA=1e5, misfit=0.001) for name in held]
    frame = replace(
        frame,
        joints={**frame.joints, "top": [x - 3, y + 20 * (-1) ** seed]},
        supports={**frame.supports, "top": "pin"},
        bars=[*frame.bars, *cables],
    )
    check(with_cables(frame, cables), by_trying_all(frame, cables), 1e-4)


def braced_panel(cables, push, **more):
    return fn.Structure(
        joints={"A": [0, 0], "B": [4, 0], "C": [0, 3], "D": [4, 3]},
        bars=["A-B", "A-C", "B-D", "C-D", "A-D"],
        cables=cables,
        supports={"A": "pin", "B": "roller"},
        loads=[fn.PointLoad(at="C", right=push)],
        **more,
    )


@pytest.mark.parametrize("push", [-20, 0, 20])
def test_a_rigid_cable_that_is_too_long_hangs_slack_whatever_the_load(push, algebra):
    result = fn.solve(braced_panel([fn.Bar(ends=["B", "C"], misfit=0.01)], push))
    assert (result.bars["B-C"].slack, result.bars["A-D"].N) == (True, pytest.approx(1.25 * push))


@pytest.mark.parametrize("push", [-20, 0, 20])
def test_a_rigid_cable_that_is_too_short_is_refused_whatever_the_load(push, algebra):
    with pytest.raises(fn.NoSolutionError, match="infinite force"):
        fn.solve(braced_panel([fn.Bar(ends=["B", "C"], misfit=-0.01)], push))


@pytest.mark.parametrize("push", [-20, 20])
def test_of_two_rigid_crossed_cables_with_play_one_takes_the_load(push, algebra):
    panel = braced_panel([fn.Bar(ends=["B", "C"], misfit=0.01), "A-D"], push)
    result = fn.solve(replace(panel, bars=panel.bars[:4]))
    assert [result.bars[name].N for name in ("A-D", "B-C")] == pytest.approx([25, 0] if push > 0 else [0, 25])


def test_warming_slackens_every_cable_between_pins(algebra):
    warm = [fn.TemperatureLoad(change=10)]
    panel = replace(braced_panel(["B-C"], 0, EA=1e5, alpha=1e-5), loads=warm, supports=dict.fromkeys("ABCD", "pin"))
    result = fn.solve(replace(panel, bars=[], cables=["A-D", "B-C"]))
    assert [(bar.N, bar.slack) for bar in result.bars.values()] == [(0, True), (0, True)]


def test_a_cable_that_must_push_is_named(algebra):
    panel = braced_panel(["A-D"], -20)
    with pytest.raises(fn.NoSolutionError, match=r"the cable A-D would have to push \(N = -25\)"):
        fn.solve(replace(panel, bars=panel.bars[:4]))
