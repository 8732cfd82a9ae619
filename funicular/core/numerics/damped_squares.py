"""Damped least squares, by dense or by sparse elimination."""

from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats, Indices

# Up to so many rows and columns together, dense algebra is quicker than even importing the sparse.
_MOST_DENSE = 320
# The weight α of the residuals in the augmented system. Near the least singular value, it loses the fewest digits.
_RESIDUAL_WEIGHT = 1e-4


class Entries(NamedTuple):
    """A matrix as the row, column and value of each entry. Those at one place add up."""

    rows: Indices
    columns: Indices
    values: Floats
    shape: tuple[int, int]

    def dense(self) -> Floats:
        height, width = self.shape
        sums = np.bincount(self.rows * width + self.columns, self.values, height * width)
        return np.asarray(sums, float).reshape(self.shape)

    def times(self, vector: Floats) -> Floats:
        return np.asarray(np.bincount(self.rows, self.values * vector[self.columns], self.shape[0]), float)

    def weighted(self, weights: Floats) -> "Entries":
        """With each row multiplied by its weight."""
        return self._replace(values=self.values * weights[self.rows])

    def beside(self, other: "Entries") -> "Entries":
        """[self, other]"""
        return Entries(
            np.concatenate([self.rows, other.rows]),
            np.concatenate([self.columns, other.columns + self.shape[1]]),
            np.concatenate([self.values, other.values]),
            (self.shape[0], self.shape[1] + other.shape[1]),
        )


def damped_least_squares(matrix: Entries, wanted: Floats, damping: Floats | float) -> Floats:
    """The x that makes |A·x − b|² + Σ dᵢ·xᵢ² least. A is (m, n), b is (m,), and d > 0 is a number or (n,).

    The normal equations would square the condition number, so Björck's augmented system is solved instead:

        [ α·I    A   ] [ r/α ]   [ b ]
        [ Aᵀ   −d/α  ] [  x  ] = [ 0 ]
    """
    height, width = matrix.shape
    size, columns = height + width, matrix.columns + height
    diagonal = np.full(size, _RESIDUAL_WEIGHT)
    diagonal[height:] = -damping / _RESIDUAL_WEIGHT
    augmented = Entries(
        np.concatenate([np.arange(size), matrix.rows, columns]),
        np.concatenate([np.arange(size), columns, matrix.rows]),
        np.concatenate([diagonal, matrix.values, matrix.values]),
        (size, size),
    )
    right = np.concatenate([wanted, np.zeros(width)])
    if size <= _MOST_DENSE:
        return np.asarray(np.linalg.solve(augmented.dense(), right)[height:], float)
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    sparse = csc_array((augmented.values, (augmented.rows, augmented.columns)), shape=augmented.shape)
    sparse.eliminate_zeros()
    return np.asarray(splu(sparse).solve(right)[height:])
