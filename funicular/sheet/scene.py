"""A finished drawing that knows no format. Points are complex, in page units, with y up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

from funicular.sheet.text_metrics import ASCENT, DESCENT, text_width
from funicular.sheet.theme import FONTS, PENS, Palette


class DrawnLine(NamedTuple):
    """`width` takes the place of the pen's own."""

    role: str
    start: complex
    end: complex
    classes: str = ""
    width: float | None = None


class DrawnPath(NamedTuple):
    """Open runs of points, or closed ones, which are filled if their pen has a fill."""

    role: str
    runs: Sequence[Sequence[complex]]
    closed: bool = False


class Disc(NamedTuple):
    role: str
    centre: complex
    radius: float


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def union(self, other: "Box") -> "Box":
        return Box(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def holds(self, point: complex) -> bool:
        return self.left <= point.real <= self.right and self.bottom <= point.imag <= self.top


class DrawnText(NamedTuple):
    """`at` is on the baseline."""

    role: str
    at: complex
    text: str
    anchor: Literal["start", "middle", "end"] = "start"

    @property
    def box(self) -> Box:
        font = FONTS[self.role]
        width = text_width(self.text, font.size, font.bold)
        left = self.at.real - width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        lean = 0.15 * font.size if font.italic else 0.0
        return Box(
            left - lean, self.at.imag - DESCENT * font.size, left + width + lean, self.at.imag + ASCENT * font.size
        )


class LoadGrip(NamedTuple):
    """Where a load was drawn, for a page that lets it be dragged: an arrow's two ends, or a band's outer edge.

    `reach` points from the structure's side of the symbol to its far side.
    """

    source: int
    start: complex
    end: complex
    reach: complex


Item: TypeAlias = DrawnLine | DrawnPath | Disc | DrawnText


@dataclass(eq=False)
class Panel:
    """A model point p, taken from `origin`, is drawn at p × scale, and that lies at `offset` on the page."""

    name: str
    items: list[Item]
    box: Box
    scale: float = 1.0
    origin: complex = 0j
    offset: complex = 0j
    grips: Sequence[LoadGrip] = ()

    def painted(self) -> Iterator[Item]:
        """The items from back to front."""
        return iter(sorted(self.items, key=lambda item: 99 if isinstance(item, DrawnText) else PENS[item.role].level))


@dataclass
class Scene:
    """`millimetres` is the printed size of a page unit, where the drawing is to scale."""

    width: float
    height: float
    panels: list[Panel]
    palette: Palette
    title: str
    length_unit: str
    millimetres: float | None = None

    def panel(self, name: str) -> Panel | None:
        return next((panel for panel in self.panels if panel.name == name), None)

    def to_model(self, panel: Panel, point: Any) -> Any:
        """A panel's point in the coordinates of the form diagram, so that this one lies at its true place and size."""
        form = self.panel("form") or self.panels[0]
        return (point + (panel.offset - form.offset)) / form.scale + form.origin

    @property
    def model_scale(self) -> float:
        return (self.panel("form") or self.panels[0]).scale
