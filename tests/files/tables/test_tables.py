import datetime

import numpy as np
import pytest
from openpyxl import Workbook

import funicular as fn
from funicular.core.model.fields import FORCE
from funicular.core.model.quantities import Converter
from funicular.files.tables.headers import Wanted
from funicular.files.tables.table import Spreadsheet

ARCH = '[arch]\nshape = "parabola"\nspan = 20\nrise = 4\nhinges = ["crown"]\n'
CLEAN = "name,x,down,right\nRoof,2.5,12.5,0\nCrâne,7.25,1240.5,3.5\nSign,16.5,4.2,-1.25\n"
LOADS = [(2.5, 12.5, 0), (7.25, 1240.5, 3.5), (16.5, 4.2, -1.25)]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "clean": CLEAN,
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "code page": CLEAN.encode("cp1252"),
    "decimal commas": GERMAN,
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "quoted decimal commas": 'x,down,right\n"2,5","12,5",0\n"7,25","1240,5","3,5"\n"16,5","4,2","-1,25"',
    "thousands points": GERMAN.replace("1240", "1.240"),
    "thousands commas": CLEAN.replace("1240.5", '"1,240.5"'),
    "thousands spaces": GERMAN.replace("1240", "1\u202f240"),
    "thousands apostrophes": CLEAN.replace("1240", "1'240"),
    "typographic minus": CLEAN.replace("-", "−"),
    "titles and empty rows": "Loads, level 2\n\n,,,\n" + CLEAN.replace("\n", "\n\n") + "Checked in May\n",
    "other columns, order and case": "Right, Remark ,DOWN,X\n,a,12.5,2.5\n3.5,b,1240.5,7.25\n-1.25,,4.2,16.5",
    "units and y up": "x (mm);Fy [N];Fx/kN\n2500;-12500;0\n7250;-1240500;3,5\n16500;-4200;-1,25",
    "a row of units": "x,down,right\ncm,kN,N\n250,12.5,0\n725,1240.5,3500\n1650,4.2,-1250",
    "a row of dashes": CLEAN.replace("right\n", "right\n-,[-],-,---\n"),
    "units in cells": CLEAN.replace("12.5", "12500 N"),
    "a totals row": CLEAN + "Total,,1257.2,2.25",
    "a totals row that sums x": CLEAN + "TOTAL:,26.25,1257.2,2.25",
    "a totals row with no name": CLEAN + ",,1257.2,2.25",
    "a total under x": "x,down,right\n2.5,12.5,0\n7.25,1240.5,3.5\n16.5,4.2,-1.25\nSumme,1257.2,2.25",
    "a load named like a total": CLEAN.replace("Roof", "Total roof load").replace("Sign", "Sump"),
}
DOUBTFUL = {
    "row 2, column down: '1,240' may be 1240 or 1.240": "x;down\n2;1,240\n",
    "row 2, column down: '1.240' may be": "x;down\n2;1.240\n",
    "row 3, column down: .*different decimal marks": "x;down\n2,5;1\n3;4.25\n",
    "row 2, column 3: .*more cells than the header": "x,down\n2,5,12,5\n",
    "row 3, column down: 'n/a' is not a number": CLEAN.replace("1240.5", "n/a"),
    "row 3, column x: this cell is empty": CLEAN.replace("7.25", ""),
    "row 4, column x: x = 26.5 is off the span": CLEAN.replace("16.5", "26.5"),
    "row 1, column 'rigth': .*did you mean 'right'": CLEAN.replace("right", "rigth"),
    "row 1, column 'Mz': this column would be passed over": "x,Fx,Mz\n2,1,-5",
    "Fy and Fz both hold forces": "x,Fy,Fz\n2,1,-5",
    "down and Fz both hold forces": "x,down,Fz\n2,1,-5",
    "'12' may be feet or inches": "x (ft-in),down\n0,1\n3'-6\",1\n12,1",
    "only where all three are given": "x,F1,F2\n2,1,5",
    "row 2, column CoordSys: only loads in global axes": "x,CoordSys,Fy\n2,Local,-5",
    "row 2, column Fz: 'Ton' is easily mistaken": "x,Fz\nm,Ton\n2,-5",
    "the header says kN and this row says N": "x,down (kN)\nm,N\n2,5",
    "row 3: this row has fewer cells": "x down right\n2 5 1\n3 4",
    "row 2, column 4: this row has more cells": "name x down\nRoof 2 5 10",
    "row 2, column down: .*wrong dimension, a length": "x,down\n2,5'-6\"",
    "row 2, column case: this formula gives #N/A": "x,down,case\n2,5,#N/A",
    r"row 1, column down \(mm\): 'mm' is the wrong dimension": CLEAN.replace("down", "down (mm)"),
    "row 4, column down: this row is the sum": "x,down\n2,10\n5,20\n7,30",
    "no row names the columns x and down": "2.5,12.5\n",
    "say the same thing": "x,down,Fy\n2,1,-1",
    "row 2, column unit: a column of units": "x,down,unit\n5,1000,N",
    r"row 1, column 'Wind \(kN\)': this column would be passed over": "x,down,Wind (kN),qty\n5,10,30,2",
    "no load under the header": "x,down\n",
}


