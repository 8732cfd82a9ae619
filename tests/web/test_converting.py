"""A problem in other units is the same structure."""

import pytest
from pytest import approx

import funicular as fn
from funicular.files.problem.reading import Reader
from funicular.files.problem.starters import STARTERS, starter
from funicular.files.problem.syntax import parsed
from funicular.files.problem.writing import to_document
from funicular.web.converting import convert
from tests.problems import GALLERY

FOOT, KIP = 0.3048, 4.4482216152605
IMPERIAL = {"length": "ft", "force": "kip"}
# The size of one kip·ftⁿ in kN·mⁿ, for the powers that a result may have.
SIZES = [KIP**force * FOOT**length for force in (0, 1) for length in range(-2, 3)]


def in_units(document, units):
    return convert({"problem": document, "units": units})["problem"]


def numbers(value, path=""):
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(each, f"{path}.{key}")
    elif isinstance(value, float):
        yield path, value


@pytest.mark.parametrize("kind", STARTERS)
def test_the_results_agree_in_other_units(kind):
    metric = parsed(starter(kind))
    results = [fn.solve(Reader(None).problem(each)).to_dict() for each in (metric, in_units(metric, IMPERIAL))]
    before, after = (dict(numbers(each)) for each in results)
    # Zeros are only rounding, and where a peak lies is in doubt on a symmetric structure.
    compared = [path for path in before if abs(before[path]) > 1e-5 and "extremes" not in path]
    ratios = {path: before[path] / after[path] for path in compared}
    assert [path for path, ratio in ratios.items() if not any(ratio == approx(size, 1e-5) for size in SIZES)] == []
    assert any(ratio == approx(KIP, 1e-5) for ratio in ratios.values())
    claimed = dict(numbers(in_units(metric | {"expect": results[0]}, IMPERIAL)["expect"]))
    assert {path: claimed[path] for path in compared} == approx({path: after[path] for path in compared}, 1e-5)


def test_claims_about_traffic_are_converted():
    claims = {"moving.thrust.max": {"position": 1, "total": 1}, "influence": {"thrust": [1], "stations": [{"M": [1]}]}}
    assert in_units({"arch": {}, "expect": claims}, {"length": "cm", "force": "N"})["expect"] == {
        "moving.thrust.max": {"position": 100, "total": 1000},
        "influence": {"thrust": [1], "stations": [{"M": [100]}]},
    }


@pytest.mark.parametrize("path", GALLERY, ids=lambda path: path.stem)
@pytest.mark.slow
def test_what_the_gallery_expects_holds_in_other_units_and_comes_back_unchanged(path):
    document = to_document(fn.read(path))
    there = in_units(document, {"length": "in", "force": "kgf"})
    back = in_units(there, document.get("units", {}))
    assert dict(numbers(back)) == approx(dict(numbers(document)), rel=1e-13)
    assert fn.verify(fn.solve(Reader(None).problem(there))).ok


def test_names_weights_and_quantities_with_a_unit_are_left_alone():
    half_drawn = {
        "structure": {"EA": "300 MN"},
        "joints": {"1": [0, 0], "2": [4, 0]},
        "members": [{"ends": [1, 2], "shape": "bezier", "segments": [[[0, 0], [2, 1, 0.5], [4, 0]]]}],
        "loads": [
            {"type": "point", "at": 2, "down": 1},
            {"type": "point", "on": "1-2", "at": 2, "force": 1, "angle": 270},
            {"type": "settlement", "support": 2, "down": 0.01, "ccw": 0.1},
        ],
        "expect": {"reactions": {"1": {"fy": 3}}, "tolerance": 0.01},
    }
    assert in_units(half_drawn, {"length": "cm", "force": "N"}) == {
        "units": {"length": "cm", "force": "N"},
        "structure": {"EA": "300 MN"},
        "joints": {"1": [0, 0], "2": [400, 0]},
        "members": [{"ends": [1, 2], "shape": "bezier", "segments": [[[0, 0], [200, 100, 0.5], [400, 0]]]}],
        "loads": [
            {"type": "point", "at": 2, "down": 1000},
            {"type": "point", "on": "1-2", "at": 200, "force": 1000, "angle": 270},
            {"type": "settlement", "support": 2, "down": 1, "ccw": 0.1},
        ],
        "expect": {"reactions": {"1": {"fy": 3000}}, "tolerance": 0.01},
    }


def test_a_claim_with_a_unit_is_read_by_its_own_dimension():
    claims = {"moving": {"thrust": {"max": {"position": "2500 mm", "total": "3000 N"}}}}
    arch = Reader(None).problem({"arch": {"shape": "parabola", "span": 20, "rise": 4}, "expect": claims})
    assert dict(arch.expect) == {"moving.thrust.max.position": 2.5, "moving.thrust.max.total": 3}
    dome = to_document(Reader(None).problem(parsed(starter("dome")))) | {"expect": {"stations": [{"hoop": "4 N/mm"}]}}
    assert dict(Reader(None).problem(dome).expect) == {"stations.0.hoop": 4}
