"""One panel in the making: lines in page units, and labels that are placed when it is finished."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, Literal

import numpy as np

from funicular.core.numerics.plane import Vectors, normal_towards
from funicular.sheet.labels import LabelPlacer, PendingLabel
from funicular.sheet.scene import Box, Disc, DrawnLine, DrawnPath, DrawnText, Item, LoadGrip, Panel

_EVERYWHERE = Box(-1e5, -1e5, 1e5, 1e5)


def box_around(points: Any) -> Box:
    array = np.asarray(points, complex)
    return Box(float(array.real.min()), float(array.imag.min()), float(array.real.max()), float(array.imag.max()))


def widened(body: Box, points: Sequence[complex], reach: Box) -> Box:
    """The body's box, grown towards some points by no more than `reach` on each side."""
    wanted = body.union(box_around(points)) if len(points) else body
    return Box(
        max(wanted.left, body.left - reach.left),
        max(wanted.bottom, body.bottom - reach.bottom),
        min(wanted.right, body.right + reach.right),
        min(wanted.top, body.top + reach.top),
    ).grown(2)


def clipped(start: complex, end: complex, window: Box) -> tuple[complex, complex] | None:
    """The part of a segment inside a window."""
    if window.holds(start) and window.holds(end):
        return start, end
    low, high, step = 0.0, 1.0, end - start
    for at, change, least, most in (
        (start.real, step.real, window.left, window.right),
        (start.imag, step.imag, window.bottom, window.top),
    ):
        if change:
            one, other = sorted(((least - at) / change, (most - at) / change))
            low, high = max(low, one), min(high, other)
        elif not least <= at <= most:
            return None
    return (start + low * step, start + high * step) if low < high else None


def simplified(points: Vectors) -> list[complex]:
    """Without the points that nobody could see, which keeps files small."""
    if len(points) <= 8:
        return list(map(complex, points))
    import shapely

    # Rounded, so that on a symmetric curve the last digit cannot choose which point stays.
    line = shapely.linestrings(np.ascontiguousarray(points, complex).view(float).reshape(-1, 2).round(4))
    kept: list[complex] = (
        shapely.get_coordinates(shapely.simplify(line, 0.04, preserve_topology=False)).view(complex)[:, 0].tolist()
    )
    return kept


class Canvas:
    """Model points become page points when multiplied by `scale`. Construction lines stop at `window`.

    A `draft` is seen only for a moment of a drag, and may go without its finer points.
    """

    def __init__(self, name: str, scale: float = 1.0, origin: complex = 0j, *, draft: bool = False) -> None:
        self.name, self.scale, self.origin, self.draft = name, scale, origin, draft
        self.window = _EVERYWHERE
        self.items: list[Item] = []
        self.keep_clear: list[Box] = []
        self.grips: list[LoadGrip] = []
        self._labels: list[PendingLabel] = []
        self._box: Box | None = None
        self._boxed = 0

    def line(self, role: str, start: complex, end: complex, classes: str = "", width: float | None = None) -> None:
        self.items.append(DrawnLine(role, complex(start), complex(end), classes, width))

    def path(self, role: str, points: Any, *, closed: bool = False) -> None:
        self.items.append(DrawnPath(role, [simplified(np.asarray(points))], closed))

    def strokes(self, role: str, runs: Iterable[Sequence[complex]], *, closed: bool = False) -> None:
        """Many short runs as one item."""
        if listed := list(runs):
            self.items.append(DrawnPath(role, listed, closed))

    def clipped_path(self, role: str, pieces: Iterable[tuple[complex, complex]]) -> None:
        """Segments within the window, joined up where they touch."""
        runs: list[list[complex]] = []
        for piece in filter(None, (clipped(*piece, self.window) for piece in pieces)):
            if runs and abs(runs[-1][-1] - piece[0]) < 0.01:
                runs[-1].append(piece[1])
            else:
                runs.append(list(piece))
        self.strokes(role, (simplified(np.array(run)) for run in runs))

    def disc(self, role: str, centre: complex, radius: float) -> None:
        self.items.append(Disc(role, complex(centre), radius))

    def text(self, role: str, at: complex, text: str, anchor: Literal["start", "middle", "end"] = "start") -> None:
        if text:
            self.items.append(DrawnText(role, complex(at), text, anchor))

    def label(
        self, role: str, text: str, at: complex, direction: complex = 1j, *, optional: bool = False, swing: int = 8
    ) -> None:
        self._labels.append(PendingLabel(role, text, [(at, direction)], optional, swing))

    def label_near(
        self, role: str, text: str, spots: Sequence[tuple[complex, complex]], *, optional: bool = False
    ) -> None:
        """A label at the first of some places that has room, each given with the direction to stand in."""
        self._labels.append(PendingLabel(role, text, spots, optional, swing=0))

    def label_along(
        self, role: str, text: str, start: complex, end: complex, side: complex = 1j, *, optional: bool = False
    ) -> None:
        """A label beside a segment, by preference at its middle and towards `side`."""
        normal = normal_towards(end - start, side) or side
        shares = (0.5, 0.62, 0.38, 0.75, 0.25)
        spots = [(start + share * (end - start), sign * normal) for share in shares for sign in (1, -1)]
        self._labels.append(PendingLabel(role, text, spots, optional, swing=0))

    @property
    def box(self) -> Box:
        """Around all that has been drawn so far."""
        points: list[complex] = [] if self._box is None else [complex(*self._box[:2]), complex(*self._box[2:])]
        for item in self.items[self._boxed :]:
            if isinstance(item, DrawnLine):
                points += item.start, item.end
            elif isinstance(item, DrawnPath):
                points += chain.from_iterable(item.runs)
            elif isinstance(item, Disc):
                points += item.centre - item.radius * (1 + 1j), item.centre + item.radius * (1 + 1j)
            else:
                points += complex(*item.box[:2]), complex(*item.box[2:])
        self._box, self._boxed = box_around(points) if points else None, len(self.items)
        return self._box or Box(0, 0, 0, 0)

    def place_labels(self, *, hastily: bool = False) -> None:
        """In haste those that could be left out are, and the rest dodge no line, so as not to jump about in a drag."""
        if hastily:
            self._labels = [label for label in self._labels if not label.optional]
        if self._labels:
            ordered = sorted(self._labels, key=lambda label: (label.optional, label.role not in ("name", "bow")))
            self.items += LabelPlacer([] if hastily else self.items, self.keep_clear).place(ordered)
            self._labels = []

    def finish(self) -> Panel:
        self.place_labels()
        return Panel(self.name, self.items, self.box, self.scale, self.origin, grips=self.grips)
