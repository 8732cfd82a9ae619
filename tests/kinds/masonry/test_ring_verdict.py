"""The verdict on rings and domes: what it leans on, what did not settle, and that no mix of keys is refused."""

import json
import math
from dataclasses import replace

import pytest
from pytest import approx

import funicular as fn
from funicular.kinds.dome.lune_limits import CrackedDome
from funicular.kinds.masonry import solution as masonry_arch
from funicular.kinds.masonry.ring_limits import RingAnalysis
from funicular.kinds.result import opened
from tests.kinds.masonry.random_masonry import random_dome, random_ring

SEMICIRCLE = fn.Circle(span=10, rise=5)
FLAT = fn.Polyline(points=[[0, 0], [4, 0]])
RING = fn.Masonry(thickness=0.5, weight=20, blocks=12)
LOADED = fn.Arch(fn.Circle(span=10, rise=2.5), masonry=RING, loads=[fn.PointLoad(at=2.4, down=10, case="live")])
DOME = fn.Dome(SEMICIRCLE, masonry=RING)


def vehicle(down):
    return fn.Moving(axles=[fn.Axle(down=down)])


def assumptions(problem):
    return " ".join(opened(fn.solve(problem))[0].verdict.assumptions)


def unsettled(*_, **__):
    raise fn.NoSolutionError("it did not settle", "masonry")


def test_passive_pressure_is_probed_at_every_place_of_the_vehicle():
    earth = fn.Backfill(level=3.2, weight=18)
    ring = replace(RING, thickness=0.42)
    bare = fn.Arch(fn.Circle(span=8.2, rise=2.6), masonry=ring, backfill=earth, moving=vehicle(90))
    factor = fn.solve(bare).masonry.collapse_factor
    helped = replace(bare, backfill=replace(earth, passive=3))
    result = fn.solve(helped)
    assert factor < 1 < result.masonry.collapse_factor
    assert not result.fails
    assert f"without that it collapses at {math.floor(1000 * factor) / 10}%" in str(result).splitlines()[0]
    assert "earth" not in assumptions(replace(helped, moving=vehicle(0.99 * factor * 90)))


def test_earth_that_only_the_bare_ring_needs_is_said():
    earth = fn.Backfill(level=5.2, weight=18, passive=2)
    thin = fn.Arch(SEMICIRCLE, masonry=replace(RING, thickness=0.15), backfill=earth)
    assert fn.solve(replace(thin, backfill=replace(earth, passive=0))).fails
    assert "earth pushes back" in assumptions(thin)


@pytest.mark.parametrize(("kind", "needed", "blocks"), [(fn.Arch, 0.5374, 3), (fn.Dome, 0.2142, 2)])
def test_a_few_long_stones_do_not_hide_a_failure(kind, needed, blocks):
    # Milankovitch's 0.10748 R for the ring, and 0.04284 R for the dome.
    thin, thick = (replace(RING, thickness=share * needed, blocks=blocks) for share in (0.98, 1.02))
    assert "stones can take bending" in assumptions(kind(SEMICIRCLE, masonry=thin))
    assert not assumptions(kind(SEMICIRCLE, masonry=thick))


def test_shear_that_no_stone_would_hold_is_said():
    # A pier under its weight W and a push P at half height needs a friction of P / W at the least, shared by its ends.
    def pier(push, **more):
        stones = replace(RING, thickness=3, strength=70, **more)
        return fn.Arch(
            fn.Polyline(points=[[0, 0], [0, 1]]), masonry=stones, loads=[fn.PointLoad(at={"s": 0.45}, right=push)]
        )

    assert "no joint slides" in assumptions(pier(400))
    assert fn.solve(pier(400, friction=1)).fails
    assert not assumptions(pier(40))


@pytest.mark.parametrize("strength", [None, 50_000])
def test_a_flat_ring_shows_its_least_thrust(strength):
    result = fn.solve(fn.Arch(FLAT, masonry=replace(RING, blocks=8, strength=strength)))
    # H (t − H/s) = w L² / 8
    assert result.thrust * (0.5 - result.thrust / (strength or math.inf)) == approx(10 * 4**2 / 8)
    assert result.thrust < 41
    assert fn.verify(result).ok


