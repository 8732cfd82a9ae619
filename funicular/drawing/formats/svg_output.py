"""A scene as SVG."""

from collections.abc import Iterable, Sequence
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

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


def _add(parent: Element, items: list[Any], palette: Palette) -> None:
    """Strings, rays and texts are elements of their own; all else of one look is one path."""
    first, paint = items[0], _paint(items[0], palette)
    if isinstance(first, Text):
        group = SubElement(parent, "g", _in_order({"class": f"label {first.role}"} | paint))
        for item in items:
            SubElement(group, "text", x=_number(item.at.real), y=_number(-item.at.imag)).text = item.text
    elif isinstance(first, Line):
        group = SubElement(parent, "g", _in_order(paint))
        for item in items:
            own = {"class": f"{item.classes} {item.role}".strip()}
            if item.width:
                own["stroke-width"] = _number(item.width)
            # They are there to be measured, so they carry more digits.
            x1, y1 = f"{item.start.real:z.5f}", f"{-item.start.imag:z.5f}"
            SubElement(group, "line", own, x1=x1, x2=f"{item.end.real:z.5f}", y1=y1, y2=f"{-item.end.imag:z.5f}")
    else:
        outlines = (_circle(item) if isinstance(item, Disc) else _outline(item.runs, item.closed) for item in items)
        SubElement(parent, "path", _in_order({"class": first.role, "d": "".join(outlines)} | paint))


def _in_order(attributes: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in sorted(attributes.items()) if value}


def to_svg(scene: Scene) -> str:
    width, height = (
        f"{_number(side * scene.millimetres)}mm" if scene.millimetres else _number(side)
        for side in (scene.width, scene.height)
    )
    size = {"width": width, "height": height, "viewBox": f"0 0 {_number(scene.width)} {_number(scene.height)}"}
    page = Element("svg", _in_order(_PAGE | size))
    SubElement(page, "title").text = scene.title
    SubElement(page, "rect", {"class": "paper"}, fill=scene.palette.paper, height="100%", width="100%", x="0", y="0")
    for panel in scene.panels:
        shift = f"translate({_number(panel.offset.real)} {_number(scene.height - panel.offset.imag)})"
        group = SubElement(page, "g", {"class": f"panel {panel.name}"}, transform=shift)
        for items in _looks(panel.painted()).values():
            _add(group, items, scene.palette)
    # One element to a line, so that a changed drawing gives a readable difference.
    return tostring(page, "unicode").replace("><", ">\n<") + "\n"
