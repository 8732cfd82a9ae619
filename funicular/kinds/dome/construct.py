"""Constructing a dome by lunes, and measuring the drawing."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from funicular.core.model.shapes import Funicular
from funicular.core.numerics.plane import Floats, Vectors, cross
from funicular.core.numerics.series import Series
from funicular.kinds.dome.construct_lunes import CrackedLune, LuneBoard
from funicular.kinds.dome.solution import DomeSolution
from funicular.report.measured import Measured

if TYPE_CHECKING:
    from funicular.kinds.dome.lune_limits import CrackedDome, LuneState

# A found dome is checked at the joints of so many courses.
_COURSES = 24
# Within this share of the radius from a closed crown, a ray is too short to measure.
_AT_CROWN = 1e-6


def beds_of(cracked: CrackedDome, state: LuneState) -> Vectors:
    return cracked.lune.beds(state.thickness)[:, state.beds]


def cracked_lune(cracked: CrackedDome, state: LuneState) -> CrackedLune:
    return CrackedLune(state.weights, state.weight_places, state.hoops, state.hoop_levels, beds_of(cracked, state))


def _hoops(board: LuneBoard, edges: Floats, t: Floats, above: bool) -> tuple[Floats, Floats]:
    """The step between the poles per length of meridian, for a course of no height; and the height of its panel.

    Poles are drawn all along each smooth panel, and the rate is that of the curve through them.
    """
    curve = board.meridian.curve
    poles = Series.of(board.poles, edges)
    panel = poles.panel(t + curve.tolerance if above else t - curve.tolerance)
    return poles.derivative()(t, panel) / curve.geometry(t).s_rate, poles.widths[panel]


def _measure_given(board: LuneBoard, solution: DomeSolution, measured: Measured, force: float) -> None:
    meridian, edges, values = board.meridian, solution.membrane.edges, measured.values
    places = {f"stations.{index}": (t, True) for index, (t, _) in enumerate(solution.places)}
    for index, (lower, upper) in enumerate(solution.membrane.hoop_tension):
        places |= {f"hoop_tension.{index}.lower": (lower, True), f"hoop_tension.{index}.upper": (upper, False)}
    for side in (True, False):
        keys = [key for key, (_, above) in places.items() if above == side]
        if not keys:
            continue
        t = np.array([places[key][0] for key in keys])
        radii = meridian.radius - meridian.frame(t)[0].real
        for key, at, radius, hoop, height in zip(keys, t, radii, *_hoops(board, edges, t, side), strict=True):
            # Differences over a short panel keep fewer digits, and so do those among distant poles.
            values[f"{key}.hoop"] = hoop, max(force / height, abs(hoop) * meridian.size / height)
            if radius <= _AT_CROWN * meridian.radius:
                # At the crown every direction is a hoop.
                values[f"{key}.meridian"] = values[f"{key}.hoop"]
            else:
                ray = abs(board.load_points(np.array([at]))[0] - board.poles(np.array([at]), above=side)[0])
                values[f"{key}.meridian"] = -ray / radius, max(ray, force) / radius
    for index, kink in enumerate(meridian.kinks[:, None]):
        values[f"kinks.{index}.ring_force"] = (board.poles(kink) - board.poles(kink, above=False))[0], force
    if meridian.oculus:
        values["oculus_force"] = -board.poles(np.array([meridian.top]))[0], force
    # The hoop force that was computed, summed up the dome, must move the pole as the drawing has it.
    finite = solution.membrane.finite_edges
    summed = Series.of(lambda t: solution.membrane.forces(t)[1] * meridian.curve.geometry(t).s_rate, finite).integral()
    lower, upper = finite[:-1] + np.diff(finite) / 4, finite[1:] - np.diff(finite) / 4
    residual = summed(upper) - summed(lower) - (board.poles(upper) - board.poles(lower))
    size = max(force, float(np.abs(board.poles(upper)).max()))
    measured.checks["the steps between the poles are the hoop forces"] = float(np.abs(residual).max()) / size


def _measure_found(board: LuneBoard, solution: DomeSolution, measured: Measured, pole: float, force: float) -> None:
    meridian, shape = board.meridian, solution.problem.shape
    joints = meridian.courses(_COURSES)
    skew = cross(meridian.frame(joints)[1], board.load_points(joints) - pole)
    measured.checks["every ray from one pole is parallel to the meridian"] = float(np.abs(skew).max()) / force
    for index, (t, _) in enumerate(solution.places):
        at = np.array([t])
        radius = meridian.radius - meridian.frame(at)[0][0].real
        measured.values[f"stations.{index}.meridian"] = -abs(board.load_points(at)[0] - pole) / radius, force / radius
    if meridian.oculus:
        measured.values["oculus_force"] = -pole, force
    if isinstance(shape, Funicular) and shape.rise:
        measured.checks["the dome has the rise asked for"] = abs(solution.rise - shape.rise) / meridian.size


def _measure_cracked(cracked: CrackedDome, measured: Measured) -> None:
    meridian = cracked.lune.meridian
    for name, state in (("least thrust", cracked.least_thrust), ("least thickness", cracked.thinnest)):
        if state is None:
            continue
        drawn, (outer, inner) = cracked_lune(cracked, state), beds_of(cracked, state)
        force = abs(drawn.rays[-1])
        beyond = np.abs(drawn.centres - (outer + inner) / 2) - np.abs(outer - inner) / 2
        # As a moment, since near the crown the line has next to no force, and so no sharp place.
        moments = beyond * np.abs(cross(drawn.rays, (outer - inner) / np.abs(outer - inner))) / (force * meridian.size)
        measured.checks[f"the line of {name} keeps within the stones"] = max(float(moments.max()), 0.0)
        measured.checks[f"the line of {name} touches at its hinges"] = float(
            np.abs(moments[state.hinges]).max(initial=0)
        )
        measured.checks[f"no hoop pulls at the {name}"] = max(-float(state.hoops.min()), 0.0) / force
        if state is cracked.least_thrust:
            measured.values["masonry.thrust_min"] = drawn.poles[-1] / meridian.radius, force / meridian.radius


def measure_dome(solution: DomeSolution) -> Measured:
    meridian, base = solution.meridian, np.zeros(1)
    board = LuneBoard(meridian, solution.membrane.loads)
    pole, load = float(board.poles(base)[0]), abs(board.load_points(base)[0])
    force = math.hypot(pole, load)
    handed = ("the weights of the stones, and the hoop forces of the cracked dome",) if solution.cracked else ()
    measured = Measured("lunes, with the hoop forces read from the force diagram", handed)
    measured.values["thrust"] = pole / meridian.radius, force / meridian.radius
    measured.values["ring_force"] = pole, force
    measured.values["weight"] = math.tau * load, math.tau * force
    if solution.membrane.one_thrust:
        _measure_found(board, solution, measured, pole, force)
    else:
        _measure_given(board, solution, measured, force)
    if solution.cracked:
        _measure_cracked(solution.cracked, measured)
    return measured
