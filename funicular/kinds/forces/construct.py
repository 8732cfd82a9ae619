"""Loose forces on the drawing board, and what is measured there."""

from funicular.kinds.forces.composition import Composition
from funicular.kinds.forces.model import Forces
from funicular.report.measured import Measured


def measure_forces(problem: Forces) -> Measured:
    drawn = Composition(problem)
    scale = max(drawn.gross, drawn.line.size)
    values = {"resultant.fx": (drawn.force.real, scale), "resultant.fy": (drawn.force.imag, scale)}
    values["resultant.m"] = drawn.moment, scale * (drawn.size + abs(drawn.origin))
    return Measured("force polygon and funicular polygon", (), values)
