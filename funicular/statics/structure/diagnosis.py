"""What is wrong, or nearly wrong, with the form of a structure."""

from collections.abc import Sequence

import numpy as np

from funicular.errors import NoSolutionError
from funicular.numerics.plane import Floats
from funicular.statics.structure.least_work import Equilibrium, loose_rows
from funicular.statics.structure.slack import Taut
from funicular.statics.structure.system import System

_MOST_NAMED = 8
# A joint that takes less than this share of the greatest movement is not worth naming.
_MOVES = 1e-6
# A unit load that causes a force of more than this finds the form nearly critical: two bars within 0.6° of a line.
_AMPLIFIED = 50


def listed(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMED:
        return f"{', '.join(names[:_MOST_NAMED])} and {len(names) - _MOST_NAMED:,} more"
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def _movers(system: System, movements: Floats) -> list[str]:
    """The joints that move, by movements of the free rows: those that move most first."""
    rows, size = system.rows, np.zeros(len(system.framework.points))
    shifts = rows.free < 2 * len(size)
    # Joints that only turn are named if nothing else moves.
    counted = shifts if np.abs(movements[shifts]).max(initial=0) > _MOVES * np.abs(movements).max() else ~shifts
    np.add.at(size, rows.joint_of(rows.free[counted]), movements[counted] ** 2)
    size = np.sqrt(size / size.max()).round(9)
    order = np.argsort(-size, kind="stable")
    return [system.framework.name_of(joint) for joint in order[size[order] > _MOVES].tolist()]


def mechanism_error(system: System) -> NoSolutionError:
    names = _movers(system, system.equilibrium.unbalanced(system.loads[system.rows.free])[:, 0])
    remedy = "add a bar or a support, or remove a hinge" if system.framework.members else "add a bar or a support"
    return NoSolutionError(
        f"this is a mechanism, and the loads set it going: {listed(names)} would move; {remedy}. "
        "A bar is joined only at its two ends, not to joints that it passes",
        "structure",
    )


def _nearly_critical(system: System, equilibrium: Equilibrium) -> list[str]:
    """Inverse iteration finds the way of moving that the structure resists least; a unit load there is then tried."""
    rows = system.rows
    shifts = rows.free < 2 * len(system.framework.points)
    if not shifts.any():
        return []
    loads = np.random.default_rng(0).normal(size=(len(rows.free), 1))
    movements = equilibrium.movements(equilibrium.balanced(loads - equilibrium.unbalanced(loads)))
    row = int(np.abs(movements[:, 0] * shifts).argmax())
    unit = np.zeros_like(loads)
    unit[row] = 1
    forces = np.abs(equilibrium.balanced(unit - equilibrium.unbalanced(unit))[:, 0])
    # The moments in a long beam are no sign of a poor form.
    forces = np.delete(forces, np.s_[len(forces) - 3 * sum(each.pieces for each in system.framework.members) + 2 :: 3])
    if forces.max(initial=0) <= _AMPLIFIED:
        return []
    joint = system.framework.name_of(int(rows.joint_of(rows.free[row : row + 1])[0]))
    return [
        f"The form is nearly critical: a load at {joint} can cause a force of {forces.max():.3g} times itself, so "
        "first-order theory is doubtful. Look for bars that are almost in line, or too little depth."
    ]


def structure_warnings(system: System, state: Taut, is_elastic: bool) -> list[str]:
    framework, equilibrium, said = system.framework, state.equilibrium, []
    if equilibrium.mechanisms:
        movers = listed(_movers(system, loose_rows(equilibrium, len(system.rows.free)).astype(float)))
        what = "This is a mechanism" if system.equilibrium.mechanisms else "With its slack cables this is a mechanism"
        said.append(f"{what}, which carries these loads but would move under others: at {movers}.")
        if is_elastic:
            said.append("Movements that the mechanism leaves open are not given.")
    pinned = [
        each.joint for each in framework.supports if each.kind == "fixed" and each.joint not in framework.rigid_joints
    ]
    if pinned:
        names = listed([framework.names[joint] for joint in pinned])
        said.append(f"No member is rigidly joined at {names}, so a fixed support there acts as a pin.")
    return said + _nearly_critical(system, equilibrium)
