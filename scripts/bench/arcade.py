"""An arcade of 2,000 stones, with a live load on one crown."""

from typing import Any
from unittest.mock import patch

import scipy.optimize

import funicular as fn

_BAYS, _VOUSSOIRS, _COURSES = 50, 31, 9


def collapse_factor() -> float | None:
    rings = [
        fn.Ring(
            name=f"bay {bay}",
            shape="circle",
            points=[(5 * bay + 0.25, 3.6), (5 * bay + 2.5, 5.85), (5 * bay + 4.75, 3.6)],
            thickness=0.5,
            blocks=_VOUSSOIRS,
        )
        for bay in range(_BAYS)
    ]
    faces = [(5 * at - 0.5 - (at == 0), 5 * at + 0.5 + (at == _BAYS)) for at in range(_BAYS + 1)]
    piers = [
        fn.Pier(outline=[(left, 0), (right, 0), (right, 3.6), (left, 3.6)], courses=_COURSES) for left, right in faces
    ]
    loads = [fn.PointLoad(at=(27.5, 6.1), down=4, case="live")]
    return fn.solve(fn.Blocks(weight=22, rings=rings, piers=piers, loads=loads)).masonry.collapse_factor


def programmes() -> list[Any]:
    """The arguments of each call to HiGHS that the result makes, in their order."""
    with patch.object(scipy.optimize, "linprog", wraps=scipy.optimize.linprog) as watched:
        collapse_factor()
    return watched.call_args_list
