"""Rings and piers cut into stones, each with its outline, its true area and its centroid."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.ring import MasonryRing
from funicular.core.numerics.plane import Flags, Floats, Vectors
from funicular.errors import FunicularError, InputError
from funicular.kinds.blocks import model as described
from funicular.kinds.blocks.model import Blocks, Pier, ring_name
from funicular.kinds.structure.member_axis import axis_between
from funicular.kinds.structure.model import Member

# Edges touch across a gap of this share of a typical stone's size.
_GAP = 0.01
# The gap across which edges touch is no more than this share of the smallest stone's size.
_GAP_OF_SMALLEST = 0.1
# A ring's faces are drawn with about so many straight pieces.
_FACETS = 120
# The crown of a symmetric shape must lie within this share of the span of its middle.
_CENTRED = 1e-6
# An edge that slopes by less than this is level.
_LEVEL = 1e-6
# A point within this share of the gap of a joint stands on it, as one does that is typed to the millimetre.
_ON_A_JOINT = 0.1


class Stone(NamedTuple):
    """`key` says where the problem describes it, and `ring` which ring it is a voussoir of."""

    key: str
    name: str
    outline: Any
    area: float
    centroid: complex
    ring: int | None = None


class Voussoirs(NamedTuple):
    """A ring whose stones are numbered from `first`. Its points are relative to `start`."""

    name: str
    ring: MasonryRing
    start: complex
    first: int

    def end_face(self, end: int) -> Vectors:
        return np.array([face[end] + self.start for face in self.ring.faces(self.ring.t)])


def polygon_of(points: Vectors) -> Any:
    return shapely.polygons(np.column_stack([points.real, points.imag]))


def line_of(points: Vectors) -> Any:
    return shapely.linestrings(np.column_stack([points.real, points.imag]))


def _outlines_of(shapes: Sequence[Any]) -> list[list[Vectors]]:
    """For each shape its outlines, each closed on itself with the stone on its left."""
    parts, shape_of = shapely.get_parts(shapes, return_index=True)
    loops, part_of = shapely.get_rings(parts, return_index=True)
    # A part's first loop is its outside, and any others are holes.
    is_outside = np.diff(part_of, prepend=-1) > 0
    loops = np.where(shapely.is_ccw(loops) == is_outside, loops, shapely.reverse(loops))
    points = shapely.get_coordinates(loops).view(complex)[:, 0]
    ends = np.cumsum(shapely.get_num_coordinates(loops)).tolist()
    outlines: list[list[Vectors]] = [[] for _ in shapes]
    for shape, start, end in zip(shape_of[part_of].tolist(), [0, *ends], ends, strict=False):
        outlines[shape].append(points[start:end])
    return outlines


def ring_axis(ring: described.Ring) -> Curve:
    start, *between, end = (complex(*point) for point in ring.points)
    keys: dict[str, Any] = {"points": ring.points, "radii": ring.radii}
    if ring.shape in ("pointed", "ellipse", "catenary"):
        rise = between[0] - (start + end) / 2
        if abs(rise.real) > _CENTRED * abs(end - start):
            raise InputError("the second point must lie half-way between the ends in x", "points")
        keys = {"rise": rise.imag}
    return axis_between(Member(ends=("A", "B"), shape=ring.shape, **keys), start, end)


def _on_the_outline(ring: MasonryRing, t: Floats) -> Flags:
    """For the intrados at each place, and then the extrados. Inside a corner, one of them overruns the mitre."""
    if not len(ring.corners):
        return np.ones(2 * len(t), bool)
    clear = ring.clear_of_mitres(t) | np.isin(t, ring.t)
    turns_left = ring.mitres[np.abs(t[:, None] - ring.corners).argmin(axis=1)] > 0
    return np.concatenate([clear | turns_left, clear | ~turns_left])


def _voussoirs(problem: Blocks, number: int, origin: complex, first: int) -> tuple[Voussoirs, list[Stone]]:
    given, key, name = problem.rings[number], f"rings[{number}]", ring_name(problem, number)
    try:
        curve = ring_axis(given)
    except FunicularError as error:
        raise InputError(error.cause, f"{key}.points") from None
    ring, start = MasonryRing(curve, given.thickness, 1.0, given.blocks), curve.origin - origin
    if given.thickness >= 2 * ring.least_radius:
        cause = f"the intrados would fold over; this axis takes a ring thinner than {2 * ring.least_radius:.5g}"
        raise InputError(cause, f"{key}.thickness")
    areas, moments = (np.diff(each) for each in ring.running(ring.t))
    t = np.linspace(0, curve.length, _FACETS + 1)[1:-1]
    # Close to a joint a further point adds nothing.
    after = ring.t.searchsorted(t)
    t = np.union1d(ring.t, t[np.minimum(ring.t[after] - t, t - ring.t[after - 1]) > curve.length / _FACETS / 4])
    faces, cuts = np.concatenate(ring.faces(t)[::-1]) + start, t.searchsorted(ring.t).tolist()
    # Along the intrados, and back along the extrados.
    loops = [[*range(low, high + 1), *range(len(t) + high, len(t) + low - 1, -1)] for low, high in pairwise(cuts)]
    kept = _on_the_outline(ring, t)
    loops = [[point for point in loop if kept[point]] for loop in loops]
    corners = faces[np.concatenate(loops)].view(float).reshape(-1, 2)
    owners = np.arange(len(loops)).repeat([len(loop) for loop in loops])
    outlines = shapely.polygons(shapely.linearrings(corners, indices=owners))
    is_invalid = ~shapely.is_valid(outlines)
    outlines[is_invalid] = shapely.make_valid(outlines[is_invalid])
    stones = [
        Stone(key, f"{name}, block {block}", outline, area, moment / area + start, number)
        for block, (outline, area, moment) in enumerate(zip(outlines, areas.tolist(), moments.tolist(), strict=True), 1)
    ]
    return Voussoirs(name, ring, start, first), stones


def _pier_outline(pier: Pier, origin: complex, key: str) -> Any:
    outline = polygon_of(np.array([complex(*point) for point in pier.outline]) - origin)
    if not outline.is_valid or not outline.area:
        raise InputError("the outline crosses itself, or holds nothing; give its corners in order", f"{key}.outline")
    return outline


def _on_ledges(beds: Floats, shape: Any, reach: float) -> Floats:
    """A bed within `reach` of a ledge lies on it, or a sliver would tie the ledge to the wrong course."""
    [loops], beds = _outlines_of([shape]), beds.copy()
    for start, end in (edge for loop in loops for edge in pairwise(loop.tolist())):
        if abs((end - start).imag) < _LEVEL * abs(end - start):
            # The stone is on the left of each edge, and the bed must pass clear of it.
            ledge = (max if end.real < start.real else min)(start.imag, end.imag)
            beds[np.abs(beds - ledge) <= reach] = ledge
    return beds


def _courses(pier: Pier, number: int, outline: Any, hollow: Any, gap: float) -> list[Stone]:
    """`hollow` is what rings take of it."""
    left, bottom, right, top = outline.bounds
    levels, key, stones = np.linspace(bottom, top, pier.courses + 1), f"piers[{number}]", []
    if pier.courses > 1 and (hollow is not None or len(pier.outline) > 4):
        reach = min(gap, _GAP_OF_SMALLEST * (levels[1] - bottom))
        levels[1:-1] = _on_ledges(levels[1:-1], outline if hollow is None else outline.difference(hollow), reach)
    courses = (
        [outline]
        if pier.courses == 1
        else shapely.intersection(outline, shapely.box(left, levels[:-1], right, levels[1:]))
    )
    wholes, counts = shapely.get_parts(courses, return_index=True)
    # What a ring cuts in two stays one stone.
    shapes = wholes if hollow is None else shapely.difference(wholes, hollow)
    areas = shapely.area(shapes)
    kept = np.flatnonzero(areas > _GAP**2 * shapely.area(wholes)).tolist()
    centroids = shapely.get_coordinates(shapely.centroid(shapes[kept])).tolist()
    for part, centroid in zip(kept, centroids, strict=True):
        name = (pier.name or key) if pier.courses == 1 else f"{pier.name or key}, course {counts[part] + 1}"
        stones.append(Stone(key, name, shapes[part], float(areas[part]), complex(*centroid)))
    return stones


def _hollow(outline: Any, ring: Voussoirs, body: Any, gap: float) -> list[Any]:
    """What a ring takes of a pier that it ends in."""
    ends = shapely.union(*(line_of(ring.end_face(end)) for end in (0, -1)))
    shared = [part for part in shapely.get_parts(body.intersection(outline)) if part.dwithin(ends, gap)]
    return [part.buffer(2 * gap).intersection(body) for part in shared if not part.buffer(-gap).is_empty]


def _refuse_overlaps(stones: Sequence[Stone], gap: float) -> None:
    cores = shapely.buffer([stone.outline for stone in stones], -gap, join_style="mitre")
    for one, other in zip(*shapely.STRtree(cores).query(cores, predicate="intersects").tolist(), strict=True):
        if one < other:
            cause = f"{stones[other].name} overlaps {stones[one].name}; only the end of a ring may lie inside a pier"
            raise InputError(cause, stones[other].key)


class Stonework:
    """Points are relative to `origin`. Edges within `gap` of each other touch."""

    def __init__(self, problem: Blocks) -> None:
        self.origin = complex(*(problem.piers[0].outline if problem.piers else problem.rings[0].points)[0])
        self.rings: list[Voussoirs] = []
        self.stones: list[Stone] = []
        # The number of each ring that ends inside a pier, with that pier's key.
        self.let_in: set[tuple[int, str]] = set()
        bodies = []
        for number in range(len(problem.rings)):
            ring, stones = _voussoirs(problem, number, self.origin, len(self.stones))
            self.rings.append(ring)
            self.stones += stones
            bodies.append([stone.outline for stone in stones])
        outlines = [_pier_outline(pier, self.origin, f"piers[{number}]") for number, pier in enumerate(problem.piers)]
        areas = [stone.area for stone in self.stones]
        for pier, outline in zip(problem.piers, outlines, strict=True):
            areas += [outline.area / pier.courses] * pier.courses
        self.gap = min(_GAP * float(np.median(areas)) ** 0.5, _GAP_OF_SMALLEST * min(areas) ** 0.5)
        voussoirs = shapely.STRtree([stone.outline for stone in self.stones])
        for number, (pier, outline) in enumerate(zip(problem.piers, outlines, strict=True)):
            # A ring that only touches the pier takes nothing of it.
            entering = voussoirs.query(outline.buffer(-self.gap), "intersects").tolist()
            hollows = {
                ring: _hollow(outline, self.rings[ring], shapely.union_all(bodies[ring]), self.gap)
                for ring in sorted({self.stones[stone].ring or 0 for stone in entering})
            }
            self.let_in |= {(ring, f"piers[{number}]") for ring, taken in hollows.items() if taken}
            parts = [part for taken in hollows.values() for part in taken]
            hollow = shapely.union_all(parts) if parts else None
            self.stones += _courses(pier, number, outline, hollow, self.gap)
        _refuse_overlaps(self.stones, self.gap)
        self.outlines = _outlines_of([stone.outline for stone in self.stones])
        self.corners: Vectors = np.concatenate([outline for own in self.outlines for outline in own])
        self.centroids: Vectors = np.array([stone.centroid for stone in self.stones])
        self.tree = shapely.STRtree([stone.outline for stone in self.stones])

    def holders(self, point: complex) -> list[int]:
        """The stones nearest a point, if any is within the gap of it: several where it lies on a joint."""
        place = shapely.points(point.real, point.imag)
        near = self.tree.query(place, predicate="dwithin", distance=self.gap)
        distances = shapely.distance(self.tree.geometries[near], place)
        found: list[int] = np.sort(near[distances <= distances.min(initial=np.inf) + _ON_A_JOINT * self.gap]).tolist()
        return found
