"""A masonry ring about an axis: its joints, and the weight of any part of it at its true centroid.

Points are complex. The axis p(s) has the unit tangent T, the normal iT and the curvature κ, so dT/ds = κ iT.
The ring is h thick, and z runs across it from −h/2 to h/2.

The centroid shift. A fibre at z lies at p + z iT and is (1 − κz) ds long. Odd powers of z integrate to nothing, so
    area         = ∫∫ (1 − κz) dz ds            = h s
    first moment = ∫∫ (p + z iT) (1 − κz) dz ds = h ∫ p ds − h³/12 ∫ κ iT ds = h (∫ p ds − h²/12 turning)
where, on a smooth axis, turning = ∫ κ iT ds. Where the thickness varies, as h g(s), the three integrands gain the
factors g, g and g³.

The mitre. At a corner the tangent turns by θ, from b (before) to a (after). Let m = tan(θ/2), and let u run along
the tangent from the corner. The arriving fibre at z ends on the bisector, at u = −zm. Compared with a square end,
one wedge is gained and an equal one lost. That leaves the area as it was, and adds the first moment
    ∫ dz ∫ (u b + z ib) du, for u from 0 to −zm,  =  −h³/12 b (im − m²/2).
The leaving fibre starts at u = zm, which in the same way adds −h³/12 a (im + m²/2). So the turning gains
    on arriving at the corner:  b (im − m²/2)
    once past it:               b (im − m²/2) + a (im + m²/2)
each times g³ at the corner.
"""

import copy
from collections.abc import Sequence

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, cross, dot
from funicular.core.numerics.series import Series, nodes
from funicular.errors import InputError

# The least curvature that is reckoned with, times the size of the axis. It gives a straight axis a finite radius.
_STRAIGHT = 1e-9
# Tangents that differ by less than this angle differ by rounding.
_NO_CORNER = 1e-9
# The least size of the sum of a corner's two tangents. It keeps the joint finite where the axis doubles back.
_DOUBLED_BACK = 1e-9
# A joint within this share of a block's length from a corner would only cut off a sliver.
_SLIVER = 0.1


