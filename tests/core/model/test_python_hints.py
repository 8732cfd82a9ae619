"""A hint is in Python for a caller in Python, and in TOML for a file."""

import ast
import pickle
import re
import tomllib
from dataclasses import replace

import pytest
from pytest import approx

import funicular as fn
from funicular.core.model import advice
from funicular.core.model.python_hints import in_python, worded_for
from funicular.files.problem.reading import Reader
from tests.core.model.test_validation import UNSOLVABLE, WRONG
from tests.problems import ROOT

ARC = fn.Parabola(span=20, rise=4)
TABLES = "arch|cable|form|structure|dome|blocks|forces|section|tie|girder|masonry|backfill|stability|find|moving"
TOML = re.compile(rf'\[({TABLES}|joints|loads|members|rings|piers)\]|\w = ["\[{{]|\{{ \w+ = ')
JOINTS = {"joints": {"A": [0, 0], "B": [4, 0]}, "supports": {"A": "pin", "B": "roller"}}


def refusal(make):
    with pytest.raises(fn.FunicularError) as caught:
        fn.solve(make())
    return caught.value


def assert_is_python(text):
    assert not TOML.search(text), text
    for call in re.findall(r"fn\.\w+\((?:[^()]|\([^()]*\))*\)", text):
        node = ast.parse(call, mode="eval").body
        assert {each.arg for each in node.keywords} <= getattr(fn, node.func.attr).__dataclass_fields__.keys(), text


@pytest.mark.parametrize(
    ("hint", "make"),
    [
        ("give section=fn.Section(E=..., I=...)", lambda: fn.Arch(ARC, stability=fn.Stability())),
        (
            "give section=fn.Section(E=..., I=...)",
            lambda: fn.Arch(ARC, loads=[fn.SettlementLoad(support="B", right=1)]),
        ),
        ('write hinges=["crown"]', lambda: fn.Arch(ARC, hinged=True)),
        ('"crown" or {"s": ...}', lambda: fn.Arch(ARC, hinges=["top"])),
        (
            "as in at=[2, 7.5]",
            lambda: fn.Blocks(weight=1, piers=[{"outline": [[0, 0], [1, 0], [0, 1]]}], loads=[fn.PointLoad(at=1)]),
        ),
        ("use fn.Polyline(...)", lambda: fn.Circle(points=[[0, 0], [1, 1], [2, 2]])),
        ('such as shape="parabola"', lambda: fn.Member(ends=["A", "B"], rise=1)),
        ('such as shape="parabola"', lambda: fn.Structure(**JOINTS, members=[{"ends": ["A", "B"], "rise": 1}])),
        ("axles=[fn.Axle(down=1)]", lambda: fn.Cable(span=9, sag=1, moving=fn.Moving())),
        ("write loads=[...]", lambda: fn.Arch(ARC, loads=fn.PointLoad(at=1))),
        ("x = 21 is off the span", lambda: fn.Arch(ARC, stations=[21])),
        ("'[section] a = 1' is not a place", lambda: fn.Arch(ARC, stations=["[section] a = 1"])),
    ],
)
def test_hints(hint, make):
    error = refusal(make)
    assert hint in error.cause
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_a_hint_can_be_pasted():
    hint = refusal(lambda: fn.Arch(ARC, udl=10)).cause.partition("write ")[2]
    arch = eval(f"fn.Arch(ARC, hinges=['crown'], {hint})")
    assert fn.solve(arch).thrust == approx(10 * 20**2 / (8 * 4))


def test_the_forces_that_a_find_lacks():
    assert in_python('add forces = { "A-B" = 40, "B-C" = -2.5 }') == 'add forces={"A-B": 40, "B-C": -2.5}'


def test_refusals_of_every_sort():
    for make in (WRONG | UNSOLVABLE).values():
        assert_is_python(str(refusal(make)))


@pytest.mark.parametrize("kind", [fn.Arch, fn.Cable, fn.Structure, fn.Member, fn.Bar, fn.Section, fn.PointLoad])
def test_the_advice_on_every_key(kind):
    for key in " ".join(advice._ANSWERS).split():
        assert_is_python(str(refusal(lambda key=key: kind(**{key: object()}))))


def test_every_message_in_the_models_and_solvers():
    """So that a new message cannot use notation that is not translated."""
    texts = []
    for folder in ("core", "kinds", "statics"):
        for path in (ROOT / "funicular" / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "").endswith("Error") and node.args:
                    parts = getattr(node.args[0], "values", node.args[:1])
                    texts.append("".join(str(each.value) if isinstance(each, ast.Constant) else "7" for each in parts))
    hints = list(filter(TOML.search, texts))
    assert len(hints) > 30
    for hint in hints:
        assert_is_python(in_python(hint))


def test_a_file_keeps_its_own_notation():
    text = '[arch]\nshape = "parabola"\nspan = 20\nrise = 4\n[[loads]]\n'
    read = Reader(None).problem(tomllib.loads(text + 'type = "settlement"\nsupport = "B"\nright = 1'))
    assert refusal(lambda: read).cause.endswith("give a [section] with E and I")
    assert (
        "{ s = ... }" in refusal(lambda: Reader(None).problem(tomllib.loads(text + 'type = "point"\nat = "x"'))).cause
    )
    assert "fn.Section(" in refusal(lambda: replace(read, stability=fn.Stability())).cause
    assert worded_for(read, ["add [stability]"]) == ("add [stability]",)
    assert worded_for(fn.Arch(ARC), ["add [stability]"]) == ("add stability=fn.Stability(...)",)
