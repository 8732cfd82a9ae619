"""What arches and cables share: one member from A to B, with envelopes, influence lines and moving loads."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from funicular.core.model.parts import Moving
from funicular.core.model.span import OneSpan
from funicular.core.solution.solution import Solution
from funicular.core.solution.values import Reactions
from funicular.statics.elastic.envelope import Envelope, envelope_of
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.traffic.influence import Response
from funicular.statics.elastic.traffic.moving import MovingEnvelope, Traffic


@dataclass(frozen=True, eq=False, kw_only=True)
class SpanSolution(Solution):
    problem: OneSpan

    @cached_property
    def readings(self) -> Readings:
        raise NotImplementedError

    @cached_property
    def thrust(self) -> float:
        raise NotImplementedError

    @cached_property
    def reactions(self) -> Reactions:
        raise NotImplementedError

    @cached_property
    def response(self) -> Response:
        """To a travelling unit load; refused where loads do not superpose."""
        raise NotImplementedError

    @property
    def travelled(self) -> Readings:
        """The member that moving loads act on."""
        return self.readings

    @property
    def superposed(self) -> Moving | None:
        """The moving loads, if their effects follow from influence lines."""
        return self.problem.moving

    @property
    def at_rest(self) -> dict[str, float]:
        """The quantities of `Response.whole`, under the problem's own loads."""
        return {"thrust": self.thrust, **self.reactions.by_name()}

    @cached_property
    def envelope(self) -> Envelope | None:
        return envelope_of_spans(self.combinations) if self.combinations else None

    @cached_property
    def traffic(self) -> Traffic | None:
        moving = self.superposed
        if moving is None or not (moving.axles or moving.lane):
            return None
        return Traffic(moving, self.response, self.travelled)

    @cached_property
    def moving(self) -> MovingEnvelope | None:
        return self.traffic.envelope(self.response, self.at_rest) if self.traffic else None


def envelope_of_spans(states: Mapping[str, SpanSolution]) -> Envelope:
    """From the state under each combination; with the girder's, if there is one."""
    members = {name: each.readings for name, each in states.items()}
    girders = {name: each.travelled for name, each in states.items() if each.travelled is not each.readings}
    return envelope_of(members, girders)
