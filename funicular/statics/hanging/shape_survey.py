"""All the shapes from A to B under following loads, roughly, from taut to very slack; and which meet a condition.

The thrust cannot put them in order: with a clamped or a sideways load it may fall and rise again as cable is paid
out. So they are taken by hanging length. A shape's `slack` is the logarithm of (length − chord) / chord.
"""

import cmath
import math
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.roots import all_roots, bisect_to_edge, broyden
from funicular.errors import InputError
from funicular.statics.hanging.following_loads import FollowingLoads
from funicular.statics.hanging.goals import Goal
from funicular.statics.hanging.load_sequence import LoadSequence
from funicular.statics.hanging.runge_kutta import RoughShape, RungeKutta
from funicular.statics.hanging.shot import LEAST_HORIZONTAL

# The least (length − chord) / chord: a sag of 1/500 of the span, below which a shape only scales with 1 / H.
TAUTEST = 1e-5
# The greatest (length − chord) / chord: two strands that hang straight down.
SLACKEST = 100.0
# The values of (length − chord) / chord that are surveyed. They are closest where shapes change most.
_EXCESSES = [TAUTEST, 1e-4, 5e-4, 2e-3, 5e-3, *(0.01 * 1.45**step for step in range(18)), 9.0, 18.0, 40.0, SLACKEST]
_FINE = [math.log(excess) for excess in _EXCESSES]
# Slacks that are enough to bracket a root that is known to be the only one.
_COARSE = [math.log(excess) for excess in (TAUTEST, 2e-3, 0.03, 0.15, 0.5, 1.5, 5.0, 20.0, SLACKEST)]
# Changes of slack beside a root: a tenth and a half of the survey's closest step, either way.
_BESIDE = -0.18, -0.04, 0.04, 0.18

# A rough shape is closed on B to this fraction of the chord. It has only about five digits.
_CLOSED = 1e-7
# The slack of a root or a limit is placed within this.
_PLACED = 1e-4
# A rough shape closes in about six shots from a neighbour's and twenty from a guess. One that takes more is lost.
_MOST_SHOTS = 30
# Halvings of the step between a rough shape and a length that has none.
_HALVINGS = 6
# The survey ends after so many lengths in a row with no shape, or with a curled one.
_GIVE_UP = 2
# A shape has curled up if its least horizontal force over its greatest is below this: it pulls back nearly as hard.
_CURLED = -0.7
# The ends of ramps have come to rest when they move by less than this fraction of the length.
_RESTING = 1e-5
# A shape is closed at most so many times for the ends of its ramps to rest.
_RAMP_ROUNDS = 20
# A rough shape that misses the condition by no more than this may do so only by being rough.
_DOUBTFUL = 1e-3


class SurveyFindings(NamedTuple):
    # Rough shapes that meet the condition, and one that all but does.
    meeting: list[RoughShape]
    doubtful: RoughShape | None
    # The tautest or the slackest rough shape, if the condition seems to be met beyond it.
    too_slack: RoughShape | None
    too_taut: RoughShape | None
    # The least residual of any shape that runs from A to B; None if there was no such shape.
    nearest: float | None


