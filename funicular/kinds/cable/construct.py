"""A cable or a form on the drawing board, and what is measured there."""

import numpy as np

from funicular.core.geometry import traces
from funicular.core.geometry.loading import Loading
from funicular.errors import InputError
from funicular.graphic.construction import Layout, Spare
from funicular.kinds.cable.girder import GirderSolution
from funicular.kinds.cable.solution import CableSolution, FamilySolution
from funicular.kinds.shared.construct import (
    SIDES,
    Board,
    measure_reactions,
    measure_sections,
    scales_of,
    sections_of,
    spare_of,
)
from funicular.report.measured import Measured


def girder_board(girder: GirderSolution) -> Board:
    return Board(Layout(girder.rib.loads.loading, ("pin", "roller")), spare_of(girder.rib))


def cable_board(solution: CableSolution) -> Board:
    if solution.deflected:
        cause = "the construction is first-order; draw or verify the whole result, whose sheet shows these moments too"
        raise InputError(cause, "second_order")
    problem, span, always = solution.problem, solution.span, []
    inclined = any(each.right.any() for each in span.split.points)
    if inclined or span.follows_shape:
        curve = solution.found.curve
        always.append("the shape, to place the loads that depend on it")
    else:
        # Vertical lines of action are the same wherever the loads hang, so the chord can carry them.
        curve = traces.straight(span.origin, span.origin + span.end)
    if solution.girder:
        always.append("the hanger load")
    if solution.span_was_found:
        always.append("the span")
    # The conditions of a strung cable hold in another state, and give the board nothing in this one.
    meets_conditions = solution.strung is None
    through = []
    if problem.through and meets_conditions:
        through = [(curve.locate(problem.through[0], "through"), complex(*problem.through) - span.origin)]
    layout = Layout(Loading(curve, span.loads), through=through, flexible=True, trial_side=-span.sense)
    given = ("thrust",) if problem.thrust is not None and meets_conditions else ()
    return Board(layout, Spare(solution.found.reactions[0]), tuple(always), given)


def measure_cable(solution: CableSolution) -> Measured:
    readings, member, sense = solution.readings, solution.readings.member, solution.span.sense
    board, scales, count = cable_board(solution), scales_of(member), len(readings.station_t)
    curve, strongest = board.layout.loading.curve, "N_max" if sense > 0 else "N_min"
    probes = np.linspace(member.edges[0], member.edges[-1], 10)[1:-1]
    points = member.state(np.concatenate([readings.station_t, [readings.peak_places[strongest].t], probes])).point
    sections = curve.locate_x(np.clip(points.real, 0, curve.end.real) + curve.origin.real, "stations").tolist()
    drawn = board.construct(sections)
    measured = measure_reactions(board, drawn, scales)
    rays, values = drawn.thrust_line.rays, measured.values
    values["thrust"] = -sense * rays[drawn.index(0.0)].real, scales["force"]
    sides = {side: drawn.measures(sections, after=side == "after") for side in SIDES}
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
        part = measure_reactions(board, drawn, scales_of(girder.rib))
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
