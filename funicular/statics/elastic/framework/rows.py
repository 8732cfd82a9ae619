"""The rows of equilibrium: each joint balances.

The unknowns are the tension in each bar, and then three for each piece of a member: the force that its first joint
puts on it, and that joint's moment over the piece's length. A row is a way in which a joint can move: two
translations, one turn for all that is rigidly joined there, and one more for each hinged end. With B for the rows,
B·unknowns = loads + reactions; and by virtual work, Bᵀ·movements is the strain that goes with each unknown.
"""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from funicular.core.geometry.framework import FrameMember, Framework
from funicular.core.numerics.plane import Floats, Indices, Vectors

# Up to so many unknowns or rows, dense algebra is quicker than even importing the sparse.
_MOST_DENSE = 160


class MemberRows(NamedTuple):
    """One entry for each piece. Its unknowns start at `columns`; its ends turn in the rows `turns` (two columns).

    `to_start` turns its unknowns into a resultant about the member's start. `to_end` turns such a resultant into loads
    on the three `end_rows` of its second joint.
    """

    columns: Indices
    turns: Indices
    lengths: Floats
    end_rows: Indices
    to_start: Floats
    to_end: Floats


class Rows:
    """Moments are divided by `arm`, so that all rows are forces. `free` lists the rows that no support holds."""

    def __init__(self, framework: Framework) -> None:
        self.framework = framework
        joints, members = len(framework.points), framework.members
        pieces = sum(member.pieces for member in members)
        self.arm = sum(member.curve.length for member in members) / pieces if pieces else 1.0
        self.unknowns = len(framework.bars.ends) + 3 * pieces
        # A joint's translations are measured along its axis and across it; a roller's axis is the way it rolls.
        self.axes: Vectors = np.ones(joints, complex)
        for support in framework.supports:
            self.axes[support.joint] = support.direction * -1j
        # The row in which each joint turns, where some member is rigidly joined to it; and the joint of each such row.
        self.turn_of: dict[int, int] = {}
        self._turning: list[int] = []
        self.members: list[MemberRows] = []
        column = len(framework.bars.ends)
        for member in members:
            self.members.append(self._numbered(member, column))
            column += 3 * member.pieces
        self.count = 2 * joints + len(self._turning)
        self.free = self._free()
        self.is_dense = max(self.unknowns, len(self.free)) <= _MOST_DENSE
        self.matrix = self._matrix()

    def _turn(self, joint: int, hinged: bool) -> int:
        if not hinged and joint in self.turn_of:
            return self.turn_of[joint]
        row = 2 * len(self.axes) + len(self._turning)
        self._turning.append(joint)
        if not hinged:
            self.turn_of[joint] = row
        return row

    def _numbered(self, member: FrameMember, column: int) -> MemberRows:
        joints, t, points, arm = member.joints, member.t.tolist(), member.points.tolist(), self.arm
        numbers, blocks = [], []
        for piece, (start, end) in enumerate(pairwise(points)):
            first_turn, last_turn = (self._turn(joints[at], member.hinged[at]) for at in (piece, piece + 1))
            joint = joints[piece + 1]
            numbers.append([column + 3 * piece, first_turn, last_turn, 2 * joint, 2 * joint + 1, last_turn])
            axis = complex(self.axes[joint])
            to_start = [1, 0, 0, 0, 1, 0, -start.imag, start.real, t[piece + 1] - t[piece]]
            to_end = [axis.real, axis.imag, 0, -axis.imag, axis.real, 0, end.imag / arm, -end.real / arm, 1 / arm]
            blocks += to_start + to_end
        table, both = np.array(numbers), np.array(blocks).reshape(-1, 2, 3, 3)
        return MemberRows(table[:, 0], table[:, 1:3], both[:, 0, 2, 2], table[:, 3:], both[:, 0], both[:, 1])

    def _free(self) -> Indices:
        free = np.ones(self.count, bool)
        for joint, kind, _ in self.framework.supports:
            free[2 * joint + 1] = False
            if kind != "roller":
                free[2 * joint] = False
            if kind == "fixed" and joint in self.turn_of:
                free[self.turn_of[joint]] = False
        return free.nonzero()[0]

    def _of_bars(self) -> tuple[Indices, Indices, Floats]:
        """Row, column and value of each entry. Tension must be balanced by loads that pull the two ends apart."""
        framework, ends = self.framework, self.framework.bars.ends
        pulls = (framework.spans / framework.lengths)[:, None] * [-1, 1] / self.axes[ends]
        rows: Indices = 2 * ends[:, :, None] + np.arange(2)
        return rows.ravel(), np.arange(len(ends)).repeat(4), pulls.view(float).ravel()

    def _of_members(self) -> list[tuple[int, int, float]]:
        """A piece passes its force on to its second joint, where it has the further moment -cross(chord, force)."""
        entries: list[tuple[int, int, float]] = []
        for member, numbers in zip(self.framework.members, self.members, strict=True):
            points = member.points.tolist()
            pieces = zip(numbers.columns.tolist(), numbers.turns.tolist(), numbers.lengths.tolist(), strict=True)
            for piece, (column, (first_turn, last_turn), length) in enumerate(pieces):
                for joint, sign in ((member.joints[piece], 1), (member.joints[piece + 1], -1)):
                    along = sign / complex(self.axes[joint])
                    entries += [(2 * joint, column, along.real), (2 * joint + 1, column, along.imag)]
                    entries += [(2 * joint, column + 1, -along.imag), (2 * joint + 1, column + 1, along.real)]
                chord = (points[piece + 1] - points[piece]) / self.arm
                entries += [(last_turn, column, -chord.imag), (last_turn, column + 1, chord.real)]
                entries += [(first_turn, column + 2, length / self.arm), (last_turn, column + 2, -length / self.arm)]
        return entries

    def _matrix(self) -> Any:
        parts: list[Any] = [self._of_bars()] if len(self.framework.bars.ends) else []
        if self.is_dense:
            matrix = np.zeros((self.count, self.unknowns))
            for row, column, value in (*parts, *self._of_members()):
                matrix[row, column] = value
            return matrix
        from scipy.sparse import csr_array

        if self.members:
            parts.append(tuple(zip(*self._of_members(), strict=True)))
        rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
        sparse = csr_array((values, (rows, columns)), shape=(self.count, self.unknowns))
        sparse.eliminate_zeros()
        return sparse

    def joint_of(self, rows: Indices) -> Indices:
        return np.concatenate([np.arange(len(self.axes)).repeat(2), np.array(self._turning, int)])[rows]

    def on_joints(self, vectors: Vectors, turns: Floats) -> Floats:
        """Forces and moments over `arm`, or shifts and turns times it, one of each for every joint, as rows."""
        rows = np.zeros(self.count)
        rows[: 2 * len(vectors)] = (vectors / self.axes).view(float)
        for joint, row in self.turn_of.items():
            rows[row] = turns[joint]
        return rows

    def vectors(self, rows: Floats) -> Vectors:
        """The translations of some rows as one vector for each joint. A further axis passes through."""
        last = 2 * len(self.axes)
        return np.asarray(((rows[0:last:2] + 1j * rows[1:last:2]).T * self.axes).T)

    def add_carried(
        self, loads: Floats, member: int, pieces: Indices | slice, resultants: Floats, cases: Indices | int
    ) -> None:
        """Add to some cases what pieces carry to their second joints: resultants about the member's start."""
        numbers = self.members[member]
        loads[numbers.end_rows[pieces].T, cases] += np.vecdot(numbers.to_end[pieces], resultants.T[:, None]).T

    def starts(self, member: int, unknowns: Floats) -> Floats:
        """The resultant at the start of each piece, about the member's start: by component, piece and case."""
        numbers = self.members[member]
        first, pieces = numbers.columns[0], len(numbers.columns)
        return (numbers.to_start @ unknowns[first : first + 3 * pieces].reshape(pieces, 3, -1)).swapaxes(0, 1)

    def reactions(self, unknowns: Floats, loads: Floats) -> Floats:
        """By support, component (fx, fy, m) and case."""
        left_over = self.matrix @ unknowns - loads
        left_over[self.free] = 0
        found = np.zeros((len(self.framework.supports), 3, loads.shape[1]))
        for number, (joint, _, _) in enumerate(self.framework.supports):
            force = (left_over[2 * joint] + 1j * left_over[2 * joint + 1]) * self.axes[joint]
            found[number, 0], found[number, 1] = force.real, force.imag
            if joint in self.turn_of:
                found[number, 2] = left_over[self.turn_of[joint]] * self.arm
        return found
