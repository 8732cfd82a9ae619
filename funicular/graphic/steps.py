"""A construction as a list of steps: a caption, and the lines and points it adds."""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

# Writes a quantity of some kind, such as "force", with its unit.
Words: TypeAlias = Callable[[float, str], str]


class Mark(NamedTuple):
    """A line from `start` to `end`, or a point. `number` ties a string to its ray and to its point of the load line."""

    diagram: Literal["form", "force"]
    role: str
    start: complex
    end: complex | None = None
    label: str = ""
    number: int | None = None


class Step(NamedTuple):
    """`topic` groups steps that share their working lines: loads, trial, polygon, three_force, moment, eddy.

    `method` names the handout that it belongs to; one with none belongs to all. `given` is what a student must be
    told in order to draw it.
    """

    topic: str
    caption: str
    marks: list[Mark]
    method: str = ""
    given: str = ""
