"""Forms of whole structures, against closed forms."""

import ast
import re
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from funicular.kinds.found.figure import FoundFigure
from funicular.kinds.result import opened
from tests.problems import ROOT
from tests.sheet.test_svg import texts

CASES = ROOT / "tests" / "cases"
FOUND = ["bowstring", "constant-force-chord", "least-material", "prestress", "side-spans", "tree"]


def bowstring(find, panels=6, heights=2.0, loads=1.0, **more):
    lower, upper = (["A", *(f"{row}{at}" for at in range(1, panels)), "B"] for row in "LU")
    joints = {name: [at, 0] for at, name in enumerate(lower)}
    joints |= {f"U{at}": [at, y] for at, y in enumerate(np.broadcast_to(heights, panels - 1).tolist(), 1)}
    bars = [f"{one}-{other}" for row in (lower, upper) for one, other in zip(row, row[1:], strict=False)]
    bars += [f"L{at}-U{at}" for at in range(1, panels)]
    keys = {"bars": bars, "loads": [fn.PointLoads(at=lower[1:-1], down=loads)]} | more
    find = fn.Find(**({"y": upper[1:-1]} | find))
    return fn.Structure(joints=joints, supports={"A": "pin", "B": "roller"}, find=find, **keys)


def heights(result):
    return [joint.y for name, joint in result.joints.items() if name.startswith("U")]


def beam_moments(loads):
    x, span = np.arange(1, len(loads) + 1), len(loads) + 1
    return np.minimum.outer(x, x) * (span - np.maximum.outer(x, x)) / span @ loads


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.sampled(2)
def test_a_rib_is_the_beams_moment_over_the_tie_force(seed):
    rng = np.random.default_rng(seed)
    loads, tie = rng.uniform(1, 9, 5), rng.uniform(5, 40) * rng.choice([-1, 1])
    sketch = rng.uniform(0.5, 3, 5) if seed % 2 else 0.0
    result = fn.solve(bowstring({"forces": {"A-L1": tie}}, heights=sketch, loads=loads))
    assert heights(result) == approx(beam_moments(loads) / tie, rel=1e-11)
    assert fn.verify(result).ok


@pytest.mark.parametrize("name", FOUND)
@pytest.mark.sampled(2)
def test_a_rough_sketch_gives_the_same_form(name):
    problem = fn.read(CASES / f"find-{name}.toml")
    exact = fn.solve(problem).shape.joints
    depth, rng = np.ptp([y for _, y in exact.values()]), np.random.default_rng(len(name))
    for _ in range(6):
        joints = {joint: list(point) for joint, point in exact.items()}
        for axis, key in enumerate("xy"):
            for joint in getattr(problem.find, key):
                joints[joint][axis] += rng.choice([-1, 1]) * rng.uniform(0.1, 0.2) * depth
        found = fn.solve(replace(problem, joints=joints)).shape.joints
        assert np.array(list(found.values())) == approx(np.array(list(exact.values())), abs=1e-7 * depth)


@pytest.mark.parametrize("name", ["bowstring", "constant-force-chord", "least-material"])
@pytest.mark.parametrize("height", [0, 1e-3])
def test_and_so_does_a_flat_one(name, height):
    problem = fn.read(CASES / f"find-{name}.toml")
    flat = {joint: [x, height if y else 0] for joint, (x, y) in problem.joints.items()}
    assert heights(fn.solve(replace(problem, joints=flat))) == approx(heights(fn.solve(problem)), rel=1e-7)


@pytest.mark.parametrize("side", [1, -1])
def test_of_two_forms_the_nearer_is_taken(side):
    # Σ|N|·l = 2·H·L + (Σ V²·dx + Σ P·M)/H, with both sums 17.5, is least at H² = 35/12.
    result = fn.solve(bowstring({"least": "load_path"}, heights=side * 0.3))
    assert heights(result) == approx(side * beam_moments(np.ones(5)) / np.sqrt(35 / 12), rel=1e-9)


