"""The choices for a drawing, the same in a file, on the command line and in Python."""

import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from funicular.core.model.fields import PURE, Checked, PositiveForce, Table, list_of, quantity, table_of, word
from funicular.core.model.record import record, spelled
from funicular.errors import InputError, shown

PANELS = (
    "form",
    "force",
    "three_force",
    "limits",
    "spreading",
    "table",
    "M",
    "N",
    "V",
    "e",
    "deflection",
    "stability",
    "influence",
    "results",
    "legend",
)
THEMES = ("colour", "print", "dark")
COLOURS = ("paper", "ink", "compression", "tension", "load", "construction", "moment")
# Long and short side in millimetres.
PAPERS = {
    "A4": (297.0, 210.0),
    "A3": (420.0, 297.0),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
    "A0": (1189.0, 841.0),
    "letter": (279.4, 215.9),
    "tabloid": (431.8, 279.4),
}


def _colour(value: Any, _: Any) -> str:
    if not (isinstance(value, str) and re.fullmatch("#([0-9a-fA-F]{3}){1,2}", value)):
        raise InputError(f'{shown(value)} is not a colour; write it as "#1f5fa8"')
    if len(value) == len("#rgb"):
        return "#" + "".join(digit * 2 for digit in value[1:]).lower()
    return value.lower()


def _ratio(value: Any, _: Any) -> Any:
    """100, or "1:100" as a sheet prints it."""
    found = re.fullmatch(r"\s*(?:1\s*:\s*)?(\d+\.?\d*)\s*", value) if isinstance(value, str) else None
    return quantity(PURE, positive=True).check(float(found[1]) if found else value, None)


_ANY_COLOURS = table_of(Checked(_colour, {"type": "string", "pattern": "^#([0-9a-fA-F]{3}){1,2}$"}), 20, "colours")
_COLOURS = Checked(
    lambda value, convert: Table(spelled(_ANY_COLOURS.check(value, convert), COLOURS)),
    _ANY_COLOURS.schema | {"propertyNames": {"enum": list(COLOURS)}},
)


@record
class Style:
    """The [drawing] table. On `paper`, `scale` = 100 draws at 1:100 and `force_scale` is the force in 1 cm.

    That force is in the problem's `Units`. `panels` names what is drawn, `theme` is "colour", "print" or "dark", and
    `colours` replaces single ones, as in {"tension": "#b00020"}.

    >>> import funicular as fn
    >>> fn.Style(panels=["form", "force"], paper="a3", scale="1:100").scale
    100.0
    """

    panels: Annotated[Sequence[str], list_of(word(*PANELS), 2 * len(PANELS), "panels")] | None = None
    theme: Annotated[str, word(*THEMES)] = "colour"
    colours: Annotated[Mapping[str, str], _COLOURS] | None = None
    paper: Annotated[str, word(*PAPERS)] | None = None
    scale: Annotated[float, Checked(_ratio, {"type": ["number", "string"]})] | None = None
    force_scale: PositiveForce | None = None

    def __post_init__(self) -> None:
        if self.panels == ():
            raise InputError(f"name at least one of {', '.join(PANELS)}", "panels")