def with_table(tmp_path, content, name="loads.csv", more=""):
    if content is not None:
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    (tmp_path / "arch.toml").write_text(f'{ARCH}[[loads]]\ntype = "table"\nfile = "{name}"\n{more}')
    return fn.read(tmp_path / "arch.toml")


def numbers(problem):
    return [(load.at, load.down, load.right) for load in problem.loads]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_loads(form, tmp_path):
    assert numbers(with_table(tmp_path, FORMS[form])) == LOADS


@pytest.mark.parametrize("message", DOUBTFUL)
def test_doubt_is_an_error_that_names_row_and_column(message, tmp_path):
    with pytest.raises(fn.InputError, match=rf"loads\[0\].file: loads.csv: .*{message}"):
        fn.solve(with_table(tmp_path, DOUBTFUL[message]))


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("x,down,Width (m),Level\n5,10,30,2", "not read: 'Width (m)', 'Level'"),
        ("Loads in N\nx,down\n5,10000", "the units above the header (N) were applied to down"),
        (CLEAN + "Total,,1257.2,2.25", "taken as a total and not as a load: row 5"),
        ("Units: N, m\nx (cm),down\n500,10000", "the units above the header (N, m) were applied to down"),
        ("x,down,Type\n5,10,Dead\n6,10,Live", "'Type' seems to name load cases"),
        ("x,down\n5,10\nSnow\n6,10", "row 3 seems to name a load case"),
        ("x,down,case\n5,10,snow\n6,10,", "row 3 names no case"),
        (",Force (Ton)\nx,down\n5,10", "a unit named above the header was not applied"),
        ("Case\n,x,down\nDead,5,10\nLive,6,10", "seems to name load cases"),
        ("x,Fz\n5,10", "positive upwards"),
        ("x,y,z,Fy\n5,0,0,-1\n5,0,6,-1", "the column z varies"),
        ("x,down\n5,0", "row 2, column x has no force"),
    ],
)
def test_what_was_passed_over_is_said(content, warning, tmp_path):
    [said] = fn.solve(with_table(tmp_path, content)).warnings
    assert warning in said


def test_a_load_case_column_in_any_letter_case(tmp_path):
    assert [load.case for load in with_table(tmp_path, "x,down,Load case\n5,10,Live\n6,1,").loads] == ["live", "dead"]


KIP, TONNE = 4.4482216152605, 9.80665
# Each holds a dead load of 1 down and a live load of 2 down and 3 to the right, 5 from the origin.
EXPORTS = {
    "SAP2000": (
        "TABLE:  Joint Loads - Force\nJoint,LoadPat,CoordSys,GlobalX,F1,F2,F3,M1,M2,M3\n"
        "Text,Text,Text,m,Tonf,Tonf,Tonf,Tonf-m,Tonf-m,Tonf-m\n1,DEAD,GLOBAL,5,0,0,-1,0,0,0\n1,LIVE,GLOBAL,5,3,0,-2,0,0,0",
        1,
        TONNE,
    ),
    "ETABS": (
        "Story,Output Case,Case Type,FX,FY,FZ,X,Y,Z\n,,,Kip,Kip,Kip,ft,ft,ft\n"
        "Base,Dead,LinStatic,0,0,-1,5,8,0\nBase,Live,LinStatic,3,0,-2,5,8,0",
        0.3048,
        KIP,
    ),
    "Robot": ("Case;X (m);FX (daN);FZ (daN)\ndead;5,00;0,0;-1,00\nlive;5,00;3,00;-2,00", 1, 0.01),
    "RFEM": ("Load Case\tX [m]\tP_X [kN]\tP_Z [kN]\ndead\t5\t0\t-1\nlive\t5\t3\t-2", 1, 1),
    "STAAD": ("L/C,X in,Force-X kips,Force-Y kips,Force-Z kips\ndead,5,0,-1,0\nlive,5,3,-2,0", 0.0254, KIP),
    "pages": ("Load Pattern,x,Fx,Fy\n,cm,N,N\ndead,5,0,-1\nLoad Pattern,x,Fx,Fy\n,cm,N,N\nlive,5,3,-2", 0.01, 0.001),
}


@pytest.mark.parametrize("program", EXPORTS)
def test_a_frame_programs_export(program, tmp_path):
    content, length, force = EXPORTS[program]
    problem = with_table(tmp_path, content)
    assert [load.case for load in problem.loads] == ["dead", "live"]
    expected = [(5 * length, force, 0), (5 * length, 2 * force, 3 * force)]
    assert np.array(numbers(problem)) == pytest.approx(np.array(expected))


