"""An arch as a structure: one member between two supports, and its tie as a bar."""

from collections.abc import Sequence

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.framework import (
    NO_BARS,
    Actions,
    Bars,
    FrameMember,
    Framework,
    JointSupport,
    refuse_free_movement,
)
from funicular.core.geometry.loading import Loading, locate_all
from funicular.core.model.fields import Place
from funicular.core.model.loads import SettlementLoad, temperature_change
from funicular.core.numerics.plane import Floats
from funicular.errors import InputError, NoSolutionError
from funicular.kinds.arch.model import Arch

# The number of movements that each support holds.
_RESTRAINTS = {"fixed": 3, "pin": 2, "roller": 1, "free": 0}
_INNER_HINGES = ("", "one inner hinge", "two inner hinges", "three inner hinges", "four inner hinges")


def _located(curve: Curve, hinges: Sequence[Place]) -> Floats:
    if not hinges:
        return np.empty(0)
    t = locate_all(curve, hinges, [f"arch.hinges[{index}]" for index in range(len(hinges))])
    for index, place in enumerate(t):
        if min(place, curve.length - place) <= curve.tolerance:
            cause = 'this hinge falls on a support; list inner hinges only, and make a hinged support a "pin"'
            raise InputError(cause, f"arch.hinges[{index}]")
        if (np.abs(t[:index] - place) <= curve.tolerance).any():
            raise InputError("this hinge is listed twice; remove one", f"arch.hinges[{index}]")
    return np.sort(t)


def _tie_places(problem: Arch, curve: Curve) -> list[float]:
    if problem.tie is None:
        return []
    t = locate_all(curve, problem.tie.at or ("A", "B"), ["tie.at[0]", "tie.at[1]"])
    if abs(np.diff(curve.point(t))[0]) <= curve.tolerance:
        ends = "its two places" if problem.tie.at else "A and B"
        raise InputError(f"{ends} are the same point, so no tie can join them", "tie")
    places: list[float] = t.tolist()
    return places


def framework_of(problem: Arch, curve: Curve, hinges: Sequence[Place]) -> Framework:
    """Its joints are A, B, the hinges, and then the ends of a raised tie."""
    places = [0.0, curve.length, *_located(curve, hinges).tolist()]
    hinged, ends, bars = range(2, len(places)), [], NO_BARS
    for t in _tie_places(problem, curve):
        joint = next((joint for joint, at in enumerate(places) if abs(at - t) <= curve.tolerance), len(places))
        ends.append(joint)
        if joint == len(places):
            places.append(t)
    if tie := problem.tie:
        stiffness, alpha = (np.array([np.nan if value is None else value]) for value in (tie.EA, tie.alpha))
        bars = Bars(["tie"], np.array([ends]), stiffness, alpha, np.zeros(1), np.zeros(1), np.full(1, np.nan))
    joints = sorted(range(len(places)), key=places.__getitem__)
    t_of_joints, flags = np.array(sorted(places)), [joint in hinged for joint in joints]
    member = FrameMember("arch", curve, joints, t_of_joints, flags, problem.section)
    points = np.empty(len(joints), complex)
    points[joints] = member.points
    supports = [JointSupport(joint, kind) for joint, kind in enumerate(problem.supports) if kind != "free"]
    return Framework(curve.origin, points, "ABCDEFGH"[: len(joints)], supports, bars, [member])


def actions_of(problem: Arch, framework: Framework) -> Actions:
    joints, change = len(framework.points), temperature_change(problem.loads)
    shifts, turns = np.zeros(joints, complex), np.zeros(joints)
    for index, load in enumerate(problem.loads):
        if isinstance(load, SettlementLoad):
            joint = ("A", "B").index(load.support)
            refuse_free_movement(load, JointSupport(joint, problem.supports[joint]), f"loads[{index}]")
            shifts[joint] += complex(load.right, -load.down)
            turns[joint] += load.ccw
    strain, warming = 0.0, np.zeros(len(framework.bars.ends))
    if change:
        strain = change * ((problem.section and problem.section.alpha) or 0.0)
        warming = change * np.nan_to_num(framework.bars.alpha) * framework.lengths
    loading = Loading(framework.members[0].curve, problem.loads)
    return Actions(np.zeros(joints, complex), np.zeros(joints), [loading], [strain], warming, shifts, turns)


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}" if count == 1 else f"{count} {thing}s"


def why_a_mechanism(supports: Sequence[str], hinges: int, tied: bool) -> NoSolutionError:
    key = "arch.hinges" if hinges else "arch.supports"
    lacking = 3 + hinges - sum(_RESTRAINTS[support] for support in supports) - int(tied)
    if lacking > 0:
        remedy = "remove a hinge or make" if hinges else "make"
        cause = (
            f"on {' and '.join(supports)} supports, with {_counted(hinges, 'inner hinge')}, this is a mechanism: "
            f"it has {_counted(lacking, 'restraint')} too few; {remedy} a support stiffer (free, roller, pin, fixed)"
        )
    elif not {"pin", "fixed"} & set(supports):
        cause = "nothing holds the structure sideways, so it is a mechanism; make one support a pin"
    elif "free" in supports:
        cause = "a part is free to swing, so this is a mechanism; a free end needs the other fixed and no hinge"
    elif "roller" in supports and not (tied and hinges):
        cause = "the roller's reaction passes through a hinge or pin, so this is a mechanism; move one sideways"
    else:
        cause = "the hinges are in line, so this is a mechanism; move one hinge off the line through the others"
    return NoSolutionError(cause, key)


def name_of(supports: Sequence[str], hinges: int, tied: bool) -> str:
    """What an engineer calls this structure."""
    first, second = sorted(supports)
    if (first, second) == ("pin", "pin") or (first, second, tied) == ("pin", "roller", True):
        count = "three" if hinges else "two"
        return f"{count}-hinged tied arch" if tied else f"{count}-hinged arch"
    if (first, second, hinges, tied) == ("fixed", "fixed", 1, False):
        return "one-hinged arch"
    usual = {
        ("fixed", "free"): "cantilever",
        ("pin", "roller"): "curved beam on a pin and a roller",
        ("fixed", "fixed"): "fixed arch",
    }
    base = usual.get((first, second), f"arch on a {first} foot and a {second}")
    extras = [_INNER_HINGES[hinges]] if hinges else []
    if tied:
        extras.append("a tie")
    return f"{base} with {' and '.join(extras)}" if extras else base
