"""The spaces of Bow's notation: the faces into which bars and outer forces divide the plane.

Only the order of things matters here. Bars that cross get a dummy joint, and a force on an inner joint is led out along
its line of action in the same way. Every point is first moved by a hair, so that no three lines meet by chance.
"""

import cmath
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from funicular.numerics.plane import Floats, Indices, Vectors, cross, extent

# The hair, as a share of the shortest edge; and the turn in radians that keeps a lead off the joints in line with it.
_HAIR, _ASKEW = 1e-5, 1e-3
# An arrow needs this angle in radians between itself and the bars beside it.
_CLEAR = 0.2
# With more crossings, or pairs of bars to try for them, than this the diagram is past reading.
MOST_CROSSINGS, _MOST_PAIRS = 20_000, 5_000_000


class TooTangledError(Exception):
    """There are too many crossings to draw a force diagram."""


class Outer(NamedTuple):
    """A force from outside, on a node. Its arrow stands in the direction `preferred` from it if there is room."""

    node: int
    force: complex
    preferred: complex


class Lead(NamedTuple):
    """Where an outer force meets the outside, the direction in which it stands from there, and the spaces beside it."""

    point: complex
    direction: complex
    before: int
    after: int


class Spaces(NamedTuple):
    """The first `outer` spaces lie outside, in clockwise order, each after one of the forces in `order`.

    Edges are cut into parts at crossings. A part has its `edge`, which counts on into the outer forces for the parts
    of their leads, and the space on its `left` and `right`. A space's label belongs at its `spot`, towards `away`.
    """

    outer: int
    order: list[int]
    leads: list[Lead]
    edge: Indices
    left: Indices
    right: Indices
    spot: Vectors
    away: Vectors
    room: Floats


class _Graph(NamedTuple):
    """Half-edge 2k runs along part k, and 2k + 1 back. Each has its face on its left."""

    points: Vectors
    ends: Indices
    edge: Indices

    @property
    def tails(self) -> Indices:
        return self.ends.ravel()

    @property
    def steps(self) -> Vectors:
        at_ends = self.points[self.ends]
        return (at_ends[:, ::-1] - at_ends).ravel()

    def turning(self) -> tuple[Indices, Floats]:
        """For each half-edge, the next one counter-clockwise round its tail, and the angle up to that."""
        angles, tails = np.angle(self.steps), self.tails
        order = np.lexsort((angles, tails))
        following = np.roll(order, -1)
        last = np.flatnonzero(tails[order] != tails[following])
        following[last] = order[np.append(0, last[:-1] + 1)]
        after = np.empty_like(order)
        after[order] = following
        return after, 2 * np.pi - (angles - angles[after]) % (2 * np.pi)

    def faces(self) -> tuple[Indices, Indices, Floats]:
        """For each half-edge its face, the half-edge that follows it round that face, and the corner at its tail."""
        after, corners = self.turning()
        onward = np.empty_like(after)
        onward[after ^ 1] = np.arange(len(after))
        # Each face is named by its least half-edge, found by looking twice as far ahead each time.
        least, ahead = np.arange(len(after)), onward
        for _ in range(len(after).bit_length()):
            least, ahead = np.minimum(least, least[ahead]), ahead[ahead]
        return (least == np.arange(len(after))).cumsum()[least] - 1, onward, corners

    def outside(self, face: Indices, corners: Floats) -> int | None:
        """The face that goes round the rest; None unless every face turns once round, as in a plane drawing."""
        turns = np.round(np.bincount(face, np.pi - corners) / (2 * np.pi))
        is_plane = len(self.points) - len(self.ends) + len(turns) == 2 and (turns == 1).sum() == len(turns) - 1
        return int(turns.argmin()) if is_plane else None


