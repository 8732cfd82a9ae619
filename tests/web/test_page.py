"""The page in a real browser."""

import json
import re

import pytest
from playwright.sync_api import expect
from pytest import approx

import funicular as fn
from funicular.files.problem.starters import starter
from tests.problems import ROOT, three_hinged

ARCH = three_hinged(fn.PointLoad(at=5, down=16), title="<b>$x_ & é")


def test_doubling_the_thrust_halves_the_rise_while_the_scales_stay(explore):
    it = explore()
    assert (it.fact("Thrust H"), it.fact("Rise from the chord")) == ([120], [5])
    (x, y), span = it.centre("Pole"), it.span()
    distance = it.pole_distance()
    it.drag("Pole", -distance, 60, release=False)
    assert (it.fact("Thrust H"), it.fact("Rise from the chord")) == (approx([240], rel=2e-3), approx([2.5], rel=2e-3))
    assert (*it.centre("Pole"), it.span()) == approx((x - distance, y, span), abs=1)
    it.page.mouse.up()
    for button, thrust in (("Undo", 120), ("Redo", 240)):
        it.page.get_by_role("button", name=button).click()
        assert it.fact("Thrust H") == approx([thrust], rel=2e-3)


def test_dragging_a_load_changes_the_reactions_and_the_download_solves_the_same(explore, command):
    it = explore(ARCH)
    it.drag("Load 1: place", it.span() / 2)
    assert (it.fact("Reaction at A"), it.fact("Reaction at B")) == (
        approx([10, 4], rel=3e-3),
        approx([10, 12], rel=3e-3),
    )
    it.drag("Load 1: size and direction", -48, -48)
    down, right = (float(it.field(f"loads.0.{key}").input_value()) for key in ("down", "right"))
    assert down > 16 and right == approx(down - 16, rel=0.03)
    with it.page.expect_download() as download:
        it.page.select_option("#download", "toml")
    download.value.save_as("again.toml")
    assert [json.loads(command("solve", "again.toml", "--json").stdout)["thrust"]] == approx(
        it.fact("Thrust H"), rel=1e-3
    )


def test_an_impossible_state_keeps_the_drawing_says_why_and_recovers(explore):
    it = explore(ARCH)
    drawing = it.page.inner_html("#drawing")
    it.type("arch.hinges", "6, 14")
    expect(it.page.locator("#error")).to_contain_text("mechanism")
    assert it.page.inner_html("#drawing") == drawing
    it.field("support A").select_option("fixed")
    expect(it.page.locator("#error")).to_be_hidden()
    expect(it.page.locator("#headline")).to_contain_text("two inner hinges")
    it.page.keyboard.press("Control+z")
    expect(it.page.locator("#error")).to_be_visible()


def test_typing_adding_deleting_switching_and_stepping(explore):
    it = explore(ARCH)
    assert it.page.locator("#drawing .title text").first.text_content() == ARCH.title
    assert it.page.locator("b").count() == 0
    it.type("loads.0.down", "32000 N")
    assert it.fact("Thrust H") == [20]
    it.page.get_by_role("button", name="+ distributed").click()
    it.type("loads.1.down", "[2, 2]")
    it.page.get_by_label("Delete load 1").click()
    assert it.fact("Thrust H") == [25]
    it.field("panel V").click()
    expect(it.page.locator(".panel.V")).to_have_count(0)
    it.page.get_by_role("button", name="Construction").click()
    it.settle()
    it.page.get_by_role("button", name="Next").click()
    expect(it.page.locator("#drawing")).to_contain_text("trial pole")


