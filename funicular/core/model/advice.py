"""What to answer when a key is right for another table, or asks for something that is not offered.

Each answer, followed to the letter, gives the structure that was meant. Where nothing does, it says so.
"""

import re
from collections.abc import Collection, Mapping

# A table is known by keys that no table above it in this list has together.
_SIGNS = {
    "top": "$schema",
    "structure": "bars",
    "bar": "misfit",
    "member": "ends",
    "cable": "strung",
    "section": "shear_area",
    "part": "start I",
    "tie": "EA at",
    "girder": "hinges EI",
    "masonry": "face",
    "backfill": "passive",
    "blocks": "ground",
    "stones": "thickness blocks",
    "pier": "courses",
    "moving": "axles",
    "axle": "offset",
    "distributed": "pressure",
    "fill": "level weight",
    "settlement": "support ccw",
    "temperature": "change",
    "moment": "ccw",
    "point": "at down",
    "table": "file on",
    "support": "type angle",
    "dome": "oculus",
    "arch": "shape",
}
_LOADS = "point distributed moment fill settlement temperature table"


def by_word(table: Mapping[str, str]) -> dict[str, str]:
    """Each answer under every one of the words that its key lists."""
    return {word: answer for words, answer in table.items() for word in words.split()}


def table_with(known: Collection[str]) -> str:
    """The table that takes these keys; empty for one that needs no answers of its own."""
    tables = (table for table, keys in _SIGNS.items() if all(key in known for key in keys.split()))
    # An arch's own keys are checked apart from those of its shape.
    return next(tables, "arch" if "supports" in known else "")


_NOT_OFFERED = {
    r"(\w+_)?springs?(_(?!line|level|height)\w+)?|k_?[xyzrvh]|k_?(rot|phi|theta)|(elastic|flexible)(_support)?|semi_?rigid"
    r"|(rotational|support)_stiffness": "springs are not offered: a support or a joint holds rigidly or not at all",
    r"guided?|guided_\w+|slider|sliding_(clamp|fixed)|fixed_roller": (
        "a guided support, which slides but does not turn, is not offered"
    ),
    r"(shear|axial)_(release|hinge)s?": "a release of shear or of axial force is not offered",
    r"(\w+_)?gradient|t_top|t_bottom": "a temperature gradient through the depth is not offered",
    r"taper(ed)?|i_(start|end)": "a tapered member is not offered",
    r"(elastic_)?foundation|winkler|subgrade(_\w+)?|bedding": "an elastic foundation is not offered",
    r"compression_only": "a bar that only pushes is not offered",
}


def not_offered(word: str) -> str | None:
    return next((answer for words, answer in _NOT_OFFERED.items() if re.fullmatch(words, word)), None)


SELF_WEIGHT = (
    'type = "distributed" with down = 2 (the weight per length) and per = "length"; '
    'in a [structure] add on = ["A-B"], with all that weigh so much. [masonry] counts its own weight already'
)
_OWN_WEIGHT = f"own weight is a load of its own: write [[loads]] above {SELF_WEIGHT}"
_IN_THE_WEIGHT = "the stones' own weight is always counted, from weight = 20 (the unit weight times the width)"
_SPREAD_LOAD = 'a load is a table of its own: write [[loads]] above type = "distributed" and down = 10'
_POINT_LOAD = 'a load is a table of its own: write [[loads]] above type = "point", at = 5 and down = 10'
_E_AND_I = 'E = "200 GPa" and I = "160e6 mm^4"'
_ENDS = 'both joints go in one key: write ends = ["A", "B"]'
_CABLES = 'cables have a list of their own: write cables = ["A-B"] in [structure], in place of the bar'
_SELF_WEIGHT_KEYS = "self_weight selfweight own_weight dead_weight sw"
_HINGED_KEYS = "hinged pinned pin_ended release releases released moment_release end_release end_releases"
_SECTION_KEYS = "e i a modulus young inertia area"

