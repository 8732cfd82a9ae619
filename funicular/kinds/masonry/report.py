"""A masonry arch in words."""

import math

import numpy as np

from funicular.core.solution.checks import Subject
from funicular.core.solution.values import MasonryLimits
from funicular.kinds.arch.report import AxisReport
from funicular.kinds.masonry.crossing import Crossing
from funicular.kinds.masonry.solution import MasonryArch
from funicular.kinds.shared.report import traffic_words
from funicular.report.member_words import normal_force_facts, reaction_facts
from funicular.report.report import Facts, TextTable, indented
from funicular.report.wording import Wording
from funicular.statics.limit.limits import first_least

# The table of a crossing has the worst position in each of so many stretches; the JSON has them all.
_STRETCHES = 12


def limit_facts(limits: MasonryLimits, words: Wording, *, has_live: bool) -> Facts:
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
    if not has_live:
        return without_live
    collapse = []
    if limits.collapse_factor is not None:
        collapse = [("Collapses at", f"{words.number(limits.collapse_factor)} × the live load")]
    if not without_live or (limits.stands_without_live and not limits.stands):
        # The other limits leave out the load that brings it down, and would only reassure.
        return collapse
    return [*collapse, *indented("Without the live load", without_live)]


def _worst_of_combinations(solution: MasonryArch, words: Wording) -> Facts:
    """Each factor where it is least, with its combination. One that some combination may have lower is left out."""
    states = solution.combinations

    def least(key: str, limit: str) -> tuple[float, str] | None:
        if any(limit in each.analysis.unsettled or not each.standing.is_settled for each in states.values()):
            return None
        known = [(getattr(each.masonry, key), name) for name, each in states.items()]
        known = [(value, name) for value, name in known if value is not None]
        return first_least(known, lambda each: each[0]) if known else None

    facts, others = [], []
    collapse = least("collapse_factor", "collapse_factor")
    if collapse and (collapse[0] < 1 or not solution.verdict.fails):
        facts.append(("Collapses at", f"{words.number(collapse[0])} × the live load ({collapse[1]})"))
    safety = least("safety_factor", "min_thickness")
    if safety and (safety[0] < 1 or not solution.verdict.fails):
        factor, name = safety
        others.append(("Least thickness", f"{words(states[name].masonry.min_thickness, 'length')} ({name})"))
        others.append(("Geometric safety factor", f"{words.number(factor)} ({name})"))
    tilt = least("tilt_factor", "tilt_factor")
    if tilt and not solution.verdict.fails:
        others.append(("Tips at", f"{words.number(tilt[0])} g sideways ({tilt[1]})"))
    if others and any(each.analysis.has_live for each in states.values()):
        others = indented("Without the live load", others)
    return facts + others


def _crossing_table(title: str, crossing: Crossing, words: Wording) -> TextTable:
    rows = []
    for heading, passage in (("right", crossing.right), ("left", crossing.left)):
        for part in np.array_split(np.arange(len(passage.x)), min(_STRETCHES, len(passage.x))):
            worst = part[passage.factor[part].argmin()]
            factor = words.number(passage.factor[worst]) if math.isfinite(passage.factor[worst]) else "no mechanism"
            rows.append([heading, words.number(passage.x[worst]), factor])
    return TextTable(title, ["heading", "first axle at x", "collapse factor"], rows)


class MasonryReport(AxisReport[MasonryArch]):
    def headline(self) -> str:
        return f"Masonry arch of {len(self.solution.ring.t) - 1} voussoirs, by limit analysis"

    def leading_facts(self) -> Facts:
        solution = self.solution
        if solution.combinations:
            each_own = [(name, each.masonry.verdict[0]) for name, each in solution.combinations.items()]
            return [*_worst_of_combinations(solution, self.words), *self._vehicle_apart(), *each_own]
        limits = solution.masonry
        # A failure, or that it is not known, has already been said, above all else.
        verdict = [("Verdict", limits.verdict[0])] if solution.standing.stands else []
        has_live = solution.analysis.has_live or solution.problem.moving is not None
        figures = limit_facts(limits, self.words, has_live=has_live)
        return [*verdict, *self._vehicle_facts(), *figures, *self._spread_facts()]

    def _vehicle_apart(self) -> Facts:
        """Of one that is in no combination."""
        check = self.solution.verdict.least(Subject.TRAFFIC)
        if check is None:
            return []
        return [("With the vehicle, unfactored: collapses at", f"{self.words.number(check.factor)} × the live load")]

    def _vehicle_facts(self) -> Facts:
        crossing, vehicle, words = self.solution.crossing, self.solution.problem.moving, self.words
        if crossing is None or vehicle is None:
            return []
        place = f"first axle at x = {words(crossing.position, 'length')}, heading {crossing.heading}"
        return [("Vehicle", traffic_words(vehicle, words)), ("Its worst place", place)]

    def _spread_facts(self) -> Facts:
        if not self.solution.shows_spreading or self.solution.spread is None:
            return []
        return [("Span can grow by", self.words(self.solution.spread.amount, "length"))]

    def tables(self) -> list[TextTable]:
        crossing, title = self.solution.crossing, "The vehicle's crossing"
        if self.solution.combinations:
            title += ", with all the loads together, unfactored"
        return super().tables() + ([_crossing_table(title, crossing, self.words)] if crossing else [])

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
        said = []
        if solution.standing.stands and not solution.combinations:
            said += [
                sentence for sentence in solution.masonry.verdict[1:] if sentence not in solution.verdict.unsettled
            ]
        said += self._assumptions()
        if solution.shows_spreading and solution.spread:
            said.append("The supports spread under the dead load alone, with no passive pressure.")
        elif solution.shows_spreading and solution.is_spread_settled:
            said.append("There is no limit of spreading to give: left to itself, the ring does not open three hinges.")
        line = "keeps furthest inside the ring" if solution.standing.under_all else "comes nearest to fitting the ring"
        if solution.is_straight:
            line = "has the least thrust"
        if solution.crossing:
            line += ", with the vehicle at its worst place"
        return [*said, f"Thrust H, the reactions and the diagrams are those of the line that {line}."]
