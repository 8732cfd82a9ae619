"""Loose forces in words."""

import math

import numpy as np

from funicular.kinds.forces.solve import ForcesSolution
from funicular.report.report import Columns, Facts, Report, TextTable

_OUTCOMES = {
    "force": "reduce to one resultant",
    "couple": "reduce to a pure couple",
    "equilibrium": "are in equilibrium",
}
# A line of action that rises by less than this sine cuts y = 0 too far off to be placed by that.
_FLAT = 0.1


class ForcesReport(Report[ForcesSolution]):
    def headline(self) -> str:
        return f"Coplanar forces that {_OUTCOMES[self.solution.reduces_to]}"

    def facts(self) -> Facts:
        resultant, line, words = self.solution.resultant, self.solution.action_line, self.words
        if line is None:
            turn = "counter-clockwise" if resultant.m > 0 else "clockwise"
            couple = f"{words(abs(resultant.m), 'moment')} {turn}" if resultant.m else "none: equilibrium"
            return [("Resultant force", "none"), ("Couple", couple)]
        if abs(math.sin(math.radians(line.angle))) > _FLAT:
            cuts = f"cuts y = 0 at x = {words(resultant.m / resultant.fy + 0.0, 'length')}"
        else:
            cuts = f"cuts x = 0 at y = {words(-resultant.m / resultant.fx + 0.0, 'length')}"
        return [
            ("Resultant R", f"{words(line.force, 'force')} at {words.number(line.angle)}° from the x axis"),
            ("Its parts", f"fx = {words(resultant.fx, 'force')}, fy = {words(resultant.fy, 'force')}"),
            ("Moment about the origin", words(resultant.m, "moment")),
            ("Line of action", cuts),
        ]

    def tables(self) -> list[TextTable]:
        return []

    def columns(self) -> Columns:
        parts = vars(self.solution.resultant)
        return {
            head: np.array([value]) for head, value in zip(self.words.heads(list(parts)), parts.values(), strict=True)
        }
