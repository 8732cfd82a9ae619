"""Seeded rings, bridges and domes that mix every key. Some stand and some do not."""

import numpy as np

import funicular as fn


def _sometimes(rng, chance, value):
    return value if rng.random() < chance else None


def random_ring(seed, *, mirrored=False):
    """Of span 10. Its mirror image has A and B exchanged."""
    rng = np.random.default_rng(seed)
    rise, thickness, step = rng.uniform(1, 4.4), rng.uniform(0.25, 0.9), rng.uniform(-0.7, 0.7) * (seed % 2)

    def x(place):
        return 10 - place if mirrored else place

    def through(*points):
        return [[x(along), up] for along, up in (points[::-1] if mirrored else points)]

    shapes = [
        fn.Circle(points=through((0, 0), (5, rise), (10, step))),
        fn.Parabola(points=through((0, 0), (5, rise), (10, step))),
        fn.Polyline(points=through((0, 0), (2, 0.7 * rise), (5.5, rise), (8, 0.7 * rise), (10, step))),
        fn.Pointed(span=10, rise=5 + rise),
        fn.Funicular(span=10, rise=rise),
        fn.Ellipse(span=10, rise=2 + rise),
        fn.Polyline(points=through((0, 0), (10, step))),
    ]
    kind = seed % len(shapes)
    tapered = _sometimes(rng, 0.4 * (kind != 6), [thickness * rng.uniform(1, 1.5), thickness, thickness * 1.2])
    masonry = fn.Masonry(
        thickness=tapered[:: -1 if mirrored else 1] if tapered else thickness,
        weight=20,
        blocks=int(rng.integers(2, 26)),
        friction=_sometimes(rng, 0.4, rng.uniform(0.3, 0.8)),
        strength=_sometimes(rng, 0.4, 10 ** rng.uniform(2.6, 4)),
    )
    level, spread, passive = rise + rng.uniform(0, 1), rng.choice([0, 25]), rng.choice([0, 2])
    backfill = _sometimes(rng, 0.5 * (kind < 3), fn.Backfill(level=level, weight=18, spread=spread, passive=passive))
    loads = [fn.PointLoad(at=x(rng.uniform(1, 9)), down=rng.uniform(1, 30))]
    if live := _sometimes(rng, 0.5, fn.PointLoad(at=x(rng.uniform(1, 9)), down=rng.uniform(1, 60), case="live")):
        loads.append(live)
    axles = [fn.Axle(down=rng.uniform(5, 60)), fn.Axle(offset=rng.uniform(1, 3), down=rng.uniform(5, 30))]
    moving = _sometimes(rng, 0.25 * (kind != 5), fn.Moving(axles=axles[: rng.integers(1, 3)]))
    combinations = {"light": {"dead": 0.9}, "heavy": {"dead": 1.35}}
    if _sometimes(rng, 0.7, live or moving):
        combinations["heavy"]["live"] = 1.5
    return fn.Arch(
        shapes[kind],
        masonry=masonry,
        backfill=backfill,
        loads=loads,
        moving=moving,
        combinations=_sometimes(rng, 0.25, combinations),
    )


def random_dome(seed):
    rng = np.random.default_rng(seed)
    rise, drum, knee = rng.uniform(2, 9), rng.uniform(0.5, 5), rng.uniform(0.5, 3.5)
    shapes = [
        fn.Circle(span=10, rise=min(rise, 6)),
        fn.Polyline(points=[[0, 0], [0, drum], [5, drum + rise], [10, drum], [10, 0]]),
        fn.Pointed(span=10, rise=5 + rise / 2),
        fn.Polyline(points=[[0, 0], [knee, drum], [5, drum + rise], [10 - knee, drum], [10, 0]]),
        fn.Funicular(span=10, rise=rise),
        fn.Ellipse(span=10, rise=2 + rise / 2),
    ]
    loads = [
        _sometimes(rng, 0.5, fn.PointLoad(at="crown", down=10 ** rng.uniform(0, 3))),
        _sometimes(rng, 0.4, fn.DistributedLoad(down=rng.uniform(1, 9))),
        _sometimes(rng, 0.2, fn.DistributedLoad(start=2.5, end=7.5, down=rng.uniform(1, 30))),
    ]
    return fn.Dome(
        shapes[seed % len(shapes)],
        oculus=_sometimes(rng, 0.5, rng.uniform(0.2, 2)),
        loads=[load for load in loads if load],
        masonry=fn.Masonry(thickness=rng.uniform(0.08, 0.9), weight=20, blocks=int(rng.integers(2, 30))),
    )
