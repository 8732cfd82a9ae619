"""The words that people try in place of ours, and what to answer."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from funicular.errors import as_word, nearest, shown, suggestion
from funicular.model.faults import Faults


def _each(table: Mapping[str, str]) -> dict[str, str]:
    return {word: answer for words, answer in table.items() for word in words.split()}


# What a key may stand for; the first that the table at hand takes is meant.
_KEYS = _each(
    {
        "height h f": "rise sag level depth thickness",
        "H horizontal_force horizontal_thrust": "thrust right rise",
        "sag dip drop": "sag rise",
        "rise": "sag",
        "l length width": "span",
        "p w q udl load weight intensity fy vertical up": "down lane weight",
        "magnitude value size amount force": "down ccw change",
        "fx px horizontal left": "right",
        "m moment couple torque cw": "ccw",
        "x position pos location place distance where": "at offset",
        "from begin x1 x0 x_start start_x": "start",
        "to until stop x2 x_end end_x": "end",
        "theta inclination": "angle",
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
        "support ends bearings": "supports",
        "material": "section",
        "rope chain catenary": "cable",
        "vault": "arch",
    }
)
# The same for the words that keys take, such as a load's type.
_WORDS = _each(
    {
        "udl uniform uniformly_distributed w q line linear triangular trapezoidal uvl spread": "distributed",
        "self_weight selfweight pressure snow wind": "distributed",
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
        "sliding slider": "roller",
    }
)
_EXAMPLES = {
    "rise": "rise = 4",
    "sag": "sag = 4",
    "span": "span = 20",
    "level": "level = 6",
    "depth": "depth = 0.6",
    "thickness": "thickness = 0.5",
    "thrust": "thrust = 150",
    "down": "down = 10 (positive downwards)",
    "right": "right = 10 (positive to the right)",
    "force": "force = 10 with angle = 270 (degrees, counter-clockwise from x)",
    "angle": "angle = 270 (degrees, counter-clockwise from x)",
    "ccw": "ccw = 10 (positive counter-clockwise)",
    "lane": "lane = 9",
    "weight": "weight = 20",
    "change": "change = 30",
    "at": "at = 5",
    "offset": "offset = 1.2",
    "start": "start = 0",
    "end": "end = 10",
    "type": 'type = "point"',
    "shape": 'shape = "parabola"',
    "name": 'name = "snow"',
    "title": 'title = "Footbridge"',
    "max_force": "max_force = 200",
    "E": 'E = "200 GPa"',
    "I": 'I = "160e6 mm^4"',
    "A": 'A = "5400 mm^2"',
    "blocks": "blocks = 20",
    "friction": "friction = 0.6",
    "joints": "[joints] above A = [0, 0]",
    "points": "points = [[0, 0], [20, 0]]",
    "hinges": 'hinges = ["crown"]',
    "supports": 'supports = ["pin", "roller"]',
    "section": '[section] above E = "200 GPa"',
    "cable": "[cable] above span = 20 and sag = 4",
    "arch": '[arch] above shape = "parabola"',
}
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
    "pin": 'supports = ["pin", "pin"]',
    "fixed": 'supports = ["fixed", "fixed"]',
    "roller": 'supports = ["pin", "roller"]',
}
# Tables that people name after a kind of structure.
STRUCTURES = _each(
    {
        "truss": 'write [structure] with bars = ["A-B", "B-C", "A-C"], and [joints] with A = [0, 0] and so on',
        "beam frame": 'write [structure], [joints] with A = [0, 0] and so on, and [[members]] with ends = ["A", "B"]',
    }
)
# Keys that no one key replaces.
_ADVICE = STRUCTURES | _each(
    {
        "udl w q": 'a load is a table of its own: write [[loads]] above type = "distributed" and down = 10',
        "p": 'a load is a table of its own: write [[loads]] above type = "point", at = 5 and down = 10',
        "direction dir": "a load's key says its direction: write down = 10 or right = 10, or force with angle",
        "y": "a load acts on the axis, at = 5; among loose [forces] write at = [5, 2]",
        "stations title units": "it belongs to the whole problem: in a file, put it above the first [table]",
    }
)


def _plain(word: object) -> str:
    return as_word(word).strip().lower().replace("-", "_").replace(" ", "_")


def natural_key(key: object, known: Collection[str]) -> str | None:
    """The known key that this one is another name for. Letter case tells only H, a thrust, from h, a height."""
    meanings = _KEYS.get(as_word(key)) or _KEYS.get(_plain(key), "")
    return next((name for name in meanings.split() if name in known), None)


def meant_key(key: object, known: Collection[str]) -> str | None:
    """The known key that this one is another name for, or a misspelling of."""
    if natural := natural_key(key, known):
        return natural
    return None if _plain(key) in _ADVICE else nearest(key, known)


def _answer(key: object, meant: str | None, known: Collection[str]) -> str:
    if meant in _EXAMPLES:
        return f"did you mean {meant!r}? For example, {_EXAMPLES[meant]}"
    return _ADVICE.get(_plain(key)) or suggestion(key, known)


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
    natural = _WORDS.get(_plain(value))
    if natural and natural in choices:
        answer = f"did you mean {natural!r}? For example, {_WORD_EXAMPLES[natural]}"
        faults.add(f"{shown(value)} is not known; {answer}", key)
        return natural
    faults.add(f"{shown(value)} is not known; {suggestion(value, choices)}", key)
    return nearest(value, choices)
