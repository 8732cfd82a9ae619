"""Cross-braced frames with no stiffness given, against the stiffness method with very stiff cables."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import funicular as fn
from funicular.kinds.result import opened

# Beside an EI of 1. What the stretch changes falls as 1/EA, and the rounding grows as EA.
VERY_STIFF = 1e7
BAY, STOREY = 6, 4


def frame(bays, storeys, feet, hinged, wind, down, braced=lambda bay, storey: True):
    """`wind` acts on each floor, at the side it blows from. Beams that are `hinged` are so at both ends."""
    joints = {f"J{i}_{j}": [BAY * i, STOREY * j] for i in range(bays + 1) for j in range(storeys + 1)}
    columns = [[f"J{i}_{j}", f"J{i}_{j + 1}"] for i in range(bays + 1) for j in range(storeys)]
    beams = [[f"J{i}_{j}", f"J{i + 1}_{j}"] for i in range(bays) for j in range(1, storeys + 1)]
    cables = []
    for i, j in product(range(bays), range(storeys)):
        if braced(i, j):
            cables += [f"J{i}_{j}-J{i + 1}_{j + 1}", f"J{i + 1}_{j}-J{i}_{j + 1}"]
    loads = [fn.PointLoad(at=f"J{0 if wind > 0 else bays}_{j + 1}", right=wind) for j in range(storeys)]
    loads += [
        fn.DistributedLoad(on="-".join(ends), down=each)
        for ends, each in zip(beams, np.broadcast_to(down, len(beams)).tolist(), strict=True)
    ]
    return fn.Structure(
        joints=joints,
        members=[fn.Member(ends=ends) for ends in columns]
        + [fn.Member(ends=ends, hinges=ends if hinged else []) for ends in beams],
        cables=cables,
        supports={f"J{i}_0": feet for i in range(bays + 1)},
        loads=loads,
    )


def by_least_potential_energy(problem):
    """The tension in each cable. With the frame's stiffness K, and B for the cables' elongations, the tensions are the
    N ≥ 0 that make ½·Nᵀ(B·K⁻¹·Bᵀ + L/EA)·N − Nᵀ·B·K⁻¹·f least, which is non-negative least squares.
    """
    from scipy.optimize import nnls

    numbers, points = {}, {name: complex(*place) for name, place in problem.joints.items()}

    def freedoms(*keys):
        return [numbers.setdefault(key, len(numbers)) for key in keys]

    size = 3 * len(points) + 2 * len(problem.members)
    stiffness, loads = np.zeros((size, size)), np.zeros(size)
    for member in problem.members:
        span = points[member.ends[1]] - points[member.ends[0]]
        length, cosine, sine = abs(span), span.real / abs(span), span.imag / abs(span)
        own = []
        for end in member.ends:
            own += freedoms((end, "x"), (end, "y"), (end, member.ends if end in member.hinges else "turn"))
        stretch = np.array([-cosine, -sine, 0, cosine, sine, 0])
        bend, sway = np.array([0, 0, -1, 0, 0, 1]), np.array([-sine, cosine, length / 2, sine, -cosine, length / 2])
        for strain, rigidity in ((stretch, VERY_STIFF / length), (bend, 1 / length), (sway, 12 / length**3)):
            stiffness[np.ix_(own, own)] += rigidity * np.outer(strain, strain)
        for load in problem.loads:
            if load.on == "-".join(member.ends):
                loads[own] -= load.down * length * np.array([0, 1 / 2, length / 12, 0, 1 / 2, -length / 12])
    for load in problem.loads:
        if not load.on:
            loads[numbers[load.at, "x"]] += load.right
    elongations, lengths = np.zeros((len(problem.cables), size)), []
    for row, cable in zip(elongations, problem.cables, strict=True):
        first, last = cable.split("-")
        span = points[last] - points[first]
        row[freedoms((first, "x"), (first, "y"), (last, "x"), (last, "y"))] = np.array([-span, span]).view(float)
        row /= abs(span)
        lengths.append(abs(span))
    held = [(name, way) for name, kind in problem.supports.items() for way in ("x", "y", "turn")[: 2 + (kind != "pin")]]
    free = [number for key, number in numbers.items() if key not in held]
    # A frame of hinged beams on pins sways freely; springs far weaker than its bending let K be inverted.
    stiffness = stiffness[np.ix_(free, free)] + 1e-3 * np.diag([key[1] == "x" for key in numbers if key not in held])
    moved = np.linalg.solve(stiffness, elongations[:, free].T)
    root = np.linalg.cholesky(elongations[:, free] @ moved + np.diag(lengths) / VERY_STIFF)
    return nnls(root.T, np.linalg.solve(root, loads[free] @ moved), maxiter=10_000)[0]


def check(problem):
    result, expected = fn.solve(problem), by_least_potential_energy(problem)
    assert [result.bars[name].N for name in problem.cables] == pytest.approx(expected, abs=2e-3 * max(*expected, 1))


@pytest.mark.parametrize(("bays", "storeys"), [(1, 1), (2, 1), (1, 3), (3, 2)])
@pytest.mark.parametrize("feet", ["pin", "fixed"])
@pytest.mark.parametrize("hinged", [False, True])
def test_rigid_cables_are_the_limit_of_very_stiff_ones(bays, storeys, feet, hinged, algebra):
    # Uplift stretches the columns, and so keeps both cables of a panel taut.
    for wind, down in ((10, 20), (-10, 0), (0, 20), (3, -20)):
        check(frame(bays, storeys, feet, hinged, wind, down))


@pytest.mark.parametrize("seed", range(6))
def test_and_so_they_are_with_some_panels_open_and_uneven_loads(seed, algebra):
    rng = np.random.default_rng(seed)
    bays, storeys = rng.integers(2, 4, 2).tolist()
    braced = rng.random((bays, storeys)) < 0.5
    braced[rng.integers(bays, size=storeys), range(storeys)] = True
    feet, down = ("pin", "fixed")[seed % 2], rng.normal(0, 15, bays * storeys)
    check(frame(bays, storeys, feet, seed % 3 == 0, rng.normal(0, 10), down, lambda i, j: braced[i, j]))


@pytest.mark.parametrize("seed", range(6))
def test_a_huge_stated_stiffness_gives_the_same(seed, algebra):
    rng = np.random.default_rng(seed)
    problem = frame(3, 2, ("pin", "fixed")[seed % 2], seed % 3 == 0, 10, rng.normal(5, 15, 6))
    check(replace(problem, EA=1e9, section=fn.Section(E=1, I=1, A=1e9)))


@pytest.mark.parametrize("wind", [10, -10])
def test_one_diagonal_of_a_portal_takes_all_the_wind(wind, algebra):
    bars = fn.solve(frame(1, 1, "pin", False, wind, 20)).bars
    pulled, slack = ("J0_0-J1_1", "J1_0-J0_1")[:: int(np.sign(wind))]
    assert (bars[pulled].N, bars[slack].slack) == (pytest.approx(10 * np.hypot(BAY, STOREY) / BAY), True)


def test_a_stiffness_that_is_lost_in_rounding_is_warned_of():
    def warnings(stiffness):
        portal = replace(frame(1, 1, "pin", False, 10, 20), EA=stiffness, section=fn.Section(E=1, I=1))
        return " ".join(opened(fn.solve(portal))[0].warnings)

    assert "rounding may decide which go slack" in warnings(1e13)
    assert not warnings(1e8)
