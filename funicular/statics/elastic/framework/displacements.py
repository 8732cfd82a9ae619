"""Movements by virtual forces: of the joints from the rows, and along each piece from the strains summed along it.

By the unit-load method (Timoshenko and Young, Theory of Structures), the joints' movements u satisfy
    Aᵀ·u = GᵀG·q + strains of the loads + misfits,
and a place within a piece moves with the piece's start, and further by ∫(M·m/EI + N·n/EA + V·v/GA) ds up to it.
q and the strains are (unknowns, 1); the movement of every row is (rows,); places t and their movements are (places,).
"""

from functools import cached_property

import numpy as np

from funicular.core.numerics.peaks import Peak, longest
from funicular.core.numerics.plane import Flags, Floats, Vectors, distinct
from funicular.core.numerics.rounding import tidy
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.members.flexibility import RunningWork
from funicular.statics.elastic.members.rib import Rib

# Where nothing moves, terms of about this share of ∫ds/EI × load × size² have cancelled.
_CANCELLED = 1e-2


def strains_of(system: System, unknowns: Floats) -> Floats:
    """What the free rows' movements must take up: one column."""
    imposed: Floats = system.misfits.sum(axis=1, keepdims=True)
    return np.asarray(system.energy.strains(unknowns) + system.load_strains() + imposed)


def row_movements(system: System, free_movements: Floats) -> Floats:
    moved = system.settlements.copy()
    moved[system.rows.free] = free_movements[:, 0]
    return moved


class Deflection:
    """Of one member. `moved` holds the movement of every row."""

    def __init__(self, system: System, member: int, rib: Rib, moved: Floats) -> None:
        self._chain, self._rib = system.framework.members[member], rib
        self._flexibility, self._strain = system.flexibilities[member], system.actions.member_strains[member]
        self._work = RunningWork(self._flexibility, rib.loads)
        chain, rows = self._chain, system.rows
        # Each piece moves as a rigid body, less its strains: the shift of the point at A, and a turn.
        turns = moved[rows.members[member].turns[:, 0]] / rows.arm
        shifts = rows.vectors(moved)[list(chain.joints[:-1])] - (1j * turns + self._strain) * chain.points[:-1]
        self._rigid = np.array([shifts.real, shifts.imag, turns]) + self._work(chain.t[:-1], rib.starts)

    def __call__(self, t: Floats, after: bool | Flags = True) -> tuple[Vectors, Floats]:
        """Shift and rotation."""
        piece = self._rib.piece(t, after)
        x, y, rotation = self._rigid[:, piece] - self._work(t, self._rib.starts[:, piece])
        return x + 1j * y + (1j * rotation + self._strain) * self._chain.curve.point(t), rotation

    @cached_property
    def scale(self) -> float:
        """The largest movement, or the size of the terms that cancel where nothing moves."""
        shift, _ = self(self._chain.curve.outline(24))
        bending = float((self._flexibility.compliance()[0] * self._flexibility.weights).sum())
        return max(float(np.abs(shift).max()), _CANCELLED * bending * self._rib.force_scale * self._rib.size**2)

    @cached_property
    def largest(self) -> Peak:
        edges = distinct(np.concatenate([self._rib.edges, self._flexibility.edges]), self._chain.curve.tolerance)
        return longest(lambda t, after: self(t, after)[0], edges)

    def movements(self, t: Floats, after: bool | Flags) -> tuple[Floats, Floats, Floats]:
        shift, rotation = self(t, after)
        return tidy(shift.real, self.scale), tidy(shift.imag, self.scale), tidy(rotation, self.scale / self._rib.size)
