"""Virtual work along the true curve.

The work partner of a resultant (fx, fy, m) is a rigid movement: the shift of the point that m is taken about, and a
rotation. With m, n and v for the section forces under a unit resultant, the work on a real state is
    δ = ∫(m·M/EI + n·N/EA + v·V/GA) ds
(the Maxwell–Mohr integral; Timoshenko and Young, Theory of Structures). It is summed at the Chebyshev nodes of each
panel. A compliance is (3, panels, nodes), for M, N and V; resultants are (3, places).
"""

from functools import cached_property
from itertools import pairwise

import numpy as np

from funicular.core.geometry.framework import FrameMember
from funicular.core.geometry.loading import locate_all
from funicular.core.model.parts import Section
from funicular.core.numerics.plane import Floats, Indices
from funicular.core.numerics.series import COUNT, WEIGHTS, Series, nodes
from funicular.errors import InputError
from funicular.statics.elastic.members.running_sum import RunningSum


class Flexibility:
    """M, N and V under unit resultants, and the section's compliance to each, at the nodes of every panel.

    `actions` has axes for M, N and V; for fx, fy and m about the member's start; and for panel and node.
    """

    def __init__(self, member: FrameMember, edges: Floats) -> None:
        self.member, curve, section = member, member.curve, member.section
        self._parts: Floats = np.empty((0, 2))
        if section and section.parts:
            ends = [end for part in section.parts for end in (part.start, part.end)]
            keys = [f"{self._key(index)}.{end}" for index in range(len(section.parts)) for end in ("start", "end")]
            self._parts = locate_all(curve, ends, keys).reshape(-1, 2)
            self._check_parts(curve.tolerance)
        self.edges = edges
        if len(self._parts) or member.pieces > 1:
            self.edges = curve.cut(np.concatenate([edges, self._parts.ravel(), member.t[1:-1]]))
        point, velocity = curve.at_nodes(self.edges)
        self.speed = np.abs(velocity)
        self._tangent = tangent = velocity / self.speed
        self.actions = np.zeros((3, 3, *point.shape))
        self.actions[0, 0], self.actions[0, 1], self.actions[0, 2] = -point.imag, point.real, -1
        self.actions[1, 0], self.actions[1, 1] = -tangent.real, -tangent.imag
        self.actions[2, 0], self.actions[2, 1] = -tangent.imag, tangent.real
        self.weights = (self.edges[1:] - self.edges[:-1])[:, None] * WEIGHTS

    def _key(self, part: int) -> str:
        return f"{self.member.section_key}.parts[{part}]"

    @cached_property
    def t(self) -> Floats:
        return nodes(self.edges)

    @cached_property
    def first_panels(self) -> Indices:
        """Of each piece, and then the number of panels."""
        return (self.edges[:-1] + self.edges[1:]).searchsorted(2 * self.member.t)

    @cached_property
    def of_unknowns(self) -> Floats:
        """As `actions`, under each piece's own unknowns: a force at its start, and a moment of its length."""
        member, local = self.member, self.actions.copy()
        panels, places = pairwise(self.first_panels.tolist()), pairwise(member.t.tolist())
        for (first, last), (start_t, end_t), start in zip(panels, places, member.points.tolist(), strict=False):
            local[0, 2, first:last] = start_t - end_t
            if start:
                local[0, 0, first:last] += start.imag
                local[0, 1, first:last] -= start.real
        return local

    def _check_parts(self, tolerance: float) -> None:
        reached = 0.0
        for index in np.argsort(self._parts[:, 0]).tolist():
            start, end = self._parts[index]
            if end - start <= tolerance:
                raise InputError("a part must end after it starts, walking from A to B", f"{self._key(index)}.end")
            if start < reached - tolerance:
                raise InputError("this part overlaps another; let one end where the next starts", self._key(index))
            reached = end

    def compliance(self, *, shortening: bool = True) -> Floats:
        """1/EI, 1/EA and 1/GA per unit of t. Without a section, a uniform EI of 1 stands in."""
        section = self.member.section or Section()
        modulus = section.E or 1.0
        compliance = np.zeros((3, *self.speed.shape))
        compliance[0] = 1 / (modulus * (section.I or 1.0))
        if section.A:
            compliance[1] = 1 / (modulus * section.A)
        if section.G and section.shear_area:
            compliance[2] = 1 / (section.G * section.shear_area)
        for part, (start, end) in zip(section.parts, self._parts.tolist(), strict=True):
            within = (self.t[:, COUNT // 2] > start) & (self.t[:, COUNT // 2] < end)
            for row, value in enumerate((part.I, part.A)):
                if value:
                    compliance[row, within] = 1 / (modulus * value)
        if section.law == "secant":
            compliance[0] *= np.abs(self._tangent.real)
        if not shortening:
            compliance[1] = 0
        return compliance * self.speed

    def vanishing_compliance(self) -> Floats:
        """That of an EA of 1, with some bending too for a section whose law leaves an upright member rigid."""
        return np.asarray(np.array([self.member.curve.size**-2, 1, 0])[:, None, None] * self.speed)


def _kernel(virtual: Floats, compliance: Floats, real: Floats) -> Floats:
    """The work per unit of t that each virtual resultant does on the strains of each real one."""
    return np.asarray(np.einsum("avpn,arpn->vrpn", virtual * compliance[:, None], real))


def _spread_work(flexibility: Flexibility, kernel: Floats, spread: Series) -> Floats:
    return np.asarray(np.einsum("vrpn,rpn->vpn", kernel, spread.at_nodes(flexibility.edges)))


class Work:
    """The work that the unknowns of each piece do: on their own strains, and on those of the loads along the piece."""

    def __init__(self, flexibility: Flexibility, compliance: Floats) -> None:
        self._flexibility, self._member, self._compliance = flexibility, flexibility.member, compliance
        self._kernel = _kernel(flexibility.of_unknowns, compliance, flexibility.actions)

    def roots(self) -> Floats:
        """(pieces, 3, 3): for each a matrix G, its flexibility being GᵀG. Unlike that, G tells rigid from merely stiff.

        G is the R in the QR factors of a matrix that has a row for each strain at each node.
        """
        flexibility = self._flexibility
        rooted = flexibility.of_unknowns * np.sqrt(self._compliance * flexibility.weights)[:, None]
        by_panel = rooted.transpose(2, 0, 3, 1)
        pieces = pairwise(flexibility.first_panels.tolist())
        return np.array([np.linalg.qr(by_panel[first:last].reshape(-1, 3), mode="r") for first, last in pieces])

    @cached_property
    def _running(self) -> Series:
        return Series.fit(self._flexibility.edges, self._kernel).integral()

    @cached_property
    def _whole(self) -> Floats:
        """The kernel's integral over each piece: by piece, virtual and real resultant."""
        panels = np.einsum("vrpn,pn->pvr", self._kernel, self._flexibility.weights)
        return np.asarray(np.add.reduceat(panels, self._flexibility.first_panels[:-1]))

    def beyond(self, t: Floats, jumps: Floats) -> tuple[Indices, Floats]:
        """For each point load alone, its piece and a row of work: it strains the piece from its place to the end."""
        piece = self._member.t[1:-1].searchsorted(t - self._member.curve.tolerance)
        running = self._running(np.concatenate([self._member.t[1:], t]))
        remaining = running.take(piece, axis=-1) - running[..., self._member.pieces :]
        return piece, np.add.reduce(remaining * jumps, 1).T

    def of_loads(self, loads: RunningSum) -> Floats:
        """One row for each piece. The loads before a piece are part of its unknowns, and so are left out."""
        flexibility, work = self._flexibility, np.zeros((self._member.pieces, 3))
        if len(loads.loading.points.t):
            np.add.at(work, *self.beyond(loads.loading.points.t, loads.jumps))
        if loads.spread is not None:
            panels = np.einsum("vpn,pn->pv", _spread_work(flexibility, self._kernel, loads.spread), flexibility.weights)
            work += np.add.reduceat(panels, flexibility.first_panels[:-1])
            if self._member.pieces > 1:
                work -= np.einsum("pvr,rp->pv", self._whole, loads.spread(self._member.t[:-1]))
        return work


class RunningWork:
    """The work of unit resultants about the member's start, from there up to any place, for one loading."""

    def __init__(self, flexibility: Flexibility, loads: RunningSum) -> None:
        kernel = _kernel(flexibility.actions, flexibility.compliance(), flexibility.actions)
        self._running, self._loads = Series.fit(flexibility.edges, kernel).integral(), loads
        # A point load strains nothing before its own place.
        self._skipped = np.zeros_like(loads.steps)
        if len(loads.loading.points.t):
            self._skipped[:, 1:] = self._up_to(loads.loading.points.t, loads.jumps).cumsum(axis=1)
        self._smooth = None
        if loads.spread is not None:
            self._smooth = Series.fit(flexibility.edges, _spread_work(flexibility, kernel, loads.spread)).integral()

    def _up_to(self, t: Floats, resultants: Floats) -> Floats:
        return np.asarray((self._running(t) * resultants).sum(axis=1))

    def __call__(self, t: Floats, starts: Floats) -> Floats:
        """With the resultant `starts` at the member's start, which may differ for each place."""
        passed = self._loads.passed(t)
        work: Floats = self._up_to(t, self._loads.steps[:, passed] + starts) - self._skipped[:, passed]
        return work + self._smooth(t) if self._smooth else work
