"""The drawings as a real browser lays them out. A few cases show that the boxes which test_plates checks are true."""

import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, ImageFilter

import funicular as fn
from tests.problems import GALLERY, random_problem, three_hinged

FAULTS = """() => {
  const page = document.querySelector("svg").getBoundingClientRect();
  const boxed = (kinds) => [...document.querySelectorAll(kinds)].map((each) => [each, each.getBoundingClientRect()]);
  const faults = [], labels = boxed("text");
  for (const [each, box] of boxed("text, path, line"))
    if (box.left < page.left || box.top < page.top || box.right > page.right || box.bottom > page.bottom)
      faults.push(`off the page: ${each.textContent || each.getAttribute("class")}`);
  labels.forEach(([one, a], index) => {
    for (const [other, b] of labels.slice(0, index))
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
        faults.push(`overlap: ${one.textContent} | ${other.textContent}`);
  });
  for (const line of document.querySelectorAll(".form :is(.axis, .thrust, .cable, .arch)")) {
    for (let along = 0; along < line.getTotalLength(); along += 3) {
      const { x, y } = line.getPointAtLength(along).matrixTransform(line.getScreenCTM());
      const hit = labels.find(([, box]) => box.left < x && x < box.right && box.top + 1 < y && y < box.bottom - 1);
      if (hit) faults.push(`on a heavy line: ${hit[0].textContent}`);
    }
  }
  return faults;
}"""
FEW = [path for path in GALLERY if path.stem in ("bowstring", "gerber", "live-load", "moving-load", "pantheon-dome")]
MANY = [fn.PointLoad(at=0.2 + 0.33 * index, down=5 + index % 7, name=f"Hanger {index}") for index in range(60)]
HARD = {
    "sixty named loads": three_hinged(*MANY, title="A title that goes on and on, " * 12),
    "thousands": three_hinged(fn.PointLoads(at=np.linspace(0, 20, 5000), down=0.1)),
    "tall": fn.Arch(fn.Pointed(span=4, rise=22), hinges=["crown"], loads=[fn.DistributedLoad(down=3, per="length")]),
    "nearly vertical": fn.Cable(points=[[0, 0], [1, 60]], length=61, loads=[fn.DistributedLoad(down=1, per="length")]),
    "large family": fn.Form(span=20, thrust=list(range(40, 400, 20)), loads=MANY[::9]),
    "unloaded": three_hinged(title="Ωμέγα Жук WWW"),
}


@pytest.fixture(scope="module")
def page(browser):
    page = browser.new_page()
    yield page
    page.close()


def faults(page, drawing):
    page.set_content(f'<body style="margin: 0">{drawing.svg()}')
    return sorted(set(page.evaluate(FAULTS)))


@pytest.mark.parametrize("source", [*FEW, *HARD], ids=lambda source: getattr(source, "stem", source))
@pytest.mark.sampled(2)
def test_no_label_touches_another_and_nothing_leaves_the_page(source, page):
    problem = HARD.get(source) or fn.read(source)
    assert faults(page, fn.draw(fn.solve(problem))) == []


@pytest.mark.parametrize("seed", [0, 2, 6])
def test_nor_in_the_frames_or_on_paper(seed, page):
    result = fn.solve(random_problem(seed))
    for drawing in (*fn.draw(result).steps, fn.draw(result, paper="A3")):
        assert faults(page, drawing) == []


def test_the_check_sees_a_fault(page):
    drawing = fn.draw(fn.solve(three_hinged(MANY[9])))
    panels = drawing._scene.panels
    panels[2] = replace(panels[2], offset=panels[3].offset - 2000)
    panels.append(panels[1])
    assert {fault.split(":")[0] for fault in faults(page, drawing)} == {"off the page", "overlap"}


@pytest.mark.parametrize("path", FEW, ids=lambda path: path.stem)
@pytest.mark.sampled(2)
def test_a_second_renderer_shows_the_same(path, page):
    from resvg_py import svg_to_bytes

    svg = path.with_suffix(".svg").read_text(encoding="utf-8")
    page.set_content(f'<body style="margin: 0">{svg}')
    pictures = page.locator("svg").screenshot(), bytes(svg_to_bytes(svg_string=svg))
    one, other = (
        np.array(Image.open(io.BytesIO(each)).convert("L").filter(ImageFilter.GaussianBlur(2)), float)
        for each in pictures
    )
    # Blurring forgives the smoothing of edges; a missing word or line would differ by 60 or more.
    assert np.abs(one - other).max() < 45
