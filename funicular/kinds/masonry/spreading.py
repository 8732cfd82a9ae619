"""A ring whose supports move apart, followed until it falls.

It opens the three hinges of its least thrust, and the two pieces between them turn as rigid bodies. The programme is
solved again on that displaced shape. If it asks for other hinges, the old ones close and those open (Ochsendorf, 2006).
The ring falls when no line fits the displaced shape, or when the two pieces no longer reach each other.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Indices, Vectors, cross
from funicular.kinds.masonry.ring_limits import RingAnalysis
from funicular.statics.limit.joint_forces import JointForces, JointLoads, Joints
from funicular.statics.limit.mechanism import turning_joints

# The way to where the first hinges would snap through is taken in so many steps.
_STEPS = 12
# A step that the ring does not survive is halved, down to this share of the spread.
_LEAST_STEP = 1e-5
# A joint that turns by less than this share of the greatest turn does so by rounding.
_NO_TURN = 1e-9
# Hinges that move by less than this share of the ring's size have settled.
_SETTLED = 1e-6
# The hinges get so many rounds to settle at one spread, since each round may move them by only one joint.
_MOST_ROUNDS = 200


class ThreeHinges(NamedTuple):
    """Three cuts, and the point of the undisplaced ring about which each turns."""

    cuts: Indices
    pivots: Vectors


class SpreadRing(NamedTuple):
    """The span has grown by `amount`. A point p of the block after each cut is now at `shifts` + `turns` × p."""

    amount: float
    hinges: ThreeHinges
    shifts: Vectors
    turns: Vectors
    line: JointForces


def _hinges(analysis: RingAnalysis, line: JointForces) -> ThreeHinges | None:
    """None unless the line's mechanism is one of three hinges."""
    cuts = turning_joints(line, _NO_TURN)
    if len(cuts) != 3 or not line.is_bounded or line.slides(analysis.friction).any():
        return None
    joints = analysis.joints
    # A crushing joint turns about the inner edge of its bearing, N / strength from the face.
    arms = joints.half_lengths[cuts] - line.pressure[cuts] / (analysis.strength or math.inf)
    return ThreeHinges(cuts, joints.middles[cuts] + 1j * joints.normals[cuts] * np.sign(line.shares[cuts]) * arms)


def _placed(hinges: ThreeHinges, move: float, count: int) -> tuple[Vectors, Vectors] | None:
    """The shift and turn of the block after each cut, when B moves to the right."""
    first, middle, last = hinges.pivots.tolist()
    one, other, base = abs(middle - first), abs(last - middle), last + move - first
    if not abs(one - other) < abs(base) < one + other:
        return None
    # The law of cosines; the middle hinge stays on its side of the other two.
    angle = math.acos((one**2 + abs(base) ** 2 - other**2) / (2 * one * abs(base)))
    apex = first + cmath.rect(one, cmath.phase(base) + math.copysign(angle, cross(last - first, middle - first)))
    turns = np.array([1, (apex - first) / (middle - first), (last + move - apex) / (last - middle), 1])
    shifts = np.array([0, first - turns[1] * first, apex - turns[2] * middle, move])
    piece = hinges.cuts.searchsorted(np.arange(count), "right")
    return shifts[piece], turns[piece]


def _displaced_loads(analysis: RingAnalysis, shifts: Vectors, turns: Vectors) -> JointLoads:
    """Each load keeps its direction and moves with its block.

    With Q = Σ conj(p) f, the moment of forces f at the points a + r p is Im(conj(a) Σ f + conj(r) Q).
    """
    force, virial, couples = (np.diff(each) for each in analysis.dead_sums)
    moments = (shifts[:-1].conj() * force + turns[:-1].conj() * virial).imag + couples
    return JointLoads(np.pad(np.cumsum([force.real, force.imag, moments], axis=1), ((0, 0), (1, 0))))


def _displaced_joints(joints: Joints, hinges: ThreeHinges, shifts: Vectors, turns: Vectors) -> Joints:
    """Each moves with its blocks. An open one has two faces, and is taken half way between them, about its pivot.

    Were it to go with the block on one side, the way that the ring is numbered would decide when it slides or crushes.
    """
    cuts, pivots = hinges
    before = np.append(1, turns)[cuts]
    middles, joint_turns = shifts + turns * joints.middles, turns.copy()
    joint_turns[cuts] = before * np.sqrt(turns[cuts] / before)
    middles[cuts] = shifts[cuts] + turns[cuts] * pivots + joint_turns[cuts] * (joints.middles[cuts] - pivots)
    return Joints(middles, joint_turns * joints.normals, joints.half_lengths, joints.chains)


def _settled(analysis: RingAnalysis, hinges: ThreeHinges, amount: float) -> SpreadRing | None:
    """The state at one spread, starting from some hinges; None if the ring has fallen."""
    joints, curve = analysis.joints, analysis.ring.curve
    seen: list[ThreeHinges] = []
    for _ in range(_MOST_ROUNDS):
        placed = _placed(hinges, curve.towards_b * amount, len(joints.middles))
        if placed is None:
            return None
        shifts, turns = placed
        moved = _displaced_joints(joints, hinges, shifts, turns)
        line = analysis.least_thrust_of(moved, _displaced_loads(analysis, shifts, turns))
        wanted = line and _hinges(analysis, line)
        if line is None or wanted is None:
            return None
        seen.append(hinges)
        # A hinge that would go back to a joint that it has just left is shared between the two.
        if any(np.abs(wanted.pivots - each.pivots).max() < _SETTLED * curve.size for each in seen):
            return SpreadRing(amount, hinges, shifts, turns, line)
        hinges = wanted
    # Hinges creep on without end just as the ring gives way.
    return None


def widest_spread(analysis: RingAnalysis) -> SpreadRing | None:
    """The last state that stands under the dead load. None if the ring does not start by opening three hinges."""
    count = len(analysis.joints.middles)
    still = np.zeros(count, complex), np.ones(count, complex)
    line = analysis.least_thrust_of(analysis.joints, _displaced_loads(analysis, *still))
    hinges = line and _hinges(analysis, line)
    if line is None or hinges is None:
        return None
    state = SpreadRing(0.0, hinges, *still, line)
    first, middle, last = hinges.pivots
    slack = abs(middle - first) + abs(last - middle) - abs(last - first)
    step = slack / _STEPS
    while step > _LEAST_STEP * max(state.amount, slack / _STEPS):
        if further := _settled(analysis, state.hinges, state.amount + step):
            state = further
        else:
            step /= 2
    return state
