"""A vehicle that crosses a ring: the collapse factor at each of its positions, and the worst.

Masonry does not superpose, so each position is a programme of its own. While every axle stays on one block, the loads
are linear in the position. The loads that can be carried form a convex set, so 1 / factor is then convex, and the worst
position has an axle on a joint: all of those are tried. Where earth spreads the axles, the factor is smooth but for
changes of mechanism; it is sampled, and closed in on about the lowest samples.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from funicular.core.model.loads import Load, PointLoad
from funicular.core.model.parts import Axle
from funicular.core.numerics.minima import dips
from funicular.core.numerics.plane import Floats, distinct
from funicular.core.progress import announce
from funicular.errors import InputError, NoSolutionError
from funicular.kinds.masonry.ring_body import RingBody
from funicular.kinds.masonry.ring_limits import RingAnalysis
from funicular.statics.limit.limits import first_least

HEADINGS = {"right": 1, "left": -1}
# An axle on the very end goes into the abutment; this share of the span to either side, it is on the ring or off it.
_BESIDE = 1e-8
# The vehicle takes so many even steps over the span, which draw the diagram.
_STEPS = 36
# No more positions than this are tried in one heading, which bounds the time.
_MOST_POSITIONS = 5000
# A sampled factor within this ratio of the least is a rival to it.
_RIVAL = 1.03
# The factor ripples as the hinges step from joint to joint, so beside a rival it is sampled so many times to a block.
_SAMPLES_TO_A_BLOCK = 3
# A step beside a rival is divided into no more parts than this.
_MOST_PARTS = 6
# A dip of the factor within this ratio of the least is closed in on.
_CLOSE_RIVAL = 1.005
# The bottom of a dip is placed to this share of the span.
_PLACED = 1e-4


@dataclass(frozen=True, eq=False)
class Passage:
    """The collapse `factor` with the first axle at each `x`. Where no mechanism exists it is infinite."""

    x: Floats
    factor: Floats

    def to_dict(self) -> dict[str, list[float | None]]:
        factors = [factor if math.isfinite(factor) else None for factor in self.factor.tolist()]
        return {"x": self.x.tolist(), "factor": factors}


@dataclass(frozen=True, eq=False)
class Crossing:
    """The least `collapse_factor`, with the `position` of the first axle and its `heading`; and each whole passage."""

    collapse_factor: float | None
    position: float
    heading: str
    right: Passage
    left: Passage


def axle_loads(body: RingBody, axles: Sequence[Axle], position: float, heading: str) -> list[Load]:
    """Those that are over the ring, as live loads."""
    left = body.face.origin.real
    places = [position - HEADINGS[heading] * axle.offset for axle in axles]
    return [
        PointLoad(at=x, down=axle.down, case="live", name="axle")
        for x, axle in zip(places, axles, strict=True)
        if left <= x <= left + body.face.end.real
    ]


def places_tried(crossing: Crossing, axles: Sequence[Axle]) -> list[tuple[float, str]]:
    """Each position and heading, the worst first. A vehicle that is the same from both ends needs only one heading."""
    passages = {"right": crossing.right} | ({} if _is_reversible(axles) else {"left": crossing.left})
    places = [
        (factor, x, heading)
        for heading, passage in passages.items()
        for x, factor in zip(passage.x.tolist(), passage.factor.tolist(), strict=True)
    ]
    return [(x, heading) for _, x, heading in sorted(places)]


def _is_reversible(axles: Sequence[Axle]) -> bool:
    ends = min(axle.offset for axle in axles) + max(axle.offset for axle in axles)
    forwards = sorted((axle.offset, axle.down) for axle in axles)
    return forwards == sorted((ends - axle.offset, axle.down) for axle in axles)


def _close_in(factor_at: Callable[[float], float], x: Floats, span: float, blocks: int) -> None:
    factors = np.array([factor_at(each) for each in x.tolist()])
    rivals = factors < _RIVAL * factors.min()
    beside = np.flatnonzero(rivals[:-1] | rivals[1:])
    parts = min(math.ceil(_SAMPLES_TO_A_BLOCK * blocks / _STEPS), _MOST_PARTS)
    x = np.union1d(x, np.linspace(x[beside], x[beside + 1], parts + 1))
    least = min(map(factor_at, x.tolist()))
    dips(factor_at, x.tolist(), _PLACED * span, below=_CLOSE_RIVAL * least, at_ends=True)


def _passage(body: RingBody, loads: Sequence[Load], axles: Sequence[Axle], heading: str) -> tuple[Passage, int]:
    """And how many positions it leaves out, since their programmes did not settle."""
    tried: dict[float, float] = {}
    unsettled: set[float] = set()

    def factor_at(position: float) -> float:
        if position not in tried and position not in unsettled:
            analysis = RingAnalysis(body, [*loads, *axle_loads(body, axles, position, heading)])
            try:
                limit = analysis.collapse()
                tried[position] = limit.value if limit else 0.0
            except NoSolutionError:
                unsettled.add(position)
        return tried.get(position, math.inf)

    joints, span = body.joints_x, body.face.end.real
    leads = HEADINGS[heading] * np.array([axle.offset for axle in axles])
    ends = (joints[[0, -1], None] + _BESIDE * span * np.array([-1, 1])).ravel()
    spreads = bool(body.earth and body.earth.given.spread)
    # Earth that lies below the crown leaves some joints bare.
    bare = joints[1:-1]
    if body.earth and body.extrados and spreads:
        heights = body.extrados.point(body.ring.t[1:-1]).imag + body.ring.curve.origin.imag
        bare = bare[heights > body.earth.given.level - span / _STEPS]
    marks = (np.append(ends, bare)[:, None] + leads).ravel()
    first, last = ends[1] + leads.min(), ends[2] + leads.max()
    even = np.linspace(first, last, math.ceil(_STEPS * min((last - first) / span, len(axles))) + 1)
    x = distinct(np.clip(np.append(marks, even), first, last), _BESIDE * span / 2)
    if len(x) > _MOST_POSITIONS:
        cause = f"{len(x):,} positions would have to be tried, and the limit is {_MOST_POSITIONS:,}"
        raise InputError(f"{cause}; use fewer axles or blocks", "moving.axles")
    announce(f"taking the vehicle to the {heading}, through {len(x):,} positions")
    for position in x.tolist():
        factor_at(position)
    if spreads:
        _close_in(factor_at, x, span, len(joints) - 1)
    if not tried:
        raise NoSolutionError("no position of the vehicle could be settled; try another number of blocks", "masonry")
    places, factors = np.array(sorted(tried.items())).T
    return Passage(places, factors), len(unsettled)


def cross_ring(body: RingBody, loads: Sequence[Load], axles: Sequence[Axle]) -> tuple[Crossing, int]:
    """Of a ring that stands without its live load. The factor is on the axles and any other live load together.

    The number is that of the positions which did not settle; the crossing is of the others.
    """
    right, unsettled = _passage(body, loads, axles, "right")
    offsets = [axle.offset for axle in axles]
    if _is_reversible(axles):
        left = Passage(right.x - (min(offsets) + max(offsets)), right.factor)
    else:
        left, more = _passage(body, loads, axles, "left")
        unsettled += more
    heading, worse = first_least([("right", right), ("left", left)], lambda each: float(each[1].factor.min()))
    # Of equal positions, the one nearest A.
    factor, position = first_least(
        list(zip(worse.factor.tolist(), worse.x.tolist(), strict=True)), lambda each: each[0]
    )
    if math.isinf(factor):
        return Crossing(None, float(body.joints_x[[0, -1]].mean() + offsets[0]), heading, right, left), unsettled
    return Crossing(factor, position, heading, right, left), unsettled
