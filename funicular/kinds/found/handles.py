"""The handles of a found structure: the points of its force diagram, which its form follows."""

import numpy as np

from funicular.kinds.found.figure import FoundFigure
from funicular.kinds.found.solve import FoundStructure
from funicular.kinds.structure.handles import StructureHandles
from funicular.sheet.handles import MOST_HANDLES, Data, edit, restated, rounded
from funicular.sheet.symbols import unit


class FoundHandles(StructureHandles):
    figure: FoundFigure
    solution: FoundStructure

    def _from_here(self) -> Data:
        """The edit that makes the found form the sketch, so that a drag follows on from it."""
        joints = self.solution.shape.joints
        return restated(["joints"], {name: [rounded(each, 9) for each in point] for name, point in joints.items()})

    def _add_joint(self, joint: int, riders: object) -> None:
        """A joint is dragged only in the ways that are not found."""
        name, free = self.solution.framework.names[joint], self.solution.equations.free
        place, edits = self.solution.shape.joints[name], []
        for axis, way in enumerate((1, 1j)):
            if 2 * joint + axis not in free:
                edits.append(edit(["joints", name, axis], place[axis], way / self.scale))
        kind = "joint" if edits else "found"
        self.add(f"Joint {name}", kind, self.page(complex(*place)), [*self._by_names, *edits], joint=name)

    def _stated(self) -> dict[int, tuple[str, float]]:
        """By bar, the key and the value of each force that can be dragged. A least load path gives way to forces."""
        solution, names = self.solution, self.solution.framework.bars.names
        given = [each for each in solution.equations.conditions if each.other is None]
        stated = {each.bar: pair for each, pair in zip(given, (solution.find.forces or {}).items(), strict=True)}
        return stated | {bar: (names[bar], rounded(solution.as_found.forces[bar])) for bar in solution.spent}

    def _add_points(self) -> None:
        """The inner end of a ray whose force is given slides along that ray."""
        diagram, stated, held = self.figure.reciprocal, self._stated(), self.figure.held_bars
        if diagram is None:
            return
        restating = [*self._by_names, self._from_here(), restated(["find", "forces"], dict(stated.values()))]
        if self.solution.spent:
            restating.append(restated(["find", "least"], None))
        figure, taken = diagram.figure, list[complex]()
        for bar, (key, force) in stated.items():
            sharing = [each for each, first in held.items() if first == held.get(bar)] or [bar]
            for each in sharing[:MOST_HANDLES]:
                outer, inner = figure.sides_of(each)
                at = complex(figure.points[inner]) * self.force_scale
                way = unit(complex(figure.points[inner] - figure.points[outer])) * (np.sign(force) or 1)
                if all(abs(at - other) > 1 for other in taken):
                    taken.append(at)
                    edits = [*restating, edit(["find", "forces", key], force, way / self.force_scale)]
                    self.add(f"Point {figure.name_of(inner)}: the force in {key}", "pole", at, edits, "force")

    def add_own(self) -> None:
        super().add_own()
        self._add_points()
