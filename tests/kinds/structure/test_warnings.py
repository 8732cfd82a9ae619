"""Answers that are right for what was typed, but not for what was meant: each gets a warning with its cause."""

import re
from dataclasses import replace

import numpy as np
import pytest

import funicular as fn
from funicular.kinds.result import opened
from funicular.statics.elastic.framework.critical_form import nearly_critical_arch
from funicular.statics.elastic.framework.taut import TautPart

PINS = {"A": "pin", "B": "pin"}
STEEL = fn.Section(E=2e8, I=1e-4, A=0.01)
AT_C = [fn.PointLoad(at="C", down=10)]


def rafter(middle=1.667, end=3.333, **changes):
    plain = fn.Structure(
        joints={"A": [0, 0], "C": [5, middle], "B": [10, end]},
        members=[fn.Member(ends=["A", "C"]), fn.Member(ends=["C", "B"])],
        supports=PINS,
        loads=AT_C,
    )
    return replace(plain, **changes)


def said(problem):
    return " ".join(fn.solve(problem).warnings)


def amplification(warning):
    return float(re.search(r"force of ([\d,]+) times", warning)[1].replace(",", ""))


@pytest.mark.parametrize("feet", ["pin", "fixed"])
@pytest.mark.parametrize("section", [None, fn.Section(E=2e8, I=1e-4)])
@pytest.mark.parametrize("loads", [AT_C, [fn.DistributedLoad(on=["A-C", "C-B"], down=1)]])
def test_a_rounded_joint_locks_a_rafter(feet, section, loads, algebra):
    warning = said(rafter(supports=dict.fromkeys("AB", feet), section=section, loads=loads))
    assert "members at C are nearly in line" in warning and "its area A" in warning
    # The thrust of a unit load is span/4 over the rise of 0.5 mm, and the force is that over the cosine of the slope.
    assert amplification(warning) == pytest.approx(2.5 / 0.0005 * np.hypot(1, 1 / 3), rel=1e-3)


