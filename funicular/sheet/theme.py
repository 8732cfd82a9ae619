"""How each role looks. Tints are mixed with the paper, so that no format needs transparency."""

from typing import NamedTuple

from funicular.core.model.style import COLOURS, Style

_THEMES = {
    "colour": ("#ffffff", "#20242b", "#1760b8", "#cc2936", "#1b8049", "#858c96", "#c9750f"),
    "print": ("#ffffff", "#000000", "#000000", "#000000", "#000000", "#7a7a7a", "#3c3c3c"),
    "dark": ("#15181e", "#e9ebef", "#62a8ff", "#ff7580", "#5ccd8f", "#8690a0", "#f2b457"),
}
# In page units: the dash and the gap of a dashed line.
_DASHED = (7.0, 4.0)
# In page units: the dot and the gap of a dotted line.
_DOTTED = (1.2, 3.2)
# In page units: the dash, gap, dot and gap of a chain line.
_CHAIN = (11.0, 3.0, 2.0, 3.0)


class Pen(NamedTuple):
    """`tint` and `fill` are strengths of the colour. Labels keep off `heavy` lines; `level` orders the painting."""

    colour: str
    width: float = 1.0
    level: int = 3
    dash: tuple[float, ...] = ()
    tint: float = 1.0
    fill: float | None = None
    heavy: bool = False
    legend: str = ""


