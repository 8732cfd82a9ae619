"""A found structure on the drawing board."""

from funicular.kinds.structure.construct import measure_structure
from funicular.report.measured import Measured
from funicular.statics.elastic.solution import StructureSolution


def measure_found(solution: StructureSolution) -> Measured:
    """The found structure is constructed as any other, which shows that it carries its loads with these forces."""
    measured = measure_structure(solution)
    measured.handed = ("the form, found by computation", *measured.handed)
    return measured
