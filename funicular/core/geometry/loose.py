"""Loose forces as arrays."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from funicular.core.model.loads import Load
from funicular.core.model.split_loads import split_loads
from funicular.core.numerics.plane import Floats, Indices, Vectors
from funicular.errors import InputError


class Loose(NamedTuple):
    """In the order given; points are relative to `origin`, which is the first of them."""

    origin: complex
    point: Vectors
    force: Vectors
    ccw: Floats
    source: Indices


def loose_forces(loads: Sequence[Load]) -> Loose:
    columns = [
        (each.points, each.force, each.ccw, np.full(each.size, each.source)) for each in split_loads(loads).points
    ]
    point, force, ccw, source = (np.concatenate(column) for column in zip(*columns, strict=True))
    if not len(point):
        raise InputError("there is no load; add at least one", "loads")
    origin = complex(point[0])
    return Loose(origin, point - origin, force, ccw, source)
