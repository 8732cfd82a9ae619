"""Flat sketches of up to the limit of 300 bars, against closed forms."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import funicular as fn

PANEL, LOAD = 4, 10


def chain(names):
    return [f"{one}-{other}" for one, other in pairwise(names)]


def chords(panels):
    return (["A", *(f"{row}{at}" for at in range(1, panels)), "B"] for row in "LU")


def girder(panels, height, **find):
    """A level deck L with its loads, and a chord U that is sketched level, at some height above or below it."""
    lower, upper = chords(panels)
    joints = {name: [PANEL * at, 0] for at, name in enumerate(lower)}
    joints |= {f"U{at}": [PANEL * at, height] for at in range(1, panels)}
    return fn.Structure(
        joints=joints,
        bars=[*chain(lower), *chain(upper), *(f"L{at}-U{at}" for at in range(1, panels))],
        supports={"A": "pin", "B": "roller"},
        loads=[fn.PointLoads(at=lower[1:-1], down=LOAD)],
        find=fn.Find(**({"y": upper[1:-1]} | find)),
    )


def moments(panels):
    at = np.arange(1, panels)
    return LOAD * PANEL * at * (panels - at) / 2


def points(result, row):
    return np.array([complex(joint.x, joint.y) for name, joint in result.joints.items() if name.startswith(row)])


def by_end_force(panels, depth, side=1, share=1.0):
    """The force in the chord's first bar is given. The form and its mirror image both have it."""
    reaction = LOAD * (panels - 1) / 2
    force = share * LOAD * panels
    problem = girder(panels, depth * PANEL * panels, forces={"A-U1": -side * force})
    return problem, "U", PANEL * np.arange(1, panels) + 1j * side * moments(panels) / np.sqrt(force**2 - reaction**2)


def by_deck_force(panels, depth, side=1):
    force = side * LOAD * panels
    problem = girder(panels, depth * PANEL * panels, forces={"A-L1": force})
    return problem, "U", PANEL * np.arange(1, panels) + 1j * moments(panels) / force