class Survey:
    def __init__(self, loads: FollowingLoads, sequence: LoadSequence, goal: Goal) -> None:
        self._goal = goal
        self._loads, self._span, self._sequence = loads, loads.span, sequence
        self._chord = abs(loads.span.end)
        self._last_clamp = max((event.at for event in sequence.by_s), default=-math.inf)
        self._rough_shapes: dict[float, RoughShape] = {}
        self._failed: set[float] = set()

    def findings(self, *, single: bool) -> SurveyFindings:
        """`single` says that one shape at most can meet the goal."""
        places = _COARSE if single else _FINE
        self._pay_out(places)
        self._find_limits(places)
        residuals: dict[float, float] = {}

        def residual(slack: float) -> float:
            if not self._margin(slack) >= 0:
                return math.nan
            residuals[slack] = self._goal.residual(self._rough_shapes[slack])
            return residuals[slack]

        roots = all_roots(residual, sorted({*self._rough_shapes, *self._failed}), _PLACED)
        if roots and not single:
            # A root can hide two more beside it, within one step of the survey.
            beside = [root + offset for root in roots for offset in _BESIDE if places[0] < root + offset < places[-1]]
            roots = all_roots(residual, sorted({*self._rough_shapes, *self._failed, *beside}), _PLACED)
        if not residuals:
            return SurveyFindings([], None, None, None, None)
        meeting = [self._rough_shapes[slack] for slack in roots if slack in residuals]
        nearest = min(residuals, key=lambda slack: abs(residuals[slack]))
        doubtful = too_slack = too_taut = None
        if not meeting and abs(residuals[nearest]) < _DOUBTFUL:
            doubtful = self._rough_shapes[nearest]
        tautest, slackest = min(residuals), max(residuals)
        if residuals[tautest] > 0 and self._may_go_on([slack for slack in places if slack < tautest]):
            too_slack = self._rough_shapes[tautest]
        beyond = [slack for slack in places if slack > slackest]
        if nearest == slackest and residuals[slackest] < 0 and self._may_go_on(beyond):
            too_taut = self._rough_shapes[slackest]
        return SurveyFindings(meeting, doubtful, too_slack, too_taut, residuals[nearest])

    def _pay_out(self, places: list[float]) -> None:
        """Find ever slacker shapes, until they have curled up or come to an end."""
        begun, lost = False, 0
        for slack in places:
            if lost >= _GIVE_UP:
                self._failed.add(slack)
                continue
            rough = self._rough_shape(slack, afresh=not lost)
            if rough and rough.unstretched > self._last_clamp and rough.least_horizontal > _CURLED:
                begun, lost = True, 0
            elif begun:
                lost += 1
        # A shape that could not be found from the taut side may be from the slack side.
        for slack, slacker in zip(places[-2::-1], places[::-1], strict=False):
            if slack in self._failed and slacker in self._rough_shapes:
                self._failed.remove(slack)
                self._rough_shape(slack)

    def _find_limits(self, places: list[float]) -> None:
        """Close in on where the true shapes end, which leaves rough shapes right beside each limit."""
        for low, high in pairwise(places):
            if low in self._failed:
                low, high = high, low
            if high in self._failed and self._margin(low) >= 0:
                bisect_to_edge(lambda slack: self._rough_shape(slack) is not None, low, high, _HALVINGS)
        all_roots(self._margin, sorted({*self._rough_shapes, *self._failed}), _PLACED)

    def _may_go_on(self, beyond: list[float]) -> bool:
        """Whether the shapes end only because the survey does, or because they are too steep to integrate."""
        if not beyond:
            return True
        # Clamps set true limits, where a piece goes slack.
        return not self._sequence.by_s and self._failed.issuperset(beyond)

    def _margin(self, slack: float) -> float:
        """Positive if there is a shape that keeps running towards B and is long enough to hold every clamp."""
        rough = self._rough_shape(slack)
        if rough is None:
            return math.nan
        return min(rough.least_horizontal - LEAST_HORIZONTAL, (rough.unstretched - self._last_clamp) / self._chord)

    def _rough_shape(self, slack: float, *, afresh: bool = False) -> RoughShape | None:
        """The shape with this slack, from its neighbours or, failing that and if `afresh`, from a guess."""
        if slack in self._rough_shapes or slack in self._failed:
            return self._rough_shapes.get(slack)
        starts = self._from_neighbours(slack)
        if afresh:
            starts += self._guesses(slack)
        for sequence, start in starts:
            rough = self._with_ramps_settled(sequence, start, slack)
            if rough:
                self._rough_shapes[slack] = rough
                return rough
        self._failed.add(slack)
        return None

    def _from_neighbours(self, slack: float) -> list[tuple[LoadSequence, complex]]:
        """The logarithm of the pull at A: on the line through the two nearest shapes, or else the nearest's own."""
        near = sorted(self._rough_shapes, key=lambda other: abs(other - slack))[:2]
        if not near:
            return []
        nearest = self._rough_shapes[near[0]]
        own = cmath.log(nearest.pull)
        # The tension in a taut shape goes inversely with its sag, and so with the root of its excess length.
        gradient = complex(-0.5)
        if len(near) == 2:
            gradient = cmath.log(self._rough_shapes[near[1]].pull / nearest.pull) / (near[1] - near[0])
        return [(nearest.sequence, own + gradient * (slack - near[0])), (nearest.sequence, own)]

    def _guesses(self, slack: float) -> list[tuple[LoadSequence, complex]]:
        """A pull along the chord as in a parabola, plus a half, most or little of the loads."""
        span, excess = self._span, math.exp(slack)
        depth = self._chord * math.sqrt(3 / 8 * excess)
        gross, weight = self._loads.estimate(self._chord * (1 + excess), depth)
        sideways = span.sense * sum(event.force.real for event in self._sequence.by_x + self._sequence.by_s)
        along, load = gross * span.end / (8 * depth), complex(sideways, -weight)
        pulls = [along + share * load for share in (0.5, 0.9, 0.1)]
        return [(self._sequence, cmath.log(pull)) for pull in pulls if pull]

    def _with_ramps_settled(self, sequence: LoadSequence, start: complex, slack: float) -> RoughShape | None:
        """Close a rough shape on B, and again until the ends of any ramps rest."""
        before = None
        for _ in range(_RAMP_ROUNDS):
            rough = self._closed(sequence, start, slack)
            if rough is None or not sequence.ramped:
                return rough
            ends = sequence.ramp_ends(rough.passed)
            if before is not None and np.abs(ends - before).max() < _RESTING * rough.unstretched:
                return rough
            try:
                sequence = sequence.with_ramps(ends)
            except InputError:
                # On this shape the ramp has no extent.
                return None
            before, start = ends, cmath.log(rough.pull)
        return None

    def _closed(self, sequence: LoadSequence, start: complex, slack: float) -> RoughShape | None:
        excess = math.exp(slack)
        length = self._chord * (1 + excess)
        tried: dict[complex, RoughShape] = {}
        shots = count()

        def gap(at: complex) -> complex | None:
            if next(shots) >= _MOST_SHOTS:
                return None
            rough = RungeKutta(sequence, length, heights=self._goal.depth is not None).integrate(cmath.exp(at))
            if rough is None:
                return None
            tried[at] = rough
            # A taut shape's end moves along the chord as its excess length, and across it as its sag.
            residual = rough.end / self._span.end - 1
            return complex(residual.real / min(excess, 1), residual.imag / math.sqrt(min(excess, 1)))

        found = broyden(gap, start, _CLOSED)
        return None if found is None else tried[found]
