"""Loads in the form diagram: arrows, couples, bands of arrows and fill."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.loading import Loading, PlacedSpread
from funicular.core.model.loads import Load
from funicular.core.model.split_loads import LineLoad, split_loads
from funicular.core.numerics.plane import Floats, Vectors
from funicular.graphic.strips import MOST_SEPARATE, groups_on
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas, box_around
from funicular.sheet.scene import LoadGrip
from funicular.sheet.symbols import arrows, turning_arrow, unit
from funicular.sheet.text_metrics import shortened

# More spread loads than this are shown as strips, and not as bands.
_MOST_BANDS = 8
# No more loads than this are labelled.
_MOST_LABELS = 12


class LoadArrow(NamedTuple):
    """A force or couple, and the page point its arrow should reach."""

    at: complex
    force: complex
    ccw: float
    name: str
    source: int | None = None
    hangs: bool = False


def _gaps(length: float, apart: float) -> int:
    """Between arrows along a length. Round scales often give a half, which rounding noise must not decide."""
    return max(round(round(length / apart, 6)), 1)


def named(load: Load | None, text: str) -> str:
    """With the load's name, or its case where that is not the usual one."""
    name = load and (load.name or (load.case if load.case != "dead" else ""))
    return f"{shortened(name)}: {text}" if name else text


