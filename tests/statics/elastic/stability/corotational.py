"""An independent solver for the tests: corotational beam and bar elements, under load control.

A beam's chord carries it round, and it bends about that chord as a cubic with the consistent geometric terms. A cable
has no stiffness while it is shorter than it was made. The limit is the greatest factor, found by halving, to which the
state can be continued in small steps with a positive definite tangent stiffness.
"""

from itertools import product

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve, eigh

import funicular as fn

BENDING, BOWING = np.array([[4, 2], [2, 4]]), np.array([[4, -1], [-1, 4]]) / 30


class Frame:
    def __init__(self):
        self.nodes, self.elements, self.held, self.loads = {}, [], [], []

    def node(self, point):
        return self.nodes.setdefault(complex(round(point.real, 9), round(point.imag, 9)), len(self.nodes))

    def beam(self, points, EA, EI, down=None):
        """`down` gives the load per horizontal length at an x."""
        for start, end in zip(points[:-1], points[1:], strict=True):
            self.elements.append((self.node(start), self.node(end), EA, EI, False, 0.0))
            if down:
                width = (end - start).real
                weight = down((start + end).real / 2) * width
                self.load(start, -0.5j * weight, -weight * width / 12)
                self.load(end, -0.5j * weight, weight * width / 12)

    def bar(self, start, end, EA, *, cable=False, prestress=0.0):
        self.elements.append((self.node(start), self.node(end), EA, 0.0, cable, prestress))

    def hold(self, point, *axes):
        self.held += [3 * self.node(point) + axis for axis in axes]

    def load(self, point, force, couple=0.0):
        self.loads.append((self.node(point), force.real, force.imag, couple))

    def ready(self):
        first, last, self.EA, self.EI, self.cable, self.prestress = map(np.array, zip(*self.elements, strict=True))
        points = np.array(list(self.nodes))
        self.chords, self.size = points[last] - points[first], 3 * len(points)
        self.rows = np.column_stack([3 * ends + axis for ends in (first, last) for axis in range(3)])
        turning = self.rows[self.EI > 0][:, [2, 5]].ravel()
        moving = [row for row in range(self.size) if row % 3 < 2]
        self.free = np.setdiff1d(np.union1d(turning, moving), self.held).astype(int)
        self.applied = np.zeros(self.size)
        for node, *parts in self.loads:
            self.applied[3 * node : 3 * node + 3] += parts
        return self

    def _summed(self, matrices):
        whole = np.zeros((self.size, self.size))
        np.add.at(whole, (self.rows[:, :, None], self.rows[:, None]), matrices)
        return whole[np.ix_(self.free, self.free)]

    def _rates(self, chords):
        """Of the length, of the chord's angle, and of the two end slopes about the chord."""
        c, s, zero = chords.real / abs(chords), chords.imag / abs(chords), np.zeros(len(chords))
        along = np.column_stack([-c, -s, zero, c, s, zero])
        swing = np.column_stack([s, -c, zero, -s, c, zero]) / abs(chords)[:, None]
        return along, swing, np.eye(6)[[2, 5]] - swing[:, None]

    def state(self, moved, prestress_factor):
        """The internal forces, the tangent stiffness, the axial forces and the end moments."""
        own, length = moved[self.rows], abs(self.chords)
        chords = self.chords + own[:, 3] - own[:, 0] + 1j * (own[:, 4] - own[:, 1])
        along, swing, of_slopes = self._rates(chords)
        bows = (length * (self.EI > 0))[:, None, None] * BOWING
        slopes = own[:, [2, 5]] - np.angle(chords / self.chords)[:, None]
        bowing = np.einsum("eij,ej->ei", bows, slopes)
        stretch = abs(chords) - length + (bowing * slopes).sum(axis=1) / 2
        axial = self.EA / length * stretch + prestress_factor * self.prestress
        taut = ~self.cable | (axial >= 0)
        axial = axial * taut
        flexural = (self.EI / length)[:, None, None] * BENDING + axial[:, None, None] * bows
        moments = np.einsum("eij,ej->ei", flexural, slopes)
        of_stretch = along + np.einsum("ei,eij->ej", bowing, of_slopes)
        mixed = outer(along, swing) * (moments.sum(axis=1) / abs(chords))[:, None, None]
        matrices = (
            outer(of_stretch, of_stretch) * (taut * self.EA / length)[:, None, None]
            + of_slopes.swapaxes(1, 2) @ flexural @ of_slopes
            + outer(swing, swing) * (axial * abs(chords))[:, None, None]
            + mixed
            + mixed.swapaxes(1, 2)
        )
        taken = along * axial[:, None] + np.einsum("ei,eij->ej", moments, of_slopes)
        return np.bincount(self.rows.ravel(), taken.ravel(), self.size), self._summed(matrices), axial, moments

    def _continued(self, guess, factor):
        moved = guess.copy()
        for _ in range(15):
            inner, stiffness, *_ = self.state(moved, factor)
            try:
                step = cho_solve(cho_factor(stiffness), (factor * self.applied - inner)[self.free])
            except LinAlgError:
                return None
            moved[self.free] += step
            if abs(step).max() < 1e-9 * abs(moved).max():
                return moved
        return None

    def follow(self, furthest, steps=40):
        """The last stable factor up to `furthest`, and the movements there."""
        factor, moved, step = 0.0, np.zeros(self.size), furthest / steps
        rate = np.zeros(self.size)
        while factor < furthest and step > 1e-5 * max(factor, 1e-3):
            step = min(step, furthest - factor)
            found = self._continued(moved + step * rate, factor + step)
            # A step that goes much further than the last has jumped to another branch.
            if found is None or (factor and abs(found - moved).max() > 0.01 + 3 * step * abs(rate).max()):
                step /= 2
            else:
                factor, moved, rate = factor + step, found, (found - moved) / step
        return factor, moved

    def _linear(self, taut, axial):
        """The elastic and the geometric stiffness, and the rates of the lengths."""
        length = abs(self.chords)
        along, swing, of_slopes = self._rates(self.chords)
        bent = [of_slopes.swapaxes(1, 2) @ each @ of_slopes for each in (BENDING, BOWING)]
        elastic = outer(along, along) * (taut * self.EA / length)[:, None, None]
        elastic += bent[0] * (self.EI / length)[:, None, None]
        geometric = (outer(swing, swing) + bent[1] * (self.EI > 0)[:, None, None]) * (axial * length)[:, None, None]
        return self._summed(elastic), self._summed(geometric), along

    def first_order(self, factor=1.0):
        """The axial forces under so many times the loads and the prestress as it is, and which elements are taut."""
        taut = np.ones(len(self.EA), bool)
        for _ in range(200):
            elastic, _, along = self._linear(np.maximum(taut, 1e-9), 0 * self.EA)
            pulls = np.bincount(self.rows.ravel(), (along * (taut * self.prestress)[:, None]).ravel(), self.size)
            moved = np.zeros(self.size)
            moved[self.free] = np.linalg.solve(elastic, (factor * self.applied - pulls)[self.free])
            axial = self.EA / abs(self.chords) * (along * moved[self.rows]).sum(axis=1) + self.prestress
            wrong = np.flatnonzero(self.cable & (taut != (axial >= 0)))
            if not len(wrong):
                return axial * taut, taut
            taut[wrong[0]] ^= True
        raise AssertionError("the slack cables did not settle")

    def mode(self, axial, taut):
        """The lowest positive factor, and its mode."""
        elastic, geometric, _ = self._linear(taut, axial)
        values, vectors = eigh(-geometric, elastic, subset_by_index=[len(elastic) - 1] * 2)
        mode = np.zeros(self.size)
        mode[self.free] = vectors[:, 0] / abs(vectors).max()
        return 1 / values[0], mode

    def buckling(self, axial, taut):
        """The lowest positive factor, and how much its mode stretches each element."""
        factor, mode = self.mode(axial, taut)
        return factor, (self._rates(self.chords)[0] * mode[self.rows]).sum(axis=1)

    def buckling_with_idle_cables(self, axial):
        """Every choice of cables is tried; one counts if its mode stretches just those, in one sense or the other."""
        factors = []
        for choice in product([True, False], repeat=int(self.cable.sum())):
            taut = np.ones(len(axial), bool)
            taut[self.cable] = choice
            try:
                factor, stretches = self.buckling(axial, taut)
            except LinAlgError:
                continue
            signed = (stretches * np.where(taut, 1, -1))[self.cable]
            if factor > 1e-6 and (signed.min() > -1e-7 or signed.max() < 1e-7):
                factors.append(factor)
        return min(factors)


