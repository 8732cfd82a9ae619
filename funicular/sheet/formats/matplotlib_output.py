"""A scene through matplotlib: into an Axes, and from there to PNG and PDF. No pyplot, no global state."""

import io
import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from funicular.core.numerics.plane import Vectors
from funicular.sheet.layout import GAP
from funicular.sheet.scene import Disc, DrawnLine, DrawnPath, DrawnText, Panel, Scene
from funicular.sheet.text_blocks import verdict_band
from funicular.sheet.text_metrics import FAMILIES, wrapped
from funicular.sheet.theme import FONTS, Font, Palette

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.patches import PathPatch

_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}
# Millimetres in an inch.
_INCH = 25.4
# Dots to the inch on a screen, where a page unit is one dot.
_SCREEN_DOTS = 96
# Dots to the inch in a picture that is drawn to scale.
_PRINT_DOTS = 300
# In pixels: the greatest width of a picture for the screen.
_WIDEST_ON_SCREEN = 8000
# The pixels of A0 at 300 dots an inch, which takes 560 MB while it is drawn.
_MOST_PIXELS = 140e6
# In pixels: the longest side that matplotlib 3.9 can draw.
_LONGEST_SIDE = 65_000
# In points: the least size of a page unit in a user's Axes, so that lettering does not vanish with their limits.
_LEAST_POINTS = 0.35
# In points: the greatest size of a page unit in a user's Axes, so that lettering does not swell with their limits.
_MOST_POINTS = 0.9


@cache
def _typeface() -> tuple[list[str], float]:
    """The families to use, and how much to shrink text if only matplotlib's own, wider, face is there."""
    from matplotlib.font_manager import fontManager

    installed = {font.name for font in fontManager.ttflist}
    found = [family for family in FAMILIES if family in installed][-1:]
    others = [family for family in ("Noto Sans CJK JP", "Microsoft YaHei", "Hiragino Sans") if family in installed]
    return [*found, "DejaVu Sans", *others], 1.0 if found else 0.85


def _lettering(font: Font, palette: Palette, points: float) -> dict[str, Any]:
    """Matplotlib's options for a font. `points` is the size of a page unit."""
    families, shrink = _typeface()
    return {
        "color": palette(font.colour, font.tint),
        "fontsize": font.size * points * shrink,
        "fontfamily": families,
        "fontweight": "bold" if font.bold else "normal",
        "fontstyle": "italic" if font.italic else "normal",
        "parse_math": False,
        "usetex": False,
    }


def _patch(
    item: DrawnLine | Disc | DrawnPath, palette: Palette, place: Callable[[Any], Any], points: float
) -> "PathPatch":
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path as Outline

    runs: list[Vectors]
    if isinstance(item, Disc):
        runs, closed = [item.centre + item.radius * np.exp(2j * np.pi * np.arange(32) / 32)], True
    elif isinstance(item, DrawnLine):
        runs, closed = [np.array([item.start, item.end])], False
    else:
        runs, closed = [np.array(run) for run in item.runs], item.closed
    placed = [place(np.append(run, run[:1]) if closed else run) for run in runs]
    outline = Outline.make_compound_path(
        *(Outline(np.column_stack([run.real, run.imag]), closed=closed) for run in placed)
    )
    stroke, fill, pen = palette.paint(item.role, closed)
    if isinstance(item, DrawnLine) and item.width:
        pen = pen._replace(width=item.width)
    patch = PathPatch(outline, fc=fill or "none", ec=stroke or "none", lw=pen.width * points, joinstyle="round")
    patch.set(capstyle="butt" if pen.dash else "round", snap=False)
    if pen.dash:
        patch.set_linestyle((0, [length / pen.width for length in pen.dash]))
    return patch


def _paint(
    axes: "Axes", panel: Panel, palette: Palette, place: Callable[[Any], Any], points: float, *, clip: bool = False
) -> None:
    """`place` turns the panel's points into data coordinates. With `clip`, text too stops at the Axes' edge."""
    for item in panel.painted():
        if isinstance(item, DrawnText):
            at, lettering = place(item.at), _lettering(FONTS[item.role], palette, points)
            axes.text(at.real, at.imag, item.text, ha=_ALIGNMENT[item.anchor], va="baseline", clip_on=clip, **lettering)
        else:
            axes.add_artist(_patch(item, palette, place, points))


def _width_in_points(axes: "Axes") -> float:
    axes.apply_aspect()
    return float(axes.get_window_extent().width * 72 / axes.figure.dpi)


