"""What comes along when an arch is reshaped: all that stands on its span, and the level of its fill."""

from funicular.core.geometry.axis import curve_of
from funicular.core.model.shapes import Best, Funicular, Shape
from funicular.kinds.arch.model import Arch
from funicular.kinds.carrying import DIGITS, PlaceMove
from funicular.kinds.span_carrying import ShapeCarrying
from funicular.sheet.handles import rounded


def _top(arch: Arch) -> float | None:
    """None for a shape that is still to be found."""
    if isinstance(arch.shape, Funicular | Best):
        return None
    curve = curve_of(arch.shape)
    return rounded(curve.origin.imag + curve.corners.imag.max(), DIGITS)


class ArchCarrying(ShapeCarrying[Arch]):
    def shape(self, problem: Arch) -> Shape:
        return problem.shape

    def _level(self, y: float) -> float:
        """Fill that covered the crown keeps its depth there."""
        was, now = _top(self.old), _top(self.new)
        if was is None or now is None or y < was:
            return y
        return rounded(y + now - was, DIGITS)

    def own_moves(self) -> list[PlaceMove]:
        fills = [index for index, load in enumerate(self.new.loads) if load.type == "fill"]
        moves: list[PlaceMove] = [(["loads", index, "level"], self._level) for index in fills]
        return [*moves, (["backfill", "level"], self._level)]


CARRYING = ArchCarrying
