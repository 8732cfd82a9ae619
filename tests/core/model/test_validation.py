import dataclasses
import math

import numpy as np
import pytest

import funicular as fn
from tests.problems import three_hinged

POINT = fn.PointLoad(at=5, down=10)
PARABOLA = fn.Parabola(span=20, rise=4)
GABLE = fn.Polyline(points=[[0, 0], [0, 4], [6, 6], [12, 4], [12, 0]])
SECTION = fn.Section(E=2e8, I=1e-4, alpha=1e-5)
STRAIGHT = fn.Polyline(points=[[0, 0], [10, 3]])
MASONRY = fn.Masonry(thickness=1, weight=20, blocks=9)

WRONG = {
    "dwon: unknown key; did you mean 'down'": lambda: fn.PointLoad(at=5, dwon=10),
    "down: nan is not a finite": lambda: fn.PointLoad(at=5, down=math.nan),
    "down: True is not a number": lambda: fn.PointLoad(at=5, down=True),
    "too large": lambda: fn.PointLoad(at=5, down=10**400),
    "at: this key is missing": lambda: fn.PointLoad(down=1),
    "'middle' is not a place": lambda: fn.Arch(fn.Parabola(span=4, rise=1), loads=[fn.PointLoad(at="middle")]),
    r"down\[1\]: inf": lambda: fn.PointLoads(at=[1, 2], down=np.array([1, np.inf])),
    "3 values for 2 places": lambda: fn.PointLoads(at=[1, 2], down=[1, 2, 3]),
    "span: it is -3; it must be greater than 0": lambda: fn.Circle(span=-3, rise=1),
    "has no name": lambda: fn.Parabola(40, 8),
    "in line": lambda: fn.Circle(points=[[0, 0], [1, 1], [2, 2]]),
    "at least half its span, 4": lambda: fn.Pointed(span=8, rise=3),
    "at least half the chord, 2.5": lambda: fn.Polyline(points=[[0, 0], [3, 4]], radii=[2]),
    r"points\[1\]: this point repeats": lambda: fn.Spline(points=[[0, 0], [0, 0], [1, 1]]),
    "did you mean 'roller'": lambda: fn.Arch(PARABOLA, supports=["pin", "roler"]),
    "control character": lambda: fn.Arch(PARABOLA, title="\x1b[31m"),
    "B must lie to the right of A": lambda: fn.Cable(points=[[5, 0], [0, 0]], sag=1),
    "nothing fixes the shape": lambda: fn.Cable(span=10, loads=[POINT]),
    "takes no moment load": lambda: fn.Cable(span=10, sag=1, loads=[fn.MomentLoad(at=2, ccw=1)]),
    "alpha": lambda: fn.Cable(span=10, sag=1, loads=[POINT, fn.TemperatureLoad(change=5)]),
    "shear_area: this key is missing": lambda: fn.Section(E=1, I=1, G=1),
    "no load has this case; did you mean 'dead'": lambda: three_hinged(POINT, combinations={"one": {"daed": 1}}),
    "does not go with": lambda: three_hinged(masonry=MASONRY),
    r"add girder=fn\.Girder\(": lambda: fn.Cable(span=10, sag=1, moving=fn.Moving(lane=1)),
    r"stations\[1\]: x = 21 is off the span": lambda: three_hinged(POINT, stations=[1, 21]),
    "s = 99 is off the structure": lambda: three_hinged(fn.PointLoad(at={"s": 99}, down=1)),
    "passes x = 0 more than once": lambda: fn.Arch(GABLE, loads=[fn.PointLoad(at=0, down=1)]),
    "must end after it starts": lambda: three_hinged(fn.DistributedLoad(start=9, end=3, down=1)),
    "linear in y": lambda: three_hinged(fn.DistributedLoad(right=[1, 2])),
    "a hinge cannot take a moment": lambda: three_hinged(fn.MomentLoad(at=10, ccw=1)),
    "falls on a support": lambda: fn.Arch(PARABOLA, hinges=["A"]),
    "listed twice": lambda: fn.Arch(PARABOLA, supports=["fixed", "fixed"], hinges=[10, "crown"]),
    "does not hold this movement": lambda: fn.Arch(PARABOLA, loads=[fn.SettlementLoad(support="A", ccw=0.1)]),
    "depend on stiffness": lambda: fn.Arch(PARABOLA, loads=[fn.SettlementLoad(support="B", right=0.1)]),
    "stretching tie": lambda: fn.Arch(PARABOLA, supports=["pin", "roller"], tie=fn.Tie(EA=1e5)),
    "several highest points": lambda: fn.Arch(
        fn.Polyline(points=[[0, 0], [1, 2], [2, 1], [3, 2], [4, 0]]), hinges=["crown"]
    ),
    "fold over": lambda: fn.Arch(fn.Circle(span=0.9, rise=0.45), masonry=MASONRY),
}
UNSOLVABLE = {
    "2 restraints too few": lambda: fn.Arch(PARABOLA, hinges=[4, 8, 12]),
    "mechanism": lambda: fn.Arch(PARABOLA, supports=["roller", "roller"], tie=fn.Tie()),
    "hinges are in line": lambda: fn.Arch(STRAIGHT, hinges=[4]),
    "infinite force": lambda: fn.Arch(STRAIGHT, section=SECTION, loads=[fn.TemperatureLoad(change=9)]),
    "the chord is 20 m; length must exceed it": lambda: fn.Cable(span=20, length=20, loads=[POINT]),
    "must exceed 7.5 kN": lambda: fn.Cable(span=20, max_force=7, loads=[POINT]),
    "must exceed 30 kN": lambda: fn.Cable(span=20, thrust=25, loads=[fn.PointLoad(at=5, down=9, right=30)]),
    "below the lower support": lambda: fn.Cable(points=[[0, 0], [20, 4]], lowest=1, loads=[POINT]),
    r"use fn\.Cable": lambda: fn.Form(span=20, through=[5, -1], loads=[POINT]),
    "no load acts between": lambda: fn.Cable(span=20, sag=1, loads=[fn.PointLoad(at="B", down=1)]),
    "nearest found has length = 22.1": lambda: fn.Cable(
        span=20, length=22.2, loads=[fn.PointLoad(at={"s": 2}, down=3)]
    ),
    "hangers would push": lambda: fn.Cable(span=20, sag=2, girder=fn.Girder(), loads=[fn.PointLoad(at=5, down=-1)]),
}


