"""An arcade of 2,000 stones, with a live load on one crown."""

from collections.abc import Callable
from typing import Any
from unittest.mock import patch

import funicular as fn
from funicular.core.numerics.linear_programme import LinearProgramme
from funicular.kinds.result import opened

_BAYS, _VOUSSOIRS, _COURSES = 50, 31, 9


def solved() -> fn.BlocksResult:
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
    return fn.solve(fn.Blocks(weight=22, rings=rings, piers=piers, loads=loads))


def whole() -> float | None:
    """From the description: the stones, their contacts, both verdicts, and the tilt factor too."""
    return solved().masonry.collapse_factor


def collapse_factors() -> tuple[Callable[[], float], Callable[[], object]]:
    """The factor from the stones and their contacts, and HiGHS alone on the programme that this makes."""
    solution: Any = opened(solved())[0]
    analysis = solution.analysis

    def own() -> float:
        vars(analysis).pop("collapse", None)
        return float(analysis.collapse.value)

    with patch.object(LinearProgramme, "solved", autospec=True, side_effect=LinearProgramme.solved) as watched:
        own()
    [programme] = watched.call_args_list[0].args
    return own, lambda: programme.loaded().run()
