import numpy as np
import pytest

import funicular as fn

POINTS = [(0, 0), (5, 3.125), (20, 0)]
# The same points on a bearing of 3 north to 4 east, as northing, easting, elevation.
SURVEY = "1,7000.000,300.000,0.000,ARCH\n2,7003.000,304.000,3.125,CROWN 1\n5,7012.000,316.000,0.000,ARCH\n"
FORMS = {
    "Grasshopper": "{0, 0, 0}\n{5, 0, 3.125}\n{20, 0, 0}",
    "a panel with paths": "        {0;0}\n0. {0, 0, 0}\n1. {5, 3.125, 0}\n{0;1}\n0. {20, 0, 0}\n",
    "braces and decimal commas": "{0, 0, 0}\n{5, 0, 3,125}\n{20,0, 0, 0}",
    "brackets": "(0,0)\n(5,3.125)\n(20,0)",
    "Rhino in quotes": '"0,0,0"\n"5,0,3.125"\n"20,0,0"',
    "spaces": "  0.000   0.000\n  5.000   3.125\n 20.000   0.000",
    "spaces and decimal commas": "0,0 0,0\n5,0 3,125\n20,0 0,0",
    "spaces and a header": "# x (mm) z (mm)\n0 0\n5000 3125\n20000 0",
    "a comment": "# from the model\n0 0 0\n5.0 0 3.125\n20 0 0",
    "labels": "A,0,0\nP,5,3.125\nB,20,0",
    "the YZ plane": "2,0,0\n2,5,3.125\n2,20,0",
    "PNEZD": SURVEY,
    "PNEZD with spaces": SURVEY.replace(",", " "),
    "letters": "P,N,E,Z,D\n" + SURVEY,
    "words": "Point,Northing (m),Easting (m),Height (m),Code\n" + SURVEY,
    "a long section": "Chainage,Level\n0,0\n5,3.125\n20,0",
    "results beside the points": "x,y,N (kN),h\n0,0,-9,1\n5,3.125,-8,2\n20,0,-9,1",
}


@pytest.fixture
def read(tmp_path):
    def written(content):
        (tmp_path / "axis.txt").write_text(content)
        text = '[arch]\nshape = "polyline"\nfile = "axis.txt"\nhinges = ["crown"]\n'
        (tmp_path / "arch.toml").write_text(text + '[[loads]]\ntype = "distributed"\ndown = 1')
        return fn.read(tmp_path / "arch.toml")

    return written


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_points(read, form):
    assert np.array(read(FORMS[form]).shape.points) == pytest.approx(np.array(POINTS), abs=1e-9)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,0,0\n2,5,3\n3,10,0", "numbers of the points"),
        ("0. {0, 0, 0}\n1. <null>\n2. {20, 0, 0}", "row 2: .*is not a point"),
        ("{0,0,0}\n{5,0,3,5}\n{20,0,0}", "row 2: this point has 4 numbers"),
        ("Easting,Northing\n0,0\n5,3\n20,0", "a plan"),
        ("Easting,Northing,Elevation\n0,0,9\n5,3,9\n20,0,9", "a plan"),
        ("x,y,z\n0,0,0\n5,2,3\n10,-2,4\n20,0,0", "not in one plane"),
        ("0,0,0\n5,,3\n10,0,4\n20,0,0", "no row names"),
        ("0 0 0 1\n5 0 3 1\n20 0 0 1", "no row names"),
    ],
)
def test_points_in_doubt(read, content, message):
    with pytest.raises(fn.InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (SURVEY, "read as point, northing, easting"),
        ("x,y,z\n0,0,0\n5,0.01,3\n20,0,0", "projected"),
        (FORMS["a panel with paths"], "2 branches"),
        ("x,z\n0,0\n5,-3\n20,0", "hangs below"),
    ],
)
def test_what_was_assumed_is_said(read, content, warning):
    assert warning in " ".join(read(content)._provenance.notes)
