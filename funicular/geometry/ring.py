"""A masonry ring about an axis: its joints, and the weight of any part of it at its true centroid."""

import copy

import numpy as np

from funicular.geometry.curve import Curve
from funicular.numerics.plane import Floats, Indices, Vectors, cross
from funicular.numerics.series import Series, nodes


class Ring:
    """Joints are normal to the axis. One on a corner bisects it, and is `reach` times the ring's thickness long."""

    def __init__(self, curve: Curve, thickness: float, weight: float, blocks: int) -> None:
        self.curve, self.thickness, self.weight = curve, thickness, weight
        self.t = curve.locate_s(np.linspace(0, curve.length, blocks + 1), "masonry.blocks")
        self.points, self.tangents, self.reach = self.sections(self.t)
        at = curve.geometry(nodes(curve.edges))
        self._first_moment = Series.fit(curve.edges, at.point * at.s_rate).integral()
        bending = Series.fit(curve.edges, at.velocity).derivative()(nodes(curve.edges).ravel()).reshape(at.point.shape)
        self.least_radius = 1 / max(float(np.abs(cross(at.velocity, bending) / at.s_rate**3).max()), 1e-9 / curve.size)
        inner = curve.edges[1:-1]
        before, after = (curve.frame(inner, side)[1] for side in (False, True))
        sharp = np.abs(after - before) > 1e-9
        self.corners, before, after = inner[sharp], before[sharp], after[sharp]
        self.mitres = np.tan(np.angle(after / before) / 2)
        # What the mitre adds to the turning of the axis: on arriving at a corner, and once past it.
        self._arriving = before * (1j * self.mitres - self.mitres**2 / 2)
        self._past = np.append(
            0, np.cumsum(before + self._arriving - after * (1 - 1j * self.mitres - self.mitres**2 / 2))
        )

    def with_thickness(self, thickness: float) -> "Ring":
        other = copy.copy(self)
        other.thickness = thickness
        return other

    def some_joints(self, runs: int) -> Indices:
        """The joints that divide the ring evenly into no more than so many runs of blocks."""
        return np.round(np.linspace(0, len(self.t) - 1, min(len(self.t), runs + 1))).astype(int)

    def sections(self, t: Floats) -> tuple[Vectors, Vectors, Floats]:
        """Point, direction across the cut, and the cut's length over the ring's thickness."""
        (point, before, _), after = self.curve.frame(t, False), self.curve.frame(t, True)[1]
        mean = np.maximum(np.abs(before + after), 1e-9)
        return point, (before + after) / mean, 2 / mean

    def faces(self, t: Floats, share: float = 1.0) -> tuple[Vectors, Vectors]:
        """Extrados and intrados, or the edges of a middle share of the ring."""
        point, tangent, reach = self.sections(t)
        half = 0.5j * share * self.thickness * reach * tangent
        return point + half, point - half

    def running(self, t: Floats) -> tuple[Floats, Vectors]:
        """The weight from A to each place, and that weight times its centroid.

        The outer side of a bend holds more stone than the inner, which moves the centroid by thickness² / 12 times
        the turning of the axis.
        """
        curve = self.curve
        _, turning, s = curve.frame(np.append(t, 0.0), False)
        turning, s = turning[:-1] - turning[-1], s[:-1]
        passed = self.corners.searchsorted(t - curve.tolerance)
        on_corner = self.corners.searchsorted(t + curve.tolerance) > passed
        turning = turning + self._past[passed] + np.append(self._arriving, 0)[passed] * on_corner
        per_length = self.weight * self.thickness
        return per_length * s, per_length * (self._first_moment(t) - self.thickness**2 / 12 * turning)
