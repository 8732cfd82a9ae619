"""An elastic arch, beam or frame in words."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

from funicular.core.model.loads import SettlementLoad, temperature_change
from funicular.core.model.shapes import Polyline
from funicular.core.solution.values import BestForm
from funicular.kinds.arch.elastic_arch import ElasticArch, ThrustParts
from funicular.kinds.arch.solution import ArchSolution
from funicular.kinds.shared.loaded_report import ElasticReport, settlement_fact, statically, temperature_words
from funicular.kinds.shared.report import SpanReport
from funicular.report.member_columns import member_columns
from funicular.report.member_words import (
    extremes_table,
    moment_facts,
    normal_force_facts,
    reaction_facts,
    rib_facts,
    stations_tables,
)
from funicular.report.report import Columns, Facts, TextTable
from funicular.statics.elastic.envelope import Envelope

Arch_co = TypeVar("Arch_co", bound=ArchSolution, covariant=True)


class AxisReport(SpanReport[Arch_co]):
    """Of any given axis, elastic or of masonry."""

    def own_tables(self) -> list[TextTable]:
        readings, words = self.solution.readings, self.words
        return [*stations_tables("Stations", readings, words, "NVMe"), extremes_table("Extremes", readings, words)]

    def own_columns(self, name: str) -> list[tuple[str, Columns]]:
        return [(name or "arch", member_columns(self.solution.readings, self.words, self.solution.hinges.tolist()))]


class ArchReport(ElasticReport, AxisReport[ElasticArch]):
    solution: ElasticArch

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
        return f"{self._name().capitalize()}, {statically(self.solution.indeterminacy)}"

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
        best = self.solution.best_form
        return (self._best_facts(best) if best else []) + super().leading_facts()

    def envelope_facts(self, states: Mapping[str, Any], envelope: Envelope) -> Facts:
        facts, words = super().envelope_facts(states, envelope), self.words
        if self.solution.problem.tie:
            name = max(states, key=lambda name: states[name].tie_force)
            facts.append(("Tension in the tie", f"{words(states[name].tie_force, 'force')} ({name})"))
        if leaving := [name for name, each in states.items() if each.rib_check and each.rib_check.outside_rib]:
            facts.append(("Thrust line", f"leaves the rib ({', '.join(leaving)})"))
        return facts

    def second_order_facts(self) -> Facts:
        solution, readings, words = self.solution, self.solution.readings, self.words
        facts = [self.thrust_fact(), *moment_facts(readings, words), *normal_force_facts(readings, words)]
        facts.append(("Greatest movement", words(solution.deflection.largest.value, "length")))
        if solution.rib_check:
            facts += rib_facts(solution.rib_check, readings, words)
        return facts

    def own_columns(self, name: str) -> list[tuple[str, Columns]]:
        bent = self.solution.second_order
        second = self.report_on(bent).own_columns(f"{name} second order".strip()) if bent else []
        return [*super().own_columns(name), *second]

    def _imposed_facts(self) -> Facts:
        """The loads that the form diagram cannot show."""
        loads, words, facts = self.solution.problem.loads, self.words, []
        if change := temperature_change(loads):
            facts.append(("Temperature", temperature_words(change, words)))
        facts += [settlement_fact(load, words) for load in loads if isinstance(load, SettlementLoad)]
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
        facts += reaction_facts(solution.reactions, words)
        facts += [*moment_facts(readings, words), *self._beside_a_beam(), *normal_force_facts(readings, words)]
        if solution.rib_check:
            facts += rib_facts(solution.rib_check, readings, words)
        facts.append(("Length of the axis", words(solution.length, "length")))
        if solution.strains:
            facts.append(("Strains counted", ", ".join(solution.strains)))
        return facts
