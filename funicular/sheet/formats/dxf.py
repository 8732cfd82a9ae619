"""A scene as DXF: the form diagram at its true place and size, with the shape as an exact curve."""

import io
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.traces import as_quintics
from funicular.core.numerics.plane import Vectors
from funicular.core.numerics.series import FRACTIONS, nodes
from funicular.sheet.scene import Disc, DrawnLine, DrawnPath, DrawnText, Panel, Scene
from funicular.sheet.theme import FONTS

AXIS_LAYER = "FUNICULAR-AXIS"
UNIT_CODES = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}
# In the form diagram these are sampled pictures of the shape, which the exact curve replaces.
_SHAPES = ("axis", "centre", "cable", "arch", "member-pushing", "member-pulling")
# These only shade other lines, which in CAD they would double.
_SHADING = ("bar-core",)
_LINE_WEIGHTS = np.array([9, 13, 18, 25, 35, 50, 70, 100])
# An arc turns evenly at unit speed, and a line not at all. A fitted one departs from that by less than this.
_ARC_NOISE = 1e-11
# CAD sizes text by its capitals, which in Arial are this share of the font's size.
_CAPITAL_HEIGHT = 0.716


def _xy(points: Vectors) -> list[tuple[float, float]]:
    return list(zip(points.real.tolist(), points.imag.tolist(), strict=True))


def _add_curve(space: Any, curve: Curve) -> None:
    """Lines and arcs as one polyline; anything else as a quintic spline."""
    velocity = curve.geometry(nodes(curve.edges)).velocity
    turned = np.angle(velocity / velocity[:, :1])
    fractions = FRACTIONS - FRACTIONS[0]
    turns = turned[:, -1] / fractions[-1]
    if (
        np.abs(turned - turns[:, None] * fractions).max() < _ARC_NOISE
        and np.abs(np.abs(velocity) - 1).max() < _ARC_NOISE
    ):
        bulges = np.append(np.where(np.abs(turns) < _ARC_NOISE, 0, np.tan(turns / 4)), 0)
        corners = [(*point, bulge) for point, bulge in zip(_xy(curve.corners + curve.origin), bulges, strict=True)]
        space.add_lwpolyline(corners, format="xyb", dxfattribs={"layer": AXIS_LAYER})
        return
    control = as_quintics(curve)
    count = len(control)
    knots = [0.0, *np.repeat(np.arange(count + 1.0), 5).tolist(), float(count)]
    points = _xy(np.append(control[:, :-1], control[-1, -1]))
    space.add_open_spline(points, degree=5, knots=knots, dxfattribs={"layer": AXIS_LAYER})


def _literal(text: str) -> str:
    """Text that CAD shows as it is: %% starts a control code there, ^ an escape and \\U+ a character."""
    text = re.sub("%{2,}", lambda run: "%%%" * len(run.group()), text).replace("^", "^ ")
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)


def _layer(
    document: Any, scene: Scene, name: str, colour: str, width: float = 1.0, dash: Sequence[float] = ()
) -> dict[str, Any]:
    """The attributes that put an entity on a layer, which is made on first use."""
    from ezdxf.colors import RGB

    name = f"FUNICULAR-{name.upper().replace(' ', '-')}"
    if name not in document.layers:
        if dash:
            pattern = [sum(dash), *(length * (-1) ** at for at, length in enumerate(dash))]
            document.linetypes.add(name, [length / scene.model_scale for length in pattern])
        weight = int(_LINE_WEIGHTS[np.abs(_LINE_WEIGHTS - 22 * width).argmin()])
        entry = document.layers.add(name, linetype=name if dash else "Continuous", lineweight=weight)
        # Ink keeps colour 7, which CAD shows black on white and white on black.
        if colour != scene.palette("ink"):
            entry.rgb = RGB.from_hex(colour)
    return {"layer": name}


def _add_text(document: Any, scene: Scene, panel: Panel, item: DrawnText) -> None:
    from ezdxf.enums import TextEntityAlignment

    alignments = {
        "start": TextEntityAlignment.LEFT,
        "middle": TextEntityAlignment.CENTER,
        "end": TextEntityAlignment.RIGHT,
    }
    at = scene.to_model(panel, item.at)
    height = _CAPITAL_HEIGHT * FONTS[item.role].size / scene.model_scale
    attributes = _layer(document, scene, "text", scene.palette("ink")) | {"style": "FUNICULAR"}
    text = document.modelspace().add_text(_literal(item.text), height=height, dxfattribs=attributes)
    text.set_placement((at.real, at.imag), align=alignments[item.anchor])


def _add_outline(document: Any, scene: Scene, panel: Panel, item: DrawnLine | Disc | DrawnPath) -> None:
    space, scale = document.modelspace(), scene.model_scale
    stroke, fill, pen = scene.palette.paint(item.role, True)
    attributes = _layer(document, scene, f"{panel.name}-{item.role}", stroke or fill or "", pen.width, pen.dash)
    if isinstance(item, DrawnLine):
        start, end = _xy(scene.to_model(panel, np.array([item.start, item.end])))
        space.add_line(start, end, dxfattribs=attributes)
    elif isinstance(item, Disc):
        space.add_circle(
            _xy(scene.to_model(panel, np.array([item.centre])))[0], item.radius / scale, dxfattribs=attributes
        )
    else:
        for run in item.runs:
            points = _xy(scene.to_model(panel, np.array(run)))
            if item.closed and pen.fill == 1 and len(points) == 3:
                space.add_solid(points, dxfattribs=attributes)
            else:
                space.add_lwpolyline(points, close=item.closed, dxfattribs=attributes)


def to_dxf(scene: Scene, curves: Sequence[Curve]) -> bytes:
    from ezdxf.filemanagement import new

    document = new("R2013", units=UNIT_CODES[scene.length_unit])
    document.styles.add("FUNICULAR", font="arial.ttf")
    space, scale = document.modelspace(), scene.model_scale
    _layer(document, scene, "axis", scene.palette("ink"), 3)
    if scene.panel("form"):
        for curve in curves:
            _add_curve(space, curve)
    for panel in scene.panels:
        for item in panel.painted():
            if isinstance(item, DrawnText):
                _add_text(document, scene, panel, item)
            elif item.role not in _SHADING and (panel.name != "form" or item.role not in _SHAPES):
                _add_outline(document, scene, panel, item)
    first = scene.panels[0]
    middle = scene.to_model(first, complex(scene.width, scene.height) / 2 - first.offset)
    document.set_modelspace_vport(scene.height / scale, (middle.real, middle.imag))
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())
