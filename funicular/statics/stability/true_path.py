"""The true load path, followed by arc length from no load to its first peak or branching.

A pose is stable while the structure's compliance has no negative eigenvalue. At a peak or a branching, the greatest
passes through infinity and returns from below; so its inverse, the `margin`, passes through zero, and is closed in on.
"""

from typing import NamedTuple

import numpy as np

from funicular.errors import NoSolutionError
from funicular.numerics.plane import Floats
from funicular.statics.stability.rod_equations import Pose, RodEquations, Tangent

# Steps along the path, in which the movements and the factor each count against their own size.
_FIRST_STEP, _LONGEST_STEP, _SHORTEST_STEP = 0.25, 0.45, 1e-9
# A step is refused if the path's direction changes by more than this cosine allows, lest it jump to another path.
_STRAIGHT_ENOUGH = 0.9
# Newton's method ends on a change below this share, which leaves about its square; or below the second outright.
_SETTLED, _ROUNDING, _MOST_ITERATIONS = 1e-5, 1e-13, 8
# A negative compliance below this share of the greatest is rounding. The limit is reached at this share of the margin.
_NEGATIVE, _AT_LIMIT = 1e-7, 1e-7
# The search ends at so many times the reference factor, or when a rod has turned by so many radians.
_FURTHEST, _MOST_TURN, _MOST_STEPS = 10.0, 2.6, 400
# It ends too once a support has moved by this share of the size: further on, the whole would only swing round.
_MOST_SETTLED = 0.5
# A path that rises this slowly at its limit has a peak there. So many steps are taken beyond a peak, to show it.
_LEVEL, _BEYOND = 1e-2, 3


class Station(NamedTuple):
    """A pose on the path, with the `way` on per unit of length, and the `weights` that measure that length."""

    pose: Pose
    way: Pose
    weights: Floats
    margin: float


class Path(NamedTuple):
    """`poses` are stable, and end at the `limit` if there is one. `beyond` follow a peak."""

    poses: list[Pose]
    limit: float | None
    is_peak: bool = False
    beyond: tuple[Pose, ...] = ()


