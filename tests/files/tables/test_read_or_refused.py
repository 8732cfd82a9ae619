"""A column or a row that could change the answer is read or refused, in text and in a workbook alike.

The triangle spans 8 and rises 3. By the method of joints, 60 down at its apex gives 40 in the tie and -50 in the
rafters, and 20 to the right adds 10 to the tie. The roller moves by N L / E A of the tie.
"""

import csv
import io
import math

import openpyxl
import pytest
from pytest import approx

import funicular as fn
from funicular.core.model.problem import provenance_of

SUPPORTS = 'supports = { 1 = "pin", 2 = "roller" }\n'
PROBLEM = f"""[structure]
bars = {{ file = "bars.csv" }}
{SUPPORTS}[joints]
file = "joints.csv"
[[loads]]
type = "table"
file = "loads.csv"
"""
JOINTS, BARS, LOADS = "Node,x,y\n1,0,0\n2,8,0\n3,4,3", "From,To\n1,2\n1,3\n3,2", "Node,Fy\n3,-60"


def beside(table, headings, *cells):
    """The table with further columns; one cell serves every row."""
    header, *rows = table.split("\n")
    cells = cells * len(rows) if len(cells) == 1 else cells
    return "\n".join([f"{header},{headings}", *(f"{row},{cell}" for row, cell in zip(rows, cells, strict=True))])


def as_cell(text):
    try:
        return float(text)
    except ValueError:
        return text or None


