"""Which cables go slack.

A slack cable is first taken as very soft, not absent, which leaves no mechanism and one answer. Every cable whose
force disagrees with its state then changes state (block pivoting, after Júdice and Pires). If that stops helping, only
the first of them does (Murty's rule), which is sure to end. The soft cables are then left out altogether, and
any cable that the exact answer contradicts changes state.
"""

from typing import NamedTuple

import numpy as np

from funicular.errors import NoSolutionError
from funicular.numerics.plane import Flags, Floats, Indices
from funicular.statics.structure.displacements import strains_of
from funicular.statics.structure.least_work import Energy, Equilibrium, LeastWork, RigidMisfitError
from funicular.statics.structure.system import System

# The root of a soft cable's flexibility is so many times the largest in the structure.
_SOFT = 1e4
# A force below this share of the largest is none.
_NO_FORCE = 1e-10
# So many changes of all at once may fail to help before the changes are made singly; and so many are made in all.
_PATIENCE, _MOST_ROUNDS = 4, 500
# A misfit that only rigid parts resist is taken up by stretching them this little.
_NEARLY_RIGID = 1e-4
# Where all is rigid, it is taken as so stiff that a misfit causes this many times the loads, and so outweighs them.
_OUTWEIGHS = 1e4
# A slack cable that falls short by less than this share of the greatest movement or strain just reaches.
_REACHES = 1e-7


class Taut(NamedTuple):
    """One column of `unknowns`; and the `equilibrium` of the `columns` that are left without the `slack` cables."""

    unknowns: Floats
    slack: Flags
    columns: Indices
    equilibrium: Equilibrium


def _solved(system: System, least_work: LeastWork, columns: Indices | slice, energy: Energy | None = None) -> Floats:
    """`energy` is that which stands in for the system's own, where that is all rigid."""
    loads, strains = system.loads[system.rows.free], system.load_strains()
    if energy is not None:
        strains[: len(energy.bars), 0] = -system.framework.bars.prestress * energy.bars**2
    unknowns = least_work.under_loads(loads, strains[columns], lambda: system.load_strains(vanishing=True)[columns])
    if system.is_imposed_on:
        unknowns = unknowns + least_work.under_misfit(system.misfits.sum(axis=1, keepdims=True)[columns])
    return unknowns


def _equally_stiff(system: System) -> Energy:
    """For a structure that is all rigid. Under loads alone any EA would serve, since only the ratios matter."""
    energy, misfit = system.vanishing_energy(), float(np.abs(system.misfits.sum(axis=1)).max())
    if not (misfit and system.gross):
        return energy
    share = (misfit / (_OUTWEIGHS * system.gross)) ** 0.5 / energy.largest
    return Energy(share * energy.bars, share * energy.pieces)


def _with_soft(system: System, soft: Flags) -> Floats:
    """The force in each bar."""
    energy = system.energy if system.energy.largest else _equally_stiff(system)
    largest = energy.largest
    bars = np.where(soft, _SOFT * largest, energy.bars)
    try:
        least_work = system.equilibrium.least_work(Energy(bars, energy.pieces), system.vanishing_energy)
        return _solved(system, least_work, slice(None), energy)[: len(bars), 0]
    except RigidMisfitError:
        yielding = Energy(np.maximum(bars, _NEARLY_RIGID * largest), energy.pieces)
        least_work = system.equilibrium.least_work(yielding, system.vanishing_energy)
        return _solved(system, least_work, slice(None), energy)[: len(bars), 0]


def _unsettled() -> NoSolutionError:
    return NoSolutionError("it could not be settled which cables go slack; make some of them bars", "structure.cables")


def _soft_cables(system: System, is_cable: Flags) -> tuple[Flags, Floats]:
    """Which cables would push, and the force in each bar while those are soft."""
    soft, fewest, patience = np.zeros(len(is_cable), bool), len(is_cable) + 1, _PATIENCE
    for _ in range(_MOST_ROUNDS):
        forces = _with_soft(system, soft)
        noise = _NO_FORCE * max(float(np.abs(forces).max()), system.gross)
        # The force in a soft cable is smaller by the square of its softness, and so is its rounding.
        wrong = np.flatnonzero(is_cable & np.where(soft, forces > noise / _SOFT**2, forces < -noise))
        if not len(wrong):
            return soft, forces
        if len(wrong) < fewest:
            fewest, patience = len(wrong), _PATIENCE
        elif patience:
            patience -= 1
        else:
            wrong = wrong[:1]
        soft[wrong] = ~soft[wrong]
    raise _unsettled()