def test_a_live_load_that_dwarfs_the_ring_is_answered():
    result = fn.solve(replace(LOADED, loads=[replace(LOADED.loads[0], down=1e9)]))
    assert result.fails
    assert result.masonry.collapse_factor == approx(fn.solve(LOADED).masonry.collapse_factor * 1e-8)


def test_the_head_has_the_least_factors_of_all_combinations():
    snow = fn.DistributedLoad(end=5, down=4, case="snow")
    combinations = {"mild": {"dead": 1, "live": 1}, "lorry": {"dead": 1, "live": 2}, "drift": {"dead": 1, "snow": 1}}
    result = fn.solve(replace(LOADED, loads=[*LOADED.loads, snow], combinations=combinations))
    lines = {line.split("  ")[-1].strip() for line in str(result).splitlines()}
    collapse = fn.solve(LOADED).masonry.collapse_factor / 2
    safety = fn.solve(replace(LOADED, loads=[replace(snow, case="dead")])).masonry.safety_factor
    assert {f"{collapse:.5g} × the live load (lorry)", f"{safety:.5g} (drift)"} <= lines


@pytest.mark.parametrize(("down", "fails"), [(10, False), (500, True)])
def test_a_vehicle_in_no_combination_is_judged(down, fails):
    result = fn.solve(replace(LOADED, loads=[], moving=vehicle(down), combinations={"own": {"dead": 1.35}}))
    assert result.fails is fails
    assert "With the vehicle" in str(result)


def test_a_vehicle_on_loads_that_never_meet_is_unchecked():
    loads = [fn.PointLoad(at=2.4, down=0.6 * 10 * fn.solve(LOADED).masonry.collapse_factor, case=case) for case in "ab"]
    combinations = {case: {"dead": 1, case: 1} for case in "ab"}
    result = fn.solve(replace(LOADED, loads=loads, moving=vehicle(1), combinations=combinations))
    assert not result.fails
    assert result.unchecked[0].startswith("Whether it carries the vehicle is not known")


@pytest.mark.parametrize(
    ("problem", "owner", "search", "key"),
    [
        (LOADED, RingAnalysis, "least_thickness", "min_thickness"),
        (LOADED, RingAnalysis, "tilt", "tilt_factor"),
        (LOADED, RingAnalysis, "collapse", "collapse_factor"),
        (LOADED, RingAnalysis, "thrust", "thrust_min"),
        (
            replace(LOADED, drawing=fn.Style(panels=["form", "spreading"])),
            masonry_arch,
            "widest_spread",
            "spread_limit",
        ),
        (DOME, CrackedDome, "_least_thickness", "min_thickness"),
    ],
)
def test_a_limit_that_does_not_settle_is_said_and_costs_nothing_else(monkeypatch, problem, owner, search, key):
    thrust = fn.solve(problem).thrust
    monkeypatch.setattr(owner, search, unsettled)
    result = fn.solve(problem)
    data = result.to_dict()["masonry"]
    assert (result.thrust, data["stands"], result.fails) == (thrust, True, False)
    assert key not in data
    assert "is not known: it did not settle" in result.unchecked[0]
    assert result.unchecked[0] in data["verdict"]
    for words in (str(result).splitlines()[0], fn.draw(result).svg()):
        assert "is not known" in words
    assert "however thin" not in str(result)


def test_a_position_that_does_not_settle_is_not_passed(monkeypatch):
    collapse, calls = RingAnalysis.collapse, iter(range(1000))
    monkeypatch.setattr(RingAnalysis, "collapse", lambda self: unsettled() if next(calls) == 9 else collapse(self))
    result = fn.solve(replace(LOADED, moving=vehicle(10)))
    assert (result.fails, result.masonry.stands, result.masonry.collapse_factor) == (False, False, None)
    assert result.unchecked[0].startswith("Whether it stands is not known: 1 of the vehicle's positions")
    assert "It stands" not in str(result) + fn.draw(result).svg()