def plot(scene: Scene, axes: "Axes", *, paper: bool = False) -> None:
    """Draw in the form diagram's own coordinates. Text and lines are sized for the Axes as it now stands."""
    from matplotlib.patches import Rectangle

    first = scene.panels[0]
    low, high = (scene.to_model(first, corner - first.offset) for corner in (0j, complex(scene.width, scene.height)))
    axes.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag), aspect="equal")
    axes.set_axis_off()
    points = _width_in_points(axes) / scene.width
    if paper or scene.palette.paper != "#ffffff":
        axes.add_patch(
            Rectangle((low.real, low.imag), (high - low).real, (high - low).imag, fc=scene.palette.paper, lw=0)
        )
    for panel in scene.panels:
        _paint(axes, panel, scene.palette, partial(scene.to_model, panel), points)


def plot_form(form: Panel, palette: Palette, said: Sequence[tuple[str, str]], axes: "Axes") -> None:
    """Add the form diagram to an Axes that stays the user's: its labels, ticks and chosen limits are left alone."""

    def place(point: Any) -> Any:
        return point / form.scale + form.origin

    box = form.box
    headroom = verdict_band(said, box.width).box.height + GAP if said else 0.0
    low, high = place(complex(box.left, box.bottom)), place(complex(box.right, box.top + headroom))
    axes.update_datalim([(low.real, low.imag), (high.real, high.imag)])
    # This moves only the limits that have not been set.
    axes.autoscale_view()
    # An Axes that adjusts its data limits, as twinned ones do, would get equal scales by changing them.
    if axes.get_aspect() == "auto" and axes.get_adjustable() == "box":
        axes.set_aspect("equal")
    width = _width_in_points(axes)
    left, right = axes.get_xlim()
    points = min(max(width / abs(right - left) / form.scale, _LEAST_POINTS), _MOST_POINTS)
    _paint(axes, form, palette, place, points, clip=True)
    if said:
        _show_verdict(axes, said, palette, width, points)


def _show_verdict(axes: "Axes", said: Sequence[tuple[str, str]], palette: Palette, width: float, points: float) -> None:
    """At the top of the Axes itself, so that no choice of limits can hide the verdict."""
    role, _ = said[0]
    font, inset = FONTS[role], 0.03
    room = (1 - 2 * inset) * width / points
    lines = [line for _, sentence in said for line in wrapped(sentence, room, font.size, font.bold)]
    stroke, fill, _ = palette.paint(f"{role}-band", True)
    band = {"facecolor": fill, "edgecolor": stroke, "linewidth": points, "pad": 4 * points}
    lettering = _lettering(font, palette, points)
    axes.text(inset, 1 - inset, "\n".join(lines), transform=axes.transAxes, va="top", bbox=band, **lettering)


def dots_per_inch(scene: Scene) -> float:
    if not scene.millimetres:
        return _SCREEN_DOTS * min(2, _WIDEST_ON_SCREEN / scene.width)
    width, height = (side * scene.millimetres / _INCH for side in (scene.width, scene.height))
    return min(_PRINT_DOTS, math.sqrt(_MOST_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))


def _figure_of(scene: Scene) -> "Figure":
    from matplotlib.figure import Figure

    inches = scene.millimetres / _INCH if scene.millimetres else 1 / _SCREEN_DOTS
    figure = Figure((scene.width * inches, scene.height * inches), facecolor=scene.palette.paper)
    figure.set_layout_engine("none")
    plot(scene, figure.add_axes((0, 0, 1, 1)), paper=True)
    return figure


@contextmanager
def _saving() -> Iterator[None]:
    from matplotlib import rc_context

    # TrueType keeps a PDF's text as text.
    with rc_context({"pdf.fonttype": 42, "savefig.bbox": "standard"}), warnings.catch_warnings():
        warnings.filterwarnings("once", "Glyph")
        yield


def to_pdf(pages: Sequence[Scene]) -> bytes:
    """One document, with a page for each scene."""
    from matplotlib.backends.backend_pdf import PdfPages

    stream = io.BytesIO()
    with _saving(), PdfPages(stream, metadata={"Title": pages[0].title, "CreationDate": None}) as document:
        for page in pages:
            _figure_of(page).savefig(document, format="pdf")
    return stream.getvalue()


def to_image(scene: Scene, kind: Literal["png", "pdf"], pixels: float | None = None) -> bytes:
    """PNG is made at twice the size of the SVG, at 300 dots an inch if to scale, or `pixels` wide."""
    if kind == "pdf":
        return to_pdf([scene])
    figure, stream = _figure_of(scene), io.BytesIO()
    dots = pixels / figure.get_figwidth() if pixels else dots_per_inch(scene)
    with _saving():
        figure.savefig(stream, format=kind, dpi=dots, metadata={"Title": scene.title})
    return stream.getvalue()
