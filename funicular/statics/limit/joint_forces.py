"""The joints of masonry, the loads that pass through them, and a line of thrust that cuts them."""

from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, cross, dot

# A line that is within this share of half the joint from a face touches that face.
_TOUCHES = 1e-6
# A joint slides if its shear is within this share of what friction can hold.
_SLIDES = 1e-7
# A joint with less than this share of the greatest force is pressed by that much, so that it has an eccentricity.
_LEAST_PRESSURE = 1e-12
# A force, or a movement, below this share of the greatest is within the programme's tolerances, and is none.
NEGLIGIBLE = 1e-7
# A shear above this share of the greatest force is more than any negligible pressure could hold.
_PLAIN_SHEAR = 1e-5
# No stone has a greater coefficient of friction than this.
ROUGHEST = 1.0


class Joints(NamedTuple):
    """A resultant presses a joint if it has a part along its normal. Each belongs to one of the `chains`.

    Each field has the shape (joints,).
    """

    middles: Vectors
    normals: Vectors
    half_lengths: Floats
    chains: Indices

    @property
    def in_a_run(self) -> Flags:
        """Whether its chain has other joints too."""
        return np.asarray(np.bincount(self.chains)[self.chains] > 1)


class JointLoads(NamedTuple):
    """Loads as the programme sees them: fx, fy and the moment about the origin.

    `passed` (3, joints) is what they add to the resultant at each joint, since the start of its chain. `on_blocks`
    (3 × junctions,) is what they add to the sums on each block where chains meet.
    """

    passed: Floats
    on_blocks: Floats = np.empty(0)

    def times(self, factor: float) -> "JointLoads":
        return JointLoads(self.passed * factor, self.on_blocks * factor)

    def plus(self, other: "JointLoads") -> "JointLoads":
        return JointLoads(self.passed + other.passed, self.on_blocks + other.on_blocks)


class ExtraLoad(NamedTuple):
    """Loads that act in any amount from 0 to `most`. One of `worth` is made as large as it can be."""

    loads: JointLoads
    most: float = np.inf
    worth: float = 0.0


class JointForces(NamedTuple):
    """A line of thrust, as its `resultants` (3, joints), with the `amounts` of the extra loads that act in it.

    `movements` (3, joints) are the programme's multipliers: how the block after each joint moves against the one
    before, as a shift of the origin and a turn. `violation` is how much the limits had to give, negative if they had
    room. Unless it `is_bounded`, only the programme's own bounds stopped it, and none of its numbers is a result.
    """

    joints: Joints
    resultants: Floats
    amounts: Floats
    movements: Floats
    is_bounded: bool
    violation: float = 0.0

    @property
    def forces(self) -> Vectors:
        return np.asarray(self.resultants[0] + 1j * self.resultants[1])

    @property
    def pressure(self) -> Floats:
        return np.asarray(dot(self.joints.normals, self.forces))

    @property
    def shear(self) -> Floats:
        return np.asarray(cross(self.joints.normals, self.forces))

    @property
    def moments(self) -> Floats:
        return np.asarray(cross(self.joints.middles, self.forces) - self.resultants[2])

    @property
    def half_joints(self) -> Vectors:
        """From the middle of each joint to its left end, seen along its normal: in a ring, to the extrados."""
        return np.asarray(1j * self.joints.normals * self.joints.half_lengths)

    @property
    def shares(self) -> Floats:
        """Where the line cuts each joint: 1 at its left end, -1 at its right."""
        pressure = np.maximum(self.pressure, _LEAST_PRESSURE * (np.abs(self.forces).max() or 1.0))
        return np.asarray(self.moments / (pressure * self.joints.half_lengths))

    @property
    def load_factor(self) -> float:
        """The amount of the first extra load, where that was made as large as it can be."""
        return float(self.amounts[0]) if self.is_bounded else np.inf

    @property
    def escapes(self) -> Flags:
        """Whether the line passes outside the joint, or pulls on it."""
        return (np.abs(self.shares) > 1 + _TOUCHES) | (self.pressure < 0)

    def taken(self, strength: float | None = None) -> Floats:
        """The share of each half joint that the line takes, out to the edge of the bearing that it needs."""
        bearing = 0.0 if strength is None else self.pressure / (2 * strength * self.joints.half_lengths)
        return np.asarray(np.abs(self.shares) + bearing)

    def hinged(self, strength: float | None = None) -> Flags:
        """Whether the line is as near a face as it may come."""
        return self.taken(strength) > 1 - _TOUCHES

    def slides(self, friction: float | None) -> Flags:
        if friction is None:
            return np.zeros(len(self.pressure), bool)
        shear = np.abs(self.shear)
        return np.asarray((shear > 0) & (shear >= friction * self.pressure * (1 - _SLIDES)))


def is_pressed(line: JointForces) -> Flags:
    return np.asarray(line.pressure > NEGLIGIBLE * np.abs(line.forces).max())


def is_sheared(line: JointForces) -> Flags:
    return np.asarray(np.abs(line.shear) > NEGLIGIBLE * np.abs(line.forces).max())


def is_loaded(line: JointForces) -> Flags:
    return np.asarray(is_pressed(line) | (np.abs(line.forces) > _PLAIN_SHEAR * np.abs(line.forces).max()))
