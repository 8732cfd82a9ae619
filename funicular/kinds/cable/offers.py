"""What the page offers for a cable and for a form."""

from funicular.kinds.cable.model import CONDITIONS
from funicular.kinds.offers import Offers, Rule, keys_in, loads_of


def _of_both(table: str) -> list[Rule]:
    conditions = keys_in(table, CONDITIONS[table])
    return [
        Rule(["loads.y"]),
        Rule(["loads.on"], needs=["girder"]),
        # A second condition takes the place of the span.
        Rule(conditions, excluded_by=conditions, when=f"{table}.span"),
        Rule(conditions, excluded_by=conditions, when=f"{table}.points"),
        # With no span there are two conditions, and never three.
        *(Rule(conditions, excluded_by=[each for each in conditions if each != one], when=one) for one in conditions),
        Rule(["combinations"], needs=["loads"]),
        Rule(["combinations", "moving", f"{table}.strung"], excluded_by=[f"{table}.thrust=several"]),
    ]


_GIRDER = [
    Rule(["girder"], needs=["cable.span", "cable.points"], excluded_by=["cable.strung"]),
    Rule(["girder"], excluded_by=["cable.thrust=several"], is_advice=True),
    Rule(["cable.strung"], excluded_by=["girder"]),
    # A bare cable takes no couple, and one rolling load.
    Rule([*loads_of("moment"), "moving.lane", "moving.axles=several"], needs=["girder"]),
]
# Deflection theory needs a girder's stiffness, and a dead load that keeps the cable taut.
_DEFLECTION_THEORY = [
    Rule(["stability"], needs=["girder.EI"]),
    Rule(["stability"], needs=["loads.on=cable"], is_advice=True),
    Rule(["stability.imperfection"]),
]

OFFERS = {
    "cable": Offers(
        loads=["point", "points", "distributed", "moment", "fill", "temperature"],
        rules=[*_of_both("cable"), Rule(["moving.on"]), *_GIRDER, *_DEFLECTION_THEORY],
        conditions=CONDITIONS["cable"],
        usual={"cable": ["span", "points"], "girder": ["hinges"]},
        vocabulary={"conditions": CONDITIONS},
    ),
    "form": Offers(
        loads=["point", "points", "distributed", "fill", "temperature"],
        rules=[*_of_both("form"), Rule(["moving"])],
        conditions=CONDITIONS["form"],
        usual={"form": ["span", "points"]},
    ),
}
