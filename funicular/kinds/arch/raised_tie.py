"""An arch with a raised tie, which is constructed and drawn as a structure."""

from funicular.kinds.arch.elastic_arch import ElasticArch
from funicular.kinds.structure.construct import measure_structure
from funicular.kinds.structure.figure import StructureFigure
from funicular.report.measured import Measured
from funicular.sheet.figures.figure import Figure


def raised_tie_figure(solution: ElasticArch) -> Figure:
    return StructureFigure(solution.as_structure)


def measure_raised_tie(solution: ElasticArch) -> Measured:
    """The same construction, under the keys of an arch."""
    measured = measure_structure(solution.as_structure)
    values = {key.removeprefix("members.arch."): value for key, value in measured.values.items()}
    values["tie_force"] = values.pop("bars.tie.N")
    measured.values = values
    return measured
