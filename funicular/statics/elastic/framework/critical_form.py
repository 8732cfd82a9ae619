"""Forms that are nearly critical: in which a small load can cause a huge force.

In a critical form, such as three hinges in line, a self-stress does no work on some way of moving. Near one, a load
that way is carried by a huge amount of that self-stress. So it is, too, with members that do not stretch: a kink in a
straight one cannot flatten, so it carries a load as an arch of next to no rise would, and does not bend.
"""

from typing import NamedTuple

import numpy as np

from funicular.core.geometry.framework import Framework
from funicular.core.naming import listed
from funicular.core.numerics.plane import Floats, Indices, Vectors, cross
from funicular.errors import NoSolutionError
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.framework.taut import TautPart

# A unit load that causes a force of more than this finds the form nearly critical: two bars within 0.6° of a line.
_AMPLIFIED = 50
# A rise of this share of the span makes a thrust of about `_AMPLIFIED` times the load, and so counts as nearly none.
_FLAT = 1 / (4 * _AMPLIFIED)
# Two bars or members whose directions differ by less than this, in radians, are nearly in line.
_IN_LINE = 0.05
# A kink, in radians, or a rise, as a share of the span, that is below this is rounding.
_STRAIGHT = 1e-12
# A force of over this share of the greatest is part of the huge self-stress.
_HEAVY = 0.3
# Kinks are the cause if the heavy forces that turn at them carry at least this share of the unit load.
_CARRIED_BY_KINKS = 0.3


class _Bulge(NamedTuple):
    """Where a piece of a member that is nearly straight lies furthest from its chord, and how far."""

    member: int
    piece: int
    t: float
    point: complex
    chord: complex
    rise: float


class _UnitLoadCase(NamedTuple):
    """A unit load, at a joint or on a bulge: its `loads` (rows, 1) and the `unknowns` (unknowns, 1) that carry it."""

    place: int | _Bulge
    loads: Floats
    unknowns: Floats


def _bulges(framework: Framework) -> list[_Bulge]:
    bulges = []
    for number, member in enumerate(framework.members):
        if member.curve.is_straight:
            continue
        t = np.concatenate([member.curve.edges, (member.t[1:] + member.t[:-1]) / 2])
        points, pieces, chords = member.curve.point(t), member.t[1:-1].searchsorted(t), np.diff(member.points)
        # Twice the area of the triangle on each chord: the rise times the chord's length.
        areas = np.abs(cross(chords[pieces], points - member.points[pieces]))
        for piece, chord in enumerate(chords.tolist()):
            at = int(np.where(pieces == piece, areas, -1).argmax())
            if _STRAIGHT * abs(chord) ** 2 < areas[at] < _FLAT * abs(chord) ** 2:
                bulges.append(_Bulge(number, piece, t[at], points[at], chord, areas[at] / abs(chord)))
    return bulges


def _links(framework: Framework) -> Indices:
    """The two joints of each bar, and then of each piece of a member: (links, 2)."""
    pieces = [np.column_stack([member.joints[:-1], member.joints[1:]]) for member in framework.members]
    return np.concatenate([framework.bars.ends, *pieces])


def _forces(framework: Framework, unknowns: Floats) -> Floats:
    """The size of the force in each link. The moments in a long beam are no sign of a poor form, and are left out."""
    bars = len(framework.lengths)
    of_pieces = unknowns[bars:, 0].reshape(-1, 3)
    return np.concatenate([np.abs(unknowns[:bars, 0]), np.hypot(of_pieces[:, 0], of_pieces[:, 1])])


def _carried(part: TautPart, loads: Floats, on_bulges: list[tuple[_Bulge, float]]) -> Floats:
    """The unknowns under `loads` (rows, 1), to which those across the bulges are added, less what drives mechanisms."""
    system, strains = part.system, np.zeros((part.system.rows.unknowns, 1))
    for bulge, size in on_bulges:
        force = size * 1j * bulge.chord / abs(bulge.chord)
        resultant = np.array([[force.real], [force.imag], [(bulge.point.conjugate() * force).imag]])
        system.rows.add_carried(loads, bulge.member, np.array([bulge.piece]), resultant, 0)
        if part.equilibrium.degree:
            column = system.rows.members[bulge.member].columns[bulge.piece]
            strains[column : column + 3] = system.works[bulge.member].beyond(np.array([bulge.t]), resultant)[1].T
    free = loads[system.rows.free]
    return part.under(free - part.equilibrium.unbalanced(free), strains)


