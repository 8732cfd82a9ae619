"""One solver for every elastic structure: equilibrium first, and least work for whatever that leaves open."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from funicular.core.geometry.framework import Actions, Framework
from funicular.core.numerics.plane import Floats, Indices
from funicular.core.tolerances import NOISE
from funicular.errors import InputError
from funicular.statics.elastic.framework.dense import DenseEquilibrium
from funicular.statics.elastic.framework.least_work import Energy, Equilibrium, LeastWork
from funicular.statics.elastic.framework.rows import Rows
from funicular.statics.elastic.members.flexibility import Flexibility, Work
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.members.running_sum import RunningSum


class System:
    """A framework under its actions. Arrays of rows and of unknowns have one column for each case.

    Without `shortening`, no member changes its length under load.
    """

    def __init__(self, framework: Framework, actions: Actions, *, shortening: bool = True) -> None:
        self.framework, self.actions, self._shortening = framework, actions, shortening
        self.rows = Rows(framework)
        self.sums = [RunningSum(loading) for loading in actions.loadings]
        self.equilibrium = self.equilibrium_of(slice(None))

    def equilibrium_of(self, columns: Indices | slice) -> Equilibrium:
        """With only some of the unknowns."""
        matrix = self.rows.matrix[self.rows.free][:, columns]
        if self.rows.is_dense:
            return DenseEquilibrium(matrix)
        from funicular.statics.elastic.framework.sparse import SparseEquilibrium

        return SparseEquilibrium(matrix)

    @cached_property
    def _passed(self) -> list[Floats]:
        """For each member, the resultant of its loads up to each of its joints; a load on a joint is before it."""
        passed: list[Floats] = []
        for member, loads in zip(self.framework.members, self.sums, strict=True):
            resultants = np.zeros((3, member.pieces + 1))
            resultants[:, -1] = loads.total
            if member.pieces > 1:
                resultants[:, 1:-1] = loads(member.t[1:-1])
            passed.append(resultants)
        return passed

    def refuse_couples_on_hinges(self) -> None:
        for member, loads in zip(self.framework.members, self.sums, strict=True):
            points = loads.loading.points
            if not np.count_nonzero(points.ccw):
                continue
            astride = (np.abs(points.t - member.hinges[:, None]) <= member.curve.tolerance) & (points.ccw != 0)
            if astride.any():
                cause = "a hinge cannot take a moment; move the load just to the side it acts on"
                raise InputError(cause, f"loads[{points.source[astride.any(axis=0)][0]}].at")

    @cached_property
    def loads(self) -> Floats:
        loads = self.rows.on_joints(self.actions.forces, self.actions.couples / self.rows.arm)[:, None]
        for number, passed in enumerate(self._passed):
            self.rows.add_carried(loads, number, slice(None), passed[:, 1:] - passed[:, :-1], 0)
        return loads

    @property
    def gross(self) -> float:
        """The size of the loads."""
        prestress = float(np.abs(self.framework.bars.prestress).max(initial=0)) if self.framework.bars.names else 0.0
        return prestress + self.actions.gross + sum(loads.gross for loads in self.sums)

    @cached_property
    def flexibilities(self) -> list[Flexibility]:
        pairs = zip(self.framework.members, self.actions.loadings, strict=True)
        return [Flexibility(member, loading.edges) for member, loading in pairs]

    @cached_property
    def works(self) -> list[Work]:
        return [Work(each, each.compliance(shortening=self._shortening)) for each in self.flexibilities]

    @cached_property
    def vanishing_works(self) -> list[Work]:
        return [Work(each, each.vanishing_compliance()) for each in self.flexibilities]

    def _energy(self, bar_flexibilities: Floats, works: Sequence[Work]) -> Energy:
        pieces = np.concatenate([np.empty((0, 3, 3)), *(work.roots() for work in works)])
        return Energy(np.sqrt(bar_flexibilities), pieces)

    @cached_property
    def energy(self) -> Energy:
        """A bar with no EA, which is NaN, is rigid."""
        return self._energy(np.fmax(self.framework.lengths / self.framework.bars.EA, 0), self.works)

    @cached_property
    def _vanishing_energy(self) -> Energy:
        return self._energy(self.framework.lengths, self.vanishing_works)

    def vanishing_energy(self) -> Energy:
        """Rigid parts, as if all had one EA."""
        return self._vanishing_energy

    @cached_property
    def least_work(self) -> LeastWork:
        return self.equilibrium.least_work(self.energy, self.vanishing_energy)

    def load_strains(self, *, vanishing: bool = False) -> Floats:
        """How much too short its prestress makes each bar; and how its loads strain each piece, held at its end."""
        works = self.vanishing_works if vanishing else self.works
        pieces = [work.of_loads(loads).ravel() for work, loads in zip(works, self.sums, strict=True)]
        flexibilities = self.framework.lengths if vanishing else self.energy.bars**2
        return np.concatenate([-self.framework.bars.prestress * flexibilities, *pieces])[:, None]

    @cached_property
    def settlements(self) -> Floats:
        """The movement of each row that a support holds."""
        moved = self.rows.on_joints(self.actions.shifts, self.actions.turns * self.rows.arm)
        moved[self.rows.free] = 0
        return moved

    @cached_property
    def is_imposed_on(self) -> bool:
        actions = self.actions
        imposed = (actions.warming, self.framework.bars.misfit, actions.shifts, actions.turns)
        return any(actions.member_strains) or any(map(np.count_nonzero, imposed))

    @cached_property
    def misfits(self) -> Floats:
        """Two columns: from temperature and from bars that were made to the wrong length; and from settlement."""
        grown = [self.actions.warming + self.framework.bars.misfit]
        for member, strain in zip(self.framework.members, self.actions.member_strains, strict=True):
            chords = strain * np.diff(member.points)
            grown.append(np.column_stack([-chords.real, -chords.imag, np.zeros(len(chords))]).ravel())
        gaps = -(self.rows.matrix.T @ self.settlements)
        # A support that moves square to a rigid bar leaves it only rounding, which is no misfit.
        gaps[np.abs(gaps) < NOISE * np.abs(self.settlements).max()] = 0
        return np.column_stack([np.concatenate(grown), gaps])

    def causes(self) -> Floats:
        """The unknowns due to loads, to temperature and misfit, and to settlement, as three columns."""
        causes, loads = np.zeros((self.rows.unknowns, 3)), self.loads[self.rows.free]
        if not self.equilibrium.degree:
            causes[:, :1] = self.equilibrium.balanced(loads)
            return causes
        causes[:, :1] = self.least_work.under_loads(
            loads, self.load_strains(), lambda: self.load_strains(vanishing=True)
        )
        if self.is_imposed_on:
            causes[:, 1:] = self.least_work.under_misfit(self.misfits)
        return causes

    def rib(self, member: int, unknowns: Floats, least_scale: float = 0.0) -> Rib:
        """A member in the state of one column of unknowns."""
        starts = self.rows.starts(member, unknowns)[:, :, 0] - self._passed[member][:, :-1]
        return Rib(self.sums[member], starts, self.framework.members[member].t[1:-1], least_scale)
