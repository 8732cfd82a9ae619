"""Nodes and straight edges in the plane: their faces, and how to make them one drawing in which nothing crosses."""

from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, cross

# With more crossings than this, a force diagram is past reading.
MOST_CROSSINGS = 20_000
# With more pairs of edges than this to try for crossings, the search would take seconds.
_MOST_PAIRS = 5_000_000


class TooTangledError(Exception):
    """There are too many crossings to draw a force diagram."""


class Graph(NamedTuple):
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

    @property
    def segments(self) -> Floats:
        """Of shape (parts, 2, 2): x and y of both ends of each."""
        return self.points[self.ends].view(float).reshape(-1, 2, 2)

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
        """The face that goes round the rest; None unless every face turns once round, as in a plane drawing.

        That alone does not show that nothing crosses: a loose bar may start into a face and run out through its side.
        """
        turns = np.round(np.bincount(face, np.pi - corners) / (2 * np.pi))
        is_plane = len(self.points) - len(self.ends) + len(turns) == 2 and (turns == 1).sum() == len(turns) - 1
        return int(turns.argmin()) if is_plane else None


def twins_bent(graph: Graph, hair: float) -> Graph:
    """Of edges between the same two nodes, all but one are bent aside by a hair, so that a face lies between them."""
    points, ends, edge = graph
    low, high = np.sort(ends, axis=1).T
    _, firsts = np.unique(low * len(points) + high, return_index=True)
    twins = np.delete(np.arange(len(ends)), firsts)
    if not len(twins):
        return graph
    chords = points[high[twins]] - points[low[twins]]
    aside = 1j * chords / np.abs(chords) * hair * np.linspace(1, 2, len(twins))
    bends, kept = len(points) + np.arange(len(twins)), np.sort(firsts)
    return Graph(
        np.append(points, points[low[twins]] + chords / 2 + aside),
        np.vstack([ends[kept], np.column_stack([ends[twins, 0], bends]), np.column_stack([bends, ends[twins, 1]])]),
        np.concatenate([edge[kept], edge[twins], edge[twins]]),
    )


def _joined_up(graph: Graph) -> Graph:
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
    return Graph(points, np.vstack([ends, idle]), np.append(edge, np.full(len(idle), -1)))


def _crossing_pairs(graph: Graph) -> Indices:
    import shapely

    lines = shapely.linestrings(graph.segments)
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


def crossing_shares(
    start: Vectors | complex, step: Vectors | complex, other_start: Vectors, other_step: Vectors
) -> Floats:
    """How far along each of two segments their lines cross."""
    with np.errstate(divide="ignore", invalid="ignore"):
        apart = other_start - start
        return np.asarray(np.array([cross(apart, other_step), cross(apart, step)]) / cross(step, other_step))


def cut_at_crossings(graph: Graph) -> Graph:
    pairs, starts, steps = _crossing_pairs(graph), graph.points[graph.ends[:, 0]], graph.steps[::2]
    shares = crossing_shares(starts[pairs[0]], steps[pairs[0]], starts[pairs[1]], steps[pairs[1]])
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
    return Graph(points, np.column_stack([nodes[:-1], nodes[1:]])[same], graph.edge[owner[:-1][same]])


def _nothing_crosses(graph: Graph, face: Indices, outside: int) -> bool:
    """For a graph whose faces each turn once round.

    Such faces tile the plane if none crosses itself. A triangle cannot, so only the sides of the others are tried.
    """
    import shapely

    doubtful: Flags = (np.bincount(face)[face] > 3) | (face == outside)
    return bool(shapely.is_simple(shapely.multilinestrings(graph.segments[doubtful.reshape(-1, 2).any(axis=1)])))


def round_face(onward: Indices, first: int) -> Indices:
    """The half-edges of one face, in order: counter-clockwise round an inner face, and clockwise round the outside."""
    halves = [first]
    while (half := onward.item(halves[-1])) != first:
        halves.append(half)
    return np.array(halves)


def made_plane(graph: Graph) -> tuple[Graph, Indices, Floats, int]:
    """The graph in one part and with no crossings; the face and the corner of each half-edge; and the outside."""
    if not len(graph.ends):
        graph = _joined_up(graph)
    # Most are so already. Parts that cross need no idle edge to join them, but an idle edge may itself cross others.
    for mended in (lambda same: same, cut_at_crossings, lambda cut: cut_at_crossings(_joined_up(cut))):
        graph = mended(graph)
        face, _, corners = graph.faces()
        outside = graph.outside(face, corners)
        if outside is not None and _nothing_crosses(graph, face, outside):
            return graph, face, corners, outside
    raise TooTangledError
