"""A stiffening girder on uniform hangers, by first-order theory: the cable keeps its shape."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from funicular.errors import InputError
from funicular.geometry import traces
from funicular.geometry.loading import Loading
from funicular.model.fields import Place
from funicular.model.loads import DistributedLoad, FillLoad, Load, MomentLoad, TemperatureLoad
from funicular.model.problems import Cable
from funicular.model.shapes import supports_of
from funicular.numerics.plane import Floats
from funicular.numerics.series import gauss_rule
from funicular.statics.arch.equilibrium import Frame
from funicular.statics.member.readings import Readings
from funicular.statics.member.rib import Rib
from funicular.statics.member.running_sum import RunningSum
from funicular.statics.solution.values import plain, reactions_from, tidy

_GAUSS = gauss_rule(3)


def on_cable(load: Load) -> bool:
    return load.on == "cable" or isinstance(load, TemperatureLoad)


class GirderResult(Readings):
    """The girder under its loads, less the uniform `hanger_load` that the cable takes. Its y is 0."""

    def __init__(self, problem: Cable, hinges: Sequence[Place]) -> None:
        start, end = supports_of(problem.span, problem.points)
        self._frame = Frame(traces.arcs(np.array([start.real, end.real], complex), np.zeros(1)), ("pin", "roller"))
        self._span = span = self._frame.curve.length
        for index, load in enumerate(problem.loads):
            if isinstance(load, MomentLoad if on_cable(load) else FillLoad):
                raise InputError(f"a {load.type} load cannot act on the {load.on or 'girder'}", f"loads[{index}].on")
        loads = [None if on_cable(load) else load for load in problem.loads]
        self._free = beam = self._beam(loads)
        self._hinge = None
        if hinges:
            self._hinge = beam.locate(hinges[0], "girder.hinges[0]")
            if not 1e-9 < self._hinge / span < 1 - 1e-9:
                raise InputError("the hinge must lie between the supports", "girder.hinges[0]")
            both_sides = beam.state(np.full(2, self._hinge), np.array([False, True])).moment
            if abs(both_sides[1] - both_sides[0]) > 1e-9 * beam.force_scale * span:
                raise InputError("a hinge cannot take a moment; move that load just to one side", "girder.hinges[0]")
            hangers = both_sides[0] / self._hanger_moment(self._hinge)
        else:
            # Least work. Between edges the integrand is a quintic, which three Gauss points integrate exactly.
            widths = np.diff(beam.edges)[:, None]
            t = (beam.edges[:-1, None] + widths * _GAUSS[0]).ravel()
            hangers = (beam.state(t).moment * self._hanger_moment(t)) @ (widths * _GAUSS[1]).ravel() / (span**5 / 120)
        self.hanger_load: float = tidy(hangers, beam.force_scale / span)
        self._rib = self._beam([*loads, DistributedLoad(down=-self.hanger_load)])
        unknowns = self._frame.carry(self._rib.loads)
        self.reactions = reactions_from(self._frame.reactions(unknowns, self._rib.loads.total), beam.force_scale, span)

    def _hanger_moment(self, t: Any) -> Any:
        """The moment in the girder under a uniform load of 1."""
        return t * (self._span - t) / 2

    def _hanger_influence(self, t: Floats) -> Floats:
        """The hanger load due to a unit load at each t."""
        span = self._span
        if self._hinge is None:
            return 5 * t * (span**3 - 2 * span * t**2 + t**3) / span**5
        moment = np.minimum(t, self._hinge) * (span - np.maximum(t, self._hinge)) / span
        return np.asarray(moment / self._hanger_moment(self._hinge))

    def _beam(self, loads: Sequence[Load | None]) -> Rib:
        running = RunningSum(Loading(self._frame.curve, loads))
        return Rib(running, self._frame.to_start @ self._frame.carry(running))

    @property
    def _member(self) -> Rib:
        return self._rib

    def to_dict(self) -> Mapping[str, Any]:
        return {key: plain(getattr(self, key)) for key in ("hanger_load", "reactions", "stations", "extremes")}
