"""What fixes a shape without bending: its supports, a condition, and its material. A cable and a form share it."""

from typing import ClassVar

from funicular.core.model.fields import Expansion, Point, Points, PositiveForce, Size, Thrusts
from funicular.core.model.record import shared_fields
from funicular.core.model.span import OneSpan


@shared_fields
class FunicularSpan(OneSpan):
    span: Size | None = None
    points: Points | None = None
    thrust: Thrusts | None = None
    through: Point | None = None
    length: Size | None = None
    max_force: PositiveForce | None = None
    EA: PositiveForce | None = None
    alpha: Expansion | None = None

    # Whether the shape hangs in tension, or stands in compression.
    in_tension: ClassVar[bool]
    # The keys of which one fixes the shape.
    condition_keys: ClassVar[tuple[str, ...]]
    # The key for the greatest vertical distance from the chord.
    depth_key: ClassVar[str]

    @property
    def conditions(self) -> tuple[str, ...]:
        """The names of those that are given: one, or two if the span is to be found."""
        return tuple(name for name in self.condition_keys if getattr(self, name) is not None)
