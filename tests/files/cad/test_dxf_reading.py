"""Drawings as other programs save them: old or no headers, hidden geometry, fit points, site grids."""

import math
import re

import ezdxf
import numpy as np
import pytest
from ezdxf.xclip import XClip
from pytest import approx

from funicular.errors import InputError
from funicular.files.cad.dxf_axis import read_axis
from funicular.files.cad.dxf_flat import points_on, read_flat

GABLE = [(0, 0), (10, 4), (20, 0)]
GABLE_PIECES = [[[0, 0, 1], [10, 4, 1]], [[10, 4, 1], [20, 0, 1]]]
LINES = "0 LINE 8 0 10 0 20 0 11 10 21 4 0 LINE 8 0 10 10 20 4 11 20 21 0"
HEADERS = {
    "none": "",
    "empty": "0 SECTION 2 HEADER 0 ENDSEC",
    "R12": "0 SECTION 2 HEADER 9 $ACADVER 1 AC1009 0 ENDSEC",
    "R2000": "0 SECTION 2 HEADER 9 $ACADVER 1 AC1015 0 ENDSEC",
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "axis.dxf"


@pytest.fixture
def drawing():
    return ezdxf.new("R2010", units=6)


def read(path, *layers):
    notes = []
    return read_axis(path, layers, "m", notes), " ".join(notes)


def saved(drawing, path, *layers):
    drawing.saveas(path)
    return read(path, *layers)


def typed(path, entities, *layers, before="", after="0 ENDSEC 0 EOF", encoding="utf-8"):
    """Each word is a line of the file; a lone ~ is an empty one."""
    words = f"{before} 0 SECTION 2 ENTITIES {entities} {after}".split()
    path.write_text("\n".join(words).replace("~", "") + "\n", encoding=encoding)
    return read(path, *layers)


def middle(segment):
    return points_on(np.array(segment), 3)[1]


def on(layer):
    return {"dxfattribs": {"layer": layer}}


@pytest.mark.parametrize("header", HEADERS.values(), ids=HEADERS)
@pytest.mark.parametrize("markers", ["100 AcDbEntity 8 RIB 100 {}", "8 RIB", "100 {} 8 RIB"])
def test_newer_curves_keep_their_data_under_any_header(header, markers, path):
    def curve(kind, marker, tags):
        return typed(path, f"0 {kind} {markers.format(marker)} {tags}", "rib", before=header)[0]

    knots = "40 0 40 0 40 0 40 1 40 1 40 1"
    [parabola] = curve("SPLINE", "AcDbSpline", f"70 8 71 2 {knots} 10 0 20 0 10 10 20 8 10 20 20 0")
    assert middle(parabola) == approx([10, 4])
    mirror = "210 0 220 0 230 -1"
    [arc] = curve("LWPOLYLINE", "AcDbPolyline", f"90 2 70 0 10 0 20 0 42 0.4 10 -20 20 0 {mirror}")
    assert middle(arc) == approx([10, 4])
    half = curve("ELLIPSE", "AcDbEllipse", f"10 10 20 0 11 -10 21 0 40 0.4 41 0 42 {math.pi} {mirror}")
    assert half[0][-1][:2] == approx([10, 4])
    with pytest.raises(InputError, match="closed"):
        curve("LWPOLYLINE", "AcDbPolyline", "90 3 70 1 10 0 20 0 10 10 20 4 10 20 20 0")


@pytest.mark.parametrize("header", HEADERS.values(), ids=HEADERS)
def test_layers_blocks_and_paper_space_under_any_header(header, path):
    tables = "0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 OLD 70 1 62 7 0 ENDTAB 0 ENDSEC"
    gable = "0 LWPOLYLINE 8 0 90 3 10 0 20 0 10 10 20 4 10 20 20 0"
    blocks = f"0 SECTION 2 BLOCKS 0 BLOCK 8 0 2 RIB 70 0 10 0 20 0 {gable} 0 ENDBLK 0 ENDSEC"
    chord = "90 2 10 0 20 0 10 20 20 0"
    others = f"0 LWPOLYLINE 8 OLD {chord} 0 LWPOLYLINE 8 0 67 1 {chord} 0 LWPOLYLINE 8 0 60 1 {chord}"
    text = "0 TEXT 8 0 10 0 20 0 40 1 1 Rib 0 HATCH 8 0 0 MTEXT 8 0"
    segments, _ = typed(path, f"0 INSERT 8 0 2 RIB 10 0 20 0 {others} {text}", before=f"{header} {tables} {blocks}")
    assert segments == GABLE_PIECES


@pytest.mark.parametrize("handle", ["~", "0", "2F", "none"])
@pytest.mark.parametrize("header", HEADERS.values(), ids=HEADERS)
def test_empty_repeated_and_invalid_handles(handle, header, path):
    assert typed(path, LINES.replace("LINE", f"LINE 5 {handle}"), before=header)[0] == GABLE_PIECES


def test_a_whole_drawing_with_every_handle_empty(drawing, path):
    drawing.blocks.new("rib").add_lwpolyline(GABLE)
    drawing.modelspace().add_blockref("rib", (0, 0)).new_extension_dict()
    drawing.layout("Layout1").add_line((0, 0), (20, 0))
    drawing.saveas(path)
    path.write_text(re.sub(r"(?m)^  5\n[0-9A-F]+$", "  5\n", path.read_text()))
    assert read(path)[0] == GABLE_PIECES


def test_a_missing_end_is_noted_or_refused(path):
    assert "end-of-file" in typed(path, LINES, after="0 ENDSEC")[1]
    with pytest.raises(InputError, match="cut short"):
        typed(path, LINES, after="")


@pytest.mark.parametrize(
    "faulty",
    [
        "0 LINE 8 BAD 10 20 20 0 11 25,5 21 0",
        "0 ARC 8 BAD 10 0 20 0 40 1 50 1.#INF 51 90",
        "0 SPLINE 8 BAD 71 3 40 0 40 1 10 0 20 0 10 1 20 1",
    ],
)
def test_a_faulty_curve_matters_only_on_a_chosen_layer(faulty, path):
    assert typed(path, f"{LINES} {faulty}", "0")[0] == GABLE_PIECES
    with pytest.raises(InputError, match="on the layer 'BAD'"):
        typed(path, f"{LINES} {faulty}", "0", "BAD")


@pytest.mark.parametrize(
    ("written", "name", "encoding"),
    [
        (r"Tr\U+00E4ger", "TRÄGER", "ascii"),
        (r"\M+18BB4", "橋", "ascii"),
        ("Träger", "Träger", "cp1252"),
        ("Träger", "Träger", "utf-8"),
    ],
)
def test_layer_names_are_decoded(written, name, encoding, path):
    assert typed(path, LINES.replace("8 0", f"8 {written}"), name, encoding=encoding)[0] == GABLE_PIECES


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_names_beyond_the_code_page(form, version, path):
    drawing = ezdxf.new(version, units=0)
    drawing.layers.add("Старая").freeze()
    drawing.modelspace().add_line((0, 0), (20, 0), **on("Старая"))
    drawing.modelspace().add_polyline2d(GABLE, **on("Ось"))
    drawing.saveas(path, fmt=form)
    assert read(path)[0] == read(path, "ось")[0] == GABLE_PIECES


def with_chord_in_blocks(drawing, outer, inner, own):
    """A gable on RIB, and a chord two blocks deep that would close it."""
    drawing.layers.add("FROZEN").freeze()
    drawing.layers.add("OFF").off()
    drawing.blocks.new("chord").add_line((0, 0), (20, 0), **on(own))
    drawing.blocks.new("holder").add_blockref("chord", (0, 0), **on(inner))
    drawing.modelspace().add_lwpolyline(GABLE, **on("RIB"))
    return drawing.modelspace().add_blockref("holder", (0, 0), **on(outer))


@pytest.mark.parametrize(
    "layers", [("FROZEN", "RIB", "RIB"), ("RIB", "FROZEN", "RIB"), ("RIB", "RIB", "FROZEN"), ("OFF", "0", "0")]
)
@pytest.mark.parametrize("named", [(), ("RIB",)])
def test_what_cad_hides_is_not_read(layers, named, drawing, path):
    with_chord_in_blocks(drawing, *layers)
    assert saved(drawing, path, *named)[0] == GABLE_PIECES


@pytest.mark.parametrize("layers", [("OFF", "0", "RIB"), ("OFF", "RIB", "0"), ("RIB", "0", "0")])
def test_what_cad_shows_is_read(layers, drawing, path):
    drawing.layers.get("0").freeze()
    insert = with_chord_in_blocks(drawing, *layers)
    with pytest.raises(InputError, match="closed"):
        saved(drawing, path)
    insert.dxf.invisible = 1
    assert saved(drawing, path)[0] == GABLE_PIECES


def test_a_frozen_axis_layer_is_read_only_by_name(drawing, path):
    drawing.layers.add("FUNICULAR-AXIS").freeze()
    drawing.modelspace().add_line((0, 0), (9, 0), **on("FUNICULAR-AXIS"))
    with pytest.raises(InputError, match="every curve is hidden"):
        saved(drawing, path)
    drawing.modelspace().add_lwpolyline(GABLE, **on("NEW"))
    segments, notes = saved(drawing, path)
    assert segments == GABLE_PIECES
    assert "'NEW' is read" in notes
    segments, notes = read(path, "FUNICULAR-AXIS")
    assert segments == [[[0, 0, 1], [9, 0, 1]]]
    assert "hidden" in notes


@pytest.mark.parametrize("nested", [False, True])
def test_a_clip_is_refused_unless_it_hides_nothing(nested, drawing, path):
    drawing.blocks.new("small").add_lwpolyline([(0, 0), (5, 2), (10, 0)])
    drawing.blocks.new("large").add_blockref("small", (0, 0), dxfattribs={"xscale": 2, "yscale": 2})
    name, scale = ("large", 1) if nested else ("small", 2)
    clip = XClip(drawing.modelspace().add_blockref(name, (0, 0), dxfattribs={"xscale": scale, "yscale": scale}))
    clip.set_wcs_clipping_path([(0, 0), (20, 5)])
    assert saved(drawing, path)[0] == GABLE_PIECES
    clip.set_wcs_clipping_path([(-1, -1), (15, 5)])
    with pytest.raises(InputError, match="clipped"):
        saved(drawing, path)
    clip.disable_clipping()
    assert saved(drawing, path)[0] == GABLE_PIECES


def test_a_second_sheet_is_not_model_space(drawing, path):
    drawing.modelspace().add_lwpolyline(GABLE)
    for sheet in (drawing.layout("Layout1"), drawing.layouts.new("Second")):
        sheet.add_line((0, 0), (20, 0))
    assert saved(drawing, path)[0] == GABLE_PIECES


def test_what_cannot_be_read_is_named(path):
    notes = typed(path, f"{LINES} 0 INSERT 8 0 2 PIER 10 0 20 0 0 REGION 100 AcDbEntity 8 0 100 AcDbModelerGeometry")[1]
    assert "'PIER'" in notes
    assert "REGION" in notes


@pytest.mark.parametrize(
    ("tangents", "expected"),
    [
        # Cubics from (0, 0) to (20, 0) whose given tangents are 20 long; a free end has no curvature.
        ({}, (10, 0)),
        ({"start_tangent": (3, 4)}, (8.5, 3)),
        ({"end_tangent": (3, -4)}, (11.5, 3)),
        ({"start_tangent": (3, 4), "end_tangent": (3, -4)}, (10, 4)),
    ],
)
def test_fit_points_honour_each_tangent_and_are_called_a_guess(tangents, expected, drawing, path):
    drawing.modelspace().add_spline([(0, 0), (20, 0), (20, 0)], dxfattribs=tangents)
    [segment], notes = saved(drawing, path)
    assert middle(segment) == approx(expected)
    assert "fit points" in notes


@pytest.mark.parametrize("kind", ["fit", "control", "periodic"])
def test_a_closed_spline_is_no_axis(kind, drawing, path):
    points = [(0, 0, 0), (5, 3, 0), (15, 3, 0), (20, 0, 0)]
    spline = drawing.modelspace().add_spline(points if kind == "fit" else None)
    if kind == "control":
        spline.set_open_uniform(points)
    if kind == "periodic":
        spline.set_closed(points)
    spline.closed = True
    with pytest.raises(InputError, match="closed"):
        saved(drawing, path)


def test_a_gap_and_a_stray_outline_are_located_on_a_site_grid(drawing, path):
    space = drawing.modelspace()
    space.add_line((512_300, 5_412_300), (512_310, 5_412_304))
    right = space.add_line((512_310.003, 5_412_304), (512_320, 5_412_300))
    with pytest.raises(InputError, match=r"0\.003 wide, from \(512310, 5412304\) to \(512310\.003, 5412304\)"):
        saved(drawing, path)
    right.dxf.start = 512_310, 5_412_304
    space.add_lwpolyline([(512_330.25, 5_412_300), (512_331, 5_412_300), (512_331, 5_412_301)], close=True)
    with pytest.raises(InputError, match=r"closed outline passes through \(512330\.25, 5412300\)"):
        saved(drawing, path)


@pytest.mark.parametrize("normal", [(1, 0, 0), (-1, 0, 0), (3, -4, 0), (3, 4, 0)])
def test_an_arc_in_any_vertical_plane(normal, drawing, path):
    drawing.modelspace().add_arc((500_000, 100, 5_000_000), 15, 0, 180, dxfattribs={"extrusion": normal})
    segments, notes = saved(drawing, path)
    points = np.concatenate([points_on(np.array(segment), 7) for segment in segments])
    assert np.linalg.norm(points - points[0] - [15, 0], axis=1) == approx(15)
    assert "plane" in notes
    assert "hangs" not in notes


def test_a_hanging_axis_and_a_converted_unit_are_noted(drawing, path):
    drawing.modelspace().add_lwpolyline([(0, 0, 0.4), (20, 0, 0)], format="xyb")
    notes = saved(drawing, path)[1]
    assert "hangs below" in notes
    assert "converted" not in notes
    drawing.units = ezdxf.units.FT
    [segment], notes = saved(drawing, path)
    assert segment[-1][0] == approx(6.096)
    assert "as ft; its lengths were converted to m" in notes


def test_flat_pieces_need_not_form_a_chain(drawing, path):
    drawing.modelspace().add_lwpolyline(GABLE, close=True)
    drawing.saveas(path)
    flat = read_flat(path, [], "mm", [], table="truss")
    assert [piece.control[0, :2].tolist() for piece in flat.pieces] == [[0, 0], [10_000, 4_000], [20_000, 0]]
