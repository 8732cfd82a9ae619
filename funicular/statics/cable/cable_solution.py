"""A cable or a found form, solved."""

import dataclasses
from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np

from funicular.errors import InputError, NoSolutionError
from funicular.model.loads import DistributedLoad, FillLoad, Load, PointLoad, PointLoads, TemperatureLoad, ramp
from funicular.model.parts import Girder
from funicular.model.problems import Cable, Form
from funicular.model.shapes import Funicular, supports_of
from funicular.numerics.roots import root_between
from funicular.statics.cable.conditions import Finder
from funicular.statics.cable.girder import GirderResult, on_cable
from funicular.statics.cable.span import Found
from funicular.statics.member.readings import Readings
from funicular.statics.member.state import Member
from funicular.statics.solution.one_span import StructureResult
from funicular.statics.solution.values import Reactions, Segments, reactions_from, tidy
from funicular.statics.traffic.influence import Response

# Shapes closer than this share of their depth, or places closer than this share of the span, are the same.
_SAME_SHAPE = 1e-9
# The crown is looked for no nearer to a support than this share of the span.
_NEAR_SUPPORT = 1e-6


def _may_lift(load: Load) -> bool:
    """Whether some part of a load acts other than downwards."""
    if isinstance(load, DistributedLoad):
        return min(*ramp(load.down), *ramp(load.pressure)) < 0 or any(ramp(load.right))
    if isinstance(load, PointLoad | PointLoads):
        return bool(np.min(load.down, initial=0) < 0 or np.any(load.right))
    return False


def _with_crown_at(problem: Cable, x: float) -> Cable:
    def placed(load: Load) -> Load:
        keys = [
            key
            for key in ("at", "start", "end")
            if isinstance(place := getattr(load, key, None), str) and place == "crown"
        ]
        changes: dict[str, Any] = dict.fromkeys(keys, x)
        return dataclasses.replace(load, **changes) if keys and not on_cable(load) else load

    assert problem.girder is not None
    hinges = [x if place == "crown" else place for place in problem.girder.hinges]
    return dataclasses.replace(problem, girder=Girder(hinges=hinges), loads=list(map(placed, problem.loads)))


def _with_crown_found(problem: Cable) -> Cable:
    """On a girder, "crown" is under the cable's lowest point, which in turn depends on what stands there."""
    start, end = supports_of(problem.span, problem.points)
    width, middle = (end - start).real, (start + end).real / 2
    if _with_crown_at(problem, middle) == problem:
        return problem

    @cache
    def drift(x: float) -> float:
        trial = dataclasses.replace(_with_crown_at(problem, x), stations=(), combinations=None)
        return CableResult(trial).at("crown").x - x

    # The crown of a parabola with a given sag or level does not depend on the load.
    left, right = start.real + _NEAR_SUPPORT * width, end.real - _NEAR_SUPPORT * width
    crown = middle + drift(middle)
    if left < crown < right and abs(drift(crown)) <= _SAME_SHAPE * width:
        return _with_crown_at(problem, crown)
    for x in np.linspace(middle, right if crown > middle else left, 9)[1:].tolist():
        if drift(x) * drift(middle) <= 0:
            crown = root_between(drift, *sorted((middle, x)))
            if abs(drift(crown)) <= _SAME_SHAPE * width:
                return _with_crown_at(problem, crown)
            break
    raise InputError('the cable has no lowest point between its supports to be the "crown"; give an x', "girder")


