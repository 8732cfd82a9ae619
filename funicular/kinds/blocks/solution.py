"""The results of masonry of several parts: its checks, its mechanisms in words, and where it meets the ground."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.naming import listed
from funicular.core.numerics.plane import Vectors
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.checks import Check, Outcome, Subject
from funicular.core.solution.named import NamedTable
from funicular.core.solution.solution import Solution
from funicular.core.solution.values import MasonryLimits
from funicular.errors import NoSolutionError
from funicular.kinds.blocks.contacts import GROUND
from funicular.kinds.blocks.limits import BlockAnalysis
from funicular.kinds.blocks.model import Blocks
from funicular.statics.limit.joint_forces import ROUGHEST, JointForces, is_loaded, is_pressed
from funicular.statics.limit.limits import finite_value
from funicular.statics.limit.mechanism import JointMovement, moving_joints
from funicular.statics.limit.verdict import falls_under_live_load, no_mechanisms, probed, unchecked_crushing

# A failure names so many of the piers and rings that move.
_MOST_NAMED = 3
_MOVES = {
    "hinge": "would turn about",
    "sliding": "would slide at",
    "open": "would come away at",
    "crushing": "would crush at",
}
# A joint that is pressed to this share of what its whole width can bear fails by crushing, and not by turning.
_CRUSHES = 0.99


@dataclass(frozen=True)
class RingThrusts:
    """The range of a ring's horizontal force. An end that does not exist is None."""

    thrust_min: float | None
    thrust_max: float | None


@dataclass(frozen=True)
class MovingJoint:
    """A joint of a mechanism `between` two stones. It is a "hinge" about x and y, is "sliding", or is wholly "open"."""

    x: float
    y: float
    at: str
    between: tuple[str, str]


@dataclass(frozen=True)
class Foot:
    """Where the line meets the ground `under` a stone, and the reaction there. `e` is from the `width`'s middle."""

    under: str
    x: float
    y: float
    fx: float
    fy: float
    e: float
    width: float


class Failing(NamedTuple):
    """A stone that moves as the masonry falls, and the joint where it does."""

    stone: int
    movement: JointMovement


