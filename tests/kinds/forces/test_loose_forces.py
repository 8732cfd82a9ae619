"""Loose forces act at points of the plane, however they are written."""

import pytest

import funicular as fn


def test_single_forces_lists_and_couples_add_up():
    loads = [
        fn.PointLoad(at=[1, 2], right=3),
        fn.PointLoads(at=[2, 4], y=1, down=[10, 20]),
        fn.MomentLoad(at=[9, 9], ccw=6),
    ]
    result = fn.solve(fn.Forces(loads=loads))
    resultant = result.resultant
    assert (resultant.fx, resultant.fy, resultant.m) == pytest.approx((3, -30, -2 * 3 - 2 * 10 - 4 * 20 + 6))
    assert fn.verify(result).ok


@pytest.mark.parametrize(
    ("load", "key"),
    [
        (fn.PointLoad(at=1, down=1), "loads[0].at"),
        (fn.MomentLoad(at="A", ccw=1), "loads[0].at"),
        (fn.PointLoads(at=[1, 2], down=1), "loads[0].y"),
        (fn.PointLoads(at=["C"], y=1, down=1), "loads[0].at"),
    ],
)
def test_a_load_without_its_point_is_refused(load, key):
    with pytest.raises(fn.InputError) as refusal:
        fn.Forces(loads=[load])
    assert refusal.value.key == key
