"""A curved member in equilibrium: the running sum, plus what acts at A."""

from functools import cached_property

import numpy as np

from funicular.model.fields import Place
from funicular.numerics.plane import Flags, Floats, cross, distinct
from funicular.statics.member.running_sum import RunningSum
from funicular.statics.member.state import State


class Rib:
    def __init__(self, loads: RunningSum, start: Floats) -> None:
        self.loads, self.start = loads, start
        self.curve = loads.loading.curve
        self.origin, self.end, self.size = self.curve.origin, self.curve.end, self.curve.size
        self.force_scale = max(loads.gross, abs(start[0]), abs(start[1]), abs(start[2]) / self.size)

    @property
    def is_graph(self) -> bool:
        return self.curve.is_graph

    @cached_property
    def edges(self) -> Floats:
        loading = self.loads.loading
        return distinct(np.concatenate([loading.edges, loading.points.t]), self.curve.tolerance)

    def locate(self, place: Place, key: str) -> float:
        return self.curve.locate(place, key)

    def locate_x(self, x: Floats, key: str) -> Floats:
        return self.curve.locate_x(x, key)

    def state(self, t: Floats, after: bool | Flags = True) -> State:
        after = self.curve.inside(t, after)
        point, tangent, s = self.curve.frame(t, after)
        fx, fy, moment = self.loads(t, after) + self.start[:, None]
        force = fx + 1j * fy
        return State(point, tangent, s, force, cross(point, force) - moment)
