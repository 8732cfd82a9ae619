"""A scene as SVG. This is the only module that touches svgwrite."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from funicular.drawing.sheet.scene import Disc, Item, Line, Path, Scene, Text
from funicular.drawing.sheet.text_metrics import FAMILIES
from funicular.drawing.sheet.theme import FONTS, Palette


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


def _elements(page: Any, items: list[Any], palette: Palette) -> Iterator[Any]:
    """Strings, rays and texts are elements of their own; all else of one look is one path."""
    first, paint = items[0], _paint(items[0], palette)
    if isinstance(first, Text):
        group = page.g(class_=f"label {first.role}", **paint)
        group.elements += [
            page.text(item.text, x=[_number(item.at.real)], y=[_number(-item.at.imag)]) for item in items
        ]
        yield group
    elif isinstance(first, Line):
        group = page.g(**paint)
        for item in items:
            # They are there to be measured, so they carry more digits.
            start, end = ((f"{point.real:z.5f}", f"{-point.imag:z.5f}") for point in (item.start, item.end))
            own = {"stroke-width": _number(item.width)} if item.width else {}
            group.elements.append(page.line(start, end, class_=f"{item.classes} {item.role}".strip(), **own))
        yield group
    else:
        outlines = (_circle(item) if isinstance(item, Disc) else _outline(item.runs, item.closed) for item in items)
        yield page.path("".join(outlines), class_=first.role, **paint)


def to_svg(scene: Scene) -> str:
    import svgwrite

    size = [
        f"{_number(side * scene.millimetres)}mm" if scene.millimetres else _number(side)
        for side in (scene.width, scene.height)
    ]
    page = svgwrite.Drawing(size=size, debug=False, viewBox=f"0 0 {_number(scene.width)} {_number(scene.height)}")
    page.update({"font-family": ", ".join([*FAMILIES, "sans-serif"]), "fill": "none", "role": "img"})
    page.update({"stroke-linecap": "round", "stroke-linejoin": "round"})
    page.set_desc(title=scene.title)
    page.add(page.rect(size=("100%", "100%"), fill=scene.palette.paper, class_="paper"))
    for panel in scene.panels:
        shift = f"translate({_number(panel.offset.real)} {_number(scene.height - panel.offset.imag)})"
        group = page.add(page.g(class_=f"panel {panel.name}", transform=shift))
        for items in _looks(panel.painted()).values():
            group.elements += _elements(page, items, scene.palette)
    text: str = page.tostring()
    # One element to a line, so that a changed drawing gives a readable difference.
    return text.replace("><", ">\n<") + "\n"