class CableResult(StructureResult):
    """The shape and forces of a `Cable` or a `Form`. For a list of thrusts, `family` holds one result for each."""

    problem: Cable | Form
    _keys = (
        "reactions",
        "thrust",
        "length",
        "unstretched_length",
        "sag",
        "rise",
        "segments",
        "stations",
        "extremes",
        "girder",
    )

    def __init__(self, problem: Cable | Form) -> None:
        self.problem, self._places = problem, problem.stations
        self.family: tuple[CableResult, ...] = ()
        self.girder: GirderResult | None = None
        if isinstance(problem.thrust, Sequence):
            self.family = tuple(CableResult(dataclasses.replace(problem, thrust=each)) for each in problem.thrust)
            self.warnings = tuple(dict.fromkeys(said for member in self.family for said in member.warnings))
            return
        # The problem with an x in place of each "crown" on a girder.
        self._settled = _with_crown_found(problem) if isinstance(problem, Cable) and problem.girder else problem
        self._loads: Sequence[Load | None] = problem.loads
        if isinstance(self._settled, Cable) and self._settled.girder:
            self.girder = GirderResult(self._settled, self._settled.girder.hinges)
            self._loads = self._hung_from(self._settled, self.girder)
        finder = Finder(problem, self._loads)
        self._span, self._one = finder.span, finder.find()
        self.warnings += (*finder.warnings, *self._shape_warnings())
        if self._places:
            x = self._cut(self._station_t).x
            if self.girder:
                self.girder._places = [
                    place if isinstance(place, float) else at
                    for place, at in zip(self._places, x.tolist(), strict=True)
                ]

    def _hung_from(self, problem: Cable, girder: GirderResult) -> list[Load | None]:
        own = [load if on_cable(load) else None for load in problem.loads]
        if girder.hanger_load <= 0 and all(load is None or isinstance(load, TemperatureLoad) for load in own):
            state = (
                "the girder lifts, so its hangers would push"
                if girder.hanger_load
                else "nothing pulls the cable into shape"
            )
            raise NoSolutionError(
                f'{state}; add the dead load, with on = "cable", which leaves the girder unbent', "loads"
            )
        if girder.hanger_load < 0:
            self.warnings += ("The girder's loads relieve the hangers; they stay taut only under enough dead load.",)
        if girder._hinge is None and (problem.EA or problem.alpha):
            self.warnings += ("The girder's least work counts its own bending only, not the cable's change of length.",)
        return [*own, DistributedLoad(down=girder.hanger_load, name="hangers")]

    @cached_property
    def _off_parabola(self) -> float:
        """How far the shape strays from the parabola of the same sag; 0 if that is rounding."""
        span, member = self._span, self._member
        points = member.state(np.union1d(member.edges, np.linspace(0, member.edges[-1], 33))).point
        gaps = span.slope * points.real - points.imag
        parabola = 4 * self._depth * points.real * (span.width - points.real) / span.width**2
        stray = float(np.abs(gaps - parabola).max())
        return stray if stray > _SAME_SHAPE * self._depth else 0.0

    def _shape_warnings(self) -> list[str]:
        said, problem, span = [], self.problem, self._span
        if self.girder and (self.girder.hanger_load or problem.moving) and self._off_parabola:
            said.append(
                f"The cable is no parabola (it is {self._off_parabola:.3g} {problem.units.length} off one), so it "
                "cannot keep its shape under hangers that pull uniformly, as they are taken to. The girder's forces "
                "are approximate, and the thrust has no influence line."
            )
        if any(load and _may_lift(load) for load in self._loads):
            below, above = self._found.reach(span.slope)
            if span.sense > 0 and above > -below:
                said.append("Uplift has turned the cable inside out: it lies above its chord, and its sag is upwards.")
            if span.sense < 0 and -below > above:
                said.append(
                    "Uplift has turned the arch inside out: it lies below its chord, and its rise is downwards."
                )
        if any(isinstance(load, FillLoad) for load in self._loads):
            lowest = span.origin.imag + self._found.reach(0.0)[0]
            said += [
                f"The fill of loads[{index}] weighs nothing: no part of the shape lies under its level."
                for index, load in enumerate(self._loads)
                if isinstance(load, FillLoad) and load.level <= lowest + span.tolerance
            ]
        return said

    @property
    def _found(self) -> Found:
        if self.family:
            raise InputError("a list of thrusts gives one result for each; take one from result.family", "thrust")
        return self._one

    @property
    def _member(self) -> Member:
        return self._found.member

    @property
    def _travelled(self) -> Readings:
        return self.girder or self

    @cached_property
    def _response(self) -> Response:
        if not self.girder:
            raise InputError("a cable alone changes shape under a moving load, so it has no influence lines", "girder")
        response = Response(self.girder._frame, None, self.girder._hanger_influence, self.girder._hinge)
        del response.whole["thrust"]
        span = self._span
        # Only a parabola keeps its shape, and so a thrust in proportion, when the hanger load changes.
        if not self._off_parabola:
            response.whole["thrust"] = response.whole["hanger_load"] * span.width**2 / (8 * self._depth)
        return response

    @cached_property
    def _force_scale(self) -> float:
        return max(map(abs, self._found.reactions))

    @property
    def thrust(self) -> float:
        thrust: float = tidy(self._found.thrust, self._found.thrust)
        return thrust

    @cached_property
    def reactions(self) -> Reactions:
        return reactions_from([(force.real, force.imag, 0.0) for force in self._found.reactions], self._force_scale, 1)

    @cached_property
    def length(self) -> float:
        """The length of the shape as it hangs or stands."""
        length = self._found.length
        return float(tidy(length, length))

    @cached_property
    def unstretched_length(self) -> float | None:
        """The length to cut, where EA or temperature makes it differ."""
        length = self._found.unstretched if self.problem.EA or self.problem.alpha else None
        return length and float(tidy(length, length))

    @cached_property
    def _depth(self) -> float:
        depth = max(map(abs, self._found.reach(self._span.slope)))
        return float(tidy(depth, depth))

    @property
    def sag(self) -> float | None:
        """A cable's greatest vertical distance from its chord."""
        return self._depth if isinstance(self.problem, Cable) else None

    @property
    def rise(self) -> float | None:
        """A form's greatest vertical distance from its chord."""
        return self._depth if isinstance(self.problem, Form) else None

    @cached_property
    def segments(self) -> Segments:
        x, y, starts, ends = self._found.segments()
        x, y, sense = x + self._span.origin.real, y + self._span.origin.imag, self._span.sense
        normal = sense * starts
        return Segments(x[:-1], y[:-1], x[1:], y[1:], normal, normal if ends is starts else sense * ends)

    @property
    def shape(self) -> Funicular:
        """A found form as the axis of an `Arch`."""
        problem = self.problem
        if not isinstance(problem, Form) or problem.EA:
            raise InputError("only a Form without EA can serve as an arch's axis; solve the loads as one", "shape")
        loads = [load for load in problem.loads if not isinstance(load, TemperatureLoad)]
        return Funicular(span=problem.span, points=problem.points, thrust=self._found.thrust, loads=loads)

    def _entries(self) -> dict[str, Any]:
        return {"family": self.family} if self.family else super()._entries()
