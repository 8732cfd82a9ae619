"""Every key of the schema, on every kind: it changes the result or its warnings, or it is refused."""

import json

import pytest

import funicular as fn
from funicular.files.problem.reading import Reader
from funicular.files.problem.schema import schema

SCHEMA = schema()
POINT = {"type": "point", "at": 4, "down": 5, "case": "live"}
SPREAD = {"type": "distributed", "down": 3}
SPAN = {"loads": [SPREAD, POINT], "stations": [3]}
ARCH = SPAN | {"arch": {"shape": "parabola", "span": 12, "rise": 4}}
ELASTIC = {"E": 2e8, "I": 1e-4, "A": 0.01}
STONES = {"thickness": 1, "weight": 20, "blocks": 9}
AXLE = {"axles": [{"down": 1}]}
JOINTS = {"A": [0, 0], "B": [12, 0], "C": [5, 4]}
BARS = {"bars": [{"ends": ["A", "B"]}, "A-C", "C-B"], "supports": {"A": "pin", "B": {"type": "roller"}}}
ON_JOINT = [POINT | {"at": "C"}]
BEAM = {
    "structure": {"supports": {"A": "fixed", "B": {"type": "roller"}}},
    "joints": {"A": [0, 0], "B": [12, 0]},
    "members": [{"ends": ["A", "B"], "stations": [3]}],
    "loads": [SPREAD, POINT],
}
CABLE = SPAN | {"cable": {"span": 12, "sag": 2}}
GIRDER = CABLE | {"girder": {}, "loads": [POINT, SPREAD | {"on": "cable"}]}
DOME = {"dome": {"shape": "circle", "span": 12, "rise": 5}, "loads": [SPREAD]}
PROBLEMS = {
    "forces": {"forces": {}, "loads": [POINT | {"at": [4, 1]}]},
    "cable": CABLE,
    "family": SPAN | {"cable": {"span": 12, "thrust": [30, 40]}},
    "found span": SPAN | {"cable": {"sag": 2, "thrust": 40}},
    "zip line": CABLE | {"moving": AXLE},
    "girder": GIRDER,
    "deflected girder": GIRDER | {"girder": {"EI": 1e4}, "stability": {}},
    "form": SPAN | {"form": {"span": 12, "rise": 4}},
    "arch": ARCH,
    "elastic arch": ARCH | {"section": ELASTIC},
    "tied arch": ARCH | {"arch": ARCH["arch"] | {"supports": ["pin", "roller"]}, "tie": {}},
    "arch under traffic": ARCH | {"moving": AXLE},
    "buckling arch": ARCH | {"section": ELASTIC, "stability": {}},
    "funicular arch": ARCH | {"arch": ARCH["arch"] | {"shape": "funicular"}},
    "best arch": ARCH
    | {
        "arch": ARCH["arch"] | {"shape": "best", "hinges": ["crown"]},
        "combinations": {"all": {"dead": 1, "live": 1}, "own": {"dead": 1}},
    },
    "masonry": ARCH | {"masonry": STONES},
    "bridge": ARCH | {"masonry": STONES, "backfill": {"level": 5, "weight": 18}, "moving": AXLE},
    "truss": {"structure": BARS, "joints": JOINTS, "loads": ON_JOINT},
    "elastic truss": {"structure": BARS | {"EA": 1e5}, "joints": JOINTS, "loads": ON_JOINT},
    "found truss": {"structure": BARS, "joints": JOINTS, "loads": ON_JOINT, "find": {"y": ["C"], "forces": {"A-B": 5}}},
    "beam": BEAM,
    "elastic beam": BEAM | {"section": ELASTIC},
    "blocks": {
        "blocks": {"weight": 20},
        "rings": [{"shape": "circle", "points": [[0, 1], [6, 5], [12, 1]], "thickness": 1, "blocks": 7}],
        "piers": [{"outline": [[x, -1], [x + 3, -1], [x + 3, 2], [x, 2]]} for x in (-2.4, 11.4)],
        "loads": [POINT | {"at": [6, 5]}],
    },
    "dome": DOME,
    "masonry dome": DOME | {"masonry": STONES},
}
FURTHER_LOADS = [
    {"type": "point", "down": 2},
    {"type": "points", "at": [3, 4], "down": 2},
    {"type": "moment", "ccw": 2},
    SPREAD,
    {"type": "fill", "level": 6, "weight": 1},
    {"type": "temperature", "change": 20},
    {"type": "settlement", "support": "B", "down": 0.01},
]
# fmt: off
TRIED = {
    "span": 13, "points": [[0, 0], [12, 1]], "thrust": 35, "through": [5, -2], "length": 14, "max_force": 60,
    "EA": 1e4, "alpha": 1e-5, "strung": "dead", "rise": 3, "highest": 3, "sag": 1, "lowest": -1, "hinges": [5],
    "supports": ["fixed", "fixed"], "radii": [9], "segments": [[[0, 0], [6, 5], [12, 0]]], "case": "live",
    "loads": [POINT], "EI": 2e3, "weight": 15, "friction": 0.3, "strength": 400, "oculus": 1, "pole": [9, 2],
    "ground": [[[-9, -1], [-1, -1]], [[9, -1], [19, -1]]], "on": "A-B", "at": 7, "down": 1.5, "right": 0.7,
    "force": 3, "angle": 250, "y": 2, "ccw": 0.003, "start": 2, "end": 9, "pressure": 0.5, "per": "length",
    "level": 7, "change": 11, "support": "A", "offset": 1, "axles": [{"down": 2}], "lane": 0.5, "imperfection": 0.02,
    "I": 2e-4, "A": 0.02, "E": 1e8, "G": 8e7, "shear_area": 0.004, "law": "secant", "depth": 0.5, "thickness": 1.1,
    "parts": [{"start": 1, "end": 4, "I": 3e-4}], "blocks": 11, "face": "extrados", "spread": 20, "passive": 0.5,
    "section": {"E": 1e8, "I": 3e-4}, "stations": [7], "x": ["C"], "forces": {"A-C": -5}, "equal": [["A-C", "C-B"]],
    "least": "load_path", "misfit": 0.01, "prestress": 3, "courses": 2, "layer": "x", "sheet": "x", "file": "x",
    "cables": ["A-C"], "combinations": {"u": {"dead": 1.3}}, "moving": AXLE, "girder": {}, "stability": {}, "tie": {},
    "masonry": STONES, "backfill": {"level": 5, "weight": 18}, "joints": {"Z": [1, 1]}, "find": {"y": ["C"]},
    "members": [{"ends": ["A", "B"]}], "rings": PROBLEMS["blocks"]["rings"], "piers": PROBLEMS["blocks"]["piers"],
}
# These only name or show things, or say what the problem is.
NOT_TRIED = {
    "format", "$schema", "title", "description", "units", "expect", "drawing", "name", "type", "shape", "ends",
    "outline", "bars", "form", "cable", "arch", "structure", "dome",
}
# fmt: on
# What rightly changes nothing, by a word in the name of the problem.
RIGHTLY_IDLE = {
    # With no change of temperature; and a load's case, with no combinations.
    "": {"alpha", "case"},
    # The pole only moves the drawing, and a couple is the same anywhere.
    "forces": {"pole", "at"},
    # One axle has nothing to be offset from.
    "zip": {"offset"},
    # A ring's ends are as good as fixed. Loads on a road stand on its level surface.
    "masonry": {"supports"},
    "bridge": {"supports", "face", "per"},
    # Equilibrium alone decides.
    "truss": {"misfit", "temperature", "settlement"},
    # It is level, so its length is its projection.
    "girder": {"per"},
    # It is level, nothing pulls along it, and it is the only member.
    "beam": {"per", "A", "law", "on"},
}


