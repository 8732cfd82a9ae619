"""The handles of a structure: its joints, the rise of its members, and its loads."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from funicular.core.geometry.joint_finder import JointFinder
from funicular.core.model.loads import DistributedLoad, targets_of
from funicular.core.model.places import Location, location_of
from funicular.core.model.record import given
from funicular.core.model.split_loads import Concentrated, split_loads
from funicular.core.numerics.plane import dot
from funicular.kinds.shared.handles import member_probes, sliding
from funicular.kinds.structure.figure import StructureFigure
from funicular.kinds.structure.model import Structure
from funicular.sheet.figures.bar_lines import MOST_SINGLE
from funicular.sheet.handles import (
    FIRST_PLACE,
    MOST_HANDLES,
    Data,
    Handles,
    KeyPath,
    Probe,
    band_edits,
    edit,
    force_edits,
    restated,
    rounded,
)
from funicular.sheet.scene import LoadGrip
from funicular.sheet.symbols import unit
from funicular.statics.elastic.solution import MemberSolution, StructureSolution

# More rings than this on joints would hide the drawing.
_MOST_JOINTS = 2 * MOST_HANDLES
# In page units: the ring for a member's rise stands so far off it, clear of a hinge or a joint there.
_LIFT = 20
# In page units: the ring that moves a load with no arrow of its own stands so far from its joint.
_SHAFT = 26
# In page units: the ring that sizes a load with no arrow of its own stands so far from its joint.
_TIP = 50
# In page units: the rings of loads that share a joint stand so far apart.
_ABREAST = 22
# A straight member that is given a shape rises by this share of the structure's size, which shows plainly.
_FIRST_RISE = 0.125
# The pointer finds the section forces at so many places, shared out among the members.
_PROBES = 400
# However many members there are, the pointer finds the section forces at so many places on each.
_FEWEST_PROBES = 12


def bar_forces(figure: StructureFigure) -> dict[str, str]:
    """Each bar's name and force, by the class that it shares with its rays."""
    names, state, said = figure.framework.bars.names, figure.state, {}
    if len(names) > MOST_SINGLE:
        return {}
    for bar, (name, force) in enumerate(zip(names, state.forces.tolist(), strict=True)):
        text = f"{name}: N = {figure.words(force, 'force')}"
        if state.state.slack[bar]:
            text += ", slack"
        elif force:
            text += ", tension" if force > 0 else ", compression"
        said[f"k{bar}"] = f"{text} {figure.subject}".rstrip()
    return said


def _place_on(member: MemberSolution, t: float) -> float | dict[str, float]:
    """As a file would give it: an x where that is unambiguous, else an s."""
    curve = member.chain.curve
    if member.rib.is_graph:
        return rounded((curve.origin + curve.point(np.array([t]))[0]).real, 12)
    return {"s": rounded(curve.s_at(t), 12)}


