"""Equilibrium and least work for a small system, from its singular values.

With A = U·Σ·Vᵀ of rank r, the columns of V beyond r are the self-stresses S, and those of U beyond r the mechanisms
(Pellegrino, Structural computations with the singular value decomposition of the equilibrium matrix, 1993). Then
    q = q₀ + S·x,    q₀ = A⁺·loads,    (G·S)ᵀ·(G·S)·x = −Sᵀ·(GᵀG·q₀ + misfit).
The self-stresses are chosen so that (G·S)ᵀ·(G·S) is the identity. The shapes are those of least_work.py.
"""

from collections.abc import Callable

import numpy as np

from funicular.core.numerics.plane import Floats
from funicular.statics.elastic.framework.least_work import Energy, RigidMisfitError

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


class _SelfStresses:
    """Self-stresses of unit energy that share none, so that each is found on its own; and those that store none."""

    def __init__(self, stresses: Floats, energy: Energy) -> None:
        root = energy.as_matrix()
        _, strengths, directions = np.linalg.svd(root @ stresses, full_matrices=False)
        stresses = stresses @ directions.T
        # The strengths come in falling order.
        soft = np.count_nonzero(strengths > _RIGID * np.abs(root).max(initial=0))
        self.elastic, self.rigid = stresses[:, :soft] / strengths[:soft], stresses[:, soft:]
        # The work of each mode on the strains of each unknown.
        self._work = (root @ self.elastic).T @ root

    def relaxed(self, unknowns: Floats, misfit: Floats) -> Floats:
        """With so much of each mode added that it does no work on the strains."""
        return np.asarray(unknowns - self.elastic @ (self._work @ unknowns + self.elastic.T @ misfit))


class DenseLeastWork:
    def __init__(
        self, equilibrium: DenseEquilibrium, stresses: Floats, real: Energy, vanishing: Callable[[], Energy]
    ) -> None:
        self._equilibrium, self._real = equilibrium, _SelfStresses(stresses, real)
        self._vanishing = _SelfStresses(self._real.rigid, vanishing()) if self._real.rigid.size else None

    def under_loads(self, loads: Floats, misfit: Floats, vanishing: Callable[[], Floats]) -> Floats:
        unknowns = self._real.relaxed(self._equilibrium.balanced(loads), misfit)
        return self._vanishing.relaxed(unknowns, vanishing()) if self._vanishing else unknowns

    def elastic_response(self, misfit: Floats) -> Floats:
        return self._real.relaxed(np.zeros_like(misfit), misfit)

    def under_misfit(self, misfit: Floats) -> Floats:
        if np.abs(self._real.rigid.T @ misfit).max(initial=0) > _NO_WORK * np.abs(misfit).max():
            raise RigidMisfitError
        unknowns = self.elastic_response(misfit)
        return self._vanishing.relaxed(unknowns, np.zeros_like(misfit)) if self._vanishing else unknowns
