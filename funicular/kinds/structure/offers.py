"""What the page offers for a structure of joints, bars and members."""

from funicular.core.model.parts import Section
from funicular.core.model.record import keys
from funicular.kinds.offers import Offers, Rule, keys_in, loads_of
from funicular.kinds.structure.model import MEMBER_SHAPES

_ANY_BAR = ["structure.bars", "structure.cables"]
_KEYS_OF_SHAPES = {shape: sorted(set[str]().union(*ways)) for shape, ways in MEMBER_SHAPES.items()}

_BARS = [
    Rule(keys_in("structure", ["EA", "alpha", "EI"]), needs=_ANY_BAR),
    Rule(["find"], needs=_ANY_BAR, excluded_by=["members"]),
    Rule(["members"], excluded_by=["find"]),
    # With no members, a section gives the bars their E, I and A, which are then not given twice.
    Rule(["section"], needs=["members"], when="structure.EI"),
    Rule(["structure.EI"], needs=["members"], when="section"),
    Rule(["section.A"], needs=["members"], when="structure.EA"),
    Rule(["structure.EA"], needs=["members"], when="section.A"),
    Rule([f"section.{key}" for key in keys(Section) if key not in ("E", "I", "A")], needs=["members"]),
]
_MEMBERS = [
    Rule([f"members.{key}"], needs=[f"members.shape={shape}" for shape, own in _KEYS_OF_SHAPES.items() if key in own])
    for key in sorted(set[str]().union(*_KEYS_OF_SHAPES.values()))
]
_LOADS = [
    Rule(["combinations"], needs=["loads"]),
    # Only what bends can take these.
    Rule(loads_of("moment", "fill"), needs=["members"], is_advice=True),
    Rule(["loads.on"], excluded_by=loads_of("settlement"), is_advice=True),
    Rule(["moving", "stability"], excluded_by=["facts.is_mechanism"], is_advice=True),
]

OFFERS = {
    "structure": Offers(
        rules=[*_BARS, *_MEMBERS, *_LOADS],
        usual={
            "structure": ["bars", "cables", "supports", "EA"],
            "members": ["name", "shape", "hinges", "stations"],
            "bars": ["EA"],
            "cables": ["EA", "prestress"],
            "find": ["x", "y", "forces", "equal", "least"],
        },
        vocabulary={"members": _KEYS_OF_SHAPES},
    )
}
