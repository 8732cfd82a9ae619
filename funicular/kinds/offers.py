"""What may go with what: the table from which the page knows what to offer. The models still judge every problem.

A kind declares its part as `OFFERS`, by the name of its table, in its own offers.py. Without one, the page offers all
that the schema allows.

A term names something that a problem can have, by its path in the file without the numbers of entries:

    "tie", "masonry.face"    this table or key is given
    "loads.type=fill"        it has this word
    "cable.thrust=several"   it is a list
    "facts.is_mechanism"     the last solution says so

Within a list, a term is about the entry that is being edited, or else about any entry.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Rule:
    """The `terms` are not offered to a problem that has any of `excluded_by`, or none of `needs`.

    With neither, they are never offered. With `when`, the rule is only for problems that have that term.
    """

    terms: Sequence[str]
    excluded_by: Sequence[str] = ()
    needs: Sequence[str] = ()
    when: str | None = None
    # The model may let it pass, but it would have no effect or no solution.
    is_advice: bool = False


@dataclass(frozen=True)
class Offers:
    # The types of load, in the order of their buttons.
    loads: Sequence[str] = ("point", "points", "distributed", "moment", "fill", "temperature", "settlement")
    rules: Sequence[Rule] = ()
    # The keys of which one fixes a shape that is to be found.
    conditions: Sequence[str] = ()
    # By table, the keys that are in view though they are not given. They add to `USUAL`; the others are folded away.
    usual: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # The load cases that a problem has with no load in them, each with the terms that together bring it.
    own_cases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Whether it has no width, and so takes per area what an arch takes per length.
    is_per_area: bool = False
    # Its further keys in the answer of the route /vocabulary.
    vocabulary: Mapping[str, Any] = field(default_factory=dict)


# The usual keys of the tables that several kinds have; "" is the top of the file.
USUAL = {
    "": ["title", "stations"],
    "loads": ["on", "start", "end", "down", "right", "case"],
    "section": ["E", "I", "A"],
    "parts": ["start", "end"],
    "masonry": ["friction", "strength"],
    "stability": ["imperfection"],
    "moving": ["axles", "lane", "on"],
    "axles": ["offset"],
    "units": ["length", "force"],
    "drawing": ["theme"],
}


def keys_in(table: str, keys: Iterable[str]) -> list[str]:
    """The terms for some keys of one table."""
    return [f"{table}.{key}" for key in keys]


def loads_of(*types: str, table: str = "loads") -> list[str]:
    """The terms for some types of load."""
    return [f"{table}.type={each}" for each in types]
