"""The three-hinged axis whose worst eccentricity, over the combinations and any traffic, is least.

The thrust lines hardly depend on the axis. So each round fits an axis to the last ones, and a true solve judges it.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from funicular.core.geometry import traces
from funicular.core.geometry.curve import Curve
from funicular.core.model.loads import Load, factored
from funicular.core.model.parts import Moving
from funicular.core.model.places import locations_of
from funicular.core.model.shapes import Best, Funicular, supports_of
from funicular.core.numerics.rounding import tidy
from funicular.core.numerics.series import Series, nodes
from funicular.core.solution.values import BestForm, Rival
from funicular.errors import FunicularError, InputError, NoSolutionError
from funicular.kinds.arch.best_form.eccentric_traffic import EccentricTraffic, Positions
from funicular.kinds.arch.best_form.fair_axis import FairAxis, Fit, mean_curve
from funicular.kinds.arch.best_form.load_knots import LoadKnots
from funicular.kinds.arch.elastic_arch import ElasticArch, solve_on_axis
from funicular.kinds.arch.funicular_axis import axis_of
from funicular.kinds.arch.model import Arch

# The name of the loading that `[moving]` reports: every load, unfactored, and the traffic where it is worst.
_WITH_TRAFFIC = "all loads with traffic"
# A fit is borne out if the true solve agrees with it to this fraction.
_BORNE_OUT = 3e-3
# While no fit is borne out, the hinge is sought afresh in at most so many rounds.
_HINGE_ROUNDS = 3
# The rounds end when a fit is borne out, and changes the eccentricity by less than this fraction.
_SETTLED = 2e-3
# The most rounds of fitting an axis and solving it.
_MOST_ROUNDS = 10
# The positions of the traffic are kept from so many rounds, so that the hinge cannot swing between two sets of them.
_REMEMBERED = 2
# A slope from the chord below this is rounding, and its sign marks no summit.
_SLOPE_NOISE = 1e-13
# Heights within this fraction are level but for rounding, and the crown is midway between them.
_LEVEL = 1e-12
# A later combination governs only if worse by this fraction, since the search makes several equally bad.
_GOVERNS = 1e-6
# An axis whose eccentricity is under this fraction of the rise is funicular already.
_FUNICULAR = 1e-9
# Axes within this fraction of the rise are equally good, so that rounding cannot choose between them.
_AS_GOOD = 1e-12


class Candidate(NamedTuple):
    """`hinge` is the length along the axis to it. `arches` has one for each loading, and `traffic` is on the last."""

    worst: float
    curve: Curve
    hinge: float
    combination: str
    arches: list[ElasticArch]
    traffic: EccentricTraffic | None


def _traffic_of(problem: Arch) -> Moving | None:
    moving = problem.moving
    return moving if moving and (moving.axles or moving.lane) else None


def _worst_at_rest(arch: ElasticArch) -> float:
    if arch.readings.peak_places["N_max"].value >= 0:
        return math.inf
    return max(abs(peak.value) for peak in arch.readings.eccentric_peaks)


class _AxisSearch:
    def __init__(self, problem: Arch, shape: Best) -> None:
        self._problem, self._shape = problem, shape
        self._origin, end = supports_of(shape.span, shape.points)
        self._end = end - self._origin
        self._width, self._slope = self._end.real, self._end.imag / self._end.real
        self._moving = _traffic_of(problem)
        combinations = problem.combinations or {}
        self.loadings = [(name, factored(problem.loads, factors)) for name, factors in combinations.items()]
        if self._moving:
            self.loadings.append((_WITH_TRAFFIC, tuple(problem.loads)))
        elif not combinations:
            self.loadings.append(("all loads", tuple(problem.loads)))
        self._arches = [Arch(shape, loads=loads, section=problem.section) for _, loads in self.loadings]

    def _crown(self, curve: Curve) -> tuple[float, float]:
        """The length to the point furthest above the chord, and that height."""
        velocity = curve.geometry(nodes(curve.edges)).velocity
        t = np.sort(
            np.append(
                curve.edges, Series.fit(curve.edges, velocity.imag - self._slope * velocity.real).roots(_SLOPE_NOISE)
            )
        )
        point, _, s = curve.frame(t)
        gaps = point.imag - self._slope * point.real
        top = s[gaps >= gaps.max() * (1 - _LEVEL)]
        return float(top[0] + top[-1]) / 2, float(gaps.max())

    def judged(self, curve: Curve) -> Candidate:
        hinge, _ = self._crown(curve)
        arches = [solve_on_axis(arch, curve, [{"s": hinge}]) for arch in self._arches]
        eccentricities, traffic = list(map(_worst_at_rest, arches)), None
        if self._moving and not curve.overhangs:
            traffic = EccentricTraffic(self._moving, arches[-1])
            eccentricities[-1] = max(eccentricities[-1], traffic.worst())
        elif self._moving:
            # No deck can follow an axis that passes an x twice.
            eccentricities[-1] = math.inf
        worst = max(eccentricities)
        governing = next(index for index, e in enumerate(eccentricities) if e * (1 + _GOVERNS) >= worst)
        return Candidate(worst, curve, hinge, self.loadings[governing][0], arches, traffic)

    def funicular(self, loads: Sequence[Load]) -> Curve:
        shape = Funicular(span=self._shape.span, points=self._shape.points, rise=self._shape.rise, loads=loads)
        return axis_of(Arch(shape))

    def parabola(self) -> Curve:
        return traces.parabola(self._origin + np.array([0, self._end / 2 + 1j * self._shape.rise, self._end]))

    def circle(self) -> Curve:
        depth = self._shape.rise * self._width / abs(self._end)
        turn = -4 * math.atan2(depth, abs(self._end) / 2)
        return traces.arcs(self._origin + np.array([0, self._end]), np.array([turn]), halved=True)

    def _built(self, fit: Fit) -> Candidate:
        curve = mean_curve([fit], self._origin, self._slope)
        excess = self._crown(curve)[1] / self._shape.rise
        if abs(excess - 1) > _LEVEL:
            curve = mean_curve([fit._replace(heights=fit.heights / excess)], self._origin, self._slope)
        return self.judged(curve)

    def _rounds(self, last: Candidate) -> Iterator[Candidate]:
        fits: list[Fit] = []
        positions: list[Positions] = []
        discrepancy = math.inf
        for _ in range(_MOST_ROUNDS):
            ribs = [arch.rib for arch in last.arches]
            layout = LoadKnots([rib.loads.loading for rib in ribs])
            if last.traffic:
                x, after = layout.samples(last.traffic.hinge)
                t = last.curve.locate_x(x + self._origin.real, "")
                positions.append(last.traffic.governing(t, after, min(last.worst, self._shape.rise)))
            axis = FairAxis(ribs, layout, self._shape.rise, positions[-_REMEMBERED:], is_near=bool(fits))
            if not fits:
                fit = axis.best_near(axis.likely_hinge())
            elif discrepancy > _BORNE_OUT and len(fits) < _HINGE_ROUNDS:
                fit = axis.best_near(fits[-1].hinge)
            else:
                fit = axis.fit(fits[-1].hinge)
            if math.isinf(fit.cost):
                return
            fits.append(fit)
            latest = self._built(fit)
            yield latest
            if math.isinf(latest.worst) and math.isinf(last.worst) and len(fits) > 1:
                # Tension that two fits have not mended comes from the loads.
                return
            discrepancy_before, discrepancy = (
                discrepancy,
                abs(latest.worst - fit.worst) / max(fit.worst, _FUNICULAR * self._shape.rise),
            )
            if discrepancy <= _BORNE_OUT and abs(latest.worst - last.worst) <= _SETTLED * latest.worst:
                return
            last = latest
            if discrepancy > max(discrepancy_before / 2, _BORNE_OUT):
                # Under fill a higher axis has less load, so the rounds swing about the answer.
                last = self.judged(mean_curve(fits[-2:], self._origin, self._slope))

    def improved(self, start: Candidate) -> list[Candidate]:
        """The axis of each round, up to any that cannot take the loads: one too short for a load's `s`, say."""
        found = []
        with suppress(FunicularError):
            for candidate in self._rounds(start):
                found.append(candidate)
        return found