PENS = {
    "axis": Pen("ink", 3.0, 5, heavy=True, legend="Axis"),
    "ghost": Pen("ink", 1.6, 2, tint=0.35, heavy=True),
    "girder": Pen("ink", 4.0, 5, heavy=True, legend="Stiffening girder"),
    "hanger": Pen("ink", 0.8, 2, tint=0.6, legend="Hangers"),
    "tie": Pen("tension", 2.0, 5, heavy=True, legend="Tie"),
    "bar-pushing": Pen("compression", 2.4, 5, heavy=True, legend="Compression, as wide as its force"),
    "bar-core": Pen("compression", 1.0, 6, tint=0.3),
    "bar-pulling": Pen("tension", 2.4, 5, heavy=True, legend="Tension, as wide as its force"),
    "bar-idle": Pen("ink", 1.0, 4, tint=0.55, heavy=True, legend="Idle bar"),
    "idle-mark": Pen("ink", 1.0, 7, tint=0.55, fill=0.0, heavy=True),
    "bar-slack": Pen("ink", 1.0, 4, _DASHED, tint=0.55, heavy=True, legend="Slack cable"),
    "ray-pushing": Pen("compression", 1.4, 5, heavy=True),
    "ray-pulling": Pen("tension", 1.4, 5, heavy=True),
    "ray-idle": Pen("ink", 0.8, 4, tint=0.55),
    "ray-slack": Pen("ink", 0.8, 4, tint=0.3),
    "under-pushing": Pen("compression", 4.6, 2, tint=0.32, heavy=True, legend="Ray that lies along a longer one"),
    "under-pulling": Pen("tension", 4.6, 2, tint=0.32, heavy=True, legend="Ray that lies along a longer one"),
    "sketch": Pen("construction", 0.9, 0, (3.0, 3.0), tint=0.8, legend="The sketch"),
    "circle": Pen("moment", 1.1, 3, legend="Circle of a constant force"),
    "buckled": Pen("moment", 2.0, 6, heavy=True, legend="Buckled shape, and load path"),
    "buckled-bar": Pen("moment", 1.1, 6, heavy=True),
    "highlight": Pen("moment", 11.0, 1, tint=0.3),
    "deflected-bar": Pen("moment", 1.3, 6, heavy=True, legend="Deflected shape"),
    "rib": Pen("ink", 0.8, 1, tint=0.6, fill=0.07, legend="Rib"),
    "middle-third": Pen("ink", 0.0, 1, fill=0.2, legend="Middle third"),
    "stone": Pen("ink", 0.8, 1, tint=0.65, fill=0.07, heavy=True, legend="Voussoirs"),
    "earth": Pen("moment", 0.0, -3, fill=0.13, legend="Backfill"),
    "road": Pen("ink", 1.6, 4, heavy=True),
    "abutment": Pen("ink", 0.0, -2, fill=0.14),
    "footprint": Pen("load", 0.6, -1, (3.0, 3.0), fill=0.14, legend="Spread of a load"),
    "passive": Pen("moment", 0.9, 3, fill=1.0, legend="Passive pressure"),
    "as-built": Pen("construction", 0.8, 0, (3.0, 3.0), legend="The ring before it moves"),
    "drum": Pen("ink", 0.8, 1, tint=0.65, fill=0.2, heavy=True),
    "hoops-pulling": Pen("tension", 9.0, 1, tint=0.35, heavy=True, legend="Zone of hoop tension"),
    "joint": Pen("ink", 0.7, 2, tint=0.65),
    "thrust": Pen("compression", 2.0, 6, heavy=True, legend="Thrust line, in compression"),
    "thrust-pulling": Pen("tension", 2.0, 6, _CHAIN, heavy=True, legend="Thrust line, in tension"),
    "least": Pen("compression", 1.4, 6, _DASHED, heavy=True, legend="Least thrust"),
    "greatest": Pen("compression", 1.4, 6, _CHAIN, heavy=True, legend="Greatest thrust"),
    "hinge": Pen("ink", 1.2, 8, fill=0.0, heavy=True, legend="Hinge of a mechanism"),
    "hinge-filled": Pen("ink", 0.0, 9, fill=1.0, heavy=True, legend="Hinge at the greatest thrust"),
    "limit": Pen("compression", 1.6, 6, heavy=True, legend="Thrust line at the limit"),
    "escape": Pen("tension", 2.8, 7, heavy=True, legend="Thrust line outside the masonry"),
    "escape-point": Pen("tension", 0.0, 9, fill=1.0, heavy=True),
    "failure-band": Pen("tension", 1.0, 0, fill=0.09),
    "doubt-band": Pen("moment", 1.0, 0, fill=0.09),
    "sliding": Pen("tension", 2.6, 7, heavy=True, legend="Sliding joint"),
    "arch": Pen("compression", 3.2, 6, heavy=True, legend="Arch, in compression"),
    "cable": Pen("tension", 2.6, 6, heavy=True, legend="Cable, in tension"),
    "strung": Pen("ink", 1.6, 2, tint=0.35, heavy=True, legend="As strung"),
    "load-path": Pen("moment", 1.5, 5, _DASHED, heavy=True, legend="Path of the rolling load"),
    "rolled": Pen("tension", 1.3, 5, heavy=True, legend="Cable at its greatest tension"),
    "member-pushing": Pen("compression", 1.9, 6, heavy=True, legend="Arch, in compression"),
    "member-pulling": Pen("tension", 1.7, 6, heavy=True, legend="Cable, in tension"),
    "pushing": Pen("compression", 0.8, 4, tint=0.8, legend="Strings and their rays"),
    "pulling": Pen("tension", 0.8, 4, tint=0.8, legend="Strings and their rays, in tension"),
    "funicular": Pen("ink", 1.7, 5, heavy=True, legend="Funicular polygon"),
    "polygon": Pen("moment", 1.7, 5, heavy=True, legend="Funicular polygon of a chosen pole"),
    "centre": Pen("ink", 0.7, 3, (16.0, 3.0), legend="Axis"),
    "construction": Pen("construction", 0.8, 3, legend="Construction lines"),
    "trial-closing": Pen("construction", 1.0, 3, _DASHED, legend="Trial closing string and its ray"),
    "closing": Pen("ink", 1.0, 3, _DASHED, tint=0.75, legend="Closing string and its ray"),
    "strut": Pen("ink", 1.0, 4, _CHAIN, tint=0.8, legend="Lines of the reactions"),
    "action": Pen("ink", 0.9, 3, _DOTTED, tint=0.6, legend="Lines of action"),
    "force": Pen("load", 1.7, 7, fill=1.0, heavy=True, legend="Loads and reactions"),
    "vehicle": Pen("load", 1.2, 6, fill=0.14, heavy=True, legend="Vehicle; not in the force diagram"),
    "wheel": Pen("load", 1.6, 8, fill=0.0, heavy=True),
    "resultant": Pen("load", 2.8, 7, fill=1.0, heavy=True, legend="Resultant"),
    "spread": Pen("load", 0.8, 2, fill=1.0, heavy=True),
    "band": Pen("load", 0.9, 1, fill=0.07, heavy=True),
    "fill": Pen("load", 0.0, 0, fill=0.11, legend="Fill"),
    "hatch": Pen("moment", 0.8, 2, tint=0.85, legend="Eccentricity"),
    "measure": Pen("moment", 2.0, 7, fill=1.0, heavy=True),
    "deflected": Pen("moment", 2.2, 6, heavy=True, legend="Deflected shape"),
    "fresh": Pen("moment", 9.5, 1, tint=0.24),
    "stressed": Pen("moment", 1.7, 8),
    "stressed-dashed": Pen("moment", 1.7, 8, _DASHED),
    "symbol": Pen("ink", 1.2, 8, fill=0.0, heavy=True),
    "scale": Pen("ink", 1.2, 8, fill=1.0, heavy=True),
    "ground": Pen("ink", 0.8, 4, heavy=True),
    "dot": Pen("ink", 0.0, 9, fill=1.0, heavy=True),
    "dimension": Pen("ink", 0.7, 3, tint=0.65, heavy=True),
    "witness": Pen("construction", 0.6, 2, tint=0.7),
    "leader": Pen("construction", 0.6, 3),
    "baseline": Pen("ink", 1.0, 5, heavy=True),
    "rule": Pen("construction", 0.8, 2, tint=0.5),
    "moment": Pen("moment", 1.6, 6, heavy=True),
    "moment-area": Pen("moment", 0.0, 0, fill=0.2),
    "shear": Pen("ink", 1.4, 6, tint=0.75, heavy=True),
    "shear-area": Pen("construction", 0.0, 0, fill=0.2),
    "compression": Pen("compression", 1.6, 6, heavy=True),
    "compression-area": Pen("compression", 0.0, 0, fill=0.15),
    "tension": Pen("tension", 1.6, 6, heavy=True),
    "tension-area": Pen("tension", 0.0, 0, fill=0.15),
}
# Several thrust lines, or cables, on one drawing keep their colour and differ in dash.
_CASE_DASHES = ((), _DASHED, (2.0, 3.0), _CHAIN, (16.0, 4.0), (4.0, 2.0))
CASE_PENS = {
    colour: [f"{colour}-{number}" for number in range(1, len(_CASE_DASHES) + 1)]
    for colour in ("compression", "tension")
}
PENS |= {
    name: Pen(colour, 1.6, 6, dash, heavy=True)
    for colour, names in CASE_PENS.items()
    for name, dash in zip(names, _CASE_DASHES, strict=True)
}


