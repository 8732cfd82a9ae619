"""An arch on the drawing board, and what is measured there."""

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.model.shapes import Best, Funicular, described_points
from funicular.core.numerics.plane import Vectors
from funicular.graphic.construction import Layout
from funicular.kinds.arch.solution import ArchSolution
from funicular.kinds.shared.construct import (
    Board,
    measure_reactions,
    measure_sections,
    scales_of,
    sections_of,
    spare_of,
)
from funicular.kinds.structure.construct import measure_structure
from funicular.report.measured import Measured
from funicular.statics.elastic.solution import StructureSolution

# This looks for a fault in the code, which a few points show as well as thousands.
_MOST_POINTS = 64


def axis_deviation(curve: Curve, described: Vectors) -> float:
    """The greatest distance from the axis to one of the points, beyond the rounding of their coordinates."""
    points = described[np.unique(np.linspace(0, len(described) - 1, _MOST_POINTS).astype(int))] - curve.origin
    t = curve.nearest(points)
    return max(float(np.abs(curve.point(t) - points).max()) - 4 * np.spacing(abs(curve.origin)), 0.0)


def arch_board(solution: ArchSolution) -> Board:
    rib, hinges = solution.rib, solution.hinges
    through = list(zip(hinges.tolist(), rib.curve.point(hinges).tolist(), strict=True))
    layout = Layout(rib.loads.loading, solution.supports, through, solution.tie_force is not None)
    found = isinstance(solution.problem.shape, Funicular | Best)
    axis = ("the axis, found by computation",) if found else ()
    return Board(layout, spare_of(rib, solution.tie_force), (*axis, *solution.computed_loads))


def measure_arch(solution: ArchSolution) -> Measured:
    board, scales = arch_board(solution), scales_of(solution.rib)
    drawn = board.construct(sections_of(solution.readings))
    measured = measure_reactions(board, drawn, scales)
    thrust = drawn.curve.towards_b * drawn.thrust_line.rays[drawn.index(0.0)].real
    measured.values["thrust"] = thrust, scales["force"]
    if solution.tie_force is not None:
        measured.values["tie_force"] = drawn.tie_force, scales["force"]
    distance = axis_deviation(drawn.curve, described_points(solution.problem.shape))
    measured.checks["the axis passes through its given points"] = distance / scales["length"]
    measure_sections(drawn, solution.readings, measured)
    return measured


def measure_raised_tie(structure: StructureSolution) -> Measured:
    """An arch with a raised tie is constructed as a structure, and measured under the keys of an arch."""
    measured = measure_structure(structure)
    values = {key.removeprefix("members.arch."): value for key, value in measured.values.items()}
    values["tie_force"] = values.pop("bars.tie.N")
    measured.values = values
    return measured
