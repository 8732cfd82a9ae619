"""Every maker of seeded random problems in the tests, as a function from a seed to a problem."""

from dataclasses import replace

import numpy as np

import funicular as fn
from tests.kinds.arch.test_properties import spline_case
from tests.kinds.blocks.test_blocks import arcade
from tests.kinds.cable.shooting import random_rope
from tests.kinds.masonry.test_bridges import random_bridge
from tests.kinds.structure.stiffness import imposed_on
from tests.kinds.structure.test_members import arch_and_structure
from tests.kinds.structure.test_travelling_loads import chord_of
from tests.problems import random_arch, random_forces, random_hanging
from tests.sheet.awkward_structures import apart, dangling, fan_bridge, lattice, overlapping, unloaded
from tests.sheet.random_sheets import random_blocks, random_crossing, random_dome, random_found, random_ring
from tests.structures import random_structure, random_truss, some
from tests.test_mixes import Mix


def mix(seed):
    return Mix(seed).problem()


def mirrored_mix_in_millimetres(seed):
    return Mix(seed, mirrored=True, length=1000.0, force=1000.0).problem()


def spline_arch(seed):
    points, supports, hinges, x, down, right = spline_case(seed)
    loads = [fn.PointLoads(at=x, down=down, right=right)]
    return fn.Arch(fn.Spline(points=points), supports=supports, hinges=hinges, loads=loads)


def rope(seed):
    hung, length, _ = random_rope(seed)
    return hung.problem(length=length)


def tied_arch(seed):
    return arch_and_structure(seed)[0].problem


def arch_as_structure(seed):
    return arch_and_structure(seed)[1].problem


def strained_truss(seed):
    return imposed_on(random_truss(seed), seed)


def strained_structure(seed):
    return imposed_on(random_structure(seed), seed)


def truss_with_cables(seed):
    truss = random_truss(seed, redundants=2 + seed % 4)
    cables = some(np.random.default_rng(seed), truss.bars, 4)
    return replace(truss, bars=[bar for bar in truss.bars if bar not in cables], cables=cables)


def structure_with_traffic(seed):
    structure = random_structure(seed, straight=seed % 2 == 0)
    return replace(structure, moving=fn.Moving(on=chord_of(structure)[0], axles=[fn.Axle(down=40)], lane=5))


def best_form(seed):
    rng = np.random.default_rng(seed)
    loads = [fn.DistributedLoad(down=10), fn.PointLoad(at=rng.uniform(3, 17), down=30, case="crane")]
    combinations = {"empty": {"dead": 1}, "crane": {"dead": 1, "crane": rng.uniform(0.5, 1.5)}}
    shape = fn.Best(points=[[0, 0], [20, seed % 3]], rise=rng.uniform(3, 8))
    return fn.Arch(shape, loads=loads, combinations=combinations)


# For each maker, how many seeds get a sheet and are verified; and how many of those are also stepped and handed out,
# which takes ten times as long.
SEEDS = {
    random_arch: (30, 6),
    random_hanging: (20, 5),
    random_forces: (14, 4),
    random_truss: (20, 5),
    random_structure: (8, 2),
    random_ring: (3, 2),
    random_bridge: (8, 2),
    random_blocks: (3, 2),
    arcade: (4, 2),
    random_dome: (8, 4),
    random_found: (5, 2),
    random_crossing: (2, 1),
    mix: (9, 9),
    mirrored_mix_in_millimetres: (9, 1),
    spline_arch: (8, 2),
    rope: (4, 2),
    tied_arch: (6, 3),
    arch_as_structure: (6, 3),
    strained_truss: (10, 2),
    strained_structure: (3, 1),
    truss_with_cables: (10, 3),
    structure_with_traffic: (2, 1),
    best_form: (1, 1),
    fan_bridge: (8, 6),
    lattice: (12, 4),
    dangling: (16, 4),
    apart: (8, 3),
    overlapping: (4, 1),
    unloaded: (8, 4),
}
