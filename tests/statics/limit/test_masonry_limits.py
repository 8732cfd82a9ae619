"""The layer of limits that ring, blocks and lune share."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from funicular.errors import NoSolutionError
from funicular.statics.limit.joint_forces import ExtraLoad, JointLoads, Joints
from funicular.statics.limit.limits import first_least, least_thickness
from funicular.statics.limit.mechanism import moving_joints, slips
from funicular.statics.limit.programme import Programme


def thinnest(trial, given=1.0):
    return least_thickness(trial, given, thinnest=1e-6, thickest=50, no_room=1e-13, first_step=0.4)


@pytest.mark.parametrize(
    ("room", "least"),
    [
        (lambda t: t - 0.2, 0.2),
        (lambda t: t - 7, 7),
        # Only a narrow range of thicknesses stands, and every step of the search passes over it.
        (lambda t: (t - 3) * (3.2 - t), 3),
    ],
)
def test_the_least_thickness_is_the_first_with_room(room, least):
    assert thinnest(lambda t: (room(t), t)) == approx((least, least))


def test_any_thickness_may_do_or_none():
    assert thinnest(lambda t: (t, t), given=2.0) == (0, 2)
    assert thinnest(lambda t: (-t, t)) is None
    with pytest.raises(NoSolutionError, match="no line of thrust"):
        thinnest(lambda t: None)


def test_rounding_does_not_choose_the_worst():
    assert first_least([2, 1 + 1e-12, 1], float) == 1 + 1e-12
    assert first_least([1 + 1e-6, 1], float) == 1
    assert first_least([math.inf, math.inf], float) == math.inf


@pytest.mark.parametrize(("friction", "factor", "how", "point"), [(0.6, 0.25, "hinge", 0.5), (0.1, 0.1, "sliding", 0)])
def test_a_block_tips_or_slides(friction, factor, how, point):
    # It is 1 wide and weighs 1, and is pushed to the right at the height 2. It tips at 0.5 / 2.
    bed = Joints(np.zeros(1, complex), np.array([-1j]), np.array([0.5]), np.zeros(1, int))
    weight, push = (JointLoads(np.array(each, float)[:, None], np.zeros(3)) for each in ([0, -1, 0], [1, 0, -2]))
    # Nothing enters the chain at the top.
    line = Programme(bed, 1, 1, friction, balance=sparse.eye_array(3)).solve(weight, extras=[ExtraLoad(push, worth=1)])
    [moving] = moving_joints(line)
    assert (line.load_factor, moving.how, moving.point) == (approx(factor), how, approx(point))
    assert slips(line).tolist() == [how == "sliding"]
