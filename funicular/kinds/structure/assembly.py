"""From a structure as described to its framework: names become numbers, and joints find the members they lie on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.framework import Bars, FrameMember, Framework, JointSupport
from funicular.core.geometry.joint_finder import JointFinder
from funicular.core.model.fields import Place
from funicular.core.model.parts import Section
from funicular.core.model.places import location_of
from funicular.core.numerics.plane import Floats, Vectors, direction_of, extent
from funicular.core.tolerances import SAME_PLACE
from funicular.errors import FunicularError, InputError
from funicular.kinds.structure.model import Bar, Member, Structure, Support, member_name

# Gives the axis of a member from its number and its two ends.
AxisMaker: TypeAlias = Callable[[int, complex, complex], Curve]
# A joint within this share of a member's size lies on it, which allows for coordinates typed to five digits.
_ON_MEMBER = 2e-5
# A joint that misses a member by less than this share of the member's size was probably meant to lie on it.
_NEAR_MEMBER = 3e-3


def _ends_of(text: str, finder: JointFinder, key: str) -> tuple[int, int]:
    """A name may hold hyphens of its own, so each is tried as the one between the two."""
    numbers = finder.numbers
    splits = [(text[:at].strip(), text[at + 1 :].strip()) for at, letter in enumerate(text) if letter in "-–"]
    found = [(numbers[first], numbers[last]) for first, last in splits if first in numbers and last in numbers]
    if len(found) == 1:
        return found[0]
    if found or not splits:
        raise InputError(
            f'{text!r} does not say which two joints it joins; write "A-B", or {{ ends = ["A", "B"] }}', key
        )
    first, last = next((pair for pair in splits if pair[0] in numbers or pair[1] in numbers), splits[0])
    return finder.named(first, key), finder.named(last, key)


def bar_key(problem: Structure, bar: int) -> str:
    if bar < len(problem.bars):
        return f"structure.bars[{bar}]"
    return f"structure.cables[{bar - len(problem.bars)}]"


def _own_rigidity(problem: Structure, bar: Bar, index: int) -> float | None:
    if index >= len(problem.bars) and (bar.EI or bar.I):
        raise InputError(
            "a cable never pushes, so it cannot buckle; remove its bending stiffness", bar_key(problem, index)
        )
    if bar.I is None:
        return bar.EI
    if not (problem.section and problem.section.E):
        raise InputError("this needs the E of a [section]; or give EI in its place", f"{bar_key(problem, index)}.I")
    return problem.section.E * bar.I


def _bars(problem: Structure, finder: JointFinder) -> Bars:
    entries, numbers = (*problem.bars, *problem.cables), finder.numbers
    section, axial, bending = problem.section, problem.EA, problem.EI
    if section and section.E and section.I and not problem.members:
        axial, bending = section.E * section.A if section.A else axial, section.E * section.I
    stiffness, alpha, rigidity = (
        np.full(len(entries), np.nan if each is None else each) for each in (axial, problem.alpha, bending)
    )
    misfit, prestress = np.zeros((2, len(entries)))
    names: list[Any] = list(entries)
    ends: list[int] = []
    for index, entry in enumerate(entries):
        if isinstance(entry, Bar):
            names[index] = entry.name or "-".join(entry.ends)
            ends += [finder.named(end, f"{bar_key(problem, index)}.ends") for end in entry.ends]
            stiffness[index] = entry.EA or stiffness[index]
            alpha[index] = alpha[index] if entry.alpha is None else entry.alpha
            misfit[index], prestress[index] = entry.misfit, entry.prestress
            rigidity[index] = _own_rigidity(problem, entry, index) or rigidity[index]
            continue
        first, _, last = entry.partition("-")
        if first in numbers and last in numbers and "-" not in last:
            ends += numbers[first], numbers[last]
        else:
            ends += _ends_of(entry, finder, bar_key(problem, index))
    rigidity[len(problem.bars) :] = np.nan
    return Bars(
        names, np.array(ends, int).reshape(-1, 2), stiffness, alpha, misfit, prestress, rigidity, len(problem.cables)
    )


def _check_lengths(problem: Structure, framework: Framework) -> None:
    bars = framework.bars
    short = np.flatnonzero(framework.lengths <= SAME_PLACE * framework.size)
    if len(short):
        raise InputError(f"{bars.names[short[0]]} has no length: its ends are at one place", bar_key(problem, short[0]))
    large = np.flatnonzero(np.abs(bars.misfit) > framework.lengths / 2)
    if len(large):
        cause = "it is over half the bar's length; give the made length less the distance between the joints"
        raise InputError(cause, f"{bar_key(problem, large[0])}.misfit")
    # Along an oblique line, joints at one place are neighbours.
    points = framework.points[: len(framework.names)]
    order = (points * direction_of(-1 / np.e)).real.argsort()
    twins = np.flatnonzero(np.abs(np.diff(points[order])) <= SAME_PLACE * framework.size)
    if len(twins):
        one, other = (framework.names[joint] for joint in sorted(order[twins[0] : twins[0] + 2]))
        raise InputError(f"this joint is at the same place as {one}; use one name for it", f"joints.{other}")


def _check_bars(problem: Structure, framework: Framework) -> None:
    bars = framework.bars
    # One number for each pair of joints, whichever end comes first.
    lower, higher = np.sort(bars.ends, axis=1).T
    pairs = lower * len(framework.points) + higher
    order = pairs.argsort(kind="stable")
    twins = np.flatnonzero(pairs[order][1:] == pairs[order][:-1])
    if len(twins):
        one, other = order[twins[0]], order[twins[0] + 1]
        cause = f"{bars.names[other]} doubles {bars.names[one]}; keep one, with the EA of both if both are meant"
        raise InputError(cause, bar_key(problem, other))
    names = [*bars.names, *(member.name for member in framework.members)]
    if len(set(names)) < len(names):
        first_use = {name: number for number, name in reversed(list(enumerate(names)))}
        twice = next(name for number, name in enumerate(names) if first_use[name] != number)
        raise InputError(f"two bars or members have the name {twice!r}; give each its own", "structure")
    rigid = np.flatnonzero((bars.prestress != 0) & np.isnan(bars.EA))
    if len(rigid) and framework.members:
        raise InputError("beside members, a prestressed bar needs its EA", f"{bar_key(problem, rigid[0])}.prestress")


class _Layout:
    """The members' curves and the joints' points, each of which may depend on the other."""

    def __init__(self, problem: Structure, finder: JointFinder, axis_of: AxisMaker) -> None:
        self._problem, self._finder, self._axis_of = problem, finder, axis_of
        self.names = [member_name(member) for member in problem.members]
        self.ends = [
            [finder.named(end, f"members[{index}].ends") for end in member.ends]
            for index, member in enumerate(problem.members)
        ]
        self._riders: list[list[tuple[str, Any]]] = [[] for _ in self.names]
        given: list[Any] = list(problem.joints.values())
        for number, name in enumerate(problem.joints):
            if not isinstance(place := given[number], tuple):
                self._riders[finder.listed(place["on"], self.names, "member", f"joints.{name}.on")].append(
                    (name, place)
                )
                given[number] = (np.nan, np.nan)
        self.points: Vectors = np.array(given, float).reshape(-1, 2).view(complex)[:, 0].copy()
        self.curves: list[Curve] = []
        self.warnings: list[str] = []

    def _curve(self, index: int) -> Curve:
        start, end = self.points[self.ends[index]].tolist()
        if abs(end - start) <= SAME_PLACE * max(abs(start), abs(end)):
            raise InputError("the member has no length: its ends are at one place", f"members[{index}].ends")
        try:
            return self._axis_of(index, start, end)
        except FunicularError as error:
            if error.key.startswith("loads"):
                raise
            raise type(error)(error.cause, f"members[{index}].{error.key.rpartition('.')[2]}") from None

    def build(self) -> None:
        curves: dict[int, Curve] = {}
        while len(curves) < len(self.names):
            waiting = [index for index in range(len(self.names)) if index not in curves]
            ready = [index for index in waiting if not np.isnan(self.points[self.ends[index]]).any()]
            if not ready:
                cause = "its ends lie on members whose own ends wait for it; give some joint its coordinates"
                raise InputError(cause, f"members[{waiting[0]}].ends")
            for index in ready:
                curves[index] = curve = self._curve(index)
                for name, place in self._riders[index]:
                    t = curve.locate(place["at"], f"joints.{name}.at")
                    self.points[self._finder.numbers[name]] = curve.origin + curve.point(np.array([t]))[0]
        self.curves = [curves[index] for index in range(len(self.names))]

    def joints_on(self, index: int) -> dict[int, float]:
        """The t of each joint that lies on a member between its ends. One that is off by rounding is moved on to it."""
        curve, points = self.curves[index], self.points - self.curves[index].origin
        reach, corners = _NEAR_MEMBER * curve.size, curve.corners
        inside = (points.real > corners.real.min() - reach) & (points.real < corners.real.max() + reach)
        inside &= (points.imag > corners.imag.min() - reach) & (points.imag < corners.imag.max() + reach)
        inside[self.ends[index]] = False
        candidates = np.flatnonzero(inside)
        if not len(candidates):
            return {}
        t = curve.nearest(points[candidates])
        found = {}
        for joint, at, foot in zip(candidates.tolist(), t.tolist(), curve.point(t).tolist(), strict=True):
            gap, name = abs(foot - points[joint]), self._finder.names[joint]
            if gap <= _ON_MEMBER * curve.size and _ON_MEMBER < at / curve.length < 1 - _ON_MEMBER:
                found[joint] = at
                if gap > curve.tolerance:
                    self.points[joint] = curve.origin + foot
            elif gap <= reach:
                self.warnings.append(
                    f"The joint {name} is {gap:.3g} from the member {self.names[index]} and is not joined to it; "
                    f'if it should be, write {name} = {{ on = "{self.names[index]}", at = ... }}.'
                )
        return found

    def inner_joints(self) -> list[dict[int, float]]:
        """For each member, its inner joints."""
        self.build()
        before = self.points.copy()
        inner = [self.joints_on(index) for index in range(len(self.names))]
        if any((self.points[ends] != before[ends]).any() for ends in self.ends):
            # The end of one member has been moved on to another.
            self.warnings.clear()
            self.build()
            inner = [self.joints_on(index) for index in range(len(self.names))]
        return inner


def _with_joints_placed(section: Section, joints: Mapping[int, float], curve: Curve, finder: JointFinder) -> Section:
    """In a member's own section, a part that runs to "B" runs to the joint B, if that lies on the member."""

    def placed(place: Place) -> Place:
        location = location_of(place)
        joint = finder.numbers.get(location.written) if location.may_be_joint else None
        return {"s": curve.s_at(joints[joint])} if joint is not None and joint in joints else place

    if not section.parts:
        return section
    return replace(
        section, parts=[replace(part, start=placed(part.start), end=placed(part.end)) for part in section.parts]
    )


