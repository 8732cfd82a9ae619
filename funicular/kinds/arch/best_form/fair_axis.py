"""One round of the search for the best form: the fair spline that stays nearest to given thrust lines.

Heights y are above the chord, and x is measured from A. A thrust line through A and B has M = M on the chord − H y,
and moving its pole along the chord changes only H. So one solve gives the thrust lines for every place of the hinge,
and with N held fixed e = M / N is linear in the spline's heights.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.numerics.minima import least_between
from funicular.core.numerics.plane import Flags, Floats, Vectors, cross, distinct, dot
from funicular.kinds.arch.best_form.eccentric_traffic import Positions
from funicular.kinds.arch.best_form.load_knots import LoadKnots
from funicular.statics.elastic.members.rib import Rib

# Inequalities cannot all be met if the last residual of their dual, which is 1 / (1 + distance²), is below this.
_NO_ROOM = 1e-12
# The price of ∫ (y − the mean thrust line)″² × span³ beside e². One full wave of height e costs 0.2 % of e².
_FAIRNESS = 3e-6
# A corner is priced as the same turn spread over this fraction of the span.
_CORNER_WIDTH = 0.05
# A change of slope below this between samples counts as straight.
_SLIGHT_TURN = 1e-7
# N and H are divided by, so they count as at least this fraction of the greatest force.
_LEAST_FORCE = 1e-3
# The axis stays under rise × (1 − this × (distance from the hinge / span)²), so that it has one crown.
_FALL = 0.05
# A slope is read this fraction of the span to each side of a place, and samples closer than that are one place.
_ASIDE = 1e-9
# Knots of two fits within this fraction of the span differ only by rounding.
_SAME_KNOT = 1e-12
# The hinge is first tried at these fractions of the span.
_TRIAL_HINGES = np.linspace(0.05, 0.95, 37)
# The hinge is then sought within this fraction of the span of the best trial.
_NEARBY = 0.05
# The hinge is also tried at so many of the nearest corners.
_CORNERS_TRIED = 3
# The hinge is placed to this fraction of the span.
_HINGE_PLACED = 1e-4
# The hinge keeps this fraction of the span from the supports.
_CLEAR = 0.01
# The hinge leaves a round place or a corner only if the cost falls by this fraction.
_WORTH_MOVING = 1e-4
# A thrust line that passes e by more than this fraction is added to those that hold the axis.
_PASSED = 1e-4
# Thrust lines are added to those that hold the axis at most so many times.
_MOST_ADDITIONS = 6


class Fit(NamedTuple):
    """`worst` is the e that is expected, and `cost` is that with the price of unfairness."""

    cost: float
    worst: float
    hinge: float
    knots: Floats
    heights: Floats


class _ThrustLines(NamedTuple):
    """By loading and sample: the force, and its moment about the chord. `tangent` is the axis's, if it is known."""

    force: Vectors
    on_chord: Floats
    tangent: Vectors | None

    def at(self, samples: slice) -> "_ThrustLines":
        tangent = None if self.tangent is None else self.tangent[samples]
        return _ThrustLines(self.force[:, samples], self.on_chord[:, samples], tangent)

    def floored(self, forces: Floats) -> Floats:
        return np.asarray(np.maximum(forces, _LEAST_FORCE * np.abs(self.force).max(axis=1, keepdims=True)))

    @property
    def thrust(self) -> Floats:
        return self.floored(self.force.real)

    @property
    def normal(self) -> Floats:
        return self.floored(np.abs(self.force) if self.tangent is None else dot(self.tangent, self.force))


def _through_one(at_hinge: Floats) -> tuple[Floats, Floats]:
    """All heights with at_hinge · heights = 1, as fixed + free @ unknowns. The last unknown, e, moves none of them."""
    pivot, identity = at_hinge.argmax(), np.eye(len(at_hinge))
    fixed = identity[pivot] / at_hinge[pivot]
    free = np.delete(identity - np.outer(fixed, at_hinge), pivot, axis=1)
    return fixed, np.column_stack([free, np.zeros(len(free))])


class _BoundedSquares:
    """The z that makes |matrix z − target| least. `matrix` (m, n) has full column rank, and `target` is (m,).

    See Lawson and Hanson, Solving Least Squares Problems, chapter 23.
    """

    def __init__(self, matrix: Floats, target: Floats) -> None:
        upper = np.asarray(np.linalg.qr(np.column_stack([matrix, target]), mode="r"))[: matrix.shape[1]]
        self._inverse = np.linalg.inv(upper[:, :-1])
        self._free = self._inverse @ upper[:, -1]

    def at_least(self, rows: Floats, bounds: Floats) -> Floats | None:
        """With rows z ≥ bounds, or None if that cannot be. `rows` is (k, n), `bounds` (k,), and z (n,).

        With matrix = Q R and u = R (z − the free answer), this asks for the shortest u with G u ≥ h. Its dual is to fit
        (0, …, 0, 1) by the rows of [G h] with no negative weight, and u is that fit's residual over minus its last.
        """
        from scipy.optimize import nnls

        sides = np.column_stack([rows @ self._inverse, bounds - rows @ self._free])
        sides /= np.linalg.norm(sides, axis=1, keepdims=True)
        last = np.eye(sides.shape[1])[-1]
        try:
            weights, _ = nnls(sides.T, last)
        except RuntimeError:
            return None
        residual = weights @ sides - last
        if -residual[-1] < _NO_ROOM:
            return None
        return np.asarray(self._free - self._inverse @ residual[:-1] / residual[-1])


