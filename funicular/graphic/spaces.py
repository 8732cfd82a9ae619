"""The spaces of Bow's notation: the faces into which bars and outer forces divide the plane.

Only the order of things matters here. Bars that cross get a dummy joint, and a force on an inner joint is led out along
its line of action in the same way. Every point is first moved by a hair, so that no three lines meet by chance.
"""

import cmath
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats, Indices, Vectors, cross, extent
from funicular.graphic.plane_graph import (
    Graph,
    TooTangledError,
    crossing_shares,
    cut_at_crossings,
    made_plane,
    round_face,
    twins_bent,
)

# Every point is moved by up to this share of the shortest edge: the hair.
_HAIR = 1e-5
# In radians: a lead is turned by this, which keeps it off the joints in line with it.
_ASKEW = 1e-3
# The least hair, as a share of the whole figure. A much finer one would be lost in rounding.
_FINEST_HAIR = 1e-9
# An arrow needs this angle in radians between itself and the bars beside it.
_CLEAR = 0.2
# With more pairs than this of an inner force and a bar that its lead might cross, the diagram is past reading.
_MOST_LEAD_PAIRS = 50_000_000


class OuterForce(NamedTuple):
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


def _way_out(graph: Graph, on_outside: np.ndarray, force: OuterForce, nudge: float, hair: float) -> complex:
    """The end of a lead: just past the outline, whichever way along the line of action crosses less.

    It goes only a `hair` further, since two leads that crossed outside would shut in whatever lay between them.
    """
    starts, steps, start = graph.points[graph.ends[:, 0]], graph.steps[::2], complex(graph.points[force.node])
    ways = []
    for direction in (force.preferred, -force.preferred):
        heading = direction * np.exp(1j * nudge)
        distance, share = crossing_shares(start, heading, starts, steps)
        crossed = (distance > 0) & (share > 0) & (share < 1) & (graph.ends != force.node).all(axis=1)
        leaving = distance[crossed & on_outside].min()
        beyond = distance[crossed & (distance > leaving)].min(initial=leaving + 2 * hair)
        ways.append(((crossed & (distance <= leaving)).sum(), start + heading * (leaving + beyond) / 2))
    return complex(min(ways, key=lambda way: way[0])[1])


def _standing(force: OuterForce, corners: Sequence[tuple[float, float]], taken: Sequence[complex]) -> complex:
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


def _with_leads(graph: Graph, edges: int, forces: Sequence[OuterForce], hair: float) -> tuple[Graph, list[int]]:
    """A loose edge for each outer force, whose far end, its tip, lies outside."""
    graph, face, corners, outside = made_plane(graph)
    exposed = np.flatnonzero(face == outside)
    corners_at: dict[int, list[tuple[float, float]]] = {}
    for node, start, width in zip(
        *(each[exposed].tolist() for each in (graph.tails, np.angle(graph.steps), corners)), strict=True
    ):
        corners_at.setdefault(node, []).append((start, width))
    inner = [force for force in forces if force.node not in corners_at]
    if len(inner) * len(graph.ends) > _MOST_LEAD_PAIRS:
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
            tips.append(_way_out(graph, on_outside, force, _ASKEW * len(others), hair))
    numbers = len(graph.points) + np.arange(len(forces))
    leads = np.column_stack([np.array([force.node for force in forces], int), numbers])
    graph = Graph(
        np.append(graph.points, tips),
        np.vstack([graph.ends, leads]),
        np.append(graph.edge, edges + np.arange(len(forces))),
    )
    return cut_at_crossings(graph) if inner else graph, numbers.tolist()


def _inner_spots(graph: Graph, face: Indices) -> tuple[Vectors, Floats]:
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


def _kept_inside(graph: Graph, face: Indices, onward: Indices, spots: Vectors, room: Floats) -> tuple[Vectors, Floats]:
    """The centroid of a hollow face may lie in another, which its label would then seem to name."""
    import shapely

    spots, room, tails = spots.copy(), room.copy(), graph.points[graph.tails]
    seen = tails - spots[face]
    # Seen from a point inside, the sides of a face go once round; from outside, not at all.
    turned = np.bincount(face, np.angle((seen + graph.steps) * seen.conj()))
    for strayed in np.flatnonzero((turned < np.pi) & (room > 0) & (np.bincount(face) > 3)).tolist():
        corners = tails[round_face(onward, int((face == strayed).argmax()))]
        outline = shapely.Polygon(corners.view(float).reshape(-1, 2))
        inside = outline.point_on_surface()
        spots[strayed], room[strayed] = complex(inside.x, inside.y), outline.exterior.distance(inside)
    return spots, room


