"""A cable, and its mirror image in compression: the form of an arch without moment."""

from typing import ClassVar

from funicular.core.model.fields import Case, Length, Size
from funicular.core.model.hanging import FunicularSpan
from funicular.core.model.loads import MomentLoad, TemperatureLoad
from funicular.core.model.parts import Girder, Moving, Stability
from funicular.core.model.record import record, shared_fields
from funicular.core.model.shapes import FORM_CONDITIONS, only_condition, supports_of
from funicular.core.model.span import ALONG_A_SPAN
from funicular.errors import InputError, suggestion


@shared_fields
class Hanging(FunicularSpan):
    """The rules that a cable and a form share."""

    strung: Case | None = None

    @property
    def stiffened(self) -> "Cable | None":
        """This problem, if it is a cable with a girder."""
        return None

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
        if not self.in_tension:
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
        girder = self.stiffened is not None
        if self.span is None and self.points is None:
            self._check_free_span(girder=girder)
        else:
            supports_of(self.span, self.points)
            only_condition(self, self.condition_keys)
        if self.thrust == ():
            raise InputError("the list is empty; give at least one thrust", "thrust")
        self._check_loads((*ALONG_A_SPAN, MomentLoad) if girder else ALONG_A_SPAN, girder=girder)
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
    in_tension: ClassVar[bool] = True
    condition_keys: ClassVar[tuple[str, ...]] = ("thrust", "through", "sag", "lowest", "length", "max_force")
    depth_key: ClassVar[str] = "sag"

    @property
    def stiffened(self) -> "Cable | None":
        return self if self.girder else None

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
    in_tension: ClassVar[bool] = False
    condition_keys: ClassVar[tuple[str, ...]] = FORM_CONDITIONS
    depth_key: ClassVar[str] = "rise"


CONDITIONS = {model.kind: model.condition_keys for model in (Cable, Form)}
