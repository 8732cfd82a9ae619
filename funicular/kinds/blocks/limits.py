"""Masonry of several parts: whether it stands, its limits, and how it would fall."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import count
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, dot, extent
from funicular.core.numerics.roots import bisect_to_edge
from funicular.core.progress import announce
from funicular.core.tolerances import EQUAL
from funicular.errors import NoSolutionError
from funicular.kinds.blocks.chains import StoneChains
from funicular.kinds.blocks.contacts import GROUND
from funicular.kinds.blocks.grip import BlockLimitState, FrictionSearch, Surfaces, hangs
from funicular.kinds.blocks.loads import LoadPlacing, StoneLoad, placings_of
from funicular.kinds.blocks.model import Blocks
from funicular.kinds.blocks.stonework import Stonework
from funicular.statics.limit.joint_forces import NEGLIGIBLE, ROUGHEST, JointForces, is_loaded, is_pressed
from funicular.statics.limit.limits import LimitSearches, first_least
from funicular.statics.limit.programme import Programme

# The share of its joints that the line needs is halved so often.
_HALVINGS = 6
# In a wall of more chains than this, the share of its joints that the line needs is halved only once.
_MANY_CHAINS = 500
# In a wall of more chains than this, asking what presses each joint within the bond would take minutes.
_MOST_QUESTIONED = 300
# A collapse factor within this of 1 carries the live load.
_CARRIED = 1e-7
# A line that keeps inside only by pressing so many times as hard as the loads need is wedged there, and is not shown.
_WEDGED = 3.0
# Two faces are opposite if the cosine between their normals is below this.
_OPPOSITE = -0.9
# A face of the ground that leans over a stone by more than this sine holds it down.
_OVERHANGS = 0.01


class PlacedLine(NamedTuple):
    """Under a `placing` of the loads: the least-pressed `line`, or None if it falls; and each joint's friction."""

    placing: LoadPlacing
    line: JointForces | None
    frictions: Floats


class WorstPlacing(NamedTuple):
    """A limit, and the placing of the loads that gives it."""

    limit: BlockLimitState
    placing: LoadPlacing


def _in_a_bond(problem: Blocks, work: Stonework, chains: StoneChains) -> Flags:
    """The joints between two single stones that both touch a third, as all do where the courses break joint."""
    keys = {f"piers[{number}]" for number, pier in enumerate(problem.piers) if pier.courses == 1}
    touching: dict[int, set[int]] = {number: set() for number, stone in enumerate(work.stones) if stone.key in keys}
    pairs = list(zip(chains.before.tolist(), chains.after.tolist(), strict=True))
    for one, other in pairs:
        if one in touching and other in touching:
            touching[one].add(other)
            touching[other].add(one)
    return np.array([bool(touching.get(one, set()) & touching.get(other, set())) for one, other in pairs])


def _surfaces(problem: Blocks, work: Stonework, chains: StoneChains) -> Surfaces:
    """With no friction given, seats and the joints in a run of stones do not slide.

    That would glue together stones that merely lie against one another, so they are only as rough as stone can be.
    So is every joint of a stone in a bond, whose beds would otherwise tie the wall together.
    """
    is_large = len(chains.firsts) > _MOST_QUESTIONED
    bond, sides = _in_a_bond(problem, work, chains), np.array([chains.before, chains.after])
    trusted = bond & is_large
    if problem.friction:
        return Surfaces(np.full(len(trusted), problem.friction), chains.seats, trusted, sides)
    never_slide = (chains.seats | chains.joints.in_a_run) & ~np.isin(sides, sides[:, bond]).any(axis=0)
    return Surfaces(np.where(never_slide, np.inf, ROUGHEST), chains.seats, trusted, sides)


