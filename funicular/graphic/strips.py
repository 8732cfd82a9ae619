"""Loads as single forces that can be laid off: distributed loads in strips, couples as pairs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from funicular.core.geometry.curve import SAME_EDGE
from funicular.core.geometry.loading import DOWN_IN_S, FILL_IN_Y, RIGHT_IN_Y, Loading
from funicular.core.geometry.loose import Loose
from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, distinct
from funicular.graphic.weighing import Weights, concentrated, spread_out

# More point loads than this are gathered into strips, as a distributed load is.
MOST_SEPARATE = 64
# A force below this share of the sum of the forces' sizes is rounding, and is not laid off.
_LAST_DIGITS = 1e-15
# A strip below this share of the loading's `least_scale` is only the error of measuring it, and is not laid off.
_MEASURING_ERROR = 1e-10
# Opposite forces in a strip stay apart if their sum is under this share of their sizes: its centroid would lie far off.
_NEARLY_CANCEL = 0.05
# A stretch may be longer than a whole number of strips by this share of one, before it is given another.
_STRIP_ALLOWANCE = 0.2
# Loose forces that are too many to lay off one by one are gathered into so many runs.
_LOOSE_RUNS = 12


class PlacedForce(NamedTuple):
    vector: complex
    point: complex


class Group(NamedTuple):
    """One load or one strip. It is one force, unless it holds a couple. `source` numbers a separate load."""

    t: float
    forces: list[PlacedForce]
    source: int | None = None


def couple(ccw: float, at: complex, arm: float) -> list[PlacedForce]:
    """Two opposite forces, a set distance apart."""
    return [PlacedForce(-1j * ccw / arm, at - arm / 2), PlacedForce(1j * ccw / arm, at + arm / 2)] if ccw else []


def _at_centroids(strip: Indices, count: int, point: Vectors, force: Vectors) -> list[list[PlacedForce]]:
    """The small forces of each strip as one; as up to four where opposite ones nearly cancel and have no centroid.

    Parallel forces Fⱼ at pⱼ act as Σ Fⱼ at Σ Fⱼ pⱼ / Σ Fⱼ (Varignon's theorem). `strip`, `point` and `force` have one
    entry for each small force, and `strip` numbers its strip, from 0 to `count` − 1.
    """

    def parts(amounts: Floats, direction: complex) -> list[list[PlacedForce]]:
        sums = []
        for share in (np.maximum(amounts, 0), np.minimum(amounts, 0)):
            weight, x, y = (np.bincount(strip, share * lever, count) for lever in (1, point.real, point.imag))
            sums.append(zip(weight.tolist(), (x + 1j * y).tolist(), strict=True))
        found = []
        for (plus, first), (minus, second) in zip(*sums, strict=True):
            together = abs(plus + minus) > _NEARLY_CANCEL * (plus - minus)
            pieces = [(plus + minus, first + second)] if together else [(plus, first), (minus, second)]
            found.append([PlacedForce(weight * direction, weighted / weight) for weight, weighted in pieces if weight])
        return found

    strips = []
    for upright, level in zip(parts(force.imag, 1j), parts(force.real, 1), strict=True):
        # A vertical and a horizontal force add where their lines cross.
        joined = [
            PlacedForce(one.vector + other.vector, complex(one.point.real, other.point.imag))
            for one, other in zip(upright, level, strict=False)
        ]
        strips.append(joined + upright[len(joined) :] + level[len(joined) :])
    return strips


def _gathered(orders: Floats, strip: Indices, point: Vectors, force: Vectors, ccw: Floats, arm: float) -> list[Group]:
    count = len(orders)
    strips = _at_centroids(strip, count, point, force)
    couples = np.bincount(strip, ccw, count).tolist()
    return [
        Group(t, forces + couple(moment, complex(point[strip == index][0]) if moment else 0j, arm))
        for index, (t, forces, moment) in enumerate(zip(orders.tolist(), strips, couples, strict=True))
    ]


def _separate(t: Floats, point: Vectors, force: Vectors, ccw: Floats, source: Indices, arm: float) -> list[Group]:
    return [
        Group(at, couple(moment, place, arm) or [PlacedForce(vector, place)], index)
        for at, place, vector, moment, index in zip(*(a.tolist() for a in (t, point, force, ccw, source)), strict=True)
        if vector or moment
    ]


def _cuts(loading: Loading, wanted: Floats, strips: int, separate: Flags) -> Floats:
    """The wanted places, load edges and separate loads, with what lies between them divided evenly."""
    curve = loading.curve
    ends = [end for spread in loading.spreads for end in (spread.start, spread.end)]
    fixed: list[Any] = [
        [0, curve.length],
        wanted,
        loading.points.t[separate],
        ends if len(ends) <= MOST_SEPARATE else [],
    ]
    if loading.ring:
        # Strips of masonry are whole blocks.
        joints = loading.ring.t[loading.ring.some_joints(3 * strips // 2)]
        return distinct(np.concatenate([*fixed, joints]), curve.tolerance)
    cuts = distinct(np.concatenate(fixed), curve.tolerance)
    # Equal widths give an even load line under a load per horizontal length; equal lengths suit the rest.
    by_width = curve.is_graph and not loading.terms[RIGHT_IN_Y:FILL_IN_Y].any() and not loading.terms[DOWN_IN_S].any()
    marks = curve.point(cuts).real if by_width else cuts
    counts = np.maximum(np.ceil(np.diff(marks) / (marks[-1] - marks[0]) * strips - _STRIP_ALLOWANCE), 1).astype(int)
    between = np.concatenate(
        [np.linspace(marks[at], marks[at + 1], count + 1)[1:-1] for at, count in enumerate(counts)]
    )
    return np.sort(np.append(cuts, curve.locate_x(between + curve.origin.real, "") if by_width else between))


def groups_on(loading: Loading, wanted: Sequence[float], strips: int) -> list[Group]:
    """The loads in order from A, in about so many strips, cut so that none straddles a wanted place."""
    curve, points = loading.curve, loading.points
    arm, places = curve.size / 2, np.array(wanted, float)
    separate = np.ones(len(points.t), bool)
    if len(points.t) > MOST_SEPARATE:
        marks = np.sort(np.append(places, [-np.inf, 0, curve.length, np.inf]))
        after = marks.searchsorted(points.t)
        separate = np.minimum(marks[after] - points.t, points.t - marks[after - 1]) <= curve.tolerance
    single = concentrated(loading)
    t, point, force, ccw, source = single.chosen(separate)
    if len(t) > MOST_SEPARATE:
        # Very many loads on a few places: those on each place act as one.
        shared = distinct(t, 2 * curve.tolerance)
        groups = _gathered(shared, ((shared[:-1] + shared[1:]) / 2).searchsorted(t), point, force, ccw, arm)
    else:
        groups = _separate(t, point, force, ccw, source, arm)
    if loading.spreads or loading.ring or not separate.all():
        cuts = _cuts(loading, places, strips, separate)
        middles, small = (cuts[:-1] + cuts[1:]) / 2, [single.chosen(~separate)]
        if loading.spreads:
            small.append(
                spread_out(loading, distinct(np.concatenate([loading.edges, cuts]), SAME_EDGE * curve.tolerance))
            )
        if loading.ring:
            weights, weighted = map(np.diff, loading.ring.running(cuts))
            small.append(Weights(middles, weighted / weights, -1j * weights, 0 * weights, np.full(len(middles), -1)))
        t, point, force, ccw, _ = map(np.concatenate, zip(*small, strict=True))
        groups += _gathered(middles, cuts[1:-1].searchsorted(t), point, force, ccw, arm)
    return sorted(_without_noise(groups, _MEASURING_ERROR * loading.least_scale), key=lambda group: group.t)


def loose_groups(loose: Loose, arm: float) -> list[Group]:
    """Loose forces in the order given; very many are gathered into a dozen runs."""
    order = np.arange(len(loose.point))
    if len(order) <= MOST_SEPARATE:
        return _separate(order * 1.0, loose.point, loose.force, loose.ccw, loose.source, arm)
    runs, run_of_each = np.arange(float(_LOOSE_RUNS)), order * _LOOSE_RUNS // len(order)
    return _without_noise(_gathered(runs, run_of_each, loose.point, loose.force, loose.ccw, arm))


def _without_noise(groups: list[Group], least: float = 0.0) -> list[Group]:
    noise = max(_LAST_DIGITS * sum(abs(force.vector) for group in groups for force in group.forces), least)
    kept = [group._replace(forces=[each for each in group.forces if abs(each.vector) > noise]) for group in groups]
    return [group for group in kept if group.forces]
