"""A scene as SVG, one element to a line, so that a changed drawing gives a readable difference."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from funicular.drawing.sheet.scene import Disc, Item, Line, Path, Scene, Text
from funicular.drawing.sheet.text_metrics import FAMILIES
from funicular.drawing.sheet.theme import FONTS, Palette

_PAGE = {
    "xmlns": "http://www.w3.org/2000/svg",
    "version": "1.1",
    "role": "img",
    "font-family": ", ".join([*FAMILIES, "sans-serif"]),
    "fill": "none",
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
}


def _number(value: float, places: int = 2) -> str:
    return f"{value:z.{places}f}".rstrip("0").rstrip(".")


def _outline(runs: Sequence[Sequence[complex]], closed: bool) -> str:
    end = "Z" if closed else ""
    return "".join(["M" + " ".join([f"{point.real:z.2f},{-point.imag:z.2f}" for point in run]) + end for run in runs])


def _looks(items: Iterable[Item]) -> dict[tuple[Any, ...], list[Any]]:
    """The items that look alike, in the order in which each look is first painted."""
    looks: dict[tuple[Any, ...], list[Any]] = {}
    for item in items:
        if isinstance(item, Line) and not (item.classes or item.width):
            item = Path(item.role, [(item.start, item.end)])
        detail: str | bool | None = None
        if isinstance(item, Text):
            detail = item.anchor
        elif isinstance(item, Path):
            detail = item.closed
        looks.setdefault((type(item), item.role, detail), []).append(item)
    return looks


def _paint(item: Item, palette: Palette) -> dict[str, str]:
    """Presentation attributes, which any style sheet overrides."""
    if isinstance(item, Text):
        font = FONTS[item.role]
        paint = {"fill": palette(font.colour, font.tint), "font-size": _number(font.size), "text-anchor": item.anchor}
        return (
            paint | ({"font-weight": "bold"} if font.bold else {}) | ({"font-style": "italic"} if font.italic else {})
        )
    stroke, fill, pen = palette.paint(item.role, isinstance(item, Disc) or (isinstance(item, Path) and item.closed))
    paint = ({"fill": fill} if fill else {}) | (
        {"stroke": stroke, "stroke-width": _number(pen.width)} if stroke else {}
    )
    return paint | (
        {"stroke-dasharray": " ".join(map(_number, pen.dash)), "stroke-linecap": "butt"} if pen.dash else {}
    )


def _circle(disc: Disc) -> str:
    radius, half = _number(disc.radius), disc.radius
    arc = f"a{radius},{radius} 0 1 0 "
    return f"M{disc.centre.real - half:z.2f},{-disc.centre.imag:z.2f}{arc}{2 * half:g},0{arc}{-2 * half:g},0"


def _attributes(named: dict[str, str]) -> str:
    return " ".join([f'{name}="{escape(value)}"' for name, value in sorted(named.items()) if value])


def _text(text: Text) -> str:
    return f'<text x="{_number(text.at.real)}" y="{_number(-text.at.imag)}">{escape(text.text, quote=False)}</text>'


def _line(line: Line) -> str:
    """It is there to be measured, so it carries more digits."""
    start, end, classes = line.start, line.end, f"{line.classes} {line.role}".strip()
    width = f' stroke-width="{_number(line.width)}"' if line.width else ""
    ends = f'x1="{start.real:z.5f}" x2="{end.real:z.5f}" y1="{-start.imag:z.5f}" y2="{-end.imag:z.5f}"'
    return f'<line class="{classes}"{width} {ends} />'


def _elements(items: list[Any], palette: Palette) -> list[str]:
    """Strings, rays and texts are elements of their own; all else of one look is one path."""
    first, paint = items[0], _paint(items[0], palette)
    if isinstance(first, Text):
        return [f"<g {_attributes({'class': f'label {first.role}'} | paint)}>", *map(_text, items), "</g>"]
    if isinstance(first, Line):
        return [f"<g {_attributes(paint)}>", *map(_line, items), "</g>"]
    outlines = [_circle(item) if isinstance(item, Disc) else _outline(item.runs, item.closed) for item in items]
    return [f"<path {_attributes({'class': first.role, 'd': ''.join(outlines)} | paint)} />"]


def to_svg(scene: Scene) -> str:
    width, height = (
        f"{_number(side * scene.millimetres)}mm" if scene.millimetres else _number(side)
        for side in (scene.width, scene.height)
    )
    size = {"width": width, "height": height, "viewBox": f"0 0 {_number(scene.width)} {_number(scene.height)}"}
    paper = {"class": "paper", "fill": scene.palette.paper, "x": "0", "y": "0", "width": "100%", "height": "100%"}
    lines = [f"<svg {_attributes(_PAGE | size)}>", f"<title>{escape(scene.title, quote=False)}</title>"]
    lines.append(f"<rect {_attributes(paper)} />")
    for panel in scene.panels:
        shift = f"translate({_number(panel.offset.real)} {_number(scene.height - panel.offset.imag)})"
        lines.append(f"<g {_attributes({'class': f'panel {panel.name}', 'transform': shift})}>")
        for items in _looks(panel.painted()).values():
            lines += _elements(items, scene.palette)
        lines.append("</g>")
    return "\n".join([*lines, "</svg>\n"])