def draw_applied(
    canvas: Canvas, applied: Sequence[LoadArrow], words: Wording, *, hanging: bool = False, total: str = ""
) -> None:
    """Arrows that push on their points or, if `hanging`, pull. Of many, few are labelled; `total` labels them all."""
    largest = max((abs(each.force) for each in applied), default=0)
    shafts, labels = [], []
    for at, force, ccw, name, source, hangs in applied:
        if ccw:
            canvas.grips += [] if source is None else [LoadGrip(source, at + 17j, at + 17j, 0j)]
            labels.append((name or words(abs(ccw), "moment"), turning_arrow(canvas, at, ccw > 0), 1j))
        elif force:
            way = unit(force)
            length = (22 + 26 * math.sqrt(abs(force) / largest)) * (1 if len(applied) <= 16 else 0.7)
            if hanging or hangs:
                near, far = at + 3 * way, at + (3 + length) * way
                shafts.append((near, far))
            else:
                near, far = at - 4 * way, at - (4 + length) * way
                shafts.append((far, near))
            canvas.grips += [] if source is None else [LoadGrip(source, near, far, far - near)]
            labels.append((name or words(abs(force), "force"), far, far - near))
    arrows(canvas, "force", shafts)
    if total and labels:
        labels = [(total, *labels[len(labels) // 2][1:])]
    elif len(labels) > 6:
        counts = Counter(text for text, *_ in labels)
        for text, count in counts.items():
            if count > 5:
                middle = [label for label in labels if label[0] == text][count // 2]
                labels = [(f"{count} × {text}", *middle[1:]), *(label for label in labels if label[0] != text)]
    crowded = len(labels) > _MOST_LABELS
    for text, at, direction in labels[:: math.ceil(len(labels) / _MOST_LABELS) or 1]:
        canvas.label("load", text, at, direction, optional=crowded)


class LoadPainter:
    """`place(t)` gives the page point at which a load at t is shown. Bands name their `carrier`, if there is one."""

    def __init__(self, loading: Loading, words: Wording, place: Callable[[Floats], Vectors], carrier: str = "") -> None:
        self._loading, self._words, self._place, self._carrier = loading, words, place, carrier
        self._as_strips = len(loading.points.t) > MOST_SEPARATE or len(loading.spreads) > _MOST_BANDS

    def points(
        self, canvas: Canvas, *, hanging: bool = False, clear: Callable[[Vectors, Vectors], Vectors] | None = None
    ) -> None:
        """`clear(points, forces)` moves arrows back along their lines, out of the way."""
        loading, words, total = self._loading, self._words, ""
        points = loading.points
        if self._as_strips:
            groups = groups_on(loading, (), 24)
            t = np.array([group.t for group in groups])
            forces = [sum(force.vector for force in group.forces) for group in groups]
            couples, names = [0.0] * len(t), [""] * len(t)
            count = len(points.t) + len({spread.source for spread in loading.spreads})
            total = f"{count:,} loads, {words(abs(sum(forces)), 'force')} in all, shown in strips"
        else:
            t, forces, couples = points.t, points.force.tolist(), points.ccw.tolist()
            texts = [
                words(abs(ccw), "moment") if ccw else words(abs(force), "force")
                for force, ccw in zip(forces, couples, strict=True)
            ]
            names = [named(loading.loads[source], text) for source, text in zip(points.source, texts, strict=True)]
        applied: list[LoadArrow] = []
        places = clear(self._place(t), np.array(forces, complex)) if clear else self._place(t)
        for at, force, ccw, name in zip(places.tolist(), forces, couples, names, strict=True):
            # Loads on one line stand one behind another.
            while force and any(
                abs(at - other.at) < 2 and abs(unit(force) - unit(other.force)) < 0.1
                for other in applied
                if other.force
            ):
                at += (1 if hanging else -1) * 54 * unit(force)
            applied.append(
                LoadArrow(at, force, ccw, name, None if self._as_strips else int(points.source[len(applied)]))
            )
        draw_applied(canvas, applied, words, hanging=hanging, total=total)

    def _along(self, spread: PlacedSpread, count: int) -> tuple[Floats, Vectors]:
        t = np.linspace(spread.start, spread.end, count)
        return t, self._place(t)

    def _text(self, load: LineLoad, key: str) -> str:
        first, last = load.intensities[key]
        if first * last >= 0:
            first, last = abs(first), abs(last)
        amount = self._words(last, "intensity")
        amount = amount if first == last else f"{self._words.number(first)} to {amount}"
        if key == "pressure":
            amount += " pressure"
        elif load.per_length:
            amount += " along the length"
        return named(load.load, f"{amount} on {shortened(self._carrier)}" if self._carrier else amount)

    def _of(self, key: str) -> list[tuple[PlacedSpread, LineLoad]]:
        lines = [] if self._as_strips else self._loading.lines
        return [(spread, load) for load, spread in lines if any(load.intensities[key])]

    def surface(self, canvas: Canvas) -> None:
        """What lies on the axis itself: fill and pressure."""
        if self._as_strips:
            return
        curve, fills = self._loading.curve, split_loads(self._loading.loads).fills
        for spread in self._loading.spreads:
            if fill := fills.get(spread.source):
                _, under = self._along(spread, 120)
                level, highest = (fill.level - canvas.origin.imag) * canvas.scale, float(under.imag.max()) + 220
                top = under[[-1, 0]].real + 1j * min(level, highest)
                canvas.path("fill", np.append(under, top), closed=True)
                text = f"fill, {self._words(fill.weight, 'weight')}"
                if level > highest:
                    text += f", on up to y = {self._words(fill.level, 'length')}"
                canvas.line("witness" if level > highest else "spread", *top)
                canvas.label_along("load", named(fill, text), *top)
        pressures = self._of("pressure")
        largest = max((max(map(abs, load.pressure)) for _, load in pressures), default=0)
        for spread, load in pressures:
            t, base = self._along(spread, 3 * _gaps((spread.end - spread.start) * canvas.scale, 24) + 1)
            outward = 1j * curve.frame(t, t < (spread.start + spread.end) / 2)[1]
            amounts = np.linspace(*load.pressure, len(t))
            base, rim = base + 4 * outward, base + (4 + 22 * np.abs(amounts) / largest) * outward
            canvas.path("spread", rim)
            shafts = zip(rim[::3].tolist(), base[::3].tolist(), amounts[::3], strict=True)
            arrows(canvas, "spread", ((one, other) if amount > 0 else (other, one) for one, other, amount in shafts))
            canvas.label("load", self._text(load, "pressure"), rim[len(t) // 4], outward[len(t) // 4])

    def bands(
        self,
        canvas: Canvas,
        level: float | None = None,
        *,
        below: bool = False,
        corners: Sequence[complex] = (),
        settle: bool = True,
    ) -> None:
        """Vertical loads as bands above all else, at `level`, or `below`; horizontal ones as bands at the sides.

        `corners` are where the strips act on the polygon; their lines of action run up to the band. With `settle`,
        the labels so far are placed first, so that the bands clear them too.
        """
        if settle and (self._of("down") or self._of("right")):
            canvas.place_labels()
        box = canvas.box
        if below:
            level = -box.bottom + 9
        elif level is None:
            level = box.top + 9
        self._bands(canvas, "down", self._of("down"), -1j if below else 1j, level)
        if self._of("down") and self._loading.vertical:
            for corner in corners:
                if canvas.window.holds(corner):
                    canvas.line("action", corner, complex(corner.real, level))
        middle = (box.left + box.right) / 2
        sideways = [(pair, self._along(pair[0], 9)[1].real.mean() <= middle + 20) for pair in self._of("right")]
        self._bands(canvas, "right", [pair for pair, left in sideways if left], -1, -box.left + 9)
        self._bands(canvas, "right", [pair for pair, left in sideways if not left], 1, box.right + 9)

    def _bands(
        self, canvas: Canvas, key: str, spreads: list[tuple[PlacedSpread, LineLoad]], out: complex, level: float
    ) -> None:
        """Bands stacked in the direction `out`, from `level`; those that do not overlap share a lane."""
        largest = max((max(map(abs, load.intensities[key])) for _, load in spreads), default=0)
        along, pushes = -1j * out, -1j if key == "down" else 1
        taken: list[tuple[float, float, float]] = []
        for spread, load in spreads:
            positions = (self._along(spread, 65)[1] / along).real
            amounts = np.array(load.intensities[key])[:: 1 if positions[0] <= positions[-1] else -1]
            low, high = float(positions.min()), float(positions.max())
            peak = np.abs(amounts).max()
            heights = amounts / peak * (11 + 15 * peak / largest) * (1 if amounts.max() > 0 else -1)
            base = max([level, *(top for start, end, top in taken if start < high - 1 and end > low + 1)]) - min(
                heights.min(), 0
            )
            corners = (np.array([low, high, high, low]) + 1j * (base + np.array([0, 0, *heights[::-1]]))) * along
            canvas.strokes("band", [corners.tolist()], closed=True)
            canvas.keep_clear.append(box_around(corners))
            shafts = []
            for share in np.linspace(0, 1, _gaps(high - low, 20) + 1):
                foot = (low + share * (high - low) + 1j * base) * along
                rim = foot + out * (heights[0] + share * (heights[1] - heights[0]))
                forward = ((foot - rim) / pushes).real * (amounts[0] + share * (amounts[1] - amounts[0])) > 0
                if abs(rim - foot) > 5:
                    shafts.append((rim, foot) if forward else (foot, rim))
            arrows(canvas, "spread", shafts)
            outer = (np.array([low, high]) + 1j * (base + max(heights.max(), 0))) * along
            edge = corners[2:].tolist()[:: -1 if positions[0] <= positions[-1] else 1]
            canvas.grips.append(LoadGrip(spread.source, edge[0], edge[1], out * float(np.abs(heights).max())))
            canvas.label_along("load", self._text(load, key), outer[0], outer[1], out)
            taken.append((low, high, base + max(heights.max(), 0) + (25 if key == "down" else 90)))