def best_form(problem: Arch, shape: Best) -> tuple[Candidate, BestForm]:
    for index, load in enumerate(problem.loads):
        if any(location.is_crown for location in locations_of(load).values()):
            raise InputError("the crown is not known until the shape is found; give an x", f"loads[{index}]")
    search = _AxisSearch(problem, shape)
    # A load that no axis can take is the user's to mend; one that only some rival cannot take is not.
    rivals: dict[str, Candidate | None] = {"parabola": search.judged(search.parabola())}

    def attempt(make: Callable[[], Curve]) -> Candidate | None:
        try:
            return search.judged(make())
        except FunicularError:
            return None

    dead = [load for load in problem.loads if load.case == "dead"]
    rivals |= {"funicular": attempt(lambda: search.funicular(dead)), "circle": attempt(search.circle)}
    own = [attempt(partial(search.funicular, loads)) for _, loads in search.loadings if list(loads) != dead]
    found = [each for each in (*own, rivals["funicular"], rivals["parabola"], rivals["circle"]) if each]
    start = min((each for each in found if each.curve.is_graph), key=lambda each: each.worst)
    if start.worst > _FUNICULAR * shape.rise:
        found += search.improved(start)
    least = min(each.worst for each in found)
    if math.isinf(least):
        if _traffic_of(problem):
            cause = (
                "under some combination or position of the traffic no arch of this rise is in compression throughout"
            )
            raise NoSolutionError(cause, "moving")
        raise NoSolutionError(
            "under some combination no arch of this rise is in compression throughout", "combinations"
        )
    best = next(each for each in found if each.worst <= least + _AS_GOOD * shape.rise)
    figures = {
        name: Rival(each.worst, 6 * each.worst) for name, each in rivals.items() if each and math.isfinite(each.worst)
    }
    hinge = best.curve.point(best.curve.locate_s(np.array([best.hinge]), ""))[0].real + best.curve.origin.real
    return best, BestForm(
        best.worst,
        6 * best.worst,
        best.combination,
        float(tidy(hinge, best.curve.size)),
        *map(figures.get, ("funicular", "parabola", "circle")),
    )


def cautions(problem: Arch) -> tuple[str, ...]:
    said = []
    if _traffic_of(problem) and problem.combinations:
        said.append(
            "The best form counts the moving loads on top of all the other loads, unfactored, "
            "and each combination without them."
        )
    if not any(load.case == "dead" for load in problem.loads):
        said.append('No load has the case "dead", so there is no dead-load funicular to compare the best form with.')
    return tuple(said)