def test_the_least_load_path_may_lie_on_a_kink():
    problem = bowstring({"least": "load_path"}, heights=[1, 2.6, 2, 1.9, 1.6])
    braced = fn.solve(replace(problem, bars=[*problem.bars, "L1-U2", "L2-U3", "U3-L4", "U4-L5"]))
    for name in problem.find.y:
        for step in (-1e-4, 1e-4):
            x, y = braced.shape.joints[name]
            moved = replace(braced.shape, joints={**braced.shape.joints, name: [x, y + step]})
            assert fn.solve(moved).load_path.total > braced.load_path.total
    assert [braced.bars[name].N for name in ("L1-U2", "L2-U3")] == [0, 0]


def test_own_weight_follows_the_form():
    # Each rafter weighs w·l, so the tie has w·l·a/2y, with a = 4. That is 20/3 for w = 2, y = 3 and l = 5.
    gable = fn.Structure(
        joints={"A": [0, 0], "B": [8, 0], "C": [4, 1]},
        bars=["A-B", "A-C", "B-C"],
        supports={"A": "pin", "B": "roller"},
        loads=[fn.DistributedLoad(on=["A-C", "B-C"], down=2, per="length")],
        find=fn.Find(y=["C"], forces={"A-B": 20 / 3}),
    )
    assert fn.solve(gable).joints["C"].y == approx(3, rel=1e-12)
    # The load path is w·l·(2a² + y²)/y, whose least is at 2y⁴ + a²y² = 2a⁴.
    least = fn.solve(replace(gable, find=fn.Find(y=["C"], least="load_path")))
    assert least.joints["C"].y == approx(4 * np.sqrt((np.sqrt(17) - 1) / 4), rel=1e-9)
    filled = replace(
        gable, loads=[fn.FillLoad(on=["A-C", "B-C"], level=5, weight=1)], find=fn.Find(y=["C"], forces={"A-B": 8})
    )
    # The crown takes a·(level − 2y/3), so the tie has 8·(5 − 2y/3)/y.
    assert fn.solve(filled).joints["C"].y == approx(3, rel=1e-11)


@pytest.mark.parametrize("stiffness", [None, 1e4])
def test_the_found_structure_keeps_its_prestress(stiffness, tmp_path):
    result = fn.solve(replace(fn.read(CASES / "find-prestress.toml"), EA=stiffness))
    again = fn.solve(fn.read(fn.write(result.shape, tmp_path / "found.toml")))
    assert [again.bars[f"L{at}-U{at}"].N for at in (1, 2, 3)] == approx([10] * 3)
    loaded = fn.solve(replace(result.shape, loads=[fn.PointLoads(at=["U1", "U2", "U3"], down=500)]))
    assert loaded.bars["L2-U2"].slack


def test_combinations_act_on_the_one_form():
    diagonals = ["U1-L2", "U2-L3", "L3-U4", "L4-U5"]
    plain = bowstring({"forces": {"A-L1": 2} | dict.fromkeys(diagonals, 0), "case": "dead"})
    crowd = fn.PointLoad(at="L2", down=3, case="crowd")
    problem = replace(
        plain,
        bars=[*plain.bars, *diagonals],
        loads=[*plain.loads, crowd],
        combinations={"empty": {"dead": 1}, "full": {"dead": 1, "crowd": 1}},
    )
    result = fn.solve(problem)
    assert heights(result.combinations["full"]) == approx(beam_moments(np.ones(5)) / 2)
    assert result.combinations["empty"].bars["U1-L2"].N == 0 != result.combinations["full"].bars["U1-L2"].N
    assert fn.verify(result).ok and "Form diagram, under dead" in texts(fn.draw(result).svg())
    assert "Form diagram" in texts(fn.draw(result.combinations["full"]).svg())
    with pytest.raises(fn.NoSolutionError, match="found for the case 'dead', this is a mechanism"):
        fn.solve(replace(problem, bars=plain.bars, find=replace(plain.find, forces={"A-L1": 2})))


def test_the_advice_on_missing_conditions_can_be_followed():
    upper = [f"U{at}" for at in range(1, 6)]
    with pytest.raises(fn.NoSolutionError, match="6 conditions are missing") as caught:
        fn.solve(bowstring({"x": upper}))
    forces = ast.literal_eval(re.search(r"\{.*?\}", str(caught.value))[0])
    result = fn.solve(bowstring({"x": upper, "forces": forces}))
    assert {name: result.bars[name].N for name in forces} == approx(forces)


