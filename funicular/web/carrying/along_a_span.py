"""What stands on an arch, a cable, a form or a dome keeps its share of the way from A to B."""

from collections.abc import Callable, Iterator
from functools import cache

from funicular.core.geometry.axis import curve_of
from funicular.core.model.shapes import Best, Funicular, Polyline, Spline, described_points, supports_of
from funicular.kinds.arch.model import Arch
from funicular.kinds.cable.model import Hanging
from funicular.kinds.dome.model import Dome
from funicular.sheet.handles import Data, Path, rounded
from funicular.web.carrying.stretch import DIGITS, Move, Stretch, bays_between, places_of

Spanning = Arch | Dome | Hanging


def _points(problem: Spanning) -> list[complex]:
    """From A to B; none if the span is to be found."""
    if not isinstance(problem, Hanging):
        return list(described_points(problem.shape).tolist())
    return list(supports_of(problem.span, problem.points)) if problem.span or problem.points else []


def _has_corners(problem: Spanning) -> bool:
    return not isinstance(problem, Hanging) and isinstance(problem.shape, Polyline | Spline)


def _given_length(problem: Spanning) -> float | None:
    if isinstance(problem, Hanging):
        return problem.length
    if isinstance(problem.shape, Funicular | Best):
        return getattr(problem.shape, "length", None)
    curve = curve_of(problem.shape)
    return float(curve.s_at(curve.length))


def _fill_moves(old: Spanning, new: Spanning) -> list[Move]:
    """Fill that covered the crown keeps its depth there."""
    if not (isinstance(old, Arch) and isinstance(new, Arch)):
        return []
    paths: list[Path] = [["loads", index, "level"] for index, load in enumerate(new.loads) if load.type == "fill"]
    paths.append(["backfill", "level"])

    def level(y: float) -> float:
        was, now = _top(old), _top(new)
        return y if was is None or now is None or y < was else rounded(y + now - was, DIGITS)

    return [(path, level) for path in paths]


def _top(arch: Arch) -> float | None:
    """None for a shape that is still to be found."""
    if isinstance(arch.shape, Funicular | Best):
        return None
    curve = curve_of(arch.shape)
    return rounded(curve.origin.imag + curve.corners.imag.max(), DIGITS)


def _paths(document: Data, kind: str) -> Iterator[Path]:
    for path in (["loads"], [kind, "loads"], ["section", "parts"]):
        yield from places_of(document, list(path))
    lists: list[Path] = [["stations"], [kind, "hinges"], ["girder", "hinges"], ["tie", "at"], [kind, "through", 0]]
    yield from lists


def span_moves(old: Spanning, new: Spanning, document: Data, found_length: Callable[[list[Move]], float]) -> list[Move]:
    """`found_length` solves the old problem if it is given no moves, and else the new one with those moves."""
    was, now = _points(old), _points(new)
    if not (was and now):
        return []
    # The inner points of such an axis stay when an end moves, and so does all that lies between them.
    if not (_has_corners(old) and _has_corners(new) and len(was) == len(now)):
        was, now = [was[0], was[-1]], [now[0], now[-1]]
    bays = bays_between([each.real for each in was], [each.real for each in now])

    def moves(growth: Callable[[], float]) -> list[Move]:
        return [(path, Stretch(bays, growth)) for path in _paths(document, new.kind)]

    @cache
    def growth() -> float:
        # A clamp on a cable stays where it is clamped, while the supports do.
        if isinstance(new, Hanging) and was == now:
            return 1.0
        before = _given_length(old) or found_length([])
        # No line is shorter than its chord, so in this trial every place is on it.
        after = _given_length(new) or found_length(moves(lambda: abs(now[-1] - now[0]) / before))
        return after / before

    widening = abs(now[-1] - now[0]) / (abs(was[-1] - was[0]) or 1)
    oculus: Move = (["dome", "oculus"], lambda radius: radius if widening == 1 else rounded(radius * widening, DIGITS))
    return [*moves(growth), oculus, *_fill_moves(old, new)]
