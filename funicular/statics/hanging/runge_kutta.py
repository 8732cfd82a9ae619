"""A quick, rough shot along a cable of a given hanging length. It only tells the exact shot where to start.

With l the hanging length, z = x + iy, P the pull and q the load per unit of l, the classical Runge–Kutta rule takes

    dz/dl = P / |P|
    ds/dl = 1 / (expansion + flexibility |P|)
    dP/dl = −sense q.

It steps along the cable, not along x, so it passes cheaply through shapes that are vertical or turn back, where the
exact shot labours or cannot go.
"""

import math
from itertools import pairwise
from typing import Any, NamedTuple

from funicular.core.geometry.curve import Geometry
from funicular.core.geometry.loading import DOWN_IN_S, RIGHT_IN_Y, intensity
from funicular.core.numerics.roots import root_between
from funicular.statics.hanging.catenary import CablePoint, catenary_by_length
from funicular.statics.hanging.load_sequence import LoadEvent, LoadSequence, Passed

# In one step the pull changes by at most this fraction of itself, which leaves about five digits.
_TURN = 0.2
# Loads other than an even weight can grow from nothing within a step, so none is longer than this much of the cable.
_LONGEST = 1 / 8
# Steps shrink to this fraction at a corner in a load's formula, where the rule loses its order.
_AT_CORNER = 0.1
# A load point this near, as a fraction of a full step, is reached by one more: the error is of the square.
_LANDING = 1e-3
# A shot of more steps than these, and more for each load point, is stuck where the cable has no tension.
_MOST_STEPS = 150, 10
# A form that is squeezed to half its length is far beyond any that is accepted.
_CRUSHED = 0.5


class _RoughPoint(NamedTuple):
    """`along` is the hanging length from A, and `s` the unstretched."""

    along: float
    point: complex
    s: float
    pull: complex


class RoughShape:
    """The shape from a rough shot, to be measured like an exact one."""

    def __init__(self, sequence: LoadSequence, points: list[_RoughPoint], passed: Passed) -> None:
        self.sequence, self._points, self.passed = sequence, points, passed
        self.pull, self.end = points[0].pull, points[-1].point
        self.thrust, self.unstretched = self.pull.real, points[-1].s

    @property
    def least_horizontal(self) -> float:
        """The least horizontal force over the greatest. It is negative if the shape turns back."""
        horizontal = [each.pull.real for each in self._points]
        return min(horizontal) / max(map(abs, horizontal))

    @property
    def greatest_force(self) -> float:
        return max(abs(each.pull) for each in self._points)

    @property
    def end_slopes(self) -> tuple[float, float]:
        first, last = self.pull, self._points[-1].pull
        return first.imag / first.real, last.imag / last.real

    def height(self, x: float) -> float:
        for first, last in pairwise(self._points):
            if first.point.real <= x < last.point.real:
                break
        else:
            return self.end.imag
        fraction = root_between(lambda part: _between(first, last, part).real - x, 0, 1)
        return _between(first, last, fraction).imag

    def reach(self, slope: float) -> tuple[float, float]:
        def above(point: complex) -> float:
            return point.imag - slope * point.real

        heights = [above(each.point) for each in self._points]
        for first, last in pairwise(self._points):
            leaving, arriving = above(first.pull), above(last.pull)
            if leaving * arriving < 0:
                heights.append(above(_between(first, last, leaving / (leaving - arriving))))
        return min(heights), max(heights)


def _between(first: _RoughPoint, last: _RoughPoint, part: float) -> complex:
    """A point of Hermite's cubic, which has the place and the direction of both points."""
    rest, length = 1 - part, last.along - first.along
    ends = rest**2 * (1 + 2 * part) * first.point + part**2 * (1 + 2 * rest) * last.point
    bend = rest * first.pull / abs(first.pull) - part * last.pull / abs(last.pull)
    return ends + length * part * rest * bend


