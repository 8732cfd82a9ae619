"""The library as it is used from a notebook, with pandas."""

import array
import collections

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import funicular as fn

CABLE = fn.Cable(span=40, sag=4, loads=[fn.PointLoad(at=10, down=8), fn.PointLoad(at=30, down=8)])
ARCH = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=[fn.PointLoad(at=5, down=16)], stations=[5])


class OnlyArray:
    def __init__(self, values):
        self.values = values

    def __array__(self, dtype=None, copy=None):
        return np.array(self.values, dtype)


LISTS = {
    "reversed index": lambda values: pd.Series(values, index=range(len(values))[::-1]),
    "named index": lambda values: pd.Series(values, index=[f"row {at}" for at in range(len(values))]),
    "nullable": lambda values: pd.Series(values, dtype="Float64"),
    "objects": lambda values: pd.Series(values, dtype=object),
    "index": pd.Index,
    "one column": lambda values: pd.DataFrame({"x": values}),
    "array.array": lambda values: array.array("d", values),
    "deque": collections.deque,
    "__array__": OnlyArray,
}


def with_lists(listed):
    loads = [fn.PointLoads(at=listed([2, 7]), down=listed([3, 5])), fn.DistributedLoad(down=listed([1, 2]))]
    shape = fn.Polyline(points=[listed([0, 0]), listed([5, 3]), listed([10, 0])], radii=listed([0, 9]))
    return [
        fn.Arch(shape, hinges=listed([5]), stations=listed([1, 4]), loads=loads, expect={"thrust": listed([1, 2])}),
        fn.Cable(span=10, thrust=listed([10, 20]), loads=loads),
        fn.Bezier(segments=[[listed([0, 0]), listed([1, 2, 3]), listed([4, 0])]]),
    ]


@pytest.mark.parametrize("name", LISTS)
def test_any_array_like_is_a_list(name):
    assert with_lists(LISTS[name]) == with_lists(list)


def test_a_series_of_words_or_of_loads():
    loads = pd.Series(list(ARCH.loads), index=[7])
    supports = pd.Series(["pin", "pin"], index=["A", "B"])
    assert fn.Arch(ARCH.shape, supports=supports, hinges=pd.Series(["crown"]), loads=loads, stations=[5]) == ARCH


@pytest.mark.parametrize("order", [["x", "y"], ["y", "x"]])
def test_a_data_frame_of_points(order):
    frame = pd.DataFrame({"x": [0, 4, 8], "y": [0, 3, 0]}, index=[9, 5, 1])[order]
    assert fn.Polyline(points=frame).points == ((0, 0), (4, 3), (8, 0))


def test_a_data_frame_of_loads():
    assert fn.Cable(span=40, sag=4, loads=pd.DataFrame({"type": "point", "at": [10, 30], "down": 8})) == CABLE


@pytest.mark.parametrize("gap", [pd.Series([1, None]), pd.Series([1, None], dtype="Int64")])
def test_a_gap_is_refused(gap):
    with pytest.raises(fn.InputError, match=r"down\[1\]"):
        fn.PointLoads(at=[1, 2], down=gap)


def test_the_headings_of_a_data_frame_are_never_taken_for_places():
    try:
        assert fn.solve(ARCH).at(pd.DataFrame([5.0, 15.0])).x.tolist() == [5, 15]
    except fn.InputError as error:
        assert error.key == "at"


@pytest.mark.parametrize("problem", [ARCH, CABLE], ids=["arch", "cable"])
def test_print_and_table_are_the_report_and_the_csv(problem, command, tmp_path):
    path, result = fn.write(problem, tmp_path / "problem.toml"), fn.solve(problem)
    assert str(result).strip() in command("solve", path).stdout
    assert "thrust" in str(result).lower()
    assert command("solve", path, "--csv", "out.csv").exit_code == 0
    written = pd.read_csv(tmp_path / "out.csv", encoding="utf-8-sig")
    pd.testing.assert_frame_equal(pd.DataFrame(result.table()), written, check_dtype=False, atol=1e-9)


def test_segments_as_a_data_frame():
    segments = fn.solve(CABLE).segments
    for frame in (pd.DataFrame(segments), pd.DataFrame(segments.table())):
        # H = 8 × 10 / 4, and the outer segments also carry 8 vertically.
        assert frame["N_start"].tolist() == approx([np.hypot(20, 8), 20, np.hypot(20, 8)])


@pytest.mark.parametrize("places", [np.array([5.0, 15.0]), pd.Series([5, 15], index=[1, 0])])
def test_cuts_as_a_data_frame(places):
    cuts = fn.solve(ARCH).at(places)
    for frame in (pd.DataFrame(cuts), pd.DataFrame(cuts.table())):
        # The beam's moments, 60 and 20, less H y = 10 × 3.
        assert frame["M"].tolist() == approx([30, -10])
