import pytest

import funicular as fn
from tests.problems import three_hinged
from tests.sheet.test_svg import texts

STRAIGHT = fn.Polyline(points=[[0, 0], [8, 0]])
GABLE = fn.Polyline(points=[[0, 0], [0, 3], [4, 5], [8, 3], [8, 0]])
BENT = fn.Polyline(points=[[0, 0], [0, 3], [4, 5], [8, 3], [8, 0]], radii=[0, 9, 9, 0])
LOADS = [fn.PointLoad(at=3, down=10)]
# The shape, supports and hinges; the name for a reader; the JSON's `structure`.
NAMES = [
    (STRAIGHT, ["pin", "roller"], [], "Beam on a pin and a roller", "curved beam on a pin and a roller"),
    (STRAIGHT, ["pin", "pin"], [], "Beam on two pins", "two-hinged arch"),
    (STRAIGHT, ["fixed", "fixed"], [], "Fixed beam", "fixed arch"),
    (GABLE, ["pin", "pin"], ["crown"], "Three-hinged frame", "three-hinged arch"),
    (GABLE, ["pin", "roller"], [], "Frame on a pin and a roller", "curved beam on a pin and a roller"),
    (GABLE, ["fixed", "free"], [], "Cantilevered frame", "cantilever"),
    (BENT, ["pin", "pin"], [], "Two-hinged arch", "two-hinged arch"),
]


@pytest.mark.parametrize(("shape", "supports", "hinges", "name", "structure"), NAMES)
def test_beams_and_frames_are_called_so_but_not_in_json(shape, supports, hinges, name, structure):
    result = fn.solve(fn.Arch(shape, supports=supports, hinges=hinges, loads=LOADS))
    assert f"{name}, statically" in str(result)
    assert name in texts(fn.draw(result).svg())
    assert result.to_dict()["structure"] == structure


def test_an_arch_is_compared_with_a_beam():
    # The beam has P a b / L = 60 under the load; the arch has that less H y = 10 × 3.
    result = fn.solve(three_hinged(fn.PointLoad(at=5, down=16)))
    assert "this has 50% of it" in str(result)
    assert "Beam of the same span" in texts(fn.draw(result).svg())


@pytest.mark.parametrize("shape", [STRAIGHT, GABLE, fn.Parabola(span=8, rise=2)])
@pytest.mark.parametrize("supports", [["fixed", "free"], ["free", "fixed"]])
def test_a_cantilever_is_not(shape, supports):
    result = fn.solve(fn.Arch(shape, supports=supports, loads=LOADS))
    assert "same span" not in str(result) + fn.draw(result).svg()
