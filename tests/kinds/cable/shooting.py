"""An independent solver of cables and forms, for the tests: SciPy's integrator along s, and its root finder.

It knows a weight and a wind per length, a load per plan, pressure, and point loads clamped at an s or held at an x.
A is at the origin. A form is the mirror image of a cable, with its stretch reversed.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import root

import funicular as fn


@dataclass
class Rope:
    end: tuple
    weight: float = 1.0
    wind: float = 0.0
    deck: float = 0.0
    pressure: float = 0.0
    # Each is (s or x, down, right).
    clamped: list = field(default_factory=list)
    held: list = field(default_factory=list)
    EA: float | None = None
    form: bool = False

    def problem(self, **condition):
        """The same, as the library takes it. A form's loads act the other way along x."""
        up = -1 if self.form else 1
        loads = [fn.PointLoad(at={"s": s}, down=down, right=up * right) for s, down, right in self.clamped]
        loads += [fn.PointLoad(at=x, down=down, right=up * right) for x, down, right in self.held]
        if self.weight or self.wind:
            loads.append(fn.DistributedLoad(down=self.weight, right=up * self.wind, per="length"))
        if self.deck or self.pressure:
            loads.append(fn.DistributedLoad(down=self.deck, pressure=self.pressure))
        points = [[0, 0], [self.end[0], up * self.end[1]]]
        if not self.form:
            return fn.Cable(points=points, EA=self.EA, loads=loads, **condition)
        [(name, value)] = condition.items()
        if name == "through":
            value = [value[0], -value[1]]
        elif name == "lowest":
            name, value = "highest", -value
        elif name == "sag":
            name = "rise"
        return fn.Form(points=points, EA=self.EA, loads=loads, **{name: value})

    def _rates(self, _, state):
        tension = math.hypot(state[2], state[3])
        strain = tension / self.EA if self.EA else 0
        swelling = 1 - strain if self.form else 1 + strain
        dx, dy = swelling * state[2] / tension, swelling * state[3] / tension
        return dx, dy, -self.wind - self.pressure * dy, self.weight + self.deck * abs(dx) + self.pressure * dx

    def shoot(self, pull, length, samples=0):
        """x, y and the two parts of the tension along the rope."""
        s, state, pieces = 0.0, np.array([0, 0, *pull], float), []
        clamped, held = sorted(self.clamped), sorted(self.held)
        while True:
            stop = min(clamped[0][0], length) if clamped else length

            def reaches(_, state):
                return state[0] - held[0][0] if held else -1

            reaches.terminal = True
            run = solve_ivp(
                self._rates,
                (s, stop),
                state,
                "DOP853",
                events=reaches,
                rtol=1e-11,
                atol=1e-11,
                dense_output=samples > 0,
            )
            if samples:
                pieces.append(run.sol(np.linspace(s, run.t[-1], samples)))
            s, state = run.t[-1], run.y[:, -1].copy()
            if run.status != 1 and stop == length:
                return np.hstack(pieces) if samples else state
            _, down, right = held.pop(0) if run.status == 1 else clamped.pop(0)
            state[2:] += -right, down

    def hang(self, length, guess):
        """The shape of this unstretched length, or None."""
        found = root(lambda pull: self.shoot(pull, length)[:2] - self.end, guess, tol=1e-11)
        if np.abs(found.fun).max() > 1e-8:
            return None
        return self.shoot(found.x, length, samples=4000)

    def conditions(self, shape, length):
        """Every condition that a shape meets."""
        x, y, across, up = shape
        met = {
            "length": length,
            "thrust": across[0],
            "sag": np.abs(y - x * self.end[1] / self.end[0]).max(),
            "through": [0.45 * self.end[0], np.interp(0.45 * self.end[0], x, y)],
            "max_force": np.hypot(across, up).max(),
        }
        if y.min() < min(0, self.end[1]) - 1e-3:
            met["lowest"] = y.min()
        return met


def random_rope(seed):
    """A rope, its length and a shape of it that keeps running towards B."""
    rng = np.random.default_rng(seed)
    while True:
        end = (10.0, rng.uniform(-15, 15))
        chord = math.hypot(*end)
        length = chord * (1 + 10 ** rng.uniform(-2, -0.1))

        def sometimes(chance, low, high):
            return rng.uniform(low, high) if rng.random() < chance else 0.0

        def forces(extent, count):
            return [(rng.uniform(0.1, 0.9) * extent, sometimes(0.7, -3, 15), rng.uniform(-8, 8)) for _ in range(count)]

        rope = Rope(
            end,
            weight=sometimes(0.85, 0.2, 1.5),
            wind=sometimes(0.25, -0.5, 0.5),
            deck=sometimes(0.2, 0.2, 1),
            pressure=sometimes(0.15, 0.1, 0.6),
            clamped=forces(length, rng.integers(3)),
            held=forces(10, rng.integers(2)),
            EA=sometimes(0.4, 2000, 20000) or None,
            form=rng.random() < 0.4,
        )
        if not (rope.weight or rope.clamped or rope.held):
            continue
        shape = rope.hang(length, [15, 1.5 * end[1] - 10])
        if shape is not None and shape[2].min() > 0.02 * np.hypot(shape[2], shape[3]).max():
            return rope, length, shape
