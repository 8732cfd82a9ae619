"""A masonry arch in words."""

from funicular.report.kinds.arch_report import AxisReport
from funicular.report.member_words import normal_force_facts, reaction_facts
from funicular.report.report import Facts, indented
from funicular.report.wording import Wording
from funicular.statics.masonry.masonry_arch import MasonryArch
from funicular.statics.solution.values import MasonryLimits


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


class MasonryReport(AxisReport[MasonryArch]):
    def headline(self) -> str:
        return f"Masonry arch of {len(self.solution.ring.t) - 1} voussoirs, by limit analysis"

    def leading_facts(self) -> Facts:
        if self.solution.combinations:
            return [(name, each.masonry.verdict[0]) for name, each in self.solution.combinations.items()]
        return limit_facts(self.solution.masonry, self.words)

    def own_facts(self) -> Facts:
        solution, ring, words = self.solution, self.solution.ring, self.words
        weight = words(ring.weight * ring.thickness * solution.length, "force")
        return [
            ("Ring", f"{words(ring.thickness, 'length')} thick, weighing {weight}"),
            self.thrust_fact(),
            *reaction_facts(vars(solution.reactions), words),
            *normal_force_facts(solution.readings, words),
            ("Length of the axis", words(solution.length, "length")),
        ]

    def remarks(self) -> list[str]:
        solution = self.solution
        said = [] if solution.combinations or solution.failures else list(solution.masonry.verdict)
        sliding = "no sliding"
        if solution.analysis.friction:
            sliding = "joints slide by associative friction, which may flatter the arch"
        line = "keeps furthest inside the ring" if solution.standing.under_all else "comes nearest to fitting the ring"
        return [
            *said,
            f"Assumed: no tension, unlimited crushing strength, {sliding}.",
            f"Thrust H, the reactions and the diagrams are those of the line that {line}.",
        ]
