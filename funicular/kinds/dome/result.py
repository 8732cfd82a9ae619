"""The result of a dome, as a user sees it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from funicular.core.model.fields import PLACE, Place
from funicular.core.model.python_hints import put_hints_in_python
from funicular.errors import InputError
from funicular.kinds.dome.model import Dome
from funicular.kinds.result import Result

if TYPE_CHECKING:
    from funicular.core.solution.values import Extreme
    from funicular.kinds.dome.solution import DomeLimits, DomeSolution, DomeStation, Kink, Zone


class DomeResult(Result):
    """The membrane forces of a `Dome`, per length and positive in tension, in the problem's units.

    Only `masonry` tells of the dome once it has cracked.

    >>> import funicular as fn
    >>> dome = fn.Dome(fn.Circle(span=20, rise=10), loads=[fn.DistributedLoad(down=5, per="length")])
    >>> result = fn.solve(dome)
    >>> round(result.at("A").hoop, 6), round(result.hoop_tension[0].upper.slope, 2)
    (50.0, 51.83)
    """

    _keys = (
        *("thrust", "ring_force", "oculus_force", "weight", "rise", "hoop_tension", "kinks", "extremes", "stations"),
        "masonry",
    )
    _solution: DomeSolution
    problem: Dome

    @property
    def thrust(self) -> float:
        """Outwards, per length of the base."""
        return self._solution.thrust

    @property
    def ring_force(self) -> float:
        """The tension in a base ring that takes the thrust."""
        return self._solution.ring_force

    @property
    def oculus_force(self) -> float | None:
        """The force in the ring round the oculus, if there is one: negative, in compression."""
        return self._solution.oculus_force

    @property
    def weight(self) -> float:
        """All the load on the base."""
        return self._solution.weight

    @property
    def rise(self) -> float:
        """The height above the base of the crown, or of the rim of the oculus."""
        return self._solution.rise

    @property
    def hoop_tension(self) -> tuple[Zone, ...]:
        """The zones whose hoops pull, from the base up, each with its `lower` and `upper` station."""
        return self._solution.hoop_tension

    @property
    def kinks(self) -> tuple[Kink, ...]:
        """The corners of the meridian, each with the `ring_force` that it needs."""
        return self._solution.kinks

    @property
    def extremes(self) -> Mapping[str, Extreme] | None:
        """By "meridian_max", "meridian_min", "hoop_max" and "hoop_min". None if the crown's force is infinite."""
        return self._solution.extremes

    @property
    def stations(self) -> tuple[DomeStation, ...]:
        """`x`, `y`, `s`, `slope`, `meridian` and `hoop` at each of the problem's stations."""
        return self._solution.stations

    @property
    def masonry(self) -> DomeLimits | None:
        """Whether the cracked dome stands, its least thickness and its least thrust."""
        return self._solution.masonry

    def at(self, place: Place) -> DomeStation:
        """At an x, "A", "B", "crown" or {"s": length from A}; at a kink, just above it."""
        try:
            checked = PLACE.check(place, None)
        except InputError as error:
            put_hints_in_python(error)
            raise error.within("place") from None
        t, beyond = self._solution.membrane.locate(checked, "place")
        return self._solution.station(t, beyond=beyond)
