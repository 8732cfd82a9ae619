"""Seeded random problems, and a few fixed ones, for tests of every layer."""

from pathlib import Path

import numpy as np

import funicular as fn
from funicular.kinds.arch.funicular_axis import axis_of

ROOT = Path(__file__).parent.parent
GALLERY = sorted((ROOT / "gallery").rglob("*.toml"))
DETERMINATE = [
    (("pin", "pin"), 1),
    (("pin", "pin"), 1),
    (("pin", "pin"), 1),
    (("fixed", "pin"), 2),
    (("fixed", "fixed"), 3),
    (("fixed", "free"), 0),
    (("free", "fixed"), 0),
    (("pin", "roller"), 0),
    (("roller", "fixed"), 1),
]
INDETERMINATE = [
    (("pin", "pin"), 0),
    (("fixed", "fixed"), 0),
    (("fixed", "fixed"), 1),
    (("pin", "fixed"), 0),
    (("fixed", "fixed"), 2),
    (("fixed", "roller"), 0),
]


def three_hinged(*loads, **more):
    return fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=loads, **more)


def random_shape(rng):
    span = float(rng.uniform(4, 60))
    rise, tilt = span * float(rng.uniform(0.08, 0.7)), span * float(rng.uniform(-0.15, 0.15))
    origin = rng.uniform(-30, 30, 2)
    three = origin + np.array([[0, 0], [span * rng.uniform(0.35, 0.65), rise + abs(tilt)], [span, tilt]])
    x = np.linspace(0, 1, 6)
    many = origin + np.column_stack([x * span, 4 * rise * x * (1 - x) * rng.uniform(0.8, 1.2, 6) + tilt * x])
    frame = [[0, 0], [0, rise], [span / 2, 1.3 * rise], [span, rise], [span, tilt / 3]]
    return [
        fn.Parabola(span=span, rise=rise),
        fn.Parabola(points=three),
        fn.Circle(span=span, rise=rise),
        fn.Circle(points=three),
        fn.Ellipse(span=span, rise=rise),
        fn.Catenary(span=span, rise=rise),
        fn.Pointed(span=span, rise=span / 2 + rise / 2),
        fn.Polyline(points=frame, radii=[0, span, 2 * span, 0]),
        fn.Polyline(points=many),
        fn.Spline(points=many),
    ][rng.integers(10)]


def random_loads(rng, length, level, count=None):
    """Every kind that an arch takes, placed by s so that they fit any axis."""
    sideways = rng.random() < 0.6
    loads = []
    for _ in range(count or rng.integers(1, 5)):
        start, end = ({"s": s} for s in length * np.array([rng.uniform(0, 0.4), rng.uniform(0.6, 1)]))
        at, size = {"s": length * rng.uniform(0.02, 0.98)}, rng.uniform(-3, 12)
        choices = [
            fn.PointLoad(at=at, down=size * 5, right=rng.uniform(-20, 20) * sideways),
            fn.PointLoad(at=at, down=size * 5),
            fn.MomentLoad(at=at, ccw=size * length / 2),
            fn.DistributedLoad(start=start, end=end, down=size, right=rng.uniform(-2, 2) * sideways),
            fn.DistributedLoad(start=start, end=end, down=[size, rng.uniform(-3, 9)], per="length"),
            fn.DistributedLoad(down=size, pressure=[size * sideways, -sideways]),
            fn.FillLoad(level=level, weight=rng.uniform(0.2, 2)),
        ]
        loads.append(choices[rng.integers(len(choices))])
    return loads


def random_arch(seed, kinds=(*DETERMINATE, *INDETERMINATE), count=None):
    rng = np.random.default_rng(seed)
    shape = random_shape(rng)
    curve = axis_of(fn.Arch(shape))
    supports, hinges = kinds[rng.integers(len(kinds))]
    shares = (np.arange(hinges) + 1 + rng.uniform(-0.15, 0.15, hinges)) / (hinges + 1)
    level = curve.origin.imag + curve.corners.imag.max() * rng.uniform(0.7, 1.2)
    return fn.Arch(
        shape,
        supports=supports,
        hinges=[{"s": s} for s in shares * curve.length],
        loads=random_loads(rng, curve.length, level, count),
        stations=[{"s": s} for s in rng.uniform(0, curve.length, 2)],
        section=fn.Section(E=3e7, I=0.02, A=0.4) if rng.random() < 0.4 else None,
    )


def random_hanging(seed):
    rng = np.random.default_rng(seed)
    span, left = rng.uniform(5, 80), rng.uniform(-20, 20)
    tilt, depth = span * rng.uniform(-0.3, 0.3), span * rng.uniform(0.05, 0.3)
    inclined, sense = rng.random() < 0.3, rng.choice([-1, 1])
    loads = [
        fn.PointLoad(
            at=left + span * rng.uniform(0.05, 0.95), down=rng.uniform(5, 30), right=rng.uniform(-2, 2) * inclined
        )
        for _ in range(rng.integers(1, 7))
    ]
    start, end = left + span * np.array([rng.uniform(0, 0.4), rng.uniform(0.6, 1)])
    loads += [
        [],
        [],
        [fn.DistributedLoad(down=rng.uniform(0.2, 2))],
        [fn.DistributedLoad(start=start, end=end, down=list(rng.uniform(0, 3, 2)))],
        [fn.DistributedLoad(down=rng.uniform(0.2, 1), per="length")],
    ][rng.integers(5)]
    condition = [
        {"thrust": rng.uniform(40, 200)},
        {"sag" if sense > 0 else "rise": depth},
        {"through": [left + span / 2, 3 + tilt / 2 - sense * depth]},
        {"lowest": 3 + min(tilt, 0) - depth} if sense > 0 else {"highest": 3 + max(tilt, 0) + depth},
        {"length": np.hypot(span, tilt) * rng.uniform(1.01, 1.15)},
        {"max_force": rng.uniform(400, 900)},
    ][rng.integers(6)]
    kind = fn.Cable if sense > 0 else fn.Form
    stations = list(left + span * rng.uniform(0, 1, 2))
    return kind(points=[[left, 3], [left + span, 3 + tilt]], loads=loads, stations=stations, **condition)


def random_forces(seed):
    rng = np.random.default_rng(seed)
    loads = [
        fn.PointLoad(at=rng.uniform(-10, 10, 2), down=rng.uniform(-10, 30), right=rng.uniform(-15, 15))
        for _ in range(rng.integers(1, 8))
    ]
    return fn.Forces(loads=loads + [fn.MomentLoad(at=[0, 0], ccw=rng.uniform(-50, 50))] * (rng.random() < 0.2))


def random_problem(seed):
    return (random_arch, random_arch, random_hanging, random_arch, random_hanging, random_arch, random_forces)[
        seed % 7
    ](seed)
