"""The buckling factor on the loads alone, with prestress, misfit, temperature and settlement held as they are.

Forces are in proportion to all their causes together, even where cables go slack. So the state under λ times the loads
and the held causes is λ times that under the loads and 1/λ of those causes. If linear theory gives the latter the
factor f, it buckles where λ/f is 1. The state is solved afresh at each λ.
"""

from dataclasses import replace

import numpy as np

from funicular.errors import NoSolutionError
from funicular.statics.elastic.framework.slack import with_slack_cables
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.solution import StructureSolution
from funicular.statics.elastic.stability.linear_buckling import LinearBuckling
from funicular.statics.elastic.stability.not_settled import NotSettledError

# The factor on the loads alone is found to this share of itself.
_CLOSELY = 1e-8
# The factor on the loads alone is given only if it differs from that on everything by more than this share.
_DIFFERS = 1e-6
# While no factor is known at which it buckles, the next to be tried is at most so many times the last.
_STRIDE = 16.0
# If the structure buckles under this share of the loads, the held causes buckle it alone.
_NO_LOADS = 1e-6
# If the structure stands at so many times the factor on everything, the loads never buckle it.
_NEVER = 1e5
# The search for the factor on the loads alone tries at most so many.
_MOST_TRIALS = 100


def _with_held_scaled(state: StructureSolution, share: float) -> StructureSolution:
    framework, actions, bars = state.framework, state.system.actions, state.framework.bars
    system = System(
        replace(framework, bars=bars._replace(prestress=share * bars.prestress, misfit=share * bars.misfit)),
        replace(
            actions,
            member_strains=[share * strain for strain in actions.member_strains],
            warming=share * actions.warming,
            shifts=share * actions.shifts,
            turns=share * actions.turns,
        ),
    )
    return solved_again(state, system)


def solved_again(state: StructureSolution, system: System) -> StructureSolution:
    """The same structure under other actions."""
    if system.framework.bars.cables:
        return replace(state, system=system, state=with_slack_cables(system))
    unknowns = system.causes().sum(axis=1, keepdims=True)
    return replace(state, system=system, state=state.state._replace(unknowns=unknowns))


def _excess(linear: LinearBuckling, factor: float) -> float:
    """λ/f − 1, which is positive if it buckles under so many times the loads."""
    if factor != 1:
        try:
            state = _with_held_scaled(linear.state, 1 / factor)
        except NoSolutionError as error:
            raise NotSettledError(f"at {factor:.3g} times the loads {error.cause}") from None
        was_checked, linear = not linear.whole.unsettled, LinearBuckling(state)
        if was_checked and linear.whole.unsettled:
            raise NotSettledError(linear.whole.unsettled)
    if linear.first is None:
        return -1.0
    return factor / linear.first.factor - 1 if linear.first.factor else np.inf


def _first_root(linear: LinearBuckling, guess: float) -> float | None:
    """The secant method, kept between a factor that stands and one that buckles.

    The excess is nearly straight, but jumps where a cable goes slack; there the bracket is halved.
    """
    last, last_excess = 1.0, _excess(linear, 1.0)
    stands, buckles = (1.0, np.inf) if last_excess < 0 else (0.0, 1.0)
    trial = guess
    for _ in range(_MOST_TRIALS):
        excess = _excess(linear, trial)
        if abs(excess) < _CLOSELY:
            return trial
        stands, buckles = (trial, buckles) if excess < 0 else (stands, trial)
        if buckles <= _NO_LOADS:
            return 0.0
        if stands >= _NEVER * guess:
            return None
        if buckles - stands < _CLOSELY * stands:
            return stands
        is_gaining = np.isfinite([excess, last_excess]).all() and abs(excess) != abs(last_excess)
        secant = trial - excess * (trial - last) / (excess - last_excess) if is_gaining else np.nan
        is_slow = abs(excess) > abs(last_excess) / 2
        last, last_excess = trial, excess
        if buckles == np.inf:
            trial = secant if stands < secant < _STRIDE * stands else _STRIDE * stands
        elif stands < secant < buckles and not is_slow:
            trial = secant
        else:
            trial = (stands + buckles) / 2 if stands else buckles / _STRIDE
    raise NotSettledError("the search did not converge")


def has_held_causes(state: StructureSolution) -> bool:
    """Whether prestress, misfit, temperature or settlement can leave a force in it."""
    system = state.system
    return bool(system.equilibrium.degree and (system.is_imposed_on or system.framework.bars.prestress.any()))


def factor_on_loads(linear: LinearBuckling) -> float | None:
    """None if it is the factor on everything, or if the loads never buckle it. 0 if it buckles with no loads at all."""
    system, first = linear.state.system, linear.first
    has_loads = system.actions.gross or any(loads.gross for loads in system.sums)
    if not (has_held_causes(linear.state) and has_loads) or linear.is_unresisted:
        return None
    found = _first_root(linear, first.factor if first else _STRIDE)
    if found is None or (first and abs(found - first.factor) <= _DIFFERS * first.factor):
        return None
    return float(found)
