"""Where the thrust line leaves a rib, or its middle third."""

from dataclasses import dataclass

import numpy as np

from funicular.core.numerics.peaks import stretches
from funicular.core.numerics.plane import Flags, Floats
from funicular.core.solution.values import Position
from funicular.statics.elastic.members.readings import Readings

# A moment below this share of the loads times the size is rounding.
_NO_MOMENT = 1e-10


@dataclass(frozen=True)
class Stretch:
    start: Position
    end: Position


@dataclass(frozen=True)
class RibCheck:
    """Where the thrust line is further from the axis than a sixth, and than half, of the depth; or pulls."""

    depth: float
    outside_middle_third: tuple[Stretch, ...]
    outside_rib: tuple[Stretch, ...]


def _outside(readings: Readings, reach: float) -> tuple[Stretch, ...]:
    """Where |e| exceeds `reach`, or the rib is pulled: no thrust passes through it there."""
    member = readings.member
    noise = _NO_MOMENT * member.force_scale * member.size

    def beyond(t: Floats, after: Flags) -> Floats:
        # Squares are smooth where |M| - reach |N| is not. The second row is N, scaled to be judged like the first.
        normal, _, moment = member.state(t, after).actions
        return np.array([moment**2 - (reach * normal) ** 2, normal * member.size * noise])

    return tuple(Stretch(*readings.positions(ends)) for ends in stretches(beyond, member.edges, noise**2))


def check_rib(readings: Readings, depth: float) -> RibCheck:
    return RibCheck(depth, _outside(readings, depth / 6), _outside(readings, depth / 2))
