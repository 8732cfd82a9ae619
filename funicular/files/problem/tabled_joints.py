"""The supports and loads in a table of joints, held against those that the problem gives."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from funicular.core.model.loads import MomentLoad, PointLoad, PointLoads, SettlementLoad
from funicular.errors import InputError, shown
from funicular.kinds.structure.model import Structure, Support

if TYPE_CHECKING:
    from funicular.files.tables.joint_table import TabledJoints
    from funicular.files.tables.support_columns import TabledSupport

_KEY = "joints.file"
# More supports than this would bury a message.
_MOST_LISTED = 10


def tabled_supports(table: "TabledJoints", file: str, notes: list[str]) -> dict[str, Any]:
    """For a problem that gives none of its own."""
    for support, text, place in table.supports[0].values():
        if support is None:
            cause = f"{shown(text)} does not say how the joint is held; write pin, roller or fixed"
            raise InputError(f"{file}: {place}: {cause}, or give supports in [structure]", _KEY)
    listed = [f"{name} ({each.text})" for name, each in table.supports[0].items()]
    if len(table.supports) > 1:
        notes.append(f"{file}: 1 or yes is taken as held, so the supports are {', '.join(listed[:_MOST_LISTED])}.")
    return {name: each.support for name, each in table.supports[0].items()}


def _joint_at(place: Any, table: "TabledJoints") -> str:
    """The name of the joint that a support or a load is given at. Whether it is near enough is checked on solving."""
    if isinstance(place, tuple):
        return min(table.places, key=lambda name: math.dist(table.places[name], place))
    return f"{place:.15g}" if isinstance(place, float) else str(place)


def _agrees(tabled: Any, given: str | Support, has_members: bool) -> bool:
    kind = given if isinstance(given, str) else given.type
    if isinstance(tabled, Mapping):
        return isinstance(given, Support) and kind == "roller" and given.angle in (0, 180, -180)
    # A table does not give a roller's angle, and among bars a fixed joint is a pin.
    return tabled in (None, kind) or (not has_members and {tabled, kind} == {"pin", "fixed"})


def check_supports(table: "TabledJoints", problem: Structure, file: str) -> None:
    given = problem.supports
    by_joint = dict(given) if isinstance(given, Mapping) else {_joint_at(each.at, table): each for each in given}

    def differences(reading: Mapping[str, "TabledSupport"]) -> list[str]:
        has_members = bool(problem.members)
        return [
            name
            for name, each in reading.items()
            if name not in by_joint or not _agrees(each.support, by_joint[name], has_members)
        ]

    likeliest, *others = table.supports
    if not differences(likeliest) or any(
        other.keys() == by_joint.keys() and not differences(other) for other in others
    ):
        return
    name = differences(likeliest)[0]
    _, text, place = likeliest[name]
    own = "another support" if name in by_joint else "no support"
    cause = f"this says {shown(text)}, and [structure] gives the joint {name} {own}; mend one"
    raise InputError(f"{file}: {place}: {cause}, or leave supports out of [structure]", _KEY)


def check_loads(table: "TabledJoints", problem: Structure, file: str) -> None:
    if not table.loaded:
        return
    places: list[Any] = []
    for load in problem.loads:
        if isinstance(load, PointLoad | MomentLoad):
            places.append(load.at)
        elif isinstance(load, SettlementLoad):
            places.append(load.support)
        elif isinstance(load, PointLoads):
            at: Any = load.at
            y: Any = load.y
            places += list(at) if y is None else list(np.broadcast(at, y))
    loaded = {_joint_at(place, table) for place in places}
    for name, place in table.loaded.items():
        if name not in loaded:
            cause = f"no load acts on the joint {name}, so this would be passed over"
            advice = f'add [[loads]] with type = "table" and file = "{file}", or begin the heading with \'note\''
            raise InputError(f"{file}: {place}: {cause}; {advice}", _KEY)
