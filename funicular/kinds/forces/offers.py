"""What the page offers for loose forces."""

from funicular.kinds.offers import Offers, Rule

OFFERS = {"forces": Offers(loads=["point", "points", "moment"], rules=[Rule(["loads.on"])], usual={"forces": ["pole"]})}
