"""The three-hinged axis whose worst eccentricity, over several combinations, is least.

With the crown hinge fixed, the thrust lines hardly depend on the axis, and M is linear in its heights. So each round
is a linear programme over a spline, with N and the loads refreshed from a true solve between rounds.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from funicular.errors import FunicularError, InputError, NoSolutionError
from funicular.geometry import traces
from funicular.geometry.curve import Curve
from funicular.geometry.loading import Loading
from funicular.model.loads import Load, MomentLoad, PointLoad, factored
from funicular.model.problems import Arch
from funicular.model.shapes import Best, Funicular, supports_of
from funicular.numerics.plane import Floats, Vectors, cross, distinct, dot
from funicular.numerics.rounding import tidy
from funicular.numerics.series import Series, nodes
from funicular.statics.arch.elastic_arch import ElasticArch, solve_on_axis
from funicular.statics.finding.funicular_axis import axis_of
from funicular.statics.solution.values import BestForm, Rival

_SPANS = 20
_SAMPLES = 120
# The price of changes of curvature: enough to choose among equal axes, too little to cost eccentricity.
_FAIRNESS = 3e-4
# Loads within this fraction of the span share one corner, since a shorter piece of spline is of no use.
_SAME_KINK = 1e-3
# A slope from the chord below this is rounding, and its sign marks no summit.
_SLOPE_NOISE = 1e-13
# Heights within this fraction are level but for rounding, and the crown is midway between them.
_LEVEL = 1e-12
# A later combination governs only if worse by this fraction, since the search makes several equally bad.
_GOVERNS = 1e-6
# The hinge leaves its round place only for a gain of this fraction.
_WORTH_MOVING = 1e-4
# The hinge is placed to this fraction of the span, and then rounded to a thousandth.
_HINGE_PLACED = 1e-4
# Trial hinges within this fraction of the span are one.
_SAME_PLACE = 1e-9
# An axis whose eccentricity is under this fraction of the rise is funicular already.
_FUNICULAR = 1e-9
# Axes within this fraction of the rise are equally good, so that rounding cannot choose between them.
_AS_GOOD = 1e-12
# Extra samples, in fractions of the span, beside each corner and the hinge, where the eccentricity changes fastest.
_BESIDE = np.array([-2e-3, -1e-4, 1e-4, 2e-3])
# N is divided by, so it counts as at least this fraction of the greatest force.
_LEAST_NORMAL = 1e-3


class Candidate(NamedTuple):
    worst: float
    curve: Curve
    hinge: float
    combination: str


class _Search:
    def __init__(self, problem: Arch, shape: Best) -> None:
        self._problem, self._shape = problem, shape
        self._origin, end = supports_of(shape.span, shape.points)
        self._end = end - self._origin
        self._width, self._slope = self._end.real, self._end.imag / self._end.real
        everything = {"all loads": {load.case: 1.0 for load in problem.loads}}
        self.loadings = {
            name: factored(problem.loads, factors) for name, factors in (problem.combinations or everything).items()
        }
        self._kinks = self._load_points()

    def _load_points(self) -> Floats:
        """The axis may have a corner under each of the larger point loads."""
        chord = traces.straight(self._origin, self._origin + self._end)
        fixed = [
            load
            for load in self._problem.loads
            if not isinstance(getattr(load, "at", 0), Mapping) and load.type.startswith("point")
        ]
        points = Loading(chord, fixed).points
        x = points.t[np.argsort(-np.abs(points.force), kind="stable")[:30]] * self._width / abs(self._end)
        return distinct(np.append(x, [0, self._width]), _SAME_KINK * self._width)[1:-1]

    def _solved(self, curve: Curve, hinge: float) -> dict[str, ElasticArch]:
        """`hinge` is the length along the axis to it."""
        arches = {
            name: Arch(self._shape, loads=loads, section=self._problem.section) for name, loads in self.loadings.items()
        }
        return {name: solve_on_axis(arch, curve, [{"s": hinge}]) for name, arch in arches.items()}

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
        worst, governing = -1.0, ""
        for name, result in self._solved(curve, hinge).items():
            pushing = result.readings.extremes.N_max.value < 0
            reach = max(abs(peak.value) for peak in result.readings.eccentric_peaks) if pushing else math.inf
            if reach > worst * (1 + _GOVERNS):
                governing = name
            worst = max(worst, reach)
        return Candidate(worst, curve, hinge, governing)

    def funicular(self, loads: Sequence[Load]) -> Curve:
        shape = Funicular(span=self._shape.span, points=self._shape.points, rise=self._shape.rise, loads=loads)
        return axis_of(Arch(shape))

    def parabola(self) -> Curve:
        return traces.parabola(self._origin + np.array([0, self._end / 2 + 1j * self._shape.rise, self._end]))

    def circle(self) -> Curve:
        depth = self._shape.rise * self._width / abs(self._end)
        turn = -4 * math.atan2(depth, abs(self._end) / 2)
        return traces.arcs(self._origin + np.array([0, self._end]), np.array([turn]), halved=True)

    def _knots(self) -> Floats:
        even = np.linspace(0, self._width, _SPANS + 1)[1:-1]
        apart = np.abs(even[:, None] - self._kinks).min(axis=1, initial=np.inf) > 0.3 * self._width / _SPANS
        return np.sort(np.concatenate([np.zeros(4), even[apart], np.repeat(self._kinks, 3), np.full(4, self._width)]))

    def _spline(self, heights: Floats) -> Curve:
        from scipy.interpolate import BSpline

        knots = self._knots()
        spline = BSpline(knots, heights, 3)

        def trace(x: Floats) -> tuple[Vectors, Vectors]:
            return x + 1j * (self._slope * x + spline(x)), 1 + 1j * (self._slope + spline(x, 1))

        return Curve(self._origin, trace, np.unique(knots))

    def _samples(self, hinge: float) -> Floats:
        """Each x at which the eccentricity is held down."""
        width = self._width
        even = np.linspace(0, width, _SAMPLES + 1)[1:-1]
        beside = np.add.outer(np.append(self._kinks, hinge), width * _BESIDE).ravel()
        return np.sort(np.concatenate([even, beside[(beside > 0) & (beside < width)], [hinge]]))

    def _eccentricity_rows(
        self, curve: Curve, x: Floats, heights: Floats, crown: int
    ) -> tuple[list[Floats], list[Floats]]:
        """Rows and bounds such that row · unknowns − bound is ±e over the rise, at each x in each combination.

        At a height y above the chord, M = M on the chord − H y, and |e| = |M| / N. `heights` turns the unknowns into
        y over the rise, and `crown` is the sample at the hinge.
        """
        rise = self._shape.rise
        t, chord = curve.locate_x(x + self._origin.real, ""), x * complex(1, self._slope)
        rows, bounds = [], []
        for result in self._solved(curve, self._crown(curve)[0]).values():
            state = result.rib.state(t)
            # Move the pole along the chord until the line passes through the new hinge.
            on_chord = state.moment + cross(chord - state.point, state.force)
            shift = on_chord[crown] / rise - state.force.real[crown]
            force = state.force + shift * complex(1, self._slope)
            normal = np.maximum(dot(state.tangent, force), _LEAST_NORMAL * np.abs(force).max())
            rows += [sign * heights * (force.real / normal)[:, None] for sign in (1, -1)]
            bounds += [sign * on_chord / normal / rise for sign in (1, -1)]
        return rows, bounds

    def _curvature_changes(self, knots: Floats, count: int) -> Floats:
        """The change of y″ × span² across each piece, for each unknown. A cubic's y‴ is constant on a piece."""
        from scipy.interpolate import BSpline

        ends = np.unique(knots)
        middles = (ends[:-1] + ends[1:]) / 2
        jerks: Floats = np.column_stack([BSpline(knots, unit, 3)(middles, 3) for unit in np.eye(count)])
        jerks *= np.diff(ends)[:, None] * self._width**2
        return jerks

    def _round(self, curve: Curve, hinge: float, scale: float) -> tuple[float, Floats | None]:
        """The cost and the spline's heights of a better axis with its crown at the x `hinge`.

        Many axes share the least worst eccentricity, so a small price on changes of curvature picks a fair one.
        `scale` is the size of eccentricity that the price is measured against.
        """
        from scipy import sparse
        from scipy.interpolate import BSpline
        from scipy.optimize import linprog

        width, rise, knots = self._width, self._shape.rise, self._knots()
        x = self._samples(hinge)
        heights, crown = BSpline.design_matrix(x, knots, 3).toarray(), int(x.searchsorted(hinge))
        count = heights.shape[1]
        rows, bounds = self._eccentricity_rows(curve, x, heights, crown)
        jerks = self._curvature_changes(knots, count)
        # The axis must fall away from its crown, or a hump between two samples could become the crown instead.
        ceiling = 1 - 0.5 * ((x - hinge) / width) ** 2
        # Unknowns: the spline's heights over the rise, the change of curvature in each piece, the worst eccentricity.
        blocks = [
            [np.vstack(rows), None, -np.ones((len(rows) * len(x), 1))],
            [heights, None, None],
            *([sign * jerks, -np.eye(len(jerks)), None] for sign in (1, -1)),
        ]
        found = linprog(
            np.concatenate([np.zeros(count), np.full(len(jerks), _FAIRNESS), [rise / scale]]),
            A_ub=sparse.bmat([[each if each is None else sparse.csr_array(each) for each in row] for row in blocks]),
            b_ub=np.concatenate([*bounds, ceiling, np.zeros(2 * len(jerks))]),
            A_eq=[np.append(heights[crown], np.zeros(len(jerks) + 1))],
            b_eq=[1],
            bounds=[(0, 0), *[(-2, 2)] * (count - 2), (0, 0), *[(0, None)] * (len(jerks) + 1)],
        )
        return (math.inf, None) if found.x is None else (float(found.fun), found.x[:count] * rise)

    def improved(self, start: Candidate) -> list[Candidate]:
        from scipy.optimize import minimize_scalar

        found, width = [start], self._width
        grid = distinct(np.append(np.linspace(0.15, 0.85, 15) * width, self._kinks), _SAME_PLACE * width)
        for _ in range(2):

            def cost(hinge: float) -> float:
                return self._round(found[-1].curve, hinge, min(found[-1].worst, self._shape.rise))[0]

            costs = np.round([cost(hinge) for hinge in grid], 7)
            hinge = float(grid[costs.argmin()])
            bounds = max(hinge - 0.05 * width, 0.01 * width), min(hinge + 0.05 * width, 0.99 * width)
            refined = minimize_scalar(cost, bounds=bounds, method="bounded", options={"xatol": _HINGE_PLACED * width})
            hinge = (
                round(float(refined.x) / width, 3) * width if refined.fun < costs.min() * (1 - _WORTH_MOVING) else hinge
            )
            for _ in range(3):
                _, heights = self._round(found[-1].curve, hinge, min(found[-1].worst, self._shape.rise))
                if heights is None:
                    return found
                heights *= self._shape.rise / self._crown(self._spline(heights))[1]
                found.append(self.judged(self._spline(heights)))
            grid = np.array([hinge])
        return found


