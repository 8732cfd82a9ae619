import json
import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

import funicular as fn
from funicular.core.geometry.ring import MasonryRing
from funicular.kinds.arch.funicular_axis import axis_of
from funicular.kinds.masonry.extrados import Extrados
from funicular.kinds.result import opened

SEGMENT, POINTED = fn.Circle(span=10, rise=2.5), fn.Pointed(span=8, rise=5.5)
RING = fn.Masonry(thickness=0.5, weight=20, blocks=12)
EARTH = fn.Backfill(level=3.2, weight=18, spread=30, passive=1)


def live(at, down=10.0):
    return fn.PointLoad(at=at, down=down, case="live")


def polygon(points):
    return shapely.Polygon([(point.real, point.imag) for point in points])


def random_bridge(seed):
    rng = np.random.default_rng(seed)
    rise, thickness = rng.uniform(2, 4), rng.uniform(0.45, 0.6)
    shape = [fn.Circle, fn.Parabola][seed % 2](span=10, rise=rise)
    ring = fn.Masonry(
        thickness=[thickness * rng.uniform(1, 1.5), thickness, thickness * rng.uniform(1, 1.5)],
        weight=20,
        blocks=int(rng.integers(9, 25)),
        strength=rng.uniform(2000, 6000) if seed % 3 else None,
        friction=0.6 if seed % 4 == 1 else None,
    )
    earth = fn.Backfill(level=rise + rng.uniform(0, 1), weight=18, spread=rng.uniform(0, 30), passive=seed % 5 / 4)
    return fn.Arch(shape, masonry=ring, backfill=earth, loads=[live(rng.uniform(2, 3.5), 100)])


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.sampled(9)
def test_virtual_work_gives_the_factor_of_the_thrust_line(seed):
    problem = random_bridge(seed)
    result = fn.solve(problem)
    assert fn.verify(result).ok
    solution, _ = opened(result)
    ring, body, line = solution.ring, solution.analysis.body, solution.analysis.limits["collapse_factor"].line
    right, up, turn = np.cumsum(line.movements, axis=1)
    assert np.abs([right[-1], up[-1], turn[-1]]).max() < 1e-7 * np.abs(up).max()

    # The blocks, the earth and the load are measured afresh, as thin slices of the faces.
    backfill, steps = problem.backfill, 2000
    faces = [ring.faces(np.linspace(*ring.t[block : block + 2], steps + 1)) for block in range(len(ring.t) - 1)]
    top = np.concatenate([outer[:-1] for outer, _ in faces] + [faces[-1][0][-1:]])
    middles, widths, block = (top[1:] + top[:-1]) / 2, np.diff(top.real), np.repeat(range(len(faces)), steps)
    lift = up[block] + turn[block] * middles.real
    resisting = (backfill.weight * np.maximum(backfill.level - middles.imag, 0) * widths) @ lift
    for index, (outer, inner) in enumerate(faces):
        stone = polygon([*outer, *inner[::-1]])
        resisting += 20 * stone.area * (up[index] + turn[index] * stone.centroid.x)
    patches = body.earth.patches
    pressed = ring.t.searchsorted((patches.start + patches.end) / 2) - 1
    resisting += np.maximum(-patches.force * (right[pressed] - turn[pressed] * patches.height), 0).sum()
    if problem.masonry.strength:
        # A joint that closes by δ at its middle crushes a wedge; associative sliding opens it with no work.
        joints, turning = line.joints, np.abs(line.movements[2])
        moved = (line.movements[0] + 1j * (line.movements[1] + line.movements[2] * joints.middles)) / joints.normals
        closing = (problem.masonry.friction or 0) * np.abs(moved.imag) - moved.real + turning * joints.half_lengths
        resisting += problem.masonry.strength * (closing[turning > 0] ** 2 / (2 * turning[turning > 0])).sum()
    lean = math.tan(math.radians(backfill.spread)) * np.maximum(backfill.level - top.imag, 0)
    ends = [np.interp(problem.loads[0].at, top.real + side * lean, top.real) for side in (1, -1)]
    under = np.diff(np.clip(top.real, *ends))
    driving = -100 * under @ lift / under.sum() if under.sum() else -100 * np.interp(ends[0], middles.real, lift)
    assert resisting / driving == approx(result.masonry.collapse_factor, rel=1e-5)


@pytest.mark.parametrize("shape", [fn.Ellipse(span=10, rise=4), POINTED], ids=["curved", "pointed"])
def test_tapering_blocks_weigh_as_their_outlines(shape):
    ring = MasonryRing(axis_of(fn.Arch(shape)), [0.9, 0.4, 0.7], 20, 5)
    assert abs(np.subtract(*ring.faces(ring.t[[0, -1]]))) == approx([0.9, 0.7])
    weights, moments = map(np.diff, ring.running(ring.t))
    for block in (0, 1, 3, 4):
        outer, inner = ring.faces(np.linspace(*ring.t[block : block + 2], 3000))
        outline = polygon([*outer, *inner[::-1]])
        assert weights[block] == approx(20 * outline.area, rel=1e-6)
        assert moments[block] / weights[block] == approx(complex(*outline.centroid.coords[0]), abs=1e-5)


def test_the_least_thickness_keeps_the_proportions():
    arch = fn.Arch(fn.Circle(span=10, rise=5), masonry=replace(RING, thickness=[1.2, 0.8]))
    least = fn.solve(arch).masonry.min_thickness
    for share in (0.999, 1.001):
        thin = replace(RING, thickness=[1.5 * share * least, share * least])
        assert fn.solve(replace(arch, masonry=thin)).masonry.stands == (share > 1)


