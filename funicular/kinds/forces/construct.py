"""Loose forces on the drawing board, and what is measured there."""

from funicular.graphic.composition import Composition
from funicular.kinds.forces.solve import ForcesSolution
from funicular.report.measured import Measured


def measure_forces(solution: ForcesSolution) -> Measured:
    drawn = Composition(solution.problem)
    scale = max(solution.force_scale, drawn.line.size)
    values = {"resultant.fx": (drawn.force.real, scale), "resultant.fy": (drawn.force.imag, scale)}
    values["resultant.m"] = drawn.moment, scale * (drawn.size + abs(drawn.origin))
    return Measured("force polygon and funicular polygon", (), values)
