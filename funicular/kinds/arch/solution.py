"""A given axis in equilibrium, whether elasticity or limit analysis chose the state."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.numerics.peaks import peaks
from funicular.core.numerics.plane import Floats
from funicular.core.numerics.rounding import tidy
from funicular.kinds.arch.model import Arch
from funicular.kinds.shared.solution import SpanSolution
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.members.running_sum import RunningSum

# Supports closer in x than this share of the size have no span for a beam.
_NO_SPAN = 1e-6


@dataclass(frozen=True, eq=False, kw_only=True)
class ArchSolution(SpanSolution):
    """`supports` and `hinges` (values of t) say where the state is known to have no moment."""

    problem: Arch
    rib: Rib
    supports: Sequence[str]
    hinges: Floats
    structure: str
    indeterminacy: int
    tie_force: float | None = None
    # In words, the loads that were computed and not given.
    computed_loads: tuple[str, ...] = ()

    @property
    def curve(self) -> Curve:
        return self.rib.curve

    @property
    def length(self) -> float:
        return float(tidy(self.curve.length, self.curve.size))

    @cached_property
    def thrust(self) -> float:
        inside_a = self.rib.start[0] + self.rib.loads.at_start[0]
        return float(tidy(self.curve.towards_b * inside_a, self.rib.force_scale))

    @cached_property
    def beam_moment(self) -> float | None:
        """The greatest |M| in a simply supported beam of the same span under the same vertical loads and couples."""
        curve = self.curve
        if abs(curve.end.real) < _NO_SPAN * curve.size:
            return None
        loads = RunningSum(self.rib.loads.loading, "vertical")
        # Moments about B give the reaction at A.
        beam = Rib(loads, np.array([0, loads.total[2] / curve.end.real - loads.total[1], 0]))
        [pair] = peaks(lambda t, after: beam.state(t, after).moment[None], beam.edges)
        return float(tidy(max(abs(peak.value) for peak in pair), self.rib.loads.gross * curve.size))