def ways(part):
    part = SCHEMA["$defs"][part["$ref"].rpartition("/")[2]] if "$ref" in part else part
    members = part.get("anyOf", part.get("oneOf"))
    return [way for member in members for way in ways(member)] if members else [part]


def open_keys(value, parts, path=()):
    """The path of each table in some data, with each key that the schema allows there."""
    known = [way for part in parts for way in ways(part)]
    if isinstance(value, list):
        for index, each in enumerate(value):
            yield from open_keys(each, [way["items"] for way in known if "items" in way], (*path, index))
    elif isinstance(value, dict) and path != ("joints",):
        tables = [way.get("properties", {}) for way in known]
        yield from ((path, key) for key in sorted(set().union(*tables) - NOT_TRIED))
        others = [way["additionalProperties"] for way in known if way.get("additionalProperties")]
        for key, each in value.items():
            yield from open_keys(each, [table[key] for table in tables if key in table] or others, (*path, key))


def outcome(document):
    try:
        return fn.solve(Reader(None).problem(document)).to_dict()
    except fn.FunicularError:
        return None


def is_same(one, other):
    """A change of the last digits is no change."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(is_same(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(is_same, one, other))
    return one == (pytest.approx(other, rel=1e-9, abs=1e-11) if isinstance(other, float) else other)


def idle_keys(document, is_tried):
    whole, idle = outcome(document), set()
    for path, key in open_keys(document, [{"properties": SCHEMA["properties"]}]):
        table = changed = json.loads(json.dumps(document))
        for step in path:
            table = table[step]
        if is_tried(path) and table.get(key) != TRIED[key]:
            table[key] = TRIED[key]
            idle |= {key} if is_same(outcome(changed), whole) else set()
    return idle


def rightly_idle(name):
    return set().union(*(keys for word, keys in RIGHTLY_IDLE.items() if word in name))


QUICK = ("forces", "arch", "truss", "beam", "girder", "dome")
NAMES = [pytest.param(name, marks=[] if name in QUICK else pytest.mark.slow) for name in PROBLEMS]


@pytest.mark.parametrize("name", NAMES)
def test_no_key_of_a_table_is_passed_over(name):
    assert outcome(PROBLEMS[name])
    assert idle_keys(PROBLEMS[name], lambda path: path[:1] != ("loads",)) <= rightly_idle(name)


@pytest.mark.parametrize("name", [name for name in PROBLEMS if name not in ("best arch", "found span", "zip line")])
@pytest.mark.slow
def test_no_load_and_no_key_of_one_is_passed_over(name):
    document = PROBLEMS[name]
    place = next((load["at"] for load in document["loads"] if "at" in load), "crown")
    for load in FURTHER_LOADS:
        kind, loaded = load["type"], dict(document)
        where = {"at": place} if kind in ("point", "moment") else {}
        if "truss" in name and kind in ("distributed", "fill", "points"):
            where = {"on": "A-C"}
        if kind == "temperature":
            warmed = {"cable", "form", "section", "structure"} & set(document)
            loaded |= {key: document[key] | {"alpha": 1e-5} for key in warmed}
        loaded["loads"] = [load | where, *document["loads"]]
        if result := outcome(loaded):
            is_idle = is_same(result, outcome(document))
            idle = {kind} if is_idle else idle_keys(loaded, lambda path: path == ("loads", 0))
            assert idle <= rightly_idle(name), kind


def test_a_sideways_load_on_what_has_no_height_is_warned_of():
    sideways = SPREAD | {"right": 1}
    on_bar = PROBLEMS["truss"] | {"loads": [sideways | {"on": "A-B"}]}
    for document in (GIRDER | {"loads": [sideways]}, on_bar):
        [said] = outcome(document)["warnings"]
        assert said.startswith("The right load of loads[0]") and "comes to nothing" in said


def test_a_warm_girder_is_not_taken_for_a_warm_cable():
    warm = {"type": "temperature", "change": 20, "on": "girder"}
    document = GIRDER | {"cable": CABLE["cable"] | {"alpha": 1e-5}, "loads": [SPREAD, warm]}
    with pytest.raises(fn.InputError, match="acts on the cable"):
        fn.solve(Reader(None).problem(document))
