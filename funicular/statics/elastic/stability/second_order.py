"""A structure's true load path in each sense of its imperfection, and its state under the loads."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags
from funicular.statics.elastic.solution import StructureSolution
from funicular.statics.elastic.stability.bent_state import BentStructure
from funicular.statics.elastic.stability.buckling_mode import Mode, shortened
from funicular.statics.elastic.stability.linear_buckling import LinearBuckling
from funicular.statics.elastic.stability.not_settled import NotSettledError
from funicular.statics.elastic.stability.rod_equations import Pose, RodEquations
from funicular.statics.elastic.stability.rods import MOST_HALVINGS, NEARLY_RESOLVED, RESOLVED, RIGID, Rods, rough_panels
from funicular.statics.elastic.stability.true_path import Ending, EquilibriumPath, PathFollower

# The search for a limit ends at so many times the linear factor, or the loads if it has none.
_FURTHEST = 10.0
# A rigid part whose force is so many times the loads has it only because it is rigid.
_ENDLESS = 100.0
# After so many halvings, each of which follows the path again, panels need only be nearly fine enough.
_HALVINGS_IN_FULL = 2
# A moment below this share of the loads times the size is rounding.
_NO_MOMENT = 1e-9


class Followed(NamedTuple):
    """`pose` is that under the full loads, if the stable path reaches it."""

    equations: RodEquations
    path: EquilibriumPath
    pose: Pose | None


def slack_at_rest(linear: LinearBuckling, rods: Rods, mode: Mode | None) -> Flags:
    """Of the idle cables, those are slack that the mode shortens, since that is the way it will go."""
    slack = linear.state.state.slack
    if mode is None:
        return slack & ~linear.idle if linear.has_play else slack
    return np.where(linear.idle, shortened(rods, mode), slack)


def _has_endless_pull(state: StructureSolution, equations: RodEquations, pose: Pose) -> bool:
    """A rigid straight member between two pins cannot sag without an infinite pull."""
    if not state.state.equilibrium.degree:
        return False
    rods, own = equations.rods, equations.variables(equations.of_panels, pose)
    pulls = np.abs(own[:, 6] + 1j * own[:, 7])[rods.panels.stretching.max(axis=1) <= RIGID]
    return bool(pulls.max(initial=0) * rods.force > _ENDLESS * state.force_scale * pose.factor)


def _followed(linear: LinearBuckling, rods: Rods, slack: Flags, furthest: float | None) -> Followed:
    state, equations, reference = linear.state, RodEquations(rods), linear.first.factor if linear.first else 1.0
    if furthest is None:
        furthest = max(_FURTHEST * reference, 1.0)
    path = PathFollower(equations, min(reference, furthest), linear.euler_loads, state.force_scale).follow(
        slack, furthest
    )
    if linear.has_play and path.cable is not None and linear.idle[path.cable]:
        # It only takes up its play, until another cable draws taut. That is no limit.
        path = EquilibriumPath(path.poses, Ending.LOST)
    if _has_endless_pull(state, equations, path.at_full_load or path.poses[-1]):
        raise NotSettledError("as it sags, a member that cannot stretch takes an endless pull; give its area A")
    return Followed(equations, path, path.at_full_load)


def _rough(followed: Followed, share: float) -> Flags:
    """The panels that are too long for the state under the loads, or for that at the limit."""
    path = followed.path
    rough = np.zeros(len(followed.equations.rods.panels.member), bool)
    for pose in filter(None, (followed.pose, path.poses[-1] if path.limit else None)):
        rough |= rough_panels(pose.turns, share)
    return rough


def _trusted_part(followed: Followed) -> Followed:
    """As far as its panels are fine enough."""
    poses = followed.path.poses
    for count, pose in enumerate(poses):
        if rough_panels(pose.turns, NEARLY_RESOLVED).any():
            path = EquilibriumPath(poses[:count], Ending.LOST)
            return Followed(followed.equations, path, path.at_full_load)
    return followed


def follow(linear: LinearBuckling, imperfection: float = 0.0, furthest: float | None = None) -> Followed:
    """With an initial shape like the first mode, whose amplitude has a sign. Panels are halved where they must be."""
    if linear.is_mechanism:
        raise NotSettledError("a mechanism has no load path to start along; brace it")
    if linear.is_unresisted:
        raise NotSettledError("with its slack cables it is a mechanism")
    first = linear.whole.mode

    def on(rods: Rods) -> Followed:
        if first is None:
            return _followed(linear, rods, slack_at_rest(linear, rods, None), furthest)
        sense = first[1].reversed() if imperfection < 0 else first[1]
        slack = slack_at_rest(linear, first[0].rods, sense)
        if imperfection:
            coarse = first[0].rods
            mode = sense if rods is coarse else linear.mode_like(sense, coarse, linear.eigenproblem(rods))
            if mode is None:
                raise NotSettledError("there is no mode to shape its imperfection")
            amplitude = abs(imperfection) / rods.size
            rods = rods.distorted(amplitude * mode.shifts, amplitude * mode.turns)
        return _followed(linear, rods, slack, furthest)

    followed = on(first[0].rods if first and imperfection else linear.coarsest_rods())
    for halvings in range(MOST_HALVINGS):
        share = RESOLVED if halvings < _HALVINGS_IN_FULL else NEARLY_RESOLVED
        rough = _rough(followed, share) | rough_panels(followed.path.poses[-1].turns, NEARLY_RESOLVED)
        if not rough.any():
            break
        try:
            followed = on(followed.equations.rods.halved(rough))
        except NotSettledError:
            break
    return _trusted_part(followed)


def lowest(senses: list[Followed]) -> Followed:
    """The sense with the lowest limit, or that was lost sooner; with neither, that which was followed least far."""

    def order(followed: Followed) -> tuple[int, float]:
        path = followed.path
        fails = path.limit is not None and path.limit < 1
        rank = 0 if fails else 1 if path.limit is not None or path.ending is Ending.LOST or not followed.pose else 2
        return rank, float(f"{path.reached:.6g}")

    return min(senses, key=order)


def _bending(followed: Followed, force_scale: float) -> tuple[float, float]:
    """The greatest moment under the loads; and, to choose between equal ones, the greatest movement."""
    equations, _, pose = followed
    assert pose is not None
    moments = equations.along(pose, equations.variables(equations.of_panels, pose)).moment
    moment = max(float(np.abs(moments).max(initial=0)) * equations.rods.force, _NO_MOMENT * force_scale)
    return float(f"{moment:.6g}"), float(f"{equations.greatest_movement(pose):.6g}")


def bent_most(state: StructureSolution, senses: list[Followed]) -> BentStructure | None:
    """The state under the loads in the sense that bends most. None unless every sense reaches them."""
    if not senses or any(each.pose is None for each in senses):
        return None
    equations, _, pose = max(senses, key=lambda each: _bending(each, state.force_scale))
    assert pose is not None
    unknowns = state.state.unknowns.copy()
    forces = np.where(pose.slack, 0, pose.unknowns[equations.bars] * equations.rods.force)
    # A cable on the very point of going slack may push by rounding.
    forces[state.framework.first_cable :] = np.maximum(forces[state.framework.first_cable :], 0)
    unknowns[: len(forces), 0] = forces
    return BentStructure(
        problem=replace(state.problem, moving=None, combinations=None, expect=None),
        system=state.system,
        state=state.state._replace(unknowns=unknowns, slack=pose.slack),
        stations=state.stations,
        is_elastic=True,
        equations=equations,
        pose=pose,
    )
