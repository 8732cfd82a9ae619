"""Whether a structure snaps through well before its linear buckling factor, where its load path was not asked for.

A flat arch, or two rafters at a slope α, flatten as they turn by ψ, and their compression grows by the share ψ/α. That
turns them further. Linear theory sees neither, and gives two bars five times their true limit. So the first two terms
of the path are found, N = λ·N₁ + λ²·N₂ and ψ = λ·ψ₁ + λ²·ψ₂, for each bar and each node of a member. If somewhere both
N₂/N₁ and ψ₂/ψ₁ are large, and large beside ψ₁, the path is followed. None of this depends on which way is up.
"""

from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats, dot
from funicular.statics.elastic.stability.linear_buckling import LinearBuckling
from funicular.statics.elastic.stability.not_settled import NotSettledError
from funicular.statics.elastic.stability.rod_equations import Pose, RodEquations, solver
from funicular.statics.elastic.stability.second_order import follow, slack_at_rest
from funicular.statics.elastic.stability.true_path import Ending, EquilibriumPath

# A limit beyond so many times the loads is of no concern.
_OF_CONCERN = 50.0
# A limit above this share of the linear factor is no news.
_WELL_BEFORE = 0.95
# The second term is found from a state whose greatest turn is so many radians.
_SMALL_TURN = 1e-5
# A part is suspect if its compression and its turn would grow by this share more than in proportion to the loads.
_FLATTENED = 0.05
# A part is suspect only if that extra growth is over so many times its turn, as where its slope is below about 1 in 2.
_SHALLOW = 2.0
# A compression or a turn is measured against no less than this share of the greatest.
_SLIGHT = 1e-3
# Under this linear factor, bending alone may bring the limit below the loads, so the path is followed as far as those.
_NEAR_BUCKLING = 3.0


class Snap(NamedTuple):
    """The `path` that ends in a limit. It is None where one is suspected, but the path could not be followed."""

    path: EquilibriumPath | None


def _turns(equations: RodEquations, pose: Pose) -> Floats:
    """At each node of the members, and then of each bar."""
    rods = equations.rods
    return np.append(pose.turns, rods.swings(rods.shifts(equations.moved(pose))))


def _compressions(equations: RodEquations, pose: Pose) -> Floats:
    along = equations.along(pose, equations.variables(equations.of_panels, pose))
    return np.append(dot(along.tangent, along.force), -pose.unknowns[equations.bars])


def _growth(linear: LinearBuckling) -> float:
    """The greatest, over the shallow parts, of the lesser of N₂/N₁ and ψ₂/ψ₁."""
    first = linear.whole.mode if linear.idle.any() else None
    rods = linear.coarsest_rods()
    equations = RodEquations(rods)
    slack = slack_at_rest(linear, first[0].rods, first[1]) if first else slack_at_rest(linear, rods, None)
    rest = equations.rest._replace(slack=slack)
    tangent = equations.tangent(rest)
    solve = solver(tangent.matrix)
    per_factor = equations.completed(tangent, -solve(tangent.by_factor), 1.0, correcting=False)
    turns = _turns(equations, per_factor)
    if np.abs(turns).max() * _OF_CONCERN < _SMALL_TURN:
        return 0.0
    # One Newton step from the linear state at a small factor gives the second term.
    factor = _SMALL_TURN / np.abs(turns).max()
    straight = rest.towards(per_factor, factor)
    tangent = equations.tangent(straight)
    bent = straight.towards(equations.completed(tangent, -solve(tangent.residual), 0.0))
    pushes = np.append(-linear.axial_forces(rods), -linear.state.forces / rods.force)
    more_push = (_compressions(equations, bent) / factor - pushes) / factor
    more_turn = (_turns(equations, bent) / factor - turns) / factor * np.sign(turns)
    turns = np.abs(turns)
    growth = np.minimum(
        more_push / np.maximum(pushes, _SLIGHT * pushes.max()), more_turn / np.maximum(turns, _SLIGHT * turns.max())
    )
    return float(growth[(pushes > _SLIGHT * pushes.max()) & (growth > _SHALLOW * turns)].max(initial=0))


def _short_of_the_loads(linear: LinearBuckling) -> Snap | None:
    """An arch under a lopsided load bends into its mode, and may give way at half its linear factor."""
    if not linear.state.safety or linear.is_unresisted:
        return None
    if not (linear.of_whole and linear.first and linear.first.factor >= 1 and linear.of_whole.factor < _NEAR_BUCKLING):
        return None
    try:
        path = follow(linear, furthest=1.0).path
    except NotSettledError:
        return None
    return Snap(path) if path.limit is not None and path.limit < 1 else None


def snap_through(linear: LinearBuckling) -> Snap | None:
    """None if there is no sign of it."""
    if not (linear.state.is_elastic and linear.is_compressed) or linear.is_mechanism:
        return None
    try:
        growth = _growth(linear)
    except (NotSettledError, np.linalg.LinAlgError):
        # Then its buckling is not settled either, and that is said.
        return None
    if growth * _OF_CONCERN < _FLATTENED:
        return _short_of_the_loads(linear)
    if linear.is_unresisted:
        return None
    furthest = min(_WELL_BEFORE * linear.first.factor if linear.first else np.inf, _OF_CONCERN)
    if linear.first and linear.first.factor > 1:
        furthest = max(furthest, 1.0)
    if growth * furthest < _FLATTENED:
        return _short_of_the_loads(linear)
    try:
        path = follow(linear, furthest=furthest).path
    except NotSettledError:
        return Snap(None)
    if path.limit is not None:
        return Snap(path) if path.limit < furthest else None
    return Snap(None) if path.ending is Ending.LOST else None
