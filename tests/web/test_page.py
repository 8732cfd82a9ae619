"""The page in a real browser."""

import json
import re

import pytest
from playwright.sync_api import expect
from pytest import approx

import funicular as fn
from tests.problems import three_hinged

ARCH = three_hinged(fn.PointLoad(at=5, down=16), title="<b>$x_ & é")


class Explorer:
    def __init__(self, page):
        self.page = page

    def settle(self):
        expect(self.page.locator("body")).to_have_attribute("aria-busy", "false", timeout=30_000)

    def fact(self, name):
        self.settle()
        return [
            float(number)
            for number in re.findall(r"[\d.]+", self.page.locator(f"dt:text-is('{name}') + dd").inner_text())
        ]

    def centre(self, handle):
        self.settle()
        box = self.page.get_by_label(handle, exact=True).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, handle, dx, dy=0, *, release=True):
        x, y = self.centre(handle)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=4)
        if release:
            self.page.mouse.up()
        self.settle()

    def field(self, name):
        return self.page.locator(f'[name="{name}"]')

    def type(self, name, text):
        self.field(name).fill(text)
        self.field(name).press("Enter")
        self.settle()

    def span(self):
        return self.centre("Support B")[0] - self.centre("Support A")[0]


@pytest.fixture
def explore(browser, serve, tmp_path):
    contexts, errors = [], []

    def opened(problem=None, **options):
        address = serve(*[fn.write(problem, tmp_path / "mine.toml")] if problem else [])
        contexts.append(browser.new_context(viewport={"width": 1500, "height": 950}, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on(
            "request",
            lambda request: request.url.removeprefix("blob:").startswith(address) or errors.append(request.url),
        )
        page.goto(address)
        page.wait_for_selector("#drawing svg")
        return Explorer(page)

    yield opened
    for context in contexts:
        context.close()
    assert errors == []


def test_doubling_the_thrust_halves_the_rise_while_the_scales_stay(explore):
    it = explore()
    assert (it.fact("Thrust H"), it.fact("Rise from the chord")) == ([120], [5])
    (x, y), span = it.centre("Pole"), it.span()
    distance = it.page.evaluate(
        "document.querySelector('.ray.k1').getBBox().width * document.querySelector('.ray.k1').getScreenCTM().a"
    )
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
    it = explore(ARCH, has_touch=True)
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
    touch = it.page.context.new_cdp_session(it.page)
    for kind, points in (
        ("touchStart", [(x, y)]),
        ("touchMove", [(x + 20, y)]),
        ("touchMove", [(x + 50, y)]),
        ("touchEnd", []),
    ):
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]})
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


def test_a_late_answer_never_overwrites_a_newer_one(explore):
    it, held = explore(ARCH), []
    it.page.route("**/view", lambda route: route.continue_() if held else held.append(route))
    for down in ("32", "64"):
        it.field("loads.0.down").fill(down)
        it.field("loads.0.down").press("Enter")
    it.page.wait_for_timeout(300)
    held[0].continue_()
    assert it.fact("Thrust H") == [40]


def test_edits_survive_a_reload_and_the_file_is_followed_but_never_written(explore, tmp_path):
    it, file = explore(ARCH), tmp_path / "mine.toml"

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


def test_failure_is_the_first_thing_in_the_margin_and_on_the_sheet(explore):
    ring = fn.Masonry(thickness=0.9, weight=20, blocks=12)
    arch = fn.Arch(fn.Circle(span=10, rise=5), masonry=ring, loads=[fn.PointLoad(at=2, down=400, case="live")])
    page = explore(arch).page
    expect(page.locator("#results p").first).to_contain_text("It cannot stand")
    expect(page.locator("#drawing .panel.failure")).to_contain_text("It cannot stand")
