"""A workbook is read as it looks on the screen."""

import zipfile

import pytest
from openpyxl import Workbook
from openpyxl.worksheet.formula import ArrayFormula

import funicular as fn

ARCH = '[arch]\nshape = "parabola"\nspan = 20\nrise = 4\nhinges = ["crown"]\n'


def book_of(*rows, merged=(), **formats):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell, code in formats.items():
        book.active[cell].number_format = code
    return book


@pytest.fixture
def read(tmp_path):
    def saved(book, more="", replace=()):
        path = tmp_path / "loads.xlsx"
        book.save(path)
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name).decode() for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, text in parts.items():
                for old, new in replace:
                    text = text.replace(old, new)
                archive.writestr(name, text)
        (tmp_path / "arch.toml").write_text(f'{ARCH}[[loads]]\ntype = "table"\nfile = "loads.xlsx"\n{more}')
        return fn.read(tmp_path / "arch.toml")

    return saved


def loads(problem):
    return [(load.case, load.at, load.down, load.right) for load in problem.loads]


@pytest.mark.parametrize(
    ("code", "stored", "kilonewtons"),
    [
        (r"0\ \N", 1500, 1.5),
        (r"0\ \k\N", 15, 15),
        ("0 N", 1500, 1.5),
        ('0" lbs."', 1000, 4.4482216152605),
        ('0.0,"kN"', 3000, 3),
        ('#,##0.0,," MN"', 2_000_000, 2000),
        ('#,##0" N"', 1500, 1.5),
        ('General" N"', 1500, 1.5),
        ('0.00E+00" N"', 1500, 1.5),
        ('"P = "0" N"', 1500, 1.5),
        ('"N "0', 1500, 1.5),
        ("#,##0 [$N-409]", 1500, 1.5),
        ('[Blue]0" N"_);[Red](0" N");"-"', -1500, -1.5),
        ('0" N";[Red]-0', -1500, -1.5),
        ('[>=1000]0.0," kN";0" N"', 1500, 1.5),
        ('[>=1000]0.0," kN";0" N"', 500, 0.5),
        ('0" N down";0" N up"', -500, -0.5),
        ('# ?/4" Tonf"', 0.5, 4.903325),
        ('_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', 1500, 1500),
        (r"#\'##0.00", 1500, 1500),
        ("#.##", 1.5, 1.5),
        ("@", 15, 15),
    ],
)
def test_number_formats(read, code, stored, kilonewtons):
    assert read(book_of(["x", "down"], [5, stored], B2=code)).loads[0].down == pytest.approx(kilonewtons)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ('0" kN/m"', "wrong dimension"),
        ('0" tons"', "easily mistaken"),
        ("0%", "percentage"),
        ("#,##0,", "in thousands"),
        ('0" x1000 N"', "not a unit"),
        ('0"."000" kN"', "between the digits"),
    ],
)
def test_a_number_format_in_doubt(read, code, message):
    with pytest.raises(fn.InputError, match=f"row 2, column down: .*{message}"):
        read(book_of(["x", "down"], [5, 1500], B2=code))


def test_feet_and_names_in_formats(read):
    [load] = read(book_of(["x", "down", "case"], [10, 1, 2], A2=r"0\'", C2='0" N"')).loads
    assert (load.at, load.case) == (3.048, "2")


@pytest.mark.parametrize(("code", "warning"), [('0" Tonnen"', "'Tonnen' in the number format"), ('0" N"', "row 3")])
def test_what_a_format_leaves_open_is_said(read, code, warning):
    [said] = fn.solve(read(book_of(["x", "down"], [5, 10], [6, 10], B2=code))).warnings
    assert warning in said


def test_a_merged_case_and_place(read):
    rows = [["case", "x", "down"], ["snow", 5, 10], [None, None, 10], [None, 7, 30], ["Checked"], ["wind", 8, 1]]
    problem = read(book_of(*rows, merged=["A2:A4", "B2:B3", "A5:C5"]))
    assert loads(problem) == [("snow", 5, 10, 0), ("snow", 5, 10, 0), ("snow", 7, 30, 0), ("wind", 8, 1, 0)]


@pytest.mark.parametrize(
    ("rows", "merged"),
    [
        ([["x", "Force [N]"], [None, "Fx", "Fy"]], ["A1:A2", "B1:C1"]),
        ([["x", "Fx", "Fy"], [None, "N"]], ["A1:A2", "B2:C2"]),
        ([["x", "Fx (N)", "Fy (N)"], []], ["A1:A2", "B1:B2", "C1:C2"]),
    ],
)
def test_a_merged_header(read, rows, merged):
    assert loads(read(book_of(*rows, [5, 1000, -2000], merged=merged))) == [("dead", 5, 2, 1)]


@pytest.mark.parametrize(
    ("rows", "merged", "message"),
    [
        ([["x", "down", "right"], [5, 10, 1], [6, None, 1]], "B2:B3", "row 3, column down: .*several rows"),
        ([["x", "down", "right"], [5, 10]], "B2:C2", "row 2, column right: .*several columns"),
        ([["x", "down"], [5, 10, 20]], "B1:C1", "heading is merged"),
    ],
)
def test_a_merged_force_is_in_doubt(read, rows, merged, message):
    with pytest.raises(fn.InputError, match=message):
        read(book_of(*rows, merged=[merged]))


def stored(value):
    """What gives a formula a stored value, however openpyxl's XML library writes an empty element."""
    return [(empty, f"<v>{value}</v>") for empty in ("<v />", "<v/>", "<v></v>")]


@pytest.mark.parametrize("row", [[5, 1, "=2*3", "snow"], [5, 1, 2, '="snow"']])
def test_a_formula_with_a_stand_in_of_zero(read, row):
    with pytest.raises(fn.InputError, match=r"row 2, .*never calculated"):
        read(book_of(["x", "down", "right", "case"], row), replace=stored(0))


def test_the_rest_of_an_uncalculated_array_formula(read):
    book = book_of(["x", "down", "remark", "right"], [5, 1, ArrayFormula("C2:D2", "=A2:B2"), 0])
    with pytest.raises(fn.InputError, match=r"column right: .*never calculated"):
        read(book, replace=stored(0))


def test_calculated_formulas(read):
    book = book_of(["x", "down", "right"], [5, 1, "=B2-1"])
    assert read(book, replace=[*stored(0), (' fullCalcOnLoad="1"', "")]).loads[0].right == 0
    assert read(book, replace=stored(7)).loads[0].right == 7


def test_a_hidden_sheet_is_read_only_by_name(read):
    book = book_of(["x", "down"], [5, 1])
    book.create_sheet("Loads").append(["x", "load"])
    book.active = 1
    book["Sheet"].sheet_state = "hidden"
    with pytest.raises(fn.InputError, match=r"no row names the columns x and down.*hidden sheet 'Sheet'"):
        read(book)
    assert loads(read(book, 'sheet = "Sheet"')) == [("dead", 5, 1, 0)]
