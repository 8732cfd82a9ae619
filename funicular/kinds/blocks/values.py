"""The small records that the results of masonry of several parts are made of."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RingThrusts:
    """The range of a ring's horizontal force. An end that does not exist is None."""

    thrust_min: float | None
    thrust_max: float | None


@dataclass(frozen=True)
class MovingJoint:
    """A joint of a mechanism `between` two stones. It is a "hinge" about x and y, is "sliding", or is wholly "open"."""

    x: float
    y: float
    at: str
    between: tuple[str, str]


@dataclass(frozen=True)
class Foot:
    """Where the line meets the ground `under` a stone, and the reaction there. `e` is from the `width`'s middle."""

    under: str
    x: float
    y: float
    fx: float
    fy: float
    e: float
    width: float
