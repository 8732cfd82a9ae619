"""The handles of loose forces: their points, and the pole."""

from funicular.core.model.places import Location
from funicular.kinds.forces.figure import ForcesFigure
from funicular.kinds.forces.solve import ForcesSolution
from funicular.sheet.handles import Data, Handles, KeyPath, edit


class ForcesHandles(Handles[ForcesSolution]):
    figure: ForcesFigure

    def add_own(self) -> None:
        pole = self.figure.drawn.polygon.pole
        edits = [
            edit(["forces", "pole", 0], pole.real, 1 / self.force_scale),
            edit(["forces", "pole", 1], pole.imag, 1j / self.force_scale),
        ]
        self.add("Pole", "pole", pole * self.force_scale, edits, "force", set={"pole": [pole.real, pole.imag]})

    def add_place(self, name: str, path: KeyPath, place: Location, at: complex) -> None:
        point = complex(*place.written)
        self.add_point(name, "load", path, point, at - self.page(point))

    def sizes(self) -> Data:
        sizes = super().sizes()
        return sizes | {"place": [sizes["place"], self.figure.origin.imag]}
