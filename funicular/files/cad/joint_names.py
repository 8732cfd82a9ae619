"""Names for the joints of a drawing: the texts beside them, or else letters or numbers in reading order."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import count
from string import ascii_uppercase

import numpy as np

from funicular.core.numerics.plane import Floats, Vectors
from funicular.files.cad.dxf_labels import Label

# Such as A, U12, B' or 7. A load ("10kN"), a dimension ("2.50") or a word is no name.
_NAME = re.compile(r"[^\W\d_]{1,2}\d{0,5}['′]?|[^\W\d_]{3,5}\d{1,5}|0|[1-9]\d{0,4}")
# A joint's text is within this share of its shortest bar; that of a bar is half-way along.
_BESIDE = 0.3
# And any other joint is so many times further from it.
_PLAINLY = 2


def possible_names(labels: Sequence[Label]) -> list[Label]:
    """Each once, though it be drawn twice in one place."""
    return [label for label in dict.fromkeys(labels) if _NAME.fullmatch(label.text)]


def labelled(labels: Sequence[Label], places: Floats, shortest: Floats) -> dict[int, str]:
    """The names of the joints that have one text beside them, which is beside no other. `places` are as drawn."""
    from scipy.spatial import KDTree

    if not labels:
        return {}
    distances, nearest = KDTree(places).query([label.at for label in labels], k=2)
    beside = [
        (joint, label.text)
        for label, (near, far), (joint, _) in zip(labels, distances.tolist(), nearest.tolist(), strict=True)
        if near <= _BESIDE * shortest[joint] and _PLAINLY * near <= far
    ]
    at_joint, with_text = Counter(joint for joint, _ in beside), Counter(text for _, text in beside)
    return {joint: text for joint, text in beside if at_joint[joint] == 1 and with_text[text] == 1}


def reading_order(points: Vectors, reach: float) -> list[int]:
    """From left to right, and upwards among joints that are within `reach` of one vertical."""
    by_x = np.argsort(points.real, kind="stable")
    column = np.cumsum(np.diff(points.real[by_x], prepend=points.real.min()) > reach)
    order: list[int] = by_x[np.lexsort((points.imag[by_x], column))].tolist()
    return order


def fresh_names(needed: int, taken: Collection[str]) -> list[str]:
    """Letters if they suffice and none is taken, so that a letter never means a joint that its user did not intend."""
    in_capitals = {name.upper() for name in taken}
    if needed <= len(ascii_uppercase) and in_capitals.isdisjoint(ascii_uppercase):
        return list(ascii_uppercase[:needed])
    free = (name for number in count(1) if (name := f"J{number}") not in in_capitals)
    return [next(free) for _ in range(needed)]
