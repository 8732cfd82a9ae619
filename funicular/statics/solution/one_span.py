"""What the results of arches and cables share: combinations, influence lines and moving loads."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from funicular.errors import InputError
from funicular.geometry.curve import off_span
from funicular.model.fields import LENGTH, Table, array
from funicular.model.problems import Structure
from funicular.numerics.plane import Floats, distinct
from funicular.statics.member.readings import Readings
from funicular.statics.solution.envelope import Envelope, envelope_of
from funicular.statics.solution.solution import Result
from funicular.statics.solution.values import tidy
from funicular.statics.traffic.influence import Influence, ReactionLines, Response, SectionLines, SupportLines
from funicular.statics.traffic.moving import MovingEnvelope, Traffic


class StructureResult(Result, Readings):
    """The ordinary results are for all the loads together, unfactored; `combinations` has one for each combination."""

    problem: Structure
    combinations: Mapping[str, Self] = Table({})

    @property
    def _travelled(self) -> Readings:
        """The member that moving loads act on."""
        return self

    @cached_property
    def _response(self) -> Response:
        raise NotImplementedError

    def _static(self, name: str) -> float:
        """A quantity of `Response.whole` under the problem's own loads."""
        support, _, key = name.partition(".")
        holder: Any = self._travelled if key or name == "hanger_load" else self
        return float(getattr(getattr(holder.reactions, support), key) if key else getattr(holder, name))

    def _unit_of(self, name: str) -> float:
        size = self._travelled._member.size
        return size if name.endswith(".m") else 1 / size if name == "hanger_load" else 1.0

    @cached_property
    def envelope(self) -> Envelope | None:
        """The worst of the combinations, with the one that governs."""
        girders = {
            name: result._travelled for name, result in self.combinations.items() if result._travelled is not result
        }
        return envelope_of(self.combinations, girders) if self.combinations else None

    def influence(self, x: ArrayLike | None = None) -> Influence:
        """The influence lines for a downward unit load at each x; by default at 101 even steps and at every kink."""
        response, member = self._response, self._travelled._member
        deck, origin, tolerance = response.deck, member.origin.real, 1e-11 * member.size
        sections = response.sections(self._travelled._station_t)
        if x is None:
            splits = np.unique(sections.split)
            kinks = deck.x_of(response.hinges)
            local = np.sort(
                np.append(
                    distinct(np.concatenate([np.linspace(deck.left, deck.right, 101), kinks, splits]), tolerance),
                    splits,
                )
            )
            nudge: Floats | float = np.append(
                np.where(np.diff(local) <= tolerance, -2 * tolerance, 2 * tolerance), 2 * tolerance
            )
        else:
            try:
                local, nudge = np.atleast_1d(array(LENGTH).check(x, None)) - origin, -2 * tolerance
            except InputError as error:
                raise InputError(error.cause, "x") from None
            if (off := (local < deck.left - tolerance) | (local > deck.right + tolerance)).any():
                raise off_span(local[off][0] + origin, deck.left + origin, deck.right + origin, "x")
        basis = response.basis(np.clip(local, deck.left, deck.right))
        whole = {name: tidy(row @ basis, self._unit_of(name)) for name, row in response.whole.items()}
        supports = SupportLines(*(ReactionLines(*(whole[f"{end}.{key}"] for key in ("fx", "fy", "m"))) for end in "AB"))
        stations = tuple(
            SectionLines(*map(tidy, lines, (1, 1, member.size))) for lines in sections(basis, local, nudge)
        )
        places = tidy(local + origin, member.size)
        return Influence(
            places, whole.get("thrust"), supports, stations, whole.get("tie_force"), whole.get("hanger_load")
        )

    @cached_property
    def _traffic(self) -> Traffic | None:
        moving = self.problem.moving
        return Traffic(moving, self._response, self._travelled) if moving and (moving.axles or moving.lane) else None

    @cached_property
    def moving(self) -> MovingEnvelope | None:
        """The worst effects of the problem's moving loads."""
        traffic = self._traffic
        if traffic is None:
            return None
        names, rows = list(self._response.whole), np.array(list(self._response.whole.values()))
        ranges = traffic.at_supports(rows, list(map(self._unit_of, names)), list(map(self._static, names)))
        whole = dict(zip(names, ranges, strict=True))
        return MovingEnvelope(
            whole.get("thrust"),
            {end: {key: whole[f"{end}.{key}"] for key in ("fx", "fy", "m")} for end in "AB"},
            tuple(traffic.at_stations(self._travelled._station_t)),
            traffic.anywhere(),
            whole.get("tie_force"),
            whole.get("hanger_load"),
        )

    def _entries(self) -> dict[str, Any]:
        lines = self.influence() if self.problem.moving else None
        further = {
            "combinations": self.combinations or None,
            "envelope": self.envelope,
            "influence": lines,
            "moving": self.moving,
        }
        return super()._entries() | further
