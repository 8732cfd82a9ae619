"""Seeded random problems of every kind, for their sheets."""

from dataclasses import replace

import numpy as np

import funicular as fn
from tests.problems import random_arch, random_forces, random_hanging
from tests.structures import random_structure, random_truss


def random_ring(seed):
    rng = np.random.default_rng(seed)
    rise = rng.uniform(2, 5)
    ring = fn.Masonry(thickness=rng.uniform(0.4, 1.0), weight=20, blocks=int(rng.integers(7, 16)))
    earth = fn.Backfill(level=rise + rng.uniform(0.6, 1.2), weight=18) if rng.random() < 0.4 else None
    load = fn.PointLoad(at=rng.uniform(1, 9), down=rng.uniform(5, 80), case="live")
    return fn.Arch(fn.Circle(span=10, rise=rise), masonry=ring, backfill=earth, loads=[load])


def random_blocks(seed):
    """A semicircle on two piers. Some stand and some fall."""
    rng = np.random.default_rng(seed)
    span, height, width = rng.uniform(3, 8), rng.uniform(1, 6), rng.uniform(0.8, 2.5)
    crown = [span / 2, height + span / 2]
    ring = fn.Ring(shape="circle", points=[[0, height], crown, [span, height]], thickness=0.6, blocks=9)
    piers = [
        fn.Pier(outline=[[left, 0], [left + width, 0], [left + width, height], [left, height]], courses=3)
        for left in (0.3 - width, span - 0.3)
    ]
    load = fn.PointLoad(at=crown, down=rng.uniform(1, 9), right=rng.uniform(-2, 2), case="live")
    return fn.Blocks(weight=20, rings=[ring], piers=piers, loads=[load])


def random_dome(seed):
    rng = np.random.default_rng(seed)
    shape = fn.Circle(span=20, rise=rng.uniform(3, 10))
    oculus = rng.uniform(1, 4) if rng.random() < 0.5 else None
    if rng.random() < 0.5:
        return fn.Dome(shape, oculus=oculus, loads=[fn.DistributedLoad(down=rng.uniform(1, 9))])
    return fn.Dome(shape, oculus=oculus, masonry=fn.Masonry(thickness=rng.uniform(0.3, 1), weight=20, blocks=10))


def random_found(seed):
    """A gable whose lower chord is found."""
    rng = np.random.default_rng(seed)
    bays, width, pitch = 2 * int(rng.integers(2, 5)), rng.uniform(2, 4), rng.uniform(0.5, 2)
    upper, lower = ([f"{chord}{number}" for number in range(1, bays)] for chord in "UL")
    joints = {"A": [0, 0], "B": [bays * width, 0]}
    for number, (top, bottom) in enumerate(zip(upper, lower, strict=True), 1):
        joints |= {top: [number * width, pitch * min(number, bays - number)], bottom: [number * width, -1]}
    pairs = [pair for chord in (upper, lower) for pair in zip(["A", *chord], [*chord, "B"], strict=True)]
    return fn.Structure(
        joints=joints,
        bars=["-".join(pair) for pair in (*pairs, *zip(lower, upper, strict=True))],
        supports={"A": "pin", "B": "roller"},
        loads=[fn.PointLoads(at=upper, down=50)],
        find=fn.Find(y=lower, forces={"A-U1": -rng.uniform(20, 40) * bays}),
    )


def random_crossing(seed):
    rng = np.random.default_rng(seed)
    offsets = np.append(0, np.cumsum(rng.uniform(1, 3, rng.integers(0, 5))))
    lorry = fn.Moving(axles=[fn.Axle(offset=offset, down=rng.uniform(20, 120)) for offset in offsets.tolist()])
    arch = fn.Arch(fn.Parabola(span=rng.uniform(15, 40), rise=rng.uniform(3, 9)), hinges=["crown"])
    return replace(arch, loads=[fn.DistributedLoad(down=rng.uniform(2, 20))], moving=lorry)


# A hundred in all.
COUNTS = {
    random_arch: 18,
    random_hanging: 22,
    random_forces: 14,
    random_truss: 22,
    random_structure: 8,
    random_ring: 3,
    random_blocks: 3,
    random_dome: 3,
    random_found: 5,
    random_crossing: 2,
}
