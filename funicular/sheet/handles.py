"""What can be dragged, and what dragging it does to the problem.

A handle lists edits. Each sets the value at a path of the problem to base + x·dx + y·dy, for a drag of (dx, dy) on
the screen, so the page needs to know no statics. Its `drop` and `set` first remove and add keys in the problem's own
table. An edit with a `value` sets just that. A handle with `onto` puts at that path the name of the nearest of the
handles that have a `joint`. A pole with `across` turns the problem into that other `kind` beyond the load line.
"""

import math
from collections.abc import Sequence
from typing import Any, Generic, TypeAlias, cast

from funicular.core.model.loads import DistributedLoad, ramp
from funicular.core.model.places import Location
from funicular.core.model.split_loads import Concentrated, split_loads
from funicular.core.numerics.plane import dot
from funicular.report.report import Solved_co
from funicular.sheet.canvas import box_around
from funicular.sheet.composing import Sheet
from funicular.sheet.scales import round_down
from funicular.sheet.scene import DrawnLine, LoadGrip, Panel, Scene

Data: TypeAlias = dict[str, Any]
KeyPath: TypeAlias = list[str | int]
# A place on the screen, and what to say of it.
Probe: TypeAlias = tuple[float, float, list[str]]
# More rings than this, of one sort, would hide the drawing.
MOST_HANDLES = 60
# A new load is put this far along the span, where it is unlikely to fall on another.
FIRST_PLACE = 0.37
# The depth grows without bound as a pole nears the load line, so a drag stops at a depth of so many spans.
DEEPEST = 1.0
# A force's part stays at zero until the pointer has moved so many page units that way.
_STICKY = 6


def on_screen(scene: Scene, panel: Panel, point: complex) -> tuple[float, float]:
    at = panel.offset + point
    return round(at.real, 2), round(scene.height - at.imag, 2)


def edit(path: KeyPath, base: float, gain: complex, **more: Any) -> Data:
    """`gain` is the change for a page unit right (its real part) and up. Values snap to a round step of about that."""
    digits = -math.floor(math.log10(abs(gain)) + 0.01)
    return {"path": path, "base": float(base), "x": float(gain.real), "y": -float(gain.imag), "digits": digits} | more


def restated(path: KeyPath, value: Any) -> Data:
    """The edit that says the same in other words, whatever the drag. None removes the key."""
    return {"path": path, "value": value}


def force_edits(down: KeyPath, right: KeyPath, force: complex, reach: complex) -> list[Data]:
    """For the far end of an arrow, which lies at `reach` from its near end."""
    gain = math.copysign(abs(force) / abs(reach), dot(force, reach))
    return [edit(down, -force.imag, -1j * gain, sticky=_STICKY), edit(right, force.real, gain, sticky=_STICKY)]


def rounded(value: float, digits: int = 6) -> float:
    return float(f"{value:.{digits}g}")


class Handles(Generic[Solved_co]):
    def __init__(self, sheet: Sheet, scene: Scene) -> None:
        self.scene, self.figure = scene, sheet.figure
        self.solution = cast(Solved_co, sheet.solution)
        self.table = sheet.solution.problem.kind
        self.scale, self.force_scale = sheet.used_scales
        self._found: list[Data] = []

    def add_own(self) -> None:
        """Add the handles of the structure itself."""

    def add_place(self, name: str, path: KeyPath, place: Location, at: complex) -> None:
        """Add the handle that moves a load from its place, at a point of the page."""

    def add_band(self, grip: LoadGrip, load: DistributedLoad) -> None:
        """Add the handles of a distributed load, where it has any."""

    def probes(self) -> list[Probe]:
        """What to say where the pointer rests."""
        return []

    def add(self, name: str, kind: str, at: complex, edits: Sequence[Data], panel: str = "form", **more: Any) -> None:
        if shown := self.scene.panel(panel):
            x, y = on_screen(self.scene, shown, complex(at))
            self._found.append({"name": name, "kind": kind, "x": x, "y": y, "edits": list(edits)} | more)

    def page(self, point: complex) -> complex:
        return (point - self.figure.origin) * self.scale

    def add_point(self, name: str, kind: str, path: KeyPath, point: complex, lift: complex = 0, **more: Any) -> None:
        edits = [edit([*path, 0], point.real, 1 / self.scale), edit([*path, 1], point.imag, 1j / self.scale)]
        self.add(name, kind, self.page(point) + lift, edits, **more)

    def _add_arrow(self, grip: LoadGrip, load: Concentrated) -> None:
        path: KeyPath = ["loads", grip.source]
        name = f"Load {grip.source + 1}"
        [(place, force, _)] = load.one_by_one()
        self.add_place(f"{name}: place", [*path, "at"], place, (grip.start + grip.end) / 2)
        if force:
            edits = force_edits([*path, "down"], [*path, "right"], force, grip.reach)
            self.add(f"{name}: size and direction", "size", grip.end, edits)

    def listed(self) -> list[Data]:
        self._found = []
        self.add_own()
        form, loads = self.scene.panel("form"), split_loads(self.solution.problem.loads)
        arrows = {load.source: load for load in loads.points if load.location is not None}
        bands = {spread.source: spread.load for spread in loads.spreads}
        # The pull of a girder's hangers is drawn, but is no load of the problem, and so is neither.
        for grip in form.grips[:MOST_HANDLES] if form else ():
            if grip.source in arrows:
                self._add_arrow(grip, arrows[grip.source])
            elif grip.source in bands:
                self.add_band(grip, bands[grip.source])
        return self._found

    def ray_forces(self) -> dict[str, str]:
        """What to say of each ray, by the class that it shares with its string or bar."""
        force = self.scene.panel("force")
        rays = [item for item in force.items if isinstance(item, DrawnLine) and item.classes] if force else []
        sizes = {ray.classes.split()[1]: abs(ray.end - ray.start) / self.force_scale for ray in rays}
        return {pair: f"Force in this string: {self.figure.words(size, 'force')}" for pair, size in sizes.items()}

    def sizes(self) -> Data:
        """Fitting first values for a new load, another shape or another condition."""
        body = box_around(self.figure.body)
        span = body.width or body.height or 1.0
        return {
            "span": rounded(span),
            "rise": rounded(body.height or span / 4),
            "top": rounded(self.figure.origin.imag + body.top),
            "place": self.figure.origin.real + rounded(body.left + FIRST_PLACE * span, 3),
            "force": round_down(self.figure.force_size / 4),
        }


def band_edits(grip: LoadGrip, load: DistributedLoad) -> tuple[str, list[list[Data]], list[Data]]:
    """The band's name; the edits of its height at each end, if it is a ramp; and of its whole height, if it is not."""
    key = "down" if abs(grip.reach.imag) > abs(grip.reach.real) else "right"
    name = f"Load {grip.source + 1}" if key == "down" else f"Load {grip.source + 1}, sideways"
    path: KeyPath = ["loads", grip.source, key]
    amounts = ramp(getattr(load, key))
    gain = max(amounts, key=abs) * grip.reach / abs(grip.reach) ** 2
    if isinstance(getattr(load, key), tuple):
        return name, [[edit([*path, end], amount, gain)] for end, amount in enumerate(amounts)], []
    return name, [[], []], [edit(path, amounts[0], gain)]
