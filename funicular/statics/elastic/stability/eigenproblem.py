"""The lowest positive factor of linear buckling.

About the unloaded shape the rods' equations are (K + λ·G)·x = 0. K is elastic, and G holds the first-order forces: a
turn ψ makes a couple N·ψ along a rod, and turns its pressure. With a shift σ,
    −(K + σ·G)⁻¹·G·x = x/(λ − σ),
so the lowest λ above σ belongs to the greatest eigenvalue of that operator.

A slender tie would buckle under a tiny reversed load. With no shift that is a huge negative eigenvalue, which hides the
one that is wanted; with one, no negative eigenvalue is beyond −1/σ. But σ must lie below the lowest λ. So G is split
into C, of the compression, and T, of the tension, which only stiffens. Let g(σ) be the lowest λ of K + σ·T + λ·C. It is
easy to find, since C has one sign. It rises with σ, and equals σ at the lowest buckling factor; so wherever g(σ) > σ,
g(σ) is a lower bound on that factor.

For the eigenproblem and its shift see Bathe, Finite Element Procedures. K and G are square, dense or sparse, with a
row for each unknown of the rods' equations and then one for each turn ψ.
"""

from typing import Any

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Vectors
from funicular.statics.elastic.stability.not_settled import NotSettledError
from funicular.statics.elastic.stability.rod_equations import Pose, RodEquations, assembled, solver, whole_matrices

# Up to so many unknowns all the eigenvalues are found at once.
_MOST_DENSE = 200
# With no shift, an eigenvalue is accurate if it is at least this share of the greatest in size.
_CLEAR = 1e-5
# An imaginary part below this share of an eigenvalue is rounding.
_REAL = 1e-6
# A factor above this is that of parts which are rigid.
_RIGID_FACTOR = 1e9
# The lower bound is raised until the factor is known to be within so many times it.
_BRACKET = 8.0
# The shift is this share of the lower bound.
_SHIFT = 0.97
# Relative tolerance of Arnoldi's method for a bound.
_ROUGHLY = 1e-4
# Relative tolerance of Arnoldi's method for the factor itself.
_CLOSELY = 1e-11
# Arnoldi's method keeps so many vectors.
_BASIS = 30
# Arnoldi's method is restarted so many times at most.
_MOST_RESTARTS = 300
# Pressure that turns may make the greatest eigenvalue complex; a real one is then sought among so many.
_MOST_VALUES = 9
# A cable that is left out keeps this share of the greatest geometric stiffness, so that no mechanism is singular.
_SOFT = 1e-11


def _greatest(stiffness: Any, geometric: Any, tolerance: float) -> tuple[float, float, Floats] | None:
    """The greatest real eigenvalue of −stiffness⁻¹·geometric, the size of the largest found, and the eigenvector.

    Only the unknowns that `geometric` feels are kept: the turns of the rods, and the movements of the bars' ends.
    """
    kept = np.flatnonzero(abs(geometric).sum(axis=0))
    if not len(kept):
        return None
    solve, columns = solver(stiffness), geometric[:, kept]
    if isinstance(columns, np.ndarray) and len(kept) <= _MOST_DENSE:
        values, vectors = np.linalg.eig(-solve(columns)[kept])
    elif len(kept) <= _BASIS:
        values, vectors = np.linalg.eig(-solve(columns.toarray())[kept])
    else:
        values, vectors = _by_arnoldi(lambda vector: -solve(columns @ vector)[kept], len(kept), tolerance)
    real = np.where(np.abs(values.imag) <= _REAL * np.abs(values), values.real, 0)
    if real.max() <= 1 / _RIGID_FACTOR:
        return None
    vector = vectors[:, real.argmax()]
    vector = (vector / vector[np.abs(vector).argmax()]).real
    return float(real.max()), float(np.abs(values).max()), -solve(columns @ vector)


def _by_arnoldi(operator: Any, size: int, tolerance: float) -> tuple[Vectors, Vectors]:
    """The greatest real eigenvalues, and their vectors as columns."""
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

    start = np.random.default_rng(0).normal(size=size)
    if not operator(start).any():
        return np.zeros(1, complex), start[:, None] + 0j
    linear = LinearOperator((size, size), operator, dtype=float)
    for count in (1, _MOST_VALUES):
        try:
            values, vectors = eigs(
                linear, count, which="LR", v0=start, tol=tolerance, maxiter=_MOST_RESTARTS, ncv=_BASIS
            )
        except ArpackError:
            raise NotSettledError("the search for its lowest mode did not converge") from None
        is_real = (np.abs(values.imag) <= max(_REAL, tolerance) * np.abs(values)) | (values.real <= 1 / _RIGID_FACTOR)
        if is_real.any():
            return values[is_real].real + 0j, vectors[:, is_real]
    raise NotSettledError("under pressure that turns with it, none of its lowest modes is a static one")


