"""A solved structure as nodes, edges and outer forces, from which its one force diagram is made.

A member is a chain of edges, each with the resultant that it passes on: its thrust line, laid along its own axis.
"""

import math

import numpy as np

from funicular.core.geometry.framework import Framework, JointSupport
from funicular.core.numerics.plane import Floats, Indices, Vectors, distinct, dot
from funicular.core.tolerances import EQUAL, NO_FORCE
from funicular.graphic.spaces import OuterForce
from funicular.graphic.strips import MOST_SEPARATE
from funicular.sheet.symbols import unit
from funicular.statics.elastic.solution import MemberSolution, StructureSolution

# A member's spread loads are taken in about so many strips, and at least one between two joints.
_STRIPS = 8
# A support's ground needs this angle in radians between itself and whatever leaves the joint.
_CLEAR = math.radians(48)


def _leaving(framework: Framework, joint: int, *, bars: bool = True) -> Vectors:
    """The directions in which members, and bars, leave a joint."""
    ways: list[complex] = []
    if bars:
        at, end = np.nonzero(framework.bars.ends == joint)
        ways += (framework.spans[at] / framework.lengths[at] * np.where(end, -1, 1)).tolist()
    for member in framework.members:
        if (t := member.places.get(joint)) is not None:
            onward, back = member.curve.frame(np.array([t, t]), np.array([True, False]))[1].tolist()
            ways += [way for way, end in ((onward, member.joints[-1]), (-back, member.joints[0])) if joint != end]
    return np.array(ways)


def footing(framework: Framework, support: JointSupport) -> complex:
    """The direction from a joint to its ground: down, unless the structure is there or stands against a wall."""
    if support.kind == "fixed" and support.joint in framework.rigid_joints:
        into = complex(_leaving(framework, support.joint, bars=False).sum())
        if abs(into) > 0.5:
            return -unit(into)
    leaving = _leaving(framework, support.joint)
    held = framework.points[[each.joint for each in framework.supports[:8]]]
    choices = [-1j, -1 + 0j, 1 + 0j, 1j]
    if support.kind == "roller":
        choices = sorted((support.direction, -support.direction), key=lambda way: way.imag)
    elif len(held) > 1 and np.ptp(held.real) < 0.05 * np.ptp(held.imag):
        choices = [-1 + 0j, 1 + 0j]
    clearances = [round(float(np.abs(np.angle(leaving / way)).min()), 6) for way in choices]
    if clearances[0] > _CLEAR and choices[0].imag:
        return choices[0]
    return choices[int(np.argmax(clearances))]


def _cuts(member: MemberSolution) -> Floats:
    """At joints, corners and point loads; and between them, for strips and to follow a curve."""
    chain, loading = member.chain, member.rib.loads.loading
    cuts = chain.t
    if len(loading.points.t) <= MOST_SEPARATE:
        ends = [end for spread in loading.spreads[:_STRIPS] for end in (spread.start, spread.end)]
        cuts = distinct(np.concatenate([cuts, loading.points.t, ends]), chain.curve.tolerance)
    if chain.curve.is_straight and not loading.spreads and len(loading.points.t) <= MOST_SEPARATE:
        return cuts
    counts = np.maximum(np.round(_STRIPS * np.diff(cuts) / chain.curve.length + EQUAL), 1).astype(int)
    steps = [np.linspace(*each, endpoint=False) for each in zip(cuts, cuts[1:], counts, strict=False)]
    return np.concatenate([*steps, cuts[-1:]])


class Net:
    """The joints and the bars come first; then, for each member, its own nodes and edges. Reactions precede loads.

    `pulls` is the force of each edge on its first end, and `tensions` the part of it along the edge.
    """

    def __init__(self, solution: StructureSolution) -> None:
        framework = solution.framework
        self._least = NO_FORCE * solution.force_scale
        self.footings = [footing(framework, support) for support in framework.supports]
        self.points, self.ends = framework.points, framework.bars.ends
        self.pulls: Vectors = solution.forces * framework.spans / framework.lengths
        self.tensions = solution.forces
        self.members: Indices = np.full(len(self.ends), -1)
        self._loads = solution.system.actions.forces.copy()
        for number, member in enumerate(solution.members.values()):
            self._add_member(number, member)
        reactions = [complex(fx, fy) for fx, fy, _ in solution.reaction_rows.tolist()]
        from_left = np.lexsort(framework.points[[each.joint for each in framework.supports], None].view(float).T[::-1])
        # The number of the support that gives each of the first forces.
        self.supports = [number for number in from_left.tolist() if abs(reactions[number]) > self._least]
        self.forces = []
        for number in self.supports:
            way = unit(reactions[number])
            standing = way if dot(way, self.footings[number]) > NO_FORCE else -way
            self.forces.append(OuterForce(framework.supports[number].joint, reactions[number], standing))
        loaded = np.flatnonzero(np.abs(self._loads) > self._least)
        pairs = zip(loaded.tolist(), self._loads[loaded].tolist(), strict=True)
        self.forces += [OuterForce(node, load, -unit(load)) for node, load in pairs]

    def _add_member(self, number: int, member: MemberSolution) -> None:
        """Each stretch between two cuts has a node at its middle, which takes its load."""
        chain, rib, cuts = member.chain, member.rib, _cuts(member)
        t = np.insert(cuts, np.arange(1, len(cuts)), (cuts[:-1] + cuts[1:]) / 2)
        nodes = np.full(len(t), -1)
        nodes[2 * np.abs(cuts[:, None] - chain.t).argmin(axis=0)] = chain.joints
        own = nodes < 0
        nodes[own] = len(self.points) + np.arange(own.sum())
        self.points = np.append(self.points, self.points[chain.joints[0]] + chain.curve.point(t[own]))
        self._loads = np.append(self._loads, np.zeros(own.sum()))

        both_sides, after = cuts.repeat(2), np.tile([False, True], len(cuts))
        fx, fy, _ = rib.loads(both_sides, after)
        self._loads[nodes] += np.diff(fx + 1j * fy)
        state = rib.state(both_sides[1:-1], after[1:-1])
        passed = np.where(np.abs(state.force) > self._least, state.force, 0)
        self.ends = np.vstack([self.ends, np.column_stack([nodes[:-1], nodes[1:]])])
        self.pulls = np.append(self.pulls, -passed)
        along = -dot(passed, state.tangent)
        # A deck that carries only shear neither pushes nor pulls.
        self.tensions = np.append(self.tensions, np.where(np.abs(along) > self._least, along, 0))
        self.members = np.append(self.members, np.full(len(passed), number))
