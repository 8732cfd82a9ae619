"""The first bifurcation of linear theory.

About the unloaded shape the rod's equations are (A + λ·B)·x = 0, where B holds the first-order forces: a turn ψ makes a
couple N·ψ along a rod, and turns its pressure. So 1/λ is the greatest eigenvalue of −A⁻¹B. B feels only the turns of
the rods and the movements of the bars' ends, and only those are kept.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from funicular.numerics.plane import Floats, Vectors
from funicular.numerics.series import COUNT, RUNNING, WEIGHTS
from funicular.statics.stability.rod_equations import Pose, RodEquations, derivatives

# Up to so many unknowns all the eigenvalues are found at once.
_MOST_DENSE = 200
# An eigenvalue below the first share of the greatest is rounding, and so is an imaginary part below the second.
_NONE, _REAL = 1e-9, 1e-6
# A factor above this is that of parts which are rigid.
_RIGID_FACTOR = 1e9


class Mode(NamedTuple):
    """`shifts` of the nodes and `turns` along the panels, in the rods' units, with no point moved by more than 1."""

    factor: float
    shifts: Vectors
    turns: Floats
    along: Vectors


def _solver(matrix: Any) -> Callable[[Floats], Floats]:
    if isinstance(matrix, np.ndarray):
        inverse = np.linalg.inv(matrix)
        return lambda loads: inverse @ loads
    from scipy.sparse.linalg import splu

    solve: Callable[[Floats], Floats] = splu(matrix).solve
    return solve


class _Response:
    """−A⁻¹B, on columns that hold the turns and then the free movements of the bars' ends."""

    def __init__(self, equations: RodEquations, forces: Vectors, bar_forces: Floats) -> None:
        self._equations, panels, rest = equations, equations.rods.panels, equations.rest
        self._tangent = equations.tangent(rest)
        self._solve = _solver(self._tangent.matrix)
        at_rest = equations.along(rest, equations.variables(equations.of_panels, rest))
        unstretched = panels._replace(stretching=np.zeros_like(panels.stretching))
        loaded = derivatives(unstretched, at_rest._replace(force=forces), 1.0)
        unloaded = derivatives(unstretched, at_rest, 0.0)
        misses, ends = ((one - other)[:, :COUNT] for one, other in zip(loaded, unloaded, strict=True))
        # At rest a miss is made good by the turn at its own node, and no other.
        self._turned = -misses
        self._ends = np.zeros((len(ends), COUNT, 9))
        self._ends[..., 3:] = ends + self._turned @ unloaded[1][:, :COUNT]
        pressed = rest.unknowns.copy()
        pressed[equations.bars] = bar_forces
        self._bars = equations.bar_outputs(Pose(pressed, rest.turns, 0.0))[1]
        self._bars[:, 4], self._bars[:, :, 4] = 0, 0
        ends_of_bars = np.unique(equations.of_bars[0][:, :4])
        self._kept = ends_of_bars[ends_of_bars < equations.free]
        self.size = rest.turns.size + len(self._kept)

    def whole(self, columns: Floats) -> tuple[Floats, Floats]:
        """The turns, by panel, node and column; and all the unknowns."""
        equations, count = self._equations, columns.shape[1]
        turns, moved = (
            columns[: self.size - len(self._kept)].reshape(-1, COUNT, count),
            np.zeros((equations.size + 1, count)),
        )
        moved[self._kept] = columns[self.size - len(self._kept) :]
        (numbers, shares, _), (bar_numbers, bar_shares, _) = equations.of_panels, equations.of_bars
        loads = np.zeros_like(moved)
        np.add.at(loads, numbers, self._ends.swapaxes(1, 2) @ turns * shares[..., None])
        np.add.at(loads, bar_numbers, self._bars @ (moved[bar_numbers] * bar_shares[..., None]) * bar_shares[..., None])
        moved[:-1] = -self._solve(loads[:-1])
        own = (moved[numbers] * shares[..., None])[:, [2, 6, 7, 8]]
        return self._turned.swapaxes(1, 2) @ turns + self._tangent.turning[:, :4].swapaxes(1, 2) @ own, moved[:-1]

    def __call__(self, columns: Floats) -> Floats:
        turns, moved = self.whole(columns.reshape(self.size, -1))
        return np.vstack([turns.reshape(-1, moved.shape[1]), moved[self._kept]])


def _greatest(response: _Response) -> tuple[float, Floats] | None:
    if response.size <= _MOST_DENSE:
        values, vectors = np.linalg.eig(response(np.eye(response.size)))
    else:
        from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigs

        operator, start = (
            LinearOperator((response.size,) * 2, response, dtype=float),
            np.random.default_rng(0).normal(size=response.size),
        )
        try:
            values, vectors = eigs(operator, 2, which="LR", v0=start, tol=1e-13, maxiter=60, ncv=30)
        except ArpackNoConvergence as error:
            values, vectors = error.eigenvalues, error.eigenvectors
    real = np.where(np.abs(values.imag) <= _REAL * np.abs(values), values.real, 0)
    if real.max(initial=0) <= max(_NONE * np.abs(values).max(initial=0), 1 / _RIGID_FACTOR):
        return None
    vector = vectors[:, real.argmax()]
    return float(real.max()), (vector / vector[np.abs(vector).argmax()]).real


def first_mode(equations: RodEquations, forces: Vectors, bar_forces: Floats) -> Mode | None:
    """From the first-order resultant at the nodes of each panel, and the force in each bar. None if nothing buckles."""
    response, rods = _Response(equations, forces, bar_forces), equations.rods
    found = _greatest(response) if response.size else None
    if found is None:
        return None
    turns, unknowns = (part[..., 0] for part in response.whole(found[1][:, None]))
    shifts = rods.shifts(equations.moved(Pose(unknowns, turns, 0.0)))
    starts, ends = shifts[rods.panels.rows[:, [0, 3]] // 2].T[:, :, None]
    rates = 1j * turns * rods.panels.velocity
    # What the rods stretch by is spread evenly along each panel.
    along = starts + rates @ RUNNING + (ends - starts - (rates @ WEIGHTS)[:, None]) * np.ones(COUNT) @ RUNNING
    every = np.append(shifts, along)
    greatest = complex(every[(np.abs(every) / np.abs(every).max()).round(7).argmax()])
    scale = np.abs(every).max() * (1 if greatest.real - greatest.imag > 0 else -1)
    return Mode(1 / found[0], shifts / scale, turns / scale, along / scale)
