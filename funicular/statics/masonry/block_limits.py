"""Masonry of several parts: whether it stands, its limits, and how it would fall."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from funicular.errors import NoSolutionError
from funicular.geometry.contacts import GROUND
from funicular.geometry.stonework import Stonework
from funicular.model.blocks import Blocks
from funicular.model.fields import Table
from funicular.numerics.plane import Flags, Floats, Vectors, cross, dot
from funicular.numerics.rounding import tidy
from funicular.progress import announce
from funicular.statics.masonry.block_chains import Chains
from funicular.statics.masonry.block_values import Foot, MovingJoint, RingThrusts
from funicular.statics.masonry.programme import Line, Loads, Programme
from funicular.statics.solution.checks import Check, Outcome, Subject
from funicular.statics.solution.solution import Solution
from funicular.statics.solution.values import MasonryLimits

# The share of its joints that the line needs is halved so often; in a wall of more chains, only once.
_HALVINGS, _MANY_CHAINS = 6, 500
# A force, or a movement, below this share of the greatest is none.
NOTHING = 1e-7
# A shear above this share of the greatest force is more than any pressure that counts as none could hold.
_PLAIN_SHEAR = 1e-5
# Of two limits within this share of each other, the first is taken.
_EQUAL = 1e-9
# With no friction given, a line that hangs stones on unpressed joints gives way to one that needs no more than this.
_ROUGHEST = 1.0


class Applied(NamedTuple):
    """A load, the stone that holds it, and its number in the problem."""

    stone: int
    point: complex
    force: complex
    ccw: float
    source: int
    is_live: bool


class Factor(NamedTuple):
    """A limit and its line. `way` is 1 where the ground accelerates as if to tip all to the right."""

    value: float
    line: Line
    way: int = 1


def is_pressed(line: Line) -> Flags:
    return np.asarray(line.pressure > NOTHING * np.abs(line.forces).max())


def is_loaded(line: Line) -> Flags:
    return np.asarray(is_pressed(line) | (np.abs(line.forces) > _PLAIN_SHEAR * np.abs(line.forces).max()))


class BlockAnalysis:
    """`dead`, `live` and `tilted` are resultants on each stone; the last under 1 g to the right."""

    def __init__(self, problem: Blocks, work: Stonework, chains: Chains, applied: list[Applied], size: float) -> None:
        self.work, self.chains, self.applied, self.size = work, chains, applied, size
        self.weights = problem.weight * np.array([stone.area for stone in work.stones])
        self.dead, self.tilted = (self._resultants(way * self.weights) for way in (-1j, 1 + 0j))
        self.live = np.zeros_like(self.dead)
        for load in applied:
            resultant = load.force.real, load.force.imag, cross(load.point, load.force) + load.ccw
            (self.live if load.is_live else self.dead)[:, load.stone] += resultant
            if not load.is_live:
                self.tilted[:, load.stone] += -load.force.imag, 0, load.point.imag * load.force.imag
        self.has_live, self.force = bool(self.live.any()), float(np.abs(self.dead[:2]).sum())
        # Each joint carries only a part of a long building, by which its forces are best measured.
        typical = self.force / int(((chains.before == GROUND) | (chains.after == GROUND)).sum())
        self._with_friction = partial(
            Programme, chains.joints, size, typical, strength=problem.strength, balance=chains.balance()
        )
        self.programme = self._with_friction(problem.friction)
        self._own, self._all = chains.loads(self.dead), chains.loads(self.dead + self.live)

    def _resultants(self, forces: Vectors) -> Floats:
        return np.array([forces.real, forces.imag, cross(self.work.centroids, forces)])

    def _pressing_least(self, loads: Loads, programme: Programme, share: float = 1.0) -> Line | None:
        """Of the lines that fit, that with the least pressure in all, and so with no needless wedging."""
        joints = self.chains.joints
        return programme.solve(loads, programme.cost_of(np.arange(len(joints.chains)), joints.normals), share=share)

    def hangs(self, line: Line) -> bool:
        """Whether a joint carries shear though nothing presses it, as it may where no friction is given."""
        return not self.programme.friction and bool((is_loaded(line) & ~is_pressed(line)).any())

    @cached_property
    def under_all(self) -> Line | None:
        announce("whether it stands")
        return self._pressing_least(self._all, self.programme)

    @cached_property
    def without_live(self) -> Line | None:
        return self._pressing_least(self._own, self.programme) if self.has_live else self.under_all

    @cached_property
    def gripped(self) -> Line | None:
        """Under all the loads, a line well inside that the roughest of stones would hold."""
        programme = self._with_friction(_ROUGHEST)
        return self._furthest_inside(programme) or self._pressing_least(self._all, programme)

    def _furthest_inside(self, programme: Programme) -> Line | None:
        """None if a line needs about the whole of some joint."""
        line, fits, fails = None, 1.0, 0.0
        halvings = _HALVINGS if len(self.chains.firsts) <= _MANY_CHAINS else 1
        for halving in range(halvings):
            announce(f"the line furthest inside, {halving + 1} of {halvings}")
            if narrower := self._pressing_least(self._all, programme, (fits + fails) / 2):
                line, fits = narrower, (fits + fails) / 2
            else:
                fails = (fits + fails) / 2
        return line

    @cached_property
    def chosen(self) -> Line:
        """Under all the loads, a line about as far inside as any; if none fits, the one that misses least."""
        line = self.under_all
        if line is None:
            even = np.ones(len(self.chains.before))
            line = self.programme.solve(self._all, give=(even, even))
            if line is None:
                cause = "it cannot stand, and no line of thrust comes anywhere near; check the loads, sizes and units"
                raise NoSolutionError(cause, "blocks")
            return line
        if not (self.hangs(line) and self.gripped):
            line = self._furthest_inside(self.programme) or line
        return (self.gripped or line) if self.hangs(line) else line

    def _factor(self, growing: Floats, way: int = 1) -> Factor | None:
        found = self.programme.factor(self._own, self.chains.loads(way * growing))
        return None if found is None else Factor(*found, way)

    @cached_property
    def collapse(self) -> Factor | None:
        announce("the collapse factor")
        return self._factor(self.live) if self.has_live and self.without_live else None

    @cached_property
    def tilt(self) -> Factor | None:
        announce("the tilt factor")
        if not self.without_live:
            return None
        right, left = self._factor(self.tilted), self._factor(self.tilted, -1)
        return left if left and right and left.value < right.value * (1 - _EQUAL) else right

    def _thrust(self, number: int, sign: int) -> Factor | None:
        """At the ring's middle joint, which no pier takes in, less the sideways loads between there and its start."""
        rings, chains = self.work.rings, self.chains
        own, half = rings[number], (len(rings[number].ring.t) - 1) // 2
        # The rings' joints are the first contacts, one fewer for each than it has stones.
        joint = chains.joint_of[own.first - number + half - 1]
        towards_b = own.ring.curve.towards_b
        way = towards_b * (1 if chains.after[joint] > chains.before[joint] else -1)
        line = self.programme.solve(self._own, self.programme.cost_of(np.array([joint]), np.array([sign * way + 0j])))
        if line is None:
            return None
        thrust = way * line.resultants[0, joint] - towards_b * self.dead[0, own.first : own.first + half].sum()
        return Factor(thrust if line.is_bounded else -sign * math.inf, line)

    @cached_property
    def thrusts(self) -> dict[str, tuple[Factor | None, Factor | None]]:
        """The least and the greatest of each ring, without the live load."""
        found = {}
        for number, ring in enumerate(self.work.rings):
            announce(f"the thrust of ring {number + 1} of {len(self.work.rings)}")
            found[ring.name] = (
                (self._thrust(number, 1), self._thrust(number, -1)) if self.without_live else (None, None)
            )
        return found


