"""Members that bend, against independent solvers, reciprocity, and the arch."""

from dataclasses import replace

import numpy as np
import pytest

import funicular as fn
from funicular.statics.elastic.framework import rows
from tests.kinds.structure.pynite import by_pynite
from tests.kinds.structure.stiffness import by_stiffness, close, forces_of, imposed_on, movements_of
from tests.problems import random_loads
from tests.structures import random_structure

STEEL = fn.Section(E=2e8, I=1e-4)


def with_sections(problem, **changes):
    members = [replace(member, section=replace(member.section, **changes)) for member in problem.members]
    return replace(problem, members=members)


@pytest.mark.parametrize("seed", range(12))
def test_random_structures_agree_with_a_fine_polyline(seed, algebra):
    problem = random_structure(seed)
    if seed % 2:
        problem = imposed_on(problem, seed)
    result, (forces, movements) = fn.solve(problem), by_stiffness(problem)
    assert result.mechanisms == 0
    assert forces_of(result) == close(forces, 2e-4)
    assert movements_of(result) == close(movements, 2e-4)


@pytest.mark.parametrize("seed", range(6))
def test_straight_members_agree_with_pynite(seed):
    problem = with_sections(random_structure(seed, straight=True), G=None, shear_area=None, parts=())
    loads = [load for load in problem.loads if load.type == "point"]
    loads += [fn.DistributedLoad(on=member.name, down=3, right=1, per="length") for member in problem.members]
    problem = replace(problem, loads=loads)
    result, (forces, movements) = fn.solve(problem), by_pynite(problem)
    assert forces_of(result)[: len(forces)] == close(forces, 1e-5)
    assert movements_of(result)[: len(movements)] == close(movements, 1e-5)


@pytest.mark.parametrize("seed", range(6))
def test_maxwell_and_betti_reciprocity(seed):
    problem = random_structure(seed)
    one, other = problem.members[0], problem.members[-1]
    force = fn.PointLoad(on=one.name, at=one.stations[0], right=3, down=4)
    couple = fn.MomentLoad(on=other.name, at=other.stations[1], ccw=7)
    turned = fn.solve(replace(problem, loads=[force])).members[other.name].stations[1].after.rotation
    moved = fn.solve(replace(problem, loads=[couple])).members[one.name].stations[0]
    assert 7 * turned == pytest.approx(3 * moved.ux - 4 * moved.uy, rel=1e-8, abs=1e-13)


@pytest.mark.parametrize("seed", [0, 1, 2, 4])
def test_what_is_rigid_is_the_limit_of_what_is_very_stiff(seed, algebra):
    problem = with_sections(random_structure(seed, redundant=True, straight=seed % 2), A=None, parts=())
    rigid = fn.solve(replace(problem, bars=[bar.ends for bar in problem.bars]))
    stiff = replace(with_sections(problem, A=1e5), bars=[replace(bar, EA=3e12) for bar in problem.bars])
    assert forces_of(rigid) == close(forces_of(fn.solve(stiff)), 1e-4)


def test_a_self_stress_that_strains_next_to_nothing_settles_in_a_large_structure_too(monkeypatch):
    problem = with_sections(random_structure(3, redundant=True, straight=True), A=None, parts=())
    problem = replace(problem, bars=[bar.ends for bar in problem.bars])
    dense = forces_of(fn.solve(problem))
    monkeypatch.setattr(rows, "_MOST_DENSE", 0)
    assert forces_of(fn.solve(problem)) == close(dense, 1e-6)


def test_a_rigid_line_between_pins_shares_a_push_by_the_lever_rule(algebra):
    line = fn.Structure(
        joints={"A": [0, 0], "B": [3, 4], "C": [12, 16]},
        members=[fn.Member(ends=["A", "B"]), fn.Member(ends=["C", "B"])],
        supports={"A": "pin", "C": "pin"},
        loads=[fn.PointLoad(at="B", right=12, down=-16)],
    )
    result = fn.solve(line)
    assert [member.extremes.N_max.value for member in result.members.values()] == pytest.approx([15, -5])


@pytest.mark.parametrize("end", [(6, 0), (3, 4), (7, 2.4)])
def test_a_rigid_member_lets_its_end_settle_square_to_it(end, algebra):
    span = complex(*end)
    shift = -0.01j * span / abs(span)
    beam = fn.Structure(
        joints={"A": [0, 0], "B": end},
        members=[fn.Member(name="beam", ends=["A", "B"])],
        supports={"A": "fixed", "B": "fixed"},
        section=STEEL,
        loads=[fn.SettlementLoad(support="B", right=shift.real, down=-shift.imag)],
    )
    assert fn.solve(beam).reactions["A"].m == pytest.approx(6 * 2e4 * 0.01 / abs(span) ** 2)


