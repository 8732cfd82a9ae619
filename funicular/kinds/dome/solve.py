"""From a dome to its solution."""

from funicular.core.geometry.axis import curve_of
from funicular.core.model.shapes import Best, Funicular
from funicular.errors import InputError
from funicular.kinds.dome.found_meridian import found_meridian
from funicular.kinds.dome.lune_limits import CrackedDome
from funicular.kinds.dome.lune_stones import Lune
from funicular.kinds.dome.membrane import Membrane
from funicular.kinds.dome.meridian import DomeLoads, check_oculus, imposed_loads, meridian_of
from funicular.kinds.dome.model import Dome
from funicular.kinds.dome.solution import DomeSolution


def _membrane(dome: Dome) -> tuple[Membrane, DomeLoads]:
    """Under all the loads; and the loads without the masonry's own weight."""
    shape, oculus = dome.shape, dome.oculus or 0.0
    assert not isinstance(shape, Best)
    if isinstance(shape, Funicular):
        radius = (shape.span or 0.0) / 2
        check_oculus(oculus, radius)
        imposed = imposed_loads(dome, 0.0, radius)
        meridian, thrust = found_meridian(shape, radius, oculus, imposed.with_own_weight(dome))
        return Membrane(meridian, imposed.with_own_weight(dome), thrust), imposed
    meridian = meridian_of(curve_of(shape), oculus)
    imposed = imposed_loads(dome, meridian.curve.origin.real, meridian.radius)
    return Membrane(meridian, imposed.with_own_weight(dome)), imposed


def _cracked(dome: Dome, membrane: Membrane, imposed: DomeLoads) -> CrackedDome | None:
    if dome.masonry is None:
        return None
    lune = Lune(membrane.meridian, dome.masonry.crown_thickness, dome.masonry.blocks)
    if lune.thickness >= lune.thickest:
        cause = f"the intrados would fold over; this section takes a dome thinner than {lune.thickest:.5g}"
        raise InputError(cause, "masonry.thickness")
    return CrackedDome(lune, dome.masonry.weight, Membrane(membrane.meridian, imposed))


def _warnings(membrane: Membrane, cracked: CrackedDome | None) -> list[str]:
    said, meridian = [], membrane.meridian
    if membrane.is_singular:
        cause = "The lantern stands on a point" if membrane.loads.lantern else "The lunes meet in a point at the crown"
        said.append(f"{cause}, where the force per length is infinite; an oculus gives that force a ring.")
    kinks = meridian.kinks
    pulls = len(membrane.hoop_tension) or (
        len(kinks) and (membrane.thrust(kinks) > membrane.thrust(kinks, False)).any()
    )
    if cracked and cracked.least_thrust and pulls:
        said.append(
            "Masonry cannot take the membrane's hoop tension, and cracks. "
            "Design its supports for the least thrust (masonry.thrust_min) or more, not for the membrane's."
        )
    return said


def solve_dome(problem: Dome) -> DomeSolution:
    membrane, imposed = _membrane(problem)
    places = tuple(membrane.locate(place, f"stations[{index}]") for index, place in enumerate(problem.stations))
    cracked = _cracked(problem, membrane, imposed)
    return DomeSolution(
        problem=problem,
        warnings=tuple(_warnings(membrane, cracked)),
        membrane=membrane,
        places=places,
        cracked=cracked,
    )
