"""Equilibrium and least work for a small system, from its singular values."""

from collections.abc import Callable

import numpy as np

from funicular.numerics.plane import Floats
from funicular.statics.structure.least_work import Energy, RigidMisfitError

# The rows' entries are about 1, so a singular value below this is a mechanism, missed only by the input's rounding.
_SINGULAR = 1e-9
# A self-stress whose root of energy is below this share of the largest strains nothing.
_RIGID = 1e-11
# Work on a rigid self-stress below this share of the misfit is rounding.
_NO_WORK = 1e-9


class DenseEquilibrium:
    def __init__(self, matrix: Floats) -> None:
        left, strengths, right = np.linalg.svd(matrix)
        rank = int(np.count_nonzero(strengths > _SINGULAR))
        self.degree, self.mechanisms = matrix.shape[1] - rank, matrix.shape[0] - rank
        self._inverse = right[:rank].T / strengths[:rank] @ left[:, :rank].T
        self._motions, self._self_stresses = left[:, rank:], right[rank:].T

    def unbalanced(self, loads: Floats) -> Floats:
        return np.asarray(self._motions @ (self._motions.T @ loads))

    def balanced(self, loads: Floats) -> Floats:
        return np.asarray(self._inverse @ loads)

    def movements(self, strains: Floats) -> Floats:
        return np.asarray(self._inverse.T @ strains)

    def least_work(self, real: Energy, vanishing: Callable[[], Energy]) -> "DenseLeastWork":
        return DenseLeastWork(self, self._self_stresses, real, vanishing)


def _modes(stresses: Floats, energy: Energy) -> tuple[Floats, Floats]:
    """Self-stresses of unit energy that share none, so that each is found on its own; and those that store none."""
    roots = energy.rooted(stresses)
    if stresses.shape[1] > 1:
        _, strengths, directions = np.linalg.svd(roots, full_matrices=False)
        stresses = stresses @ directions.T
    else:
        strengths = np.sqrt(roots[:, 0] @ roots)
    soft = strengths > _RIGID * energy.largest
    return stresses[:, soft] / strengths[soft], stresses[:, ~soft]


class DenseLeastWork:
    def __init__(
        self, equilibrium: DenseEquilibrium, stresses: Floats, real: Energy, vanishing: Callable[[], Energy]
    ) -> None:
        self._equilibrium, self._real = equilibrium, real
        self._elastic, self._rigid = _modes(stresses, real)
        self._vanishing = vanishing() if self._rigid.size else None

    def under_loads(self, loads: Floats, misfit: Floats, vanishing: Callable[[], Floats]) -> Floats:
        unknowns = self._equilibrium.balanced(loads)
        unknowns = unknowns - self._elastic @ (self._elastic.T @ (self._real.strains(unknowns) + misfit))
        return self._decided(unknowns, vanishing) if self._vanishing else unknowns

    def _decided(self, unknowns: Floats, misfit: Callable[[], Floats | float]) -> Floats:
        assert self._vanishing is not None
        modes, _ = _modes(self._rigid, self._vanishing)
        return np.asarray(unknowns - modes @ (modes.T @ (self._vanishing.strains(unknowns) + misfit())))

    def under_misfit(self, misfit: Floats) -> Floats:
        if np.abs(self._rigid.T @ misfit).max(initial=0) > _NO_WORK * np.abs(misfit).max():
            raise RigidMisfitError
        unknowns = -self._elastic @ (self._elastic.T @ misfit)
        return self._decided(unknowns, lambda: 0.0) if self._vanishing else np.asarray(unknowns)