def _value(limit: Factor | None) -> float | None:
    return float(tidy(limit.value, abs(limit.value))) if limit and math.isfinite(limit.value) else None


def failures_of(analysis: BlockAnalysis) -> tuple[str, ...]:
    if analysis.under_all and analysis.without_live:
        return ()
    if analysis.under_all:
        return ("It cannot stand without the live load.",)
    if analysis.collapse:
        # Rounded down, so that a factor just short of 1 never reads as the whole load.
        percent = min(math.floor(1000 * analysis.collapse.value) / 10, 99.9)
        return (f"It cannot stand under the live load: it collapses at {percent:g}% of it.",)
    return ("It cannot stand, even without the live load." if analysis.has_live else "It cannot stand.",)


def _without_friction(analysis: BlockAnalysis) -> list[str]:
    """What rests on shear in joints that nothing presses, of masonry that stands."""
    if analysis.under_all and analysis.hangs(analysis.under_all) and not analysis.gripped:
        return [f"But its joints would slide, even with a friction of {_ROUGHEST:g}; give friction."]
    limits = {"tilt": analysis.tilt, "collapse": analysis.collapse}
    names = [name for name, each in limits.items() if each and math.isfinite(each.value) and analysis.hangs(each.line)]
    if not names:
        return []
    factors = f"{' and '.join(names)} factor{'s' * (len(names) > 1)}"
    return [f"Joints that nothing presses carry shear at the {factors}, which may be too high; give friction."]


