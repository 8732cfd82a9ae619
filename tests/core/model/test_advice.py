"""A hint, followed to the letter, gives the structure that was meant; or it says that this is not offered."""

import math
import re
import tomllib

import pytest
from pytest import approx

import funicular as fn
from funicular.files.problem.reading import Reader

ARCH = '[arch]\nshape = "circle"\nspan = 20\nrise = 10\nhinges = ["crown"]\n'
CABLE = "[cable]\nspan = 40\nsag = 4\n"
JOINTS = '[joints]\nA = [0, 0]\nB = [4, 3]\n[structure]\nsupports = { A = "pin", B = "roller" }\n'
MEMBER = JOINTS + '[[members]]\nends = ["A", "B"]\n'
# Each has @ where a key may go.
TABLES = {
    "top": "@\n" + ARCH,
    "arch": ARCH + "@",
    "dome": '[dome]\nshape = "circle"\nspan = 20\nrise = 10\n@',
    "cable": CABLE + "@",
    "structure": JOINTS + 'bars = ["A-B"]\n@',
    "bar": JOINTS + 'bars = [{ ends = ["A", "B"], @ }]',
    "member": MEMBER + "@",
    "support": MEMBER.replace('"roller"', '{ type = "roller", @ }'),
    "section": ARCH + "[section]\n@",
    "tie": ARCH + "[tie]\n@",
    "girder": CABLE + "[girder]\n@",
    "point": ARCH + '[[loads]]\ntype = "point"\nat = 1\n@',
    "distributed": ARCH + '[[loads]]\ntype = "distributed"\n@',
    "moving": ARCH + "[moving]\n@",
}


def problem(text):
    return Reader(None).problem(tomllib.loads(text))


def hint(text):
    with pytest.raises(fn.InputError) as raised:
        problem(text)
    return raised.value.faults[0].cause


def as_lines(advice):
    """The tables and the keys that a hint spells out."""
    advice = advice.partition(";")[2].partition(". [masonry]")[0].replace("[structure]", "")
    return "\n".join(re.findall(r'\[\[?[a-z]+\]\]?|\w+ = (?:"[^"]*"|\{.*?\}|\[.*?\]|[\d.e]+)', advice))


@pytest.mark.parametrize(
    ("text", "length"), [(ARCH, 10 * math.pi), (MEMBER, 5), (JOINTS + 'bars = ["A-B"]\n', 5)], ids=lambda _: ""
)
def test_the_hint_for_own_weight_weighs_the_whole_length(text, length):
    by_key = as_lines(hint(text + "self_weight = 2"))
    by_type = "[[loads]]\n" + as_lines(hint(text + '[[loads]]\ntype = "self_weight"'))
    for load in (by_key, by_type):
        if text == ARCH:
            load = load.partition("\non = ")[0]
        reactions = fn.solve(problem(text + load)).to_dict()["reactions"]
        assert sum(reactions[end]["fy"] for end in "AB") == approx(2 * length)


def test_the_hint_for_a_hinged_member_frees_both_ends():
    text = MEMBER.replace('"pin"', '"fixed"').replace("[4, 3]", "[4, 0]")
    load = '\n[[loads]]\ntype = "distributed"\ndown = 2'
    hinges = as_lines(hint(text + "hinged = true")).splitlines()[0]
    member = fn.solve(problem(text + hinges + load)).members["A-B"]
    assert approx((0, 2 * 4**2 / 8), abs=1e-9) == (member.at(0).M, member.at(2).M)


def test_the_hint_for_a_members_ei_gives_its_deflection():
    text = MEMBER.replace("[4, 3]", "[4, 0]")
    load = '\n[[loads]]\ntype = "point"\nat = 2\ndown = 48'
    member = fn.solve(problem(text + as_lines(hint(text + "EI = 32000")) + load)).members["A-B"]
    assert member.at(2).uy == approx(-(4**3) / 32000)


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("key", ["spring", "rotational_spring", "ky", "guided", "shear_release", "gradient", "tapered"])
def test_what_is_not_offered_gets_no_near_miss(table, key):
    said = hint(TABLES[table].replace("@", f"{key} = 1"))
    assert "not offered" in said
    assert "=" not in said


@pytest.mark.parametrize("value", ['"spring"', '"guided"', '"elastic"', '{ type = "pin", spring = 5 }'])
def test_nor_does_such_a_support(value):
    assert "not offered" in hint(ARCH + f'supports = ["pin", {value}]')
    assert "not offered" in hint(MEMBER.replace('"roller"', value))


@pytest.mark.parametrize(
    ("table", "key", "advice"),
    [
        ("section", "EI", "two factors"),
        ("section", "EA", "two factors"),
        ("arch", "EI", "[section]"),
        ("top", "EI", "[section]"),
        ("dome", "EI", "equilibrium alone"),
        ("cable", "EI", "[girder]"),
        ("girder", "E", "E times I"),
        ("bar", "A", "E times A"),
        ("bar", "hinged", "always pinned"),
        ("bar", "start", 'ends = ["A", "B"]'),
        ("arch", "hinged", "both supports are pins"),
        ("member", "sag", "rise = -4"),
        ("support", "slope", "reaction"),
        ("structure", "support", '{ A = "pin"'),
        ("point", "fy", "reverse the sign"),
        ("point", "udl", '"distributed"'),
        ("distributed", "self_weight", 'per = "length"'),
        ("moving", "P", "axles"),
        ("arch", "slope", "use one of"),
    ],
)
def test_a_key_is_answered_for_its_table(table, key, advice):
    assert advice in hint(TABLES[table].replace("@", f"{key} = 1"))