def outer(one, other):
    return one[:, :, None] * other[:, None]


E = 200e6


def bowstring(seed, *, pieces=6, prestress=0.0, **more):
    """A tied arch with crossed hangers and an uneven load: as a problem, and as elements."""
    rng = np.random.default_rng(seed)
    bays, span, rise = int(rng.integers(4, 7)), 40.0, rng.uniform(5, 9)
    rib, deck, snow = 1e-4 * rng.choice([1, 2, 4]), 1e-4 * rng.choice([1, 4, 16]), rng.uniform(1, 15)
    x = np.linspace(0, span, bays * pieces + 1)
    upper, lower, snow_end = x + 4j * rise * x * (span - x) / span**2, x + 0j, x[bays // 2 * pieces]
    hangers = [(top, foot) for top in range(1, bays) for foot in (top - 1, top + 1) if 0 < foot < bays]
    frame = Frame()
    frame.beam(upper, E * 0.012, E * rib)
    frame.beam(lower, E * 0.03, E * deck, lambda at: 30 + snow * (at < snow_end))
    for top, foot in hangers:
        frame.bar(upper[top * pieces], lower[foot * pieces], 2e5, cable=True, prestress=prestress)
    frame.hold(0j, 0, 1)
    frame.hold(span + 0j, 1)
    joints = {"A": [0, 0], "B": [span, 0]}
    for at in range(1, bays):
        joints |= {f"L{at}": {"on": "deck", "at": x[at * pieces]}, f"U{at}": {"on": "rib", "at": x[at * pieces]}}
    problem = fn.Structure(
        joints=joints,
        members=[
            fn.Member(
                ends=["A", "B"], name="rib", shape="parabola", rise=rise, section=fn.Section(E=E, A=0.012, I=rib)
            ),
            fn.Member(ends=["A", "B"], name="deck", section=fn.Section(E=E, A=0.03, I=deck)),
        ],
        cables=[fn.Bar(ends=[f"U{top}", f"L{foot}"], EA=2e5, prestress=prestress) for top, foot in hangers],
        supports={"A": "pin", "B": "roller"},
        loads=[fn.DistributedLoad(down=30, on="deck"), fn.DistributedLoad(down=snow, on="deck", end=snow_end)],
        **more,
    )
    return problem, frame.ready()


def braced_tower(seed, storeys, *, wind=0.0, prestress=0.0, **more):
    """Pin-jointed, one bay wide, with two crossed cables of different stiffness in each storey."""
    rng = np.random.default_rng(seed)
    levels, width = np.append(0, np.cumsum(rng.uniform(3, 5, storeys))), rng.uniform(4, 8)
    points = {f"{side}{at}": x + 1j * y for at, y in enumerate(levels) for side, x in (("L", 0), ("R", width))}
    frame, bars, cables, loads = Frame(), [], [], []
    for at in range(1, storeys + 1):
        for ends in ([f"L{at - 1}", f"L{at}"], [f"R{at - 1}", f"R{at}"], [f"L{at}", f"R{at}"]):
            bars.append(fn.Bar(ends=ends, EA=4e5))
            frame.bar(*map(points.get, ends), 4e5)
        for ends in ([f"L{at - 1}", f"R{at}"], [f"R{at - 1}", f"L{at}"]):
            stiffness = rng.uniform(3e3, 9e3)
            cables.append(fn.Bar(ends=ends, EA=stiffness, prestress=prestress))
            frame.bar(*map(points.get, ends), stiffness, cable=True, prestress=prestress)
        for name, right in ((f"L{at}", wind), (f"R{at}", 0.0)):
            loads.append(fn.PointLoad(at=name, down=100, right=right))
            frame.load(points[name], right - 100j)
    for name in ("L0", "R0"):
        frame.hold(points[name], 0, 1)
    joints = {name: [point.real, point.imag] for name, point in points.items()}
    supports = {"L0": "pin", "R0": "pin"}
    return fn.Structure(joints=joints, bars=bars, cables=cables, supports=supports, loads=loads, **more), frame.ready()
