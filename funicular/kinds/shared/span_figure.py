"""What the figures of an arch and of a cable have in common."""

from collections.abc import Sequence
from functools import cached_property

from funicular.graphic.construction import Construction
from funicular.kinds.shared.solution import SpanSolution
from funicular.sheet.figures.diagrams import Abscissa, Diagram
from funicular.sheet.figures.figure import Figure
from funicular.sheet.figures.vehicle_symbol import Effect, Vehicle, vehicle_at_worst


class SpanFigure(Figure):
    solution: SpanSolution
    drawn: Construction
    # Whether it carries its loads in tension.
    hanging = False

    @cached_property
    def abscissa(self) -> Abscissa:
        return Abscissa(self.solution.readings)

    def is_on_members(self, name: str) -> bool:
        """Whether the diagram of a panel such as "M" is drawn on the structure itself, and is no graph."""
        return False

    def static_diagram(self, name: str) -> Sequence[Diagram]:
        """The graphs of a panel such as "M", without any traffic."""
        raise NotImplementedError

    @property
    def vehicle(self) -> Vehicle | None:
        """Where it bends an arch or a girder most."""
        traffic, moving = self.solution.problem.moving, self.solution.moving
        if traffic is None or moving is None:
            return None
        effects = [Effect("M", "moment", worst) for worst in (moving.extremes.M_max, moving.extremes.M_min)]
        return vehicle_at_worst(list(traffic.axles), self.solution.response, effects)
