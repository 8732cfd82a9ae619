"""What stands on a member or a bar keeps its share of the way between the joints that hold it."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.framework import Framework
from funicular.core.model.loads import targets_of
from funicular.core.model.places import location_of
from funicular.core.model.split_loads import split_loads
from funicular.errors import InputError
from funicular.kinds.carrying import Bay, Carrying, PlaceMove, Stretching, bays_between, places_of, point_moves
from funicular.kinds.structure.assembly import assemble
from funicular.kinds.structure.member_axis import axis_between
from funicular.kinds.structure.model import Member, Structure, member_name
from funicular.sheet.handles import Data, KeyPath

# Lengths that agree to so many decimals, as a ratio, are the same.
_SAME_LENGTH = 12


def _axis(member: Member, start: complex, end: complex) -> Curve:
    """A parabola stands in for a shape that is still to be found."""
    known = dataclasses.replace(member, shape="parabola") if member.shape == "funicular" else member
    return axis_between(known, start, end)


def _framework(problem: Structure) -> Framework:
    return assemble(problem, lambda index, start, end: _axis(problem.members[index], start, end), sketch=True)[0]


class _Reshaping:
    def __init__(self, old: Structure, new: Structure) -> None:
        self._old, self._new, self._framework = old, new, _framework(old)
        self._chains = {chain.name: chain for chain in self._framework.members}
        self._members = {member_name(member): member for member in new.members}
        self._waiting: set[str] = set()
        self._curve, self.along = cache(self._new_curve), cache(self._along)
        # A support between the ends stays put, so an overhang may grow and leave the span as it is.
        held = {self._framework.names[each.joint] for each in self._framework.supports}
        self.riders = {
            name: place["on"]
            for name, place in old.joints.items()
            if isinstance(place, Mapping) and name not in held and new.joints.get(name) == place
        }

    def _was(self, name: str) -> complex:
        place = self._old.joints[name]
        if isinstance(place, Mapping):
            point = complex(self._framework.origin + self._framework.points[self._framework.names.index(name)])
            return complex(place["at"], point.imag) if isinstance(place["at"], float) else point
        return complex(*place)

    def _place(self, name: str) -> Any:
        """Of a joint that rides on a member, as it now is."""
        at = self._new.joints[name]["at"]
        at = dict(at) if isinstance(at, Mapping) else at
        return self.along((self.riders[name],))(at) if name in self.riders else at

    def _now(self, name: str) -> complex:
        place = self._new.joints.get(name)
        if place is None:
            raise InputError("the joint is gone")
        if not isinstance(place, Mapping):
            return complex(*place)
        if name in self._waiting:
            raise InputError("the joint lies on a member that waits for it")
        self._waiting.add(name)
        curve = self._curve(place["on"])
        point = curve.origin + curve.point(np.array([curve.locate(self._place(name), "")]))[0]
        self._waiting.remove(name)
        return complex(point)

    def _new_curve(self, name: str) -> Curve:
        member = self._members.get(name)
        if member is None:
            raise InputError("the member is gone")
        return _axis(member, *map(self._now, member.ends))

    def _bar_ends(self, name: str) -> list[str]:
        """It may be named from either end. There are none for what is no bar."""
        bars = self._framework.bars
        spellings = (each for each in (name, "-".join(reversed(name.split("-")))) if each in bars.names)
        return [self._framework.names[joint] for each in spellings for joint in bars.ends[bars.names.index(each)]][:2]

    def _bays(self, name: str) -> list[Bay]:
        if name not in self._chains or name not in self._members:
            ends = self._bar_ends(name)
            return bays_between([self._was(each).real for each in ends], [self._now(each).real for each in ends])
        names = self._framework.names
        first, *inner, last = [names[joint] for joint in self._chains[name].joints if joint < len(names)]
        start, end = (self._now(each).real for each in self._members[name].ends)
        # Only its ends stretch a member: a support that is slid along it passes under the loads.
        kept = [self._was(each).real for each in inner if each not in self.riders]
        kept = [x for x in kept if min(start, end) < x < max(start, end)]
        return bays_between([self._was(first).real, *kept, self._was(last).real], [start, *kept, end])

    def _growth(self, name: str) -> float:
        if name in self._chains:
            old, new = self._chains[name].curve, self._curve(name)
            return round(float(new.s_at(new.length) / old.s_at(old.length)), _SAME_LENGTH)
        if not (ends := self._bar_ends(name)):
            return 1.0
        return abs(self._now(ends[1]) - self._now(ends[0])) / (abs(self._was(ends[1]) - self._was(ends[0])) or 1)

    def _along(self, names: Sequence[str]) -> Stretching:
        bays = [bay for name in names for bay in self._bays(name)]
        return Stretching(bays, lambda: min(map(self._growth, names), default=1.0))


def _moves(old: Structure, new: Structure, document: Data) -> Iterator[PlaceMove]:
    # Most trusses have their loads on named joints, and their drags need none of this.
    reshaping = cache(lambda: _Reshaping(old, new))

    def along(names: Sequence[str], place: Any) -> Any:
        return place if isinstance(place, str) else reshaping().along(tuple(names))(place)

    def riding(name: str, place: Any) -> Any:
        riders = reshaping().riders
        return along([riders[name]], place) if name in riders else place

    def with_its_joint(point: list[float]) -> list[float]:
        places = (new.joints.get(name) for name, place in old.joints.items() if place == tuple(point))
        return next((list(place) for place in places if isinstance(place, tuple)), point)

    for name, place in new.joints.items():
        if isinstance(place, Mapping):
            yield ["joints", name, "at"], partial(riding, name)
    for index, member in enumerate(new.members):
        lists: list[KeyPath] = [["members", index, "hinges"], ["members", index, "stations"]]
        for path in (*lists, *places_of(document, ["members", index, "section", "parts"])):
            yield path, partial(along, [member_name(member)])
    sharing = [member_name(member) for member in new.members if not member.section]
    yield from ((path, partial(along, sharing)) for path in places_of(document, ["section", "parts"]))
    only = [member_name(member) for member in new.members] if len(new.members) == 1 else []
    by_coordinates = {load.source: load for load in split_loads(new.loads).points if load.points is not None}
    for points in by_coordinates.values():
        yield from point_moves(points, with_its_joint)
    for path in places_of(document, ["loads"]):
        if path[1] in by_coordinates:
            continue
        load = new.loads[int(path[1])]
        place = getattr(load, str(path[2]))
        if path[2] != "at" and location_of(place).point is not None:
            yield path, with_its_joint
        elif load.on or (only and not _are_joints(place, new)):
            yield path, partial(along, targets_of(load) or only)
    for index, load in enumerate(new.loads):
        if isinstance(getattr(load, "support", None), tuple):
            yield ["loads", index, "support"], with_its_joint
    if not isinstance(new.supports, Mapping):
        yield from ((path, with_its_joint) for path in places_of(document, ["structure", "supports"]))


def _are_joints(place: Any, problem: Structure) -> bool:
    """A number may be the name of a joint."""
    return all(isinstance(each, float) and f"{each:.15g}" in problem.joints for each in np.ravel(place))


class StructureCarrying(Carrying[Structure]):
    geometry = ("joints", "members")

    def moves(self) -> Iterator[PlaceMove]:
        return _moves(self.old, self.new, self.document)


CARRYING = StructureCarrying
