"""An arch on a given axis, as a user describes it."""

from collections.abc import Sequence
from dataclasses import field
from typing import Annotated, ClassVar

import numpy as np

from funicular.core.model import limits
from funicular.core.model.fields import Places, list_of, word
from funicular.core.model.loads import (
    DistributedLoad,
    FillLoad,
    MomentLoad,
    PointLoad,
    PointLoads,
    SettlementLoad,
    TemperatureLoad,
)
from funicular.core.model.parts import Backfill, Masonry, Section, Stability, Tie
from funicular.core.model.record import record
from funicular.core.model.shapes import Best, Shape
from funicular.core.model.span import ALONG_A_SPAN, OneSpan
from funicular.core.model.split_loads import split_loads
from funicular.errors import InputError

# The most blocks under passive pressure. Each adds an unknown to every later joint, so the work grows as their cube.
_MOST_PRESSED_BLOCKS = 300


@record
class Arch(OneSpan):
    """A given axis on two supports, with any inner hinges.

    All is in the problem's `Units` (m and kN by default); x runs to the right and y upwards. `supports` names A and B,
    each "pin", "fixed", "roller" or "free". `hinges` and `stations` are places: an x, "A", "B", "crown" or {"s": length
    from A}. In the results N is positive in tension and M in sagging.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=[fn.PointLoad(at=5, down=16)])
    >>> fn.solve(arch).thrust
    10.0
    """

    shape: Shape = field(kw_only=False)
    supports: Annotated[Sequence[str], list_of(word("pin", "fixed", "roller", "free"), 2, "supports")] = ("pin", "pin")
    hinges: Places = ()
    section: Section | None = None
    tie: Tie | None = None
    masonry: Masonry | None = None
    stability: Stability | None = None
    backfill: Backfill | None = None
    kind: ClassVar[str] = "arch"

    def __post_init__(self) -> None:
        if len(self.supports) != 2:
            raise InputError('give two, for A and B, such as ["pin", "pin"]', "supports")
        self._check_loads((*ALONG_A_SPAN, MomentLoad, SettlementLoad))
        self._check_combinations(own_weight=self.masonry is not None)
        self._check_moving()
        if self.stability and not (self.section and self.section.E):
            raise InputError("movements need stiffness; give a [section] with E and I", "stability")
        if self.masonry:
            self._check_masonry()
        if self.backfill:
            self._check_backfill(self.backfill)
        if isinstance(self.shape, Best) and (
            self.hinges not in ((), ("crown",)) or set(self.supports) != {"pin"} or self.masonry
        ):
            raise InputError(
                'the best form is a three-hinged arch: two pins, hinges = ["crown"] and no [masonry]', "hinges"
            )
        if isinstance(self.shape, Best) and self.tie and self.tie.at:
            raise InputError("the best form is sought with no raised tie; remove the key", "tie.at")
        heated = any(isinstance(load, TemperatureLoad) for load in self.loads)
        if heated and (self.section is None or self.section.alpha is None):
            raise InputError("a temperature load needs a [section] table with E, I and alpha", "section.alpha")

    def _check_masonry(self) -> None:
        for key in ("hinges", "section", "tie"):
            if getattr(self, key):
                cause = "this does not go with [masonry], whose joints open where they must; remove one of them"
                raise InputError(cause, key)
        if self.moving and self.moving.lane:
            cause = 'masonry has no influence line to place a lane by; give a distributed load with case = "live"'
            raise InputError(cause, "moving.lane")
        if self.moving and not any(axle.down for axle in self.moving.axles):
            raise InputError("give the vehicle, as in axles = [{ down = 100 }]", "moving.axles")
        if self.supports not in (("pin", "pin"), ("fixed", "fixed")):
            raise InputError("a masonry arch stands on two abutments; leave this key out", "supports")
        self._check_loads((PointLoad, PointLoads, DistributedLoad, FillLoad, MomentLoad))

    def _check_backfill(self, backfill: Backfill) -> None:
        if self.masonry is None:
            raise InputError('this needs [masonry]; on any other arch give a load of type = "fill"', "backfill")
        if self.masonry.face == "axis":
            raise InputError("under [backfill] the loads reach the extrados; remove this key", "masonry.face")
        if backfill.passive and self.masonry.blocks > _MOST_PRESSED_BLOCKS:
            cause = f"with passive pressure the limit is {_MOST_PRESSED_BLOCKS} blocks; use fewer"
            raise InputError(cause, "masonry.blocks")
        for index, load in enumerate(self.loads):
            if isinstance(load, FillLoad | MomentLoad):
                cause = f"[backfill] takes no {load.type} load on its surface; it takes point, points and distributed"
                raise InputError(cause, f"loads[{index}].type")
            for key in ("right", "pressure"):
                if np.any(getattr(load, key, 0)):
                    cause = "[backfill] passes on only vertical loads; give down alone"
                    raise InputError(cause, f"loads[{index}].{key}")
        split = split_loads(self.loads)
        count = len(split.spreads) + sum(points.size for points in split.points)
        limits.at_most(count, limits.DISTRIBUTED_LOADS, "loads on backfill", "loads")
