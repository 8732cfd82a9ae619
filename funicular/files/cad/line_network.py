"""Loose straight lines made into joints and bars: ends are joined, chords split and doubles merged."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from funicular.core.numerics.plane import Floats, Vectors, extent

Numbers = NDArray[np.intp]

# A missed snap is narrower than this share of the drawing's size (10 mm in 20 m),
_JOIN_OF_SIZE = 5e-4
# and than this share of the median line, which governs where there are many,
_JOIN_OF_MEDIAN = 0.01
# and than this share of the shortest line that ends there, so that a fine detail keeps its shape.
_JOIN_OF_LINE = 0.05
# A gap up to this many times too wide to be closed may still be a slip.
_NEAR = 10
# Where a line ends by itself, a gap up to this many times too wide to be closed may be a slip.
_NEAR_IF_LONE = 40
# A gap of more than this share of the shortest bar at a joint is part of the design.
_NEAR_OF_BAR = 0.25
# A length below this share of the drawing's size is the rounding of the program that wrote it.
_NO_GAP = 1e-9
# A web is moved on to a chord, a strut on to that web, and so on, to this depth.
_PASSES = 4


class Gap(NamedTuple):
    joint: int
    width: float


class Network(NamedTuple):
    # The first joints are the fixed points, in their order.
    points: Vectors
    bars: Numbers
    # For each joint, a line's end that lies there, counted two to a line; -1 if there is none.
    drawn_end: Numbers
    # The widest gap that could be closed.
    reach: float
    # For each end that was moved to join it, how far; widest first.
    closed: list[Gap]
    # Joints that come near a bar and are not joined to it; narrowest first.
    left_open: list[Gap]
    # How many lines had no length.
    dropped: int
    # For each bar that was drawn more than once, a line's end at it.
    doubled: Numbers


class _Feet(NamedTuple):
    """Pairs of a joint and a line that is near it, with the share along the line of the nearest point, and the gap."""

    joint: Numbers
    line: Numbers
    share: Floats
    gap: Floats


def shortest_at(points: Vectors, lines: Numbers) -> Floats:
    """For each point, the length of the shortest line that ends there."""
    shortest = np.full(len(points), np.inf)
    np.minimum.at(shortest, lines, np.abs(np.diff(points[lines])))
    return shortest


def _rows(points: Vectors) -> Floats:
    return np.stack([points.real, points.imag], axis=-1)


def _share_along(points: Vectors, ends: Vectors) -> Floats:
    """Seen from a line's start and divided by its span, a point's real part is its share along the line."""
    return ((points - ends[:, 0]) / (ends[:, 1] - ends[:, 0])).real


def _at_share(share: Floats, ends: Vectors) -> Vectors:
    return ends[:, 0] + share * (ends[:, 1] - ends[:, 0])


def _feet(points: Vectors, lines: Numbers, within: Floats) -> _Feet:
    """Each joint with the lines, other than its own, that pass `within` its distance."""
    import shapely

    tree = shapely.STRtree(shapely.linestrings(_rows(points[lines])))
    joint, line = tree.query(shapely.points(_rows(points)), predicate="dwithin", distance=within)
    is_other = (lines[line] != joint[:, None]).all(axis=1)
    joint, line = joint[is_other], line[is_other]
    ends = points[lines[line]]
    share = _share_along(points[joint], ends).clip(0, 1)
    return _Feet(joint, line, share, np.abs(points[joint] - _at_share(share, ends)))


def _gathered(ends: Vectors, reaches: Floats, fixed: int, rounding: float) -> tuple[Numbers, Numbers]:
    """The joint of each end, and for each joint the end that gives it its place. The first ends are `fixed`."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    # Ends that coincide go first, or a hub would give a pair for every two of its spokes.
    on_grid = np.round((ends - ends[-1]) / rounding)
    _, first, spot, count = np.unique(on_grid, return_index=True, return_inverse=True, return_counts=True)
    spots, spot_reach = ends[first], np.full(len(first), np.inf)
    np.minimum.at(spot_reach, spot, reaches)
    pairs = KDTree(_rows(spots)).query_pairs(reaches.max(), output_type="ndarray")
    pairs = pairs[np.abs(np.diff(spots[pairs]))[:, 0] <= spot_reach[pairs].min(axis=1)]
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(spots), len(spots)))
    group = connected_components(links, directed=False)[1]

    # A joint is at its fixed point, or else where most of its ends are.
    best_first = np.lexsort((-count, first >= fixed))
    leaders = first[best_first[np.unique(group[best_first], return_index=True)[1]]]
    # Two fixed points stay two joints, however close.
    places = np.union1d(np.arange(fixed), leaders)
    joints = np.searchsorted(places, leaders[group[spot]])
    joints[:fixed] = np.arange(fixed)
    return joints, places


def _straightened(points: Vectors, lines: Numbers, feet: _Feet, fixed: int, rounding: float) -> Vectors:
    """With each joint moved on to the longest line that it splits, since a kink in a chord would draw force."""
    longest_first = np.argsort(-np.abs(np.diff(points[lines[feet.line]]))[:, 0], kind="stable")
    chosen = longest_first[np.unique(feet.joint[longest_first], return_index=True)[1]]
    chosen = chosen[feet.joint[chosen] >= fixed]
    joints, hosts, moved = feet.joint[chosen], lines[feet.line[chosen]], points.copy()
    for _ in range(_PASSES):
        on_line = _at_share(_share_along(moved[joints], moved[hosts]), moved[hosts])
        moved[joints] = np.where(np.abs(on_line - moved[joints]) > rounding, on_line, moved[joints])
    return moved


