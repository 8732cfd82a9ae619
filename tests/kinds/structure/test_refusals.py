"""Mechanisms, poor forms, and keys that must count."""

from dataclasses import replace

import numpy as np
import pytest

import funicular as fn
from funicular.statics.elastic.framework import rows
from tests.kinds.structure.stiffness import by_stiffness, close, forces_of, imposed_on, movements_of
from tests.problems import ROOT
from tests.structures import pratt, random_truss


def triangle(rise=3, **changes):
    plain = fn.Structure(
        joints={"A": [0, 0], "B": [8, 0], "C": [4, rise]},
        bars=["A-B", "A-C", "B-C"],
        supports={"A": "pin", "B": "roller"},
        loads=[fn.PointLoad(at="C", down=60)],
    )
    return replace(plain, **changes)


def test_a_bowstring_without_diagonals_carries_only_its_own_loads(algebra):
    bowstring = fn.read(ROOT / "tests" / "cases" / "truss-funicular-bowstring.toml")
    result = fn.solve(bowstring)
    assert result.mechanisms
    assert "This is a mechanism, which carries these loads" in result.warnings[0]
    with pytest.raises(fn.NoSolutionError, match="the loads set it going"):
        fn.solve(replace(bowstring, loads=[*bowstring.loads, fn.PointLoad(at="L1", down=0.001)]))


@pytest.mark.parametrize("seed", range(4))
def test_a_swinging_bar_on_a_redundant_truss_changes_nothing_else(seed, algebra):
    truss = imposed_on(random_truss(seed, redundants=2), seed)
    x, y = truss.joints["C"]
    swinging = replace(
        truss, joints={**truss.joints, "Z": [x, y - 30]}, bars=[*truss.bars, fn.Bar(ends=["C", "Z"], EA=1)]
    )
    result, (forces, movements) = fn.solve(swinging), by_stiffness(truss)
    assert (result.indeterminacy, result.mechanisms, result.joints["Z"].ux) == (2, 1, None)
    assert forces_of(result)[:-1] == close(forces, 1e-7)
    assert movements_of(result)[:-2] == close(movements, 1e-7)
    with pytest.raises(fn.NoSolutionError, match="going: Z would move"):
        fn.solve(replace(swinging, loads=[fn.PointLoad(at="Z", right=1)]))


def test_a_flat_triangle_is_nearly_critical(algebra):
    [warning] = fn.solve(triangle(rise=0.01)).warnings
    assert "nearly critical: a load at C can cause a force of 200 times itself" in warning


@pytest.mark.parametrize(("panels", "depth"), [(6, 3), (30, 1), (100, 3)])
def test_an_ordinary_long_truss_is_not(panels, depth):
    assert not fn.solve(pratt(panels, depth=depth)).warnings


def test_a_rigid_bar_lets_its_end_settle_square_to_it_but_not_along_it(algebra):
    bar = fn.Structure(joints={"A": [0, 0], "B": [7, 2.4]}, bars=["A-B"], supports={"A": "pin", "B": "pin"})
    assert fn.solve(replace(bar, loads=[fn.SettlementLoad(support="B", right=0.024, down=0.07)])).bars["A-B"].N == 0
    with pytest.raises(fn.NoSolutionError, match="infinite force"):
        fn.solve(replace(bar, loads=[fn.SettlementLoad(support="B", right=0.024)]))


def test_the_rigid_legs_of_a_secant_portal_fix_its_beam(monkeypatch):
    monkeypatch.setattr(rows, "_MOST_DENSE", 0)
    portal = fn.Structure(
        joints={"A": [0, 0], "C": [0, 4], "D": [6, 4], "B": [6, 0]},
        members=[fn.Member(name="portal", ends=["A", "B"], shape="polyline", points=[[0, 4], [6, 4]])],
        supports={"A": "fixed", "B": "fixed"},
        section=fn.Section(E=2e8, I=1e-4, law="secant"),
        loads=[fn.DistributedLoad(down=1)],
    )
    moment = fn.solve(portal).members["portal"].at(3).M
    assert moment == pytest.approx(6**2 / 24)


STEEL = fn.Section(E=2e8, I=1e-4, A=0.01, alpha=1e-5)
RIB = fn.Member(name="rib", ends=["A", "B"], shape="parabola", rise=2, stations=[3])
STAYED = fn.Structure(
    joints={"A": [0, 0], "B": [8, 0], "C": {"on": "rib", "at": 2}, "D": [5, -3]},
    members=[RIB],
    bars=["C-D"],
    supports={"A": "fixed", "B": "roller", "D": "pin"},
    EA=1e5,
    alpha=1e-5,
    section=STEEL,
    loads=[fn.PointLoad(on="rib", at=5, down=10), fn.TemperatureLoad(change=10)],
)
CHANGES = [
    {"EA": 2e5},
    {"alpha": 2e-5},
    {"bars": [], "cables": ["C-D"]},
    *({"bars": [fn.Bar(ends=["C", "D"], **key)]} for key in ({"EA": 2e5}, {"alpha": 0}, {"misfit": 0.001})),
    *({"section": replace(STEEL, **key)} for key in ({"E": 1e8}, {"A": None}, {"alpha": 2e-5}, {"law": "secant"})),
    *(
        {"members": [replace(RIB, **key)]}
        for key in ({"shape": "circle"}, {"rise": -2}, {"hinges": ["A"]}, {"hinges": ["C"]}, {"stations": ["C"]})
    ),
    {"members": [replace(RIB, section=replace(STEEL, I=2e-4))]},
    {"supports": {**STAYED.supports, "B": fn.Support(type="roller", angle=70)}},
    {"loads": [STAYED.loads[0], fn.TemperatureLoad(change=10, on="rib")]},
    *({"loads": [*STAYED.loads, fn.SettlementLoad(support="A", **{key: 0.001})]} for key in ("down", "right", "ccw")),
]


@pytest.mark.parametrize("change", CHANGES, ids=lambda change: next(iter(change)))
def test_every_key_changes_the_result(change):
    before, after = (forces_of(fn.solve(each)) for each in (STAYED, replace(STAYED, **change)))
    assert np.abs(after - before).max() > 1e-3