def test_the_extrados_closes_a_mitre():
    ring = MasonryRing(axis_of(fn.Arch(fn.Polyline(points=[[0, 0], [4, 3], [8, 0]]))), 0.8, 20, 5)
    face = Extrados(ring)
    assert face.curve.length == approx(10 + 0.8 * 3 / 4)
    assert face.point(ring.t) == approx(ring.faces(ring.t)[0])


def test_the_earth_over_a_semicircle_weighs_its_area():
    arch = fn.Arch(fn.Circle(span=10, rise=5), masonry=replace(RING, thickness=1), backfill=replace(EARTH, level=6))
    found = fn.solve(arch).reactions
    assert found.A.fy + found.B.fy == approx(20 * 5 * math.pi + 18 * (11 * 6 - math.pi * 5.5**2 / 2))


def test_a_flat_arch_crushes_as_a_three_hinged_one():
    # H (t − H/s) = P L / 4 + w L² / 8 is greatest at H = s t / 2.
    ring = fn.Masonry(thickness=0.5, weight=20, blocks=8, strength=2000)
    found = fn.solve(fn.Arch(fn.Polyline(points=[[0, 0], [4, 0]]), masonry=ring, loads=[live(2, 1)])).masonry
    assert found.collapse_factor == approx(2000 * 0.5**2 / 4 - 10 * 16 / 8)


def test_a_flat_arch_spreads_until_its_diagonals_lie_level():
    ring = fn.Masonry(thickness=0.5, weight=20, blocks=2)
    found = fn.solve(fn.Arch(fn.Polyline(points=[[0, 0], [4, 0]]), masonry=ring)).masonry
    assert found.spread_limit == approx(2 * math.hypot(2, 0.5) - 4, rel=1e-4)


@pytest.mark.parametrize(("passive", "load"), [(0, 109), (1.34, 151), (4.02, 197)])
def test_prestwood_is_as_the_validation_page_says(passive, load):
    arch = fn.Arch(
        fn.Circle(span=6.711, rise=1.463),
        masonry=fn.Masonry(thickness=0.22, weight=76, blocks=60, strength=17100),
        backfill=fn.Backfill(level=1.738, weight=76, spread=30, passive=passive),
        loads=[fn.DistributedLoad(start=1.568, end=1.868, down=1 / 0.3, case="live")],
    )
    assert fn.solve(arch).masonry.collapse_factor == approx(load, abs=0.6)


@pytest.mark.parametrize("backfill", [None, EARTH], ids=["bare", "buried"])
@pytest.mark.sampled(2)
def test_no_position_is_worse_than_the_worst(backfill):
    axles = [fn.Axle(down=10), fn.Axle(offset=1.7, down=25)]
    arch = fn.Arch(fn.Circle(points=[[0, 0], [5, 2.5], [10, 0.6]]), masonry=RING, backfill=backfill)
    result = fn.solve(replace(arch, moving=fn.Moving(axles=axles)))

    def factor(x, heading):
        behind = x - 1.7 if heading == "right" else x + 1.7
        return fn.solve(replace(arch, loads=[live(x), live(behind, 25)])).masonry.collapse_factor or math.inf

    worst = result.moving
    assert worst.collapse_factor == approx(result.masonry.collapse_factor)
    assert worst.collapse_factor == approx(factor(worst.position, worst.heading))
    places = [*np.random.default_rng(1).uniform(1.8, 8.2, 5), worst.position - 0.02, worst.position + 0.02]
    assert min(factor(x, way) for x in places for way in ("right", "left") if 1.7 < x < 8.3) >= worst.collapse_factor
    json.dumps(result.to_dict(), allow_nan=False)


def test_a_vehicle_that_is_too_heavy_is_said_first():
    combinations = {"doubled": {"dead": 2, "live": 2}, "empty": {"dead": 1}}
    arch = fn.Arch(SEGMENT, masonry=RING, moving=fn.Moving(axles=[fn.Axle(down=500)]))
    result = fn.solve(arch)
    assert result.warnings[0].startswith("It cannot carry the vehicle")
    assert not result.masonry.stands
    assert "movements exaggerated" in result._repr_svg_()
    combined = fn.solve(replace(arch, combinations=combinations))
    assert combined.combinations["doubled"].moving.collapse_factor == approx(result.moving.collapse_factor)
    assert combined.combinations["empty"].masonry.stands
    assert "Combination doubled" in combined._repr_svg_()


def test_the_board_is_handed_the_passive_pressures():
    arch = fn.Arch(SEGMENT, masonry=RING, backfill=replace(EARTH, passive=0), loads=[live(2.5, 1)])
    too_much = 1.05 * fn.solve(arch).masonry.collapse_factor
    result = fn.solve(replace(arch, backfill=replace(EARTH, passive=3), loads=[live(2.5, too_much)]))
    check = fn.verify(result)
    assert result.masonry.stands
    assert check.ok
    assert "the passive pressures" in check.handed


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"masonry": None}, "needs masonry=fn.Masonry"),
        ({"masonry": replace(RING, face="axis")}, "reach the extrados"),
        ({"loads": [fn.PointLoad(at=3, right=1)]}, "only vertical"),
        ({"loads": [fn.FillLoad(level=3, weight=1)]}, "no fill load"),
        ({"loads": [live(11)]}, "off the span"),
        ({"backfill": replace(EARTH, level=-1)}, "level above"),
        ({"shape": fn.Circle(span=10, rise=7)}, "overhanging"),
        ({"moving": fn.Moving(lane=9)}, "lane"),
    ],
)
def test_what_cannot_be_done_is_refused(changes, words):
    with pytest.raises(fn.InputError, match=words):
        fn.solve(fn.Arch(**{"shape": SEGMENT, "masonry": RING, "backfill": EARTH} | changes))
