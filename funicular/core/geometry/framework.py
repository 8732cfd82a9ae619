"""A structure as plain geometry: numbered joints, the bars and members between them, and the supports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.loading import Loading
from funicular.core.model.loads import SettlementLoad
from funicular.core.model.parts import Section
from funicular.core.numerics.plane import Floats, Indices, Vectors, extent
from funicular.errors import InputError


class JointSupport(NamedTuple):
    """A support: "pin", "fixed" or "roller". A roller's reaction lies along `direction`."""

    joint: int
    kind: str
    direction: complex = 1j


@dataclass(frozen=True, eq=False)
class FrameMember:
    """A member that bends, as a chain of pieces from joint to joint. A hinge is a joint too, if only a nameless one.

    `t` is the place of each joint on the curve. `hinged` says at each whether the member turns freely there.
    """

    name: str
    curve: Curve
    joints: Sequence[int]
    t: Floats
    hinged: Sequence[bool]
    section: Section | None = None
    # Where it stands in the problem, for messages; the section's parts are counted within it.
    section_key: str = "section"

    @property
    def pieces(self) -> int:
        return len(self.joints) - 1

    @cached_property
    def points(self) -> Vectors:
        """Of the joints, relative to the first."""
        return np.array([0j, self.curve.end]) if self.pieces == 1 else self.curve.point(self.t)

    @cached_property
    def places(self) -> dict[int, float]:
        """The t of each joint."""
        return dict(zip(self.joints, self.t.tolist(), strict=True))

    @property
    def hinges(self) -> Floats:
        return self.t.compress(self.hinged)


class Bars(NamedTuple):
    """One entry for each bar, and then for each cable. `EA` is NaN where it is not stated, and so is `alpha`."""

    names: Sequence[str]
    ends: Indices
    EA: Floats
    alpha: Floats
    misfit: Floats
    prestress: Floats
    EI: Floats
    cables: int = 0


NO_BARS = Bars((), np.empty((0, 2), int), np.empty(0), np.empty(0), np.empty(0), np.empty(0), np.empty(0))


@dataclass(frozen=True, eq=False)
class Framework:
    """`points` are relative to `origin`. The joints that have `names` come first."""

    origin: complex
    points: Vectors
    names: Sequence[str]
    supports: Sequence[JointSupport]
    bars: Bars = NO_BARS
    members: Sequence[FrameMember] = ()

    @cached_property
    def spans(self) -> Vectors:
        """From the first end of each bar to its second."""
        return self.points[self.bars.ends[:, 1]] - self.points[self.bars.ends[:, 0]]

    @cached_property
    def lengths(self) -> Floats:
        return np.abs(self.spans)

    @cached_property
    def size(self) -> float:
        return max([extent(self.points), *(member.curve.size for member in self.members)])

    @cached_property
    def rigid_joints(self) -> set[int]:
        """Those that can pass a moment to some member."""
        ends = (end for member in self.members for end in zip(member.joints, member.hinged, strict=True))
        return {joint for joint, hinged in ends if not hinged}

    @property
    def first_cable(self) -> int:
        return len(self.bars.names) - self.bars.cables

    def name_of(self, joint: int) -> str:
        if joint < len(self.names):
            return self.names[joint]
        [member] = [member for member in self.members if joint in member.joints]
        return f"the hinge of {member.name} at x = {(self.origin + self.points[joint]).real:.6g}"


@dataclass(frozen=True, eq=False)
class Actions:
    """All that acts on a framework. What loads a bar has gone to its joints.

    `forces` and `couples` have an entry for each joint; `loadings` and `member_strains` for each member.
    `warming` is each bar's growth in length, and `shifts` and `turns` are the movements of supports, by joint.
    """

    forces: Vectors
    couples: Floats
    loadings: Sequence[Loading]
    member_strains: Sequence[float]
    warming: Floats
    shifts: Vectors
    turns: Floats
    # The size of the loads on joints and bars before any of them cancelled.
    gross: float = 0.0
    # By joint, the number of the last point load that was put on it.
    sources: Mapping[int, int] = field(default_factory=dict)
    # By bar, the size of the loads that act across it between its ends; empty if no load can.
    across: Floats = field(default_factory=lambda: np.empty(0))
    # By bar, how far such loads can raise its compression above its mean N; likewise.
    along: Floats = field(default_factory=lambda: np.empty(0))


def refuse_free_movement(load: SettlementLoad, support: JointSupport, key: str) -> None:
    """A support can impose only a movement that it holds. At an inclined roller, that along its reaction."""
    unheld = {"fixed": [], "pin": ["ccw"], "roller": ["ccw"], "free": ["right", "down", "ccw"]}[support.kind]
    if support.kind == "roller" and not support.direction.real:
        unheld.insert(0, "right")
    if support.kind == "roller" and not support.direction.imag:
        unheld.insert(0, "down")
    for name in unheld:
        if getattr(load, name):
            cause = f"a {support.kind} support does not hold this movement, so it cannot impose it; remove the key"
            raise InputError(cause, f"{key}.{name}")