class Font(NamedTuple):
    colour: str = "ink"
    size: float = 12.0
    bold: bool = False
    italic: bool = False
    tint: float = 1.0


FONTS = {
    "title": Font(size=21, bold=True),
    "subtitle": Font(size=13, tint=0.72),
    "failure": Font("tension", 15, bold=True),
    "doubt": Font(size=15, bold=True),
    "caption": Font(size=15),
    "heading": Font(size=13.5, bold=True),
    "name": Font(size=14, bold=True),
    "joint-name": Font(size=11.5, bold=True, tint=0.72),
    "text": Font(),
    "note": Font(size=11.5, tint=0.72),
    "bow": Font(size=13, italic=True),
    "load": Font("load"),
    "compression": Font("compression"),
    "tension": Font("tension"),
    "moment": Font("moment"),
}


def _mixed(colour: str, paper: str, strength: float) -> str:
    channels = [(int(colour[at : at + 2], 16), int(paper[at : at + 2], 16)) for at in (1, 3, 5)]
    return "#" + "".join(f"{round(ink * strength + ground * (1 - strength)):02x}" for ink, ground in channels)


class Palette:
    def __init__(self, style: Style) -> None:
        self._colours = dict(zip(COLOURS, _THEMES[style.theme], strict=True)) | dict(style.colours or {})
        self.paper = self._colours["paper"]
        self._monochrome = self._colours["compression"] == self._colours["ink"]

    def __call__(self, colour: str, strength: float = 1.0) -> str:
        return _mixed(self._colours[colour], self.paper, strength)

    def paint(self, role: str, closed: bool) -> tuple[str | None, str | None, Pen]:
        """The colours of a shape's outline and inside, and its pen."""
        pen = PENS[role]
        if role == "axis" and self._monochrome:
            # Without colour, a thrust line that follows the axis would vanish into it.
            pen = pen._replace(width=4.5, tint=0.35)
        if role in ("bar-pulling", "ray-pulling") and self._monochrome:
            pen = pen._replace(tint=0.55)
        fill = self(pen.colour, pen.fill) if closed and pen.fill is not None else None
        # An outline would blunt an arrowhead.
        solid = fill and pen.fill == 1 and role != "scale"
        return self(pen.colour, pen.tint) if pen.width and not solid else None, fill, pen