def test_a_dome_that_does_not_settle_keeps_its_membrane(monkeypatch):
    monkeypatch.setattr(CrackedDome, "_state", unsettled)
    result = fn.solve(DOME)
    assert result.weight == approx(10 * 2 * math.pi * 5**2)
    assert (result.fails, result.masonry.stands, result.masonry.min_thickness) == (False, False, None)
    assert str(result).splitlines()[0].count("Whether it stands is not known") == 1
    assert "cannot stand" not in fn.draw(result).svg()


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5, 7, 8, 9, 10, 14, 15, 16, 23, 30])
def test_mirror_images_have_the_same_limits(seed):
    problem, mirror = (replace(random_ring(seed, mirrored=way), combinations=None) for way in (False, True))
    one, other = fn.solve(problem), fn.solve(mirror)
    assert (one.fails, one.masonry.stands) == (other.fails, other.masonry.stands)
    # The place of a spread axle is closed in on, so is less exact; the spread is found by halving.
    tolerances = {"min_thickness": 1e-6, "tilt_factor": 1e-6, "collapse_factor": 1e-5, "spread_limit": 1e-4}
    if not (problem.backfill and problem.backfill.passive):
        # The thrust is that at A, which passive pressure makes other than that at B.
        tolerances |= {"thrust_min": 1e-6, "thrust_max": 1e-6}
    for key, tolerance in tolerances.items():
        expected = getattr(other.masonry, key)
        assert getattr(one.masonry, key) == (expected and approx(expected, rel=tolerance)), key


@pytest.mark.parametrize("more", [{"friction": 0.45}, {"strength": 900}], ids=["sliding", "crushing"])
def test_a_ring_spreads_as_far_whichever_end_is_a(more):
    limits = []
    for x in (3.3, 6.7):
        arch = replace(LOADED, masonry=replace(RING, thickness=0.7, **more), loads=[fn.PointLoad(at=x, down=25)])
        limits.append(fn.solve(arch).masonry.spread_limit)
    assert limits[0] == approx(limits[1], rel=1e-4)
    assert limits[0] > 0


@pytest.mark.parametrize("face", ["axis", "extrados"])
@pytest.mark.parametrize("shape", [SEMICIRCLE, fn.Pointed(span=10, rise=6)], ids=["round", "pointed"])
def test_an_axle_on_a_joint_is_tried_on_both_stones(shape, face):
    arch = fn.Arch(shape, masonry=replace(RING, thickness=0.9, blocks=7, face=face))
    result = fn.solve(replace(arch, moving=vehicle(10)))
    passage = result.moving.right

    def factor(x):
        loaded = replace(arch, loads=[fn.PointLoad(at=x, down=10, case="live")])
        return fn.solve(loaded).masonry.collapse_factor or math.inf

    for x in opened(result)[0].analysis.body.joints_x[1:-1]:
        found = passage.factor[abs(passage.x - x).argmin()]
        assert found == approx(min(factor(x - 1e-7), factor(x + 1e-7)), rel=1e-5)


@pytest.mark.parametrize(
    ("make", "seed"), [*((random_ring, seed) for seed in range(11, 16)), *((random_dome, seed) for seed in (1, 3, 4))]
)
def test_any_mix_of_keys_is_solved_reported_and_drawn(make, seed, tmp_path):
    problem = make(seed)
    result = fn.solve(problem)
    limits = result.masonry
    json.dumps(result.to_dict(), allow_nan=False)
    assert fn.verify(result).ok
    assert str(result).startswith("FAILS") == result.fails
    assert not [said for said in result.unchecked if "not known" in said]
    if limits.min_thickness:
        stands = getattr(limits, "stands_without_live", limits.stands)
        assert stands == (limits.min_thickness < problem.masonry.crown_thickness)
    drawing = fn.draw(result)
    assert all("<svg" in each.svg() for each in (drawing, *drawing.steps[-1:]))
    assert fn.handout(result, tmp_path / "handout.pdf").stat().st_size > 2000
