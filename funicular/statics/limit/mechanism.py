"""The mechanism of a limit: which joints move, and how.

By duality, the multipliers of the programme are a virtual movement of the blocks that does no work against the joints'
limits (Livesley, 1978). Across each joint it is a shift u of the origin and a turn θ, so a point p moves by u + iθp.
"""

from typing import Literal, NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Indices, Vectors, cross, dot
from funicular.statics.limit.joint_forces import NEGLIGIBLE, JointForces, is_loaded


class JointMovement(NamedTuple):
    """A `joint` that moves in a mechanism, `how`, and the `point` that it turns about, or else its middle."""

    joint: int
    how: Literal["hinge", "sliding", "open", "crushing"]
    point: complex


def _movement_at(line: JointForces, points: Vectors) -> Vectors:
    """Of the block after each joint against the one before, at `points` of shape (..., joints)."""
    right, up, turn = line.movements
    return np.asarray(right + 1j * up + 1j * turn * points)


def turning_joints(line: JointForces, least_share: float) -> Indices:
    """Those that turn by more than a share of the greatest turn."""
    turns = np.abs(line.movements[2])
    return np.flatnonzero(turns > least_share * turns.max())


def slips(line: JointForces) -> Flags:
    """Whether the two faces of each joint move along one another."""
    moved = _movement_at(line, line.joints.middles)
    greatest = (np.abs(moved) + np.abs(line.movements[2]) * line.joints.half_lengths).max()
    return np.asarray(np.abs(cross(line.joints.normals, moved)) > NEGLIGIBLE * greatest)


def moving_joints(line: JointForces) -> list[JointMovement]:
    """A joint slides, opens at both its ends, or is a hinge about the end that stays shut."""
    joints, loaded = line.joints, is_loaded(line)
    ends = joints.middles + np.array([[1], [-1]]) * line.half_joints
    moved = _movement_at(line, ends)
    least, opening = NEGLIGIBLE * np.abs(moved).max(), dot(joints.normals, moved)
    found = []
    for joint in np.flatnonzero(np.abs(moved).max(axis=0) > least).tolist():
        middle = complex(joints.middles[joint])
        if abs(cross(joints.normals[joint], moved[0, joint])) > least:
            parts = not loaded[joint] and opening[:, joint].max() > least
            found.append(JointMovement(joint, "open" if parts else "sliding", middle))
        elif opening[:, joint].min() > least:
            found.append(JointMovement(joint, "open", middle))
        else:
            found.append(JointMovement(joint, "hinge", complex(ends[opening[:, joint].argmin(), joint])))
    return found