def _trials(part: TautPart) -> list[_UnitLoadCase]:
    """Unit loads where they do most harm, found by one step of inverse iteration.

    Loads drawn by lot wake the huge self-stress, if there is one. Each link is then stretched in proportion to its
    force. By the reciprocal theorem, the joint that this moves most is the one whose load causes most of those forces.
    """
    rows, framework = part.system.rows, part.system.framework
    lots, bulges, trials = np.random.default_rng(0), _bulges(framework), []
    by_lot = lots.normal(size=(rows.count, 1))
    unknowns = _carried(part, by_lot, list(zip(bulges, lots.uniform(1, 2, len(bulges)).tolist(), strict=True)))
    is_shift = rows.free < 2 * len(framework.points)
    if is_shift.any():
        lengths = [framework.lengths, *(np.outer(member.lengths, [1, 1, 0]).ravel() for member in rows.members)]
        stretch = part.fitted(np.concatenate(lengths)[:, None] * unknowns)
        row = int(rows.free[np.abs(part.equilibrium.movements(stretch[part.columns])[:, 0] * is_shift).argmax()])
        unit = np.zeros((rows.count, 1))
        unit[row] = 1
        trials.append(_UnitLoadCase(row // 2, unit, _carried(part, unit, [])))
    if bulges:
        columns = np.array([rows.members[bulge.member].columns[bulge.piece] for bulge in bulges])
        bulge = bulges[int(np.hypot(unknowns[columns, 0], unknowns[columns + 1, 0]).argmax())]
        unit = np.zeros((rows.count, 1))
        trials.append(_UnitLoadCase(bulge, unit, _carried(part, unit, [(bulge, 1.0)])))
    return trials


def _kinks(framework: Framework, forces: Floats) -> list[int]:
    """The joints at which two heavy forces meet nearly in line, if those carry the load; the sharpest first."""
    ends, joints = _links(framework), len(framework.points)
    spans = framework.points[ends[:, 1]] - framework.points[ends[:, 0]]
    heavy = (forces > _HEAVY * forces.max()) & (spans != 0)
    ways = spans[heavy] / np.abs(spans[heavy])
    # Two directions that lead away from a joint add up to a vector as long as the kink between them.
    sums = np.zeros(joints, complex)
    np.add.at(sums, ends[heavy], np.column_stack([ways, -ways]))
    kinks, counts = np.abs(sums), np.bincount(ends[heavy].ravel(), minlength=joints)
    kinked = np.flatnonzero((counts == 2) & (kinks > _STRAIGHT) & (kinks < _IN_LINE))
    if forces.max() * kinks[kinked].sum() <= _CARRIED_BY_KINKS:
        return []
    return list(kinked[np.argsort(-kinks[kinked], kind="stable")].tolist())


def _has_poor_supports(framework: Framework) -> bool:
    """Whether, as one rigid body, it could nearly slide or turn: the lines of its reactions nearly meet in a point."""
    lines = []
    for joint, kind, direction in framework.supports:
        if kind == "fixed" and joint in framework.rigid_joints:
            return False
        arm = complex(framework.points[joint] - framework.points.mean()) / framework.size
        for way in [direction] if kind == "roller" else [1 + 0j, 1j]:
            lines.append([way.real, way.imag, (arm.conjugate() * way).imag])
    return len(lines) >= 3 and 0 < np.linalg.svd(lines, compute_uv=False)[2] < 1 / _AMPLIFIED


def _hinges_in_line(system: System, trial: _UnitLoadCase, greatest: float) -> list[int]:
    """Two supports that thrust against each other, and a hinge near the line between them."""
    framework = system.framework
    reactions = np.hypot(*system.rows.reactions(trial.unknowns, trial.loads)[:, :2, 0].T)
    ends = [framework.supports[number].joint for number in np.flatnonzero(reactions > _HEAVY * greatest).tolist()]
    if len(ends) != 2:
        return []
    start, end = framework.points[ends].tolist()
    places: Vectors = (framework.points - start) / (end - start)
    is_near = (np.abs(places.imag) < 2 * _FLAT) & (places.real > _FLAT) & (places.real < 1 - _FLAT)
    hinges = sorted(_hinges(framework).intersection(np.flatnonzero(is_near).tolist()))
    return [ends[0], hinges[0], ends[1]] if hinges else []


def _hinges(framework: Framework) -> set[int]:
    pairs = (pair for member in framework.members for pair in zip(member.joints, member.hinged, strict=True))
    return {joint for joint, is_hinged in pairs if is_hinged}


def _name(framework: Framework, joint: int, is_arch: bool) -> str:
    """An arch's joints have no names that its user knows, but for its ends."""
    if is_arch and joint > 1:
        return f"the {'hinge' if joint in _hinges(framework) else 'tie'} at x = {_x(framework, joint):.6g}"
    return framework.name_of(joint)


def _x(framework: Framework, joint: int) -> float:
    return float((framework.origin + framework.points[joint]).real)


def _area_advice(framework: Framework) -> str:
    if all(member.section and member.section.A for member in framework.members):
        return ""
    return "; or give the section its area A, so that it can shorten"


def _at_kinks(framework: Framework, kinks: list[int], forces: Floats, is_arch: bool) -> str:
    where, heaviest = listed([_name(framework, joint, is_arch) for joint in kinks]), int(forces.argmax())
    is_bar = heaviest < len(framework.lengths)
    hinges = _hinges(framework)
    is_hinged = {joint: joint in hinges or joint not in framework.rigid_joints for joint in kinks}
    if is_bar and np.isnan(framework.bars.EA[heaviest]) and not all(is_hinged.values()):
        return f"Bars that do not stretch are nearly in line at {where}, and lock it; give them their true EA."
    if is_bar or all(is_hinged.values()):
        return (
            f"What is hinged together at {where} is nearly in line, and in line it would be a mechanism. "
            "Give it more rise, brace it there, or let one member run through without a hinge."
        )
    if is_arch:
        return _nearly_straight(framework, "The axis")
    example = f'{framework.name_of(kinks[0])} = {{ on = "...", at = ... }}'
    return (
        f"The members at {where} are nearly in line but not quite, as when a coordinate is rounded, and so act as a "
        "very flat arch and not as a beam. If they are meant to be straight, write one member, and put the joint on "
        f"it with {example}{_area_advice(framework)}."
    )


def _nearly_straight(framework: Framework, subject: str) -> str:
    return (
        f"{subject} is nearly straight but not quite, as when a coordinate is rounded, and so acts as a very flat "
        f"arch and not as a beam. If it is meant to be straight, give its two ends only{_area_advice(framework)}."
    )


def _cause(system: System, trial: _UnitLoadCase, is_arch: bool) -> str:
    """With its cure."""
    framework, forces = system.framework, _forces(system.framework, trial.unknowns)
    if _has_poor_supports(framework):
        return "The reactions are nearly parallel, or their lines nearly meet in one point; turn or move a support."
    if kinks := _kinks(framework, forces):
        return _at_kinks(framework, kinks, forces, is_arch)
    if hinges := _hinges_in_line(system, trial, float(forces.max())):
        names = listed([_name(framework, joint, is_arch) for joint in hinges])
        return f"Three hinges are nearly in line: {names}. Move one further off the line, or remove one."
    if isinstance(trial.place, _Bulge):
        member = framework.members[trial.place.member]
        return _nearly_straight(framework, "The axis" if is_arch else f"The member {member.name}")
    return "Look for bars that are almost in line, or too little depth."


def nearly_critical(part: TautPart, *, is_arch: bool = False) -> list[str]:
    """One warning, or none."""
    framework = part.system.framework
    try:
        trials = _trials(part)
    except NoSolutionError:
        return ["Whether the form is nearly critical could not be settled; look for bars that are almost in line."]
    worst = max(trials, key=lambda trial: _forces(framework, trial.unknowns).max(), default=None)
    if worst is None or (greatest := _forces(framework, worst.unknowns).max()) <= _AMPLIFIED:
        return []
    if isinstance(worst.place, _Bulge):
        place = f"x = {(framework.members[worst.place.member].curve.origin + worst.place.point).real:.6g}"
    else:
        place = _name(framework, worst.place, is_arch)
    return [
        f"The form is nearly critical: a load at {place} can cause a force of {greatest:,.0f} times itself, so "
        f"first-order theory is doubtful. {_cause(part.system, worst, is_arch)}"
    ]


def nearly_critical_arch(system: System) -> list[str]:
    """For the system of an `[arch]`."""
    return nearly_critical(TautPart(system, np.zeros(len(system.framework.lengths), bool)), is_arch=True)
