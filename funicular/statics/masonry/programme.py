"""Masonry as linear programmes: the thrust line must stay inside every joint.

The unknowns are the three numbers of the resultant just inside A, over the dead load and the size of the arch.
"""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from funicular.errors import NoSolutionError
from funicular.geometry.loading import Loading
from funicular.geometry.ring import Ring
from funicular.model.loads import Load
from funicular.numerics.plane import Flags, Floats, Indices, Vectors, cross, dot
from funicular.numerics.roots import Search
from funicular.statics.member.running_sum import RunningSum, ring_resultants

_OPTIONS = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
# A thrust or a factor beyond this many times the load counts as unbounded.
_UNBOUNDED = 1e5


# A line within this share of a face touches it.
_TOUCHES = 1e-6


class Cuts(NamedTuple):
    """Where the line is checked: at each joint, and on both sides of one that a load stands on."""

    joints: Indices
    t: Floats
    after: Flags


def cuts_of(ring: Ring, load_places: Floats) -> Cuts:
    """A load on a joint may rest on either block, so both must hold. One on A or B goes straight into its abutment."""
    tolerance, every = ring.curve.tolerance, np.arange(len(ring.t))
    loaded = load_places.searchsorted(ring.t + tolerance) > load_places.searchsorted(ring.t - tolerance)
    loaded[[0, -1]] = False
    joints = np.sort(np.append(every, every[loaded]))
    after = np.append(joints[1:] != joints[:-1], False)
    return Cuts(joints, ring.t[joints], after)


class Limit(NamedTuple):
    """A line of thrust: the resultant at every cut of a ring, and the quantity that it is the limit of."""

    value: float
    ring: Ring
    joints: Indices
    resultants: Floats

    @property
    def forces(self) -> Any:
        return self.resultants[0] + 1j * self.resultants[1]

    @property
    def pressure(self) -> Floats:
        return np.asarray(dot(self.ring.tangents[self.joints], self.forces))

    @property
    def moments(self) -> Floats:
        return np.asarray(cross(self.ring.points[self.joints], self.forces) - self.resultants[2])

    @property
    def half_joints(self) -> Vectors:
        """From the axis to the extrados."""
        return np.asarray(0.5j * self.ring.thickness * (self.ring.reach * self.ring.tangents)[self.joints])

    @property
    def shares(self) -> Floats:
        """Where the line cuts each joint: 1 at the extrados, -1 at the intrados."""
        pressure = np.maximum(self.pressure, 1e-12 * np.abs(self.forces).max())
        return np.asarray(self.moments / (pressure * np.abs(self.half_joints)))

    @property
    def hinged(self) -> Flags:
        """Whether the line touches a face at each cut."""
        return np.abs(self.shares) > 1 - _TOUCHES

    @property
    def escapes(self) -> Flags:
        """Whether the line passes outside the joint, or pulls on it."""
        return (np.abs(self.shares) > 1 + _TOUCHES) | (self.pressure < 0)


def _minimise(costs: Any, rows: Floats, bounds: Floats, last: tuple[float, float] | None = None) -> Floats | None:
    from scipy.optimize import linprog

    ranges = [(-_UNBOUNDED, _UNBOUNDED)] * 3 + [last] * (last is not None)
    found = linprog(costs, A_ub=rows, b_ub=bounds, bounds=ranges, method="highs-ds", options=_OPTIONS)
    if found.status not in (0, 2):
        raise NoSolutionError(f"the linear programme failed ({found.message}); try another number of blocks", "masonry")
    return np.asarray(found.x) if found.status == 0 else None


def _bounded(found: Floats) -> bool:
    return bool(np.abs(found).max() < 0.99 * _UNBOUNDED)