class FairAxis:
    def __init__(
        self, ribs: Sequence[Rib], layout: LoadKnots, rise: float, traffic: Sequence[Positions], *, is_near: bool
    ) -> None:
        """`ribs` share one axis, and `traffic` stands on the last. If that axis `is_near` the answer, N follows it."""
        self._ribs, self._layout, self._rise, self._traffic, self._is_near = ribs, layout, rise, traffic, is_near
        self._curve, self._span = ribs[0].curve, layout.span
        self._chord = self._curve.end / self._span

    def _lines(self, x: Floats, after: Flags, traffic: Sequence[Positions]) -> _ThrustLines:
        t = self._curve.locate_x(x + self._curve.origin.real, "")
        states = [rib.state(t, after) for rib in self._ribs]
        forces = [state.force for state in states]
        moments = [state.moment + cross(x * self._chord - state.point, state.force) for state in states]
        beams = [positions.on_a_beam(x, self._span) for positions in traffic]
        return _ThrustLines(
            np.vstack([*forces, *(forces[-1] + 1j * shear for shear, _ in beams)]),
            np.vstack([*moments, *(moments[-1] + moment for _, moment in beams)]),
            states[0].tangent if self._is_near else None,
        )

    def _hinged(self, hinges: Floats, traffic: Sequence[Positions]) -> tuple[Floats, Flags, Iterator[_ThrustLines]]:
        """The samples for the first hinge, and there the thrust lines through each hinge in turn."""
        x, after = self._layout.samples(hinges[0])
        both = self._lines(np.append(x, hinges), np.append(after, np.ones(len(hinges), bool)), traffic)
        lines, at_hinges = both.at(slice(len(x))), both.at(slice(len(x), None))
        shifts = at_hinges.on_chord / self._rise - at_hinges.force.real
        return x, after, (lines._replace(force=lines.force + shift[:, None] * self._chord) for shift in shifts.T)

    def _gap(self, lines: _ThrustLines) -> float:
        """The e that even a free axis needs: between the outermost thrust lines, and from the highest to the rise."""
        thrust = lines.thrust
        heights, height_per_e, each = lines.on_chord / thrust, lines.normal / thrust, np.arange(thrust.shape[1])
        high, low = (heights.argmax(axis=0), each), (heights.argmin(axis=0), each)
        between = (heights[high] - heights[low]) / (height_per_e[high] + height_per_e[low])
        return float(max(between.max(), ((heights[high] - self._rise) / height_per_e[high]).max()))

    def likely_hinge(self) -> float:
        hinges = np.append(_TRIAL_HINGES * self._span, self._layout.corners)
        *_, through_each = self._hinged(hinges, self._traffic)
        return float(hinges[np.argmin([self._gap(lines) for lines in through_each])])

    def _unfairness(self, x: Floats, slopes: Floats, lines: _ThrustLines) -> tuple[Floats, Floats]:
        """Rows and targets for the turn of the axis from sample to sample, beyond that of the mean thrust line.

        V is about H times the angle between the two, so this keeps V as even as it can be.
        """
        mean_slope = (lines.force.imag / lines.thrust)[: len(self._ribs)].mean(axis=0)
        steps = np.diff(x) / self._span
        weights = np.sqrt(_FAIRNESS / np.where(steps > _ASIDE, steps, _CORNER_WIDTH)) * self._span
        return np.diff(slopes, axis=0) * weights[:, None], np.diff(mean_slope) * weights / self._rise

    def _no_hollows(self, slopes: Floats, lines: _ThrustLines) -> tuple[Floats, Floats]:
        """Rows · heights ≥ bounds: the axis curves up only where a thrust line does, or a couple makes one jump."""
        line_turns = np.diff((lines.force.imag / lines.thrust)[: len(self._ribs)], axis=1)
        turns = np.diff(slopes, axis=0)[line_turns.max(axis=0) < _SLIGHT_TURN]
        if any(rib.loads.loading.points.ccw.any() for rib in self._ribs):
            turns = turns[:0]
        return -turns * self._rise, np.full(len(turns), -_SLIGHT_TURN)

    def _one_crown(self, basis: Callable[..., Floats], x: Floats, hinge: float) -> tuple[Floats, Floats]:
        """Rows · heights ≥ bounds: the axis rises to the hinge, falls from it, and stays below it."""
        span = self._span
        sides, others = hinge + np.array([-_ASIDE, _ASIDE]) * span, x[np.abs(x - hinge) > _ASIDE * span]
        rows = [basis(sides, 1) * [[span], [-span]], -basis(others)]
        bounds = [np.zeros(2), _FALL * ((others - hinge) / span) ** 2 - 1]
        if hinge not in self._layout.corners:
            # A level crown must curve down, or a hump could hide before the first sample.
            rows.append(-basis(sides, 2) * span**2)
            bounds.append(np.full(2, 2 * _FALL))
        return np.vstack(rows), np.concatenate(bounds)

    def fit(self, hinge: float) -> Fit:
        """The least e² + unfairness. The unknowns are the spline's heights and e, all over the rise."""
        from scipy.interpolate import BSpline

        hinge = self._layout.snapped(hinge)
        span, rise, knots = self._span, self._rise, self._layout.knots(hinge)
        x, after, [lines] = self._hinged(np.array([hinge]), [each.following(hinge, span) for each in self._traffic])
        # The first and last heights are those of the supports.
        basis = BSpline(knots, np.eye(len(knots) - 4)[:, 1:-1], 3)
        heights, (fixed, free) = basis(x), _through_one(basis(hinge))
        only_e = np.eye(free.shape[1])[-1]
        slopes = basis(x + np.where(after, _ASIDE, -_ASIDE) * span, 1)
        turns, wanted = self._unfairness(x, slopes, lines)
        squares = _BoundedSquares(np.vstack([turns @ free, only_e]), np.append(wanted - turns @ fixed, 0))
        rules = self._one_crown(basis, x, hinge), self._no_hollows(slopes, lines)
        rows, bounds = [rule @ free for rule, _ in rules], [least - rule @ fixed for rule, least in rules]

        # e = offset − lever × height. At each sample only the outermost thrust lines are held, until others pass them.
        normal = lines.normal
        offset, lever = lines.on_chord / normal / rise, lines.force.real / normal
        outermost, each = lines.on_chord / lines.thrust, np.arange(len(x))
        held = [(1, outermost.argmax(axis=0), each), (-1, outermost.argmin(axis=0), each)]
        for _ in range(_MOST_ADDITIONS):
            for sign, line, sample in held:
                pull = sign * lever[line, sample][:, None] * heights[sample]
                rows.append(pull @ free + only_e)
                bounds.append(sign * offset[line, sample] - pull @ fixed)
            unknowns = squares.at_least(np.vstack(rows), np.concatenate(bounds))
            if unknowns is None:
                return Fit(math.inf, math.inf, hinge, knots, fixed)
            found = fixed + free @ unknowns
            e, held = offset - lever * (heights @ found), []
            for sign in (1, -1):
                passed = np.flatnonzero((sign * e).max(axis=0) > unknowns[-1] * (1 + _PASSED))
                held.append((sign, (sign * e[:, passed]).argmax(axis=0), passed))
            if not any(len(sample) for *_, sample in held):
                break
        worst = float(np.abs(e).max())
        cost = math.hypot(worst, float(np.linalg.norm(turns @ found - wanted)))
        return Fit(cost * rise, worst * rise, hinge, knots, np.pad(found, 1) * rise)

    def best_near(self, hinge: float) -> Fit:
        span, corners = self._span, self._layout.corners
        low, high = max(hinge - _NEARBY * span, _CLEAR * span), min(hinge + _NEARBY * span, (1 - _CLEAR) * span)
        # At a corner the crown need not be level, so the cost drops there and a search would miss it.
        nearest = corners[np.abs(corners - hinge).argsort()[:_CORNERS_TRIED]]
        places = {hinge, *nearest[(nearest >= low) & (nearest <= high)].tolist()}
        kept = min(map(self.fit, sorted(places)), key=lambda fit: fit.cost)
        tried = [kept]

        def cost(place: float) -> float:
            tried.append(self.fit(place))
            return min(tried[-1].cost, span)

        least_between(cost, low, high, _HINGE_PLACED * span)
        moved = min(tried, key=lambda fit: fit.cost)
        return moved if moved.cost < kept.cost * (1 - _WORTH_MOVING) else kept


def mean_curve(fits: Sequence[Fit], origin: complex, slope: float) -> Curve:
    """The axis midway between some fits. `slope` is that of the chord."""
    from scipy.interpolate import BSpline

    splines = [BSpline(fit.knots, fit.heights / len(fits), 3) for fit in fits]

    def trace(x: Floats) -> tuple[Vectors, Vectors]:
        height, climb = (np.sum([spline(x, order) for spline in splines], axis=0) for order in (0, 1))
        return x + 1j * (slope * x + height), 1 + 1j * (slope + climb)

    knots = np.concatenate([fit.knots for fit in fits])
    return Curve(origin, trace, distinct(knots, _SAME_KNOT * knots.max()))
