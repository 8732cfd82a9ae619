"""Finding the true pole from the points that the polygon must pass."""

from collections.abc import Sequence
from typing import NamedTuple

from funicular.graphic.board import Line, Point, meet, parallel, sine
from funicular.graphic.funicular_polygon import LoadLine, Polygon
from funicular.graphic.steps import Mark, Step

# Loads whose sum is under this fraction of the load line have cancelled, and give no direction.
_NO_LOAD = 1e-6
# Sines with the chord at which a crossing is sharp enough: the least that will do for the loads' own direction,
_LOAD_CROSSES = 0.02
# and for the vertical, which has no such advantage over the normal to the chord.
_VERTICAL_CROSSES = 0.3


class Target(NamedTuple):
    """A point without moment, the string that passes through it, and its letter."""

    string: int
    point: complex
    name: str


class Trial:
    """A trial polygon through the first target, and the line of poles that each further target allows."""

    def __init__(self, line: LoadLine, targets: Sequence[Target], side: int) -> None:
        self._line, self._targets = line, targets
        start, *others = targets
        self._directions = [self._share_direction(start, target) for target in others]
        avoid = [(target.string, direction) for target, direction in zip(others, self._directions, strict=True)]
        self.polygon = Polygon(line, line.pole(avoid, side), start.string, start.point)
        self.divisions = [
            self.polygon.divide(target.string, target.point, direction)
            for target, direction in zip(others, self._directions, strict=True)
        ]
        self.loci: list[Line] = [
            parallel(target.point - start.point, Point(division.point))
            for target, division in zip(others, self.divisions, strict=True)
        ]

    def _share_direction(self, start: Target, target: Target) -> complex:
        """Any direction across the chord will do; that of the loads keeps the division on the load line."""
        chord = target.point - start.point
        load = self._line.points[target.string] - self._line.points[start.string]
        if abs(load) > _NO_LOAD * self._line.size and sine(load, chord) > _LOAD_CROSSES:
            return load
        return 1j if sine(1j, chord) > _VERTICAL_CROSSES else 1j * chord

    def pole(self, other: Line | None = None) -> complex:
        """Where the lines of poles meet: each other, or the one other condition."""
        return meet(self.loci[0], other or self.loci[1]).place

    def steps(self, pole: complex, reason: str) -> list[Step]:
        (start, *others), polygon = self._targets, self.polygon
        rays, strings = polygon.marks("trial_", start.string, others[-1].string, start.point, self.divisions[-1].end)
        closings, loci = list[Mark](), list[Mark]()
        several = len(others) > 1
        for number, (target, (end, division)) in enumerate(zip(others, self.divisions, strict=True), 1):
            closings += [
                Mark("form", "trial_action", target.point, end),
                Mark("form", "trial_closing", start.point, end),
                Mark("force", "trial_closing", polygon.pole, division),
                Mark("force", "trial_action", self._line.points[target.string], division),
                Mark("force", "division", division, label=f"P{number}" if several else "P"),
            ]
            loci += [Mark("form", "closing", start.point, target.point), Mark("force", "closing", division, pole)]
        names = " and ".join(target.name for target in others)
        chords = " and ".join(start.name + target.name for target in others)
        plural = "s" if several else ""
        return [
            Step(
                "trial",
                "Choose any trial pole O′ and draw its rays.",
                [*rays, Mark("force", "trial_pole", polygon.pole, label="O′")],
            ),
            Step("trial", f"From {start.name}, draw each string parallel to its ray, from load to load.", strings),
            Step(
                "trial",
                f"Close the trial polygon on the line{plural} through {names}; "
                f"the ray parallel to {'each' if several else 'the'} closing string marks a point P.",
                closings,
            ),
            Step(
                "polygon",
                f"The true pole O lies on the parallel{plural} to {chords} through "
                f"{'P1 and P2' if several else 'P'}, {reason}.",
                [*loci, Mark("force", "pole", pole, label="O")],
            ),
        ]