# By the keys that were tried, and then by the tables that they were tried in. "*" stands for any other.
_ANSWERS: dict[str, dict[str, str]] = {
    _SELF_WEIGHT_KEYS: {
        "masonry blocks stones pier": _IN_THE_WEIGHT,
        "distributed": 'give the weight per length as down = 2, with per = "length"',
        "backfill fill": "write weight = 18, the unit weight times the width",
        "*": _OWN_WEIGHT,
    },
    "weight density gamma unit_weight mass": {
        "top structure bar member cable section arch dome tie girder": _OWN_WEIGHT,
        "distributed": 'give a weight per length as down = 2, with per = "length" if that is the length of the axis',
        "moving": "write axles = [{ down = 100 }] for a vehicle, or lane = 9 for a load per length",
    },
    "udl w q": {"top": _SPREAD_LOAD},
    "udl w q load": {"structure bar member cable section arch dome tie girder stones pier": _SPREAD_LOAD},
    "udl q load": {"masonry blocks backfill": _SPREAD_LOAD},
    "udl q intensity start end from to": {
        "point": 'a spread load has type = "distributed", with down = 10 per length, start = 0 and end = 10'
    },
    "p force load": {"moving": "write axles = [{ down = 100 }] for a vehicle, or lane = 9 for a load per length"},
    "p fx fy down": {
        "top structure bar member cable arch dome girder blocks stones pier masonry backfill support": _POINT_LOAD
    },
    "m mz moment couple torque": {
        "point distributed": 'a couple is a load of its own, with type = "moment", at = 5 and ccw = 10'
    },
    "at x position length": {"distributed": "say where it begins and ends, as in start = 0 and end = 10"},
    "direction dir": {
        _LOADS: "a load's key says its direction: write down = 10 or right = 10, or force with angle",
        "support": "write angle = 90 for the direction of a roller's reaction, in degrees from x",
    },
    "y": {"point moment": "a load acts on the axis, at = 5; at a joint, or among loose [forces], write at = [5, 2]"},
    "x y": {"support": "write at = [0, 0] for its place; what it holds is said by its type"},
    "stiffness k": {"support": "springs are not offered: a support holds rigidly or not at all"},
    "stiffness elastic flexible": {
        "bar cable tie structure": 'give E times A, as in EA = "200 MN"',
        "member arch": f"write [section] above {_E_AND_I}",
        "girder": "give E times I, as in EI = 5e6",
    },
    f"ei ea {_SECTION_KEYS}": {"dome masonry blocks stones pier": "remove it; this is solved by equilibrium alone"},
    "i inertia": {"structure": f"write [section] above {_E_AND_I}; for bars alone, EI will do"},
    "a area": {"arch top": f'it goes in a table of its own: write [section] above A = "5400 mm^2", {_E_AND_I}'},
    "ei bending_stiffness flexural_rigidity": {
        "section part": f"give its two factors, as in {_E_AND_I}",
        "member": 'give its two factors, as in section = { E = "200 GPa", I = "160e6 mm^4" }',
        "arch top": f"give its two factors in a table of their own: [section] above {_E_AND_I}",
        "cable": "a cable does not bend; for a stiffening girder write [girder] above EI = 5e6",
        "tie": "a tie only stretches; give its EA, and the rib's E and I in [section]",
    },
    "ea ae axial_stiffness": {
        "section part": 'give its two factors, as in E = "200 GPa" and A = "5400 mm^2", beside I',
        "member": 'give its two factors, as in section = { E = "200 GPa", I = "160e6 mm^4", A = "5400 mm^2" }',
        "arch top": 'for the rib write [section] above E, I and A = "5400 mm^2"; for a tie, [tie] above EA = 2e5',
        "girder": "only the girder's bending counts; the cable's EA goes in [cable]",
    },
    "e a modulus young area": {"bar cable tie": 'give E times A, as in EA = "200 MN"'},
    "e i modulus young inertia": {"girder": "give E times I, as in EI = 5e6"},
    _SECTION_KEYS: {
        "member": 'write it in the member\'s section, as in section = { E = "200 GPa", I = "160e6 mm^4" }',
        "arch top": f"it goes in a table of its own: write [section] above {_E_AND_I}",
        "structure": f'for bars give E times A, as in EA = "200 MN"; or write [section] above {_E_AND_I}',
    },
    "section material": {"bar tie": 'give E times A, as in EA = "200 MN"', "girder": "give EI = 5e6"},
    "alpha": {"member": "write it in the member's section, beside E and I", "arch": "it goes in [section], or [tie]"},
    f"{_HINGED_KEYS} hinge hinges": {
        "bar": "a bar is always pinned at both ends; remove this key. One that is joined rigidly goes in [[members]]",
        "structure": 'bars are always pinned. In [[members]], name the joints where one is, as in hinges = ["A", "B"]',
        "support": 'write type = "pin"',
        "cable": "a cable is free to turn everywhere; remove this key. A girder's hinge is hinges = [20] in [girder]",
        "masonry": "the joints of masonry open where they must; remove this key",
    },
    _HINGED_KEYS: {
        "member": 'name the joints at which it is pinned, as in hinges = ["A", "B"] beside ends = ["A", "B"]',
        "arch": 'both supports are pins unless supports says otherwise; for a third hinge write hinges = ["crown"]',
        "girder": "its ends are always pinned; for a hinge between them give its x, as in hinges = [20]",
    },
    "fixed rigid clamped": {
        "bar": "a bar is always pinned; give a rigidly joined one in [[members]]",
        "member": "members are joined rigidly unless hinges says otherwise; a fixed end is given in supports",
        "arch": 'write supports = ["fixed", "fixed"]',
        "support": 'write type = "fixed"',
    },
    "start end from to i j nodes joints": {"member bar": _ENDS},
    "cable tension_only slack": {"bar member": _CABLES, "structure": _CABLES},
    "type kind": {"bar": f"a bar needs none; {_CABLES}"},
    "prestress pretension misfit": {
        "structure member": 'it belongs to one bar or cable, as in cables = [{ ends = ["A", "B"], prestress = 50 }]',
        "tie arch": "an arch's tie takes none; write the arch as a [structure], whose bars take prestress and misfit",
        "cable": "a cable's force follows from its one condition, such as thrust = 150 or length = 42",
    },
    "sag dip drop": {
        "member": "a member that hangs has a negative rise, as in rise = -4",
        "arch": "an arch has a rise, upwards, as in rise = 4; what hangs is a [cable]",
    },
    "temperature dt delta_t": {
        "top structure bar member cable section arch tie": (
            'it is a load of its own: write [[loads]] above type = "temperature" and change = 30'
        )
    },
    "settlement": {
        "top structure arch support": (
            'it is a load of its own: write [[loads]] above type = "settlement", support = "B" and down = 0.01'
        )
    },
    "phi friction_angle": {"masonry blocks": "give the tangent of the angle, as in friction = 0.6"},
    "width breadth": {"masonry blocks stones pier backfill fill": "weight is the unit weight times the width"},
    "depth height cover": {"backfill fill": "give the y of its surface, as in level = 6"},
    "stations title units": {"*": "it belongs to the whole problem: in a file, put it above the first [table]"},
    "truss": {"*": 'write [structure] with bars = ["A-B", "B-C", "A-C"], and [joints] with A = [0, 0] and so on'},
    "beam frame": {
        "*": 'write [structure], [joints] with A = [0, 0] and so on, and [[members]] with ends = ["A", "B"]',
    },
}


def advice_on(word: str, known: Collection[str]) -> str | None:
    """For a key, in lower case, that the table with the keys `known` does not take and has no other name for."""
    table = table_with(known)
    for words, by_table in _ANSWERS.items():
        if word in words.split():
            answers = by_word(by_table)
            if answer := answers.get(table) or answers.get("*"):
                return answer
    return not_offered(word)
