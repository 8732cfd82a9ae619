"""What a contact may do for stones, where a load on a joint rests, and how a failure is named. All by hand."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from funicular.errors import NoSolutionError
from funicular.kinds.blocks.grip import FrictionSearch
from funicular.kinds.blocks.limits import BlockAnalysis
from funicular.kinds.result import opened
from funicular.sheet.handout_pages import handout_pages
from funicular.statics.limit.joint_forces import ExtraLoad, JointLoads, Joints
from funicular.statics.limit.programme import Programme
from tests.kinds.blocks.test_blocks import arcade, box, semicircle
from tests.sheet.test_svg import texts


def push(x, y, right=1, down=0, case="live"):
    return fn.PointLoad(at=[x, y], right=right, down=down, case=case)


def wall(stones, courses, **keys):
    """Of stones 0.6 by 0.3 that break joint."""
    rows = [0.6 * np.arange(stones + 1), [0, *(0.3 + 0.6 * np.arange(stones)), 0.6 * stones]]
    piers = [box(a, 0.3 * row, b, 0.3 * row + 0.3) for row in range(courses) for a, b in pairwise(rows[row % 2])]
    return fn.Blocks(weight=22, piers=piers, **keys)


def flat_arch(skew, stones=6, **keys):
    """It spans 1.2 and is 0.3 deep. Its top is longer by `skew` at each end."""
    low, high = np.linspace(0, 1.2, stones + 1), np.linspace(-skew, 1.2 + skew, stones + 1)
    piers = [
        fn.Pier(outline=[[a, 0], [b, 0], [d, 0.3], [c, 0.3]])
        for (a, b), (c, d) in zip(pairwise(low), pairwise(high), strict=True)
    ]
    return fn.Blocks(weight=20, piers=piers, ground=[[[0, 0], [-skew, 0.3]], [[1.2, 0], [1.2 + skew, 0.3]]], **keys)


def two_rings(**keys):
    rings = [semicircle(-radius, 2 * radius, 0, 0.3, blocks) for radius, blocks in ((2.15, 8), (2.45, 9))]
    return fn.Blocks(weight=20, rings=rings, **keys)


def buttress(seed):
    """A stepped one, pushed to the right; and the ground with a wall of some height behind it."""
    rng = np.random.default_rng(seed)
    foot, top, ledge, height = rng.uniform(2, 4), rng.uniform(1, 1.8), rng.uniform(1.5, 3), rng.uniform(5, 9)
    outline = [[0, 0], [foot, 0], [foot, ledge], [top, ledge], [top, height], [0, height]]
    level = height * rng.uniform(0.6, 0.95)
    loads = [push(0, level, 0, rng.uniform(0, 150), "dead"), push(0, level, rng.uniform(20, 250))]
    problem = fn.Blocks(
        weight=24,
        friction=[None, 0.5, 0.9][seed % 3],
        strength=3000 if seed % 4 == 3 else None,
        piers=[fn.Pier(outline=outline, courses=int(rng.integers(1, 8)))],
        loads=loads,
    )
    return problem, [[[0, height * rng.choice([0.06, 0.5, 1])], [0, 0], [foot, 0]]]


@pytest.mark.parametrize("seed", range(12))
def test_a_wall_behind_does_not_hold_a_buttress_back(seed):
    free, ground = buttress(seed)
    factor = fn.solve(free).masonry.collapse_factor
    assert fn.solve(replace(free, ground=ground)).masonry.collapse_factor == approx(factor, rel=1e-6)
    for share in (0.97, 1.03):
        dead = replace(free.loads[1], right=free.loads[1].right * factor * share, case="dead")
        assert fn.solve(replace(free, ground=ground, loads=[free.loads[0], dead])).masonry.stands == (share < 1)


@pytest.mark.parametrize("friction", [None, 0.7])
def test_a_wall_holds_only_the_way_that_it_is_pressed(friction):
    pier = fn.Blocks(weight=20, friction=friction, piers=[box(0, 0, 1, 4, 2)], ground=[[[0, 4], [0, 0], [1, 0]]])
    towards = fn.solve(replace(pier, loads=[push(1, 3, -500)]))
    assert not towards.fails and towards.masonry.collapse_factor is None
    assert towards.masonry.tilt_factor == approx(1 / 4)


@pytest.mark.parametrize("friction", [None, 0.9])
def test_a_footing_on_a_step_lifts_off_it(friction):
    # It weighs 200 at 1 from its toe and 30 at 2.25, and turns about that toe.
    outline = [[0, 2], [0.5, 2], [0.5, 0], [2.5, 0], [2.5, 5], [0, 5]]
    ground = [[[0, 2], [0.5, 2], [0.5, 0], [2.5, 0]]]
    stepped = fn.Blocks(
        weight=20, friction=friction, piers=[fn.Pier(outline=outline)], ground=ground, loads=[push(0, 5)]
    )
    assert fn.solve(stepped).masonry.collapse_factor == approx((200 * 1 + 30 * 2.25) / 5)


@pytest.mark.parametrize("friction", [None, 0.6])
@pytest.mark.parametrize("courses", [(1, 1), (4, 4), (3, 4)])
def test_neighbours_that_merely_touch_tip_each_by_itself(friction, courses):
    pair = fn.Blocks(weight=20, friction=friction, piers=[box(0, 0, 1, 4, courses[0]), box(1, 0, 2, 4, courses[1])])
    limits = fn.solve(replace(pair, loads=[push(1.5, 4)])).masonry
    assert (limits.tilt_factor, limits.collapse_factor) == approx((1 / 4, 80 * 0.5 / 4))


@pytest.mark.parametrize("friction", [None, 0.7])
@pytest.mark.parametrize("way", [1, -1])
def test_a_pier_that_is_pushed_against_another_tips_it_too(friction, way):
    # Both turn through one angle, each about its own toe, and the smooth joint between them does no work.
    piers = [box(0, 0, way, 4), box(way, 0, 3 * way, 4)]
    result = fn.solve(fn.Blocks(weight=20, friction=friction, piers=piers, loads=[push(0, 4, way)]))
    assert result.masonry.collapse_factor == approx((80 * 0.5 + 160 * 1) / 4)


@pytest.mark.parametrize("keys", [{}, {"friction": 1}, {"combinations": {"ULS": {"dead": 1.35}}}])
def test_a_lintel_butted_between_posts_would_slide(keys):
    parts = [box(0, 0, 1, 3), box(1, 2.7, 4, 3), box(4, 0, 5, 3)]
    result = fn.solve(fn.Blocks(weight=22, piers=parts, **keys))
    assert result.fails and "piers[1] would slide" in result.warnings[0]
    assert "would slide" in str(result).splitlines()[0]


@pytest.mark.parametrize(("skew", "friction"), [(0, None), (0.15, None), (0.15, 0.7)])
def test_a_flat_arch_stands_and_gives_its_least_thrust(skew, friction):
    # Half of it is a rectangle and a triangle. About the springing's foot, against a thrust at the top of the key:
    thrust = (20 * 0.6 * 0.3 * 0.3 - 20 * skew * 0.3 / 2 * skew / 3) / 0.3
    result = fn.solve(flat_arch(skew, friction=friction))
    assert not result.fails and result.masonry.thrust_min == approx(thrust)
    assert result.feet[0].fx == approx(thrust) and "Least thrust" in str(result)


def test_a_ring_that_needs_more_friction_than_stone_has_says_so():
    ring = semicircle(0, 4, 0, 3, 6)
    result = fn.solve(fn.Blocks(weight=1, rings=[ring], loads=[push(0, 0.5, 60, case="dead")]))
    assert result.masonry.stands and "would slide, even with a friction of 1" in result.warnings[0]


def test_two_rings_are_stronger_than_one_and_weaker_than_a_solid_one():
    single, solid = (
        fn.solve(fn.Blocks(weight=20, rings=[semicircle(-radius, 2 * radius, 0, depth, 9)])).masonry.tilt_factor
        for radius, depth in ((2.45, 0.3), (2.3, 0.6))
    )
    assert single < fn.solve(two_rings(friction=0.6)).masonry.tilt_factor < solid


def test_the_bound_of_the_programme_is_no_factor():
    # A level strut between two joints takes any load, given thrust enough.
    joints = Joints(np.array([0, 0.5, 1], complex), np.ones(3, complex), np.full(3, 0.01), np.zeros(3, int))
    at_the_middle = JointLoads(np.array([[0, 0, 0], [0, 0, -1], [0, 0, -0.5]]))
    assert (
        Programme(joints, 1, 1).solve(at_the_middle, extras=[ExtraLoad(at_the_middle, worth=1)]).load_factor == np.inf
    )
    limits = fn.solve(flat_arch(0.15, loads=[push(0.5, 0.3, 0, 1)])).masonry
    assert limits.collapse_factor is None and "only crushing would limit it" in limits.verdict[-1]


def test_a_wall_that_may_crush():
    # The top corner stone slides, with all the course that it pushes.
    result = fn.solve(wall(4, 5, friction=0.6, strength=2000, loads=[push(0.1, 1.4)]))
    assert result.masonry.collapse_factor == approx(0.6 * 22 * 2.4 * 0.3)
    assert not result.unchecked and fn.verify(result).ok


def test_a_large_wall_says_that_its_bond_is_trusted(monkeypatch):
    monkeypatch.setattr("funicular.kinds.blocks.limits._MOST_QUESTIONED", 5)
    assert "taken to grip" in fn.solve(wall(3, 3, friction=0.6)).warnings[0]


@pytest.mark.parametrize("count", [1, 3, 11])
def test_loads_on_beds_are_tried_on_both_courses(count):
    # Each course weighs 60. The top one slides if its push acts on it, and its dead load on the course below.
    beds = range(11, 11 - count, -1)
    loads = [each for y in beds for each in (push(0, y, 0.1 if y < 11 else 10), push(1.5, y, 0, 50, "dead"))]
    result = fn.solve(fn.Blocks(weight=20, friction=0.1, piers=[box(0, 0, 3, 12, 12)], loads=loads))
    assert result.masonry.collapse_factor == approx(0.1 * 60 / 10) and len(result.warnings) == 1


def test_a_dead_load_on_a_bed_is_tried_on_both_courses():
    pier = fn.Blocks(weight=20, friction=0.4, piers=[box(0, 0, 3, 4, 3)], loads=[push(0, 2.667, 33, case="dead")])
    assert "course 3 would slide" in fn.solve(pier).warnings[0]
    assert not fn.solve(replace(pier, loads=[push(0, 2.6, 33, case="dead")])).fails


@pytest.mark.parametrize("most", [64, 1])
def test_loads_on_the_joints_of_a_ring_give_the_worst_of_all_placings(most, monkeypatch):
    monkeypatch.setattr("funicular.kinds.blocks.loads._MOST_PLACINGS", most)

    def solved(nudges):
        points = 3 + 3 * np.exp(1j * (np.pi * np.array([3, 4, 8]) / 12 + nudges))
        loads = [push(point.real, point.imag, 0, down) for point, down in zip(points, (5, 8, 1), strict=True)]
        return fn.solve(fn.Blocks(weight=20, rings=[semicircle(0, 6, 0)], loads=loads))

    worst = min(solved(np.array(each)).masonry.collapse_factor for each in product((-4e-4, 4e-4), repeat=3))
    result = solved(0)
    assert result.masonry.collapse_factor == approx(worst, rel=3e-3)
    assert any("not every way" in said for said in result.warnings) == (most == 1)


def test_a_stone_that_misses_its_support_is_named():
    parts = [box(0, 0, 0.6, 3), box(3, 0, 3.6, 2.97), box(0, 3, 3.6, 3.5)]
    with pytest.raises(fn.InputError, match=r"piers\[2\] does not touch piers\[1\]: it misses by 0.03"):
        fn.solve(fn.Blocks(weight=20, piers=parts))
    # A gap that it does not need is no fault, and one whose closing would not save it is not blamed.
    assert not fn.solve(fn.Blocks(weight=20, piers=[box(0, 0, 1, 3), box(1.03, 0, 2, 3)])).fails
    assert fn.solve(fn.Blocks(weight=20, piers=[*parts[:2], box(0, 3, 12, 3.5)])).fails


def test_a_ring_that_ends_in_the_air_is_named():
    rampant = fn.Ring(shape="circle", points=[[0, 0], [5, 3], [10, 1]], thickness=0.6, blocks=20)
    with pytest.raises(fn.InputError, match=r"block 20 at \(10, 1\) touches nothing"):
        fn.solve(fn.Blocks(weight=20, rings=[rampant]))
    with pytest.raises(fn.InputError, match=r"block 12 at \(6, 3\) touches nothing"):
        fn.solve(fn.Blocks(weight=20, rings=[semicircle(0, 6, 3)], piers=[box(-2, 0, 0.3, 3), box(5.7, 0, 8, 2.97)]))


@pytest.mark.parametrize(
    ("shape", "points"),
    [("pointed", [[0, 0], [1.5, 2.6], [3, 0]]), ("polyline", [[0, 0], [0.5, 1.5], [2, 2.4], [3.5, 1.5], [4, 0]])],
)
def test_a_ring_with_corners_takes_any_number_of_stones(shape, points):
    for blocks in (2, 3, 7, 16, 31, 32, 57, 150):
        ring = fn.Ring(shape=shape, points=points, thickness=0.5, blocks=blocks)
        result = fn.solve(fn.Blocks(weight=20, rings=[ring]))
        stones = opened(result)[0].analysis.work.stones
        assert result.masonry.stands
        assert [stone.outline.area for stone in stones] == approx([stone.area for stone in stones], rel=1e-2)


def test_a_pier_that_its_vault_overturns_is_named_first():
    piers = [replace(box(-0.3, 0, 0.3, 6, 3), name="slender"), replace(box(5.7, 0, 9, 6, 3), name="stout")]
    result = fn.solve(fn.Blocks(weight=20, rings=[semicircle(0, 6, 6, name="vault")], piers=piers))
    assert "fails where slender, course 1 would turn about (-0.3, 0)" in result.warnings[0]
    assert "stout" not in result.warnings[0] and "turns here" in texts(fn.draw(result).svg())


def test_the_head_gives_the_least_factors_of_all_combinations():
    combinations = {"calm": {"dead": 1.35, "live": 1}, "gale": {"dead": 0.9, "live": 1.5}}
    pier = fn.Blocks(weight=20, piers=[box(0, 0, 1, 4)], loads=[push(0, 4, 2)], combinations=combinations)
    head = " ".join(" ".join(str(fn.solve(pier)).splitlines()[:5]).split())
    assert "Collapses at 3 × the live load, under gale Tips at 0.25 g" in head


@pytest.mark.parametrize(("step", "said"), [("factor", 2), ("extreme", 2), ("least_pressed", 0)])
def test_a_programme_that_does_not_settle_never_costs_the_answer(step, said, monkeypatch):
    def unsettled(*_):
        raise NoSolutionError("it did not settle", "masonry")

    monkeypatch.setattr(FrictionSearch, step, unsettled)
    result = fn.solve(fn.Blocks(weight=20, rings=[semicircle(0, 6, 0)], loads=[push(2, 2.8, 0, 1)]))
    assert result.masonry.stands and len(result.unchecked) == said == str(result).count("NOT SETTLED")
    assert "or more" not in str(result) and "No mechanism" not in str(result)
    assert fn.draw(result).svg() and fn.verify(result).ok


def awkward(seed):
    rng = np.random.default_rng(seed)
    friction, (pushed, ground) = [None, 0.6][seed // 8 % 2], buttress(seed)
    load = push(0.5, 2, rng.choice([0, 5]), -rng.uniform(10, 70), rng.choice(["live", "dead"]))
    problems = [
        replace(pushed, ground=ground),
        fn.Blocks(weight=22, piers=[box(0, 0, 1, 2, int(rng.integers(1, 3)))], loads=[load]),
        fn.Blocks(weight=22, piers=[box(0, 0, 1, 3), box(1, 2.5, rng.uniform(2, 4), 3)]),
        flat_arch(rng.uniform(0, 0.2), loads=[push(0.5, 0.3, 0, rng.uniform(-9, 9))]),
        two_rings(),
        wall(3, 3, loads=[push(0.6, 0.9, rng.uniform(1, 9), 1)]),
        replace(arcade(seed), combinations={"light": {"dead": 0.9, "live": 9}, "heavy": {"dead": 1.3}}),
        fn.Blocks(weight=22, piers=[box(0, 0, 1, 1), box(0.7, 1, 2, 2)], loads=[push(0.7, 2, 0, 400)]),
    ]
    return replace(problems[seed % 8], friction=friction)


@pytest.mark.parametrize("seed", [*range(12), 13, 14, 15])
def test_awkward_masonry_is_drawn_stepped_handed_out_and_verified(seed):
    result = fn.solve(awkward(seed))
    solution, kind = opened(result)
    assert result.to_dict()["fails"] == str(result).startswith("FAILS")
    drawing = fn.draw(result)
    assert "nan" not in drawing.svg().replace("dominant", "")
    assert drawing.steps and handout_pages(kind.sheet(solution, fn.Style(paper="A4")), None, blank=False)
    assert fn.verify(result).ok


@pytest.mark.parametrize("feet", [(0, 5, 10), (0, 4.3, 8.6), (0, -0.3, -0.6)])
def test_three_rings_get_a_force_diagram(feet):
    # Apart, side by side, and one on another.
    rings = [semicircle(left, 4 - 2 * min(left, 0), 0, 0.3, 5) for left in feet]
    assert "not drawn" not in texts(fn.draw(fn.solve(fn.Blocks(weight=20, friction=0.6, rings=rings))).svg())


def test_combinations_are_given_where_all_the_loads_together_have_no_answer(monkeypatch):
    def analysed(problem, *others):
        if problem.combinations:
            raise NoSolutionError("it did not settle", "blocks")
        return BlockAnalysis(problem, *others)

    monkeypatch.setattr("funicular.kinds.blocks.solve.BlockAnalysis", analysed)
    combinations = {"gale": {"dead": 0.9, "live": 1.5}}
    result = fn.solve(fn.Blocks(weight=20, piers=[box(0, 0, 1, 4)], loads=[push(0, 4, 2)], combinations=combinations))
    # About the toe, 0.9 × 80 × 0.5 resists 1.5 × 2 × 4.
    assert result.combinations.gale.masonry.collapse_factor == pytest.approx(3)
    assert list(result.to_dict()["combinations"]) == ["gale"]
    with pytest.raises(KeyError, match="this result has 'gale'"):
        result.combinations["storm"]
