"""An independent solver: the stiffness method on straight elements, which shares no code with the package."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

import funicular as fn
from tests.structures import axis_points, held_directions


def points_of(problem):
    points = {name: complex(*place) for name, place in problem.joints.items() if isinstance(place, tuple)}
    members = {member.name: member for member in problem.members}
    for name, place in problem.joints.items():
        if name not in points:
            ends = [points[end] for end in members[place["on"]].ends]
            points[name] = complex(axis_points(members[place["on"]], *ends, share_of(place["at"], *ends)))
    return points


def share_of(place, start, end):
    if isinstance(place, str):
        return {"A": 0, "B": 1}[place]
    return (place - start.real) / (end - start).real if isinstance(place, float) else place["s"] / abs(end - start)


def beam_matrices(spans, EA, EI, GA):
    """Timoshenko's elements, in x and y."""
    length, matrices = np.abs(spans), np.zeros((len(spans), 6, 6))
    shear, cosine, sine = 12 * EI / (GA * length**2), spans.real / length, spans.imag / length
    zero, one = np.zeros_like(length), np.ones_like(length)
    stretch = np.array([-cosine, -sine, zero, cosine, sine, zero])
    bend = np.array([zero, zero, -one, zero, zero, one])
    sway = np.array([-sine, cosine, length / 2, sine, -cosine, length / 2])
    for strain, stiffness in ((stretch, EA / length), (bend, EI / length), (sway, 12 * EI / length**3 / (1 + shear))):
        matrices += np.einsum("ie,je,e->eij", strain, strain, stiffness)
    return matrices, stretch.T


class Model:
    """Each member is `count` elements, and the loads along each go to its two nodes."""

    def __init__(self, problem, count):
        self.problem, self.count, self.points = problem, count, points_of(problem)
        self.numbers, self.loads = defaultdict(lambda: len(self.numbers)), defaultdict(float)
        self.blocks = []
        self.bars = {"-".join(bar.ends): self.add_bar(bar) for bar in problem.bars}
        self.members = {member.name: self.add_member(member) for member in problem.members}
        for load in problem.loads:
            if load.type in ("point", "moment") and not load.on:
                self.add_load(
                    self.shifts(load.at) + ([self.numbers[load.at, "turn"]] if load.type == "moment" else []), load
                )

    def shifts(self, node):
        return [self.numbers[node, "x"], self.numbers[node, "y"]]

    def add_load(self, freedoms, load):
        if load.type == "moment":
            self.loads[freedoms[2]] += load.ccw
        else:
            self.loads[freedoms[0]] += load.right
            self.loads[freedoms[1]] -= load.down

    def warming(self, name):
        loads = [load for load in self.problem.loads if load.type == "temperature"]
        return sum(load.change for load in loads if not load.on or name in np.atleast_1d(load.on))

    def add_bar(self, bar):
        span = self.points[bar.ends[1]] - self.points[bar.ends[0]]
        stretch, stiffness = np.array([-span, span]).view(float) / abs(span), bar.EA / abs(span)
        grown = bar.misfit + self.warming("-".join(bar.ends)) * (bar.alpha or self.problem.alpha or 0) * abs(span)
        freedoms = self.shifts(bar.ends[0]) + self.shifts(bar.ends[1])
        self.blocks.append(([freedoms], [stiffness * np.outer(stretch, stretch)], [stiffness * grown * stretch]))
        return lambda moved: stiffness * (stretch @ moved[freedoms] - grown)

    def add_member(self, member):
        ends, section = [self.points[end] for end in member.ends], member.section

        def node_at(place):
            return round(self.count * share_of(place, *ends))

        points = axis_points(member, *ends, np.linspace(0, 1, self.count + 1))
        nodes = [member.ends[0], *((member.name, node) for node in range(1, self.count)), member.ends[1]]
        for name, place in self.problem.joints.items():
            if not isinstance(place, tuple) and place["on"] == member.name:
                nodes[node_at(place["at"])] = name
        hinges = {nodes.index(place) if isinstance(place, str) else node_at(place) for place in member.hinges}
        freedoms = np.zeros((self.count, 6), int)
        for element in range(self.count):
            for side, node in enumerate((element, element + 1)):
                turn = (member.name, element, side) if node in hinges else (nodes[node], "turn")
                freedoms[element, 3 * side : 3 * side + 3] = *self.shifts(nodes[node]), self.numbers[turn]
        spans = np.diff(points)
        inertia, area = np.full(self.count, section.I), np.full(self.count, section.A)
        for part in section.parts:
            within = slice(node_at(part.start), node_at(part.end))
            inertia[within], area[within] = part.I, part.A
        if section.law == "secant":
            inertia *= np.abs(spans / spans.real)
        shear = section.G * section.shear_area if section.G else np.inf
        matrices, stretch = beam_matrices(spans, section.E * area, section.E * inertia, shear)
        carried = stretch * (section.E * area * section.alpha * self.warming(member.name))[:, None]
        for load in self.problem.loads:
            if load.on != member.name or load.type == "temperature":
                continue
            if load.type in ("point", "moment"):
                self.add_load(freedoms[node_at(load.at)], load)
                continue
            forces = self.spread(load, points, node_at)
            carried[:, [0, 1, 3, 4]] += np.tile(np.column_stack([forces.real, forces.imag]) / 2, 2)
        self.blocks.append((freedoms, matrices, carried))
        return freedoms, matrices, carried

    def spread(self, load, points, node_at):
        """The force on each element."""
        spans = np.diff(points)
        if load.type == "fill":
            return -1j * load.weight * np.maximum(load.level - (points[1:] - spans / 2).imag, 0) * np.abs(spans.real)
        first, last = node_at(load.start), node_at(load.end)
        shares = (np.arange(self.count) + 0.5 - first) / (last - first)
        down, right, pressure = (
            np.interp(shares, [0, 1], np.broadcast_to(each, 2), 0, 0) for each in (load.down, load.right, load.pressure)
        )
        across, up = (np.abs(spans),) * 2 if load.per == "length" else (np.abs(spans.real), np.abs(spans.imag))
        return right * up - 1j * down * across - 1j * pressure * spans

    def restraints(self):
        """Each is a joint, its row, and what it adds to fx, fy and m."""
        for name, support in self.problem.supports.items():
            for way in held_directions(support):
                yield name, dict(zip(self.shifts(name), (way.real, way.imag), strict=True)), (way.real, way.imag, 0)
            if support == "fixed":
                yield name, {self.numbers[name, "turn"]: 1}, (0, 0, 1)

    def solve(self):
        restraints, size = list(self.restraints()), len(self.numbers)
        loads, entries = np.zeros(size + len(restraints)), []
        loads[list(self.loads)] = list(self.loads.values())
        for freedoms, matrices, carried in self.blocks:
            freedoms, width = np.array(freedoms), len(freedoms[0])
            np.add.at(loads, freedoms, carried)
            entries.append((np.ravel(matrices), freedoms.repeat(width, 1).ravel(), np.tile(freedoms, width).ravel()))
        settlements = [load for load in self.problem.loads if load.type == "settlement"]
        for row, (name, terms, parts) in enumerate(restraints, size):
            values, rows = [-term for term in terms.values()], [row] * len(terms)
            entries += [(values, rows, list(terms)), (values, list(terms), rows)]
            loads[row] = -sum(np.dot(parts, (s.right, -s.down, s.ccw)) for s in settlements if s.support == name)
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        moved = spsolve(sparse.csc_array((values, (rows, columns))), loads)
        reactions = {name: np.zeros(3) for name in self.problem.supports}
        for amount, (name, _, parts) in zip(moved[size:], restraints, strict=True):
            reactions[name] += amount * np.array(parts)
        forces = [*np.ravel(list(reactions.values())), *(force(moved) for force in self.bars.values())]
        movements = [part for name in self.problem.joints for part in moved[self.shifts(name)]]
        for member in self.problem.members:
            ends = [self.points[end] for end in member.ends]
            for share in (share_of(place, *ends) for place in member.stations):
                freedoms, matrix, carried = (each[round(share * self.count)] for each in self.members[member.name])
                fx, fy, moment = (matrix @ moved[freedoms] - carried)[:3]
                [tangent] = np.diff(axis_points(member, *ends, [share - 1e-6, share + 1e-6]))
                local = complex(fx, fy) * abs(tangent) / tangent
                forces += [-local.real, local.imag, -moment]
                movements += list(moved[freedoms[:3]])
        return np.array(forces), np.array(movements)


