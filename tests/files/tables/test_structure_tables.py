"""Joints, bars and loads from tables. The triangle spans 8 and rises 3, so 60 at its apex gives -50 and +40."""

import jsonschema
import openpyxl
import pytest
from pytest import approx

import funicular as fn
from funicular.core.model.problem import provenance_of
from funicular.files.problem.reading import Reader
from funicular.files.problem.schema import schema
from funicular.files.problem.syntax import parsed

PROBLEM = """
[structure]
bars = { file = "bars.csv" }
supports = [{ at = [0, 0], type = "pin" }, { at = [8, 0], type = "roller" }]
[joints]
file = "joints.csv"
[[loads]]
type = "table"
file = "loads.csv"
"""
TABLES = {
    "joints": "name,x,y\nA,0,0\nB,8,0\nC,4,3",
    "bars": "from,to\nA,B\nA,C\nB,C",
    "loads": "joint,down\nC,60",
}


@pytest.fixture
def read(tmp_path):
    def reading(problem=PROBLEM, **tables):
        for name, text in (TABLES | tables).items():
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        (tmp_path / "truss.toml").write_text(problem)
        return fn.read(tmp_path / "truss.toml")

    return reading


def forces(problem):
    return [bar.N for bar in fn.solve(problem).bars.values()]


@pytest.mark.parametrize(
    "tables",
    [
        {},
        {"joints": "Node;X (mm);Y (mm);Z (mm)\nA;0;0;0\nB;8000;0;0\nC;4000;0;3000"},
        {"bars": "Bar|Node I|Node J\n---|---|---\n1|A|B\n2|A|C\n3|B|C"},
        {"loads": "x,y,Fy [N]\n4,3,-60000"},
        {"loads": "joint,down\n,-\nC,60"},
        {"joints": "name,x,y\nA,0,0\nü,8,0\nC,4,3", "bars": "from,to\nA,u\u0308\nA,C\nü,C"},
        {"loads": "x,y,z,down\n4,0,3,60"},
        {"loads": "joint,x,y,down\nC,4,3,20\n,4,3,40"},
        {"loads": "node,down\nC,15\nC,15\nC,30\nTotal,60"},
        {"loads": "node,down,name\nC,30,\nC,30,Total roof load"},
        {"loads": "x,y,down\n" + "4,3,0.1\n" * 600},
        {"loads": "joint,down\n" + "C,0.1\n" * 600},
    ],
)
def test_tables_give_the_triangle(read, tables):
    assert forces(read(**tables)) == approx([40, -50, -50])


@pytest.mark.parametrize("names", [("1", "2", "3"), ("1.1", "2", "1.10"), ("7", "a-b", "07"), ("file", "2", "2m")])
def test_awkward_names_keep_their_joints_when_saved(read, tmp_path, names):
    renaming = str.maketrans(dict(zip("ABC", names, strict=True)))
    problem = read(**{name: text.translate(renaming) for name, text in TABLES.items()})
    assert forces(problem) == approx([40, -50, -50])
    assert {path.name for path in provenance_of(problem).sources} >= {"joints.csv", "bars.csv", "loads.csv"}
    for name in TABLES:
        (tmp_path / f"{name}.csv").unlink()
    assert fn.read(fn.write(problem, tmp_path / "saved.toml")) == problem


