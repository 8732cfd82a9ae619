"""The order in which a board finds a form: the force diagram first, from what is known, and the form from that.

A space's point lies on the parallel to a bar whose direction is known, or on the circle of a force that is given; two
such loci fix it. A ray between two known points gives its bar's direction. A joint lies on that parallel through a
known neighbour, and on its own level or plumb line if only one coordinate is free.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from funicular.core.numerics.plane import Indices, Vectors
from funicular.graphic.board import sine
from funicular.graphic.reciprocal import Reciprocal

# Two loci that meet at less than this sine do not fix a point.
_FAIR = 1e-3


class Locus(NamedTuple):
    """A parallel to a bar, or the circle of its force, from a known space or joint. `way` is its direction there."""

    bar: int
    start: int
    way: complex
    is_circle: bool = False


class Finding(NamedTuple):
    """One "space" or "joint". A space with no loci is one that the board has to be handed."""

    thing: str
    number: int
    loci: tuple[Locus, ...]


def _crossing_pair(loci: Sequence[Locus]) -> tuple[Locus, ...]:
    pairs = ((one, other) for at, one in enumerate(loci) for other in loci[at + 1 :])
    return next((pair for pair in pairs if sine(pair[0].way, pair[1].way) > _FAIR), ())


class FromForces:
    """`free` numbers coordinates as twice the joint, and one more for y. `given` are the bars of known force."""

    def __init__(
        self,
        points: Vectors,
        ends: Indices,
        figure: Reciprocal,
        free: Collection[int],
        given: Collection[int],
        equal: Sequence[tuple[int, int]],
    ) -> None:
        self._points, self._ends, self._figure = points.tolist(), ends.tolist(), figure
        self._free, self._given, self._equal = set(free), set(given), equal
        self._rays = list(zip(figure.edge.tolist(), figure.left.tolist(), figure.right.tolist(), strict=True))
        self._spaces = set(range(figure.spaces.outer))
        self._joints = set(range(len(points))) - {coordinate // 2 for coordinate in free}
        self.findings: list[Finding] = []
        while len(self._joints) < len(points) or len(self._spaces) < len(figure.points):
            found = self._next()
            if found is None:
                break
            (self._spaces if found.thing == "space" else self._joints).add(found.number)
            self.findings.append(found)

    def _span(self, bar: int) -> complex:
        first, last = self._ends[bar]
        return complex(self._points[last] - self._points[first])

    def _drawn_rays(self) -> set[int]:
        return {bar for bar, left, right in self._rays if {left, right} <= self._spaces}

    def _directed(self) -> set[int]:
        """The bars whose direction is known: by both ends, by being plumb or level for good, or by a ray."""
        points = self._figure.points
        known = {
            bar for bar, left, right in self._rays if {left, right} <= self._spaces and points[left] != points[right]
        }
        for bar, ends in enumerate(self._ends):
            span = self._span(bar)
            stays = [not {2 * end + axis for end in ends} & self._free for axis in (0, 1)]
            if set(ends) <= self._joints or (stays[0] and not span.real) or (stays[1] and not span.imag):
                known.add(bar)
        return known

    def _sized(self) -> set[int]:
        known = self._given | self._drawn_rays()
        for _ in range(2):
            known |= {bar for pair in self._equal if known & set(pair) for bar in pair}
        return known

    def _next_space(self, directed: set[int]) -> Finding | None:
        sized, loci = self._sized(), dict[int, list[Locus]]()
        for bar, *sides in self._rays:
            for known, new in (sides, sides[::-1]):
                if known in self._spaces and new not in self._spaces:
                    if bar in directed:
                        loci.setdefault(new, []).insert(0, Locus(bar, known, self._span(bar)))
                    if bar in sized:
                        loci.setdefault(new, []).append(Locus(bar, known, 1j * self._span(bar), is_circle=True))
        found = (Finding("space", space, _crossing_pair(loci[space])) for space in sorted(loci))
        return next((each for each in found if each.loci), None)

    def _next_joint(self, directed: set[int]) -> Finding | None:
        loci: dict[int, list[Locus]] = {}
        for bar in sorted(directed):
            for known, new in (self._ends[bar], self._ends[bar][::-1]):
                if known in self._joints and new not in self._joints:
                    loci.setdefault(new, []).append(Locus(bar, known, self._span(bar)))
        for joint, lines in sorted(loci.items()):
            if 2 * joint not in self._free or 2 * joint + 1 not in self._free:
                own_line = 1 + 0j if 2 * joint in self._free else 1j
                crossing = tuple(line for line in lines if sine(line.way, own_line) > _FAIR)[:1]
            else:
                crossing = _crossing_pair(lines)
            if crossing:
                return Finding("joint", joint, crossing)
        return None

    def _next(self) -> Finding | None:
        directed = self._directed()
        if found := self._next_space(directed) or self._next_joint(directed):
            return found
        if waiting := set(range(len(self._figure.points))) - self._spaces:
            return Finding("space", min(waiting), ())
        unplaced = set(range(len(self._points))) - self._joints
        return Finding("joint", min(unplaced), ()) if unplaced else None
