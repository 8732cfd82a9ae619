"""The equations of form-finding: the rows of equilibrium, with coordinates among the unknowns, and the conditions.

For given coordinates z all of them are linear in the forces N:  M(z)·N = b(z). Lengths are measured in the size of the
sketch and forces in a typical force, so that every number is about 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.geometry.framework import Framework
from funicular.numerics.plane import Floats, Indices, Vectors
from funicular.statics.structure.rows import Rows

# Keeps a bar that is sketched with no length from dividing by zero.
_NO_LENGTH = 1e-12
# A squared singular value above this share of the sum of them all is far from rounding.
_PLAINLY_NOT_ZERO = 1e-13


def plainly_independent(columns: Floats) -> bool:
    """Cholesky's method succeeds if and only if AᵀA − s²I is positive: if every singular value of A exceeds s."""
    normal = columns.T @ columns
    try:
        np.linalg.cholesky(normal - _PLAINLY_NOT_ZERO * normal.trace() * np.eye(len(normal)))
    except np.linalg.LinAlgError:
        return False
    return True


class Condition(NamedTuple):
    """N of `bar` is `force`; or, with an `other` bar, equals that one's. `key` says where the problem asks for it."""

    key: str
    bar: int
    force: float = 0.0
    other: int | None = None


class BarLoads(NamedTuple):
    """Each bar's load is a·length + b·|dx| + c·|dy| + d·(dx + i·dy), and half goes to each of its ends."""

    per_length: Vectors
    per_run: Vectors
    per_climb: Vectors
    per_span: Vectors

    def of(self, spans: Vectors) -> Vectors:
        along = self.per_length * np.abs(spans) + self.per_span * spans
        return np.asarray(along + self.per_run * np.abs(spans.real) + self.per_climb * np.abs(spans.imag))

    def rates(self, spans: Vectors, ways: Vectors) -> tuple[Vectors, Vectors]:
        """By dx, and by dy."""
        return (
            self.per_length * ways.real + self.per_run * np.sign(spans.real) + self.per_span,
            self.per_length * ways.imag + self.per_climb * np.sign(spans.imag) + 1j * self.per_span,
        )


@dataclass(frozen=True, eq=False)
class FormEquations:
    """`free` numbers the coordinates that move: twice the joint, and one more for y. `loads` stay with their joints."""

    rows: Rows
    free: Indices
    loads: Vectors
    bar_loads: BarLoads
    conditions: Sequence[Condition]
    force: float

    @property
    def framework(self) -> Framework:
        return self.rows.framework

    @cached_property
    def sketch(self) -> Floats:
        return np.asarray(self.framework.points.view(float)[self.free] / self.framework.size)

    def points(self, z: Floats) -> Vectors:
        points = self.framework.points.copy()
        points.view(float)[self.free] = z * self.framework.size
        return points

    def spans(self, z: Floats) -> Vectors:
        points, ends = self.points(z), self.framework.bars.ends
        return points[ends[:, 1]] - points[ends[:, 0]]

    def lengths(self, z: Floats) -> Floats:
        return np.abs(self.spans(z)) / self.framework.size

    @cached_property
    def _rows_of_ends(self) -> Indices:
        """By bar, the rows of x and y at its first end and at its last. A held one is a spare row past the end."""
        count = len(self.rows.free) + len(self.conditions)
        numbers = np.full(self.rows.count, count)
        numbers[self.rows.free] = np.arange(len(self.rows.free))
        return numbers.reshape(-1, 2)[self.framework.bars.ends].reshape(-1, 4)

    def _on_joints(self, at_first: Vectors, at_last: Vectors) -> Floats:
        """One column for each bar, from what it puts on its two ends; in the free rows, then the conditions' rows."""
        ends = self.framework.bars.ends
        local = np.column_stack([at_first, at_last]) / self.rows.axes[ends]
        columns = np.zeros((len(self.rows.free) + len(self.conditions) + 1, len(ends)))
        columns[self._rows_of_ends, np.arange(len(ends))[:, None]] = local.view(float)
        return columns[:-1]

    def _ways(self, spans: Vectors) -> tuple[Vectors, Floats]:
        lengths = np.maximum(np.abs(spans), _NO_LENGTH * self.framework.size)
        return spans / lengths, lengths

    def linear(self, z: Floats) -> tuple[Floats, Floats]:
        """M and b."""
        spans, first = self.spans(z), len(self.rows.free)
        ways, _ = self._ways(spans)
        matrix, loads = self._on_joints(-ways, ways), self.loads.copy()
        np.add.at(loads, self.framework.bars.ends, self.bar_loads.of(spans)[:, None] / 2)
        for row, condition in enumerate(self.conditions, first):
            matrix[row, condition.bar] = 1
            if condition.other is not None:
                matrix[row, condition.other] = -1
        wanted = np.append(
            (loads / self.rows.axes).view(float)[self.rows.free], [each.force for each in self.conditions]
        )
        return matrix, wanted / self.force

    @cached_property
    def stretching(self) -> tuple[Floats, Floats]:
        """How each bar's dx, and its dy, change with each free coordinate."""
        joints, ends = self.free // 2, self.framework.bars.ends
        signs = (ends[:, 1:] == joints).astype(float) - (ends[:, :1] == joints)
        return np.where(self.free % 2 == 0, signs, 0), np.where(self.free % 2 == 1, signs, 0)

    def length_rates(self, z: Floats) -> Floats:
        (by_x, by_y), (ways, _) = self.stretching, self._ways(self.spans(z))
        return np.asarray(ways.real[:, None] * by_x + ways.imag[:, None] * by_y)

    def rates(self, z: Floats, forces: Floats) -> Floats:
        """The derivative of M·N − b by z. A bar that is moved across itself by d turns by d over its length."""
        spans = self.spans(z)
        ways, lengths = self._ways(spans)
        turning = 1j * ways * forces / lengths
        pulls, weights = (-ways.imag * turning, ways.real * turning), self.bar_loads.rates(spans, ways)
        rates = np.zeros((len(self.rows.free) + len(self.conditions), len(z)))
        for pull, weight, moving in zip(pulls, weights, self.stretching, strict=True):
            half = weight / (2 * self.force)
            rates += self._on_joints(-pull - half, pull - half) @ moving
        return rates * self.framework.size

    def may_be_redundant(self, z: Floats) -> bool:
        return not plainly_independent(self.linear(z)[0][: len(self.rows.free)])

    def misses(self, z: Floats, forces: Floats) -> Floats:
        matrix, wanted = self.linear(z)
        return matrix @ forces - wanted

    def jacobian(self, z: Floats, forces: Floats) -> Floats:
        """By z, and then by N."""
        return np.hstack([self.rates(z, forces), self.linear(z)[0]])