@pytest.fixture(params=["csv", "xlsx"])
def read(request, tmp_path):
    def reading(problem=PROBLEM, **tables):
        for name, text in ({"joints": JOINTS, "bars": BARS, "loads": LOADS} | tables).items():
            if request.param == "xlsx" and name in tables:
                book = openpyxl.Workbook()
                for row in csv.reader(io.StringIO(text)):
                    book.active.append(list(map(as_cell, row)))
                book.save(tmp_path / f"{name}.xlsx")
                problem = problem.replace(f"{name}.csv", f"{name}.xlsx")
            else:
                (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        (tmp_path / "truss.toml").write_text(problem)
        return fn.read(tmp_path / "truss.toml")

    return reading


def forces(problem):
    return [bar.N for bar in fn.solve(problem).bars.values()]


def notes(problem):
    return " ".join(provenance_of(problem).notes)


SAME = [
    (
        "joints",
        "Joint,CoordSys,XorR,Y,Z,GlobalX,GlobalY,GlobalZ\n1,A,0,0,0,0,0,0\n2,A,1,0,1,8,0,0\n3,A,4,0,1,4,0,3",
    ),
    ("joints", "Node,X,Y,Global X,Global Y\n1,0,0,0,0\n2,8,0,8,0\n3,0,1,4,3"),
    ("joints", "Joint,CoordSys,XorR,Z\nText,Text,mm,mm\n1,GLOBAL,0,0\n2,GLOBAL,8000,0\n3,GLOBAL,4000,3000"),
    ("joints", ",cm,cm\nNode #,X-Coord,Y-Coord\n1,0,0\n2,800,0\n3,400,300"),
    ("joints", "Coordinates in mm\nNode,x,y\n1,0,0\n2,8000,0\n3,4000,3000"),
    (
        "joints",
        "Node,Reference,Coordinate,Node Coordinates\nNo.,Node,System,X [m],Z [m]\n"
        "1,0,Cartesian,0,0\n2,0,Cartesian,8,0\n3,0,Cartesian,4,3",
    ),
    ("joints", JOINTS + "\n4,,\n5"),
    ("joints", beside(JOINTS, "Support", "Pinned", "roller", "")),
    ("joints", beside(JOINTS, "Fx,Fy,Mass", "0,0,5", ",,5", "0,-60,5")),
    ("bars", "Frame,JointI,JointJ,IsCurved,Length\nText,Text,Text,Yes/No,m\n1,1,2,No,8\n2,1,3,No,5\n3,3,2,No,5"),
    ("bars", "No,From,To,Length\n[-],[-],[-],[m]\n1,1,2,8\n2,1,3,5\n3,3,2,5\n4,,,0\n5"),
    ("bars", "Beam,Node A,Node B,Property Refn.,Material,Beta\n1,1,2,1,STEEL,0\n2,1,3,1,STEEL,0\n3,3,2,1,STEEL,0"),
    ("bars", "Bar,Node 1,Node 2,Section,Gamma (Deg)\n1,1,2,IPE 100,90\n2,1,3,IPE 100,0\n3,3,2,IPE 100,0"),
    ("bars", "Element,Topo 1,Topo 2,Group\n1,1,2,1\n2,1,3,1\n3,3,2,1"),
    ("bars", 'Line No.,Nodes No.\n1,"1,2"\n2,"1,3"\n3,"3,2"'),
    ("bars", "Member,Near,Far\n1,1,2\n2,1,3\n3,3,2"),
    ("bars", "Member,Start,End\nNo.,Node,Node\n1,1,2\n2,1,3\n3,3,2"),
    ("bars", beside(BARS, "Force (kN),Weight (kg),Release,Checked,Active", "40,12,pinned,yes,true")),
    ("joints", beside(JOINTS, "ux,uy", "0,0", "1,0", "1,1")),
    ("loads", beside(LOADS, "Mass (kg),Factor,Angle,Characteristic,Equipment", "6118,1,270,44,2 tanks")),
    ("bars", beside(BARS, "Stress (MPa),Strain,K,Level,Welded,Radius of gyration", "80,0.0004,1,1,yes,0.02")),
    ("joints", JOINTS + "\nTotal,12,3"),
    ("bars", beside(BARS, "Length", "8", "5", "5") + "\nTotal,,18"),
    ("bars", beside(BARS, "Note: prestress", "5")),
    ("loads", "Node,Fx,Fy\n1,,\n2,,\n3,0,-60\n4,,"),
    ("loads", "No,Node,Case,Fy\n1,3,dead,-60\n2,,dead,\n3,,,0"),
    ("loads", "Node,Load (kN)\n3,60"),
    ("loads", "Nodes,Case,Axis,Direction,Value\n3,L1,Global,Z,-60"),
    ("loads", "Node,Y Force\nText,N\n3,-60000"),
    ("loads", "Loads in N\nNode,down\n3,60000"),
    ("loads", "Node,Dead,Live,down\n3,10,15,25\n3,30,5,35"),
    ("loads", "Node,Area (m2),q (kN/m2),down,Level\n3,20,3,60,4"),
    ("loads", "Node,Fy,Direction,Mz\n3,-60,down,0"),
    ("loads", "Node,Case,Fy\n3,dead,-20\n3,dead,-40\n,dead,-60"),
    ("loads", "x,y,down,name\n4,3,30,Total dead\n4,3,30,Total live"),
]


@pytest.mark.parametrize(("name", "text"), SAME)
def test_ordinary_tables_give_the_triangle(read, name, text):
    assert forces(read(**{name: text})) == approx([40, -50, -50])


@pytest.mark.parametrize(
    "text",
    [
        "Node,x_force,Fy\n3,20,-60",
        "joint,Px,down\n3,20,60",
        "Node,Load X,Load Y\n3,20,-60",
        "Node,Horizontal,Vertical\n3,20,60",
        "Node,Force,Direction\n3,60,down\n3,30,right\n3,10,left",
        "Node,Dir,P\n3,GY,-60\n3,X,20",
    ],
)
def test_a_sideways_force_is_read(read, text):
    assert forces(read(loads=text))[0] == approx(50)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Area,E", "0.0005,200e6"),
        ("A (mm2),E (GPa)", "500,200"),
        ("Area mm²,E N/mm2", "500,200000"),
        ("Young's modulus [MPa],A_cm2", "200000,5"),
        ("EA,Area (mm2),E (GPa)", "100000,500,200"),
    ],
)
def test_area_and_modulus_give_the_stiffness(read, headings, cells):
    problem = read(bars=beside(BARS, headings, cells))
    assert fn.solve(problem).joints["2"].ux == approx(40 * 8 / 100e3)
    assert notes(problem) == ""


@pytest.mark.parametrize("header", ["i,j,E,A,I\n,,MPa,mm2,mm4", "Units: N and mm\ni,j,E,A,I"])
def test_the_textbooks_table_with_its_units_apart(read, header):
    rows = "".join(f"\n{ends},200000,500,2e6" for ends in ("1,2", "1,3", "3,2"))
    assert [(bar.EA, bar.EI) for bar in read(bars=header + rows).bars] == [approx((100e3, 400))] * 3


def test_an_area_takes_the_modulus_of_the_section(read):
    problem = read(PROBLEM + "[section]\nE = 200e6\nI = 1e-5", bars=beside(BARS, "Area", "0.0005"))
    assert fn.solve(problem).joints["2"].ux == approx(40 * 8 / 100e3)


def test_a_modulus_that_is_unlikely_in_the_problems_units_is_said(read):
    assert "0.21 GPa" in notes(read(bars=beside(BARS, "A,E", "500,210000")))


