"""What the handles of arches and cables share: places that slide along one member, and its two supports."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from funicular.core.model.loads import DistributedLoad
from funicular.core.model.places import Location, location_of
from funicular.report.report import Solved_co
from funicular.report.wording import MEASURES, Wording
from funicular.sheet.figures.diagrams import sample_places
from funicular.sheet.handles import Data, Handles, KeyPath, Probe, band_edits, edit, on_screen
from funicular.sheet.scene import LoadGrip, Panel, Scene
from funicular.statics.elastic.members.readings import Readings, scalars
from funicular.statics.elastic.members.state import SolvedMember


def sliding(member: SolvedMember, path: KeyPath, place: Any, scale: float) -> Data:
    """The edit that slides a place along a member: in x where that is unambiguous, else in s."""
    location = location_of(place)
    if location.x is not None and member.is_graph:
        least, most = sorted(round(x + member.origin.real, 9) for x in (0.0, member.end.real))
        return edit(path, place, 1 / scale, least=least, most=most)
    at = member.state(np.array([member.locate(place, ""), member.edges[-1]]))
    if not member.is_graph or location.s is not None:
        return edit(path, at.s[0], complex(at.tangent[0]) / scale, least=0, most=at.s[1], along=True)
    return sliding(member, path, float(at.point[0].real + member.origin.real), scale)


def member_probes(readings: Readings, scene: Scene, form: Panel, words: Wording, steps: int = 200) -> list[Probe]:
    """Places along a member, each with its section forces."""
    edges = readings.member.edges
    extra = np.append(np.linspace(0, edges[-1], steps + 1), readings.station_t).tolist()
    return [
        (
            *on_screen(scene, form, (complex(cut.x, cut.y) - form.origin) * form.scale),
            [f"x = {words.place(cut.x, readings.member.size)} {words.units['length']}"]
            + [f"{key} = {words(getattr(cut, key), MEASURES[key])}" for key in "NVMe" if getattr(cut, key) is not None],
        )
        for cut in scalars(readings.cut(*sample_places(edges, extra, 40), moves=False))
    ]


class SpanHandles(Handles[Solved_co]):
    @property
    def readings(self) -> Readings:
        raise NotImplementedError

    def slide(self, path: KeyPath, place: Any) -> Data:
        return sliding(self.readings.member, path, place, self.scale)

    def add_place(self, name: str, path: KeyPath, place: Location, at: complex) -> None:
        self.add(name, "load", at, [self.slide(path, place.written)])

    def add_band(self, grip: LoadGrip, load: DistributedLoad) -> None:
        name, at_ends, whole = band_edits(grip, load)
        for end, at, height in zip(("start", "end"), (grip.start, grip.end), at_ends, strict=True):
            self.add(
                f"{name}: {end}", "load", at, [self.slide(["loads", grip.source, end], getattr(load, end)), *height]
            )
        if whole:
            self.add(f"{name}: size", "size", (3 * grip.start + grip.end) / 4, whole)

    def add_supports(self, points: Sequence[complex], dropped: Sequence[str]) -> None:
        """Dragging a support restates the shape by its points."""
        restated: Data = {"set": {"points": [[point.real, point.imag] for point in points]}, "drop": list(dropped)}
        self.add_point("Support A", "point", [self.table, "points", 0], points[0], **restated)
        self.add_point("Support B", "point", [self.table, "points", len(points) - 1], points[-1], **restated)

    def probes(self) -> list[Probe]:
        form = self.scene.panel("form")
        if form is None or self.solution.combinations:
            return []
        return member_probes(self.readings, self.scene, form, self.figure.words)