@dataclass(frozen=True, eq=False, kw_only=True)
class BlockSolution(Solution):
    """`on_bending` gives a sentence if it would fall once the long stones of its rings were divided."""

    problem: Blocks
    analysis: BlockAnalysis
    ground: list[Vectors]
    on_bending: Callable[[], str]

    @cached_property
    def failing(self) -> list[Failing]:
        """For some of the parts that fall, the lowest joint that gives way. Piers come before rings."""
        try:
            line = self.analysis.fall
        except NoSolutionError:
            # That it falls is known, and is said without the place.
            return []
        if line is None:
            return []
        chains, work = self.analysis.chains, self.analysis.work
        x, y, turns = chains.motions(line.movements)
        travels = np.abs(x + 1j * y + 1j * turns * work.centroids)
        movements = moving_joints(line)
        crushes = line.pressure > _CRUSHES * 2 * line.joints.half_lengths * (self.problem.strength or math.inf)
        found: dict[str, Failing] = {}
        bearing = [each for each in movements if each.how != "open"]
        for each in sorted(bearing or movements, key=lambda each: (round(each.point.imag, 9), each.point.real)):
            stones = [int(side[each.joint]) for side in (chains.before, chains.after) if side[each.joint] != GROUND]
            # A ring's end is the ring's joint, and not its pier's.
            stone = max(stones, key=lambda stone: (work.stones[stone].ring is not None, travels[stone]))
            middle = complex(line.joints.middles[each.joint])
            how = JointMovement(each.joint, "crushing", middle) if crushes[each.joint] else each
            found.setdefault(work.stones[stone].key, Failing(stone, how))
        return sorted(found.values(), key=lambda each: work.stones[each.stone].ring is not None)[:_MOST_NAMED]

    def _where_it_fails(self) -> str:
        said, decimals = [], 4 - math.ceil(math.log10(self.analysis.size))
        for stone, movement in self.failing:
            x, y = (round(part, decimals) + 0.0 for part in self._placed(movement.point))
            said.append(f"{self._name(stone)} {_MOVES[movement.how]} ({x:.10g}, {y:.10g})")
        return f" It fails where {listed(said)}." if said else ""

    @cached_property
    def _failure(self) -> str:
        """Empty if it stands, with its live load and without."""
        analysis = self.analysis
        if analysis.stands and analysis.stands_without_live:
            return ""
        if analysis.stands:
            opening = "It cannot stand without the live load."
        elif analysis.collapse and analysis.collapse.value < 1:
            opening = falls_under_live_load(finite_value(analysis.collapse))
        elif analysis.stands_without_live:
            opening = falls_under_live_load(None)
        else:
            opening = "It cannot stand, even without the live load." if analysis.has_live else "It cannot stand."
        return opening + self._where_it_fails()

    def _on_friction(self) -> str:
        """What leans on a friction that was not given, of masonry that stands."""
        analysis = self.analysis
        if analysis.needs_rougher_stones:
            return f"Its joints would slide, even with a friction of {ROUGHEST:g}; give friction."
        limits = {"tilt": analysis.tilt, "collapse": analysis.collapse}
        names = [name for name, each in limits.items() if each and each.rubs and not self.problem.friction]
        if not names:
            return ""
        factors = f"{' and '.join(names)} factor{'s' * (len(names) > 1)}"
        return f"Joints slide at the {factors}, with a friction of {ROUGHEST:g}, which may be too high; give friction."

    def _unsettled(self) -> list[str]:
        """Of the limits that have been sought so far."""
        return [f"No answer was found for {name}: {cause}." for name, cause in self.analysis.searches.unsettled.items()]

    @cached_property
    def _doubts(self) -> list[Check]:
        """What else masonry that stands leans on."""
        analysis, checks = self.analysis, probed("bending in its stones", self.on_bending)
        if analysis.jammed is not None:
            said = (
                f"It stands only because {self._name(analysis.jammed)} is jammed between two faces of the ground. "
                "A little play there may let it fall."
            )
            checks.append(Check(Subject.STANDING, Outcome.HOLDS, assumption=said))
        return checks + unchecked_crushing(analysis.collapse, self.problem.strength, "blocks.strength")

    def own_checks(self) -> tuple[Check, ...]:
        analysis = self.analysis
        factor = finite_value(analysis.collapse)
        if self._failure:
            checks = [Check(Subject.STANDING, Outcome.FAILS, self._failure, factor if (factor or 0) < 1 else None)]
        else:
            checks = [Check(Subject.STANDING, Outcome.HOLDS, factor=factor, assumption=self._on_friction())]
            checks += self._doubts
            # Only a limit that has been sought can be known to have no answer.
            _ = analysis.tilt, analysis.thrusts, analysis.ground_thrust
            if analysis.surfaces.trusted.any():
                said = (
                    "In a wall of so many stones, the joints within the bond are taken to grip, whatever presses them. "
                    "That may make its factors too high."
                )
                checks.append(Check(Subject.MASONRY_LIMIT, Outcome.HOLDS, assumption=said))
            if not analysis.tries_every_placing:
                said = (
                    "So many loads stand on joints that not every way of resting them on the stones was tried, only "
                    "those that the mechanisms point to. Move each load off its joint to be sure."
                )
                checks.append(Check(Subject.MASONRY_LIMIT, Outcome.HOLDS, assumption=said))
        return *checks, *(Check(Subject.MASONRY_LIMIT, Outcome.UNSETTLED, said) for said in self._unsettled())

    def _name(self, stone: int) -> str:
        return "the ground" if stone == GROUND else self.analysis.work.stones[stone].name

    def _placed(self, point: complex) -> tuple[float, float]:
        point += self.analysis.work.origin
        return tidy(point.real, self.analysis.size), tidy(point.imag, self.analysis.size)

    def mechanism(self, line: JointForces) -> tuple[MovingJoint, ...]:
        chains = self.analysis.chains
        moving = [
            MovingJoint(*self._placed(point), how, (self._name(chains.before[joint]), self._name(chains.after[joint])))
            for joint, how, point in moving_joints(line)
        ]
        return tuple(sorted(moving, key=lambda each: (each.x, each.y)))

    @cached_property
    def rings(self) -> Mapping[str, RingThrusts]:
        thrusts = {name: RingThrusts(*map(finite_value, ends)) for name, ends in self.analysis.thrusts.items()}
        return NamedTable(thrusts, "ring")

    @cached_property
    def masonry(self) -> MasonryLimits:
        analysis = self.analysis
        limits = {"tilt_factor": analysis.tilt, "collapse_factor": analysis.collapse}
        verdict = ["It stands under all the loads." if analysis.has_live else "It stands.", *no_mechanisms(limits)]
        if len(analysis.work.rings) == 1:
            [(limits["thrust_min"], limits["thrust_max"])] = analysis.thrusts.values()
        if self._failure:
            verdict = [self._failure]
        elif doubt := self._on_friction():
            verdict.append(doubt)
        thrust = analysis.ground_thrust
        finite = {name: limit for name, limit in limits.items() if limit and math.isfinite(limit.value)}
        return MasonryLimits(
            stands=analysis.stands,
            stands_without_live=analysis.stands_without_live,
            thrust_min=finite_value(limits.get("thrust_min")) if thrust is None else tidy(thrust, analysis.force),
            thrust_max=finite_value(limits.get("thrust_max")),
            min_thickness=None,
            safety_factor=None,
            tilt_factor=finite_value(analysis.tilt),
            collapse_factor=finite_value(analysis.collapse),
            hinges=NamedTable({name: self.mechanism(limit.line) for name, limit in finite.items()}, "limit"),
            verdict=(*verdict, *self._unsettled()),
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