def test_prestress_between_two_pins_stays_in_the_tie(read):
    table = beside(BARS, "EA,Prestress (N),EI", "1e5,12000,50", "1e5,,50", "1e5,0,0")
    problem = read(PROBLEM.replace("roller", "pin"), bars=table)
    assert forces(problem) == approx([12, -50, -50])
    assert [bar.EI for bar in problem.bars] == [50, 50, None]


@pytest.mark.parametrize("heading", ["Cables", "is_cable", "Tension only?", "TensionOnly (y/n)"])
def test_cables_under_other_headings(read, heading):
    assert read(bars=beside(BARS, heading, "yes", "no", "")).cables == ("1-2",)


@pytest.mark.parametrize("gap", ["\n", "\n\nNODES\n", "\n" * 80])
@pytest.mark.parametrize("order", [(0, 1, 2, 3), (3, 2, 1, 0), (1, 3, 0, 2)])
def test_tables_one_under_another(read, gap, order):
    in_mm = "Node,x (mm),y (mm)\n1,0,0\n2,8000,0\n3,4000,3000"
    tables = [
        in_mm,
        BARS.replace("From,To", "StartNode,EndNode"),
        "Node,Fx,Fy\n3,20,-60",
        "Material,E,Density\nSteel,200,78",
    ]
    text = PROBLEM.replace("joints.csv", "all.csv").replace("bars.csv", "all.csv").replace("loads.csv", "all.csv")
    assert forces(read(text, all=gap.join(tables[index] for index in order))) == approx([50, -37.5, -62.5])


def test_joints_named_like_headings_and_units_end_no_table(read):
    problem = PROBLEM.replace("1 =", "M =").replace("2 =", "N =")
    tables = {"joints": "Node,x,y\nM,0,0\nN,8,0\nE,4,3", "loads": "Node,Fy\nE,-60"}
    assert forces(read(problem, bars="From,To,Type\nM,N,\nM,E,bar\nE,N,bar", **tables)) == approx([40, -50, -50])


@pytest.mark.parametrize(
    ("headings", "cells"), [("Support", ("pin", "Roller", "free")), ("Fix X,Fix Y", ("1,1", "0,1", "0,0"))]
)
def test_one_table_gives_joints_supports_and_loads(read, headings, cells):
    table = beside(beside(JOINTS, headings, *cells), "Fx,Fy", ",", ",", "20,-60")
    problem = read(PROBLEM.replace(SUPPORTS, "").replace("loads.csv", "joints.csv"), joints=table)
    assert forces(problem) == approx([50, -37.5, -62.5])


