"""One step along the load path, by the arc-length method.

The residual r(x, λ) is zero on the path. From a point with unit tangent t, the predictor goes a length s along t.
Newton steps then solve the bordered system
    [∂r/∂x  ∂r/∂λ] [Δx]   [−r]
    [    normal   ] [Δλ] = [ 0]
which keeps them in the plane square to t, and stays regular at a peak. No cable changes its state within a step.
This is Riks's method; see Crisfield, Non-linear Finite Element Analysis of Solids and Structures, volume 1.
x and r are (equations.size,). A normal is (free rows + 1,), with λ last.
"""

from typing import Any, NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats
from funicular.statics.elastic.stability.not_settled import NotSettledError
from funicular.statics.elastic.stability.rod_equations import Pose, RodEquations, Tangent, solver

# A step is refused if the cosine between the path's tangents at its ends is below this, lest it jump to another path.
_STRAIGHT_ENOUGH = 0.9
# A step is refused if any one row moves so many times further than the tangent at either end foresees.
_JUMP = 2.0
# Newton's method ends on a step below this share of the movements. It is small, as a stiff part may snap through with
# movements that are slight beside those of the rest.
_CONVERGED = 1e-8
# With no residual left, Newton's method ends on a step below this share of the movements: near a branching, rounding
# allows no smaller.
_STALLED = 1e-5
# A residual below this share of the greatest unknown is rounding.
_NO_RESIDUAL = 1e-13
# A Newton step below this share of the structure's size is rounding.
_NO_STEP = 1e-13
# Newton's method is given up after so many steps, and a shorter arc is tried.
_MOST_NEWTON_STEPS = 10
# A negative compliance below this share of the greatest is rounding.
_NEGATIVE = 1e-7
# Movements are measured against no less than this share of the size.
_LEAST_MOVEMENT = 1e-3


class PathPoint(NamedTuple):
    """A pose on the path, with the path's `direction` per unit of length, and the `weights` that measure that length.

    `stiffness` is the least eigenvalue of the tangent stiffness in size, and negative if any is.
    """

    pose: Pose
    direction: Pose
    weights: Floats
    stiffness: float


def _solved(matrix: Any, right: Floats) -> Floats:
    return np.linalg.solve(matrix, right) if isinstance(matrix, np.ndarray) else solver(matrix)(right)


class PathSteps:
    """`reference` is about the factor at which a limit is expected. A step that cannot be made gives None.

    Length is measured in the free movements and λ, each against its own size. A `normal` has an entry for each.
    """

    def __init__(self, equations: RodEquations, reference: float) -> None:
        self._equations, self._reference = equations, reference
        self._least_movement = 0.0

    def _measured(self, pose: Pose) -> Floats:
        return np.append(pose.unknowns[: self._equations.free], pose.factor)

    def _bordered(self, tangent: Tangent, normal: Floats, right: Floats) -> Floats:
        last_row = np.zeros(self._equations.size + 1)
        last_row[: len(normal) - 1], last_row[-1] = normal[:-1], normal[-1]
        if isinstance(tangent.matrix, np.ndarray):
            return _solved(np.vstack([np.column_stack([tangent.matrix, tangent.by_factor]), last_row]), right)
        from scipy import sparse

        upper = sparse.hstack([tangent.matrix, sparse.csc_array(tangent.by_factor[:, None])])
        return _solved(sparse.vstack([upper, sparse.csc_array(last_row[None])], format="csc"), right)

    def _corrected(self, pose: Pose, normal: Floats) -> tuple[Pose, Tangent] | None:
        """Newton's method. A step changes the turns, the free movements and λ by a `share` of their size."""
        equations, share_before = self._equations, np.inf
        for _ in range(_MOST_NEWTON_STEPS):
            tangent = equations.tangent(pose)
            change = self._bordered(tangent, normal, np.append(-tangent.residual, 0))
            step = equations.completed(tangent, change[:-1], change[-1])
            pose = pose.towards(step)
            moved, extent = equations.greatest_movement(step), equations.greatest_movement(pose)
            share = max(moved / (extent + _NO_STEP / _STALLED), abs(step.factor) / (abs(pose.factor) or 1))
            is_balanced = np.abs(tangent.residual).max() <= _NO_RESIDUAL * np.abs(pose.unknowns).max()
            if share < _CONVERGED or (is_balanced and share < _STALLED):
                return pose, tangent
            if not moved < 1 or share > 4 * share_before:
                return None
            share_before = share
        return None

    def _stiffness(self, tangent: Tangent) -> float:
        """From the compliance, since the stiffness of a rigid part is infinite."""
        equations = self._equations
        if not equations.free:
            return np.inf
        compliance = _solved(tangent.matrix, np.eye(equations.size, equations.free))[: equations.free]
        if equations.rods.panels.pressure.any():
            values = np.sort(np.linalg.eigvals(compliance).real)
        else:
            values = np.linalg.eigvalsh(compliance + compliance.T) / 2
        telling = float(values[0] if values[0] < -_NEGATIVE * values[-1] else values[-1])
        return 1 / telling if telling else np.inf

    def _point(self, pose: Pose, tangent: Tangent, normal: Floats) -> PathPoint:
        equations, free = self._equations, self._equations.free
        change = self._bordered(tangent, normal, np.append(np.zeros(equations.size), 1))
        direction = equations.completed(tangent, change[:-1], change[-1], correcting=False)
        if not self._least_movement:
            self._least_movement = max(float(np.linalg.norm(change[:free])) * self._reference, _LEAST_MOVEMENT)
        movement = max(self._least_movement, float(np.linalg.norm(pose.unknowns[:free])))
        # However far linear theory would move it, no step moves the nodes by more than a part of the size.
        movement = min(movement, 0.5 * max(free, 1) ** 0.5)
        weights = np.append(np.full(free, 1 / movement), 1 / max(self._reference, pose.factor))
        length = float(np.linalg.norm(self._measured(direction) * weights))
        return PathPoint(pose, equations.rest.towards(direction, 1 / length), weights, self._stiffness(tangent))

    def _found(self, guess: Pose, normal: Floats) -> PathPoint | None:
        try:
            corrected = self._corrected(guess, normal)
            return self._point(*corrected, normal) if corrected else None
        except (np.linalg.LinAlgError, NotSettledError):
            return None

    def at_factor(self, guess: Pose) -> PathPoint | None:
        """The point at the factor of the guess, directed towards greater loads."""
        point = self._found(guess, np.append(np.zeros(self._equations.free), 1))
        return point._replace(pose=point.pose._replace(factor=guess.factor)) if point else None

    def onward(self, start: PathPoint, length: float) -> PathPoint | None:
        normal = self._measured(start.direction) * start.weights**2
        point = self._found(start.pose.towards(start.direction, length), normal)
        if point is None:
            return None
        before, after = self._measured(start.direction), self._measured(point.direction)
        if normal @ after <= _STRAIGHT_ENOUGH * np.linalg.norm(after * start.weights):
            return None
        # A small part may snap through unseen in the length of a step, but not in its own movement.
        foreseen = length * np.maximum(np.abs(before), np.abs(after) / (normal @ after))[:-1]
        moved = np.abs(self._measured(point.pose) - self._measured(start.pose))[:-1]
        noise = _STALLED * self._equations.greatest_movement(point.pose) + _NO_STEP
        return None if (moved > _JUMP * foreseen + noise).any() else point
