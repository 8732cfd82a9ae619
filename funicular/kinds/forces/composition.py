"""The resultant of loose forces, by force polygon and funicular polygon."""

import numpy as np

from funicular.core.geometry.loose import loose_forces
from funicular.core.numerics.plane import dot, extent
from funicular.core.tolerances import NOISE
from funicular.errors import InputError
from funicular.graphic.board import meet, sine
from funicular.graphic.force_polygon import LoadLine
from funicular.graphic.funicular_polygon import FunicularPolygon, intercept_moment
from funicular.graphic.marks import (
    LineMark,
    Mark,
    PointMark,
    Role,
)
from funicular.graphic.steps import Step
from funicular.graphic.strips import loose_groups
from funicular.kinds.forces.model import Forces

# A pole within this fraction of the polygon's size from its start leaves the first ray no direction.
_AT_START = 1e-6
# Below this sine between a ray and a force, their lines meet too far off to be measured.
_IN_LINE = 1e-5


class Composition:
    """Points are relative to `origin`. `force` and `moment` (about the true origin) are measured on the drawing.

    `gross` is the sum of the forces' sizes. A force polygon whose gap is rounding beside that is closed.
    """

    def __init__(self, problem: Forces) -> None:
        loose = loose_forces(problem.loads)
        self.origin, self.size = loose.origin, extent(loose.point) or 1.0
        self.line = line = LoadLine(loose_groups(loose, self.size / 2))
        self.last = len(line.forces)
        self.gross = float(np.abs(loose.force).sum() or line.size)
        self.force = line.points[-1] if abs(line.points[-1]) > NOISE * self.gross else 0j
        pole = complex(*problem.pole) if problem.pole else line.pole([(0, self.force)], level=True)
        sides = [
            *((force.vector, start) for force, start in zip(line.forces, line.points, strict=False)),
            (self.force, 0j),
        ]
        if abs(pole) < _AT_START * line.size or any(
            side and sine(side, start - pole) < _IN_LINE for side, start in sides
        ):
            good = line.pole([(0, self.force)])
            raise InputError(
                "the pole is in line with a side of the force polygon, so two strings never meet; "
                f"move it, to [{good.real:.3g}, {good.imag:.3g}] for instance",
                "forces.pole",
            )
        self.polygon = polygon = FunicularPolygon(line, pole, 0, line.forces[0].point if line.forces else 0j)
        first, last = polygon.strings[0], polygon.strings[-1]
        self._across = self.force or 1j * polygon.rays[0]
        about = -self.origin if self.force else 0j
        self.moment = -intercept_moment(first, last, polygon.rays[-1], about, self._across)

    def steps(self, reduces_to: str) -> list[Step]:
        line, polygon = self.line, self.polygon
        corners = polygon.vertices or [0j]
        first, last = polygon.strings[0], polygon.strings[-1]
        # The outer strings run on a little, away from the rest of the polygon.
        outward = 0.2 * self.size * (-1 if dot(first.direction, corners[-1] - corners[0]) > 0 else 1)
        onward = 0.2 * self.size * (-1 if dot(last.direction, corners[-1] - corners[0]) < 0 else 1)
        rays, strings = polygon.rays_and_strings(
            0, self.last, corners[0] + outward * first.direction, corners[-1] + onward * last.direction
        )
        actions = [
            LineMark("form", Role.ACTION, force.point, corner)
            for force, corner in zip(line.forces, corners, strict=False)
        ]
        start, end = line.name(0), line.name(self.last)
        if reduces_to == "force" and self.force:
            where = meet(first, last).place
            caption = (
                f"The resultant R runs from {start} to {end}. The inner rays cancel in pairs, leaving rays {start} and "
                f"{end} in place of all the forces; so R acts through K, where strings {start} and {end} meet."
            )
            ending: list[Mark] = [
                LineMark("form", Role.EXTENSION, corners[0], where),
                LineMark("form", Role.EXTENSION, corners[-1], where),
                PointMark("form", Role.MEETING, where, label="K"),
                LineMark("form", Role.RESULTANT, where, where + self.force / abs(self.force), "R"),
                LineMark("force", Role.RESULTANT, 0j, self.force, "R"),
            ]
        else:
            across = last.foot(corners[0])
            ending = [LineMark("form", Role.EXTENSION, corners[-1], across)]
            caption = "Both polygons close, the first and last strings being one line: the forces are in equilibrium."
            if reduces_to != "equilibrium":
                caption = (
                    "The force polygon closes, but the outer strings are parallel: a couple, their ray times the arm."
                )
                ending.append(LineMark("form", Role.MEASURE, corners[0], across, "arm"))
        return [
            Step(
                "loads",
                f"Lay off the forces to scale, head to tail from {start} to {end}. This force polygon gives the size "
                "and direction of their sum, but not where it acts.",
                [*line.marks(), *line.action_marks()],
                "resultant",
            ),
            Step(
                "polygon",
                "Choose any pole O and draw its rays. Each force can be replaced by the two rays to its ends.",
                [*rays, PointMark("force", Role.POLE, polygon.pole, label="O")],
            ),
            Step(
                "polygon",
                "Draw each string parallel to the ray of its letter, from one line of action to the next: "
                "two strings must meet on the force that they replace.",
                [*actions, *strings],
            ),
            Step("polygon", caption, ending),
        ]
