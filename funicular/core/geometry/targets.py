"""The bars and members that a load or a vehicle is `on`, found by their names."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from funicular.core.geometry.framework import Framework
from funicular.core.geometry.joint_finder import JointFinder
from funicular.errors import InputError


class BarOrMember(NamedTuple):
    """A bar or a member, by its number."""

    bar: int | None
    member: int | None


class Targets:
    """The bars and members of a framework, by name."""

    def __init__(self, framework: Framework) -> None:
        self._framework = framework

    @cached_property
    def _numbers(self) -> dict[str, int]:
        names = [*self._framework.bars.names, *(member.name for member in self._framework.members)]
        return dict(zip(names, range(len(names)), strict=True))

    def named(self, names: Sequence[str], key: str, *, directed: bool = False) -> list[BarOrMember]:
        """Each may be named from either end, unless what is put on it is `directed`."""
        bars, found = len(self._framework.lengths), {}
        for name in names:
            turned = "-".join(reversed(name.split("-")))
            number = self._numbers.get(name, self._numbers.get(turned))
            if directed and number is not None and name not in self._numbers:
                cause = f'a ramp, a pressure and an s are read from the first end of {turned}; write on = "{turned}"'
                raise InputError(f"{cause}, and give the load in that direction", key)
            if number is None:
                number = JointFinder.listed(name, list(self._numbers), "bar or member", key)
            if number in found:
                raise InputError(f"{name} is listed twice; remove one", key)
            found[number] = BarOrMember(number, None) if number < bars else BarOrMember(None, number - bars)
        return list(found.values())