REFUSED = [
    ("joints", "Joint,XorR,Y,GlobalX\n1,0,0,0\n2,8,0,8\n3,4,1,4", "local beside global"),
    ("joints", beside(JOINTS, "CoordSys", "GLOBAL", "GLOBAL", "ROOF"), "row 4, column CoordSys: the axes 'ROOF'"),
    ("joints", beside(JOINTS, "CoordType", "Cartesian", "Cartesian", "Cylindrical"), "row 4.*cylindrical"),
    ("joints", beside(JOINTS, "Reference node", "0", "0", "1"), "Reference node.*from another joint"),
    ("joints", beside(JOINTS, "Support", "pin", "pin", ""), "row 3, column Support.*another support"),
    ("joints", beside(JOINTS, "Restraint", "yes", "yes", "yes"), "row 4, column Restraint.*no support"),
    ("joints", beside(JOINTS, "Ux,Uy", "1,1", "1,0", "0,0"), "row 3, column Ux.*another support"),
    ("joints", beside(JOINTS, "Fx", "0", "15", "0"), "row 3, column Fx: no load acts on the joint 2"),
    ("joints", beside(JOINTS, "Spring", "0", "900", "0"), "springs are not offered"),
    ("joints", JOINTS + "\nD;4;9", "row 5"),
    ("joints", JOINTS + "\nAll coordinates in mm", "row 5: a unit is not read from here"),
    ("joints", JOINTS + "\n4,5,", "row 5, column y: this cell is empty"),
    ("bars", beside(BARS, "Slack", "yes", "no", "no"), "'Slack'.*name it cable"),
    ("bars", beside(BARS, "Zugstab", "1", "0", "0"), "'Zugstab'.*name it cable"),
    ("bars", beside(BARS, "Role", "Cable", "strut", "strut"), "row 2, column Role"),
    ("bars", beside(BARS, "Type", "bar", "Compression only", "bar"), "row 3, column Type.*not offered"),
    ("bars", beside(BARS, "End release", "pinned", "fixed", "pinned"), "row 3, column End release.*members"),
    ("bars", beside(BARS, "Hinged", "yes", "no", "yes"), "row 3, column Hinged.*members"),
    ("bars", beside(BARS, "IsCurved", "No", "Yes", "No"), "IsCurved.*straight"),
    ("bars", beside(BARS, "Active", "true", "false", "true"), "row 3, column Active: every row counts"),
    ("bars", beside(BARS, "Stiffness", "900"), "Stiffness.*name it EA"),
    ("bars", beside(BARS, "Initial strain", "0.001"), "Initial strain.*misfit"),
    ("bars", beside(BARS, "Temperature", "30"), "Temperature.*temperature"),
    ("bars", beside(BARS, "Prestress (MPa)", "30"), "wrong dimension"),
    ("bars", beside(BARS, "E", "200e6"), "row 2, column E: E needs its area"),
    ("bars", beside(BARS, "EA,A (mm2),E (GPa)", "5000,500,200"), "row 2, column EA: E times the area is 100000"),
    ("bars", "From,To\n1,3\n3,2\nCABLES\nFrom,To\n1,2", "row 4: a title does not make cables"),
    ("bars", "From,To\n1,3\n3,2\n\nFrom,To,EA\n1,2,5", "row 5: a second table of this kind"),
    *(("loads", beside(LOADS, name, "20"), f"'{name}'") for name in ("H", "Wind", "Seitenkraft", "Angle", "M", "Qty")),
    ("loads", beside(LOADS, "Lateral", "60"), "'Lateral'"),
    ("loads", beside(LOADS, "Level 2 (kN)", "20"), "Level 2"),
    ("loads", beside(LOADS, "Type", "UDL"), "row 2, column Type: a table holds only point forces"),
    ("loads", beside(LOADS, "Axes", "Local"), "row 2, column Axes: only loads in global axes"),
    ("loads", beside(LOADS, "Unit", "kN/m"), "a column of units"),
    ("loads", beside(LOADS, "Include", "no"), "every row counts"),
    ("loads", "Node,Fy,Direction\n3,60,down", "row 2, column Direction: .*does not act 'down'"),
    ("loads", "Node,down,Direction\n3,60,X", "row 2, column Direction"),
    ("loads", "Node,Load\n3,-60", "may act up or down"),
    ("loads", "Node,Case,Fy\n3,dead,-30\n,live,-30", "row 3"),
    ("loads", "Node,Case,Fy\n3,dead,-10\n3,dead,-20\n,live,-30", "row 4"),
    ("loads", "Node,Fy\n3,-30\n,-30", "row 3"),
    ("loads", "Node,Fy,Name\n3,-10,\n3,-20,\n,-30,Crane", "row 4"),
    ("loads", "Node,Fy,Name\n3,-10,\n,-25,Total live load", "row 3: this row is not the sum"),
    ("loads", "x,y,down,Basis\n4,3,10,each\n4,3,25,total", "row 3: this row is called a total"),
    ("loads", LOADS + "\n\nNode,Fx\n3,20", "row 4: a second table of this kind"),
]


@pytest.mark.parametrize(("name", "text", "message"), REFUSED)
def test_what_could_change_the_answer_is_refused(read, name, text, message):
    with pytest.raises(fn.InputError, match=rf"{name}\.\w+: .*{message}"):
        read(**{name: text})


ARCH = '[arch]\nshape = "polyline"\nfile = "axis.csv"\nhinges = ["crown"]\n'


@pytest.mark.parametrize(
    "text",
    [
        "X,Y,GlobalX,GlobalY\n0,0,0,0\n5,0,4,3\n0,5,8,0",
        "Point,x,y\n1,0,0\n2,4,3\n3,8,0\nTotal,12,3",
        "Point,x,y\nText,cm,cm\n1,0,0\n2,400,300\n3,800,0\n4,,",
        "x,y,Coordinate system\n0,0,site\n4,3,site\n8,0,site\n\nLoads\nx,down\n4,60",
    ],
)
def test_points_of_an_axis(read, text):
    points = read(ARCH, axis=text).shape.points
    assert [math.dist(*pair) for pair in zip(points, [(0, 0), (4, 3), (8, 0)], strict=True)] == [0, 0, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y,CoordSys\n0,0,GLOBAL\n4,1,ROOF\n8,0,GLOBAL", "row 3, column CoordSys"),
        ("x,y,Bulge\n0,0,0.2\n4,3,0\n8,0,0", "Bulge"),
        ("No,x,y\n1,0,0\n2,,\n3,8,0", "row 3, column x: this cell is empty"),
    ],
)
def test_points_that_would_be_misread(read, text, message):
    with pytest.raises(fn.InputError, match=message):
        read(ARCH, axis=text)
