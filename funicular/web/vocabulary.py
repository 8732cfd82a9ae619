"""What the page builds its fields from: the schema, and each kind's table of what goes with what."""

from dataclasses import asdict
from typing import Any

from funicular.core.model.parts import METRES, NEWTONS
from funicular.files.problem.schema import schema, shared_keys
from funicular.kinds.catalogue import KINDS
from funicular.kinds.offers import USUAL, Offers


def offers_by_table() -> dict[str, Offers]:
    return {kind.model.kind: kind.offers() for kind in KINDS if not kind.is_special}


def vocabulary() -> dict[str, Any]:
    sent: dict[str, Any] = {"schema": schema(), "tables": shared_keys(), "metres": METRES, "newtons": NEWTONS}
    by_table = {}
    for table, offers in offers_by_table().items():
        own = asdict(offers)
        sent |= own.pop("vocabulary")
        by_table[table] = own | {"usual": USUAL | own["usual"]}
    return sent | {"offers": by_table}