@pytest.mark.parametrize(
    ("sections", "bars", "missing"),
    [
        ((STEEL, None), ["A-C"], "a section with E and I for B-C"),
        ((None, None), [fn.Bar(ends=["A", "C"], EA=1e5)], "a section with E and I for A-B and B-C"),
        ((fn.Section(I=1), None), ["A-C"], "a section with I for B-C"),
        ((STEEL, STEEL), [fn.Bar(ends=["A", "C"], EA=1e5), "B-D"], "EA for B-D"),
    ],
)
def test_a_redundant_structure_with_only_some_stiffness_says_what_is_missing(sections, bars, missing):
    members = [fn.Member(ends=list(ends), section=each) for ends, each in zip(("AB", "BC"), sections, strict=True)]
    joints, supports = {"A": [0, 0], "B": [4, 3], "C": [8, 0]}, {"A": "pin", "C": "roller"}
    if "B-D" in bars:
        joints["D"], supports["D"] = [4, 9], "pin"
    with pytest.raises(fn.InputError, match=missing):
        fn.solve(fn.Structure(joints=joints, members=members, bars=bars, supports=supports))


def arch_and_structure(seed, **more):
    rng = np.random.default_rng(seed)
    span, tied = rng.uniform(10, 40), seed % 3
    shape = [fn.Parabola, fn.Circle, fn.Ellipse, fn.Catenary, fn.Pointed][seed % 5]
    rise = span * (0.7 if shape is fn.Pointed else rng.uniform(0.15, 0.4))
    supports = [("pin", "pin"), ("fixed", "fixed"), ("fixed", "pin")][rng.integers(3)]
    places = [0.1 * span, 0.85 * span] if tied == 2 else ["A", "B"]
    if tied:
        supports = (supports[0], "roller")
    hinges, stations = [0.45 * span] if rng.random() < 0.5 else [], [0.05 * span, 0.3 * span]
    loads = [replace(load, case="live") for load in random_loads(rng, span, rise)]
    loads += [fn.TemperatureLoad(change=25), fn.SettlementLoad(support="B", down=0.01)]
    law, parts = str(rng.choice(["uniform", "secant"])), [fn.SectionPart(end=0.2 * span, I=0.05)]
    section = fn.Section(E=3e7, I=0.02, A=0.4, G=1e7, shear_area=0.3, alpha=1e-5, law=law, parts=parts)
    common = {"section": section, "loads": loads, **more}
    tie = fn.Tie(EA=4e5, alpha=2e-5, at=places if tied == 2 else ()) if tied else None
    arch = fn.Arch(shape(span=span, rise=rise), supports=supports, hinges=hinges, stations=stations, tie=tie, **common)
    joints = {"A": [0, 0], "B": [span, 0]}
    if tied == 2:
        joints |= {name: {"on": "rib", "at": x} for name, x in zip("DE", places, strict=True)}
    name = shape.__name__.lower()
    structure = fn.Structure(
        joints=joints,
        members=[fn.Member(name="rib", ends=["A", "B"], shape=name, rise=rise, hinges=hinges, stations=stations)],
        bars=[fn.Bar(name="tie", ends=list(joints)[-2:], EA=4e5, alpha=2e-5)] if tied else [],
        supports=dict(zip("AB", supports, strict=True)),
        **common,
    )
    return fn.solve(arch), fn.solve(structure)


def numbers(data):
    if isinstance(data, dict):
        data = [value for key, value in sorted(data.items()) if key not in ("x", "y", "s", "position")]
    if isinstance(data, list):
        return [number for each in data for number in numbers(each)]
    return [data] if isinstance(data, float) else []


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.sampled(2)
def test_an_arch_equals_the_same_thing_written_as_a_structure(seed):
    arch, structure = arch_and_structure(seed, combinations={"light": {"dead": 1, "live": 0.2}, "heavy": {"live": 1.5}})
    one, other = arch.to_dict(), structure.to_dict()
    assert numbers(other["reactions"]) == close(numbers(one["reactions"]))
    for key in ("stations", "extremes"):
        assert numbers(other["members"]["rib"][key]) == close(numbers(one[key]))
        assert numbers(other["envelope"]["members"]["rib"][key]) == close(numbers(one["envelope"][key]))
    if arch.problem.tie:
        assert arch.tie_force == pytest.approx(structure.bars["tie"].N)
    assert fn.verify(arch).ok


def test_so_do_the_moving_loads_on_an_arch_with_a_raised_tie():
    moving = fn.Moving(axles=[fn.Axle(down=60), fn.Axle(offset=3, down=100)], lane=4)
    one, other = (each.to_dict()["moving"] for each in arch_and_structure(5, moving=moving))
    assert numbers(other["reactions"]) == close(numbers(one["reactions"]))
    rib = other["members"]["rib"]
    assert numbers(rib["stations"]) == close(numbers(one["stations"]), 1e-6)
    # M peaks at the tie's joint, and the N and V that go with it may be those of either side.
    totals = [[worst["total"] for worst in each["extremes"].values() if worst] for each in (rib, one)]
    assert totals[0] == close(totals[1], 1e-6)
