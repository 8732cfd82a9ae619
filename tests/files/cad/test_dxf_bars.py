"""Trusses from drawings. The king-post truss spans 8 and rises 3, so 60 at its apex gives -50 and +40."""

import random

import ezdxf
import jsonschema
import pytest
from pytest import approx

import funicular as fn
from funicular.core.model.problem import provenance_of
from funicular.files.problem.reading import Reader
from funicular.files.problem.schema import schema
from funicular.files.problem.syntax import parsed

CHORD, LEFT, RIGHT, POST = ((0, 0), (8, 0)), ((0, 0), (4, 3)), ((4, 3), (8, 0)), ((4, 3), (4, 0))
KING_POST = [CHORD, LEFT, RIGHT, POST]
FORCES = {"A-B": 40, "A-C": -50, "B-C": 0, "B-D": 40, "C-D": -50}
PROBLEM = """
[structure]
file = "truss.dxf"
supports = [{{ at = [0, 0], type = "pin" }}, {{ at = [8, 0], type = "roller" }}]
{}
[[loads]]
type = "point"
at = [4, 3]
down = 60
"""


def drawing_of(lines, texts=(), units=6):
    drawing = ezdxf.new("R2010", units=units)
    for start, end in lines:
        drawing.modelspace().add_line(start, end)
    for text, at in texts:
        drawing.modelspace().add_text(text, dxfattribs={"insert": at, "layer": "names"})
    return drawing


@pytest.fixture
def read(tmp_path):
    def reading(drawing, more=""):
        (drawing_of(drawing) if isinstance(drawing, list) else drawing).saveas(tmp_path / "truss.dxf")
        (tmp_path / "truss.toml").write_text(PROBLEM.format(more))
        return fn.read(tmp_path / "truss.toml")

    return reading


def forces(problem):
    return {name: bar.N for name, bar in fn.solve(problem).bars.items()}


def notes(problem):
    return " ".join(provenance_of(problem).notes)


def test_a_chord_is_split_and_names_do_not_depend_on_the_order_of_drawing(read):
    problem = read(KING_POST)
    assert dict(problem.joints) == {"A": (0, 0), "B": (4, 0), "C": (4, 3), "D": (8, 0)}
    assert forces(problem) == approx(FORCES)
    assert "joined" not in notes(problem)
    assert read([line[::-1] for line in reversed(KING_POST)]) == problem


def test_polylines_in_a_block_in_millimetres_in_the_xz_plane(read):
    drawing = drawing_of([], units=4)
    block = drawing.blocks.new("truss")
    block.add_polyline3d([(0, 0, 0), (4000, 0, 3000), (8000, 0, 0)], close=True)
    drawing.modelspace().add_blockref("truss", (0, 0), dxfattribs={"layer": "chords"})
    drawing.modelspace().add_line((4000, 0, 0), (4000, 0, 3000), dxfattribs={"layer": "webs"})
    drawing.modelspace().add_arc((0, 0), 500, 0, 90, dxfattribs={"layer": "door"})
    assert forces(read(drawing, 'layer = ["Chords", "webs"]')) == approx(FORCES)
    with pytest.raises(fn.InputError, match=r"'door', 'webs'; say which to read .* in \[structure\]"):
        read(drawing)


@pytest.mark.parametrize("miss", [0.002, -0.002])
def test_near_ends_are_joined_and_the_chord_stays_straight(read, miss):
    problem = read([CHORD, LEFT, ((4.001, 3), (8, 0)), ((4, 3), (4, miss))])
    assert forces(problem) == approx(FORCES)
    assert "2 ends that nearly met" in notes(problem)
    assert "greatest gap is 0.002" in notes(problem)


@pytest.mark.parametrize("end", [(4, 0.03), (4, -0.03)])
def test_a_wider_gap_is_left_open_and_told(read, end):
    problem = read([CHORD, LEFT, RIGHT, ((4, 3), end)])
    assert "A-D" in problem.bars
    assert f"NOT joined, at 1 joint: B (4, {end[1]}) by 0.03" in notes(problem)


def test_lines_that_cross_pass_each_other_unless_a_joint_is_written_there(read):
    cross = [((0, 0), (8, 6)), ((0, 6), (8, 0))]
    assert read(cross).bars == ("A-D", "B-C")
    assert read(cross, "[joints]\nmid = [4, 3]").bars == ("A-mid", "B-mid", "mid-C", "mid-D")


