"""A cable and its girder in equilibrium on their deflected shape, by Melan's deflection theory.

Under its own loads the cable has the thrust H₀, the height y and the sag z below its chord, and the girder is unbent.
The hangers stay vertical and keep their length, so the girder's loads deflect both by the same w, downwards, and
raise the thrust to H = H₀ + h. With M₀ the moment of those loads in a simple beam,

    M = M₀ - h z - H w = -EI w''.

A piece of cable strains by h sec θ / EA + α ΔT, so to first order in w its horizontal movement u grows by

    u' = h sec³θ / EA + α ΔT sec²θ + y' w'.

H is the thrust for which u is zero at both supports. At a hinge w has a kink, of the size that leaves M = 0 there.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.model.fields import Place
from funicular.core.model.loads import temperature_change
from funicular.core.numerics.peaks import peaks, stretches
from funicular.core.numerics.plane import Flags, Floats, Vectors, distinct
from funicular.core.numerics.roots import root_between
from funicular.core.numerics.rounding import tidy
from funicular.core.numerics.series import Series
from funicular.core.solution.values import reactions_from
from funicular.errors import InputError, NoSolutionError
from funicular.kinds.cable.first_order_theory import simple_beam
from funicular.kinds.cable.girder import GirderSolution, on_side
from funicular.kinds.cable.model import Cable
from funicular.kinds.cable.solution import CableSolution
from funicular.kinds.cable.taut_beam import TautBeam
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.members.state import SectionForces
from funicular.statics.elastic.traffic.influence import Response

# M is what is left of terms (L √(H/EI))² times its size, so beyond this it would keep fewer than seven digits.
_MOST_SLENDER = 2e4
# A cable with less than this share of the thrust of its own loads is slack.
_SLACK = 1e-9
# A hanger force or a change of thrust below this share of its scale is rounding, which differentiating magnifies.
_NO_FORCE = 1e-8
# The theory drops w'²/2 from the cable's strain, and the lean of the hangers: errors of some per cent at this slope.
_STEEP = 0.1
# Of many slack stretches, so many are named.
_NAMED = 3


def slenderness(span: float, thrust: float, rigidity: float) -> float:
    """L √(H/EI): how much the cable's pull, beside the girder's stiffness, resists a deflection."""
    return span * math.sqrt(thrust / rigidity)


class _Bridge:
    """What does not depend on H. `at_rest` is the cable under its own loads, before any change of temperature."""

    def __init__(self, problem: Cable, at_rest: CableSolution, girder: GirderSolution, rigidity: float) -> None:
        self.at_rest, self.span, self.hinge, self.rigidity = at_rest, at_rest.span, girder.hinge, rigidity
        self.beam = simple_beam(girder.own.curve, girder.own.loads, girder.hinge)
        self.thermal_strain = (problem.alpha or 0) * temperature_change(problem.loads)
        cable = at_rest.found.member
        edges = np.concatenate([self.beam.edges, cable.state(cable.edges).point.real])
        self.edges = distinct(np.clip(edges, 0, self.span.width), self.tolerance)
        self.known = Series.of(self._known, self.edges)

    @property
    def tolerance(self) -> float:
        return max(self.span.tolerance, self.beam.curve.tolerance)

    def cable_at_rest(self, x: Floats, after: bool | Flags = True) -> SectionForces:
        cable = self.at_rest.found.member
        return cable.state(cable.locate_x(x + self.span.origin.real, ""), after)

    def _known(self, x: Floats) -> Floats:
        """M₀, z and y'."""
        cable = self.cable_at_rest(x)
        sag = self.span.slope * x - cable.point.imag
        return np.array([self.beam.state(x).moment, sag, cable.tangent.imag / cable.tangent.real])


