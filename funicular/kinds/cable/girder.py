"""A stiffening girder in equilibrium on uniform hangers: its forces, its movements and its influence lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from funicular.core.geometry.loading import Loading
from funicular.core.model.fields import Place
from funicular.core.numerics.plane import Flags, Floats
from funicular.core.numerics.rounding import tidy
from funicular.core.numerics.series import Series
from funicular.core.solution.values import Reactions
from funicular.kinds.cable.taut_beam import TautBeam
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.traffic.deck import Deck, Roadway
from funicular.statics.elastic.traffic.influence import Lines, Response, section_lines


def hanger_moment(t: Any, span: float) -> Any:
    """The moment in a simple beam under a uniform load of 1."""
    return t * (span - t) / 2


def on_side(series: Series, t: Floats, after: bool | Flags, tolerance: float) -> Floats:
    """Its values, on the chosen side of any edge within the tolerance."""
    return series(t, series.panel(t + np.where(after, tolerance, -tolerance)))


@dataclass(frozen=True, eq=False)
class GirderSolution:
    """The girder under its `own` loads, less the uniform `hanger_load` that the cable takes. Its y is 0."""

    own: Loading
    hinge: float | None
    hanger_load: float
    rib: Rib
    reactions: Reactions
    stations: Sequence[Place] = ()
    rigidity: float | None = None

    @cached_property
    def readings(self) -> Readings:
        return Readings(self.rib, self.stations, self._movements if self.rigidity else None)

    @cached_property
    def _deflection(self) -> Series:
        """Downwards, and its slope. A parabola that keeps its length has ∫w = 0, which gives the kink at a hinge."""
        assert self.rigidity is not None
        beam = TautBeam(self.rib.edges, 0.0)
        deflection = beam.bent(self.rib.state(beam.x.ravel()).moment.reshape(beam.x.shape) / self.rigidity)
        if self.hinge is not None:
            kinked = beam.kinked(self.hinge)
            deflection = deflection - kinked * beam.integral(deflection[0]) / beam.integral(kinked[0])
        return Series.fit(beam.edges, deflection)

    def _movements(self, t: Floats, after: bool | Flags) -> tuple[Floats, Floats, Floats]:
        assert self.rigidity is not None
        down, slope = on_side(self._deflection, t, after, self.rib.curve.tolerance)
        turn = self.rib.force_scale * self.rib.size**2 / self.rigidity
        return np.zeros(len(t)), tidy(-down, turn * self.rib.size), tidy(-slope, turn)

    def hanger_influence(self, t: Floats) -> Floats:
        """The hanger load due to a unit load at each t."""
        span = self.rib.curve.length
        if self.hinge is None:
            # By reciprocity: the beam's deflection under a uniform load, t(L³ - 2Lt² + t³)/24, over its area L⁵/120.
            return 5 * t * (span**3 - 2 * span * t**2 + t**3) / span**5
        moment = np.minimum(t, self.hinge) * (span - np.maximum(t, self.hinge)) / span
        return np.asarray(moment / hanger_moment(self.hinge, span))


class GirderResponse(Response):
    """`thrust` is that which a hanger load of 1 causes; None if it is not in proportion.

    The basic lines are the reaction at A, the hanger load, and the load itself.
    """

    def __init__(self, girder: GirderSolution, thrust: float | None) -> None:
        self._girder, self._thrust, self._curve = girder, thrust, girder.rib.curve
        self._deck, span = Deck(self._curve), self._curve.length
        self.origin, self.deck = self._curve.origin.real, Roadway(0.0, span, 1)
        self.kinks = self.edges = np.unique([0, girder.hinge or 0, span])
        self.names = [*(f"{end}.{key}" for end in "AB" for key in ("fx", "fy", "m")), "hanger_load"]
        self.units = np.array([1, 1, span, 1, 1, span, 1 / span])
        if thrust is not None:
            self.names, self.units = [*self.names, "thrust"], np.append(self.units, 1)

    def basis(self, x: Floats, member: int = 0) -> Floats:
        span, hangers = self._curve.length, self._girder.hanger_influence(x)
        return np.array([1 - x / span - hangers * span / 2, hangers, -np.ones(len(x)), -x])

    def whole(self, x: Floats) -> Floats:
        at_a, hangers, *_ = self.basis(x)
        lines = [0 * x, at_a, 0 * x, 0 * x, 1 - at_a - hangers * self._curve.length, 0 * x, hangers]
        return np.array(lines if self._thrust is None else [*lines, self._thrust * hangers])

    def sizes(self, member: int = 0) -> Floats:
        return np.array([1, 1 / self._curve.length, 1, self._curve.length])

    def sections(self, t: Floats, after: bool | Flags = True, member: int = 0) -> Lines:
        starts = np.zeros((len(t), 3, 4))
        starts[:, 1, 0], starts[:, 1, 1], starts[:, 2, 1] = 1, t, t**2 / 2
        return section_lines(self._curve, self._deck, 0.0, starts, t, self._curve.inside(t, after))
