"""What comes along when the supports of a cable or a form move."""

from funicular.core.model.shapes import supports_of
from funicular.kinds.cable.model import Hanging
from funicular.kinds.span_carrying import SpanCarrying


class HangingCarrying(SpanCarrying[Hanging]):
    geometry = ("span", "points")

    def points(self, problem: Hanging) -> list[complex]:
        return list(supports_of(problem.span, problem.points)) if problem.span or problem.points else []

    def given_length(self, problem: Hanging) -> float | None:
        return problem.length

    def growth(self) -> float:
        # A clamp on a cable stays where it is clamped, while the supports do.
        if self.points(self.old) == self.points(self.new):
            return 1.0
        return super().growth()


CARRYING = HangingCarrying
