"""A text of a DXF drawing, and where it stands."""

from typing import Any, NamedTuple

import numpy as np

from funicular.core.model import limits
from funicular.core.numerics.plane import Floats
from funicular.files.cad.dxf_document import plain_name


class Label(NamedTuple):
    """`at` is the x, y and z of the point that the text is aligned on, as CAD shows them."""

    text: str
    at: tuple[float, ...]


def label_of(entity: Any, matrix: Floats) -> Label | None:
    """None for a damaged text, which the structure can do without."""
    try:
        anchor = entity.dxf.insert
        if entity.dxftype() == "TEXT":
            anchor = entity.ocs().to_wcs(entity.get_placement()[1])
        at = np.array(tuple(anchor)) @ matrix[:3, :3] + matrix[3, :3]
        text = plain_name(entity.plain_text()).strip()
    except Exception:  # A damaged entity can fail anywhere in the library.
        return None
    if not (np.abs(at) < limits.LARGEST_NUMBER).all():
        return None
    return Label(text, tuple(at.tolist()))
