"""The construction for joints, bars and members.

A funicular polygon and its closing string share the loads on each piece of a member to its two joints. What is left of
the piece is a bar along its chord, and a moment at each end that is rigidly joined, with the pair of forces that
balances it. The reactions and the method of joints then find those; and each member's thrust line follows.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.framework import Actions, Framework
from funicular.core.numerics.plane import Floats, dot
from funicular.graphic.construction import Construction, Layout, Spare
from funicular.graphic.force_polygon import LoadLine
from funicular.graphic.joint_by_joint import Balance, MethodOfJoints
from funicular.graphic.outer_forces import find_reactions
from funicular.graphic.poles import PassingPoint, TrialPolygon
from funicular.graphic.strips import Group, PlacedForce, couple, groups_on

# A member with less than this share of the greatest force is idle: it holds rounding, which has no thrust line.
_IDLE = 1e-11


@dataclass(frozen=True)
class Computed:
    """Values from elsewhere. The construction takes only which cables are `slack`, and its redundants.

    `pieces` has for each the force and the couple that its first joint puts on it, and the couple that its second does.
    """

    bars: Floats
    pieces: Sequence[tuple[complex, float, float]]
    reactions: Floats
    slack: Sequence[int]
    redundants: int


class MemberPiece(NamedTuple):
    """`shares` are what its loads put on its two joints. Its unknowns are `pull` and the end `moments`, if any."""

    member: int
    joints: tuple[int, int]
    chord: complex
    shares: tuple[complex, complex]
    pull: int
    moments: tuple[int | None, int | None]


class WholeStructure:
    """The unknowns are the bars, then those of the pieces, then the reactions. Moments are divided by `arm`."""

    def __init__(self, framework: Framework, actions: Actions, computed: Computed) -> None:
        self.framework, self.actions, self.arm = framework, actions, framework.size
        self._pushes: list[list[tuple[int, complex]]] = [[] for _ in framework.points]
        self._turns: dict[int, list[tuple[int, complex]]] = {joint: [] for joint in sorted(framework.rigid_joints)}
        self.loads: list[complex] = actions.forces.tolist()
        self.names: list[str] = list(framework.bars.names)
        self._spare: list[float] = computed.bars.tolist()
        along = (framework.spans / framework.lengths).tolist()
        for bar, (first, last) in enumerate(framework.bars.ends.tolist()):
            self._pushes[first].append((bar, along[bar]))
            self._pushes[last].append((bar, -along[bar]))
        self.pieces: list[MemberPiece] = []
        # For each unknown moment, the name of the far end of the piece that it turns; none for a support's.
        self.moments: dict[int, str] = {}
        for member in range(len(framework.members)):
            self._add_member(member, computed)
        self._first_reaction = len(self.names)
        self._components = [self._add_support(number, computed) for number in range(len(framework.supports))]

        self.outer = find_reactions(framework, self.loads, actions.couples.tolist())
        known = dict.fromkeys(computed.slack, 0.0)
        if self.outer:
            for force, components in zip(self.outer.forces, self._components, strict=True):
                known |= {unknown: dot(force, direction) for unknown, direction in components if direction}
        self.balances = [Balance(joint, self.loads[joint], terms) for joint, terms in enumerate(self._pushes)]
        for joint, terms in self._turns.items():
            self.balances.append(Balance(joint, complex(actions.couples[joint]) / self.arm, terms, turns=True))
        # A joint's moments are taken next to its forces, so that the work moves steadily through the structure.
        self.balances.sort(key=lambda balance: balance.joint)
        reactions = range(self._first_reaction, len(self.names))
        self.march = MethodOfJoints(
            self.balances, len(self.names), known, reactions, self._spare.__getitem__, computed.redundants
        )
        self.forces = np.array(self.march.values[: len(along)])
        self._greatest = max(map(abs, self.march.values))

    def _unknown(self, name: str, spare: float) -> int:
        self.names.append(name)
        self._spare.append(spare)
        return len(self.names) - 1

    def _shares(self, groups: Sequence[Group], start: complex, end: complex) -> tuple[complex, complex]:
        if not groups:
            return 0j, 0j
        line = LoadLine(groups)
        division = (
            TrialPolygon(line, [PassingPoint(0, start, ""), PassingPoint(len(line.forces), end, "")], 1)
            .divisions[0]
            .point
        )
        return division, line.points[-1] - division

    def _add_member(self, number: int, computed: Computed) -> None:
        framework = self.framework
        member, points = framework.members[number], framework.members[number].points.tolist()
        groups = groups_on(self.actions.loadings[number], member.t[1:-1].tolist(), 1)
        owners = member.t[1:-1].searchsorted([group.t - member.curve.tolerance for group in groups])
        cuts = owners.searchsorted(np.arange(member.pieces + 1))
        for index in range(member.pieces):
            joints, chord = (member.joints[index], member.joints[index + 1]), points[index + 1] - points[index]
            shares = self._shares(groups[cuts[index] : cuts[index + 1]], points[index], points[index + 1])
            force, *couples = computed.pieces[len(self.pieces)]
            along, ends = chord / abs(chord), [framework.name_of(joint) for joint in joints]
            pull = self._unknown(
                f"the pull of {member.name} from {ends[0]} to {ends[1]}", -dot(force + shares[0], along)
            )
            terms, moments = [(pull, along)], list[int | None]()
            for end, joint in enumerate(joints):
                moment = None
                if not member.hinged[index + end]:
                    moment = self._unknown(f"the moment in {member.name} at {ends[end]}", couples[end] / self.arm)
                    self._turns[joint].append((moment, -1 + 0j))
                    self.moments[moment] = ends[1 - end]
                    terms.append((moment, -1j * along * self.arm / abs(chord)))
                moments.append(moment)
            for joint, share, sign in zip(joints, shares, (1, -1), strict=True):
                self.loads[joint] += share
                self._pushes[joint] += [(unknown, sign * term) for unknown, term in terms]
            self.pieces.append(MemberPiece(number, joints, chord, shares, pull, (moments[0], moments[1])))

    def _add_support(self, number: int, computed: Computed) -> list[tuple[int, complex]]:
        """Its unknowns, each with its direction; 0 for a moment."""
        joint, kind, direction = self.framework.supports[number]
        name, (fx, fy, moment) = self.framework.names[joint], computed.reactions[number].tolist()
        ways = {"": direction} if kind == "roller" else {"horizontal ": 1 + 0j, "vertical ": 1j}
        components = []
        for words, way in ways.items():
            components.append((self._unknown(f"the {words}reaction at {name}", dot(complex(fx, fy), way)), way))
        self._pushes[joint] += components
        if kind == "fixed" and joint in self._turns:
            components.append((self._unknown(f"the fixing moment at {name}", moment / self.arm), 0j))
            self._turns[joint].append((components[-1][0], 1 + 0j))
            self.moments[components[-1][0]] = ""
        return components

    def unknowns_of_support(self, number: int) -> list[int]:
        return [unknown for unknown, _ in self._components[number]]

    def reactions(self) -> list[tuple[complex, float]]:
        """The force and the counter-clockwise moment of each support."""
        values = self.march.values
        return [
            (
                sum((values[unknown] * way for unknown, way in components), 0j),
                self.arm * sum(values[unknown] for unknown, way in components if not way),
            )
            for components in self._components
        ]

    def ends_of(self, piece: MemberPiece) -> list[tuple[complex, float]]:
        """The force and the couple that each of its two joints puts on a piece."""
        values, along = self.march.values, piece.chord / abs(piece.chord)
        couples = [0.0 if unknown is None else values[unknown] * self.arm for unknown in piece.moments]
        carried = (1j * sum(couples) / abs(piece.chord) - values[piece.pull]) * along
        return [(carried - piece.shares[0], couples[0]), (-carried - piece.shares[1], couples[1])]

    def member(self, number: int, sections: Sequence[float] = (), strips: int = 8) -> Construction:
        """A member's own polygon, in which what acts on it at its inner joints is laid off among its loads."""
        chain = self.framework.members[number]
        ends = [self.ends_of(piece) for piece in self.pieces if piece.member == number]
        scale = max(abs(force) + abs(moment) / chain.curve.size for pair in ends for force, moment in pair)
        if scale < _IDLE * self._greatest:
            ends, scale = [[(0j, 0.0), (0j, 0.0)] for _ in ends], self._greatest
        joined = []
        for before, after, t, point in zip(
            ends, ends[1:], chain.t[1:].tolist(), chain.points[1:].tolist(), strict=False
        ):
            force, moment = before[1][0] + after[0][0], before[1][1] + after[0][1]
            joined += [Group(t, [PlacedForce(force, point)]), Group(t, couple(moment, point, chain.curve.size / 2))]
        layout = Layout(self.actions.loadings[number], ("fixed", "fixed"), joined=joined, least_scale=scale)
        return Construction(layout, Spare(*ends[0][0]), sections, strips)
