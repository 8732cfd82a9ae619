"""What the page offers for an arch, elastic or of masonry."""

from funicular.core.model.shapes import FORM_CONDITIONS
from funicular.kinds.offers import Offers, Rule, keys_in, loads_of

_BEST = "arch.shape=best"
_CONDITIONS = keys_in("arch", FORM_CONDITIONS)
_IMPOSED_STRAINS = loads_of("temperature", "settlement")
_NOT_ON_BACKFILL = loads_of("fill", "moment")

_AXIS = [
    Rule(["loads.on", "loads.y", "moving.on"]),
    Rule(_CONDITIONS, excluded_by=_CONDITIONS, when="arch.shape=funicular"),
    Rule(["combinations"], needs=["loads", "masonry"]),
]
# Of the loads that only give a funicular axis its shape.
_SHAPING_LOADS = [
    Rule(["arch.loads.on", "arch.loads.y"], is_advice=True),
    Rule(loads_of("moment", "temperature", "settlement", table="arch.loads"), is_advice=True),
    Rule(loads_of("fill", table="arch.loads"), excluded_by=["backfill"], is_advice=True),
    Rule(keys_in("arch.loads", ["right", "pressure", "force", "angle"]), excluded_by=["backfill"], is_advice=True),
]
_BEST_FORM = [
    Rule([_BEST], excluded_by=["masonry", "tie.at"]),
    Rule([_BEST], needs=["combinations"], is_advice=True),
    Rule(["masonry", "tie.at", "arch.supports", "arch.hinges"], excluded_by=[_BEST]),
    Rule(["tie"], excluded_by=[_BEST], is_advice=True),
]
_MASONRY = [
    Rule(["masonry"], excluded_by=["section", "tie", *_IMPOSED_STRAINS]),
    Rule(["section", "tie", "stability", "moving.lane", *_IMPOSED_STRAINS], excluded_by=["masonry"]),
    Rule(["arch.supports", "arch.hinges"], excluded_by=["masonry"]),
]
_BACKFILL = [
    Rule(["backfill"], needs=["masonry"], excluded_by=_NOT_ON_BACKFILL),
    Rule([*_NOT_ON_BACKFILL, "masonry.face"], excluded_by=["backfill"]),
    Rule(keys_in("loads", ["right", "pressure", "force", "angle"]), excluded_by=["backfill"]),
]

OFFERS = {
    "arch": Offers(
        rules=[*_AXIS, *_SHAPING_LOADS, *_BEST_FORM, *_MASONRY, *_BACKFILL],
        conditions=FORM_CONDITIONS,
        usual={"arch": ["span", "rise", "hinges"], "tie": ["EA", "at"], "backfill": ["spread", "passive"]},
        # On masonry the axles are live loads.
        own_cases={"dead": ["masonry"], "live": ["masonry", "moving"]},
    )
}
