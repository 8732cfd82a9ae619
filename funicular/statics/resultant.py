"""The resultant of loose forces."""

import math
from dataclasses import dataclass

import numpy as np

from funicular.geometry.loose import loose_forces
from funicular.model.problems import Forces
from funicular.numerics.plane import cross, extent
from funicular.statics.solution.solution import Result
from funicular.statics.solution.values import Reaction, tidy


@dataclass(frozen=True)
class ActionLine:
    """The line's point nearest the origin, the resultant's size, and its direction in degrees from the x axis."""

    x: float
    y: float
    force: float
    angle: float


class ForcesResult(Result):
    """`reduces_to` is "force", "couple" or "equilibrium"; `resultant.m` is taken about the origin."""

    problem: Forces
    _keys = ("resultant", "reduces_to", "action_line")

    def __init__(self, problem: Forces) -> None:
        self.problem = problem
        loose = loose_forces(problem)
        self._force_scale = scale = float(np.abs(loose.force).sum())
        self._size = extent(loose.point)
        # Coordinates far from the origin carry their own rounding into the moment.
        moment_scale = scale * (self._size + 1e-3 * abs(loose.origin)) + float(np.abs(loose.ccw).sum())
        total = complex(tidy(math.fsum(loose.force.real), scale), tidy(math.fsum(loose.force.imag), scale))
        local = tidy(math.fsum(cross(loose.point, loose.force) + loose.ccw), moment_scale)
        moment = tidy(local + cross(loose.origin, total), moment_scale)
        self.resultant = Reaction(total.real, total.imag, moment)
        self.reduces_to = "force" if total else "couple" if moment else "equilibrium"
        self.action_line: ActionLine | None = None
        if total:
            foot = -1j * total / abs(total) * (moment / abs(total))
            angle = math.degrees(math.atan2(total.imag, total.real))
            self.action_line = ActionLine(foot.real + 0.0, foot.imag + 0.0, abs(total), angle)