def _joined_up(graph: _Graph) -> _Graph:
    """With idle edges that join separate parts into one."""
    points, ends, edge = graph
    part = list(range(len(points)))

    def root(node: int) -> int:
        while part[node] != node:
            part[node] = node = part[part[node]]
        return node

    for one, other in ends.tolist():
        part[root(one)] = root(other)
    if sum(node == own for node, own in enumerate(part)) == 1:
        return graph
    nodes: dict[int, list[int]] = {}
    for node in points.real.argsort().tolist():
        nodes.setdefault(root(node), []).append(node)
    parts = list(nodes.values())
    idle = [(before[-1], after[0]) for before, after in zip(parts, parts[1:], strict=False)]
    return _Graph(points, np.vstack([ends, idle]), np.append(edge, np.full(len(idle), -1)))


def _crossing_pairs(graph: _Graph) -> Indices:
    import shapely

    lines = shapely.linestrings(graph.points[graph.ends].view(float).reshape(-1, 2, 2))
    tree, found, tried = shapely.STRtree(lines), [], 0
    for first in range(0, len(lines), 100):
        one, other = tree.query(lines[first : first + 100])
        tried += len(one)
        if tried > _MOST_PAIRS:
            raise TooTangledError
        found.append(np.array([one + first, other])[:, one + first < other])
    pairs = np.concatenate(found, axis=1)
    shared = (graph.ends[pairs[0], :, None] == graph.ends[pairs[1], None, :]).any(axis=(1, 2))
    return np.asarray(pairs[:, ~shared])


def _shares(start: Vectors | complex, step: Vectors | complex, other_start: Vectors, other_step: Vectors) -> Floats:
    """How far along each of two segments their lines cross."""
    with np.errstate(divide="ignore", invalid="ignore"):
        apart = other_start - start
        return np.asarray(np.array([cross(apart, other_step), cross(apart, step)]) / cross(step, other_step))


def _cut_at_crossings(graph: _Graph) -> _Graph:
    pairs, starts, steps = _crossing_pairs(graph), graph.points[graph.ends[:, 0]], graph.steps[::2]
    shares = _shares(starts[pairs[0]], steps[pairs[0]], starts[pairs[1]], steps[pairs[1]])
    inside = ((shares > 0) & (shares < 1)).all(axis=0)
    pairs, shares = pairs[:, inside], shares[:, inside]
    if pairs.shape[1] > MOST_CROSSINGS:
        raise TooTangledError
    parts, dummies = np.arange(len(starts)), len(graph.points) + np.arange(pairs.shape[1])
    owner = np.concatenate([parts, parts, *pairs])
    along = np.concatenate([0 * parts, 0 * parts + 1, *shares])
    order = np.lexsort((along, owner))
    nodes, owner = np.concatenate([*graph.ends.T, dummies, dummies])[order], owner[order]
    same = owner[1:] == owner[:-1]
    points = np.append(graph.points, starts[pairs[0]] + shares[0] * steps[pairs[0]])
    return _Graph(points, np.column_stack([nodes[:-1], nodes[1:]])[same], graph.edge[owner[:-1][same]])


def _plane(graph: _Graph) -> tuple[_Graph, Indices, Floats, int]:
    """The graph in one part and with no crossings; the face and the corner of each half-edge; and the outside."""
    # Most are so already, which their faces show.
    for mended in (lambda same: same, _joined_up, _cut_at_crossings):
        graph = mended(graph)
        if len(graph.ends):
            face, _, corners = graph.faces()
            if (outside := graph.outside(face, corners)) is not None:
                return graph, face, corners, outside
    raise TooTangledError