def by_height(panels, depth):
    """No force is given; the middle of the chord is held at the height of the sketch."""
    _, upper = chords(panels)
    problem = girder(panels, depth * PANEL * panels, y=[name for name in upper[1:-1] if name != f"U{panels // 2}"])
    heights = moments(panels) / moments(panels)[panels // 2 - 1] * depth * PANEL * panels
    return problem, "U", PANEL * np.arange(1, panels) + 1j * heights


def braced(panels, depth):
    """With diagonals that are idle. It has four bars to a panel."""
    panels = panels * 3 // 4
    problem, row, expected = by_end_force(panels, depth)
    diagonals = [f"L{at}-U{at + 1}" for at in range(1, panels - 1)]
    find = replace(problem.find, forces={**problem.find.forces, **dict.fromkeys(diagonals, 0)})
    return replace(problem, bars=[*problem.bars, *diagonals], find=find), row, expected


def level_force_in_the_deck(panels, depth):
    """A triangulated truss whose deck has one force throughout, which leaves the diagonals idle."""
    panels = panels * 3 // 4
    problem, row, expected = by_deck_force(panels, depth)
    diagonals = [f"L{at}-U{at + 1}" for at in range(1, panels - 1)]
    lower, _ = chords(panels)
    find = replace(problem.find, equal=[chain(lower)[:-1]])
    return replace(problem, bars=[*problem.bars, *diagonals], find=find), row, expected


def on_a_slope(panels, depth, steep):
    """The deck falls at 45°. With a reaction R, the first bar has √(H² + (R − H)²) for H = R/4, and for 3R/4 too."""
    reaction = LOAD * (panels - 1) / 2
    problem = girder(panels, depth * PANEL * panels, forces={"A-U1": -reaction * np.hypot(0.25, 0.75)})
    joints = {name: [x, y - x] for name, (x, y) in problem.joints.items()}
    heights = moments(panels) / (reaction * (0.25 if steep else 0.75))
    return replace(problem, joints=joints), "U", PANEL * np.arange(1, panels) * (1 - 1j) + 1j * heights


def upright(panels, depth):
    """A bowstring stood on its end, under wind."""
    problem, row, expected = by_end_force(panels, depth)
    turned = replace(
        problem,
        joints={name: [-y, x] for name, (x, y) in problem.joints.items()},
        supports={"A": "pin", "B": fn.Support(type="roller", angle=180)},
        loads=[fn.PointLoads(at=problem.loads[0].at, right=LOAD)],
        find=fn.Find(x=problem.find.y, forces=problem.find.forces),
    )
    return turned, row, 1j * expected


def constant_force(panels, depth, side=1):
    """With one force all along the chord, the hangers lean."""
    _, upper = chords(panels)
    forces = dict.fromkeys(chain(upper), -side * 1.2 * LOAD * panels)
    return girder(panels, depth * PANEL * panels, x=upper[1:-1], forces=forces), "U", None


def cable_truss(panels, depth):
    """Two cables between four anchors, with no load, pulled together by hangers that all have one force."""
    span, x = PANEL * panels, PANEL * np.arange(panels + 1)
    lower, upper = ([f"{row}{at}" for at in range(panels + 1)] for row in "LU")
    joints = {name: [at, 0] for name, at in zip(lower, x.tolist(), strict=True)}
    joints |= {name: [at, depth * span] for name, at in zip(upper, x.tolist(), strict=True)}
    hangers = [f"L{at}-U{at}" for at in range(1, panels)]
    # Each cable sags by a third of the depth.
    thrust = 3 * LOAD * panels / (8 * depth)
    end_force = np.hypot(thrust, LOAD * (panels - 1) / 2)
    problem = fn.Structure(
        joints=joints,
        cables=[*chain(lower), *chain(upper), *hangers],
        supports=dict.fromkeys([lower[0], lower[-1], upper[0], upper[-1]], "pin"),
        find=fn.Find(
            y=lower[1:-1] + upper[1:-1],
            equal=[hangers],
            forces={hangers[0]: LOAD, "L0-L1": end_force, "U0-U1": end_force},
        ),
    )
    return problem, "L", x + 1j * np.pad(moments(panels), 1) / thrust


def check(problem, row, expected):
    result = fn.solve(problem)
    forces = problem.find.forces or {}
    assert [result.bars[name].N for name in forces] == approx(list(forces.values()), rel=1e-7, abs=1e-6)
    if expected is not None:
        assert points(result, row) == approx(expected, abs=1e-7 * np.abs(expected).max())
    return result


@pytest.mark.parametrize(
    ("family", "arguments"),
    [
        (by_end_force, (30, 0.125)),
        (by_end_force, (100, 0.125)),
        (by_end_force, (100, -0.125, -1)),
        (by_end_force, (45, 0.125, -1)),
        (by_end_force, (45, 0.1, 1, 0.55)),
        (by_deck_force, (100, 0, -1)),
        (cable_truss, (100, 0.3)),
        (by_height, (70, 0.125)),
        (braced, (60, 0.125)),
        (level_force_in_the_deck, (60, 0.1)),
        (upright, (40, 0.1)),
    ],
)
def test_a_long_flat_sketch_finds_the_beams_moment_over_the_thrust(family, arguments):
    check(*family(*arguments))


@pytest.mark.parametrize(("panels", "side"), [(100, 1), (36, -1)])
def test_a_long_chord_of_one_force_has_hangers_that_halve_its_angles(panels, side):
    result = check(*constant_force(panels, side * 0.125, side))
    chord = np.concatenate([[0], points(result, "U"), [PANEL * panels]])
    ways, hangers = np.diff(chord) / np.abs(np.diff(chord)), points(result, "U") - points(result, "L")
    assert ((ways[1:] + ways[:-1]) / hangers).real == approx(0, abs=1e-8)
    # Each slope is the beam's shear over the force, and the chord does not double back.
    shears = LOAD * ((panels - 1) / 2 - np.arange(panels))
    assert ways == approx(np.exp(1j * np.arcsin(side * shears / (1.2 * LOAD * panels))))


@pytest.mark.parametrize("panels", [6, 20])
@pytest.mark.parametrize(("depth", "steep"), [(0.2, False), (0.4, False), (0.7, True), (0.9, True)])
def test_of_two_forms_a_flat_sketch_gives_the_nearer(panels, depth, steep):
    # The two forms are about a third of the span deep, and the whole span.
    problem, row, expected = on_a_slope(panels, depth, steep)
    other = on_a_slope(panels, depth, not steep)[2]
    sketched = np.array([complex(*problem.joints[name]) for name in problem.find.y])
    assert np.linalg.norm(expected - sketched) < np.linalg.norm(other - sketched)
    check(problem, row, expected)
