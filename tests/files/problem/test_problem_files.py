import json
import re

import jsonschema
import numpy as np
import pytest
from pytest import approx

import funicular as fn
from funicular.files.problem.schema import schema
from funicular.files.problem.syntax import parsed
from tests.problems import GALLERY, ROOT, random_problem, three_hinged

TEXT = """title = "Brücke é"
[arch]
shape = "parabola"
span = 20
rise = 4
hinges = ["crown"]

[[loads]]
type = "point"
at = 5
down = 16.5
"""
CLEAN = three_hinged(fn.PointLoad(at=5, down=16.5), title="Brücke é")


@pytest.fixture
def read(tmp_path):
    def written(content, name="problem.toml"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return fn.read(tmp_path / name)

    return written


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_however_notepad_saves_it(read, encoding, newline):
    problem = read(TEXT.replace("\n", newline).encode(encoding))
    assert problem == CLEAN
    assert any("cp1252" in warning for warning in fn.solve(problem).warnings) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("title", "page"), [("Трёхшарнирная арка под снегом", "cp1251"), ("三ヒンジアーチの表", "cp932")]
)
def test_other_code_pages(read, title, page):
    assert read(TEXT.replace("Brücke é", title).encode(page)).title == title


def test_words_in_any_letter_case(read):
    assert read(TEXT.upper().replace("BRÜCKE É", "Brücke é")) == CLEAN


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("16.5", "16,5", "line 11: a decimal comma.*write down = 16.5"),
        ('"parabola"', "“parabola”", 'line 3: curly quotes.*write shape = "parabola"'),
        ("16.5", "−16.5", "line 11: a typographic minus.*write down = -16.5"),
        ("16.5", "16.5 kN", 'write down = "16.5 kN"'),
        ('["crown"]', "[crown]", r'write hinges = \["crown"\]'),
        ("16.5", '"16,5 kN"', r"loads\[0\].down: .*decimal point"),
        ("span = 20", 'span = "20 kN"', "arch.span: 'kN' is the wrong dimension.*give a length"),
        ("span = 20", 'span = "20 m**9**9**9"', "arch.span: .*is not a unit"),
        ("16.5", '"3 tons"', "short, long or metric"),
        ("16.5", '"10 mN"', "write MN"),
        ("span = 20", "spam = 20", "arch.spam: unknown key; did you mean 'span'"),
        ('"parabola"', '"parabolla"', "arch.shape: .*did you mean 'parabola'"),
        ("rise = 4", "rise = 4\nstations = [3]", r"arch.stations: this key belongs at the top"),
        ("[[loads]]", "[loads]", r"\[\[loads\]\]"),
        ("[arch]", "format = 2\n[arch]", "upgrade funicular"),
        ("[arch]", "[cable]\n[arch]", "exactly one of"),
        ("[arch]", 'units = { length = "yd" }\n[arch]', "units.length: 'yd' is not known"),
    ],
)
def test_a_slip_is_named_with_its_mend(read, right, wrong, message):
    with pytest.raises(fn.InputError, match=f"problem.toml: .*{message}"):
        read(TEXT.replace(right, wrong))


@pytest.mark.parametrize(
    ("units", "table", "key", "text", "value"),
    [
        ("m kN", "section", "E", "200 GPa", 2e8),
        ("m kN", "section", "E", "210000 N/mm²", 2.1e8),
        ("m kN", "section", "I", "160e6 mm^4", 1.6e-4),
        ("m kN", "section", "I", "8360 cm4", 8.36e-5),
        ("ft kip", "section", "E", "29000 ksi", 29000 * 144),
        ("mm N", "section", "E", "30 gpa", 30_000),
        ("m kN", "section", "alpha", "6.5e-6 /degF", 6.5e-6 * 1.8),
        ("m kN", "distributed", "down", "1.2 kip/ft", 1.2 * 4.4482216152605 / 0.3048),
        ("m kN", "distributed", "down", "2 t/m", 2 * 9.80665),
        ("m kN", "point", "down", "30 t", 30 * 9.80665),
        ("m tf", "point", "down", "500 kg", 0.5),
        ("m N", "point", "down", "−3 KN", -3000),
        ("m kN", "point", "at", "2500 mm", 2.5),
        ("m kN", "point", "at", "12 500 mm", 12.5),
        ("m kN", "moment", "ccw", "12 kNm", 12),
        ("in lbf", "moment", "ccw", "2 kip-ft", 24_000),
        ("m kN", "temperature", "change", "30 °C", 30),
        ("m kN", "temperature", "change", "54 degF", 30),
        ("m kN", "settlement", "ccw", "0.18 deg", np.pi / 1000),
    ],
)
def test_quantities_with_units(read, units, table, key, text, value):
    others = {"point": {"at": 5}, "moment": {"at": 5}, "settlement": {"support": "A"}}.get(table, {})
    document = parsed(TEXT) | {"units": dict(zip(("length", "force"), units.split(), strict=True))}
    document["section"] = {"E": 1, "I": 1, "alpha": "1e-5 1/K"} | ({key: text} if table == "section" else {})
    document["loads"] = [] if table == "section" else [others | {"type": table, key: text}]
    problem = read(json.dumps(document), "problem.json")
    assert getattr(problem.section if table == "section" else problem.loads[0], key) == approx(value, rel=1e-13)


