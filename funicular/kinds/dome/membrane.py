"""The forces of a shell of revolution that does not bend.

At the radius r the meridian rises at the angle φ and has the curvature κ = dφ/ds, with s running upwards. The load is
q per area of the surface. Per radian of the plan, V is all the load above and H = V cot φ the outward thrust. Then
    meridian force = −V / (r sin φ)                          from the vertical balance of the cap
    hoop force     = dH/ds = −q r cot φ − V κ / sin² φ       since only the hoops can change the thrust of a lune
Where H jumps, at the base, the oculus or a kink, a ring takes the jump.
See Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, on shells of revolution under symmetrical loads.
"""

import math
from functools import cached_property

import numpy as np

from funicular.core.model.fields import Place
from funicular.core.numerics.peaks import Peak, peaks, stretches
from funicular.core.numerics.plane import Flags, Floats, Vectors
from funicular.core.numerics.series import FRACTIONS, WEIGHTS
from funicular.core.tolerances import NO_FORCE
from funicular.errors import InputError
from funicular.kinds.dome.meridian import LEVEL, DomeLoads, Meridian

# Panels are halved towards the top so many times at most.
_HALVINGS = 12
# Within this share of the radius from a closed crown, the formulas are 0/0 to rounding and their limit is nearer.
_AT_CROWN = 1e-8
# A crown whose curvature, times the radius, is below this is flat.
_FLAT = 1e-7
# A place within this share of the meridian's length from the crown is at the crown.
_STATION_AT_CROWN = 1e-6


class Membrane:
    """`one_thrust` is the H of a dome that was found so as to have the same all the way down."""

    def __init__(self, meridian: Meridian, loads: DomeLoads, one_thrust: float | None = None) -> None:
        self.meridian, self.loads, self.one_thrust = meridian, loads, one_thrust
        self._starts = meridian.starts(loads)
        top = np.array([meridian.top])
        self._is_pointed = bool(meridian.frame(top)[1][0].imag > LEVEL)
        is_flat = not self._is_pointed and abs(meridian.curvature(top)[0]) * meridian.radius < _FLAT
        # Whether a finite force passes through the point of the crown, so that the force per length is infinite there.
        self.is_singular = not meridian.oculus and bool(loads.lantern or one_thrust or is_flat)
        self.edges = meridian.cut(np.append(self._starts, self._graded()))
        panels = np.array(self._between(self.edges[:-1], self.edges[1:]))
        self._above_edges = np.append(np.cumsum(panels[:, ::-1], axis=1)[:, ::-1], [[0], [0]], axis=1)

    def _graded(self) -> Floats:
        """The forces vary sharply below any top but a round, evenly loaded crown, and need ever shorter panels."""
        top = self.meridian.top
        distances = top * 0.5 ** np.arange(1.0, _HALVINGS + 1)
        if self.meridian.oculus or self.is_singular or self._is_pointed:
            return top - distances
        return np.asarray(top - distances[distances > top - self._starts.max(initial=0)])

    def locate(self, place: Place, key: str) -> tuple[float, bool]:
        """Its t, and whether it lies beyond the axis."""
        t, beyond = self.meridian.locate(place, key)
        if self.is_singular and t > self.meridian.top * (1 - _STATION_AT_CROWN):
            raise InputError("the force per length is infinite at this crown; give another place, or an oculus", key)
        return t, beyond

    def _intensity(self, t: Floats, tangent: Vectors) -> Floats:
        """Per area of the surface. A load on the plan falls only on what faces upwards."""
        total = np.zeros(t.shape)
        for spread, start in zip(self.loads.spreads, self._starts, strict=True):
            total += np.where(t >= start, spread.surface + spread.plan * np.maximum(tangent.real, 0), 0)
        return total

    def _between(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """∫ q r ds and ∫ q r² ds, each within one panel."""
        t = low[:, None] + (high - low)[:, None] * FRACTIONS
        at = self.meridian.curve.geometry(t)
        radii = self.meridian.radius - at.point.real
        load = self._intensity(t, at.velocity / np.abs(at.velocity)) * radii * at.s_rate
        return load @ WEIGHTS * (high - low), (load * radii) @ WEIGHTS * (high - low)

    def above(self, t: Floats) -> tuple[Floats, Floats]:
        """V, and its moment about the axis. They are summed from the top, so that they keep their digits there."""
        upper = np.minimum(self.edges.searchsorted(t, "right"), len(self.edges) - 1)
        load, moment = self._above_edges[:, upper] + np.array(self._between(t, self.edges[upper]))
        lantern = self.loads.lantern / math.tau
        return load + lantern, moment + lantern * self.meridian.oculus

    def thrust(self, t: Floats, above: bool | Flags = True) -> Floats:
        """H, anywhere but at a closed crown."""
        if self.one_thrust:
            return np.full(len(t), self.one_thrust)
        tangent = self.meridian.frame(t, above)[1]
        return np.asarray(self.above(t)[0] * tangent.real / tangent.imag)

    def forces(self, t: Floats, above: bool | Flags = True) -> Floats:
        """The meridian and the hoop force, (2, n) for n places, per length and positive in tension."""
        meridian = self.meridian
        point, tangent, _ = meridian.frame(t, above)
        radii, load = meridian.radius - point.real, self.above(t)[0]
        if self.one_thrust:
            return np.array([-np.hypot(self.one_thrust, load) / radii, np.zeros(len(t))])
        nudge = np.where(above | (t <= 0), meridian.curve.tolerance, -meridian.curve.tolerance)
        intensity, curvature = self._intensity(t + nudge, tangent), meridian.curvature(t, above)
        at_crown = radii <= _AT_CROWN * meridian.radius
        radii, sine = np.where(at_crown, 1, radii), np.where(at_crown, 1, tangent.imag)
        forces = np.array(
            [-load / (radii * sine), -intensity * radii * tangent.real / sine - load * curvature / sine**2]
        )
        # A round crown is a piece of a sphere, with q/2κ both ways. At a point, both forces vanish.
        forces[:, at_crown] = 0 if self._is_pointed else intensity[at_crown] / (2 * curvature[at_crown])
        return forces

    @cached_property
    def weight(self) -> float:
        """Of the whole dome and all that it carries."""
        return math.tau * float(self.above(np.zeros(1))[0][0])

    @cached_property
    def scale(self) -> float:
        """A typical force per length."""
        return abs(float(self.forces(np.zeros(1))[0, 0]))

    @property
    def finite_edges(self) -> Floats:
        return self.edges[:-1] if self.is_singular else self.edges

    @cached_property
    def peaks(self) -> list[tuple[Peak, Peak]]:
        """The greatest and least of each force, short of a crown where they are infinite."""
        return peaks(self.forces, self.finite_edges)

    @cached_property
    def hoop_tension(self) -> Floats:
        """The lower and the upper t of each zone."""
        return stretches(lambda t, above: self.forces(t, above)[1:], self.finite_edges, NO_FORCE * self.scale)
