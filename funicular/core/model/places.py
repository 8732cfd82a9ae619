"""A place as a user writes it, read into one type, so that nothing else need ask how it was written."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from funicular.core.model.fields import Place
from funicular.core.model.loads import Load
from funicular.core.model.names import is_default_end

WrittenPlace: TypeAlias = Place | Sequence[float]
# The keys of a load that hold a place along an axis.
PLACE_KEYS = ("at", "start", "end")


class Location(NamedTuple):
    """One place. Exactly one of `x`, `s`, `name` and `point` is not None.

    `s` is a length along the axis from A. `name` is "A", "B", "crown" or the name of a joint. `point` is x + iy.
    `written` is the place as the problem holds it.
    """

    written: Any
    x: float | None = None
    s: float | None = None
    name: str | None = None
    point: complex | None = None

    @property
    def is_crown(self) -> bool:
        return self.name == "crown"

    @property
    def is_default_end(self) -> bool:
        """Whether it is the "A" or "B" of a load that was given no start or no end."""
        return is_default_end(self.written)

    @property
    def may_be_joint(self) -> bool:
        """Whether it is coordinates, or a name that the user wrote."""
        return self.point is not None or (self.name is not None and not self.is_default_end)


def location_of(place: WrittenPlace) -> Location:
    if isinstance(place, str):
        return Location(place, name=place)
    if isinstance(place, float):
        return Location(place, x=place)
    if isinstance(place, Mapping):
        return Location(place, s=place["s"])
    if isinstance(place, Sequence):
        return Location(place, point=complex(*place))
    return Location(place, x=float(place))


def locations_of(load: Load | None, keys: Sequence[str] = PLACE_KEYS) -> dict[str, Location]:
    """The places of a load, by those of the keys that it has. A list of point loads has no single place, so none."""
    if load is None or load.type == "points":
        return {}
    return {key: location_of(getattr(load, key)) for key in keys if hasattr(load, key)}
