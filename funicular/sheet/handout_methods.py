"""The methods that a handout can teach, and which steps of a construction make up each."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from funicular.errors import InputError
from funicular.graphic.steps import Step, marks_of

# A handout should have no more pages of steps than this, which with the task makes 16.
_MOST_STEPS = 15
# So many steps of the method of joints keep a page each: laying off the loads, and the first two joints.
_SHOWN_ALONE = 3
# More captions than this would crowd the diagrams off a page.
_MOST_TO_A_PAGE = 6


class Method(NamedTuple):
    """It begins with the steps of any method that it `builds_on`. `start` names the dot in the empty force diagram."""

    title: str
    task: str
    builds_on: tuple[str, ...] = ()
    start: str = "start the loads here"


# Of those that a problem allows, the first is its main one.
METHODS = {
    "cremona": Method(
        "The Maxwell–Cremona diagram",
        "Find the reactions. Then draw the force diagram joint by joint, from the dot, with a point for each named "
        "space. Measure the force in each bar, and say whether it pushes or pulls.",
        ("three-force", "closing-string"),
        "a",
    ),
    "form-finding": Method(
        "The form from its forces",
        "The drawing is only a sketch. Draw the force diagram that meets the conditions, and from it find where the "
        "joints must lie for every bar to be parallel to its force.",
        start="a",
    ),
    "three-force": Method(
        "The three-force method",
        "Find both reactions, in size and direction. Load one half at a time: the other half then pushes straight "
        "through its two hinges, and three forces in balance meet at one point.",
    ),
    "three-points": Method(
        "A polygon through three points",
        "Draw the funicular polygon of the loads that passes through the three named points. Find its pole with a "
        "trial polygon and two closing strings, and measure the reactions.",
    ),
    "closing-string": Method(
        "The closing string",
        "Lay off the loads, choose a pole and draw its funicular polygon. Close the polygon between the supports, and "
        "use the ray parallel to the closing string to find the reactions. If the structure has a thrust, "
        "find the true pole and draw its polygon too.",
    ),
    "thrust-line": Method(
        "The thrust line from its pole",
        "Lay off the loads, place the pole and draw its rays. Draw the thrust line, and measure the reactions.",
    ),
    "eccentricity": Method(
        "Moments from the thrust line",
        "Draw the thrust line. At the section S, measure its eccentricity e and the normal force N, and from them "
        "find the bending moment M.",
        ("three-points", "closing-string", "thrust-line"),
    ),
    "resultant": Method(
        "The resultant of forces",
        "Reduce the forces to one force or a couple, or show that they are in balance. Find the size with a force "
        "polygon, and the place with a funicular polygon.",
    ),
    "stones": Method(
        "A thrust line, stone by stone",
        "Follow the thrust line from stone to stone down to the ground, with a force polygon for each run of stones. "
        "Measure the forces on the ground. Does the line keep within the stones?",
        start="",
    ),
    "lunes": Method(
        "A dome by lunes",
        "Lay off the weights of the numbered courses, and draw a ray parallel to the meridian under each. Find which "
        "hoops push and which pull, and the force in a ring round the base.",
    ),
    "cracked-lune": Method(
        "The thrust line of a cracked dome",
        "Lay off the weights and the hoop forces of one lune, draw its thrust line, and measure its thrust. Does the "
        "line keep within the stones?",
    ),
}


def chosen_method(steps: Sequence[Step], name: str | None) -> tuple[Method, list[Step]]:
    """The method of that name, or the main one, with its steps."""
    allowed = [each for each in METHODS if any(step.method == each for step in steps)]
    if not allowed:
        raise InputError("this problem has no construction that could be read on paper, so it has no handout")
    name = allowed[0] if name is None else str(name).strip().lower()
    if name not in allowed:
        raise InputError(f'this problem has no method "{name}"; choose from {", ".join(allowed)}', "method")
    method = METHODS[name]
    return method, _grouped([step for step in steps if step.method in ("", name, *method.builds_on)])


def _together(steps: Sequence[Step]) -> Step:
    """A paragraph for each step, without the sentences that the page already has."""
    said: set[str] = set()
    paragraphs = []
    for step in steps:
        sentences = [sentence for sentence in re.split(r"(?<=\.) (?=[A-Z])", step.caption) if sentence not in said]
        said.update(sentences)
        paragraphs.append(" ".join(sentences))
    return steps[0]._replace(caption="\n".join(paragraphs), marks=marks_of(steps))


def _grouped(steps: list[Step]) -> list[Step]:
    """Once the first joints have shown the idea, the others share pages evenly."""
    if len(steps) <= _MOST_STEPS:
        return steps
    first = next((number for number, step in enumerate(steps) if step.topic == "joint"), len(steps))
    alone, rest = steps[: first + _SHOWN_ALONE], steps[first + _SHOWN_ALONE :]
    pages = min(max(_MOST_STEPS - len(alone), math.ceil(len(rest) / _MOST_TO_A_PAGE)), len(rest))
    return alone + [
        _together(rest[len(rest) * page // pages : len(rest) * (page + 1) // pages]) for page in range(pages)
    ]
