"""What the page offers for a dome, read from the lists that its model checks."""

from collections.abc import Collection

from funicular.core.model.loads import DistributedLoad, PointLoad
from funicular.core.model.parts import Masonry
from funicular.core.model.record import keys
from funicular.core.model.shapes import FORM_CONDITIONS, Funicular
from funicular.kinds.dome.model import DOME_LOAD_KEYS, DOME_MASONRY_KEYS, FOUND_DOME_KEYS
from funicular.kinds.offers import Offers, Rule, keys_in

_FOUND = "dome.shape=funicular"
_CONDITIONS = [key for key in FORM_CONDITIONS if key in FOUND_DOME_KEYS]


def _all_but(honoured: Collection[str], record: type, table: str) -> list[str]:
    return keys_in(table, (key for key in keys(record) if key not in honoured))


OFFERS = {
    "dome": Offers(
        loads=list(DOME_LOAD_KEYS),
        rules=[
            Rule(["dome.shape=best", "loads.case"]),
            Rule(_all_but(DOME_LOAD_KEYS["point"], PointLoad, "loads"), when="loads.type=point"),
            Rule(_all_but(DOME_LOAD_KEYS["distributed"], DistributedLoad, "loads"), when="loads.type=distributed"),
            Rule(_all_but(DOME_MASONRY_KEYS, Masonry, "masonry")),
            Rule(_all_but(FOUND_DOME_KEYS, Funicular, "dome"), when=_FOUND),
            Rule(keys_in("dome", _CONDITIONS), excluded_by=keys_in("dome", _CONDITIONS), when=_FOUND),
        ],
        conditions=_CONDITIONS,
        usual={"dome": ["span", "rise", "oculus"]},
        is_per_area=True,
        vocabulary={"dome": {"loads": DOME_LOAD_KEYS, "masonry": DOME_MASONRY_KEYS, "found": FOUND_DOME_KEYS}},
    )
}