class BlockAnalysis:
    """Each limit is that of the worst placing of the loads. One that did not settle is None; see `searches`."""

    def __init__(self, problem: Blocks, work: Stonework, chains: StoneChains, applied: Sequence[StoneLoad]) -> None:
        self.work, self.chains, self.size = work, chains, extent(work.corners)
        self.weights = problem.weight * np.array([stone.area for stone in work.stones])
        first = LoadPlacing(work, self.weights, applied)
        self._placings, self.tries_every_placing = placings_of(first, chains)
        self._dead_placings = list({each.dead_stones: each for each in self._placings}.values())
        self.has_live = any(each.live.any() for each in self._placings)
        self.force = float(np.abs(first.dead[:2]).sum())
        self.on_ground = np.flatnonzero((chains.before == GROUND) | (chains.after == GROUND))
        # Each joint carries only a part of a long building, by which its forces are best measured.
        typical = (self.force or float(self.weights.sum())) / len(self.on_ground)
        self.programme = Programme(
            chains.joints, self.size, typical, problem.friction, problem.strength, chains.balance()
        )
        self.surfaces = _surfaces(problem, work, chains)
        # The placing that gives the collapse factor, once that is found.
        self._collapsing: LoadPlacing | None = None
        self.searches = LimitSearches()

    def _grip(self, start: Floats | None = None) -> FrictionSearch:
        return FrictionSearch(self.programme, self.bedded, start)

    def _standing(self, placing: LoadPlacing, surfaces: Surfaces, *, live: bool) -> PlacedLine:
        grip = FrictionSearch(self.programme, surfaces)
        state = grip.state(self.chains.loads(placing.dead + placing.live if live else placing.dead))
        if state is None or not state.stands:
            return PlacedLine(placing, None, grip.frictions)
        return PlacedLine(placing, state.line, np.where(is_loaded(state.line), grip.frictions, 0))

    @cached_property
    def _without_live(self) -> list[PlacedLine]:
        announce("whether it stands")
        return [self._standing(each, self.surfaces, live=False) for each in self._dead_placings]

    @cached_property
    def bedded(self) -> Surfaces:
        """Stones that merely touch under the dead load have no friction between them under any further load.

        How much a later pressure would give them depends on how tightly they were built, which nobody knows.
        """
        lines = [each.line for each in self._without_live]
        if not all(lines):
            return self.surfaces
        pressed = np.any([is_pressed(line) for line in lines if line], axis=0)
        return self.surfaces._replace(frictions=np.where(pressed | self.surfaces.seats, self.surfaces.frictions, 0))

    @cached_property
    def _with_live(self) -> list[PlacedLine]:
        if not self.has_live:
            return self._without_live
        return [self._standing(each, self.bedded, live=True) for each in self._placings]

    @property
    def stands_without_live(self) -> bool:
        return all(each.line for each in self._without_live)

    @cached_property
    def _shown(self) -> PlacedLine:
        """Under all the loads, the placing that comes nearest to falling."""
        collapse, worst = self.collapse, self._collapsing
        if collapse and worst and collapse.value < 1 - _CARRIED:
            return PlacedLine(worst, None, collapse.frictions)
        return min(self._with_live, key=lambda each: (each.line is not None, each.placing is not worst))

    @property
    def stands(self) -> bool:
        """Under all the loads."""
        return self._shown.line is not None

    @property
    def placing(self) -> LoadPlacing:
        """That of the `chosen` line."""
        return self._shown.placing

    @cached_property
    def needs_rougher_stones(self) -> bool:
        """Whether masonry with no friction given stands only by more friction than any stone has."""
        if self.programme.friction:
            return False
        rough = self.surfaces._replace(frictions=np.minimum(self.surfaces.frictions, ROUGHEST))
        for live, standings in ((True, self._with_live), (False, self._without_live if self.has_live else [])):
            for placing, line, _ in standings:
                if line and (line.slides(ROUGHEST) & is_loaded(line)).any():
                    if_rough = partial(self._standing, placing, rough, live=live)
                    again = self.searches.run("whether its joints slide", if_rough)
                    if again and again.line is None:
                        return True
        return False

    @cached_property
    def jammed(self) -> int | None:
        """A stone of a pier that has a bed on the ground, and yet needs the ground to grip it or hold it down."""
        chains = self.chains
        parts: dict[str, list[int]] = {}
        inwards = np.where(chains.before == GROUND, 1, -1) * chains.joints.normals
        stones = np.maximum(chains.before, chains.after)
        for joint in self.on_ground.tolist():
            if self.work.stones[stones[joint]].ring is None:
                parts.setdefault(self.work.stones[stones[joint]].key, []).append(joint)
        for line in (each.line for each in (*self._with_live, *self._without_live) if each.line):
            pressed = is_pressed(line)
            for joints in parts.values():
                ways = inwards[joints][pressed[joints]]
                has_bed = (chains.seats[joints] & (inwards[joints].imag > 0)).any()
                is_gripped = (dot(ways[:, None], ways) < _OPPOSITE).any()
                if has_bed and (is_gripped or (ways.imag < -_OVERHANGS).any()):
                    return int(stones[joints[0]])
        return None

    def _furthest_inside(self, standing: PlacedLine) -> JointForces:
        """The least-pressed line itself, if another needs about the whole of some joint, or is wedged."""
        assert standing.line
        lines, wedging = [standing.line], _WEDGED * standing.line.pressure.sum()
        grip, loads = self._grip(standing.frictions), self.chains.loads(self.placing.dead + self.placing.live)
        halvings, rounds = _HALVINGS if len(self.chains.firsts) <= _MANY_CHAINS else 1, count(1)

        def fits_within(share: float) -> bool:
            if lines[-1].pressure.sum() > wedging:
                return False
            announce(f"the line furthest inside, {next(rounds)} of {halvings}")
            # Any line that fits will do for the drawing, so a share that does not settle is passed over.
            with suppress(NoSolutionError):
                if narrower := grip.least_pressed(loads, share):
                    lines.append(narrower)
                    return True
            return False

        bisect_to_edge(fits_within, 1.0, 0.0, halvings)
        return standing.line if lines[-1].pressure.sum() > wedging else lines[-1]

    def _nearest(self, standing: PlacedLine, on_stones: Floats) -> JointForces:
        loads = self.chains.loads(on_stones)
        line = self._grip(standing.frictions).nearest(loads)
        line = line or self._grip().nearest(loads)
        if line is None:
            # A live load may dwarf the dead ones, by which the programme measures its forces.
            force, own = self.force + float(np.abs(on_stones[:2]).sum()), self.programme
            scaled = Programme(own.joints, self.size, force, own.friction, own.strength, self.chains.balance())
            line = FrictionSearch(scaled, self.bedded).nearest(loads)
        if line is None:
            cause = "it cannot stand, and no line of thrust comes anywhere near; check the loads, sizes and units"
            raise NoSolutionError(cause, "blocks")
        return line

    @cached_property
    def chosen(self) -> JointForces:
        """Under all the loads, a line about as far inside as any; if none fits, the one that misses least."""
        if not self.stands:
            return self._nearest(self._shown, self.placing.dead + self.placing.live)
        line = self._furthest_inside(self._shown)
        if hangs(line):
            return self._furthest_inside(self._shown._replace(frictions=np.minimum(self._shown.frictions, ROUGHEST)))
        return line

    @cached_property
    def fall(self) -> JointForces | None:
        """A line whose movements show how it falls; None if it stands, with its live load and without."""
        if not self.stands:
            return self.collapse.line if self.collapse and self.collapse.value < 1 else self.chosen
        return next((self._nearest(each, each.placing.dead) for each in self._without_live if not each.line), None)

    def _factor(self, placing: LoadPlacing, way: int) -> WorstPlacing:
        """Of the tilt to the right (`way` 1) or to the left (-1), or else of the live load (0)."""
        growing = way * placing.tilted if way else placing.live
        # Joints that slip under the whole live load are the first to try.
        fallen = [
            each.frictions for each in (() if way else self._with_live) if each.placing is placing and not each.line
        ]
        grip = self._grip(fallen[0] if fallen else None)
        found = grip.factor(self.chains.loads(placing.dead), self.chains.loads(growing))
        return WorstPlacing(replace(found, way=way), placing)

    def _worsened(self, worst: WorstPlacing, way: int) -> WorstPlacing:
        """Each load is moved to the stone where it most helps the mechanism, for as long as the factor falls."""
        while math.isfinite(worst.limit.value):
            limit, placing = worst
            motions = self.chains.motions(limit.line.movements)
            motions = motions * np.sign(((way * placing.tilted if way else placing.live) * motions).sum())
            moved = self._factor(placing.worst_for(motions, 0 if way else limit.value, way * limit.value), way)
            if moved.limit.value >= limit.value * (1 - EQUAL):
                break
            worst = moved
        return worst

    def _worst(self, placings: Sequence[LoadPlacing], ways: Sequence[int]) -> WorstPlacing:
        found = [(self._factor(placing, way), way) for way in ways for placing in placings]
        tried = [each if self.tries_every_placing else self._worsened(each, way) for each, way in found]
        return first_least(tried, lambda each: each.limit.value)

    @cached_property
    def collapse(self) -> BlockLimitState | None:
        if not (self.has_live and self.stands_without_live):
            return None
        announce("the collapse factor")
        worst = self.searches.run("the collapse factor", partial(self._worst, self._placings, [0]))
        limit, self._collapsing = worst or (None, None)
        return limit

    @cached_property
    def tilt(self) -> BlockLimitState | None:
        if not self.stands_without_live:
            return None
        announce("the tilt factor")
        worst = self.searches.run("the tilt factor", partial(self._worst, self._dead_placings, [1, -1]))
        return worst.limit if worst else None

    def _thrust(self, number: int, sign: int) -> BlockLimitState:
        """At the ring's middle joint, which no pier takes in, less the sideways loads between there and its start."""
        chains, own = self.chains, self.work.rings[number]
        half = (len(own.ring.t) - 1) // 2
        # The rings' joints are the first contacts, one fewer for each than it has stones.
        joint = chains.joint_of[own.first - number + half - 1]
        towards_b = own.ring.curve.towards_b
        way = towards_b * (1 if chains.after[joint] > chains.before[joint] else -1)
        costs, found = self.programme.cost_of(np.array([joint]), np.array([sign * way + 0j])), []
        for placing, _, frictions in self._without_live:
            line = self._grip(frictions).extreme(chains.loads(placing.dead), costs)
            thrust = way * line.resultants[0, joint] - towards_b * placing.dead[0, own.first : own.first + half].sum()
            found.append(BlockLimitState(thrust if line.is_bounded else -sign * math.inf, line))
        return max(found, key=lambda each: sign * each.value)

    @cached_property
    def thrusts(self) -> dict[str, tuple[BlockLimitState | None, BlockLimitState | None]]:
        """The least and the greatest of each ring, without the live load."""
        found: dict[str, tuple[BlockLimitState | None, BlockLimitState | None]] = {
            ring.name: (None, None) for ring in self.work.rings
        }
        for number, name in enumerate(found if self.stands_without_live else ()):
            announce(f"the thrust of ring {number + 1} of {len(self.work.rings)}")
            found[name] = (
                self.searches.run(f"the least thrust of {name}", partial(self._thrust, number, 1)),
                self.searches.run(f"the greatest thrust of {name}", partial(self._thrust, number, -1)),
            )
        return found

    def _opposed(self, line: JointForces) -> float:
        """The lesser of what the ground pushes to the right and to the left; the rest only resists a load."""
        pushes = np.where(self.chains.before == GROUND, 1, -1)[self.on_ground] * line.forces.real[self.on_ground]
        opposed = min(pushes[pushes > 0].sum(), -pushes[pushes < 0].sum())
        return float(opposed) if opposed > NEGLIGIBLE * self.force else 0.0

    def _ground_thrust(self) -> float:
        thrusts = [0.0]
        for placing, line, frictions in self._without_live:
            if line and self._opposed(line):
                grip = self._grip(frictions)
                least = grip.least_sideways(self.chains.loads(placing.dead), self.on_ground)
                thrusts.append(self._opposed(least or line))
        return max(thrusts)

    @cached_property
    def ground_thrust(self) -> float | None:
        """The least thrust of stones that arch, without the live load. None if they need none, or form rings."""
        if self.work.rings or not self.stands_without_live:
            return None
        return self.searches.run("the least thrust", self._ground_thrust) or None
