"""The geometrically exact rod and bar, collocated at the Chebyshev nodes of each panel.

The tangent T has turned by ψ. With F for the resultant of all that lies behind a section, F/T = −N + iV, and
    F′ = λ·(spread − i·p·|v|·T)      the pressure p turns with the axis
    r′ = (1 + ε)·|v|·T               ε = N/EA + λ·(strain of temperature)
    M′ = r′ × F = (1 + ε)·|v|·V
    ψ  = θ + ∫M/EI − V/GA            the section turns by θ at the panel's start (shear after Engesser).
A panel's unknowns are F and M at its start and ψ at its nodes. Its ψ are eliminated panel by panel, which leaves the
movements of the free rows, the force in each bar, and three unknowns for each panel. λ is the factor on all the loads.
The rod is Reissner's (On one-dimensional finite-strain beam theory: the plane problem, 1972), save for the shear.
Values along the rods are (panels, nodes); a panel's variables are (panels, 9), and a bar's (bars, 5).
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors, dot
from funicular.core.numerics.series import COUNT, RUNNING, WEIGHTS
from funicular.statics.elastic.stability.not_settled import NotSettledError
from funicular.statics.elastic.stability.rods import Panels, Rods

# Derivatives are taken by each ψ, and then by θ, the two parts of F, M and λ. Each constant below is the derivative of
# one of those by them all: a column of this identity.
_BY = np.eye(COUNT + 5)
_TURN = _BY[COUNT, :, None]
_FX = _BY[COUNT + 1, :, None]
_FY = _BY[COUNT + 2, :, None]
_MOMENT = _BY[COUNT + 3, :, None]
_FACTOR = _BY[COUNT + 4, :, None]
_BY_PSI = _BY[:, :COUNT]
# Where θ, F and M stand among a panel's nine variables: its two ends' x, y and turn, and then fx, fy and M.
_OWN = [2, 6, 7, 8]
# What does not pass through the rod: the start takes F and −M, and the gaps are the end's movement less the start's.
_DIRECT = np.zeros((9, 9))
_DIRECT[[0, 1, 2], [6, 7, 8]] = 1, 1, -1
_DIRECT[[6, 7, 8], [3, 4, 5]] = 1
_DIRECT[[6, 7, 8], [0, 1, 2]] = -1
# Up to so many unknowns, dense algebra is quicker than importing the sparse.
_MOST_DENSE = 450

# For each variable of each element: the number of its unknown, its share of that, and its settlement.
Numbering = tuple[Indices, Floats, Floats]


class Pose(NamedTuple):
    """A state, or a change of one. `turns` are ψ, by panel and node. `slack` says of each bar that it is left out."""

    unknowns: Floats
    turns: Floats
    factor: float
    slack: Flags

    def towards(self, change: "Pose", share: float = 1.0) -> "Pose":
        return Pose(
            self.unknowns + share * change.unknowns,
            self.turns + share * change.turns,
            self.factor + share * change.factor,
            self.slack,
        )


class Along(NamedTuple):
    """At the nodes of each panel. `moving` is r′ less its rate at rest."""

    tangent: Vectors
    force: Vectors
    moment: Floats
    stretch: Floats
    moving: Vectors
    loading: Vectors


def _ends(loading: Any, moment_rate: Any, moving: Any, bending: Any, force: Any, moment: Any) -> Floats:
    """Last, six to an array: what the end takes, and what the rod leaves of the gaps in x, y and turn."""
    end, moved = force + loading @ WEIGHTS, moving @ WEIGHTS
    return np.stack(
        [-end.real, -end.imag, moment + moment_rate @ WEIGHTS, -moved.real, -moved.imag, -(bending @ WEIGHTS)], -1
    )


def derivatives(panels: Panels, along: Along, factor: float) -> tuple[Floats, Floats]:
    """Of the collocation's residuals and of `_ends`, by panel and by what is varied."""
    speed, tangent, stretch = np.abs(panels.velocity)[:, None], along.tangent[:, None], along.stretch[:, None]
    local = along.force[:, None] / tangent
    loading = _FACTOR * along.loading[:, None]
    if panels.pressure.any():
        loading = loading + factor * panels.pressure[:, None] * speed * tangent * _BY_PSI
    of_local = (_FX + 1j * _FY + loading @ RUNNING) * tangent.conj() - 1j * local * _BY_PSI
    of_stretch = _FACTOR * panels.strain[:, None] - panels.stretching[:, None] * of_local.real
    moment_rate = speed * (of_stretch * local.imag + stretch * of_local.imag)
    bending = panels.bending[:, None] * (_MOMENT + moment_rate @ RUNNING)
    residual = _BY_PSI - _TURN - bending @ RUNNING + panels.shearing[:, None] * of_local.imag
    moving = speed * tangent * (of_stretch + 1j * stretch * _BY_PSI)
    return residual, _ends(loading, moment_rate, moving, bending, (_FX + 1j * _FY)[:, 0], _MOMENT[:, 0])


