"""The meridian of a dome, which is the left half of its section, and the loads that lie on it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.curve import Curve, off_length, off_span
from funicular.core.model.fields import Place
from funicular.core.model.places import location_of
from funicular.core.model.split_loads import LineLoad, split_loads
from funicular.core.numerics.plane import Flags, Floats, Vectors, cross, distinct
from funicular.core.numerics.series import Series
from funicular.errors import InputError
from funicular.kinds.dome.model import Dome

# Two sides that differ by less than this share of the size are mirror images, typed to about ten digits.
MIRRORED = 1e-8
# A slope, or a turn at a corner, below this angle is rounding.
LEVEL = 1e-9
# A section is compared with its mirror image at so many places.
_PROBES = 101


class AreaLoad(NamedTuple):
    """A load per area of the `plan` and one per area of the `surface`, within a `radius` of the axis."""

    plan: float
    surface: float
    radius: float = np.inf


class DomeLoads(NamedTuple):
    lantern: float
    spreads: tuple[AreaLoad, ...]

    def with_own_weight(self, dome: Dome) -> "DomeLoads":
        if dome.masonry is None:
            return self
        return self._replace(spreads=(*self.spreads, AreaLoad(0.0, dome.masonry.weight * dome.masonry.crown_thickness)))


def _cap_radius(load: LineLoad, dome: Dome, left: float, radius: float) -> float:
    start, end, key = load.start.x, load.end.x, f"loads[{load.source}]"
    if start is None or end is None:
        return np.inf
    axis, reach = left + radius, (end - start) / 2
    if reach <= 0 or abs(start + reach - axis) > MIRRORED * radius:
        cause = f"a dome's loads are the same all the way round; put start and end equally far from x = {axis:.12g}"
        raise InputError(cause, f"{key}.end")
    if reach > radius * (1 + MIRRORED):
        raise off_span(start, left, left + 2 * radius, f"{key}.start")
    if reach <= (dome.oculus or 0):
        raise InputError("this load lies wholly within the oculus; give it as a lantern", f"{key}.start")
    return min(reach, radius)


def imposed_loads(dome: Dome, left: float, radius: float) -> DomeLoads:
    """All but the masonry's own weight, on a base that starts at x = `left`."""
    loads, spreads = split_loads(dome.loads), []
    for load in loads.spreads:
        down, reach = load.down[0], _cap_radius(load, dome, left, radius)
        spreads.append(AreaLoad(0.0, down, reach) if load.per_length else AreaLoad(down, 0.0, reach))
    return DomeLoads(sum(float(lantern.down.sum()) for lantern in loads.points), tuple(spreads))


