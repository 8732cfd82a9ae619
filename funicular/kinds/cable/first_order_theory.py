"""A girder by first-order (Rankine's) theory: the cable keeps its shape, so its hangers pull uniformly.

With M₀ the moment of the girder's loads in a simple beam, and p the hanger load, M = M₀ − p x (L − x) / 2.
With a hinge, p leaves M = 0 there. Without one, p makes ∫ M² dx least.
"""

from collections.abc import Sequence

import numpy as np

from funicular.core.geometry import traces
from funicular.core.geometry.curve import Curve
from funicular.core.geometry.loading import Loading
from funicular.core.model.loads import DistributedLoad, FillLoad, Load, MomentLoad, TemperatureLoad
from funicular.core.model.shapes import supports_of
from funicular.core.numerics.rounding import tidy
from funicular.core.numerics.series import gauss_rule
from funicular.core.solution.values import reactions_from
from funicular.core.tolerances import SAME_PLACE
from funicular.errors import InputError
from funicular.kinds.cable.girder import GirderSolution, hanger_moment
from funicular.kinds.cable.model import Cable
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.members.running_sum import RunningSum

# A jump in M below this share of its scale is none.
_NO_JUMP = 1e-9


def on_cable(load: Load) -> bool:
    return load.on == "cable" or isinstance(load, TemperatureLoad)


def simple_beam(curve: Curve, loads: Sequence[Load | None], hinge: float | None = None) -> Rib:
    """On a pin and a roller: moments about B give the reaction at A."""
    running = RunningSum(Loading(curve, loads))
    fx, fy, moment = running.total
    start = np.array([-fx, moment / curve.length - fy, 0])
    return Rib(running, start) if hinge is None else Rib(running, np.column_stack([start, start]), np.array([hinge]))


def _freeing_hinge(beam: Rib, hinge: float) -> float:
    """The hanger load that leaves no moment at the hinge."""
    span = beam.curve.length
    if not SAME_PLACE < hinge / span < 1 - SAME_PLACE:
        raise InputError("the hinge must lie between the supports", "girder.hinges[0]")
    before, after = beam.state(np.full(2, hinge), np.array([False, True])).moment
    if abs(after - before) > _NO_JUMP * beam.force_scale * span:
        raise InputError("a hinge cannot take a moment; move that load just to one side", "girder.hinges[0]")
    return float(before / hanger_moment(hinge, span))


def _least_work(beam: Rib) -> float:
    """The hanger load ∫Mm / ∫m², where m is the moment under a uniform load of 1, and ∫m² = L⁵/120.

    Between edges Mm is a quintic, which three Gauss points integrate exactly.
    """
    span, widths = beam.curve.length, np.diff(beam.edges)[:, None]
    places, weights = gauss_rule(3)
    t = (beam.edges[:-1, None] + widths * places).ravel()
    work = (beam.state(t).moment * hanger_moment(t, span)) @ (widths * weights).ravel()
    return float(work / (span**5 / 120))


def solve_girder(problem: Cable) -> GirderSolution:
    girder = problem.girder
    assert girder is not None
    for index, load in enumerate(problem.loads):
        if isinstance(load, TemperatureLoad) and load.on == "girder":
            raise InputError(
                "a temperature load acts on the cable, not the girder; remove the key", f"loads[{index}].on"
            )
        if isinstance(load, MomentLoad if on_cable(load) else FillLoad):
            raise InputError(f"a {load.type} load cannot act on the {load.on or 'girder'}", f"loads[{index}].on")
    start, end = supports_of(problem.span, problem.points)
    curve = traces.straight(complex(start.real), complex(end.real))
    span = curve.length
    loads = [None if on_cable(load) else load for load in problem.loads]
    beam = simple_beam(curve, loads)
    hinge = beam.locate(girder.hinges[0], "girder.hinges[0]") if girder.hinges else None
    hanger_load = tidy(_least_work(beam) if hinge is None else _freeing_hinge(beam, hinge), beam.force_scale / span)
    rib = simple_beam(curve, [*loads, DistributedLoad(down=-hanger_load)], hinge)
    reactions = reactions_from([rib.start, [0, -rib.start[1] - rib.loads.total[1], 0]], beam.force_scale, span)
    return GirderSolution(beam.loads.loading, hinge, hanger_load, rib, reactions, rigidity=girder.EI)