@pytest.mark.parametrize("message", WRONG)
def test_wrong_input(message):
    with pytest.raises(fn.InputError, match=message):
        fn.solve(WRONG[message]())


@pytest.mark.parametrize("message", UNSOLVABLE)
def test_no_solution(message):
    with pytest.raises(fn.NoSolutionError, match=message):
        fn.solve(UNSOLVABLE[message]())


def test_a_problem_cannot_be_changed_through_what_it_was_made_from():
    places, loads = np.array([4.0, 6.0]), []
    loads.append(fn.PointLoads(at=places, down=1))
    arch = fn.Arch(PARABOLA, loads=loads)
    places[0] = 99
    loads.clear()
    assert arch.loads[0].at.tolist() == [4, 6]
    with pytest.raises(dataclasses.FrozenInstanceError):
        arch.title = "other"
    with pytest.raises(fn.InputError, match="rise"):
        dataclasses.replace(PARABOLA, rise=-1)


@pytest.mark.parametrize(
    ("load", "key"), [(fn.PointLoads(at=[5], y=[3], down=1), "y"), (fn.PointLoad(at=[5, 3], down=1), "at")]
)
def test_the_loads_of_a_funicular_shape_act_on_its_axis(load, key):
    with pytest.raises(fn.InputError) as refusal:
        fn.Funicular(span=10, rise=2, loads=[load])
    assert refusal.value.key == f"loads[0].{key}"


def test_a_wrong_place_in_a_result_is_answered_in_python():
    loads = [fn.DistributedLoad(down=5, per="length")]
    for problem in (fn.Arch(fn.Circle(span=8, rise=4), loads=loads), fn.Dome(fn.Circle(span=8, rise=4), loads=loads)):
        with pytest.raises(fn.InputError, match=r'\{"s": '):
            fn.solve(problem).at("middle")
