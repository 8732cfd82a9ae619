"""A construction as a list of steps: a caption, and the lines and points it adds."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple, TypeAlias

from funicular.graphic.marks import Mark

# Writes a quantity of some kind, such as "force", with its unit.
Words: TypeAlias = Callable[[float, str], str]
# Steps of one topic share their working lines.
Topic: TypeAlias = Literal[
    "loads", "trial", "polygon", "answer", "three_force", "moment", "eddy", "joint", "beam", "cracked", "stones"
]


class Step(NamedTuple):
    """`method` names the handout that it belongs to; one with none belongs to all.

    `given` is what a student must be told in order to draw it. If the caption speaks of the pole's distance from the
    load line, `pole_distance` is its symbol, and the frame shows it.
    """

    topic: Topic
    caption: str
    marks: list[Mark]
    method: str = ""
    given: str = ""
    pole_distance: str = ""


def marks_of(steps: Iterable[Step]) -> list[Mark]:
    return [mark for step in steps for mark in step.marks]
