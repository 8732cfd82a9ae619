"""A structure as rods and bars, ready for large movements: every panel of every member runs between two nodes.

Lengths are measured in the size of the structure, and forces in a typical EI over its square. A panel's own coordinate
runs from 0 to 1, and rates are per unit of that.
"""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.framework import FrameMember, Framework
from funicular.core.geometry.loading import PRESSURE_IN_S, intensity
from funicular.core.model import limits
from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, cross, dot
from funicular.core.numerics.series import COUNT, roughness
from funicular.statics.elastic.framework.rows import Rows
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.members.flexibility import Flexibility
from funicular.statics.elastic.stability.not_settled import NotSettledError

# What is rigid is given this compliance, so that a rigid redundant leaves the equations regular.
RIGID = 1e-13
# No panel is longer than this share of its member.
_OF_MEMBER = 0.34
# No panel is longer than this share of its piece, so that a piece which is clamped at both ends has a node to move.
_OF_PIECE = 0.67
# A panel is fine enough when the series of its turns ends below this share of the greatest turn anywhere.
RESOLVED = 1e-8
# Where panels can be halved no further, the series of a panel's turns need only end below this share of the greatest
# turn. Forces are then still right to about five figures.
NEARLY_RESOLVED = 1e-5
# Panels are halved so many times at most.
MOST_HALVINGS = 8


class Panels(NamedTuple):
    """One row for each. `spread` is the rate of the loads that keep their direction, and `pressure` turns.

    `bending` is the rate of ∫ds/EI; `stretching` and `shearing` are 1/EA and 1/GA. `rows` are those of its two ends.
    """

    member: Indices
    velocity: Vectors
    spread: Vectors
    pressure: Floats
    bending: Floats
    stretching: Floats
    shearing: Floats
    strain: Floats
    rows: Indices


_NONE = np.empty((0, COUNT))
_NO_PANELS = Panels(
    np.empty(0, int), _NONE + 0j, _NONE + 0j, _NONE, _NONE, _NONE, _NONE, _NONE[:, :1], np.empty((0, 6), int)
)


def rough_panels(turns: Floats, share: float = RESOLVED) -> Flags:
    """The panels that are too long for these turns, which have a row for each."""
    return roughness(turns) > share * max(float(np.abs(turns).max(initial=0)), share)


def _edges(system: System, number: int) -> Floats:
    """Of the coarsest panels of a member."""
    chain = system.framework.members[number]
    edges = chain.curve.cut(np.concatenate([system.flexibilities[number].edges, system.sums[number].loading.points.t]))
    piece = chain.t[1:-1].searchsorted((edges[:-1] + edges[1:]) / 2)
    longest = np.minimum(_OF_MEMBER * chain.curve.length, _OF_PIECE * np.diff(chain.t)[piece])
    counts = np.ceil(np.diff(edges) / longest).astype(int)
    inner = [
        np.linspace(*pair, count + 1)[1:-1] for pair, count in zip(pairwise(edges), counts, strict=True) if count > 1
    ]
    return np.sort(np.concatenate([edges, *inner]))


def _with_nodes(system: System, all_edges: Sequence[Floats]) -> Framework:
    """The framework with a joint at every edge of a panel. Its own joints keep their numbers."""
    framework = system.framework
    points, members = [framework.points], []
    for chain, edges in zip(framework.members, all_edges, strict=True):
        joints, hinged = np.full(len(edges), -1), np.zeros(len(edges), bool)
        own = np.abs(edges[:, None] - chain.t).argmin(axis=0)
        joints[own], hinged[own], new = chain.joints, chain.hinged, np.ones(len(edges), bool)
        new[own] = False
        joints[new] = sum(map(len, points)) + np.arange(new.sum())
        points.append(framework.points[chain.joints[0]] + chain.curve.point(edges[new]))
        members.append(replace(chain, joints=joints.tolist(), t=edges, hinged=hinged.tolist()))
    return replace(framework, points=np.concatenate(points), members=members)


