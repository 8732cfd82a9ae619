"""A structure's loads put on its framework: on joints, on members, and through bars to their joints."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from funicular.core.geometry.framework import Actions, Framework, refuse_free_movement
from funicular.core.geometry.joint_finder import JointFinder
from funicular.core.geometry.loading import Loading, backwards
from funicular.core.geometry.targets import BarOrMember, Targets
from funicular.core.model.fields import PLACE
from funicular.core.model.loads import DistributedLoad, FillLoad, Load, SettlementLoad, TemperatureLoad, targets_of
from funicular.core.model.places import Location, location_of
from funicular.core.model.split_loads import Concentrated, LineLoad, concentrated_of, line_load_of
from funicular.core.tolerances import SAME_PLACE
from funicular.errors import InputError
from funicular.kinds.structure import bar_loads

# Two values of x that differ by less than this share of their distance from the origin differ only by rounding.
_LAST_DIGITS = 1e-15


class _LoadPlacer:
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
        self._slack = SAME_PLACE * framework.size + _LAST_DIGITS * abs(framework.origin)
        for index, load in enumerate(loads):
            self._place(load, index)

    def _place(self, load: Load, index: int) -> None:
        if (points := concentrated_of(load, index)) is not None:
            self._concentrated(points)
        elif isinstance(load, DistributedLoad):
            self._distributed(line_load_of(load, index))
        elif isinstance(load, FillLoad):
            self._fill(load, index)
        elif isinstance(load, TemperatureLoad):
            self._temperature(load, index)
        elif isinstance(load, SettlementLoad):
            self._settlement(load, index)

    def _on(self, load: Load, index: int, *, directed: bool = False) -> list[BarOrMember]:
        """A load is `directed` if it matters which end of a bar or member is the first."""
        if load.on:
            return self._targets.named(targets_of(load), f"loads[{index}].on", directed=directed)
        if len(self._framework.members) == 1:
            return [BarOrMember(None, 0)]
        raise InputError('say which bars or members it acts on, as in on = ["A-B", "B-C"]', f"loads[{index}].on")

    def _ends(self, bar: int) -> tuple[complex, complex]:
        start, end = self._framework.points[self._framework.bars.ends[bar]] + self._framework.origin
        return complex(start), complex(end)

    def _reach(self, target: BarOrMember) -> tuple[float, float]:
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

    def _member_place(self, number: int, location: Location, key: str) -> Any:
        """As a place of an arch."""
        if not location.may_be_joint:
            return location.written
        member = self._framework.members[number]
        return {"s": member.curve.s_at(self._finder.on_member(location.written, member.places, member.curve, key))}

    def _bar_place(self, bar: int, location: Location, key: str) -> float:
        """As a share of the bar's length."""
        if location.may_be_joint:
            ends = self._framework.bars.ends[bar].tolist()
            joint = self._finder.among(location.written, ends, "bar", key)
            if joint is not None:
                return float(ends.index(joint))
            try:
                location = location_of(PLACE.check(location.written, None))
            except InputError as error:
                raise InputError(error.cause, key) from None
        return bar_loads.share_at(location, *self._ends(bar), key)

    def _holder(self, targets: Sequence[BarOrMember], location: Location, key: str) -> BarOrMember:
        """Of a list, the first that passes a place."""
        if len(targets) == 1:
            return targets[0]
        x = self._x_of(location, key)
        for target in targets:
            left, right = sorted(self._reach(target))
            if left - self._slack <= x <= right + self._slack and right - left > self._slack:
                return target
        raise InputError(f"none of the bars or members that it is on passes x = {x:.12g}", key)

    def _x_of(self, location: Location, key: str) -> float:
        if location.x is not None:
            return location.x
        if location.s is not None or location.is_crown:
            raise InputError("on several bars or members, a place is an x or the name of a joint", key)
        return self._joint_x(self._finder.joint_at(location, key))

    def _joint_x(self, joint: int) -> float:
        return float((self._framework.origin + self._framework.points[joint]).real)

    def _is_along_the_member(self, points: Concentrated) -> bool:
        """With one member only, an x or an s needs no `on`, unless it is the name of a joint."""

        def is_along(location: Location) -> bool:
            if location.x is not None:
                return self._finder.numbered(location.x) is None
            return location.s is not None or (location.is_crown and location.name not in self._finder.numbers)

        return len(self._framework.members) == 1 and any(map(is_along, points.locations))

    def _loaded_joint(self, location: Location, key: str) -> int:
        joint, x = self._finder.joint_at(location, key), location.x
        if x is not None and len(self._framework.members) == 1 and abs(self._joint_x(joint) - x) > self._slack:
            self.warnings.append(
                f"{key} is taken as the joint {x:g}, not as x = {x:g}; "
                f'for the x, add on = "{self._framework.members[0].name}".'
            )
        return joint

    def _concentrated(self, points: Concentrated) -> None:
        lists_joints = points.location is None and points.x is None
        if lists_joints and points.load.on:
            cause = "these loads stand at joints, and so are on no bar or member; remove the key"
            raise InputError(cause, f"loads[{points.source}].on")
        if points.has_y and points.points is None:
            raise InputError("these loads name their joints, so they take no y; remove it", f"loads[{points.source}].y")
        if points.load.on or (not lists_joints and self._is_along_the_member(points)):
            self._between_joints(points)
        else:
            self._at_joints(points)

    def _at_joints(self, points: Concentrated) -> None:
        key = points.key
        for location, force, ccw in points.one_by_one():
            joint = self._loaded_joint(location, key)
            if ccw and joint not in self._framework.rigid_joints:
                raise InputError(f"{self._finder.names[joint]} is a hinge, which cannot take a moment", key)
            self.forces[joint] += force
            self.couples[joint] += ccw
            self.gross += abs(force) + abs(ccw) / self._framework.size
            if force and points.location is not None:
                self.sources[joint] = points.source

    def _between_joints(self, points: Concentrated) -> None:
        key, single = points.key, points.location
        targets = self._on(points.load, points.source, directed=single is not None and single.s is not None)
        holders = [self._holder(targets, location, key) for location in points.locations]
        for (bar, _), (location, force, ccw) in zip(holders, points.one_by_one(), strict=True):
            if bar is not None:
                share = self._bar_place(bar, location, key)
                self._to_joints(bar, bar_loads.point_shares(force, ccw, complex(self._framework.spans[bar]), share))
        for member in {member for _, member in holders if member is not None}:
            changes: dict[str, Any]
            if single is not None:
                changes = {"at": self._member_place(member, single, key)}
            else:
                own = np.array([holder.member == member for holder in holders])
                changes = {"at": np.asarray(points.x)[own], "down": points.down[own], "right": points.right[own]}
            self.on_members[member][points.source] = replace(points.load, **changes)

    def _parts(self, line: LineLoad, targets: Sequence[BarOrMember]) -> list[tuple[BarOrMember, LineLoad]]:
        """Over a list, the start and the end are values of x, and a ramp runs linearly in x between them."""
        ramps = line.ramps
        if len(targets) == 1 or (not ramps and line.start.is_default_end and line.end.is_default_end):
            return [(target, line) for target in targets]
        key, reaches = f"loads[{line.source}]", [self._reach(target) for target in targets]
        least, most = min(map(min, reaches)), max(map(max, reaches))
        start = least if line.start.is_default_end else self._x_of(line.start, f"{key}.start")
        end = most if line.end.is_default_end else self._x_of(line.end, f"{key}.end")
        if not least - self._slack <= start < end <= most + self._slack:
            raise InputError(f"it must run from left to right between x = {least:.12g} and {most:.12g}", f"{key}.end")
        parts = []
        for target, reach in zip(targets, reaches, strict=True):
            curved = target.member is not None and not self._framework.members[target.member].curve.is_straight
            is_upright = abs(reach[1] - reach[0]) <= self._slack
            if is_upright or (curved and ramps and (ramps != ["down"] or line.per_length)):
                cause = "it is cut up by x, which this list does not allow; give each its own load"
                raise InputError(cause, f"{key}.on")
            first, last = np.clip(reach, start, end).tolist()
            if abs(last - first) > self._slack:
                changes: dict[str, Any] = {
                    name: np.interp([first, last], [start, end], line.intensities[name]) for name in ramps
                }
                part = replace(line.load, on=None, start=first, end=last, **changes)
                parts.append((target, line_load_of(part, line.source)))
        return parts

    def _distributed(self, line: LineLoad) -> None:
        index, before = line.source, self.gross
        key = f"loads[{index}]"
        # Over a list, a ramp runs by x, and so has no direction of its own.
        is_ramp = bool(line.ramps) and len(targets_of(line.load)) == 1
        targets = self._on(line.load, index, directed=is_ramp or any(line.pressure) or line.is_placed_by_s)
        for (bar, member), part in self._parts(line, targets):
            if member is not None:
                load = part.load
                if part.start.may_be_joint or part.end.may_be_joint:
                    start = self._member_place(member, part.start, f"{key}.start")
                    load = replace(load, start=start, end=self._member_place(member, part.end, f"{key}.end"))
                self.on_members[member][index] = load
            elif bar is not None:
                first = 0.0 if part.start.is_default_end else self._bar_place(bar, part.start, f"{key}.start")
                last = 1.0 if part.end.is_default_end else self._bar_place(bar, part.end, f"{key}.end")
                if last <= first:
                    raise backwards(index)
                self._to_joints(
                    bar, bar_loads.distributed_shares(part, complex(self._framework.spans[bar]), first, last)
                )
        self._warn_if_nothing(targets, before, f'The load of {key} comes to nothing on its bars; write per = "length".')
        if self.gross != before and not line.per_length and all(member is None for _, member in targets):
            self._warn_if_unprojected(line, [bar for bar, _ in targets], key)

    def _warn_if_unprojected(self, line: LineLoad, bars: list[int | None], key: str) -> None:
        """One part of a load may come to nothing beside another that acts."""
        spans = self._framework.spans
        for part, measure, lengths in (("down", "horizontal", spans.real), ("right", "vertical", spans.imag)):
            if any(line.intensities[part]) and all(abs(lengths[bar]) <= self._slack for bar in bars):
                self.warnings.append(
                    f"The {part} load of {key} is per {measure} length, and its bars have none, so it comes to "
                    'nothing; write per = "length".'
                )

    def _warn_if_nothing(self, targets: Sequence[BarOrMember], before: float, warning: str) -> None:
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
    placer = _LoadPlacer(framework, finder, loads)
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
