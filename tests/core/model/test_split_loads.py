"""Loads are turned into points and spreads, and places into one type."""

import pytest

import funicular as fn
from funicular.core.model.places import location_of, locations_of
from funicular.core.model.split_loads import concentrated_of, line_load_of, split_loads


@pytest.mark.parametrize(
    ("written", "field", "value"),
    [(0.0, "x", 0), ({"s": 2.0}, "s", 2), ("crown", "name", "crown"), ((1.0, 2.0), "point", 1 + 2j)],
)
def test_a_place_is_read_in_exactly_one_way(written, field, value):
    location = location_of(fn.PointLoad(at=written, down=1).at)
    read = {key: getattr(location, key) for key in ("x", "s", "name", "point")}
    assert read == dict.fromkeys(read) | {field: value}
    assert location.written == written


def test_an_end_that_was_not_given_names_no_joint():
    places = locations_of(fn.DistributedLoad(start="A", down=1))
    assert places["start"].may_be_joint
    assert places["end"].name == "B"
    assert not places["end"].may_be_joint


def test_each_load_keeps_its_number():
    loads = [
        fn.TemperatureLoad(change=5),
        fn.MomentLoad(at=1, ccw=3),
        None,
        fn.DistributedLoad(down=1),
        fn.PointLoads(at=[1, 2], down=[3, 4], right=5),
        fn.FillLoad(level=1, weight=2),
    ]
    (couple, forces), [spread], fills = split_loads(loads)
    assert (couple.source, spread.source, forces.source, list(fills)) == (1, 3, 4, [5])
    assert (couple.force.tolist(), couple.ccw.tolist()) == ([0], [3])
    assert (forces.force.tolist(), forces.ccw.tolist()) == ([5 - 3j, 5 - 4j], [0, 0])


@pytest.mark.parametrize(
    ("given", "places"),
    [({"at": [1, 2]}, [1, 2]), ({"at": [1, 2], "y": 3}, [(1, 3), (2, 3)]), ({"at": ["C", "D"]}, ["C", "D"])],
)
def test_a_list_of_loads_is_placed_as_the_single_loads_are(given, places):
    listed = concentrated_of(fn.PointLoads(down=1, **given))
    singles = [concentrated_of(fn.PointLoad(at=place, down=1)) for place in places]
    assert listed.locations == [single.location for single in singles]
    for key in ("x", "points"):
        if getattr(singles[0], key) is None:
            assert getattr(listed, key) is None
        else:
            assert getattr(listed, key).tolist() == [getattr(single, key)[0] for single in singles]


def test_a_line_load_has_each_intensity_at_both_ends():
    spread = line_load_of(fn.DistributedLoad(end={"s": 2}, down=[1, 2], pressure=3))
    assert spread.intensities == {"down": (1, 2), "right": (0, 0), "pressure": (3, 3)}
    assert spread.ramps == ["down"]
    assert spread.is_placed_by_s
    assert not spread.is_vertical
