"""The curve of an arch's shape, which may have to be found first."""

from funicular.core.geometry.axis import curve_of
from funicular.core.geometry.curve import Curve
from funicular.core.model.loads import DistributedLoad, Load, MomentLoad
from funicular.core.model.shapes import FORM_CONDITIONS, Best, Funicular
from funicular.core.model.split_loads import is_force
from funicular.errors import FunicularError, InputError, suggestion
from funicular.kinds.arch.model import Arch
from funicular.kinds.cable.model import Form
from funicular.statics.hanging.conditions import ShapeSolver


def found_axis(problem: Arch) -> tuple[Curve, tuple[str, ...]]:
    """The axis, and any warning from finding it."""
    shape = problem.shape
    assert not isinstance(shape, Best)
    if not isinstance(shape, Funicular):
        return curve_of(shape), ()
    loads: list[Load | None] = list(shape.loads or ())
    if shape.loads is None:
        cases = {load.case for load in problem.loads}
        if problem.masonry:
            cases.add("dead")
        if shape.case not in cases:
            raise InputError(
                f"no load has the case {shape.case!r}; {suggestion(shape.case, sorted(cases))}", "arch.case"
            )
        loads = [load if load.case == shape.case else None for load in problem.loads]
        if problem.masonry and shape.case == "dead":
            own_weight = problem.masonry.weight * problem.masonry.crown_thickness
            loads.append(DistributedLoad(down=own_weight, per="length"))
    for index, load in enumerate(loads):
        if isinstance(load, MomentLoad):
            raise InputError("no shape is free of moment under a moment load; give it another case", f"loads[{index}]")
    given = {key: getattr(shape, key) for key in ("span", "points", *FORM_CONDITIONS)}
    forces = [load if is_force(load) else None for load in loads]
    try:
        finder = ShapeSolver(Form(units=problem.units, **given), forces)
        return finder.find().curve, tuple(finder.warnings)
    except FunicularError as error:
        raise type(error)(error.cause, error.key.replace("form.", "arch.")) from None


def axis_of(problem: Arch) -> Curve:
    return found_axis(problem)[0]
