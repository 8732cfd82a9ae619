"""Finding the shape of a cable or form that meets its third condition, and any other that meets it too."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from funicular.core.model.hanging import FunicularSpan
from funicular.core.model.loads import Load
from funicular.core.numerics.roots import Search, all_roots
from funicular.errors import FunicularError, InputError, NoSolutionError
from funicular.statics.hanging.chain import Chain
from funicular.statics.hanging.fixed_loads import FixedLoads
from funicular.statics.hanging.following_loads import ACCEPTED, FollowingLoads, start_of
from funicular.statics.hanging.goals import Condition, Measured
from funicular.statics.hanging.shape_survey import SLACKEST, TAUTEST, Survey
from funicular.statics.hanging.sketch import Sketch
from funicular.statics.hanging.span import Found, Hanger, Span
from funicular.statics.hanging.uniqueness import one_following_shape

# Shortening by more than this is no elastic strain, but a mistake in EA.
_MOST_SHORTENING = 0.25
# Two shapes are one if their starts are this near: a nearly taut cable's thrust has only six digits.
_SAME_START = 1e-4
# A sketch may lie this far from the exact shape, where that is sensitive.
_SAME_SKETCH = 1e-2
# Lengths that differ by less than this fraction are both the given one.
_SAME_LENGTH = 1e-8
# The ends of ramps rest when they move by no more than this fraction of the length, which is rounding.
_RESTING = 1e-13
_RAMP_ROUNDS = 100

# Bracketing the thrust goes by its slackness: the logarithm of how far the first guess exceeds it.
_SLACKNESS = -40, 22
# Misses, as fractions of the target: one that is rounding, and one that spares the search.
_ROUNDING, _MET = 4e-16, 1e-14
# The search's unit of thrust is at least this fraction of the first guess, however near that is to the least thrust.
_LEAST_UNIT = 1e-3
# The survey stops short of where a clamped piece all but goes slack, so a goal missed by less than this may be met.
_JUST_MISSED = 0.03
# Logarithms of (thrust − least thrust) / loads that span the same shapes as a survey does.
_SCANNED = [step / 3 for step in range(-24, 16)]


def shortest_of(shapes: Sequence[Found]) -> Found:
    """Of two as long, the one with the smaller force."""
    shortest = min(shape.unstretched for shape in shapes)
    tied = [shape for shape in shapes if shape.unstretched <= shortest * (1 + _SAME_LENGTH)]
    return min(tied, key=lambda shape: shape.greatest_force)


class Finder:
    def __init__(self, problem: FunicularSpan, loads: Sequence[Load | None]) -> None:
        self.span, self._units = Span(problem, loads), problem.units
        self._hanger: Hanger
        if self.span.follows_shape:
            self._hanger = FollowingLoads(self.span, problem.length)
        else:
            self._hanger = FixedLoads(self.span)
        self.gross = self._hanger.gross
        if not self.gross:
            raise NoSolutionError("no load acts between the supports, so nothing gives a shape; add a load", "loads")
        self._condition = Condition(problem, self.span, self._hanger)
        self._goal = self._condition.goal()
        self.warnings = self._condition.warnings
        self._shapes: list[Found] = []
        # For a refusal: what was wrong with shapes that met the condition, and how near the others came.
        self._faults: list[FunicularError] = []
        self._misses: list[float] = []

    def find(self) -> Found:
        """The shortest shape that meets the condition; of two as long, the one with the smaller force."""
        if isinstance(self._hanger, FollowingLoads):
            self._find_chains(self._hanger)
        elif isinstance(self._hanger, FixedLoads):
            self._find_polygons(self._hanger)
        if not self._shapes:
            raise self._refusal()
        misplaced = [fault for fault in self._faults if isinstance(fault, InputError)]
        if misplaced:
            # More likely a slip in an s than a wish for the slack shape that happens to hold it.
            self.warnings.append(
                f"Another shape meets the condition but cannot hold a clamped load: {misplaced[0].cause}. "
                f"These results are for a length of {min(shape.unstretched for shape in self._shapes):.6g} "
                f"{self._units.length}."
            )
        if len(self._shapes) == 1:
            return self._shapes[0]
        taken = shortest_of(self._shapes)
        self._warn_of([shape for shape in self._shapes if shape is not taken])
        return taken

    def find_from(self, neighbour: Found) -> Found:
        """The shape that one under nearly the same loads passes into. Others are sought only if there is none."""
        if isinstance(self._hanger, FollowingLoads):
            self._keep(self._hanger.meet(self._goal.miss, _start(neighbour)))
        else:
            self._keep(self._bracketed())
        return self._shapes[0] if self._shapes else self.find()

    def _refusal(self) -> FunicularError:
        condition = self._condition
        if self._faults:
            return self._faults[0]
        if self._misses:
            return NoSolutionError(self._goal.refusal_at(min(self._misses, key=abs)), condition.key)
        return NoSolutionError(f"these loads allow no shape wholly in {condition.state}", condition.key)

    def _warn_of(self, others: list[Found]) -> None:
        name, units = self._condition.name, self._units
        described = "; ".join(
            f"thrust {shape.thrust:.6g} {units.force} and length {shape.unstretched:.6g} {units.length}"
            for shape in others
        )
        count = "A second shape meets" if len(others) == 1 else f"{len(others)} more shapes meet"
        taken, choice = ("less stressed", "thrust") if name == "length" else ("shorter", "length")
        self.warnings.append(
            f"{count} the same condition ({name}), with {described}. "
            f"These results are for the {taken} shape; give the other's {choice} to have it."
        )

    def _keep(self, found: Found | None) -> bool:
        """Add a shape that meets the condition, unless it is known or at fault. False if there is no shape."""
        if found is None:
            return False
        try:
            if isinstance(found, Chain):
                found = self._settled(found)
            if self.span.stretch < 0 and -self.span.stretch * found.greatest_force > _MOST_SHORTENING:
                cause = "the force would shorten the arch by over a quarter; check EA and its units"
                raise NoSolutionError(cause, "form.EA")
        except FunicularError as fault:
            self._faults.append(fault)
            return True
        if not self._known(found):
            self._shapes.append(found)
        return True

    def _known(self, shape: Measured, within: float = _SAME_START) -> bool:
        return any(abs(_start(shape) - _start(other)) < within for other in self._shapes)

    def _find_polygons(self, loads: FixedLoads) -> None:
        """Under loads that keep their size and their x, each thrust has one shape."""
        self._keep(self._bracketed())
        if not self._polygons_may_repeat(loads):
            return

        def hung(size: float) -> Found:
            found = loads.hang(loads.least_thrust + loads.gross * math.exp(size))
            assert found is not None
            return found

        @cache
        def miss(size: float) -> float:
            self._misses.append(self._goal.miss(hung(size)))
            return self._misses[-1]

        with np.errstate(divide="ignore", invalid="ignore"):
            roots = all_roots(miss, _SCANNED)
        for size in roots:
            # A form that is crushed to nothing changes the sign of its length without meeting any.
            if abs(miss(size)) < ACCEPTED:
                found = hung(size)
                if not self._shapes or TAUTEST <= found.length / abs(self.span.end) - 1 <= SLACKEST:
                    self._keep(found)

    def _polygons_may_repeat(self, loads: FixedLoads) -> bool:
        """Under vertical loads the depth is M / H everywhere, so depths and length only fall as the thrust rises."""
        name = self._condition.name
        if name == "thrust":
            return False
        if loads.inclined or (name == "length" and self.span.stretch < 0):
            return True
        if name == "max_force" and self.span.slope:
            # Each force |(H, V + H slope)| is convex in H, and so is the greatest. It comes back to the given value
            # only if it is above it in the slackest shape.
            slackest = loads.hang(loads.gross * math.exp(_SCANNED[0]))
            return slackest is not None and self._goal.miss(slackest) < 0
        return False

    def _find_chains(self, loads: FollowingLoads) -> None:
        """Try briefly from a first guess; then survey all shapes, unless that found the only one there can be."""
        single = one_following_shape(self.span, self._condition.name)
        survey_route = loads.route
        found = self._keep(self._from_first_guess(loads))
        if found and single:
            return
        findings = Survey(loads, survey_route, self._goal).findings(single=single)
        if findings.nearest is not None:
            self._misses.append(findings.nearest)
        sketches = list(findings.meeting)
        if findings.too_slack and not any(shape.thrust > findings.too_slack.thrust for shape in self._shapes):
            sketches.append(findings.too_slack)
        if findings.too_taut and not self._shapes and not sketches:
            sketches.append(findings.too_taut)
        unconfirmed = [sketch for sketch in sketches if not self._confirm(loads, sketch)]
        if findings.doubtful and not self._shapes:
            self._confirm(loads, findings.doubtful, brief=True)
        just_missed = not self._shapes and findings.nearest is not None and abs(findings.nearest) < _JUST_MISSED
        # Under fill a walk is so sensitive to its aim that the survey may step over the shape.
        may_hide = (just_missed and survey_route.by_s) or (survey_route.fills and not self._shapes)
        if unconfirmed or may_hide or (findings.nearest is None and not found):
            loads.route = survey_route
            loads.allow_work()
            self._keep(self._bracketed())
        for sketch in findings.meeting:
            if sketch in unconfirmed and not self._known(sketch, _SAME_SKETCH):
                self.warnings.append(
                    f"A second shape seems to meet the same condition, with a thrust of about {sketch.thrust:.3g} "
                    f"{self._units.force}, but it could not be found exactly."
                )

    def _from_first_guess(self, loads: FollowingLoads) -> Found | None:
        name, value = self._condition.name, self._condition.value
        if name == "thrust":
            return loads.hang(value)
        if name == "length":
            start = loads.catenary_start(value)
        elif self._goal.depth:
            start = loads.parabola_start(self._goal.depth)
        else:
            # In a taut shape the greatest force acts nearly along the chord.
            thrust = value / math.hypot(1, self.span.slope)
            start = start_of(thrust, loads.slope_for(thrust))
        return loads.meet(self._goal.miss, start)

    def _confirm(self, loads: FollowingLoads, sketch: Sketch, *, brief: bool = False) -> bool:
        """Find the exact shape that a sketch points to."""
        if self._known(sketch):
            return True
        loads.route = sketch.route
        loads.allow_work(brief=brief)
        return self._keep(self._near(loads, sketch))

    def _near(self, loads: FollowingLoads, shape: Measured) -> Chain | None:
        miss, start = self._goal.miss, _start(shape)
        try:
            return loads.meet(miss, start) or loads.meet_by_length(miss, start, shape.unstretched)
        except NoSolutionError:
            # It is too steep to be measured.
            return None

    def _settled(self, chain: Chain) -> Chain:
        """A ramp runs between ends that move with the shape: hang it again until they rest."""
        chain.check_places()
        loads, ramped = self._hanger, chain.route.ramped
        if not ramped:
            return chain
        assert isinstance(loads, FollowingLoads)
        for _ in range(_RAMP_ROUNDS):
            ends = chain.route.ramp_ends(chain.walk.passed)
            loads.route = chain.route.with_ramps(ends)
            loads.allow_work()
            again = self._near(loads, chain)
            if again is None:
                break
            chain = again
            chain.check_places()
            if np.abs(chain.route.ramp_ends(chain.walk.passed) - ends).max() <= _RESTING * chain.unstretched:
                return chain
        cause = "this ramp and the shape it follows do not settle; split it into uniform loads"
        raise NoSolutionError(cause, f"loads[{ramped[0]}]")

    def _bracketed(self) -> Found | None:
        """A shape by bracketing its thrust, which is sure if the measure only grows as the thrust falls."""
        goal, hanger = self._goal, self._hanger
        if self._condition.name == "thrust":
            found = hanger.hang(goal.first_thrust)
            if found is None and hanger.least_thrust:
                self._misses.append(1 - hanger.least_thrust / goal.first_thrust)
            return found
        shapes: dict[float, Found] = {}
        unit = max(goal.first_thrust - hanger.least_thrust, _LEAST_UNIT * goal.first_thrust)

        def hung(slackness: float) -> Found | None:
            return hanger.hang(hanger.least_thrust + unit * math.exp(-slackness))

        def miss(slackness: float) -> float:
            found = hung(slackness)
            if found is None:
                return math.inf
            # Only the latest few are kept: with a million loads each is large.
            shapes[slackness] = found
            if len(shapes) > 3:
                del shapes[next(iter(shapes))]
            return goal.miss(found)

        search, guess = Search(miss, _ROUNDING, halvings=8), 0.0
        if goal.inverse and -1 < search(guess) < math.inf:
            # Depth times thrust is constant under fixed vertical loads. Following loads grow as the shape slackens.
            furthest = 20 if isinstance(hanger, FixedLoads) else 1
            guess = min(max(-math.log1p(search(guess)), -20), furthest)
        slackness = guess if abs(search(guess)) < _MET else search.root(guess, 0.3, *_SLACKNESS)
        if slackness is None:
            slackness = search.over_hump()
        if slackness is None or not abs(search(slackness)) < ACCEPTED:
            self._misses += [value for value in search.tried.values() if math.isfinite(value)]
            return None
        return shapes.get(slackness) or hung(slackness)


def _start(shape: Measured) -> complex:
    return start_of(shape.thrust, shape.end_slopes[0])
