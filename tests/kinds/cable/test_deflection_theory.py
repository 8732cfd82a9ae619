"""Deflection theory against finite differences, closed forms and first-order theory."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import spsolve

import funicular as fn

SPAN, SAG, DEAD = 400, 40, 150
OWN = fn.DistributedLoad(down=DEAD, on="cable")
HALF = fn.DistributedLoad(down=25, end=200, case="traffic")
PLACES = [60.0, 100.0, 240.0, 300.0]


def bridge(loads=(OWN, HALF), EI=8e7, hinges=(), **more):
    keys = {"span": SPAN, "sag": SAG, "stations": PLACES, "stability": fn.Stability()} | more
    return fn.Cable(girder=fn.Girder(hinges=hinges, EI=EI), loads=loads, **keys)


def by_differences(EI, hinge, EA, strain, climb, catenary, count=8000):
    """M'' = -p + h q / H₀ - H w'' and EI w'' = -M, for 25 on the left half and 900 at x = 120."""
    x, step = np.linspace(0, SPAN, count + 1, retstep=True)
    inner, own_thrust = x[1:-1], DEAD * SPAN**2 / (8 * SAG)
    slope, own = climb / SPAN + DEAD * (x - SPAN / 2) / own_thrust, np.full(count - 1, DEAD)
    if catenary:
        a = brentq(lambda a: a * (np.cosh(SPAN / 2 / a) - 1) - SAG, 100, 1e4)
        own_thrust, slope, own = DEAD * a, np.sinh((x - SPAN / 2) / a), DEAD * np.cosh((inner - SPAN / 2) / a)
    load = 25 * np.clip((200 - inner) / step + 0.5, 0, 1) + 900 / step * np.isclose(inner, 120)
    second = sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=(count - 1, count - 1)) / step**2
    continuous = sparse.diags(1.0 - np.isclose(inner, hinge or -1))
    secant = np.hypot(1, slope)

    def state(added):
        rows = [[second, (own_thrust + added) * second], [sparse.eye(count - 1), EI * continuous @ second]]
        right = np.append(added * own / own_thrust - load, 0 * inner)
        return spsolve(sparse.bmat(rows, "csc"), right).reshape(2, -1)

    def gap(added):
        stretch = np.trapezoid(added * secant**3 / EA + strain * secant**2, x)
        return own @ state(added)[1] * step / own_thrust - stretch

    added = brentq(gap, -0.3 * own_thrust, own_thrust, xtol=1e-4)
    return own_thrust + added, *(np.interp(PLACES, inner, row) for row in state(added))


@pytest.mark.parametrize(
    ("EI", "hinge", "climb", "catenary"),
    [(8e7, None, 0, False), (8e7, 160, 30, False), (5e9, 200, 0, True), (2e5, None, -20, False)],
)
@pytest.mark.sampled(2)
def test_against_finite_differences(EI, hinge, climb, catenary):
    own = replace(OWN, per="length") if catenary else OWN
    loads = [own, replace(HALF, end=250), fn.PointLoad(at=170, down=900), fn.TemperatureLoad(change=30)]
    places = {"span": None, "points": [[50, 7], [450, 7 + climb]], "stations": [x + 50 for x in PLACES]}
    # The reference catenary does not stretch under its own weight.
    EA = None if catenary else 3e7
    problem = bridge(loads, EI, [hinge + 50] if hinge else [], EA=EA, alpha=1.2e-5, **places)
    found = fn.solve(problem).second_order
    thrust, moments, deflections = by_differences(EI, hinge, EA or np.inf, 30 * 1.2e-5, climb, catenary)
    assert found.thrust == pytest.approx(thrust, rel=1e-6)
    assert [each.after.M for each in found.girder.stations] == pytest.approx(moments, rel=1e-4)
    assert [-each.uy for each in found.girder.stations] == pytest.approx(deflections, rel=1e-4)
    assert found.at("B").ux == pytest.approx(0, abs=1e-9)
    if not catenary:
        cable, girder = found.reactions, found.girder.reactions
        assert cable.A.fy + cable.B.fy + girder.A.fy + girder.B.fy == pytest.approx(DEAD * SPAN + 5900)
        turning = (cable.B.fy + girder.B.fy) * SPAN - cable.B.fx * climb
        assert turning == pytest.approx(DEAD * SPAN**2 / 2 + 5000 * 100 + 900 * 120)


@pytest.mark.parametrize("slenderness", [0.01, 19, 800, 10000])
def test_an_antisymmetric_load_leaves_two_tie_beams(slenderness):
    k, thrust = slenderness / SPAN, DEAD * SPAN**2 / (8 * SAG)
    loads = [OWN, HALF, fn.DistributedLoad(down=-25, start=200)]
    found = fn.solve(bridge(loads, thrust / k**2)).second_order
    assert found.thrust == pytest.approx(thrust, rel=1e-11)
    moment = 25 / k**2 * np.tanh(k * 100) * np.tanh(k * 50)
    assert found.girder.extremes.M_max.value == pytest.approx(moment, rel=1e-6)
    # The girder has what the cable leaves of a free beam's shear, 2500, and so has the rounding of that.
    assert pytest.approx(25 / k * np.tanh(k * 100), abs=2500 * 1e-10) == found.girder.at("A").V


@pytest.mark.parametrize("hinges", [[], [150], ["crown"]])
def test_a_stiff_girder_is_first_order(hinges):
    loads = [OWN, HALF, fn.MomentLoad(at=280, ccw=9000)]
    gaps = []
    for EI in (1e12, 1e14):
        result = fn.solve(bridge(loads, EI, hinges))
        first, second = result.girder.at(PLACES), result.second_order.girder.at(PLACES)
        gaps.append(np.abs(second.M - first.M).max() / np.abs(first.M).max())
    assert gaps[1] == pytest.approx(gaps[0] / 100, rel=0.02)
    assert result.second_order.thrust == pytest.approx(result.thrust, rel=1e-5)
    for key in ("V", "uy", "rotation"):
        assert getattr(second, key) == pytest.approx(getattr(first, key), rel=1e-3)


def test_first_order_movements():
    # Each half is a simple beam under half the load.
    found = fn.solve(bridge(stability=None)).girder.at(100)
    assert found.uy == pytest.approx(-5 * 12.5 * 200**4 / (384 * 8e7))


def test_warnings():
    def said(problem):
        return " ".join(fn.solve(problem).warnings)

    assert said(bridge()) == said(bridge(EI=1e11, stability=None)) == ""
    assert "L·√(H/EI) is 13," in said(bridge(stability=None))
    assert "give its EI" in str(fn.solve(bridge(EI=None, stability=None)))
    assert "hangers go slack" in said(bridge([OWN, fn.DistributedLoad(down=-400, start=80, end=120)], EI=1e6))
    assert "kinks upwards" in said(bridge([OWN, fn.PointLoad(at=80, down=900)], hinges=[200]))
    assert "Give sag" in said(bridge(sag=None, thrust=75000))


def test_combinations_and_traffic():
    combinations = {"light": {OWN.case: 1, "traffic": 1}, "heavy": {OWN.case: 1, "traffic": 2}}
    result = fn.solve(bridge(combinations=combinations, moving=fn.Moving(lane=5)))
    alone = fn.solve(bridge([OWN, replace(HALF, down=50)]))
    assert result.to_dict()["combinations"]["heavy"]["second_order"]["girder"] == alone.second_order.girder.to_dict()
    assert "influence lines are first-order" in str(result)
    assert "by deflection theory: envelope" in fn.draw(result).svg()
    assert "M, by deflection theory" in fn.draw(alone).svg()
    assert "second order girder" in alone.table()["part"]
    assert "deflected shape" in str(alone.second_order)
    assert fn.verify(result).ok


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: bridge(EI=None), "bending stiffness"),
        (lambda: replace(bridge([HALF]), girder=None), "cable alone"),
        (lambda: bridge(stability=fn.Stability(imperfection=0.1)), "do not buckle"),
        (lambda: fn.solve(bridge([HALF])), "dead load"),
        (lambda: fn.solve(bridge(EI=1e-3)), "stiffens nothing"),
        (lambda: fn.solve(bridge([OWN, fn.PointLoad(at=90, right=50, on="cable")])), "must be vertical"),
        (lambda: fn.solve(bridge([OWN, fn.TemperatureLoad(change=50)], 1e14, alpha=1e-5)), "goes slack"),
        (lambda: fn.draw(fn.solve(bridge()).second_order), "whole result"),
        (lambda: fn.verify(fn.solve(bridge()).second_order), "whole result"),
        (lambda: fn.solve(bridge()).second_order.influence(), "superpose"),
    ],
)
def test_refusals(attempt, cause):
    with pytest.raises(fn.FunicularError, match=cause):
        attempt()
