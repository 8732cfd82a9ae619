"""Starts for form-finding, by the force density method (Schek, 1974).

A flat sketch has all its curvature in a kink at each end, and from there Newton's steps go astray, the more so the
more bars there are. But with the force densities q = N/length held, balance is linear in the coordinates:

    Σ q·(y − y of the other end) = load,  at each joint that may move in y,

and one solution gives a smooth funicular, however the sketch was kinked. The same goes for x.
"""

from collections.abc import Iterator

import numpy as np

from funicular.core.numerics.damped_squares import Entries, damped_least_squares
from funicular.core.numerics.plane import Floats
from funicular.kinds.found.form_equations import FormEquations

# The forces and the coordinates are found in turn at most so many times.
_MOST_ROUNDS = 12
# The densities are steady when no bar changes by this share of its length.
_STEADY = 0.05
# Balance where a joint is about to move counts this little: it decides only the forces that nothing else does.
_ABOUT_TO_MOVE = 1e-3
# The damping that keeps forces and coordinates finite where nothing decides them.
_RIDGE = 1e-14
# A bar that reaches sideways by less than this share of a typical bar's reach is a hanger.
_HANGER = 0.1
# The sag of a start that is nearly straight, in sizes of the sketch.
_NEARLY_STRAIGHT = 1e-3


class _ForceDensityMethod:
    """Moves the free coordinates of one `axis`, 0 for x and 1 for y, and holds the others."""

    def __init__(self, equations: FormEquations, axis: int) -> None:
        self._equations, self._axis = equations, axis
        spans, rows = equations.spans(equations.sketch), equations.rows.free
        reaches = np.abs(spans.real if axis else spans.imag)
        # A hanger keeps its force, and not its density, so that it can grow from nothing or pass its own anchor.
        self._is_hanger = reaches <= _HANGER * reaches.mean()
        self._is_moving, self._is_free = np.zeros((2, equations.count), bool)
        self._is_moving[: len(rows)] = np.isin(rows, equations.free[equations.free % 2 == axis])
        self._is_free[: len(rows)] = np.isin(rows, equations.free)

    def _forces(self, matrix: Entries, wanted: Floats) -> Floats:
        """From the conditions, and from balance in the directions in which joints are held."""
        weights = np.where(self._is_free, _ABOUT_TO_MOVE, 1)
        return damped_least_squares(matrix.weighted(weights), wanted * weights, _RIDGE)

    def step(self, z: Floats) -> tuple[Floats, Floats]:
        """The coordinates that are in balance; and how much of them is sag, due to the loads and the hangers."""
        equations = self._equations
        matrix, wanted = equations.linear(z)
        forces = self._forces(matrix, wanted)
        in_hangers, in_chords = np.where(self._is_hanger, forces, 0), np.where(self._is_hanger, 0, forces)
        rates = equations.density_rates(z, in_chords, self._axis).weighted(self._is_moving.astype(float))
        sag = damped_least_squares(rates, wanted - matrix.times(in_hangers), _RIDGE)
        straightening = damped_least_squares(rates, -matrix.times(in_chords), _RIDGE)
        return z + straightening + sag, sag

    def funicular(self) -> tuple[Floats, Floats]:
        """As `step`, from the sketch and until the densities are steady."""
        equations, z = self._equations, self._equations.sketch
        for _ in range(_MOST_ROUNDS):
            before = equations.lengths(z)
            z, sag = self.step(z)
            if (self._is_hanger | (np.abs(equations.lengths(z) - before) <= _STEADY * before)).all():
                break
        return z, sag


def funiculars(equations: FormEquations) -> Iterator[Floats]:
    """The funicular; the same with the sag nearest to the sketch's; turned over; and pulled nearly straight."""
    for axis in (1, 0):
        if not (equations.free % 2 == axis).any():
            continue
        method = _ForceDensityMethod(equations, axis)
        z, sag = method.funicular()
        yield z
        if sag.any():
            yield z + sag * (sag @ (equations.sketch - z)) / (sag @ sag)
            yield z - 2 * sag
        # Where no force is given, the rounds can run away; the densities of the first are then the better.
        z, sag = method.step(equations.sketch)
        if sag.any():
            yield z - sag + _NEARLY_STRAIGHT * sag / np.abs(sag).max()
