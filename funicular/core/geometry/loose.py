"""Loose forces as arrays."""

from typing import NamedTuple

import numpy as np

from funicular.core.model.loads import MomentLoad, PointLoad, PointLoads
from funicular.core.numerics.plane import Floats, Indices, Vectors
from funicular.errors import InputError
from funicular.kinds.forces.model import Forces


class Loose(NamedTuple):
    """In the order given; points are relative to `origin`, which is the first of them."""

    origin: complex
    point: Vectors
    force: Vectors
    ccw: Floats
    source: Indices


def loose_forces(problem: Forces) -> Loose:
    groups = []
    for index, load in enumerate(problem.loads):
        if isinstance(load, PointLoads):
            columns = [load.at, load.y, load.right, load.down, 0.0]
        elif isinstance(load, PointLoad | MomentLoad):
            amounts = [load.right, load.down, 0.0] if isinstance(load, PointLoad) else [0.0, 0.0, load.ccw]
            columns = [*np.array(load.at)[:, None], *amounts]
        groups.append(np.broadcast_arrays(*map(np.asarray, columns), index))
    x, y, right, down, ccw, source = (np.concatenate(column) for column in zip(*groups, strict=True))
    if not len(x):
        raise InputError("there is no load; add at least one", "loads")
    origin = complex(x[0], y[0])
    return Loose(origin, x + 1j * y - origin, right - 1j * down, ccw, source)
