"""What is wrong, or nearly wrong, with a structure as it is described."""

import numpy as np

from funicular.core.geometry.framework import Framework
from funicular.core.naming import listed
from funicular.core.numerics.plane import Floats
from funicular.core.tolerances import NOISE
from funicular.errors import NoSolutionError
from funicular.statics.elastic.framework.critical_form import nearly_critical
from funicular.statics.elastic.framework.least_work import loose_rows
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.framework.taut import Taut, TautPart

# A joint that takes less than this share of the greatest movement is not worth naming.
_MOVES = 1e-6
# A cable that sags by more than this share of its length is not straight.
_SAGS = 0.01
# A cable whose sag adds more than this share to its flexibility is not the spring that it is taken for.
_SOFTENED = 0.1
# The stretch of a cable with less than this share of the greatest flexibility is lost in the rounding of the rest.
_LOST_IN_ROUNDING = 1e-11


class MechanismError(NoSolutionError):
    """The loads set a mechanism going."""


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


def mechanism_error(system: System) -> MechanismError:
    names = _movers(system, system.equilibrium.unbalanced(system.loads[system.rows.free])[:, 0])
    remedy = "add a bar or a support, or remove a hinge" if system.framework.members else "add a bar or a support"
    if system.framework.bars.cables and not (system.framework.first_cable or system.framework.members):
        remedy += ", or let [find] give the cables the sag that carries these loads"
    return MechanismError(
        f"this is a mechanism, and the loads set it going: {listed(names)} would move; {remedy}. "
        "A bar is joined only at its two ends, not to joints that it passes",
        "structure",
    )


def _sagging_cables(system: System, state: Taut) -> list[str]:
    """A cable is solved as straight, and a load W across it goes to its ends. In truth, with a tension N and W spread
    evenly, it sags by W/8N of its length; and that adds EA·W²/12N³ of itself to its flexibility (Ernst's modulus).
    """
    framework, across = system.framework, system.actions.across
    cables = [bar for bar in np.flatnonzero(across).tolist() if bar >= framework.first_cable]
    unpulled, sagging = [], []
    for cable in cables:
        load, tension = across[cable], state.unknowns[cable, 0]
        is_softened = state.equilibrium.degree and framework.bars.EA[cable] * load**2 > _SOFTENED * 12 * tension**3
        if tension <= NOISE * system.gross:
            unpulled.append(framework.bars.names[cable])
        elif load > _SAGS * 8 * tension or is_softened:
            sagging.append(framework.bars.names[cable])
    cure = "Give it joints along a sagging line, which [find] can place, or solve it as a [cable]."
    said = []
    if unpulled:
        said.append(
            f"A straight cable cannot carry a load across it, as on {listed(unpulled)}. That load is passed to the "
            f"cable's ends, and no tension is shown; in truth it sags, and pulls on them. {cure}"
        )
    if sagging:
        said.append(
            f"A cable is taken as straight, but the load across {listed(sagging)} would make it sag, so its true "
            f"tension and stiffness differ from those used here. {cure}"
        )
    return said


def _rigid_beside_elastic(system: System, is_elastic: bool) -> list[str]:
    """Whoever gives a section its area expects things to stretch, but the section serves the members alone."""
    framework = system.framework
    rigid = np.flatnonzero(np.isnan(framework.bars.EA)).tolist()
    has_area = any(member.section and member.section.A for member in framework.members)
    if not (rigid and has_area and (system.equilibrium.degree or is_elastic)):
        return []
    names = listed([framework.bars.names[bar] for bar in rigid])
    affected = "forces" if system.equilibrium.degree else "movements"
    return [
        f"With no EA, {names} {'is' if len(rigid) == 1 else 'are'} taken as rigid, and the {affected} depend on that: "
        "a section's area A serves the members only. Give EA in [structure]."
    ]


def _too_stiff_cables(system: System) -> list[str]:
    framework = system.framework
    if not (framework.bars.cables and system.equilibrium.degree):
        return []
    least = float(system.energy.bars[framework.first_cable :].min())
    if not 0 < least**2 < _LOST_IN_ROUNDING * system.energy.largest**2:
        return []
    return [
        "The cables are so much stiffer than the rest that rounding may decide which go slack, and so change the "
        "forces. Give their true EA, or none if they are to be rigid."
    ]


def _fixed_as_pins(framework: Framework) -> list[str]:
    pinned = [
        each.joint for each in framework.supports if each.kind == "fixed" and each.joint not in framework.rigid_joints
    ]
    if not pinned:
        return []
    names = listed([framework.names[joint] for joint in pinned])
    return [f"No member is rigidly joined at {names}, so a fixed support there acts as a pin."]


def structure_warnings(system: System, state: Taut, is_elastic: bool) -> list[str]:
    framework, equilibrium, said = system.framework, state.equilibrium, []
    if equilibrium.mechanisms:
        movers = listed(_movers(system, loose_rows(equilibrium, len(system.rows.free)).astype(float)))
        what = "This is a mechanism" if system.equilibrium.mechanisms else "With its slack cables this is a mechanism"
        said.append(f"{what}, which carries these loads but would move under others: at {movers}.")
        if is_elastic:
            said.append("Movements that the mechanism leaves open are not given.")
    said += _fixed_as_pins(framework)
    said += nearly_critical(TautPart(system, state.slack, equilibrium))
    said += _too_stiff_cables(system)
    return said + _sagging_cables(system, state) + _rigid_beside_elastic(system, is_elastic)
