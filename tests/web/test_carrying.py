"""What stands on a structure comes along when that changes shape."""

import copy

import pytest
from pytest import approx

import funicular as fn
from funicular.files.problem.reading import Reader
from funicular.files.problem.starters import starter
from funicular.files.problem.syntax import parsed
from funicular.files.problem.writing import to_document
from funicular.kinds.carrying import value_at
from funicular.web.carrying import carried


def document_of(text):
    return to_document(Reader(None).problem(parsed(text if "=" in text else starter(text))))


def after(text, **changes):
    """The data that results from changes such as `arch__span=10`, which must have a solution."""
    before = document_of(text)
    document = copy.deepcopy(before)
    for name, value in changes.items():
        *way, last = (int(key) if key.isdigit() else key for key in name.split("__"))
        value_at(document, way)[last] = value
    problem, _ = carried(before, Reader(None).problem(document))
    fn.solve(problem)
    return to_document(problem)


def places(document):
    return [load.get("at") for load in document["loads"]]


def point_loads(*places, more=""):
    return "\nloads = [" + ", ".join(f'{{ type = "point", at = {at}, down = 1{more} }}' for at in places) + "]"


def test_a_length_along_the_axis_keeps_its_share_of_that_length():
    arch = 'arch = { shape = "circle", span = 20, rise = 10, hinges = [{ s = 12 }] }' + point_loads("{ s = 30 }", 5)
    halved = after(arch, arch__span=10, arch__rise=5)
    assert (places(halved), halved["arch"]["hinges"]) == ([{"s": approx(15)}, 2.5], [{"s": approx(6)}])


def test_a_clamp_near_the_end_of_a_cable_stays_on_it():
    cable = "cable = { span = 8, sag = 3 }" + point_loads(4) + "\nstations = [{ s = 9.9 }]"
    # Two strings of 5, and then of 8.
    assert after(cable, cable__span=2 * 55**0.5)["stations"] == [{"s": approx(9.9 * 16 / 10)}]
    assert after(cable, cable__sag=4)["stations"] == [{"s": 9.9}]


@pytest.mark.parametrize("shape", ["polyline", "spline"])
def test_between_given_points_only_the_stretched_part_carries_its_loads(shape):
    arch = f'arch = {{ shape = "{shape}", points = [[0, 0], [4, 3], [12, 0]] }}' + point_loads(2, 4, 10, 12)
    assert places(after(arch, arch__points__2=[8, 0])) == [2, 4, 7, 8]


def test_a_place_that_is_typed_with_the_span_stays_and_one_that_is_renumbered_comes_along():
    assert places(after("form", form__span=12, loads__0__at=5)) == [5, 6, 9]
    assert places(after("form", form__span=12, loads=document_of("form")["loads"][1:])) == [6, 9]


def test_a_bridge_takes_its_hangers_along():
    bridge = after("bridge", joints__B=[20, 0])
    assert [bridge["joints"][name]["at"] for name in ("L1", "U1", "L4", "U4")] == [4, 4, 16, 16]
    assert bridge["loads"][1]["end"] == 10


def test_only_the_bay_of_a_beam_whose_end_moves_carries_its_loads():
    assert places(after("beam", joints__C=[14, 0]))[0] == places(after("beam", joints__B=[6, 0]))[0] == 3
    beam = after("beam", joints__A=[4, 0])
    assert (places(beam)[0], beam["members"][0]["stations"]) == (5.5, [5.5, "B"])


def test_a_haunch_of_the_shared_section_keeps_its_share_of_the_span():
    beam = """
        structure.supports = { A = "fixed", B = "roller" }
        joints = { A = [0, 0], B = [10, 0] }
        members = [{ ends = ["A", "B"] }]
        section = { E = 2e8, I = 1e-4, parts = [{ start = 8, end = "B", I = 3e-4 }] }
    """ + point_loads(4)
    [part] = after(beam, joints__B=[5, 0])["section"]["parts"]
    assert part["start"] == 4


def test_loads_follow_their_bars_and_joints():
    truss = """
        structure = { bars = ["A-B", "A-C", "B-C"], supports = { A = "pin", B = "roller" } }
        joints = { A = [0, 0], B = [8, 0], C = [4, 3] }
        loads = [
            { type = "point", on = "A-B", at = 6, down = 1 },
            { type = "point", on = "A-B", at = { s = 7 }, down = 1 },
            { type = "point", at = [8, 0], right = 1 },
        ]"""
    assert places(after(truss, joints__B=[4, 0])) == [3, {"s": 3.5}, [4, 0]]


def test_a_dome_takes_its_stations_and_its_oculus_along():
    dome = after("dome", dome__span=2, dome__rise=0.9, masonry__thickness=0.07)
    assert (dome["stations"], dome["dome"]["oculus"]) == (["A", 0.4, "crown"], 0.15)


def test_a_load_on_an_extrados_does_not_leave_it():
    vault = 'arch = { shape = "circle", span = 4, rise = 2 }' + point_loads(-0.2, 1)
    vault += '\nmasonry = { thickness = 0.5, weight = 20, blocks = 8, face = "extrados" }'
    assert places(after(vault, arch__span=8, arch__rise=4)) == [-0.2, 2]


def test_fill_over_the_crown_keeps_its_depth_and_fill_in_the_haunches_its_level():
    vault = 'arch = { shape = "circle", span = 8, rise = 2 }\nmasonry = { thickness = 0.5, weight = 20, blocks = 8 }'
    vaults = (after(f"{vault}\nbackfill = {{ level = {level}, weight = 18 }}", arch__rise=3) for level in (2.6, 1))
    assert [each["backfill"]["level"] for each in vaults] == [3.6, 1]


def test_a_load_stays_in_its_ring_or_its_pier():
    blocks = """
        blocks = { weight = 20 }
        rings = [{ shape = "circle", points = [[0, 0], [2, 2], [4, 0]], thickness = 1, blocks = 5 }]
        piers = [{ outline = [[20, 0], [22, 0], [22, 4], [20, 4]] }]""" + point_loads("[2, 2.5]", "[21.5, 4]")
    wider = after(blocks, rings__0__points=[[0, 0], [3, 3], [6, 0]], piers__0__outline__2=[21, 4])
    assert places(wider) == [approx([3, 3.5]), [20.75, 4]]


def test_a_row_of_loads_and_a_settlement_follow_what_they_find_by_coordinates():
    blocks = """
        blocks = { weight = 20 }
        piers = [{ outline = [[0, 0], [2, 0], [2, 4], [0, 4]] }, { outline = [[5, 0], [7, 0], [7, 4], [5, 4]] }]
        loads = [{ type = "points", at = [1, 6], y = 4, down = 1 }]"""
    [row] = after(blocks, piers__1__outline=[[8, 0], [10, 0], [10, 6], [8, 6]])["loads"]
    assert (row["at"], row["y"]) == ([1, 9], [4, 6])
    truss = """
        structure = { bars = ["A-B", "A-C", "B-C"], supports = { A = "pin", B = "roller" } }
        joints = { A = [0, 0], B = [8, 0], C = [4, 3] }
        loads = [
            { type = "points", at = [4, 8], y = [3, 0], down = 1 },
            { type = "settlement", support = [8, 0], down = 0.01 },
        ]"""
    row, settlement = after(truss, joints__B=[9, 0])["loads"]
    assert (row["at"], row["y"], settlement["support"]) == ([4, 9], [3, 0], [9, 0])
