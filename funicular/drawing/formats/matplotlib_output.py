"""A scene through matplotlib: into an Axes, and from there to PNG and PDF. No pyplot, no global state."""

import io
import math
import warnings
from functools import cache
from typing import TYPE_CHECKING, Literal

import numpy as np

from funicular.drawing.sheet.scene import Disc, Line, Scene, Text
from funicular.drawing.sheet.text_metrics import FAMILIES
from funicular.drawing.sheet.theme import FONTS
from funicular.numerics.plane import Vectors

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}
_INCH = 25.4
_SCREEN_DOTS, _PRINT_DOTS = 96, 300
_WIDEST_ON_SCREEN = 8000
# A0 at 300 dots an inch, which takes 560 MB while it is drawn; and the longest side that matplotlib 3.9 can draw.
_MOST_PIXELS = 140e6
_LONGEST_SIDE = 65_000


@cache
def _typeface() -> tuple[list[str], float]:
    """The families to use, and how much to shrink text if only matplotlib's own, wider, face is there."""
    from matplotlib.font_manager import fontManager

    installed = {font.name for font in fontManager.ttflist}
    found = [family for family in FAMILIES if family in installed][-1:]
    others = [family for family in ("Noto Sans CJK JP", "Microsoft YaHei", "Hiragino Sans") if family in installed]
    return [*found, "DejaVu Sans", *others], 1.0 if found else 0.85


def plot(scene: Scene, axes: "Axes", *, paper: bool = False) -> None:
    """Draw in the form diagram's own coordinates. Text and lines are sized for the Axes as it now stands."""
    from matplotlib.patches import PathPatch, Rectangle
    from matplotlib.path import Path

    first = scene.panels[0]
    low, high = (scene.to_model(first, corner - first.offset) for corner in (0j, complex(scene.width, scene.height)))
    axes.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag), aspect="equal")
    axes.set_axis_off()
    axes.apply_aspect()
    points = axes.get_window_extent().width * 72 / axes.figure.dpi / scene.width
    if paper or scene.palette.paper != "#ffffff":
        axes.add_patch(
            Rectangle((low.real, low.imag), (high - low).real, (high - low).imag, fc=scene.palette.paper, lw=0)
        )
    families, shrink = _typeface()
    for panel in scene.panels:
        for item in panel.painted():
            if isinstance(item, Text):
                font, at = FONTS[item.role], scene.to_model(panel, item.at)
                axes.text(
                    *(at.real, at.imag, item.text),
                    color=scene.palette(font.colour, font.tint),
                    fontsize=font.size * points * shrink,
                    fontfamily=families,
                    fontweight="bold" if font.bold else "normal",
                    fontstyle="italic" if font.italic else "normal",
                    ha=_ALIGNMENT[item.anchor],
                    va="baseline",
                    parse_math=False,
                    usetex=False,
                )
                continue
            runs: list[Vectors]
            if isinstance(item, Disc):
                runs, closed = [item.centre + item.radius * np.exp(2j * np.pi * np.arange(32) / 32)], True
            elif isinstance(item, Line):
                runs, closed = [np.array([item.start, item.end])], False
            else:
                runs, closed = [np.array(run) for run in item.runs], item.closed
            placed = [scene.to_model(panel, np.append(run, run[:1]) if closed else run) for run in runs]
            outline = Path.make_compound_path(
                *(Path(np.column_stack([run.real, run.imag]), closed=closed) for run in placed)
            )
            stroke, fill, pen = scene.palette.paint(item.role, closed)
            patch = PathPatch(outline, fc=fill or "none", ec=stroke or "none", lw=pen.width * points, joinstyle="round")
            patch.set(capstyle="butt" if pen.dash else "round", snap=False)
            if pen.dash:
                patch.set_linestyle((0, [length / pen.width for length in pen.dash]))
            axes.add_artist(patch)


def dots_per_inch(scene: Scene) -> float:
    if not scene.millimetres:
        return _SCREEN_DOTS * min(2, _WIDEST_ON_SCREEN / scene.width)
    width, height = (side * scene.millimetres / _INCH for side in (scene.width, scene.height))
    return min(_PRINT_DOTS, math.sqrt(_MOST_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))


def to_image(scene: Scene, kind: Literal["png", "pdf"], pixels: float | None = None) -> bytes:
    """PNG is made at twice the size of the SVG, at 300 dots an inch if to scale, or `pixels` wide."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    inches = scene.millimetres / _INCH if scene.millimetres else 1 / _SCREEN_DOTS
    figure = Figure((scene.width * inches, scene.height * inches), facecolor=scene.palette.paper)
    figure.set_layout_engine("none")
    plot(scene, figure.add_axes((0, 0, 1, 1)), paper=True)
    dots = pixels / (scene.width * inches) if pixels else dots_per_inch(scene)
    metadata = {"Title": scene.title} | ({"CreationDate": None} if kind == "pdf" else {})
    stream = io.BytesIO()
    # TrueType keeps a PDF's text as text.
    with rc_context({"pdf.fonttype": 42, "savefig.bbox": "standard"}), warnings.catch_warnings():
        warnings.filterwarnings("once", "Glyph")
        figure.savefig(stream, format=kind, dpi=dots, metadata=metadata)
    return stream.getvalue()