class PathFollower:
    """`reference` is about the factor at which a limit is expected, and `euler` the buckling load of each bar.

    `settlement` is the greatest movement of a support, as a share of the size. It grows with the factor too.
    """

    def __init__(self, equations: RodEquations, reference: float, euler: Floats, settlement: float = 0.0) -> None:
        self._last_factor = max(min(_FURTHEST * reference, _MOST_SETTLED / settlement if settlement else np.inf), 1)
        self._equations, self._reference, self._euler = equations, reference, euler
        self._least_movement = self._first_compliance = 0.0

    def _measured(self, pose: Pose) -> Floats:
        return np.append(pose.unknowns[: self._equations.free], pose.factor)

    def _bordered(self, tangent: Tangent, row: Floats, right: Floats) -> Floats:
        size = self._equations.size
        matrix = np.zeros((size + 1, size + 1))
        matrix[:-1, :-1], matrix[:-1, -1] = tangent.matrix, tangent.by_factor
        matrix[-1, : len(row) - 1], matrix[-1, -1] = row[:-1], row[-1]
        return np.linalg.solve(matrix, right)

    def corrected(self, pose: Pose, row: Floats, settled: float = _SETTLED) -> tuple[Pose, Tangent] | None:
        """Newton's method, square to a row of the measured unknowns. None if it does not settle."""
        equations, before = self._equations, np.inf
        for _ in range(_MOST_ITERATIONS):
            tangent = equations.tangent(pose, dense=True)
            change = self._bordered(tangent, row, np.append(-tangent.misses, 0))
            step = equations.completed(tangent, change[:-1], change[-1])
            pose = pose.towards(step)
            moved = max(np.abs(change[: equations.free]).max(initial=0), np.abs(step.turns).max(initial=0))
            extent = max(np.abs(pose.unknowns[: equations.free]).max(initial=0), np.abs(pose.turns).max(initial=0))
            size = max(moved / (extent + _ROUNDING / settled), abs(change[-1]) / (abs(pose.factor) or 1))
            if size < settled:
                return pose, tangent
            if not moved < 1 or size > 4 * before:
                return None
            before = size
        return None

    def margin(self, pose: Pose, tangent: Tangent) -> float:
        equations = self._equations
        compliance = np.linalg.solve(tangent.matrix, np.eye(equations.size, equations.free))[: equations.free]
        if equations.rods.panels.pressure.any():
            values = np.sort(np.linalg.eigvals(compliance).real)
        else:
            values = np.linalg.eigvalsh(compliance + compliance.T) / 2
        self._first_compliance = self._first_compliance or float(values[-1])
        telling = values[0] if values[0] < -_NEGATIVE * values[-1] else values[-1]
        of_bars = 1 + (pose.unknowns[equations.bars] / self._euler).min(initial=0)
        return float(min(self._first_compliance / telling, of_bars))

    def _station(self, pose: Pose, tangent: Tangent, row: Floats) -> Station:
        equations = self._equations
        change = self._bordered(tangent, row, np.append(np.zeros(equations.size), 1))
        way = equations.completed(tangent, change[:-1], change[-1], correcting=False)
        if not self._least_movement:
            linear = float(np.linalg.norm(change[: equations.free])) * self._reference
            self._least_movement = max(linear, 1e-3)
        movement = max(self._least_movement, float(np.linalg.norm(pose.unknowns[: equations.free])))
        weights = np.append(
            np.full(equations.free, 1 / min(movement, 0.5 * equations.free**0.5)), 1 / max(self._reference, pose.factor)
        )
        length = float(np.linalg.norm(self._measured(way) * weights))
        return Station(pose, equations.rest.towards(way, 1 / length), weights, self.margin(pose, tangent))

    def _stepped(self, start: Station, length: float) -> Station | None:
        row = self._measured(start.way) * start.weights**2
        try:
            found = self.corrected(start.pose.towards(start.way, length), row)
            station = self._station(*found, row) if found else None
        except np.linalg.LinAlgError:
            return None
        if station is None:
            return None
        onward = self._measured(station.way) * start.weights
        kinked = (self._equations.slack(station.pose) != self._equations.slack(start.pose)).any()
        return (
            station if kinked or row @ self._measured(station.way) > _STRAIGHT_ENOUGH * np.linalg.norm(onward) else None
        )

    def _ended(self, poses: list[Pose], last: Station, before: Station) -> Path:
        is_peak, beyond = abs(last.way.factor * last.weights[-1]) < _LEVEL, list[Pose]()
        station: Station | None = last
        while is_peak and station and len(beyond) < _BEYOND:
            if station := self._stepped(station, _FIRST_STEP / 4):
                beyond.append(station.pose)
        limit = float(last.pose.factor)
        if not is_peak and before.margin > 2 * last.margin:
            # Close to a branching, rounding sends the steps astray; the margin is linear in the factor there.
            limit += last.margin * (limit - before.pose.factor) / (before.margin - last.margin)
        return Path(poses, float(limit), bool(is_peak), tuple(beyond))

    def follow(self) -> Path:
        equations, by_factor = self._equations, np.append(np.zeros(self._equations.free), 1)
        here = self._station(equations.rest, equations.tangent(equations.rest, dense=True), by_factor)
        poses, length, unstable_ahead = [here.pose], _FIRST_STEP, False
        before = here
        for _ in range(_MOST_STEPS):
            there = self._stepped(here, length)
            if there is None:
                length /= 2
            elif abs(there.margin) < _AT_LIMIT:
                return self._ended([*poses, there.pose], there, here)
            elif there.margin < 0:
                length, unstable_ahead = (
                    length * float(np.clip(here.margin / (here.margin - there.margin), 0.05, 1 - _AT_LIMIT)),
                    True,
                )
            else:
                falling = (here.margin - there.margin) / length
                if here.margin > 2 * there.margin or before.margin <= 2 * there.margin:
                    before = here
                here, length = there, min(1.6 * length, _LONGEST_STEP)
                poses.append(here.pose)
                if falling > 0:
                    length = min(length, here.margin / falling)
                if here.pose.factor > self._last_factor or np.abs(here.pose.turns).max(initial=0) > _MOST_TURN:
                    return Path(poses, None)
            if length < _SHORTEST_STEP:
                if unstable_ahead or here.margin < _LEVEL:
                    return self._ended(poses, here, before)
                break
        raise NoSolutionError(
            f"the load path could not be followed beyond {here.pose.factor:.4g} times the loads", "stability"
        )

    def at_full_load(self, path: Path) -> Pose | None:
        """None if the stable path does not reach it."""
        after = next((at for at, pose in enumerate(path.poses) if pose.factor >= 1), None)
        if after is None:
            return None
        low, high = path.poses[after - 1 : after + 1]
        guess = low.towards(high.towards(low, -1), (1 - low.factor) / (high.factor - low.factor))._replace(factor=1.0)
        found = self.corrected(guess, np.append(np.zeros(self._equations.free), 1), _SETTLED**2 * 100)
        if found is None or self.margin(*found) < -_AT_LIMIT:
            raise NoSolutionError("the loads are too near the limit for their state to be found", "stability")
        return found[0]