def test_each_cure_of_a_locked_rafter_gives_the_beams_moment(algebra):
    joints = {"A": [0, 0], "B": [10, 3.333], "C": {"on": "A-B", "at": 5}}
    one_member = fn.solve(rafter(joints=joints, members=[fn.Member(ends=["A", "B"])]))
    with_area = fn.solve(rafter(section=STEEL))
    assert not one_member.warnings and not with_area.warnings
    moments = one_member.members["A-B"].at(5).M, with_area.members["A-C"].at(5).M
    assert moments == pytest.approx((25, 25), rel=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_a_rafter_of_many_rounded_joints_is_found_beside_a_sound_frame(seed, algebra):
    rng = np.random.default_rng(seed)
    x = np.concatenate([[0], np.cumsum(rng.uniform(1, 3, 2 + seed))])
    names = ["A", *(f"P{at}" for at in range(1, len(x) - 1)), "B"]
    joints = {name: [round(at, 3), round(at * (0.2 + seed) / 3, 3)] for name, at in zip(names, x.tolist(), strict=True)}
    pairs = [*zip(names, names[1:], strict=False), ("A", "Q"), ("Q", "R")]
    problem = fn.Structure(
        joints=joints | {"Q": [-30, 2], "R": [-30, 20]},
        members=[fn.Member(ends=ends) for ends in pairs],
        supports=PINS,
        loads=[fn.PointLoad(at="P1", down=1)],
    )
    assert re.search(r"members at P\d.* nearly in line", said(problem))


@pytest.mark.parametrize("feet", ["pin", "fixed"])
def test_a_rounded_point_locks_one_member_and_an_arch(feet, algebra):
    load = fn.DistributedLoad(down=1)
    member = fn.Member(ends=["A", "B"], shape="polyline", points=[[5, 1.667]])
    joints, supports = {"A": [0, 0], "B": [10, 3.333]}, dict.fromkeys("AB", feet)
    assert "member A-B is nearly straight" in said(
        rafter(joints=joints, members=[member], supports=supports, loads=[load])
    )
    arch = fn.Arch(shape=fn.Polyline(points=[[0, 0], [5, 1.667], [10, 3.333]]), supports=[feet, feet], loads=[load])
    [warning] = nearly_critical_arch(opened(fn.solve(arch))[0].system)
    assert "a load at x = 5" in warning and "axis is nearly straight" in warning
    [warning] = nearly_critical_arch(opened(fn.solve(replace(arch, hinges=[5])))[0].system)
    assert "the hinge at x = 5 is nearly in line" in warning


def test_bars_and_hinges_nearly_in_line(algebra):
    hinged = [fn.Member(ends=["A", "C"], hinges=["C"]), fn.Member(ends=["C", "B"])]
    for changes in ({"members": [], "bars": ["A-C", "C-B"]}, {"members": hinged, "section": STEEL}):
        assert "hinged together at C is nearly in line" in said(rafter(**changes))
    joints = {"A": [0, 0], "D": [2, 4], "C": [5, 1.667], "E": [8, 6], "B": [10, 3.333]}
    members = [fn.Member(ends=list(ends), hinges=["C"] if ends == "DC" else []) for ends in ("AD", "DC", "CE", "EB")]
    assert "Three hinges are nearly in line: A, C and B" in said(rafter(joints=joints, members=members))


def test_rigid_bars_nearly_in_line_lock_the_beam_that_holds_their_joint(algebra):
    # The beam lies along the bars, and so could hold their joint only by bending.
    beam = fn.Member(ends=["D", "C"], section=STEEL)
    joints = {**rafter().joints, "D": [-1, -0.4]}
    held = rafter(joints=joints, members=[beam], bars=["A-C", "C-B"], supports=PINS | {"D": "fixed"})
    assert "Bars that do not stretch are nearly in line at C" in said(held)
    assert "nearly critical" not in said(replace(held, EA=1e5))


@pytest.mark.parametrize(
    "supports",
    [
        {"A": "pin", "B": fn.Support(type="roller", angle=0.1)},
        {"A": "roller", "C": fn.Support(type="roller", angle=89.9), "B": "roller"},
    ],
)
def test_supports_that_nearly_let_it_go(supports, algebra):
    assert "reactions are nearly parallel, or their lines nearly meet" in said(rafter(0, 0, supports=supports))


@pytest.mark.parametrize("rise", [0.1, 0.25, 1])
@pytest.mark.parametrize("feet", ["pin", "fixed"])
def test_an_ordinary_shallow_arch_is_not_warned_of(rise, feet, algebra):
    supports, load = dict.fromkeys("AB", feet), fn.DistributedLoad(down=1)
    assert not said(rafter(rise, 0, supports=supports))
    rib = fn.Member(ends=["A", "B"], shape="parabola", rise=rise)
    assert not said(rafter(joints={"A": [0, 0], "B": [10, 0]}, members=[rib], supports=supports, loads=[load]))
    arch = fn.Arch(shape=fn.Parabola(span=10, rise=rise), supports=[feet, feet], loads=[load])
    assert not nearly_critical_arch(opened(fn.solve(arch))[0].system)


def test_a_rounded_rafter_that_is_free_to_slide_is_not_either(algebra):
    assert not said(rafter(supports={"A": "pin", "B": "roller"}))


@pytest.mark.parametrize("hangers", [5, 41, 59])
def test_a_long_prestressed_cable_truss_is_solved_and_probed(hangers):
    # Two parabolas that sag a tenth of the span, and hangers of 10 at every 5: the thrust is 2·span²/(8·sag).
    span, x = 5 * (hangers + 1), 5 * np.arange(hangers + 2)
    sag = 0.4 * x * (span - x) / span
    rows = (("L", sag), ("U", 0.3 * span - sag))
    joints = {f"{row}{at}": [5 * at, y] for row, heights in rows for at, y in enumerate(heights.tolist())}
    cables = [f"{row}{at}-{row}{at + 1}" for row in "LU" for at in range(hangers + 1)]
    cables += [fn.Bar(ends=[f"L{at}", f"U{at}"], prestress=10) for at in range(1, hangers + 1)]
    lengths = np.hypot(5, np.diff(sag)).tolist() * 2
    cables[: len(lengths)] = [
        fn.Bar(ends=name.split("-"), prestress=2.5 * span * length / 5)
        for name, length in zip(cables, lengths, strict=False)
    ]
    supports = {f"{row}{at}": "pin" for row in "LU" for at in (0, hangers + 1)}
    result = fn.solve(fn.Structure(joints=joints, cables=cables, supports=supports, EA=1e5))
    assert result.reactions["L0"].fx == pytest.approx(-2.5 * span)
    assert "critical" not in " ".join(result.warnings)


def test_a_probe_that_does_not_settle_says_so_and_leaves_the_answer(monkeypatch):
    def unsettled(*_):
        raise fn.NoSolutionError("the forces could not be found to full precision")

    monkeypatch.setattr(TautPart, "under", unsettled)
    result = fn.solve(rafter(4, 0))
    assert result.reactions["A"].fy == pytest.approx(5)
    assert "nearly critical could not be settled" in result.warnings[0]


def wire(load, **keys):
    cable = fn.Bar(ends=["A", "B"], **keys)
    return fn.Structure(joints={"A": [0, 0], "B": [10, 0]}, cables=[cable], supports=PINS, loads=[load])


@pytest.mark.parametrize(
    "load",
    [
        fn.DistributedLoad(on="A-B", down=1),
        fn.DistributedLoad(on="A-B", pressure=1),
        fn.PointLoad(on="A-B", at=4, down=10),
        fn.PointLoads(on="A-B", at=[2, 7], down=5),
        fn.FillLoad(on="A-B", level=1, weight=1),
    ],
)
def test_a_load_across_a_cable(load):
    assert "A straight cable cannot carry a load across it, as on A-B" in said(wire(load))
    assert "the load across A-B would make it sag" in said(wire(load, prestress=50))
    assert not said(wire(load, prestress=2000, EA=1e5))


def test_a_slight_sag_counts_where_it_softens_the_cable():
    # The sag is 1/160 of the length, and EA·W²/12N³ is 0.01 for the first and 1 for the second.
    load = fn.DistributedLoad(on="A-B", down=1)
    assert not said(wire(load, prestress=200, EA=1e4))
    assert "would make it sag" in said(wire(load, prestress=200, EA=1e6))


@pytest.mark.parametrize(
    "load", [fn.PointLoad(on="A-B", at=10, down=10), fn.DistributedLoad(on="A-B", right=1, per="length")]
)
def test_a_load_along_a_cable_or_at_its_end_is_not_across_it(load):
    assert not said(wire(load))


def test_bars_are_rigid_beside_a_member_whose_section_has_an_area():
    propped = fn.Structure(
        joints={"A": [0, 0], "B": [6, 0], "C": [6, 4]},
        members=[fn.Member(ends=["A", "B"])],
        bars=["B-C"],
        supports={"A": "fixed", "C": "pin"},
        section=STEEL,
        loads=[fn.DistributedLoad(down=1)],
    )
    assert "B-C is taken as rigid, and the forces depend on that" in said(propped)
    assert "the movements depend on that" in said(replace(propped, supports={"A": "pin", "C": "pin"}))
    assert not said(replace(propped, EA=1e5))
    assert not said(replace(propped, section=replace(STEEL, A=None)))