class Rods:
    """`loads` and `settlements` are by row, in x and y whatever way a roller lies. `spans` are those of the bars."""

    def __init__(self, system: System, force: float, edges: Sequence[Floats] | None = None) -> None:
        """`force` is the unit where there is no member to give one. `edges` are those of each member's panels."""
        if edges is None:
            edges = [_edges(system, number) for number in range(len(system.framework.members))]
        count = sum(len(each) - 1 for each in edges)
        if count > limits.BUCKLING_PANELS:
            raise NotSettledError(f"it needs {count:,} panels, and the limit is {limits.BUCKLING_PANELS:,}")
        self.system, self.size = system, system.framework.size
        self.framework = framework = _with_nodes(system, edges)
        self.rows = Rows(framework)
        parts = [self._panels(number, chain) for number, chain in enumerate(framework.members)]
        panels = Panels(*map(np.concatenate, zip(_NO_PANELS, *parts, strict=True)))
        self.force = force
        if parts:
            self.force = float(np.abs(panels.velocity).sum() / panels.bending.sum()) / self.size**2
        self.panels = panels._replace(
            velocity=panels.velocity / self.size,
            spread=panels.spread / self.force,
            pressure=panels.pressure * self.size / self.force,
            bending=panels.bending * self.force * self.size,
            stretching=np.maximum(panels.stretching * self.force, RIGID),
            shearing=panels.shearing * self.force,
        )
        bars, actions = framework.bars, system.actions
        self.spans: Vectors = framework.spans / self.size
        self.yielding: Floats = np.fmax(self.force / bars.EA, RIGID) * np.abs(self.spans)
        self.misfits: Floats = (actions.warming + bars.misfit) / self.size - self.yielding * bars.prestress / self.force
        self.loads = self._loads()
        self.settlements = self._by_row(actions.shifts / self.size, actions.turns)

    def _by_row(self, vectors: Vectors, turns: Floats) -> Floats:
        rows = np.zeros(self.rows.count)
        rows[: 2 * len(vectors)] = vectors.view(float)
        for joint in np.flatnonzero(turns).tolist():
            rows[self.rows.turn_of[joint]] = turns[joint]
        return rows

    def _panels(self, number: int, chain: FrameMember) -> Panels:
        loading, widths = self.system.actions.loadings[number], np.diff(chain.t)[:, None]
        compliance, at = Flexibility(chain, chain.t).compliance(), chain.curve.on_panels(chain.t)
        terms = loading.terms[:, loading.edges[1:-1].searchsorted(chain.t[:-1] + widths[:, 0] / 2), None]
        pressure = terms[PRESSURE_IN_S] + terms[PRESSURE_IN_S + 1] * at.s
        terms[PRESSURE_IN_S : PRESSURE_IN_S + 2] = 0
        spread, speed = intensity(terms, at, np.abs(at.velocity.imag)), np.abs(at.velocity)
        joints, turns = np.array(chain.joints), self.rows.members[number].turns
        rows = np.column_stack(
            [2 * joints[:-1], 2 * joints[:-1] + 1, turns[:, 0], 2 * joints[1:], 2 * joints[1:] + 1, turns[:, 1]]
        )
        strain = np.full_like(widths, self.system.actions.member_strains[number])
        return Panels(
            np.full(len(widths), number),
            at.velocity * widths,
            spread * widths,
            pressure,
            compliance[0] * widths,
            compliance[1] / speed,
            compliance[2] / speed,
            strain,
            rows,
        )

    def _loads(self) -> Floats:
        actions, moment = self.system.actions, self.force * self.size
        loads = self._by_row(actions.forces / self.force, actions.couples / moment)
        for number, (chain, loading) in enumerate(zip(self.framework.members, actions.loadings, strict=True)):
            points, turns = loading.points, self.rows.members[number].turns
            nodes = ((chain.t[:-1] + chain.t[1:]) / 2).searchsorted(points.t)
            np.add.at(
                loads[: 2 * len(self.framework.points)].view(complex),
                np.array(chain.joints)[nodes],
                points.force / self.force,
            )
            np.add.at(loads, np.append(turns[:, 0], turns[-1, 1])[nodes], points.ccw / moment)
        return loads

    def of_member(self, number: int) -> Indices:
        return np.flatnonzero(self.panels.member == number)

    def shifts(self, moved: Floats) -> Vectors:
        """Of each node, from the movement of each row."""
        return moved[: 2 * len(self.framework.points)].copy().view(complex)

    def stretches(self, shifts: Vectors) -> Floats:
        """How much longer small shifts of the nodes make each bar."""
        ends = self.framework.bars.ends
        return np.asarray(dot(self.spans, shifts[ends[:, 1]] - shifts[ends[:, 0]]) / np.abs(self.spans))

    def swings(self, shifts: Vectors) -> Floats:
        """The angle by which small shifts of the nodes turn each bar."""
        ends = self.framework.bars.ends
        return np.asarray(cross(self.spans, shifts[ends[:, 1]] - shifts[ends[:, 0]]) / np.abs(self.spans) ** 2)

    def halved(self, panels: Flags) -> "Rods":
        """With each of these panels cut in two."""
        edges = []
        for number, chain in enumerate(self.framework.members):
            middles = (chain.t[:-1] + chain.t[1:]) / 2
            edges.append(np.sort(np.append(chain.t, middles[panels[self.of_member(number)]])))
        return Rods(self.system, self.force, edges)

    def distorted(self, shifts: Vectors, turns: Floats) -> "Rods":
        """Made, free of stress, with the nodes shifted and the rods turned by a small mode."""
        other, ends = copy(self), self.framework.bars.ends
        other.spans = self.spans + shifts[ends[:, 1]] - shifts[ends[:, 0]]
        other.panels = self.panels._replace(velocity=self.panels.velocity * (1 + 1j * turns))
        return other
