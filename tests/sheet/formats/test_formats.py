import html
import re
import sys
from dataclasses import replace

import ezdxf
import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import funicular as fn
from tests.problems import GALLERY, three_hinged
from tests.sheet.test_svg import texts

TITLE = "<b>$x_ & é"
NAME = "$a^2$ 5%%d"
ARCH = three_hinged(fn.PointLoad(at=5, down=16, name=NAME), title=TITLE)


@pytest.fixture(scope="module")
def drawing():
    return fn.draw(fn.solve(ARCH))


def test_text_stays_text_in_svg_and_html(drawing, tmp_path):
    assert {TITLE, f"{NAME}: 16 kN"} <= set(texts(drawing.svg()))
    page = drawing.save(tmp_path / "sheet.html").read_text(encoding="utf-8")
    assert f"<h1>{html.escape(TITLE)}</h1>" in page
    assert "<b>" not in page
    assert page.count("<svg") == 1 + len(drawing.steps)
    assert not re.search(r"<script|<link|\b(src|href)=", page)
    assert all(f"<h2>{part}" in page for part in ("Input", "Drawing", "Results", "Construction", "Verification"))


def test_text_stays_text_in_pdf_and_the_page_has_its_paper_size(tmp_path):
    from pypdf import PdfReader

    [page] = PdfReader(fn.draw(fn.solve(ARCH), paper="A3").save(tmp_path / "sheet.pdf")).pages
    assert TITLE in page.extract_text()
    assert f"{NAME}: 16 kN" in page.extract_text()
    assert sorted(float(side) / 72 * 25.4 for side in page.mediabox[2:]) == approx([297, 420])


def test_png(drawing, tmp_path):
    from PIL import Image

    with Image.open(drawing.save(tmp_path / "sheet.png")) as image:
        assert image.info["Title"] == TITLE
        assert image.width == 2 * drawing._scene.width
        assert (23, 96, 184) in {colour for _, colour in image.convert("RGB").getcolors(1 << 20)}


def test_a_users_own_axes_takes_the_coordinates_of_the_form(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    axes = Figure().add_subplot()
    fn.draw(fn.solve(ARCH), panels=["form", "force"]).plot(axes)
    corners = np.concatenate([patch.get_path().vertices for patch in axes.patches])
    assert np.hypot(*(corners - [5, 6]).T).min() < 1e-9
    assert [text.get_parse_math() for text in axes.texts if text.get_text() == TITLE] == [False]


def test_text_stays_text_in_dxf(drawing, tmp_path):
    document = ezdxf.readfile(drawing.save(tmp_path / "sheet.dxf"))
    assert TITLE in [text.plain_text() for text in document.modelspace().query("TEXT")]
    # In CAD, %%% shows one per cent sign and "^ " one caret.
    assert "$a^ 2$ 5%%%%%%d: 16 kN" in [text.dxf.text for text in document.modelspace().query("TEXT")]


@pytest.mark.parametrize("path", GALLERY[::3], ids=lambda path: path.stem)
@pytest.mark.sampled(7)
def test_dxf_passes_the_audit(path, tmp_path):
    document = ezdxf.readfile(fn.draw(fn.solve(fn.read(path))).save(tmp_path / "sheet.dxf"))
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    assert all(entity.dxf.layer.startswith("FUNICULAR-") for entity in document.modelspace())


def test_the_points_of_a_dxf_are_the_shape_in_true_units(tmp_path):
    loads = [fn.PointLoad(at=7000, down=60), fn.PointLoad(at=13000, down=30)]
    form = fn.Form(points=[[1000, 500], [19000, 500]], thrust=100, loads=loads, units=fn.Units(length="mm"))
    document = ezdxf.readfile(fn.draw(fn.solve(form)).save(tmp_path / "form.dxf"))
    [axis] = document.modelspace().query('*[layer=="FUNICULAR-AXIS"]')
    assert document.units == ezdxf.units.MM
    assert np.array(axis.get_points("xy")) == approx(
        np.array([[1000, 500], [7000, 3500], [13000, 2900], [19000, 500]]), abs=1e-9
    )


@pytest.mark.parametrize(
    "loads",
    [
        [fn.PointLoad(at=6, down=60, right=5), fn.PointLoad(at=15, down=40)],
        [fn.DistributedLoad(down=[2, 9]), fn.PointLoad(at=6, down=60)],
        [fn.DistributedLoad(down=4, per="length"), fn.FillLoad(level=7, weight=3)],
        [fn.DistributedLoad(pressure=10)],
    ],
    ids=["polygon", "cubics", "weighted catenary", "circle"],
)
@pytest.mark.sampled(2)
def test_an_exported_form_reads_back_with_no_moment_under_its_own_load(loads, tmp_path):
    form = fn.solve(fn.Form(span=20, rise=6, loads=loads))
    fn.draw(form).save(tmp_path / "form.dxf")
    fn.write(replace(ARCH, hinges=[9], loads=loads), tmp_path / "arch.toml")
    arch = fn.solve(fn.read(tmp_path / "arch.toml", axis=tmp_path / "form.dxf"))
    assert max(arch.extremes.M_max.value, -arch.extremes.M_min.value) < 1e-9 * form.thrust * 6
    assert arch.length == approx(form.length, rel=1e-10)


def test_an_unknown_format_is_refused(drawing, tmp_path):
    with pytest.raises(fn.InputError, match=r"\.svg, \.png"):
        drawing.save(tmp_path / "sheet.jpg")
