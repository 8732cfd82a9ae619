"""A structure's loads put on its framework: on joints, on members, and through bars to their joints."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from funicular.core.geometry.framework import Actions, Framework, refuse_free_movement
from funicular.core.geometry.joint_finder import JointFinder
from funicular.core.geometry.loading import Loading, backwards
from funicular.core.geometry.targets import Target, Targets
from funicular.core.model.fields import PLACE
from funicular.core.model.loads import (
    DistributedLoad,
    FillLoad,
    Load,
    MomentLoad,
    PointLoad,
    PointLoads,
    SettlementLoad,
    TemperatureLoad,
    ramp,
    targets_of,
)
from funicular.core.model.names import is_default_end
from funicular.errors import InputError
from funicular.kinds.structure import bar_loads

_RAMPS = ("down", "right", "pressure")
# Two values of x within this share of the structure's size, or of their own, differ only by rounding.
_SAME_X, _LAST_DIGITS = 1e-9, 1e-15


def ramps_of(load: DistributedLoad) -> list[str]:
    return [key for key in _RAMPS if len(set(ramp(getattr(load, key)))) > 1]


def _has_direction(load: Load) -> bool:
    """Whether it matters which end of a bar or member is the first. Over a list, a ramp runs by x."""
    if isinstance(load, DistributedLoad):
        is_ramp = len(targets_of(load)) == 1 and bool(ramps_of(load))
        return is_ramp or any(ramp(load.pressure)) or isinstance(load.start, Mapping) or isinstance(load.end, Mapping)
    return isinstance(load, PointLoad | MomentLoad) and isinstance(load.at, Mapping)


class _Placer:
    def __init__(self, framework: Framework, finder: JointFinder, loads: Sequence[Load]) -> None:
        self._framework, self._finder, self._targets = framework, finder, Targets(framework)
        joints = len(framework.points)
        self.forces, self.couples, self.gross = np.zeros(joints, complex), np.zeros(joints), 0.0
        self.shifts, self.turns = np.zeros(joints, complex), np.zeros(joints)
        self.warming, self.strains = np.zeros(len(framework.lengths)), [0.0] * len(framework.members)
        self.across = np.zeros(len(framework.lengths))
        self.along = np.zeros(len(framework.lengths))
        self.on_members: list[list[Load | None]] = [[None] * len(loads) for _ in framework.members]
        self.warnings: list[str] = []
        self.sources: dict[int, int] = {}
        self._slack = _SAME_X * framework.size + _LAST_DIGITS * abs(framework.origin)
        placers: dict[str, Callable[[Any, int], None]] = {
            "point": self._single,
            "moment": self._single,
            "points": self._many,
            "distributed": self._distributed,
            "fill": self._fill,
            "temperature": self._temperature,
            "settlement": self._settlement,
        }
        for index, load in enumerate(loads):
            placers[load.type](load, index)

    def _on(self, load: Load, index: int) -> list[Target]:
        if load.on:
            return self._targets.named(targets_of(load), f"loads[{index}].on", directed=_has_direction(load))
        if len(self._framework.members) == 1:
            return [Target(None, 0)]
        raise InputError('say which bars or members it acts on, as in on = ["A-B", "B-C"]', f"loads[{index}].on")

    def _ends(self, bar: int) -> tuple[complex, complex]:
        start, end = self._framework.points[self._framework.bars.ends[bar]] + self._framework.origin
        return complex(start), complex(end)

    def _reach(self, target: Target) -> tuple[float, float]:
        """The x of its first end and of its second."""
        if target.bar is not None:
            start, end = self._ends(target.bar)
            return start.real, end.real
        assert target.member is not None
        curve = self._framework.members[target.member].curve
        return curve.origin.real, (curve.origin + curve.end).real

    def _to_joints(self, bar: int, shares: tuple[complex, complex]) -> None:
        for joint, share in zip(self._framework.bars.ends[bar].tolist(), shares, strict=True):
            self.forces[joint] += share
            self.gross += abs(share)
        self.across[bar] += bar_loads.load_across(shares, complex(self._framework.spans[bar]))
        self.along[bar] += bar_loads.compression_along(shares, complex(self._framework.spans[bar]))

    def _member_place(self, member: int, place: Any, key: str) -> Any:
        """As a place of an arch."""
        if not isinstance(place, str | tuple) or is_default_end(place):
            return place
        chain = self._framework.members[member]
        return {"s": chain.curve.s_at(self._finder.on_member(place, chain.places, chain.curve, key))}

    def _bar_place(self, bar: int, place: Any, key: str) -> float:
        ends = self._framework.bars.ends[bar].tolist()
        joint = self._finder.among(place, ends, "bar", key)
        if joint is not None:
            return float(ends.index(joint))
        if isinstance(place, str) and not is_default_end(place):
            try:
                place = PLACE.check(place, None)
            except InputError as error:
                raise InputError(error.cause, key) from None
        return bar_loads.share_at(place, *self._ends(bar), key)

    def _holder(self, targets: Sequence[Target], place: Any, key: str) -> Target:
        """Of a list, the first that passes a place."""
        if len(targets) == 1:
            return targets[0]
        x = self._x_of(place, key)
        for target in targets:
            left, right = sorted(self._reach(target))
            if left - self._slack <= x <= right + self._slack and right - left > self._slack:
                return target
        raise InputError(f"none of the bars or members that it is on passes x = {x:.12g}", key)

    def _x_of(self, place: Any, key: str) -> float:
        if isinstance(place, float):
            return place
        if isinstance(place, Mapping) or place == "crown":
            raise InputError("on several bars or members, a place is an x or the name of a joint", key)
        return float((self._framework.origin + self._framework.points[self._finder.joint(place, key)]).real)

    def _is_along(self, load: PointLoad | MomentLoad | PointLoads, place: Any) -> bool:
        """With one member only, an x or an s needs no `on`, unless it is the name of a joint."""
        if load.on:
            return True
        if len(self._framework.members) != 1 or isinstance(place, tuple):
            return False
        if isinstance(place, float):
            return self._finder.numbered(place) is None
        return isinstance(place, Mapping) or (place == "crown" and place not in self._finder.numbers)

    def _loaded_joint(self, place: Any, key: str) -> int:
        joint = self._finder.joint(place, key)
        could_be_x = isinstance(place, float) and len(self._framework.members) == 1
        if could_be_x and abs(self._x_of(self._finder.names[joint], key) - place) > self._slack:
            self.warnings.append(
                f"{key} is taken as the joint {place:g}, not as x = {place:g}; "
                f'for the x, add on = "{self._framework.members[0].name}".'
            )
        return joint

    def _single(self, load: PointLoad | MomentLoad, index: int) -> None:
        key = f"loads[{index}].at"
        force, couple = (0j, load.ccw) if isinstance(load, MomentLoad) else (complex(load.right, -load.down), 0.0)
        if not self._is_along(load, load.at):
            joint = self._loaded_joint(load.at, key)
            if couple and joint not in self._framework.rigid_joints:
                raise InputError(f"{self._finder.names[joint]} is a hinge, which cannot take a moment", key)
            self.forces[joint] += force
            self.couples[joint] += couple
            if force:
                self.sources[joint] = index
            self.gross += abs(force) + abs(couple) / self._framework.size
            return
        bar, member = self._holder(self._on(load, index), load.at, key)
        if member is not None:
            self.on_members[member][index] = replace(load, at=self._member_place(member, load.at, key))
        elif bar is not None:
            share, span = self._bar_place(bar, load.at, key), complex(self._framework.spans[bar])
            pair = 1j * couple * span / abs(span) ** 2
            self._to_joints(bar, (force * (1 - share) - pair, force * share + pair))

    def _many(self, load: PointLoads, index: int) -> None:
        key, places = f"loads[{index}].at", load.at if isinstance(load.at, tuple) else np.asarray(load.at).tolist()
        forces = np.broadcast_to(np.asarray(load.right) - 1j * np.asarray(load.down), len(places))
        if load.y is not None:
            places = list(zip(places, np.broadcast_to(load.y, len(places)).tolist(), strict=True))
        named = isinstance(load.at, tuple) or load.y is not None
        if named and load.on:
            raise InputError(
                "these loads stand at joints, and so are on no bar or member; remove the key", f"loads[{index}].on"
            )
        if named or not (load.on or any(self._is_along(load, place) for place in places)):
            np.add.at(self.forces, [self._loaded_joint(place, key) for place in places], forces)
            self.gross += float(np.abs(forces).sum())
            return
        targets = self._on(load, index)
        holders = [self._holder(targets, x, key) for x in places]
        for (bar, _), x, force in zip(holders, places, forces.tolist(), strict=True):
            if bar is not None:
                share = self._bar_place(bar, x, key)
                self._to_joints(bar, (force * (1 - share), force * share))
        for member in {member for _, member in holders if member is not None}:
            own = np.array([holder.member == member for holder in holders])
            at = np.array(places)[own]
            self.on_members[member][index] = replace(load, at=at, down=-forces.imag[own], right=forces.real[own])

    def _parts(
        self, load: DistributedLoad, targets: Sequence[Target], index: int
    ) -> list[tuple[Target, DistributedLoad]]:
        """Over a list, the start and the end are values of x, and a ramp runs linearly in x between them."""
        ramps = ramps_of(load)
        if len(targets) == 1 or not (ramps or not is_default_end(load.start) or not is_default_end(load.end)):
            return [(target, load) for target in targets]
        key, reaches = f"loads[{index}]", [self._reach(target) for target in targets]
        least, most = min(map(min, reaches)), max(map(max, reaches))
        start = least if is_default_end(load.start) else self._x_of(load.start, f"{key}.start")
        end = most if is_default_end(load.end) else self._x_of(load.end, f"{key}.end")
        if not least - self._slack <= start < end <= most + self._slack:
            raise InputError(f"it must run from left to right between x = {least:.12g} and {most:.12g}", f"{key}.end")
        parts = []
        for target, reach in zip(targets, reaches, strict=True):
            curved = target.member is not None and not self._framework.members[target.member].curve.is_straight
            if abs(reach[1] - reach[0]) <= self._slack or (
                curved and ramps and (ramps != ["down"] or load.per == "length")
            ):
                raise InputError(
                    "it is cut up by x, which this list does not allow; give each its own load", f"{key}.on"
                )
            first, last = np.clip(reach, start, end).tolist()
            if abs(last - first) > self._slack:
                changes: dict[str, Any] = {
                    name: np.interp([first, last], [start, end], ramp(getattr(load, name))) for name in ramps
                }
                parts.append((target, replace(load, on=None, start=first, end=last, **changes)))
        return parts

    def _distributed(self, load: DistributedLoad, index: int) -> None:
        key, before = f"loads[{index}]", self.gross
        targets = self._on(load, index)
        for (bar, member), part in self._parts(load, targets, index):
            if member is not None:
                start, end = (
                    self._member_place(member, getattr(part, end), f"{key}.{end}") for end in ("start", "end")
                )
                same = start is part.start and end is part.end
                self.on_members[member][index] = part if same else replace(part, start=start, end=end)
            elif bar is not None:
                first = 0.0 if is_default_end(part.start) else self._bar_place(bar, part.start, f"{key}.start")
                last = 1.0 if is_default_end(part.end) else self._bar_place(bar, part.end, f"{key}.end")
                if last <= first:
                    raise backwards(index)
                self._to_joints(
                    bar, bar_loads.distributed_shares(part, complex(self._framework.spans[bar]), first, last)
                )
        self._warn_if_nothing(targets, before, f'The load of {key} comes to nothing on its bars; write per = "length".')
        if self.gross != before and load.per == "projection" and all(member is None for _, member in targets):
            self._warn_if_unprojected(load, [bar for bar, _ in targets], key)

    def _warn_if_unprojected(self, load: DistributedLoad, bars: list[int | None], key: str) -> None:
        """One part of a load may come to nothing beside another that acts."""
        spans = self._framework.spans
        for part, measure, lengths in (("down", "horizontal", spans.real), ("right", "vertical", spans.imag)):
            if any(ramp(getattr(load, part))) and all(abs(lengths[bar]) <= self._slack for bar in bars):
                self.warnings.append(
                    f"The {part} load of {key} is per {measure} length, and its bars have none, so it comes to "
                    'nothing; write per = "length".'
                )

    def _warn_if_nothing(self, targets: Sequence[Target], before: float, warning: str) -> None:
        if self.gross == before and all(member is None for _, member in targets):
            self.warnings.append(warning)

    def _fill(self, load: FillLoad, index: int) -> None:
        targets, before = self._on(load, index), self.gross
        for bar, member in targets:
            if member is not None:
                self.on_members[member][index] = load
            elif bar is not None:
                self._to_joints(bar, bar_loads.fill_shares(load, *self._ends(bar)))
        self._warn_if_nothing(
            targets, before, f"The fill of loads[{index}] weighs nothing: no bar lies under its level."
        )

    def _temperature(self, load: TemperatureLoad, index: int) -> None:
        framework, key = self._framework, f"loads[{index}]"
        bars, members = list(range(len(framework.lengths))), list(range(len(framework.members)))
        if load.on:
            targets = self._on(load, index)
            bars = [bar for bar, _ in targets if bar is not None]
            members = [member for _, member in targets if member is not None]
        alpha = framework.bars.alpha[bars]
        self.warming[bars] += load.change * np.nan_to_num(alpha) * framework.lengths[bars]
        untouched = [framework.bars.names[bars[number]] for number in np.flatnonzero(np.isnan(alpha))]
        for member in members:
            section = framework.members[member].section
            if section is None or section.alpha is None:
                untouched.append(framework.members[member].name)
            else:
                self.strains[member] += load.change * section.alpha
        if len(untouched) == len(bars) + len(members):
            where = "in [structure] for bars, in the section for members"
            raise InputError(f"a temperature load needs alpha, the strain per degree: {where}", key)
        if untouched:
            listed = ", ".join(untouched[:4]) + (", …" if len(untouched) > 4 else "")
            self.warnings.append(f"The temperature change of {key} leaves alone what has no alpha: {listed}.")

    def _settlement(self, load: SettlementLoad, index: int) -> None:
        key = f"loads[{index}]"
        if load.on:
            raise InputError("a settlement is of a support, and on no bar or member; remove the key", f"{key}.on")
        joint = self._finder.joint(load.support, f"{key}.support")
        support = next((each for each in self._framework.supports if each.joint == joint), None)
        if support is None:
            raise InputError(f"the joint {self._finder.names[joint]} has no support", f"{key}.support")
        if support.kind == "fixed" and joint not in self._framework.rigid_joints:
            support = support._replace(kind="pin")
        refuse_free_movement(load, support, key)
        self.shifts[joint] += complex(load.right, -load.down)
        self.turns[joint] += load.ccw


def place_loads(framework: Framework, finder: JointFinder, loads: Sequence[Load]) -> tuple[Actions, list[str]]:
    """The actions, and warnings."""
    placer = _Placer(framework, finder, loads)
    loadings = [Loading(member.curve, own) for member, own in zip(framework.members, placer.on_members, strict=True)]
    actions = Actions(
        placer.forces,
        placer.couples,
        loadings,
        placer.strains,
        placer.warming,
        placer.shifts,
        placer.turns,
        placer.gross,
        placer.sources,
        placer.across,
        placer.along,
    )
    return actions, placer.warnings
