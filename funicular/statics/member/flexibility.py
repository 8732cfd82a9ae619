"""Virtual work along the true curve.

The work partner of a resultant (fx, fy, m) is a rigid movement: the shift of the point at A, and a rotation.
"""

from functools import cache, cached_property

import numpy as np

from funicular.errors import InputError
from funicular.geometry.loading import Loading, locate_all
from funicular.model.parts import Section
from funicular.numerics.plane import Floats
from funicular.numerics.series import COUNT, WEIGHTS, Series, nodes
from funicular.statics.member.running_sum import RunningSum

_plain = cache(lambda: Section())


class Flexibility:
    """M, N and V under unit resultants, and the section's compliance to each, at the nodes of every panel."""

    def __init__(self, loading: Loading, section: Section | None) -> None:
        curve = loading.curve
        self.section, self.edges = section, loading.edges
        self._parts: Floats = np.empty((0, 2))
        if section and section.parts:
            keys = [f"section.parts[{index}].{end}" for index in range(len(section.parts)) for end in ("start", "end")]
            ends = locate_all(curve, [end for part in section.parts for end in (part.start, part.end)], keys)
            self._parts = ends.reshape(-1, 2)
            self._check_parts(curve.tolerance)
            self.edges = curve.cut(np.concatenate([loading.edges, ends]))
        point, velocity = curve.at_nodes(self.edges)
        self.speed = np.abs(velocity)
        self._tangent = tangent = velocity / self.speed
        self.actions = np.zeros((3, 3, *point.shape))
        self.actions[0, 0], self.actions[0, 1], self.actions[0, 2] = -point.imag, point.real, -1
        self.actions[1, 0], self.actions[1, 1] = -tangent.real, -tangent.imag
        self.actions[2, 0], self.actions[2, 1] = -tangent.imag, tangent.real
        self.weights = (self.edges[1:] - self.edges[:-1])[:, None] * WEIGHTS

    @cached_property
    def t(self) -> Floats:
        return nodes(self.edges)

    def _check_parts(self, tolerance: float) -> None:
        reached = 0.0
        for index in np.argsort(self._parts[:, 0]):
            start, end = self._parts[index]
            if end - start <= tolerance:
                raise InputError("a part must end after it starts, walking from A to B", f"section.parts[{index}].end")
            if start < reached - tolerance:
                raise InputError(
                    "this part overlaps another; let one end where the next starts", f"section.parts[{index}]"
                )
            reached = end

    def compliance(self, *, shortening: bool = True) -> Floats:
        """1/EI, 1/EA and 1/GA per unit of t. Without a section, a uniform EI of 1 stands in."""
        section = self.section or _plain()
        modulus = section.E or 1.0
        compliance = np.zeros((3, *self.speed.shape))
        compliance[0] = 1 / (modulus * (section.I or 1.0))
        compliance[1] = 1 / (modulus * section.A) if section.A else 0
        compliance[2] = 1 / (section.G * section.shear_area) if section.G and section.shear_area else 0
        for part, (start, end) in zip(section.parts, self._parts, strict=True):
            within = (self.t[:, COUNT // 2] > start) & (self.t[:, COUNT // 2] < end)
            for row, value in enumerate((part.I, part.A)):
                if value:
                    compliance[row, within] = 1 / (modulus * value)
        if section.law == "secant":
            compliance[0] *= np.abs(self._tangent.real)
        compliance[1] *= shortening
        return compliance * self.speed


class Work:
    """The work that some virtual resultants (columns of `virtual`) do on the strains of real loads."""

    def __init__(self, flexibility: Flexibility, compliance: Floats, virtual: Floats) -> None:
        self._flexibility = flexibility
        strains = np.einsum("arpn,rv->avpn", flexibility.actions, virtual) * compliance[:, None]
        self._kernel: Floats = np.einsum("avpn,arpn->vrpn", strains, flexibility.actions)
        self.whole: Floats = np.einsum("vrpn,pn->vr", self._kernel, flexibility.weights)

    @cached_property
    def _running(self) -> Series:
        return Series.fit(self._flexibility.edges, self._kernel).integral()

    def beyond(self, t: Floats, jumps: Floats) -> Floats:
        """For each point load alone, one column: its resultant strains the rib from its place to B."""
        return self.whole @ jumps - self._before(t, jumps)

    def _before(self, t: Floats, resultants: Floats) -> Floats:
        work: Floats = (self._running(t) * resultants).sum(axis=1)
        return work

    def _spread(self, spread: Series) -> Floats:
        t = self._flexibility.t
        density: Floats = np.einsum("vrpn,rpn->vpn", self._kernel, spread(t.ravel()).reshape(3, *t.shape))
        return density

    def total(self, loads: RunningSum, start: Floats) -> Floats:
        work: Floats = self.whole @ (start + loads.steps[:, -1])
        if len(loads.loading.points.t):
            work -= self._before(loads.loading.points.t, loads.jumps).sum(axis=1)
        if loads.spread is not None:
            work += np.einsum("vpn,pn->v", self._spread(loads.spread), self._flexibility.weights)
        return work


class RunningWork(Work):
    """The same work, from A up to any place, for one loading."""

    def __init__(self, flexibility: Flexibility, loads: RunningSum, start: Floats) -> None:
        super().__init__(flexibility, flexibility.compliance(), np.eye(3))
        self._loads, self._start = loads, start
        self._skipped = np.pad(self._before(loads.loading.points.t, loads.jumps).cumsum(axis=1), ((0, 0), (1, 0)))
        self._smooth = loads.spread and Series.fit(flexibility.edges, self._spread(loads.spread)).integral()

    def __call__(self, t: Floats) -> Floats:
        passed = self._loads.passed(t)
        work: Floats = self._before(t, self._loads.steps[:, passed] + self._start[:, None]) - self._skipped[:, passed]
        return work + self._smooth(t) if self._smooth else work
