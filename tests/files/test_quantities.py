import pytest

import funicular as fn
from funicular.core.model.fields import FORCE, INTENSITY, LENGTH
from funicular.core.model.quantities import Converter

IN_INCHES = Converter(fn.Units(length="in", force="kip"))
LENGTHS = {
    144: ["12ft-0in", "12'-0\"", "12'", "12 FEET", "12 ft."],
    150: ["12'-6\"", "12' 6\"", "12'6", "12′–6″", "12’-6”", "12'-6''", "12 ft. 6 in.", "12 Feet 6 Inches", "12 1/2 ft"],
    145: ["12ft1in", "12ft-1in", "12' - 01\""],
    148.5: ["12 ft 4 1/2 in", "12'-4-1/2\"", "12'-4½\"", "12'-4.5\"", "12'-4 1⁄2\""],
    144.75: ["12'-3/4\"", "12'-0 3/4\""],
    -150: ["-12'-6\"", "−12 ft 6 in"],
    -6: ["-0'-6\"", '-6"'],
    -1.5: ['-1 1/2"', "-1½ in"],
    0.375: ['3/8"', "⅜ in"],
}


@pytest.mark.parametrize(("text", "inches"), [(text, inches) for inches in LENGTHS for text in LENGTHS[inches]])
def test_feet_and_inches(text, inches):
    assert IN_INCHES(text, LENGTH) == inches


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("12'-14\"", "12 inches or more"),
        ('11/2"', "not a proper fraction"),
        ('1/0"', "not a proper fraction"),
        ("12'000", "not a unit"),
        ("12.5ft-0in", "exponent"),
        ("12m-0cm", "exponent"),
        ("12m1", "exponent"),
        ("12 m^7/m^6", "exponent"),
        ("12 m 50 cm", "not a unit"),
    ],
)
def test_a_length_in_doubt(text, message):
    with pytest.raises(fn.InputError, match=message):
        IN_INCHES(text, LENGTH)


def test_units_of_trades_and_programs():
    convert = Converter(fn.Units())
    assert convert("5 kN/m1", INTENSITY) == convert("5 kN m-1", INTENSITY) == 5
    assert convert("1 Tonf", FORCE) == convert("1 MTon", FORCE) == 9.80665
    assert IN_INCHES("500 lbs.", FORCE) == 0.5


def test_feet_and_inches_in_a_place(tmp_path):
    text = '[arch]\nshape = "parabola"\nspan = 20\nrise = 4\n[[loads]]\ntype = "point"\nat = "12′-6″"\ndown = 1'
    (tmp_path / "arch.toml").write_text(text, encoding="utf-8")
    assert fn.read(tmp_path / "arch.toml").loads[0].at == 3.81
