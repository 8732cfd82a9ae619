"""Buckling and second-order theory, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

import funicular as fn
from tests.problems import INDETERMINATE, ROOT, random_arch
from tests.sheet.test_svg import texts
from tests.structures import pratt

CASES = ROOT / "tests" / "cases"
UNIT = fn.Section(E=1, I=1)
EXACT = 1e-8


def circle(half_angle, supports=("pin", "pin"), **more):
    shape = fn.Circle(span=2 * np.sin(half_angle), rise=1 - np.cos(half_angle))
    return fn.Arch(shape, supports=supports, section=UNIT, loads=[fn.DistributedLoad(pressure=1)], **more)


def strut(supports, load=1.0, section=UNIT, **more):
    """Of length 1, pushed along itself at B, whose roller slides that way."""
    loads = [fn.PointLoad(at="B", right=-load)]
    return fn.Arch(fn.Polyline(points=[[0, 0], [1, 0]]), supports=supports, section=section, loads=loads, **more)


@pytest.mark.parametrize("half_angle", [0.3, 1.0, np.pi / 2, 2.2])
def test_a_circle_under_pressure(half_angle):
    assert fn.solve(circle(half_angle)).buckling.factor == approx(np.pi**2 / half_angle**2 - 1, rel=EXACT)


def test_a_fixed_semicircle_under_pressure():
    assert fn.solve(circle(np.pi / 2, ("fixed", "fixed"))).buckling.factor == approx(8, rel=EXACT)


@pytest.mark.parametrize(
    ("supports", "length"),
    [
        (("pin", "roller"), 1),
        (("fixed", "free"), 2),
        (("fixed", "roller"), np.pi / brentq(lambda k: np.tan(k) - k, 4.4, 4.6)),
    ],
)
def test_eulers_columns(supports, length):
    found = fn.solve(strut(supports)).buckling
    assert (found.factor, found.effective_length) == approx((np.pi**2 / length**2, length), rel=EXACT)


def test_shear_and_own_weight():
    sheared = strut(("pin", "roller"), section=fn.Section(E=1, I=1, G=1, shear_area=30))
    assert fn.solve(sheared).buckling.factor == approx(1 / (1 / np.pi**2 + 1 / 30), rel=EXACT)
    # Greenhill's column: 9/4 of the square of the first zero of J(−1/3).
    weight = [fn.DistributedLoad(down=1, per="length")]
    pole = fn.Arch(fn.Polyline(points=[[0, 0], [0, 1]]), supports=["fixed", "free"], section=UNIT, loads=weight)
    assert fn.solve(pole).buckling.factor == approx(9 / 4 * 1.8663508588738951**2, rel=EXACT)


def test_nothing_buckles_in_tension_or_without_e():
    assert fn.solve(strut(("pin", "roller"), -1)).buckling is None
    assert "buckling" not in fn.solve(strut(("pin", "roller"), section=None)).to_dict()


@pytest.mark.parametrize("bays", [1, 12])
def test_portals_sway_under_a_stiff_beam(bays):
    joints = {f"{row}{at}": [at, y] for at in range(bays + 1) for row, y in (("F", 0), ("T", 1))}
    members = [fn.Member(ends=[f"F{at}", f"T{at}"]) for at in range(bays + 1)]
    members.append(fn.Member(ends=["T0", f"T{bays}"], section=fn.Section(E=1e7, I=1)))
    tops, feet = ([name for name in joints if name[0] == row] for row in "TF")
    frame = fn.Structure(
        joints=joints,
        members=members,
        section=UNIT,
        supports=dict.fromkeys(feet, "pin"),
        loads=[fn.PointLoads(at=tops, down=1)],
    )
    assert fn.solve(frame).buckling.factor == approx(np.pi**2 / 4, rel=1e-6)


def two_bars(**more):
    joints, supports = {"A": [0, 0], "B": [8, 0], "C": [4, 0.4]}, {"A": "pin", "B": "pin"}
    return fn.Structure(
        joints=joints, bars=["A-C", "B-C"], supports=supports, loads=[fn.PointLoad(at="C", down=1)], **more
    )


def test_a_bar_has_its_euler_load():
    result, length = fn.solve(two_bars(section=fn.Section(E=2, I=5))), np.hypot(4, 0.4)
    euler = np.pi**2 * 10 / length**2
    assert (result.bars["A-C"].euler_load, result.buckling.factor) == approx((euler, euler * 0.8 / length))
    assert fn.solve(two_bars(EI=5)).warnings[0].startswith("It buckles at 60.7% of the loads, in A-C")


def test_two_bars_snap_through():
    # P = 2·EA·y·(1/l − 1/L) is greatest where l³ = a²·L.
    length = np.hypot(4, 0.4)
    shortened = (16 * length) ** (1 / 3)
    peak = 2e4 * np.sqrt(shortened**2 - 16) * (1 / shortened - 1 / length)
    assert fn.solve(two_bars(EA=1e4, stability=fn.Stability())).limit_factor == approx(peak, rel=EXACT)


def test_the_elastica_of_a_cantilever():
    # With m = (1 + sin θ)/2 for the tip's slope θ, the tip stands √(2·sin θ/P) from the wall.
    load = [fn.PointLoad(at="B", down=3)]
    bent = fn.solve(replace(strut(("fixed", "free"), stability=fn.Stability()), loads=load)).second_order
    tip = bent.at("B")
    assert 1 + tip.ux == approx(np.sqrt(2 * np.sin(-tip.rotation) / 3), rel=EXACT)
    assert (bent.reactions.A.m, bent.at("A").M) == approx((3 * (1 + tip.ux), -3 * (1 + tip.ux)), rel=EXACT)
    assert tip.uy == approx(-0.60325, abs=1e-5)  # Mattiasson's table, for PL²/EI = 3


def test_a_nearly_straight_column_follows_the_elastica_past_eulers_load():
    m = 0.25
    bent = fn.solve(strut(("fixed", "free"), ellipk(m) ** 2, stability=fn.Stability(imperfection=1e-6)))
    assert bent.limit_factor is None and bent.warnings[0].startswith("It buckles")
    assert 1 + bent.second_order.at("B").ux == approx(2 * ellipe(m) / ellipk(m) - 1, rel=1e-4)


def test_dadeppo_and_schmidts_arch():
    result = fn.solve(fn.read(CASES / "stability-deep-arch.toml"))
    # Published as 8.97; the further digits are from shooting the elastica, in scripts/bench/deep_arch.py.
    assert result.limit_factor == approx(8.97308997, rel=1e-7)
    assert {"Load path: factor against movement", "peak, 8.973", "Shape at the limit, to scale"} <= set(
        texts(fn.draw(result).svg())
    )


def test_a_path_that_branches():
    assert fn.solve(circle(1.0, stability=fn.Stability())).limit_factor == approx(np.pi**2 - 1, rel=1e-6)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.sampled(2)
def test_second_order_tends_to_first_as_the_loads_shrink(seed):
    arch = replace(random_arch(seed, INDETERMINATE), moving=None)
    arch = replace(
        arch, loads=[load for load in arch.loads if load.type not in ("temperature", "settlement")], stations=[]
    )
    first = fn.solve(replace(arch, section=fn.Section(E=1, I=1, A=50)))
    places = [{"s": share * first.length} for share in (0.21, 0.47, 0.83)]
    movement, misses = np.abs([first.at(places).ux, first.at(places).uy]).max(), []
    for share in (1e-5, 1e-6):
        stiff = fn.Section(E=movement / first.length / share, I=1, A=50)
        result = fn.solve(replace(arch, section=stiff, stability=fn.Stability()))
        one, two = result.at(places), result.second_order.at(places)
        misses.append(
            max(
                np.abs(getattr(two, key) - getattr(one, key)).max() / np.abs(getattr(one, key)).max()
                for key in ("M", "N", "uy")
            )
        )
    assert misses[0] < 0.05 and misses[1] == approx(misses[0] / 10, rel=0.1)


@pytest.mark.parametrize("seed", range(4))
def test_a_small_imperfection_grows_as_theory_says(seed):
    rng = np.random.default_rng(seed)
    shape, factor = fn.Parabola(span=1, rise=rng.uniform(0.15, 0.4)), rng.uniform(1.3, 4)
    arch = fn.Arch(
        shape, supports=["pin", ["pin", "fixed"][seed % 2]], section=UNIT, loads=[fn.DistributedLoad(down=1)]
    )
    loads = [fn.DistributedLoad(down=fn.solve(arch).buckling.factor / factor)]
    bent = fn.solve(replace(arch, loads=loads, stability=fn.Stability(imperfection=1e-6))).second_order.at(
        np.linspace(0, 1, 801)
    )
    assert 1 + np.hypot(bent.ux, bent.uy).max() / 1e-6 == approx(1 / (1 - 1 / factor), rel=3e-3)


def test_the_worse_sense_of_an_imperfection_is_taken():
    problem = replace(fn.read(CASES / "stability-second-order.toml"), stability=fn.Stability(imperfection=0.05))
    dead, snow = problem.loads
    mirrored = replace(problem, loads=[dead, replace(snow, start=20, end=40)])
    moments = [
        fn.solve(each).second_order.extremes.M_max.value
        for each in (problem, mirrored, replace(problem, stability=fn.Stability()))
    ]
    assert moments[0] == approx(moments[1]) and moments[0] > 1.05 * moments[2]


def test_beyond_the_limit_there_is_no_state_and_that_is_said_first():
    problem = fn.read(CASES / "stability-snap-through.toml")
    result = fn.solve(replace(problem, loads=[fn.PointLoad(at="crown", down=400)]))
    assert result.second_order is None and str(result).startswith(
        "FAILS. The loads are beyond its limit: it gives way at 88."
    )
    assert "snap through" in " ".join(fn.solve(replace(problem, stability=None)).warnings)
    assert "snap" not in " ".join(fn.solve(fn.read(CASES / "stability-second-order.toml")).warnings)


def test_each_combination_has_its_own():
    problem = replace(strut(("pin", "roller"), 4), combinations={"light": {"dead": 1}, "heavy": {"dead": 3}})
    result = fn.solve(problem)
    assert result.combinations["heavy"].buckling.factor == approx(np.pi**2 / 12)
    assert result.warnings[0] == "Combination heavy: It buckles at 82.2% of the loads."
    assert "Buckling mode, at 0.8225 × the loads" in texts(fn.draw(result).svg())


def test_joined_members_balance_on_their_deformed_shape():
    problem = replace(fn.read(CASES / "frame-bowstring.toml"), stability=fn.Stability())
    loads = [fn.PointLoad(at="L1", down=900, right=50)]
    result = fn.solve(replace(problem, loads=loads))
    bent, first = result.second_order, result.reactions["B"].fy
    (x, y), end = (bent.joints["L1"].x + bent.joints["L1"].ux, bent.joints["L1"].uy), bent.joints["B"]
    assert bent.reactions["B"].fy == approx((900 * x + 50 * y) / (end.x + end.ux), rel=1e-10) != approx(first, rel=1e-7)
    assert "Second order" in str(result) and "Buckles at" in texts(fn.draw(result).svg())


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (lambda: strut(("pin", "roller"), section=None, stability=fn.Stability()), "need stiffness"),
        (lambda: two_bars(stability=fn.Stability()), "need stiffness"),
    ],
)
def test_refusals(problem, words):
    with pytest.raises(fn.FunicularError, match=words):
        fn.solve(problem())


def test_a_tie_has_no_mode_for_an_imperfection_and_passes():
    result = fn.solve(strut(("pin", "roller"), -1, stability=fn.Stability(imperfection=0.1)))
    assert not result.fails and not result.unchecked and "no mode" in result.warnings[0]
    assert approx(1) == result.second_order.at(0.5).N and "Imperfection" not in str(result)


def test_a_beam_that_cannot_stretch_between_pins_keeps_its_first_order_answer():
    loads = [fn.PointLoad(at=0.5, down=0.1)]
    result = fn.solve(replace(strut(("pin", "pin"), stability=fn.Stability()), loads=loads))
    assert approx(0.025) == result.at(0.5).M and result.second_order is None
    assert "give its area" in result.warnings[0] and result.warnings[0] in result.unchecked


def test_a_settlement_does_not_swing_a_stiff_truss_round_in_search_of_a_limit():
    truss = pratt(4, EA=1e7, stability=fn.Stability())
    result = fn.solve(replace(truss, loads=[*truss.loads, fn.SettlementLoad(support="L4", down=0.02)]))
    assert result.limit_factor is None
    # The truss is determinate, so 2 cm changes its forces only through a tilt of 1 in 800.
    assert result.second_order.reactions["L4"].fy == approx(15, rel=1e-3)
