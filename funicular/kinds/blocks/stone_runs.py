"""The order in which a board follows a thrust line through stones: run by run, each with a force polygon of its own.

A run is a row of stones that each pass their force on. Balance fixes one way to the ground from every stone; each
further run is redundant, and the force on one of its joints has to be given.
"""

from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import cross
from funicular.kinds.blocks.contacts import GROUND
from funicular.kinds.blocks.limits import BlockAnalysis
from funicular.kinds.blocks.thrust_lines import crossings
from funicular.statics.limit.joint_forces import NEGLIGIBLE


class StoneForce(NamedTuple):
    """Through a `point`: all that a `stone` weighs and carries, or else what a `joint` passes on."""

    vector: complex
    point: complex
    stone: int | None = None
    joint: int | None = None


class Run(NamedTuple):
    """`first` is its first ray, and each of `forces` turns that. `joints` has the force on each joint that it crosses.

    A run that is `given` one of those starts there; any other starts from the stone where earlier runs end.
    """

    chain: int
    first: StoneForce
    forces: list[StoneForce]
    joints: list[StoneForce]
    given: StoneForce | None

    @property
    def stones(self) -> list[int]:
        return [force.stone for force in self.forces if force.stone is not None]


def _nearest_on_line(vector: complex, moment: float, point: complex) -> complex:
    """Of the line of a force that has this moment about the origin."""
    return point - 1j * vector * (moment - cross(point, vector)) / abs(vector) ** 2 if vector else point


class StoneRuns:
    def __init__(self, analysis: BlockAnalysis) -> None:
        self._analysis, self._chains, self._points = analysis, analysis.chains, crossings(analysis.chosen)
        chains = self._chains
        self._ends = np.column_stack([chains.before[chains.firsts], chains.after[chains.lasts]]).tolist()
        self._heights = np.maximum.reduceat(chains.joints.middles.imag, chains.firsts).round(9).tolist()

    def _weight(self, stone: int) -> StoneForce:
        fx, fy, moment = (self._analysis.placing.dead[:, stone] + self._analysis.placing.live[:, stone]).tolist()
        centroid = complex(self._analysis.work.centroids[stone])
        return StoneForce(complex(fx, fy), _nearest_on_line(complex(fx, fy), moment, centroid), stone)

    def _passed(self, joint: int, onto: int) -> StoneForce:
        """What a joint exerts on one of its two stones."""
        line = self._analysis.chosen
        vector, middle = complex(*line.resultants[:2, joint]), complex(line.joints.middles[joint])
        if abs(vector) < NEGLIGIBLE * self._analysis.force:
            return StoneForce(0j, middle, joint=joint)
        near = middle if np.isnan(self._points[joint]) else complex(self._points[joint])
        point = _nearest_on_line(vector, float(line.resultants[2, joint]), near)
        return StoneForce(vector if onto == self._chains.after[joint] else -vector, point, joint=joint)

    def _along(self, chain: int, *, backwards: bool) -> tuple[list[StoneForce], list[StoneForce]]:
        """The forces on its joints, and the weights between them."""
        chains = self._chains
        joints = range(chains.firsts[chain], chains.lasts[chain] + 1)[:: -1 if backwards else 1]
        onto = (chains.before if backwards else chains.after)[list(joints)].tolist()
        return list(map(self._passed, joints, onto)), list(map(self._weight, onto[:-1]))

    def _redundant(self, chain: int) -> Run:
        """From left to right. Its highest joint is given, since errors then have the shortest way to grow."""
        middles = self._chains.joints.middles
        backwards = middles[self._chains.firsts[chain]].real > middles[self._chains.lasts[chain]].real
        joints, weights = self._along(chain, backwards=bool(backwards))
        given = max(joints, key=lambda force: (bool(force.vector), round(middles[force.joint or 0].imag, 9)))
        return Run(chain, joints[0], weights, joints, given)

    def _carrying(self, chain: int, stone: int) -> Run:
        """From a stone whose other joints are known."""
        chains = self._chains
        joints, weights = self._along(chain, backwards=self._ends[chain][0] != stone)
        own = np.flatnonzero((chains.before == stone) | (chains.after == stone)).tolist()
        known = [self._passed(joint, stone) for joint in own if joint != joints[0].joint]
        known = sorted((force for force in known if force.vector), key=lambda force: round(abs(force.vector.real), 6))
        # The greatest thrust goes first and any that cancels it last, so that the strings cross the plumb lines well.
        weight = self._weight(stone)
        first = known.pop() if known else StoneForce(0j, weight.point)
        return Run(chain, first, [weight, *known, *weights], joints, None)

    def _ways_down(self) -> dict[int, int]:
        """For each stone where runs meet, the lowest run that leads on to the ground; from the ground up."""
        ways: dict[int, int] = {}
        reached, waiting = {GROUND}, sorted(range(len(self._ends)), key=self._heights.__getitem__)
        for _ in self._chains.junctions:
            chain = next(at for at in waiting if (self._ends[at][0] in reached) != (self._ends[at][1] in reached))
            [stone] = set(self._ends[chain]) - reached
            ways[stone] = chain
            reached.add(stone)
        return ways

    @property
    def redundants(self) -> int:
        return len(self._ends) - len(self._chains.junctions)

    def runs(self) -> list[Run]:
        ways = self._ways_down()
        others = sorted(set(range(len(self._ends))) - set(ways.values()))
        redundant = sorted(
            map(self._redundant, others), key=lambda run: (-self._heights[run.chain], run.first.point.real)
        )
        return redundant + [self._carrying(chain, stone) for stone, chain in reversed(ways.items())]
