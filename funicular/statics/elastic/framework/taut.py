"""A structure without its slack cables: a linear one, with fewer unknowns."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Indices
from funicular.core.tolerances import NO_FORCE
from funicular.statics.elastic.framework.least_work import Energy, Equilibrium, LeastWork
from funicular.statics.elastic.framework.system import System


class Taut(NamedTuple):
    """One column of `unknowns`; and the `equilibrium` of the `columns` that are left without the `slack` cables."""

    unknowns: Floats
    slack: Flags
    columns: Indices
    equilibrium: Equilibrium


def all_taut(system: System, unknowns: Floats) -> Taut:
    """The state in which no cable is slack."""
    none_slack = np.zeros(len(system.framework.lengths), bool)
    return Taut(unknowns, none_slack, np.arange(system.rows.unknowns), system.equilibrium)


def is_carried(system: System, equilibrium: Equilibrium) -> bool:
    """Whether the loads drive no mechanism."""
    if not equilibrium.mechanisms:
        return True
    loads = system.loads[system.rows.free]
    return bool(np.abs(equilibrium.unbalanced(loads)).max() <= NO_FORCE * system.gross)


class TautPart:
    """`slack` has a flag for each bar and cable. Arrays of unknowns and of strains have a row for every unknown of the
    whole system, slack or not, and a column for each case.
    """

    def __init__(self, system: System, slack: Flags, equilibrium: Equilibrium | None = None) -> None:
        self.system, self.slack = system, slack
        self.columns: Indices = np.delete(np.arange(system.rows.unknowns), np.flatnonzero(slack))
        self.equilibrium = equilibrium or (system.equilibrium_of(self.columns) if slack.any() else system.equilibrium)

    def _without_slack(self, energy: Energy) -> Energy:
        return Energy(energy.bars[~self.slack], energy.pieces)

    @cached_property
    def _least_work(self) -> LeastWork:
        system = self.system
        if not self.slack.any():
            return system.least_work
        return self.equilibrium.least_work(
            self._without_slack(system.energy), lambda: self._without_slack(system.vanishing_energy())
        )

    def solved(self) -> Taut:
        """Under the system's own loads and imposed movements."""
        system, columns = self.system, self.columns
        loads, unknowns = system.loads[system.rows.free], np.zeros((system.rows.unknowns, 1))
        if not self.equilibrium.degree:
            unknowns[columns] = self.equilibrium.balanced(loads)
            return Taut(unknowns, self.slack, columns, self.equilibrium)
        unknowns[columns] = self._least_work.under_loads(
            loads, system.load_strains()[columns], lambda: system.load_strains(vanishing=True)[columns]
        )
        if system.is_imposed_on:
            unknowns[columns] += self._least_work.under_misfit(system.misfits.sum(axis=1, keepdims=True)[columns])
        return Taut(unknowns, self.slack, columns, self.equilibrium)

    def under(self, loads: Floats, strains: Floats | None = None) -> Floats:
        """The unknowns under other `loads` (free rows, cases), and `strains` that do no work on what is rigid."""
        unknowns = np.zeros((self.system.rows.unknowns, loads.shape[1]))
        if self.equilibrium.degree:
            unstrained = unknowns[self.columns]
            misfit = unstrained if strains is None else strains[self.columns]
            unknowns[self.columns] = self._least_work.under_loads(loads, misfit, lambda: unstrained)
        else:
            unknowns[self.columns] = self.equilibrium.balanced(loads)
        return unknowns

    def fitted(self, strains: Floats) -> Floats:
        """e + F·q: imposed strains e, with those of the self-stress q that makes them fit together."""
        if not self.equilibrium.degree:
            return strains
        stress = np.zeros_like(strains)
        stress[self.columns] = self._least_work.elastic_response(strains[self.columns])
        return strains + self.system.energy.strains(stress)
