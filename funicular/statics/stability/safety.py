"""How safe a solved structure is against buckling in its plane, and its state by second-order theory."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.errors import InputError, NoSolutionError
from funicular.model import limits
from funicular.numerics.plane import Floats, Vectors, cross, dot
from funicular.numerics.rounding import tidy
from funicular.numerics.series import COUNT, WEIGHTS, nodes, roughness
from funicular.statics.solution.checks import Check, Outcome, Subject, percent
from funicular.statics.stability.bent_state import BentStructure
from funicular.statics.stability.buckling_mode import Mode, first_mode
from funicular.statics.stability.rod_equations import Pose, RodEquations
from funicular.statics.stability.rods import RIGID, Rods
from funicular.statics.stability.true_path import Path, PathFollower
from funicular.statics.structure.diagnosis import listed
from funicular.statics.structure.structure_solution import StructureSolution

# Below this factor first-order moments are too small by a tenth or more.
_SLENDER = 10.0
# Turns are resolved when their series ends below this share of the greatest; panels are halved so often at most.
_RESOLVED, _MOST_HALVINGS = 1e-8, 4
# A compression below this share of the forces is rounding.
_NO_FORCE = 1e-9
# A form flatter than the first, which at its buckling load would have lost more than the second of its rise, may snap
# through sooner. Beyond the third factor that is of no concern.
_SHALLOW, _FLATTENED, _OF_CONCERN = 0.15, 0.05, 100.0
# A rigid part whose force is so many times the loads has it only because it is rigid.
_ENDLESS = 100.0


@dataclass(frozen=True)
class Buckling:
    """The `factor` on all the loads; the `part` that buckles most, and the length of a pinned strut that is as safe."""

    factor: float
    part: str
    effective_length: float


class Followed(NamedTuple):
    """`pose` is that under the full loads, if the stable path reaches it."""

    equations: RodEquations
    path: Path
    pose: Pose | None


def _is_resolved(turns: Floats) -> bool:
    return bool(roughness(turns).max(initial=0) <= _RESOLVED * max(float(np.abs(turns).max(initial=0)), _RESOLVED))


class Safety:
    """Of a first-order state whose stiffnesses are known. Everything is worked out when it is first read."""

    def __init__(self, state: StructureSolution) -> None:
        self._state, self.framework = state, state.framework
        self.asked = getattr(state.problem, "stability", None)
        # Why there is no buckling factor for the whole, where one would be expected.
        self._unchecked = ""

    def _equations(self, halvings: int) -> RodEquations:
        state = self._state
        return RodEquations(Rods(state.system, state.state.slack, state.force_scale or 1.0, halvings))

    def _forces(self, rods: Rods) -> Vectors:
        """The first-order resultant at the nodes of each panel."""
        pairs = zip(self._state.members.values(), rods.framework.members, strict=True)
        forces = [member.rib.state(nodes(chain.t).ravel()).force for member, chain in pairs]
        return np.asarray(np.concatenate([np.empty(0, complex), *forces]).reshape(-1, COUNT) / rods.force)

    @cached_property
    def euler_loads(self) -> Floats:
        """Of each bar; NaN where it has no EI."""
        return np.asarray(np.pi**2 * self.framework.bars.EI / self.framework.lengths**2)

    @cached_property
    def _is_compressed(self) -> bool:
        state = self._state
        least = [state.forces.min(initial=0), *(each.readings.extremes.N_min.value for each in state.members.values())]
        return bool(min(least) < -_NO_FORCE * state.force_scale)

    @cached_property
    def mode(self) -> tuple[RodEquations, Mode] | None:
        """Of the whole, with every bar straight."""
        if not (self._state.is_elastic and self._is_compressed):
            return None
        if self._state.state.equilibrium.mechanisms:
            self._unchecked = "it is a mechanism"
            return None
        for halvings in range(_MOST_HALVINGS + 1):
            try:
                equations = self._equations(halvings)
            except InputError as error:
                self._unchecked = error.cause
                return None
            mode = first_mode(equations, self._forces(equations.rods), self._state.forces / equations.rods.force)
            if mode is None or _is_resolved(mode.turns):
                return (equations, mode) if mode else None
        self._unchecked = "its mode is too sharp to follow"
        return None

    def _of_whole(self) -> Buckling | None:
        """The part is that whose compression does most work in the mode. There, Lₑ = π·√(EI/λN) is least."""
        if self.mode is None:
            return None
        (equations, mode), names = (
            self.mode,
            [*(each.name for each in self.framework.members), *self.framework.bars.names],
        )
        rods, panels, ends = equations.rods, equations.rods.panels, self.framework.bars.ends
        pushing = dot(panels.velocity, self._forces(rods))
        of_members = np.bincount(panels.member, (pushing * mode.turns**2) @ WEIGHTS, len(self.framework.members))
        swing = cross(rods.spans, mode.shifts[ends[:, 1]] - mode.shifts[ends[:, 0]]) / np.abs(rods.spans) ** 1.5
        works = np.append(of_members, -self._state.forces / rods.force * swing**2)
        part = int((works / np.abs(works).max()).round(7).argmax())
        member = int((of_members / np.abs(works).max()).round(7).argmax()) if of_members.max(initial=0) > 0 else None
        length = float(self.framework.lengths[part - len(of_members)]) if member is None else 0.0
        if member is not None:
            own = rods.of_member(member)
            tightest = (pushing * panels.bending / np.abs(panels.velocity) ** 2)[own].max()
            length = np.pi / math.sqrt(mode.factor * tightest) * rods.size
        return Buckling(float(tidy(mode.factor, mode.factor)), names[part if member is None else member], length)

    @cached_property
    def weakest_bar(self) -> tuple[int, float] | None:
        """The bar that reaches its Euler load first, and the factor at which it does."""
        used = np.nan_to_num(-self._state.forces / self.euler_loads)
        if used.max(initial=0) <= 0:
            return None
        bar = int((used / used.max()).round(9).argmax())
        return bar, float(tidy(1 / used[bar], 1 / used[bar]))

    @cached_property
    def buckling(self) -> Buckling | None:
        whole = self._of_whole()
        if self.weakest_bar is None or (whole and whole.factor <= self.weakest_bar[1]):
            return whole
        bar, factor = self.weakest_bar
        return Buckling(factor, self.framework.bars.names[bar], float(self.framework.lengths[bar]))

    def _follow(self, rods: Rods) -> Followed:
        equations = RodEquations(rods)
        limits.at_most(
            len(rods.spans) + len(rods.panels.member), limits.STABILITY_PARTS, "panels and bars", "stability"
        )
        reference = self.buckling.factor if self.buckling else 1.0
        euler = np.nan_to_num(self.euler_loads / rods.force, nan=np.inf)
        settlement = float(np.abs(self._state.system.actions.shifts).max()) / self.framework.size
        follower = PathFollower(equations, reference, euler, settlement)
        path = follower.follow()
        pose = follower.at_full_load(path)
        if path.limit is None and pose is None:
            raise NoSolutionError(
                f"at {path.poses[-1].factor:.3g} times the loads it has all but folded up", "stability"
            )
        self._refuse_if_rigidity_matters(equations, path.poses[-1] if pose is None else pose)
        return Followed(equations, path, pose)

    def _refuse_if_rigidity_matters(self, equations: RodEquations, pose: Pose) -> None:
        """A rigid straight member between two pins cannot sag without an infinite pull."""
        if not self._state.state.equilibrium.degree:
            return
        rods, own = equations.rods, equations.variables(equations.of_panels, pose)
        pulls = np.abs(own[:, 6] + 1j * own[:, 7])[rods.panels.stretching.max(axis=1) <= RIGID]
        if pulls.max(initial=0) * rods.force > _ENDLESS * self._state.force_scale * pose.factor:
            raise InputError(
                "as it sags, a member that cannot stretch takes an endless pull; give its area", "section.A"
            )

    def _senses(self, halvings: int) -> list[Rods]:
        rods = self._equations(halvings).rods
        if not (self.asked and self.asked.imperfection):
            return [rods]
        mode = (
            first_mode(RodEquations(rods), self._forces(rods), self._state.forces / rods.force) if self.mode else None
        )
        if mode is None:
            raise InputError(
                "nothing here buckles as a whole, so there is no mode to give it; remove it", "stability.imperfection"
            )
        amplitudes = np.array([1, -1]) * self.asked.imperfection / rods.size
        return [rods.distorted(each * mode.shifts, each * mode.turns) for each in amplitudes]

    @staticmethod
    def _danger(followed: Followed) -> tuple[float, float]:
        """The lower limit is the worse; of equal ones, the greater movement."""
        movement = np.abs(followed.pose.unknowns[: followed.equations.free]).max() if followed.pose else np.inf
        return -float(f"{followed.path.limit or np.inf:.5g}"), float(f"{movement:.6g}")

    @cached_property
    def followed(self) -> Followed | None:
        if self.asked is None:
            return None
        if not self._state.is_elastic:
            raise InputError(
                "movements need stiffness; give a [section] with E and I, and the bars their EA", "stability"
            )
        if self._state.state.equilibrium.mechanisms:
            raise InputError("a mechanism has no load path to start along; brace it", "stability")
        for halvings in range(_MOST_HALVINGS + 1):
            worst = max(map(self._follow, self._senses(halvings)), key=self._danger)
            needed = worst.path.poses[-1] if worst.path.limit else worst.pose
            if needed is None or _is_resolved(needed.turns):
                return worst
        raise NoSolutionError("a member bends too sharply to follow; make it a cable, or stiffer", "stability")

    @property
    def limit_factor(self) -> float | None:
        return self.followed.path.limit if self.followed else None

    @cached_property
    def second_order(self) -> BentStructure | None:
        if self.followed is None or self.followed.pose is None:
            return None
        state, (equations, _, pose) = self._state, self.followed
        assert pose is not None
        unknowns = state.state.unknowns.copy()
        unknowns[: len(state.forces), 0] = pose.unknowns[equations.bars] * equations.rods.force
        return BentStructure(
            problem=replace(state.problem, moving=None, combinations=None, expect=None),
            system=state.system,
            state=state.state._replace(unknowns=unknowns, slack=equations.slack(pose)),
            stations=state.stations,
            is_elastic=True,
            equations=equations,
            pose=pose,
        )

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        limit, buckling = self.limit_factor, self.buckling
        if limit is not None and limit < 1:
            said = f"The loads are beyond its limit: it gives way at {percent(limit)} of them."
            return (Check(Subject.LOAD_PATH, Outcome.FAILS, said, limit),)
        if buckling and buckling.factor < 1:
            named = f", in {buckling.part}" if self.framework.bars.names or len(self.framework.members) > 1 else ""
            said = f"It buckles at {percent(buckling.factor)} of the loads{named}."
            return (Check(Subject.BUCKLING, Outcome.FAILS, said, buckling.factor),)
        return ()

    def _may_snap(self, factor: float) -> bool:
        state, framework = self._state, self.framework
        forms = (
            [(framework.points, np.abs(state.shifts if state.shifts is not None else 0).max())]
            if framework.bars.names
            else []
        )
        for member in state.members.values():
            curve = member.chain.curve
            if member.deflection and curve.end and member.readings.extremes.N_max.value < 0:
                forms.append(
                    (curve.point(curve.outline(8)) * abs(curve.end) / curve.end, member.deflection.largest.value)
                )
        for points, moved in forms:
            rise, span = float(np.ptp(points.imag)), float(np.ptp(points.real))
            if _NO_FORCE * span < rise < _SHALLOW * span and factor * moved > _FLATTENED * rise:
                return True
        return False

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        buckling, said = self.buckling, []
        if self._unchecked:
            said.append(f"Buckling as a whole is not checked: {self._unchecked}.")
        if buckling is None or self.checks or self.mode is None:
            return tuple(said)
        factor = self.mode[1].factor
        if factor < _SLENDER:
            remedy = "read second_order" if self.asked else "add [stability] for the true ones"
            said.append(
                f"It buckles at only {factor:.3g} times the loads, so first-order moments are too small; {remedy}."
            )
        if not self.asked and factor < _OF_CONCERN and self._may_snap(factor):
            said.append(
                "It is so shallow that it may snap through well before its buckling factor; add [stability] to see."
            )
        return tuple(said)

    @property
    def unstiffened_struts(self) -> str:
        """The bars in compression whose own buckling is not known, as words."""
        bars = np.flatnonzero((self._state.forces < 0) & np.isnan(self.euler_loads)).tolist()
        return listed([self.framework.bars.names[bar] for bar in bars]) if bars else ""
