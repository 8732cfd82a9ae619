"""The span from two conditions, a strung cable, and a load that rolls along a bare one."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, fsolve, minimize_scalar

import funicular as fn
from funicular.web.views import view

WEIGHT = fn.DistributedLoad(down=2, per="length")
RIDER = fn.Moving(axles=[fn.Axle(down=3)])


def reached(thrust, lift, weight, length, stiffness=math.inf, swell=1.0):
    """The end of a piece of cable from its start, by quadrature along its unstretched length."""

    def rate(s):
        pull = complex(thrust, lift + weight * s)
        return pull / abs(pull) * (swell + abs(pull) / stiffness)

    return quad(rate, 0, length, complex_func=True, epsabs=1e-12, epsrel=1e-12)[0]


def catenary_conditions(stiffness):
    """Of a cable 50 long under WEIGHT with a thrust of 60: its span, and every condition that it meets."""
    half, point = (reached(60, -50, 2, length, stiffness) for length in (25, 10))
    conditions = {"thrust": 60, "length": 50, "sag": -half.imag, "max_force": math.hypot(60, 50)}
    return 2 * half.real, conditions | {"through": [point.real, point.imag]}


@pytest.mark.parametrize("stiffness", [None, 900])
@pytest.mark.parametrize("pair", list(itertools.combinations(["thrust", "length", "sag", "max_force", "through"], 2)))
@pytest.mark.sampled(7)
def test_any_two_conditions_give_the_span_of_the_catenary(pair, stiffness):
    span, conditions = catenary_conditions(stiffness or math.inf)
    result = fn.solve(fn.Cable(loads=[WEIGHT], EA=stiffness, **{name: conditions[name] for name in pair}))
    if result.span != pytest.approx(span, rel=1e-8):
        assert "through" in pair
        assert any(f"A span of {span:.6g}" in said for said in result.warnings)
    assert fn.verify(result).ok


def test_a_point_and_a_sag_give_two_parabolas():
    # 4 f x (L − x) / L² = 3 with f = 4 and x = 30 has the roots L = 40 and L = 120.
    result = fn.solve(fn.Cable(sag=4, through=[30, -3], loads=[fn.DistributedLoad(down=2)]))
    assert result.span == pytest.approx(40)
    assert "A span of 120 m" in result.warnings[0]


def test_the_point_may_be_the_crown():
    assert fn.solve(fn.Cable(sag=4, through=[30, -4], loads=[WEIGHT])).span == pytest.approx(60)


def test_a_form_finds_its_span_and_serves_as_an_axis():
    loads = [fn.DistributedLoad(down=10)]
    result = fn.solve(fn.Form(thrust=100, highest=5, loads=loads))
    assert result.to_dict()["span"] == pytest.approx(20)
    assert fn.solve(fn.Arch(result.shape, hinges=["crown"], loads=loads)).thrust == pytest.approx(100)
    assert "the span" in str(fn.verify(result))


def test_loads_at_an_x_or_clamped_find_a_span():
    # H f = P a (L − a) / L, and a triangle with sides of 5 and height 3.
    assert fn.solve(fn.Cable(thrust=20, sag=3, loads=[fn.PointLoad(at=8, down=10)])).span == pytest.approx(32)
    assert fn.solve(fn.Cable(length=10, sag=3, loads=[fn.PointLoad(at={"s": 5}, down=1)])).span == pytest.approx(8)


def test_a_strung_cable_keeps_its_length_under_each_combination():
    ice = [replace(WEIGHT, down=3, case="ice"), fn.TemperatureLoad(change=-40, case="ice")]
    span, conditions = catenary_conditions(9000)
    cable = fn.Cable(
        thrust=60,
        sag=conditions["sag"],
        strung="dead",
        EA=9000,
        alpha=1e-4,
        loads=[WEIGHT, *ice],
        combinations={"bare": {"dead": 1}, "heavy": {"dead": 1, "ice": 2}},
    )
    result = fn.solve(cable)

    def thrust(weight, swell):
        return brentq(lambda h: reached(h, -25 * weight, weight, 50, 9000, swell).real - span, 1, 1e4)

    assert result.span == pytest.approx(span)
    assert result.strung.thrust == pytest.approx(60)
    assert result.thrust == pytest.approx(thrust(5, 0.996))
    assert result.combinations["bare"].thrust == pytest.approx(60)
    assert result.combinations["heavy"].thrust == pytest.approx(thrust(8, 0.992))
    assert not result.warnings
    assert fn.verify(result).ok
    assert "As strung" in result._repr_svg_()


@pytest.mark.parametrize("model", [fn.Cable, fn.Form])
def test_the_board_is_not_told_the_strung_condition(model):
    # Strung as a triangle with sides of 5, then loaded at a clamp 4 along, which makes one with sides 4, 6 and 8.
    loads = [fn.PointLoad(at=4, down=6), fn.PointLoad(at={"s": 4}, down=1, case="lamp")]
    result = fn.solve(model(span=8, thrust=4, strung="dead", loads=loads, combinations={"lamp": {"lamp": 1}}))
    assert result.combinations["lamp"].segments.x_end[0] == pytest.approx((4**2 - 6**2 + 8**2) / 16)
    plain = fn.solve(model(span=8, thrust=4, strung="dead", loads=[loads[0], replace(loads[0], case="more")]))
    assert plain.thrust == pytest.approx(8)
    assert fn.verify(plain).ok
    assert "the thrust H" in str(fn.verify(plain))


@pytest.mark.parametrize("end", [40, 40 - 9j])
def test_a_load_on_a_weightless_cable_travels_on_an_ellipse(end):
    end = complex(end)
    moving = fn.solve(fn.Cable(points=[[0, 0], [end.real, end.imag]], length=50, moving=RIDER)).moving
    points = moving.path.x + 1j * moving.path.y
    assert abs(points) + abs(points - end) == pytest.approx(50, rel=1e-6)
    # At the lowest point the two sides are equally steep, so mirroring one makes a straight line of the whole length.
    drop = math.sqrt(50**2 - 40**2)
    depth = (drop - end.imag) / 2
    assert moving.lowest.y == pytest.approx(-depth, rel=1e-10)
    assert moving.lowest.x == pytest.approx(depth * 40 / drop, rel=1e-5)


def test_a_load_on_a_heavy_elastic_cable_agrees_with_quadrature():
    def hung(x):
        """The height of the load, the tension at A and the thrust."""

        def ends(thrust, lift, s):
            load = reached(thrust, lift, 0.05, s, 2000)
            return load, load + reached(thrust, lift + 0.05 * s + 3, 0.05, 61 - s, 2000)

        def misses(unknowns):
            load, end = ends(*unknowns)
            return load.real - x, end.real - 60, end.imag + 4

        thrust, lift, s = fsolve(misses, [10, -4, x], xtol=1e-12)
        return ends(thrust, lift, s)[0].imag, math.hypot(thrust, lift), thrust

    def greatest(quantity):
        found = minimize_scalar(lambda x: -quantity(x), bounds=(10, 50), options={"xatol": 1e-6})
        return found.x, -found.fun

    cable = fn.Cable(points=[[0, 0], [60, -4]], length=61, EA=2000, loads=[replace(WEIGHT, down=0.05)], moving=RIDER)
    result = fn.solve(cable)
    moving, tension = result.moving, result.moving.extremes.N_max
    assert moving.path.y[15] == pytest.approx(hung(moving.path.x[15])[0])
    for (x, value), (position, total) in [
        (greatest(lambda x: -hung(x)[0]), (moving.lowest.x, -moving.lowest.y)),
        (greatest(lambda x: hung(x)[1]), (tension.position, tension.total)),
        (greatest(lambda x: hung(x)[2]), (moving.thrust.max.position, moving.thrust.max.total)),
    ]:
        assert position == pytest.approx(x, abs=1e-3)
        assert total == pytest.approx(value, rel=1e-9)
    # B takes the whole load as it arrives.
    assert moving.reactions["B"]["fy"].max.value == pytest.approx(3, rel=1e-5)
    assert moving.reactions["B"]["fy"].max.position == 60
    assert np.all(np.diff(moving.path.x) > 0)
    assert "influence" not in result.to_dict()
    assert "Path of the rolling load" in result._repr_svg_()


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"sag": 4}, "two conditions"),
        ({"sag": 4, "lowest": -4}, "say the same"),
        ({"sag": 4, "length": 30, "thrust": 3}, "keep two"),
        ({"sag": 4, "length": 7}, "no span was found"),
        ({"sag": 4, "thrust": [1, 2]}, "one thrust"),
        ({"sag": 4, "length": 30, "girder": fn.Girder()}, "known span"),
        ({"sag": 4, "length": 30, "loads": [fn.PointLoad(at=35, down=1)]}, "x = 35"),
        ({"sag": 4, "length": 30, "loads": [fn.PointLoad(at="crown", down=1)]}, "crown is not known"),
        ({"sag": 4, "through": [5, -2], "loads": [fn.PointLoad(at=10, down=1)]}, "range of spans"),
        ({"span": 9, "sag": 1, "strung": "ice"}, "no load has this case"),
        ({"span": 9, "sag": 1, "strung": "dead", "girder": fn.Girder()}, "keep its shape"),
        ({"span": 9, "thrust": [1, 2], "strung": "dead"}, "one length"),
        ({"span": 9, "sag": 1, "moving": fn.Moving(lane=1)}, "no lane"),
        ({"span": 9, "sag": 1, "moving": fn.Moving()}, "one rolling load"),
        ({"span": 9, "sag": 1, "moving": RIDER, "loads": []}, "own weight"),
    ],
)
def test_refusals_name_their_cause(given, words):
    with pytest.raises(fn.FunicularError, match=words):
        fn.solve(fn.Cable(**{"loads": [WEIGHT]} | given))


@pytest.mark.parametrize(
    "given",
    [
        {"length": 30, "sag": 4},
        {"thrust": 30, "max_force": 40},
        {"span": 30, "sag": 4, "strung": "dead"},
        {"span": 30, "sag": 4, "moving": RIDER},
    ],
)
@pytest.mark.sampled(2)
def test_every_handle_on_the_page_leaves_a_problem_that_solves(given):
    cable = {key: value for key, value in given.items() if key != "moving"}
    problem = {"cable": cable, "loads": [{"type": "distributed", "down": 2, "per": "length"}]}
    if "moving" in given:
        problem["moving"] = {"axles": [{"down": 3}]}
    handles = [each for each in view({"problem": problem})["handles"] if each["edits"][0]["path"][0] == "cable"]
    assert {"Support A", "Support B", "Sag"} <= {each["name"] for each in handles}
    for handle in handles:
        dragged = {key: value for key, value in cable.items() if key not in handle.get("drop", ())}
        dragged |= handle.get("set", {})
        for edit in handle["edits"]:
            if len(edit["path"]) == 2:
                dragged[edit["path"][1]] = edit["base"]
        assert view({"problem": problem | {"cable": dragged}})["handles"]


def test_the_reactions_to_a_rolling_load_are_read_by_name():
    moving = fn.Moving(axles=[fn.Axle(down=5)])
    reactions = fn.solve(fn.Cable(span=20, length=22, moving=moving)).moving.reactions
    assert reactions.A.fy is reactions["A"]["fy"]
    # Beside A, the whole load hangs from it.
    assert reactions.A.fy.max.total == pytest.approx(5, rel=1e-4)
