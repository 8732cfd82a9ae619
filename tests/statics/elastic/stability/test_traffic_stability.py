"""Moving loads together with snap-through, temperature, combinations and second-order theory."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from funicular.kinds.structure.solve import solve_structure
from funicular.statics.elastic.stability.traffic_placing import TrafficPosition, state_under

STEEL = fn.Section(E=2.1e8, I=2.3e-4, A=0.0084, alpha=1.2e-5)
# A rafter of the king post is 5 m long, and takes 5/6 of the load at D.
BUCKLING_LOAD = math.pi**2 * 200 / 25 * 6 / 5


def axle(down, **more):
    return fn.Moving(axles=[fn.Axle(down=down)], **more)


def figure(pattern, result):
    return float(re.search(pattern.replace("#", r" *([\d.]+)"), str(result))[1])


def king_post(down, **more):
    keys = {"bars": ["A-C", "C-B", "A-D", "D-B", "C-D"], "EA": 2e5, "EI": 200} | more
    joints = {"A": [0, 0], "B": [8, 0], "C": [4, 3], "D": [4, 0]}
    return fn.Structure(
        joints=joints, supports={"A": "pin", "B": "roller"}, moving=axle(down, on=["A-D", "D-B"]), **keys
    )


def test_a_beam_with_a_section_takes_an_axle():
    beam = fn.Structure(
        joints={"A": [0, 0], "B": [6, 0]},
        members=[fn.Member(ends=["A", "B"])],
        supports={"A": "pin", "B": "roller"},
        section=STEEL,
        moving=axle(50),
    )
    result = fn.solve(beam)
    assert figure("greatest M #", result) == approx(50 * 6 / 4)
    assert not (result.fails or result.unchecked or result.warnings)


@pytest.mark.parametrize("bending", [None, 1e6])
@pytest.mark.parametrize("share", [0.9, 1.1])
def test_an_axle_snaps_two_bars_through(share, bending):
    """Two flat bars of rise h give way under 2·EA·(h/L)³ / (3√3)."""
    limit = 2 * 1e6 * 0.02**3 / (3 * math.sqrt(3))
    rafters = fn.Structure(
        joints={"A": [0, 0], "C": [10, 0.2], "B": [20, 0]},
        bars=["A-C", "C-B"],
        supports={"A": "pin", "B": "pin"},
        EA=1e6,
        EI=bending,
        moving=axle(share * limit, on=["A-C", "C-B"]),
    )
    result = fn.solve(rafters)
    assert result.fails is (share > 1) and result.unchecked
    found = figure("snaps through at #%", result) / 100 if share > 1 else figure("snap through at # times", result)
    assert found == approx(1 / share, rel=3e-3)


@pytest.mark.parametrize(
    ("moving", "standing"),
    [(axle(130), fn.PointLoad(at=10, down=130)), (fn.Moving(lane=10), fn.DistributedLoad(down=10))],
)
def test_a_flat_arch_snaps_under_traffic_as_under_the_same_load_standing(moving, standing):
    arch = fn.Arch(fn.Parabola(span=20, rise=0.5), hinges=["crown"], section=STEEL)
    limit = fn.solve(replace(arch, loads=[standing], stability=fn.Stability())).limit_factor
    result = fn.solve(replace(arch, moving=moving))
    assert str(result).startswith("FAILS")
    assert figure("snaps through at #%", result) / 100 == approx(limit, rel=5e-3)


@pytest.mark.parametrize("ends", [["A", "C"], ["C", "A"]])
def test_the_state_under_one_position_is_that_under_the_same_loads_standing(ends):
    frame = fn.Structure(
        joints={"A": [100, 0], "C": [108, 2], "B": [114, 0]},
        members=[fn.Member(name="rib", ends=ends, shape="parabola", rise=1)],
        bars=["B-C"],
        supports={"A": "fixed", "B": "pin"},
        section=STEEL,
        EA=1e5,
        moving=fn.Moving(on=["rib", "B-C"], lane=3),
    )
    state = solve_structure(frame)
    origin = state.response.origin
    placing = TrafficPosition(np.array([102, 110]) - origin, np.array([20, 30]), np.array([[105, 111]]) - origin)
    loads = [
        fn.PointLoad(at=102, down=20, on="rib"),
        fn.PointLoad(at=110, down=30, on="B-C"),
        fn.DistributedLoad(start=105, end=111, down=3, on=["rib", "B-C"]),
    ]
    standing = solve_structure(replace(frame, moving=None, loads=loads))
    assert state_under(state, frame.moving, placing).reaction_rows == approx(standing.reaction_rows)


def test_a_case_that_relieves_the_sum_does_not_hide_a_buckling_bar():
    loads = [fn.PointLoad(at="D", down=50), fn.PointLoad(at="C", down=-60, case="wind")]
    result = fn.solve(king_post(80, loads=loads, combinations={"calm": {"dead": 1}, "storm": {"dead": 1, "wind": 1}}))
    assert result.fails and str(result).startswith("FAILS. Combination calm")
    assert figure("With traffic: buckles at #", result) == approx(BUCKLING_LOAD / 130, rel=1e-4)


def test_a_strut_that_only_the_traffic_compresses_needs_its_bending_stiffness():
    bars = ["A-C", "C-B", fn.Bar(ends=["A", "D"], EI=100), "D-B", "C-D"]
    assert "A-C and C-B is not checked" in " ".join(fn.solve(king_post(150, bars=bars, EI=None)).unchecked)


def test_a_low_factor_under_traffic_is_warned_of_and_given_with_the_temperature_held():
    loads = [fn.DistributedLoad(down=5), fn.TemperatureLoad(change=-60)]
    section = fn.Section(E=2e8, I=1e-3, A=0.02, alpha=1.2e-5)
    arch = fn.Arch(fn.Parabola(span=40, rise=2), supports=["fixed", "fixed"], section=section, loads=loads)
    standing = fn.solve(replace(arch, loads=[*loads, fn.DistributedLoad(down=20)])).buckling
    result = fn.solve(replace(arch, moving=fn.Moving(lane=20)))
    assert figure("moving loads it buckles at only #", result) == approx(standing.factor, rel=3e-3)
    assert figure("with the temperature held, it buckles at #", result) == approx(standing.factor_on_loads, rel=3e-3)


def test_a_tie_that_the_traffic_pushes_is_warned_of_beside_combinations():
    arch = fn.Arch(
        fn.Parabola(span=20, rise=4),
        supports=["pin", "roller"],
        tie=fn.Tie(),
        loads=[fn.DistributedLoad(down=3)],
        moving=axle(-100),
        combinations={"full": {"dead": 1.35}},
    )
    assert any("tie in compression" in said for said in fn.solve(arch).warnings)


def test_the_second_order_head_says_what_it_leaves_out_and_where_the_thrust_line_goes():
    section = fn.Section(E=2e8, I=1e-3, A=0.02, depth=0.6)
    loads = [fn.DistributedLoad(down=110), fn.DistributedLoad(down=5, end=20)]
    arch = fn.Arch(fn.Parabola(span=40, rise=8), section=section, loads=loads, stability=fn.Stability(), moving=axle(1))
    second, first = str(fn.solve(arch)).split("First order")
    assert "Second order, without traffic" in second
    assert re.search("Outside the middle third +nowhere", first)
    assert re.search("Outside the middle third +(?!nowhere)[^ ]", second)


def test_an_arch_that_gives_way_under_a_lopsided_load_fails_without_being_asked():
    def arch(down, **more):
        section = fn.Section(E=2e8, I=1e-4, A=0.01)
        return fn.Arch(fn.Parabola(span=20, rise=2.5), section=section, loads=[fn.PointLoad(at=4, down=down)], **more)

    limit = fn.solve(arch(1, stability=fn.Stability())).limit_factor
    beyond = fn.solve(arch(1.05 * limit))
    assert beyond.buckling.factor > 1.3 and beyond.fails
    assert not fn.solve(arch(0.95 * limit)).fails