def test_loose_forces_with_fz_stand_at_z(tmp_path):
    (tmp_path / "loads.csv").write_text("X,Y,Z,FX,FZ\n1,7,2,3,-4")
    (tmp_path / "forces.toml").write_text("[forces]")
    assert numbers(fn.read(tmp_path / "forces.toml", loads=tmp_path / "loads.csv")) == [((1, 2), 4, 3)]


def test_feet_and_inches_in_cells(tmp_path):
    content = 'x (mm),down\n12\'-6",1\n"2\'-1 1/2""",1\n10′,1\n6",1\n3 ft 3 in,1\n1\'000,1'
    assert [load.at for load in with_table(tmp_path, content).loads] == [3.81, 0.6477, 3.048, 0.1524, 0.9906, 1]


def test_a_table_with_no_x(tmp_path):
    bars = Wanted({"ea": FORCE}, (("from",), ("to",)), ("from", "to"), aliases={"from": ("joint i",)})
    (tmp_path / "bars.csv").write_text("Bars\nJointI;To;EA (MN)\n1;B;2")
    table = Spreadsheet(tmp_path / "bars.csv", None, bars, Converter(fn.Units()), [])
    [row] = table.rows
    assert (table.text(*row, "from"), table.text(*row, "to"), table.value(*row, "ea")) == ("1", "B", 2000)


def test_a_unit_in_a_cells_number_format(tmp_path):
    book = Workbook()
    book.active.append(["x", "down"])
    book.active.append([5, 1500])
    book.active["B2"].number_format = '0 "N"'
    book.save(tmp_path / "loads.xlsx")
    assert numbers(with_table(tmp_path, None, "loads.xlsx")) == [(5, 1.5, 0)]


def workbook(tmp_path, **sheets):
    book = Workbook()
    book.active.append(["Cover"])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "loads.xlsx")


def test_a_workbook(tmp_path):
    rows = [["Loads"], [], [None, "X [m]", "Down", "Right"], [None, 2.5, "12,5"], *([None, *row] for row in LOADS[1:])]
    workbook(tmp_path, Loads=[*rows, ["Total", None, "=SUM(C4:C6)"]])
    assert numbers(with_table(tmp_path, None, "loads.xlsx")) == LOADS
    workbook(tmp_path, Dead=rows, Snow=rows[:4])
    assert numbers(with_table(tmp_path, None, "loads.xlsx", 'sheet = "snow"')) == LOADS[:1]
    with pytest.raises(fn.InputError, match="'Dead', 'Snow' each hold"):
        with_table(tmp_path, None, "loads.xlsx")


@pytest.mark.parametrize(
    ("cell", "message"),
    [("=2*3", "never calculated"), (datetime.date(2024, 5, 2), "not a number"), (True, "not a number")],
)
def test_a_cell_that_only_looks_empty_or_numeric(cell, message, tmp_path):
    workbook(tmp_path, Loads=[["x", "down", "right"], [2, 5, cell]])
    with pytest.raises(fn.InputError, match=f"row 2, column right: .*{message}"):
        with_table(tmp_path, None, "loads.xlsx")


def test_a_long_table_becomes_arrays_by_case(tmp_path):
    rows = "".join(f"{x:.4f},0.01,{'snow' if x < 10 else ''}\n" for x in np.arange(0.005, 20, 0.01))
    problem = with_table(tmp_path, "x,down,case\n" + rows)
    assert [(load.case, len(load.at)) for load in problem.loads] == [("snow", 1000), ("dead", 1000)]
    assert fn.solve(problem).thrust == pytest.approx(20**2 / 32)


@pytest.mark.parametrize(
    "content",
    [
        "x,y\n0,0\n6,3.5\n20,0",
        "Point;X (mm);Y (mm)\n1;20000;0\n2;6000;3500\n3;6000;3500\n4;0;0",
        "0,2,0\n6,2,3.5\n20,2,0",
        "0;0\n6;3,5\n20;0",
    ],
    ids=["clean", "backwards in mm", "bare x y z", "bare with decimal commas"],
)
def test_axis_points(content, tmp_path):
    (tmp_path / "axis.csv").write_text(content)
    (tmp_path / "arch.toml").write_text('[arch]\nshape = "spline"\nfile = "axis.csv"')
    assert fn.read(tmp_path / "arch.toml").shape == fn.Spline(points=[[0, 0], [6, 3.5], [20, 0]])


def test_axis_points_from_a_workbook(tmp_path):
    workbook(tmp_path, Axis=[["x (ft)", "z (ft)"], [0, 0], [10, 5], [20, 0]])
    (tmp_path / "arch.toml").write_text(ARCH)
    shape = fn.read(tmp_path / "arch.toml", axis=tmp_path / "loads.xlsx").shape
    assert shape == fn.Parabola(points=[[0, 0], [3.048, 1.524], [6.096, 0]])