class _Deflected:
    """The deflection under one thrust. Cable and girder fit together only if its `misfit` is zero."""

    def __init__(self, bridge: _Bridge, thrust: float) -> None:
        self.bridge, self.thrust, self.added = bridge, thrust, thrust - bridge.at_rest.found.thrust
        if slenderness(bridge.span.width, thrust, bridge.rigidity) > _MOST_SLENDER:
            cause = f"L·√(H/EI) is over {_MOST_SLENDER:,.0f}, so this girder stiffens nothing; check the unit of EI"
            raise InputError(cause, "girder.EI")
        beam = TautBeam(bridge.edges, math.sqrt(thrust / bridge.rigidity))
        self.edges = beam.edges
        simple_moment, sag, rest_slope = bridge.known.at_nodes(beam.edges)
        unrelieved = simple_moment - self.added * sag
        deflection = beam.bent(unrelieved / bridge.rigidity)
        self.kink = 0.0
        if bridge.hinge is not None:
            kinked = beam.kinked(bridge.hinge)
            moments = Series.fit(beam.edges, np.array([unrelieved - thrust * deflection[0], thrust * kinked[0]]))
            unwanted, relief = moments(np.array([bridge.hinge]))[:, 0]
            self.kink = float(unwanted / relief)
            deflection = deflection + self.kink * kinked
        down, slope = deflection
        secant = np.hypot(1, rest_slope)
        strain = self.added * secant * bridge.span.flexibility + bridge.thermal_strain
        spreading = strain * secant**2 + rest_slope * slope
        self.misfit = beam.integral(spreading)
        self._at_nodes = {
            "w": down,
            "w'": slope,
            "u'": spreading,
            "M": unrelieved - thrust * down,
            # The shear that the cable takes off the girder: h z' + H w'.
            "relief": self.added * (bridge.span.slope - rest_slope) + thrust * slope,
            "height": bridge.span.slope * beam.x - sag - down,
            "slope": rest_slope - slope,
            "length'": secant * (1 + strain),
        }

    @cached_property
    def series(self) -> dict[str, Series]:
        fitted = {name: Series.fit(self.edges, values) for name, values in self._at_nodes.items()}
        return fitted | {"u": fitted["u'"].integral()}

    def read(self, name: str, x: Floats, after: bool | Flags = True) -> Floats:
        return on_side(self.series[name], x, after, self.bridge.tolerance)

    def at_ends(self, name: str) -> list[float]:
        return [float(value) for value in self.read(name, self.edges[[0, -1]])]

    def bounds(self, function: Callable[[Floats, Flags], Floats]) -> tuple[float, float]:
        greatest, least = peaks(lambda x, after: function(x, after)[None], self.edges)[0]
        return least.value, greatest.value

    def movements(self, x: Floats, after: bool | Flags) -> tuple[Floats, Floats, Floats]:
        """The girder's."""
        down, slope = self.read("w", x), self.read("w'", x, after)
        return np.zeros(len(x)), tidy(-down, self.reach), tidy(-slope, self.reach / self.bridge.span.width)

    @cached_property
    def reach(self) -> float:
        """The size of the movements, against which rounding is judged."""
        return float(np.abs(self._at_nodes["w"]).max())


def _compatible(bridge: _Bridge) -> _Deflected:
    """The deflection whose thrust leaves u = 0 at B.

    More thrust stretches the cable and lifts the girder, and both add to the misfit, so it has one root.
    """

    def misfit(thrust: float) -> float:
        return _Deflected(bridge, thrust).misfit

    low = high = bridge.at_rest.found.thrust
    while misfit(high) < 0:
        low, high = high, 2 * high
    while misfit(low) > 0:
        low, high = low / 2, low
        if low < _SLACK * bridge.at_rest.found.thrust:
            cause = "the cable goes slack: uplift or warmth takes away all the thrust of its own loads"
            raise NoSolutionError(cause, "loads")
    return _Deflected(bridge, root_between(misfit, low, high) if low < high else low)


class _Along:
    """What both members share. Their parameter t is x from A."""

    is_graph = True

    def __init__(self, deflected: _Deflected) -> None:
        self.deflected, self._bridge, self.edges = deflected, deflected.bridge, deflected.edges
        self.size = self._bridge.span.width
        self.force_scale = max(self._bridge.beam.force_scale, deflected.thrust)

    def locate_x(self, x: Floats, key: str) -> Floats:
        return self._bridge.span.locate_x(x, key)


