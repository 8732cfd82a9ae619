"""The handles of a dome: its span, its rise and its oculus."""

import math

from funicular.kinds.dome.figure import DomeFigure
from funicular.kinds.dome.solution import DomeSolution
from funicular.sheet.handles import Data, Handles, Probe, edit, on_screen, rounded

# The pointer finds the forces at the joints of so many courses.
_PROBES = 40


class DomeHandles(Handles[DomeSolution]):
    figure: DomeFigure

    def add_own(self) -> None:
        shape, meridian, step = self.solution.problem.shape, self.solution.meridian, 1 / self.scale
        if span := getattr(shape, "span", None):
            self.add("Span", "point", span * self.scale, [edit(["dome", "span"], span, step, least=step)])
        if rise := getattr(shape, "rise", None):
            crown = complex(meridian.radius, rise) * self.scale
            self.add("Rise", "point", crown, [edit(["dome", "rise"], rise, 1j * step, least=step)])
        if meridian.oculus:
            rim = complex(meridian.radius + meridian.oculus, self.solution.rise) * self.scale
            self.add("Oculus", "point", rim, [edit(["dome", "oculus"], meridian.oculus, step, least=step)])

    def probes(self) -> list[Probe]:
        form, words, found = self.scene.panel("form"), self.figure.words, []
        if form is None:
            return []
        for t in self.solution.samples(_PROBES).tolist():
            for beyond in (False, True):
                at = self.solution.station(t, beyond=beyond)
                said = [
                    f"x = {words(at.x, 'length')}, y = {words(at.y, 'length')}",
                    f"meridian {words(at.meridian, 'intensity')}",
                    f"hoop {words(at.hoop, 'intensity')}",
                ]
                found.append((*on_screen(self.scene, form, self.page(complex(at.x, at.y))), said))
        return found

    def sizes(self) -> Data:
        solution, radius = self.solution, self.solution.meridian.radius
        spread = rounded(solution.weight / (4 * math.pi * radius**2), 2)
        own: Data = {"span": rounded(2 * radius), "rise": rounded(solution.rise), "place": "crown"}
        own["thrust"] = rounded(abs(solution.thrust)) or spread * radius
        return super().sizes() | own | {"homes": {"distributed": {"down": spread}}}