def _frame_member(
    index: int,
    problem: Structure,
    layout: _Layout,
    inner: Mapping[int, float],
    finder: JointFinder,
    hinge_points: list[complex],
) -> FrameMember:
    """A hinge where there is no joint adds a point to `hinge_points`."""
    member: Member = problem.members[index]
    curve, (first, last) = layout.curves[index], layout.ends[index]
    places, hinged = {first: 0.0, **inner, last: curve.length}, set()
    for number, place in enumerate(member.hinges):
        key = f"members[{index}].hinges[{number}]"
        t = finder.on_member(place, places, curve, key)
        joint = min(places, key=lambda each: abs(places[each] - t))
        namesake = finder.numbered(place)
        if namesake in places and abs(places[namesake] - t) > _ON_MEMBER * curve.length:
            layout.warnings.append(
                f"The hinge of {key} is at x = {place:g}, not at the joint {place:g}; to hinge that, give its x."
            )
        if abs(places[joint] - t) > _ON_MEMBER * curve.length:
            joint = len(layout.points) + len(hinge_points)
            hinge_points.append(curve.origin + complex(curve.point(np.array([t]))[0]))
            places[joint] = t
        if joint in hinged:
            raise InputError("this hinge is listed twice; remove one", key)
        hinged.add(joint)
    joints = sorted(places, key=places.__getitem__)
    t_of_joints: Floats = np.array([places[joint] for joint in joints])
    section_key = f"members[{index}].section" if member.section else "section"
    flags = [joint in hinged for joint in joints]
    section = _with_joints_placed(member.section, places, curve, finder) if member.section else problem.section
    if section and section.law == "secant" and curve.is_straight and abs(curve.end.real) <= SAME_PLACE * curve.size:
        cause = (
            f"this law would make the upright member {layout.names[index]} infinitely stiff; give it a uniform section"
        )
        raise InputError(cause, f"{section_key}.law")
    return FrameMember(layout.names[index], curve, joints, t_of_joints, flags, section, section_key)


