"""Finding the joint, or the place on a member, that a user means."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.model.fields import PLACE
from funicular.core.model.places import Location, WrittenPlace, location_of
from funicular.core.numerics.plane import Vectors
from funicular.errors import InputError, suggestion

# Coordinates pick out a joint that is within this share of the structure's size.
_NEAR = 2e-3
# Coordinates pick out a joint only if every other is at least so many times as far from them.
_TIMES_AS_FAR = 3
# Millimetres and centimetres to the metre, and inches to the foot.
_UNIT_RATIOS = (1000, 100, 12)
# Suggestions are sought among so many names, which keeps a refusal quick.
_MOST_SUGGESTED = 2000


def _unknown(name: str, known: Sequence[str], thing: str, key: str) -> InputError:
    advice = suggestion(name, known[:_MOST_SUGGESTED])
    if "?" not in advice and len(known) > 12:
        advice = f"the first are {', '.join(known[:12])}"
    return InputError(f"there is no {thing} {name!r}; {advice}", key)


class JointFinder:
    """The number of a joint, from its name or its coordinates."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names, self.numbers = names, dict(zip(names, range(len(names)), strict=True))
        self._points: Vectors = np.empty(0, complex)
        self._size = 0.0

    def place(self, points: Vectors, size: float) -> None:
        """Once their points are known, joints can be found by coordinates too."""
        self._points, self._size = points, size

    @staticmethod
    def listed(name: str, names: Sequence[str], thing: str, key: str) -> int:
        if name not in names:
            raise _unknown(name, names, thing, key)
        return names.index(name)

    def named(self, name: str, key: str) -> int:
        if name not in self.numbers:
            raise _unknown(name, self.names, "joint", key)
        return self.numbers[name]

    def _at(self, point: complex, key: str) -> int:
        distances = np.abs(self._points - point)
        joint = int(distances.argmin())
        others = np.delete(distances, joint).min(initial=np.inf)
        if distances[joint] > min(_NEAR * self._size, others / _TIMES_AS_FAR):
            at = self._points[joint]
            raise InputError(
                f"there is no joint at ({point.real:.10g}, {point.imag:.10g}); the nearest is {self.names[joint]}, "
                f"at ({at.real:.10g}, {at.imag:.10g}){self._in_another_unit(point)}",
                key,
            )
        return joint

    def _in_another_unit(self, point: complex) -> str:
        """Coordinates read off a drawing are in its unit, which need not be the problem's."""
        for ratio in _UNIT_RATIOS:
            distances = np.abs(self._points - point / ratio)
            joint = int(distances.argmin())
            if distances[joint] <= _NEAR * min(self._size, abs(point) / ratio):
                return f". Divided by {ratio} it is at {self.names[joint]}: give it in the problem's unit of length"
        return ""

    def joint(self, place: WrittenPlace, key: str) -> int:
        return self.joint_at(location_of(place), key)

    def joint_at(self, location: Location, key: str) -> int:
        """By its name, which may be a whole number, or by its coordinates."""
        if location.point is not None:
            return self._at(location.point, key)
        if location.name is not None:
            return self.named(location.name, key)
        if (joint := self.numbered(location.written)) is not None:
            return joint
        raise InputError('give the name of a joint or its [x, y]; a place along a bar or member needs on = "..."', key)

    def among(self, place: WrittenPlace, joints: Collection[int], thing: str, key: str) -> int | None:
        """Which of the joints of a bar or member a place means, if it means a joint at all.

        "A" and "B" are its ends, as on an arch, only where no joint has that name.
        """
        location = location_of(place)
        name = location.name if location.point is None else self.names[self._at(location.point, key)]
        if name is None or location.is_default_end:
            return None
        if name in ("a", "b") and name not in self.numbers:
            name = name.upper()
        joint = self.numbers.get(name)
        if joint is not None and joint not in joints:
            own = suggestion(name, [self.names[each] for each in joints if each < len(self.names)])
            raise InputError(f"the joint {name} does not lie on this {thing}; {own}", key)
        return joint

    def numbered(self, place: WrittenPlace) -> int | None:
        """The joint whose name is this number."""
        number = location_of(place).x
        return None if number is None else self.numbers.get(f"{number:.15g}")

    def on_member(self, place: WrittenPlace, joints: Mapping[int, float], curve: Curve, key: str) -> float:
        """The t of a place. `joints` gives that of each joint on the member."""
        joint = self.among(place, joints, "member", key)
        if joint is not None:
            return joints[joint]
        try:
            return curve.locate(PLACE.check(place, None), key)
        except InputError as error:
            raise InputError(error.cause, key) from None
