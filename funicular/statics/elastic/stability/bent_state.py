"""A pose of the rods as a structure's state. Places are those of the unloaded shape; N and V turn with the axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

from funicular.core.numerics.peaks import Peak, longest
from funicular.core.numerics.plane import Flags, Floats, Vectors
from funicular.core.numerics.rounding import tidy
from funicular.core.numerics.series import RUNNING, Series
from funicular.errors import InputError
from funicular.statics.elastic.framework.displacements import Deflection
from funicular.statics.elastic.members.readings import Readings
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.members.state import SectionForces
from funicular.statics.elastic.solution import MemberSolution, StructureSolution
from funicular.statics.elastic.stability.rod_equations import Pose, RodEquations
from funicular.statics.elastic.traffic.unit_loads import StructureResponse

# Movements are judged against no less than this share of the size.
_LEAST_MOVEMENT = 1e-3


class BentRib(Rib):
    """One member in a pose, with its movements. `straight` is the same member by first-order theory."""

    def __init__(self, straight: Rib, equations: RodEquations, pose: Pose, number: int) -> None:
        super().__init__(straight.loads, straight.starts, straight.joints, straight.force_scale)
        rods, own = equations.rods, equations.variables(equations.of_panels, pose)
        along, panels = equations.along(pose, own), rods.of_member(number)
        shifts = (own[:, :1] + 1j * own[:, 1:2] + along.moving @ RUNNING) * rods.size
        rotations = own[:, 2:3] + (rods.panels.bending * along.moment) @ RUNNING
        values = np.array(
            [along.tangent, along.force * rods.force, along.moment * rods.force * rods.size, shifts, rotations]
        )
        self.edges = rods.framework.members[number].t
        self._series = Series.fit(self.edges, values[:, panels])
        self.scale = max(float(np.abs(shifts).max()), _LEAST_MOVEMENT * self.size)

    def _at(self, t: Floats, after: bool | Flags) -> Vectors:
        nudge = np.where(self.curve.inside(t, after), self.curve.tolerance, -self.curve.tolerance)
        return self._series(t, self._series.panel(t + nudge))

    def state(self, t: Floats, after: bool | Flags = True) -> SectionForces:
        (point, _, s), (tangent, force, moment, *_) = self.curve.frame(t, after), self._at(t, after)
        return SectionForces(point, tangent, s, force, moment.real)

    def __call__(self, t: Floats, after: bool | Flags = True) -> tuple[Vectors, Floats]:
        """Shift and rotation."""
        *_, shift, rotation = self._at(t, after)
        return shift, rotation.real

    def movements(self, t: Floats, after: bool | Flags) -> tuple[Floats, Floats, Floats]:
        shift, rotation = self(t, after)
        return tidy(shift.real, self.scale), tidy(shift.imag, self.scale), tidy(rotation, self.scale / self.size)

    @cached_property
    def largest(self) -> Peak:
        return longest(lambda t, after: self(t, after)[0], self.edges)


@dataclass(frozen=True, eq=False, kw_only=True)
class BentStructure(StructureSolution):
    """Its `state` has the pose's forces in the bars and its slack cables; all else is read from the `pose`."""

    equations: RodEquations
    pose: Pose

    @property
    def is_second_order(self) -> bool:
        return True

    @property
    def safety(self) -> None:
        return None

    @cached_property
    def response(self) -> StructureResponse:
        raise InputError("on the deformed shape loads do not superpose, so there are no influence lines", "stability")

    @cached_property
    def reaction_rows(self) -> Floats:
        return self.equations.reactions(self.pose)

    @cached_property
    def shifts(self) -> Vectors:
        rods = self.equations.rods
        shifts = rods.shifts(self.equations.moved(self.pose)) * rods.size
        scale = max(float(np.abs(shifts).max()), _LEAST_MOVEMENT * rods.size)
        return np.asarray(tidy(shifts.view(float), scale).view(complex)[: len(self.framework.points)])

    @cached_property
    def ribs(self) -> Sequence[BentRib]:
        return [BentRib(rib, self.equations, self.pose, number) for number, rib in enumerate(self._straight_ribs())]

    def _member(self, number: int) -> MemberSolution:
        rib = self.ribs[number]
        readings = Readings(rib, self.stations[number], rib.movements)
        return MemberSolution(self.framework.members[number], rib, readings, cast(Deflection, rib))
