"""Domes against closed forms, and against solvers that share nothing with the package."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import funicular as fn
from funicular.files.problem.starters import starter
from funicular.kinds.dome.lune_limits import CrackedDome
from funicular.kinds.dome.membrane import Membrane

OWN, PLAN = fn.DistributedLoad(down=3, per="length"), fn.DistributedLoad(down=3)
LANTERN = fn.PointLoad(at="crown", down=90)
HEMISPHERE, CONE = fn.Circle(span=20, rise=10), fn.Polyline(points=[[0, 0], [8, 6], [16, 0]])


def solved(shape, *loads, **more):
    result = fn.solve(fn.Dome(shape, loads=loads, **more))
    assert [row for row in fn.verify(result).rows if not row.ok] == []
    return result


def stones(thickness, blocks=40):
    return fn.Masonry(thickness=thickness, weight=20, blocks=blocks)


def cap(degrees):
    return fn.Circle(span=20 * math.sin(math.radians(degrees)), rise=10 * (1 - math.cos(math.radians(degrees))))


def test_a_sphere_under_its_own_weight():
    result = solved(HEMISPHERE, OWN, stations=["A", 2, 9.99, "crown", 17, "B", {"s": 25}])
    for station in result.stations:
        cosine = station.y / 10
        assert (station.meridian, station.hoop) == approx((-30 / (1 + cosine), 30 * (1 / (1 + cosine) - cosine)))
    assert [station.x for station in result.stations[-3:]] == approx([17, 20, 10 - 10 * math.cos(2.5)])
    [zone] = result.hoop_tension
    assert zone.upper.y == approx(5 * (math.sqrt(5) - 1))
    assert (result.thrust, result.weight) == approx((0, 600 * math.pi))


def test_a_sphere_under_snow_and_under_a_cap_of_it():
    result = solved(HEMISPHERE, PLAN, stations=[4])
    assert (result.at(4).meridian, result.at(4).hoop) == approx((-15, -15 * (1 - 2 * 0.36)))
    assert result.hoop_tension[0].upper.slope == approx(45)
    below = solved(HEMISPHERE, replace(PLAN, start=7, end=13), stations=[4, 7]).stations[0]
    assert (below.meridian, below.hoop) == approx((-3 * 9 / 2 / (10 * 0.36), 3 * 9 / 2 / (10 * 0.36)))


def test_an_oculus_and_a_lantern():
    result = solved(HEMISPHERE, OWN, LANTERN, oculus=2.8, stations=[4, "crown"])
    line = 90 / math.tau
    meridian = -(300 * (0.96 - 0.8) + line) / (10 * 0.36)
    assert (result.at(4).meridian, result.at(4).hoop) == approx((meridian, -30 * 0.8 - meridian))
    assert result.oculus_force == approx(-line * 0.96 / 0.28)


def test_a_cone():
    result = solved(CONE, OWN, stations=[4, "crown"])
    assert (result.at(4).meridian, result.at(4).hoop) == approx((-3 * 5 / (2 * 0.6), -3 * 4 * 0.8 / 0.6))
    assert (result.at("crown").meridian, result.hoop_tension) == (0, ())
    assert result.ring_force == approx(3 * 8 * 10 / 2 * 0.8 / 0.6)


def test_a_lantern_on_a_point_is_infinite_only_there():
    result = solved(CONE, LANTERN, stations=[4])
    assert (result.at(4).meridian, result.at(4).hoop) == approx((-90 / (math.tau * 4 * 0.6), 0))
    assert result.extremes is None
    assert "infinite" in result.warnings[0]
    with pytest.raises(fn.InputError, match="infinite"):
        result.at("crown")


def test_a_paraboloid():
    at, secant = solved(fn.Parabola(span=20, rise=5), PLAN, stations=[4]).stations[0], math.hypot(1, 0.6)
    assert (at.meridian, at.hoop) == approx((-15 * secant, -15 / secant))


def test_a_pointed_dome():
    # The arc has the radius 12.5, and its centre is 7.5 beyond the axis.
    at = solved(fn.Pointed(span=10, rise=10), OWN, stations=[1, "crown"]).stations[0]
    top, here = math.asin(0.6), math.asin(11.5 / 12.5)
    load = 3 * 12.5 * (12.5 * (math.cos(top) - math.cos(here)) - 7.5 * (here - top))
    meridian = -load / (4 * math.sin(here))
    assert (at.meridian, at.hoop) == approx((meridian, (-3 * math.cos(here) - meridian / 12.5) * 4 / math.sin(here)))


def test_a_kink_needs_a_ring():
    result = solved(fn.Polyline(points=[[0, 0], [0, 3], [8, 9], [16, 3], [16, 0]]), OWN)
    assert (result.ring_force, result.kinks[0].ring_force) == approx((0, 160))


def test_the_form_for_a_plan_load_is_a_cubic_and_for_a_lantern_a_cone():
    result = solved(fn.Funicular(span=20, rise=6), PLAN, stations=[3])
    assert (result.at(3).y, result.ring_force) == approx((6 * (1 - 0.7**3), 3 * 1000 / 36))
    assert solved(fn.Funicular(span=20, thrust=result.thrust), PLAN).rise == approx(6)
    cone = solved(fn.Funicular(span=20, rise=6), LANTERN, oculus=2)
    assert (cone.at(4).y, cone.oculus_force) == approx((3, -90 / math.tau * 8 / 6))


@pytest.mark.parametrize(("rise", "oculus"), [(2, None), (12, None), (60, None), (8, 2.0)])
def test_the_form_for_its_own_weight(rise, oculus):
    result = solved(fn.Funicular(span=20, rise=rise), OWN, oculus=oculus, stations=[4])

    def rates(radius, state):
        return [state[1], 3 * radius * math.hypot(1, state[1]) / result.ring_force]

    drop = solve_ivp(rates, (oculus or 0, 10), [0, 0], t_eval=[6, 10], rtol=1e-11, atol=1e-12).y[0]
    assert drop == approx([rise - result.at(4).y, rise])


def thrusts_of_a_bare_lune(degrees, thickness, courses):
    """The least and greatest thrust of a spherical lune with one level force at its crown, joint by joint.

    Between an upper hinge on one face and a lower on the other, moments give the thrust directly.
    """
    angle = np.radians(np.linspace(0, degrees, courses + 1))
    outer, inner = 10 + thickness / 2, 10 - thickness / 2
    weight = 20 * (outer**3 - inner**3) / 3 * (1 - np.cos(angle))
    moment = 20 * (outer**4 - inner**4) / 4 * (angle - np.sin(angle) * np.cos(angle)) / 2
    about = {face: weight * face * np.sin(angle) - moment for face in (outer, inner)}
    upper, lower = np.triu_indices(courses + 1, 1)

    def between(first, second):
        drop = first * np.cos(angle[upper]) - second * np.cos(angle[lower])
        return ((about[second][lower] - about[first][upper]) / drop)[drop > 0]

    least = between(outer, inner)
    hinge = lower[least.argmax()]
    level = inner * np.cos(angle[hinge]) + about[inner][hinge] / least.max()
    return least.max(), about[outer][-1] / (level - outer * np.cos(angle[-1]))


@pytest.mark.parametrize("degrees", [75, 84, 90])
def test_a_cracked_sphere_against_its_hinges(degrees):
    limits = solved(cap(degrees), masonry=stones(0.6)).masonry
    assert limits.ring_force == approx(thrusts_of_a_bare_lune(degrees, 0.6, 40)[0], rel=1e-6)
    least = brentq(lambda thickness: np.subtract(*thrusts_of_a_bare_lune(degrees, thickness, 40)), 0.02, 0.6)
    assert limits.min_thickness == approx(least, rel=1e-5)
    assert [hinge.at for hinge in limits.hinges["min_thickness"]] == ["extrados", "intrados", "extrados"]


@pytest.mark.parametrize("shape", [cap(45), CONE, fn.Funicular(span=20, rise=8)])
def test_with_no_hoop_tension_any_thickness_will_do(shape):
    limits = solved(shape, masonry=stones(0.3, 16)).masonry
    assert (limits.stands, limits.min_thickness, limits.safety_factor) == (True, 0, None)


def test_the_stones_of_a_cone_weigh_what_two_solid_cones_differ_by():
    # Each face is a cone cut off square at the base, which adds or takes a sliver of the same section.
    def within(offset):
        radius, height, drop = 8 + 0.6 * offset, 6 + offset / 0.8 - 0.8 * offset, 8 * 0.8 / 0.6 + 0.8 * offset
        return math.pi * radius**2 * (height + drop) / 3

    assert solved(CONE, masonry=stones(1)).masonry.weight == approx(20 * (within(0.5) - within(-0.5)))


def test_failure_is_said_first_and_the_least_thickness_is_the_boundary():
    dome = fn.Dome(fn.Pointed(span=20, rise=14), oculus=2, loads=[LANTERN], masonry=stones(0.1, 20))
    result = fn.solve(dome)
    assert str(result).startswith("FAILS. It cannot stand")
    assert result.masonry.thrust_min is None
    for factor, stands in ((0.999, False), (1.001, True)):
        thicker = replace(dome, masonry=stones(factor * result.masonry.min_thickness, 20))
        assert fn.solve(thicker).masonry.stands == stands


def test_verify_fails_on_a_wrong_curvature_load_or_line(monkeypatch):
    dome = fn.Dome(HEMISPHERE, masonry=stones(1, 12))
    forces, intensity, weights = Membrane.forces, Membrane._intensity, CrackedDome._state
    for owner, name, wrong in (
        (Membrane, "forces", lambda *given: forces(*given) * [[1], [1.001]]),
        (Membrane, "_intensity", lambda *given: intensity(*given) * 1.001),
        (
            CrackedDome,
            "_state",
            lambda *given, **more: (state := weights(*given, **more))._replace(hoops=0.99 * state.hoops),
        ),
    ):
        with monkeypatch.context() as patch:
            patch.setattr(owner, name, wrong)
            assert not fn.verify(fn.solve(dome)).ok, name


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"loads": [replace(PLAN, right=1)]}, "right"),
        ({"loads": [replace(PLAN, pressure=1)]}, "pressure"),
        ({"loads": [replace(PLAN, down=[1, 2])]}, "one number"),
        ({"loads": [replace(PLAN, end=10)]}, "cap"),
        ({"loads": [replace(PLAN, start=0, end=10)]}, "equally far"),
        ({"loads": [replace(PLAN, case="live")]}, "no cases"),
        ({"loads": [replace(LANTERN, at=3)]}, "lantern"),
        ({"loads": [fn.FillLoad(level=3, weight=1)]}, "no fill"),
        ({"loads": []}, "no load"),
        ({"combinations": {"all": {"dead": 1}}}, "combinations"),
        ({"masonry": replace(stones(1), friction=0.6)}, "friction"),
        ({"masonry": stones(25)}, "fold"),
        ({"oculus": 10}, "radius"),
        ({"oculus": 2, "stations": [9]}, "in the oculus"),
        ({"shape": fn.Funicular(span=20, length=30)}, "length"),
        ({"shape": fn.Polyline(points=[[0, 0], [7, 6], [16, 0]])}, "symmetric"),
        ({"shape": fn.Polyline(points=[[0, 0], [4, 6], [12, 6], [16, 0]])}, "level"),
    ],
)
def test_what_would_be_passed_over_is_refused(changes, said):
    with pytest.raises(fn.InputError, match=said):
        fn.solve(fn.Dome(**{"shape": HEMISPHERE, "loads": [PLAN]} | changes))


def test_a_file_takes_loads_per_area_and_weights_per_volume(tmp_path):
    path, text = tmp_path / "dome.toml", starter("dome")
    path.write_text(text.replace("down = 1\n", 'down = "1000 Pa"\n').replace("weight = 20", 'weight = "20 kN/m^3"'))
    dome = fn.read(path)
    assert (dome.loads[1].down, dome.masonry.weight) == (1, 20)
    assert fn.read(fn.write(dome, tmp_path / "copy.toml")) == dome
    path.write_text(text.replace("down = 1\n", 'down = "1 kN/m"\n'))
    with pytest.raises(fn.InputError, match="per area"):
        fn.read(path)


def test_every_format_is_written(tmp_path):
    result = solved(HEMISPHERE, LANTERN, oculus=2, masonry=stones(1, 12))
    drawing = fn.draw(result)
    assert "Collapse at the least thickness" in drawing.svg()
    assert "hoops must pull" in " ".join(step.caption for step in drawing.steps)
    for ending in ("svg", "png", "pdf", "dxf", "html"):
        assert drawing.save(tmp_path / f"dome.{ending}").stat().st_size > 5000
    assert result.table()["hoop (kN/m)"][0] == result.at("A").hoop


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.sampled(2)
def test_random_domes_agree_with_the_board(seed):
    random = np.random.default_rng(seed)
    span = 10 ** random.uniform(0, 4)
    shape = [fn.Circle, fn.Parabola, fn.Ellipse, fn.Catenary, fn.Pointed, fn.Funicular][seed % 6]
    rise = span * random.uniform(0.5 if shape is fn.Pointed else 0.15, 0.8)
    loads = [load for load in (OWN, PLAN, replace(LANTERN, down=span**2 / 5)) if random.random() < 0.6] or [OWN]
    more = {"stations": [{"s": 0.2 * span}, "B"]}
    if random.random() < 0.5:
        more["oculus"] = span * random.uniform(0.01, 0.2)
    if random.random() < 0.5:
        more["masonry"] = stones(span * random.uniform(0.005, 0.04), int(random.integers(2, 30)))
    result = solved(shape(span=span, rise=rise), *loads, **more)
    if (limits := result.masonry) and limits.min_thickness:
        assert limits.stands == (limits.min_thickness < more["masonry"].thickness)