def whole_matrices(panels: Panels, along: Along, factor: float) -> Floats:
    """The derivatives of each panel's equations with its ψ kept: rows and columns are its nine variables, then ψ."""
    of_residual, of_ends = derivatives(panels, along, factor)
    matrices, varied = np.zeros((len(of_ends), 9 + COUNT, 9 + COUNT)), [*range(9, 9 + COUNT), *_OWN]
    matrices[:, 3:, varied] = np.concatenate([of_ends, of_residual], axis=2)[:, :-1].swapaxes(1, 2)
    matrices[:, :9, :9] += _DIRECT
    return matrices


def assembled(parts: Sequence[tuple[Indices, Floats, Floats]], size: int) -> Any:
    """A square matrix from the numbers, shares and matrices of each kind of element. The number `size` is left out."""
    rows, columns, values = [], [], []
    for numbers, shares, matrices in parts:
        is_free = numbers < size
        is_entry = (matrices != 0) & is_free[:, :, None] & is_free[:, None]
        rows.append(np.broadcast_to(numbers[:, :, None], matrices.shape)[is_entry])
        columns.append(np.broadcast_to(numbers[:, None], matrices.shape)[is_entry])
        values.append((matrices * shares[:, :, None] * shares[:, None])[is_entry])
    row, column, value = np.concatenate(rows), np.concatenate(columns), np.concatenate(values)
    if size <= _MOST_DENSE:
        return np.bincount(row * size + column, value, size * size).astype(float, copy=False).reshape(size, size)
    from scipy import sparse

    return sparse.csc_array((value, (row, column)), shape=(size, size))


def solver(matrix: Any) -> Callable[[Floats], Floats]:
    """Solves with an assembled matrix, dense or sparse, for one column or several."""
    try:
        if isinstance(matrix, np.ndarray):
            inverse = np.linalg.inv(matrix)
            return lambda loads: inverse @ loads
        from scipy.sparse.linalg import splu

        solve: Callable[[Floats], Floats] = splu(matrix).solve
    except (np.linalg.LinAlgError, RuntimeError):
        raise NotSettledError("its equations are singular, as those of a mechanism are") from None
    return solve


class Tangent(NamedTuple):
    """The equations, made linear about a pose: matrix·change + by_factor·Δλ + residual = 0.

    `turning` gives the change of each ψ, by θ, fx, fy, M and λ, and last for no change in those.
    """

    matrix: Any
    by_factor: Floats
    residual: Floats
    turning: Floats


