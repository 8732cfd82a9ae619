"""The words that people try in place of ours, and what to answer."""

from collections.abc import Collection, Iterable, Mapping
from difflib import SequenceMatcher
from typing import Any

from funicular.core.model.advice import SELF_WEIGHT, advice_on, by_word, not_offered, table_with
from funicular.core.model.faults import Faults
from funicular.errors import as_word, nearest, shown, suggestion

# What a key may stand for; the first that the table at hand takes is meant.
_KEYS = by_word(
    {
        "height h f": "rise sag level depth thickness",
        "t depth": "thickness",
        "H horizontal_force horizontal_thrust": "thrust right rise",
        "sag dip drop": "sag rise",
        "rise": "sag",
        "l length": "span",
        "p load fy vertical up": "down",
        "w weight": "down lane weight",
        "q udl intensity": "down lane",
        "magnitude value size amount force": "down ccw change",
        "fx px horizontal left": "right",
        "m mz moment couple torque cw rotation": "ccw",
        "x position pos location place distance where": "at offset",
        "from begin x1 x0 x_start start_x": "start",
        "to until stop x2 x_end end_x": "end",
        "theta inclination slope": "angle",
        "kind type": "type shape",
        "geometry profile curve": "shape",
        "label id": "name",
        "name": "title",
        "dt delta_t temperature": "change",
        "tension t_max tmax": "max_force",
        "modulus young": "E",
        "inertia": "I",
        "area": "A",
        "density gamma unit_weight": "weight",
        "voussoirs n": "blocks",
        "mu": "friction",
        "nodes coordinates vertices": "joints points",
        "hinge pins": "hinges",
        "support bearings": "supports",
        "material": "section",
        "rope chain catenary": "cable",
        "vault": "arch",
    }
)
# The same for the words that keys take, such as a load's type.
_WORDS = by_word(
    {
        "udl uniform uniformly_distributed w q line spread snow": "distributed",
        "linear triangular trapezoidal uvl pressure wind": "distributed",
        "self_weight selfweight own_weight dead_weight sw weight gravity": "distributed",
        "p f force concentrated single nodal pointload point_load": "point",
        "m couple torque": "moment",
        "thermal heat": "temperature",
        "displacement movement": "settlement",
        "earth soil backfill": "fill",
        "arc round semicircle semicircular segmental": "circle",
        "straight line lines polygon frame": "polyline",
        "gothic": "pointed",
        "hinge hinged pinned": "pin",
        "clamped encastre built_in rigid": "fixed",
        "sliding rocker": "roller",
    }
)
_EXAMPLES = {
    "rise": "rise = 4",
    "sag": "sag = 4",
    "span": "span = 20",
    "level": "level = 6 (the y of the surface)",
    "depth": "depth = 0.6",
    "thickness": "thickness = 0.5",
    "thrust": "thrust = 150",
    "down": "down = 10 (positive downwards)",
    "right": "right = 10 (positive to the right)",
    "force": "force = 10 with angle = 270 (degrees, counter-clockwise from x)",
    "angle": "angle = 270 (degrees, counter-clockwise from x)",
    "ccw": "ccw = 10 (positive counter-clockwise)",
    "lane": "lane = 9",
    "weight": "weight = 20 (the unit weight times the width)",
    "change": "change = 30",
    "at": "at = 5",
    "offset": "offset = 1.2 (behind the head of the train)",
    "start": "start = 0",
    "end": "end = 10",
    "type": 'type = "point"',
    "shape": 'shape = "parabola"',
    "name": 'name = "snow"',
    "title": 'title = "Footbridge"',
    "max_force": "max_force = 200 (the greatest force; its horizontal part is thrust)",
    "E": 'E = "200 GPa"',
    "I": 'I = "160e6 mm^4"',
    "A": 'A = "5400 mm^2"',
    "blocks": "blocks = 20",
    "friction": "friction = 0.6",
    "joints": "[joints] above A = [0, 0]",
    "points": "points = [[0, 0], [20, 0]]",
    "hinges": 'hinges = ["crown"]',
    "supports": 'supports = ["pin", "roller"]',
    "section": '[section] above E = "200 GPa" and I = "160e6 mm^4"',
    "cable": "[cable] above span = 20 and sag = 4",
    "arch": '[arch] above shape = "parabola"',
}
# Where a table takes the key in a sense of its own.
_EXAMPLES_IN = {
    ("support", "angle"): "angle = 90 (the direction of a roller's reaction, square to the surface that it rolls on)",
    ("support", "at"): "at = [0, 0]",
    ("support", "type"): 'type = "pin"',
    ("structure", "supports"): 'supports = { A = "pin", B = "roller" }',
    ("member", "hinges"): 'hinges = ["A", "B"] (the joints, or other places, at which it is pinned)',
    ("member", "rise"): 'rise = 4 with shape = "parabola"',
    ("member", "points"): 'points = [[5, 3]] (those between its ends) with shape = "polyline"',
    ("member", "section"): 'section = { E = "200 GPa", I = "160e6 mm^4" }',
    ("member", "name"): 'name = "rib"',
    ("girder", "hinges"): "hinges = [20] (the x of a hinge between its ends)",
    ("tie", "at"): "at = [2, 18] (the x of its two ends)",
    ("settlement", "down"): "down = 0.01 (a length, positive downwards)",
    ("settlement", "right"): "right = 0.01 (a length, positive to the right)",
    ("settlement", "ccw"): "ccw = 0.002 (radians, positive counter-clockwise)",
    ("distributed", "down"): "down = 10 (per horizontal length, positive downwards)",
    ("cable", "sag"): "sag = 4 (downwards from the chord; what rises is a [form])",
    ("cable", "rise"): "rise = 4 (upwards from the chord; what hangs is a [cable])",
}
# Keys that are positive the other way from ours.
_REVERSED = ("fy", "up", "left", "cw")
_WORD_EXAMPLES = {
    "distributed": 'type = "distributed" with down = 10',
    "point": 'type = "point" with at = 5 and down = 10',
    "moment": 'type = "moment" with at = 5 and ccw = 10',
    "temperature": 'type = "temperature" with change = 30',
    "settlement": 'type = "settlement" with support = "B" and down = 0.01',
    "fill": 'type = "fill" with level = 6 and weight = 18',
    "circle": 'shape = "circle" with span = 20 and rise = 4',
    "pointed": 'shape = "pointed" with span = 8 and rise = 6',
    "polyline": 'shape = "polyline" with points = [[0, 0], [20, 0]]',
}
# Where the word that was tried says more than ours does alone.
_EXAMPLES_FOR = by_word(
    {
        "self_weight selfweight own_weight dead_weight sw weight gravity": SELF_WEIGHT,
        "linear triangular trapezoidal uvl": 'type = "distributed" with down = [0, 10] (at its start and its end)',
        "pressure": 'type = "distributed" with pressure = 10 (square to the axis)',
        "wind": 'type = "distributed" with right = 10 (per height), or pressure = 10 (square to the axis)',
        "semicircle semicircular": 'shape = "circle" with span = 20 and rise = 10',
    }
)
# By a word among the choices, which tells them from others, and then by the words that were tried.
_WORD_ADVICE = {
    "roller": by_word({"free none": "leave the joint out of supports"}),
    "straight": by_word(
        {
            "cable rope": 'a member bends; write cables = ["A-B"] in [structure] instead',
            "bar truss strut tie": 'a member bends; write bars = ["A-B"] in [structure] instead',
            "beam column line linear": 'write shape = "straight", or leave the key out',
        }
    ),
    "distributed": by_word(
        {
            "moving vehicle axle lane traffic train": "write [moving] above axles = [{ down = 100 }] or lane = 9",
            "prestress pretension misfit": 'it belongs to a bar, as in { ends = ["A", "B"], prestress = 50 }',
            "dead live imposed": 'that is a case: write case = "live" beside type = "point" or "distributed"',
        }
    ),
}
# Tables that people name after a kind of structure.
STRUCTURES = ("truss", "beam", "frame")
# How alike two words must be for one to be a slip of the pen: "rsie" is one for "rise", "slope" none for "shape".
_SLIP_LIKENESS = 0.75


