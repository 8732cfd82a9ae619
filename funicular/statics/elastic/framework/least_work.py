"""What equilibrium and least work must answer, however large the system.

Of all unknowns q with A·q = loads, the true ones make ½|G·q|² + misfit·q least: the complementary energy. Rigid parts
store none. What they leave open is decided as in the limit of very stiff, not rigid, parts: by a second, vanishing
energy. Arrays of loads, misfits and unknowns have one column for each case.

This is the force method by the theorem of least work (Timoshenko and Young, Theory of Structures). A is (free rows,
unknowns). Loads and movements are (free rows, cases); unknowns, strains and misfits are (unknowns, cases).
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from funicular.core.numerics.plane import Flags, Floats
from funicular.errors import NoSolutionError


class Energy(NamedTuple):
    """G, which is block-diagonal: the root of each bar's flexibility, and a block of three columns for each piece.

    `bars` is (bars,), and `pieces` is (pieces, rows of a block, 3).
    """

    bars: Floats
    pieces: Floats

    def strains(self, unknowns: Floats) -> Floats:
        """GᵀG·q"""
        count, cases = len(self.bars), unknowns.shape[1]
        of_pieces = self.pieces.swapaxes(1, 2) @ (self.pieces @ unknowns[count:].reshape(-1, 3, cases))
        return np.concatenate([self.bars[:, None] ** 2 * unknowns[:count], of_pieces.reshape(-1, cases)])

    def plus(self, share: float, other: "Energy") -> "Energy":
        """The energy whose flexibility is this one's and a share of another's."""
        bars = np.sqrt(self.bars**2 + share * other.bars**2)
        return Energy(bars, np.concatenate([self.pieces, share**0.5 * other.pieces], axis=1))

    def as_matrix(self) -> Floats:
        count, (pieces, height, _) = len(self.bars), self.pieces.shape
        matrix = np.zeros((count + height * pieces, count + 3 * pieces))
        if count:
            matrix[:count, :count] = np.diag(self.bars)
        for piece, block in enumerate(self.pieces):
            row, column = count + height * piece, count + 3 * piece
            matrix[row : row + height, column : column + 3] = block
        return matrix

    @property
    def largest(self) -> float:
        return float(np.abs(np.concatenate([self.bars, self.pieces.ravel()])).max(initial=0))


class LeastWork(Protocol):
    def under_loads(self, loads: Floats, misfit: Floats, vanishing: Callable[[], Floats]) -> Floats:
        """`misfit` is what the loads strain the pieces by; `vanishing` gives the same for the vanishing energy."""

    def elastic_response(self, misfit: Floats) -> Floats:
        """A self-stress whose strains close gaps that do no work on what is rigid. Only its strains are meant."""

    def under_misfit(self, misfit: Floats) -> Floats:
        """The self-stress that closes imposed gaps. It raises `RigidMisfitError` if that would be infinite."""


class Equilibrium(Protocol):
    """`degree` counts the independent self-stresses."""

    degree: int
    mechanisms: int

    def unbalanced(self, loads: Floats) -> Floats:
        """The part of some loads that would drive a mechanism, which is also how it would move."""

    def balanced(self, loads: Floats) -> Floats:
        """Unknowns that carry the loads: the only ones if the degree is 0."""

    def movements(self, strains: Floats) -> Floats:
        """The least u with Aᵀ·u = strains."""

    def least_work(self, real: Energy, vanishing: Callable[[], Energy]) -> LeastWork: ...


class RigidMisfitError(NoSolutionError):
    def __init__(self, cause: str = "", key: str = "", file: str = "") -> None:
        super().__init__(cause or "an imposed movement would strain what is rigid", key, file)


# A row that takes less than this share of a mechanism's movement stays still.
_STILL = 1e-7


def loose_rows(equilibrium: Equilibrium, count: int) -> Flags:
    """The rows that some mechanism moves. Loads drawn by lot drive every mechanism there is."""
    if not equilibrium.mechanisms:
        return np.zeros(count, bool)
    moved = np.abs(equilibrium.unbalanced(np.random.default_rng(0).normal(size=(count, 2)))).max(axis=1)
    loose: Flags = moved > _STILL * moved.max()
    return loose
