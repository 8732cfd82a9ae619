import math

import ezdxf
import pytest
from ezdxf.math import rational_bspline_from_arc
from pytest import approx

import funicular as fn

PROBLEM = '[arch]\nfile = "axis.dxf"\nhinges = ["crown"]\n{}\n[[loads]]\ntype = "point"\nat = 8\ndown = 40\n'
EIGHTH = math.tan(math.pi / 8)


def on_ring(degrees):
    return 15 + 15 * math.cos(math.radians(degrees)), 15 * math.sin(math.radians(degrees))


def loose_pieces(space):
    space.add_arc((15, 0), 15, 50, 120)
    space.add_lwpolyline([(0, 0, -math.tan(math.radians(15))), (*on_ring(120), 0)], format="xyb")
    space.add_arc((15, 0), 15, 0, 50)
    space.add_arc((15, 0), 15, 0, 50)


def nested_blocks(space):
    space.doc.blocks.new("half", base_point=(1, 0)).add_ellipse((1, 0), (2, 0), 0.5, 0, math.pi / 2)
    whole = space.doc.blocks.new("whole")
    for side in (1, -1):
        whole.add_blockref("half", (0, 0), dxfattribs={"xscale": side * 1.5, "yscale": 3})
    space.add_blockref("whole", (15, 0), dxfattribs={"xscale": 5, "yscale": 5})


def annotated(space):
    space.add_arc((15, 0), 15, 0, 180)
    space.add_text("Arch")
    space.add_circle((15, 15), 0.2)
    space.add_linear_dim((0, -3), (0, 0), (30, 0)).render()
    space.doc.layers.add("old").off()
    space.add_line((0, 0), (30, 0), dxfattribs={"layer": "old"})


def millimetres(space):
    space.doc.units = ezdxf.units.MM
    space.add_arc((15_000, 0), 15_000, 0, 180)


SEMICIRCLES = {
    "arc": lambda space: space.add_arc((15, 0), 15, 0, 180),
    "lwpolyline from the right": lambda space: space.add_lwpolyline([(30, 0, 1), (0, 0, 0)], format="xyb"),
    "polyline": lambda space: space.add_polyline2d([(0, 0, -EIGHTH), (15, 15, -EIGHTH), (30, 0, 0)], format="xyb"),
    "ellipse": lambda space: space.add_ellipse((15, 0), (0, 15), 1, -math.pi / 2, math.pi / 2),
    "rational spline": lambda space: space.add_spline().apply_construction_tool(
        rational_bspline_from_arc((15, 0), 15, 0, 180)
    ),
    "mirrored arc": lambda space: space.add_arc((-15, 0), 15, 0, 180, dxfattribs={"extrusion": (0, 0, -1)}),
    "mirrored polyline": lambda space: space.add_lwpolyline(
        [(0, 0, 1), (-30, 0, 0)], format="xyb", dxfattribs={"extrusion": (0, 0, -1)}
    ),
    "XZ plane": lambda space: space.add_arc((15, 0, 7), 15, 0, 180, dxfattribs={"extrusion": (0, -1, 0)}),
    "loose pieces": loose_pieces,
    "nested blocks": nested_blocks,
    "annotated": annotated,
    "millimetres": millimetres,
}


def solved(tmp_path, build, keys="", version="R2010", **saving):
    document = ezdxf.new(version, setup=build is annotated, units=6 * (version != "R12"))
    build(document.modelspace())
    document.saveas(tmp_path / "axis.dxf", **saving)
    (tmp_path / "arch.toml").write_text(PROBLEM.format(keys))
    return fn.solve(fn.read(tmp_path / "arch.toml"))


@pytest.mark.parametrize("name", SEMICIRCLES)
def test_a_semicircle_however_it_was_drawn(name, tmp_path):
    result = solved(tmp_path, SEMICIRCLES[name])
    expected = 15 * math.pi, 40 * 8 / 30, math.sqrt(8 * 22), -160 * (math.sqrt(2) - 1)
    assert (result.length, result.thrust, result.at(8).y, result.extremes.M_min.value) == approx(expected, rel=1e-10)


def test_binary_and_unitless_drawings(tmp_path):
    assert solved(tmp_path, millimetres, fmt="bin").length == approx(15 * math.pi)
    old = solved(tmp_path, SEMICIRCLES["arc"], version="R12")
    assert (old.length, old.warnings) == (
        approx(15 * math.pi),
        ("axis.dxf states no unit; its lengths are taken in m.",),
    )


def test_lines_and_splines(tmp_path):
    def gable(space):
        space.add_line((20, 0), (10, 5))
        space.add_polyline3d([(0, 0, 0), (4, 2, 0), (10, 5.00001, 0)])

    assert solved(tmp_path, gable).thrust == approx(32, rel=1e-5)
    parabola = solved(tmp_path, lambda space: space.add_open_spline([(0, 0), (10, 8), (20, 0)], degree=2))
    assert parabola.at(5).y == approx(3, rel=1e-12)
    fitted = solved(tmp_path, lambda space: space.add_spline([(0, 0), (5, 3.5), (10, 4), (15, 3), (20, 0)]))
    assert fitted.at([5, 15]).y == approx([3.5, 3], rel=1e-7)


def test_several_layers_are_listed_and_one_can_be_chosen(tmp_path):
    def build(space):
        space.add_arc((15, 0), 15, 0, 180, dxfattribs={"layer": "Axis"})
        space.add_arc((15, 0), 16, 0, 180, dxfattribs={"layer": "Extrados"})

    with pytest.raises(fn.InputError, match=r"'Axis'.*'Extrados'.*layer ="):
        solved(tmp_path, build)
    assert solved(tmp_path, build, 'layer = "extrados"').length == approx(16 * math.pi)


def endless_block(space):
    space.doc.blocks.new("again").add_blockref("again", (0, 0))
    space.add_blockref("again", (0, 0))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (
            lambda space: [space.add_line((0, 0), (9, 5)), space.add_line((9.1, 5), (20, 0))],
            r"separate curves.*\(9.1, 5\)",
        ),
        (lambda space: [space.add_line((9, 5), end) for end in ((0, 0), (9, 0), (20, 0))], r"branch at \(9, 5\)"),
        (lambda space: space.add_lwpolyline([(0, 0), (9, 5), (20, 0)], close=True), "closed"),
        (lambda space: space.add_polyline3d([(0, 0, 0), (9, 5, 2), (20, 0, 7)]), "not in one plane"),
        (lambda space: space.add_text("nothing"), "holds no line"),
        (endless_block, "levels of blocks"),
    ],
)
def test_what_is_no_axis_is_refused(build, message, tmp_path):
    with pytest.raises(fn.InputError, match=f"arch.file: axis.dxf: .*{message}"):
        solved(tmp_path, build)


@pytest.mark.parametrize("share", [0, 0.1, 0.7])
def test_a_truncated_drawing_is_refused(share, tmp_path):
    solved(tmp_path, SEMICIRCLES["arc"])
    data = (tmp_path / "axis.dxf").read_bytes()
    (tmp_path / "axis.dxf").write_bytes(data[: int(share * len(data))])
    with pytest.raises(fn.InputError, match=r"axis\.dxf"):
        fn.read(tmp_path / "arch.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_drawing_that_went_through_an_editor(encoding, tmp_path):
    solved(tmp_path, millimetres)
    drawing = tmp_path / "axis.dxf"
    drawing.write_bytes(drawing.read_text().replace("\n", " \r\n").encode(encoding))
    assert fn.solve(fn.read(tmp_path / "arch.toml")).length == approx(15 * math.pi)
