"""The handles of a cable or a form: its supports, its pole and its depth."""

import math
from typing import Any

import numpy as np

from funicular.core.model.record import given
from funicular.core.model.shapes import supports_of
from funicular.kinds.cable.family_figure import FamilyFigure
from funicular.kinds.cable.figure import CableFigure
from funicular.kinds.cable.model import CONDITIONS
from funicular.kinds.cable.solution import CableSolution, FamilySolution
from funicular.kinds.shared.handles import SpanHandles
from funicular.report.report import Solved_co
from funicular.sheet.handles import DEEPEST, Data, KeyPath, Probe, edit, rounded
from funicular.statics.elastic.members.readings import Readings

# Of a family, so many poles are drawn with their rays.
_MOST_POLES = 12


class _HangingHandles(SpanHandles[Solved_co]):
    @property
    def first(self) -> CableSolution:
        """The shape, or the first of several."""
        raise NotImplementedError

    @property
    def readings(self) -> Readings:
        return self.first.readings

    def add_ends(self) -> None:
        problem, span = self.first.problem, self.first.span
        if self.first.span_was_found:
            # Given supports leave room for one condition.
            self.add_supports([span.origin, span.origin + span.end], problem.conditions[1:])
        else:
            self.add_supports(supports_of(problem.span, problem.points), ["span"])

    def add_pole(self, name: str, path: KeyPath, figure: CableFigure, **more: Any) -> None:
        thrust = edit(path, figure.solution.thrust, figure.span.sense / self.force_scale)
        # The thrust times the depth stays about the same.
        share = min(1.0, figure.solution.depth / (DEEPEST * figure.span.width))
        thrust["least"] = max(rounded(share * figure.solution.thrust, 3), 10.0 ** -thrust["digits"])
        self.add(name, "pole", figure.drawn.pole * self.force_scale, [thrust], "force", **more)

    def sizes(self) -> Data:
        sizes, one = super().sizes(), self.first.strung or self.first
        low, high = (one.span.origin.imag + reach for reach in one.found.reach(0.0))
        values = {"thrust": one.thrust, "sag": one.depth, "rise": one.depth, "lowest": low, "highest": high}
        values |= {"length": one.found.unstretched, "max_force": one.found.greatest_force}
        through = [sizes["place"], rounded(one.readings.at(sizes["place"]).y)]
        return sizes | {"conditions": {key: rounded(value) for key, value in values.items()} | {"through": through}}


class CableHandles(_HangingHandles[CableSolution]):
    @property
    def first(self) -> CableSolution:
        return self.solution

    def _restated(self, key: str) -> Data:
        """What else changes when a drag sets the condition `key`."""
        if not self.solution.span_was_found:
            return {"drop": list(CONDITIONS[self.table])}
        if key in self.solution.problem.conditions:
            return {}
        return {"drop": list(CONDITIONS[self.table]), "set": {"span": self.solution.span.width}}

    def _across(self) -> Data:
        """Beyond the load line the shape is mirrored. Only a cable takes a girder or a rolling load."""
        solution = self.solution
        if solution.girder or solution.problem.moving:
            return {}
        across: Data = {"kind": "form" if self.table == "cable" else "cable", "drop": list(CONDITIONS[self.table])}
        if solution.span_was_found:
            across["set"] = {"span": solution.span.width}
        return {"across": across}

    def sizes(self) -> Data:
        """`as_arch` holds the keys that give an arch this very form."""
        solution, problem = self.solution, self.solution.problem
        # An arch's funicular shape does not stretch, and so is not the form that does.
        stretches = problem.EA or problem.alpha or problem.strung
        if self.table != "form" or problem.combinations or stretches:
            return super().sizes()
        shape: Data = {"span": solution.span.width, "thrust": solution.thrust}
        if not solution.span_was_found:
            shape = {
                key: value for key, value in given(problem).items() if key in (*problem.conditions, "span", "points")
            }
        return super().sizes() | {"as_arch": shape}

    def _add_depth(self, figure: CableFigure) -> None:
        """On the shape that the condition is about."""
        shape, state = figure.behind.get("strung", figure.shape), self.solution.strung or self.solution
        key = "sag" if figure.hanging else "rise"
        gaps = shape.imag - figure.span.slope * shape.real
        deepest = int(np.abs(gaps).argmax())
        depth = edit([self.table, key], state.depth, math.copysign(1, gaps[deepest]) * 1j / self.scale)
        at = shape[deepest] * self.scale
        self.add(key.capitalize(), "point", at, [depth], **self._restated(key))

    def add_own(self) -> None:
        problem, girder, figure = self.solution.problem, self.solution.girder, self.figure
        self.add_ends()
        if not isinstance(figure, CableFigure):
            # Combinations have a pole each, which the condition fixes.
            return
        if self.solution.rolled and self.solution.rolled.weightless:
            # Only its length can fix it.
            return
        if not self.solution.strung:
            # The pole on the sheet is that of the loaded cable, whose thrust is then no condition.
            self.add_pole("Pole", [self.table, "thrust"], figure, **self._restated("thrust"), **self._across())
        if problem.through:
            self.add_point("Point C", "point", [self.table, "through"], complex(*problem.through))
        else:
            self._add_depth(figure)
        if girder and girder.hinge is not None:
            along = edit(["girder", "hinges", 0], girder.hinge + figure.origin.real, 1 / self.scale)
            self.add("Girder hinge", "hinge", complex(girder.hinge, figure.deck) * self.scale, [along])


class FamilyHandles(_HangingHandles[FamilySolution]):
    figure: FamilyFigure

    @property
    def first(self) -> CableSolution:
        return self.solution.members[0]

    def add_own(self) -> None:
        self.add_ends()
        for number, member in enumerate(self.figure.members[:_MOST_POLES]):
            self.add_pole(f"Pole {number + 1}", [self.table, "thrust", number], member)

    def probes(self) -> list[Probe]:
        return []
