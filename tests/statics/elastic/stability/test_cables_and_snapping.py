"""Slender ties, cables that go slack, prestress and snap-through: against closed forms and finite elements."""

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from funicular.statics.elastic.stability import rod_equations
from tests.statics.elastic.stability.corotational import E, Frame, bowstring, braced_tower

# The elements are straight, and six to a bay.
MESH = 4e-3


@pytest.mark.parametrize(("seed", "is_sparse"), [(0, False), (3, True), (25, False)])
def test_a_bowstring_gives_way_where_a_hanger_goes_slack(seed, is_sparse, monkeypatch):
    if is_sparse:
        monkeypatch.setattr(rod_equations, "_MOST_DENSE", 0)
    problem, frame = bowstring(seed, prestress=40.0 * (seed % 2), stability=fn.Stability())
    result = fn.solve(problem)
    assert result.buckling.factor == approx(frame.buckling(*frame.first_order())[0], rel=MESH)
    assert result.limit_factor == approx(frame.follow(1.3 * result.limit_factor, steps=20)[0], rel=MESH)
    forces = frame.state(frame.follow(1.0, steps=4)[1], 1.0)[2][frame.cable]
    assert [bar.N for bar in result.second_order.bars.values()] == approx(forces, abs=MESH * forces.max())
    assert "goes slack" in str(result) and not result.unchecked


def upright_hangers(inertia, *, hinged=True, down=90.0):
    """A tied arch whose hangers are members, or with no inertia bars."""
    joints, ends = {"A": [0, 0], "B": [30, 0]}, [[f"U{at}", f"L{at}"] for at in range(1, 6)]
    for at, (top, foot) in enumerate(ends, 1):
        joints |= {top: {"on": "rib", "at": 5 * at}, foot: {"on": "deck", "at": 5 * at}}
    members = [
        fn.Member(ends=["A", "B"], name="rib", shape="parabola", rise=6),
        fn.Member(ends=["A", "B"], name="deck"),
    ]
    if inertia:
        rod = fn.Section(E=E, A=1.25e-3, I=inertia)
        members += [fn.Member(ends=each, hinges=each if hinged else [], section=rod) for each in ends]
    return fn.Structure(
        joints=joints,
        members=members,
        bars=[] if inertia else [fn.Bar(ends=each, EA=E * 1.25e-3) for each in ends],
        section=fn.Section(E=E, A=0.02, I=2e-5),
        supports={"A": "pin", "B": "roller"},
        loads=[fn.DistributedLoad(down=down, on="deck")],
    )


@pytest.mark.parametrize("inertia", [0, 1e-7, 1e-9, 1e-12])
def test_slender_hangers_hide_no_mode(inertia):
    x = np.linspace(0, 30, 49)
    upper, frame = x + 1j * x * (30 - x) * 6 / 225, Frame()
    frame.beam(upper, E * 0.02, E * 2e-5)
    frame.beam(x + 0j, E * 0.02, E * 2e-5, lambda _: 90)
    for top in upper[8:-1:8]:
        frame.bar(top, top.real + 0j, E * 1.25e-3)
    frame.hold(0j, 0, 1)
    frame.hold(30 + 0j, 1)
    result = fn.solve(upright_hangers(inertia))
    assert result.buckling.factor == approx(frame.ready().buckling(*frame.first_order())[0], rel=MESH)
    assert result.fails


def test_welded_hangers_tend_to_pinned_ones_as_the_root_of_their_inertia():
    # A tie restrains the turning of its ends by √(EI·N).
    pinned = fn.solve(upright_hangers(0)).buckling.factor
    gains = [fn.solve(upright_hangers(each, hinged=False)).buckling.factor - pinned for each in (1e-9, 1e-11)]
    assert gains[0] == approx(10 * gains[1], rel=0.03) and gains[1] > 0