def best_form(problem: Arch, shape: Best) -> tuple[Candidate, BestForm]:
    for index, load in enumerate(problem.loads):
        if "crown" in [getattr(load, key, None) for key in ("start", "end")] or (
            isinstance(load, PointLoad | MomentLoad) and load.at == "crown"
        ):
            raise InputError("the crown is not known until the shape is found; give an x", f"loads[{index}]")
    search = _Search(problem, shape)
    # A load that no axis can take is the user's to mend; one that only some rival cannot take is not.
    rivals: dict[str, Candidate | None] = {"parabola": search.judged(search.parabola())}

    def attempt(make: Callable[[], Curve]) -> Candidate | None:
        try:
            return search.judged(make())
        except FunicularError:
            return None

    dead = [load for load in problem.loads if load.case == "dead"]
    rivals |= {"funicular": attempt(lambda: search.funicular(dead)), "circle": attempt(search.circle)}
    own = [attempt(partial(search.funicular, loads)) for loads in search.loadings.values()]
    found = [each for each in (*own, *rivals.values()) if each]
    start = min((each for each in found if each.curve.is_graph), key=lambda each: each.worst)
    if start.worst > _FUNICULAR * shape.rise:
        with suppress(FunicularError):
            found += search.improved(start)
    least = min(each.worst for each in found)
    if math.isinf(least):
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
    if problem.moving and (problem.moving.axles or problem.moving.lane):
        said.append(
            "The best form and the depth that it needs leave out the moving loads, which bend every axis; "
            "see the moments with traffic."
        )
    if not any(load.case == "dead" for load in problem.loads):
        said.append('No load has the case "dead", so there is no dead-load funicular to compare the best form with.')
    return tuple(said)
