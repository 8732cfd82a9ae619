"""What can be dragged, and what dragging it does to the problem.

A handle lists edits. Each sets the value at a path of the problem to base + x·dx + y·dy, for a drag of (dx, dy) on
the screen, so the page needs to know no statics.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from funicular.drawing.composing import Sheet
from funicular.drawing.figures.arch_figure import ArchFigure
from funicular.drawing.figures.cable_figure import CableFigure, FamilyFigure
from funicular.drawing.figures.forces_figure import ForcesFigure
from funicular.drawing.sheet.scene import Grip, Panel, Scene
from funicular.model.loads import DistributedLoad, MomentLoad, PointLoad, ramp
from funicular.model.shapes import Best, Circle, Funicular, Parabola, supports_of
from funicular.numerics.plane import dot
from funicular.statics.arch.elastic_arch import ArchResult
from funicular.statics.cable.cable_solution import CableResult
from funicular.statics.member.state import Member, State

Data = dict[str, Any]
Path = list[str | int]
_MOST = 60


def on_screen(scene: Scene, panel: Panel, point: complex) -> tuple[float, float]:
    at = panel.offset + point
    return round(at.real, 2), round(scene.height - at.imag, 2)


def _edit(path: Path, base: float, gain: complex, **more: Any) -> Data:
    """`gain` is the change for a page unit right (its real part) and up. Values snap to a round step of about that."""
    digits = -math.floor(math.log10(abs(gain)) + 0.01)
    return {"path": path, "base": float(base), "x": float(gain.real), "y": -float(gain.imag), "digits": digits} | more


class _Handles:
    def __init__(self, sheet: Sheet, scene: Scene) -> None:
        self._scene, self._figure, self._result = scene, sheet.figure, sheet.result
        self._problem, self._kind = sheet.result.problem, sheet.result.problem.kind
        self._scale, self._force_scale = sheet.used_scales
        self._origin = sheet.figure.origin
        self.found: list[Data] = []

    def _add(self, name: str, kind: str, at: complex, edits: Sequence[Data], panel: str = "form", **more: Any) -> None:
        if shown := self._scene.panel(panel):
            x, y = on_screen(self._scene, shown, complex(at))
            self.found.append({"name": name, "kind": kind, "x": x, "y": y, "edits": list(edits)} | more)

    def _page(self, point: complex) -> complex:
        return (point - self._origin) * self._scale

    def _point(self, name: str, kind: str, path: Path, point: complex, lift: complex = 0, **more: Any) -> None:
        edits = [_edit([*path, 0], point.real, 1 / self._scale), _edit([*path, 1], point.imag, 1j / self._scale)]
        self._add(name, kind, self._page(point) + lift, edits, **more)

    @cached_property
    def _member(self) -> Member:
        result = self._result
        assert isinstance(result, ArchResult | CableResult)
        return (result.family[0] if isinstance(result, CableResult) and result.family else result)._member

    @cached_property
    def _ends(self) -> State:
        return self._member.state(self._member.edges[[0, -1]])

    def _place(self, path: Path, place: Any) -> Data:
        """The edit that slides a place along the structure: in x where that is unambiguous, else in s."""
        member, result = self._member, self._result
        upright = isinstance(result, ArchResult) and not result._rib.curve.is_graph
        if isinstance(place, float) and not upright:
            least, most = (round(x + member.origin.real, 9) for x in self._ends.point.real.tolist())
            return _edit(path, place, 1 / self._scale, least=least, most=most)
        at = member.state(np.array([member.locate(place, "")]))
        if upright or isinstance(place, Mapping):
            return _edit(path, at.s[0], complex(at.tangent[0]) / self._scale, least=0, most=self._ends.s[1], along=True)
        return self._place(path, float(at.point[0].real + member.origin.real))

    def _arrow(self, grip: Grip, load: PointLoad | MomentLoad) -> None:
        path: Path = ["loads", grip.source]
        name = f"Load {grip.source + 1}"
        middle = (grip.start + grip.end) / 2
        if isinstance(load.at, tuple):
            self._point(
                f"{name}: place", "load", [*path, "at"], complex(*load.at), middle - self._page(complex(*load.at))
            )
        else:
            self._add(f"{name}: place", "load", middle, [self._place([*path, "at"], load.at)])
        if isinstance(load, PointLoad):
            force = complex(load.right, -load.down)
            gain = math.copysign(abs(force) / abs(grip.reach), dot(force, grip.reach))
            edits = [
                _edit([*path, "down"], load.down, -1j * gain, sticky=6),
                _edit([*path, "right"], load.right, gain, sticky=6),
            ]
            self._add(f"{name}: size and direction", "size", grip.end, edits)

    def _band(self, grip: Grip, load: DistributedLoad) -> None:
        key = "down" if abs(grip.reach.imag) > abs(grip.reach.real) else "right"
        path: Path = ["loads", grip.source]
        name, amounts = f"Load {grip.source + 1}" + ", sideways" * (key == "right"), ramp(getattr(load, key))
        gain = max(amounts, key=abs) * grip.reach / abs(grip.reach) ** 2
        ramped = isinstance(getattr(load, key), tuple)
        for number, (end, at) in enumerate((("start", grip.start), ("end", grip.end))):
            height = [_edit([*path, key, number], amounts[number], gain)] * ramped
            self._add(f"{name}: {end}", "load", at, [self._place([*path, end], getattr(load, end)), *height])
        if not ramped:
            self._add(f"{name}: size", "size", (3 * grip.start + grip.end) / 4, [_edit([*path, key], amounts[0], gain)])

    def loads(self) -> None:
        form = self._scene.panel("form")
        for grip in form.grips[:_MOST] if form else ():
            load = self._problem.loads[grip.source] if grip.source < len(self._problem.loads) else None
            if isinstance(load, PointLoad | MomentLoad):
                self._arrow(grip, load)
            elif isinstance(load, DistributedLoad):
                self._band(grip, load)

    def _supports(self, points: Sequence[complex], dropped: Sequence[str]) -> None:
        """Dragging a support restates the shape by its points."""
        restated: Data = {"set": {"points": [[point.real, point.imag] for point in points]}, "drop": list(dropped)}
        self._point("Support A", "point", [self._kind, "points", 0], points[0], **restated)
        self._point("Support B", "point", [self._kind, "points", len(points) - 1], points[-1], **restated)

    def _thrust(self, name: str, path: Path, figure: CableFigure, **more: Any) -> None:
        thrust, gain = figure.result.thrust, figure.result._span.sense / self._force_scale
        edit = _edit(path, thrust, gain)
        self._add(
            name,
            "pole",
            figure.drawn.pole * self._force_scale,
            [edit | {"least": 10.0 ** -edit["digits"]}],
            "force",
            **more,
        )

    def hanging(self, result: CableResult) -> None:
        problem, figure = result.problem, self._figure
        self._supports(supports_of(problem.span, problem.points), ["span"])
        if isinstance(figure, FamilyFigure):
            for number, member in enumerate(figure._members[:12]):
                self._thrust(f"Pole {number + 1}", [self._kind, "thrust", number], member)
        if not isinstance(figure, CableFigure):
            return
        span, conditions = result._span, list(problem._conditions)
        self._thrust("Pole", [self._kind, "thrust"], figure, drop=conditions)
        if problem.through:
            self._point("Point C", "point", [self._kind, "through"], complex(*problem.through))
        else:
            gaps = figure.shape.imag - span.slope * figure.shape.real
            deepest = int(np.abs(gaps).argmax())
            edit = _edit([self._kind, conditions[2]], result._depth, math.copysign(1, gaps[deepest]) * 1j / self._scale)
            self._add(conditions[2].capitalize(), "point", figure.shape[deepest] * self._scale, [edit], drop=conditions)
        if result.girder and result.girder._hinge is not None:
            x = result.girder._hinge
            edit = _edit(["girder", "hinges", 0], x + self._origin.real, 1 / self._scale)
            self._add("Girder hinge", "hinge", complex(x, figure._deck) * self._scale, [edit])

    def _shape(self, result: ArchResult) -> None:
        shape, curve = result.problem.shape, result._rib.curve
        points = [complex(*point) for point in getattr(shape, "points", None) or ()]
        ends = [curve.origin, curve.origin + curve.end]
        if isinstance(shape, Funicular | Best):
            self._supports(list(supports_of(shape.span, shape.points)), ["span"])
        elif points:
            for number in sorted({*range(0, len(points), math.ceil(len(points) / _MOST)), len(points) - 1}):
                name = {0: "Support A", len(points) - 1: "Support B"}.get(number, f"Point {number + 1}")
                hinged = any(
                    abs(points[number] - curve.origin - at) * self._scale < 12
                    for at in curve.point(result._frame.hinges)
                )
                self._point(name, "point", ["arch", "points", number], points[number], 24j * hinged)
        elif isinstance(shape, Parabola | Circle) and shape.span and shape.rise:
            self._supports([0j, complex(shape.span / 2, shape.rise), complex(shape.span)], ["span", "rise"])
        elif span := getattr(shape, "span", None):
            self._add("Support B", "point", self._page(ends[1]), [_edit(["arch", "span"], span, 1 / self._scale)])
        if rise := getattr(shape, "rise", None):
            outline = curve.point(curve.outline())
            top = outline[(outline.imag - outline.real * curve.end.imag / curve.end.real).argmax()] * self._scale
            self._add(
                "Crown",
                "point",
                top + 24j * bool(len(result._frame.hinges)),
                [_edit(["arch", "rise"], rise, 1j / self._scale)],
            )
            figure = self._figure
            if (
                isinstance(figure, ArchFigure)
                and result.problem.hinges == ("crown",)
                and not result.indeterminacy
                and result.thrust > 0
            ):
                # With the hinge at the crown, the thrust times the rise stays the same.
                edit = _edit(
                    ["arch", "rise"],
                    result.thrust,
                    -1 / self._force_scale,
                    least=1 / self._force_scale,
                    over=result.thrust * rise,
                )
                edit["digits"] = 3 - math.floor(math.log10(rise))
                self._add("Pole", "pole", figure.drawn.pole * self._force_scale, [edit], "force")

    def arch(self, result: ArchResult) -> None:
        self._shape(result)
        curve = result._rib.curve
        for number, place in enumerate(() if result.best_form else result.problem.hinges):
            at = curve.point(np.array([curve.locate(place, "")]))[0] * self._scale
            self._add(f"Hinge {number + 1}", "hinge", at, [self._place(["arch", "hinges", number], place)])

    def forces(self, figure: ForcesFigure) -> None:
        pole = figure._drawn.polygon.pole
        edits = [
            _edit(["forces", "pole", axis], value, way / self._force_scale)
            for axis, value, way in ((0, pole.real, 1), (1, pole.imag, 1j))
        ]
        self._add("Pole", "pole", pole * self._force_scale, edits, "force", set={"pole": [pole.real, pole.imag]})


def handles(sheet: Sheet, scene: Scene) -> list[Data]:
    """A handle's `drop` and `set` first remove and add keys in the problem's own table."""
    found = _Handles(sheet, scene)
    if isinstance(sheet.figure, ForcesFigure):
        found.forces(sheet.figure)
    elif isinstance(sheet.result, ArchResult):
        found.arch(sheet.result)
    elif isinstance(sheet.result, CableResult):
        found.hanging(sheet.result)
    found.loads()
    return found.found
