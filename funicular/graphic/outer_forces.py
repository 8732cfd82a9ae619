"""The reactions of a whole structure, where a board can find them first: by a funicular polygon, or by three forces."""

import re
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from funicular.core.geometry.framework import Framework
from funicular.graphic.board import Point, meet, parallel, sine
from funicular.graphic.force_polygon import LoadLine
from funicular.graphic.funicular_polygon import FunicularPolygon
from funicular.graphic.joint_by_joint import resolved
from funicular.graphic.marks import LineMark, Mark, PointMark, Role
from funicular.graphic.steps import Step
from funicular.graphic.strips import Group, PlacedForce, couple
from funicular.graphic.three_force import ThreeForce

# Lines closer in direction than this sine meet too far off to be drawn; so does a point beyond its inverse in sizes.
_FAIR = 1e-2
# With more loads than this, their polygon is a blur, and the steps leave it out.
_MOST_DRAWN = 60
# Letters and figures are kept for the spaces of the force diagram that follows.
_NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii", "xiv", "xv", "xvi")


class DrawnReactions(NamedTuple):
    """The force of each support, how it was found, and the steps."""

    forces: list[complex]
    method: str
    steps: list[Step]


def _load_line(
    framework: Framework, joints: Sequence[int], loads: Sequence[complex], couples: Sequence[float]
) -> list[Group]:
    """From left to right."""
    groups, points = [], framework.points.tolist()
    for joint in sorted(joints, key=lambda each: (points[each].real, points[each].imag)):
        if loads[joint]:
            groups.append(Group(0.0, [PlacedForce(loads[joint], points[joint])], joint))
        if couples[joint]:
            groups.append(Group(0.0, couple(couples[joint], points[joint], framework.size / 2), joint))
    return groups


def _numbered(groups: Sequence[Group]) -> LoadLine:
    line = LoadLine(groups)
    if len(line.stops) <= len(_NUMERALS):
        line.letters = dict(zip(line.stops, _NUMERALS, strict=False))
    else:
        line.letters = {stop: str(number) for number, stop in enumerate(line.stops, 1) if number % 5 == 1}
    return line


def _laying_off(line: LoadLine, origin: complex = 0j) -> Step:
    marks = [
        mark._replace(label=line.letters.get(mark.number or 0, "")) if mark.role is Role.LOAD_POINT else mark
        for mark in line.marks()
    ]
    marks += [mark.moved(origin) for mark in line.action_marks()]
    caption = (
        "First the reactions, from the balance of the structure as one body. Lay off the loads to scale, head to "
        f"tail from {line.name(0)} to {line.name(len(line.forces))}; the reactions must lead back to the start."
    )
    return Step("loads", caption, marks)


def _by_polygon(framework: Framework, line: LoadLine, pin: complex, roller: int, names: str) -> DrawnReactions | None:
    """The forces at a point through which the other reactions pass, which has `names`, and at a roller."""
    support = framework.supports[roller]
    point, direction, last = complex(framework.points[support.joint]), support.direction, len(line.forces)
    if sine(point - pin, direction) < _FAIR:
        return None
    polygon = FunicularPolygon(line, line.pole([(last, direction)]), 0, pin)
    end, division = polygon.divide(last, point, direction)
    forces, name = [-division, division - line.points[last]], framework.names[support.joint]
    if last > _MOST_DRAWN:
        return DrawnReactions(forces, "reactions by a funicular polygon", [])
    rays, strings = polygon.rays_and_strings(0, last, pin, end, trial=True)
    actions = [
        LineMark("form", Role.TRIAL_ACTION, force.point, vertex)
        for force, vertex in zip(line.forces, polygon.vertices, strict=True)
    ]
    actions.append(LineMark("form", Role.TRIAL_ACTION, point, end))
    closing: list[Mark] = [
        LineMark("form", Role.TRIAL_CLOSING, pin, end),
        LineMark("force", Role.TRIAL_CLOSING, polygon.pole, division),
        LineMark("force", Role.TRIAL_REACTION, line.points[last], division, name),
        LineMark("force", Role.TRIAL_REACTION, division, 0j, names),
    ]
    steps = [
        _laying_off(line),
        Step(
            "trial",
            f"Choose a pole O′. Start its funicular polygon at {names}, the one point known on that reaction's line, "
            "and draw each string parallel to the ray of its number, from one line of action to the next.",
            [*rays, PointMark("force", Role.TRIAL_POLE, polygon.pole, label="O′"), *actions, *strings],
            "closing-string",
        ),
        Step(
            "trial",
            f"String {line.name(last)} ends on the line of the roller's reaction at {name}. Join that end to {names}: "
            "this is the closing string. Forces in balance close both polygons, so the ray from O′ parallel to it ends "
            f"where the two reactions meet, on the parallel to the roller's through point {line.name(last)}.",
            closing,
            "closing-string",
        ),
    ]
    return DrawnReactions(forces, "reactions by a funicular polygon", steps)


