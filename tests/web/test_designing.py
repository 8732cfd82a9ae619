"""Whole pieces of work, done on the page with no file."""

import io
import math
import re

from playwright.sync_api import expect
from pytest import approx

import funicular as fn
from tests.problems import three_hinged

ARCH = three_hinged(fn.PointLoad(at=5, down=16))
TABLET = {"width": 1024, "height": 768}


def unit(it, name):
    return it.page.locator(f'label:has([name="{name}"]) i').inner_text()


def test_a_footbridge_between_uneven_banks_is_found_and_checked_under_a_half_load(explore):
    it = explore()
    it.type("form.points", "[0, 0], [30, 3]")
    for _ in range(3):
        it.press("Delete load 1")
    it.press("+ distributed")
    it.type("loads.0.down", "12")
    it.field("condition").select_option("rise")
    it.type("form.rise", "5")
    assert it.fact("Thrust H") == [12 * 30**2 / (8 * 5)]
    it.press("Try it as an arch under a half load")
    it.type("loads.1.down", "4")
    assert it.fact("Thrust H") == [(12 + 4 / 2) * 30**2 / (8 * 5)]
    # The dead load bends nothing, and the half load gives q L² / 64 at the quarter points.
    expect(it.page.locator("#facts")).to_contain_text("56.25 kN·m")
    it.press("+ combinations")
    it.type("combinations.combination 1.live", "2")
    expect(it.page.locator("#facts")).to_contain_text("112.5 kN·m")
    it.field("arch.shape").select_option("circle")
    expect(it.field("arch.points")).to_have_value(re.compile(r"\[0, 0\], .*, \[30, 3\]"))


def test_a_truss_is_drawn_by_pointing(explore):
    it = explore()
    it.start("New structure")
    board = it.page.locator("#sketch")

    def ruled(text, axis, side):
        box = board.locator(f"text{side}", has_text=re.compile(f"^{text}$")).bounding_box()
        return box["x"] + box["width"] / 2 if axis == "x" else box["y"] + box["height"] / 2

    left, right = (ruled(x, "x", "[text-anchor]") for x in (0, 8))
    ground, metre = ruled(0, "y", ":not([text-anchor])"), (right - left) / 8

    def click(tool, *places):
        it.press(tool)
        for x, y in places:
            it.page.mouse.click(left + x * metre, ground - y * metre)
        it.settle()

    click("Bar", (0, 0), (8, 0), (16, 0), (12, 3), (4, 3), (0, 0), (0, 0), (4, 3), (8, 0), (12, 3), (14, 5))
    click("Support", (0, 0), (16, 0), (16, 0), (8, 0))
    click("Load", (8, 0), (14, 5))
    expect(it.page.locator("#error")).to_contain_text("mechanism")
    click("Erase", (14, 5), (8, -0.5))
    it.type("loads.0.down", "60")
    # The top chord takes P L / 4 h, and the bottom one half of that; the diagonals take P / 2 sin α.
    assert (it.fact("Greatest compression")[0], it.fact("Greatest tension")[0]) == (80, 50)
    expect(it.field("structure.supports")).to_have_value("{ A = pin, C = roller }")
    click("Erase", (8, 3))
    expect(it.page.locator("#error")).to_contain_text("mechanism")
    it.press("Undo")
    it.press("Sheet")
    expect(it.page.locator("#drawing .ray")).to_have_count(7)


def test_a_vault_is_checked_with_fill(explore):
    it = explore("arch")
    it.field("arch.shape").select_option("circle")
    it.type("arch.span", "8")
    it.type("arch.rise", "2")
    it.press("Delete load 2")
    it.press("+ masonry")
    expect(it.field("support A")).to_have_count(0)
    it.press("+ backfill")
    for name, text in (
        ("masonry.thickness", "500 mm"),
        ("masonry.friction", "0.6"),
        ("backfill.level", "2.8"),
        ("loads.0.case", "live"),
    ):
        it.type(name, text)
    assert [unit(it, name) for name in ("backfill.weight", "backfill.spread", "masonry.strength")] == [
        "kN/m²",
        "°",
        "kN/m",
    ]
    # The load has come along from 10 of 40 m.
    vault = fn.Arch(
        fn.Circle(span=8, rise=2),
        masonry=fn.Masonry(thickness=0.5, weight=22, blocks=20, friction=0.6),
        backfill=fn.Backfill(level=2.8, weight=18, spread=30),
        loads=[fn.PointLoad(at=2, down=40, case="live")],
    )
    assert it.fact("Collapses at")[0] == approx(fn.solve(vault).masonry.collapse_factor, rel=1e-3)
    it.type("loads.0.down", "4000")
    expect(it.page.locator("#results p").first).to_contain_text("It cannot stand")
    expect(it.page.locator("#drawing .panel.failure")).to_contain_text("It cannot stand")


