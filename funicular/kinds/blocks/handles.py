"""The handles of masonry of several parts: the crowns of its rings, the free corners of its piers, and its loads."""

from funicular.core.model.places import Location
from funicular.kinds.blocks.solution import BlockSolution
from funicular.sheet.handles import MOST_HANDLES, Data, Handles, KeyPath, edit, rounded


class BlocksHandles(Handles[BlockSolution]):
    def add_own(self) -> None:
        problem = self.solution.problem
        for number, ring in enumerate(problem.rings[:MOST_HANDLES]):
            for index, (x, y) in list(enumerate(ring.points))[1:-1][:MOST_HANDLES]:
                rise = edit(["rings", number, "points", index, 1], y, 1j / self.scale)
                self.add(f"Ring {number + 1}: point {index + 1}", "point", self.page(complex(x, y)), [rise])
        corners = [(number, index) for number, pier in enumerate(problem.piers) for index in range(len(pier.outline))]
        for number, index in corners if len(corners) <= MOST_HANDLES else ():
            # A corner keeps its level, so that the bed it lies on stays one.
            x, y = problem.piers[number].outline[index]
            width = edit(["piers", number, "outline", index, 0], x, 1 / self.scale)
            self.add(f"Pier {number + 1}: corner {index + 1}", "point", self.page(complex(x, y)), [width])

    def add_place(self, name: str, path: KeyPath, place: Location, at: complex) -> None:
        x, y = place.written
        self.add(name, "load", at, [edit([*path, 0], x, 1 / self.scale), edit([*path, 1], y, 1j / self.scale)])

    def sizes(self) -> Data:
        work = self.solution.analysis.work
        top = complex(work.centroids[work.centroids.imag.argmax()] + work.origin)
        return super().sizes() | {"place": [rounded(top.real), rounded(top.imag)]}
