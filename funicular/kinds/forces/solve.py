"""The resultant of loose forces."""

import math
from dataclasses import dataclass

import numpy as np

from funicular.core.geometry.loose import loose_forces
from funicular.core.numerics.plane import cross, extent
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.solution import Solution
from funicular.core.solution.values import Reaction
from funicular.kinds.forces.model import Forces

# In judging a moment's rounding, this share of the forces' distance from the origin is added to their extent.
_ORIGIN_SHARE = 1e-3


@dataclass(frozen=True)
class ActionLine:
    """The line's point nearest the origin, the resultant's size, and its direction in degrees from the x axis."""

    x: float
    y: float
    force: float
    angle: float


@dataclass(frozen=True, eq=False, kw_only=True)
class ForcesSolution(Solution):
    """`resultant.m` is taken about the origin."""

    problem: Forces
    resultant: Reaction
    force_scale: float

    @property
    def reduces_to(self) -> str:
        if self.resultant.fx or self.resultant.fy:
            return "force"
        return "couple" if self.resultant.m else "equilibrium"

    @property
    def action_line(self) -> ActionLine | None:
        total = complex(self.resultant.fx, self.resultant.fy)
        if not total:
            return None
        foot = -1j * total / abs(total) * (self.resultant.m / abs(total))
        angle = math.degrees(math.atan2(total.imag, total.real))
        return ActionLine(foot.real + 0.0, foot.imag + 0.0, abs(total), angle)


def solve_forces(problem: Forces) -> ForcesSolution:
    """R = Σ Fᵢ and M = Σ (rᵢ × Fᵢ + Cᵢ). Moments are summed about the first force, then moved to the origin."""
    loose = loose_forces(problem.loads)
    scale = float(np.abs(loose.force).sum())
    moment_scale = scale * (extent(loose.point) + _ORIGIN_SHARE * abs(loose.origin)) + float(np.abs(loose.ccw).sum())
    total = complex(tidy(math.fsum(loose.force.real), scale), tidy(math.fsum(loose.force.imag), scale))
    about_first = tidy(math.fsum(cross(loose.point, loose.force) + loose.ccw), moment_scale)
    moment = tidy(about_first + cross(loose.origin, total), moment_scale)
    return ForcesSolution(problem=problem, resultant=Reaction(total.real, total.imag, moment), force_scale=scale)
