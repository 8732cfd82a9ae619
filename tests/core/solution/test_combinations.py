import numpy as np
from pytest import approx

import funicular as fn
from tests.problems import three_hinged

DEAD, LEFT = fn.DistributedLoad(down=10), fn.DistributedLoad(end=10, down=8, case="left")
RIGHT = fn.DistributedLoad(start=10, down=4, case="right")
COMBINATIONS = {"1.35 G + left": {"dead": 1.35, "left": 1.5}, "G + right": {"dead": 1, "right": 1}}


def test_the_envelope_names_the_governing_combination():
    result = fn.solve(three_hinged(DEAD, LEFT, RIGHT, combinations=COMBINATIONS, stations=[5]))
    assert result.combinations["1.35 G + left"].thrust == approx(13.5 * 400 / 32 + 12 * 400 / 64)
    [station] = result.envelope.stations
    assert (station.M_max.value, station.M_max.combination) == (approx(12 * 400 / 64), "1.35 G + left")
    assert (station.M_min.value, station.M_min.combination) == (approx(-4 * 400 / 64), "G + right")
    assert (result.envelope.extremes.M_min.value, result.envelope.extremes.M_min.x) == approx((-75, 15))
    # On the left half: M = w x (10 − x) / 4 from the half load, and N from H and the beam's shear.
    x = np.linspace(0, 10, 8001)
    slope, thrust, shear = 0.8 - 0.08 * x, 13.5 * 400 / 32 + 12 * 400 / 64, 135 + 90 - 25.5 * x
    eccentricity = 3 * x * (10 - x) * np.hypot(1, slope) / (thrust + shear * slope)
    assert result.envelope.extremes.e_max.value == approx(eccentricity.max(), rel=1e-6)
    assert fn.verify(result).ok


def test_each_combination_of_a_cable_is_hung_afresh():
    cable = fn.Cable(
        span=20, length=21, loads=[DEAD, LEFT], combinations={"empty": {"dead": 1}, "full": {"dead": 2, "left": 0.5}}
    )
    alone = fn.solve(
        fn.Cable(span=20, length=21, loads=[fn.DistributedLoad(down=20), fn.DistributedLoad(end=10, down=4)])
    )
    full = fn.solve(cable).combinations["full"]
    assert (full.thrust, full.at(5).y) == approx((alone.thrust, alone.at(5).y))