def _way_out(graph: _Graph, on_outside: np.ndarray, force: Outer, nudge: float) -> complex:
    """The end of a lead: just past the outline, whichever way along the line of action crosses less."""
    starts, steps, start = graph.points[graph.ends[:, 0]], graph.steps[::2], complex(graph.points[force.node])
    ways = []
    for direction in (force.preferred, -force.preferred):
        heading = direction * np.exp(1j * nudge)
        distance, share = _shares(start, heading, starts, steps)
        crossed = (distance > 0) & (share > 0) & (share < 1) & (graph.ends != force.node).all(axis=1)
        leaving = distance[crossed & on_outside].min()
        beyond = distance[crossed & (distance > leaving)].min(initial=1.02 * leaving)
        ways.append(((crossed & (distance <= leaving)).sum(), start + heading * (leaving + beyond) / 2))
    return complex(min(ways, key=lambda way: way[0])[1])


def _standing(force: Outer, corners: Sequence[tuple[float, float]], taken: Sequence[complex]) -> complex:
    """Where an arrow stands: along its line if that is clear of bars and arrows, else in the widest corner."""
    for clear in (_CLEAR, _ASKEW):
        for direction in (force.preferred, -force.preferred):
            if taken and min(abs(cmath.phase(direction / other)) for other in taken) <= clear:
                continue
            for start, width in corners:
                if clear < (cmath.phase(direction) - start) % cmath.tau < width - clear:
                    return direction
    start, width = max(corners, key=lambda corner: corner[1])
    return complex(np.exp(1j * (start + width * (len(taken) + 1) / (len(taken) + 2))))


def _with_leads(graph: _Graph, edges: int, forces: Sequence[Outer], hair: float) -> tuple[_Graph, list[int]]:
    """A loose edge for each outer force, whose far end, its tip, lies outside."""
    graph, face, corners, outside = _plane(graph)
    exposed = np.flatnonzero(face == outside)
    corners_at: dict[int, list[tuple[float, float]]] = {}
    for node, start, width in zip(
        *(each[exposed].tolist() for each in (graph.tails, np.angle(graph.steps), corners)), strict=True
    ):
        corners_at.setdefault(node, []).append((start, width))
    inner = [force for force in forces if force.node not in corners_at]
    if len(inner) * len(graph.ends) > 10 * _MOST_PAIRS:
        raise TooTangledError
    on_outside, tips, taken = (face == outside).reshape(-1, 2).any(axis=1), [], dict[int, list[complex]]()
    points = graph.points.tolist()
    for force in forces:
        others = taken.setdefault(force.node, [])
        if force.node in corners_at:
            others.append(_standing(force, corners_at[force.node], others))
            tips.append(points[force.node] + hair * others[-1])
        else:
            others.append(force.preferred)
            tips.append(_way_out(graph, on_outside, force, _ASKEW * len(others)))
    numbers = len(graph.points) + np.arange(len(forces))
    leads = np.column_stack([np.array([force.node for force in forces], int), numbers])
    graph = _Graph(
        np.append(graph.points, tips),
        np.vstack([graph.ends, leads]),
        np.append(graph.edge, edges + np.arange(len(forces))),
    )
    return _cut_at_crossings(graph) if inner else graph, numbers.tolist()


def _inner_spots(graph: _Graph, face: Indices) -> tuple[Vectors, Floats]:
    """The centre of the circle in each face that is a triangle, and its radius; for other faces something like it."""
    steps, tails = graph.steps, graph.points[graph.tails]
    lengths = np.abs(steps)
    around = np.bincount(face, lengths)

    def summed(values: Vectors) -> Vectors:
        return np.bincount(face, values.real) + 1j * np.bincount(face, values.imag)

    sides = np.bincount(face)
    centre = summed(tails) / sides
    doubled = cross(tails - centre[face], steps)
    area = np.bincount(face, doubled) / 2
    centroid = centre + summed(doubled * (2 * (tails - centre[face]) + steps)) / np.where(area, 6 * area, np.inf)
    # The incentre weighs each corner by the side opposite.
    incentre = 3 * centre - 2 * summed((tails + steps / 2) * lengths) / around
    return np.where(sides == 3, incentre, centroid), 2 * area / around