def test_fahrenheit_beside_a_plain_alpha_is_refused(read):
    text = TEXT + '[[loads]]\ntype = "temperature"\nchange = "50 degF"\n[section]\nE = 1\nI = 1\nalpha = 6.5e-6'
    with pytest.raises(fn.InputError, match="every temperature change and every alpha"):
        read(text)


def test_a_claim_may_carry_a_unit(read):
    assert read(TEXT + '[expect]\nthrust = "10312.5 N"\nextremes.M_max.x = "500 cm"').expect == {
        "thrust": 10.3125,
        "extremes.M_max.x": 5,
    }


ARRAYS = three_hinged(
    fn.PointLoads(at=np.array([1 / 3, 7]), down=[2, 1e-7]),
    title='"Quotes" \\ é',
    drawing=fn.Style(colours={"ink": "#123"}),
)
FOUND = fn.Arch(
    fn.Funicular(span=20, rise=4, loads=[fn.DistributedLoad(down=[1, 2])]),
    tie=fn.Tie(),
    expect={"stations": [{"y": 1}]},
)


@pytest.mark.parametrize(
    "source", [*GALLERY, *range(14), ARRAYS, FOUND], ids=lambda source: getattr(source, "stem", type(source).__name__)
)
@pytest.mark.sampled(2)
def test_a_saved_problem_reads_back_equal_and_fits_the_schema(source, tmp_path):
    problem = random_problem(source) if isinstance(source, int) else fn.read(source) if source in GALLERY else source
    for name in ("saved.toml", "saved.json"):
        assert fn.read(fn.write(problem, tmp_path / name)) == problem
    jsonschema.Draft202012Validator(schema()).validate(json.loads((tmp_path / "saved.json").read_text()))


def test_the_schema_refuses_what_the_reader_refuses():
    jsonschema.Draft202012Validator.check_schema(schema())
    validator = jsonschema.Draft202012Validator(schema())
    assert validator.is_valid(parsed(TEXT))
    for right, wrong in (("down", "dwon"), ("parabola", "square"), ("rise = 4", "radii = [1]"), ('type = "point"', "")):
        assert not validator.is_valid(parsed(TEXT.replace(right, wrong)))


@pytest.mark.parametrize("path", sorted((ROOT / "tests" / "format-1").glob("*.*[ln]")), ids=lambda path: path.name)
def test_files_of_format_1_always_open(path):
    """These files are never edited. Most hold closed-form answers under [expect]."""
    verification = fn.verify(fn.solve(fn.read(path)))
    assert verification.ok
    assert any(row.expected is not None for row in verification.rows) == ("expect" in path.read_text("utf-8"))


VALUES = [
    "0",
    "-1",
    "1e-300",
    "1e29",
    "1e-12",
    "nan",
    "inf",
    '"x"',
    '"A"',
    '"crown"',
    '"3 m"',
    "[]",
    "[1]",
    "[[0, 0]]",
    "{}",
    "true",
    "{ s = 1 }",
    "1979-05-27",
    "0.5",
    "7",
    "1e6",
]
# The slow ones are left out.
SEEDS = [
    path
    for path in sorted((ROOT / "tests" / "cases").glob("*.toml"))
    if not re.search("masonry-semi|two-rings", path.name)
]


def mutated(rng):
    lines = SEEDS[rng.integers(len(SEEDS))].read_text().splitlines()
    for _ in range(rng.integers(1, 3)):
        at, change = rng.integers(len(lines)), rng.random()
        numbers = list(re.finditer(r'-?\d[\d.e-]*|"\w+"', lines[at]))
        if change < 0.75 and numbers:
            found = numbers[rng.integers(len(numbers))]
            lines[at] = lines[at][: found.start()] + VALUES[rng.integers(len(VALUES))] + lines[at][found.end() :]
        elif change < 0.9:
            del lines[at]
        else:
            lines[at] = lines[at][: rng.integers(len(lines[at]) + 1)]
    return "\n".join(lines)


@pytest.mark.parametrize("batch", range(6))
@pytest.mark.sampled(3)
def test_a_mutated_file_gives_equilibrium_or_our_own_error(batch, read):
    rng, solved = np.random.default_rng(batch), 0
    for _ in range(80):
        text = mutated(rng)
        try:
            result = fn.solve(read(text))
            json.dumps(result.to_dict(), allow_nan=False)
            assert fn.verify(result).difference < 1e-7, text
            assert not re.search(r"\b(nan|inf)\b", fn.draw(result).svg()), text
            solved += 1
        except fn.FunicularError as error:
            assert error.cause, text
    assert solved > 10


def test_a_drawing_given_as_the_problem_is_told_where_it_goes(tmp_path):
    (tmp_path / "roof.dxf").write_text("  0\nSECTION\n  2\nHEADER\n")
    with pytest.raises(fn.InputError, match=r'write file = "roof\.dxf" in a problem file, under \[structure\]'):
        fn.read(tmp_path / "roof.dxf")
