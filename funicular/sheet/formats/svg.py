"""A scene as SVG, through svgwrite: one element to a line, so that a changed drawing gives a readable difference."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from funicular.sheet.scene import Disc, DrawnLine, DrawnPath, DrawnText, Item, Scene
from funicular.sheet.text_metrics import FAMILIES
from funicular.sheet.theme import FONTS, Palette

if TYPE_CHECKING:
    from svgwrite import Drawing
    from svgwrite.base import BaseElement

# svgwrite declares these on every drawing, and nothing in a sheet needs them.
_UNUSED = ("baseProfile", "xmlns:ev", "xmlns:xlink")
_PAGE = {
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
        if isinstance(item, DrawnLine) and not (item.classes or item.width):
            item = DrawnPath(item.role, [(item.start, item.end)])
        detail: str | bool | None = None
        if isinstance(item, DrawnText):
            detail = item.anchor
        elif isinstance(item, DrawnPath):
            detail = item.closed
        looks.setdefault((type(item), item.role, detail), []).append(item)
    return looks


def _paint(item: Item, palette: Palette) -> dict[str, str]:
    """Presentation attributes, which any style sheet overrides."""
    if isinstance(item, DrawnText):
        font = FONTS[item.role]
        paint = {"fill": palette(font.colour, font.tint), "font-size": _number(font.size), "text-anchor": item.anchor}
        return (
            paint | ({"font-weight": "bold"} if font.bold else {}) | ({"font-style": "italic"} if font.italic else {})
        )
    stroke, fill, pen = palette.paint(
        item.role, isinstance(item, Disc) or (isinstance(item, DrawnPath) and item.closed)
    )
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


def _text(page: "Drawing", text: DrawnText) -> "BaseElement":
    element = page.text(text.text)
    # Given to the constructor, these would be taken for lists, with a place for each letter, which is slower.
    element["x"], element["y"] = _number(text.at.real), _number(-text.at.imag)
    return element


def _line(page: "Drawing", line: DrawnLine) -> "BaseElement":
    """It is there to be measured, so it carries more digits."""
    start, end = ((f"{point.real:z.5f}", f"{-point.imag:z.5f}") for point in (line.start, line.end))
    element = page.line(start, end)
    element["class"] = f"{line.classes} {line.role}".strip()
    if line.width:
        element["stroke-width"] = _number(line.width)
    return element


def _group(page: "Drawing", elements: Iterable["BaseElement"], attributes: dict[str, str]) -> "BaseElement":
    group = page.g(**attributes)
    for element in elements:
        group.add(element)
    return group


def _element(page: "Drawing", items: list[Any], palette: Palette) -> "BaseElement":
    """Strings, rays and texts are elements of their own, in a group; all else of one look is one path."""
    first, paint = items[0], _paint(items[0], palette)
    if isinstance(first, DrawnText):
        return _group(page, (_text(page, text) for text in items), {"class": f"label {first.role}"} | paint)
    if isinstance(first, DrawnLine):
        return _group(page, (_line(page, line) for line in items), paint)
    outlines = [_circle(item) if isinstance(item, Disc) else _outline(item.runs, item.closed) for item in items]
    return page.path("".join(outlines), class_=first.role, **paint)


def _blank_page(scene: Scene) -> "Drawing":
    from svgwrite import Drawing

    size = [
        f"{_number(side * scene.millimetres)}mm" if scene.millimetres else _number(side)
        for side in (scene.width, scene.height)
    ]
    # With `debug`, svgwrite would parse every value again to check it, which takes longer than all the drawing.
    page = Drawing(size=size, viewBox=f"0 0 {_number(scene.width)} {_number(scene.height)}", debug=False, **_PAGE)
    page.elements.remove(page.defs)
    page.set_desc(title=scene.title)
    page.add(page.rect(size=("100%", "100%"), class_="paper", fill=scene.palette.paper))
    return page


def _written(page: "Drawing") -> str:
    """svgwrite's own `tostring` gives one long line, and its `pretty` parses the whole file again."""
    from xml.etree import ElementTree

    root = page.get_xml()
    for name in _UNUSED:
        del root.attrib[name]
    ElementTree.indent(root, space="")
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def to_svg(scene: Scene) -> str:
    page = _blank_page(scene)
    for panel in scene.panels:
        shift = f"translate({_number(panel.offset.real)} {_number(scene.height - panel.offset.imag)})"
        elements = (_element(page, items, scene.palette) for items in _looks(panel.painted()).values())
        page.add(_group(page, elements, {"class": f"panel {panel.name}", "transform": shift}))
    return _written(page)
