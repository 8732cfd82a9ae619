"""A masonry arch in words."""

import math

import numpy as np

from funicular.report.kinds.arch_report import AxisReport
from funicular.report.kinds.span_report import traffic_words
from funicular.report.member_words import normal_force_facts, reaction_facts
from funicular.report.report import Facts, TextTable, indented
from funicular.report.wording import Wording
from funicular.statics.masonry.crossing import Crossing
from funicular.statics.masonry.masonry_arch import MasonryArch
from funicular.statics.solution.values import MasonryLimits

# The table of a crossing has the worst position in each of so many stretches; the JSON has them all.
_STRETCHES = 12


def limit_facts(limits: MasonryLimits, words: Wording) -> Facts:
    figures = (
        ("Least thrust", limits.thrust_min, "force", ""),
        ("Greatest thrust", limits.thrust_max, "force", ""),
        ("Least thickness", limits.min_thickness, "length", ""),
        ("Geometric safety factor", limits.safety_factor, "", ""),
        ("Tips at", limits.tilt_factor, "", " g sideways"),
    )
    without_live = [
        (label, words(value, measure) + unit) for label, value, measure, unit in figures if value is not None
    ]
    if limits.collapse_factor is None:
        return without_live
    collapse = ("Collapses at", f"{words.number(limits.collapse_factor)} × the live load")
    if not limits.stands:
        # The other limits leave out the load that brings it down, and would only reassure.
        return [collapse]
    return [collapse, *indented("Without the live load", without_live)]


def _crossing_table(crossing: Crossing, words: Wording) -> TextTable:
    rows = []
    for heading, passage in (("right", crossing.right), ("left", crossing.left)):
        for part in np.array_split(np.arange(len(passage.x)), _STRETCHES):
            worst = part[passage.factor[part].argmin()]
            factor = words.number(passage.factor[worst]) if math.isfinite(passage.factor[worst]) else "no mechanism"
            rows.append([heading, words.number(passage.x[worst]), factor])
    return TextTable("The vehicle's crossing", ["heading", "first axle at x", "collapse factor"], rows)


class MasonryReport(AxisReport[MasonryArch]):
    def headline(self) -> str:
        return f"Masonry arch of {len(self.solution.ring.t) - 1} voussoirs, by limit analysis"

    def leading_facts(self) -> Facts:
        if self.solution.combinations:
            return [(name, each.masonry.verdict[0]) for name, each in self.solution.combinations.items()]
        limits = self.solution.masonry
        # A failure has already been said, above all else.
        verdict = [] if self.solution.verdict.fails else [("Verdict", limits.verdict[0])]
        return [*verdict, *self._vehicle_facts(), *limit_facts(limits, self.words), *self._spread_facts()]

    def _vehicle_facts(self) -> Facts:
        crossing, vehicle, words = self.solution.crossing, self.solution.problem.moving, self.words
        if crossing is None or vehicle is None:
            return []
        place = f"first axle at x = {words(crossing.position, 'length')}, heading {crossing.heading}"
        return [("Vehicle", traffic_words(vehicle, words)), ("Its worst place", place)]

    def _spread_facts(self) -> Facts:
        """It takes many programmes, so it is given only where it is drawn."""
        if not self._shows_spreading or self.solution.spread is None:
            return []
        return [("Span can grow by", self.words(self.solution.spread.amount, "length"))]

    @property
    def _shows_spreading(self) -> bool:
        style = self.solution.problem.drawing
        return bool(style and style.panels and "spreading" in style.panels)

    def tables(self) -> list[TextTable]:
        crossing = self.solution.crossing
        return super().tables() + ([_crossing_table(crossing, self.words)] if crossing else [])

    def own_facts(self) -> Facts:
        solution, ring, words = self.solution, self.solution.ring, self.words
        weight = words(ring.running(ring.t[-1:])[0][0], "force")
        thickness = f"{words(ring.thickness, 'length')} thick"
        if ring.tapers:
            at_a, at_b = (words.number(each) for each in ring.thickness * ring.profile(ring.t[[0, -1]]))
            thickness += f" at the crown, {at_a} at A, {at_b} at B"
        return [
            ("Ring", f"{thickness}, weighing {weight}"),
            self.thrust_fact(),
            *reaction_facts(vars(solution.reactions), words),
            *normal_force_facts(solution.readings, words),
            ("Length of the axis", words(solution.length, "length")),
        ]

    def _assumptions(self) -> list[str]:
        solution, words = self.solution, self.words
        analysis, backfill = solution.analysis, solution.problem.backfill
        safe, unsafe = ["no tension"], ["abutments that do not move"]
        if analysis.strength:
            unsafe.append(f"joints that crush evenly at {words(analysis.strength, 'intensity')}, and hold it")
        else:
            unsafe.append("unlimited crushing strength")
        unsafe.append("joints that slide by associative friction" if analysis.friction else "no sliding")
        if backfill:
            safe.append("no help from spandrel walls")
            if backfill.spread:
                unsafe.append(f"loads that spread evenly at {words.number(backfill.spread)}°")
            if backfill.passive:
                pressure = f"passive pressure (K = {words.number(backfill.passive)})"
                unsafe.append(f"{pressure} in every limit, without the movement it needs")
            else:
                safe.append("no passive pressure")
        return [f"Assumed, on the safe side: {'; '.join(safe)}.", f"On the unsafe side: {'; '.join(unsafe)}."]

    def remarks(self) -> list[str]:
        solution = self.solution
        said = [] if solution.combinations or solution.verdict.fails else list(solution.masonry.verdict[1:])
        said += self._assumptions()
        if self._shows_spreading and solution.spread is None:
            said.append("There is no limit of spreading to give: left to itself, the ring does not open three hinges.")
        elif self._shows_spreading:
            said.append("The supports spread under the dead load alone, with no passive pressure.")
        line = "keeps furthest inside the ring" if solution.standing.under_all else "comes nearest to fitting the ring"
        if solution.crossing:
            line += ", with the vehicle at its worst place"
        return [*said, f"Thrust H, the reactions and the diagrams are those of the line that {line}."]
