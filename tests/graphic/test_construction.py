import math
import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from funicular.core.geometry import loading, traces
from funicular.core.geometry.curve import Curve
from funicular.graphic import board
from funicular.graphic import construction as structure
from funicular.graphic import funicular_polygon as polygon
from funicular.graphic.marks import Role
from funicular.kinds.arch.construct import arch_board
from tests.problems import DETERMINATE, random_arch, random_problem, three_hinged

P = fn.PointLoad


@pytest.mark.parametrize("batch", range(12))
@pytest.mark.sampled(7)
def test_the_two_routes_agree_on_random_problems(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        verification = fn.verify(fn.solve(random_problem(seed)))
        assert any(row.constructed is not None and row.computed is not None for row in verification.rows), seed
        assert verification.difference < 1e-9, seed
        assert verification.ok, seed


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.sampled(2)
def test_a_determinate_arch_is_constructed_with_nothing_handed_over(seed):
    result = fn.solve(random_arch(seed, DETERMINATE))
    nonsense = structure.Spare(complex(math.pi, -7), 99.0, 5.0)
    (force, moment), _ = structure.Construction(arch_board(result._solution).layout, nonsense).reactions()
    assert (force.real, force.imag, moment) == approx(tuple(vars(result.reactions.A).values()), abs=1e-7)
    assert fn.verify(result).handed == ()


# The loads, and the reaction at A that moments about B and the hinge give.
AWKWARD = {
    "parallel lines": ([P(at=5, down=4, right=10)], (-3.75, 1.5)),
    "a meeting point far off": ([P(at=5, down=4 + 1e-7, right=10)], (-3.75, 1.5)),
    "a load on the hinge": ([P(at="crown", down=8)], (10, 4)),
    "a load along the other half's line": ([P(at="crown", down=4, right=10)], (0, 0)),
    "loads on the supports": ([P(at="A", down=8, right=2), P(at="B", down=3)], (-2, 8)),
    "a half whose loads are a couple": ([P(at=2, down=5), P(at=6, down=-5)], (-2.5, 1)),
    "a moment": ([fn.MomentLoad(at=15, ccw=20)], (2.5, 1)),
    "no load": ([], (0, 0)),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_the_three_force_method_in_its_awkward_cases(name):
    loads, expected = AWKWARD[name]
    result = fn.solve(three_hinged(*loads, stations=[7]))
    drawn = arch_board(result._solution).construct()
    assert drawn.pole == drawn.three_force.pole
    assert (-drawn.pole.real, -drawn.pole.imag) == approx(expected, abs=1e-6)
    assert fn.verify(result).ok
    frames = [frame.svg() for frame in fn.draw(result).steps]
    assert frames
    for svg in frames:
        assert 'class="ghost"' in svg
        assert not re.search(r"\b(nan|inf)\b", svg)


def test_the_three_lines_meet_at_one_point():
    steps = arch_board(fn.solve(three_hinged(P(at=5, down=10)))._solution).construct().steps(lambda *_: "")
    [meeting] = [mark.at for step in steps for mark in step.marks if mark.role is Role.MEETING]
    assert meeting == approx(5 + 6j)


def test_moments_are_measured_by_eccentricity_and_by_eddy():
    result = fn.solve(three_hinged(P(at=5, down=16)))
    t = result._solution.rib.locate(15.0, "")
    [(*_, reading)] = arch_board(result._solution).construct([t]).measures([t], after=True)
    assert (reading.gap, reading.eddy, reading.M) == approx((-1, -10, -10))
    assert reading.e == approx(-1 / math.hypot(1, 0.4))


def test_very_many_loads_are_gathered_into_strips_and_still_agree():
    rng = np.random.default_rng(1)
    loads = fn.PointLoads(at=rng.uniform(0, 20, 5000), down=rng.normal(0.2, 1, 5000), right=rng.normal(0, 1, 5000))
    assert fn.verify(fn.solve(three_hinged(loads, stations=[3, loads.at[7]]))).difference < 1e-11


TWO_HINGED = fn.Arch(fn.Circle(span=30, rise=15), loads=[P(at=8, down=40)])


def test_a_right_claim_is_accepted_and_a_misprint_rejected():
    good, bad = (fn.verify(fn.solve(replace(TWO_HINGED, expect={"thrust": claim}))) for claim in (9.96, 19.90))
    assert (good.ok, bad.ok, bad.handed) == (True, False, ("the thrust H",))
    assert [row.key for row in bad.rows if not row.ok] == ["thrust"]


def test_a_claim_must_name_a_result():
    with pytest.raises(fn.InputError, match=r"expect\.thrst.*did you mean 'thrust'"):
        fn.verify(fn.solve(replace(TWO_HINGED, expect={"thrst": 9.96})))


@pytest.mark.parametrize("seed", range(7))
def test_a_crooked_set_square_is_caught(seed, monkeypatch):
    monkeypatch.setattr(
        polygon, "parallel", lambda direction, through: board.parallel(direction * (1 + 1e-5j), through)
    )
    assert not fn.verify(fn.solve(random_problem(seed + 7))).ok


def test_a_wrong_computation_is_caught(monkeypatch):
    from funicular.statics.elastic.framework.dense import DenseEquilibrium

    balance = DenseEquilibrium.balanced
    monkeypatch.setattr(DenseEquilibrium, "balanced", lambda *arguments: balance(*arguments) * (1 + 1e-7))
    assert not fn.verify(fn.solve(three_hinged(P(at=5, down=16)))).ok


SPREAD = [
    fn.DistributedLoad(down=[2, 5]),
    fn.DistributedLoad(down=3, per="length"),
    fn.DistributedLoad(pressure=2),
    fn.FillLoad(level=3, weight=2),
]


@pytest.mark.parametrize("load", SPREAD)
def test_a_fault_in_the_intensities_is_caught(load, monkeypatch):
    intensity = loading.intensity
    monkeypatch.setattr(loading, "intensity", lambda *arguments: intensity(*arguments) * (1 + 1e-7))
    assert not fn.verify(fn.solve(three_hinged(load))).ok


def test_a_fault_in_the_point_loads_is_caught(monkeypatch):
    monkeypatch.setattr(loading.PointForces, "force", property(lambda each: each.right - 2j * each.down))
    assert not fn.verify(fn.solve(three_hinged(P(at=5, down=16)))).ok


@pytest.mark.parametrize(("point", "rate"), [(1, 1 + 1e-7), (1 + 1e-7, 1 + 1e-7)], ids=["its length", "its place"])
def test_a_fault_in_the_curve_is_caught(point, rate, monkeypatch):
    def spoiled(origin, trace, breaks):
        return Curve(origin, lambda u: (trace(u)[0] * point, trace(u)[1] * rate), breaks)

    monkeypatch.setattr(traces, "Curve", spoiled)
    assert not fn.verify(fn.solve(three_hinged(SPREAD[1]))).ok


def test_a_pole_in_line_with_a_force_is_refused():
    forces = fn.Forces(pole=[0, -30], loads=[P(at=[0, 0], down=10), P(at=[2, 0], down=5)])
    with pytest.raises(fn.InputError, match=r"forces\.pole.*move it"):
        fn.draw(fn.solve(forces))


def test_very_many_loads_on_the_hinge_are_laid_off_as_one():
    result = fn.solve(three_hinged(fn.PointLoads(at=np.full(1000, 10.0), down=0.008)))
    assert arch_board(result._solution).construct().line.points == approx([0, -8j])
    assert fn.verify(result).ok
