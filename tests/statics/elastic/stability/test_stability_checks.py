"""What the verdict and the report say where a check fails, is not settled or is not made."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from funicular.core.solution.checks import Outcome, Subject
from funicular.report.stability_words import combined_buckling
from funicular.report.wording import Wording
from funicular.statics.elastic.stability import path_steps
from funicular.statics.elastic.stability.stability_checks import of_truss_without_ei
from tests.sheet.test_svg import texts
from tests.statics.elastic.stability.corotational import Frame, braced_tower
from tests.statics.elastic.stability.test_cables_and_snapping import rafters, upright_hangers
from tests.statics.elastic.stability.test_stability import strut, two_bars
from tests.structures import pratt


def outcomes(result):
    found = {check.subject: check.outcome for check in result._solution.verdict}
    return [found[subject] for subject in (Subject.BUCKLING, Subject.BAR_BUCKLING, Subject.LOAD_PATH)]


HOLDS, FAILS, UNSETTLED, NOT_MADE = Outcome


def test_each_subject_has_a_check():
    assert outcomes(fn.solve(pratt(4, EA=1e6, EI=1e3))) == [HOLDS, HOLDS, NOT_MADE]
    assert outcomes(fn.solve(pratt(4, EA=1e6, stability=fn.Stability()))) == [HOLDS, NOT_MADE, HOLDS]
    assert outcomes(fn.solve(pratt(4, EI=1))) == [NOT_MADE, FAILS, NOT_MADE]
    assert outcomes(fn.solve(strut(("pin", "roller"), -1))) == [HOLDS, HOLDS, HOLDS]


def unbraced(**more):
    joints, loads = {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]}, [fn.PointLoads(at=["B", "C"], down=100)]
    return fn.Structure(
        joints=joints, bars=["A-B", "B-C", "C-D"], supports={"A": "pin", "D": "pin"}, loads=loads, **more
    )


@pytest.mark.parametrize("problem", [two_bars(EI=500), unbraced(EA=4e5, EI=2000)])
def test_one_bars_euler_load_does_not_pass_for_the_whole(problem):
    result = fn.solve(problem)
    for said in (str(result), " ".join(texts(fn.draw(result).svg()))):
        assert "Buckles at" not in said and "Weakest single bar" in said
    assert any("as a whole" in each for each in result.unchecked) and any("alone" in each for each in result.warnings)


@pytest.mark.parametrize("stability", [fn.Stability(), fn.Stability(imperfection=0.01)])
def test_a_mechanism_keeps_its_first_order_answer(stability):
    result = fn.solve(unbraced(EA=4e5, EI=2000, stability=stability))
    assert outcomes(result) == [UNSETTLED, HOLDS, UNSETTLED] and result.reactions["A"].fy == approx(100)
    assert result.warnings[0] in result.unchecked and result.second_order is result.limit_factor is None


def test_so_does_a_truss_that_is_too_large_for_the_path():
    result = fn.solve(pratt(70, EA=1e9, EI=1e6, stability=fn.Stability()))
    assert outcomes(result) == [HOLDS, HOLDS, UNSETTLED] and "the limit is 250" in result.warnings[0]


def test_a_search_that_does_not_converge_is_said_first(monkeypatch):
    from scipy.sparse import linalg

    def stuck(*_, **__):
        raise linalg.ArpackNoConvergence("no", [], [])

    monkeypatch.setattr(linalg, "eigs", stuck)
    result = fn.solve(upright_hangers(1e-9))
    assert result.buckling is None and "did not converge" in str(result).splitlines()[0]


@pytest.mark.parametrize("lost_at", [0.5, 3.0])
def test_a_path_that_is_lost_keeps_what_it_reached(monkeypatch, lost_at):
    problem = rafters(0.5, 5, as_bars=True, stability=fn.Stability())
    whole, corrected = fn.solve(problem).second_order, path_steps.PathSteps._corrected

    def singular(steps, pose, normal):
        if pose.factor > lost_at:
            raise np.linalg.LinAlgError
        return corrected(steps, pose, normal)

    monkeypatch.setattr(path_steps.PathSteps, "_corrected", singular)
    result = fn.solve(problem)
    assert result.limit_factor is None and not result.fails and "could not be followed" in result.warnings[0]
    assert "lost at" in str(result) and "not followed further" in texts(fn.draw(result).svg())
    if lost_at > 1:
        assert result.second_order.reactions["A"].fx == approx(whole.reactions["A"].fx)
    else:
        assert result.second_order is None


def test_a_heated_bar_between_pins():
    bar = fn.Structure(
        joints={"A": [0, 0], "B": [6, 0]},
        bars=[fn.Bar(ends=["A", "B"], EA=1e6, EI=1000, alpha=1.2e-5)],
        supports={"A": "pin", "B": "pin"},
        loads=[fn.TemperatureLoad(change=40)],
        stability=fn.Stability(),
    )
    result = fn.solve(bar)
    assert (result.buckling.factor, result.limit_factor) == approx([np.pi**2 * 1000 / 36 / 480] * 2)
    assert result.fails and "Buckles at" in texts(fn.draw(result).svg())


@pytest.mark.parametrize("stability", [fn.Stability(), fn.Stability(imperfection=0.01)])
def test_a_braced_tower_with_no_wind_in_one_combination(stability):
    problem, _ = braced_tower(1, 2, EI=1e5, stability=stability)
    loads = [*problem.loads, fn.PointLoad(at="L2", right=5, case="wind")]
    combinations = {"still": {"dead": 1}, "windy": {"dead": 1, "wind": 1}}
    result = fn.solve(replace(problem, loads=loads, combinations=combinations))
    assert not result.fails and not result.unchecked
    assert all(each.second_order for each in result.combinations.values())


def test_each_least_factor_names_its_own_combination():
    problem = rafters(0.5, 1.5, as_bars=True, beside_a_column=True, stability=fn.Stability())
    roof, column = problem.loads
    loads = [replace(roof, case="roof"), replace(column, case="column")]
    result = fn.solve(replace(problem, loads=loads, combinations={"a": {"roof": 1}, "b": {"column": 1}}))
    facts = dict(combined_buckling(result._solution.combinations, Wording(problem.units, 4)))
    assert facts["Buckles at"] == f"{np.pi**2 * 5e4 / 24**2 / 400:.4g} × the loads, by linear theory (b)"
    assert facts["True load path peaks at"] == "1.5 × the loads (a)"


@pytest.mark.parametrize("side", [1, -1])
def test_the_state_is_in_the_sense_that_bends_most_and_the_limit_is_the_lower(side):
    """Roorda's frame, with a side load that bends the column against the sense in which it gives way."""
    problem = fn.Structure(
        joints={"A": [0, 0], "B": [0, 5], "C": [5 * side, 5]},
        members=[fn.Member(ends=["A", "B"], name="column"), fn.Member(ends=["B", "C"])],
        section=fn.Section(E=2.1e8, I=4e-5, A=0.005),
        supports={"A": "pin", "C": "pin"},
        loads=[fn.PointLoad(at="B", down=3000), fn.PointLoad(at={"s": 2.5}, on="column", right=-30 * side)],
        stability=fn.Stability(imperfection=0.0167),
    )
    places = np.linspace(0, 5, 25)

    def elements(shifts):
        frame, points = Frame(), np.append(1j * places, 5j + places[1:]) + shifts
        frame.beam(points, 1.05e6, 8400)
        for foot in points[[0, -1]]:
            frame.hold(foot, 0, 1)
        frame.load(points[24], -3000j)
        frame.load(points[12], -30 + 0j)
        return frame.ready()

    perfect = elements(0)
    mode = perfect.mode(*perfect.first_order())[1].reshape(-1, 3) @ [1, 1j, 0]
    senses = [elements(sense * 0.0167 * mode / abs(mode).max()) for sense in (1, -1)]
    moments = [abs(each.state(each.follow(1.0, steps=5)[1], 1.0)[3]).max() for each in senses]
    limits = [each.follow(1.7)[0] for each in senses]
    result = fn.solve(problem)
    bent = result.second_order.members["column"].extremes
    assert np.argmax(moments) != np.argmin(limits)
    assert (max(bent.M_max.value, -bent.M_min.value), result.limit_factor) == approx(
        (max(moments), min(limits)), rel=5e-3
    )


def test_bars_with_no_ei_are_seen_to_snap_through():
    # Their peak is at a load of 3.81.
    loaded = replace(two_bars(EA=1e4), loads=[fn.PointLoad(at="C", down=5)])
    (check,) = of_truss_without_ei(fn.solve(loaded)._solution)
    assert (check.outcome, check.factor) == (FAILS, approx(3.811 / 5, rel=1e-3))
    assert not of_truss_without_ei(fn.solve(pratt(6, EA=1e5))._solution)
