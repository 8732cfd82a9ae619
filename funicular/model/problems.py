"""Loose forces, and the problems of one span: a cable, a form and an arch."""

from collections.abc import Sequence
from dataclasses import field
from typing import Annotated, ClassVar, TypeAlias

import numpy as np

from funicular.errors import InputError, suggestion
from funicular.model import limits
from funicular.model.base_problem import BaseProblem, Supported
from funicular.model.fields import (
    FORCE,
    Case,
    Expansion,
    Length,
    Places,
    Point,
    Points,
    PositiveForce,
    Size,
    Thrusts,
    list_of,
    pair,
    word,
)
from funicular.model.loads import (
    DistributedLoad,
    FillLoad,
    MomentLoad,
    PointLoad,
    PointLoads,
    SettlementLoad,
    TemperatureLoad,
)
from funicular.model.parts import Backfill, Girder, Masonry, Moving, Section, Stability, Tie
from funicular.model.record import record, shared_fields
from funicular.model.shapes import FORM_CONDITIONS, Best, Shape, only_condition, supports_of


@record
class Forces(BaseProblem):
    """Loose coplanar forces. `pole` is measured in the force diagram from the start of the load line.

    Forces and lengths are in the problem's `Units` (m and kN by default); x runs to the right and y upwards. Each load
    acts `at` a point [x, y].

    >>> import funicular as fn
    >>> loads = [fn.PointLoad(at=[0, 0], down=10), fn.PointLoad(at=[4, 0], down=30)]
    >>> fn.solve(fn.Forces(loads=loads)).action_line.x
    3.0
    """

    pole: Annotated[Sequence[float], pair(FORCE, "[right, up] in units of force")] | None = None
    kind: ClassVar[str] = "forces"

    def __post_init__(self) -> None:
        self._check_loads((PointLoad, PointLoads, MomentLoad))
        if not self.loads:
            raise InputError("there is no load; add at least one", "loads")


@shared_fields
class OneSpan(Supported):
    """One member from A to B."""

    stations: Places = ()

    def _check_moving(self) -> None:
        if self.moving and self.moving.on:
            raise InputError("only a [structure] has a chord to choose; remove this key", "moving.on")


# The keys of which one fixes the shape.
CONDITIONS = {"cable": ("thrust", "through", "sag", "lowest", "length", "max_force"), "form": FORM_CONDITIONS}
_ON_A_CABLE = (PointLoad, PointLoads, DistributedLoad, FillLoad, TemperatureLoad)


@shared_fields
class Hanging(OneSpan):
    span: Size | None = None
    points: Points | None = None
    thrust: Thrusts | None = None
    through: Point | None = None
    length: Size | None = None
    max_force: PositiveForce | None = None
    EA: PositiveForce | None = None
    alpha: Expansion | None = None
    strung: Case | None = None

    @property
    def conditions(self) -> tuple[str, ...]:
        """The names of those that are given: one, or two if the span is to be found."""
        return tuple(name for name in CONDITIONS[self.kind] if getattr(self, name) is not None)

    def _check_free_span(self, *, girder: bool) -> None:
        given = self.conditions
        if len(given) < 2:
            raise InputError("give either span or points = [A, B], or two conditions to have the span found", "span")
        if len(given) > 2:
            raise InputError(f"two conditions fix the span and the shape; keep two of {', '.join(given)}", given[-1])
        if given in (("sag", "lowest"), ("rise", "highest")):
            cause = f"between level supports {' and '.join(given)} say the same, and fix no span; change one of them"
            raise InputError(cause, given[-1])
        if girder:
            raise InputError("a girder's loads and hinge need a known span; give span or points", "span")
        if isinstance(self.thrust, tuple):
            raise InputError("each thrust would have a span of its own; give one thrust, or the span", "thrust")
        if isinstance(self.thrust, float) and self.max_force and self.max_force <= self.thrust:
            raise InputError("the greatest force is more than the thrust on any span; raise it", "max_force")
        for name, side, sign in (("lowest", "below", -1), ("highest", "above", 1)):
            if name in given and sign * getattr(self, name) <= 0:
                raise InputError(f"with no span the supports are at y = 0; give a y {side} them", name)

    def _check_strung(self, case: str, *, girder: bool) -> None:
        cases = sorted({load.case for load in self.loads})
        if case not in cases:
            raise InputError(f"no load has this case; {suggestion(case, cases)}", "strung")
        if girder:
            cause = "under a [girder] the cable is taken to keep its shape, so it has no other state; remove this key"
            raise InputError(cause, "strung")
        if isinstance(self.thrust, tuple):
            raise InputError("a strung cable has one length; give one thrust", "thrust")

    def _check_rolling(self, moving: Moving) -> None:
        """Of a load that travels on the cable itself."""
        if self.kind == "form":
            cause = 'a form would change shape under a moving load; write [arch] with shape = "funicular"'
            raise InputError(cause, "moving")
        if moving.lane:
            raise InputError("a bare cable takes one rolling load and no lane; add a [girder]", "moving.lane")
        if len(moving.axles) != 1:
            cause = "a bare cable takes one rolling load, as in axles = [{ down = 1 }]; for more, add a [girder]"
            raise InputError(cause, "moving.axles")
        if moving.axles[0].down <= 0:
            raise InputError("a rolling load hangs from the cable; give a positive force", "moving.axles[0].down")

    def __post_init__(self) -> None:
        girder = getattr(self, "girder", None) is not None
        if self.span is None and self.points is None:
            self._check_free_span(girder=girder)
        else:
            supports_of(self.span, self.points)
            only_condition(self, CONDITIONS[self.kind])
        if self.thrust == ():
            raise InputError("the list is empty; give at least one thrust", "thrust")
        self._check_loads((*_ON_A_CABLE, MomentLoad) if girder else _ON_A_CABLE, girder=girder)
        self._check_combinations()
        self._check_moving()
        if self.moving and not girder:
            self._check_rolling(self.moving)
        if self.strung is not None:
            self._check_strung(self.strung, girder=girder)
        if isinstance(self.thrust, tuple) and (self.moving or self.combinations):
            raise InputError("combinations and moving loads need one shape; give one thrust", "thrust")
        if self.alpha is None and any(isinstance(load, TemperatureLoad) for load in self.loads):
            raise InputError("a temperature load needs alpha, the strain per degree; add it", "alpha")


