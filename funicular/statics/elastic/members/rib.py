"""A curved member in equilibrium: the running sum, plus what acts at its start and at each joint along it."""

from functools import cached_property

import numpy as np

from funicular.core.model.fields import Place
from funicular.core.numerics.plane import Flags, Floats, Indices, cross, distinct
from funicular.statics.elastic.members.running_sum import RunningSum
from funicular.statics.elastic.members.state import SectionForces

_NO_JOINTS = np.empty(0)


class Rib:
    """`starts` has a column for each piece between the inner `joints`: the resultant that the running sum is added to.

    Rounding is judged against no less than `least_scale`, the size of the forces in the structure around it.
    """

    def __init__(
        self, loads: RunningSum, starts: Floats, joints: Floats = _NO_JOINTS, least_scale: float = 0.0
    ) -> None:
        self.loads, self.starts, self.joints = loads, starts.reshape(3, -1), joints
        self.start = self.starts[:, 0]
        self.curve = loads.loading.curve
        self.origin, self.end, self.size = self.curve.origin, self.curve.end, self.curve.size
        fx, fy, moment = np.abs(self.starts).max(axis=1).tolist()
        self.force_scale = max(loads.gross, fx, fy, moment / self.size, least_scale)

    @property
    def is_graph(self) -> bool:
        return self.curve.is_graph

    @cached_property
    def edges(self) -> Floats:
        loading = self.loads.loading
        return distinct(np.concatenate([loading.edges, loading.points.t, self.joints]), self.curve.tolerance)

    def locate(self, place: Place, key: str) -> float:
        return self.curve.locate(place, key)

    def locate_x(self, x: Floats, key: str) -> Floats:
        return self.curve.locate_x(x, key)

    def piece(self, t: Floats, after: bool | Flags) -> Indices:
        return self.joints.searchsorted(t + np.where(after, self.curve.tolerance, -self.curve.tolerance))

    def state(self, t: Floats, after: bool | Flags = True) -> SectionForces:
        after = self.curve.inside(t, after)
        point, tangent, s = self.curve.frame(t, after)
        starts = self.starts[:, self.piece(t, after)] if len(self.joints) else self.starts
        fx, fy, moment = self.loads(t, after) + starts
        force = fx + 1j * fy
        return SectionForces(point, tangent, s, force, cross(point, force) - moment)