def test_the_lowest_of_many_close_modes_is_found_beside_a_slender_tie():
    heights = 4 + 1e-3 * np.random.default_rng(0).permutation(30)
    joints = {f"{end}{at}": [at, y] for at, height in enumerate(heights) for end, y in (("F", 0), ("T", height))}
    members = [fn.Member(ends=[f"F{at}", f"T{at}"]) for at in range(30)]
    members.append(fn.Member(ends=["F0", "P"], section=fn.Section(E=1, I=1e-7)))
    problem = fn.Structure(
        joints=joints | {"P": [0, -3]},
        members=members,
        section=fn.Section(E=1, I=1),
        supports={f"F{at}": "fixed" for at in range(30)},
        loads=[fn.PointLoads(at=["P", *(f"T{at}" for at in range(30))], down=0.01)],
    )
    assert fn.solve(problem).buckling.factor == approx(np.pi**2 / (2 * heights.max()) ** 2 / 0.01, rel=1e-8)


def braced_bay(stiffnesses, *, area=None, prestress=0.0, **more):
    """6 wide and 4 high, with 800 on each pinned column. One cable gives the sway stiffness EA·cos²α/L."""
    return fn.Structure(
        joints={"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
        members=[
            fn.Member(ends=["A", "B"], hinges=["B"]),
            fn.Member(ends=["B", "C"]),
            fn.Member(ends=["D", "C"], hinges=["C"]),
        ],
        cables=[
            fn.Bar(ends=ends, EA=each, prestress=prestress)
            for ends, each in zip((["A", "C"], ["D", "B"]), stiffnesses, strict=False)
        ],
        section=fn.Section(E=E, I=8e-4, A=area),
        supports={"A": "pin", "D": "pin"},
        loads=[fn.PointLoads(at=["B", "C"], down=800)],
        **more,
    )


SWAY = 36 / 52**1.5 * 4 / 1600


@pytest.mark.parametrize("stiffnesses", [(3000, 3000), (3000, 9000), (9000, 3000)])
@pytest.mark.parametrize("area", [None, 0.5])
def test_a_bay_sways_against_the_weaker_of_its_idle_cables(stiffnesses, area):
    result = fn.solve(braced_bay(stiffnesses, area=area))
    assert result.buckling.factor == approx(3000 * SWAY, rel=1e-4) and result.fails


def test_the_path_of_a_bay_with_idle_cables_ends_there_too():
    assert fn.solve(braced_bay((9000, 3000), stability=fn.Stability())).limit_factor == approx(3000 * SWAY, rel=1e-4)


def test_one_idle_cable_braces_nothing():
    result = fn.solve(braced_bay([9000]))
    assert result.fails and result.to_dict()["buckling"]["factor"] == 0 and "only slackens" in result.warnings[0]


@pytest.mark.parametrize(("seed", "storeys"), [(0, 1), (1, 2), (2, 3), (3, 4), (4, 3)])
def test_a_tower_under_its_weight_against_every_choice_of_cables(seed, storeys):
    problem, frame = braced_tower(seed, storeys, EI=1e6)
    axial = np.ravel([[-100 * above, -100 * above, 0, 0, 0] for above in range(storeys, 0, -1)])
    assert fn.solve(problem).buckling.factor == approx(frame.buckling_with_idle_cables(axial), rel=1e-7)


@pytest.mark.parametrize(("seed", "storeys", "wind", "prestress"), [(1, 2, 0.5, 10), (4, 1, 5, 10), (7, 4, 0.5, 10)])
def test_a_prestressed_tower(seed, storeys, wind, prestress):
    problem, frame = braced_tower(seed, storeys, wind=wind, prestress=prestress, stability=fn.Stability())
    result = fn.solve(problem)
    assert result.limit_factor == approx(frame.follow(1.3 * result.limit_factor)[0], rel=1e-4)
    held = result.buckling.factor_on_loads
    below, above = (frame.buckling(*frame.first_order(share * held))[0] for share in (0.9999, 1.0001))
    assert below > 1 > above and held < result.buckling.factor and "With prestress held" in str(result)


@pytest.mark.parametrize("cause", ["temperature", "misfit", "prestress", "settlement"])
@pytest.mark.parametrize(("held", "load"), [(30, 10), (30, 200), (-30, 10), (-30, 80), (120, 10)])
def test_the_factor_with_a_cause_held(cause, held, load):
    # Two equal bars in line: the load at their joint pushes one by half of itself, and the cause pushes both.
    strain, euler = held / 1e5, 100
    own = {"misfit": {"misfit": 2 * strain}, "prestress": {"prestress": -held}}.get(cause, {})
    imposed = {
        "temperature": [fn.TemperatureLoad(change=strain / 1e-5)],
        "settlement": [fn.SettlementLoad(support="C", right=-4 * strain)],
    }
    problem = fn.Structure(
        joints={"A": [0, 0], "B": [2, 0], "C": [4, 0]},
        bars=[
            fn.Bar(ends=ends, EA=1e5, alpha=1e-5, EI=euler * 4 / np.pi**2, **own) for ends in (["A", "B"], ["B", "C"])
        ],
        supports={"A": "pin", "B": "roller", "C": "pin"},
        loads=[fn.PointLoad(at="B", right=load), *imposed.get(cause, [])],
    )
    result, expected, push = fn.solve(problem), max(euler - held, 0) / (load / 2), held + load / 2
    assert result.fails == (push > euler) and f"With {cause} held" in str(result)
    if push > 0:
        assert (result.buckling.factor, result.buckling.factor_on_loads) == approx((euler / push, expected))
    factors = [check.factor for check in result._solution.verdict if check.factor is not None]
    assert min(factors) == approx(min(expected, euler / push if push > 0 else np.inf))


def rafters(rise, limit, *, tilt=0.0, as_bars=False, beside_a_column=False, **more):
    """Two, over 20, with a load at which they snap through at `limit`: P = 2·EA·y·(1/l − 1/L) peaks at l³ = a²·L."""
    turn, length = np.exp(1j * tilt), np.hypot(10, rise)
    shortened = (100 * length) ** (1 / 3)
    load = -1j * turn * 2 * 2e6 * np.sqrt(shortened**2 - 100) * (1 / shortened - 1 / length) / limit
    joints = {name: [(z * turn).real, (z * turn).imag] for name, z in (("A", 0), ("B", 20), ("C", 10 + 1j * rise))}
    supports, loads = {"A": "pin", "B": "pin"}, [fn.PointLoad(at="C", right=load.real, down=-load.imag)]
    members = [] if as_bars else [fn.Member(ends=["A", "C"], hinges=["C"]), fn.Member(ends=["C", "B"])]
    if beside_a_column:
        joints |= {"D": [30, 0], "E": [30, 12]}
        members.append(fn.Member(ends=["D", "E"]))
        supports["D"] = "fixed"
        loads.append(fn.PointLoad(at="E", down=400, right=5))
    bars = [fn.Bar(ends=[foot, "C"], EA=2e6, EI=5e4) for foot in "AB" if as_bars]
    section = fn.Section(E=2e8, A=0.01, I=2.5e-4) if members else None
    return fn.Structure(
        joints=joints, bars=bars, members=members, section=section, supports=supports, loads=loads, **more
    )


@pytest.mark.parametrize("more", [{}, {"tilt": 1.2}, {"beside_a_column": True}])
@pytest.mark.parametrize("as_bars", [False, True])
@pytest.mark.parametrize(
    ("rise", "limit", "words"), [(0.5, 0.8005, "snaps through at 80%"), (0.05, 1.5, "at 1.5 times")]
)
def test_rafters_are_seen_to_snap_through_unasked(rise, limit, words, as_bars, more):
    result = fn.solve(rafters(rise, limit, as_bars=as_bars, **more))
    assert any("snap" in each and words in each for each in result.warnings)
    assert result.fails == (limit < 1) and result.buckling.factor > 1


@pytest.mark.parametrize("limit", [0.3, 2.3, 5])
def test_a_small_part_snaps_through_beside_a_column_that_sways_far(limit):
    problem = rafters(0.05, limit, as_bars=True, beside_a_column=True, stability=fn.Stability())
    assert fn.solve(problem).limit_factor == approx(limit, rel=1e-5)


def test_steep_rafters_get_no_such_warning():
    result = fn.solve(rafters(6, 200))
    assert result.buckling.factor < 50 and "snap" not in " ".join(result.warnings)