class RungeKutta:
    """One rough shot. Unless `heights` will be read from it, an even weight is passed as a catenary."""

    def __init__(self, sequence: LoadSequence, length: float, *, heights: bool) -> None:
        self._sequence, self._span, self._length, self._heights = sequence, sequence.span, length, heights
        self._fills = [(level, sequence.terms[index].tolist()) for index, level in sequence.fills.items()]
        self._active: set[int] = set()
        self._terms, self._even = sequence.acting(self._active)

    def integrate(self, pull: complex) -> RoughShape | None:
        """None if the cable goes slack on the way, or the form is crushed."""
        try:
            return self._integrate(pull)
        except ArithmeticError:
            return None

    def _integrate(self, pull: complex) -> RoughShape | None:
        sequence, span = self._sequence, self._span
        # A load that ends at B lasts as long as the cable, wherever this shot takes it.
        by_x = [event for event in reversed(sequence.by_x) if event.at < span.width - span.tolerance]
        by_s = sequence.by_s[::-1]
        points = [_RoughPoint(0.0, 0j, 0.0, pull)]
        passed: Passed = {}
        for _ in range(_MOST_STEPS[0] + _MOST_STEPS[1] * sequence.event_count):
            at = points[-1]
            rates = self._rates(at.point, at.s, at.pull)
            is_catenary = self._even and not self._heights and not (by_x and by_x[-1].at > 0)
            full = self._length if is_catenary else self._full_step(at, rates)
            distance, events = self._next_stop(at, rates, by_x, by_s)
            if distance:
                if distance < 0 and len(points) > 1:
                    # The last step overshot the load point, so its end is no part of the shape.
                    points.pop()
                if is_catenary:
                    at = self._along_catenary(at, distance * rates[1])
                else:
                    at = self._step(at, rates, min(max(distance, -full), full))
                points.append(at)
            if abs(distance) > _LANDING * full:
                continue
            reached = CablePoint(at.point.real, at.point.imag, at.s, at.pull)
            if events is None:
                for event in sequence.by_x + sequence.by_s:
                    passed.setdefault((event.source, event.key), reached)
                return RoughShape(sequence, points, passed)
            event = events.pop()
            passed[event.source, event.key] = reached
            points.append(at._replace(pull=at.pull - span.sense * event.force))
            if event.key != "at":
                self._active ^= {event.source}
                self._terms, self._even = sequence.acting(self._active)
        return None

    def _next_stop(
        self, at: _RoughPoint, rates: tuple[complex, float, complex], by_x: list[LoadEvent], by_s: list[LoadEvent]
    ) -> tuple[float, list[LoadEvent] | None]:
        """The distance along the tangent to the next load point, and the list that holds it; or to the end."""
        tangent, s_rate, _ = rates
        stops: list[tuple[float, list[LoadEvent] | None]] = [(self._length - at.along, None)]
        if by_s:
            stops.append(((by_s[-1].at - at.s) / s_rate, by_s))
        if by_x:
            run = by_x[-1].at - at.point.real
            if tangent.real > 0:
                stops.append((run / tangent.real, by_x))
            elif run <= 0:
                stops.append((0.0, by_x))
        return min(stops, key=lambda stop: stop[0])

    def _full_step(self, at: _RoughPoint, rates: tuple[complex, float, complex]) -> float:
        tangent, _, pull_rate = rates
        step = self._length if self._even else _LONGEST * self._length
        if pull_rate:
            step = min(step, _TURN * abs(at.pull / pull_rate))
        # Fill has a corner at its level, and a load on the vertical projection has one where the cable is level.
        to_corner = math.inf
        if tangent.imag:
            for level, _ in self._fills:
                to_corner = min(to_corner, abs((level - at.point.imag) / tangent.imag))
        if pull_rate.imag and (self._terms[RIGHT_IN_Y] or self._terms[RIGHT_IN_Y + 1]):
            to_corner = min(to_corner, abs(at.pull.imag / pull_rate.imag))
        return min(step, max(to_corner, _AT_CORNER * step))

    def _rates(self, point: complex, s: float, pull: complex) -> tuple[complex, float, complex]:
        """Of the point, s and the pull, for each unit of hanging length."""
        span, tension = self._span, abs(pull)
        length_ratio = span.expansion + span.flexibility * tension
        if length_ratio < _CRUSHED * span.expansion:
            raise ArithmeticError
        tangent, s_rate = pull / tension, 1 / length_ratio
        if self._even:
            return tangent, s_rate, 1j * span.sense * self._terms[DOWN_IN_S] * s_rate
        here: Any = point, tangent, s, s_rate
        geometry = Geometry(*here)
        climb: Any = abs(tangent.imag)
        load = complex(intensity(self._terms, geometry, climb))
        for level, terms in self._fills:
            if point.imag < level:
                load += complex(intensity(terms, geometry, climb))
        return tangent, s_rate, -span.sense * load

    def _along_catenary(self, at: _RoughPoint, length: float) -> _RoughPoint:
        """Along an unstretched length of catenary. One that runs back is the mirror image of one that runs on."""
        span, onwards = self._span, math.copysign(1, at.pull.real)
        start = CablePoint(0.0, 0.0, at.s, complex(abs(at.pull.real), at.pull.imag))
        end = catenary_by_length(span, start, span.sense * self._terms[DOWN_IN_S], length)
        # The hanging length only puts the shapes in order, so the mean of the ends' tensions will do for its stretch.
        length_ratio = span.expansion + span.flexibility * (abs(start.pull) + abs(end.pull)) / 2
        point = at.point + complex(onwards * end.x, end.y)
        return _RoughPoint(at.along + length_ratio * length, point, end.s, complex(at.pull.real, end.pull.imag))

    def _step(self, at: _RoughPoint, first: tuple[complex, float, complex], length: float) -> _RoughPoint:
        """The classical rule: rates at the start, twice at the middle and at the end, weighted 1, 2, 2, 1."""
        along, point, s, pull = at
        half, sixth = length / 2, length / 6
        second = self._rates(point + half * first[0], s + half * first[1], pull + half * first[2])
        third = self._rates(point + half * second[0], s + half * second[1], pull + half * second[2])
        last = self._rates(point + length * third[0], s + length * third[1], pull + length * third[2])
        return _RoughPoint(
            along + length,
            point + sixth * (first[0] + 2 * (second[0] + third[0]) + last[0]),
            s + sixth * (first[1] + 2 * (second[1] + third[1]) + last[1]),
            pull + sixth * (first[2] + 2 * (second[2] + third[2]) + last[2]),
        )
