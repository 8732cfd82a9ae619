"""What the page offers for masonry of several parts."""

from funicular.kinds.offers import Offers, Rule

OFFERS = {
    "blocks": Offers(
        loads=["point", "points", "moment"],
        rules=[Rule(["loads.on", "moving"]), Rule(["rings.radii"], needs=["rings.shape=polyline"])],
        usual={"blocks": ["weight", "friction", "strength"], "piers": ["courses"]},
        own_cases={"dead": []},
    )
}
