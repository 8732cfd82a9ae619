import math

import numpy as np
import pytest
from scipy.special import ellipe

import funicular as fn
from funicular.kinds.arch.funicular_axis import axis_of


def curve_of(shape):
    return axis_of(fn.Arch(shape))


def parabola_length(span, rise):
    slope = 4 * rise / span
    return span / 2 * (math.hypot(1, slope) + math.asinh(slope) / slope)


QUARTER = [[0, 0], [0, 1, math.sqrt(0.5)], [1, 1]]
LENGTHS = [
    (fn.Parabola(span=40, rise=8), parabola_length(40, 8)),
    (fn.Parabola(span=1, rise=300), parabola_length(1, 300)),
    (fn.Circle(span=30, rise=15), 15 * math.pi),
    (fn.Circle(span=math.sqrt(2), rise=1 + math.sqrt(0.5)), 1.5 * math.pi),
    (fn.Ellipse(span=12, rise=4), 12 * ellipe(1 - (4 / 6) ** 2)),
    (fn.Ellipse(span=200, rise=1), 200 * ellipe(1 - 1e-4)),
    (fn.Catenary(span=6, rise=math.cosh(3) - 1), 2 * math.sinh(3)),
    (fn.Pointed(span=2, rise=math.sqrt(3)), 4 * math.pi / 3),
    (fn.Polyline(points=[[0, 0], [0, 6], [2, 8]], radii=[0, 2]), 6 + math.pi),
    (fn.Spline(points=[[0, 0], [20, 8], [40, 0]]), parabola_length(40, 8)),
    (fn.Bezier(segments=[QUARTER, [[1, 1], [4, 1]]]), math.pi / 2 + 3),
    (fn.Bezier(segments=[[[0, 0], [0, 0], [3, 4], [3, 4]]]), 5),
]


@pytest.mark.parametrize(("shape", "length"), LENGTHS)
def test_length(shape, length):
    assert curve_of(shape).length == pytest.approx(length, rel=1e-13)


def test_places_near_an_upright_tangent():
    curve, x = curve_of(fn.Circle(span=2, rise=1)), np.array([0, 1e-9, 1e-4, 0.3, 1, 2 - 1e-6, 2])
    assert curve.point(curve.locate_x(x, "")) == pytest.approx(x + 1j * np.sqrt(x * (2 - x)), abs=1e-10)


def test_a_positive_radius_bends_clockwise():
    over, under = (curve_of(fn.Polyline(points=[[0, 0], [2, 0]], radii=[radius])) for radius in (1, -1))
    assert (over.corners.imag.max(), under.corners.imag.min()) == pytest.approx((1, -1))


def test_the_crown_of_a_level_top_is_its_middle():
    curve = curve_of(fn.Polyline(points=[[0, 0], [0, 3], [2, 3], [8, 3], [8, 0]]))
    assert curve.point(np.array([curve.locate("crown", "")]))[0] == pytest.approx(4 + 3j)
