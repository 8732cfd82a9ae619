"""Constructing loose forces, arches and cables on the board, and measuring the drawing."""

from collections.abc import Sequence
from dataclasses import dataclass

from funicular.graphic.construction import Construction, Layout, Spare
from funicular.report.measured import Measured
from funicular.report.wording import MEASURES
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.members.state import SolvedMember

_SPARE = {
    "thrust": "the thrust H",
    "pole": "the reaction at A (the pole)",
    "moment": "the fixing moment at A",
    "tie": "the force in the tie",
}


@dataclass(frozen=True)
class Board:
    """`always` names, in words, what the layout itself took from the computation; `given` what the problem states."""

    layout: Layout
    spare: Spare
    always: tuple[str, ...] = ()
    given: tuple[str, ...] = ()

    def construct(self, sections: Sequence[float] = (), strips: int = 8) -> Construction:
        return Construction(self.layout, self.spare, sections, strips)

    def handed(self, construction: Construction) -> tuple[str, ...]:
        """In words, all that a construction took from the computed route."""
        needed = set(construction.needed) - set(self.given)
        return (*self.always, *(words for name, words in _SPARE.items() if name in needed))


def spare_of(rib: Rib, tie_force: float | None = None) -> Spare:
    return Spare(complex(*rib.start[:2]), float(rib.start[2]), tie_force or 0.0)


SIDES = ("before", "after")


def _method(drawn: Construction) -> str:
    if drawn.three_force:
        return "three-force method, checked by the polygon through three points"
    if drawn.trial:
        points = "three" if len(drawn.targets) == 3 else "two"
        return f"trial pole and closing string: the polygon through {points} points"
    return "funicular polygon from the " + ("handed pole" if "pole" in drawn.needed else "free end")


def scales_of(member: SolvedMember) -> dict[str, float]:
    force = member.force_scale or 1.0
    return {"force": force, "length": member.size, "moment": force * member.size}


def measure_reactions(board: Board, drawn: Construction, scales: dict[str, float]) -> Measured:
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
    scales, count, values = scales_of(readings.member), len(readings.station_t), measured.values
    sections = sections_of(readings)
    sides = {side: [each[3] for each in drawn.measures(sections, after=side == "after")] for side in SIDES}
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