def _split(lines: Numbers, feet: _Feet) -> Numbers:
    """The parts of the lines from joint to joint, each with its lesser joint first."""
    each = np.arange(len(lines))
    line = np.concatenate([each, feet.line, each])
    share = np.concatenate([np.zeros(len(lines)), feet.share, np.ones(len(lines))])
    order = np.lexsort((share, line))
    joints = np.concatenate([lines[:, 0], feet.joint, lines[:, 1]])[order]
    parts = np.column_stack([joints[:-1], joints[1:]])[np.diff(line[order]) == 0]
    return np.sort(parts, axis=1)


def _without_laps(bars: Numbers, inner: Numbers) -> Numbers:
    """Where a line ends along another and nothing else meets them, there is no joint: the two bars become one."""
    laps = np.intersect1d(inner, np.flatnonzero(np.bincount(bars.ravel()) == 2))
    at_lap = np.isin(bars, laps).any(axis=1)
    neighbours: dict[int, set[int]] = {}
    for one, other in bars[at_lap].tolist():
        neighbours.setdefault(one, set()).add(other)
        neighbours.setdefault(other, set()).add(one)
    for lap in laps.tolist():
        sides = neighbours.pop(lap)
        for side in sides:
            neighbours[side] = (neighbours[side] | sides) - {lap, side}
    merged = [(one, other) for one, others in neighbours.items() for other in others if one < other]
    return np.unique(np.concatenate([bars[~at_lap], np.array(merged, np.intp).reshape(-1, 2)]), axis=0)


def _near_misses(points: Vectors, bars: Numbers, reach: float) -> list[Gap]:
    meeting = np.bincount(bars.ravel(), minlength=len(points))
    within = np.minimum(np.where(meeting == 1, _NEAR_IF_LONE, _NEAR) * reach, _NEAR_OF_BAR * shortest_at(points, bars))
    feet = _feet(points, bars, within)
    gaps: dict[int, Gap] = {}
    # Of two joints that miss each other, one is told: that at which fewer bars meet.
    told: set[int] = set()
    for index in np.lexsort((feet.gap, meeting[feet.joint])).tolist():
        joint = int(feet.joint[index])
        if joint not in gaps and joint not in told:
            gaps[joint] = Gap(joint, float(feet.gap[index]))
            ends = bars[feet.line[index]]
            told.update(ends[np.abs(points[ends] - points[joint]) <= within[joint]].tolist())
    return sorted(gaps.values(), key=lambda gap: gap.width)


def network_of(drawn: Vectors, fixed_points: Vectors) -> Network:
    """`drawn` has a row of two ends for each line. `fixed_points` are joints in any case, and are never moved."""
    size, fixed = extent(drawn.ravel()), len(fixed_points)
    rounding, lengths = _NO_GAP * size, np.abs(np.diff(drawn))[:, 0]
    real_lengths = lengths[lengths > rounding]
    reach = max(rounding, min(_JOIN_OF_SIZE * size, _JOIN_OF_MEDIAN * float(np.median(real_lengths))))
    kept = np.flatnonzero(lengths > reach)

    ends = np.concatenate([fixed_points, drawn[kept].ravel()])
    of_lines = np.minimum(reach, _JOIN_OF_LINE * lengths[kept])
    joint_of_end, places = _gathered(ends, np.append(np.full(fixed, reach), of_lines.repeat(2)), fixed, rounding)
    points, lines = ends[places], joint_of_end[fixed:].reshape(-1, 2)
    drawn_end = np.full(len(points), -1)
    drawn_end[lines] = 2 * kept[:, None] + [0, 1]
    lines = lines[lines[:, 0] != lines[:, 1]]

    feet = _feet(points, lines, np.minimum(reach, _JOIN_OF_LINE * shortest_at(points, lines)))
    is_inside = (feet.share > 0) & (feet.share < 1)
    feet = _Feet(feet.joint[is_inside], feet.line[is_inside], feet.share[is_inside], feet.gap[is_inside])
    points = _straightened(points, lines, feet, fixed, rounding)
    bars, times = np.unique(_split(lines, feet), axis=0, return_counts=True)
    doubled = drawn_end[bars[times > 1]].max(axis=1)
    bars = _without_laps(bars, feet.joint[feet.joint >= fixed])

    used = np.union1d(np.arange(fixed), bars)
    moves = np.abs(points[joint_of_end] - ends)
    moved = np.flatnonzero((moves > rounding) & np.isin(joint_of_end, used))
    closed = list(map(Gap, np.searchsorted(used, joint_of_end[moved]).tolist(), moves[moved].tolist()))
    closed.sort(key=lambda gap: -gap.width)
    points, bars = points[used], np.searchsorted(used, bars)
    left_open = _near_misses(points, bars, reach)
    return Network(points, bars, drawn_end[used], reach, closed, left_open, len(drawn) - len(lines), doubled)