def test_the_pole_across_the_load_line_turns_the_arch_into_the_cable_and_back(explore):
    it = explore()
    (x, y), reach = it.centre("Pole"), it.pole_distance()
    it.drag("Pole", reach - 1, release=False)
    assert it.fact("Rise from the chord")[0] == approx(24, rel=0.01)
    it.page.mouse.move(x + 2 * reach, y)
    assert (it.fact("Thrust H"), it.fact("Sag from the chord")) == (approx([120], rel=5e-3), approx([5], rel=5e-3))
    assert it.centre("Pole") == approx((x + 2 * reach, y), abs=1)
    it.page.mouse.up()
    expect(it.field("cable.thrust")).to_be_visible()
    expect(it.page.locator("#drawing")).not_to_contain_text("Moment-free arch")
    it.drag("Pole", -3 * it.pole_distance())
    assert it.fact("Rise from the chord") == approx([2.5], rel=5e-3)


def test_a_span_carries_its_loads_and_an_error_marks_its_field(explore):
    it = explore()
    it.type("form.span", "12000 mm")
    assert [it.field(name).input_value() for name in ("loads.2.at", "stations")] == ["9", "3, 6, 9"]
    assert it.fact("Rise from the chord") == [2.5]
    it.drag("Support B", it.span())
    assert float(it.field("loads.2.at").input_value()) == approx(18, rel=5e-3)
    it.type("loads.1.down", "3 m")
    expect(it.page.locator("#error")).to_contain_text("Load 2, down: ")
    expect(it.page.locator("[aria-invalid]")).to_have_attribute("name", "loads.1.down")
    it.type("loads.1.down", "3")
    expect(it.page.locator("[aria-invalid], .fault")).to_have_count(0)
    it.field("units.force").select_option("N")
    assert (it.fact("Thrust H"), unit(it, "form.thrust")) == ([120_000], "N")
    it.field("units.length").select_option("ft")
    expect(it.field("form.points")).to_have_value(re.compile(r"\[0, 0\], \[78\.\d{1,4}, 0\]"))
    it.type("stations", "10")
    it.field("units.length").select_option("m")
    it.settle()
    expect(it.field("stations")).to_have_value("3.048")
    it.field("keep numbers").check()
    it.field("units.force").select_option("kip")
    assert (it.fact("Thrust H"), unit(it, "form.thrust")) == ([120_000], "kip")


def test_a_problem_a_table_and_a_drawing_are_opened_from_their_bytes(explore):
    import ezdxf

    it = explore()
    problem = b'cable = { span = 20, sag = 2 }\nloads = [{ type = "table", file = "tables/deck.csv" }]'
    holds = "A problem (TOML or JSON), with any files it names"
    it.open(holds, mine_toml=problem)
    expect(it.page.locator("#open-error")).to_contain_text("'deck.csv' was not sent")
    it.press("Cancel")
    it.open(holds, mine_toml=problem, deck_csv=b"x,down\n10,8\n")
    assert it.fact("Thrust H") == [8 * 20 / (4 * 2)]
    it.open("Point loads (CSV or xlsx)", more_csv=b"x,down (N)\n10,4000\n")
    assert it.fact("Thrust H") == [12 * 20 / (4 * 2)]
    drawing, text = ezdxf.new(units=0), io.StringIO()
    drawing.modelspace().add_lwpolyline([(0, 0), (8, 0), (4, 3)], close=True)
    drawing.write(text)
    it.open("A new structure's bars (DXF)", truss_dxf=text.getvalue().encode())
    expect(it.page.locator("#sketch .bars")).to_have_count(3)
    expect(it.page.locator("#read")).to_contain_text("unit")
    it.start("New structure")
    expect(it.page.locator("#facts")).to_be_empty()
    it.open("Joints (CSV or xlsx)", joints_csv=b"name,x,y\nP,0,0\nQ,8,0\n")
    expect(it.page.locator("#sketch .joint")).to_have_count(2)
    assert [it.field(f"structure.{key}").input_value() for key in ("bars", "supports")] == ["", ""]


