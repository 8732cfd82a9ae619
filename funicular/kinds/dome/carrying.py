"""What comes along when a dome is reshaped: all that stands on its span, and its oculus."""

from funicular.core.model.shapes import Shape
from funicular.kinds.carrying import DIGITS, PlaceMove
from funicular.kinds.dome.model import Dome
from funicular.kinds.span_carrying import ShapeCarrying
from funicular.sheet.handles import rounded


class DomeCarrying(ShapeCarrying[Dome]):
    def shape(self, problem: Dome) -> Shape:
        return problem.shape

    def _oculus(self, radius: float) -> float:
        was, now = self.bay_ends()
        widening = abs(now[-1] - now[0]) / (abs(was[-1] - was[0]) or 1)
        return radius if widening == 1 else rounded(radius * widening, DIGITS)

    def own_moves(self) -> list[PlaceMove]:
        return [(["dome", "oculus"], self._oculus)]


CARRYING = DomeCarrying