def test_hinges_crown_supports_and_spline_points_by_mouse_keyboard_and_touch(explore):
    it = explore(ARCH)
    it.drag("Crown", 0, -it.span() / 5)
    assert it.fact("Thrust H") == approx([5], rel=5e-3)
    it.drag("Hinge 1", -it.span() / 4)
    assert it.fact("Thrust H") == approx([10], rel=5e-3)
    it.field("arch.shape").select_option("spline")
    it.settle()
    it.page.get_by_label("Point 2").focus()
    it.page.keyboard.press("Shift+ArrowUp")
    it.page.keyboard.press("Tab")
    assert it.fact("Thrust H")[0] < 9.5
    (x, y), [length] = it.centre("Support B"), it.fact("Length of the axis")
    it.touch([(x, y)], [(x + 20, y)], [(x + 50, y)])
    expect(it.field("arch.points")).not_to_have_value(re.compile(r"\[20, 0\]"))
    assert it.fact("Length of the axis")[0] > length + 0.5


def test_pointing_at_strings_rays_and_the_axis(explore):
    it = explore(ARCH)
    for selector in (".string.k0", ".ray.k0"):
        box = it.page.locator(selector).bounding_box()
        it.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        expect(it.page.locator(".lit")).to_have_count(2)
        expect(it.page.locator("#tip")).to_contain_text("15.62 kN")
    (x, y), span = it.centre("Support A"), it.span()
    it.page.mouse.move(x + 0.75 * span, y - 0.15 * span)
    expect(it.page.locator("#tip")).to_contain_text("x = 15 m\nN = −10.77 kN\nV = 0 kN\nM = −10 kN·m\ne = −0.9285 m")


def test_a_late_answer_shows_as_busy_and_never_overwrites_a_newer_one(explore):
    it, held = explore(ARCH), []
    it.page.route("**/view", lambda route: route.continue_() if held else held.append(route))
    for down in ("32", "64"):
        it.field("loads.0.down").fill(down)
        it.field("loads.0.down").press("Enter")
    expect(it.page.locator("#busy")).to_be_visible()
    held[0].continue_()
    assert it.fact("Thrust H") == [40]
    expect(it.page.locator("#busy")).to_be_hidden()


@pytest.mark.slow
def test_edits_survive_a_reload_and_the_file_is_followed_but_never_written(explore, serve, tmp_path):
    file = fn.write(ARCH, tmp_path / "mine.toml")
    it = explore(at=serve(file))

    def on_disk(down):
        return fn.write(three_hinged(fn.PointLoad(at=5, down=down)), file).read_bytes()

    thrust = it.page.locator("dt:text-is('Thrust H') + dd")
    on_disk(32)
    expect(thrust).to_have_text("20 kN")
    it.type("arch.rise", "8")
    it.page.reload()
    expect(thrust).to_have_text("10 kN")
    for down, button, shown in ((64, "Keep my edits", "10 kN"), (128, "Load the file", "80 kN")):
        written = on_disk(down)
        it.page.get_by_role("button", name=button).click()
        it.settle()
        expect(thrust).to_have_text(shown)
    assert (file.read_bytes(), list(tmp_path.iterdir())) == (written, [file])


def triangle(apex, *loads):
    return fn.Structure(
        joints={"A": [0, 0], "<b>": [8, 0], apex: [4, 3]},
        bars=["A-<b>", fn.Bar(ends=["A", apex]), fn.Bar(ends=["<b>", apex])],
        supports={"A": "pin", "<b>": "roller"},
        loads=[fn.PointLoad(at=apex, down=60), *loads],
    )


@pytest.mark.parametrize("kind", ["truss", "beam", "bridge"])
def test_a_starter_has_no_warning_with_or_without_its_commented_lines(kind, command, tmp_path):
    text = starter(kind)
    # A CAD file would stand in place of the bars, and not beside them.
    uncommented = re.sub(r"(?m)^# (?!file|layer)(?=\[|[\w.-]+ = )", "", text)
    assert uncommented != text
    for each in (text, uncommented):
        (tmp_path / "starter.toml").write_text(each, encoding="utf-8")
        assert not fn.solve(fn.read(tmp_path / "starter.toml")).warnings
        assert command("verify", tmp_path / "starter.toml").exit_code == 0


