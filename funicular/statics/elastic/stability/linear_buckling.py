"""Buckling of a first-order state by linear theory: as a whole, with every bar straight, and bar by bar."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, dot
from funicular.core.numerics.rounding import tidy
from funicular.core.numerics.series import COUNT, WEIGHTS, nodes
from funicular.core.tolerances import NO_FORCE
from funicular.statics.elastic.solution import StructureSolution
from funicular.statics.elastic.stability.buckling_mode import Mode, first_mode, mode_without
from funicular.statics.elastic.stability.eigenproblem import Eigenproblem
from funicular.statics.elastic.stability.not_settled import NotSettledError
from funicular.statics.elastic.stability.rod_equations import RodEquations
from funicular.statics.elastic.stability.rods import MOST_HALVINGS, Rods, rough_panels

# Unless it was tightened, a cable with less than this share of the greatest compression is idle: any sway slackens it.
_IDLE_FORCE = 1e-4
# A cable that is slack by less than this share of the structure's size is just taut.
_NO_SLACK = 1e-10
# A factor that changes by less than this share when panels are halved has converged.
_CONVERGED = 1e-8
# A factor below this is owed only to the trace of stiffness that slack cables are given: nothing resists the mode.
_UNRESISTED = 1e-7


@dataclass(frozen=True)
class Buckling:
    """The `factor` on all the loads; the `part` that buckles most, and the length of a pinned strut that is as safe.

    `factor` multiplies prestress, misfit, temperature and settlement too. `factor_on_loads` is that with those held as
    they are, where it differs. A factor of 0 has no effective length.
    """

    factor: float
    part: str
    effective_length: float | None
    factor_on_loads: float | None = None


class Whole(NamedTuple):
    """What the search for the mode of the whole found. `unsettled` is the reason why it has no answer.

    `is_lowest` is false if there were too many idle cables to try every choice of them.
    """

    mode: tuple[RodEquations, Mode] | None = None
    unsettled: str = ""
    is_lowest: bool = True


class LinearBuckling:
    def __init__(self, state: StructureSolution) -> None:
        self.state, self.framework = state, state.framework

    def coarsest_rods(self) -> Rods:
        return Rods(self.state.system, self.state.force_scale or 1.0)

    def axial_forces(self, rods: Rods) -> Floats:
        """The first-order tension by panel and node, in the rods' units."""
        pairs = zip(self.state.members.values(), rods.framework.members, strict=True)
        forces = [member.rib.state(nodes(chain.t).ravel()).force for member, chain in pairs]
        resultants, velocity = np.concatenate([np.empty(0, complex), *forces]).reshape(-1, COUNT), rods.panels.velocity
        return np.asarray(-dot(velocity, resultants) / np.abs(velocity) / rods.force)

    def eigenproblem(self, rods: Rods) -> Eigenproblem:
        return Eigenproblem(RodEquations(rods), self.axial_forces(rods), self.state.forces / rods.force)

    @cached_property
    def _greatest_compression(self) -> float:
        of_members = (each.readings.extremes.N_min.value for each in self.state.members.values())
        return -float(min([self.state.forces.min(initial=0), *of_members]))

    @property
    def is_compressed(self) -> bool:
        return self._greatest_compression > NO_FORCE * self.state.force_scale

    @property
    def is_mechanism(self) -> bool:
        """Even with all its cables taut."""
        return bool(self.state.system.equilibrium.mechanisms)

    @property
    def has_play(self) -> bool:
        """Whether it can move freely until a slack cable draws taut, as a braced bay under its weight alone can."""
        return bool(self.state.state.equilibrium.mechanisms) and not self.is_mechanism

    @cached_property
    def idle(self) -> Flags:
        """The cables that resist only a movement that stretches them. Where there is play, the slack ones too."""
        state, framework, bars = self.state, self.framework, self.framework.bars
        is_cable = np.arange(len(state.forces)) >= framework.first_cable
        is_tightened = (bars.prestress > 0) | (bars.misfit < 0)
        unloaded = is_cable & (state.forces <= np.where(is_tightened, 0, _IDLE_FORCE * self._greatest_compression))
        if self.has_play or not (unloaded & state.state.slack).any() or state.shifts is None:
            return unloaded
        apart = state.shifts[bars.ends[:, 1]] - state.shifts[bars.ends[:, 0]]
        too_long = (
            state.system.actions.warming + bars.misfit - np.nan_to_num(bars.prestress * framework.lengths / bars.EA)
        )
        slackness = too_long - dot(framework.spans, apart) / framework.lengths
        return np.asarray(unloaded & (slackness <= _NO_SLACK * framework.size))

    def _resolved_mode(self) -> Whole:
        """Panels are halved where the mode bends too sharply for them."""
        problem = self.eigenproblem(self.coarsest_rods())
        mode, is_lowest = first_mode(problem, self.state.state.slack, self.idle)
        coarser = math.inf
        for _ in range(MOST_HALVINGS + 1):
            if mode is None:
                return Whole(is_lowest=is_lowest)
            rough = rough_panels(mode.turns)
            if not rough.any() or mode.factor < _UNRESISTED or abs(mode.factor - coarser) < _CONVERGED * mode.factor:
                return Whole((problem.equations, mode), is_lowest=is_lowest)
            coarser, rods = mode.factor, problem.equations.rods
            problem = self.eigenproblem(rods.halved(rough))
            mode = self.mode_like(mode, rods, problem)
        raise NotSettledError("its mode is too sharp to follow")

    @staticmethod
    def mode_like(mode: Mode, coarse: Rods, problem: Eigenproblem) -> Mode | None:
        """A mode of the `coarse` rods, found again in the same sense for a problem whose panels are parts of theirs."""
        finer = mode_without(problem, mode.slack)
        if finer is None:
            return None
        fine = problem.equations.rods.framework
        agreement = np.vdot(mode.shifts[: len(fine.names)], finer.shifts[: len(fine.names)])
        for chain, fine_chain in zip(coarse.framework.members, fine.members, strict=True):
            same_nodes = np.array(fine_chain.joints)[fine_chain.t.searchsorted(chain.t)]
            agreement += np.vdot(mode.shifts[list(chain.joints)], finer.shifts[same_nodes])
        return finer if agreement.real >= 0 else finer.reversed()

    @cached_property
    def whole(self) -> Whole:
        if not (self.state.is_elastic and self.is_compressed):
            return Whole()
        if self.is_mechanism:
            return Whole(unsettled="it is a mechanism")
        try:
            return self._resolved_mode()
        except NotSettledError as reason:
            return Whole(unsettled=str(reason))

    @property
    def is_unresisted(self) -> bool:
        """Whether it buckles under any load, by a movement that only slackens cables."""
        mode = self.whole.mode
        return mode is not None and bool(mode[1].slack.any()) and mode[1].factor < _UNRESISTED

    @property
    def is_whole_checked(self) -> bool:
        return not self.is_compressed or (self.state.is_elastic and not self.whole.unsettled)

    @cached_property
    def of_whole(self) -> Buckling | None:
        """The part is that whose compression does most work in the mode, ∫−N·ψ² ds. There, Lₑ = π·√(EI/λN) is least."""
        if self.whole.mode is None:
            return None
        equations, mode = self.whole.mode
        rods, panels, members = equations.rods, equations.rods.panels, self.framework.members
        factor = 0.0 if self.is_unresisted else float(tidy(mode.factor, mode.factor))
        compression, speed = -self.axial_forces(rods), np.abs(panels.velocity)
        of_members = np.bincount(panels.member, (compression * speed * mode.turns**2) @ WEIGHTS, len(members))
        of_bars = -self.state.forces / rods.force * np.abs(rods.spans) * rods.swings(mode.shifts) ** 2
        works = np.append(of_members, of_bars)
        shares = (works / np.abs(works).max()).round(7)
        if shares[: len(members)].max(initial=0) <= 0:
            bar = int(shares[len(members) :].argmax())
            length = None if self.is_unresisted else float(self.framework.lengths[bar])
            return Buckling(factor, self.framework.bars.names[bar], length)
        member = int(shares[: len(members)].argmax())
        if self.is_unresisted:
            return Buckling(factor, members[member].name, None)
        tightest = (compression * panels.bending / speed)[rods.of_member(member)].max()
        return Buckling(factor, members[member].name, np.pi / math.sqrt(mode.factor * tightest) * rods.size)

    @cached_property
    def euler_loads(self) -> Floats:
        """Of each bar; NaN where it has no EI."""
        return np.asarray(np.pi**2 * self.framework.bars.EI / self.framework.lengths**2)

    @cached_property
    def weakest_bar(self) -> tuple[int, float] | None:
        """The bar that reaches its Euler load first, and the factor at which it does."""
        used = np.nan_to_num(-self.state.forces / self.euler_loads)
        if used.max(initial=0) <= 0:
            return None
        bar = int((used / used.max()).round(9).argmax())
        return bar, float(tidy(1 / used[bar], 1 / used[bar]))

    @property
    def of_bars(self) -> Buckling | None:
        if self.weakest_bar is None:
            return None
        bar, factor = self.weakest_bar
        return Buckling(factor, self.framework.bars.names[bar], float(self.framework.lengths[bar]))

    @property
    def first(self) -> Buckling | None:
        """Of the whole or of one bar, whichever comes first."""
        return min(filter(None, (self.of_whole, self.of_bars)), key=lambda each: each.factor, default=None)
