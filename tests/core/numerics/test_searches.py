"""The searches along one number, against functions whose answers are known."""

import math

import pytest

from funicular.core.numerics.minima import dips
from funicular.core.numerics.roots import bisect_to_edge

PLACES = [0.5 * step for step in range(25)]


def test_every_dip_of_a_cosine_is_found():
    found = dips(math.cos, PLACES, 1e-9)
    assert [dip.sample for dip in found] == [3.0, 9.5]
    assert [dip.bottom for dip in found] == pytest.approx([math.pi, 3 * math.pi])


def test_dips_that_are_too_high_or_too_shallow_are_passed_over():
    assert [dip.sample for dip in dips(lambda x: math.cos(x) + x / 10, PLACES, 1e-9, below=-0.5)] == [3.0]
    assert dips(math.cos, PLACES, 1e-9, noise=0.5) == []


def test_a_dip_beside_an_end_is_sought_only_when_asked_for():
    def parabola(x):
        return (x - 0.1) ** 2

    assert dips(parabola, PLACES, 1e-9) == []
    assert [dip.bottom for dip in dips(parabola, PLACES, 1e-9, at_ends=True)] == pytest.approx([0.1])


@pytest.mark.parametrize("way", [1, -1])
def test_bisection_ends_just_inside_the_edge(way):
    edge = bisect_to_edge(lambda x: x * x < 2, 0.0, way * 2.0, 20)
    assert 0 < math.sqrt(2) - way * edge <= 2 / 2**20