def test_after_a_drag_to_no_solution_every_ring_is_back_on_the_drawing(explore):
    it = explore(triangle("C"))
    (x, top), (_, level) = it.centre("Joint C"), it.centre("Joint A")
    it.page.mouse.move(x, top)
    it.page.mouse.down()
    for y in ((top + level) / 2, level):
        it.page.mouse.move(x, y)
        it.settle()
    it.page.mouse.up()
    expect(it.page.locator("#error")).to_contain_text("mechanism")
    assert it.centre("Joint C") == approx((x, (top + level) / 2), abs=2)
    expect(it.page.get_by_label("Joint A", exact=True)).to_be_visible()


@pytest.mark.slow
def test_a_joint_moves_the_rays_live_and_comes_back_from_a_mechanism(explore):
    it = explore(triangle("__proto__"))
    (x, top), (_, level) = it.centre("Joint __proto__"), it.centre("Joint A")
    tie = "document.querySelector('.ray.k0').getBBox().width"
    before = it.page.evaluate(tie)
    it.drag("Joint __proto__", 2, level - top, release=False)
    expect(it.page.locator("#error")).to_contain_text("mechanism")
    it.page.mouse.move(x + 2, (top + level) / 2)
    # The tie takes P L / 4 h.
    assert it.fact("Greatest tension")[0] == approx(80, rel=0.01)
    expect(it.page.locator("#error")).to_be_hidden()
    assert it.page.evaluate(tie) == approx(2 * before, rel=0.01)
    it.page.mouse.up()
    expect(it.field("joints.__proto__")).to_have_value("[4, 1.5]")
    for selector in (".bar.k0", ".ray.k0"):
        it.settle()
        box = it.page.locator(selector).bounding_box()
        it.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        expect(it.page.locator(".lit")).to_have_count(2)
        expect(it.page.locator("#tip")).to_have_text("A-<b>: N = 80 kN, tension")
    assert it.page.locator("b").count() == 0


def test_loads_hop_between_joints_and_part_again(explore):
    it = explore("truss")
    panel = it.centre("Joint L1")[0] - it.centre("Joint A")[0]
    it.drag("Load 1: place", 0.8 * panel)
    assert it.fact("Reaction at A") == [90 / 2 + 30 / 4]
    it.page.get_by_label("Load 2: place").focus()
    it.page.keyboard.press("ArrowRight")
    it.page.keyboard.press("Tab")
    expect(it.field("loads.1.at")).to_have_value("L3")
    assert it.fact("Reaction at A") == [30 / 2 + 90 / 4]
    it.page.get_by_role("button", name="+ distributed").click()
    it.type("loads.3.on", "A-L1, L1-L2")
    it.type("loads.3.down", "1")
    assert it.fact("Reaction at A") == [37.5 + 8 * 3 / 4]
    it.field("panel table").click()
    expect(it.page.locator("#drawing")).not_to_contain_text("Forces in the bars")
    it.page.get_by_role("button", name="Construction").click()
    expect(it.page.locator("#step")).to_contain_text("Step 1 of")


def test_the_margin_builds_on_a_truss_whatever_the_names(explore):
    it = explore(triangle("a, b.c"))
    it.type("joints.a, b.c", "4, 6")
    assert it.fact("Greatest tension")[0] == 20
    it.type("new joint", "__proto__ = [12, 6]")
    bars = it.field("structure.bars").input_value()
    it.type("structure.bars", bars + ', <b>-__proto__, ["a, b.c", __proto__]')
    it.press("+ point")
    it.type("loads.1.at", "__proto__")
    it.type("loads.1.down", "20")
    assert it.fact("Reaction at <b>") == [30 + 20 * 12 / 8]
    it.type("structure.supports", "{ A = pin, __proto__ = roller }")
    assert it.fact("Reaction at __proto__") == [20 + 60 * 4 / 12]


