"""What the drawing board gives for a result, under the keys of the result itself."""

from dataclasses import dataclass, field

import numpy as np

from funicular.graphic.axis_check import axis_miss
from funicular.graphic.composition import Composition
from funicular.graphic.construction import Construction
from funicular.model.shapes import described_points
from funicular.report.checking.handing import Board
from funicular.report.wording import KINDS
from funicular.statics.arch.elastic_arch import ArchResult
from funicular.statics.cable.cable_solution import CableResult
from funicular.statics.cable.girder import GirderResult
from funicular.statics.resultant import ForcesResult
from funicular.statics.solution.solution import Result


@dataclass
class Measured:
    """`values` maps a key of the result to its constructed value and the scale it is judged against.

    `checks` holds quantities that should be zero, each over its scale.
    """

    method: str
    handed: tuple[str, ...] = ()
    values: dict[str, tuple[float, float]] = field(default_factory=dict)
    checks: dict[str, float] = field(default_factory=dict)

    def include(self, prefix: str, part: "Measured") -> None:
        self.values |= {f"{prefix}.{key}": value for key, value in part.values.items()}
        self.checks |= {f"{prefix}: {key}": value for key, value in part.checks.items()}


def measure(result: Result) -> Measured:
    if isinstance(result, ForcesResult):
        return _forces(result)
    assert isinstance(result, ArchResult | CableResult)
    if isinstance(result, CableResult) and result.family:
        parts = {f"family.{index}": measure(member) for index, member in enumerate(result.family)}
        measured = Measured(parts["family.0"].method, parts["family.0"].handed)
    else:
        measured = _arch(result) if isinstance(result, ArchResult) else _hanging(result)
        parts = {"girder": _arch(result.girder)} if isinstance(result, CableResult) and result.girder else {}
    parts |= {f"combinations.{name}": measure(combined) for name, combined in result.combinations.items()}
    for prefix, part in parts.items():
        measured.include(prefix, part)
    return measured


def _forces(result: ForcesResult) -> Measured:
    drawn = Composition(result.problem)
    scale = max(result._force_scale, drawn.line.size)
    values = {"resultant.fx": (drawn.force.real, scale), "resultant.fy": (drawn.force.imag, scale)}
    values["resultant.m"] = drawn.moment, scale * (drawn.size + abs(drawn.origin))
    return Measured("force polygon and funicular polygon", (), values)


def _method(drawn: Construction) -> str:
    if drawn.three_force:
        return "three-force method, checked by the polygon through three points"
    if drawn.trial:
        return f"trial pole and closing string: the polygon through {('two', 'three')[len(drawn.targets) - 2]} points"
    return "funicular polygon from the " + ("handed pole" if "pole" in drawn.needed else "free end")


def _common(board: Board, drawn: Construction, scales: dict[str, float]) -> Measured:
    measured = Measured(_method(drawn), board.handed(drawn))
    for name, (force, moment) in zip("AB", drawn.reactions(), strict=True):
        for key, value in (("fx", force.real), ("fy", force.imag), ("m", moment)):
            measured.values[f"reactions.{name}.{key}"] = value, scales[KINDS[key]]
    measured.checks["the polygon closes"] = drawn.misclosure() / scales["moment"]
    return measured


def _scales(result: ArchResult | CableResult | GirderResult) -> dict[str, float]:
    member = result._member
    force = member.force_scale or 1.0
    return {"force": force, "length": member.size, "moment": force * member.size}


def _arch(result: ArchResult | GirderResult) -> Measured:
    board, scales = Board(result), _scales(result)
    peaks = result._peak_places
    sections = [*result._station_t.tolist(), *(t for _, t in peaks.values())]
    drawn = board.construct(sections)
    measured = _common(board, drawn, scales)
    values = measured.values
    if isinstance(result, ArchResult):
        values["thrust"] = drawn.curve.towards_b * drawn.thrust_line.rays[drawn.index(0.0)].real, scales["force"]
        miss = axis_miss(drawn.curve, described_points(result.problem.shape))
        measured.checks["the axis passes through its given points"] = miss / scales["length"]
        if result.tie_force is not None:
            values["tie_force"] = drawn.tie_force, scales["force"]
    sides = {
        side: [each[3] for each in drawn.measures(sections, after=side == "after")] for side in ("before", "after")
    }
    count = len(result._station_t)
    for index in range(count):
        for side, readings in sides.items():
            reading = readings[index]
            for key in "NVM":
                values[f"stations.{index}.{side}.{key}"] = getattr(reading, key), scales[KINDS[key]]
            if reading.e is not None:
                leverage = (scales["moment"] + abs(reading.e) * scales["force"]) / abs(reading.N)
                values[f"stations.{index}.{side}.e"] = reading.e, leverage
    for index, name in enumerate(peaks, count):
        both = [getattr(readings[index], name[0]) for readings in sides.values()]
        values[f"extremes.{name}.value"] = max(both) if name.endswith("max") else min(both), scales[KINDS[name[0]]]
    eddy = [abs(each.eddy - each.M) for readings in sides.values() for each in readings if each.eddy is not None]
    if eddy and board.layout.loading.vertical:
        measured.checks["H times the vertical gap (Eddy) equals -N e"] = max(eddy) / scales["moment"]
    return measured


def _hanging(result: CableResult) -> Measured:
    board, scales, member = Board(result), _scales(result), result._member
    curve, sense = board.layout.loading.curve, result._span.sense
    strongest = "N_max" if sense > 0 else "N_min"
    probes = np.linspace(member.edges[0], member.edges[-1], 10)[1:-1]
    points = member.state(np.concatenate([result._station_t, [result._peak_places[strongest][1]], probes])).point
    sections = curve.locate_x(np.clip(points.real, 0, curve.end.real) + curve.origin.real, "stations").tolist()
    drawn = board.construct(sections)
    measured = _common(board, drawn, scales)
    rays, values, count = drawn.thrust_line.rays, measured.values, len(result._station_t)
    values["thrust"] = -sense * rays[drawn.index(0.0)].real, scales["force"]
    sides = {side: drawn.measures(sections, after=side == "after") for side in ("before", "after")}
    misses = [0.0]
    for index, (point, _, string, reading) in enumerate(sides["after"]):
        # A steep string is a poor place to measure a height, so the scale grows with the slope.
        scale = scales["moment"] / abs(rays[string].real)
        height = point.imag + (reading.M / rays[string].real if reading.gap is None else reading.gap)
        misses.append(abs(height - points[index].imag) / scale)
        if index < count:
            values[f"stations.{index}.y"] = height + curve.origin.imag, scale
            for side, readings in sides.items():
                values[f"stations.{index}.{side}.N"] = sense * abs(rays[readings[index][2]]), scales["force"]
    greatest = max(abs(rays[readings[count][2]]) for readings in sides.values())
    values[f"extremes.{strongest}.value"] = sense * greatest, scales["force"]
    measured.checks["the polygon touches the computed shape"] = max(misses)
    return measured
