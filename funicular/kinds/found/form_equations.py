"""The equations of form-finding: the rows of equilibrium, with coordinates among the unknowns, and the conditions.

For given coordinates z all of them are linear in the forces N:  M(z)·N = b(z). Lengths are measured in the size of the
sketch and forces in a typical force, so that every number is about 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.framework import Framework
from funicular.core.numerics.damped_squares import Entries
from funicular.core.numerics.plane import Floats, Indices, Vectors
from funicular.statics.elastic.framework.rows import Rows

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


class ForceCondition(NamedTuple):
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

    def rates(self, spans: Vectors, directions: Vectors) -> tuple[Vectors, Vectors]:
        """By dx, and by dy."""
        return (
            self.per_length * directions.real + self.per_run * np.sign(spans.real) + self.per_span,
            self.per_length * directions.imag + self.per_climb * np.sign(spans.imag) + 1j * self.per_span,
        )


@dataclass(frozen=True, eq=False)
class FormEquations:
    """`free` numbers the coordinates that move: twice the joint, and one more for y. `loads` stay with their joints."""

    rows: Rows
    free: Indices
    loads: Vectors
    bar_loads: BarLoads
    conditions: Sequence[ForceCondition]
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

    @property
    def count(self) -> int:
        """Of the equations: the free rows of equilibrium, and then the conditions."""
        return len(self.rows.free) + len(self.conditions)

    def _of_ends(self, numbered: Indices, count: int) -> Indices:
        """(bars, 4): for x and y at each bar's first end and at its last, the place in `numbered`; or −1."""
        numbers = np.full(count, -1)
        numbers[numbered] = np.arange(len(numbered))
        return numbers.reshape(-1, 2)[self.framework.bars.ends].reshape(-1, 4)

    @cached_property
    def _rows_of_ends(self) -> Indices:
        return self._of_ends(self.rows.free, self.rows.count)

    @cached_property
    def _coordinates_of_ends(self) -> Indices:
        return self._of_ends(self.free, 2 * len(self.framework.points))

    def _on_ends(self, at_first: Vectors, at_last: Vectors) -> Floats:
        """(bars, 4): what each bar puts on its two ends, along the axes of their rows."""
        return np.asarray((np.column_stack([at_first, at_last]) / self.rows.axes[self.framework.bars.ends]).view(float))

    def directions(self, z: Floats) -> Vectors:
        """The direction of each bar."""
        return self._directions(self.spans(z))[0]

    def _directions(self, spans: Vectors) -> tuple[Vectors, Floats]:
        lengths = np.maximum(np.abs(spans), _NO_LENGTH * self.framework.size)
        return spans / lengths, lengths

    @cached_property
    def _of_conditions(self) -> tuple[Indices, Indices, Floats]:
        """The row, column and value of their entries in M."""
        entries = []
        for row, condition in enumerate(self.conditions, len(self.rows.free)):
            entries.append((row, condition.bar, 1))
            if condition.other is not None:
                entries.append((row, condition.other, -1))
        rows, columns, values = np.array(entries, int).reshape(-1, 3).T
        return rows, columns, values.astype(float)

    @cached_property
    def _wanted_forces(self) -> Floats:
        return np.array([condition.force for condition in self.conditions], float)

    def linear(self, z: Floats) -> tuple[Entries, Floats]:
        """M (equations, bars) and b (equations,)."""
        spans, loads = self.spans(z), self.loads.copy()
        directions, _ = self._directions(spans)
        is_free = self._rows_of_ends >= 0
        condition_rows, condition_bars, signs = self._of_conditions
        rows = np.concatenate([self._rows_of_ends[is_free], condition_rows])
        columns = np.concatenate([is_free.nonzero()[0], condition_bars])
        values = np.concatenate([self._on_ends(-directions, directions)[is_free], signs])
        np.add.at(loads, self.framework.bars.ends, self.bar_loads.of(spans)[:, None] / 2)
        wanted = np.append((loads / self.rows.axes).view(float)[self.rows.free], self._wanted_forces)
        return Entries(rows, columns, values, (self.count, len(spans))), wanted / self.force

    def length_rates(self, z: Floats) -> Floats:
        """∂length/∂z: (bars, coordinates)."""
        directions, moves = self.directions(z), self._coordinates_of_ends >= 0
        rates = np.zeros((len(directions), len(z)))
        rates[moves.nonzero()[0], self._coordinates_of_ends[moves]] = np.column_stack([-directions, directions]).view(
            float
        )[moves]
        return rates

    def rates(self, z: Floats, forces: Floats) -> Entries:
        """∂(M·N − b)/∂z: (equations, coordinates). A bar moved across itself by d turns by d over its length."""
        spans = self.spans(z)
        directions, lengths = self._directions(spans)
        turning = 1j * directions * forces / lengths
        pulls, weights = (
            (-directions.imag * turning, directions.real * turning),
            self.bar_loads.rates(spans, directions),
        )
        by_dx, by_dy = (
            self._on_ends(-pull - weight / (2 * self.force), pull - weight / (2 * self.force))
            for pull, weight in zip(pulls, weights, strict=True)
        )
        return self._assembled(by_dx, by_dy)

    def density_rates(self, z: Floats, forces: Floats, axis: int) -> Entries:
        """∂(M·N)/∂z while each N/length is held, by the coordinates of one axis alone: (equations, coordinates)."""
        pull = forces / self._directions(self.spans(z))[1] * (1j if axis else 1 + 0j)
        by_own = self._on_ends(-pull, pull)
        return self._assembled(0 * by_own, by_own) if axis else self._assembled(by_own, 0 * by_own)

    def _assembled(self, by_dx: Floats, by_dy: Floats) -> Entries:
        """From how the rows of each bar's ends change with its dx and with its dy, which are (bars, 4)."""
        # By bar, row of its ends, and coordinate of its ends.
        blocks = np.stack([-by_dx, -by_dy, by_dx, by_dy], axis=2) * self.framework.size
        bars, rows, coordinates = self._block_entries
        return Entries(
            self._rows_of_ends[bars, rows],
            self._coordinates_of_ends[bars, coordinates],
            blocks[bars, rows, coordinates],
            (self.count, len(self.free)),
        )

    @cached_property
    def _block_entries(self) -> tuple[Indices, ...]:
        """Where in each bar's block of 4 × 4 both the row and the coordinate are free."""
        return ((self._rows_of_ends >= 0)[:, :, None] & (self._coordinates_of_ends >= 0)[:, None]).nonzero()

    def may_be_redundant(self, z: Floats) -> bool:
        return not plainly_independent(self.linear(z)[0].dense()[: len(self.rows.free)])

    def residuals(self, z: Floats, forces: Floats) -> Floats:
        """M·N − b: (equations,)."""
        matrix, wanted = self.linear(z)
        return matrix.times(forces) - wanted

    def jacobian(self, z: Floats, forces: Floats) -> Floats:
        """Of the residuals, by z and then by N: (equations, coordinates + bars)."""
        return self.rates(z, forces).beside(self.linear(z)[0]).dense()
