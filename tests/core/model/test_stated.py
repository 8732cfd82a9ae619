"""Quantities in Python end up in the units of the problem, and give what the same text gives in a file."""

import copy
import math
import pickle
import subprocess
import sys
import tomllib
from dataclasses import replace

import numpy as np
import pint
import pytest
from pytest import approx

import funicular as fn
from funicular.files.problem.reading import Reader
from funicular.files.problem.starters import STARTERS, starter

KIP = 4448.2216152605
SYSTEMS = [("m", "kN", 1, 1e3), ("mm", "N", 1e-3, 1), ("ft", "kip", 0.3048, KIP), ("in", "lbf", 0.0254, KIP / 1e3)]
FEET, MILLIMETRES = fn.Units(length="ft", force="kip"), fn.Units(length="mm", force="N")
ARC = fn.Parabola(span=20, rise=4)


@pytest.fixture(scope="module")
def u():
    # Neither our registry nor our base units.
    return pint.UnitRegistry(system="cgs")


def beam(quantity, units):
    return fn.Arch(
        fn.Polyline(points=[[0, 0], [quantity("5 m"), 0]]),
        supports=["pin", "roller"],
        section=fn.Section(E=quantity("200 GPa"), I=quantity("1e8 mm^4")),
        loads=[fn.PointLoad(at=quantity("250 cm"), down=quantity("3 kip"))],
        units=units,
    )


@pytest.mark.parametrize(("length", "force", "metres", "newtons"), SYSTEMS)
@pytest.mark.parametrize("with_pint", [False, True])
def test_a_beam_deflects_alike_in_all_units(u, with_pint, length, force, metres, newtons):
    units = fn.Units(length=length, force=force)
    first = beam(u.Quantity if with_pint else str, fn.Units(length="cm", force="tf"))
    moved = fn.Arch(first.shape, supports=first.supports, section=first.section, loads=first.loads, units=units)
    for problem in (beam(u.Quantity if with_pint else str, units), replace(first, units=units), moved):
        middle = fn.solve(problem).at(2.5 / metres)
        assert middle.uy * metres == approx(-3 * KIP * 5**3 / (48 * 200e9 * 1e-4))
        assert middle.M * metres * newtons == approx(3 * KIP * 5 / 4)


def test_plain_numbers_beside_quantities_are_in_the_problems_units():
    shape = fn.Pointed(span=4000, rise="3 m")
    assert fn.Arch(shape, units=MILLIMETRES).shape == fn.Pointed(span=4000, rise=3000)
    with pytest.raises(fn.InputError, match=r"shape\.rise: a pointed arch rises at least half"):
        fn.Arch(shape)


def test_copies(u, tmp_path):
    section = fn.Section(E=200 * u.GPa, I="1e8 mm^4")
    assert (section.E, section.I) == ("200 GPa", "1e8 mm^4")
    assert {section, pickle.loads(pickle.dumps(section)), copy.deepcopy(section), replace(section)} == {section}
    assert section != fn.Section(E=200e6, I=1e-4) == fn.Arch(ARC, section=section).section
    for part in (section, fn.Arch(ARC, section=section).section):
        changed = fn.Arch(ARC, section=replace(part, I=7), units=MILLIMETRES).section
        assert (changed.E, changed.I) == (200e3, 7)
    cable = pickle.loads(pickle.dumps(fn.Cable(span="120 ft", sag=4, loads=[fn.DistributedLoad(down="1 klf")])))
    in_feet = replace(replace(cable, title="copy"), units=FEET)
    assert (in_feet.span, in_feet.sag, in_feet.loads[0].down) == (120, 4, 1)
    assert replace(cable, span=50, units=FEET).span == 50
    assert fn.solve(cable).problem == cable
    for name in ("cable.toml", "cable.json"):
        assert fn.read(fn.write(cable, tmp_path / name)) == cable


def test_a_force_at_an_angle(u):
    for force, angle in (("4 kip", "330 deg"), (4 * u.kip, -math.pi / 6 * u.rad), (4, 330 * u.deg)):
        load = replace(fn.PointLoad(at=1, force=force, angle=angle), name="wind")
        load = fn.Arch(ARC, loads=[load], units=FEET).loads[0]
        assert (load.down, load.right) == approx((2, 2 * 3**0.5))


def test_arrays_lists_and_parts_within_parts(u):
    loads = [
        fn.PointLoads(at=np.array([12.0, 24]) * u.inch, down=["1 kip", 2]),
        fn.DistributedLoad(start={"s": "6 in"}, end="12'-6\"", down=[0, 500 * u.lbf / u.ft]),
        {"type": "point", "at": "36 in", "down": "500 lb"},
    ]
    moving = fn.Moving(axles=iter([fn.Axle(offset="48 in", down="2000 lbf")]))
    shape = fn.Spline(points=np.array([[0, 0], [120, 48], [240, 0]]) * u.inch)
    arch = fn.Arch(shape, hinges=["120 in"], loads=loads, moving=moving, units=FEET)
    assert arch.loads[0].at.tolist() == arch.loads[0].down.tolist() == approx([1, 2])
    assert (arch.loads[1].start["s"], arch.loads[1].end, arch.loads[1].down[1]) == approx((0.5, 12.5, 0.5))
    assert (arch.loads[2].at, arch.loads[2].down, *arch.hinges, *arch.shape.points[1]) == approx((3, 0.5, 10, 10, 4))
    assert (arch.moving.axles[0].offset, arch.moving.axles[0].down) == approx((4, 2))


