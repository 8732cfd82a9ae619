"""One sample of each kind of load, for a span of 12, and the forces that each puts on a line.

Every x is a multiple of 0.5, so that a mesh of 24 or 48 elements has a node there.
"""

from dataclasses import dataclass, field, replace

import numpy as np

import funicular as fn

SPAN = 12.0


@dataclass(frozen=True)
class Extra:
    """What a pair adds to a solver's plain problem."""

    load: object = None
    # The keys of a bar, or of the problem itself if it has no bars.
    keys: dict = field(default_factory=dict)
    # How far support B is above support A.
    step: float = 0.0

    @property
    def ends(self):
        return [[0, 0], [SPAN, self.step]]

    def loads(self, **changes):
        """The name tells it from the plain problem's own loads."""
        return [replace(self.load, name="extra", **changes)] if self.load else []


KINDS_OF_LOAD = {
    "point": Extra(fn.PointLoad(at=3.5, down=8)),
    "tilted": Extra(fn.PointLoad(at=8.5, force=9, angle=305)),
    "points": Extra(fn.PointLoads(at=[2.5, 7.5], down=[5, 3])),
    "skewed": Extra(fn.PointLoads(at=[2.5, 7.5], down=[5, 3], right=[1, -2.5])),
    "couple": Extra(fn.MomentLoad(at=4.5, ccw=6)),
    "patch": Extra(fn.DistributedLoad(start=3.5, end=8.5, down=1.5)),
    "ramp": Extra(fn.DistributedLoad(start=1.5, end=7, down=[1, 2.5])),
    "weight": Extra(fn.DistributedLoad(down=0.8, per="length")),
    "wind": Extra(fn.DistributedLoad(end=3, right=2.5)),
    "drag": Extra(fn.DistributedLoad(right=-0.5, per="length")),
    "pressure": Extra(fn.DistributedLoad(pressure=0.7)),
    "fill": Extra(fn.FillLoad(level=5, weight=0.3)),
    "heat": Extra(fn.TemperatureLoad(change=40)),
    "settle": Extra(fn.SettlementLoad(support="B", down=0.01, right=0.006)),
    "turn": Extra(fn.SettlementLoad(support="A", ccw=0.002)),
    "prestress": Extra(keys={"prestress": 12}),
    "misfit": Extra(keys={"misfit": 0.002}),
    "uneven": Extra(step=1.5),
}


def extra_of(kind):
    """Of one kind, or of one between uneven supports, as in "heat+uneven"."""
    first, _, second = kind.partition("+")
    return replace(KINDS_OF_LOAD[first], step=KINDS_OF_LOAD[second].step) if second else KINDS_OF_LOAD[first]


def one_by_one(loads):
    """With each array of point loads written out."""
    single = []
    for load in loads:
        if load.type != "points":
            single.append(load)
            continue
        places = load.at if load.y is None else np.column_stack([load.at, load.y])
        parts = (np.broadcast_to(part, len(places)) for part in (load.down, load.right))
        for at, down, right in zip(np.asarray(places).tolist(), *parts, strict=True):
            single.append(fn.PointLoad(at=at, down=down, right=right, on=load.on, case=load.case))
    return single


def times(load, factor):
    amounts = [key for key in ("down", "right", "pressure", "ccw", "weight", "change") if hasattr(load, key)]
    return replace(load, **{key: np.multiply(getattr(load, key), factor).tolist() for key in amounts})


def warming(loads):
    return sum(load.change for load in loads if load.type == "temperature")


def stretch_of(load, first=-np.inf, last=np.inf):
    """The x of a spread load's two ends."""
    return tuple({"A": first, "B": last}.get(end, end) for end in (load.start, load.end))


def force_on(load, middle, chord, length):
    """Of any load that is spread, on short chords. `length` is the length that a load per length is measured on."""
    if load.type == "fill":
        return -1j * load.weight * np.maximum(load.level - middle.imag, 0) * abs(chord.real)
    down = load.down
    within = 1
    if (load.start, load.end) != ("A", "B"):
        start, end = stretch_of(load)
        within = (start <= middle.real) & (middle.real <= end)
        if isinstance(down, tuple):
            down = down[0] + (down[1] - down[0]) * (middle.real - start) / (end - start)
    across, up = (length, length) if load.per == "length" else (abs(chord.real), abs(chord.imag))
    return within * (load.right * up - 1j * down * across - 1j * load.pressure * chord)


def as_forces(loads, height, strips=2400):
    """The places, forces and couples of loads on the line y = height(x), with spread ones cut into strips."""
    x = np.linspace(0, SPAN, strips + 1)
    line = x + 1j * height(x)
    middles, chords = (line[1:] + line[:-1]) / 2, np.diff(line)
    parts = [np.zeros((3, 0))]
    for load in one_by_one(loads):
        if load.type in ("distributed", "fill"):
            parts.append([middles, force_on(load, middles, chords, abs(chords)), np.zeros(strips)])
        elif load.type == "point":
            parts.append([[load.at + 1j * height(load.at)], [load.right - 1j * load.down], [0]])
        elif load.type == "moment":
            parts.append([[load.at + 1j * height(load.at)], [0], [load.ccw]])
    places, forces, couples = np.hstack(parts).astype(complex)
    return places, forces, couples.real


def moment(place, force):
    """Counter-clockwise about the origin."""
    return (np.conj(place) * force).imag


def left_of(sections, places, forces, couples):
    """The sum of the loads to the left of each section, and the sagging moment that they cause there."""
    order = np.argsort(places.real, kind="stable")
    count = np.searchsorted(places.real[order], np.real(sections))
    force = np.append(0, np.cumsum(forces[order]))[count]
    about_origin = np.append(0, np.cumsum((moment(places, forces) + couples)[order]))[count]
    return force, moment(sections, force) - about_origin


def parabola(rise, step):
    return lambda x: step * x / SPAN + 4 * rise * x * (SPAN - x) / SPAN**2