def test_stones_a_table_of_bars_and_a_workbook_are_opened_from_their_bytes(explore):
    import ezdxf
    import openpyxl

    it = explore("truss")
    it.start("New structure")
    book, saved = openpyxl.Workbook(), io.BytesIO()
    sheets = {
        "joints": [("name", "x", "y"), ("P", 0, 0), ("Q", 8, 0), ("R", 4, 3)],
        "loads": [("joint", "down"), ("R", 60)],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    it.open("Joints (CSV or xlsx)", "joints", truss_xlsx=saved.getvalue())
    it.open("Bars (CSV or xlsx)", bars_csv=b"start,end\nP,Q\nP,R\nQ,R\n")
    it.open("Point loads (CSV or xlsx)", "loads", truss_xlsx=saved.getvalue())
    it.type("structure.supports", "{ P = pin, Q = roller }")
    assert (it.fact("Greatest compression")[0], it.fact("Greatest tension")[0]) == (50, 40)
    drawing, text = ezdxf.new(units=6), io.StringIO()
    for base in (0, 2):
        drawing.modelspace().add_lwpolyline([(0, base), (1, base), (1, base + 2), (0, base + 2)], close=True)
    drawing.write(text)
    it.open("A new assembly's stones (DXF)", pier_dxf=text.getvalue().encode())
    it.solves()
    # It tips over when the ground leans by its width over its height.
    expect(it.page.locator("#facts")).to_contain_text("0.25")


def test_the_download_is_the_step_on_show(explore):
    it = explore(ARCH)
    it.press("Construction")
    it.press("Next →")
    with it.page.expect_download() as download:
        it.page.select_option("#download", "svg")
    assert download.value.suggested_filename == "problem-step-2.svg"
    assert download.value.path().read_text("utf-8") == fn.draw(fn.solve(ARCH)).steps[1].svg()


def test_on_a_tablet_the_nearest_ring_wins_and_fingers_zoom_and_pan(explore):
    it = explore(ARCH, viewport=TABLET)
    (x, y), (_, tip), span = it.centre("Load 1: place"), it.centre("Load 1: size and direction"), it.span()
    y += 0.4 * (tip - y)
    on_top = it.page.evaluate("([x, y]) => document.elementFromPoint(x, y).closest('.handle').ariaLabel", [x, y])
    assert on_top == "Load 1: size and direction"
    it.touch([(x, y)], [(x + 20, y)], [(x + span / 4, y)])
    assert (float(it.field("loads.0.at").input_value()), it.field("loads.0.right").input_value()) == (
        approx(10, abs=0.1),
        "",
    )
    smallest = it.page.evaluate(
        """() => Math.min(...[...document.querySelectorAll("#drawing text")].map(
            (text) => parseFloat(getComputedStyle(text).fontSize)
                * Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b)))"""
    )
    assert smallest >= 9
    span = it.span()
    it.touch([(600, 130), (700, 130)], [(600, 130), (750, 130)], [(600, 130), (800, 130)])
    assert it.span() == approx(2 * span, rel=0.01)
    before = it.centre("Support A")
    it.touch([(600, 130)], [(650, 130)], [(700, 130)])
    assert it.centre("Support A") == approx((before[0] + 100, before[1]), abs=2)
    it.press("Fit")
    assert it.page.locator("#paper").bounding_box()["width"] == approx(TABLET["width"], abs=40)


def test_a_point_of_the_force_diagram_moves_a_found_form(explore):
    it = explore("find")
    name = it.page.locator(".handle.pole").first.get_attribute("aria-label")
    it.drag(name, -25, 10)
    it.solves()
    force = float(re.search(r"-[\d.]+", it.field("find.forces").input_value())[0])
    assert abs(force + 60) > 1
    assert it.fact("Greatest compression")[0] == approx(-force, rel=1e-3)


def test_blocks_follow_their_rings(explore):
    it = explore("blocks")
    [factor] = it.fact("Collapses at")[:1]
    it.type("loads.0.down", "20")
    assert it.fact("Collapses at")[0] == approx(factor / 2, rel=1e-3)
    for handle, dx, dy in (("Ring 1: point 2", 0, -6), ("Pier 1: corner 1", -20, 0)):
        it.drag(handle, dx, dy)
        it.solves()
    expect(it.field("rings.0.points")).not_to_have_value(re.compile(r"\[3.5, 6\]"))
    expect(it.field("piers.0.outline")).not_to_have_value(re.compile(r"-1.8,"))


def test_a_strung_cable_keeps_its_length_under_a_later_load(explore):
    loads = [fn.PointLoad(at=10, down=8), fn.PointLoad(at=10, down=4, case="live")]
    it = explore(fn.Cable(span=20, sag=2, strung="dead", loads=loads))
    it.drag("Sag", 0, it.span() / 10)
    sag = float(it.field("cable.sag").input_value())
    assert math.isclose(sag, 4, rel_tol=0.01)
    assert it.fact("Thrust H")[0] == approx(12 * 20 / (4 * sag), rel=1e-3)
