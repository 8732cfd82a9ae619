"""Where a spline axis has its knots and is sampled, so that it can bend as the loads do. Each x is measured from A."""

import math
from collections.abc import Sequence

import numpy as np

from funicular.core.geometry.loading import Loading
from funicular.core.numerics.plane import Flags, Floats, distinct

# No piece of spline is longer than the span over this.
_PIECES = 24
# Each piece of spline is sampled in so many steps.
_STEPS = 6
# Loads within this fraction of the span share one knot, since a shorter piece of spline is of no use.
_SAME_KNOT = 2e-4
# Samples within this fraction of the span are one.
_SAME_SAMPLE = 1e-9
# The work grows with the cube of the knots, so only so many loads of a kind get one.
_MOST_KNOTS = 60
# Only so many point loads, the greatest, are sampled on both sides.
_MOST_SAMPLES = 600


def _apart(places: Floats, taken: Floats, gap: float, most: int) -> Floats:
    """The first places that are more than `gap` from each other and from those `taken`, in ascending order."""
    kept = taken.tolist()
    for place in places.tolist():
        if len(kept) == len(taken) + most:
            break
        if min(abs(place - other) for other in kept) > gap:
            kept.append(place)
    return np.sort(kept[len(taken) :])


class LoadKnots:
    """The slope may jump at `corners`, under point loads, and the curvature at the ends of a spread load."""

    def __init__(self, loadings: Sequence[Loading]) -> None:
        curve = loadings[0].curve
        self.span = span = curve.end.real
        ends, gap = np.array([0, span]), _SAME_KNOT * span
        # A couple shifts the thrust line as much as a force with the span for its arm.
        sizes = np.concatenate([np.abs(each.points.force) + np.abs(each.points.ccw) / span for each in loadings])
        points = np.concatenate([each.positions.real for each in loadings])[np.argsort(-sizes, kind="stable")]
        self.corners = _apart(points, ends, gap, _MOST_KNOTS)
        patches = [end for each in loadings for spread in each.spreads for end in (spread.start, spread.end)]
        edges = curve.point(np.array([0.0, *patches])).real
        self._edges = _apart(edges, np.append(ends, self.corners), gap, _MOST_KNOTS)
        self._breaks = np.sort(np.concatenate([ends, self.corners, self._edges]))
        self._jumps = _apart(points, ends, _SAME_SAMPLE * span, _MOST_SAMPLES)
        stretches = [
            np.linspace(start, end, math.ceil((end - start - gap / 2) / span * _PIECES) + 1)[:-1]
            for start, end in zip(self._breaks, self._breaks[1:], strict=False)
        ]
        self._plain = np.concatenate([*stretches, [span]])

    def snapped(self, hinge: float) -> float:
        """The hinge, moved onto any load's knot that is too near for it to have its own."""
        nearest = float(self._breaks[np.abs(self._breaks - hinge).argmin()])
        return nearest if abs(nearest - hinge) <= _SAME_KNOT * self.span else hinge

    def knots(self, hinge: float) -> Floats:
        """Of a cubic. A double knot frees the curvature, and a triple one the slope."""
        double = np.append(self._edges, _apart(np.array([hinge]), self._breaks, _SAME_KNOT * self.span, 1))
        # The hinge takes the place of a plain knot that would leave a sliver beside it.
        single = self._plain[
            (np.abs(self._plain - hinge) > _SAME_KNOT * self.span) | np.isin(self._plain, self._breaks)
        ]
        ends = np.repeat([0, self.span], 3)
        return np.sort(np.concatenate([np.union1d(single, double), double, np.repeat(self.corners, 2), ends]))

    def samples(self, hinge: float) -> tuple[Floats, Flags]:
        """Each x and whether its side is the later one: even steps in every piece, and both sides of a point load."""
        pieces, same = np.unique(self.knots(hinge)), _SAME_SAMPLE * self.span
        within = np.linspace(pieces[:-1], pieces[1:], _STEPS, endpoint=False).ravel()
        before, after = np.append(self._jumps, self.span), distinct(np.append(within, self._jumps), same)
        order = np.argsort(np.append(before - 2 * same, after))
        return np.append(before, after)[order], order >= len(before)
