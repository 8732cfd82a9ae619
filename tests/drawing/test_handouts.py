"""Handouts, measured on the PDF itself against closed forms; and the frames that they are made of."""

import math
import re
from pathlib import Path

import pytest
from pypdf import PdfReader
from pytest import approx

import funicular as fn
from funicular.api.result import opened
from funicular.drawing.handout_pages import handout_pages
from funicular.drawing.sheet.scene import Line, Text
from tests.problems import ROOT

MILLIMETRES_A_POINT = 25.4 / 72
LOAD = fn.PointLoad(at=5, down=40)
# H = 40 × 5 / 2 / 4 = 25, so A = (25, 30) and B = (−25, 10); their lines meet at K = (5, 6).
ARCH = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=[LOAD])


def pages_of(problem, method=None, blank=False):
    solution, kind = opened(fn.solve(problem))
    return handout_pages(kind.sheet_of(solution, fn.Style(paper="A4")), method, blank=blank)


def items(page, name):
    return page.panel(name).items


def texts(page, name):
    return [item.text for item in items(page, name) if isinstance(item, Text)]


def lengths_on(page):
    """Of the straight lines, in millimetres of paper."""
    lengths, last = [], None
    for operands, operator in page.get_contents().operations:
        if operator in (b"m", b"l"):
            point = complex(*map(float, operands))
            if operator == b"l":
                lengths.append(abs(point - last) * MILLIMETRES_A_POINT)
            last = point
    return lengths


def test_one_method_is_one_document_at_the_scales_it_states(command):
    fn.write(ARCH, "arch.toml")
    assert command("handout", "arch.toml").stdout == "arch-handout.pdf\n"
    assert command("handout", "arch.toml", "--blank").stdout == "arch-exercise.pdf\n"
    pages, [exercise] = PdfReader("arch-handout.pdf").pages, PdfReader("arch-exercise.pdf").pages
    words = [page.extract_text() for page in (*pages, exercise)]
    [(ratio, force)] = {re.search(r"Lengths 1:([\d.]+), forces 1 cm = ([\d.]+) kN", text).groups() for text in words}
    for page in (*pages, exercise):
        assert sorted(float(side) * MILLIMETRES_A_POINT for side in page.mediabox[2:]) == approx([210, 297])
    assert "trial" not in " ".join(words)
    assert approx(1000 * math.hypot(5, 6) / float(ratio), rel=1e-4) in lengths_on(pages[-1])
    # The reaction at A, whose shaft stops 1.9 mm short inside its arrowhead.
    assert approx(10 * math.hypot(25, 30) / float(force) - 1.9, abs=0.05) in lengths_on(pages[-1])
    assert "B = 26.93 kN" in words[-2]
    assert "26.93" not in words[-1]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--method", "cremona"], "choose from three-force, three-points, eccentricity"),
        (["-o", "arch.toml"], "must end in .pdf"),
        (["--scale", "20"], "A4 cannot hold"),
        (["--force-scale", "0.001"], "A4 cannot hold"),
    ],
)
def test_what_cannot_be_done_is_refused(command, flags, cause):
    fn.write(ARCH, "arch.toml")
    run = command("handout", "arch.toml", *flags)
    assert (run.exit_code, cause in run.stderr) == (2, True)
    assert [path.name for path in Path().iterdir()] == ["arch.toml"]


@pytest.mark.parametrize(
    "name", ["three-loads", "scissors", "overhang", "resultant", "semicircle", "gable", "st-pauls-cone"]
)
@pytest.mark.sampled(2)
def test_an_exercise_gives_no_answer_away(name):
    [page] = pages_of(fn.read(next(ROOT.glob(f"gallery/*/{name}.toml"))), blank=True)
    roles = {item.role for panel in page.panels for item in panel.items}
    assert not [role for role in roles if re.search("thrust|pushing|pulling|cable|arch|polygon|resultant", role)]
    assert "force" not in {item.role for item in items(page, "force")}


def test_an_exercise_states_what_a_board_cannot_find():
    [page] = pages_of(fn.Cable(span=20, sag=4, loads=[fn.PointLoad(at=10, down=8)]), blank=True)
    # H = P L / 4 f.
    assert "the pole O lies 10 kN to the right of point a" in " ".join(texts(page, "title"))


def test_frames_keep_their_letters_and_name_nothing_twice():
    for page in pages_of(ARCH, "eccentricity")[1:]:
        assert {"a", "b"} <= set(texts(page, "force"))
    assert "tangent" in texts(pages_of(ARCH, "eccentricity")[-2], "form")
    _, *steps = pages_of(ARCH)
    assert not {"A", "B", "R"} & set(texts(steps[-1], "force"))
    assert "R" not in texts(steps[-1], "form")
    for page in steps:
        assert any(item.role == "fresh" for panel in page.panels for item in panel.items)
        form = page.panel("form")
        arrow = next(item for item in form.items if item.role == "force").runs[0]
        [line] = [item for item in form.items if isinstance(item, Line) and item.role == "action"]
        assert line.start.real == approx(5 * form.scale) == arrow[0].real
        assert line.end.imag < arrow[1].imag < arrow[0].imag < line.start.imag
