"""Loads placed on an axis: point loads as arrays, distributed loads as an intensity on each panel."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from funicular.core.geometry.curve import Curve, Geometry
from funicular.core.geometry.ring import MasonryRing
from funicular.core.model.fields import Place
from funicular.core.model.loads import DistributedLoad, FillLoad, Load, ramp
from funicular.core.model.places import location_of
from funicular.core.model.split_loads import Concentrated, LineLoad, concentrated_of, line_load_of, split_loads
from funicular.core.numerics.plane import Floats, Indices, Vectors, repeated, true_runs
from funicular.errors import InputError

# Every distributed load is a sum of six linear intensities a + b v, each in its own variable v.
# Its `terms` hold each a in the row named here, and its b in the next row.
# The row of a downward load per horizontal length, linear in x.
DOWN_IN_X = 0
# The row of a load to the right per vertical length, linear in y.
RIGHT_IN_Y = 2
# The row of a downward load per length of the axis, linear in s.
DOWN_IN_S = 4
# The row of a load to the right per length of the axis, linear in s.
RIGHT_IN_S = 6
# The row of a pressure square to the axis, linear in s.
PRESSURE_IN_S = 8
# The row of the weight of fill per horizontal length, linear in y.
FILL_IN_Y = 10
# The number of rows in a load's terms.
TERMS = 12
# A part of the axis whose unit tangent has less than this in x is upright, and carries no fill.
_UPRIGHT = 1e-12
# The scale of force is at least this share of the distributed loads' nominal size, since loads that cancel, or lie
# along their own projection, leave rounding that must not be taken for a load.
_LEAST_SCALE = 1e-3
# A ramp whose ends differ by under this fraction of its length has no gradient but rounding's.
_NO_RUN = 1e-10


class Ruler(Protocol):
    """Turns places into values of the parameter t."""

    def locate(self, place: Place, key: str) -> float: ...

    def locate_x(self, x: Floats, key: str) -> Floats: ...


def locate_all(ruler: Ruler, places: Sequence[Any], keys: Sequence[str]) -> Floats:
    """Many places at once; an error still names the one at fault."""
    given = [location_of(place).x for place in places]
    by_x = [number for number, x in enumerate(given) if x is not None]
    t = np.empty(len(places))
    if by_x:
        try:
            t[by_x] = ruler.locate_x(np.array([given[number] for number in by_x]), "")
        except InputError:
            return np.array(list(map(ruler.locate, places, keys)))
    for number, x in enumerate(given):
        if x is None:
            t[number] = ruler.locate(places[number], keys[number])
    return t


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
    """`loads` gives each load with its index. Those that do not act at points are passed over."""
    return _in_order([each for index, load in loads if (each := concentrated_of(load, index)) is not None], ruler)


def _in_order(found: Sequence[Concentrated], ruler: Ruler) -> PointForces:
    lists = [each for each in found if each.location is None]
    singles = [each for each in found if each.location is not None]
    # Each group is the columns t, down, right, ccw and source.
    groups: list[list[Any]] = []
    for each in lists:
        t = ruler.locate_x(np.asarray(each.load.at), each.key)
        groups.append([t, each.down, each.right, each.ccw, repeated(each.source, each.size)])
    if singles or not lists:
        t = locate_all(ruler, [each.load.at for each in singles], [each.key for each in singles])
        amounts = np.array([each.amounts for each in singles], float).reshape(-1, 3)
        groups.append([t, *amounts.T, np.array([each.source for each in singles], int)])
    # One long list is not copied.
    columns = groups[0] if len(groups) == 1 else [np.concatenate(column) for column in zip(*groups, strict=True)]
    t, down, right, ccw, source = columns
    order: Indices | slice = slice(None)
    if np.count_nonzero(t[1:] < t[:-1]):
        order = np.argsort(t, kind="stable")
    return PointForces(t[order], down[order], right[order], ccw[order], source[order], order)


def distributed_terms(load: DistributedLoad, points: Sequence[complex], s: Sequence[float], key: str) -> Floats:
    """The terms of a load that starts and ends at the two `points`, which lie at the lengths `s`.

    An intensity that runs from w₁ at v₁ to w₂ at v₂ is a + b v, with b = (w₂ − w₁) / (v₂ − v₁) and a = w₁ − b v₁.
    The result has the shape (TERMS,).
    """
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
    """The fill over a point of the axis weighs weight × (level − y) per horizontal length; y is relative to A."""
    terms = np.zeros(TERMS)
    terms[FILL_IN_Y : FILL_IN_Y + 2] = load.weight * (load.level - origin.imag), -load.weight
    return terms


def intensity(terms: Any, at: Geometry, climb: Floats) -> Vectors:
    """Force per unit of the parameter t: the sum over the rows of direction × (a + b v) × (loaded length per unit t).

    `terms` has TERMS rows, each of which broadcasts against the arrays of `at`. `climb` is |dy/dt|, which a caller may
    continue smoothly past a turn.
    """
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


class PlacedSpread(NamedTuple):
    """A distributed load, or one stretch of fill, between two values of t. `source` is the index of its load."""

    source: int
    start: float
    end: float
    terms: Floats


class Loading:
    """The loads of a problem on one curve. Between `edges` every distributed load is smooth.

    A masonry `ring` adds its own weight. None stands for a load that acts elsewhere, so that the others keep their
    numbers in messages.
    """

    def __init__(self, curve: Curve, loads: Sequence[Load | None], ring: MasonryRing | None = None) -> None:
        self.curve, self.loads, self.ring = curve, loads, ring
        split = split_loads(loads)
        self.points = _in_order(split.points, curve)
        spreads = [self._line(line) for line in split.spreads]
        for index, fill in split.fills.items():
            spreads += self._fill(index, fill)
        self.spreads = sorted(spreads, key=lambda spread: spread.source)
        self.edges = curve.cut(np.array([end for spread in self.spreads for end in (spread.start, spread.end)]))

    def _line(self, line: LineLoad) -> PlacedSpread:
        key = f"loads[{line.source}]"
        ends = locate_all(self.curve, [line.start.written, line.end.written], [f"{key}.start", f"{key}.end"])
        if ends[1] - ends[0] <= self.curve.tolerance:
            raise backwards(line.source)
        at = self.curve.geometry(ends)
        terms = distributed_terms(line.load, at.point.tolist(), at.s.tolist(), key)
        return PlacedSpread(line.source, ends[0], ends[1], terms)

    def _fill(self, index: int, load: FillLoad) -> list[PlacedSpread]:
        """Fill rests on the stretches that lie below its level and face upwards."""
        level = load.level - self.curve.origin.imag
        edges = self.curve.cut(self.curve.crossings(level))
        middle = self.curve.geometry((edges[:-1] + edges[1:]) / 2)
        facing = middle.velocity.real * self.curve.towards_b > _UPRIGHT
        ends = edges[true_runs(facing & (middle.point.imag < level - self.curve.tolerance))]
        return [PlacedSpread(index, start, end, fill_terms(load, self.curve.origin)) for start, end in ends]

    @cached_property
    def lines(self) -> list[tuple[LineLoad, PlacedSpread]]:
        """The distributed loads, each with its place on the curve."""
        placed = [(self.loads[spread.source], spread) for spread in self.spreads]
        return [(line_load_of(load, at.source), at) for load, at in placed if isinstance(load, DistributedLoad)]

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
        for line, spread in self.lines:
            strongest = max(map(abs, (*line.down, *line.right, *line.pressure)))
            nominal += strongest * (spread.end - spread.start)
        return _LEAST_SCALE * float(nominal)

    @property
    def vertical(self) -> bool:
        """Whether no load has a horizontal part."""
        return not self.points.right.any() and not any(sideways(spread.terms) for spread in self.spreads)


def sideways(terms: Floats) -> bool:
    return any(terms[row : row + 2].any() for row in (RIGHT_IN_Y, RIGHT_IN_S, PRESSURE_IN_S))
