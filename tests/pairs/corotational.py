"""An independent solver for large movements: straight elements that turn with their chords."""

from dataclasses import replace

import numpy as np
from scipy.optimize import minimize_scalar

from tests.kinds.structure.stiffness import Model
from tests.pairs.hanging import PLACES
from tests.pairs.kinds_of_load import SPAN
from tests.structures import axis_points


class Corotational(Model):
    """Each element has N = EA (l − l₀ − λ·growth)/l₀, and end moments from its ends' turns against its chord.

    A bar is an element with no EI. Pressure acts on the chords as they lie; other loads keep their direction.
    """

    def __init__(self, problem, count):
        self.elements, self.pressure = [], sum(getattr(load, "pressure", 0) for load in problem.loads)
        super().__init__(
            replace(problem, loads=[each for each in problem.loads if not getattr(each, "pressure", 0)]), count
        )
        self.freedoms, self.chords, self.EA, self.EI, self.growth = map(np.array, zip(*self.elements, strict=True))
        self.laws = np.multiply.outer(self.EI, [[0.0, 0, 0], [0, 4, 2], [0, 2, 4]])
        self.laws[:, 0, 0] = self.EA
        self.laws /= np.abs(self.chords)[:, None, None]
        size = len(self.numbers)
        self.applied, self.settled = np.zeros(size), np.zeros(size)
        self.applied[list(self.loads)] = list(self.loads.values())
        self.held = [freedom for _, terms, _ in self.restraints() for freedom, part in terms.items() if part]
        self.free = np.setdiff1d(np.arange(size), self.held)
        for load in problem.loads:
            if load.type == "settlement":
                self.settled[self.shifts(load.support)] = load.right, -load.down
                self.settled[self.numbers[load.support, "turn"]] = load.ccw

    def add_bar(self, bar):
        start, end = (self.shifts(joint) for joint in bar.ends)
        chord = self.points[bar.ends[1]] - self.points[bar.ends[0]]
        growth = bar.misfit + self.warming("-".join(bar.ends)) * (bar.alpha or self.problem.alpha or 0) * abs(chord)
        # With no EI, any freedom will do for its turns.
        self.elements.append(([*start, 0, *end, 0], chord, bar.EA, 0, growth))

    def add_member(self, member):
        freedoms, _, _ = super().add_member(member)
        points = axis_points(member, *(self.points[end] for end in member.ends), np.linspace(0, 1, self.count + 1))
        section, strain = member.section, member.section.alpha * self.warming(member.name)
        for each, chord in zip(freedoms, np.diff(points), strict=True):
            self.elements.append((each, chord, section.E * section.A, section.E * section.I, strain * abs(chord)))

        def node_at(place):
            return round(self.count * {"A": 0, "B": SPAN}.get(place, place) / SPAN)

        for load in self.problem.loads:
            if load.type in ("distributed", "fill"):
                for each, half in zip(freedoms, self.spread(load, points, node_at) / 2, strict=True):
                    for freedom, part in zip(each[[0, 1, 3, 4]], [half.real, half.imag] * 2, strict=True):
                        self.loads[freedom] += part
        return freedoms

    def strains(self, moved):
        """Each element's chord; its stretch and the turns of its two ends; and their rates with its six freedoms."""
        ends = moved[self.freedoms]
        chords = self.chords + ends[:, 3] - ends[:, 0] + 1j * (ends[:, 4] - ends[:, 1])
        turn, length = np.angle(chords / self.chords), np.abs(chords)
        cosine, sine, zero = chords.real / length, chords.imag / length, 0 * length
        along = np.column_stack([-cosine, -sine, zero, cosine, sine, zero])
        turning = np.column_stack([sine, -cosine, zero, -sine, cosine, zero]) / length[:, None]
        strains = np.column_stack([length - np.abs(self.chords), ends[:, 2] - turn, ends[:, 5] - turn])
        return chords, strains, np.stack([along, np.eye(6)[2] - turning, np.eye(6)[5] - turning], 1), turning

    def state(self, moved, factor, forces=None):
        """What the joints lack of balance, the elastic and the geometric stiffness, and each element's N, M₁, M₂."""
        chords, strains, rates, turning = self.strains(moved)
        if forces is None:
            forces = np.einsum("eij,ej->ei", self.laws, strains - factor * np.outer(self.growth, [1, 0, 0]))
        length = np.abs(chords)
        swing = np.einsum("ei,ej->eij", rates[:, 0], turning) * ((forces[:, 1] + forces[:, 2]) / length)[:, None, None]
        geometric = np.einsum("e,ei,ej->eij", forces[:, 0] * length, turning, turning) + swing + swing.swapaxes(1, 2)
        # Pressure p puts p (Δy, −Δx)/2 on each end of a member's element.
        half = factor * self.pressure * (self.EI > 0) * np.abs(self.chords) / length / 2
        pressed = np.outer(half * chords.imag, [1, 0, 0, 1, 0, 0]) - np.outer(half * chords.real, [0, 1, 0, 0, 1, 0])
        geometric -= np.multiply.outer(half, np.array([[0, -1, 0, 0, 1, 0], [1, 0, 0, -1, 0, 0], [0] * 6] * 2))
        lack = -factor * self.applied
        np.add.at(lack, self.freedoms, np.einsum("eik,ei->ek", rates, forces) - pressed)
        elastic = rates.swapaxes(1, 2) @ self.laws @ rates
        return lack, self.assembled(elastic), self.assembled(geometric), forces

    def assembled(self, matrices):
        size = len(self.applied)
        cells = self.freedoms[:, :, None] * size + self.freedoms[:, None, :]
        return np.bincount(cells.ravel(), matrices.ravel(), size * size).reshape(size, size)

    def stiffnesses(self):
        """K, and the G of the first-order forces."""
        free, rest = np.ix_(self.free, self.free), np.zeros_like(self.applied)
        lack, elastic, _, forces = self.state(rest, 1)
        moved = self.settled.copy()
        moved[self.free] = np.linalg.solve(elastic[free], -(lack + elastic @ moved)[self.free])
        forces += np.einsum("eij,ejk,ek->ei", self.laws, self.strains(rest)[2], moved[self.freedoms])
        return elastic[free], self.state(rest, 1, forces)[2][free]

    def balanced(self, moved, factor):
        """Newton's method, from a state nearby."""
        moved = moved.copy()
        moved[self.held] = factor * self.settled[self.held]
        for _ in range(30):
            lack, elastic, geometric, _ = self.state(moved, factor)
            step = np.linalg.solve((elastic + geometric)[np.ix_(self.free, self.free)], -lack[self.free])
            moved[self.free] += step
            if np.abs(step).max() < 1e-10:
                return moved
        raise AssertionError("the elements found no balance")

    def pushed(self, moved, factor, freedom, drop):
        """The state and factor at which one freedom has gone down so far, by Newton's method from a state nearby."""
        moved, free = moved.copy(), self.free
        for _ in range(30):
            moved[self.held] = factor * self.settled[self.held]
            lack, elastic, geometric, _ = self.state(moved, factor)
            stiffness = elastic + geometric
            rate = self.state(moved, factor + 1)[0] - lack + stiffness @ self.settled
            mending, rising = np.linalg.solve(stiffness[np.ix_(free, free)], -np.transpose([lack, rate])[free]).T
            row = np.searchsorted(free, freedom)
            change = (-drop - moved[freedom] - mending[row]) / rising[row]
            moved[free] += mending + change * rising
            factor += change
            if abs(change) < 1e-7:
                return moved, factor
        raise AssertionError("the elements found no balance")

    def limit_factor(self, joint, step=0.1):
        """The first peak of the factor, as a joint is pushed down."""
        freedom, states = self.shifts(joint)[1], [(np.zeros_like(self.applied), 0.0)]
        while len(states) < 3 or states[-1][1] > states[-2][1]:
            states.append(self.pushed(*states[-1], freedom, step * len(states)))
        around = step * (len(states) - np.array([3, 1]))
        peak = minimize_scalar(
            lambda drop: -self.pushed(*states[-2], freedom, drop)[1], bounds=around, options={"xatol": 1e-4}
        )
        return -peak.fun

    def second_order(self):
        moved = np.zeros_like(self.applied)
        for factor in (0.5, 1):
            moved = self.balanced(moved, factor)
        lack, _, _, forces = self.state(moved, 1)
        first = len(self.bars)
        stations = [first + round(self.count * x / self.points["B"].real) for x in PLACES]
        return {
            "reactions": lack[self.shifts("A") + self.shifts("B")],
            "bars": forces[:first, 0],
            "M": -forces[stations, 1],
            "movements": moved[self.freedoms[stations, :2]],
        }
