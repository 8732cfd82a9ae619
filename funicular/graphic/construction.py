"""The whole construction for an arch, cable or form: load line, pole, polygon, reactions and moments."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from funicular.core.geometry.loading import Loading
from funicular.core.numerics.rounding import tidy
from funicular.core.tolerances import NO_FORCE
from funicular.graphic.board import Point, StraightLine, crossing, meet, parallel, sine
from funicular.graphic.eccentricity import SectionMeasures, ThrustLine, moment_steps
from funicular.graphic.force_polygon import LoadLine, bow_letters
from funicular.graphic.marks import LineMark, Mark, PointMark, Role
from funicular.graphic.poles import PassingPoint, TrialPolygon
from funicular.graphic.steps import Step, Words
from funicular.graphic.strips import Group, couple, groups_on
from funicular.graphic.three_force import ThreeForce

# A chord whose sine with the vertical is below this crosses a vertical too obliquely to fix a point.
_UPRIGHT = 1e-3
# Lines that meet with less weight than this are as good as parallel.
_AT_INFINITY = 1e-6
# A string under this fraction of the size has no direction to draw.
_NO_LENGTH = 1e-7
# A joint's force under this fraction of those around it is rounding.
_NOISE = 1e-13
# The source of a group that is no load, but what a joint puts on a member.
JOINT = -1


@dataclass(frozen=True)
class Spare:
    """Values from elsewhere. The construction takes one only where it cannot do without, and says so."""

    force_at_a: complex
    moment_at_a: float = 0.0
    tie_force: float = 0.0


@dataclass(frozen=True)
class Layout:
    """`through` holds each inner point that the polygon must pass: its t on the loads' curve, and the point."""

    loading: Loading
    supports: Sequence[str] = ("pin", "pin")
    through: Sequence[tuple[float, complex]] = ()
    tied: bool = False
    flexible: bool = False
    # 1 puts the trial pole to the right of the load line, -1 to the left.
    trial_side: int = 1
    # What joints along a member put on it, laid off among its loads; and the size of the forces around it.
    joined: Sequence[Group] = ()
    least_scale: float = 0.0


