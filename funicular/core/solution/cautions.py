"""Warnings about loads that do less, or more, than whoever wrote them is likely to mean."""

from collections.abc import Sequence

import numpy as np

from funicular.core.geometry.loading import Loading, PlacedSpread
from funicular.core.model.loads import FillLoad, Load, amounts_of
from funicular.core.model.problem import BaseProblem, load_keys
from funicular.core.model.split_loads import LineLoad
from funicular.core.tolerances import NOISE

# Of many loads with one fault, this number are named and the rest are counted.
_NAMED = 3
# An axis that turns back by less than this share of its way is taken not to.
_DOUBLED = 1e-6


def _few(sentences: Sequence[str]) -> list[str]:
    if len(sentences) <= _NAMED + 1:
        return list(sentences)
    return [*sentences[:_NAMED], f"So it is with {len(sentences) - _NAMED:,} more loads."]


def _is_idle(load: Load) -> bool:
    amounts = [getattr(load, key) for key in amounts_of(load)]
    return not any(amount if isinstance(amount, float) else np.count_nonzero(amount) for amount in amounts)


def idle_loads(problem: BaseProblem) -> list[str]:
    idle = [index for index, load in enumerate(problem.loads) if _is_idle(load)]
    as_read = load_keys(problem) if idle else ()
    keys = [as_read[index] if as_read else f"loads[{index}]" for index in idle]
    return _few([f"The load at {key} has no force." for key in keys])


def _projected(loading: Loading, spread: PlacedSpread, line: LineLoad) -> list[str]:
    """A load per projection acts on every part of the axis that casts one, and on no other."""
    curve, said = loading.curve, []
    if curve.is_graph and not any(line.right):
        return []
    # Between its edges the axis keeps its direction in x and in y.
    inner = curve.edges[(curve.edges > spread.start) & (curve.edges < spread.end)]
    points = curve.point(np.array([spread.start, *inner, spread.end]))
    for key, measure, places in (("down", "horizontal", points.real), ("right", "vertical", points.imag)):
        if not any(line.intensities[key]):
            continue
        travelled, covered = np.abs(np.diff(places)).sum(), np.ptp(places)
        opening = f"The {key} load of loads[{spread.source}] is per {measure} length"
        if travelled <= NOISE * curve.size:
            said.append(f'{opening}, and the axis has none there, so it comes to nothing; write per = "length".')
        elif travelled > covered * (1 + _DOUBLED):
            where = "under the overhang" if key == "down" else "on both sides of the arch"
            said.append(
                f"{opening}, and counts twice {where}: it acts on {travelled:.4g} of projection, where the axis "
                f"covers {covered:.4g}. Give it a start and an end to load one part only."
            )
    return said


def misplaced_loads(loading: Loading) -> list[str]:
    said = []
    for line, spread in loading.lines:
        if not line.per_length:
            said += _projected(loading, spread, line)
    resting = {spread.source for spread in loading.spreads}
    for index, load in enumerate(loading.loads):
        if not isinstance(load, FillLoad):
            continue
        if index not in resting:
            said.append(f"The fill of loads[{index}] weighs nothing: no part of the axis lies under its level.")
        elif loading.curve.overhangs:
            said.append(f"The fill of loads[{index}] rests only on the parts of the axis that face upwards.")
    return _few(said)