def test_a_beam_keeps_its_inner_support_and_tells_its_forces(explore):
    it = explore("beam")
    (x, y), (end, _) = it.centre("Joint A"), it.centre("Joint C")
    metre = (end - x) / 10
    it.page.mouse.move(x + 2 * metre, y)
    expect(it.page.locator("#tip")).to_have_text("beam\nx = 2 m\nN = 0 kN\nV = 30 kN\nM = 70 kN·m")
    it.drag("Joint B", -2 * metre, 20)
    assert it.fact("Reaction at B") == approx([(40 * 3 + 20 * 10 + 30 * 3) / 6], rel=5e-3)
    it.drag("Load 1: place", it.centre("Joint A")[0] - it.centre("Load 1: place")[0])
    it.drag("Load 3: end", it.centre("Joint C")[0] - it.centre("Joint B")[0])
    assert it.fact("Reaction at B") == approx([(20 * 10 + 50 * 5) / 6], rel=5e-3)
    it.field("members.0.shape").select_option("parabola")
    it.settle()
    assert it.centre("Joint B")[1] < it.centre("Joint A")[1] - 20


def test_a_raised_tie_follows_its_rings(explore):
    tie, load = fn.Tie(at=[5, 15]), fn.PointLoad(at=10, down=10)
    it = explore(
        fn.Arch(fn.Parabola(span=20, rise=8), supports=["pin", "roller"], hinges=["crown"], tie=tie, loads=[load])
    )
    for end, way in ((1, -1), (2, 1)):
        it.drag(f"Tie: end {end}", way * it.span() / 8)
    it.settle()
    box = it.page.locator(".bar.k0").bounding_box()
    it.page.mouse.move(box["x"] + box["width"] / 3, box["y"] + box["height"] / 2)
    # P L / 4 over the crown's height above the tie, which is 8 × 0.75².
    said = re.search(r"N = ([\d.]+) kN, tension", it.page.locator("#tip").inner_text())
    assert float(said[1]) == approx(50 / 4.5, rel=0.01)


def test_hangers_stay_on_the_rib_and_the_deck_that_move(explore):
    it = explore(fn.read(ROOT / "tests/cases/frame-bowstring.toml"))
    for handle, dx, dy in (("Joint B", 0, -30), ("Rise of rib", 0, -20), ("Joint U1", 20, 0)):
        it.drag(handle, dx, dy)
        expect(it.page.locator("#error")).to_be_hidden()
        expect(it.page.locator("#headline")).to_contain_text("degree 5")
    expect(it.field("joints.L1")).to_have_value("{ on = deck, at = 8 }")
    expect(it.field("joints.U1")).not_to_have_value("{ on = rib, at = 8 }")
    expect(it.field("members.0.rise")).not_to_have_value("8")


@pytest.mark.slow
def test_a_dome_follows_its_span_rise_and_oculus(explore):
    snow = fn.DistributedLoad(down=4)
    it = explore(fn.Dome(fn.Parabola(span=20, rise=5), oculus=2, loads=[snow]))
    for handle, dx, dy in (("Span", 30, 0), ("Rise", 0, -30), ("Oculus", 20, 0)):
        it.drag(handle, dx, dy)
    for adder in ("+ point", "+ distributed"):
        it.press(adder)
        expect(it.page.locator("#error")).to_be_hidden()
    span, rise, oculus = (float(it.field(f"dome.{key}").input_value()) for key in ("span", "rise", "oculus"))
    assert (span > 20, rise > 5, oculus > 2) == (True, True, True)
    # The base of a paraboloid has the slope 4 f / L.
    assert it.fact("Base ring")[0] == approx(it.fact("Whole load")[0] / 6.2832 * span / (4 * rise), rel=2e-3)
    it.field("dome.shape").select_option("funicular")
    expect(it.page.locator("#headline")).to_contain_text("needs no hoops")
