"""The cable under loads that follow its shape, by the shooting method.

Given the pull at A, the shape is an initial value problem, and one integration of it is a shot (see `shot`). The pull
is varied until the shot arrives at B. See Press and others, Numerical Recipes, on two point boundary value problems.

The aim is asinh y′ at A, which on a catenary grows evenly with x. A start is ln H + i aim.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from funicular.core.geometry.curve import Geometry
from funicular.core.geometry.loading import intensity, sideways
from funicular.core.numerics.roots import RootSearch, all_roots, broyden
from funicular.errors import NoSolutionError
from funicular.statics.hanging.load_sequence import LoadSequence
from funicular.statics.hanging.shot import Allowance, Shot, ShotIntegrator
from funicular.statics.hanging.shot_shape import ShotShape
from funicular.statics.hanging.span import Span

# A shape under fill is first guessed with so many strips. They leave an error of about the inverse square of that.
_STRIPS = 400
# The strips are weighed and their funicular is drawn at most so many times.
_MOST_ROUNDS = 12
# The strips' thrust has settled when it changes by less than this share.
_SETTLED = 1e-4
# Beyond this aim, a slope of 1e10, x is lost in the rounding of y.
_STEEPEST = 24.0
# The flattest first guess, since the thrust is divided by it.
_FLATTEST = 1e-6
# The logarithm of a thrust whose square still fits a float.
_LARGEST_LOG = 200
# A shot that ends within this fraction of its length from B is there, but for rounding.
_NO_RESIDUAL = 2e-16
# The greatest residual that is accepted in a shape.
ACCEPTED = 1e-9
# A shape found before gives the first guess if the logarithms of the thrusts are this near.
_NEAR = 0.5
# The first step of a search for the aim, from that of a parabola.
_FIRST_STEP = 0.2
# The least first step of a search for the aim, from that of a shape found before.
_LEAST_STEP = 1e-4
# Fractions of a length within which a root is looked for: narrow first, since a taut cable has little to spare.
_BRACKETS = 1e-7, 1e-5, 1e-3, 1e-2
# The panels allowed to a brief try, and more for each load point. An ordinary solve takes under half.
_BRIEF = 200, 25
# The panels allowed to a thorough search, and more for each load point.
_AMPLE = 8000, 400


def start_of(thrust: float, slope: float) -> complex:
    return complex(math.log(thrust), math.asinh(slope))


def _redrawn(sequence: LoadSequence, depth: float) -> tuple[float, float] | None:
    """The thrust and the slope at A for a depth from the chord. None unless all loads are upright and placed by x.

    As on the board: weigh the strips over a shape, draw their funicular, and repeat. Fill is heaviest where the shape
    is lowest, so a shot is very sensitive to its start, and a parabola's is poor.
    """
    span = sequence.span
    if sequence.by_s or any(event.force.real for event in sequence.by_x) or any(map(sideways, sequence.terms.values())):
        return None
    step = span.width / _STRIPS
    x = step * (np.arange(_STRIPS) + 0.5)
    fixed, covered = np.zeros(_STRIPS), {index: np.zeros(_STRIPS, bool) for index in sequence.spreads}
    for event in sequence.by_x:
        if event.key == "at":
            fixed[min(int(event.at / step), _STRIPS - 1)] -= event.force.imag
        else:
            covered[event.source] ^= x > event.at
    # The shape lies M / H off its chord, for the moment M in a beam of the same span.
    moments, thrust = x * (span.width - x), 0.0
    for _ in range(_MOST_ROUNDS):
        y = span.slope * x - span.sense * depth * moments / moments.max()
        velocity = 1 + 1j * np.gradient(y, step)
        at = Geometry(x + 1j * y, velocity, np.abs(velocity).cumsum() * step, np.abs(velocity))
        covered |= {index: y < level for index, level in sequence.fills.items()}
        downs = fixed.copy()
        for index, terms in sequence.terms.items():
            downs -= np.where(covered[index], intensity(terms.tolist(), at, x).imag * step, 0)
        reaction = float(downs @ (1 - x / span.width))
        moments = reaction * x - (downs.cumsum() * x - (downs * x).cumsum())
        if not moments.max() > -moments.min():
            return None
        before, thrust = thrust, float(moments.max()) / depth
        if abs(thrust - before) < _SETTLED * thrust:
            return thrust, span.slope - span.sense * reaction / thrust
    return None


class FollowingLoads:
    least_thrust = 0.0

    def __init__(self, span: Span, length: float | None) -> None:
        self.span, self.sequence = span, LoadSequence(span, length)
        self.gross, self._weight = self.estimate(abs(span.end), 0.0)
        # Thrust and aim of the shapes found so far; the nearest gives the next its first guess.
        self._aims: list[tuple[float, float]] = []
        self.allow_work(brief=True)

    def allow_work(self, *, brief: bool = False) -> None:
        panels, for_each_load = _BRIEF if brief else _AMPLE
        self._allowance = Allowance(panels + for_each_load * self.sequence.event_count)

    def estimate(self, length: float, depth: float) -> tuple[float, float]:
        """The size of the loads, and their pull downwards, on a shape of about this length and depth."""
        span, sequence = self.span, self.sequence
        # The whole shape as one step, at a parabola's mean depth.
        middle: Any = span.end / 2 - 2j / 3 * span.sense * depth, span.end, length / 2, length
        climb: Any = max(abs(span.end.imag), 2 * depth, 0.1 * span.width)
        forces = [event.force for event in sequence.by_x + sequence.by_s]
        gross = sum(map(abs, forces))
        for index, terms in sequence.terms.items():
            force = complex(intensity(terms.tolist(), Geometry(*middle), climb))
            ends = [event.at for event in sequence.by_x if event.source == index]
            if len(ends) == 2:
                force *= (ends[1] - ends[0]) / span.width
            elif index in sequence.fills and force.imag >= 0:
                # The middle is above the fill.
                force = 0j
            forces.append(force)
            if force:
                gross += abs(force)
            else:
                # Loads may cancel at the middle, or lie clear of it, and still act elsewhere.
                constants, gradients = np.abs(terms[::2]).sum(), np.abs(terms[1::2]).sum()
                gross += 0.01 * length * float(constants + length * gradients)
        return gross, -span.sense * sum(forces, 0j).imag

    def _shoot(self, thrust: float, aim: float) -> tuple[Shot, float]:
        """A shot, and how far above B it ends, as a fraction of its length."""
        shot = ShotIntegrator(self.sequence, thrust * complex(1, math.sinh(aim)), self._allowance).integrate()
        return shot, (shot.end.y - self.span.end.imag) / max(shot.end.s, abs(self.span.end))

    def catenary_start(self, length: float) -> complex:
        """That of a catenary of this length under the same total load."""
        span = self.span
        # With angle = w span / 2H, a catenary has sinh(angle) / angle = √(length² − height²) / span.
        ratio = math.sqrt(max((length * span.expansion) ** 2 - span.end.imag**2, 0)) / span.width
        # The left side is 1 + angle² / 6 when taut; when slack, a few substitutions mend that.
        angle = math.sqrt(6 * max(ratio - 1, 0))
        if angle > 1:
            for _ in range(3):
                angle = math.asinh(ratio * angle)
        gross, weight = self.estimate(length, min(angle * span.width / 4, length / 2))
        # A cable with no slack sags by its stretch alone: angle² / 6 = H / EA, so angle³ = 3 W / EA when level.
        taut = (3 * max(span.flexibility, 0) * gross * (abs(span.end) / span.width) ** 2) ** (1 / 3)
        angle = min(max((angle**3 + taut**3) ** (1 / 3), _FLATTEST), _STEEPEST)
        aim_at_middle = math.asinh(span.slope * angle / math.sinh(angle))
        thrust = gross * span.width / (2 * angle * length)
        return complex(math.log(thrust), aim_at_middle - angle * weight / gross)

    def parabola_start(self, depth: float) -> complex:
        """That of a parabola of this depth, whose thrust is W span / 8 depth; or a better one, by redrawing it."""
        span = self.span
        if self.sequence.fills and (better := _redrawn(self.sequence, depth)):
            return start_of(*better)
        length = math.hypot(abs(span.end), 2.2 * depth)
        gross, weight = self.estimate(length, depth)
        # Loads near the middle bend most. Weighted so, a parabola's mean depth is 5/6 of its greatest, not 2/3.
        bending = self.estimate(length, 1.25 * depth)[0] if self.sequence.fills else gross
        thrust = bending * span.width / (8 * depth)
        return start_of(thrust, self.slope_for(thrust, weight))

    def slope_for(self, thrust: float, weight: float | None = None) -> float:
        """The slope at A if each support takes half of the weight."""
        if weight is None:
            weight = self._weight
        return self.span.slope - weight / (2 * thrust)

    def meet(self, residual: Callable[[ShotShape], float], start: complex) -> ShotShape | None:
        """Thrust and aim together, by Broyden's method: quick, and not misled where one thrust has two shapes."""
        tried: dict[complex, tuple[ShotShape, complex]] = {}

        def both_residuals(at: complex) -> complex | None:
            if abs(at.imag) > _STEEPEST or abs(at.real) > _LARGEST_LOG:
                return None
            thrust = math.exp(at.real)
            shot, above = self._shoot(thrust, at.imag)
            if not math.isfinite(above):
                return None
            shape = ShotShape(self.sequence, thrust * complex(1, math.sinh(at.imag)), shot)
            try:
                both = complex(above, residual(shape))
            except NoSolutionError:
                return None
            tried[at] = shape, both
            return both

        found = broyden(both_residuals, start)
        if found is None:
            return None
        shape, left = tried[found]
        if abs(left) > ACCEPTED:
            return None
        self._aims.append((shape.thrust, found.imag))
        return shape

    def meet_by_length(self, residual: Callable[[ShotShape], float], start: complex, length: float) -> ShotShape | None:
        """The same, by bracketing the length close to a known one.

        This is sure where the residual has a corner, as when the greatest force passes from one end to the other.
        """
        shapes: dict[float, ShotShape | None] = {}

        def residual_at(trial: float) -> float:
            if trial not in shapes:
                shapes[trial] = self.meet(lambda shape: shape.unstretched / trial - 1, start)
            shape = shapes[trial]
            return residual(shape) if shape else math.nan

        for width in _BRACKETS:
            for root in all_roots(residual_at, [length * (1 - width), length, length * (1 + width)]):
                if abs(residual_at(root)) < ACCEPTED:
                    return shapes[root]
        return None

    def hang(self, thrust: float) -> ShotShape | None:
        """A shape with this thrust, by bracketing the aim."""
        shots: dict[float, Shot] = {}

        def residual(aim: float) -> float:
            shots[aim], above = self._shoot(thrust, aim)
            return above

        guess, step = math.asinh(self.slope_for(thrust)), _FIRST_STEP
        if self._aims:
            known, aim = min(reversed(self._aims), key=lambda pair: abs(math.log(pair[0] / thrust)))
            apart = abs(math.log(known / thrust))
            if apart < _NEAR:
                # The slope leaves the chord's in inverse proportion to the thrust.
                guess = math.asinh(self.span.slope + (math.sinh(aim) - self.span.slope) * known / thrust)
                step = max(apart / 4, _LEAST_STEP)
        search = RootSearch(residual, _NO_RESIDUAL, halvings=10)
        found = search.root(min(max(guess, -_STEEPEST), _STEEPEST), step, -_STEEPEST, _STEEPEST)
        if found is None or not abs(search(found)) < ACCEPTED:
            return None
        self._aims.append((thrust, found))
        return ShotShape(self.sequence, thrust * complex(1, math.sinh(found)), shots[found])
