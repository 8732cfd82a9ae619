"""What every kind of problem has, and what all have that stand on supports."""

from collections.abc import Mapping
from dataclasses import InitVar, field
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

from funicular.core.model import limits
from funicular.core.model.claims import CLAIMS
from funicular.core.model.faults import Faults
from funicular.core.model.fields import PURE, Checked, Dimension, Several, Table, Text, quantity, table_of
from funicular.core.model.loads import DistributedLoad, FillLoad, Load, on_one_span
from funicular.core.model.parts import Moving, Units
from funicular.core.model.provenance import Provenance
from funicular.core.model.record import shared_fields, spelled
from funicular.core.model.split_loads import Concentrated, concentrated_of, require_on_axis
from funicular.core.model.style import Style
from funicular.errors import InputError, suggestion


@shared_fields
class BaseProblem:
    title: Text = ""
    description: Text = ""
    units: Units = field(default_factory=cache(lambda: Units()))
    loads: Several[Load] = ()
    expect: Annotated[Mapping[str, Any], CLAIMS] | None = None
    drawing: Style | None = None
    kind: ClassVar[str]
    if TYPE_CHECKING:
        _provenance: ClassVar[Provenance]
    else:
        # `dataclasses.replace` hands an InitVar on to the copy, while `fields`, equality and repr leave it out.
        _provenance: InitVar[Provenance] = Provenance()

    @classmethod
    def _own_dimension(cls, dimension: Dimension) -> Dimension:
        return dimension

    def _check_loads(self, allowed: tuple[type, ...], *, girder: bool = False) -> None:
        limits.at_most(len(self.loads), limits.LOAD_ENTRIES, "separate loads", "loads")
        spread = sum(isinstance(load, DistributedLoad | FillLoad) for load in self.loads)
        limits.at_most(spread, limits.DISTRIBUTED_LOADS, "distributed loads", "loads")
        faults, loads = Faults(), []
        for index, load in enumerate(self.loads):
            try:
                loads.append(self._checked_load(load, allowed, girder=girder))
            except InputError as error:
                faults.found.append(error.within(f"loads[{index}]"))
                if faults.full:
                    break
        faults.settle()
        object.__setattr__(self, "loads", tuple(loads))

    def _checked_load(self, load: Load, allowed: tuple[type, ...], *, girder: bool) -> Load:
        if not isinstance(load, allowed):
            known = ", ".join(getattr(kind, "type") for kind in allowed)  # noqa: B009
            raise InputError(f"[{self.kind}] takes no {load.type} load here; it takes {known}", "type")
        if load.on and not girder:
            raise InputError("this key needs a [girder] table; remove it", "on")
        if (points := concentrated_of(load)) is not None:
            self._check_place(points)
        return on_one_span(load)

    def _check_place(self, points: Concentrated) -> None:
        """Loads act on an axis, unless a kind places them otherwise."""
        require_on_axis(points)


_ANY_CASES = table_of(quantity(PURE), limits.COMBINATIONS, "factors")


def _factors(value: Any, convert: Any) -> Table[float]:
    factors = _ANY_CASES.check(value, convert)
    return Table(spelled(factors, [case.lower() for case in factors]))


_COMBINATIONS = table_of(Checked(_factors, _ANY_CASES.schema), limits.COMBINATIONS, "combinations")


@shared_fields
class Supported(BaseProblem):
    """Anything that stands on supports, and so can have combinations and moving loads."""

    combinations: Annotated[Mapping[str, Mapping[str, float]], _COMBINATIONS] | None = None
    moving: Moving | None = None

    def _check_combinations(self, *, own_weight: bool = False) -> None:
        present = {load.case for load in self.loads}
        if own_weight:
            # On masonry the axles are live loads.
            present |= {"dead", "live"} if self.moving else {"dead"}
        cases = sorted(present)
        for name, factors in (self.combinations or {}).items():
            if not any(factors.values()):
                raise InputError("it takes no load; write it as { dead = 1.35, snow = 1.5 }", f"combinations.{name}")
            if own_weight and factors.get("dead", 0) <= 0:
                raise InputError(
                    'the ring\'s own weight is in the case "dead"; give that a positive factor', f"combinations.{name}"
                )
            for case in factors:
                if case not in cases:
                    raise InputError(f"no load has this case; {suggestion(case, cases)}", f"combinations.{name}.{case}")


def dimension_in(model: type, dimension: Dimension) -> Dimension:
    """What a key of this dimension measures in a kind of problem: one with no width takes its loads per area."""
    if issubclass(model, BaseProblem):
        return model._own_dimension(dimension)  # noqa: SLF001  (hidden from users, for whom it is no key)
    return dimension


def provenance_of(problem: BaseProblem) -> Provenance:
    return problem._provenance  # noqa: SLF001  (hidden from users, for whom it is no part of a problem)


def load_keys(problem: BaseProblem) -> tuple[str, ...]:
    """Where in the files each load stands, if the loads are still as they were read."""
    return provenance_of(problem).keys_of(problem.loads)