def _supports(problem: Structure, finder: JointFinder) -> list[JointSupport]:
    held: dict[int, JointSupport] = {}
    listed: Sequence[tuple[str, Any, str | Support]]
    if isinstance(problem.supports, Mapping):
        listed = [(f"structure.supports.{name}", name, each) for name, each in problem.supports.items()]
    else:
        places: Sequence[Support] = problem.supports
        listed = [(f"structure.supports[{index}].at", each.at, each) for index, each in enumerate(places)]
    for key, place, support in listed:
        assert place is not None
        joint = finder.joint(place, key)
        if joint in held:
            raise InputError(f"the joint {finder.names[joint]} has two supports; keep one", key)
        if isinstance(support, str):
            held[joint] = JointSupport(joint, support)
        else:
            held[joint] = JointSupport(
                joint, support.type, 1j if support.angle is None else direction_of(support.angle)
            )
    return list(held.values())


def _check_joints(framework: Framework) -> None:
    used = np.zeros(len(framework.points), bool)
    used[framework.bars.ends] = True
    for member in framework.members:
        used[list(member.joints)] = True
    if not used.all():
        name = framework.names[int(used.argmin())]
        raise InputError("this joint is loose: no bar or member meets it; join it up, or remove it", f"joints.{name}")


def assemble(
    problem: Structure, axis_of: AxisMaker, *, sketch: bool = False
) -> tuple[Framework, JointFinder, list[str]]:
    """The framework, the means to find its joints, and warnings. In a `sketch`, joints may lie on one another."""
    finder = JointFinder(list(problem.joints))
    bars, layout = _bars(problem, finder), _Layout(problem, finder, axis_of)
    inner = layout.inner_joints()
    hinge_points: list[complex] = []
    members = [
        _frame_member(index, problem, layout, joints, finder, hinge_points) for index, joints in enumerate(inner)
    ]
    finder.place(layout.points, extent(layout.points))
    origin = complex(layout.points[0])
    points = np.append(layout.points, hinge_points) - origin
    framework = Framework(origin, points, finder.names, _supports(problem, finder), bars, members)
    _check_bars(problem, framework)
    _check_joints(framework)
    if not sketch:
        _check_lengths(problem, framework)
    return framework, finder, layout.warnings
