"""A cable or a found form in equilibrium, and a family of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from funicular.core.model.parts import Moving
from funicular.core.numerics.plane import Floats
from funicular.core.numerics.rounding import tidy
from funicular.core.solution.solution import Solution
from funicular.core.solution.values import Columnar, Reactions, Segments, reactions_from
from funicular.errors import InputError
from funicular.kinds.cable.girder import GirderResponse, GirderSolution
from funicular.kinds.cable.model import Cable, Form
from funicular.kinds.shared.solution import SpanSolution
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.traffic.influence import Response
from funicular.statics.elastic.traffic.moving import Range, WorstAt
from funicular.statics.hanging.span import HangingShape, Span

# Shapes closer than this share of their depth are the same.
_SAME_SHAPE = 1e-9


@dataclass(frozen=True, eq=False)
class RollingPath(Columnar):
    """The points through which the load passes, from A to B."""

    x: Floats
    y: Floats


@dataclass(frozen=True)
class RollingPoint:
    x: float
    y: float


@dataclass(frozen=True)
class RollingExtremes:
    N_max: WorstAt


@dataclass(frozen=True)
class RollingEnvelope:
    """Each `total` is with the load at `position`, and `value` is by how much that exceeds the same without it."""

    path: RollingPath
    lowest: RollingPoint
    thrust: Range
    reactions: dict[str, dict[str, Range]]
    extremes: RollingExtremes


@dataclass(frozen=True, eq=False)
class Rolled:
    """A load's travel along a bare cable. `worst` is the shape with the greatest tension."""

    down: float
    envelope: RollingEnvelope
    worst: HangingShape
    # A weightless cable has no shape of its own, so the ordinary results have the load at midspan.
    weightless: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class CableSolution(SpanSolution):
    problem: Cable | Form
    span: Span
    found: HangingShape
    girder: GirderSolution | None = None
    # The state in which the conditions hold, if that is not this one.
    strung: "CableSolution | None" = None
    rolled: Rolled | None = None
    # The state by deflection theory, if that was asked for; and whether this is such a state.
    second_order: "CableSolution | None" = None
    deflected: bool = False

    def computed_only(self) -> tuple[str, ...]:
        return ("the girder's movements",) if self.girder and self.girder.rigidity else ()

    @property
    def span_was_found(self) -> bool:
        return len(self.problem.conditions) == 2

    @property
    def deflected_combinations(self) -> dict[str, "CableSolution"]:
        return {name: each.second_order for name, each in self.combinations.items() if each.second_order}

    @property
    def superposed(self) -> Moving | None:
        return self.problem.moving if self.girder else None

    @cached_property
    def readings(self) -> Readings:
        return Readings(self.found.member, self.problem.stations)

    @property
    def travelled(self) -> Readings:
        return self.girder.readings if self.girder else self.readings

    @property
    def at_rest(self) -> dict[str, float]:
        assert self.girder is not None
        return {"thrust": self.thrust, "hanger_load": self.girder.hanger_load, **self.girder.reactions.by_name()}

    @cached_property
    def response(self) -> Response:
        girder = self.girder
        if not girder:
            raise InputError("a cable alone changes shape under a moving load, so it has no influence lines", "girder")
        # Only a parabola keeps its shape, and so a thrust of wL²/8f, when the hanger load changes.
        return GirderResponse(girder, None if self.off_parabola else self.span.width**2 / (8 * self.depth))

    @cached_property
    def thrust(self) -> float:
        return float(tidy(self.found.thrust, self.found.thrust))

    @cached_property
    def reactions(self) -> Reactions:
        forces = self.found.reactions
        return reactions_from([(force.real, force.imag, 0.0) for force in forces], max(map(abs, forces)), 1)

    @cached_property
    def length(self) -> float:
        length = self.found.length
        return float(tidy(length, length))

    @cached_property
    def unstretched_length(self) -> float | None:
        if not (self.problem.EA or self.problem.alpha):
            return None
        return float(tidy(self.found.unstretched, self.found.unstretched))

    @cached_property
    def depth(self) -> float:
        """The sag or the rise: the greatest vertical distance from the chord."""
        depth = max(map(abs, self.found.reach(self.span.slope)))
        return float(tidy(depth, depth))

    @cached_property
    def off_parabola(self) -> float:
        """How far the shape strays from the parabola of the same sag; 0 if that is rounding."""
        span, member = self.span, self.found.member
        points = member.state(np.union1d(member.edges, np.linspace(0, member.edges[-1], 33))).point
        gaps = span.slope * points.real - points.imag
        parabola = 4 * self.depth * points.real * (span.width - points.real) / span.width**2
        stray = float(np.abs(gaps - parabola).max())
        return stray if stray > _SAME_SHAPE * self.depth else 0.0

    @cached_property
    def segments(self) -> Segments:
        x, y, starts, ends = self.found.segments()
        x, y, sense = x + self.span.origin.real, y + self.span.origin.imag, self.span.sense
        normal = sense * starts
        return Segments(x[:-1], y[:-1], x[1:], y[1:], normal, normal if ends is starts else sense * ends)


@dataclass(frozen=True, eq=False, kw_only=True)
class FamilySolution(Solution):
    """One shape for each of a list of thrusts."""

    problem: Cable | Form
    members: tuple[CableSolution, ...]
