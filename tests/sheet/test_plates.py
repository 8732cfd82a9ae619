"""Sheets as plates: what is their subject, and whether every label can be read."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely
from pytest import approx

import funicular as fn
from funicular.sheet.packing import placed_box
from funicular.sheet.scene import Disc, DrawnLine, DrawnText
from funicular.sheet.text_blocks import ResultsBlock
from funicular.sheet.text_metrics import wrapped
from funicular.sheet.theme import PENS
from tests.problems import ROOT, three_hinged
from tests.sheet.random_sheets import COUNTS, random_blocks, random_crossing
from tests.structures import pratt


def scene_of(problem, **style):
    return fn.draw(fn.solve(problem), **style)._scene


def runs_of(item):
    if isinstance(item, DrawnLine):
        return [[item.start, item.end]]
    if isinstance(item, Disc):
        return [item.centre + item.radius * np.exp(0.25j * np.pi * np.arange(9))]
    return [[*run, run[0]] if item.closed else run for run in item.runs if len(run) > 1]


def faults(scene):
    words, boxes, roles, runs = [], [], [], []
    for panel in scene.panels:
        for item in panel.items:
            if isinstance(item, DrawnText):
                words.append(item.text)
                boxes.append(np.add(item.box, [panel.offset.real, panel.offset.imag] * 2))
            elif PENS[item.role].heavy:
                for run in runs_of(item):
                    roles.append(item.role)
                    runs.append(np.asarray(run, complex) + panel.offset)
    labels = shapely.box(*np.transpose(boxes))
    points = np.concatenate(runs).view(float).reshape(-1, 2)
    lines = shapely.linestrings(points, indices=np.repeat(np.arange(len(runs)), [len(run) for run in runs]))
    page, tree = shapely.box(0, 0, scene.width, scene.height), shapely.STRtree(labels)
    found = [f"off the page: {words[at]}" for at in np.flatnonzero(~shapely.contains(page, labels))]
    found += [f"off the page: {roles[at]}" for at in np.flatnonzero(~shapely.intersects(page, lines))]
    found += [f"overlap: {words[a]} | {words[b]}" for a, b in tree.query(labels, "intersects").T if a < b]
    return found + [f"on a heavy line: {words[b]} | {roles[a]}" for a, b in tree.query(lines, "intersects").T]


def texts(panel):
    return [item.text for item in panel.items if isinstance(item, DrawnText)]


def example(name):
    return fn.read(next((ROOT / "gallery").rglob(f"{name}.toml")))


@pytest.mark.parametrize(
    ("make", "seed"),
    [(make, seed) for make, count in COUNTS.items() for seed in range(count)],
    ids=lambda value: getattr(value, "__name__", value),
)
def test_no_label_lies_on_another_or_on_a_heavy_line(make, seed):
    assert faults(scene_of(make(seed))) == []


def test_the_check_sees_each_fault():
    scene = scene_of(three_hinged(fn.PointLoad(at=5, down=10)))
    form = scene.panel("form")
    form.items += [DrawnText("text", -4j, "on the support", "middle"), DrawnText("text", -5000, "far away")]
    form.items += [DrawnText("text", 300 + 60j, "twice")] * 2
    assert {fault.split(":")[0] for fault in faults(scene)} == {"off the page", "overlap", "on a heavy line"}


@pytest.mark.sampled(4)
@pytest.mark.parametrize("name", sorted(path.stem for path in (ROOT / "gallery").rglob("*.toml")))
def test_the_diagrams_outweigh_the_rest_and_no_quarter_is_empty(name):
    scene = scene_of(example(name))
    boxes = [shapely.box(*placed_box(panel)) for panel in scene.panels]
    # A mechanism at the form diagram's own scale is a form diagram too.
    subject = [
        box
        for box, panel in zip(boxes, scene.panels, strict=True)
        if panel.name in ("form", "force", "limits-forces")
        or (panel.name in ("limits", "spreading") and panel.scale == scene.panel("form").scale)
    ]
    covered = shapely.union_all(boxes)
    assert covered.area == approx(shapely.area(boxes).sum())
    assert shapely.area(subject).sum() > covered.area / 2
    across, up = scene.width / 2, scene.height / 2
    for left, bottom in ((0, 0), (across, 0), (0, up), (across, up)):
        assert covered.intersection(shapely.box(left, bottom, left + across, bottom + up)).area > 0.4 * across * up


def test_the_collapse_of_an_arch_is_shown_once_and_as_large_as_the_form_diagram():
    scene = scene_of(example("live-load"))
    [collapse] = [panel for panel in scene.panels if any(text.startswith("Collapse at") for text in texts(panel))]
    assert collapse.scale == scene.panel("form").scale


def test_a_ring_on_heavy_piers_has_its_own_polygon_of_its_own_weights():
    # Eight equal voussoirs of a semicircle: each weighs 20 × 0.4 × 2π / 8.
    ring = fn.Ring(shape="circle", points=[(0, 12), (2, 14), (4, 12)], thickness=0.4, blocks=8)
    piers = [fn.Pier(outline=[(x - 1, 0), (x + 1, 0), (x + 1, 12), (x - 1, 12)], courses=2) for x in (0, 4)]
    force = scene_of(fn.Blocks(weight=20, rings=[ring], piers=piers)).panel("ring-forces")
    [rays] = [item.runs for item in force.items if item.role == "pushing"]
    assert np.diff([end for _, end in rays]) / force.scale == approx(np.full(6, -2j * np.pi))


def test_text_runs_across_columns_with_nothing_lost():
    facts = [(f"Fact {number}", f"{number} kN") for number in range(11)]
    block = ResultsBlock(facts, ["A note that is long enough to need a second line in so narrow a column."], 200, 230)
    tall, wide = block.across(1), block.across(3)
    assert texts(wide) == texts(tall)
    assert wide.box.height < tall.box.height / 2


def test_a_number_keeps_its_unit_on_its_line():
    for width in range(60, 200, 5):
        assert not any(line.startswith(("m", "kN")) for line in wrapped("e is 0.33 m; H is 12 kN at A", width, 12))


def test_the_collapse_of_blocks_is_as_large_as_the_form_diagram():
    scene = scene_of(random_blocks(1))
    assert texts(scene.panel("limits"))[-1].startswith(("Collapse at", "How it falls"))
    assert scene.panel("limits").scale == scene.panel("form").scale


def wheels(scene):
    form = scene.panel("form")
    return [scene.to_model(form, item.centre).real for item in form.items if item.role == "wheel"]


@pytest.mark.parametrize("seed", [1])
def test_axles_set_where_the_wheels_are_drawn_give_the_worst_moment(seed):
    problem = random_crossing(seed)
    result = fn.solve(problem)
    places = wheels(fn.draw(result, panels=["form"])._scene)
    axles = [fn.PointLoad(at=x, down=axle.down) for x, axle in zip(places, problem.moving.axles, strict=True)]
    parked = fn.solve(replace(problem, moving=None, loads=[*problem.loads, *axles])).extremes
    worst = result.moving.extremes
    assert max(parked.M_max.value, -parked.M_min.value) == approx(max(worst.M_max.total, -worst.M_min.total))


def test_one_axle_is_worst_for_a_truss_at_midspan():
    deck = [f"L{number}-L{number + 1}" for number in range(4)]
    scene = scene_of(pratt(4, moving=fn.Moving(axles=[fn.Axle(down=100)], on=deck)))
    assert wheels(scene) == approx([8])
    [wheel] = [item for item in scene.panel("form").items if item.role == "wheel"]
    assert wheel.centre.imag - wheel.radius == approx(0, abs=4)


def test_a_thrust_line_that_leaves_the_sheet_says_where_it_went():
    # At the root, M = 10 × 10 and N = 2, so the line passes 50 m from the axis.
    tip = fn.PointLoad(at=10, down=10, right=-2)
    cantilever = fn.Arch(fn.Polyline(points=[[0, 0], [10, 0]]), supports=["fixed", "free"], loads=[tip])
    [note] = [text for text in texts(scene_of(cantilever).panel("form")) if "off the sheet" in text]
    assert "below" in note
    combined = scene_of(replace(cantilever, combinations={"once": {"dead": 1}, "twice": {"dead": 2}})).panel("form")
    assert sorted(text[:13] for text in texts(combined) if "off the sheet" in text) == [
        "Thrust line 1",
        "Thrust line 2",
    ]
    inside = scene_of(three_hinged(fn.DistributedLoad(down=3)))
    assert not any("off the sheet" in text for text in texts(inside.panel("form")))


def test_a_load_on_a_support_keeps_clear_of_its_reaction():
    form = scene_of(replace(pratt(4), loads=[fn.PointLoads(at=["L0", "L2", "L4"], down=10)])).panel("form")
    shafts = [run for item in form.items if item.role == "force" and not item.closed for run in item.runs]
    lines = [shapely.LineString([(point.real, point.imag) for point in shaft]) for shaft in shafts]
    assert len(lines) == 5
    assert min(one.distance(other) for one, other in combinations(lines, 2)) > 9