@pytest.mark.parametrize(
    ("find", "words"),
    [
        (
            {"forces": {"A-L1": 2, "L2-L3": 3}},
            "A-L1 = 2 and L2-L3 = 3; the nearest force that A-L1 can have is about 3",
        ),
        ({"forces": {"A-U1": -1}}, "nearest force that A-U1 can have is about -2.5"),
        ({"forces": {"A-L1": 2, "L1-U1": 5}}, "nearest force that L1-U1 can have is about 1"),
        ({"y": ["U1"]}, "no form near the sketch is in balance"),
        ({"y": ["U9"]}, "no joint 'U9'"),
        ({"forces": {"A-U9": 1}}, "no bar or member 'A-U9'"),
        ({"case": "snow"}, "no load has this case"),
    ],
)
def test_refusals(find, words):
    with pytest.raises(fn.FunicularError) as caught:
        fn.solve(bowstring(find))
    assert words in str(caught.value)


def test_a_cable_never_pushes_and_a_bar_never_vanishes():
    problem = bowstring({"forces": {"A-L1": 2}})
    with pytest.raises(fn.NoSolutionError, match="the cable A-U1 would push"):
        fn.solve(replace(problem, bars=[bar for bar in problem.bars if bar != "A-U1"], cables=["A-U1"]))
    # The beam's moment vanishes under the second load, and with it the depth.
    with pytest.raises(fn.NoSolutionError, match="L2-U2 has no length"):
        fn.solve(bowstring({"forces": {"A-L1": 2}}, panels=4, loads=[1, 0, -1]))


def test_the_board_draws_the_forces_first_and_the_form_from_them():
    drawing = fn.draw(fn.solve(fn.read(CASES / "find-constant-force-chord.toml")))
    captions = [step.caption for step in drawing.steps]
    assert {"The sketch", "Circle of a constant force"} <= set(texts(drawing.svg()))
    assert sum("a circle of 100 kN about a" in caption for caption in captions) == 6
    assert sum(caption.startswith("A bar lies along its force") for caption in captions) == 5
    assert not any("computed" in caption for caption in captions)


RIB = ["A-U1", "U1-U2", "U2-U3", "U3-U4", "U4-U5", "U5-B"]


@pytest.mark.parametrize("find", [{"forces": dict.fromkeys(RIB, -6)}, {"equal": [RIB]}])
def test_one_force_in_a_rib_on_upright_hangers_is_told_to_free_x(find):
    with pytest.raises(fn.NoSolutionError, match="list its joints in x too"):
        fn.solve(bowstring(find))


def test_under_a_half_load_each_number_says_which_loads_it_is_for():
    plain = bowstring({"forces": {"A-L1": 4}})
    half = replace(plain, loads=[*plain.loads, fn.PointLoads(at=["L1", "L2"], down=1, case="live")])
    assert "under the cases dead and live together" in str(fn.solve(half))
    with pytest.raises(fn.NoSolutionError, match="brace it with diagonals"):
        fn.solve(replace(half, find=replace(half.find, case="dead")))
    idle = dict.fromkeys(["U1-L2", "U2-L3", "L3-U4", "L4-U5"], 0)
    find = replace(half.find, case="dead", forces={"A-L1": 4} | idle)
    said = texts(fn.draw(fn.solve(replace(half, bars=[*half.bars, *idle], find=find))).svg())
    assert {"Forces in the bars, under all the loads (kN, tension positive)", "Under all the loads"} <= set(said)
    assert "Circle of a constant force" not in said


def test_the_exercise_hangs_its_loads_clear_of_the_hangers():
    solution, _ = opened(fn.solve(bowstring({"forces": {"A-L1": 4}})))
    with mock.patch("funicular.kinds.found.figure.draw_applied") as drawn:
        FoundFigure(solution).draw_frame(mock.MagicMock(scale=50.0), mock.MagicMock(), [], [])
    assert [load.hangs for load in drawn.call_args.args[1]] == [True] * 5
