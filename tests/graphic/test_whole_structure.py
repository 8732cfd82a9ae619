"""The board constructs trusses and members, and is handed only their redundants."""

from dataclasses import replace

import pytest

import funicular as fn
from funicular.kinds.structure.construct import construct
from funicular.statics.elastic.framework.system import System
from tests.kinds.structure.stiffness import imposed_on
from tests.problems import ROOT
from tests.structures import random_structure, random_truss


def check(problem):
    result = fn.solve(problem)
    verification = fn.verify(result)
    assert [row for row in verification.rows if not row.ok] == []
    assert bool(verification.handed) == bool(result.indeterminacy)
    assert len(construct(result._solution).march.handed) == result.indeterminacy


@pytest.mark.parametrize("seed", range(100))
def test_random_trusses(seed):
    check(random_truss(seed) if seed % 4 else imposed_on(random_truss(seed), seed))


# The last three have an idle member, in which rounding is no thrust line.
@pytest.mark.parametrize("seed", [*range(10), 114, 134, 144])
def test_random_structures(seed):
    check(random_structure(seed) if seed % 4 else imposed_on(random_structure(seed), seed))


@pytest.mark.parametrize("name", ["frame-overhang", "frame-gerber", "frame-raised-tie", "truss-complex"])
def test_nothing_is_handed_to_what_is_determinate(name):
    verification = fn.verify(fn.solve(fn.read(ROOT / "tests" / "cases" / f"{name}.toml")))
    assert (verification.ok, verification.handed) == (True, ())


def test_a_jib():
    jib = fn.Structure(
        joints={"A": [0, 0], "B": [6, 0], "C": [4, 0], "D": [0, 3]},
        members=[fn.Member(ends=["A", "B"])],
        cables=["C-D"],
        supports={"A": "pin", "D": "pin"},
        loads=[fn.PointLoad(at="B", down=10)],
    )
    verification = fn.verify(fn.solve(jib))
    assert (verification.ok, verification.handed) == (True, ())
    assert [row.constructed for row in verification.rows if row.key == "bars.C-D.N"] == [pytest.approx(25)]


@pytest.mark.parametrize("make", [random_truss, random_structure])
@pytest.mark.parametrize("seed", range(3))
def test_a_fault_in_the_computation_is_found(make, seed, monkeypatch):
    causes = System.causes
    monkeypatch.setattr(System, "causes", lambda system: causes(system) * (1 + 1e-5))
    assert not fn.verify(fn.solve(make(seed))).ok


@pytest.mark.parametrize("make", [random_truss, random_structure])
@pytest.mark.parametrize("seed", range(2))
def test_imposed_movements_alone(make, seed):
    check(imposed_on(replace(make(seed), loads=[]), seed))


@pytest.mark.parametrize("make", [random_truss, random_structure])
def test_no_loads_at_all(make):
    check(replace(make(1), loads=[]))
