"""The verdict on any masonry, as checks and in sentences: whether it stands, by how much, and what that leans on.

Masonry that stands may lean on earth that pushes back, joints that never slide, and stones that never break. Each is
probed by solving again without it. A probe changes no result; it only adds a sentence to the verdict.
"""

import math
from collections.abc import Callable, Mapping

from funicular.core.solution.checks import Check, Outcome, Subject, percent
from funicular.errors import NoSolutionError
from funicular.statics.limit.joint_forces import ROUGHEST
from funicular.statics.limit.limits import LimitState, is_unbounded

# With so many blocks, more joints change the least thickness of a ring or a dome by about a thousandth.
_MANY_BLOCKS = 64

SLIDES = f"It stands only if no joint slides, and even a friction of {ROUGHEST:g} would not hold them."
_NO_MECHANISM = {
    "thrust_min": "No mechanism exists when the supports spread: the thrust has no least value.",
    "thrust_max": "No mechanism exists when the supports close in: the thrust has no greatest value.",
    "tilt_factor": "No mechanism exists under sideways acceleration.",
    "collapse_factor": "No mechanism exists under the live load: only crushing would limit it.",
}
_LIMIT_NAMES = {
    "thrust_min": "The least thrust",
    "thrust_max": "The greatest thrust",
    "min_thickness": "The least thickness",
    "tilt_factor": "The sideways acceleration at which it tips",
    "collapse_factor": "The collapse factor",
    "spread_limit": "The limit of spreading",
}


def not_known(what: str, cause: str, subject: Subject = Subject.MASONRY_LIMIT) -> Check:
    return Check(subject, Outcome.UNSETTLED, f"{what} is not known: {cause}.")


def standing_not_known(cause: str) -> Check:
    return not_known("Whether it stands", cause, Subject.STANDING)


def unsettled_limits(causes: Mapping[str, str]) -> list[Check]:
    """From the cause of each, by the name of its result."""
    return [not_known(_LIMIT_NAMES[name], cause) for name, cause in causes.items()]


def no_mechanisms(limits: Mapping[str, LimitState | None]) -> list[str]:
    """A sentence for each limit that has no bound. They are given by the names of their results."""
    return [said for name, said in _NO_MECHANISM.items() if is_unbounded(limits.get(name))]


def unchecked_crushing(collapse: LimitState | None, strength: float | None, key: str) -> list[Check]:
    """Of masonry that stands. `key` is where the strength would be given."""
    if strength or not is_unbounded(collapse):
        return []
    said = f"Only crushing would limit the live load, and that is not checked; give {key}."
    return [Check(Subject.MASONRY_LIMIT, Outcome.NOT_MADE, said)]


def falls_under_live_load(factor: float | None, vehicle: str = "") -> str:
    """With the collapse `factor`, if that is known, and the place of any `vehicle`."""
    said, load = "It cannot stand under the live load", "it"
    if vehicle:
        said, load = f"It cannot carry the vehicle ({vehicle})", "the live load"
    return f"{said}." if factor is None else f"{said}: it collapses at {percent(factor)} of {load}."


def thickness_margin(thickness: float, least: float) -> str:
    """The geometric factor of safety, in words."""
    return f"{thickness / least:.3g} times as thick as it must be"


def finer(blocks: int) -> int:
    """Many blocks, whose joints include those of so few."""
    return blocks * math.ceil(_MANY_BLOCKS / blocks)


def long_stones(blocks: int, what: str) -> str:
    return (
        "It stands only if its stones can take bending, since the line of thrust leaves them between the joints: "
        f"with {finer(blocks)} {what} it would fall."
    )


def probed(what: str, doubt: Callable[[], str]) -> list[Check]:
    """`doubt` gives a sentence if the masonry falls without `what`, and otherwise none."""
    try:
        said = doubt()
    except NoSolutionError as error:
        return [not_known(f"Whether it stands without {what}", error.cause)]
    return [Check(Subject.STANDING, Outcome.HOLDS, assumption=said)] if said else []
