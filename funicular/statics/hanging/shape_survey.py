"""Sketches of all the shapes from A to B under following loads, from taut to very slack, and which meet a condition.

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
from funicular.statics.hanging.route import Route
from funicular.statics.hanging.sketch import Sketch, Sketcher
from funicular.statics.hanging.walk import LEAST_ACROSS

# The range of (length − chord) / chord: from a sag of 1/500 of the span, below which a shape only scales with 1 / H,
# to two strands that hang straight down.
TAUTEST, SLACKEST = 1e-5, 100.0
# The steps are closest where shapes change most.
_EXCESSES = [TAUTEST, 1e-4, 5e-4, 2e-3, 5e-3, *(0.01 * 1.45**step for step in range(18)), 9.0, 18.0, 40.0, SLACKEST]
_FINE = [math.log(excess) for excess in _EXCESSES]
# Enough to bracket a root that is known to be the only one.
_COARSE = [math.log(excess) for excess in (TAUTEST, 2e-3, 0.03, 0.15, 0.5, 1.5, 5.0, 20.0, SLACKEST)]
# A tenth and a half of the closest step, either way.
_BESIDE = -0.18, -0.04, 0.04, 0.18

# A sketch has about five digits, so nothing is gained by closing it on B, or placing its slack, much better.
_CLOSED = 1e-7
_PLACED = 1e-4
# A sketch closes in about six walks from a neighbour's and twenty from a guess. One that takes more is lost.
_MOST_WALKS = 30
# Halvings of the step between a sketch and a length that has none.
_HALVINGS = 6
# The survey ends after so many lengths in a row with no shape, or with one that pulls back nearly as hard as on.
_GIVE_UP = 2
_CURLED = -0.7
# The ends of ramps have come to rest when they move by less than this fraction of the length.
_RESTING = 1e-5
_RAMP_ROUNDS = 20
# A sketch that misses the condition by no more than this may do so only by being rough.
_DOUBTFUL = 1e-3


class Findings(NamedTuple):
    # Sketches that meet the condition, and one that all but does.
    meeting: list[Sketch]
    doubtful: Sketch | None
    # The tautest or the slackest sketch, if the condition seems to be met beyond it.
    too_slack: Sketch | None
    too_taut: Sketch | None
    # The least miss of any shape that runs from A to B; None if there was no such shape.
    nearest: float | None


class Survey:
    def __init__(self, loads: FollowingLoads, route: Route, goal: Goal) -> None:
        self._goal = goal
        self._loads, self._span, self._route = loads, loads.span, route
        self._chord = abs(loads.span.end)
        self._last_clamp = max((event.at for event in route.by_s), default=-math.inf)
        self._sketches: dict[float, Sketch] = {}
        self._failed: set[float] = set()

    def findings(self, *, single: bool) -> Findings:
        """`single` says that one shape at most can meet the goal."""
        places = _COARSE if single else _FINE
        self._pay_out(places)
        self._find_limits(places)
        misses: dict[float, float] = {}

        def miss(slack: float) -> float:
            if not self._margin(slack) >= 0:
                return math.nan
            misses[slack] = self._goal.miss(self._sketches[slack])
            return misses[slack]

        roots = all_roots(miss, sorted({*self._sketches, *self._failed}), _PLACED)
        if roots and not single:
            # A root can hide two more beside it, within one step of the survey.
            beside = [root + offset for root in roots for offset in _BESIDE if places[0] < root + offset < places[-1]]
            roots = all_roots(miss, sorted({*self._sketches, *self._failed, *beside}), _PLACED)
        if not misses:
            return Findings([], None, None, None, None)
        meeting = [self._sketches[slack] for slack in roots if slack in misses]
        nearest = min(misses, key=lambda slack: abs(misses[slack]))
        doubtful = too_slack = too_taut = None
        if not meeting and abs(misses[nearest]) < _DOUBTFUL:
            doubtful = self._sketches[nearest]
        tautest, slackest = min(misses), max(misses)
        if misses[tautest] > 0 and self._may_go_on([slack for slack in places if slack < tautest]):
            too_slack = self._sketches[tautest]
        beyond = [slack for slack in places if slack > slackest]
        if nearest == slackest and misses[slackest] < 0 and self._may_go_on(beyond):
            too_taut = self._sketches[slackest]
        return Findings(meeting, doubtful, too_slack, too_taut, misses[nearest])

    def _pay_out(self, places: list[float]) -> None:
        """Sketch ever slacker shapes, until they have curled up or come to an end."""
        begun, lost = False, 0
        for slack in places:
            if lost >= _GIVE_UP:
                self._failed.add(slack)
                continue
            sketch = self._sketch(slack, afresh=not lost)
            if sketch and sketch.unstretched > self._last_clamp and sketch.least_across > _CURLED:
                begun, lost = True, 0
            elif begun:
                lost += 1
        # A shape that could not be found from the taut side may be from the slack side.
        for slack, slacker in zip(places[-2::-1], places[::-1], strict=False):
            if slack in self._failed and slacker in self._sketches:
                self._failed.remove(slack)
                self._sketch(slack)

    def _find_limits(self, places: list[float]) -> None:
        """Close in on where the true shapes end, which leaves sketches right beside each limit."""
        for low, high in pairwise(places):
            if low in self._failed:
                low, high = high, low
            if high in self._failed and self._margin(low) >= 0:
                bisect_to_edge(lambda slack: self._sketch(slack) is not None, low, high, _HALVINGS)
        all_roots(self._margin, sorted({*self._sketches, *self._failed}), _PLACED)

    def _may_go_on(self, beyond: list[float]) -> bool:
        """Whether the shapes end only because the survey does, or because they are too steep to sketch."""
        if not beyond:
            return True
        # Clamps set true limits, where a piece goes slack.
        return not self._route.by_s and self._failed.issuperset(beyond)

    def _margin(self, slack: float) -> float:
        """Positive if there is a shape that keeps running towards B and is long enough to hold every clamp."""
        sketch = self._sketch(slack)
        if sketch is None:
            return math.nan
        return min(sketch.least_across - LEAST_ACROSS, (sketch.unstretched - self._last_clamp) / self._chord)

    def _sketch(self, slack: float, *, afresh: bool = False) -> Sketch | None:
        """The shape with this slack, from its neighbours or, failing that and if `afresh`, from a guess."""
        if slack in self._sketches or slack in self._failed:
            return self._sketches.get(slack)
        starts = self._from_neighbours(slack)
        if afresh:
            starts += self._guesses(slack)
        for route, start in starts:
            sketch = self._settled(route, start, slack)
            if sketch:
                self._sketches[slack] = sketch
                return sketch
        self._failed.add(slack)
        return None

    def _from_neighbours(self, slack: float) -> list[tuple[Route, complex]]:
        """The logarithm of the pull at A: on the line through the two nearest sketches, or else the nearest's own."""
        near = sorted(self._sketches, key=lambda other: abs(other - slack))[:2]
        if not near:
            return []
        nearest = self._sketches[near[0]]
        own = cmath.log(nearest.pull)
        # The tension in a taut shape goes inversely with its sag, and so with the root of its excess length.
        gradient = complex(-0.5)
        if len(near) == 2:
            gradient = cmath.log(self._sketches[near[1]].pull / nearest.pull) / (near[1] - near[0])
        return [(nearest.route, own + gradient * (slack - near[0])), (nearest.route, own)]

    def _guesses(self, slack: float) -> list[tuple[Route, complex]]:
        """A pull along the chord as in a parabola, plus a half, most or little of the loads."""
        span, excess = self._span, math.exp(slack)
        depth = self._chord * math.sqrt(3 / 8 * excess)
        gross, weight = self._loads.estimate(self._chord * (1 + excess), depth)
        sideways = span.sense * sum(event.force.real for event in self._route.by_x + self._route.by_s)
        along, load = gross * span.end / (8 * depth), complex(sideways, -weight)
        pulls = [along + share * load for share in (0.5, 0.9, 0.1)]
        return [(self._route, cmath.log(pull)) for pull in pulls if pull]

    def _settled(self, route: Route, start: complex, slack: float) -> Sketch | None:
        """Close a sketch on B, and again until the ends of any ramps rest."""
        before = None
        for _ in range(_RAMP_ROUNDS):
            sketch = self._closed(route, start, slack)
            if sketch is None or not route.ramped:
                return sketch
            ends = route.ramp_ends(sketch.passed)
            if before is not None and np.abs(ends - before).max() < _RESTING * sketch.unstretched:
                return sketch
            try:
                route = route.with_ramps(ends)
            except InputError:
                # On this shape the ramp has no extent.
                return None
            before, start = ends, cmath.log(sketch.pull)
        return None

    def _closed(self, route: Route, start: complex, slack: float) -> Sketch | None:
        excess = math.exp(slack)
        length = self._chord * (1 + excess)
        tried: dict[complex, Sketch] = {}
        walks = count()

        def gap(at: complex) -> complex | None:
            if next(walks) >= _MOST_WALKS:
                return None
            sketch = Sketcher(route, length, heights=self._goal.depth is not None).walk(cmath.exp(at))
            if sketch is None:
                return None
            tried[at] = sketch
            # A taut shape's end moves along the chord as its excess length, and across it as its sag.
            miss = sketch.end / self._span.end - 1
            return complex(miss.real / min(excess, 1), miss.imag / math.sqrt(min(excess, 1)))

        found = broyden(gap, start, _CLOSED)
        return None if found is None else tried[found]