@pytest.mark.parametrize("name", ["2'", "1m", "3", "1.5", "1_a", "1 top", "2t"])
def test_a_joint_keeps_a_name_that_looks_like_a_quantity(name):
    for load in (fn.PointLoad(at=name, down="60 kN"), fn.PointLoads(at=[name], down=60)):
        truss = fn.Structure(
            joints={"A": [0, 0], "B": ["800 cm", 0], name: [4, 3]},
            bars=["A-B", fn.Bar(ends=["A", name], name="rafter", EA="2 MN"), ["B", name]],
            supports={"A": "pin", "B": "roller"},
            loads=[load],
        )
        assert approx(-50) == fn.solve(truss).bars["rafter"].N
        assert replace(truss, units=MILLIMETRES).joints["B"] == (8000, 0)


def test_a_dome_takes_its_loads_per_area():
    snow = fn.DistributedLoad(down="4000 Pa")
    assert fn.solve(fn.Dome(fn.Parabola(span=20, rise=5), loads=[snow])).thrust == approx(4 * 10**2 / (4 * 5))
    with pytest.raises(fn.InputError, match=r"loads\[0\].down: .*wrong dimension"):
        fn.Arch(ARC, loads=[snow])
    with pytest.raises(fn.InputError, match=r"loads\[0\].down: .*wrong dimension"):
        fn.Dome(ARC, loads=[fn.DistributedLoad(down="4 kN/m")])


def test_degrees(u):
    section = fn.Section(E=1, I=1, alpha=1e-5 / u.delta_degF)
    for change in ("54 degF", u.Quantity(30, "degC"), u.Quantity(54, "degF"), 54 * u.delta_degF):
        arch = fn.Arch(ARC, section=section, loads=[fn.TemperatureLoad(change=change)])
        assert (arch.loads[0].change, arch.section.alpha) == approx((30, 1.8e-5))
    with pytest.raises(fn.InputError, match="every temperature change"):
        fn.Arch(ARC, section=section, loads=[fn.TemperatureLoad(change=54)])


def test_pints_own_meaning_of_a_symbol_holds(u):
    load = fn.Arch(ARC, loads=[fn.PointLoad(at=2e9 * u.nm, down=1 * u.short_ton, right=5 * u.mN)]).loads[0]
    assert (load.at, load.down, load.right) == approx((2, 2 * KIP / 1e3, 5e-6))


def test_what_is_wrong_is_refused_at_once(u):
    class Foreign(np.ndarray):
        unit = "ft"

    for message, make in [
        ("E: .*wrong dimension", lambda: fn.Section(E="200 kN", I=1)),
        ("E: .*wrong dimension", lambda: fn.Section(E="200 kN/m^3", I=1)),
        ("E: .*wrong dimension", lambda: fn.Section(E=200 * u.m, I=1)),
        ("at: .*wrong dimension", lambda: fn.PointLoad(at="3 kip")),
        ("at.*wrong dimension", lambda: fn.PointLoads(at=[1, 2] * u.kN)),
        ("span: .*no unit of length", lambda: fn.Parabola(span=3 * u.ampere, rise=1)),
        ("span: .*greater than 0", lambda: fn.Parabola(span="-3 ft", rise=1)),
        ("span: .*not a number", lambda: fn.Parabola(span="3", rise=1)),
        ("span: .*not a number", lambda: fn.Parabola(span=math.nan * u.m, rise=1)),
        ("friction: .*plain number", lambda: fn.Masonry(thickness=1, weight=1, blocks=4, friction="3 m")),
        ("at: .*not a number", lambda: fn.PointLoads(at=np.ones(2).view(Foreign))),
    ]:
        with pytest.raises(fn.InputError, match=message):
            make()


@pytest.mark.parametrize("name", STARTERS)
def test_a_starter_with_its_quantities_is_the_same_in_python(name):
    document = tomllib.loads(starter(name))
    read = Reader(None).problem(copy.deepcopy(document))
    own = document.pop(read.kind)
    document.pop("format", None)
    if "shape" in own:
        own = {key: own.pop(key) for key in ("supports", "hinges", "oculus") if key in own} | {"shape": own}
    assert type(read)(**document, **own) == read


def test_pint_is_imported_only_for_a_quantity():
    code = """import sys, funicular as fn
fn.solve(fn.Cable(span=40, sag=4, title="2 m", loads=[fn.PointLoad(at=5, down=2, name="3 kip")]))
fn.PointLoad(at="2a")
assert "pint" not in sys.modules"""
    subprocess.run([sys.executable, "-c", code], check=True)
