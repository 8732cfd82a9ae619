"""The conditions that equilibrium lacks, from compatibility; and the displacements that go with them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from funicular.errors import InputError, NoSolutionError
from funicular.model.loads import Load, SettlementLoad, temperature_change
from funicular.model.parts import Section, Tie
from funicular.numerics.plane import Flags, Floats, Vectors
from funicular.statics.arch.equilibrium import RELEASES, Frame
from funicular.statics.member.flexibility import Flexibility, RunningWork, Work
from funicular.statics.member.running_sum import RunningSum


class Imposed:
    """Temperature and settlement, as misfits: the work each unknown would do on them."""

    def __init__(self, frame: Frame, loads: Sequence[Load], section: Section | None, tie: Tie | None) -> None:
        end, change = frame.curve.end, temperature_change(loads)
        self.strain = change * ((section and section.alpha) or 0.0)
        self.movements = np.zeros((2, 3))
        for index, load in enumerate(loads):
            if isinstance(load, SettlementLoad):
                which = "AB".index(load.support)
                for release in RELEASES[frame.supports[which]]:
                    if getattr(load, key := ("right", "down", "ccw")[release]):
                        cause = f"a {frame.supports[which]} support does not hold this movement, so it cannot impose it"
                        raise InputError(f"{cause}; remove the key", f"loads[{index}].{key}")
                shift = complex(load.right, -load.down) - 1j * load.ccw * end * which
                self.movements[which] += shift.real, shift.imag, load.ccw
        self.any = bool(change or self.movements.any())
        self.temperature = -self.strain * np.array([end.real, end.imag, 0]) @ frame.to_start
        if tie and tie.alpha:
            self.temperature[3] += tie.alpha * change * abs(end)
        self.settlement = (self.movements[1] - self.movements[0]) @ frame.to_reaction


def tie_compliance(frame: Frame, tie: Tie | None) -> float:
    return abs(frame.curve.end) / tie.EA if tie and tie.EA else 0.0


class _Stage(NamedTuple):
    """Self-stresses scaled to unit energy and sharing none, so that each is found on its own."""

    modes: Floats
    work: Work
    tie: float


class LeastWork:
    """Adds to any state in equilibrium the self-stress that makes it compatible."""

    def __init__(self, frame: Frame, flexibility: Flexibility, tie: Tie | None, *, shortening: bool = True) -> None:
        self._frame, self._flexibility = frame, flexibility
        self.edges = flexibility.edges
        self._stages: list[_Stage] = []
        compliance = flexibility.compliance(shortening=shortening)
        self._rigid = self._add_stage(frame.self_stresses, compliance, tie_compliance(frame, tie))
        if self._rigid.size:
            # A self-stress that strains nothing is decided in the limit of a very stiff, not rigid, member.
            vanishing = np.array([frame.curve.size**-2, 1, 0])[:, None, None] * flexibility.speed
            self._add_stage(self._rigid, vanishing, abs(frame.curve.end))

    def _add_stage(self, stresses: Floats, compliance: Floats, tie: float) -> Floats:
        """Take the self-stresses that store energy, and return those that store none."""
        frame, flexibility = self._frame, self._flexibility
        weighted = compliance * flexibility.weights
        actions = np.einsum("arpn,rv->apnv", flexibility.actions, frame.to_start @ stresses)
        roots = (actions * np.sqrt(weighted)[..., None]).reshape(-1, stresses.shape[1])
        if frame.tied:
            roots = np.vstack([roots, np.sqrt(tie) * stresses[3]])
        if stresses.shape[1] > 1:
            _, strengths, directions = np.linalg.svd(roots, full_matrices=False)
        else:
            strengths, directions = np.sqrt(roots[:, 0] @ roots), np.ones((1, 1))
        soft = strengths > 1e-11 * np.sqrt(weighted[0].sum()) * frame.curve.size
        modes = stresses @ directions[soft].T / strengths[soft]
        if soft.any():
            self._stages.append(_Stage(modes, Work(flexibility, compliance, frame.to_start @ modes), tie))
        rigid: Floats = stresses @ directions[~soft].T
        return rigid

    def _tie_work(self, stage: _Stage, unknowns: Floats) -> Floats | float:
        return np.multiply.outer(stage.modes[3], unknowns[3]) * stage.tie if self._frame.tied else 0.0

    def under_loads(self, unknowns: Floats, loads: RunningSum) -> Floats:
        for stage in self._stages:
            work = stage.work.total(loads, self._frame.to_start @ unknowns) + self._tie_work(stage, unknowns)
            unknowns = unknowns - stage.modes @ work
        return unknowns

    def under_each(self, unknowns: Floats, t: Floats, jumps: Floats) -> Floats:
        """The same for many point loads, each alone: one column a load."""
        for stage in self._stages:
            work = stage.work.whole @ self._frame.to_start @ unknowns + stage.work.beyond(t, jumps)
            unknowns = unknowns - stage.modes @ (work + self._tie_work(stage, unknowns))
        return unknowns

    def under_misfit(self, misfit: Floats) -> Floats:
        if np.abs(misfit @ self._rigid).max(initial=0) > 1e-9 * np.abs(misfit).max():
            raise NoSolutionError(
                "temperature or settlement would change the length of a rigid straight member, which takes an "
                "infinite force; give the rib its area A, or the tie its EA",
                "section.A",
            )
        elastic = self._stages[:-1] if self._rigid.size else self._stages
        return sum((-stage.modes @ (misfit @ stage.modes) for stage in elastic), np.zeros(len(misfit)))


class Displacements:
    """Movements by virtual forces: the strains summed from A, plus what A and the hinges must turn to reach B."""

    def __init__(
        self, frame: Frame, flexibility: Flexibility, loads: RunningSum, unknowns: Floats, imposed: Imposed, tie: float
    ) -> None:
        self._frame, self._strain = frame, imposed.strain
        self._work = RunningWork(flexibility, loads, frame.to_start @ unknowns)
        misfit = self._work(np.array([frame.curve.length]))[:, 0] @ frame.to_start
        misfit += imposed.temperature + imposed.settlement
        if frame.tied:
            misfit[3] += tie * unknowns[3]
        released = misfit @ frame.inverse
        at_a = imposed.movements[0] + released[: len(frame.free_at_a)] @ frame.free_at_a
        kinks = released[len(released) - len(frame.hinges) :, None] * frame.free_at_hinges
        self._rigid = np.cumsum([at_a, *kinks], axis=0).T

    def __call__(self, t: Floats, after: bool | Flags = True) -> tuple[Vectors, Floats]:
        """Shift and rotation."""
        curve = self._frame.curve
        part = self._frame.hinges.searchsorted(t + np.where(after, curve.tolerance, -curve.tolerance))
        x, y, rotation = self._rigid[:, part] - self._work(t)
        return x + 1j * y + (1j * rotation + self._strain) * curve.point(t), rotation
