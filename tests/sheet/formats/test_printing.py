"""Stated scales, against a ruler laid on what Chromium prints and on the PNG."""

import io
import re
import struct

import numpy as np
import pytest
from pypdf import PdfReader
from pytest import approx

import funicular as fn
from funicular.core.model.style import PAPERS
from funicular.sheet.formats.matplotlib_output import dots_per_inch

MM = 25.4 / 72
# A 24 m span with 60 kN at its middle: H = 45 kN gives a sag of 8 m, so each string is 4 √13 m and each ray 15 √13 kN.
CABLE = fn.Cable(span=24, thrust=45, loads=[fn.PointLoad(at=12, down=60)])
STRING, RAY = 4 * 13**0.5, 15 * 13**0.5


def lines_on(page):
    """The printed lengths, in millimetres, of the straight lines that slope 2 in 3, as the strings and rays do."""
    lengths, last = [], np.zeros(2)

    def visit(operator, operands, matrix, _):
        nonlocal last
        if operator in (b"m", b"l"):
            point = np.array(operands, float) @ np.reshape(matrix[:4], (2, 2)) + matrix[4:]
            run, climb = np.abs(point - last) * MM
            if operator == b"l" and climb == approx(2 / 3 * run, rel=1e-3):
                lengths.append(np.hypot(run, climb))
            last = point

    texts = []
    page.extract_text(visitor_operand_before=visit, visitor_text=lambda text, *_: texts.append(text))
    return lengths, "\n".join(texts)


@pytest.mark.parametrize(
    "choices",
    [
        *({"paper": paper} for paper in PAPERS),
        {"paper": "A4", "scale": 200},
        {"scale": 200},
        {"scale": 20},
        {"force_scale": 5},
    ],
    ids=str,
)
@pytest.mark.sampled(4)
def test_the_html_sheet_prints_at_the_scales_it_states(choices, browser, tmp_path):
    drawing = fn.draw(fn.solve(CABLE), **choices)
    tab = browser.new_page()
    tab.set_content(drawing.save(tmp_path / "sheet.html").read_text(encoding="utf-8"))
    pages = PdfReader(io.BytesIO(tab.pdf(prefer_css_page_size=True))).pages
    tab.close()
    measured, headings = [], 0
    for page in pages:
        lengths, text = lines_on(page)
        assert text.strip(), "a blank page"
        headings += text.count("Form diagram, 1:")
        stated = re.search(r"Form diagram, 1:([\d.]+)", text), re.search(r"Force diagram, 1 cm = ([\d.]+) kN", text)
        # The first steps have no true strings yet.
        if all(stated) and lengths:
            assert approx(1000 * STRING / float(stated[0][1]), rel=1e-3) in lengths
            assert approx(10 * RAY / float(stated[1][1]), rel=1e-3) in lengths
            measured.append(page)
    assert headings == 1 + len(drawing.steps)
    assert len(measured) >= 2
    if "paper" in choices:
        size = sorted((float(side) * MM for side in measured[0].mediabox[2:]), reverse=True)
        assert size == approx(PAPERS[choices["paper"]], abs=0.5)


@pytest.mark.slow
def test_a_png_of_a1_has_300_dots_an_inch(tmp_path):
    data = fn.draw(fn.solve(CABLE), paper="A1").save(tmp_path / "sheet.png").read_bytes()
    assert sorted(struct.unpack(">II", data[16:24])) == approx([594 / 25.4 * 300, 841 / 25.4 * 300], abs=1)
    assert struct.unpack_from(">I", data, data.index(b"pHYs") + 4)[0] == round(300 / 0.0254)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_paper_has_300_dots_an_inch(paper):
    assert dots_per_inch(fn.draw(fn.solve(CABLE), paper=paper)._scene) == 300