def find_spaces(points: Vectors, ends: Indices, forces: Sequence[Outer]) -> Spaces:
    """The first outer space follows the first force. An idle edge that joins two parts has the number -1."""
    if not len(ends):
        # One node alone is given a neighbour, and an idle edge to it.
        points = np.append(points, points[0] + np.exp(0.3j))
    hair = _HAIR * float(np.abs(points[ends[:, 1]] - points[ends[:, 0]]).min(initial=extent(points)))
    points = points + hair * np.random.default_rng(0).random(2 * len(points)).view(complex)
    graph, tips = _with_leads(_Graph(points, ends, np.arange(len(ends))), len(ends), forces, hair / 100)
    face, onward, corners = graph.faces()
    outside = graph.outside(face, corners)
    leaving = np.empty(len(graph.points), int)
    leaving[graph.tails] = np.arange(len(face))
    from_tips = leaving[tips]
    if outside is None or (face[from_tips] != outside).any():
        raise TooTangledError

    spots, room = _inner_spots(graph, face)
    inner = np.delete(np.arange(len(spots)), outside)
    # They are numbered from left to right, or up a tower.
    along = spots[inner] * (-1j if np.ptp(points.imag) > 1.5 * np.ptp(points.real) else 1)
    inner = inner[np.lexsort((-along.imag, (along.real / (100 * hair)).round()))]
    count = max(len(forces), 1)
    numbers = np.zeros(len(spots), int)
    numbers[inner] = count + np.arange(len(inner))
    space = numbers[face]
    halves = _round_outside(onward, int(from_tips[0] if tips else (face == outside).argmax()))
    force_at = np.full(len(graph.points), -1)
    force_at[tips] = np.arange(len(tips))
    # A new outer space begins at the tip of each force.
    passed = force_at[graph.tails[halves]]
    order = passed[passed >= 0].tolist() or [-1]
    space[halves] = np.maximum((passed >= 0).cumsum() - 1, 0)
    to_tips = from_tips ^ 1
    feet, directions = graph.points[graph.tails[to_tips]], np.exp(1j * np.angle(graph.steps[to_tips]))
    leads = list(map(Lead, feet.tolist(), directions.tolist(), space[to_tips].tolist(), space[from_tips].tolist()))
    outer_spots, away = _outer_spots(graph, halves, space[halves], len(ends))
    return Spaces(
        count,
        order,
        leads,
        graph.edge,
        space[::2],
        space[1::2],
        np.append(outer_spots, spots[inner]),
        np.append(away, np.zeros(len(inner))),
        np.append(np.full(count, np.inf), room[inner]),
    )


def _round_outside(onward: Indices, first: int) -> Indices:
    """The half-edges clockwise round the outside."""
    halves, following = [first], onward.tolist()
    while (half := following[halves[-1]]) != first:
        halves.append(half)
    return np.array(halves)


def _outer_spots(graph: _Graph, halves: Indices, spaces: Indices, edges: int) -> tuple[Vectors, Vectors]:
    """Half-way along the outline beside each outer space; between its two arrows if it has no outline.

    `halves` are the half-edges round the outside, in order, and `spaces` the space beside each.
    """
    steps, tails = graph.steps[halves], graph.points[graph.tails[halves]]
    lengths = np.where(graph.edge[halves // 2] < edges, np.abs(steps), 0)
    outline, walked = np.bincount(spaces, lengths), lengths.cumsum()
    firsts = np.flatnonzero(np.diff(spaces, prepend=-1))
    lasts = np.append(firsts[1:], len(halves)) - 1
    middles = walked.searchsorted(walked[lasts] - outline / 2)
    ways = np.exp(1j * np.angle(steps))
    between = ways[lasts] * np.exp(0.5j * (np.angle(-ways[firsts] / ways[lasts]) % (2 * np.pi)))
    spots = np.where(outline > 0, (tails + steps / 2)[middles], tails[lasts])
    return spots, np.where(outline > 0, 1j * ways[middles], between)
