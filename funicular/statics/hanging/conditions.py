"""Finding the shape of a cable or form that meets its third condition, and any other that meets it too.

A shape is fixed by two unknowns: the thrust H and the slope y′ at A. It starts at A, so two equations are left:

    y(span) = y of B
    r = (measure − target) / |target| = 0

The measure is what the condition names, such as the sag or the length (see `goals`), and r is its residual.

Under fixed loads the first equation is linear in the slope, so each H has one shape, and Brent's method finds the root
of r(H). Under loads that follow the shape, Broyden's method solves both together. Where `uniqueness` cannot rule out a
second root, all shapes from taut to slack are sampled too: by thrust under fixed loads, else by length.
See Irvine, Cable Structures, chapters 1 and 2, for the statics.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from funicular.core.model.hanging import FunicularSpan
from funicular.core.model.loads import Load
from funicular.core.numerics.roots import RootSearch, all_roots
from funicular.errors import FunicularError, InputError, NoSolutionError
from funicular.statics.hanging.fixed_loads import FixedLoads
from funicular.statics.hanging.following_loads import ACCEPTED, FollowingLoads, start_of
from funicular.statics.hanging.goals import Measurable, ShapeCondition
from funicular.statics.hanging.runge_kutta import RoughShape
from funicular.statics.hanging.shape_survey import SLACKEST, TAUTEST, Survey
from funicular.statics.hanging.shot_shape import ShotShape
from funicular.statics.hanging.span import HangingShape, Span, ThrustSolver
from funicular.statics.hanging.uniqueness import one_following_shape

# Shortening by more than this is no elastic strain, but a mistake in EA.
_MOST_SHORTENING = 0.25
# Two shapes are one if ln H and asinh y′ at A are this near: a nearly taut cable's thrust has only six digits.
_SAME_START = 1e-4
# A rough shape's ln H and asinh y′ at A may lie this far from the exact shape's, where those are sensitive.
_SAME_ROUGH_START = 1e-2
# Lengths that differ by less than this fraction are both the given one.
_SAME_LENGTH = 1e-8
# The ends of ramps rest when they move by no more than this fraction of the length, which is rounding.
_RESTING = 1e-13
# A shape is hung at most so many times for the ends of its ramps to rest.
_RAMP_ROUNDS = 100

# The range in which a thrust is bracketed, as the logarithm of the first guess over the thrust.
_SLACKNESS = -40, 22
# The first step of that search, in the same logarithm.
_FIRST_STEP = 0.3
# A residual below this is rounding, and counts as zero.
_NO_RESIDUAL = 4e-16
# A first guess whose residual is below this needs no search.
_MET = 1e-14
# The search's unit of thrust is at least this fraction of the first guess, however near that is to the least thrust.
_LEAST_UNIT = 1e-3
# The survey stops short of where a clamped piece all but goes slack, so a goal missed by less than this may be met.
_JUST_MISSED = 0.03
# Logarithms of (thrust − least thrust) / loads that span the same shapes as a survey does.
_SCANNED = [step / 3 for step in range(-24, 16)]


def shortest_of(shapes: Sequence[HangingShape]) -> HangingShape:
    """Of two as long, the one with the smaller force."""
    shortest = min(shape.unstretched for shape in shapes)
    tied = [shape for shape in shapes if shape.unstretched <= shortest * (1 + _SAME_LENGTH)]
    return min(tied, key=lambda shape: shape.greatest_force)


class ShapeSolver:
    """Solves `problem` under `loads`. A None stands for a load that acts elsewhere, so the rest keep their numbers."""

    def __init__(self, problem: FunicularSpan, loads: Sequence[Load | None]) -> None:
        self.span, self._units = Span(problem, loads), problem.units
        self._solver: ThrustSolver
        if self.span.follows_shape:
            self._solver = FollowingLoads(self.span, problem.length)
        else:
            self._solver = FixedLoads(self.span)
        self.gross = self._solver.gross
        if not self.gross:
            raise NoSolutionError("no load acts between the supports, so nothing gives a shape; add a load", "loads")
        self._condition = ShapeCondition(problem, self.span, self._solver)
        self._goal = self._condition.goal()
        self.warnings = self._condition.warnings
        self._shapes: list[HangingShape] = []
        # For a refusal: what was wrong with shapes that met the condition, and how near the others came.
        self._faults: list[FunicularError] = []
        self._residuals: list[float] = []

    def find(self) -> HangingShape:
        """The shortest shape that meets the condition; of two as long, the one with the smaller force."""
        if isinstance(self._solver, FollowingLoads):
            self._find_under_following_loads(self._solver)
        elif isinstance(self._solver, FixedLoads):
            self._find_under_fixed_loads(self._solver)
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

    def find_from(self, neighbour: HangingShape) -> HangingShape:
        """The shape that one under nearly the same loads passes into. Others are sought only if there is none."""
        if isinstance(self._solver, FollowingLoads):
            self._keep(self._solver.meet(self._goal.residual, _start(neighbour)))
        else:
            self._keep(self._bracketed())
        return self._shapes[0] if self._shapes else self.find()

    def _refusal(self) -> FunicularError:
        condition = self._condition
        if self._faults:
            return self._faults[0]
        if self._residuals:
            return NoSolutionError(self._goal.refusal_at(min(self._residuals, key=abs)), condition.key)
        return NoSolutionError(f"these loads allow no shape wholly in {condition.state}", condition.key)

    def _warn_of(self, others: list[HangingShape]) -> None:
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

    def _keep(self, found: HangingShape | None) -> bool:
        """Add a shape that meets the condition, unless it is known or at fault. False if there is no shape."""
        if found is None:
            return False
        try:
            if isinstance(found, ShotShape):
                found = self._with_ramps_settled(found)
            if self.span.flexibility < 0 and -self.span.flexibility * found.greatest_force > _MOST_SHORTENING:
                cause = "the force would shorten the arch by over a quarter; check EA and its units"
                raise NoSolutionError(cause, "form.EA")
        except FunicularError as fault:
            self._faults.append(fault)
            return True
        if not self._known(found):
            self._shapes.append(found)
        return True

    def _known(self, shape: Measurable, within: float = _SAME_START) -> bool:
        return any(abs(_start(shape) - _start(other)) < within for other in self._shapes)

    def _find_under_fixed_loads(self, loads: FixedLoads) -> None:
        """Under loads that keep their size and their x, each thrust has one shape."""
        self._keep(self._bracketed())
        if not self._may_repeat(loads):
            return

        def hung(size: float) -> HangingShape:
            found = loads.hang(loads.least_thrust + loads.gross * math.exp(size))
            assert found is not None
            return found

        @cache
        def residual(size: float) -> float:
            self._residuals.append(self._goal.residual(hung(size)))
            return self._residuals[-1]

        with np.errstate(divide="ignore", invalid="ignore"):
            roots = all_roots(residual, _SCANNED)
        for size in roots:
            # A form that is crushed to nothing changes the sign of its length without meeting any.
            if abs(residual(size)) < ACCEPTED:
                found = hung(size)
                if not self._shapes or TAUTEST <= found.length / abs(self.span.end) - 1 <= SLACKEST:
                    self._keep(found)

    def _may_repeat(self, loads: FixedLoads) -> bool:
        """Under vertical loads the depth is M / H everywhere, so depths and length only fall as the thrust rises."""
        name = self._condition.name
        if name == "thrust":
            return False
        if loads.inclined or (name == "length" and self.span.flexibility < 0):
            return True
        if name == "max_force" and self.span.slope:
            # Each force |(H, V + H slope)| is convex in H, and so is the greatest. It comes back to the given value
            # only if it is above it in the slackest shape.
            slackest = loads.hang(loads.gross * math.exp(_SCANNED[0]))
            return slackest is not None and self._goal.residual(slackest) < 0
        return False

    def _find_under_following_loads(self, loads: FollowingLoads) -> None:
        """Try briefly from a first guess; then survey all shapes, unless that found the only one there can be."""
        single = one_following_shape(self.span, self._condition.name)
        surveyed_sequence = loads.sequence
        found = self._keep(self._from_first_guess(loads))
        if found and single:
            return
        findings = Survey(loads, surveyed_sequence, self._goal).findings(single=single)
        if findings.nearest is not None:
            self._residuals.append(findings.nearest)
        rough_shapes = list(findings.meeting)
        if findings.too_slack and not any(shape.thrust > findings.too_slack.thrust for shape in self._shapes):
            rough_shapes.append(findings.too_slack)
        if findings.too_taut and not self._shapes and not rough_shapes:
            rough_shapes.append(findings.too_taut)
        unconfirmed = [rough for rough in rough_shapes if not self._confirm(loads, rough)]
        if findings.doubtful and not self._shapes:
            self._confirm(loads, findings.doubtful, brief=True)
        just_missed = not self._shapes and findings.nearest is not None and abs(findings.nearest) < _JUST_MISSED
        # Under fill a shot is so sensitive to its aim that the survey may step over the shape.
        may_hide = (just_missed and surveyed_sequence.by_s) or (surveyed_sequence.fills and not self._shapes)
        if unconfirmed or may_hide or (findings.nearest is None and not found):
            loads.sequence = surveyed_sequence
            loads.allow_work()
            self._keep(self._bracketed())
        for rough in findings.meeting:
            if rough in unconfirmed and not self._known(rough, _SAME_ROUGH_START):
                self.warnings.append(
                    f"A second shape seems to meet the same condition, with a thrust of about {rough.thrust:.3g} "
                    f"{self._units.force}, but it could not be found exactly."
                )

    def _from_first_guess(self, loads: FollowingLoads) -> HangingShape | None:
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
        return loads.meet(self._goal.residual, start)

    def _confirm(self, loads: FollowingLoads, rough: RoughShape, *, brief: bool = False) -> bool:
        """Find the exact shape that a rough shape points to."""
        if self._known(rough):
            return True
        loads.sequence = rough.sequence
        loads.allow_work(brief=brief)
        return self._keep(self._near(loads, rough))

    def _near(self, loads: FollowingLoads, shape: Measurable) -> ShotShape | None:
        residual, start = self._goal.residual, _start(shape)
        try:
            return loads.meet(residual, start) or loads.meet_by_length(residual, start, shape.unstretched)
        except NoSolutionError:
            # It is too steep to be measured.
            return None

    def _with_ramps_settled(self, shape: ShotShape) -> ShotShape:
        """A ramp runs between ends that move with the shape: hang it again until they rest."""
        shape.check_places()
        loads, ramped = self._solver, shape.sequence.ramped
        if not ramped:
            return shape
        assert isinstance(loads, FollowingLoads)
        for _ in range(_RAMP_ROUNDS):
            ends = shape.sequence.ramp_ends(shape.shot.passed)
            loads.sequence = shape.sequence.with_ramps(ends)
            loads.allow_work()
            again = self._near(loads, shape)
            if again is None:
                break
            shape = again
            shape.check_places()
            if np.abs(shape.sequence.ramp_ends(shape.shot.passed) - ends).max() <= _RESTING * shape.unstretched:
                return shape
        cause = "this ramp and the shape it follows do not settle; split it into uniform loads"
        raise NoSolutionError(cause, f"loads[{ramped[0]}]")

    def _bracketed(self) -> HangingShape | None:
        """A shape by bracketing its thrust, which is sure if the measure only grows as the thrust falls."""
        goal, solver = self._goal, self._solver
        if self._condition.name == "thrust":
            found = solver.hang(goal.first_thrust)
            if found is None and solver.least_thrust:
                self._residuals.append(1 - solver.least_thrust / goal.first_thrust)
            return found
        shapes: dict[float, HangingShape] = {}
        unit = max(goal.first_thrust - solver.least_thrust, _LEAST_UNIT * goal.first_thrust)

        def hung(slackness: float) -> HangingShape | None:
            return solver.hang(solver.least_thrust + unit * math.exp(-slackness))

        def residual(slackness: float) -> float:
            found = hung(slackness)
            if found is None:
                return math.inf
            # Only the latest few are kept: with a million loads each is large.
            shapes[slackness] = found
            if len(shapes) > 3:
                del shapes[next(iter(shapes))]
            return goal.residual(found)

        search, guess = RootSearch(residual, _NO_RESIDUAL, halvings=8), 0.0
        if goal.inverse and -1 < search(guess) < math.inf:
            # Depth times thrust is constant under fixed vertical loads. Following loads grow as the shape slackens.
            furthest = 20 if isinstance(solver, FixedLoads) else 1
            guess = min(max(-math.log1p(search(guess)), -20), furthest)
        slackness = guess if abs(search(guess)) < _MET else search.root(guess, _FIRST_STEP, *_SLACKNESS)
        if slackness is None:
            slackness = search.over_hump()
        if slackness is None or not abs(search(slackness)) < ACCEPTED:
            self._residuals += [value for value in search.tried.values() if math.isfinite(value)]
            return None
        return shapes.get(slackness) or hung(slackness)


def _start(shape: Measurable) -> complex:
    return start_of(shape.thrust, shape.end_slopes[0])
