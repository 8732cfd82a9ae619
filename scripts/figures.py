"""Redraw what the docs show besides the gallery: the sign conventions, and the schema of problem files."""

import json
from pathlib import Path

import numpy as np

from funicular.core.model.style import Style
from funicular.files.problem.schema import schema
from funicular.sheet.canvas import Canvas
from funicular.sheet.formats.svg import to_svg
from funicular.sheet.layout import Column, extent, on_page, titled
from funicular.sheet.scene import Scene
from funicular.sheet.symbols import arrows, support, turning_arrow, unit
from funicular.sheet.theme import Palette

DOCS = Path(__file__).parent.parent / "docs"


def _axis(x: float) -> complex:
    return complex(x, 520 * (x / 360) * (1 - x / 360))


def _arrow(canvas: Canvas, tail: complex, tip: complex, text: str, *, at_tail: bool = False) -> None:
    arrows(canvas, "force", [(tail, tip)])
    canvas.label("load", text, *((tail, tail - tip) if at_tail else (tip, tip - tail)))


def _outside() -> Canvas:
    canvas = Canvas("form")
    canvas.path("axis", [_axis(x) for x in np.linspace(0, 360, 80)])
    for name, at in (("A", 0j), ("B", 360 + 0j)):
        support(canvas, "pin", at, -1j)
        canvas.label("name", name, at + 4j, 1j + (1 if at else -1))
    _arrow(canvas, _axis(130) + 55j, _axis(130) + 4j, "down", at_tail=True)
    _arrow(canvas, _axis(70) - 60, _axis(70) - 5, "right", at_tail=True)
    canvas.label("load", "ccw", turning_arrow(canvas, _axis(250), True, 1 + 1.5j), 1 + 1.5j)
    _arrow(canvas, -72 + 0j, -24 + 0j, "fx", at_tail=True)
    _arrow(canvas, -72j, -25j, "fy", at_tail=True)
    canvas.label("load", "m", turning_arrow(canvas, 360, True, 1, 30, 1.0), 1)
    along = [_axis(x) + 16 - 8j for x in np.linspace(8, 70, 12)]
    canvas.path("measure", along[:-1])
    arrows(canvas, "measure", [(along[-3], along[-1])])
    canvas.label("moment", "s", along[6], 1 - 1j)
    canvas.label("note", "extrados", _axis(195), 1j)
    canvas.label("note", "intrados", _axis(195), -1j)
    return canvas


def _inside() -> Canvas:
    canvas, cut = Canvas("section"), _axis(120)
    tangent = unit(_axis(120.01) - cut)
    canvas.path("axis", [_axis(x) for x in np.linspace(0, 120, 40)])
    support(canvas, "pin", 0j, -1j)
    canvas.label("name", "A", 4j, -1 + 1j)
    _arrow(canvas, cut + 3 * tangent, cut + 85 * tangent, "N")
    _arrow(canvas, cut - 3j * tangent, cut - 62j * tangent, "V")
    canvas.label("load", "M", turning_arrow(canvas, cut, True, tangent, 34, 0.9) + 17j, tangent + 1j)
    on_line = cut + 52j * tangent
    canvas.line("measure", cut, on_line)
    canvas.label_along("moment", "e", cut, on_line, -1)
    canvas.line("thrust", 0j, 1.25 * on_line)
    canvas.label("compression", "thrust line", 0.7 * on_line, -1 + 0.3j)
    return canvas


def conventions() -> str:
    panels = [titled(_outside(), "Loads and reactions"), titled(_inside(), "Positive N, V, M and e at a section")]
    Column().add(panels)
    size = extent(panels)
    on_page(panels, *size)
    return to_svg(Scene(*size, panels, Palette(Style()), "Sign conventions", "m"))


if __name__ == "__main__":
    (DOCS / "conventions.svg").write_text(conventions(), encoding="utf-8", newline="\n")
    (DOCS / "problem.schema.json").write_text(json.dumps(schema(), indent=1) + "\n", encoding="utf-8", newline="\n")