def _on_three_rollers(framework: Framework, line: LoadLine) -> DrawnReactions | None:
    """Two of the reactions meet at a point, which serves as a pin."""
    supports = framework.supports
    lines = [parallel(each.direction, Point(complex(framework.points[each.joint]))) for each in supports]
    one, other, third = max(
        ((0, 1, 2), (0, 2, 1), (1, 2, 0)), key=lambda order: sine(*(supports[at].direction for at in order[:2]))
    )
    meeting = meet(lines[one], lines[other])
    if not meeting.within(framework.size / _FAIR):
        return None
    names = " and ".join(framework.names[supports[at].joint] for at in (one, other))
    found = _by_polygon(framework, line, meeting.place, third, f"the crossing of the reactions at {names}")
    if found is None:
        return None
    amounts = resolved(found.forces[0], supports[one].direction, supports[other].direction)
    forces = {
        one: amounts[0] * supports[one].direction,
        other: amounts[1] * supports[other].direction,
        third: found.forces[1],
    }
    return found._replace(forces=[forces[at] for at in range(3)])


def _path(neighbours: Sequence[Sequence[int]], start: int, end: int) -> list[int]:
    came_from, waiting = {start: start}, deque([start])
    while waiting and end not in came_from:
        joint = waiting.popleft()
        for other in neighbours[joint]:
            if other not in came_from:
                came_from[other] = joint
                waiting.append(other)
    path = [end] if end in came_from else []
    while path and path[-1] != start:
        path.append(came_from[path[-1]])
    return path[::-1]


def _hinge_between(framework: Framework, start: int, end: int) -> tuple[int, set[int]] | None:
    """A hinge that every way from one support to the other must pass, and the joints on the first one's side of it."""
    neighbours: list[list[int]] = [[] for _ in framework.points]
    pieces = [pair for member in framework.members for pair in zip(member.joints, member.joints[1:], strict=False)]
    for one, other in [*framework.bars.ends.tolist(), *pieces]:
        neighbours[one].append(other)
        neighbours[other].append(one)
    path = _path(neighbours, start, end)
    order, side, furthest = {joint: index for index, joint in enumerate(path)}, set[int](), 0
    chord = complex(framework.points[end] - framework.points[start])
    for index, joint in enumerate(path[:-1]):
        off_chord = sine(complex(framework.points[joint] - framework.points[start]), chord) > _FAIR
        if furthest == index and off_chord and joint not in framework.rigid_joints:
            return joint, side
        side.add(joint)
        waiting = [joint]
        while waiting:
            for other in neighbours[waiting.pop()]:
                if other in order:
                    furthest = max(furthest, order[other])
                elif other not in side:
                    side.add(other)
                    waiting.append(other)
    return None


def _by_three_forces(framework: Framework, loads: Sequence[complex], couples: Sequence[float]) -> DrawnReactions | None:
    start, end = (support.joint for support in framework.supports)
    found = _hinge_between(framework, start, end)
    if found is None:
        return None
    hinge, side = found
    origin = complex(framework.points[start])
    halves = [_load_line(framework, list(joints), loads, couples) for joints in (side, set(range(len(loads))) - side)]
    # The method takes its points from the first support.
    line = _numbered(
        [
            group._replace(forces=[PlacedForce(vector, point - origin) for vector, point in group.forces])
            for half in halves
            for group in half
        ]
    )
    at_hinge = line.stops[len(halves[0])]
    method = ThreeForce(
        line, at_hinge, complex(framework.points[hinge]) - origin, complex(framework.points[end]) - origin
    )
    names = {"A": framework.names[start], "B": framework.names[end]}
    names["C"] = framework.names[hinge] if hinge < len(framework.names) else "C"

    def renamed(text: str) -> str:
        return re.sub(r"\b[ABC](?=\d?\b)", lambda letter: names[letter[0]], text)

    def moved(mark: Mark) -> Mark:
        if mark.diagram == "form":
            return mark.moved(origin)
        role = Role.TRIAL_REACTION if mark.role is Role.REACTION else mark.role
        return mark._replace(label=renamed(mark.label), role=role)

    steps = [
        _laying_off(line, origin),
        *(step._replace(caption=renamed(step.caption), marks=list(map(moved, step.marks))) for step in method.steps),
    ]
    return DrawnReactions([-method.pole, method.pole - line.points[-1]], "reactions by the three-force method", steps)


def find_reactions(framework: Framework, loads: Sequence[complex], couples: Sequence[float]) -> DrawnReactions | None:
    """From the loads on each joint. None if they must be found along with the bars."""
    supports = framework.supports
    kinds = [each.kind if each.kind != "fixed" or each.joint in framework.rigid_joints else "pin" for each in supports]
    if not (any(loads) or any(couples)):
        return None
    if kinds == ["pin", "pin"]:
        return _by_three_forces(framework, loads, couples)
    if sorted(kinds) not in (["pin", "roller"], ["roller"] * 3):
        return None
    line = _numbered(_load_line(framework, range(len(loads)), loads, couples))
    if "pin" not in kinds:
        return _on_three_rollers(framework, line)
    pin = supports[kinds.index("pin")].joint
    found = _by_polygon(framework, line, complex(framework.points[pin]), kinds.index("roller"), framework.names[pin])
    return found._replace(forces=found.forces[::-1]) if found and kinds[0] == "roller" else found
