"""Seeded structures whose bars do not make a tidy plane figure: they cross, dangle, overlap, or stand apart."""

from dataclasses import replace
from itertools import combinations

import numpy as np

import funicular as fn
from tests.structures import is_sound, pair, random_truss, some

STEEL = fn.Section(E=2e8, I=0.05, A=0.2)


def fan_bridge(seed):
    """The mast passes the deck with no joint there. The deck is a beam or bars, and the stays fan or harp."""
    rng = np.random.default_rng(seed)
    stays, bay, height = int(rng.integers(1, 6)), rng.uniform(6, 12), rng.uniform(12, 30)
    deck = [f"L{k}" for k in range(stays, 0, -1)] + [f"R{k}" for k in range(1, stays + 1)]
    joints = {name: [bay * int(name[1:]) * (-1 if name[0] == "L" else 1), 0] for name in deck}
    joints |= {"foot": [0, -rng.uniform(4, 10)], "top": [0, height]}
    heads, members, bars = dict.fromkeys(deck, "top"), [], []
    if seed % 2:
        members.append(fn.Member(name="mast", ends=["foot", "top"]))
        if seed % 8 > 4:
            joints |= {f"M{k}": [0, height * k / stays] for k in range(1, stays)}
            heads |= {name: f"M{name[1:]}" for name in deck[1:-1]}
    else:
        bars.append("foot-top")
    supports = {"foot": "fixed" if seed % 2 else "pin"}
    if seed % 4 < 2:
        joints |= {"A": [-bay * (stays + 1), 0], "B": [bay * (stays + 1), 0]}
        supports |= {"A": "pin", "B": "roller"}
        members.append(fn.Member(name="deck", ends=["A", "B"]))
        loads = [fn.DistributedLoad(on="deck", down=rng.uniform(20, 80))]
    else:
        bars += [f"{one}-{other}" for one, other in zip(deck, deck[1:], strict=False)]
        supports |= {deck[0]: "pin"}
        loads = [fn.PointLoads(at=deck[1:], down=rng.uniform(100, 500))]
    cables = [f"{heads[name]}-{name}" for name in deck]
    section = STEEL if members else None
    return fn.Structure(
        joints=joints,
        members=members,
        bars=bars,
        cables=cables,
        supports=supports,
        loads=loads,
        section=section,
        EA=1e6,
    )


def lattice(seed):
    """Joints on a small grid, so that bars lie along one another, run through joints and cross three at a point.

    Supports and loads are on any joints, inside too, and their lines run along bars.
    """
    rng = np.random.default_rng(seed)
    while True:
        count = int(rng.integers(5, 9))
        cells = rng.choice(16, count, replace=False)
        points = 2.0 * (cells % 4) + 2j * (cells // 4)
        bars = some(rng, list(combinations(range(count), 2)), 2 * count - int(rng.integers(1, 4)))
        supports = dict(zip(some(rng, range(count), 2), ["pin", str(rng.choice(["pin", "roller"]))], strict=True))
        if is_sound(points, bars, supports):
            break
    return fn.Structure(
        joints={f"J{joint}": pair(point) for joint, point in enumerate(points)},
        bars=[f"J{one}-J{other}" for one, other in bars],
        supports={f"J{joint}": support for joint, support in supports.items()},
        loads=[
            fn.PointLoad(at=f"J{joint}", down=10, right=float(rng.choice([0, 0, 10, -10])))
            for joint in some(rng, range(count), int(rng.integers(1, count + 1)))
        ],
        EA=1e5,
    )


def dangling(seed):
    """A truss with bars that have one loose end: hangers with a load, props to the ground, and idle whiskers.

    The loose end may lie inside the truss, or beyond any number of its bars.
    """
    rng, truss = np.random.default_rng(seed), random_truss(seed, redundants=0)
    joints, bars, supports, loads = dict(truss.joints), list(truss.bars), dict(truss.supports), list(truss.loads)
    for number, joint in enumerate(some(rng, list(truss.joints), int(rng.integers(1, 4)))):
        kind, name = rng.choice(["hanger", "prop", "whisker"]), f"end{number}"
        way = -1j if kind == "hanger" else np.exp(2j * np.pi * rng.random())
        joints[name] = pair(complex(*joints[joint]) + way * rng.uniform(1, 9))
        bars.append(fn.Bar(ends=[joint, name], EA=1e5))
        if kind == "hanger":
            loads.append(fn.PointLoad(at=name, down=rng.uniform(5, 30)))
        elif kind == "prop":
            supports[name] = "pin"
    return replace(truss, joints=joints, bars=bars, supports=supports, loads=loads)


def apart(seed):
    """A truss, and a triangle that is not joined to it: beside it, across it, inside it or round it."""
    rng, truss = np.random.default_rng(seed), random_truss(seed, redundants=0)
    middle = np.mean([complex(*point) for point in truss.joints.values()])
    shift, size = [(25, 5), (0, 5), (0, 0.7), (0, 25)][seed % 4]
    corners = middle + shift + size * np.array([-1 - 0.5j, 1 - 0.5j, 1j])
    load = fn.PointLoad(at="Z", down=rng.uniform(5, 30), right=rng.uniform(-5, 5))
    return replace(
        truss,
        joints={**truss.joints, **dict(zip("XYZ", map(pair, corners), strict=True))},
        bars=[*truss.bars, *(fn.Bar(ends=list(ends), EA=1e5) for ends in ("XY", "YZ", "XZ"))],
        supports={**truss.supports, "X": "pin", "Y": "roller"},
        loads=[*truss.loads, load] if seed % 3 else truss.loads,
    )


def overlapping(seed):
    """Loaded members lie on top of some bars of a truss, between the same two joints."""
    rng, truss = np.random.default_rng(seed), random_truss(seed, redundants=0)
    members = [
        fn.Member(name=f"beam{number}", ends=bar.ends, hinges=bar.ends)
        for number, bar in enumerate(some(rng, truss.bars, 2))
    ]
    load = fn.DistributedLoad(on="beam0", down=rng.uniform(1, 5), per="length")
    return replace(truss, members=members, section=STEEL, loads=[*truss.loads, load])


def unloaded(seed):
    """With no load, with warmth alone, with loads that balance each other, or with a load straight on a support."""
    truss = random_truss(seed)
    one, other = truss.bars[0].ends
    pull = complex(*truss.joints[other]) - complex(*truss.joints[one])
    loads = [
        [],
        [fn.TemperatureLoad(change=30, on=[f"{one}-{other}"])],
        [fn.PointLoad(at=at, right=way * pull.real, down=-way * pull.imag) for at, way in ((one, -1), (other, 1))],
        [fn.PointLoad(at=next(iter(truss.supports)), down=10)],
    ]
    return replace(truss, loads=loads[seed % 4])


AWKWARD = (fan_bridge, lattice, dangling, apart, overlapping, unloaded)
