"""What stands on one span keeps its share of the way from A to B."""

import dataclasses
from collections.abc import Callable, Iterator
from functools import cache
from typing import TypeVar

from funicular.core.geometry.axis import curve_of
from funicular.core.model.problem import BaseProblem
from funicular.core.model.shapes import Best, Funicular, Polyline, Shape, Spline, described_points
from funicular.kinds.carrying import Carrying, PlaceMove, Stretching, bays_between, places_of
from funicular.sheet.handles import Data, KeyPath

Problem = TypeVar("Problem", bound=BaseProblem)


class SpanCarrying(Carrying[Problem]):
    def points(self, problem: Problem) -> list[complex]:
        """From A to B; none if the span is to be found."""
        raise NotImplementedError

    def given_length(self, problem: Problem) -> float | None:
        """None if only a solution tells it."""
        raise NotImplementedError

    def own_moves(self) -> list[PlaceMove]:
        """Of what is not a place along the span."""
        return []

    def bay_ends(self) -> tuple[list[complex], list[complex]]:
        """The points between which places keep their share, as they were and as they are."""
        was, now = self.points(self.old), self.points(self.new)
        return [was[0], was[-1]], [now[0], now[-1]]

    def _paths(self) -> Iterator[KeyPath]:
        table = self.new.kind
        for entries in (["loads"], [table, "loads"], ["section", "parts"]):
            yield from places_of(self.document, list(entries))
        others: list[KeyPath] = [["stations"], [table, "hinges"], ["girder", "hinges"], ["tie", "at"]]
        yield from others
        yield [table, "through", 0]

    def _stretched(self, growth: Callable[[], float]) -> list[PlaceMove]:
        was, now = self.bay_ends()
        bays = bays_between([each.real for each in was], [each.real for each in now])
        return [(path, Stretching(bays, growth)) for path in self._paths()]

    def _found_length(self, problem: Problem) -> float:
        unneeded: Data = {key: None for key in ("moving", "stability") if hasattr(problem, key)}
        return float(self.solve(dataclasses.replace(problem, **unneeded)).length)

    def growth(self) -> float:
        """The new length over the old."""
        before = self.given_length(self.old) or self._found_length(self.old)
        if after := self.given_length(self.new):
            return after / before
        # No line is shorter than its chord, so in this trial every place is on it.
        now = self.points(self.new)
        trial = self.moved(self._stretched(lambda: abs(now[-1] - now[0]) / before))
        return self._found_length(trial) / before

    def moves(self) -> list[PlaceMove]:
        if not (self.points(self.old) and self.points(self.new)):
            return []
        return [*self._stretched(cache(self.growth)), *self.own_moves()]


class ShapeCarrying(SpanCarrying[Problem]):
    """For a problem whose axis is given by a shape."""

    geometry = ("shape",)

    def shape(self, problem: Problem) -> Shape:
        raise NotImplementedError

    def points(self, problem: Problem) -> list[complex]:
        return list(described_points(self.shape(problem)).tolist())

    def given_length(self, problem: Problem) -> float | None:
        shape = self.shape(problem)
        if isinstance(shape, Funicular | Best):
            return getattr(shape, "length", None)
        curve = curve_of(shape)
        return float(curve.s_at(curve.length))

    def bay_ends(self) -> tuple[list[complex], list[complex]]:
        """The inner points of a polyline or a spline stay when an end moves, and so does all that lies between them."""
        was, now = self.points(self.old), self.points(self.new)
        keep_points = all(isinstance(self.shape(each), Polyline | Spline) for each in (self.old, self.new))
        if keep_points and len(was) == len(now):
            return was, now
        return super().bay_ends()