def test_doubles_laps_and_dots_count_for_nothing(read):
    problem = read([((0, 0), (6, 0)), ((5, 0), (8, 0)), LEFT, LEFT[::-1], RIGHT, POST, ((2, 2), (2, 2))])
    assert forces(problem) == approx(FORCES)
    assert "in 2 places and count once" in notes(problem)
    assert "next to none: 1 line" in notes(problem)


@pytest.mark.parametrize(
    ("kind", "add"),
    [
        ("ARC", lambda space: space.add_arc((4, 0), 4, 0, 180)),
        ("SPLINE", lambda space: space.add_open_spline([(0, 0), (2, 4), (6, 4), (8, 0)])),
        ("LWPOLYLINE", lambda space: space.add_lwpolyline([(0, 0, 0.5), (8, 0, 0)], format="xyb")),
    ],
)
def test_curves_are_refused_by_name(read, kind, add):
    drawing = drawing_of(KING_POST)
    add(drawing.modelspace())
    with pytest.raises(fn.InputError, match=rf"truss.dxf: the {kind} on the layer '0' is curved.*\[\[members"):
        read(drawing)


def test_texts_name_joints_only_where_that_is_plain(read):
    texts = [("L0", (-0.3, -0.3)), ("60 kN", (4, 3.4)), ("P", (8.2, 0)), ("Q", (8, 0.2)), ("S1", (2, 1.6))]
    drawing = drawing_of(KING_POST, texts)
    drawing.modelspace().add_mtext(r"{\fArial;U1}", dxfattribs={"insert": (4.1, 3.2)})
    assert list(read(drawing).joints) == ["L0", "J1", "U1", "J2"]
    drawing.layers.add("names").off()
    assert list(read(drawing).joints) == ["A", "B", "U1", "C"]


def test_a_text_that_is_too_far_off_never_means_another_joint(read):
    assert "B" not in read(drawing_of(KING_POST, [("B", (10, -2))])).joints


def test_written_joints_and_cables_stand_for_what_is_drawn(read):
    problem = read(KING_POST, 'cables = ["mid - A"]\n[joints]\nmid = ["4000 mm", 0]')
    assert forces(problem) == approx({"mid - A": 40, "A-B": -50, "mid-B": 0, "mid-C": 40, "B-C": -50})
    with pytest.raises(fn.InputError, match=r"name A to the joint at \(8, 0\), and \[joints\]"):
        read(drawing_of(KING_POST, [("A", (8.1, 0))]), "[joints]\nA = [0, 0]")


def test_a_member_goes_beside_the_lines_but_not_along_them(read):
    beam = '[[members]]\nends = ["A", "D"]'
    assert fn.solve(read([LEFT, RIGHT, POST], beam)).reactions["A"].fy == approx(30)
    with pytest.raises(fn.InputError, match=r"members\[0\]: it runs along the drawn bar A-B"):
        read(KING_POST, beam)


def test_a_long_truss_with_shaky_ends(read):
    chance, panels = random.Random(1), 200

    def shaken(x, y):
        return x + chance.uniform(-1e-3, 1e-3), y + chance.uniform(-1e-3, 1e-3)

    webs = [(shaken(2 * k + side, 0), shaken(2 * k + 1, 1)) for k in range(panels) for side in (0, 2)]
    problem = read([((0, 0), (2 * panels, 0)), ((1, 1), (2 * panels - 1, 1)), *webs])
    assert list(problem.joints) == [f"J{number}" for number in range(1, 2 * panels + 2)]
    assert len(problem.bars) == 4 * panels - 1
    assert "NOT joined" not in notes(problem)


def test_the_drawing_is_an_input_and_is_written_into_a_saved_problem(read, tmp_path):
    problem = read(KING_POST)
    with pytest.raises(fn.InputError, match="this is an input"):
        fn.draw(fn.solve(problem)).save(tmp_path / "truss.dxf")
    with pytest.raises(fn.InputError, match="--axis: only an"):
        fn.read(tmp_path / "truss.toml", axis=tmp_path / "truss.dxf")
    (tmp_path / "truss.dxf").unlink()
    assert fn.read(fn.write(problem, tmp_path / "saved.toml")) == problem


def test_the_page_opens_no_drawing_and_the_schema_knows_its_keys():
    document = parsed(PROBLEM.format('layer = "bars"'))
    jsonschema.validate(document, schema())
    with pytest.raises(fn.InputError, match=r"^structure.file: no file is opened from here[^\n]*$"):
        Reader(None).problem(document)


