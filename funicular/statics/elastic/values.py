"""The small records that the results of a structure are made of."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from funicular.core.numerics.plane import Floats
from funicular.statics.elastic.envelope import Bounds, Envelope
from funicular.statics.elastic.traffic.influence_table import ReactionLines, SectionLines
from funicular.statics.elastic.traffic.moving import Range, Worst, WorstAt

Entry = TypeVar("Entry")


@dataclass(frozen=True)
class JointState:
    """A movement is None where no stiffness, or a mechanism, leaves it open."""

    x: float
    y: float
    ux: float | None = None
    uy: float | None = None


@dataclass(frozen=True)
class BarForce:
    """N is positive in tension. `slack` is None for a bar, and `euler_load` where it has no EI."""

    N: float
    length: float
    slack: bool | None = None
    euler_load: float | None = None


@dataclass(frozen=True)
class LoadPath:
    """The sums of force times length over the bars and cables, each positive."""

    tension: float
    compression: float
    total: float


@dataclass(frozen=True)
class Governed:
    value: float
    combination: str


@dataclass(frozen=True)
class BarBounds(Generic[Entry]):
    N_max: Entry
    N_min: Entry


@dataclass(frozen=True)
class StructureEnvelope:
    bars: Mapping[str, BarBounds[Governed]]
    members: Mapping[str, Envelope]


@dataclass(frozen=True, eq=False)
class BarLine:
    N: Floats


@dataclass(frozen=True, eq=False)
class MemberLines:
    stations: tuple[SectionLines, ...]


@dataclass(frozen=True, eq=False)
class StructureInfluence:
    """One ordinate for each `x` of the load. Where x repeats, the load stands just left and just right of a station."""

    x: Floats
    reactions: Mapping[str, ReactionLines]
    bars: Mapping[str, BarLine]
    members: Mapping[str, MemberLines]


@dataclass(frozen=True)
class MemberMoving:
    stations: tuple[Bounds[WorstAt], ...]
    extremes: Bounds[WorstAt]


@dataclass(frozen=True)
class StructureMoving:
    reactions: Mapping[str, Mapping[str, Range]]
    bars: Mapping[str, BarBounds[Worst]]
    members: Mapping[str, MemberMoving]
