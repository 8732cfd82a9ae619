"""Loads placed on an axis: point loads as arrays, distributed loads as an intensity on each panel."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from funicular.core.geometry.curve import Curve, Geometry
from funicular.core.geometry.ring import Ring
from funicular.core.model.fields import Place
from funicular.core.model.loads import DistributedLoad, FillLoad, Load, MomentLoad, PointLoad, PointLoads, ramp
from funicular.core.numerics.plane import Floats, Indices, Vectors, repeated, true_runs
from funicular.errors import InputError

# Every distributed load is a sum of these, each a constant (this row) plus a gradient (the next row).
DOWN_IN_X, RIGHT_IN_Y, DOWN_IN_S, RIGHT_IN_S, PRESSURE_IN_S, FILL_IN_Y = range(0, 12, 2)
TERMS = 12
# A unit tangent with less than this in x is upright.
_UPRIGHT = 1e-12
# Spread loads that cancel, or lie along their own projection, leave rounding of about 1e-16 of their nominal size.
# Judged against this share of that size, it is told from a real load.
_LEAST_SCALE = 1e-3
# A ramp whose ends differ by under this fraction of its length has no gradient but rounding's.
_NO_RUN = 1e-10


class Ruler(Protocol):
    """Turns places into values of the parameter t."""

    def locate(self, place: Place, key: str) -> float: ...

    def locate_x(self, x: Floats, key: str) -> Floats: ...


def locate_all(ruler: Ruler, places: Sequence[Any], keys: Sequence[str]) -> Floats:
    """Many places at once; an error still names the one at fault."""
    plain = [place for place in places if isinstance(place, float)]
    try:
        located = ruler.locate_x(np.array(plain), "") if plain else np.empty(0)
    except InputError:
        return np.array(list(map(ruler.locate, places, keys)))
    if len(plain) == len(places):
        return located
    found = iter(located)
    return np.array(
        [
            next(found) if isinstance(place, float) else ruler.locate(place, key)
            for place, key in zip(places, keys, strict=True)
        ]
    )


class PointForces(NamedTuple):
    """Concentrated loads in order from A. `source` is each one's index in the problem's loads.

    `order` picks them, in this order, from those of every array of loads followed by the single ones.
    """

    t: Floats
    down: Floats
    right: Floats
    ccw: Floats
    source: Indices
    order: Indices | slice

    @property
    def force(self) -> Vectors:
        return self.right - 1j * self.down


def point_forces(loads: Iterable[tuple[int, Load | None]], ruler: Ruler) -> PointForces:
    single: list[tuple[int, PointLoad | MomentLoad]] = []
    groups: list[list[Any]] = []
    for index, load in loads:
        if isinstance(load, PointLoad | MomentLoad):
            single.append((index, load))
        elif isinstance(load, PointLoads):
            t = ruler.locate_x(np.asarray(load.at), f"loads[{index}].at")
            groups.append([t, *(repeated(each, len(t)) for each in (load.down, load.right, 0.0, index))])
    if single or not groups:
        t = locate_all(ruler, [load.at for _, load in single], [f"loads[{index}].at" for index, _ in single])
        amounts = [
            (0.0, 0.0, load.ccw) if isinstance(load, MomentLoad) else (load.down, load.right, 0.0) for _, load in single
        ]
        groups.append([t, *np.array(amounts, float).reshape(-1, 3).T, np.array([index for index, _ in single], int)])
    columns = groups[0] if len(groups) == 1 else [np.concatenate(column) for column in zip(*groups, strict=True)]
    order: Indices | slice = slice(None)
    if np.count_nonzero(columns[0][1:] < columns[0][:-1]):
        order = np.argsort(columns[0], kind="stable")
    t, down, right, ccw, source = (column[order] for column in columns)
    return PointForces(t, down, right, ccw, source, order)


def distributed_terms(load: DistributedLoad, points: Sequence[complex], s: Sequence[float], key: str) -> Floats:
    """The terms of a load that starts and ends at the two `points`, which lie at the lengths `s`."""
    x, y = [point.real for point in points], [point.imag for point in points]
    projected = load.per == "projection"
    terms = np.zeros(TERMS)
    # The row of each component, and the coordinate in which it ramps.
    ramps = {"down": (DOWN_IN_S, s), "right": (RIGHT_IN_S, s), "pressure": (PRESSURE_IN_S, s)}
    if projected:
        ramps |= {"down": (DOWN_IN_X, x), "right": (RIGHT_IN_Y, y)}
    for name, (row, (first, last)) in ramps.items():
        at_start, at_end = ramp(getattr(load, name))
        if at_start != at_end:
            if abs(last - first) <= _NO_RUN * abs(s[1] - s[0]):
                raise InputError(
                    f"this ramp is linear in {'x' if name == 'down' else 'y'}, which is the same at its start and end; "
                    'split the load where the axis turns, or use per = "length"',
                    f"{key}.{name}",
                )
            terms[row + 1] = (at_end - at_start) / (last - first)
        terms[row] = at_start - terms[row + 1] * first
    return terms


def fill_terms(load: FillLoad, origin: complex) -> Floats:
    terms = np.zeros(TERMS)
    terms[FILL_IN_Y : FILL_IN_Y + 2] = load.weight * (load.level - origin.imag), -load.weight
    return terms


def intensity(terms: Any, at: Geometry, climb: Floats) -> Vectors:
    """Force per unit of the parameter. `climb` is |dy|, which a caller may continue smoothly past a turn."""
    parts = (
        (DOWN_IN_X, at.point.real, -1j, abs(at.velocity.real)),
        (FILL_IN_Y, at.point.imag, -1j, abs(at.velocity.real)),
        (RIGHT_IN_Y, at.point.imag, 1, climb),
        (DOWN_IN_S, at.s, -1j, at.s_rate),
        (RIGHT_IN_S, at.s, 1, at.s_rate),
        (PRESSURE_IN_S, at.s, -1j, at.velocity),
    )
    force: Any = 0j * at.s
    # A walk along a cable gives plain numbers.
    present = terms if isinstance(terms, list) else terms.reshape(TERMS, -1).any(axis=1).tolist()
    for row, variable, direction, rate in parts:
        if present[row] or present[row + 1]:
            force = force + direction * (terms[row] + terms[row + 1] * variable) * rate
    return force  # type: ignore[no-any-return]


def backwards(index: int) -> InputError:
    return InputError("the load must end after it starts, walking from A to B", f"loads[{index}].end")


class Spread(NamedTuple):
    source: int
    start: float
    end: float
    terms: Floats


class Loading:
    """The loads of a problem on one curve. Between `edges` every distributed load is smooth.

    A masonry `ring` adds its own weight. None stands for a load that acts elsewhere, so that the others keep their
    numbers in messages.
    """

    def __init__(self, curve: Curve, loads: Sequence[Load | None], ring: Ring | None = None) -> None:
        self.curve, self.loads, self.ring = curve, loads, ring
        self.points = point_forces(enumerate(loads), curve)
        self.spreads: list[Spread] = []
        for index, load in enumerate(loads):
            if isinstance(load, DistributedLoad):
                key = f"loads[{index}]"
                ends = locate_all(curve, [load.start, load.end], [f"{key}.start", f"{key}.end"])
                if ends[1] - ends[0] <= curve.tolerance:
                    raise backwards(index)
                at = curve.geometry(ends)
                terms = distributed_terms(load, at.point.tolist(), at.s.tolist(), key)
                self.spreads.append(Spread(index, ends[0], ends[1], terms))
            elif isinstance(load, FillLoad):
                self.spreads += self._fill(index, load)
        self.edges = curve.cut(np.array([end for spread in self.spreads for end in (spread.start, spread.end)]))

    def _fill(self, index: int, load: FillLoad) -> list[Spread]:
        """Fill rests on the stretches that lie below its level and face upwards."""
        level = load.level - self.curve.origin.imag
        edges = self.curve.cut(self.curve.crossings(level))
        middle = self.curve.geometry((edges[:-1] + edges[1:]) / 2)
        facing = middle.velocity.real * self.curve.towards_b > _UPRIGHT
        ends = edges[true_runs(facing & (middle.point.imag < level - self.curve.tolerance))]
        return [Spread(index, start, end, fill_terms(load, self.curve.origin)) for start, end in ends]

    @cached_property
    def positions(self) -> Vectors:
        """Where each point load acts."""
        return self.surface(self.points.t)

    def surface(self, t: Floats) -> Vectors:
        """Where the loads that belong to some sections act: here, on the axis."""
        return self.curve.point(t)

    @cached_property
    def terms(self) -> Floats:
        """The terms in force on each panel, one column a panel."""
        terms = np.zeros((TERMS, len(self.edges) - 1))
        middles = (self.edges[:-1] + self.edges[1:]) / 2
        for spread in self.spreads:
            first, last = middles.searchsorted([spread.start, spread.end])
            terms[:, first:last] += spread.terms[:, None]
        return terms

    def intensity(self) -> tuple[Vectors, Vectors]:
        """Points and force per unit t, at the nodes of its panels."""
        at = self.curve.on_panels(self.edges)
        return at.point, intensity(self.terms[..., None], at, np.abs(at.velocity.imag))

    @cached_property
    def least_scale(self) -> float:
        """The scale of force to judge rounding by, should the spread loads come to nothing."""
        nominal = 0.0
        for spread in self.spreads:
            load = self.loads[spread.source]
            if isinstance(load, DistributedLoad):
                strongest = max(map(abs, (*ramp(load.down), *ramp(load.right), *ramp(load.pressure))))
                nominal += strongest * (spread.end - spread.start)
        return _LEAST_SCALE * float(nominal)

    @property
    def vertical(self) -> bool:
        """Whether no load has a horizontal part."""
        return not self.points.right.any() and not any(sideways(spread.terms) for spread in self.spreads)


def sideways(terms: Floats) -> bool:
    return any(terms[row : row + 2].any() for row in (RIGHT_IN_Y, RIGHT_IN_S, PRESSURE_IN_S))