def _plain(word: object) -> str:
    return as_word(word).strip().lower().replace("-", "_").replace(" ", "_")


def _misspelt(word: object, known: Collection[str]) -> str | None:
    close, plain = nearest(word, known), _plain(word)
    if close is None:
        return None
    is_slip = SequenceMatcher(None, plain, close.lower()).ratio() >= _SLIP_LIKENESS or sorted(plain) == sorted(close)
    return close if is_slip or (len(plain) > 2 and close.startswith(plain)) else None


def _or_one_of(close: str | None, known: Collection[str]) -> str:
    return f"did you mean {close!r}?" if close else suggestion("", known)


def natural_key(key: object, known: Collection[str]) -> str | None:
    """The known key that this one is another name for. Letter case tells only H, a thrust, from h, a height."""
    meanings = _KEYS.get(as_word(key)) or _KEYS.get(_plain(key), "")
    return next((name for name in meanings.split() if name in known), None)


def meant_key(key: object, known: Collection[str]) -> str | None:
    """The known key that this one is another name for, or a misspelling of."""
    if as_word(key).lower() not in map(str.lower, known) and advice_on(_plain(key), known):
        return None
    return natural_key(key, known) or _misspelt(key, known)


def _answer(key: object, meant: str | None, known: Collection[str]) -> str:
    if meant is None:
        return advice_on(_plain(key), known) or _or_one_of(None, known)
    example = _EXAMPLES_IN.get((table_with(known), meant)) or _EXAMPLES.get(meant)
    if example is None:
        return _or_one_of(meant, known)
    reverse = ", so reverse the sign" if _plain(key) in _REVERSED else ""
    return f"did you mean {meant!r}? For example, {example}{reverse}"