def test_a_refusal_shows_the_gap_that_made_the_mechanism(read, command):
    read([CHORD, LEFT, ((4.01, 3), (8, 0))])
    first, *rest = command("solve", "truss.toml").stderr.splitlines()
    assert "this is a mechanism" in first
    assert any(line.startswith("Warning: truss.dxf: a line is narrowly missed") for line in rest)


def test_names_from_texts_are_listed_and_a_lone_long_number_is_doubted(read):
    said = notes(read(drawing_of(KING_POST, [("450", (8.2, -0.2))])))
    assert "the name of 1 joint: 450." in said and "450 may be no name but a dimension" in said
    numbered = [("101", (0, -0.2)), ("102", (4, -0.2)), ("103", (8, -0.2))]
    assert "dimension" not in notes(read(drawing_of(KING_POST, numbered)))


def test_the_supports_that_a_refusal_offers_can_be_pasted_in(tmp_path):
    drawing_of([[(2500 + 1000 * x, 1000 * y) for x, y in line] for line in KING_POST], units=4).saveas(
        tmp_path / "a.dxf"
    )
    path = tmp_path / "a.toml"
    path.write_text('[structure]\nfile = "a.dxf"\n')
    with pytest.raises(fn.InputError) as refusal:
        fn.read(path)
    [line] = refusal.value.lines()
    path.write_text(
        path.read_text() + line.partition(" write ")[2] + '\n[[loads]]\ntype = "point"\ndown = 60\nat = "C"'
    )
    assert forces(fn.read(path)) == approx(FORCES)
    path.write_text(path.read_text().replace('"C"', "[6500, 3000]"))
    with pytest.raises(fn.InputError, match="Divided by 1000 it is at C"):
        forces(fn.read(path))


def test_many_loads_by_coordinates_take_x_and_y_apart(read):
    with pytest.raises(fn.InputError, match=r"write at = \[x, …\] and y ="):
        read(KING_POST, '[[loads]]\ntype = "points"\nat = [[4, 3], [4, 0]]\ndown = 30')
    problem = read(KING_POST, '[[loads]]\ntype = "points"\nat = [4, 4]\ny = [3, 0]\ndown = 30')
    assert forces(problem)["B-C"] == approx(30)


def with_block(drawing, name, lines, *places):
    block = drawing.blocks.new(name)
    for start, end in lines:
        block.add_line(start, end)
    for place in places:
        drawing.modelspace().add_blockref(name, place)
    return drawing


TRIANGLE = [((0, 0), (-0.3, -0.5)), ((-0.3, -0.5), (0.3, -0.5)), ((0.3, -0.5), (0, 0))]
ARROW = [((0, 0), (0, 1.5)), ((0, 0), (0.1, 0.3)), ((0, 0), (-0.1, 0.3))]
DIAMOND = [((0.2, 0), (0, 0.2)), ((0, 0.2), (-0.2, 0)), ((-0.2, 0), (0, -0.2)), ((0, -0.2), (0.2, 0))]


@pytest.mark.parametrize(
    ("name", "lines", "places"),
    [("A$C1", TRIANGLE, [(0, 0), (8, 0)]), ("P1", ARROW, [(4, 3), (12, 0)]), ("NODE", DIAMOND, [(4, 0)])],
)
def test_symbols_in_blocks_are_no_bars(read, name, lines, places):
    drawing = with_block(drawing_of(KING_POST), name, lines, *places)
    drawing.blocks[name].add_arc((0, 0), 0.05, 180, 270)
    problem = read(drawing)
    assert forces(problem) == approx(FORCES)
    assert f"named '{name}'" in notes(problem)


def test_blocks_that_carry_load_are_bars(read):
    drawing = with_block(drawing_of([]), "left", [LEFT, ((0, 0), (4, 0))], (0, 0))
    with_block(drawing, "right", [RIGHT, ((4, 0), (8, 0))], (0, 0))
    with_block(drawing, "post", [POST], (0, 0))
    problem = read(with_block(drawing, "S", TRIANGLE, (0, 0)))
    assert forces(problem) == approx(FORCES)
    assert "'left', 'post', 'right' are read as bars" in notes(problem)


def test_a_small_block_with_a_support_of_its_own_is_kept(read):
    raised = [tuple((x + 0.3, y + 0.5) for x, y in line) for line in TRIANGLE]
    drawing = with_block(drawing_of([((0.3, 0.5), (4, 3)), RIGHT]), "support", raised, (0, 0))
    assert len(read(drawing).bars) == 5
