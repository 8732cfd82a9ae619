"""Results are read alike on every kind, and a wrong name gets the right ones."""

import copy
import dataclasses
import json
import pickle

import pytest

import funicular as fn
from tests.problems import ROOT

TRAFFIC = {"axles": [fn.Axle(down=10)]}
LOADS = [fn.PointLoad(at=2, down=40)]
COMBINED = {"combinations": {"ULS": {"dead": 1.5}}}
ARCH = fn.Arch(fn.Parabola(span=8, rise=2), hinges=["crown"], loads=LOADS, moving=fn.Moving(**TRAFFIC), **COMBINED)
CABLE = fn.Cable(span=8, thrust=50, loads=LOADS, **COMBINED)
BEAM = fn.Structure(
    joints={"A": [0, 0], "B": [8, 0]},
    members=[fn.Member(ends=["A", "B"])],
    supports={"A": "pin", "B": "roller"},
    loads=LOADS,
    moving=fn.Moving(**TRAFFIC),
    **COMBINED,
)
TRUSS = fn.Structure(
    joints={"A": [0, 0], "B": [8, 0], "C": [4, 3]},
    bars=["A-B", "A-C", "B-C"],
    supports={"A": "pin", "B": "roller"},
    loads=[fn.PointLoad(at="C", down=60)],
    moving=fn.Moving(on=["A-B"], **TRAFFIC),
    **COMBINED,
)


@pytest.mark.parametrize("problem", [ARCH, CABLE, BEAM])
def test_reactions_are_read_alike(problem):
    """By the lever rule, A takes three quarters of a load at the quarter point."""
    result = fn.solve(problem)
    for reactions, at_a in ((result.reactions, 30), (result.combinations.ULS.reactions, 45)):
        assert reactions.A.fy == reactions["A"].fy == pytest.approx(at_a)
        assert list(reactions) == ["A", "B"]
        assert dict(reactions.items()) == {"A": reactions.A, "B": reactions.B}
        assert (len(reactions), "B" in reactions, "C" in reactions, reactions.get("C")) == (2, True, False, None)
        assert pickle.loads(pickle.dumps(reactions)) == copy.deepcopy(reactions) == reactions
        assert hash(reactions) == hash(copy.copy(reactions))


@pytest.mark.parametrize("problem", [ARCH, BEAM])
def test_so_are_those_of_influence_lines_and_moving_loads(problem):
    result = fn.solve(problem)
    lines, moving = result.influence([2, 6]).reactions, result.moving
    assert lines.A.fy is lines["A"].fy
    assert [each.fy.tolist() for _, each in lines.items()] == [pytest.approx([0.75, 0.25]), pytest.approx([0.25, 0.75])]
    assert moving.reactions.A.fy.max.total == moving.reactions["A"]["fy"].max.total == pytest.approx(40)
    as_json = json.loads(json.dumps(dataclasses.asdict(moving)))
    assert as_json["reactions"]["B"]["fy"]["max"]["total"] == pytest.approx(20)
    assert pickle.loads(pickle.dumps(moving)).reactions.A == moving.reactions.A


def test_so_are_those_of_a_girder():
    reactions = fn.solve(fn.read(ROOT / "gallery" / "2-cables" / "stiffening-girder.toml")).girder.reactions
    assert dict(reactions) == vars(reactions) == {"A": reactions.A, "B": reactions.B}


def test_the_records_of_one_span_are_still_records():
    result = fn.solve(ARCH)
    assert list(vars(result.reactions)) == list(dataclasses.asdict(result.reactions)) == ["A", "B"]
    lines = result.influence().reactions
    assert lines in {lines}
    assert lines != result.influence().reactions


def test_a_bar_or_member_is_found_from_either_end():
    truss, beam = fn.solve(TRUSS), fn.solve(BEAM)
    assert truss.bars["B-A"].N == 40
    assert truss.envelope.bars["C-A"].N_min.value == pytest.approx(-75)
    for bars in (truss.moving.bars, truss.influence().bars):
        assert bars["C-B"] is bars.get("C-B") is bars["B-C"]
        assert list(bars) == ["A-B", "A-C", "B-C"]
    for members in (beam.members, beam.envelope.members, beam.moving.members, beam.influence().members):
        assert members["B-A"] is members["A-B"]


def test_joints_may_have_awkward_names():
    names = ["L-1", "to_dict", "items"]
    truss = fn.Structure(
        joints=dict(zip(names, [[0, 0], [8, 0], [4, 3]], strict=True)),
        bars=[fn.Bar(ends=[names[one], names[other]]) for one, other in ((0, 1), (0, 2), (1, 2))],
        supports={"L-1": "pin", "to_dict": "roller"},
        loads=[fn.PointLoad(at="items", down=60)],
    )
    result = fn.solve(truss)
    assert result.bars["to_dict-L-1"].N == 40
    assert result.to_dict()["reactions"]["to_dict"]["fy"] == pytest.approx(30)
    assert dict(result.joints.items())["items"].y == 3


@pytest.mark.parametrize(
    ("problem", "part", "wrong", "said"),
    [
        (ARCH, "reactions", "C", "no support 'C'; this result has 'A' and 'B'"),
        (CABLE, "combinations", "uls", "no combination 'uls'; this result has 'ULS'. Did you mean 'ULS'?"),
        (TRUSS, "reactions", "C", "no support 'C'; this result has 'A' and 'B'"),
        (TRUSS, "joints", "D", "no joint 'D'; this result has 'A', 'B' and 'C'"),
        (TRUSS, "bars", "tie", "no bar 'tie'; this result has 'A-B', 'A-C' and 'B-C'"),
        (TRUSS, "members", "deck", "no member 'deck'; this result has none"),
        (BEAM, "members", "deck", "no member 'deck'; this result has 'A-B'"),
    ],
)
def test_a_wrong_name_gets_the_right_ones(problem, part, wrong, said):
    named = getattr(fn.solve(problem), part)
    with pytest.raises(KeyError) as in_brackets:
        named[wrong]
    with pytest.raises(AttributeError) as after_a_dot:
        getattr(named, wrong)
    assert str(in_brackets.value) == str(after_a_dot.value) == f"there is {said}"
    assert in_brackets.value.args[0] == wrong


def test_a_verification_prints_as_the_command_does(command):
    path = ROOT / "gallery" / "9-trusses" / "fink.toml"
    printed = str(fn.verify(fn.solve(fn.read(path))))
    assert printed.split()[:3] == ["constructed", "computed", "expected"]
    assert "The two routes agree" in printed
    assert printed in command("verify", path).stdout


def test_a_rider_on_a_bare_cable_has_its_reactions_read_alike():
    """Standing at A, the whole of its weight goes there."""
    reactions = fn.solve(fn.Cable(span=8, length=9, moving=fn.Moving(**TRAFFIC))).moving.reactions
    assert reactions.A.fy is reactions["A"]["fy"]
    assert reactions.A.fy.max.total == pytest.approx(10, rel=1e-3)


def test_a_wrong_ring_gets_the_right_ones():
    ring = fn.Ring(name="nave", shape="circle", points=[[0, 0], [5, 5], [10, 0]], thickness=1, blocks=20)
    rings = fn.solve(fn.Blocks(weight=20, rings=[ring])).rings
    assert rings.nave is rings["nave"]
    with pytest.raises(KeyError, match="there is no ring 'aisle'; this result has 'nave'"):
        rings["aisle"]
