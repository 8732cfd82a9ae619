"""An independent solver of cables and forms under any of the library's loads: SciPy's integrator along x.

It restarts wherever a load begins or ends. The `pull` is that on the part behind, so a form's points to the left.
"""

from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import root

from tests.pairs.kinds_of_load import force_on, one_by_one, stretch_of, warming

# A load is read this far inside each piece, so that its ends belong to it.
INSIDE = 1e-12


class Rope:
    """A is at the origin, and B at `end`."""

    def __init__(self, loads, end, EA=None, alpha=None, form=False):
        loads = one_by_one(loads)
        self.end, self.sense = end, -1 if form else 1
        self.EA, self.free_strain = EA or np.inf, (alpha or 0) * warming(loads)
        self.points = [load for load in loads if load.type == "point"]
        self.spread = [load for load in loads if load.type in ("distributed", "fill")]
        edges = [x for load in self.spread if load.type == "distributed" for x in stretch_of(load, 0, 0)]
        self.stops = sorted({0, end[0], *edges, *(load.at for load in self.points)})

    def _rates(self, x, state, start, end):
        """Of y, the unstretched length, and the two parts of the pull."""
        y, _, across, up = state.tolist()
        chord = complex(1, up / across)
        length = abs(chord) / (1 + self.free_strain + across * abs(chord) / self.EA)
        place = complex(min(max(x, start + INSIDE), end - INSIDE), y)
        load = sum(force_on(each, place, chord, length) for each in self.spread)
        return chord.imag, length, -load.real, -load.imag

    def shoot(self, pull, x=()):
        """The state at B, and the y at each x."""
        state, x, y = np.array([0, 0, *pull], float), np.asarray(x, float), np.zeros(len(x))
        for piece in pairwise(self.stops):
            for load in self.points:
                if load.at == piece[0]:
                    state[2:] += -load.right, load.down
            within = (piece[0] <= x) & (x <= piece[1])
            run = solve_ivp(
                self._rates, piece, state, "DOP853", dense_output=within.any(), args=piece, rtol=1e-11, atol=1e-11
            )
            if within.any():
                y[within] = run.sol(x[within])[0]
            state = run.y[:, -1]
        return state, y

    def _pull(self, misses, guess):
        # Short first steps, lest a trial turn the rope upright.
        found = root(misses, guess, tol=1e-8, options={"factor": 0.2})
        assert np.abs(found.fun).max() < 1e-7
        return found.x

    def with_thrust(self, thrust):
        """The pull at A with which it arrives at B."""
        across = self.sense * thrust
        return np.append(across, self._pull(lambda up: self.shoot([across, *up])[0][0] - self.end[1], [-14]))

    def with_length(self, length):
        return self._pull(lambda pull: self.shoot(pull)[0][:2] - (self.end[1], length), [self.sense * 22, -13])

    def heights(self, pull, x):
        return self.shoot(pull, x)[1]

    def length(self, pull):
        """Unstretched."""
        return self.shoot(pull)[0][1]