def find_spaces(points: Vectors, ends: Indices, forces: Sequence[OuterForce]) -> Spaces:
    """The first outer space follows the first force. An idle edge that joins two parts has the number -1."""
    if not len(ends):
        # One node alone is given a neighbour, and an idle edge to it.
        points = np.append(points, points[0] + np.exp(0.3j))
    hair = _HAIR * float(np.abs(points[ends[:, 1]] - points[ends[:, 0]]).min(initial=extent(points)))
    hair = max(hair, _FINEST_HAIR * extent(points))
    points = points + hair * np.random.default_rng(0).random(2 * len(points)).view(complex)
    graph = twins_bent(Graph(points, ends, np.arange(len(ends))), hair)
    graph, tips = _with_leads(graph, len(ends), forces, hair / 100)
    face, onward, corners = graph.faces()
    outside = graph.outside(face, corners)
    leaving = np.empty(len(graph.points), int)
    leaving[graph.tails] = np.arange(len(face))
    from_tips = leaving[tips]
    if outside is None or (face[from_tips] != outside).any():
        raise TooTangledError

    spots, room = _kept_inside(graph, face, onward, *_inner_spots(graph, face))
    inner = np.delete(np.arange(len(spots)), outside)
    # They are numbered from left to right, or up a tower.
    along = spots[inner] * (-1j if np.ptp(points.imag) > 1.5 * np.ptp(points.real) else 1)
    inner = inner[np.lexsort((-along.imag, (along.real / (100 * hair)).round()))]
    count = max(len(forces), 1)
    numbers = np.zeros(len(spots), int)
    numbers[inner] = count + np.arange(len(inner))
    space = numbers[face]
    halves = round_face(onward, int(from_tips[0] if tips else (face == outside).argmax()))
    force_at = np.full(len(graph.points), -1)
    force_at[tips] = np.arange(len(tips))
    # A new outer space begins at the tip of each force.
    passed = force_at[graph.tails[halves]]
    order = passed[passed >= 0].tolist() or [-1]
    space[halves] = np.maximum((passed >= 0).cumsum() - 1, 0)
    to_tips = from_tips ^ 1
    feet, directions = graph.points[graph.tails[to_tips]], np.exp(1j * np.angle(graph.steps[to_tips]))
    leads = list(map(Lead, feet.tolist(), directions.tolist(), space[to_tips].tolist(), space[from_tips].tolist()))
    outer_spots, away = _outer_spots(graph, halves, space[halves], len(ends), len(points))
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


def _outer_spots(graph: Graph, halves: Indices, spaces: Indices, edges: int, nodes: int) -> tuple[Vectors, Vectors]:
    """Half-way along the outline beside each outer space; between its two arrows if it has no outline.

    `halves` are the half-edges round the outside, in order, and `spaces` the space beside each. The structure has so
    many `edges` and `nodes`; those that follow are leads and crossings.
    """
    steps, tails = graph.steps[halves], graph.points[graph.tails[halves]]
    lengths = np.where(graph.edge[halves // 2] < edges, np.abs(steps), 0)
    outline, walked = np.bincount(spaces, lengths), lengths.cumsum()
    firsts = np.flatnonzero(np.diff(spaces, prepend=-1))
    lasts = np.append(firsts[1:], len(halves)) - 1
    middles = walked.searchsorted(walked[lasts] - outline / 2)
    # A part that ends at a crossing may be a mere stub in a corner, so there the longest part of the space is taken.
    longest = np.lexsort((lengths, spaces))[lasts]
    middles = np.where((graph.ends[halves[middles] // 2] >= nodes).any(axis=1), longest, middles)
    ways = np.exp(1j * np.angle(steps))
    between = ways[lasts] * np.exp(0.5j * (np.angle(-ways[firsts] / ways[lasts]) % (2 * np.pi)))
    spots = np.where(outline > 0, (tails + steps / 2)[middles], tails[lasts])
    return spots, np.where(outline > 0, 1j * ways[middles], between)
