"""The handles of a structure: its joints, the rise of its members, and its loads."""

from collections.abc import Mapping
from typing import Any

from funicular.drawing.figures.structure_figure import governing
from funicular.drawing.handles.handle import MOST_HANDLES, Data, Handles, Path, Probe, band_edits, edit
from funicular.drawing.handles.span_handles import member_probes, sliding
from funicular.drawing.sheet.scene import Grip
from funicular.model.loads import DistributedLoad, Load, MomentLoad, PointLoad, targets_of
from funicular.model.structure import Structure
from funicular.statics.member.rib import Rib
from funicular.statics.structure.structure_solution import StructureSolution

# In page units: the ring for a member's rise stands so far above it, clear of a hinge or a joint there.
_LIFT = 24j


class StructureHandles(Handles[StructureSolution]):
    @property
    def _problem(self) -> Structure:
        assert isinstance(self.solution.problem, Structure)
        return self.solution.problem

    def add_own(self) -> None:
        framework, members = self.solution.framework, self.solution.members
        for number, (name, place) in enumerate(list(self._problem.joints.items())[: 2 * MOST_HANDLES]):
            point = complex(framework.origin + framework.points[number])
            if isinstance(place, Mapping):
                slide = sliding(members[place["on"]].rib, ["joints", name, "at"], place["at"], self.scale)
                self.add(f"Joint {name}", "point", self.page(point), [slide], joint=name)
            else:
                self.add_point(f"Joint {name}", "point", ["joints", name], point, joint=name)
        for number, (member, chain) in enumerate(zip(self._problem.members, framework.members, strict=True)):
            if member.rise:
                middle = chain.curve.origin + chain.curve.end / 2 + 1j * member.rise
                rise = edit(["members", number, "rise"], member.rise, 1j / self.scale)
                self.add(f"Rise of {chain.name}", "point", self.page(middle) + _LIFT, [rise])

    def _carrier(self, load: Load) -> Rib | None:
        """The one member that a load lies on."""
        members = self.solution.members
        names = targets_of(load) or tuple(members)
        return members[names[0]].rib if len(names) == 1 and names[0] in members else None

    def _slide(self, rib: Rib, path: Path, place: Any) -> list[Data]:
        """Nothing for a place that is named after a joint, and so moves with it."""
        if isinstance(place, tuple) or (type(place) is str and place in self._problem.joints):
            return []
        return [sliding(rib, path, place, self.scale)]

    def add_place(self, name: str, path: Path, load: PointLoad | MomentLoad, at: complex) -> None:
        source = path[1]
        if source in self.solution.system.actions.sources.values():
            # The page puts it on whichever joint is nearest.
            self.add(name, "load", at, [], onto=path)
        elif (rib := self._carrier(load)) and (edits := self._slide(rib, path, load.at)):
            self.add(name, "load", at, edits)

    def add_band(self, grip: Grip, load: DistributedLoad) -> None:
        name, at_ends, whole = band_edits(grip, load)
        if rib := self._carrier(load):
            for end, at, height in zip(("start", "end"), (grip.start, grip.end), at_ends, strict=True):
                if edits := [*self._slide(rib, ["loads", grip.source, end], getattr(load, end)), *height]:
                    self.add(f"{name}: {end}", "load", at, edits)
        if whole and not any(handle["name"] == f"{name}: size" for handle in self._found):
            self.add(f"{name}: size", "size", (3 * grip.start + grip.end) / 4, whole)

    def probes(self) -> list[Probe]:
        form, members = self.scene.panel("form"), self.solution.members
        if form is None or self.solution.combinations:
            return []
        steps = max(200 // max(len(members), 1), 12)
        return [
            (x, y, [name, *said])
            for name, member in members.items()
            for x, y, said in member_probes(member.readings, self.scene, form, self.figure.words, steps)
        ]

    def ray_forces(self) -> dict[str, str]:
        """A bar's force has its name and its sign."""
        forces, names = super().ray_forces(), self.solution.framework.bars.names
        if not names:
            return forces
        _, state = governing(self.solution)
        return {
            key: f"{names[int(key[1:])]}: N = {self.figure.words(state.forces[int(key[1:])], 'force')}"
            for key in forces
        }
