"""Trusses against independent solvers, theorems and closed forms."""

from dataclasses import replace

import numpy as np
import pytest

import funicular as fn
from tests.kinds.structure.pynite import by_pynite
from tests.kinds.structure.stiffness import by_stiffness, close, forces_of, imposed_on, movements_of, points_of
from tests.structures import pratt, random_truss


def bar_forces(result):
    return np.array([bar.N for bar in result.bars.values()])


@pytest.mark.parametrize("seed", range(200))
@pytest.mark.sampled(2)
def test_random_trusses_agree_with_the_stiffness_method_and_with_maxwell(seed):
    truss = random_truss(seed)
    result, (forces, movements), points = fn.solve(truss), by_stiffness(truss), points_of(truss)
    assert forces_of(result) == close(forces, 1e-7)
    assert movements_of(result) == close(movements, 1e-7)
    restraints = sum(2 if support == "pin" else 1 for support in truss.supports.values())
    assert (result.indeterminacy, result.mechanisms) == (len(truss.bars) + restraints - 2 * len(points), 0)
    outer = [(points[load.at], complex(load.right, -load.down)) for load in truss.loads]
    outer += [(points[name], complex(each.fx, each.fy)) for name, each in result.reactions.items()]
    # The real part is the sum of r·F, which is Maxwell's load path; the imaginary part is the moment.
    products, path = sum(point.conjugate() * force for point, force in outer), result.load_path
    assert products == pytest.approx(path.tension - path.compression, abs=1e-10 * path.total + 1e-9)
    assert abs(sum(force for _, force in outer)) < 1e-9


@pytest.mark.parametrize("seed", range(10))
def test_random_trusses_agree_with_pynite(seed):
    truss = random_truss(seed)
    result, (forces, movements) = fn.solve(truss), by_pynite(truss)
    assert forces_of(result) == close(forces, 1e-5)
    assert movements_of(result) == close(movements, 1e-5)


@pytest.mark.parametrize("seed", range(15))
def test_temperature_settlement_and_misfit(seed, algebra):
    truss = imposed_on(random_truss(seed), seed)
    result, (forces, movements) = fn.solve(truss), by_stiffness(truss)
    assert forces_of(result) == close(forces, 1e-7)
    assert movements_of(result) == close(movements, 1e-7)


@pytest.mark.parametrize("seed", range(5))
def test_rigid_bars_share_a_load_as_equal_bars_do(seed, algebra):
    truss = random_truss(seed, redundants=3)
    rigid = fn.solve(replace(truss, bars=[bar.ends for bar in truss.bars]))
    equal = replace(truss, bars=[replace(bar, EA=1e6) for bar in truss.bars])
    assert forces_of(rigid) == close(by_stiffness(equal)[0], 1e-7)
    assert rigid.joints["A"].ux is None


@pytest.mark.parametrize("seed", range(5))
def test_mirroring_scaling_and_moving_far_off_change_no_force(seed, algebra):
    truss = random_truss(seed)
    result = fn.solve(truss)
    image = replace(
        truss,
        joints={name: [4e8 - 1000 * x, 5e9 + 1000 * y] for name, (x, y) in truss.joints.items()},
        supports={
            name: each if isinstance(each, str) else replace(each, angle=180 - each.angle)
            for name, each in truss.supports.items()
        },
        loads=[replace(load, right=-load.right) for load in truss.loads],
        units=fn.Units(length="mm"),
    )
    mirrored = fn.solve(image)
    assert bar_forces(mirrored) == close(bar_forces(result), 1e-7)
    assert movements_of(mirrored) == close(movements_of(result) * np.tile([-1000, 1000], len(truss.joints)), 1e-7)


@pytest.mark.parametrize("seed", range(5))
def test_combinations_superpose_and_their_envelope_is_the_worst(seed):
    truss = random_truss(seed)
    dead, live = truss.loads[:1], [replace(load, case="live") for load in truss.loads[1:]]
    factors = {"heavy": (1.35, 1.5), "bare": (1, 0), "uplift": (0.9, -1.5)}
    combinations = {name: {"dead": one, "live": other} for name, (one, other) in factors.items()}
    result = fn.solve(replace(truss, loads=[*dead, *live], combinations=combinations))
    alone = [by_stiffness(replace(truss, loads=loads))[0][-len(truss.bars) :] for loads in (dead, live)]
    expected = np.array(list(factors.values())) @ alone
    for bounds, forces in zip(result.envelope.bars.values(), expected.T, strict=True):
        by_name = dict(zip(factors, forces, strict=True))
        found = [bounds.N_max.value, bounds.N_min.value, *(by_name[each.combination] for each in vars(bounds).values())]
        assert found == pytest.approx([forces.max(), forces.min()] * 2, abs=1e-5)


def test_ten_thousand_bars_hold_their_closed_form():
    panels, width, depth, load = 2500, 4, 3, 10
    result = fn.solve(pratt(panels, width, depth, load))
    assert (len(result.bars), result.indeterminacy, result.mechanisms) == (10_001, 0, 0)
    expected = {}
    for panel in range(panels):
        outer, inner = (panel, panel + 1) if panel < panels // 2 else (panel + 1, panel)
        # Ritter's sections: a chord takes the beam's moment over the depth, and a diagonal its shear.
        expected[f"L{panel}-L{panel + 1}"] = load * width * outer * (panels - outer) / 2 / depth
        expected[f"U{panel}-U{panel + 1}"] = -load * width * inner * (panels - inner) / 2 / depth
        shear = load * abs((panels - 1) / 2 - panel)
        expected[f"U{outer}-L{inner}"], expected[f"L{outer}-U{outer}"] = shear * 5 / depth, -shear
    errors = [abs(result.bars[name].N - force) for name, force in expected.items()]
    assert max(errors) < 1e-10 * max(expected.values())


def test_a_long_redundant_truss_agrees_with_the_stiffness_method():
    plain = pratt(60)
    bars = [fn.Bar(ends=name.split("-"), EA=1e6) for name in [*plain.bars, "L3-U4", "L20-U21"]]
    loads = [fn.PointLoad(at=f"L{joint}", down=10) for joint in range(1, 60)]
    truss = imposed_on(replace(plain, bars=bars, loads=loads, alpha=1e-5, supports={**plain.supports, "L25": "pin"}), 0)
    result, (forces, movements) = fn.solve(truss), by_stiffness(truss)
    assert result.indeterminacy == 4
    assert forces_of(result) == close(forces)
    assert movements_of(result) == close(movements)