class MasonryRing:
    """Joints are normal to the axis, and every corner has one that bisects it. Each is `reach` times `thickness` long.

    With corners, there may therefore be more or fewer stones than the `blocks` asked for; `t` has all the joints.

    A thickness may be given as [springings, crown] or [A, crown, B]; `thickness` is then that at the crown.
    """

    def __init__(self, curve: Curve, thickness: float | Sequence[float], weight: float, blocks: int) -> None:
        self.curve, self.weight, self.edges = curve, weight, curve.edges
        given = list(thickness) if isinstance(thickness, Sequence) else [thickness, thickness]
        at_a, self.thickness, at_b = (*given, given[0])[:3]
        self._gains = at_a / self.thickness - 1, at_b / self.thickness - 1
        self.tapers = any(self._gains)
        if self.tapers:
            crown = curve.crown("masonry.thickness")
            if not 0 < crown < curve.length:
                raise InputError("this axis has no crown between its ends; give one thickness", "masonry.thickness")
            self._crown_s, self.edges = curve.s_at(crown), curve.cut(np.array([crown]))
        at, profile = curve.geometry(nodes(self.edges)), self.profile(nodes(self.edges))
        acceleration = Series.fit(self.edges, at.velocity).derivative()(nodes(self.edges).ravel())
        # κ = (p′ × p″) / |p′|³
        curvature = cross(at.velocity, acceleration.reshape(at.point.shape)) / at.s_rate**3
        self.least_radius = 1 / max(float(np.abs(curvature * profile).max()), _STRAIGHT / curve.size)
        rates = profile * at.s_rate, profile * at.point * at.s_rate, profile**3 * curvature * 1j * at.velocity
        self._integrals = Series.fit(self.edges, np.array(rates)).integral()

        inner = curve.edges[1:-1]
        before, after = (curve.frame(inner, side)[1] for side in (False, True))
        sharp = np.abs(after - before) > _NO_CORNER
        self.corners, before, after = inner[sharp], before[sharp], after[sharp]
        self.mitres = np.tan(np.angle(after / before) / 2)
        # What the mitres add to the turning, as derived above: on arriving at each corner, and once past so many.
        cubes = self.profile(self.corners) ** 3
        self._arriving = cubes * before * (1j * self.mitres - self.mitres**2 / 2)
        leaving = cubes * after * (1j * self.mitres + self.mitres**2 / 2)
        self._past = np.append(0, np.cumsum(self._arriving + leaving))

        self._even = curve.locate_s(np.linspace(0, curve.length, blocks + 1), "masonry.blocks")
        self.t = self.with_corners(self._even)
        self.points, self.tangents, self.reach = self.sections(self.t)

    @property
    def mitre_lengths(self) -> Floats:
        """How far along the axis each corner's joint reaches to either side: h/2 tan(θ/2)."""
        return np.asarray(self.thickness / 2 * self.profile(self.corners) * np.abs(self.mitres))

    def with_corners(self, even: Floats) -> Floats:
        """Some rising, evenly spaced joints, and one on each corner between the first and the last.

        A corner is where a ring most readily hinges, so no stone may bridge it. An even joint gives way to the
        corner's if the two would cross within the ring, or leave a sliver between them.
        """
        tolerance = self.curve.tolerance
        between = (self.corners > even[0] + tolerance) & (self.corners < even[-1] - tolerance)
        if not between.any():
            return even
        corners, sliver = self.corners[between], _SLIVER * (even[-1] - even[0]) / (len(even) - 1) + tolerance
        middles, normals, reach = self.sections(even)
        ends = middles[:, None] + np.outer(0.5j * self.thickness * reach * normals, [1, -1])
        points, tangents, _ = self.sections(corners)
        # The even joints of each leg, from one corner to the next, start at these indices.
        legs = [1, *even.searchsorted(corners).tolist(), len(even) - 1]
        kept = np.ones(len(even), bool)
        for index, (point, tangent) in enumerate(zip(points, tangents, strict=True)):
            first, middle, last = legs[index : index + 3]
            for away, joints in ((-tangent, range(middle - 1, first - 1, -1)), (tangent, range(middle, last))):
                for joint in joints:
                    if dot(away, ends[joint] - point).min() > sliver:
                        break
                    kept[joint] = False
        return np.union1d(even[kept], corners)

    def profile(self, t: Floats) -> Floats:
        """The thickness over that at the crown. It changes with the square of the length from there, so has no kink."""
        if not self.tapers:
            return np.ones(t.shape)
        beyond = self.curve.geometry(t).s - self._crown_s
        towards_a = self._gains[0] * (beyond / self._crown_s) ** 2
        towards_b = self._gains[1] * (beyond / (self.curve.length - self._crown_s)) ** 2
        return np.asarray(1 + np.where(beyond < 0, towards_a, towards_b))

    def with_thickness(self, thickness: float) -> "MasonryRing":
        other = copy.copy(self)
        other.thickness = thickness
        return other

    def jointed_for(self, thickness: float) -> "MasonryRing":
        """This ring, with the joints that one of another thickness would have."""
        other = copy.copy(self)
        other.t = self.with_thickness(thickness).with_corners(self._even)
        other.points, other.tangents, other.reach = self.sections(other.t)
        return other

    def some_joints(self, runs: int) -> Indices:
        """The joints that divide the ring evenly into no more than so many runs of blocks."""
        return np.round(np.linspace(0, len(self.t) - 1, min(len(self.t), runs + 1))).astype(int)

    def sections(self, t: Floats) -> tuple[Vectors, Vectors, Floats]:
        """Point, direction across the cut, and the cut's length over the ring's thickness."""
        points, tangents, _ = self.curve.frame(np.concatenate([t, t]), np.arange(2 * len(t)) >= len(t))
        point, before, after = points[: len(t)], tangents[: len(t)], tangents[len(t) :]
        # |b + a| = 2 cos(θ/2), and the bisector crosses the ring in h / cos(θ/2).
        mean = np.maximum(np.abs(before + after), _DOUBLED_BACK)
        return point, (before + after) / mean, 2 / mean * self.profile(t)

    def faces(self, t: Floats, share: float = 1.0) -> tuple[Vectors, Vectors]:
        """Extrados and intrados, or the edges of a middle share of the ring."""
        point, tangent, reach = (self.points, self.tangents, self.reach) if t is self.t else self.sections(t)
        half = 0.5j * share * self.thickness * reach * tangent
        return point + half, point - half

    def clear_of_mitres(self, t: Floats, share: float = 1.0) -> Flags:
        """Whether both faces at each place belong to its stone. Inside a corner they run on past the joint."""
        clear = np.ones(len(t), bool)
        if not len(self.corners):
            return clear
        ends, after = np.array(self.faces(t, share)), self.t.searchsorted(t).clip(1, len(self.t) - 1)
        for joints, away in ((after - 1, 1), (after, -1)):
            beside = np.isin(self.t[joints], self.corners) & (np.abs(t - self.t[joints]) > self.curve.tolerance)
            clear &= ~beside | (dot(away * self.tangents[joints], ends - self.points[joints]).min(axis=0) > 0)
        return clear

    def running(self, t: Floats) -> tuple[Floats, Vectors]:
        """The weight from A to each place, and that weight times its centroid.

        The outer side of a bend holds more stone than the inner, which moves the centroid by thickness² / 12 times
        the turning of the axis.
        """
        curve = self.curve
        length, first_moment, turning = self._integrals(t)
        passed = self.corners.searchsorted(t - curve.tolerance)
        on_corner = self.corners.searchsorted(t + curve.tolerance) > passed
        arriving = np.where(on_corner, np.append(self._arriving, 0)[passed], 0)
        turning = turning + self._past[passed] + arriving
        per_length = self.weight * self.thickness
        return per_length * length.real, per_length * (first_moment - self.thickness**2 / 12 * turning)
