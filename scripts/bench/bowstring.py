"""A bowstring bridge: a parabolic rib, pinned to the ends of a deck that is loaded more on its left half."""

from typing import Any

import numpy as np

import funicular as fn

SPAN, RISE, HANGERS = 84.0, 14.0, 20
E, HANGER_EA = 2e8, 3e5
# Each as area and second moment.
RIB, DECK = (0.012, 4e-4), (0.03, 2e-3)
# All along the deck, and further on the first ten panels.
EVERYWHERE, FURTHER, FURTHER_TO = 30.0, 20.0, 40.0


def hanger_forces() -> Any:
    joints: dict[str, Any] = {"A": (0, 0), "B": (SPAN, 0)}
    for number, x in enumerate(np.linspace(0, SPAN, HANGERS + 2)[1:-1].tolist()):
        joints |= {f"L{number}": (x, 0), f"U{number}": {"on": "rib", "at": x}}
    rib, deck = (fn.Section(E=E, A=area, I=inertia) for area, inertia in (RIB, DECK))
    structure = fn.Structure(
        joints=joints,
        bars=[f"L{number}-U{number}" for number in range(HANGERS)],
        members=[
            fn.Member(name="rib", ends=["A", "B"], shape="parabola", rise=RISE, hinges=["A", "B"], section=rib),
            fn.Member(name="deck", ends=["A", "B"], section=deck),
        ],
        supports={"A": "pin", "B": "roller"},
        EA=HANGER_EA,
        loads=[
            fn.DistributedLoad(on="deck", down=EVERYWHERE),
            fn.DistributedLoad(on="deck", down=FURTHER, end=FURTHER_TO),
        ],
    )
    return np.array([bar.N for bar in fn.solve(structure).bars.values()])
