"""Names become joints, and loads land where they were put, or are refused."""

from dataclasses import replace

import pytest

import funicular as fn

SUPPORTS = {"A": "pin", "B": "roller"}
TRIANGLE = fn.Structure(joints={"A": [0, 0], "B": [8, 0], "C": [4, 3]}, bars=["A-B", "A-C", "B-C"], supports=SUPPORTS)
GABLE = replace(TRIANGLE, bars=[], members=[fn.Member(ends=["A", "C"]), fn.Member(ends=["B", "C"])])


def reactions(problem, *loads):
    return [part for each in fn.solve(replace(problem, loads=loads)).reactions.values() for part in (each.fx, each.fy)]


@pytest.mark.parametrize("problem", [TRIANGLE, GABLE], ids=["bars", "members"])
@pytest.mark.parametrize(
    ("load", "expected"),
    [
        (fn.PointLoad(on="C-A", at=2, down=8), [0, 6, 0, 2]),
        (fn.PointLoad(on="B-C", at={"s": 2.5}, down=8), [0, 2, 0, 6]),
        (fn.PointLoads(on=["A-C", "B-C"], at=[1, 4, 8], down=8), [0, 11, 0, 13]),
        (fn.MomentLoad(on="B-C", at=6, ccw=8), [0, 1, 0, -1]),
        (fn.DistributedLoad(on="B-C", down=[0, 3]), [0, 2, 0, 4]),
        (fn.DistributedLoad(on=["C-B", "A-C"], down=[0, 3]), [0, 4, 0, 8]),
        (fn.DistributedLoad(on=["A-C", "B-C"], start=2, end="B", down=4), [0, 9, 0, 15]),
        (fn.DistributedLoad(on="A-C", down=4, per="length"), [0, 15, 0, 5]),
        (fn.DistributedLoad(on="A-C", pressure=16), [-48, 39, 0, 25]),
        (fn.FillLoad(on=["A-C", "B-C"], level=1.5, weight=2), [0, 3, 0, 3]),
    ],
)
def test_loads_along_bars_and_members_obey_the_lever_rule(problem, load, expected):
    assert reactions(problem, load) == pytest.approx(expected)


@pytest.mark.parametrize("problem", [TRIANGLE, GABLE], ids=["bars", "members"])
@pytest.mark.parametrize(
    ("load", "cause"),
    [
        (fn.DistributedLoad(on="C-A", down=[0, 3]), "read from the first end of A-C"),
        (fn.DistributedLoad(on=["C-A", "B-C"], pressure=1), "read from the first end of A-C"),
        (fn.PointLoad(on="C-A", at={"s": 1}, down=1), "read from the first end of A-C"),
        (fn.PointLoad(on="A-C", at="B", down=1), "the joint B does not lie on this"),
        (fn.PointLoad(at="Q", down=1), "there is no joint 'Q'"),
        (fn.SettlementLoad(support="C", down=1), "has no support"),
        (fn.SettlementLoad(support="B", right=1), "does not hold this movement"),
    ],
)
def test_a_load_that_could_land_elsewhere_is_refused(problem, load, cause):
    with pytest.raises(fn.InputError, match=cause):
        reactions(problem, load)


@pytest.mark.parametrize("kind", ["bars", "members"])
@pytest.mark.parametrize("first", [-1.2, 0.1, 512345.67])
def test_the_joints_of_a_chord_are_found_despite_rounding(kind, first):
    chord = ["A-D", "B-D"]
    joints = {"C": [first, 3], "A": [0.3, 0], "D": [4.4, 0], "B": [8.6, 0]}
    parts = {"bars": ["C-D", *chord], "members": []}
    if kind == "members":
        parts = {"bars": ["C-D"], "members": [fn.Member(ends=name.split("-"), hinges=["D"]) for name in chord]}
    problem = fn.Structure(joints=joints, supports={"A": "roller", "B": "roller", "D": "pin", "C": "pin"}, **parts)
    loads = [fn.DistributedLoad(on=chord, start=start, end=end, down=2) for start, end in ((0.3, "D"), (4.4, 8.6))]
    loads.append(fn.PointLoads(on=chord, at=[0.3, 8.6], down=1))
    assert reactions(problem, *loads)[1::2] == pytest.approx([5.1, 5.2, 8.3, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("problem", "changes", "cause"),
    [
        (TRIANGLE, {"bars": ["A-B", "A-C", "B-D"]}, "there is no joint 'D'"),
        (TRIANGLE, {"bars": ["A-B"]}, "this joint is loose"),
        (TRIANGLE, {"cables": ["B-A"]}, "B-A doubles A-B"),
        (TRIANGLE, {"cables": ["A-A"]}, "has no length"),
        (TRIANGLE, {"loads": [fn.MomentLoad(at="C", ccw=1)]}, "C is a hinge"),
        (GABLE, {"members": [fn.Member(ends=["A", "C"], hinges=["B"])]}, "the joint B does not lie on this member"),
        (
            GABLE,
            {"joints": {"A": [0, 0], "B": [8, 0], "C": [0, 3]}, "section": fn.Section(I=1, law="secant")},
            "upright member A-C infinitely stiff",
        ),
        (
            GABLE,
            {
                "members": [fn.Member(ends=list(ends), shape="funicular", rise=1) for ends in ("AC", "CB")],
                "loads": [fn.DistributedLoad(on=["A-C", "C-B"], down=[1, 5])],
            },
            "a ramp over several members cannot shape",
        ),
    ],
)
def test_a_faulty_description_is_refused(problem, changes, cause):
    with pytest.raises(fn.InputError, match=cause):
        fn.solve(replace(problem, **changes))


@pytest.mark.parametrize("names", [(1, 2, 3), ("a-1", "a-2", "top"), ("1.5", "Süd ost", "crown")])
def test_any_names_serve(names):
    left, right, top = names
    truss = fn.Structure(
        joints=dict(zip(names, TRIANGLE.joints.values(), strict=True)),
        bars=[f"{left}-{right}", f"{left}-{top}", f"{right}-{top}"],
        supports={left: "pin", right: "roller"},
        loads=[fn.PointLoad(at=top, down=60)],
    )
    result = fn.solve(truss)
    assert [bar.N for bar in result.bars.values()] == [40, -50, -50]
    assert fn.verify(result).ok


def test_a_number_that_is_both_an_x_and_a_joint_gets_a_warning():
    beam = fn.Structure(
        joints={1: [0, 0], 2: [6, 0], 3: [10, 0]},
        members=[fn.Member(ends=[1, 3], hinges=[2])],
        supports={1: "fixed", 3: "roller"},
        loads=[fn.PointLoad(at=2, down=8)],
    )
    result = fn.solve(beam)
    assert result.reactions["3"].fy == 4
    assert "is at x = 2, not at the joint 2" in result.warnings[0]
    assert "is taken as the joint 2, not as x = 2" in result.warnings[1]


def test_loads_at_named_joints_take_no_y():
    with pytest.raises(fn.InputError, match="they take no y") as refusal:
        reactions(TRIANGLE, fn.PointLoads(at=["C"], y=3, down=1))
    assert refusal.value.key == "loads[0].y"