class _BentGirder(_Along):
    def __init__(self, deflected: _Deflected) -> None:
        super().__init__(deflected)
        self.origin, self.end = self._bridge.beam.origin, self._bridge.beam.end

    def locate(self, place: Place, key: str) -> float:
        return self._bridge.beam.locate(place, key)

    def state(self, t: Floats, after: bool | Flags = True) -> SectionForces:
        simple, read = self._bridge.beam.state(t, after), self.deflected.read
        return simple._replace(force=simple.force - 1j * read("relief", t, after), moment=read("M", t, after))


class _DeflectedCable(_Along):
    """A `Found` shape that is its own member. A point keeps the x of its hanger, and the s that it had at rest."""

    def __init__(self, deflected: _Deflected) -> None:
        super().__init__(deflected)
        self._rest, self.thrust = self._bridge.at_rest.found, deflected.thrust
        self.origin, self.end = self._bridge.span.origin, self._bridge.span.end
        self.unstretched = self._rest.unstretched

    @property
    def member(self) -> "_DeflectedCable":
        return self

    def _pull(self, x: Floats, after: bool | Flags) -> Vectors:
        return np.asarray(self.thrust * (1 + 1j * self.deflected.read("slope", x, after)), complex)

    def state(self, t: Floats, after: bool | Flags = True) -> SectionForces:
        pull, point = self._pull(t, after), t + 1j * self.deflected.read("height", t)
        return SectionForces(point, pull / np.abs(pull), self._bridge.cable_at_rest(t).s, -pull, np.zeros(len(t)))

    def locate(self, place: Place, key: str) -> float:
        cable = self._rest.member
        return float(cable.state(np.array([cable.locate(place, key)])).point.real[0])

    def movements(self, x: Floats, after: bool | Flags) -> tuple[Floats, Floats, Floats]:
        deflected = self.deflected
        _, up, _ = deflected.movements(x, after)
        turn = np.angle(self._pull(x, after) / self._bridge.cable_at_rest(x, after).tangent)
        return tidy(deflected.read("u", x), self.size), up, tidy(turn, 1)

    @property
    def end_slopes(self) -> tuple[float, float]:
        first, last = self.deflected.at_ends("slope")
        return first, last

    @property
    def reactions(self) -> tuple[complex, complex]:
        """Those at rest, which hold any load on a support itself, and the change in the pull."""
        first, last = (
            self.thrust * complex(1, now) - self._rest.thrust * complex(1, before)
            for now, before in zip(self.end_slopes, self._rest.end_slopes, strict=True)
        )
        at_a, at_b = self._rest.reactions
        return at_a - first, at_b + last

    @property
    def length(self) -> float:
        return float(self.deflected.series["length'"].integral().end)

    @property
    def greatest_force(self) -> float:
        return self.deflected.bounds(lambda x, after: np.abs(self._pull(x, after)))[1]

    @property
    def curve(self) -> Curve:
        raise InputError("a deflected cable is not drawn alone; draw the whole result", "second_order")

    def segments(self) -> tuple[Floats, Floats, Floats, Floats]:
        x = self._rest.segments()[0]
        if self._bridge.hinge is not None:
            x = distinct(np.append(x, self._bridge.hinge), self._bridge.tolerance)
        y = tidy(self.deflected.read("height", x), self.size)
        return x, y, np.abs(self._pull(x[:-1], True)), np.abs(self._pull(x[1:], False))

    def height(self, x: float) -> float:
        return float(self.deflected.read("height", np.array([x]))[0])

    def reach(self, slope: float) -> tuple[float, float]:
        return self.deflected.bounds(lambda x, _: self.deflected.read("height", x) - slope * x)


@dataclass(frozen=True, eq=False, kw_only=True)
class _DeflectedGirder(GirderSolution):
    """`hanger_load` is the mean of what the hangers take, and `rib` the simple beam without them."""

    bent: _BentGirder

    @cached_property
    def readings(self) -> Readings:
        return Readings(self.bent, self.stations, self.bent.deflected.movements)


