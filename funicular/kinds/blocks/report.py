"""Masonry of several parts in words."""

from collections.abc import Sequence

import numpy as np

from funicular.core.naming import counted, listed
from funicular.core.numerics.plane import Floats
from funicular.core.numerics.rounding import tidy
from funicular.kinds.blocks.solution import BlockSolution, MovingJoint
from funicular.report.member_columns import stacked
from funicular.report.report import Columns, Facts, Report, TextTable, facts_table, indented
from funicular.statics.limit.joint_forces import is_pressed

# The head of the report gives the thrusts of so many rings. More get a table.
_MOST_RINGS = 8
# The head of the report says where the line meets the ground if it does so at no more places than this.
_MOST_FEET = 6
_MECHANISMS = {"collapse_factor": "at collapse", "tilt_factor": "on tipping"}


class BlocksReport(Report[BlockSolution]):
    def headline(self) -> str:
        problem, stones = self.solution.problem, len(self.solution.analysis.work.stones)
        piers = sum(pier.courses > 1 for pier in problem.piers)
        parts = [counted(count, thing) for thing, count in (("ring", len(problem.rings)), ("pier", piers)) if count]
        within = f", with {listed(parts)}," if parts else ","
        return f"Masonry of {counted(stones, 'block')}{within} by limit analysis"

    def _range(self, ring: str) -> str:
        if None in self.solution.analysis.thrusts[ring]:
            return "not settled"
        least, most = self.solution.rings[ring].thrust_min, self.solution.rings[ring].thrust_max
        if least is None:
            return "any" if most is None else f"up to {self.words(most, 'force')}"
        if most is None:
            return f"{self.words(least, 'force')} or more"
        return f"{self.words.number(least)} to {self.words(most, 'force')}"

    def _limit_facts(self) -> Facts:
        solution, words = self.solution, self.words
        limits, facts, others = solution.masonry, [], []
        if limits.collapse_factor is not None:
            facts.append(("Collapses at", f"{words.number(limits.collapse_factor)} × the live load"))
        if not (limits.stands and limits.stands_without_live):
            # The other limits leave out the load that brings it down, and would only reassure.
            return facts
        if limits.tilt_factor is not None:
            others.append(("Tips at", f"{words.number(limits.tilt_factor)} g sideways"))
        for name in list(solution.rings)[:_MOST_RINGS]:
            others.append((f"Thrust of {name}", self._range(name)))
        if not solution.rings and limits.thrust_min is not None:
            others.append(("Least thrust", words(limits.thrust_min, "force")))
        return facts + (indented("Without the live load", others) if solution.analysis.has_live and others else others)

    def _margin_facts(self) -> Facts:
        """How near the line shown comes to turning or sliding a joint. A ring has the range of its thrust for that."""
        analysis, words, friction = self.solution.analysis, self.words, self.solution.problem.friction
        if analysis.work.rings or not analysis.placing.applied:
            return []
        line = analysis.chosen
        pressed = np.flatnonzero(is_pressed(line))
        if not pressed.size:
            return []

        def greatest(values: Floats) -> tuple[int, float, str]:
            worst = int(values.round(9).argmax())
            middle = line.joints.middles[pressed[worst]] + analysis.work.origin
            x, y = (words.place(part, analysis.size) for part in (middle.real, middle.imag))
            return int(pressed[worst]), tidy(float(values[worst]), 1.0), f"at ({x}, {y})"

        joint, share, place = greatest(np.abs(line.shares[pressed]))
        half = float(line.joints.half_lengths[joint])
        zone = "in its middle third" if round(3 * share, 9) <= 1 else "outside its middle third"
        zone = "outside it" if line.escapes[joint] else zone
        _, slope, where = greatest(np.abs(line.shear[pressed]) / line.pressure[pressed])
        allowed = f"; friction allows {words.number(friction)}" if friction else ""
        eccentricity = f"e = {words(share * half, 'length')} on the {words(2 * half, 'length')} joint"
        return [
            ("Line nearest an edge", f"{eccentricity} {place}: {zone}"),
            ("Greatest V / N", f"{words.number(slope)} {where}{allowed}"),
        ]

    def _least_facts(self) -> Facts:
        """The least factors of all the combinations, and then whether each stands."""
        solution, facts = self.solution, []
        limits = {name: each.masonry for name, each in solution.combinations.items()}
        shown = []
        # The factors of the others would only reassure, beside a combination that falls with no factor of its own.
        failing = [each.masonry for each in solution.combinations.values() if each.verdict.fails]
        if all(each.collapse_factor is not None for each in failing):
            shown.append(("collapse_factor", "Collapses at", "× the live load"))
        if not solution.verdict.fails:
            shown.append(("tilt_factor", "Tips at", "g sideways"))
        for key, label, unit in shown:
            factors = {name: getattr(each, key) for name, each in limits.items() if getattr(each, key) is not None}
            if factors:
                worst = min(factors, key=factors.__getitem__)
                facts.append((label, f"{self.words.number(factors[worst])} {unit}, under {worst}"))
        return facts + [(name, each.verdict[0]) for name, each in limits.items()]

    def facts(self) -> Facts:
        solution, words = self.solution, self.words
        if solution.combinations:
            return self._least_facts()
        weight = words(float(solution.analysis.weights.sum()), "force")
        facts = [*self._limit_facts(), *self._margin_facts(), ("Weight", weight)]
        if solution.masonry.stands and len(solution.feet) <= _MOST_FEET:
            for foot in solution.feet:
                place = f"at x = {words.place(foot.x, solution.analysis.size)}"
                facts.append(
                    (
                        f"Meets the ground {place}",
                        f"{words(foot.e, 'length')} from the middle of {words(foot.width, 'length')}",
                    )
                )
        return facts

    def _mechanism_table(self, title: str, joints: Sequence[MovingJoint]) -> TextTable:
        words, size = self.words, self.solution.analysis.size
        rows = [[*each.between, each.at, words.place(each.x, size), words.place(each.y, size)] for each in joints]
        return TextTable(title, ["between", "and", "", *words.heads(["x", "y"])], rows, 3)

    def tables(self) -> list[TextTable]:
        solution, words = self.solution, self.words
        if solution.combinations:
            return [facts_table(f"Combination {name}", each.facts()) for name, each in self.combinations().items()]
        tables, size = [], solution.analysis.size
        if solution.masonry.stands:
            keys = ["x", "y", "fx", "fy", "e", "width"]
            rows = [
                [
                    foot.under,
                    *(
                        words.place(getattr(foot, key), size) if key in "xy" else words.number(getattr(foot, key))
                        for key in keys
                    ),
                ]
                for foot in solution.feet
            ]
            tables.append(TextTable("Where the line meets the ground", ["under", *words.heads(keys)], rows))
        if len(solution.rings) > _MOST_RINGS and not solution.verdict.fails:
            tables.append(facts_table("Thrusts", [(name, self._range(name)) for name in solution.rings]))
        for key, when in _MECHANISMS.items():
            if key in solution.masonry.hinges and (key == "collapse_factor" or not solution.verdict.fails):
                tables.append(self._mechanism_table(f"The mechanism {when}", solution.masonry.hinges[key]))
        if "collapse_factor" not in solution.masonry.hinges and (fall := solution.analysis.fall):
            tables.append(self._mechanism_table("How it falls", solution.mechanism(fall)))
        return tables

    def own_columns(self) -> Columns:
        """A row for each joint: its middle and width, and the chosen line's force on it. e is NaN if it has none."""
        analysis = self.solution.analysis
        line, chains = analysis.chosen, analysis.chains
        names = np.array([*(stone.name for stone in analysis.work.stones), "the ground"])
        middles, along = line.joints.middles + analysis.work.origin, line.forces / line.joints.normals
        eccentricity = np.where(line.pressure > 0, line.shares * line.joints.half_lengths, np.nan)
        values = [middles.real, middles.imag, 2 * line.joints.half_lengths, -along.real, along.imag, eccentricity]
        numbers = dict(zip(self.words.heads(["x", "y", "width", "N", "V", "e"]), values, strict=True))
        return {"from": names[chains.before], "to": names[chains.after]} | numbers

    def columns(self) -> Columns:
        return stacked(
            {name: each.own_columns() for name, each in {"": self, **self.combinations()}.items()}, "combination"
        )

    def _on_the_factor(self) -> list[str]:
        """A vault's thrust is given as a sideways load, and its factor is easily missed or misread."""
        analysis = self.solution.analysis
        pushing = [load for load in analysis.placing.applied if load.force.real]
        if pushing and not analysis.has_live:
            return ['For the factor by which a sideways load may grow, give it case = "live".']
        if any(load.is_live and load.force.imag < 0 for load in pushing):
            return ["The factor also multiplies the live load's downward part, which may steady the masonry."]
        return []

    def remarks(self) -> list[str]:
        solution, problem = self.solution, self.solution.problem
        said = []
        if not (solution.combinations or solution.verdict.fails):
            in_the_head = (*solution.verdict.assumptions, *solution.verdict.unsettled)
            said += [sentence for sentence in solution.masonry.verdict if sentence not in in_the_head]
            said += self._on_the_factor()
        if any(len(load.holders) > 1 for load in solution.analysis.placing.applied):
            said.append("A load that stands on a joint is tried on each stone, and the worse counts.")
        unsafe = [
            "joints that open as they slide" if problem.friction else "no sliding of pressed beds and voussoirs",
            "ground that never yields",
        ]
        if not problem.strength:
            unsafe.insert(1, "no crushing")
        safe = ["no tension"]
        if not solution.analysis.bedded.frictions.all():
            safe.append("no friction where stones merely touch")
        stands = all(each.masonry.stands for each in solution.combinations.values() or [solution])
        line = "stays inside the joints" if stands else "comes nearest to fitting"
        return [
            *said,
            f"Assumed, on the safe side: {listed(safe)}. On the unsafe side: {listed(unsafe)}.",
            f"The line shown {line}; it is one of many, and no prediction.",
        ]