class Construction:
    """`needed` names what was taken from the spare values: "thrust", "pole", "moment" or "tie"."""

    def __init__(self, layout: Layout, spare: Spare, sections: Sequence[float] = (), strips: int = 8) -> None:
        self.layout, self.curve = layout, layout.loading.curve
        self.needed: list[str] = []
        curve, supports = self.curve, layout.supports
        groups = groups_on(
            layout.loading, [*sections, *(t for t, _ in layout.through), *(each.t for each in layout.joined)], strips
        )
        if layout.joined:
            felt = [
                each
                for each in layout.joined
                if each.forces and abs(each.forces[0].vector) > _NOISE * layout.least_scale
            ]
            groups = sorted([*groups, *(each._replace(source=JOINT) for each in felt)], key=lambda group: group.t)
        if not layout.through and set(supports) == {"fixed"}:
            self.needed.append("moment")
            groups.insert(0, Group(-curve.length, couple(spare.moment_at_a, 0j, curve.size / 2)))
        self.line = line = LoadLine(groups, max(abs(spare.force_at_a), layout.least_scale))
        self.first, self.last = self.index(0.0, after=False), len(line.forces)
        line.letters = bow_letters([stop for stop in line.stops if stop >= self.first])
        inner = [
            PassingPoint(self.index(t), point, name) for (t, point), name in zip(layout.through, "CDEF", strict=False)
        ]
        self.targets = list(inner)
        if supports[0] != "fixed":
            self.targets.insert(0, PassingPoint(self.first, 0j, "A"))
        if supports[1] != "fixed":
            self.targets.append(PassingPoint(self.last, curve.end, "B"))
        self.trial: TrialPolygon | None = None
        self.three_force: ThreeForce | None = None
        self.pole, self._reason = self._find_pole(line.points[self.first] - spare.force_at_a)
        self.pole_by_polygon = self.pole
        if len(self.targets) == 3 and len(inner) == 1 and not layout.flexible:
            self.three_force = ThreeForce(line, inner[0].string, inner[0].point, curve.end)
            self.pole = self.three_force.pole
        anchor = self.targets[0] if self.targets else PassingPoint(0, 0j, "A")
        self.thrust_line = ThrustLine(line, self.pole, anchor.string, anchor.point)
        self.tie_force = self._tie_force(spare) if layout.tied else 0.0

    def index(self, t: float, *, after: bool = True) -> int:
        return self.line.index(t + (1 if after else -1) * self.curve.tolerance)

    def _end_point(self, support: str) -> complex:
        return self.line.points[self.last if self.layout.supports.index(support) else self.first]

    def _find_pole(self, spare: complex) -> tuple[complex, str]:
        supports = () if self.layout.tied else self.layout.supports
        if "free" in supports:
            return self._end_point("free"), "No force acts at the free end, so the pole O is that end of the load line."
        if len(self.targets) < 2:
            self.needed.append("pole")
            return spare, "Balance alone cannot find this pole, so plot O from the computed reaction at A."
        self.trial = TrialPolygon(self.line, self.targets, self.layout.trial_side)
        if len(self.targets) == 3:
            return self.trial.pole(), "where they cross"
        if "roller" in supports:
            vertical = parallel(1j, Point(self._end_point("roller")))
            return self.trial.pole(
                vertical
            ), "plumb with the roller's end of the load line, as that reaction is vertical"
        self.needed.append("thrust")
        chord = self.trial.loci[0].direction
        across = 1j if sine(1j, chord) > _UPRIGHT or self.layout.flexible else 1j * chord
        return self.trial.pole(parallel(across, Point(spare))), "at the distance of the thrust H"

    def _tie_force(self, spare: Spare) -> float:
        """At a roller, the force in the rib parts into a vertical reaction and the pull of the tie."""
        chord = self.curve.end / abs(self.curve.end)
        if "roller" not in self.layout.supports or sine(chord, 1j) < _UPRIGHT:
            self.needed.append("tie")
            return spare.tie_force
        corner = crossing(self.pole, chord, parallel(1j, Point(self._end_point("roller"))))
        return ((corner - self.pole) / chord).real

    @property
    def reaction_corner(self) -> complex:
        """Where the two reactions meet in the force polygon: the pole, unless a tie takes part of the thrust."""
        return self.pole + self.tie_force * self.curve.end / abs(self.curve.end) if self.layout.tied else self.pole

    def reactions(self) -> list[tuple[complex, float]]:
        """Force and counter-clockwise moment at A and at B."""
        _, tangents, _ = self.curve.frame(np.array([0, self.curve.length]), np.array([True, False]))
        at_a = self.thrust_line.measure(self.first, 0j, complex(tangents[0]))
        at_b = self.thrust_line.measure(self.last, self.curve.end, complex(tangents[1]))
        points, corner = self.line.points, self.reaction_corner
        return [(points[self.first] - corner, -at_a.M), (corner - points[self.last], at_b.M)]

    def measures(
        self, sections: Sequence[float], *, after: bool
    ) -> list[tuple[complex, complex, int, SectionMeasures]]:
        """Point, tangent, string and measurements at sections that the strips were cut at."""
        curve, t = self.curve, np.array(sections, float)
        sides = curve.inside(t, after)
        points, tangents, _ = curve.frame(t, sides)
        indices = [self.index(at, after=side) for at, side in zip(t.tolist(), sides.tolist(), strict=True)]
        places = zip(points.tolist(), tangents.tolist(), indices, strict=True)
        return [(*place, self.thrust_line.measure(place[2], *place[:2])) for place in places]

    def misclosure(self) -> float:
        """The largest moment where there should be none, in units of force times the size of the structure."""
        moments = [self.thrust_line.measure(target.string, target.point, 1).M for target in self.targets]
        return max([abs(self.pole - self.pole_by_polygon) * self.curve.size, *map(abs, moments)])

    @property
    def has_thrust_line(self) -> bool:
        """False for a beam under vertical loads, whose resultants are all vertical and form no polygon."""
        rays = self.thrust_line.rays
        return not self.layout.loading.vertical or abs(rays[-1].real) > NO_FORCE * self.thrust_line.scale

    def _gates(self) -> list[tuple[StraightLine, complex]]:
        """Where strings end: at A, at each load, and at B. A couple has no line of action, so its section serves."""
        groups = [group for group in self.line.groups if group.t > -self.curve.size / 2]
        points, tangents, _ = self.curve.frame(np.array([0, *(group.t for group in groups), self.curve.length]))
        vertical = self.layout.loading.vertical and self.curve.is_graph and not self.layout.loading.ring
        gates = [
            (parallel(1j if vertical else 1j * tangent, Point(point)), point)
            for point, tangent in zip(points.tolist(), tangents.tolist(), strict=True)
        ]
        for number, group in enumerate(groups, 1):
            if len(group.forces) == 1:
                vector, point = group.forces[0]
                gates[number] = parallel(vector, Point(point)), point
        return gates

    @cached_property
    def polygon_marks(self) -> list[LineMark]:
        """The true polygon: its strings, their rays, and the lines of action that its corners lie on."""
        marks = []
        gates = self._gates()
        stops = self.line.stops[-len(gates) + 1 :]
        for number, (stop, *pair) in enumerate(zip(stops, gates, gates[1:], strict=False)):
            string = self.thrust_line.string(stop)
            if string is None:
                continue
            corners = [meet(string, gate) for gate, _ in pair]
            start, end = (
                corner.place if abs(corner.weight) > _AT_INFINITY else string.foot(near)
                for corner, (_, near) in zip(corners, pair, strict=True)
            )
            if abs(end - start) > _NO_LENGTH * self.curve.size:
                marks += [LineMark("form", Role.STRING, start, end, number=stop)]
                marks += [LineMark("force", Role.RAY, self.pole, self.line.points[stop], number=stop)]
            if number + 1 < len(stops):
                marks.append(LineMark("form", Role.ACTION, pair[1][1], end, number=number))
        return marks

    def _given_pole(self, words: Words) -> str:
        """Where O lies, as far as the board cannot find it."""
        apart, start = self.pole - self.line.points[self.first], self.line.name(self.first)
        apart = complex(*tidy(np.array([apart.real, apart.imag]), self.line.size))
        across = f"{words(abs(apart.real), 'force')} to the {'right' if apart.real > 0 else 'left'} of point {start}"
        is_upright = self.trial is not None and sine(1j, self.trial.loci[0].direction) <= _UPRIGHT
        if "pole" in self.needed or ("thrust" in self.needed and is_upright):
            level = f"{words(abs(apart.imag), 'force')} {'above' if apart.imag > 0 else 'below'} it"
            return f"Take the pole O as known: {across}, and {level}."
        if "thrust" in self.needed:
            return f"Take the thrust H as known: the pole O lies {across}, measured level."
        return ""

    def _given_ends(self, words: Words) -> str:
        """The first string of a fixed arch, and the pull of a redundant tie."""
        said, string = [], self.thrust_line.string(self.first)
        if "moment" in self.needed and string:
            foot = string.foot(0j)
            side = "above" if foot.imag > 0 else "below"
            if abs(foot.real) > abs(foot.imag):
                side = "to the right of" if foot.real > 0 else "to the left of"
            said.append(
                f"The computed fixing moment moves string {self.line.name(self.first)} off the axis: it passes "
                f"{words(abs(foot), 'length')} {side} the axis at A, measured square to the string."
            )
        if "tie" in self.needed:
            said.append(f"The computed force in the tie is T = {words(self.tie_force, 'force')}.")
        return " ".join(said)

    def _laying_off(self, words: Words) -> Step:
        line = self.line
        caption = (
            f"Lay off the loads to scale, head to tail from point {line.name(self.first)}, in their order from A to B. "
            "The reactions must lead back to the start, as forces in balance close a polygon."
        )
        given = line.sizes(words, self.first)
        if any(group.source is None and group.t >= 0 for group in line.groups):
            given = f"Spread loads are cut into strips, each on the dotted line through its centroid. {given}".strip()
        marks = [*line.marks(self.first), *line.action_marks(self.first)]
        return Step("loads", f"{caption} {given}".strip(), marks, given=given)

    def _true_polygon(self, words: Words) -> Step:
        line, corner, given = self.line, self.reaction_corner, self._given_ends(words)
        start, end = line.name(self.first), line.name(self.last)
        closing: list[Mark] = [
            LineMark("force", Role.REACTION, corner, line.points[self.first], "A"),
            LineMark("force", Role.REACTION, line.points[self.last], corner, "B"),
            *([LineMark("force", Role.TIE, self.pole, corner, "T")] if self.layout.tied else []),
        ]
        if not self.has_thrust_line:
            caption = "There is no thrust, so O lies on the load line and divides it into the reactions."
            return Step("polygon", caption, closing, given=given)
        names = ", ".join(target.name for target in self.targets)
        caption = "Draw the rays from O, and a string parallel to each: a ray is the force that its string carries."
        if names:
            caption += (
                f" Start with string {line.name(self.targets[0].string)} at {self.targets[0].name}. The polygon "
                f"passes through {' and '.join(names.rsplit(', ', 1))}, where there can be no moment."
            )
        if self.layout.tied:
            caption += f" The tie takes T, parallel to AB; the reactions close the force polygon from {end} to {start}."
        else:
            caption += f" The reactions close the force polygon: B from point {end} to O, A from O to point {start}."
        return Step("answer", f"{caption} {given}".strip(), [*self.polygon_marks, *closing], given=given)

    def steps(self, words: Words) -> list[Step]:
        """From the load line to the final polygon, then the three-force method where it applies."""
        given = self._given_pole(words)
        if self.trial:
            method = "three-points" if len(self.targets) == 3 else "closing-string"
            steps = self.trial.steps(self.pole_by_polygon, self._reason)
        else:
            method = "thrust-line"
            steps = [Step("polygon", self._reason, [PointMark("force", Role.POLE, self.pole, label="O")])]
        caption, pole_distance = f"{steps[-1].caption} {given}".strip(), "H" if "thrust" in self.needed else ""
        steps[-1] = steps[-1]._replace(caption=caption, given=given, pole_distance=pole_distance)
        steps = [step._replace(method=method) for step in (*steps, self._true_polygon(words))]
        return [self._laying_off(words), *steps, *(self.three_force.steps if self.three_force else [])]

    def moment_steps(self, t: float, words: Words) -> list[Step]:
        """Reading the moment at a section that the strips were cut at, on the side where it is greater."""
        if not self.has_thrust_line:
            return []
        scale, size = self.thrust_line.scale, self.curve.size

        def severity(side: tuple[complex, complex, int, SectionMeasures]) -> tuple[float, float]:
            *_, read = side
            return round(abs(read.M) / scale / size, 9), round(abs(read.N) / scale, 9)

        sides = [self.measures([t], after=after)[0] for after in (False, True)]
        point, tangent, index, _ = max(sides, key=severity)
        return moment_steps(self.thrust_line, index, point, tangent, size, words, vertical=self.layout.loading.vertical)
