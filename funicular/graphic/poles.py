"""Finding the true pole from the points that the polygon must pass.

Draw a trial polygon from the first point, with any pole. Its closing string to the line through a second point has a
ray that divides the loads between the two, as a beam would; and that division is the same for every pole. On the true
polygon the closing string is the chord. So the true pole lies on the parallel to the chord through the division.
"""

from collections.abc import Sequence
from typing import NamedTuple

from funicular.graphic.board import Point, StraightLine, meet, parallel, sine
from funicular.graphic.force_polygon import LoadLine
from funicular.graphic.funicular_polygon import FunicularPolygon
from funicular.graphic.marks import LineMark, Mark, PointMark, Role
from funicular.graphic.steps import Step

# Loads whose sum is under this fraction of the load line have cancelled, and give no direction.
_NO_LOAD = 1e-6
# The loads' own direction serves for the shares if its sine with the chord is above this.
_LOAD_CROSSES = 0.02
# The vertical serves for the shares, rather than the chord's normal, if its sine with the chord is above this.
_VERTICAL_CROSSES = 0.3


class PassingPoint(NamedTuple):
    """A point without moment, the string that passes through it, and its letter."""

    string: int
    point: complex
    name: str


class TrialPolygon:
    """A trial polygon through the first target, and the line of poles that each further target allows."""

    def __init__(self, line: LoadLine, targets: Sequence[PassingPoint], side: int) -> None:
        self._line, self._targets = line, targets
        start, *others = targets
        self._directions = [self._share_direction(start, target) for target in others]
        avoid = [(target.string, direction) for target, direction in zip(others, self._directions, strict=True)]
        self.polygon = FunicularPolygon(line, line.pole(avoid, side), start.string, start.point)
        self.divisions = [
            self.polygon.divide(target.string, target.point, direction)
            for target, direction in zip(others, self._directions, strict=True)
        ]
        self.loci: list[StraightLine] = [
            parallel(target.point - start.point, Point(division.point))
            for target, division in zip(others, self.divisions, strict=True)
        ]

    def _share_direction(self, start: PassingPoint, target: PassingPoint) -> complex:
        """Any direction across the chord will do; that of the loads keeps the division on the load line."""
        chord = target.point - start.point
        load = self._line.points[target.string] - self._line.points[start.string]
        if abs(load) > _NO_LOAD * self._line.size and sine(load, chord) > _LOAD_CROSSES:
            return load
        return 1j if sine(1j, chord) > _VERTICAL_CROSSES else 1j * chord

    def pole(self, other: StraightLine | None = None) -> complex:
        """Where the lines of poles meet: each other, or the one other condition."""
        return meet(self.loci[0], other or self.loci[1]).place

    def steps(self, pole: complex, reason: str) -> list[Step]:
        (start, *others), polygon = self._targets, self.polygon
        rays, strings = polygon.rays_and_strings(
            start.string, others[-1].string, start.point, self.divisions[-1].end, trial=True
        )
        forces = zip(self._line.forces, polygon.vertices, strict=True)
        actions = [LineMark("form", Role.TRIAL_ACTION, force.point, vertex) for force, vertex in forces]
        closings, loci = list[Mark](), list[Mark]()
        several, name = len(others) > 1, self._line.name
        points = ["P1", "P2"] if several else ["P"]
        for point, target, (end, division) in zip(points, others, self.divisions, strict=True):
            closings += [
                LineMark("form", Role.TRIAL_ACTION, target.point, end),
                LineMark("form", Role.TRIAL_CLOSING, start.point, end),
                LineMark("force", Role.TRIAL_CLOSING, polygon.pole, division),
                LineMark("force", Role.TRIAL_ACTION, self._line.points[target.string], division),
                PointMark("force", Role.DIVISION, division, label=point),
            ]
            loci += [
                LineMark("form", Role.CLOSING, start.point, target.point),
                LineMark("force", Role.CLOSING, division, pole),
            ]
        through = " and one through ".join(target.name for target in others)
        cuts = " and ".join(f"string {name(target.string)} cuts that through {target.name}" for target in others)
        if not several:
            cuts = f"string {name(others[0].string)} cuts it"
        chords = " and ".join(
            f"to {start.name}{target.name} through {point}" for target, point in zip(others, points, strict=True)
        )
        beams = " and ".join(f"from {start.name} to {target.name}" for target in others)
        if several:
            closed = "these are closing strings. Rays from O′ parallel to them mark P1 and P2, which share the loads"
            closed += f" as beams {beams} would"
        else:
            closed = "this is the closing string. The ray from O′ parallel to it marks P, which shares the loads"
            closed += f" as a beam {beams} would"
        return [
            Step(
                "trial",
                "The pole is not known yet, so choose any trial pole O′, and draw its rays to the points "
                f"{name(start.string)} to {name(others[-1].string)}. The rays to a load's two ends balance it.",
                [*rays, PointMark("force", Role.TRIAL_POLE, polygon.pole, label="O′")],
            ),
            Step(
                "trial",
                f"Starting with string {name(start.string)} at {start.name}, draw each string parallel to the ray of "
                "its letter, from one line of action to the next. Two strings meet on the load that they balance.",
                [*actions[start.string :], *strings],
            ),
            Step(
                "trial",
                f"Draw a line through {through}, {self._guide_words()}. Join {start.name} to where {cuts}: "
                f"{closed}, whatever the pole.",
                closings,
            ),
            Step(
                "polygon",
                "On the true polygon a closing string is the chord itself. So the true pole O lies on the "
                f"parallel{'s' if several else ''} {chords}, {reason}.",
                [*loci, PointMark("force", Role.POLE, pole, label="O")],
            ),
        ]

    def _guide_words(self) -> str:
        """The direction of the lines on which the closing strings end."""
        start, *others = self._targets
        points = self._line.points
        loads = [points[target.string] - points[start.string] for target in others]
        if all(sine(direction, 1j) < _NO_LOAD for direction in self._directions):
            return "plumb"
        if loads == self._directions:
            return f"parallel to the sum of the loads from {start.name} to there"
        return "across the chord, as dotted in both diagrams"