def test_one_workbook_with_numbered_joints(read, tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "Nodes": [("Node", "x", "y"), (1.0, 0, 0), ("2", 8, 0), (3, 4, 3)],
        "Bars": [
            ("Start", "End", "EA (MN)", "Cable"),
            (1, 2, 200, True),
            ("1.0", 3, 100, False),
            (2.0, "3", 100, None),
        ],
        "Loads": [("Node", "Fy"), (3.0, -60)],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book["Nodes"]["A2"].number_format = "0.0_)"
    book.save(tmp_path / "all.xlsx")
    text = PROBLEM.replace("joints.csv", "all.xlsx").replace("loads.csv", "all.xlsx")
    problem = read(text.replace('"bars.csv"', '"all.xlsx", sheet = "bars"'))
    assert problem.cables == (fn.Bar(ends=["1", "2"], EA=200e3),)
    assert fn.solve(problem).joints["2"].ux == approx(40 * 8 / 200e3)


def test_a_joint_called_file_and_the_loads_option(read, tmp_path):
    text = PROBLEM.replace('file = "joints.csv"', "A = [0, 0]\nB = [8, 0]\nfile = [4, 3]").partition("[[loads]]")[0]
    read(text, bars=TABLES["bars"].replace("C", "file"), loads="joint,down\nfile,60")
    assert forces(fn.read(tmp_path / "truss.toml", loads=tmp_path / "loads.csv")) == approx([40, -50, -50])


def test_cables_come_from_a_type_or_a_table_of_their_own(read):
    typed = read(bars="from,to,type\nA,B,Cable\nA,C,beam\nB,C,bar")
    assert "taken as pin-ended bars: 'beam'" in " ".join(provenance_of(typed).notes)
    both = PROBLEM.replace("supports", 'cables = { file = "ties.csv" }\nsupports')
    assert read(both, bars="from,to\nA,C\nB,C", ties="from,to\nA,B") == typed
    assert typed.cables == ("A-B",)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("joints", "name,x,y\nA,0,0\nA,8,0", "row 3, column name: row 2 has the name 'A' too"),
        ("joints", "name,x,y\nA,0,0\nB,0,0", "row 3, column x: row 2 has a joint at the same place"),
        ("joints", "name,x,y\nA,0,0\n,8,0", "row 3, column name: this cell is empty"),
        ("joints", "x,y\n0,0", "no row names the columns joint and x"),
        ("bars", "from,to\nA,B\nA,D", "row 3, column to: there is no joint 'D'"),
        ("bars", "from,to\nA,B\nA,", "row 3, column to: this cell is empty"),
        ("bars", "from,to\nA,B\nB,A", "row 3: row 2 joins the same two joints"),
        ("bars", "from,to\nA,A", "row 2, column to: both ends"),
        ("bars", "from,to,EA\nA,B,-\nA,C,5", "row 2, column EA: '-' is not a number"),
        ("bars", "from,to,EA\nA,B,0", "row 2, column EA: EA must be greater"),
        ("bars", "from,to,area\nA,B,5", "row 2, column area: an area needs its E"),
        ("bars", "from,to,cable\nA,B,maybe", "row 2, column cable: 'maybe' is neither"),
        ("loads", "joint,down\n4,60", "row 2, column joint: there is no joint '4'"),
        ("loads", "x,y,down\n4,3,60\n8,0,", "row 3, column down: this row has no force"),
        ("loads", "joint,x,y,down\nC,8,0,60", r"row 2, column x: the joint C is at \(4, 3\)"),
        ("loads", "x,down\n4,60", "x alone does not say where"),
    ],
)
def test_a_fault_names_file_row_and_cause_and_comes_alone(read, name, text, message):
    with pytest.raises(fn.InputError, match=f"{name}.csv: {message}") as raised:
        read(**{name: text})
    assert len(raised.value.faults) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("supports", 'layer = "0"\nsupports', "structure.layer: a layer is part of a drawing"),
        ("supports", 'file = "bars.csv"\nsupports', "structure.file: this key takes a DXF drawing"),
        ('"bars.csv"', '"bars.csv", EA = 5', "structure.bars.EA: unknown key"),
        ('"joints.csv"', '"joints.csv"\nA = [1, 1]', "joints.A: the table has a joint of this name"),
        ('"joints.csv"', '"joints.csv"\nsheet = "S"', "only a workbook has sheets"),
        ('file = "joints.csv"', 'sheet = "S"', "joints.file: give the name of a file"),
    ],
)
def test_no_key_is_ignored(read, old, new, message):
    with pytest.raises(fn.InputError, match=message):
        read(PROBLEM.replace(old, new))


def test_the_page_opens_no_table_and_the_schema_knows_their_keys():
    jsonschema.validate(parsed(PROBLEM), schema())
    for text in (PROBLEM, PROBLEM.replace('file = "joints.csv"', "A = [0, 0]")):
        with pytest.raises(fn.InputError, match="no file is opened from here"):
            Reader(None).problem(parsed(text))
