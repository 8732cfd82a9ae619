"""Constructing loose forces, arches and cables on the board, and measuring the drawing."""

import numpy as np

from funicular.graphic.axis_check import axis_miss
from funicular.graphic.composition import Composition
from funicular.graphic.construction import Construction
from funicular.model.shapes import described_points
from funicular.report.checking.handing import Board, arch_board, cable_board, girder_board
from funicular.report.checking.measured import Measured
from funicular.report.wording import MEASURES
from funicular.statics.arch.arch_solution import ArchSolution
from funicular.statics.cable.cable_solution import CableSolution, FamilySolution
from funicular.statics.member.readings import Readings
from funicular.statics.member.state import Member
from funicular.statics.resultant import ForcesSolution

_SIDES = ("before", "after")


def measure_forces(solution: ForcesSolution) -> Measured:
    drawn = Composition(solution.problem)
    scale = max(solution.force_scale, drawn.line.size)
    values = {"resultant.fx": (drawn.force.real, scale), "resultant.fy": (drawn.force.imag, scale)}
    values["resultant.m"] = drawn.moment, scale * (drawn.size + abs(drawn.origin))
    return Measured("force polygon and funicular polygon", (), values)


def _method(drawn: Construction) -> str:
    if drawn.three_force:
        return "three-force method, checked by the polygon through three points"
    if drawn.trial:
        points = "three" if len(drawn.targets) == 3 else "two"
        return f"trial pole and closing string: the polygon through {points} points"
    return "funicular polygon from the " + ("handed pole" if "pole" in drawn.needed else "free end")


def _scales(member: Member) -> dict[str, float]:
    force = member.force_scale or 1.0
    return {"force": force, "length": member.size, "moment": force * member.size}


def _reactions(board: Board, drawn: Construction, scales: dict[str, float]) -> Measured:
    measured = Measured(_method(drawn), board.handed(drawn))
    for name, (force, moment) in zip("AB", drawn.reactions(), strict=True):
        for key, value in (("fx", force.real), ("fy", force.imag), ("m", moment)):
            measured.values[f"reactions.{name}.{key}"] = value, scales[MEASURES[key]]
    measured.checks["the polygon closes"] = drawn.misclosure() / scales["moment"]
    return measured


def sections_of(readings: Readings) -> list[float]:
    """Where a member is measured: at its stations, and then at its extremes."""
    return [*readings.station_t.tolist(), *(peak.t for peak in readings.peak_places.values())]


def measure_sections(drawn: Construction, readings: Readings, measured: Measured) -> None:
    """Add the section forces of a member that bends, from strips that were cut at `sections_of` it."""
    scales, count, values = _scales(readings.member), len(readings.station_t), measured.values
    sections = sections_of(readings)
    sides = {side: [each[3] for each in drawn.measures(sections, after=side == "after")] for side in _SIDES}
    for index in range(count):
        for side, measures in sides.items():
            measure = measures[index]
            for key in "NVM":
                values[f"stations.{index}.{side}.{key}"] = getattr(measure, key), scales[MEASURES[key]]
            if measure.e is not None:
                leverage = (scales["moment"] + abs(measure.e) * scales["force"]) / abs(measure.N)
                values[f"stations.{index}.{side}.e"] = measure.e, leverage
    for index, name in enumerate(readings.peak_places, count):
        both = [getattr(measures[index], name[0]) for measures in sides.values()]
        values[f"extremes.{name}.value"] = max(both) if name.endswith("max") else min(both), scales[MEASURES[name[0]]]
    eddy = [abs(each.eddy - each.M) for measures in sides.values() for each in measures if each.eddy is not None]
    if eddy and drawn.layout.loading.vertical:
        measured.checks["H times the vertical gap (Eddy) equals -N e"] = max(eddy) / scales["moment"]


def measure_arch(solution: ArchSolution) -> Measured:
    board, scales = arch_board(solution), _scales(solution.rib)
    drawn = board.construct(sections_of(solution.readings))
    measured = _reactions(board, drawn, scales)
    thrust = drawn.curve.towards_b * drawn.thrust_line.rays[drawn.index(0.0)].real
    measured.values["thrust"] = thrust, scales["force"]
    if solution.tie_force is not None:
        measured.values["tie_force"] = drawn.tie_force, scales["force"]
    miss = axis_miss(drawn.curve, described_points(solution.problem.shape))
    measured.checks["the axis passes through its given points"] = miss / scales["length"]
    measure_sections(drawn, solution.readings, measured)
    return measured


def measure_cable(solution: CableSolution) -> Measured:
    readings, member, sense = solution.readings, solution.readings.member, solution.span.sense
    board, scales, count = cable_board(solution), _scales(member), len(readings.station_t)
    curve, strongest = board.layout.loading.curve, "N_max" if sense > 0 else "N_min"
    probes = np.linspace(member.edges[0], member.edges[-1], 10)[1:-1]
    points = member.state(np.concatenate([readings.station_t, [readings.peak_places[strongest].t], probes])).point
    sections = curve.locate_x(np.clip(points.real, 0, curve.end.real) + curve.origin.real, "stations").tolist()
    drawn = board.construct(sections)
    measured = _reactions(board, drawn, scales)
    rays, values = drawn.thrust_line.rays, measured.values
    values["thrust"] = -sense * rays[drawn.index(0.0)].real, scales["force"]
    sides = {side: drawn.measures(sections, after=side == "after") for side in _SIDES}
    misses = [0.0]
    for index, (point, _, string, measure) in enumerate(sides["after"]):
        # A steep string is a poor place to measure a height, so the scale grows with the slope.
        scale = scales["moment"] / abs(rays[string].real)
        height = point.imag + (measure.M / rays[string].real if measure.gap is None else measure.gap)
        misses.append(abs(height - points[index].imag) / scale)
        if index < count:
            values[f"stations.{index}.y"] = height + curve.origin.imag, scale
            for side, measures in sides.items():
                values[f"stations.{index}.{side}.N"] = sense * abs(rays[measures[index][2]]), scales["force"]
    greatest = max(abs(rays[measures[count][2]]) for measures in sides.values())
    values[f"extremes.{strongest}.value"] = sense * greatest, scales["force"]
    measured.checks["the polygon touches the computed shape"] = max(misses)
    if girder := solution.girder:
        board = girder_board(girder)
        drawn = board.construct(sections_of(girder.readings))
        part = _reactions(board, drawn, _scales(girder.rib))
        measure_sections(drawn, girder.readings, part)
        measured.include("girder", part)
    if solution.strung:
        measured.include("strung", measure_cable(solution.strung))
    return measured


def measure_family(solution: FamilySolution) -> Measured:
    parts = [measure_cable(member) for member in solution.members]
    measured = Measured(parts[0].method, parts[0].handed)
    for index, part in enumerate(parts):
        measured.include(f"family.{index}", part)
    return measured