@dataclass(frozen=True, eq=False, kw_only=True)
class _DeflectedSolution(CableSolution):
    found: _DeflectedCable
    deflected: bool = True

    @cached_property
    def readings(self) -> Readings:
        assert self.girder is not None
        return Readings(self.found, self.girder.stations, self.found.movements)

    @cached_property
    def response(self) -> Response:
        raise InputError("loads do not superpose in deflection theory, so it has no influence lines", "second_order")


def _check_own_loads(at_rest: CableSolution) -> None:
    cable = at_rest.found.member
    across = np.append(cable.state(cable.edges).force.real, cable.state(cable.edges, False).force.real)
    if np.ptp(across) > _NO_FORCE * at_rest.found.thrust:
        cause = "deflection theory needs one thrust along the cable, so the loads on the cable itself must be vertical"
        raise InputError(cause, "stability")


def _slack_hangers(deflected: _Deflected, problem: Cable) -> list[str]:
    """The load that holds the cable in its deflected shape is H (y - w)''. Hangers cannot make it negative."""
    bridge, units, said = deflected.bridge, problem.units, []
    rest_curvature = Series(bridge.edges, bridge.known.terms[2]).derivative()

    def push(x: Floats, after: Flags) -> Floats:
        at_rest = on_side(rest_curvature, x, after, bridge.tolerance)
        return -deflected.thrust * (at_rest + deflected.read("M", x, after) / bridge.rigidity)[None]

    width, origin = bridge.span.width, bridge.span.origin.real
    slack = stretches(push, deflected.edges, _NO_FORCE * deflected.thrust / width) + origin
    if len(slack):
        places = ", ".join(f"{start:.4g} to {end:.4g}" for start, end in slack[:_NAMED])
        if len(slack) > _NAMED:
            places += ", …"
        said.append(
            f"The hangers go slack from x = {places} {units.length}. Deflection theory has them push there, so "
            "its results do not hold."
        )
    if bridge.hinge is not None and deflected.kink < -_NO_FORCE:
        said.append(
            f"The girder kinks upwards at its hinge, where the hangers would have to push with "
            f"{-deflected.thrust * deflected.kink:.3g} {units.force}. Those beside it go slack, which is not counted."
        )
    return said


def _beyond_the_theory(deflected: _Deflected, girder: GirderSolution) -> list[str]:
    said = []
    steepest = max(map(abs, deflected.bounds(lambda x, after: deflected.read("w'", x, after))))
    if steepest > _STEEP:
        said.append(f"The girder's slope reaches {steepest:.2g}; deflection theory takes it to be small, so is rough.")
    if not girder.own.vertical:
        said.append("Deflection theory leaves out the effect of the girder's own normal force on its bending.")
    return said


def deflect(problem: Cable, at_rest: CableSolution, girder: GirderSolution) -> CableSolution:
    """`girder` is the first-order one, for its loads, hinge and stations."""
    assert girder.rigidity is not None
    _check_own_loads(at_rest)
    bridge = _Bridge(problem, at_rest, girder, girder.rigidity)
    deflected = _compatible(bridge)
    bent, beam, width = _BentGirder(deflected), bridge.beam, bridge.span.width
    at_a, at_b = deflected.at_ends("relief")
    simple_b = -beam.start[1] - beam.loads.total[1]
    rows = [[beam.start[0], beam.start[1] - at_a, 0], [0, simple_b + at_b, 0]]
    deflected_girder = _DeflectedGirder(
        own=girder.own,
        hinge=girder.hinge,
        hanger_load=tidy((at_a - at_b) / width, bent.force_scale / width),
        rib=beam,
        reactions=reactions_from(rows, bent.force_scale, width),
        stations=girder.stations,
        rigidity=girder.rigidity,
        bent=bent,
    )
    return _DeflectedSolution(
        problem=problem,
        span=at_rest.span,
        found=_DeflectedCable(deflected),
        girder=deflected_girder,
        warnings=(*_slack_hangers(deflected, problem), *_beyond_the_theory(deflected, girder)),
    )