def by_stiffness(problem):
    """Forces and movements. The error of the elements falls as their length squared, so two meshes extrapolate."""
    if not problem.members:
        return Model(problem, 0).solve()
    coarse, fine = (Model(problem, count).solve() for count in (24, 48))
    return [each + (each - rough) / 3 for rough, each in zip(coarse, fine, strict=True)]


def forces_of(result):
    """In the order of `by_stiffness`."""
    forces = [part for each in result.reactions.values() for part in (each.fx, each.fy, each.m)]
    forces += [bar.N for bar in result.bars.values()]
    sides = [station.after for member in result.members.values() for station in member.stations]
    return np.array(forces + [part for side in sides for part in (side.N, side.V, side.M)])


def movements_of(result):
    movements = [part for joint in result.joints.values() for part in (joint.ux, joint.uy)]
    stations = [station for member in result.members.values() for station in member.stations]
    return np.array(movements + [part for each in stations for part in (each.ux, each.uy, each.after.rotation)], float)


def close(expected, share=1e-8, least=1e-12):
    """Within a share of the greatest."""
    return pytest.approx(expected, abs=max(share * np.nanmax(np.abs(expected), initial=0), least), nan_ok=True)


def imposed_on(problem, seed):
    """With warming, a settlement and misfits besides its loads."""
    rng = np.random.default_rng(seed)
    names = ["-".join(bar.ends) for bar in problem.bars] + [member.name for member in problem.members]
    loads = [fn.TemperatureLoad(change=rng.uniform(-30, 30)), fn.TemperatureLoad(change=20, on=names[::2])]
    for name, support in problem.supports.items():
        right, ccw = 0 if support == "roller" else rng.normal(0, 0.002), 0.001 if support == "fixed" else 0
        loads.append(fn.SettlementLoad(support=name, down=rng.normal(0, 0.002), right=right, ccw=ccw))
    bars = [replace(bar, misfit=rng.choice([0, rng.normal(0, 0.002)])) for bar in problem.bars]
    return replace(problem, bars=bars, loads=[*problem.loads, *loads])
