"""Equilibrium and least work for a large system, by sparse elimination.

The forces are the unknowns throughout. A stiffness matrix would square the condition number, which on a long truss
costs ten digits. So equilibrium and compatibility are solved together, with F = GᵀG for the flexibility:
    [F  Aᵀ] [ q]   [−misfit]
    [A  0 ] [−u] = [ loads ]
by sparse LU and iterative refinement (the augmented system of Björck, Numerical Methods for Least Squares Problems).
A is (free rows, unknowns). Loads and movements u are (free rows, cases); q and misfits are (unknowns, cases).
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from funicular.core.model import limits
from funicular.core.numerics.plane import Floats
from funicular.errors import NoSolutionError
from funicular.statics.elastic.framework.least_work import Energy, RigidMisfitError

# A singular value below this is a mechanism. A sound truss of 25,000 panels has one of about 1e-8.
_SINGULAR = 1e-11
# Flexibilities are scaled to about this, so that elimination pivots on the rows of equilibrium and not on them.
_FLEXIBILITY = 1e-6
# Each mechanism gets a spring of this stiffness, too soft to carry anything, so that the system can be factorised.
_SPRING = 1e-16
# Rigid parts are given this share of the others' flexibility, whose effect the iteration then removes. Each later
# share costs two digits, and is kept for a self-stress that strains so little that the one before does not settle.
_NEARLY_RIGID = 1e-6, 1e-8, 1e-10, 1e-12
# Iterative refinement has converged when a step is below this share of the answer.
_CONVERGED = 1e-14
# Steps of iterative refinement that stop shrinking below this share of the answer are held up only by rounding.
_STALLED = 1e-7
# Iterative refinement is given up after so many steps.
_MOST_STEPS = 60
# Random vectors keep a length of about 1 in each direction of a null space, and far less than this in any other.
_KEPT = 1e-3
# A piece whose weakest way of straining has less than this share of the root of its strongest is rigid in that way.
_RIGID = 1e-7


def _projected(factors: Any, vectors: Floats, part: slice, sign: int) -> Floats:
    """On to the null space of A (the unknowns' part, sign 1), or of Aᵀ (the rows' part, sign -1).

    With K = [[α, Aᵀ], [A, -α]], that block of ±α·K⁻¹ scales each singular direction by α²/(σ² + α²). Twice is sharper.
    """
    for _ in range(2):
        whole = np.zeros((factors.shape[0], vectors.shape[1]))
        whole[part] = vectors
        vectors = sign * _SINGULAR * factors.solve(whole)[part]
    return vectors


class SparseEquilibrium:
    def __init__(self, matrix: Any) -> None:
        self._matrix = sparse.csc_array(matrix)
        rows, unknowns = matrix.shape
        self._of_unknowns, self._of_rows = slice(unknowns), slice(unknowns, None)
        self._square = self._factors_if_determinate()
        # Maxwell's rule ties the two counts together, so only the smaller need be found.
        smaller = 0 if self._square else self._smaller_nullity()
        self.degree, self.mechanisms = smaller + max(unknowns - rows, 0), smaller + max(rows - unknowns, 0)

    def _factors_if_determinate(self) -> Any:
        rows, unknowns = self._matrix.shape
        if rows != unknowns:
            return None
        try:
            factors = splu(self._matrix)
        except RuntimeError:
            return None
        # One step of inverse iteration, from loads drawn by lot, gives the least singular value near enough.
        with np.errstate(all="ignore"):
            forces = factors.solve(np.random.default_rng(0).normal(size=rows))
            growth = np.linalg.norm(factors.solve(forces, "T")) / np.linalg.norm(forces)
        return factors if growth < 1 / _SINGULAR else None

    @cached_property
    def _augmented(self) -> Any:
        rows, unknowns = self._matrix.shape
        return self.factorised(_SINGULAR * sparse.eye_array(unknowns), _SINGULAR) if rows else None

    def factorised(self, flexibility: Any, spring: float) -> Any:
        springs = -spring * sparse.eye_array(self._matrix.shape[0]) if spring else None
        return splu(sparse.block_array([[flexibility, self._matrix.T], [self._matrix, springs]], format="csc"))

    def _smaller_nullity(self) -> int:
        """The rank of ever more random vectors, projected on to the null space, until they span it."""
        rows, unknowns = self._matrix.shape
        part, sign = (self._of_rows, -1) if rows <= unknowns else (self._of_unknowns, 1)
        lots, count = np.random.default_rng(0), 2
        while rows:
            projected = _projected(self._augmented, lots.normal(size=(min(rows, unknowns), count)), part, sign)
            rank = int((np.linalg.svd(projected, compute_uv=False) > _KEPT).sum())
            if rank <= count - 2:
                return rank
            limits.at_most(rank, limits.MECHANISMS, "mechanisms beside as many redundants", "structure")
            count = min(4 * count, limits.MECHANISMS + 3)
        return 0

    def unbalanced(self, loads: Floats) -> Floats:
        return _projected(self._augmented, loads, self._of_rows, -1) if self.mechanisms else np.zeros_like(loads)

    @cached_property
    def _plain(self) -> "_IterativeRefinement":
        equal = sparse.eye_array(self._matrix.shape[1], format="csr")
        return _IterativeRefinement(self, self._matrix, equal, None)

    def balanced(self, loads: Floats) -> Floats:
        if not self._matrix.shape[1]:
            return np.zeros((0, loads.shape[1]))
        if not self._square:
            return self._plain(loads, np.zeros((self._matrix.shape[1], loads.shape[1])))[0]
        unknowns = self._square.solve(loads)
        return np.asarray(unknowns + self._square.solve(loads - self._matrix @ unknowns))

    def movements(self, strains: Floats) -> Floats:
        if not all(self._matrix.shape):
            return np.zeros((self._matrix.shape[0], strains.shape[1]))
        if self._square:
            return np.asarray(self._square.solve(strains, "T"))
        # With no load, a misfit that fits leaves no force, only the movements that take it up.
        moved = self._plain(np.zeros((self._matrix.shape[0], strains.shape[1])), strains)[1]
        return moved - self.unbalanced(moved)

    def least_work(self, real: Energy, vanishing: Callable[[], Energy]) -> "SparseLeastWork":
        return SparseLeastWork(self, self._matrix, real, vanishing)


def _flexibility(energy: Energy) -> Any:
    blocks = energy.pieces.swapaxes(1, 2) @ energy.pieces
    places = np.arange(len(blocks) + 1)
    parts = [sparse.diags_array(energy.bars**2)] if len(energy.bars) else []
    if len(blocks):
        parts.append(sparse.bsr_array((blocks, places[:-1], places)))
    return sparse.block_diag(parts, format="csr")


def _typical(flexibility: Any) -> float:
    """Of what is not rigid. A piece that is rigid may have rounding for its flexibility."""
    diagonal = flexibility.diagonal()
    return float(np.median(diagonal[diagonal > _RIGID**2 * diagonal.max()]))


class _IterativeRefinement:
    """Solves F·q + misfit = Aᵀ·u and A·q = loads, by refining the answer of a nearby system that can be factorised.

    Each step adds the least `vanishing` energy that it can, so rigid self-stresses end as that energy would have them.
    """

    def __init__(self, equilibrium: SparseEquilibrium, matrix: Any, flexibility: Any, vanishing: Any) -> None:
        self._matrix, self._scale = matrix, _FLEXIBILITY / _typical(flexibility)
        self._equilibrium, self._flexibility = equilibrium, flexibility * self._scale
        self._nearby = [self._flexibility]
        if vanishing is not None:
            scaled = vanishing * (_FLEXIBILITY / _typical(vanishing))
            self._nearby = [self._flexibility + share * scaled for share in _NEARLY_RIGID]
        self._factors: list[Any] = []

    def __call__(
        self, loads: Floats, misfit: Floats, start: Floats | None = None, *, strains_only: bool = False
    ) -> tuple[Floats, Floats]:
        """Unknowns and movements. With `strains_only`, a self-stress in rigid parts need not settle."""
        spring = _SPRING if self._equilibrium.mechanisms else 0.0
        for number, nearby in enumerate(self._nearby):
            if number == len(self._factors):
                self._factors.append(self._equilibrium.factorised(nearby, spring))
            if found := self._refined(self._factors[number], loads, misfit, start, strains_only):
                return found
        raise NoSolutionError("the forces could not be found to full precision; check the stiffnesses", "structure")

    def _without_mechanisms(self, rows: Floats) -> Floats:
        """In a form that is a mechanism only to within rounding, a self-stress leaves a trace of load on it. The soft
        springs would turn that into a large movement, and the movement into more self-stress at every step.
        """
        equilibrium = self._equilibrium
        return rows - equilibrium.unbalanced(rows) if equilibrium.mechanisms and equilibrium.degree else rows

    def _refined(
        self, factors: Any, loads: Floats, misfit: Floats, start: Floats | None, strains_only: bool
    ) -> tuple[Floats, Floats] | None:
        """None if the steps do not settle."""
        misfit, count = misfit * self._scale, len(misfit)
        unknowns = np.zeros_like(misfit) if start is None else start.copy()
        multipliers, before = np.zeros_like(loads), np.inf
        least = float(np.abs(misfit).max()) / _FLEXIBILITY
        for turn in range(_MOST_STEPS):
            gaps = -misfit - self._flexibility @ unknowns - self._matrix.T @ multipliers
            step = factors.solve(np.concatenate([gaps, self._without_mechanisms(loads - self._matrix @ unknowns)]))
            unknowns += step[:count]
            multipliers += self._without_mechanisms(step[count:])
            judged = self._flexibility @ step[:count] / _FLEXIBILITY if strains_only else step[:count]
            change = float(np.abs(judged).max()) / (max(float(np.abs(unknowns).max()), least) or 1.0)
            if change < _CONVERGED or (turn and before / 2 < change < _STALLED):
                return unknowns, -multipliers / self._scale
            before = change
        return None


class SparseLeastWork:
    def __init__(
        self, equilibrium: SparseEquilibrium, matrix: Any, real: Energy, vanishing: Callable[[], Energy]
    ) -> None:
        self._rows = matrix.shape[0]
        self._all_rigid = not real.largest
        strengths = np.linalg.svd(real.pieces, compute_uv=False)
        some_rigid = not real.bars.all() or (strengths[:, 2] < _RIGID * strengths[:, 0]).any()
        self._vanishing = _flexibility(vanishing()) if some_rigid else None
        if self._all_rigid:
            self._iteration = _IterativeRefinement(equilibrium, matrix, self._vanishing, None)
        else:
            self._iteration = _IterativeRefinement(equilibrium, matrix, _flexibility(real), self._vanishing)

    def under_loads(self, loads: Floats, misfit: Floats, vanishing: Callable[[], Floats]) -> Floats:
        if self._all_rigid:
            return self._iteration(loads, vanishing())[0]
        if self._vanishing is None:
            return self._iteration(loads, misfit)[0]
        return self._iteration(loads, misfit, -splu(sparse.csc_array(self._vanishing)).solve(vanishing()))[0]

    def elastic_response(self, misfit: Floats) -> Floats:
        if self._all_rigid:
            return np.zeros_like(misfit)
        return self._iteration(np.zeros((self._rows, misfit.shape[1])), misfit, strains_only=True)[0]

    def under_misfit(self, misfit: Floats) -> Floats:
        try:
            unknowns, _ = self._iteration(np.zeros((self._rows, misfit.shape[1])), misfit)
        except NoSolutionError:
            if self._vanishing is None:
                raise
            # A gap that nothing can close adds the same force at every step.
            raise RigidMisfitError from None
        if not self._all_rigid:
            return unknowns
        assert self._vanishing is not None
        if np.abs(self._vanishing @ unknowns).max() > _STALLED * np.abs(misfit).max():
            raise RigidMisfitError
        return np.zeros_like(unknowns)