class StructureHandles(Handles[StructureSolution]):
    figure: StructureFigure

    @property
    def _problem(self) -> Structure:
        assert isinstance(self.solution.problem, Structure)
        return self.solution.problem

    @cached_property
    def _finder(self) -> JointFinder:
        framework = self.solution.framework
        finder = JointFinder(framework.names)
        finder.place(framework.origin + framework.points[: len(framework.names)], framework.size)
        return finder

    def _name_at(self, place: Any) -> str:
        return self._finder.names[self._finder.joint(place, "")]

    @cached_property
    def _by_names(self) -> list[Data]:
        """Edits that name the joint of each support and load given by coordinates, which a drag would leave behind."""
        problem, edits = self._problem, []
        if not isinstance(problem.supports, Mapping):
            supports = {self._name_at(each.at): given(each) for each in problem.supports}
            for support in supports.values():
                del support["at"]
            edits.append(restated(["structure", "supports"], supports))
        for points in split_loads(problem.loads).points:
            path: KeyPath = ["loads", points.source]
            if points.has_y:
                names = [self._name_at(place.written) for place in points.locations]
                edits += [restated([*path, "at"], names), restated([*path, "y"], None)]
            elif points.points is not None:
                edits.append(restated([*path, "at"], self._name_at(points.load.at)))
        for source, load in enumerate(problem.loads):
            if isinstance(support := getattr(load, "support", None), tuple):
                edits.append(restated(["loads", source, "support"], self._name_at(support)))
        return edits

    def _riders(self, member: MemberSolution) -> dict[str, Data]:
        """The joints between a member's ends that are given by coordinates, each as a place on that member."""
        chain, names = member.chain, self.solution.framework.names
        return {
            names[joint]: {"on": chain.name, "at": _place_on(member, chain.places[joint])}
            for joint in chain.joints[1:-1]
            if joint < len(names) and not isinstance(self._problem.joints[names[joint]], Mapping)
        }

    def _carrying(self, members: Sequence[MemberSolution]) -> list[Data]:
        """Edits that keep all that is joined to these members joined to them when they move."""
        riders = {name: place for member in members for name, place in self._riders(member).items()}
        return [*self._by_names, *(restated(["joints", name], place) for name, place in riders.items())]

    def _add_joint(self, joint: int, riders: Mapping[str, Data]) -> None:
        framework, members = self.solution.framework, self.solution.members
        name, point = framework.names[joint], complex(framework.origin + framework.points[joint])
        path: KeyPath = ["joints", name]
        place = riders.get(name, self._problem.joints[name])
        edits = self._carrying(
            [each for each in members.values() if joint in (each.chain.joints[0], each.chain.joints[-1])]
        )
        if isinstance(place, Mapping):
            edits.append(restated(path, {"on": place["on"]}))
            edits.append(sliding(members[place["on"]].rib, [*path, "at"], place["at"], self.scale))
        else:
            edits.append(edit([*path, 0], place[0], 1 / self.scale))
            # A beam stays level, for off the level it has another force diagram altogether.
            if not self.solution.is_beam:
                edits.append(edit([*path, 1], place[1], 1j / self.scale))
        self.add(f"Joint {name}", "joint", self.page(point), edits, joint=name)

    def add_own(self) -> None:
        members = list(self.solution.members.values())
        riders = {name: place for member in members for name, place in self._riders(member).items()}
        for joint in range(min(len(self.solution.framework.names), _MOST_JOINTS)):
            self._add_joint(joint, riders)
        for number, (stated, member) in enumerate(zip(self._problem.members[:MOST_HANDLES], members, strict=False)):
            if stated.rise:
                curve = member.chain.curve
                middle = self.page(curve.origin + curve.end / 2 + 1j * stated.rise)
                edits = [*self._carrying([member]), edit(["members", number, "rise"], stated.rise, 1j / self.scale)]
                self.add(f"Rise of {member.chain.name}", "point", middle + _LIFT * unit(1j * stated.rise), edits)
        self._add_shared_loads()

    def _carriers(self, source: int) -> list[MemberSolution]:
        """The members that a load lies on."""
        pairs = zip(self.solution.members.values(), self.solution.system.actions.loadings, strict=True)
        return [member for member, loading in pairs if loading.loads[source] is not None]

    def _slide(self, member: MemberSolution, path: KeyPath, place: Any) -> Data:
        chain = member.chain
        if location_of(place).may_be_joint:
            place = _place_on(member, self._finder.on_member(place, chain.places, chain.curve, ""))
        return sliding(member.rib, path, place, self.scale)

    def _add_hop(self, name: str, path: KeyPath, joint: int, at: complex, edits: Sequence[Data] = ()) -> None:
        """The page puts the load on whichever joint with a ring is nearest."""
        if joint < _MOST_JOINTS:
            self.add(name, "load", at, edits, onto={"path": path, "from": self._finder.names[joint]})

    def add_place(self, name: str, path: KeyPath, place: Location, at: complex) -> None:
        source = int(path[1])
        carriers = self._carriers(source)
        if not carriers:
            self._add_hop(name, path, self._finder.joint_at(place, ""), at)
        elif len(targets_of(self._problem.loads[source])) <= 1:
            self.add(name, "load", at, [self._slide(carriers[0], path, place.written)])
        else:
            # Over several members, a place is an x.
            self.add(name, "load", at, [edit(path, self._x_of(place), 1 / self.scale)])

    def _x_of(self, place: Location) -> float:
        framework = self.solution.framework
        if place.x is not None:
            return place.x
        return float((framework.origin + framework.points[self._finder.joint_at(place, "")]).real)

    def _arrowless(self) -> dict[int, list[tuple[Concentrated, int]]]:
        """By joint, the loads with no arrow of their own, each with its place in its list."""
        form, found = self.scene.panel("form"), defaultdict(list)
        drawn = {grip.source for grip in form.grips} if form else set()
        for load in split_loads(self._problem.loads[:MOST_HANDLES]).points:
            if load.source in drawn or load.load.on or self._carriers(load.source) or load.size > MOST_HANDLES:
                continue
            for index, place in enumerate(load.locations):
                found[self._finder.joint_at(place, "")].append((load, index))
        return found

    def _arrow_side(self, joint: int) -> complex:
        """The way from a joint along the one arrow for all its loads, which may push on it or hang from it."""
        force, figure = complex(self.solution.system.actions.forces[joint]), self.figure
        if not force:
            return 1j
        # A beam's loads all push.
        if figure.reciprocal and not figure.projects:
            outer = zip(figure.net.forces, figure.reciprocal.figure.spaces.leads, strict=True)
            for each, lead in list(outer)[len(figure.net.supports) :]:
                if each.node == joint and dot(lead.direction, force) > 0:
                    return unit(force)
        return -unit(force)

    def _add_shared_loads(self) -> None:
        """The loads on a joint are drawn as one arrow. Each has its own rings, side by side along that arrow."""
        if self.figure.subject:
            # A combination's loads are not the problem's own.
            return
        for joint, loads in self._arrowless().items():
            way, point = self._arrow_side(joint), complex(self.solution.framework.points[joint]) * self.scale
            for rank, (load, index) in enumerate(loads):
                foot = point + 1j * way * _ABREAST * (rank - (len(loads) - 1) / 2)
                self._add_shared_load(load, index, joint, foot, way)

    def _add_shared_load(self, load: Concentrated, index: int, joint: int, foot: complex, way: complex) -> None:
        name, naming = f"Load {load.source + 1}", []
        _, force, _ = load.one_by_one()[index]
        paths: dict[str, KeyPath] = {key: ["loads", load.source, key] for key in ("at", "down", "right")}
        if load.location is None:
            name, naming = f"{name}.{index + 1}", self._by_names
            # One number for the whole list stays one number.
            for key in paths:
                if np.ndim(getattr(load.load, key)):
                    paths[key].append(index)
        self._add_hop(f"{name}: place", paths["at"], joint, foot + _SHAFT * way, naming)
        if force:
            edits = force_edits(paths["down"], paths["right"], force, _TIP * way)
            self.add(f"{name}: size and direction", "size", foot + _TIP * way, edits)

    def add_band(self, grip: LoadGrip, load: DistributedLoad) -> None:
        name, at_ends, whole = band_edits(grip, load)
        if len(targets_of(load)) <= 1:
            [member] = self._carriers(grip.source)
            for end, at, height in zip(("start", "end"), (grip.start, grip.end), at_ends, strict=True):
                slide = self._slide(member, ["loads", grip.source, end], getattr(load, end))
                self.add(f"{name}: {end}", "load", at, [slide, *height])
        # Over several members it is drawn as several bands, of which the first has the ring.
        if whole and not any(handle["name"] == f"{name}: size" for handle in self._found):
            self.add(f"{name}: size", "size", (3 * grip.start + grip.end) / 4, whole)

    def probes(self) -> list[Probe]:
        form, members = self.scene.panel("form"), self.solution.members
        if form is None or self.solution.combinations or not members:
            return []
        steps = max(_PROBES // len(members), _FEWEST_PROBES)
        return [
            (x, y, [name, *said])
            for name, member in members.items()
            for x, y, said in member_probes(member.readings, self.scene, form, self.figure.words, steps)
        ]

    def ray_forces(self) -> dict[str, str]:
        return bar_forces(self.figure) or super().ray_forces()

    def _as_placed(self) -> Data:
        """What the page cannot work out: where joints on members lie, and the members' curves."""
        framework = self.solution.framework
        places = (framework.origin + framework.points[:_MOST_JOINTS]).tolist()
        curves = {}
        for name, member in list(self.solution.members.items())[:MOST_HANDLES]:
            curve = member.chain.curve
            curves[name] = [[at.real, at.imag] for at in (curve.origin + curve.point(curve.outline())).tolist()]
        joints = {name: [at.real, at.imag] for name, at in zip(framework.names, places, strict=False)}
        riders = [self._riders(member) for member in self.solution.members.values()]
        return {"joints": joints, "curves": curves, "riders": riders}

    def sizes(self) -> Data:
        """`homes` says, for each type of load that suits the structure, where a new one goes."""
        framework, members = self.solution.framework, self.solution.members.values()
        sizes = super().sizes() | {"rise": rounded(_FIRST_RISE * framework.size, 2)} | self._as_placed()
        sizes["is_mechanism"] = bool(self.solution.system.equilibrium.mechanisms)
        if members:
            # The widest, and of those the flattest: a deck rather than its arch.
            deck = max(members, key=lambda each: (rounded(abs(each.chain.curve.end.real)), -each.length))
            # Within its longest piece, and so on no hinge.
            start, end = max(pairwise(deck.chain.t.tolist()), key=lambda piece: piece[1] - piece[0])
            on, place = deck.chain.name, _place_on(deck, start + FIRST_PLACE * (end - start))
            along = {"on": on, "at": _tidied(place, end - start)}
            return sizes | {"homes": {"point": along, "moment": along, "distributed": {"on": on}}}
        taken = self.solution.system.actions.forces != 0
        taken[[each.joint for each in framework.supports]] = True
        joint = max(range(len(framework.names)), key=lambda each: (not taken[each], framework.points[each].imag))
        levels = framework.points[framework.bars.ends].imag.sum(axis=1)
        bar = max(range(len(levels)), key=lambda each: (bool(framework.spans[each].real), levels[each]))
        homes = {"point": {"at": framework.names[joint]}, "distributed": {"on": framework.bars.names[bar]}}
        return sizes | {"homes": homes}


def _tidied(place: float | dict[str, float], length: float) -> float | dict[str, float]:
    """To a tenth of the length or finer, however far from the origin it lies."""
    digits = 1 - int(np.floor(np.log10(length)))
    if isinstance(place, dict):
        return {"s": round(place["s"], digits)}
    return round(place, digits)
