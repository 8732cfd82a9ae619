"""Least squares under linear inequalities."""

import numpy as np

from funicular.core.numerics.plane import Floats

# The last residual is 1 / (1 + distance²), so below this the inequalities cannot all be met.
_NO_ROOM = 1e-12


class BoundedSquares:
    """The z that makes |matrix z − target| least. `matrix` has full column rank."""

    def __init__(self, matrix: Floats, target: Floats) -> None:
        upper = np.asarray(np.linalg.qr(np.column_stack([matrix, target]), mode="r"))[: matrix.shape[1]]
        self._inverse = np.linalg.inv(upper[:, :-1])
        self._free = self._inverse @ upper[:, -1]

    def at_least(self, rows: Floats, bounds: Floats) -> Floats | None:
        """With rows z ≥ bounds, or None if that cannot be.

        With matrix = Q R and u = R (z − the free answer), this asks for the shortest u with G u ≥ h. Its dual is to fit
        (0, …, 0, 1) by the rows of [G h] with no negative weight, and u is that fit's residual over minus its last.
        """
        from scipy.optimize import nnls

        sides = np.column_stack([rows @ self._inverse, bounds - rows @ self._free])
        sides /= np.linalg.norm(sides, axis=1, keepdims=True)
        last = np.eye(sides.shape[1])[-1]
        try:
            weights, _ = nnls(sides.T, last)
        except RuntimeError:
            return None
        residual = weights @ sides - last
        if -residual[-1] < _NO_ROOM:
            return None
        return np.asarray(self._free - self._inverse @ residual[:-1] / residual[-1])
