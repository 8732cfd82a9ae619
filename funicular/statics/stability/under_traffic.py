"""Buckling under the worst places of the moving loads."""

import numpy as np

from funicular.statics.solution.checks import Check, Outcome, Subject, percent
from funicular.statics.structure.structure_solution import StructureSolution
from funicular.statics.traffic.moving import Worst

# Of bars whose factors agree to so many decimals, the first is named.
_DECIMALS = 9


def _traffic_at(worst: Worst, unit: str) -> str:
    if worst.position is None:
        return "Under the moving loads"
    return f"Under the moving loads (first axle at x = {worst.position:.4g} {unit}, heading {worst.heading})"


def _single_bars(state: StructureSolution) -> list[Check]:
    """Each bar's Euler load, π²EI/L², against the greatest compression that any position of the traffic gives it."""
    assert state.moving is not None
    framework = state.framework
    worst = [bar.N_min for bar in state.moving.bars.values()]
    euler_loads = np.pi**2 * framework.bars.EI / framework.lengths**2
    used = np.nan_to_num(-np.array([each.total for each in worst]) / euler_loads)
    if used.max(initial=0) <= 0:
        return []
    bar = int((used / used.max()).round(_DECIMALS).argmax())
    factor = float(1 / used[bar])
    if factor >= 1:
        return [Check(Subject.TRAFFIC, Outcome.HOLDS, factor=factor)]
    place = _traffic_at(worst[bar], state.problem.units.length)
    said = f"{place} it buckles at {percent(factor)} of the loads, in {framework.bars.names[bar]}."
    return [Check(Subject.TRAFFIC, Outcome.FAILS, said, factor)]


def buckling_under_traffic(state: StructureSolution) -> tuple[Check, ...]:
    return tuple(_single_bars(state))
