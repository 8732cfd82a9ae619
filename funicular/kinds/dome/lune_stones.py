"""The stones of one lune of a masonry dome, from the top down. Weights are per radian of the plan.

A stone whose section has the area A weighs γ ∫∫ r dA, and its moment about the axis is γ ∫∫ r² dA. By Green's theorem
these are ∮ r²/2 dy and ∮ r³/3 dy round its outline, which is followed in short straight steps.
"""

import math

import numpy as np

from funicular.core.geometry.ring import MasonryRing
from funicular.core.numerics.plane import Floats, Indices, Vectors, cross, distinct
from funicular.kinds.dome.meridian import Meridian

# Chords of this many to the meridian lose about 1e-8 of a hemisphere's weight.
_STEPS = 6000
# A spire's mitre would run to infinity; its tip is cut off at the slope with this cosine.
_SHARPEST = 0.05


class Lune:
    """`joints` are the t of the top and of the bed under each course. Every corner of the meridian has a bed."""

    def __init__(self, meridian: Meridian, thickness: float, courses: int) -> None:
        self.meridian, self.thickness = meridian, thickness
        self._ring = MasonryRing(meridian.curve, thickness, 1.0, 2)
        self.joints = self._ring.with_corners(meridian.courses(courses)[::-1])[::-1]
        to_a_course = math.ceil(_STEPS / (len(self.joints) - 1))
        steps = np.linspace(self.joints[:-1], self.joints[1:], to_a_course, endpoint=False)
        along = distinct(np.append(steps.ravel(), 0.0), meridian.curve.tolerance)[::-1]
        self.at_joints = (-along).searchsorted(-self.joints - meridian.curve.tolerance)
        self.middles, tangents, reach = self._ring.sections(along)
        self._across = 0.5j * reach * tangents
        slope = meridian.frame(along[:1])[1][0]
        self._across[0] = 0.5j * slope if meridian.oculus else 0.5j / max(slope.real, _SHARPEST)
        self.thickest = self._thickest(along)
        self._at_corners: Indices = np.flatnonzero(np.isin(self.joints[1:-1], self._ring.corners))
        # The course above each of the `beds`.
        self.bedded: Indices = np.concatenate([np.arange(len(self.joints) - 1), self._at_corners, self._at_corners])

    def _thickest(self, along: Floats) -> float:
        """Beyond this a face folds over, or the intrados meets the axis at the base."""
        bend = float(np.abs(self.meridian.curvature(along[1:])).max())
        return 2 / max(bend, 1 / self.meridian.radius)

    def faces(self, thickness: float) -> tuple[Vectors, Vectors]:
        """Extrados and intrados, in short steps. Under a pointed crown the stones end on the axis."""
        outer, inner = self.middles + thickness * self._across, self.middles - thickness * self._across
        for course in self._at_corners:
            above, corner, below = self.at_joints[course : course + 3]
            for face in (outer, inner):
                # Inside a corner the face of each course would run on past the mitre.
                for part, way in ((face[above + 1 : corner], 1), (face[corner + 1 : below], -1)):
                    part[way * cross(self._across[corner], part - face[corner]) > 0] = face[corner]
        beyond = inner.real - self.meridian.radius
        crosses = beyond > self.meridian.curve.tolerance
        inner[crosses] += (outer - inner)[crosses] * beyond[crosses] / (inner - outer).real[crosses]
        return outer, inner

    def beds(self, thickness: float) -> Vectors:
        """The outer and the inner end of the bed under each course; then two more for each corner.

        A corner is seldom mitred: a cone is as likely set on the level top of its drum. The section does not say
        which, so the line must also keep within a bed cut square to the wall above, and one square to that below.
        """
        ends = [np.array(self.faces(thickness))[:, self.at_joints[1:]]]
        for above in (True, False):
            point, tangent, _ = self.meridian.frame(self.joints[1:][self._at_corners], above)
            ends.append(point + 0.5j * thickness * tangent * np.array([[1], [-1]]))
        return np.concatenate(ends, axis=1)

    def volumes(self, thickness: float) -> tuple[Floats, Floats]:
        """∫∫ r dA and ∫∫ r² dA of each course."""
        outer, inner = self.faces(thickness)

        def along(start: Vectors, end: Vectors) -> Floats:
            first, last = self.meridian.radius - start.real, self.meridian.radius - end.real
            squares = (first**2 + first * last + last**2) / 6
            cubes = (first + last) * (first**2 + last**2) / 12
            return np.asarray(np.array([squares, cubes]) * (end - start).imag)

        # Up the extrados, in along the upper joint, down the intrados and out along the lower joint.
        sides = along(outer[1:], outer[:-1]) + along(inner[:-1], inner[1:])
        inwards = along(outer[self.at_joints], inner[self.at_joints])
        volume, moment = np.add.reduceat(sides, self.at_joints[:-1], axis=1) - np.diff(inwards, axis=1)
        return volume, moment