class RodEquations:
    def __init__(self, rods: Rods) -> None:
        self.rods, rows, bars = rods, rods.rows, len(rods.spans)
        self.free, count = len(rows.free), len(rods.panels.member)
        self.size = self.free + bars + 3 * count
        # The unknown that moves each row, and by how much. A held row has the spare number `size`.
        self.column: Indices = np.full(rows.count, self.size)
        self.column[rows.free], self.share = np.arange(self.free), np.ones(rows.count)
        for joint, kind, _ in rods.framework.supports:
            if kind == "roller":
                self.column[2 * joint + 1] = self.column[2 * joint]
                self.share[2 * joint : 2 * joint + 2] = rows.axes[joint].real, rows.axes[joint].imag
        self.bar_rows: Indices = (2 * rods.framework.bars.ends[:, :, None] + np.arange(2)).reshape(-1, 4)
        self.bars = slice(self.free, self.free + bars)
        self.of_panels = self._numbered(rods.panels.rows, self.free + bars + np.arange(3 * count).reshape(-1, 3))
        self.of_bars = self._numbered(self.bar_rows, self.free + np.arange(bars)[:, None])
        self._speed = np.abs(rods.panels.velocity)

    def _numbered(self, rows: Indices, own: Indices) -> Numbering:
        return (
            np.hstack([self.column[rows], own]),
            np.hstack([self.share[rows], np.ones(own.shape)]),
            np.hstack([self.rods.settlements[rows], np.zeros(own.shape)]),
        )

    @property
    def rest(self) -> Pose:
        return Pose(np.zeros(self.size), np.zeros(self._speed.shape), 0.0, np.zeros(len(self.rods.spans), bool))

    def moved(self, pose: Pose) -> Floats:
        """By row."""
        return np.asarray(np.append(pose.unknowns, 0)[self.column] * self.share + pose.factor * self.rods.settlements)

    def greatest_movement(self, pose: Pose) -> float:
        """Of the free rows and the turns."""
        return float(np.abs(np.append(pose.unknowns[: self.free], pose.turns)).max(initial=0))

    @staticmethod
    def variables(numbered: Numbering, pose: Pose) -> Floats:
        columns, shares, settlements = numbered
        return np.asarray(np.append(pose.unknowns, 0)[columns] * shares + pose.factor * settlements)

    def along(self, pose: Pose, own: Floats) -> Along:
        """`own` are the panels' variables."""
        panels = self.rods.panels
        turned = np.expm1(1j * pose.turns)
        tangent = panels.velocity / self._speed * (1 + turned)
        loading = panels.spread - 1j * panels.pressure * self._speed * tangent
        force = own[:, 6:7] + 1j * own[:, 7:8] + pose.factor * loading @ RUNNING
        local = force * tangent.conj()
        strain = pose.factor * panels.strain - panels.stretching * local.real
        moment = own[:, 8:] + ((1 + strain) * self._speed * local.imag) @ RUNNING
        return Along(tangent, force, moment, 1 + strain, panels.velocity * (turned + strain * (1 + turned)), loading)

    def panel_outputs(self, pose: Pose, own: Floats, along: Along) -> Floats:
        """What each panel takes from its two ends, and its three gaps."""
        moment_rate = along.stretch * self._speed * (along.force * along.tangent.conj()).imag
        bending, outputs = self.rods.panels.bending * along.moment, own @ _DIRECT.T
        outputs[:, 3:] += _ends(
            pose.factor * along.loading, moment_rate, along.moving, bending, own[:, 6] + 1j * own[:, 7], own[:, 8]
        )
        return np.asarray(outputs)

    def _bars_at(self, pose: Pose) -> tuple[Vectors, Floats, Floats, Floats]:
        """Direction, length and force; and how much longer each is than its force makes it."""
        rods, own = self.rods, self.variables(self.of_bars, pose)
        apart, forces = own[:, 2] - own[:, 0] + 1j * (own[:, 3] - own[:, 1]), own[:, 4]
        lengths, at_rest = np.abs(rods.spans + apart), np.abs(rods.spans)
        stretches = dot(2 * rods.spans + apart, apart) / (lengths + at_rest)
        gaps = stretches - rods.yielding * forces - pose.factor * rods.misfits
        return (rods.spans + apart) / lengths, lengths, forces, gaps

    def cable_reserves(self, pose: Pose, stiffest: float) -> Floats:
        """How far each cable is from changing its state, as a force; negative once it should have. Infinite for a bar.

        That is the tension of a taut cable, and the slackness of a slack one times its stiffness, or times `stiffest`.
        """
        _, _, forces, gaps = self._bars_at(pose)
        reserves = np.where(pose.slack, -gaps * np.minimum(1 / self.rods.yielding, stiffest), forces)
        reserves[: self.rods.framework.first_cable] = np.inf
        return reserves

    def bar_outputs(self, pose: Pose) -> tuple[Floats, Floats, Floats]:
        """What each bar takes from its ends, and its gap; their derivatives by its variables; and those by λ.

        For a slack cable the last equation is that its force is zero.
        """
        (directions, lengths, forces, gaps), slack = self._bars_at(pose), pose.slack
        along, across = (np.column_stack([-each, each]).view(float) for each in (directions, 1j * directions))
        matrices, by_factor = np.zeros((len(forces), 5, 5)), np.zeros((len(forces), 5))
        matrices[:, :4, :4] = across[:, :, None] * across[:, None] * (forces / lengths)[:, None, None]
        matrices[:, :4, 4] = along
        matrices[~slack, 4, :4] = along[~slack]
        matrices[:, 4, 4] = np.where(slack, 1, -self.rods.yielding)
        by_factor[~slack, 4] = -self.rods.misfits[~slack]
        return np.column_stack([along * forces[:, None], np.where(slack, forces, gaps)]), matrices, by_factor

    def summed(self, numbered: Numbering, outputs: Floats) -> Floats:
        columns, shares, _ = numbered
        return np.asarray(np.bincount(columns.ravel(), (outputs * shares).ravel(), self.size + 1)[:-1], float)

    def tangent(self, pose: Pose) -> Tangent:
        rods, panels, own = self.rods, self.rods.panels, self.variables(self.of_panels, pose)
        along = self.along(pose, own)
        shear = (along.force * along.tangent.conj()).imag
        residual = pose.turns - own[:, 2:3] - (panels.bending * along.moment) @ RUNNING + panels.shearing * shear
        of_residual, of_ends = derivatives(panels, along, pose.factor)
        causes = np.concatenate([of_residual[:, COUNT:], residual[:, None]], axis=1)
        turning = -np.linalg.solve(of_residual[:, :COUNT].swapaxes(1, 2), causes.swapaxes(1, 2)).swapaxes(1, 2)
        through = turning @ of_ends[:, :COUNT]
        through[:, :5] += of_ends[:, COUNT:]
        matrices, by_factor = np.tile(_DIRECT, (len(own), 1, 1)), np.zeros(own.shape)
        matrices[:, 3:, _OWN] += through[:, :4].swapaxes(1, 2)
        by_factor[:, 3:], outputs = through[:, 4], self.panel_outputs(pose, own, along)
        outputs[:, 3:] += through[:, 5]
        parts: list[tuple[Any, Floats, Floats, Floats]] = [(self.of_panels, outputs, matrices, by_factor)]
        if len(rods.spans):
            parts.append((self.of_bars, *self.bar_outputs(pose)))
        loads = self.summed((self.column, self.share, rods.settlements), rods.loads)
        total, growth = -pose.factor * loads, -loads
        for numbered, taken, stiffness, rates in parts:
            total = total + self.summed(numbered, taken)
            growth = growth + self.summed(numbered, rates + (stiffness @ numbered[2][:, :, None])[:, :, 0])
        matrix = assembled([(part[0][0], part[0][1], part[2]) for part in parts], self.size)
        return Tangent(matrix, growth, total, turning)

    def completed(self, tangent: Tangent, change: Floats, factor: float, *, correcting: bool = True) -> Pose:
        """A change of the unknowns and of λ, with the change of ψ that goes with it."""
        step = self.rest._replace(unknowns=change, factor=factor)
        own = self.variables(self.of_panels, step)[:, _OWN]
        causes = np.column_stack([own, np.full(len(own), factor), np.full(len(own), 1.0 if correcting else 0.0)])
        return step._replace(turns=(causes[:, None] @ tangent.turning)[:, 0])

    def reactions(self, pose: Pose) -> Floats:
        """fx, fy and m of each support."""
        rods, own = self.rods, self.variables(self.of_panels, pose)
        left_over = -pose.factor * rods.loads
        np.add.at(left_over, rods.panels.rows, self.panel_outputs(pose, own, self.along(pose, own))[:, :6])
        np.add.at(left_over, self.bar_rows, self.bar_outputs(pose)[0][:, :4])
        found = np.zeros((len(rods.framework.supports), 3))
        for number, (joint, kind, _) in enumerate(rods.framework.supports):
            found[number, :2] = left_over[2 * joint : 2 * joint + 2]
            if kind == "fixed" and joint in rods.rows.turn_of:
                found[number, 2] = left_over[rods.rows.turn_of[joint]] * rods.size
        return found * rods.force
