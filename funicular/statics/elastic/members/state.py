"""What every solved arch, cable and girder can tell: the force and moment at any place along it."""

from typing import NamedTuple, Protocol

import numpy as np

from funicular.core.geometry.loading import Ruler
from funicular.core.numerics.plane import Flags, Floats, Vectors, cross, dot


class SectionForces(NamedTuple):
    """At some places: the point relative to A, and the resultant of all that lies on A's side."""

    point: Vectors
    tangent: Vectors
    s: Floats
    force: Vectors
    moment: Floats

    @property
    def actions(self) -> Floats:
        """N, V and M as three rows."""
        return np.stack([-dot(self.tangent, self.force), cross(self.tangent, self.force), self.moment])


class SolvedMember(Ruler, Protocol):
    @property
    def origin(self) -> complex: ...

    @property
    def end(self) -> complex:
        """B, relative to A."""

    @property
    def size(self) -> float: ...

    @property
    def is_graph(self) -> bool:
        """Whether it passes every x from A to B once, going right."""

    @property
    def force_scale(self) -> float:
        """The size of the forces at work, against which rounding is judged."""

    @property
    def edges(self) -> Floats:
        """Values of t between which the state is smooth."""

    def state(self, t: Floats, after: bool | Flags = True) -> SectionForces: ...