class LimitAnalysis:
    def __init__(self, ring: Ring, loads: list[Load], friction: float | None) -> None:
        self.ring, self.friction = ring, friction
        dead = Loading(ring.curve, [None if load.case == "live" else load for load in loads])
        live = Loading(ring.curve, [load if load.case == "live" else None for load in loads])
        self._cuts = cuts = cuts_of(ring, np.sort(np.append(dead.points.t, live.points.t)))
        sums = RunningSum(dead), RunningSum(dead, "tilted"), RunningSum(live)
        # Only what lies within the ring counts, so the unknowns are the resultant just inside A.
        self._dead, self._tilted, self._live = (each(cuts.t, cuts.after) - each.at_start[:, None] for each in sums)
        self._gross = sums[0].gross
        self.has_live = sums[2].gross > 0

    def _scales(self, ring: Ring) -> Floats:
        weight = self._gross + ring.weight * ring.thickness * ring.curve.length
        return np.array([[weight], [weight], [weight * ring.curve.size]])

    def _rows(self, ring: Ring, share: float = 1.0, *, sliding: bool = True) -> Floats:
        """Rows that must not be positive on the scaled resultant at each cut: kind of limit, cut, component."""
        size, zero = ring.curve.size, np.zeros(len(ring.t))
        moment = np.stack([-ring.points.imag / size, ring.points.real / size, zero - 1], axis=1)
        pressure = np.stack([ring.tangents.real, ring.tangents.imag, zero], axis=1)
        room = pressure * (share * ring.thickness / 2 / size * ring.reach)[:, None]
        rows = [moment - room, -moment - room]
        if self.friction and sliding:
            shear = np.stack([-ring.tangents.imag, ring.tangents.real, zero], axis=1)
            rows += [shear - self.friction * pressure, -shear - self.friction * pressure]
        return np.array(rows)[:, self._cuts.joints]

    def _loads(self, ring: Ring) -> Floats:
        return self._dead + ring_resultants(ring, self._cuts.t)

    def _demand(self, rows: Floats, loads: Floats, ring: Ring) -> Floats:
        return np.asarray(np.einsum("kjr,rj->kj", rows, loads / self._scales(ring)).ravel())

    def _line(self, value: float, ring: Ring, found: Floats, loads: Floats) -> Limit:
        return Limit(value, ring, self._cuts.joints, found[:3, None] * self._scales(ring) + loads)

    def thrust(self, sign: int, *, share: float = 1.0, live: bool = False) -> Limit | None:
        """The least thrust (sign 1) or the greatest (-1). Its value may be infinite; None if no line fits."""
        ring, rows = self.ring, self._rows(self.ring, share)
        loads, towards_b = self._loads(ring), ring.curve.towards_b
        if live:
            loads = loads + self._live
        found = _minimise([sign * towards_b, 0, 0], rows.reshape(-1, 3), -self._demand(rows, loads, ring))
        if found is None:
            return None
        value = towards_b * found[0] * self._scales(ring)[0, 0] if _bounded(found) else -sign * math.inf
        return self._line(value, ring, found, loads)

    def _factor(self, extra: Floats) -> Limit:
        """The greatest multiple of some further loads that an arch which stands can carry."""
        ring, rows, loads = self.ring, self._rows(self.ring), self._loads(self.ring)
        unit = float(np.abs(extra / self._scales(ring)).max()) or 1.0
        columns = np.column_stack([rows.reshape(-1, 3), self._demand(rows, extra / unit, ring)])
        found = _minimise([0, 0, 0, -1], columns, -self._demand(rows, loads, ring), (0, _UNBOUNDED))
        if found is None:
            return Limit(0.0, ring, self._cuts.joints, loads)
        return self._line(
            found[3] / unit if _bounded(found) else math.inf, ring, found, loads + found[3] / unit * extra
        )

    def collapse(self) -> Limit:
        return self._factor(self._live)

    def tilt(self) -> Limit:
        """In the worse direction; of two equal ones, to the right."""
        sideways = self._tilted + ring_resultants(self.ring, self._cuts.t, "tilted")
        right, left = self._factor(sideways), self._factor(-sideways)
        return left if left.value < right.value * (1 - 1e-9) else right

    def _slack(self, ring: Ring, rows: Floats, loads: Floats, weights: Floats) -> Floats | None:
        """The line that misses the limits by least; its fourth number is that miss, negative if it has room."""
        columns = np.column_stack([rows.reshape(-1, 3), -weights.ravel()])
        return _minimise([0, 0, 0, 1], columns, -self._demand(rows, loads, ring), (-1, _UNBOUNDED))

    def least_thickness(self) -> Limit | None:
        """Its value is 0 if any thickness will do. None if none does."""
        lines: dict[float, Limit] = {}

        def room(logarithm: float) -> float:
            ring = self.ring.with_thickness(self.ring.thickness * math.exp(logarithm))
            rows, loads = self._rows(ring), self._loads(ring)
            found = self._slack(ring, rows, loads, np.ones(rows.shape[:2]))
            assert found is not None
            lines[logarithm] = self._line(ring.thickness * _bounded(found), ring, found, loads)
            return float(-found[3])

        size, thickness = self.ring.curve.size, self.ring.thickness
        thickest = max(min(2 * self.ring.least_radius, size), thickness)
        search = Search(room, 1e-13)
        found = search.root(0.0, 0.4, min(math.log(1e-7 * size / thickness), -1), math.log(thickest / thickness))
        if found is None and search(0.0) < 0:
            found = search.over_hump()
        if found is None:
            return lines[0.0]._replace(value=0.0) if search(0.0) > 0 else None
        search(found)
        return lines[found]

    def deepest(self) -> Limit:
        """Under all the loads, the line whose worst joint is least eccentric. Its value is that joint's share.

        That is a ratio, which Dinkelbach's iteration turns into a few linear programmes.
        """
        ring, loads = self.ring, self._loads(self.ring) + self._live
        best: Limit | None = None
        for sliding in (True, False):
            share, weights = 1.0, np.ones(len(self._cuts.t))
            for _ in range(40):
                rows = self._rows(ring, share, sliding=sliding)
                found = self._slack(
                    ring, rows, loads, np.array([weights, weights, 0 * weights, 0 * weights])[: len(rows)]
                )
                if found is None:
                    break
                line = self._line(0.0, ring, found, loads)
                share, weights = (
                    float(np.abs(line.shares).max()),
                    line.pressure * ring.reach[line.joints] / np.abs(line.forces).max(),
                )
                settled = best is not None and share > best.value * (1 - 1e-10)
                best = best if best and share >= best.value else line._replace(value=share)
                if settled or share < 1e-10 or weights.min() <= 1e-9:
                    break
            if best:
                return best
        raise NoSolutionError("no line of thrust could be found; try another number of blocks", "masonry")

    @cached_property
    def limits(self) -> dict[str, Limit]:
        """By the name of the result. An unbounded limit has an infinite value; a missing one is absent."""
        limits = {"thrust_min": self.thrust(1), "min_thickness": self.least_thickness()}
        if limits["thrust_min"]:
            limits |= {"thrust_max": self.thrust(-1), "tilt_factor": self.tilt()}
            if self.has_live:
                limits["collapse_factor"] = self.collapse()
        return {name: limit for name, limit in limits.items() if limit}

    def slides(self, line: Limit) -> Any:
        """Which cuts of a line are at the limit of friction."""
        shear = np.abs(cross(line.ring.tangents[line.joints], line.forces))
        return shear >= (self.friction or math.inf) * np.maximum(line.pressure, 1e-300) * (1 - 1e-7)