class Meridian:
    """The part of a `curve` from A, at t = 0, up to `top`: the crown, or the rim of the oculus.

    Points are relative to A, so the axis is at x = `radius`. `half_length` is the section's length from A to the axis.
    """

    def __init__(self, curve: Curve, radius: float, oculus: float, crown: float, half_length: float) -> None:
        self.curve, self.radius, self.oculus, self.half_length = curve, radius, oculus, half_length
        self.top = crown
        if oculus:
            self.top = self.at_radius(oculus)
        self.size = max(2 * radius, curve.size)

    def at_radius(self, radius: float) -> float:
        """The highest place that is so far from the axis."""
        curve, x = self.curve, self.radius - radius
        panels = np.flatnonzero((curve.corners.real[:-1] <= x) & (curve.edges[:-1] < self.top - curve.tolerance))
        return float(curve.invert_x(np.array([x]), panels[-1:])[0])

    def cut(self, places: Floats) -> Floats:
        """The edges of smooth panels up to the top, with more of them at `places`."""
        edges = np.concatenate([self.curve.edges, places])
        return distinct(np.append(edges[edges < self.top], self.top), self.curve.tolerance)

    def frame(self, t: Floats, above: bool | Flags = True) -> tuple[Vectors, Vectors, Floats]:
        """Point, unit tangent upwards, and s. At the base and the top, the side is that on the dome."""
        tolerance = self.curve.tolerance
        return self.curve.frame(t, (above | (t <= tolerance)) & (t < self.top - tolerance))

    @cached_property
    def _acceleration(self) -> Series:
        return Series.fit(self.curve.edges, self.curve.at_nodes(self.curve.edges)[1]).derivative()

    def curvature(self, t: Floats, above: bool | Flags = True) -> Floats:
        """κ = (p′ × p″) / |p′|³, which is negative where the dome is convex."""
        tolerance = self.curve.tolerance
        panel = self._acceleration.panel(np.where(above & (t < self.top - tolerance), t + tolerance, t - tolerance))
        velocity = self.curve.geometry(t, panel).velocity
        return np.asarray(cross(velocity, self._acceleration(t, panel)) / np.abs(velocity) ** 3)

    @cached_property
    def kinks(self) -> Floats:
        inner = self.cut(np.empty(0))[1:-1]
        return inner[np.abs(self.frame(inner, True)[1] - self.frame(inner, False)[1]) > LEVEL]

    def starts(self, loads: DomeLoads) -> Floats:
        """Where each spread load begins. It runs from there to the top."""
        return np.array([self.at_radius(each.radius) if each.radius < np.inf else 0.0 for each in loads.spreads])

    def courses(self, count: int) -> Floats:
        """The joints between so many equal courses, from the top down."""
        t = self.curve.locate_s(np.linspace(self.curve.s_at(self.top), 0, count + 1), "masonry.blocks")
        t[0], t[-1] = self.top, 0.0
        return t

    def mirrored(self, points: Vectors) -> Vectors:
        return np.asarray(2 * self.radius - np.conj(points))

    def locate(self, place: Place, key: str) -> tuple[float, bool]:
        """A place on the whole section: its t, and whether it lies beyond the axis."""
        location = location_of(place)
        if location.s is not None:
            return self._at_length(location.s, key)
        if location.x is not None:
            return self._at_x(location.x, key)
        return self.top if location.is_crown else 0.0, location.name == "B"

    def _at_length(self, s: float, key: str) -> tuple[float, bool]:
        curve = self.curve
        if not -curve.tolerance <= s <= 2 * self.half_length + curve.tolerance:
            raise off_length(s, 2 * self.half_length, key)
        from_base = self.half_length - abs(s - self.half_length)
        if from_base > curve.s_at(self.top) + curve.tolerance:
            raise InputError("this place lies in the oculus; give one on the dome", key)
        return min(float(curve.locate_s(np.array([from_base]), key)[0]), self.top), s > self.half_length

    def _at_x(self, x: float, key: str) -> tuple[float, bool]:
        curve = self.curve
        axis = curve.origin.real + self.radius
        radius, widest = abs(x - axis), self.radius - float(curve.corners.real.min())
        if radius < self.oculus - curve.tolerance:
            raise InputError(f"x = {x:.12g} lies in the oculus; give a place on the dome", key)
        if radius > widest + curve.tolerance:
            raise off_span(x, axis - widest, axis + widest, key)
        if radius <= self.oculus + curve.tolerance:
            return self.top, x > axis
        return float(curve.locate_x(np.array([axis - min(radius, widest)]), key)[0]), x > axis


def check_oculus(oculus: float, radius: float) -> None:
    if oculus >= radius * (1 - MIRRORED):
        raise InputError(f"it is a radius, and must be less than that of the base, {radius:.6g}", "dome.oculus")


def meridian_of(section: Curve, oculus: float) -> Meridian:
    """Of a whole section, which must be symmetric and rise all the way to its top."""
    radius = section.end.real / 2
    points = section.point(section.locate_s(np.linspace(0, section.length, _PROBES), "dome.shape"))
    on_edges = section.point(section.locate_s(section.length - section.edges, "dome.shape"))
    asymmetry = np.append(points[::-1], on_edges) - (2 * radius - np.conj(np.append(points, section.corners)))
    if radius <= 0 or np.abs(asymmetry).max() > MIRRORED * section.size:
        cause = (
            "a dome's section runs from left to right and is symmetric about a vertical axis; give both halves alike"
        )
        raise InputError(cause, "dome.shape")
    check_oculus(oculus, radius)
    crown = float(section.locate_s(np.array([section.length / 2]), "dome.shape")[0])
    nearest = float(section.edges[np.abs(section.edges - crown).argmin()])
    if abs(nearest - crown) <= MIRRORED * section.size:
        crown = nearest
    meridian = Meridian(section, radius, oculus, crown, section.length / 2)
    edges = meridian.cut(np.empty(0))
    # Only a closed crown may be level.
    upper_ends = edges[1:] if oculus else edges[1:-1]
    point, leaving, _ = meridian.frame(edges[:-1], True)
    if np.append(leaving, meridian.frame(upper_ends, False)[1]).imag.min() <= LEVEL or point.real.max() >= radius:
        cause = "a membrane carries no load where it is level; the section must rise all the way from A to the top"
        raise InputError(cause, "dome.shape")
    return meridian