@dataclass(frozen=True, eq=False, kw_only=True)
class BlockSolution(Solution):
    problem: Blocks
    analysis: BlockAnalysis
    ground: list[Vectors]

    def own_checks(self) -> tuple[Check, ...]:
        if failures := failures_of(self.analysis):
            return (Check(Subject.STANDING, Outcome.FAILS, failures[0], _value(self.analysis.collapse)),)
        return (Check(Subject.STANDING, Outcome.HOLDS),)

    def _name(self, stone: int) -> str:
        return "the ground" if stone == GROUND else self.analysis.work.stones[stone].name

    def _placed(self, point: complex) -> tuple[float, float]:
        point += self.analysis.work.origin
        return tidy(point.real, self.analysis.size), tidy(point.imag, self.analysis.size)

    def moving_joints(self, line: Line) -> list[tuple[int, str, complex]]:
        """Each joint that moves in a line's mechanism, how, and the point that it turns about."""
        joints, (x, y, turn) = line.joints, line.movements
        ends = joints.middles + np.array([[1], [-1]]) * line.half_joints
        moved = x + 1j * y + 1j * turn * ends
        least, opening, found = NOTHING * np.abs(moved).max(), dot(joints.normals, moved), []
        for joint in np.flatnonzero(np.abs(moved).max(axis=0) > least).tolist():
            if abs(cross(joints.normals[joint], moved[0, joint])) > least:
                found.append((joint, "sliding", complex(joints.middles[joint])))
            elif opening[:, joint].min() > least:
                found.append((joint, "open", complex(joints.middles[joint])))
            else:
                found.append((joint, "hinge", complex(ends[opening[:, joint].argmin(), joint])))
        return found

    def mechanism(self, line: Line) -> tuple[MovingJoint, ...]:
        chains = self.analysis.chains
        moving = [
            MovingJoint(*self._placed(point), how, (self._name(chains.before[joint]), self._name(chains.after[joint])))
            for joint, how, point in self.moving_joints(line)
        ]
        return tuple(sorted(moving, key=lambda each: (each.x, each.y)))

    @cached_property
    def rings(self) -> Mapping[str, RingThrusts]:
        return Table({name: RingThrusts(*map(_value, ends)) for name, ends in self.analysis.thrusts.items()})

    @cached_property
    def masonry(self) -> MasonryLimits:
        analysis = self.analysis
        limits = {"tilt_factor": analysis.tilt, "collapse_factor": analysis.collapse}
        if len(analysis.work.rings) == 1:
            [(limits["thrust_min"], limits["thrust_max"])] = analysis.thrusts.values()
        verdict = ["It stands under all the loads." if analysis.has_live else "It stands."]
        if analysis.tilt and math.isinf(analysis.tilt.value):
            verdict.append("No mechanism exists under sideways acceleration.")
        if analysis.collapse and math.isinf(analysis.collapse.value):
            verdict.append("No mechanism exists under the live load: only crushing would limit it.")
        return MasonryLimits(
            stands=analysis.under_all is not None,
            stands_without_live=analysis.without_live is not None,
            thrust_min=_value(limits.get("thrust_min")),
            thrust_max=_value(limits.get("thrust_max")),
            min_thickness=None,
            safety_factor=None,
            tilt_factor=_value(analysis.tilt),
            collapse_factor=_value(analysis.collapse),
            hinges=Table(
                {key: self.mechanism(each.line) for key, each in limits.items() if each and _value(each) is not None}
            ),
            verdict=failures_of(analysis) or (*verdict, *_without_friction(analysis)),
        )

    @cached_property
    def foot_joints(self) -> list[int]:
        """Those on the ground that the chosen line bears on, from left to right."""
        chains, line = self.analysis.chains, self.analysis.chosen
        bearing = ((chains.before == GROUND) | (chains.after == GROUND)) & is_loaded(line)
        return sorted(np.flatnonzero(bearing).tolist(), key=lambda joint: line.joints.middles[joint].real)

    @cached_property
    def feet(self) -> tuple[Foot, ...]:
        analysis, feet = self.analysis, []
        chains, line = analysis.chains, analysis.chosen
        offsets = np.where(is_pressed(line), line.half_joints * line.shares, 0)
        forces = np.where(chains.before == GROUND, line.forces, -line.forces)
        for joint in self.foot_joints:
            x, y = self._placed(complex(line.joints.middles[joint] + offsets[joint]))
            fx, fy = (tidy(part, analysis.force) for part in (forces[joint].real, forces[joint].imag))
            e, width = (
                tidy(length, analysis.size) for length in (abs(offsets[joint]), 2 * line.joints.half_lengths[joint])
            )
            feet.append(Foot(self._name(max(chains.before[joint], chains.after[joint])), x, y, fx, fy, e, width))
        return tuple(feet)