def respelled(entries: Mapping[Any, Any], known: Iterable[str], faults: Faults) -> dict[str, Any]:
    """The entries under their proper keys. An unknown key is a fault, and its value goes to the key that was meant."""
    spelling = {name.lower(): name for name in known}
    proper: dict[str, Any] = {}
    unknown = []
    for key, value in entries.items():
        name = spelling.get(as_word(key).lower())
        if name is None:
            unknown.append((key, value))
        elif name in proper:
            faults.add("it is given twice; keep one", name)
        else:
            proper[name] = value
    names = list(spelling.values())
    has_angle = "angle" in proper or any(natural_key(key, names) == "angle" for key, _ in unknown)
    for key, value in unknown:
        if faults.full:
            faults.whole = False
            break
        meant = meant_key(key, names)
        if meant == "down" and has_angle and "force" in names:
            meant = "force"
        faults.add(f"unknown key; {_answer(key, meant, names)}", as_word(key))
        if meant:
            proper.setdefault(meant, value)
    return proper


def meant_word(value: object, choices: Collection[str], faults: Faults, key: str = "") -> str | None:
    """Notes the fault of a word that is none of `choices`, and gives the one that was meant."""
    word = _plain(value)
    meant = _WORDS.get(word)
    advice = next((each[word] for sign, each in _WORD_ADVICE.items() if sign in choices and word in each), None)
    # A support may be written as a table of keys, of which one asks for a spring.
    asked = [*map(_plain, value)] if isinstance(value, Mapping) else [word]
    if advice := advice or next(filter(None, map(not_offered, asked)), None):
        meant, answer = None, advice
    elif meant and meant in choices:
        example = _EXAMPLES_FOR.get(word) or _WORD_EXAMPLES.get(meant)
        answer = f"did you mean {meant!r}?" + (f" For example, {example}" if example else "")
    else:
        meant = _misspelt(value, choices)
        answer = _or_one_of(meant, choices)
    faults.add(f"{shown(value)} is not known; {answer}", key)
    return meant