@record
class Cable(Hanging):
    """The shape that hangs in tension, fixed by one of thrust, through, sag, lowest, length and max_force.

    All is in the problem's `Units` (m and kN by default); x runs to the right and y upwards. Give a level `span`, or
    `points` = [A, B]. `thrust` is the horizontal force at A, a positive number, and a list of them gives a family.
    `sag` is measured down from the chord, and `lowest` is a y. `EA` is a force and `alpha` a strain per degree.
    With two conditions and no supports, a level span is found. `strung` names the load case under which the conditions
    hold; the same length then carries all the loads. `stability` asks for deflection theory, and needs a `girder` with
    `EI`.

    >>> import funicular as fn
    >>> fn.solve(fn.Cable(span=40, sag=4, loads=[fn.DistributedLoad(down=2)])).thrust  # w L² / 8 f
    100.0
    """

    sag: Size | None = None
    lowest: Length | None = None
    girder: Girder | None = None
    stability: Stability | None = None
    kind: ClassVar[str] = "cable"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.stability is None:
            return
        if self.girder is None:
            cause = "a cable alone is always solved on its loaded shape; remove this table, or add a [girder] with EI"
            raise InputError(cause, "stability")
        if self.girder.EI is None:
            raise InputError("this key is missing; [stability] needs the girder's bending stiffness", "girder.EI")
        if self.stability.imperfection:
            cause = "a cable and its girder do not buckle, so have no mode to shape it; remove this key"
            raise InputError(cause, "stability.imperfection")


@record
class Form(Hanging):
    """The arch without moment, fixed by one of thrust, through, rise, highest, length and max_force.

    All is in the problem's `Units` (m and kN by default); x runs to the right and y upwards. Give a level `span`, or
    `points` = [A, B]. `thrust` is the horizontal force at A, a positive number, and a list of them gives a family.
    `rise` is measured up from the chord, and `highest` is a y. `EA` is a force and `alpha` a strain per degree.
    With two conditions and no supports, a level span is found. `strung` names the load case under which the conditions
    hold; the same length then carries all the loads.

    >>> import funicular as fn
    >>> fn.solve(fn.Form(span=20, thrust=100, loads=[fn.DistributedLoad(down=10)])).rise  # w L² / 8 H
    5.0
    """

    rise: Size | None = None
    highest: Length | None = None
    kind: ClassVar[str] = "form"


# The passive pressure on each block is an unknown that bears on every later joint, so the work grows as their cube.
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
        self._check_loads((*_ON_A_CABLE, MomentLoad, SettlementLoad))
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
        spread = 0
        for index, load in enumerate(self.loads):
            if isinstance(load, FillLoad | MomentLoad):
                cause = f"[backfill] takes no {load.type} load on its surface; it takes point, points and distributed"
                raise InputError(cause, f"loads[{index}].type")
            for key in ("right", "pressure"):
                if np.any(getattr(load, key, 0)):
                    cause = "[backfill] passes on only vertical loads; give down alone"
                    raise InputError(cause, f"loads[{index}].{key}")
            spread += np.size(load.at) if isinstance(load, PointLoads) else 1
        limits.at_most(spread, limits.DISTRIBUTED_LOADS, "loads on backfill", "loads")


Problem: TypeAlias = Forces | Cable | Form | Arch
