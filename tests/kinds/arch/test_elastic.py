import math

import numpy as np
import pytest
from pytest import approx

import funicular as fn

E, I, AREA = 2e8, 3e-4, 0.02
PARABOLA = fn.Parabola(span=40, rise=8)
SECANT = fn.Section(E=E, I=I, law="secant", alpha=1e-5)
POINT = fn.PointLoad(at=10, down=50)


def test_the_thrust_is_split_by_cause():
    loads = [POINT, fn.TemperatureLoad(change=30), fn.SettlementLoad(support="B", right=0.02, down=0.5)]
    result = fn.solve(fn.Arch(PARABOLA, section=SECANT, loads=loads))
    stiffness, parts = 15 * E * I / (8 * 8**2 * 40), result.thrust_parts
    assert parts.loads == approx(5 * 50 * 40 / (8 * 8) * (0.25 - 2 * 0.25**3 + 0.25**4))
    assert (parts.temperature, parts.settlement) == approx((stiffness * 1e-5 * 30 * 40, -stiffness * 0.02))
    assert result.thrust == approx(parts.loads + parts.temperature + parts.settlement)
    assert (result.strains, parts.rib_shortening) == (("bending",), None)


def test_what_rib_shortening_takes_from_a_semicircle():
    arch = fn.Arch(fn.Circle(span=4, rise=2), section=fn.Section(E=E, I=I, A=AREA), loads=[fn.PointLoad(at=2, down=1)])
    slender, result = I / (AREA * 2**2), fn.solve(arch)
    assert result.thrust == approx((1 - slender) / (1 + slender) / math.pi, rel=1e-12)
    assert result.thrust_parts.rib_shortening == approx(result.thrust - 1 / math.pi)


@pytest.mark.parametrize("supports", [("pin", "pin"), ("fixed", "fixed")])
@pytest.mark.parametrize("angle", [0, 0.6])
def test_a_straight_rigid_member_shares_an_axial_load_by_the_lever_rule(supports, angle):
    along = complex(math.cos(angle), math.sin(angle))
    force = along * (8 - 3j)
    member = fn.Polyline(points=[[0, 0], [10 * along.real, 10 * along.imag]])
    load = fn.PointLoad(at={"s": 2.5}, right=force.real, down=-force.imag)
    result = fn.solve(fn.Arch(member, supports=supports, loads=[load]))
    assert approx((6, -2)) == (result.at("A").N, result.at("B").N)
    assert approx(0 if "pin" in supports else -3 * 2.5 * 7.5**2 / 100) == result.at("A").M


def test_a_rigid_tie_acts_as_the_second_pin_and_is_idle_between_two():
    pinned = fn.solve(fn.Arch(PARABOLA, loads=[POINT]))
    tied = fn.solve(fn.Arch(PARABOLA, supports=["pin", "roller"], tie=fn.Tie(), loads=[POINT]))
    assert (tied.tie_force, tied.thrust, tied.reactions.A.fx) == approx((pinned.thrust, pinned.thrust, 0))
    assert fn.solve(fn.Arch(PARABOLA, tie=fn.Tie(), loads=[POINT])).tie_force == 0


def test_a_tie_warmed_with_the_rib_takes_no_force():
    def tie_force(tie):
        warmed = [fn.TemperatureLoad(change=30)]
        return fn.solve(fn.Arch(PARABOLA, supports=["pin", "roller"], tie=tie, section=SECANT, loads=warmed)).tie_force

    assert tie_force(fn.Tie(alpha=1e-5)) == approx(0, abs=1e-12)
    assert tie_force(fn.Tie(EA=1e5)) == approx(1e-5 * 30 * 40 / (8 * 8**2 * 40 / (15 * E * I) + 40 / 1e5))


def test_a_determinate_arch_only_moves_and_its_hinge_has_two_rotations():
    loads = [fn.SettlementLoad(support="B", right=0.08)]
    result = fn.solve(fn.Arch(PARABOLA, hinges=["crown"], section=SECANT, loads=loads, stations=["crown"]))
    [crown] = result.stations
    assert (result.thrust, result.extremes.M_max.value, crown.after.e) == (0, 0, None)
    assert (crown.ux, crown.uy) == approx((0.04, -0.08 * 40 / (4 * 8)))
    assert (crown.before.rotation, crown.after.rotation) == approx((-0.04 / 8, 0.04 / 8))


def test_a_portal_frame_with_its_own_beam_section():
    portal = fn.Polyline(points=[[0, 0], [0, 4], [10, 4], [10, 0]])
    section = fn.Section(E=E, I=I, parts=[fn.SectionPart(start={"s": 4}, end={"s": 14}, I=3 * I)])
    result = fn.solve(fn.Arch(portal, section=section, loads=[fn.DistributedLoad(down=6)]))
    assert result.thrust == approx(6 * 10**2 / (4 * 4 * (2 * 3 * 4 / 10 + 3)))


def test_shear_strain_in_a_cantilever():
    section = fn.Section(E=E, I=I, G=8e7, shear_area=0.001)
    beam = fn.Polyline(points=[[0, 0], [2, 0]])
    result = fn.solve(fn.Arch(beam, supports=["fixed", "free"], section=section, loads=[fn.PointLoad(at="B", down=9)]))
    assert result.at("B").uy == approx(-9 * 2**3 / (3 * E * I) - 9 * 2 / 8e4)