def _must_push(system: System, forces: Floats, slack: Flags) -> NoSolutionError:
    # Those that equilibrium needs carry as much when soft as ever; the others next to nothing.
    pushing = np.flatnonzero(slack & (forces < forces[slack].min() / _SOFT))
    names = [system.framework.bars.names[bar] for bar in pushing[np.argsort(forces[pushing], kind="stable")][:6]]
    subject = f"the cable {names[0]}" if len(names) == 1 else f"the cables {', '.join(names)}"
    return NoSolutionError(
        f"{subject} would have to push (N = {forces[pushing].min():.4g}), and without that the structure is a "
        "mechanism; make it a bar, or add a cable that can pull",
        f"structure.cables[{pushing[forces[pushing].argmin()] - system.framework.first_cable}]",
    )


def is_carried(system: System, equilibrium: Equilibrium) -> bool:
    """Whether the loads drive no mechanism."""
    loads = system.loads[system.rows.free]
    if not equilibrium.mechanisms:
        return True
    return bool(np.abs(equilibrium.unbalanced(loads)).max() <= 10 * _NO_FORCE * system.gross)


def _too_short(system: System, state: Taut) -> Indices:
    """The slack cables whose joints move further apart than they are long, unless a mechanism could give them room."""
    slack, rows, equilibrium = np.flatnonzero(state.slack), system.rows, state.equilibrium
    if not len(slack):
        return slack
    strains, columns = strains_of(system, state.unknowns), rows.matrix[rows.free][:, slack]
    moved = equilibrium.movements(strains[state.columns])
    shortfall = (columns.T @ moved - strains[slack])[:, 0]
    scale = max(float(np.abs(moved).max(initial=0)), float(np.abs(strains).max()))
    swayed = equilibrium.unbalanced(np.random.default_rng(0).normal(size=moved.shape))
    is_held = np.abs(columns.T @ swayed)[:, 0] <= _REACHES
    short: Indices = slack[is_held & (shortfall > _REACHES * scale)]
    return short


def with_slack_cables(system: System) -> Taut:
    bars = len(system.framework.lengths)
    is_cable = np.arange(bars) >= system.framework.first_cable
    if system.equilibrium.degree:
        slack, soft_forces = _soft_cables(system, is_cable)
    else:
        soft_forces = system.causes()[:bars, 0]
        slack = is_cable & (soft_forces < -_NO_FORCE * max(float(np.abs(soft_forces).max()), system.gross))
    for _ in range(_MOST_ROUNDS):
        columns = np.delete(np.arange(system.rows.unknowns), np.flatnonzero(slack))
        equilibrium = system.equilibrium_of(columns) if slack.any() else system.equilibrium
        if not is_carried(system, equilibrium):
            raise _must_push(system, soft_forces, slack)
        unknowns = np.zeros((system.rows.unknowns, 1))
        if equilibrium.degree:

            def vanishing(taut: Flags = ~slack) -> Energy:
                energy = system.vanishing_energy()
                return Energy(energy.bars[taut], energy.pieces)

            least_work = equilibrium.least_work(Energy(system.energy.bars[~slack], system.energy.pieces), vanishing)
            unknowns[columns] = _solved(system, least_work, columns)
        else:
            unknowns[columns] = equilibrium.balanced(system.loads[system.rows.free])
        # A cable that only the soft ones kept taut goes slack with them.
        pushing = is_cable & (unknowns[:bars, 0] < -_NO_FORCE * max(float(np.abs(unknowns).max()), system.gross))
        if pushing.any():
            slack, soft_forces = slack | pushing, np.minimum(soft_forces, np.where(pushing, unknowns[:bars, 0], 0))
            continue
        state = Taut(unknowns, slack, columns, equilibrium)
        short = _too_short(system, state)
        if not len(short):
            return state
        slack[short[0]] = False
    raise _unsettled()
