"""Masonry of several parts, against closed forms, the single ring and virtual work."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from funicular.core.progress import listening
from funicular.kinds.result import opened
from tests.problems import ROOT
from tests.sheet.test_svg import texts


def box(left, bottom, right, top, courses=1):
    return fn.Pier(outline=[[left, bottom], [right, bottom], [right, top], [left, top]], courses=courses)


def semicircle(left, span, level, thickness=0.6, blocks=12, name=None):
    points = [[left, level], [left + span / 2, level + span / 2], [left + span, level]]
    return fn.Ring(name=name, shape="circle", points=points, thickness=thickness, blocks=blocks)


def arcade(seed):
    rng = np.random.default_rng(seed)
    spans, height, left, rings, piers = rng.uniform(3, 5, rng.integers(1, 4)), rng.uniform(2, 4), 0.0, [], []
    piers.append(box(-rng.uniform(1.2, 2), 0, 0.3, height, 3))
    for span in spans:
        rings.append(semicircle(left, span, height, blocks=int(rng.integers(7, 14))))
        left += span + 0.6
        piers.append(box(left - 0.9, 0, left + 0.3 + (1.2 if len(rings) == len(spans) else 0), height, 3))
    angle = rng.uniform(0.9, 2.2)
    at = [spans[0] / 2 * (1 + np.cos(angle)), height + spans[0] / 2 * np.sin(angle)]
    loads = [fn.PointLoad(at=at, down=5, right=rng.uniform(-1, 1), case="live")]
    return fn.Blocks(weight=20, friction=0.55 if seed % 2 else None, rings=rings, piers=piers, loads=loads)


@pytest.mark.parametrize("rise", [5, 2.5])
@pytest.mark.parametrize("friction", [None, 0.5])
def test_a_ring_written_as_blocks_is_the_same_arch(rise, friction):
    stones = fn.Masonry(thickness=0.9, weight=20, blocks=17, friction=friction)
    arch = fn.solve(
        fn.Arch(fn.Circle(span=10, rise=rise), masonry=stones, loads=[fn.PointLoad(at=3, down=4, case="live")])
    )
    ring = fn.Ring(shape="circle", points=[[0, 0], [5, rise], [10, 0]], thickness=0.9, blocks=17)
    load = fn.PointLoad(at=[3, arch.at(3).y], down=4, case="live")
    blocks = fn.solve(fn.Blocks(weight=20, friction=friction, rings=[ring], loads=[load]))
    for key in ("stands", "thrust_min", "thrust_max", "tilt_factor", "collapse_factor"):
        assert getattr(blocks.masonry, key) == approx(getattr(arch.masonry, key), rel=1e-8), key


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.sampled(2)
def test_the_mechanisms_virtual_work_gives_the_same_factor(seed):
    result = fn.solve(arcade(seed))
    analysis = opened(result)[0].analysis
    chains, friction = analysis.chains, result.problem.friction
    loads = analysis.placing
    for limit, growing in ((analysis.collapse, loads.live), (analysis.tilt, analysis.tilt.way * loads.tilted)):
        motions = chains.motions(limit.line.movements)
        assert -(loads.dead * motions).sum() / (growing * motions).sum() == approx(limit.value, rel=1e-7)
        # The stones keep out of one another at both ends of every joint, and a joint that slides opens too.
        x, y, turn = np.pad(motions, ((0, 0), (0, 1)))
        for end in (chains.joints.middles + side * limit.line.half_joints for side in (1, -1)):
            after, before = (x[own] + 1j * y[own] + 1j * turn[own] * end for own in (chains.after, chains.before))
            moved = (after - before) / chains.joints.normals
            noise = 1e-8 * np.abs(motions).max()
            assert (moved.real >= (friction or 0) * np.abs(moved.imag) - noise).all()
            assert friction or np.abs(moved.imag).max() < noise
    assert fn.verify(result).ok


def test_mirrored_and_far_away_it_is_the_same():
    problem = arcade(1)

    def moved(points):
        return [[5e5 - x, 300 + y] for x, y in points]

    [load] = problem.loads
    other = replace(
        problem,
        rings=[replace(ring, points=moved(ring.points)) for ring in problem.rings],
        piers=[replace(pier, outline=moved(pier.outline)) for pier in problem.piers],
        loads=[replace(load, at=moved([load.at])[0], right=-load.right)],
    )
    one, two = fn.solve(problem), fn.solve(other)
    assert (two.masonry.collapse_factor, two.masonry.tilt_factor) == approx(
        (one.masonry.collapse_factor, one.masonry.tilt_factor)
    )
    assert vars(two.rings["ring 1"]) == approx(vars(one.rings["ring 1"]))


def test_a_pier_tips_slides_or_crushes():
    push = fn.PointLoad(at=[0, 4], right=1, case="live")
    pier = fn.Blocks(weight=20, piers=[box(0, 0, 1, 4)], loads=[push])
    assert fn.solve(pier).masonry.collapse_factor == approx(80 * 0.5 / 4)
    sliding = fn.solve(replace(pier, friction=0.1)).masonry
    assert (sliding.collapse_factor, sliding.hinges["collapse_factor"][0].at) == (approx(8), "sliding")
    # 80 bears on a depth of 0.4, so the lever is 0.5 − 0.2.
    assert fn.solve(replace(pier, strength=200)).masonry.collapse_factor == approx(80 * 0.3 / 4, rel=1e-7)
    assert fn.solve(replace(pier, strength=79)).warnings[0].startswith("It cannot stand")


def test_posts_and_a_lintel_tip_as_one_post_does():
    # Rocking together, the lintel rises and sways twice as far as the posts' centroids, so the factor stays b/h.
    parts = [box(0, 0, 0.6, 3), box(3, 0, 3.6, 3), box(-0.2, 3, 3.8, 3.5)]
    assert fn.solve(fn.Blocks(weight=20, piers=parts)).masonry.tilt_factor == approx(0.6 / 3)


def test_small_gaps_are_closed_and_large_ones_are_not():
    assert fn.solve(fn.Blocks(weight=20, piers=[box(0, 0, 1, 1), box(0, 1.004, 1, 2)])).masonry.tilt_factor == approx(
        0.5, rel=1e-3
    )
    with pytest.raises(fn.InputError, match=r"piers\[1\] floats"):
        fn.solve(fn.Blocks(weight=20, piers=[box(0, 0, 1, 1), box(0, 1.05, 1, 2)]))
    with pytest.raises(fn.InputError, match=r"piers\[1\] overlaps piers\[0\]"):
        fn.solve(fn.Blocks(weight=20, piers=[box(0, 0, 1, 1), box(0, 0.9, 1, 2)]))


def test_a_ring_is_let_into_a_pier_as_if_on_a_skewback():
    ring = fn.Ring(name="vault", shape="circle", points=[[0, 4], [4, 6], [8, 4]], thickness=0.5, blocks=14)
    result = fn.solve(fn.Blocks(weight=20, rings=[ring], piers=[box(-9, 0, 0.4, 4.6), box(7.6, 0, 17, 4.6)]))
    alone = fn.solve(
        fn.Arch(fn.Circle(span=8, rise=2), masonry=fn.Masonry(thickness=0.5, weight=20, blocks=14))
    ).masonry
    assert vars(result.rings["vault"]) == approx({"thrust_min": alone.thrust_min, "thrust_max": alone.thrust_max})
    with pytest.raises(fn.InputError, match="overlaps vault"):
        fn.solve(
            fn.Blocks(weight=20, rings=[ring], piers=[box(-9, 0, 0.4, 4.6), box(7.6, 0, 17, 4.6), box(3.5, 0, 4.5, 7)])
        )


def test_a_wall_that_grazes_the_extrados_does_not_prop_it():
    ring, piers = semicircle(0, 6, 3, 0.8, 40), [box(-2, 0, 0.4, 3), box(5.6, 0, 8, 3)]
    walls = [box(-2, 3, -0.4, 3.9), box(6.4, 3, 8, 3.9)]
    alone = fn.solve(
        fn.Arch(fn.Circle(span=6, rise=3), masonry=fn.Masonry(thickness=0.8, weight=20, blocks=40))
    ).masonry
    assert fn.solve(fn.Blocks(weight=20, rings=[ring], piers=piers + walls)).masonry.thrust_max == approx(
        alone.thrust_max
    )


def test_failure_comes_first_and_combinations_factor_the_weight():
    push = fn.PointLoad(at=[0, 4], right=8, case="live")
    pier = fn.Blocks(
        weight=20, piers=[box(0, 0, 1, 4)], loads=[push], combinations={"gale": {"dead": 0.9, "live": 1.5}}
    )
    result = fn.solve(pier)
    assert result.masonry.stands and result.combinations["gale"].masonry.collapse_factor == approx(0.9 * 10 / 12)
    assert str(result).startswith("FAILS. Combination gale: It cannot stand under the live load")
    assert any(text.startswith("Combination gale") for text in texts(fn.draw(result).svg()))
    leaning = fn.solve(fn.Blocks(weight=20, piers=[fn.Pier(outline=[[0, 0], [1, 0], [4, 4], [3, 4]], courses=3)]))
    assert leaning.warnings == ("It cannot stand. It fails where piers[0], course 1 would turn about (1, 0).",)
    assert {"How it falls", "turns here"} <= set(texts(fn.draw(leaning).svg()))


def test_the_board_catches_a_wrong_line(monkeypatch):
    from funicular.kinds.blocks.chains import StoneChains

    loads = StoneChains.loads
    monkeypatch.setattr(StoneChains, "loads", lambda self, on_stones: loads(self, on_stones * [[1], [1], [1.0001]]))
    assert not fn.verify(fn.solve(arcade(0))).ok


def test_long_work_says_what_it_is_doing():
    said = []
    with listening(said.append):
        fn.solve(arcade(0)).to_dict()
    assert {"finding the contacts", "the collapse factor"} <= set(said)


def test_stones_from_a_drawing(tmp_path):
    import ezdxf

    drawing = ezdxf.new(units=4)
    for left, bottom, right, top in ((0, 0, 600, 3000), (3000, 0, 3600, 3000), (-200, 3002, 3800, 3500)):
        drawing.modelspace().add_lwpolyline([(left, bottom), (right, bottom), (right, top), (left, top)], close=True)
    drawing.saveas(tmp_path / "stones.dxf")
    (tmp_path / "stones.toml").write_text('[blocks]\nweight = 20\nfile = "stones.dxf"\n')
    problem = fn.read(tmp_path / "stones.toml")
    assert fn.solve(problem).masonry.tilt_factor == approx(0.2, rel=1e-3)
    assert fn.read(fn.write(problem, tmp_path / "again.toml")) == problem
    drawing.modelspace().add_line((0, 4000), (500, 4000))
    drawing.saveas(tmp_path / "stones.dxf")
    with pytest.raises(fn.InputError, match="is not closed"):
        fn.read(tmp_path / "stones.toml")


@pytest.mark.parametrize("ending", ["png", "dxf", "html"])
def test_every_format(ending, tmp_path):
    result = fn.solve(fn.read(ROOT / "tests" / "cases" / "blocks-segment-on-skewbacks.toml"))
    assert fn.draw(result).save(tmp_path / f"sheet.{ending}").stat().st_size > 5000
    assert len(result.table()["N (kN)"]) >= 24


def test_a_large_programme_gives_what_a_small_one_does(monkeypatch):
    small = fn.solve(arcade(1)).to_dict()
    monkeypatch.setattr("funicular.statics.limit.programme._MOST_BY_SIMPLEX", 3)
    large = fn.solve(arcade(1))
    assert large.masonry.collapse_factor == approx(small["masonry"]["collapse_factor"], rel=1e-7)
    assert vars(large.rings["ring 1"]) == approx(small["rings"]["ring 1"], rel=1e-7) and fn.verify(large).ok


@pytest.mark.parametrize("ledge", [2, 2 - 1e-15, 2 + 1e-15, 2.001])
def test_a_ledge_belongs_to_the_course_below_a_bed_that_it_all_but_lies_on(ledge):
    pier = fn.Pier(outline=[[0, 0], [3, 0], [3, ledge], [1, ledge], [1, 4], [0, 4]], courses=2)
    # The upper course is 1 wide and 2 high, and tips about its own edge whichever way it is pushed.
    push = fn.PointLoad(at=[0, 4], right=1, case="live")
    result = fn.solve(fn.Blocks(weight=20, piers=[pier], loads=[push]))
    assert result.masonry.collapse_factor == approx(10)


@pytest.mark.parametrize("scale", [1, 1 / 0.0254, 1 / 0.3048])
def test_a_ring_that_springs_from_a_bed_inside_a_pier_bears_on_the_course_below(scale):
    ring = fn.Ring(shape="ellipse", points=np.array([[-5, 6], [0, 10.5], [5, 6]]) * scale, thickness=scale, blocks=11)
    piers = [box(way * 4.5 * scale, 0, way * 8.5 * scale, 7 * scale, 14) for way in (-1, 1)]
    joints = fn.solve(fn.Blocks(weight=20, rings=[ring], piers=piers)).table()
    # Ten in the ring, fourteen beds in each pier, and two springings.
    assert len(joints["from"]) == 10 + 2 * 14 + 2


def test_with_no_friction_given_no_stone_is_shown_hanging_on_unpressed_joints():
    courses = [[0, 1, 2, 3], [0, 0.5, 1.5, 2.5, 3]] * 2
    stones = [box(left, row / 2, right, row / 2 + 0.5) for row, x in enumerate(courses) for left, right in pairwise(x)]
    result = fn.solve(fn.Blocks(weight=20, piers=stones))
    joints = result.table()
    assert (np.abs(joints["V (kN)"]) <= 1e-7 - joints["N (kN)"]).all()
    assert len(result.feet) == 3 and sum(foot.fy for foot in result.feet) == approx(120)
    assert fn.verify(result).ok
