"""A dome in words."""

import numpy as np

from funicular.kinds.dome.solution import DomeLimits, DomeSolution, DomeStation
from funicular.report.report import Columns, Facts, Report, TextTable, indented

# With no stations, the table for a spreadsheet has the joints of so many equal courses.
_ROWS = 100
# The head of the report lists so many kinks, and so many zones of hoop tension.
_MOST_LISTED = 4
_CORNERS = "Each corner must hold whether its bed is mitred, or cut square to the wall above or below."
_MEASURES = {"x": "length", "y": "length", "s": "length", "slope": "", "meridian": "intensity", "hoop": "intensity"}


class DomeReport(Report[DomeSolution]):
    def headline(self) -> str:
        solution = self.solution
        if solution.cracked:
            return f"Masonry dome of {len(solution.cracked.lune.joints) - 1} courses, by limit analysis of a lune"
        if solution.membrane.one_thrust:
            return "Dome that needs no hoops, found for its loads"
        return "Dome, by membrane theory"

    def _ring(self, force: float) -> str:
        if not force:
            return "no force"
        return f"{self.words(abs(force), 'force')} in {'tension' if force > 0 else 'compression'}"

    def _masonry_facts(self, limits: DomeLimits) -> Facts:
        words, facts = self.words, []
        if limits.stands:
            # A failure is said above everything else.
            facts.append(("Verdict", limits.verdict[0]))
        if limits.min_thickness:
            facts.append(("Least thickness", words(limits.min_thickness, "length")))
            facts.append(("Geometric safety factor", words.number(limits.safety_factor)))
        if limits.ring_force is not None:
            facts.append(("Least thrust", f"{words(limits.thrust_min, 'intensity')} of the base"))
            facts.append(("A ring to hold it", self._ring(limits.ring_force)))
        return [*facts, ("Weight, with the loads", words(limits.weight, "force"))]

    def _membrane_facts(self) -> Facts:
        solution, words = self.solution, self.words
        facts = [
            ("Thrust", f"{words(solution.thrust, 'intensity')} of the base"),
            ("Base ring", self._ring(solution.ring_force)),
        ]
        if solution.oculus_force is not None:
            facts.append(("Ring at the oculus", self._ring(solution.oculus_force)))
        for kink in solution.kinks[:_MOST_LISTED]:
            facts.append((f"Ring at y = {words(kink.y, 'length')}", self._ring(kink.ring_force)))
        for zone in solution.hoop_tension[:_MOST_LISTED]:
            levels = f"from y = {words.number(zone.lower.y)} to {words(zone.upper.y, 'length')}"
            facts.append(("Hoops in tension", f"{levels}, where the slope is {words.number(zone.upper.slope)}°"))
        if not solution.hoop_tension:
            facts.append(("Hoops", "no force" if solution.membrane.one_thrust else "nowhere in tension"))
        if extremes := solution.extremes:
            facts.append(("Greatest meridian force", words(extremes["meridian_min"].value, "intensity")))
            low, high = extremes["hoop_min"].value, extremes["hoop_max"].value
            if low or high:
                facts.append(("Hoop force", f"{words.number(low)} to {words(high, 'intensity')}"))
        if solution.membrane.one_thrust:
            facts.append(("Rise", words(solution.rise, "length")))
        return facts

    def facts(self) -> Facts:
        if limits := self.solution.masonry:
            return [*self._masonry_facts(limits), *indented("As an uncracked membrane", self._membrane_facts())]
        return [*self._membrane_facts(), ("Whole load", self.words(self.solution.weight, "force"))]

    def _heads(self) -> list[str]:
        return [f"{key} ({self.words.units[measure] or 'degrees'})" for key, measure in _MEASURES.items()]

    def tables(self) -> list[TextTable]:
        words, tables = self.words, []
        if stations := self.solution.stations:
            rows = [[words.number(getattr(station, key)) for key in _MEASURES] for station in stations]
            tables.append(TextTable("Stations, as a membrane", self._heads(), rows, 0))
        if len(kinks := self.solution.kinks) > _MOST_LISTED:
            rows = [[words.number(value) for value in (kink.x, kink.y, kink.ring_force)] for kink in kinks]
            head = [*words.heads(["x", "y"]), f"tension ({words.units['force']})"]
            tables.append(TextTable("Rings at the kinks", head, rows, 0))
        if limits := self.solution.masonry:
            names = {"thrust_min": "least thrust", "min_thickness": "least thickness"}
            rows = [
                [names[key], hinge.at, words.number(hinge.x), words.number(hinge.y)]
                for key, hinges in limits.hinges.items()
                for hinge in hinges
            ]
            if rows:
                tables.append(TextTable("Hinges", ["at the", "on the", *words.heads(["x", "y"])], rows, 2))
        return tables

    def columns(self) -> Columns:
        solution = self.solution
        rows: tuple[DomeStation, ...] = solution.stations or tuple(map(solution.station, solution.samples(_ROWS)))
        heads = zip(self._heads(), _MEASURES, strict=True)
        return {head: np.array([getattr(row, key) for row in rows]) for head, key in heads}

    def remarks(self) -> list[str]:
        limits = self.solution.masonry
        if limits is None:
            return [
                "Assumed: a thin shell with no bending, supported all round along its meridians. Forces are per "
                "length, and positive in tension.",
                "On the unsafe side: buckling, bending near the rings, and wind or uneven snow are left out.",
            ]
        return [
            "Assumed, on the safe side: no tension, no tie, and hoops that press only where those of the membrane do.",
            *([_CORNERS] if self.solution.kinks else []),
            "Assumed, on the unsafe side: no crushing, no sliding, a base that takes the thrust all round, the shape "
            "as drawn, and no wind or earthquake. The least thrust is the least that the supports must bear.",
        ]
