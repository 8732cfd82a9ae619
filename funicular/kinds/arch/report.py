"""An elastic arch, beam or frame in words."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

from funicular.core.model.loads import SettlementLoad, temperature_change
from funicular.core.model.shapes import Polyline
from funicular.core.solution.values import BestForm
from funicular.kinds.arch.elastic_arch import ElasticArch, ThrustParts
from funicular.kinds.arch.solution import ArchSolution
from funicular.kinds.shared.report import SpanReport, beside_traffic, second_order_heading
from funicular.report.member_columns import member_columns
from funicular.report.member_words import (
    directed,
    extremes_table,
    moment_facts,
    normal_force_facts,
    reaction_facts,
    rib_facts,
    stations_tables,
)
from funicular.report.report import Columns, Facts, TextTable, indented
from funicular.report.stability_words import buckling_facts, combined_buckling, traffic_remarks, unchecked
from funicular.statics.elastic.envelope import Envelope, envelope_of

Arch_co = TypeVar("Arch_co", bound=ArchSolution, covariant=True)


class AxisReport(SpanReport[Arch_co]):
    """Of any given axis, elastic or of masonry."""

    def own_tables(self) -> list[TextTable]:
        readings, words = self.solution.readings, self.words
        return [*stations_tables("Stations", readings, words, "NVMe"), extremes_table("Extremes", readings, words)]

    def own_columns(self, name: str) -> list[tuple[str, Columns]]:
        return [(name or "arch", member_columns(self.solution.readings, self.words, self.solution.hinges.tolist()))]


class ArchReport(AxisReport[ElasticArch]):
    def _name(self) -> str:
        """As an engineer would call it: a straight member is a beam, and one of straight pieces a frame."""
        structure, shape = self.solution.structure, self.solution.problem.shape
        if self.solution.curve.is_straight:
            structure = structure.replace("two-hinged arch", "beam on two pins")
            return re.sub("curved beam|arch", "beam", structure)
        if isinstance(shape, Polyline) and not any(shape.radii or ()):
            return re.sub("curved beam|arch", "frame", structure.replace("cantilever", "cantilevered frame"))
        return structure

    def headline(self) -> str:
        degree = self.solution.indeterminacy
        statically = f"indeterminate to degree {degree}" if degree else "determinate (degree 0)"
        return f"{self._name().capitalize()}, statically {statically}"

    def _best_facts(self, best: BestForm) -> Facts:
        problem, words = self.solution.problem, self.words
        axes = {
            "Best form": best,
            "Dead-load funicular": best.funicular,
            "Parabola": best.parabola,
            "Circle": best.circle,
        }
        if not any(load.case == "dead" for load in problem.loads):
            del axes["Dead-load funicular"]
        facts, label = [], "worst e with traffic" if self.solution.traffic else "worst e"
        for name, axis in axes.items():
            if axis is None:
                facts.append((name, "no such axis carries these loads in compression"))
            else:
                depth = words(axis.depth, "length")
                facts.append((name, f"{label} = {words(axis.eccentricity, 'length')}; needs a depth of {depth}"))
        return [*facts, ("Crown hinge", f"x = {words(best.hinge, 'length')}")]

    def leading_facts(self) -> Facts:
        solution, words = self.solution, self.words
        facts = self._best_facts(solution.best_form) if solution.best_form else []
        if solution.combinations:
            return facts + beside_traffic(combined_buckling(solution.combinations, words), solution.verdict, words)
        return facts + beside_traffic(buckling_facts(solution.safety, words), solution.verdict, words)

    def envelope_facts(self, states: Mapping[str, Any], envelope: Envelope) -> Facts:
        facts, words = super().envelope_facts(states, envelope), self.words
        if self.solution.problem.tie:
            name = max(states, key=lambda name: states[name].tie_force)
            facts.append(("Tension in the tie", f"{words(states[name].tie_force, 'force')} ({name})"))
        if leaving := [name for name, each in states.items() if each.rib_check and each.rib_check.outside_rib]:
            facts.append(("Thrust line", f"leaves the rib ({', '.join(leaving)})"))
        return facts

    def _second_order_facts(self) -> Facts:
        solution = self.solution
        if solution.combinations:
            second_orders = {name: each.second_order for name, each in solution.combinations.items()}
            states = {name: each for name, each in second_orders.items() if each}
            if not states:
                return []
            envelope = envelope_of({name: each.readings for name, each in states.items()})
            heading = second_order_heading(second_orders, has_traffic=bool(solution.moving))
            return indented(heading, self.envelope_facts(states, envelope))
        bent = solution.second_order
        if bent is None:
            return []
        readings, words = bent.readings, self.words
        own = [
            ArchReport(bent, words).thrust_fact(),
            *moment_facts(readings, words),
            *normal_force_facts(readings, words),
        ]
        own.append(("Greatest movement", words(bent.deflection.largest.value, "length")))
        if bent.rib_check:
            own += rib_facts(bent.rib_check, readings, words)
        return indented(second_order_heading({}, has_traffic=bool(solution.moving)), own)

    def facts(self) -> Facts:
        second_order = self._second_order_facts()
        if not second_order:
            return super().facts()
        leading = self.leading_facts()
        return [*leading, *second_order, *indented("First order", super().facts()[len(leading) :])]

    def own_tables(self) -> list[TextTable]:
        bent = self.solution.second_order
        tables = ArchReport(bent, self.words).own_tables() if bent else []
        return [*super().own_tables(), *(table._replace(title=f"{table.title}, second order") for table in tables)]

    def own_columns(self, name: str) -> list[tuple[str, Columns]]:
        bent = self.solution.second_order
        second = ArchReport(bent, self.words).own_columns(f"{name} second order".strip()) if bent else []
        return [*super().own_columns(name), *second]

    def remarks(self) -> list[str]:
        return [*super().remarks(), *traffic_remarks(self.solution.verdict), *unchecked(self.solution.safety)]

    def _imposed_facts(self) -> Facts:
        """The loads that the form diagram cannot show."""
        loads, words, facts = self.solution.problem.loads, self.words, []
        if change := temperature_change(loads):
            facts.append(("Temperature", f"{words.number(abs(change))} degrees {'warmer' if change > 0 else 'colder'}"))
        for load in loads:
            if isinstance(load, SettlementLoad):
                parts = directed(words, (load.right, "length"), (-load.down, "length"), (load.ccw, "angle"))
                facts.append((f"Support {load.support} moves", parts))
        return facts

    def _thrust_parts(self, parts: ThrustParts) -> Facts:
        words, facts = self.words, []
        if parts.temperature or parts.settlement:
            causes = {"loads": parts.loads, "temperature": parts.temperature, "settlement": parts.settlement}
            facts += [(f"   from {cause}", words(thrust, "force")) for cause, thrust in causes.items() if thrust]
        if parts.rib_shortening is not None:
            verb = "added" if parts.rib_shortening > 0 else "took away"
            facts.append(
                ("   rib shortening", f"{verb} {words(abs(parts.rib_shortening), 'force')} (already included)")
            )
        return facts

    def _beside_a_beam(self) -> Facts:
        """What the thrust saves. That means something only if a beam would span the same gap under the same loads."""
        solution = self.solution
        thrusts = solution.tie_force is not None or not {"free", "roller"} & set(solution.supports)
        same_loads = solution.rib.loads.loading.vertical and not solution.system.is_imposed_on
        if (
            "free" in solution.supports
            or not (thrusts and same_loads and solution.beam_moment)
            or self.solution.curve.is_straight
        ):
            return []
        extremes = solution.readings.extremes
        share = max(extremes.M_max.value, -extremes.M_min.value) / solution.beam_moment
        return [
            ("Beam of the same span", f"M = {self.words(solution.beam_moment, 'moment')}; this has {share:.0%} of it")
        ]

    def own_facts(self) -> Facts:
        solution, readings, words = self.solution, self.solution.readings, self.words
        facts = [*self._imposed_facts(), self.thrust_fact()]
        if solution.thrust_parts:
            facts += self._thrust_parts(solution.thrust_parts)
        if solution.tie_force is not None:
            facts.append(("Tension in the tie", words(solution.tie_force, "force")))
        facts += reaction_facts(vars(solution.reactions), words)
        facts += [*moment_facts(readings, words), *self._beside_a_beam(), *normal_force_facts(readings, words)]
        if solution.rib_check:
            facts += rib_facts(solution.rib_check, readings, words)
        facts.append(("Length of the axis", words(solution.length, "length")))
        if solution.strains:
            facts.append(("Strains counted", ", ".join(solution.strains)))
        return facts