def test_where_the_thrust_line_leaves_the_middle_third():
    # On a straight strut with a couple at its middle, e grows from each end as ccw x / (span N).
    loads = [fn.PointLoad(at="B", right=-100), fn.MomentLoad(at=5, ccw=50)]
    strut = fn.Arch(
        fn.Polyline(points=[[0, 0], [10, 0]]), supports=["pin", "roller"], section=fn.Section(depth=0.6), loads=loads
    )
    rib = fn.solve(strut).rib
    assert [(each.start.x, each.end.x) for each in rib.outside_middle_third] == [approx((2, 8))]
    assert rib.outside_rib == ()


def test_fill_on_a_horseshoe_rests_on_the_upper_half_alone():
    shape = fn.Circle(span=math.sqrt(2), rise=1 + math.sqrt(0.5))
    result = fn.solve(fn.Arch(shape, hinges=["crown"], loads=[fn.FillLoad(level=shape.rise, weight=1)]))
    assert 2 * result.reactions.A.fy == approx(2 - math.pi / 2)
    assert "face upwards" in result.warnings[0]


def frame_solver(points, supports, hinge, loads):
    """Reactions at A and the movements of the middle node, from PyNiteFEA on straight elements."""
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("material", E, E / 2.6, 0.3, 0)
    model.add_section("section", AREA, I, I, I)
    last = len(points) - 1
    for node, (x, y) in enumerate(points):
        model.add_node(f"n{node}", x, y, 0)
        kind = {0: supports[0], last: supports[1]}.get(node)
        model.def_support(f"n{node}", kind in ("pin", "fixed"), kind is not None, True, True, True, kind == "fixed")
    for node in range(last):
        model.add_member(f"m{node}", f"n{node}", f"n{node + 1}", "material", "section")
    if hinge:
        model.def_releases(f"m{hinge * last // 8}", Rzi=True)
    for eighth, right, down in loads:
        model.add_node_load(f"n{eighth * last // 8}", "FX", right)
        model.add_node_load(f"n{eighth * last // 8}", "FY", -down)
    model.analyze_linear(check_stability=False)
    first, middle = model.nodes["n0"], model.nodes[f"n{last // 2}"]
    return np.array(
        [each["Combo 1"] for each in (first.RxnFX, first.RxnFY, first.RxnMZ, middle.DX, middle.DY, middle.RZ)]
    )


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.sampled(2)
def test_random_arches_agree_with_an_independent_frame_solver(seed):
    rng = np.random.default_rng(seed)
    span, rise = rng.uniform(10, 40), rng.uniform(2, 9)
    radius = (span**2 / 4 + rise**2) / (2 * rise)

    def points(count):
        u = np.linspace(0, 1, count + 1)
        angle = (2 * u - 1) * 2 * math.atan(2 * rise / span)
        return np.column_stack(
            [
                (span * u, 4 * rise * u * (1 - u)),
                (span / 2 + radius * np.sin(angle), rise - radius + radius * np.cos(angle)),
                (span / 2 * (1 - np.cos(np.pi * u)), rise * np.sin(np.pi * u)),
            ][seed % 3]
        )

    supports, hinge = [(("pin", "pin"), 0), (("fixed", "fixed"), 0), (("fixed", "fixed"), 3), (("fixed", "roller"), 0)][
        seed % 4
    ]
    loads = [(int(eighth), rng.uniform(-20, 20), rng.uniform(10, 60)) for eighth in rng.integers(2, 7, 3)]
    # The error of straight elements falls as their length squared, so two meshes extrapolate to the curve.
    coarse, fine = (frame_solver(points(count), supports, hinge, loads) for count in (32, 64))
    expected, x = fine + (fine - coarse) / 3, points(8)[:, 0]
    arch = fn.Arch(
        (fn.Parabola, fn.Circle, fn.Ellipse)[seed % 3](span=span, rise=rise),
        supports=supports,
        hinges=[x[hinge]] * bool(hinge),
        section=fn.Section(E=E, I=I, A=AREA),
        loads=[fn.PointLoad(at=x[eighth], right=right, down=down) for eighth, right, down in loads],
    )
    result = fn.solve(arch)
    middle = result.at(span / 2)
    for ours, theirs in (
        (list(vars(result.reactions.A).values()), expected[:3]),
        ([middle.ux, middle.uy, middle.rotation], expected[3:]),
    ):
        assert ours == approx(theirs, abs=1e-4 * np.abs(theirs).max())


def test_a_frame_and_its_tie_that_expand_alike_have_no_force_and_so_no_eccentricity():
    frame = fn.Arch(
        fn.Polyline(points=[[0, 0], [0, 5], [20, 5], [20, 0]]),
        supports=["fixed", "roller"],
        hinges=[8],
        tie=fn.Tie(EA=1e5, alpha=1e-5),
        section=fn.Section(E=3e7, I=1, alpha=1e-5),
        loads=[fn.TemperatureLoad(change=30)],
    )
    cut = fn.solve(frame).at(7)
    assert (cut.N, cut.M, cut.e) == (0, 0, None)
