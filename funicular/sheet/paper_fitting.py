"""A sheet on real paper: the largest round scales that fit, either way up."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from funicular.core.model.style import PAPERS
from funicular.errors import InputError
from funicular.sheet.canvas import box_around
from funicular.sheet.layout import MARGIN, extent
from funicular.sheet.scene import Panel, Scene

if TYPE_CHECKING:
    from funicular.sheet.composing import Sheet

# Sizes of the diagrams are tried from the largest down, each this share of the last.
_SHRINK = 0.88
# So many sizes of the diagrams are tried before the paper is found too small.
_TRIALS = 20
# Where a sheet fills less than this share of the paper's height, one diagram is tried under the other.
_WELL_FILLED = 0.8
# One diagram stays under the other if that makes their area so many times larger.
_WORTH_STACKING = 1.1
# A force diagram that grows into spare room does so in so many trials at the most.
_MOST_ENLARGEMENTS = 16

Size = tuple[float, float]


class _PaperTrial(NamedTuple):
    """`size` is the paper's, the way up that holds the panels; None if neither does."""

    panels: list[Panel]
    zoom: float
    scales: tuple[float, float]
    size: Size | None

    @property
    def filled(self) -> float:
        """The share of the paper's height."""
        return extent(self.panels)[1] / self.size[1] if self.size else 0.0

    @property
    def subject(self) -> float:
        """The area of the form and force diagrams, if they fit."""
        if self.size is None:
            return 0.0
        return sum(panel.box.width * panel.box.height for panel in self.panels if panel.name in ("form", "force"))


def _holds(size: Size, needed: Size) -> bool:
    return needed[0] <= size[0] and needed[1] <= size[1]


def _least_size(sheet: "Sheet", scales: tuple[float, float]) -> Size:
    """Of the bare form and force diagrams with the page's margins, which is known without drawing them."""
    outlines = {"form": sheet.figure.body * scales[0], "force": sheet.figure.force_points() * scales[1]}
    boxes = [box_around(points) for name, points in outlines.items() if name in sheet.wanted]
    widths, heights = [0.0, *(box.width for box in boxes)], [0.0, *(box.height for box in boxes)]
    if sheet.stacked:
        return max(widths) + 2 * MARGIN, sum(heights) + 2 * MARGIN
    return sum(widths) + 2 * MARGIN, max(heights) + 2 * MARGIN


def _tried(sheet: "Sheet", zoom: float, scales: tuple[float, float], size: Size) -> _PaperTrial:
    panels = sheet.panels(zoom, scales, size[0] - 2 * MARGIN)
    return _PaperTrial(panels, zoom, scales, size if _holds(size, extent(panels)) else None)


def _largest(sheet: "Sheet", sizes: Sequence[Size]) -> _PaperTrial:
    """The largest diagrams that fit one of the sizes; failing that, the smallest that were tried."""
    # From a little more than a usual sheet would need to fill the paper.
    zooms = [max(sizes[0]) / (750 * sheet.growth) * _SHRINK**step for step in range(_TRIALS)]
    # Round scales repeat. Each pair is tried once, with the smallest supporting panels that go with it.
    for scales, zoom in {sheet.scales(zoom): zoom for zoom in zooms}.items():
        for size in sizes:
            if _holds(size, _least_size(sheet, scales)) or zoom == zooms[-1]:
                trial = _tried(sheet, zoom, scales, size)
                if trial.size:
                    return _enlarged(sheet, trial, size)
    return trial


def _enlarged(sheet: "Sheet", best: _PaperTrial, size: Size) -> _PaperTrial:
    """With a force diagram that takes up the room which the form diagram cannot use."""
    if sheet.figure.projects or sheet.style.force_scale or "force" not in sheet.wanted:
        return best
    first = best.scales[1]
    for step in range(1, _MOST_ENLARGEMENTS + 1):
        scales = best.scales[0], sheet.rule.for_amounts(first / _SHRINK**step)
        if scales != best.scales:
            if not _holds(size, _least_size(sheet, scales)):
                break
            trial = _tried(sheet, best.zoom, scales, size)
            if not trial.size:
                break
            best = trial
    return best


def on_paper(sheet: "Sheet", paper: str, millimetres: float) -> Scene:
    long, short = (side / millimetres for side in PAPERS[paper])
    sheet.stacked = sheet.is_flat
    sizes = [(long, short), (short, long)]
    best = _largest(sheet, sizes)
    if best.filled < _WELL_FILLED and not sheet.figure.projects:
        sheet.stacked = True
        others = [_largest(sheet, [size]) for size in sizes]
        larger = [trial for trial in others if trial.subject > _WORTH_STACKING * best.subject]
        best = max(larger, key=lambda trial: trial.subject, default=best)
    if best.size is None:
        raise InputError(
            f"the sheet needs {' × '.join(f'{side * millimetres:.0f}' for side in extent(best.panels))} mm, which "
            f"{paper} cannot hold; choose larger paper, smaller scales or fewer panels",
            "drawing.paper",
        )
    sheet.used_scales = best.scales
    return sheet.scene(best.panels, best.size)
