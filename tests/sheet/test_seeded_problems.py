"""Whatever solves can be verified, drawn, stepped through and handed out."""

import os
import re
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from pytest import approx

import funicular as fn
from funicular.kinds.result import opened
from funicular.sheet.formats.svg import to_svg
from funicular.sheet.handout_pages import handout_pages
from funicular.sheet.packing import placed_box
from funicular.sheet.scene import Box
from tests.problems import random_arch
from tests.sheet.awkward_structures import dangling, fan_bridge
from tests.sheet.seeded_problems import SEEDS, truss_with_cables
from tests.sheet.test_svg import SVG

# Set to a number, every maker gives so many seeds to every test. Each seed takes about 15 seconds.
EVERY = int(os.environ.get("FUNICULAR_SEEDS", "0"))
SHEETS, HANDOUTS = (
    [(make, seed) for make, counts in SEEDS.items() for seed in range(EVERY or counts[which])] for which in (0, 1)
)


def named(value):
    return getattr(value, "__name__", value)


def solved(make, seed):
    """None where cables, chosen at random, would have to push."""
    try:
        return fn.solve(make(seed))
    except fn.NoSolutionError as error:
        assert make is truss_with_cables and "would have to push" in str(error)
        return None


def panels_of(svg):
    """By name, the words in each panel and the number of lines. The SVG must parse, and hold only real numbers."""
    assert not re.search(r"\b(nan|inf)\b", svg)
    return {
        panel.get("class").removeprefix("panel "): (
            " ".join(text.text or "" for text in panel.iter(f"{SVG}text")),
            sum(each.tag in (f"{SVG}line", f"{SVG}path") for each in panel.iter()),
        )
        for panel in ElementTree.fromstring(svg).findall(f"{SVG}g")
    }


def letters(words):
    """Without the spaces, which change where lines are broken."""
    return "".join(words.split())


def assert_on_the_page(scene):
    page = Box(0, 0, scene.width, scene.height).grown(0.5)
    for panel in scene.panels:
        assert page.union(placed_box(panel)) == page, panel.name


@pytest.mark.parametrize(("make", "seed"), SHEETS, ids=named)
def test_it_is_verified_and_has_a_sheet(make, seed):
    if (result := solved(make, seed)) is not None:
        assert fn.verify(result).ok
        drawing = fn.draw(result)
        panels = panels_of(drawing.svg())
        assert {"title", "form", "force", "results"} <= panels.keys()
        # A scale bar is two paths, so these have more than that.
        assert panels["form"][1] > 3 and panels["force"][1] > 2
        assert not any("no force diagram" in words for words, _ in panels.values())
        assert_on_the_page(drawing._scene)


@pytest.mark.parametrize(("make", "seed"), HANDOUTS, ids=named)
def test_it_has_steps_and_a_handout(make, seed):
    if (result := solved(make, seed)) is not None:
        steps = fn.draw(result, panels=["form"]).steps
        assert steps
        for step in steps:
            panels = panels_of(step.svg())
            assert panels.keys() == {"title", "form", "force"}
            assert step.caption and letters(step.caption) in letters(panels["title"][0])
        assert_handout(result)


def assert_handout(result):
    solution, kind = opened(result)
    pages = handout_pages(kind.sheet(solution, fn.Style(paper="A4")), None, blank=False)
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        assert sorted([page.width * page.millimetres, page.height * page.millimetres]) == approx([210, 297])
        assert_on_the_page(page)
        panels = panels_of(to_svg(page))
        assert panels.keys() == {"title", "foot", "form", "force"}
        assert f"Page {number} of {len(pages)}" in panels["foot"][0]
    return pages


@pytest.mark.parametrize("seed", [25, 35])
def test_a_thrust_line_that_runs_far_off_both_ways_is_cut_short_to_fit_the_paper(seed):
    result = fn.solve(random_arch(seed))
    [page, *_] = assert_handout(result)
    # The arch itself is not shrunk to a dot to make room.
    assert result.length * page.panel("form").scale * page.millimetres > 26
    assert "Some lines meet beyond this paper" in to_svg(page)


@pytest.mark.parametrize("make", [fan_bridge, dangling], ids=named)
def test_crossing_and_dangling_bars_reach_the_files(make, tmp_path):
    result = fn.solve(make(15))
    pages = [page.extract_text() for page in PdfReader(fn.handout(result, tmp_path / "handout.pdf")).pages]
    assert "Cremona" in pages[0] and f"Page {len(pages)} of {len(pages)}" in pages[-1]
    drawing = fn.draw(result)
    assert drawing.save(tmp_path / "sheet.html").read_text("utf-8").count("<svg") == 1 + len(drawing.steps)
