"""The deflection w of a simply supported beam that shares its load with a pull H: -w'' + k² w = f, with k² = H / EI.

f is the curvature that the beam would have without the pull. Green's function, for t ≤ x, is
sinh kt · sinh k(L - x) / (k sinh kL). Here each sinh kt is written k · exp(kt) · s(t), where s is bounded. Only
exp(-k |x - t|) is then left of the exponentials, so nothing overflows for a large k, nor cancels for a small one.
"""

from typing import Any

import numpy as np

from funicular.core.numerics.plane import Floats
from funicular.core.numerics.series import FRACTIONS, RUNNING, WEIGHTS, nodes

# Over a panel no wider than this many times 1 / k, a series holds exp(kx) to rounding.
_WIDEST_PANEL = 3.0


class TautBeam:
    """Between the given edges f must be smooth. Values go in and come out at the nodes `x` of its own `edges`.

    A deflection is two rows: w, which is positive downwards, and w'.
    """

    def __init__(self, edges: Floats, k: float) -> None:
        self.k, self.span = k, float(edges[-1])
        pieces = np.maximum(np.ceil(k * np.diff(edges) / _WIDEST_PANEL), 1)
        counted = np.append(0, pieces.cumsum())
        self.edges: Floats = np.interp(np.arange(counted[-1] + 1), counted, edges)
        self.widths, self.x = np.diff(self.edges), nodes(self.edges)

    def _sinh(self, t: Any) -> Any:
        """s(t) = exp(-kt) sinh(kt) / k."""
        if not self.k:
            return t
        return -np.expm1(-2 * self.k * t) / (2 * self.k)

    def _cosh(self, t: Any) -> Any:
        """exp(-kt) cosh(kt)."""
        return (1 + np.exp(-2 * self.k * t)) / 2

    def _fading_sum(self, values: Floats, widths: Floats) -> Floats:
        """∫ exp(-k (x - t)) values(t) dt, from the first edge to each node x."""
        growth = np.exp(self.k * widths[:, None] * FRACTIONS)
        grown = values * growth * widths[:, None]
        at_edges = [0.0]
        for added, fading in zip((grown @ WEIGHTS).tolist(), np.exp(-self.k * widths).tolist(), strict=True):
            at_edges.append((at_edges[-1] + added) * fading)
        return np.asarray((np.array(at_edges[:-1])[:, None] + grown @ RUNNING) / growth)

    def _deflection(self, from_left: Floats, from_right: Floats) -> Floats:
        x, rest = self.x, self.span - self.x
        deflection = self._sinh(rest) * from_left + self._sinh(x) * from_right
        slope = self._cosh(x) * from_right - self._cosh(rest) * from_left
        return np.asarray(np.array([deflection, slope]) / self._sinh(self.span))

    def bent(self, curvature: Floats) -> Floats:
        """From f (panels, nodes), the deflection (2, panels, nodes): the integral of f times Green's function."""
        from_left = self._fading_sum(self._sinh(self.x) * curvature, self.widths)
        # The nodes are symmetric, so the sum from B is the same sum on the mirror image.
        mirrored = np.flip(self._sinh(self.span - self.x) * curvature)
        return self._deflection(from_left, np.flip(self._fading_sum(mirrored, np.flip(self.widths))))

    def kinked(self, hinge: float) -> Floats:
        """When w' drops by 1 at a hinge, which must be one of the edges."""
        fading, beyond = np.exp(-self.k * np.abs(self.x - hinge)), self.x > hinge
        from_left = np.where(beyond, self._sinh(hinge) * fading, 0)
        from_right = np.where(beyond, 0, self._sinh(self.span - hinge) * fading)
        return self._deflection(from_left, from_right)

    def integral(self, values: Floats) -> float:
        return float(values @ WEIGHTS @ self.widths)