class Eigenproblem:
    """Its unknowns are those of the `equations`, and then the turns.

    `axial` is the first-order tension by panel and node, and `bar_forces` that in each bar, in the rods' units.
    """

    def __init__(self, equations: RodEquations, axial: Floats, bar_forces: Floats) -> None:
        self.equations, self._rest = equations, equations.rest
        self._size = equations.size + axial.size
        numbers, shares, _ = equations.of_panels
        of_turns = equations.size + np.arange(axial.size).reshape(axial.shape)
        self._of_panels = np.hstack([self._renumbered(numbers), of_turns]), np.hstack([shares, np.ones(axial.shape)])
        self._at_rest = equations.along(self._rest, equations.variables(equations.of_panels, self._rest))
        self._elastic_panels = whole_matrices(equations.rods.panels, self._at_rest, 0.0)
        self._compression = self._geometric(np.minimum(axial, 0), np.minimum(bar_forces, 0), pressure=1.0)
        self._tension = self._geometric(np.maximum(axial, 0), np.maximum(bar_forces, 0), pressure=0.0)
        self._has_tension = bool((axial > 0).any() or (bar_forces > 0).any())
        self._soft_yielding = 1 / (_SOFT * float(np.abs(np.append(axial, bar_forces)).max()))

    def _renumbered(self, numbers: Any) -> Any:
        """A held row keeps the spare number, after the last unknown."""
        return np.where(numbers == self.equations.size, self._size, numbers)

    def _assembled(self, of_panels: Floats, of_bars: Floats) -> Any:
        numbers, shares, _ = self.equations.of_bars
        return assembled([(*self._of_panels, of_panels), (self._renumbered(numbers), shares, of_bars)], self._size)

    def _geometric(self, axial: Floats, bar_forces: Floats, pressure: float) -> Any:
        """G for these forces, and so many times the pressure. As in classical theory, they stretch nothing."""
        equations, panels, at_rest = self.equations, self.equations.rods.panels, self._at_rest
        unstretched = panels._replace(stretching=np.zeros_like(panels.stretching))
        loaded = whole_matrices(unstretched, at_rest._replace(force=-axial * at_rest.tangent), pressure)
        of_panels = loaded - whole_matrices(unstretched, at_rest, 0.0)
        of_panels[:, :, :9] = 0
        unknowns = self._rest.unknowns.copy()
        unknowns[equations.bars] = bar_forces
        of_bars = equations.bar_outputs(self._rest._replace(unknowns=unknowns))[1]
        of_bars[:, 4], of_bars[:, :, 4] = 0, 0
        return self._assembled(of_panels, of_bars)

    def _elastic(self, slack: Flags) -> Any:
        """K. A slack cable's equation is divided by its great yielding, to keep the rows of one size."""
        of_bars = self.equations.bar_outputs(self._rest)[1]
        of_bars[slack, 4, :4] /= self._soft_yielding
        of_bars[slack, 4, 4] = -1
        return self._assembled(self._elastic_panels, of_bars)

    def _bound(self, elastic: Any, shift: float) -> float:
        """g(σ) of the heading."""
        found = _greatest(elastic + shift * self._tension if shift else elastic, self._compression, _ROUGHLY)
        return 1 / found[0] if found else np.inf

    def _safe_shift(self, elastic: Any) -> float | None:
        """A shift a little below the lowest factor. None if the tension holds it at any factor."""
        bound = self._bound(elastic, 0.0)
        while bound < _RIGID_FACTOR:
            higher = self._bound(elastic, _BRACKET * bound) if self._has_tension else bound
            if higher <= _BRACKET * bound:
                return _SHIFT * bound
            bound = higher
        return None

    def lowest(self, slack: Flags) -> Pose | None:
        """The mode, at any scale, with its factor; the `slack` cables are left out. None if nothing buckles."""
        elastic, geometric = self._elastic(slack), self._compression + self._tension
        shift: float | None = 0.0
        is_small = isinstance(geometric, np.ndarray) and np.count_nonzero(geometric.any(axis=0)) <= _MOST_DENSE
        found = _greatest(elastic, geometric, _CLOSELY) if is_small else None
        if found is None or found[0] < _CLEAR * found[1]:
            shift = self._safe_shift(elastic)
            found = _greatest(elastic + shift * geometric, geometric, _CLOSELY) if shift else None
        if found is None or shift is None:
            return None
        unknowns, turns = np.split(found[2], [self.equations.size])
        return Pose(unknowns, turns.reshape(self._rest.turns.shape), shift + 1 / found[0], slack)
